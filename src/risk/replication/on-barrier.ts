import { levelAt, seenFrom, withCurves, withUnderlying } from "../../market/curves";
import type { Curve, Market } from "../../market/market";
import { quotingOf, SMILE_TERMS, smileAt } from "../../market/smile";
import { isPastBarrier } from "../../products/path/knock";
import { isMonitored } from "../../products/path/monitoring";
import { SAME_DATE, type Trade } from "../../products/trade";
import { contractOf, tradeValue } from "../../valuation/pricer";
import { knockableOf } from "./knockable";

/** A day on which spot stands at some level. What is not given is as today's market implies for that day. */
export interface Visit {
  level: number;
  elapsed: number;
  vol?: number;
  skew?: number;
  smile?: number;
  rate?: number;
  /** Rate less yield. */
  drift?: number;
}

/** The market on that day, with the smile drawn around the new forward. `timeLeft` is the trade's. */
export function marketOnVisit(market: Market, row: number, visit: Visit, timeLeft: number): Market {
  const today = market.underlyings[row];
  let later = { ...seenFrom(today, visit.elapsed, visit.elapsed + timeLeft), spot: visit.level };
  const set = (curve: Curve, level?: number): void => {
    if (level !== undefined) later = withCurves(later, { [curve]: [{ tenor: 1, label: "", level }] });
  };

  if (visit.rate !== undefined || visit.drift !== undefined) {
    const [rate, income] = [levelAt(later, "rate", timeLeft), levelAt(later, "yield", timeLeft)];
    set("rate", visit.rate ?? rate);
    set("yield", (visit.rate ?? rate) - (visit.drift ?? rate - income));
  }
  set("vol", visit.vol);
  const quoting = quotingOf(later);
  if (quoting && quoting !== "parabola" && (visit.skew !== undefined || visit.smile !== undefined)) {
    const parabola = smileAt(later, quoting, Math.max(timeLeft, SAME_DATE));
    for (const curve of ["skew", "smile"] as const) set(curve, parabola[SMILE_TERMS.indexOf(curve)]);
    later = withCurves(later, { rr25: [], bf25: [] });
  }
  set("skew", visit.skew);
  set("smile", visit.smile);
  return withUnderlying(market, row, later);
}

/** The trade with what today's spot has done to it written into its terms, since the visit has a spot of its own. */
export function withHistory(trade: Trade, market: Market): Trade {
  const knockable = knockableOf(trade, market);
  if (knockable?.settled && knockable.end >= 0) return { ...trade, terms: { ...trade.terms, hit: true } };
  const extreme = contractOf(trade, market).state?.extreme;
  return extreme === undefined ? trade : { ...trade, terms: { ...trade.terms, extreme } };
}

/** A trade's value in the market of a later day. One that expired before then is gone, as is a payment due today. */
export function valueOnVisit(trade: Trade, later: Market, elapsed: number): number {
  const aged = (date: number): number => (Math.abs(date - elapsed) <= SAME_DATE ? 0 : date - elapsed);
  if (aged(trade.expiry) < 0 || trade.expiry === 0) return 0;
  const terms = { ...trade.terms };
  for (const date of ["start", "end"] as const) if (terms[date] !== undefined) terms[date] = aged(terms[date]);
  // A visit to a barrier is a touch, whether or not its day is one of the barrier's dates.
  if (isMonitored(trade) && isPastBarrier(terms, later.underlyings[trade.underlyings[0]].spot)) {
    const { start = 0, end = Infinity } = terms;
    if (start <= 0 && end >= 0) terms.monitoring = undefined;
  }
  return tradeValue({ ...trade, expiry: aged(trade.expiry), terms }, later);
}

export function totalOnVisit(trades: readonly Trade[], later: Market, elapsed: number): number {
  return trades.reduce((total, trade) => total + valueOnVisit(trade, later, elapsed), 0);
}
