import { levelBetween } from "../market/curves";
import type { Market, Underlying } from "../market/market";
import type { Derivative, View } from "../products/contract";
import { family } from "../products/family";
import type { Book, Trade } from "../products/trade";
import { pairsAmong } from "./graph";
import { derivativeFor, isWholeTrade, type Measure } from "./measures";
import { type PricerOf, spotsOf, tradeDerivatives, inPlacePricer } from "./pricer";

/** Remembers a list of derivatives for each number of underlyings, so that its program is found quickly. */
export function byCount(list: (count: number) => Derivative[]): (count: number) => readonly Derivative[] {
  const lists: Derivative[][] = [];
  return (count) => (lists[count] ??= list(count));
}

const requestFor = family((...measures: Measure[]) =>
  byCount((count) => Array.from({ length: count }, (_, i) => measures.map((each) => derivativeFor(each, i))).flat()),
);

/** A trade's measures, its quantity included, with a row for each of its underlyings. */
export type GreeksAt = (spots: ArrayLike<number>, volShifts?: ArrayLike<number>) => number[][];

/** Sets trades up to give their measures at any spots. */
export function greeksPricer(
  market: Market,
  measures: readonly Measure[],
  view: View = {},
  pricerOf: PricerOf = inPlacePricer,
): (trade: Trade) => GreeksAt {
  const request = requestFor(...measures);
  const inForwards = measures.indexOf("forward delta");
  const wholeTrade = measures.map(isWholeTrade);
  return (trade) => {
    const price = pricerOf(trade, market, request(trade.underlyings.length), view);
    return (spots, volShifts) => {
      const values = price(spots, undefined, volShifts);
      return trade.underlyings.map((row, i) => {
        const greeks = wholeTrade.map((whole, m) =>
          i > 0 && whole ? 0 : trade.quantity * values[i * measures.length + m],
        );
        if (inForwards >= 0)
          greeks[inForwards] /= deltaOfForward(market.underlyings[row], view.elapsed ?? 0, trade.expiry);
        return greeks;
      });
    };
  };
}

/** Stock is hedged with forwards for delivery now. */
function deltaOfForward(underlying: Underlying, now: number, expiry: number): number {
  if (expiry === Infinity || expiry <= now) return 1;
  return Math.exp(-levelBetween(underlying, "yield", now, expiry) * (expiry - now));
}

/** Gives a trade's measures at today's spots, its quantity included: a row for each of its underlyings. */
export function tradeGreeks(market: Market, measures: readonly Measure[], view?: View): (trade: Trade) => number[][] {
  const setUp = greeksPricer(market, measures, view);
  return (trade) => setUp(trade)(spotsOf(market, trade.underlyings));
}

/** A book's measures summed by underlying: a row for each of `rows`, which must cover the book. */
export function bookGreeks(
  book: Book,
  market: Market,
  rows: readonly number[],
  measures: readonly Measure[],
  view?: View,
): number[][] {
  const totals = new Map(rows.map((row) => [row, measures.map(() => 0)]));
  const greeksOf = tradeGreeks(market, measures, view);
  for (const trade of book)
    greeksOf(trade).forEach((greeks, i) => {
      const total = totals.get(trade.underlyings[i])!;
      for (let m = 0; m < greeks.length; m++) total[m] += greeks[m];
    });
  return [...totals.values()];
}

const CEGAS = byCount((count) => pairsAmong(count).map(([i, j]) => [`correlation${i},${j}`]));

/** The derivative to each pair's correlation, as a symmetric matrix over `rows` with a zero diagonal. */
export function bookCegas(book: Book, market: Market, rows: readonly number[], view?: View): number[][] {
  const cegas = rows.map(() => rows.map(() => 0));
  for (const trade of book) {
    const at = trade.underlyings.map((row) => rows.indexOf(row));
    if (at.length < 2) continue;
    const values = tradeDerivatives(trade, market, CEGAS(at.length), view);
    pairsAmong(at.length).forEach(([i, j], pair) => {
      cegas[at[i]][at[j]] += trade.quantity * values[pair];
      cegas[at[j]][at[i]] += trade.quantity * values[pair];
    });
  }
  return cegas;
}
