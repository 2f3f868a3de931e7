import type { Market } from "../../market/market";
import { barriersOf, isPastBarrier } from "../../products/path/knock";
import { isMonitored, monitoringOf } from "../../products/path/monitoring";
import { type Book, distinctDates } from "../../products/trade";

const MOST_DATES = 24;

/**
 * Every trade is moved at every date of every other, so the few dates that each daily barrier keeps beside its continuity
 * correction add up, in a large book, to more than can be followed. There the correction covers those dates too.
 */
export function withFewerStops(book: Book, market: Market): Book {
  const corrected = book.map((trade) => {
    if (!isMonitored(trade) || isPastBarrier(trade.terms, market.underlyings[trade.underlyings[0]].spot))
      return undefined;
    const monitoring = monitoringOf(trade, market, barriersOf(trade.terms));
    return monitoring.watch === "corrected" ? monitoring : undefined;
  });
  const dates = corrected.flatMap((monitoring) => monitoring?.dates ?? []);
  if (distinctDates(dates, 0, Infinity).length <= MOST_DATES) return book;
  return book.map((trade, t) => {
    if (!corrected[t]) return trade;
    const { shift, pathVol } = corrected[t].terms;
    const [barrier, upperBarrier] = barriersOf(trade.terms).map(
      ([side, level]) => level * Math.exp(-side * shift * pathVol),
    );
    return { ...trade, terms: { ...trade.terms, barrier, upperBarrier, monitoring: undefined } };
  });
}
