// A claim is integrated along axis 0, then 1, then 2. This file finds where each of those integrands is not smooth.
import { checkpoint } from "../../budget";
import { dot, lengthOf } from "../../math/vectors";
import type { Probe } from "./claim";
import { addZero, turningPoint, zerosAmong } from "./zeros";

/** A range of z on each axis. */
export interface Box {
  low: number[];
  high: number[];
}

interface Crossing {
  edge: number;
  at: number;
}

/** Standard deviations between the points at which the edges' signs are read. */
const SCAN = 2;

let levels = new Float64Array(256);

function edgeAlong(probe: Probe, edge: number, axis: number): (x: number) => number {
  return (x) => {
    probe.z[axis] = x;
    return probe.edges()[edge];
  };
}

function scanSteps(from: number, to: number): number {
  return Math.max(Math.ceil((to - from) / SCAN), 2);
}

/** A contour of a logarithm dips far more sharply than a parabola, so every dip is looked into. */
function leastDip({ narrow }: Probe): number | undefined {
  return narrow ? 2 : undefined;
}

/** Where the edges cross the line along an axis through the probe's point. */
function crossings(probe: Probe, axis: number, from: number, to: number): Crossing[] {
  const steps = probe.straight ? 1 : scanSteps(from, to) * (probe.narrow && probe.size === 1 ? 64 : 1);
  const step = (to - from) / steps;
  let count = 0;
  for (let s = 0; s <= steps; s++) {
    probe.z[axis] = from + s * step;
    const edges = probe.edges();
    count = edges.length;
    if (count === 0) return [];
    if (levels.length < count * (steps + 1)) levels = new Float64Array(2 * count * (steps + 1));
    for (let edge = 0; edge < count; edge++) levels[edge * (steps + 1) + s] = edges[edge];
  }
  const found: Crossing[] = [];
  for (let edge = 0, start = 0; edge < count; edge++, start += steps + 1) {
    if (!probe.straight)
      for (const at of zerosAmong(edgeAlong(probe, edge, axis), levels, start, from, step, steps, leastDip(probe)))
        found.push({ edge, at });
    else if (levels[start] > 0 !== levels[start + 1] > 0)
      found.push({ edge, at: from + (step * levels[start]) / (levels[start] - levels[start + 1]) });
  }
  return probe.narrow ? withHidden(probe, axis, found, from, to) : found;
}

/** Adds the crossings that show only once the edges' signs are also read at the crossings found, as on a peak's crest. */
function withHidden(probe: Probe, axis: number, found: Crossing[], from: number, to: number): Crossing[] {
  const points = [from, to, ...found.map(({ at }) => at)].sort((a, b) => a - b);
  const readings = points.map((at) => {
    probe.z[axis] = at;
    return Array.from(probe.edges());
  });
  for (let edge = 0; edge < readings[0].length; edge++) {
    const known = new Set(found.filter((each) => each.edge === edge).map(({ at }) => at));
    const [zeros, curve] = [[] as number[], edgeAlong(probe, edge, axis)];
    for (let p = 1; p < points.length; p++) {
      // An edge's sign at a zero of its own is read just beside it.
      const gap = 1e-6 * (points[p] - points[p - 1]);
      const [left, right] = [points[p - 1] + gap, points[p] - gap];
      const before = known.has(points[p - 1]) ? curve(left) : readings[p - 1][edge];
      const after = known.has(points[p]) ? curve(right) : readings[p][edge];
      if (before * after < 0 && curve(left) * curve(right) < 0)
        addZero(zeros, curve, left, right, curve(left), curve(right));
    }
    found.push(...zeros.map((at) => ({ edge, at })));
  }
  return found;
}

/** An edge's least or greatest level over the axes inside `axis`, as a function along it. NaN where it has none. */
function extremeAlong(probe: Probe, edge: number, axis: number, { low, high }: Box): (x: number) => number {
  return (x) => {
    for (let k = 0; k < axis; k++) probe.z[k] = (low[k] + high[k]) / 2;
    probe.z[axis] = x;
    for (let turn = 0; turn < (axis === 1 ? 1 : 8); turn++) {
      const k = turn % axis;
      probe.z[k] = turningPoint(edgeAlong(probe, edge, k), low[k], high[k]);
      if (Number.isNaN(probe.z[k])) return NaN;
    }
    return probe.edges()[edge];
  };
}

/** The inner integral starts as a square root at a tangent, so the cuts close in on it. */
const NEAR_TANGENT = [-0.2, -0.04, -0.008, 0, 0.008, 0.04, 0.2];

/** Where a curved edge just touches the inner axes. This finds an island too small for any scan to hit. */
function tangentCuts(probe: Probe, axis: number, box: Box): number[] {
  const [from, to] = [box.low[axis], box.high[axis]];
  const steps = scanSteps(from, to);
  const step = (to - from) / steps;
  const cuts: number[] = [];
  for (let edge = probe.edges().length - 1; edge >= 0; edge--) {
    const extreme = extremeAlong(probe, edge, axis, box);
    if (Number.isNaN(extreme((from + to) / 2))) continue;
    const extremes = Float64Array.from({ length: steps + 1 }, (_, s) => extreme(from + s * step));
    for (const at of zerosAmong(extreme, extremes, 0, from, step, steps, leastDip(probe)))
      cuts.push(...NEAR_TANGENT.map((offset) => at + offset));
  }
  return cuts;
}

/** An edge that is tilted less than this to the inner axes is smoothed too little by their integrals. */
const LEAST_TILT = 0.7;

/** Where such edges cross some lines along `axis`, `gap` apart. Also notes every edge that it meets. */
function steepCuts(probe: Probe, axis: number, { low, high }: Box, gap: number, met: Set<number>): number[] {
  const { z } = probe;
  const steep: (Crossing & { tilt: number })[] = [];
  for (let inner = 0; inner < axis; inner++) {
    for (let k = 0; k <= axis; k++) z[k] = (low[k] + high[k]) / 2;
    for (const { edge } of crossings(probe, inner, low[inner], high[inner])) met.add(edge);
    const lines = Math.ceil((high[inner] - low[inner]) / gap);
    for (let line = 0; line <= lines; line++) {
      z[inner] = low[inner] + (line * (high[inner] - low[inner])) / lines;
      for (const { edge, at } of crossings(probe, axis, low[axis], high[axis])) {
        met.add(edge);
        z[axis] = at;
        const level = probe.edges()[edge];
        const across = Math.hypot(probe.edgeSlope(edge, 0, level), axis > 1 ? probe.edgeSlope(edge, 1, level) : 0);
        const tilt = across / Math.abs(probe.edgeSlope(edge, axis, level));
        if (tilt < LEAST_TILT) steep.push({ edge, at, tilt });
      }
    }
  }
  const last = new Map<number, number>();
  return steep
    .sort((a, b) => a.at - b.at)
    .filter(({ edge, at, tilt }) => at - (last.get(edge) ?? -Infinity) > 0.6 * gap * tilt && last.set(edge, at))
    .map(({ at }) => at);
}

const [SYSTEM, STEPS] = [new Float64Array(12), new Float64Array(3)];

/** Of a 3 × 3 matrix, stored column after column, with one column replaced by the fourth. */
function determinant(m: Float64Array, replaced: number): number {
  const a = replaced === 0 ? 9 : 0;
  const b = replaced === 1 ? 9 : 3;
  const c = replaced === 2 ? 9 : 6;
  return (
    m[a] * (m[b + 1] * m[c + 2] - m[b + 2] * m[c + 1]) -
    m[a + 1] * (m[b] * m[c + 2] - m[b + 2] * m[c]) +
    m[a + 2] * (m[b] * m[c + 1] - m[b + 1] * m[c])
  );
}

/** Where two edges meet on the first two axes, or three on three, by Newton's method. Gives z on the last of them. */
function corner(probe: Probe, edges: readonly number[], { low, high }: Box): number | undefined {
  const { z, factors } = probe;
  const size = edges.length;
  // The slopes along each axis, then the levels.
  const system = SYSTEM.fill(0).fill(1, 8, 9);
  const steps = STEPS.fill(0);
  for (let k = 0; k < size; k++) z[k] = (low[k] + high[k]) / 2;
  for (let pass = 0; pass < 30; pass++) {
    const here = probe.edges();
    for (let e = 0; e < size; e++) system[9 + e] = here[edges[e]];
    for (let k = 0; k < size; k++) {
      z[k] += 1e-3;
      const moved = probe.edges();
      z[k] -= 1e-3;
      for (let e = 0; e < size; e++) system[3 * k + e] = (moved[edges[e]] - system[9 + e]) * 1e3;
    }
    for (let k = 0; k < size; k++) steps[k] = -determinant(system, k) / determinant(system, -1);
    // Spots are exponentials, so a step that would move one by much is cut short.
    let largestMove = 1;
    for (const row of factors.loadings) largestMove = Math.max(largestMove, Math.abs(dot(row, steps)));
    let outside = -1;
    for (let k = 0; k < size; k++) {
      z[k] += steps[k] / largestMove;
      outside = Math.max(outside, Math.max(low[k] - z[k], z[k] - high[k]) / (high[k] - low[k]));
    }
    if (!(outside < 4)) return undefined;
    if (lengthOf(steps) < 1e-6) return outside < 0 ? z[size - 1] : undefined;
  }
}

function* subsets(items: readonly number[], size: number): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (let i = 0; i < items.length; i++)
      for (const rest of subsets(items.slice(i + 1), size - 1)) yield [items[i], ...rest];
}

/**
 * The rising points on an axis at which the integral over the inner axes jumps, has a kink or turns sharply. The outer
 * axes stay at the probe's point. A sharp turn is cut into pieces of `gap` times its own width.
 */
export function cutsAlong(probe: Probe, axis: number, box: Box, gap: number): number[] {
  let cuts: number[];
  if (axis === 0) cuts = crossings(probe, 0, box.low[0], box.high[0]).map(({ at }) => at);
  else {
    const met = new Set<number>();
    cuts = [...steepCuts(probe, axis, box, gap, met), ...(probe.straight ? [] : tangentCuts(probe, axis, box))];
    for (const edges of subsets([...met], axis + 1)) {
      checkpoint();
      const at = corner(probe, edges, box);
      if (at !== undefined) cuts.push(at);
    }
  }
  if (cuts.length < 2) return cuts;
  return cuts.sort((a, b) => a - b).filter((at, i) => i === 0 || at - cuts[i - 1] > 1e-9);
}
