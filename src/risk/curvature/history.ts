import { checkpoint } from "../../budget";
import { pillarsOf } from "../../market/curves";
import type { Market } from "../../market/market";
import { barrierLevels, extremesWatched, pathFormulas } from "../../paths/formulas";
import type { Watches } from "../../paths/path";
import { Stepper } from "../../paths/stepper";
import { type Book, distinctDates, SAME_DATE } from "../../products/trade";
import { type ExerciseRule, exerciseRule, exercisesEarly } from "../../valuation/american/exercise";
import { contractOf, quotingFor, spotsOf } from "../../valuation/pricer";

/** Each trade's state, in the book's order. A European trade has none. */
export type States = (number[] | undefined)[];

/** A path-dependent trade, on paths that set out from today's spots at some start. */
export interface PathDependent {
  /** Its place in the book. */
  index: number;
  rows: readonly number[];
  dates: readonly number[];
  watches: Watches;
  /** The levels of its first underlying that matter, or undefined if the extremes themselves do. */
  barriers?: number[];
  discrete: boolean;
  stepper: Stepper;
}

export function pathDependentIn(book: Book, market: Market, start: number): PathDependent[] {
  return book.flatMap((trade, index) => {
    checkpoint();
    const contract = contractOf(trade, market);
    if (!contract.shape.advance || !contract.state) return [];
    const { dates = [] } = contract;
    const [rows, today] = [trade.underlyings, spotsOf(market, trade.underlyings)];
    // Until the start the spots stand still.
    const stepper = new Stepper(contract, today);
    const lastPassed = dates.findLast((date) => date > 0 && date <= start + SAME_DATE);
    if (lastPassed !== undefined) stepper.jumpAndStay(today, lastPassed);
    stepper.startHere();
    const [watches, barriers] = [extremesWatched(contract, rows.length), barrierLevels(contract, today)];
    return { index, rows, dates, watches, barriers, discrete: pathFormulas(contract, rows.length).discrete, stepper };
  });
}

/** An option that a path may take into its range of exercise. Its state is 1 until then, and 0 after. */
export interface Exercisable {
  index: number;
  rule: ExerciseRule;
}

export function exercisablesIn(book: Book, market: Market, onSmile: boolean): Exercisable[] {
  return book.flatMap((trade, index) => {
    checkpoint();
    if (!exercisesEarly(trade, market)) return [];
    return { index, rule: exerciseRule(trade, market, onSmile && !!quotingFor(trade, market)) };
  });
}

/** The market rows whose extremes are watched. */
export function watchedRows(pathDependent: readonly PathDependent[]): number[] {
  return [...new Set(pathDependent.filter(({ watches }) => watches.low || watches.high).map(({ rows }) => rows[0]))];
}

/** The dates inside a span at which a path must stop: fixings, and the pillars of curves, where a drift or vol changes. */
export function stopsBetween(
  pathDependent: readonly PathDependent[],
  market: Market,
  from: number,
  to: number,
): number[] {
  const pillars = watchedRows(pathDependent).flatMap((row) => pillarsOf(market.underlyings[row]));
  return distinctDates([...pathDependent.flatMap(({ dates }) => dates), ...pillars], from, to);
}
