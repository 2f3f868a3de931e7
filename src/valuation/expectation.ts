import { type Estimate, integrateAdaptively, type Tolerance } from "../math/adaptive";
import { normalPdf } from "../math/normal";
import { findRoot } from "../math/roots";
import { distance, dot, lengthOf } from "../math/vectors";
import { type SpotLaw, spotsAt } from "../models/black";
import { FARTHEST, gradientOf, type Ridge } from "./ridges";

/** A quantity to be averaged over the spots. */
export interface Integrand {
  at(spots: readonly number[]): number;
  /** A vector for the last spots asked about, if `at` can spike wherever that vector swings by much. */
  bearing?(): number[];
}

/** A bell-shaped part of an integrand on a line. */
export interface Bump {
  centre: number;
  width: number;
}

/** A ridge at `crest`, once it is weighed by the standard normal density. */
export function bumpOf(crest: number, width: number): Bump {
  return { centre: crest / (1 + width * width), width: width / Math.sqrt(1 + width * width) };
}

const WHOLE_LAW: Bump = { centre: 0, width: 1 };
/** A bump is followed for this many widths on each side, on panels of half that. */
const REACH = 5;
const LARGEST_SWING = 0.6;

/** The edges of panels, each as long as the narrowest bump that it meets allows. */
function cutsFor(bumps: readonly Bump[]): number[] {
  let [at, end] = [Infinity, -Infinity];
  for (const { centre, width } of bumps) {
    at = Math.min(at, centre - REACH * width);
    end = Math.max(end, centre + REACH * width);
  }
  const cuts = [at];
  while (at < end - 1e-12) {
    let next = end;
    for (const { centre, width } of bumps) {
      if (at > centre + 0.9 * REACH * width) continue;
      const start = centre - REACH * width;
      next = Math.min(next, start > at + width ? start : Math.max(at, start) + (REACH / 2) * width);
    }
    cuts.push((at = next));
  }
  return cuts;
}

const rising = (a: number, b: number): number => a - b;

/** The mean of a function of one standard normal, with known bumps and jumps. */
function meanOnLine(
  f: (x: number) => number,
  bumps: readonly Bump[],
  jumps: readonly number[],
  tolerance: Tolerance,
): Estimate {
  const weighted = (x: number): number => f(x) * normalPdf(x);
  const cuts = [...cutsFor([WHOLE_LAW, ...bumps]), ...jumps].sort(rising);
  const total = integrateAdaptively(weighted, cuts, tolerance);
  // A high power of the spot, or a high vol, moves the weight out into a tail.
  for (const side of [-1, 1]) {
    for (let edge = side < 0 ? cuts[0] : cuts[cuts.length - 1]; side * edge < FARTHEST; edge += side * 3) {
      const absolute = Math.max(tolerance.absolute, tolerance.relative * Math.abs(total.value)) / 20;
      if (!(Math.abs(weighted(edge)) > absolute)) break;
      const tail = integrateAdaptively(weighted, [edge, edge + side * 3].sort(rising), { ...tolerance, absolute });
      total.value += tail.value;
      total.error += tail.error;
    }
  }
  return total;
}

/** As `meanOnLine`. If the bearing swings between two neighbouring nodes, it goes again with cuts that close in there. */
function meanAcrossSwings(
  f: (x: number) => number,
  bearing: () => number[],
  bumps: readonly Bump[],
  jumps: readonly number[],
  tolerance: Tolerance,
): Estimate {
  type Node = { x: number; value: number; bearing: number[] };
  const nodeAt = (x: number): Node => ({ x, value: f(x), bearing: bearing() });
  const nodes: Node[] = [];
  const first = meanOnLine((x) => nodes[nodes.push(nodeAt(x)) - 1].value, bumps, jumps, tolerance);
  const cuts: number[] = [];
  const closeIn = (left: Node, right: Node): void => {
    if (!(distance(left.bearing, right.bearing) > LARGEST_SWING) || right.x - left.x < 1e-9) return;
    if (jumps.some((jump) => left.x <= jump && jump <= right.x)) return;
    const middle = nodeAt((left.x + right.x) / 2);
    cuts.push(middle.x);
    closeIn(left, middle);
    closeIn(middle, right);
  };
  nodes.sort((a, b) => a.x - b.x);
  for (let i = 1; i < nodes.length; i++) closeIn(nodes[i - 1], nodes[i]);
  return cuts.length === 0 ? first : meanOnLine(f, bumps, [...jumps, ...cuts], tolerance);
}

const SCAN = [-FARTHEST, -12, -6, -3.5, -1.7, 0, 1.7, 3.5, 6, 12, FARTHEST];

/** Where a smooth function of one normal is zero, looking `scale` times as far as the normal itself goes. */
function zerosOf(f: (x: number) => number, scale: number, tolerance: number): number[] {
  const points = SCAN.map((x) => x * scale);
  const values = points.map(f);
  const zeros: number[] = [];
  for (let i = 1; i < points.length; i++) {
    const [before, here, after] = [values[i - 1], values[i], values[i + 1]];
    if (here === 0 ? before !== 0 : Math.sign(before) === -Math.sign(here)) {
      zeros.push(here === 0 ? points[i] : findRoot(f, points[i - 1], points[i], tolerance));
    } else if (before / here > 1 && after / here > 1) {
      // The function turns back, and may have dipped through zero first.
      const slope = (x: number): number => f(x + 1e-6) - f(x - 1e-6);
      const [left, right] = [points[i - 1], points[i + 1]];
      if (!(slope(left) * slope(right) < 0)) continue;
      const turn = findRoot(slope, left, right, tolerance);
      if (f(turn) / here < 0) zeros.push(findRoot(f, left, turn, tolerance), findRoot(f, turn, right, tolerance));
      else zeros.push(turn);
    }
  }
  return zeros;
}

/** The mean along the line through `origin` in the unit `direction`, which is at right angles to it. */
function meanThrough(
  origin: readonly number[],
  direction: readonly number[],
  law: SpotLaw,
  ridges: readonly Ridge[],
  integrand: Integrand,
  tolerance: Tolerance,
): Estimate {
  const [z, spots] = [origin.slice(), law.centres.slice()];
  const pointAt = (x: number): number[] => {
    for (let k = 0; k < z.length; k++) z[k] = origin[k] + x * direction[k];
    return z;
  };
  const [bumps, jumps]: [Bump[], number[]] = [[], []];
  for (const ridge of ridges) {
    const width = ridge.width / Math.max(Math.abs(dot(ridge.normal, direction)), 0.05);
    const level = (x: number): number => ridge.level(pointAt(x));
    for (const crest of zerosOf(level, Math.hypot(1, width), ridge.sharp ? 0 : Math.min(width, 1) / 100)) {
      const bump = bumpOf(crest, width);
      if (bump.width < 0.6 || Math.abs(bump.centre) > 1.5) bumps.push(bump);
      if (ridge.sharp && Math.abs(crest) < Math.abs(bump.centre) + REACH) jumps.push(crest);
    }
  }
  const f = (x: number): number => integrand.at(spotsAt(law, pointAt(x), spots));
  const { bearing } = integrand;
  return bearing ? meanAcrossSwings(f, bearing, bumps, jumps, tolerance) : meanOnLine(f, bumps, jumps, tolerance);
}

/** The direction in the plane that crosses every ridge most squarely. */
function directionAcross(ridges: readonly Ridge[]): number[] {
  const angles = ridges.map(({ normal: [x, y] }) => (Math.atan2(x, -y) + 2 * Math.PI) % Math.PI).sort(rising);
  let [best, widest] = [0, 0];
  angles.forEach((angle, i) => {
    const gap = (angles[i + 1] ?? angles[0] + Math.PI) - angle;
    if (gap > widest) [best, widest] = [angle + gap / 2, gap];
  });
  return [Math.cos(best), Math.sin(best)];
}

/** Where two ridges in the plane meet, by Newton's method. */
function cornerOf(first: Ridge, second: Ridge): number[] | undefined {
  const z = first.nearest.slice();
  for (let pass = 0; pass < 12; pass++) {
    const [f, g] = [first.level(z), second.level(z)];
    const [[a, b], [c, d]] = [gradientOf(first.level, z, f), gradientOf(second.level, z, g)];
    const determinant = a * d - b * c;
    if (!(Math.abs(determinant) > 1e-3 * Math.hypot(a, b) * Math.hypot(c, d))) return undefined;
    const step = [(b * g - d * f) / determinant, (c * f - a * g) / determinant];
    const size = lengthOf(step);
    for (const k of [0, 1]) z[k] += step[k] * Math.min(1, (4 * Math.hypot(1, first.width)) / size);
    if (size < first.width / 100) return z;
  }
}

/** The bumps in the lines' means, as the lines slide `sideways`: far ridges, and corners. */
function bumpsAlong(sideways: readonly number[], ridges: readonly Ridge[]): Bump[] {
  const bumps: Bump[] = [];
  const depth = (point: readonly number[], width: number): number => dot(point, point) / (1 + width * width);
  ridges.forEach((ridge, i) => {
    const { centre } = bumpOf(dot(ridge.nearest, sideways), ridge.width);
    if (Math.abs(centre) > 1.5) bumps.push({ centre, width: 1 });
    for (const other of ridges.slice(0, i)) {
      const corner = cornerOf(ridge, other);
      const width = Math.max(ridge.width, other.width);
      if (!corner || depth(corner, width) > FARTHEST ** 2) continue;
      const bump = bumpOf(dot(corner, sideways), width);
      if (bump.width < 0.5 || Math.abs(bump.centre) > 1.5) bumps.push(bump);
    }
  });
  return bumps;
}

/** The mean over a law of rank two at most, by adaptive quadrature on panels that are fitted to the ridges. */
export function expectation(
  law: SpotLaw,
  ridges: readonly Ridge[],
  integrand: Integrand,
  tolerance: Tolerance,
): Estimate {
  if (law.rank === 0) return { value: integrand.at(spotsAt(law, [], [])), error: 0 };
  if (law.rank === 1) return meanThrough([0], [1], law, ridges, integrand, tolerance);

  const direction = directionAcross(ridges);
  const sideways = [-direction[1], direction[0]];
  let [heaviest, worst] = [0, 0];
  const lineAt = (offset: number): number => {
    // A line far out in the tail needs only be good beside the heaviest so far.
    const density = normalPdf(offset);
    const absolute = Math.max(tolerance.absolute, (tolerance.relative * heaviest) / 20) / density;
    const origin = sideways.map((each) => each * offset);
    const { value, error } = meanThrough(origin, direction, law, ridges, integrand, { ...tolerance, absolute });
    heaviest = Math.max(heaviest, Math.abs(value) * density);
    worst = Math.max(worst, error * density);
    return value;
  };
  lineAt(0);
  const { value, error } = meanOnLine(lineAt, bumpsAlong(sideways, ridges), [], tolerance);
  return { value, error: Math.max(error, (worst / heaviest) * Math.abs(value) || 0) };
}
