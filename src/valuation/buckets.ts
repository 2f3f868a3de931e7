import type { Market } from "../market/market";
import { productNamed } from "../products/catalogue";
import type { View } from "../products/contract";
import type { Book, Trade } from "../products/trade";
import { tradeGreeks } from "./greeks";
import { inUnits, type Measure, type Units } from "./measures";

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

/** Where a trade's risk sits: at its strike, or without one at its barrier, or else at spot. */
export function levelOf({ product, terms, underlyings }: Trade, market: Market): number {
  const strike = productNamed(product).strikeIsVol ? undefined : terms.strike;
  if (strike !== undefined) return strike * (terms.initial?.[0] ?? 1);
  return terms.barrier ?? market.underlyings[underlyings[0]].spot;
}

/** A book's risk by expiry, down, and by strike, across. Stock falls in the first expiry bucket. */
export function bucketed(book: Book, market: Market, bucketing: Bucketing, view: View): number[][] {
  const { expiries, strikes, measure, units, underlying } = bucketing;
  const counts = (row: number): boolean => underlying === undefined || row === underlying;
  let amountOf = (trade: Trade): number => trade.quantity;
  if (measure !== "notional") {
    const greeksOf = tradeGreeks(market, [measure], view);
    amountOf = (trade) =>
      greeksOf(trade).reduce((total, [greek], i) => {
        const row = trade.underlyings[i];
        return counts(row) ? total + inUnits(greek, measure, units, market.underlyings[row].spot) : total;
      }, 0);
  }
  const grid = Array.from({ length: expiries.length + 1 }, () => Array<number>(strikes.length + 1).fill(0));
  for (const trade of book) {
    if (!trade.underlyings.some(counts)) continue;
    const row = trade.expiry === Infinity ? 0 : bucketOf(trade.expiry, expiries);
    grid[row][bucketOf(levelOf(trade, market), strikes)] += amountOf(trade);
  }
  return grid;
}
