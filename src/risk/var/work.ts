// What a revaluation will cost. It is reckoned from the trades and never timed, so every machine runs or refuses alike.
// The figures are microseconds on a usual laptop.
import { graphCost } from "../curvature/work";
import { inOrder } from "../../formula/graph";
import { sumOf } from "../../math/sum";
import { shapeCache } from "../../products/family";
import { valueGraph } from "../../valuation/graph";
import type { HeldTrade } from "../../valuation/horizon";
import { isNumerical } from "../../valuation/method";
import { quotingFor } from "../../valuation/pricer";
import { ladderSize } from "./ladder";
import type { Route } from "./paths";
import { hasQuickForm, isReadAcrossVols, isSettled, volsMove } from "./repricing";

const PAYOFF = 0.05;
/** One unit of a formula's cost. */
const OPERATION = 1e-3;

/** A quadrature over one underlying makes this many times the passes of a series. */
const QUADRATURE_PASSES = 5;
/** The rough form of an option on the worst or best of three, four or five. */
const ROUGH_RAINBOW = [150, 300, 900];

const formulaCosts = shapeCache<number>();

function priceWork(held: HeldTrade, onLadder: boolean): number {
  if (isSettled(held)) return PAYOFF;
  const { trade, market, contract } = held;
  const count = trade.underlyings.length;
  const smile = quotingFor(trade, market) && "strike";
  // An exercise boundary or a numerical model is set up again whenever its vols change, which on a ladder is seldom.
  const setsUp = !onLadder && volsMove(held);
  if (contract.exercise) return setsUp ? 100 : 5;
  if (!isNumerical(contract)) {
    const cost = formulaCosts(contract.shape, smile ? 0 : count, () => {
      const value = valueGraph(contract, count, { smile });
      // Only a quadrature's loop looks up nodes and weights.
      const integrates = count === 1 && inOrder([value]).some(({ operation, loop }) => loop && operation === "lookup");
      return graphCost(value) * (integrates ? QUADRATURE_PASSES : 1);
    });
    return PAYOFF + OPERATION * cost;
  }
  const isRainbow = contract.structure?.kind === "rainbow";
  if (hasQuickForm(held)) return count <= 2 ? 0.7 : isRainbow ? ROUGH_RAINBOW[count - 3] : 100;
  if (isReadAcrossVols(held)) return 4 * 15;
  if (count === 1) return setsUp ? 1_000 : smile && !contract.structure ? 120 : 15;
  // A typed payoff, or one with fixings, takes a quadrature across all its underlyings at once.
  if (trade.terms.payoff !== undefined || contract.dates?.length) return count === 2 ? 5_000 : 200_000;
  return 100 * count ** 2;
}

/** Taking a trade along a path of so many legs. */
function steppingWork({ needsPath, stops, exercise }: HeldTrade, legs: number): number {
  if (!needsPath) return 0;
  return 0.05 + (stops ? 0.06 * (stops.length - 1) : 0) + (stops || exercise ? 0.006 * legs : 0);
}

/** Pricing some trades on one path. */
export function repricingWork(book: readonly HeldTrade[], legs: number): number {
  return sumOf(book.map((held) => priceWork(held, false) + steppingWork(held, legs)));
}

/** A trade's part in filling a ladder, or one for each of its two states. */
export function ladderWork(held: HeldTrade, horizon: number): number {
  const size = ladderSize(held.market.underlyings[held.trade.underlyings[0]], horizon);
  return (held.stops ? 2 : 1) * size * priceWork(held, true);
}

const READING = 0.07;

/** Reading some shared ladders on one path, and those of the trades that have their own. */
export function readingWork(shared: number, own: readonly HeldTrade[], legs: number): number {
  return shared * READING + sumOf(own.map((held) => (volsMove(held) ? 2 : 1) * READING + steppingWork(held, legs)));
}

/** Drawing one path's correlated shocks, and the way to them. */
export function pathWork(shocks: number, { dates, bridged }: Route): number {
  const extremes = bridged.reduce((most, { low, high }) => Math.max(most, Number(low) + Number(high)), 0);
  const draws = (1 + extremes) * bridged.length * (0.1 + 0.002 * bridged.length);
  const corridors = bridged.filter(({ corridor }) => corridor).length;
  return 0.2 + 0.13 * shocks + 0.004 * shocks ** 2 + (dates.length - 1) * (draws + 2 * corridors);
}

/** Estimating some trades once from their greeks. */
export function estimateWork(book: readonly HeldTrade[]): number {
  return sumOf(book.map(({ trade }) => PAYOFF + 0.002 * trade.underlyings.length ** 2));
}
