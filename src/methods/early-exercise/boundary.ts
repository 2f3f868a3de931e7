// What the solvers here share. Each solves for a put of strike 1, in x = ln(spot), with time counted back from expiry. A
// call is the put with spot and strike, and rate and yield, exchanged (McDonald and Schroder, 1998).
import { inverse, Matrix } from "ml-matrix";
import { findRoot } from "../../math/roots";
import { family } from "../../products/family";

/** Some years over which the forward rate, yield and variance are constant. */
export interface Regime {
  years: number;
  rate: number;
  yield: number;
  /** A year. */
  variance: number;
}

/** The rate, the yield and the variance, each integrated back from expiry. */
export interface Accrued {
  rate: number;
  yield: number;
  variance: number;
}

export const NOTHING_ACCRUED: Accrued = { rate: 0, yield: 0, variance: 0 };

/** Some time within one regime, over which the put is exercised between two smooth edges. */
export interface Panel {
  regime: Regime;
  from: number;
  to: number;
  /** Up to `from`. */
  accrued: Accrued;
  /** The edges are fitted over this long, which runs past `to` if they meet there. */
  length: number;
  /** They are polynomials in 2w − 1, where w to this power is the share of that length. It is 1, 2 or 4. */
  power: number;
  upper: readonly number[];
  lower: readonly number[];
}

/** Panels from expiry back to today, with no gaps. */
export type Boundary = readonly Panel[];

/** The lower edge of a region that reaches down to a spot of zero, and both edges where there is no region. */
export const NO_EDGE: readonly number[] = [-Infinity];

/** A panel with no region yet. All are made here, so that the engine gives them one layout. */
export function panelOver(regime: Regime, from: number, to: number, accrued: Accrued, power: number): Panel {
  return { regime, from, to, accrued, length: to - from, power, upper: NO_EDGE, lower: NO_EDGE };
}

/** Whether exercise earns anything at some spot in the money: the strike's interest, less the spot's yield. */
export function paysToExercise({ rate, yield: income }: Pick<Regime, "rate" | "yield">): boolean {
  return rate > 0 || income < rate;
}

export function accruedAt({ regime, from, accrued }: Panel, time: number): Accrued {
  const years = time - from;
  return {
    rate: accrued.rate + regime.rate * years,
    yield: accrued.yield + regime.yield * years,
    variance: accrued.variance + regime.variance * years,
  };
}

/** The variable of a panel's polynomials, at a share of its length. */
export function abscissa(share: number, power: number): number {
  return 2 * (power === 1 ? share : power === 2 ? Math.sqrt(share) : Math.sqrt(Math.sqrt(share))) - 1;
}

export function polynomial(coefficients: readonly number[], at: number): number {
  let value = coefficients[coefficients.length - 1];
  for (let k = coefficients.length - 2; k >= 0; k--) value = value * at + coefficients[k];
  return value;
}

export function edgeAt(panel: Panel, edge: readonly number[], time: number): number {
  return polynomial(edge, abscissa(Math.max(time - panel.from, 0) / panel.length, panel.power));
}

/** The panel that runs up to a time. */
export function panelAt(boundary: Boundary, time: number): Panel {
  let at = 0;
  while (at < boundary.length - 1 && boundary[at].to < time) at++;
  return boundary[at];
}

/** The put is exercised where x lies between these. Both are −∞ where it never is. */
export interface Region {
  lower: number;
  upper: number;
}

export function regionAt(boundary: Boundary, time: number): Region {
  const panel = panelAt(boundary, time);
  return { lower: edgeAt(panel, panel.lower, time), upper: Math.min(edgeAt(panel, panel.upper, time), 0) };
}

/** The times in a panel at which an edge is made to meet its equation. */
export interface Collocation {
  /** As shares of the panel's length, rising to 1. */
  shares: number[];
  /** For each node, the polynomial that is 1 there and 0 at the others. */
  bases: number[][];
}

/**
 * Radau's nodes, for the weight that makes an edge's error integrate to nearly nothing over time. A price is such an
 * integral. The panel's start is no node, so an edge may jump there, or come from −∞.
 */
export const collocation = family((order: number, power: number): Collocation => {
  // Jacobi's polynomial of degree order − 1 for the weight (1 − w)·w^(power − 1), as a hypergeometric series.
  const series = [1];
  for (let k = 0; k < order - 1; k++)
    series.push((series[k] * (k - order + 1) * (k + order + power)) / ((k + power) * (k + 1)));
  const jacobi = (w: number): number => polynomial(series, w);
  const nodes: number[] = [];
  for (let k = 0, steps = 997; k < steps; k++)
    if (jacobi(k / steps) * jacobi((k + 1) / steps) < 0) nodes.push(findRoot(jacobi, k / steps, (k + 1) / steps));
  nodes.push(1);
  const vandermonde = new Matrix(nodes.map((w) => nodes.map((_, k) => (2 * w - 1) ** k)));
  return { shares: nodes.map((w) => w ** power), bases: inverse(vandermonde).transpose().to2DArray() };
});

/** The polynomial through an edge's levels at the nodes. */
export function edgeThrough({ bases }: Collocation, levels: ArrayLike<number>): number[] {
  const edge: number[] = [];
  const last = levels[bases.length - 1];
  // Differences from one level keep their digits where the edge hardly moves.
  for (let k = 0; k < bases.length; k++) {
    let sum = k === 0 ? last : 0;
    for (let j = 0; j < bases.length - 1; j++) sum += (levels[j] - last) * bases[j][k];
    edge.push(sum);
  }
  return edge;
}
