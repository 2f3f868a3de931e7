import type { Market } from "../../market/market";
import { type Book, SAME_DATE, type Trade } from "../../products/trade";
import { PRICE_ONLY, inPlacePricer } from "../../valuation/pricer";
import { asOwnLeg, type Knockable, knockableOf } from "./knockable";
import { refuseTrade } from "./legs";

/** At one date and level, the candidates' payoffs times their quantities must come to `owed`. */
export interface Condition {
  date: number;
  level: number;
  payoffs: number[];
  owed: number;
}

/** Three levels between each two strikes, which pins down any payoff that is at most a parabola there. */
function levelsBetween(low: number, high: number, strikes: readonly number[]): number[] {
  const edges = [...new Set([low, ...strikes.filter((strike) => strike > low && strike < high), high])].sort(
    (a, b) => a - b,
  );
  return edges.slice(1).flatMap((to, i) => [0.1, 0.5, 0.9].map((share) => edges[i] + share * (to - edges[i])));
}

/** What the candidates must pay on each expiry date, wherever spot can be with no barrier touched. */
export function untouchedConditions(book: Book, candidates: Book, market: Market): Condition[] {
  const live: Knockable[] = [];
  const owed = book.flatMap((trade): Trade[] => {
    if (asOwnLeg(trade, market)) return [trade];
    const knockable =
      knockableOf(trade, market) ??
      refuseTrade(trade, `the fit is for barriers and touches, and a ${trade.product} is neither`);
    if (!knockable.settled) live.push(knockable);
    return (knockable.settled ?? knockable.untouched).map((leg) => ({
      ...leg,
      quantity: leg.quantity * trade.quantity,
    }));
  });
  const all = [...owed, ...candidates];
  const { spot } = market.underlyings[book[0].underlyings[0]];
  const dates = all
    .map(({ expiry }) => expiry)
    .filter((date, i, each) => date > 0 && each.findIndex((other) => Math.abs(other - date) <= SAME_DATE) === i);

  return dates.flatMap((date) => {
    const isDue = ({ expiry }: Trade): boolean => Math.abs(expiry - date) <= SAME_DATE;
    const strikes = all.filter(isDue).flatMap(({ terms }) => terms.strike ?? []);
    const barriers = live
      .filter(({ start, end }) => date >= start && date <= end + SAME_DATE)
      .flatMap((each) => each.barriers);
    const onSide = (side: number): number[] => barriers.filter((each) => each.side === side).map(({ level }) => level);
    const low = Math.max(0, ...onSide(1));
    const high = Math.min(2 * Math.max(spot, low, ...strikes), ...onSide(-1));
    const payers = (trades: readonly Trade[]): ((level: number) => number)[] =>
      trades.map((trade) => {
        const price = isDue(trade) && inPlacePricer(trade, market, PRICE_ONLY, { elapsed: trade.expiry });
        return (level) => (price ? trade.quantity * price([level])[0] : 0);
      });
    const [offered, due] = [payers(candidates), payers(owed)];
    return levelsBetween(low, high, strikes).map((level) => ({
      date,
      level,
      payoffs: offered.map((pays) => pays(level)),
      owed: due.reduce((total, pays) => total + pays(level), 0),
    }));
  });
}
