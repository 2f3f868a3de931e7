import { checkpoint } from "../../budget";
import { levelAt } from "../../market/curves";
import { correlation, type Market } from "../../market/market";

/** A gamma matrix over some market rows. */
export interface GammaBlock {
  rows: readonly number[];
  gammas: readonly (readonly number[])[];
}

/** The covariance of two market rows' price moves. */
export type Covariance = (first: number, second: number) => number;

/** The standard deviation of each market row's price move, at its at-the-money vol to the horizon. */
export function moveSizes(market: Market, horizon: number): number[] {
  return market.underlyings.map((each) => each.spot * levelAt(each, "vol", horizon) * Math.sqrt(horizon));
}

export function moveCovariance(market: Market, horizon: number): Covariance {
  const sizes = moveSizes(market, horizon);
  return (first, second) => correlation(market, first, second) * sizes[first] * sizes[second];
}

/** Γ·C, from a block's rows to some others. */
function spread({ rows, gammas }: GammaBlock, onto: readonly number[], covariance: Covariance): number[][] {
  return gammas.map((line) => {
    checkpoint((rows.length * onto.length) / 1000);
    const product = onto.map(() => 0);
    line.forEach((gamma, k) => {
      if (gamma !== 0) for (let j = 0; j < onto.length; j++) product[j] += gamma * covariance(rows[k], onto[j]);
    });
    return product;
  });
}

/** The covariance of two gamma P&Ls under normal moves: ½·trace(A·C·B·C), by Isserlis's theorem. */
export function gammaCovariance(one: GammaBlock, other: GammaBlock, covariance: Covariance): number {
  const [forth, back] = [spread(one, other.rows, covariance), spread(other, one.rows, covariance)];
  let trace = 0;
  for (let i = 0; i < forth.length; i++) for (let j = 0; j < back.length; j++) trace += forth[i][j] * back[j][i];
  return trace / 2;
}

/** The block without the rows that have no gamma, whose correlations are then not needed. */
export function trimmed({ rows, gammas }: GammaBlock): GammaBlock {
  const kept = rows.map((_, i) => i).filter((i) => gammas[i].some((gamma) => gamma !== 0));
  return { rows: kept.map((i) => rows[i]), gammas: kept.map((i) => kept.map((j) => gammas[i][j])) };
}

/** A block's diagonal alone, and the rest alone. */
export function ownAndCross({ rows, gammas }: GammaBlock): [own: GammaBlock, cross: GammaBlock] {
  const part = (own: boolean): GammaBlock =>
    trimmed({ rows, gammas: gammas.map((line, i) => line.map((gamma, j) => ((i === j) === own ? gamma : 0))) });
  return [part(true), part(false)];
}

/** ½·Σ Γ_ij·weight(i, j), over the market rows i and j that have a gamma. */
export function halfWeighted({ rows, gammas }: GammaBlock, weight: Covariance): number {
  let total = 0;
  gammas.forEach((line, i) => line.forEach((gamma, j) => (total += gamma && gamma * weight(rows[i], rows[j]))));
  return total / 2;
}

/** The variance of a gamma matrix's P&L: that of its diagonal alone, of the rest alone, and of their interaction. */
export function varianceParts(
  block: GammaBlock,
  covariance: Covariance,
): Record<"variance" | "own" | "cross" | "interaction", number> {
  const [diagonal, rest] = ownAndCross(block);
  const [own, cross] = [diagonal, rest].map((part) => gammaCovariance(part, part, covariance));
  const interaction = 2 * gammaCovariance(diagonal, rest, covariance);
  return { variance: Math.max(own + cross + interaction, 0), own, cross, interaction };
}
