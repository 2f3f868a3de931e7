import { normalCdf } from "../../math/normal";
import { logMove } from "../../models/black";
import { brownianBridge } from "../../paths/brownian-bridge";
import { timeline } from "../../paths/path";
import { exerciseDates, ExerciseWatch } from "../../valuation/american/watch";
import { type States, stopsBetween, watchedRows } from "./history";
import type { LiveBook } from "./live-book";

/** Draws the path that led to some spots, and gives the trades' states at its end. */
export interface PathSampler {
  /** The number of standard normals that one path takes. */
  draws: number;
  /** The work of one path, as `workOf` counts it. */
  work: number;
  /** The states at the end of the last path drawn. */
  states: States;
  /** Draws a path from the normals at position `first` on, and gives its weight. */
  draw(spots: readonly number[], normals: Float64Array, first: number): number;
}

/** The joint law of two assets' extremes is only approximate within a leg, so their paths are cut into this many. */
const LEGS_FOR_TWO_WATCHES = 8;

type Sampled = Pick<LiveBook, "pathDependent" | "exercisables" | "market" | "rows" | "start">;

/** The dates that a path's legs run between. */
function legDates({ pathDependent, exercisables, market, start }: Sampled, date: number): number[] {
  const rules = exercisables.map(({ rule }) => rule);
  const pieces = watchedRows(pathDependent).length > 1 ? LEGS_FOR_TWO_WATCHES : 1;
  const even = Array.from({ length: pieces }, (_, k) => start + ((date - start) * k) / pieces);
  const stops = [
    ...stopsBetween(pathDependent, market, start, date),
    ...even,
    ...(rules.length > 0 ? exerciseDates(rules, start, date) : []),
  ];
  return timeline([...stops, ...pathDependent.flatMap(({ dates }) => dates)], start, date);
}

export function pathSampler(live: Sampled, date: number): PathSampler {
  const { pathDependent, exercisables, market } = live;
  const states: States = [];
  if (pathDependent.length + exercisables.length === 0) return { draws: 0, work: 0, states, draw: () => 1 };
  for (const { index, stepper } of pathDependent) states[index] = stepper.state;
  for (const { index } of exercisables) states[index] = [1];

  const exercisedRows = exercisables.map(({ rule }) => rule.trade.underlyings[0]);
  const rows = [...new Set([...pathDependent.flatMap((each) => each.rows), ...exercisedRows])];
  const dates = legDates(live, date);
  const legs = dates.length - 1;
  const assets = rows.map((row) => {
    const watchers = pathDependent.filter((each) => each.rows[0] === row);
    const [low, high] = [watchers.some(({ watches }) => watches.low), watchers.some(({ watches }) => watches.high)];
    const options = exercisables.filter((_, e) => exercisedRows[e] === row);
    const watch = new ExerciseWatch(
      options.map(({ rule }) => rule),
      dates,
    );
    // A boundary is met from one side, so only barriers need the joint law of a leg's two extremes.
    return {
      row,
      options,
      watch,
      low: low || watch.watchesLow,
      high: high || watch.watchesHigh,
      corridor: low && high,
    };
  });

  const leans = watchedRows(pathDependent).length === 1;
  let weight = 1;
  // Curvature is greatest where an extreme is close to the spot, so the last leg leans that way and is weighed for it.
  const chanceOf = (normal: number, leg: number): number => {
    if (!leans || leg < legs - 1) return normalCdf(normal);
    const slack = normalCdf(-normal);
    weight *= 2 * slack;
    return 1 - slack * slack;
  };
  const bridge = brownianBridge(market, logMove, assets, dates, chanceOf);
  const steps = pathDependent.map((each) =>
    each.stepper.along(bridge.path, each.rows, timeline(each.dates, live.start, date)),
  );
  const growths = rows.map((row) => bridge.path.tracks.get(row)!.growths);
  const axes = rows.map((row) => live.rows.indexOf(row));
  const ends = new Float64Array(rows.length);

  const draw: PathSampler["draw"] = (spots, normals, first) => {
    weight = 1;
    for (let i = 0; i < axes.length; i++) ends[i] = spots[axes[i]];
    bridge.draw(ends, normals, first);
    for (const step of steps) step();
    for (let i = 0; i < assets.length; i++) {
      const { options, watch } = assets[i];
      for (let o = 0; o < options.length; o++)
        states[options[o].index]![0] = watch.legOfExercise(o, growths[i]) < 0 ? 1 : 0;
    }
    return weight;
  };
  const extremes = Math.max(...assets.map(({ low, high }) => Number(low) + Number(high)));
  const ofExtremes = pathDependent.length > 0 ? 2 * extremes ** 2 : extremes;
  const work = legs * (pathDependent.length / 2 + exercisables.length / 30 + rows.length * (0.5 + ofExtremes));
  return { draws: bridge.draws, work, states, draw };
}
