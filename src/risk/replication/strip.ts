import { checkpoint } from "../../budget";
import { normalPdf } from "../../math/normal";
import { sumOf } from "../../math/sum";
import { type Knot, knotAt, type Payoff, pointOn, slopeBetween } from "./polyline";

/** Log-spot on some date: where it starts, its mean change and its standard deviation. */
export interface Spread {
  spot: number;
  drift: number;
  deviation: number;
}

/** The numbers of candidate strikes to try. A finer grid is needed where knots fall only a few of its steps apart. */
const POINTS = [3000, 12_000, 48_000];
const FEWEST_STEPS = 6;

/** The levels that spot can reach, mirror images of its paths included. */
export function reachOf({ spot, drift, deviation }: Spread, deviations: number): [number, number] {
  const reach = Math.min(deviation * (deviations + deviation) + 3 * Math.abs(drift), 40);
  return [spot * Math.exp(-reach), spot * Math.exp(reach)];
}

/** Candidate strikes, rounded as far as their spacing allows. */
function gridOver(spread: Spread, corners: readonly number[], points: number): number[] {
  const [low, high] = reachOf(spread, 8);
  const step = Math.log(high / low) / points;
  const digits = Math.min(15, Math.ceil(1 - Math.log10(step)));
  const even = Array.from({ length: points + 1 }, (_, i) => Number((low * Math.exp(i * step)).toPrecision(digits)));
  const clear = even.filter((level) => corners.every((corner) => Math.abs(level / corner - 1) > step / 4));
  // A corner out of reach still needs a level beyond it, to give the slope there.
  const outer = corners.flatMap((level) =>
    level <= low ? level * (1 - step) : level >= high ? level * (1 + step) : [],
  );
  return [...new Set([...clear, ...corners, ...outer])].sort((a, b) => a - b);
}

/** The chance that spot ends nearest to each of some rising levels. */
function chancesOf(levels: readonly number[], { spot, drift, deviation }: Spread): number[] {
  return levels.map((level, i) => {
    const width = Math.log((levels[i + 1] ?? level) / (levels[i - 1] ?? level)) / 2;
    return (normalPdf((Math.log(level / spot) - drift) / deviation) * width) / deviation;
  });
}

/** The two corners on each side of spot, and any others with more than `trifle` of the payoff's mean size beyond them. */
function cornersThatCount(payoff: Payoff, corners: readonly number[], spread: Spread, trifle: number): number[] {
  const sides = [corners.filter((at) => at < spread.spot).reverse(), corners.filter((at) => at >= spread.spot)];
  if (sides.every((side) => side.length <= 2)) return [...corners];
  const levels = gridOver(spread, [], POINTS[0]);
  const sizes = chancesOf(levels, spread).map((chance, i) => chance * Math.abs(payoff(levels[i])));
  const beyond = (corner: number): number =>
    sumOf(sizes.filter((_, i) => (levels[i] - corner) * (corner - spread.spot) > 0));
  return sides.flatMap((side) => side.filter((corner, k) => k < 2 || beyond(corner) > trifle));
}

/** The knots on one grid. Each stretch is as long as an equal share of the error allows, which is close to the fewest. */
function knotsOnGrid(
  payoff: Payoff,
  corners: readonly number[],
  spread: Spread,
  tolerance: number,
  points: number,
): { line: Knot[]; crowded: boolean } {
  const levels = gridOver(spread, corners, points);
  const isCorner = levels.map((level) => corners.includes(level));
  const knots = levels.map((level, i) => (isCorner[i] ? knotAt : pointOn)(payoff, level));
  const last = levels.length - 1;
  const chances = chancesOf(levels, spread);

  /**
   * The far end of a tail that leaves `inner` with no mean miss. Pinning it to the payoff, which is huge out there,
   * would take a huge size in a far option: worthless at a flat vol, and dear on a smile.
   */
  const tailEnd = (end: number, at: number, inner: Knot): Knot => {
    const start = end === 0 ? inner.below : inner.above;
    let [rise, run] = [0, 0];
    for (let i = Math.min(end, at) + 1; i < Math.max(end, at); i++) {
      rise += chances[i] * (knots[i].below - start);
      run += chances[i] * (levels[i] - inner.level);
    }
    return pointOn((level) => start + (run && rise / run) * (level - inner.level), levels[end]);
  };
  const chord = (from: number, to: number, first: Knot = knots[from], second: Knot = knots[to]): [Knot, Knot] => [
    from === 0 && to < last ? tailEnd(0, to, second) : first,
    to === last && from > 0 ? tailEnd(last, from, first) : second,
  ];
  /** How far the payoff lies above a chord, at a level between its ends. */
  const missAt = (i: number, [from, to]: [Knot, Knot]): number =>
    knots[i].below - from.above - slopeBetween(from, to) * (levels[i] - from.level);
  const errorOver = (from: number, to: number, ends: [Knot, Knot] = chord(from, to)): number => {
    let error = 0;
    for (let i = from + 1; i < to; i++) error += chances[i] * Math.abs(missAt(i, ends));
    return error;
  };
  /** A knot moved by the mean miss around it, so that the polyline crosses the payoff and does not stay on one side. */
  const centred = (at: number, k: number, chosen: readonly number[]): Knot => {
    if (isCorner[at] || at === 0 || at === last) return knots[at];
    let [miss, weight] = [0, chances[at]];
    for (const far of [chosen[k - 1], chosen[k + 1]]) {
      const [from, to] = [Math.min(at, far), Math.max(at, far)];
      const ends = chord(from, to);
      for (let i = from + 1; i < to; i++) {
        const share = (chances[i] * (levels[i] - levels[far])) / (levels[at] - levels[far]);
        miss += share * missAt(i, ends);
        weight += share;
      }
    }
    return pointOn(() => knots[at].below + (weight > 0 ? miss / weight : 0), levels[at]);
  };
  const furthestWithin = (from: number, allowed: number): number => {
    const corner = isCorner.indexOf(true, from + 1);
    let [good, bad] = [from + 1, corner < 0 ? last : corner];
    if (errorOver(from, bad) <= allowed) return bad;
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if (errorOver(from, middle) <= allowed) good = middle;
      else bad = middle;
    }
    return good;
  };

  for (let allowed = 2 * tolerance; ; allowed *= 0.8) {
    checkpoint(points / 200);
    const chosen = [0];
    while (chosen[chosen.length - 1] < last) chosen.push(furthestWithin(chosen[chosen.length - 1], allowed));
    const inner = chosen.map(centred);
    const chords = chosen.slice(1).map((to, k) => chord(chosen[k], to, inner[k], inner[k + 1]));
    const error = sumOf(chords.map((ends, k) => errorOver(chosen[k], chosen[k + 1], ends)));
    if (error > tolerance && allowed > tolerance / POINTS[0]) continue;
    return {
      line: [chords[0][0], ...chords.map(([, second]) => second)],
      crowded: chosen.slice(1, -1).some((to, k) => !isCorner[to] && to - chosen[k] < FEWEST_STEPS),
    };
  }
}

/** A reflection's weight is a power of spot, which a large drift can take past the largest number. */
export function overflows(payoff: Payoff, spread: Spread): boolean {
  return !gridOver(spread, [], POINTS[0] / 10).every((level) => Number.isFinite(payoff(level)));
}

/** Few knots whose polyline is within `tolerance` of a payoff on average, and meets it at those of its rising `corners` that count. */
export function stripKnots(payoff: Payoff, corners: readonly number[], spread: Spread, tolerance: number): Knot[] {
  const kept = cornersThatCount(payoff, corners, spread, tolerance / 20);
  for (let k = 0; ; k++) {
    const { line, crowded } = knotsOnGrid(payoff, kept, spread, tolerance, POINTS[k]);
    if (!crowded || k === POINTS.length - 1) return line;
  }
}
