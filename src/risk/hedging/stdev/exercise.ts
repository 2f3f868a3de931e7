import { type Exercisable, exercisablesIn } from "../../curvature/history";
import { pathSampler } from "../../curvature/paths";
import { discountAt } from "../../../market/curves";
import { brownianBridge } from "../../../paths/brownian-bridge";
import { SAME_DATE } from "../../../products/trade";
import { ExerciseWatch } from "../../../valuation/american/watch";
import { logMove } from "../../../models/black";
import type { HedgedBook } from "./hedged-book";
import type { Interval } from "./steps";

/** An interval is cut into legs of about a week, to tell when in it an option is exercised. */
const [LEGS_A_YEAR, MOST_LEGS] = [52, 12];

/** Early exercise up to one interval and within it. */
export interface Exercises {
  /** The number of standard normals that it takes. */
  draws: number;
  /** By trade: [1] for an option that is still held, and [0] for one that is not. */
  states: (number[] | undefined)[];
  /** Sets the states for a path that led to some spots at the interval's start. */
  before(spots: readonly number[], normals: Float64Array, first: number): void;
  /** Sets them for its end, and gives the present value of the shares and strikes that exercise has brought. */
  within(start: readonly number[], end: readonly number[], normals: Float64Array, first: number): number;
}

export function exercisesIn({ book, market, rows }: HedgedBook, { from, to }: Interval): Exercises {
  const exercisables = exercisablesIn(book, market, false).filter(({ rule }) => rule.trade.expiry - from > SAME_DATE);
  const path = pathSampler({ pathDependent: [], exercisables, market, rows, start: 0 }, from);
  const legs = Math.min(Math.ceil((to - from) * LEGS_A_YEAR), MOST_LEGS);
  const dates = Array.from({ length: legs + 1 }, (_, leg) => from + ((to - from) * leg) / legs);
  const assets = rows.flatMap((row, axis) => {
    const own = exercisables.filter(({ rule }) => rule.trade.underlyings[0] === row);
    if (own.length === 0) return [];
    const underlying = market.underlyings[row];
    const proceeds = ({ rule }: Exercisable): number[][] =>
      dates
        .slice(1)
        .map((end, leg) =>
          rule
            .proceeds((dates[leg] + end) / 2, to)
            .map((amount) => amount * rule.trade.quantity * discountAt(underlying, to)),
        );
    const watch = new ExerciseWatch(
      own.map(({ rule }) => rule),
      dates,
    );
    return {
      row,
      axis,
      own,
      watch,
      low: watch.watchesLow,
      high: watch.watchesHigh,
      corridor: false,
      proceeds: own.map(proceeds),
    };
  });
  const { states } = path;
  const bridge = brownianBridge(market, logMove, assets, dates);
  const [tracks, ends] = [assets.map(({ row }) => bridge.path.tracks.get(row)!), assets.map(() => 0)];

  const within: Exercises["within"] = (start, end, normals, first) => {
    if (assets.length === 0) return 0;
    assets.forEach(({ axis }, i) => {
      tracks[i].startAt(start[axis]);
      ends[i] = end[axis];
    });
    bridge.draw(ends, normals, first + path.draws);
    let value = 0;
    for (let i = 0; i < assets.length; i++) {
      const { axis, own, watch, proceeds } = assets[i];
      own.forEach(({ index }, option) => {
        const leg = states[index]![0] === 0 ? -1 : watch.legOfExercise(option, tracks[i].growths);
        if (leg < 0) return;
        states[index]![0] = 0;
        value += proceeds[option][leg][0] * end[axis] - proceeds[option][leg][1];
      });
    }
    return value;
  };
  return { draws: path.draws + bridge.draws, states, before: path.draw, within };
}
