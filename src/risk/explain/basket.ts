import { refuse } from "../../errors";
import { correlation, type Market } from "../../market/market";

/** A basket's variance, Σ w_i·w_j·σ_i·σ_j·ρ_ij. The weights and vols are in market order. */
function variance(weights: readonly number[], vols: readonly number[], pair: (i: number, j: number) => number): number {
  const held = weights.map((_, row) => row).filter((row) => weights[row] !== 0);
  let total = 0;
  for (const i of held)
    for (const j of held) total += weights[i] * weights[j] * vols[i] * vols[j] * (i === j ? 1 : pair(i, j));
  return total;
}

export function basketVol(weights: readonly number[], vols: readonly number[], market: Market): number {
  return Math.sqrt(
    Math.max(
      variance(weights, vols, (i, j) => correlation(market, i, j)),
      0,
    ),
  );
}

/** The one correlation for every pair at which the basket has the index's vol. */
export function impliedCorrelation(indexVol: number, weights: readonly number[], vols: readonly number[]): number {
  const at = (everyPair: number): number => variance(weights, vols, () => everyPair);
  const [independent, together] = [at(0), at(1)];
  if (Math.abs(together - independent) <= 1e-14 * independent) {
    const advice = "the basket's vol does not depend on correlation. It needs two or more underlyings with weights";
    refuse("weights", `${advice}`);
  }
  // No lower correlation can hold between every pair.
  const lowest = -1 / (weights.filter((weight) => weight !== 0).length - 1);
  const implied = (indexVol ** 2 - independent) / (together - independent);
  if (implied >= lowest - 1e-9 && implied <= 1 + 1e-9) return Math.max(lowest, Math.min(1, implied));

  const [least, most] = [Math.max(at(lowest), 0), together].sort((a, b) => a - b).map(Math.sqrt);
  const percent = (vol: number): string => `${Number((100 * vol).toPrecision(5))}%`;
  refuse(
    "indexVol",
    `found ${percent(indexVol)}, which needs a correlation of ${implied.toPrecision(3)}; with these weights and vols it must be from ${percent(least)} to ${percent(most)}`,
  );
}
