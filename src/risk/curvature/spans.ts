import { pillarsOf } from "../../market/curves";
import { distinctDates, lastExpiry, SAME_DATE, underlyingsOf } from "../../products/trade";
import { contractOf } from "../../valuation/pricer";
import type { CcInputs } from "./live-book";

/** A span of time with no expiry, fixing or pillar inside it, so that E[MAC] is smooth there. */
export interface Span {
  from: number;
  to: number;
  /** The number of the period that it is part of. */
  period: number;
  /** It begins about when the spots set out. The chance of surviving a near barrier then falls as 1/√t. */
  setsOut: boolean;
  /** Slopes that saturate, or an event just after it, change how E[MAC] grows in its last moments. */
  turnsLate: boolean;
}

/** The periods between rising `edges`, cut at every event and at the last expiry. */
export function spansOf({ book, market, choice, start }: CcInputs, edges: readonly number[]): Span[] {
  const own = book.flatMap((trade) => [trade.expiry, ...(contractOf(trade, market).dates ?? [])]);
  const pillars = underlyingsOf(book).flatMap((row) => pillarsOf(market.underlyings[row]));
  const events = distinctDates([...own, ...pillars], start, Infinity);
  const end = lastExpiry(book);
  return edges.slice(1).flatMap((edge, period) => {
    const [first, last] = [edges[period], Math.min(edge, end)];
    const dates = last - first > SAME_DATE ? [first, ...distinctDates(events, first, last), last] : [];
    return dates.slice(1).map((to, i) => {
      const from = dates[i];
      const isJustAfter = (event: number): boolean => event - to > SAME_DATE && event - to < (to - from) / 50;
      const turnsLate = choice.hedge === "none" || events.some(isJustAfter);
      return { from, to, period, setsOut: from - start < (to - from) / 20, turnsLate };
    });
  });
}

/** The date for s in [0, 1], and its slope. It slows where E[MAC] may go as an inverse square root, to make that smooth. */
export function dateIn({ from, to, setsOut }: Span, s: number): { date: number; slope: number } {
  const [share, slope] = setsOut ? [s * s * (3 - 2 * s), 6 * s * (1 - s)] : [s * (2 - s), 2 - 2 * s];
  return { date: from + (to - from) * share, slope: (to - from) * slope };
}

export function lengthOfSpans(spans: readonly Span[]): number {
  return spans[spans.length - 1].to - spans[0].from;
}
