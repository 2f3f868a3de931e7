import { type Exercisable, exercisablesIn } from "../../curvature/history";
import { pathSampler } from "../../curvature/paths";
import { discountAt } from "../../market/curves";
import { bridgeHigh } from "../../math/bridge";
import { normalCdf } from "../../math/normal";
import { levelsOver } from "../../paths/path";
import { SAME_DATE } from "../../products/trade";
import { ExerciseWatch } from "../../valuation/american/watch";
import { logMove } from "../../models/black";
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
    const variance = logMove(underlying, from, to).deviation ** 2 / legs;
    const watch = new ExerciseWatch(
      own.map(({ rule }) => rule),
      dates,
    );
    return { axis, own, watch, levels: levelsOver(legs), variance, spot: underlying.spot, proceeds: own.map(proceeds) };
  });
  const { states } = path;

  const within: Exercises["within"] = (start, end, normals, first) => {
    let [value, at] = [0, first + path.draws];
    for (const { axis, own, watch, levels, variance, spot, proceeds } of assets) {
      const { at: growths, lows, highs } = levels;
      const last = Math.log(end[axis] / spot);
      growths[0] = Math.log(start[axis] / spot);
      for (let leg = 0; leg < legs; leg++) {
        const left = legs - leg;
        const move = (last - growths[leg]) / left + Math.sqrt(variance * (1 - 1 / left)) * normals[at++];
        const normal = normals[at++];
        growths[leg + 1] = growths[leg] + move;
        lows[leg] = growths[leg] - bridgeHigh(-move, variance, normalCdf(normal));
        highs[leg] = growths[leg] + bridgeHigh(move, variance, normalCdf(-normal));
      }
      own.forEach(({ index }, option) => {
        const leg = states[index]![0] === 0 ? -1 : watch.legOfExercise(option, levels);
        if (leg < 0) return;
        states[index]![0] = 0;
        value += proceeds[option][leg][0] * end[axis] - proceeds[option][leg][1];
      });
    }
    return value;
  };
  return { draws: path.draws + 2 * legs * assets.length, states, before: path.draw, within };
}
