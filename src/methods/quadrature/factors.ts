import { type Axis, principalAxes } from "../../market/correlations";
import type { SpotDerivative } from "../spot-greeks";
import type { TermStructure } from "../term-structure";

/** Independent standard normals z that move the log spots. Axis 0 moves them most. */
export interface Factors {
  /** `loadings[i][k]` is the move of log spot i for one unit of z on axis k. */
  loadings: number[][];
  /** `inverse[k][i]` is the move of z on axis k for one unit of log spot i. */
  inverse: number[][];
}

export type { Axis };

export function axesOf({ correlation }: TermStructure, assets: readonly number[]): Axis[] {
  return principalAxes(assets.map((i) => assets.map((j) => correlation(i, j))));
}

/** A density has no slope across a correlation of ±1, so no axis is left thinner than `thinnest`. */
export function widened(axes: readonly Axis[], thinnest: number): Axis[] {
  return axes.map(({ spread, direction }) => ({ spread: Math.max(spread, thinnest), direction }));
}

export function factorsOf(axes: readonly Axis[], deviations: readonly number[]): Factors {
  return {
    loadings: deviations.map((deviation, i) => axes.map(({ spread, direction }) => deviation * spread * direction[i])),
    inverse: axes.map(({ spread, direction }) => deviations.map((deviation, i) => direction[i] / spread / deviation)),
  };
}

/** Derivatives in z are stored by their orders on each axis, as the digits of a number in this base. */
export const ORDERS = 4;

export function highestOrder(wanted: readonly SpotDerivative[]): number {
  return wanted.reduce((highest, { length }) => Math.max(highest, length), 0);
}

/** Turns derivatives in z into those wanted in the spots, times `scale`. Each call overwrites the last result. */
export function chainRule(
  { inverse }: Factors,
  wanted: readonly SpotDerivative[],
  scale: number,
): (slopes: Float64Array, spots: ArrayLike<number>) => Float64Array {
  const [places, weights, ends]: number[][] = [[], [], []];
  for (const derivative of wanted) {
    // S^n·∂ⁿ/∂Sⁿ is D(D − 1)…(D − n + 1), where D is the derivative in ln S.
    let operator = new Map([[0, scale]]);
    derivative.forEach((i, turn) => {
      const next = new Map<number, number>();
      const add = (place: number, weight: number): unknown => next.set(place, (next.get(place) ?? 0) + weight);
      const repeats = turn - derivative.indexOf(i);
      for (const [place, weight] of operator) {
        inverse.forEach((row, k) => add(place + ORDERS ** k, weight * row[i]));
        if (repeats > 0) add(place, -repeats * weight);
      }
      operator = next;
    });
    places.push(...operator.keys());
    ends.push(weights.push(...operator.values()));
  }
  const results = new Float64Array(wanted.length);
  return (slopes, spots) => {
    for (let w = 0, at = 0; w < wanted.length; w++) {
      let sum = 0;
      let product = 1;
      for (; at < ends[w]; at++) sum += weights[at] * slopes[places[at]];
      const derivative = wanted[w];
      for (let turn = 0; turn < derivative.length; turn++) product *= spots[derivative[turn]];
      results[w] = sum / product;
    }
    return results;
  };
}
