import { findRoot } from "../../math/roots";

type Curve = (x: number) => number;

/** The last point from `inside` towards `outside` at which a function is defined. */
function lastDefined(f: Curve, inside: number, outside: number): number {
  for (let pass = 0; pass < 45; pass++) {
    const middle = (inside + outside) / 2;
    if (Number.isNaN(f(middle))) outside = middle;
    else inside = middle;
  }
  return inside;
}

/** Adds the zero between two points, if the signs show one. The function may be undefined at either. */
export function addZero(zeros: number[], f: Curve, from: number, to: number, atFrom: number, atTo: number): void {
  if (Number.isNaN(atFrom)) atFrom = f((from = lastDefined(f, to, from)));
  else if (Number.isNaN(atTo)) atTo = f((to = lastDefined(f, from, to)));
  if (!(Math.sign(atFrom) * Math.sign(atTo) <= 0)) return;
  zeros.push(findRoot((x) => (x === from ? atFrom : x === to ? atTo : f(x)), from, to, 1e-13));
}

function slopeOf(f: Curve): Curve {
  return (x) => f(x + 1e-4) - f(x - 1e-4);
}

/** Where a function turns between two points, or NaN if it slopes the same way at both. */
export function turningPoint(f: Curve, from: number, to: number): number {
  const slope = slopeOf(f);
  return slope(from) * slope(to) < 0 ? findRoot(slope, from, to, 1e-7) : NaN;
}

/**
 * A function's zeros, from its `levels` at `steps` + 1 even points, stored from `start`. It finds each change of sign,
 * and each pair of zeros where the function dips through zero and back between points. A dip is looked into if
 * its two neighbours add up to `leastDip` times its level, as they do on any parabola that reaches zero.
 */
export function zerosAmong(
  f: Curve,
  levels: Float64Array,
  start: number,
  from: number,
  step: number,
  steps: number,
  leastDip: number = 3,
): number[] {
  const zeros: number[] = [];
  for (let s = 1; s <= steps; s++) {
    const before = levels[start + s - 1];
    const here = levels[start + s];
    const after = s < steps ? levels[start + s + 1] : NaN;
    const left = from + (s - 1) * step;
    if (before > 0 !== here > 0 || Number.isNaN(before) !== Number.isNaN(here))
      addZero(zeros, f, left, from + s * step, before, here);
    else if (before / here > 1 && after / here >= 1 && (before + after) / here > leastDip) {
      const right = from + (s + 1) * step;
      const turn = turningPoint(f, left, right);
      if (Number.isNaN(turn)) continue;
      const atTurn = f(turn);
      addZero(zeros, f, left, turn, before, atTurn);
      addZero(zeros, f, turn, right, atTurn, after);
    }
  }
  return zeros;
}
