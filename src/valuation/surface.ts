import type { Market } from "../market/market";
import type { Derivative, Pricer, View } from "../products/contract";
import type { Book } from "../products/trade";
import { byCount } from "./greeks";
import { PRICE_ONLY, type PricerOf, spotsOf, inPlacePricer } from "./pricer";

/** A book's price surface near one point. The gamma matrix is stored row after row. */
export interface Slopes {
  deltas: Float64Array;
  gammas: Float64Array;
}

/** The spots of `rows`; for a path, each trade's state; and parallel shifts of the vols of `rows`. */
export type OnSurface<Result> = (
  spots: ArrayLike<number>,
  states?: readonly (ArrayLike<number> | undefined)[],
  volShifts?: ArrayLike<number>,
) => Result;

interface Holding {
  quantity: number;
  /** Where the trade's underlyings are among the surface's. */
  axes: number[];
  price: Pricer;
  spots: number[];
  volShifts: number[];
}

function holdings(
  book: Book,
  market: Market,
  rows: readonly number[],
  wanted: (count: number) => readonly Derivative[],
  view?: View,
  pricerOf: PricerOf = inPlacePricer,
): Holding[] {
  return book.map((trade) => ({
    quantity: trade.quantity,
    axes: trade.underlyings.map((row) => rows.indexOf(row)),
    price: pricerOf(trade, market, wanted(trade.underlyings.length), view),
    spots: spotsOf(market, trade.underlyings),
    volShifts: spotsOf(market, trade.underlyings),
  }));
}

function priced(
  holding: Holding,
  spots: ArrayLike<number>,
  state?: ArrayLike<number>,
  volShifts?: ArrayLike<number>,
): Float64Array {
  const { axes } = holding;
  for (let i = 0; i < axes.length; i++) {
    holding.spots[i] = spots[axes[i]];
    if (volShifts) holding.volShifts[i] = volShifts[axes[i]];
  }
  return holding.price(holding.spots, state, volShifts && holding.volShifts);
}

/** A book's value as a function of the spots of `rows`, which must cover the book. */
export function valueSurface(
  book: Book,
  market: Market,
  rows: readonly number[],
  view?: View,
  pricerOf?: PricerOf,
): OnSurface<number> {
  const held = holdings(book, market, rows, () => PRICE_ONLY, view, pricerOf);
  return (spots, states, volShifts) => {
    let value = 0;
    for (let t = 0; t < held.length; t++) value += held[t].quantity * priced(held[t], spots, states?.[t], volShifts)[0];
    return value;
  };
}

/** Each underlying's delta, followed by its gammas with itself and with those before it. */
const DELTAS_AND_GAMMAS = byCount((count) => {
  const derivatives: Derivative[] = [];
  for (let i = 0; i < count; i++) {
    derivatives.push([`spot${i}`]);
    for (let j = 0; j <= i; j++) derivatives.push([`spot${j}`, `spot${i}`]);
  }
  return derivatives;
});

/** A book's deltas and gamma matrix as a function of the spots of `rows`. Each call overwrites the last result. */
export function slopeSurface(book: Book, market: Market, rows: readonly number[], view?: View): OnSurface<Slopes> {
  const held = holdings(book, market, rows, DELTAS_AND_GAMMAS, view);
  const size = rows.length;
  const slopes = { deltas: new Float64Array(size), gammas: new Float64Array(size * size) };
  const { deltas, gammas } = slopes;
  return (spots, states, volShifts) => {
    for (let i = 0; i < size; i++) deltas[i] = 0;
    for (let i = 0; i < size * size; i++) gammas[i] = 0;
    for (let t = 0; t < held.length; t++) {
      const { axes, quantity } = held[t];
      const values = priced(held[t], spots, states?.[t], volShifts);
      for (let i = 0, at = 0; i < axes.length; i++) {
        deltas[axes[i]] += quantity * values[at++];
        for (let j = 0; j <= i; j++) {
          const gamma = quantity * values[at++];
          gammas[axes[i] * size + axes[j]] += gamma;
          if (j < i) gammas[axes[j] * size + axes[i]] += gamma;
        }
      }
    }
    return slopes;
  };
}

/** A book's deltas and gamma matrix at today's spots. */
export function bookSlopes(
  book: Book,
  market: Market,
  rows: readonly number[],
  view?: View,
): { deltas: number[]; gammas: number[][] } {
  const { deltas, gammas } = slopeSurface(book, market, rows, view)(spotsOf(market, rows));
  return {
    deltas: rows.map((_, i) => deltas[i]),
    gammas: rows.map((_, i) => rows.map((_, j) => gammas[i * rows.length + j])),
  };
}
