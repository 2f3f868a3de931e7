import { checkpoint } from "../budget";
import type { Program } from "../formula/compile";
import { levelAt } from "../market/curves";
import { correlation, type Market } from "../market/market";
import { marketVol } from "../market/smile";
import { distance, dot, lengthOf } from "../math/vectors";
import { type Book, SAME_DATE, type Trade } from "../products/trade";
import { LEAST_VOL } from "./bind";
import { logMove, spotAt, type SpotLaw } from "../models/black";
import { FROM, pathFormulas, pathInputs, SPOTS, TO } from "../paths/formulas";
import { contractOf, quotingFor, spotsOf } from "./pricer";

/**
 * Where a price bends sharply: a kink or jump of a payoff, blurred by the moves still to come. Points and lengths are in
 * the normals z of the spots' law.
 */
export interface Ridge {
  /** Zero along the crest. */
  level(z: readonly number[]): number;
  /** The crest's likeliest point. */
  nearest: number[];
  /** The unit normal there. */
  normal: number[];
  /** The blur's standard deviation, across the crest. */
  width: number;
  /** At a live barrier the greeks themselves jump. */
  sharp: boolean;
}

/** No normal variable in double precision gets further than this. */
export const FARTHEST = 37;

const BUMP = 1e-6;

/** A function's gradient by forward differences, given its `value` at the point. */
export function gradientOf(f: (point: readonly number[]) => number, point: number[], value: number): number[] {
  return point.map((coordinate, i) => {
    point[i] = coordinate + BUMP;
    const slope = (f(point) - value) / BUMP;
    point[i] = coordinate;
    return slope;
  });
}

/** The zero of `level` nearest the origin (Hasofer and Lind, 1974), with steps that change no log-spot by much. */
function nearestZero(
  level: Ridge["level"],
  { rank, loadings }: SpotLaw,
): { z: number[]; gradient: number[] } | undefined {
  // Off the origin, where a symmetric payoff has no slope.
  let z = Array.from({ length: rank }, (_, k) => 1e-2 / (k + 2));
  let best: { z: number[]; gradient: number[]; miss: number } | undefined;
  for (let pass = 0; pass < 25; pass++) {
    const value = level(z);
    const gradient = gradientOf(level, z, value);
    const steepness = lengthOf(gradient);
    if (!(steepness > 0 && steepness < Infinity)) break;
    const miss = Math.abs(value) / steepness;
    if (!best || miss < Math.max(best.miss, 1e-3)) best = { z, gradient, miss };
    const step = gradient.map((slope, k) => (slope * (dot(gradient, z) - value)) / steepness ** 2 - z[k]);
    if (miss < 1e-7 && lengthOf(step) < 1e-2) break;
    const share = 1 / Math.max(1, ...loadings.map((row) => Math.abs(dot(row, step))));
    z = z.map((coordinate, k) => coordinate + share * step[k]);
  }
  return best && best.miss < 1 ? best : undefined;
}

/** The ridge of one of a trade's switches, which acts on `date`. One that is `sharp` acts from now until then. */
function ridgeOf(
  { run }: Program,
  inputs: number[],
  trade: Trade,
  market: Market,
  law: SpotLaw,
  date: number,
  sharp: boolean,
): Ridge | undefined {
  const rows = trade.underlyings;
  const axes = rows.map((row) => law.rows.indexOf(row));
  const moves = rows.map((row) => logMove(market.underlyings[row], law.date, date));
  const growth = moves.map((move) => (sharp ? 1 : Math.exp(move.mean)));
  const level = (z: readonly number[]): number => {
    for (let i = 0; i < axes.length; i++) inputs[SPOTS + i] = spotAt(law, axes[i], z) * growth[i];
    return run(inputs)[0];
  };
  const found = nearestZero(level, law);
  if (!found) return undefined;

  const spots = axes.map((axis, i) => spotAt(law, axis, found.z) * growth[i]);
  const afterShocks = (shocks: readonly number[]): number => {
    for (let i = 0; i < axes.length; i++) inputs[SPOTS + i] = spots[i] * Math.exp(shocks[i]);
    return run(inputs)[0];
  };
  const none = rows.map(() => 0);
  const deviations = moves.map((move) => Math.max(move.deviation, LEAST_VOL * Math.sqrt(date - law.date)));
  if (quotingFor(trade, market)) {
    const underlying = market.underlyings[rows[0]];
    const lift = marketVol(underlying, spots[0], trade.expiry) - levelAt(underlying, "vol", trade.expiry);
    deviations[0] = Math.max(deviations[0] + lift * Math.sqrt(date - law.date), 1e-4 * deviations[0]);
  }
  // A drift presses the greeks into a thin layer along a barrier.
  if (sharp) deviations[0] /= Math.max(1, Math.abs(moves[0].mean) / deviations[0]);
  const blurs = gradientOf(afterShocks, none, afterShocks(none)).map((slope, i) => slope * deviations[i]);
  const covariances = rows.map((first) =>
    dot(
      blurs,
      rows.map((second) => correlation(market, first, second)),
    ),
  );
  const steepness = lengthOf(found.gradient);
  const width = Math.max(Math.sqrt(Math.max(dot(blurs, covariances), 0)) / steepness || 0, 1e-13);
  if (lengthOf(found.z) > FARTHEST * Math.hypot(1, width)) return undefined;
  return { level, nearest: found.z, normal: found.gradient.map((slope) => slope / steepness), width, sharp };
}

/** Trades that share a strike share a ridge, and an option's two branches meet on one. */
function isSame(first: Ridge, second: Ridge): boolean {
  if (first.sharp !== second.sharp || Math.abs(first.width - second.width) > 0.05 * first.width) return false;
  if (distance(first.nearest, second.nearest) > 1e-3 * Math.min(first.width, 1)) return false;
  return Math.abs(dot(first.normal, second.normal)) > 1 - 1e-8;
}

/** Finds a book's ridges under a law of its spots, from the graphs of its payoffs. Some may turn out to be flat. */
export function ridgesOf(book: Book, market: Market): (law: SpotLaw) => Ridge[] {
  const trades = book.map((trade) => {
    const contract = contractOf(trade, market);
    const inputs = pathInputs(contract, spotsOf(market, trade.underlyings));
    return { trade, dates: contract.dates, inputs, ...pathFormulas(contract, trade.underlyings.length) };
  });
  return (law) => {
    const ridges: Ridge[] = [];
    for (const { trade, dates, inputs, strikes, triggers, barriers } of trades) {
      if (law.rank === 0 || trade.expiry === Infinity || trade.expiry - law.date <= SAME_DATE) continue;
      checkpoint(4 + ridges.length / 64);
      const next = dates?.find((date) => date - law.date > SAME_DATE) ?? trade.expiry;
      [inputs[FROM], inputs[TO]] = [law.date, next];
      const add = (switches: Program[], date: number, sharp: boolean): void => {
        for (const each of switches) {
          const ridge = ridgeOf(each, inputs, trade, market, law, date, sharp);
          if (ridge && !ridges.some((other) => isSame(ridge, other))) ridges.push(ridge);
        }
      };
      add(strikes, trade.expiry, false);
      add([...triggers, ...barriers], next, false);
      add(barriers, next, true);
    }
    return ridges;
  };
}
