import { checkpoint } from "../budget";
import type { Program } from "../formula/compile";
import { pillarsOf } from "../market/curves";
import type { Market } from "../market/market";
import { findRoot } from "../math/roots";
import { type Book, distinctDates, SAME_DATE } from "../products/trade";
import { type ExerciseRule, exerciseRule, exercisesEarly } from "../valuation/american/exercise";
import { extremesWatched, FROM, HIGH, LOW, pathFormulas, pathInputs, SPOTS, TO } from "../valuation/path";
import { contractOf, quotingFor, spotsOf } from "../valuation/pricer";

/** Each trade's state, in the book's order. A European trade has none. */
export type States = (number[] | undefined)[];

/** A path-dependent trade, as it is moved along paths that set out from today's spots at some start. */
export class Follower {
  readonly rows: readonly number[];
  readonly dates: readonly number[];
  readonly watches: { low: boolean; high: boolean };
  /** The levels of its first underlying that matter, or undefined if the extremes themselves do. */
  readonly barriers?: number[];
  readonly discrete: boolean;
  /** Overwritten by each move. */
  readonly state: number[];
  private readonly program: Program;
  private readonly inputs: number[];
  private readonly atStart: number[];

  constructor(
    book: Book,
    readonly index: number,
    market: Market,
    start: number,
  ) {
    const trade = book[index];
    const contract = contractOf(trade, market);
    const spots = spotsOf(market, (this.rows = trade.underlyings));
    const { advance, allOrNothing, discrete, barriers } = pathFormulas(contract, spots.length);
    this.discrete = discrete;
    this.dates = contract.dates ?? [];
    this.watches = extremesWatched(contract, spots.length);
    this.state = Object.values(contract.state!);
    this.program = advance!;
    this.inputs = pathInputs(contract, spots);
    if (allOrNothing) this.barriers = barriers.flatMap((each) => this.zeroOf(each, spots[0]));

    // Until the start the spots stand still.
    const passed = this.dates.filter((date) => date > 0 && date <= start + SAME_DATE);
    const axes = spots.map((_, i) => i);
    passed.forEach((date, i) => this.move(passed[i - 1] ?? 0, date, axes, spots, spots, spots[0], spots[0]));
    this.atStart = this.state.slice();
  }

  restart(): void {
    for (let i = 0; i < this.state.length; i++) this.state[i] = this.atStart[i];
  }

  /** `axes` says where its underlyings are in `before` and `spots`. */
  move(
    from: number,
    to: number,
    axes: readonly number[],
    before: readonly number[],
    spots: readonly number[],
    low: number,
    high: number,
  ): void {
    const { inputs, state } = this;
    inputs[FROM] = from;
    inputs[TO] = to;
    inputs[LOW] = low;
    inputs[HIGH] = high;
    for (let i = 0; i < axes.length; i++) {
      inputs[SPOTS + i] = spots[axes[i]];
      inputs[SPOTS + axes.length + i] = before[axes[i]];
    }
    const first = inputs.length - state.length;
    for (let i = 0; i < state.length; i++) inputs[first + i] = state[i];
    const later = this.program.run(inputs);
    for (let i = 0; i < state.length; i++) state[i] = later[i];
  }

  private zeroOf({ run }: Program, spot: number): number[] {
    const level = (logMove: number): number => {
      this.inputs[SPOTS] = spot * Math.exp(logMove);
      return run(this.inputs)[0];
    };
    return level(-40) * level(40) < 0 ? [spot * Math.exp(findRoot(level, -40, 40))] : [];
  }
}

export function followersIn(book: Book, market: Market, start: number): Follower[] {
  return book.flatMap((trade, index) => {
    checkpoint();
    const contract = contractOf(trade, market);
    return contract.shape.advance && contract.state ? [new Follower(book, index, market, start)] : [];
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
export function watchedRows(followers: readonly Follower[]): number[] {
  return [...new Set(followers.filter(({ watches }) => watches.low || watches.high).map(({ rows }) => rows[0]))];
}

/** The dates inside a span at which a path must stop: fixings, and the pillars of curves, where a drift or vol changes. */
export function stopsBetween(followers: readonly Follower[], market: Market, from: number, to: number): number[] {
  const pillars = watchedRows(followers).flatMap((row) => pillarsOf(market.underlyings[row]));
  return distinctDates([...followers.flatMap(({ dates }) => dates), ...pillars], from, to);
}
