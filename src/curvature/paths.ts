import { checkpoint } from "../budget";
import { bridgeHigh, bridgeLowGivenHigh } from "../math/bridge";
import { normalCdf } from "../math/normal";
import { distinctDates, SAME_DATE } from "../products/trade";
import { exerciseDates, ExerciseWatch } from "../valuation/american/watch";
import { correlationLoadings, logMove } from "../valuation/law";
import { spotsOf } from "../valuation/pricer";
import { type States, stopsBetween, watchedRows } from "./history";
import type { Stage } from "./stage";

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

type Followed = Pick<Stage, "followers" | "exercisables" | "market" | "rows" | "start">;

/** The dates that a path's legs run between. */
function legDates({ followers, exercisables, market, start }: Followed, date: number): number[] {
  const rules = exercisables.map(({ rule }) => rule);
  const pieces = watchedRows(followers).length > 1 ? LEGS_FOR_TWO_WATCHES : 1;
  const even = Array.from({ length: pieces }, (_, k) => start + ((date - start) * k) / pieces);
  const stops = [
    ...stopsBetween(followers, market, start, date),
    ...even,
    ...(rules.length > 0 ? exerciseDates(rules, start, date) : []),
  ];
  const fixings = followers.flatMap(({ dates }) => dates);
  const end = Math.max(date, ...fixings.filter((fixing) => Math.abs(fixing - date) <= SAME_DATE));
  return [start, ...distinctDates(stops, start, date), end];
}

/** Each spot runs on a Brownian bridge to its end point, and its extremes on each leg are drawn from their exact law. */
export function pathSampler(stage: Followed, date: number): PathSampler {
  const { followers, exercisables, market } = stage;
  const states: States = [];
  if (followers.length + exercisables.length === 0) return { draws: 0, work: 0, states, draw: () => 1 };
  for (const { index, state } of followers) states[index] = state;
  for (const { index } of exercisables) states[index] = [1];

  const exercisedRows = exercisables.map(({ rule }) => rule.trade.underlyings[0]);
  const rows = [...new Set([...followers.flatMap((follower) => follower.rows), ...exercisedRows])];
  const axes = followers.map((follower) => follower.rows.map((row) => rows.indexOf(row)));
  const loadings = correlationLoadings(market, rows);
  const rank = loadings[0].length;
  const dates = legDates(stage, date);
  const legs = dates.length - 1;
  const assets = rows.map((row) => {
    const underlying = market.underlyings[row];
    const moves = dates.slice(1).map((to, leg) => logMove(underlying, dates[leg], to));
    const watchers = followers.filter((follower) => follower.rows[0] === row);
    const [low, high] = [watchers.some(({ watches }) => watches.low), watchers.some(({ watches }) => watches.high)];
    const options = exercisables.filter((_, e) => exercisedRows[e] === row);
    const watch = new ExerciseWatch(
      options.map(({ rule }) => rule),
      dates,
    );
    return {
      options,
      watch,
      axis: stage.rows.indexOf(row),
      means: moves.map(({ mean }) => mean),
      variances: moves.map(({ deviation }) => deviation ** 2),
      drift: moves.reduce((sum, { mean }) => sum + mean, 0),
      variance: moves.reduce((sum, { deviation }) => sum + deviation ** 2, 0),
      watchesLow: low || watch.watchesLow,
      watchesHigh: high || watch.watchesHigh,
      // A boundary is met from one side, so only a corridor needs the joint law of a leg's two extremes.
      isCorridor: low && high,
    };
  });
  const extremes = Math.max(...assets.map((asset) => Number(asset.watchesLow) + Number(asset.watchesHigh)));
  const leans = watchedRows(followers).length === 1;
  const today = spotsOf(market, rows);
  const [before, after, lows, highs, shockLeft, varianceLeft] = Array.from({ length: 6 }, () => today.slice());

  const correlated = (normals: Float64Array, i: number, at: number): number => {
    let sum = 0;
    for (let k = 0; k < rank; k++) sum += loadings[i][k] * normals[at + k];
    return sum;
  };
  let weight = 1;
  // Curvature is greatest where an extreme is close to the spot, so the last leg leans that way and is weighed for it.
  const chanceOf = (normal: number, leg: number): number => {
    if (!leans || leg < legs - 1) return normalCdf(normal);
    const slack = normalCdf(-normal);
    weight *= 2 * slack;
    return 1 - slack * slack;
  };

  const draw = (spots: readonly number[], normals: Float64Array, first: number): number => {
    checkpoint(legs / 64);
    weight = 1;
    for (const follower of followers) follower.restart();
    for (let i = 0; i < rows.length; i++) {
      after[i] = today[i];
      shockLeft[i] = Math.log(spots[assets[i].axis] / today[i]) - assets[i].drift;
      varianceLeft[i] = assets[i].variance;
    }
    // The latest legs weigh most on the state, so they take the first and most even of the normals.
    for (let leg = 0; leg < legs; leg++) {
      const at = first + ((legs - 1 - leg) * (extremes + 1) - 1) * rank;
      for (let i = 0; i < rows.length; i++) {
        const { means, variances, watchesLow, watchesHigh, isCorridor, watch } = assets[i];
        const variance = variances[leg];
        let shock = shockLeft[i];
        if (leg < legs - 1) {
          const share = variance > 0 ? Math.min(variance / varianceLeft[i], 1) : 0;
          shock = share * shock + Math.sqrt(variance * (1 - share)) * correlated(normals, i, at);
        }
        shockLeft[i] -= shock;
        varianceLeft[i] -= variance;
        const end = means[leg] + shock;
        before[i] = after[i];
        lows[i] = highs[i] = after[i] = before[i] * Math.exp(end);
        const growth = watch.growths[leg];
        watch.growths[leg + 1] = watch.lows[leg] = watch.highs[leg] = growth + end;
        if (!watchesLow && !watchesHigh) continue;
        // Assets that move together reach their extremes together, so these draws are correlated too.
        const normal = correlated(normals, i, at + rank);
        const high = watchesHigh ? bridgeHigh(end, variance, chanceOf(-normal, leg)) : 0;
        if (watchesHigh) highs[i] = before[i] * Math.exp(high);
        watch.highs[leg] = growth + high;
        if (!watchesLow) continue;
        const chance = chanceOf(watchesHigh ? correlated(normals, i, at + 2 * rank) : normal, leg);
        const low = isCorridor ? bridgeLowGivenHigh(end, variance, high, chance) : -bridgeHigh(-end, variance, chance);
        lows[i] = before[i] * Math.exp(low);
        watch.lows[leg] = growth + low;
      }
      for (let f = 0; f < followers.length; f++)
        followers[f].move(dates[leg], dates[leg + 1], axes[f], before, after, lows[axes[f][0]], highs[axes[f][0]]);
    }
    for (const { options, watch } of assets)
      for (let o = 0; o < options.length; o++) states[options[o].index]![0] = watch.legOfExercise(o) < 0 ? 1 : 0;
    return weight;
  };
  const ofExtremes = followers.length > 0 ? 2 * extremes ** 2 : extremes;
  const work = legs * (followers.length / 2 + exercisables.length / 30 + rows.length * (0.5 + ofExtremes));
  return { draws: (legs * (extremes + 1) - 1) * rank, work, states, draw };
}
