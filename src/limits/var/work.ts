// What a revaluation will cost. It is reckoned from the trades and never timed, so every machine runs or refuses alike.
// The figures are microseconds on a usual laptop.
import { graphCost } from "../../curvature/work";
import type { Market } from "../../market/market";
import type { View } from "../../products/contract";
import { shapeCache } from "../../products/family";
import { type Book, SAME_DATE, type Trade } from "../../products/trade";
import { valueGraph } from "../../valuation/graph";
import { isNumerical } from "../../valuation/method";
import { contractOf, quotingFor } from "../../valuation/pricer";
import { hasQuickForm, volsMove } from "./repricing";

const PAYOFF = 0.05;
/** One unit of a formula's cost. */
const OPERATION = 1e-3;

const formulaCosts = shapeCache<number>();

function priceWork(trade: Trade, market: Market, view: View, onLadder: boolean): number {
  if (trade.expiry - (view.elapsed ?? 0) <= SAME_DATE) return PAYOFF;
  const contract = contractOf(trade, market);
  const count = trade.underlyings.length;
  const smile = quotingFor(trade, market) && "strike";
  // An exercise boundary or a numerical model is set up again whenever its vols change, which on a ladder is seldom.
  const setsUp = !onLadder && volsMove(trade, market);
  if (contract.exercise) return setsUp ? 100 : 5;
  if (!isNumerical(contract)) {
    const cost = formulaCosts(contract.shape, smile ? 0 : count, () =>
      graphCost(valueGraph(contract, count, { smile })),
    );
    return PAYOFF + OPERATION * cost;
  }
  if (count === 1) return setsUp ? 1_000 : 15;
  if (hasQuickForm(trade, market, view)) return count === 2 ? 0.5 : 100;
  // A typed payoff, or one with fixings, takes a quadrature across all its underlyings at once.
  if (trade.terms.payoff !== undefined || contract.dates?.length) return count === 2 ? 5_000 : 200_000;
  return 100 * count ** 2;
}

/** Pricing some trades once, on a path or at a point of a ladder. */
export function bookWork(book: Book, market: Market, view: View, onLadder: boolean = false): number {
  return book.reduce((work, trade) => work + priceWork(trade, market, view, onLadder), 0);
}

/** Drawing one path's correlated shocks, and reading the ladders there. */
export function pathWork(shocks: number): number {
  return 0.2 + 0.2 * shocks + 0.004 * shocks ** 2;
}

/** Estimating some trades once from their greeks. */
export function estimateWork(book: Book): number {
  return book.reduce((work, { underlyings }) => work + PAYOFF + 0.002 * underlyings.length ** 2, 0);
}
