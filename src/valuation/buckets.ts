import type { Market } from "../market/market";
import { productNamed } from "../products/catalogue";
import type { View } from "../products/contract";
import { type Book, type Trade, weightsOf } from "../products/trade";
import { tradeGreeks } from "./greeks";
import { inUnits, type Measure, type Units } from "./measures";
import { spotsOf } from "./pricer";

export interface Bucketing {
  /** Rising, inclusive upper edges. One more bucket takes the rest. */
  expiries: readonly number[];
  strikes: readonly number[];
  measure: Measure | "notional";
  units: Units;
  /** The one underlying to count. Without it, all are summed. */
  underlying?: number;
}

function bucketOf(value: number, edges: readonly number[]): number {
  const bucket = edges.findIndex((edge) => value <= edge + 1e-12 * Math.abs(edge));
  return bucket < 0 ? edges.length : bucket;
}

/** Where a trade's risk on its underlying `i` sits: at its strike over the weight, or at its barrier, or else at spot. */
export function levelOf(trade: Trade, market: Market, i: number = 0): number {
  const { strikeIsVol, strikeLevel } = productNamed(trade.product);
  const { strike, barrier } = trade.terms;
  const spots = spotsOf(market, trade.underlyings);
  if (strikeIsVol || strike === undefined) return barrier ?? spots[i];
  const level = strikeLevel?.(trade, spots, i) ?? strike / weightsOf(trade)[i];
  return Number.isFinite(level) ? level : spots[i];
}

/** A book's risk by expiry, down, and by strike, across. Stock falls in the first expiry bucket. */
export function bucketed(book: Book, market: Market, bucketing: Bucketing, view: View): number[][] {
  const { expiries, strikes, measure, units, underlying } = bucketing;
  const counts = (row: number): boolean => underlying === undefined || row === underlying;
  const greeksOf = measure === "notional" ? undefined : tradeGreeks(market, [measure], view);
  const grid = Array.from({ length: expiries.length + 1 }, () => Array<number>(strikes.length + 1).fill(0));
  for (const trade of book) {
    const first = trade.underlyings.findIndex(counts);
    if (first < 0) continue;
    const cells = grid[trade.expiry === Infinity ? 0 : bucketOf(trade.expiry, expiries)];
    const add = (i: number, amount: number): number => (cells[bucketOf(levelOf(trade, market, i), strikes)] += amount);
    if (measure === "notional") add(first, trade.quantity);
    else
      greeksOf!(trade).forEach(([greek], i) => {
        const row = trade.underlyings[i];
        if (counts(row)) add(i, inUnits(greek, measure, units, market.underlyings[row].spot));
      });
  }
  return grid;
}
