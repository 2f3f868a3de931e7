import type { Variable } from "../products/contract";
import type { TermStructure } from "./term-structure";

/** A variable other than a spot, taken apart. */
export interface Parameter {
  kind: "vol" | "rate" | "yield" | "correlation" | "elapsed";
  first: number;
  second: number;
}

export function parameterOf(variable: Variable): Parameter {
  const [, kind, first, second] = /^([a-z]+)(\d*),?(\d*)$/.exec(variable)!;
  return { kind: kind as Parameter["kind"], first: Number(first), second: Number(second) };
}

/** The curves with one variable moved alike at every horizon. Time passes with the vols and rates held. */
export function bumped(curves: TermStructure, variable: Variable, shift: number): TermStructure {
  const { kind, first, second } = parameterOf(variable);
  if (kind === "correlation") {
    const moved = (i: number, j: number): boolean => Math.min(i, j) === first && Math.max(i, j) === second;
    return { ...curves, correlation: (i, j) => curves.correlation(i, j) + (moved(i, j) ? shift : 0) };
  }
  const horizons = curves.horizons.map((horizon) => {
    if (kind === "elapsed") return { ...horizon, timeLeft: horizon.timeLeft - shift };
    const curve = `${kind}s` as const;
    return { ...horizon, [curve]: horizon[curve].map((level, i) => (i === first ? level + shift : level)) };
  });
  return { ...curves, horizons };
}

/** A bump's share of the scale on which a price bends. Smaller would magnify a quadrature's error. */
const SHARE = 0.004;

/** A bump's size, and the side to keep to where there is no room on the other. */
export interface Step {
  size: number;
  side: -1 | 0 | 1;
}

export function stepFor(curves: TermStructure, variable: Variable, share: number = SHARE): Step {
  const { kind, first, second } = parameterOf(variable);
  const { horizons } = curves;
  if (kind === "elapsed") return { size: share * horizons[0].timeLeft, side: 0 };
  if (kind === "correlation") {
    const level = curves.correlation(first, second);
    const room = 1 - Math.abs(level);
    const size = Math.max(share * room, 2e-4);
    return { size, side: room > size ? 0 : level > 0 ? -1 : 1 };
  }
  const vol = horizons.reduce((least, { vols }) => Math.min(least, vols[first]), Infinity);
  if (kind === "vol") return { size: Math.max(share * vol, 1e-6), side: vol > 2e-6 ? 0 : 1 };
  const { timeLeft } = horizons[horizons.length - 1];
  return { size: Math.max(share * Math.min(vol / Math.sqrt(timeLeft), 1 / timeLeft), 1e-7), side: 0 };
}

/** The weights at −2 to 2 steps, for a value and its first three derivatives. */
export const FIVE_POINTS = [
  [0, 0, 1, 0, 0],
  [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12],
  [-1 / 12, 4 / 3, -5 / 2, 4 / 3, -1 / 12],
  [-1 / 2, 1, 0, -1, 1 / 2],
];

const CENTRAL = [
  [-0.5, 0, 0.5],
  [1, -2, 1],
];
const ONE_SIDED = [
  [-1.5, 2, -0.5],
  [2, -5, 4, -1],
];

/** The shifts and weights of a first or second derivative, with an error of the bump's size squared. */
export function stencil({ size, side }: Step, order: number): { shift: number; weight: number }[] {
  const step = size * (side || 1);
  return (side ? ONE_SIDED : CENTRAL)[order - 1]
    .map((weight, k) => ({ shift: (side ? k : k - 1) * step, weight: weight / step ** order }))
    .filter(({ weight }) => weight !== 0);
}
