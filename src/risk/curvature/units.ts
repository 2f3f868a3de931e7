import type { Market } from "../../market/market";

import { productNamed } from "../../products/catalogue";
import type { Book } from "../../products/trade";
import { spotsOf } from "../../valuation/pricer";

export const HEDGES = ["delta", "none", "gamma"] as const;
export type Hedge = (typeof HEDGES)[number];

/** Which surface is measured, and in what units. */
export interface SurfaceUnits {
  hedge: Hedge;
  /** Prices are divided by this before a slope is taken, and the curvature is multiplied back. */
  notional: number;
  /** One step along each axis, in units of its spot or vol. */
  steps: readonly number[];
}

/** The user's choice of surface. */
export interface SurfaceChoice {
  hedge: Hedge;
  notional?: number;
  /** Each spot axis is in percent of today's spot. */
  percent: boolean;
  /** The market row whose spot and vol are the axes. Without it, the axes are the spots. */
  spotVol?: number;
}

export const VOL_POINT = 0.01;

export function optionsIn(book: Book): Book {
  return book.filter((trade) => !productNamed(trade.product).linear);
}

/** The sum of the options' absolute quantities, or 1 if there are none. */
export function notionalOf(book: Book): number {
  return optionsIn(book).reduce((sum, trade) => sum + Math.abs(trade.quantity), 0) || 1;
}

/** The units of a surface over the spots of `rows`, or over one spot and its vol. */
export function unitsOf(
  { hedge, notional = 1, percent, spotVol }: SurfaceChoice,
  market: Market,
  rows: readonly number[],
): SurfaceUnits {
  const steps = spotsOf(market, spotVol === undefined ? rows : [spotVol]).map((spot) => (percent ? spot / 100 : 1));
  return { hedge, notional, steps: spotVol === undefined ? steps : [...steps, VOL_POINT] };
}

/** The trades that shape the chosen surface. Once slopes are hedged away, stock and forwards add nothing. */
export function bendingTrades(book: Book, { hedge, spotVol }: SurfaceChoice): Book {
  return (hedge === "none" ? book : optionsIn(book)).filter(
    ({ quantity, underlyings }) => quantity !== 0 && (spotVol === undefined || underlyings.includes(spotVol)),
  );
}
