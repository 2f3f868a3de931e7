// Black's model: each spot is lognormal at its at-the-money vols, with the market's correlations.
import { principalAxes } from "../market/correlations";
import { levelAt, levelBetween } from "../market/curves";
import { correlation, correlationMatrix, type Market, type Underlying } from "../market/market";
import { dot } from "../math/vectors";

/** The mean and standard deviation of the change in a spot's logarithm. */
export interface LogMove {
  mean: number;
  deviation: number;
}

/** How a spot moves between two dates. */
export type Step = (underlying: Underlying, from: number, to: number) => LogMove;

/** A spot drifts to its own forward, at its at-the-money vol. */
export function logMove(underlying: Underlying, from: number, to: number): LogMove {
  if (to <= from) return { mean: 0, deviation: 0 };
  const carry = levelBetween(underlying, "rate", from, to) - levelBetween(underlying, "yield", from, to);
  const variance = levelBetween(underlying, "vol", from, to) ** 2 * (to - from);
  return { mean: carry * (to - from) - variance / 2, deviation: Math.sqrt(variance) };
}

/** The same with no drift in the spot, as value at risk takes it. */
export function driftlessMove(underlying: Underlying, from: number, to: number): LogMove {
  const { deviation } = logMove(underlying, from, to);
  return { mean: -(deviation ** 2) / 2, deviation };
}

/** Of two log spots' moves. From today it is what prices take: the correlation times the two vols to the date. */
export function covariance(market: Market, first: number, second: number, from: number, to: number): number {
  const [one, other] = [market.underlyings[first], market.underlyings[second]];
  const until = (date: number): number => levelAt(one, "vol", date) * levelAt(other, "vol", date) * date;
  return correlation(market, first, second) * (until(to) - until(from));
}

/** Some spots at a date, as a function of independent standard normals z: ln S = centres + loadings·z. */
export interface SpotLaw {
  /** Rows of the market. */
  rows: readonly number[];
  date: number;
  /** The number of normals. A correlation of ±1 makes it less than the number of spots. */
  rank: number;
  centres: number[];
  /** A row for each spot, and a column for each normal. */
  loadings: number[][];
}

/** A row for each of `rows`: the loadings that correlate independent normals, the weightiest normal first. */
export function correlationLoadings(market: Market, rows: readonly number[]): number[][] {
  if (rows.length < 2) return rows.map(() => [1]);
  const axes = principalAxes(correlationMatrix(market, rows)).filter(({ spread }) => spread > 1e-7);
  return rows.map((_, i) => axes.map(({ spread, direction }) => spread * direction[i]));
}

/** The law at any later date of the spots of `rows`, if they stand at today's levels at `start`. */
export function spotLaws(market: Market, rows: readonly number[], start: number = 0): (date: number) => SpotLaw {
  const unitLoadings = correlationLoadings(market, rows);
  const underlyings = rows.map((row) => market.underlyings[row]);
  return (date) => {
    const moves = underlyings.map((underlying) => logMove(underlying, start, date));
    const rank = moves.some((move) => move.deviation > 0) ? unitLoadings[0].length : 0;
    const centres = underlyings.map(({ spot }, i) => Math.log(spot) + moves[i].mean);
    const loadings = unitLoadings.map((row, i) => row.slice(0, rank).map((loading) => loading * moves[i].deviation));
    return { rows, date, rank, centres, loadings };
  };
}

/** Beyond this a spot's square, or its inverse's, would overflow. */
const FARTHEST_LOG = 150;

/** The law's spot number `i` where its normals are `z`. */
export function spotAt({ centres, loadings }: SpotLaw, i: number, z: ArrayLike<number>): number {
  return Math.exp(Math.max(-FARTHEST_LOG, Math.min(FARTHEST_LOG, centres[i] + dot(loadings[i], z))));
}

/** Fills `spots` with all of them. */
export function spotsAt(law: SpotLaw, z: ArrayLike<number>, spots: number[]): number[] {
  for (let i = 0; i < law.centres.length; i++) spots[i] = spotAt(law, i, z);
  return spots;
}
