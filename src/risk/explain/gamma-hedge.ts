import { EigenvalueDecomposition, Matrix, QrDecomposition } from "ml-matrix";
import { longWorkAhead } from "../../budget";
import type { Market } from "../../market/market";
import { type Book, type Trade, underlyingsOf } from "../../products/trade";
import { bookSlopes } from "../../valuation/surface";
import {
  type Covariance,
  type GammaBlock,
  gammaCovariance,
  moveCovariance,
  moveSizes,
  ownAndCross,
  trimmed,
} from "./moves";

export const HEDGE_TARGETS = ["variance", "diagonal"] as const;
export type HedgeTarget = (typeof HEDGE_TARGETS)[number];

export const MOST_HEDGE_INSTRUMENTS = 1_000;

// A mix of instruments is judged by the share of their separate risks that is left once they offset one another.
const REDUNDANT = 1e-6;
const NEARLY_REDUNDANT = 1e-2;
/** A nearly redundant mix is left out if its legs would be this many times as risky as the position. */
const MOST_LEVERAGE = 10;

/** An option far from its strike has a gamma that is not quite zero. */
function hasGamma({ rows, gammas }: GammaBlock, market: Market): boolean {
  const spot = (i: number): number => market.underlyings[rows[i]].spot;
  return gammas.some((line, i) =>
    line.some((gamma, j) => Math.abs(gamma) * spot(i) * spot(j) > 1e-8 * Math.min(1, spot(i))),
  );
}

/** Least squares in the eigenvectors of the instruments' covariance, each instrument scaled by its `size`. */
function leastVariance(
  position: GammaBlock,
  blocks: GammaBlock[],
  covariance: Covariance,
  size: (block: GammaBlock) => number,
): number[] {
  const sizes = blocks.map(size);
  const together = Matrix.zeros(blocks.length, blocks.length);
  blocks.forEach((block, i) => {
    for (let j = 0; j <= i; j++) {
      const scaled = gammaCovariance(block, blocks[j], covariance) / (sizes[i] * sizes[j]);
      together.set(i, j, scaled).set(j, i, scaled);
    }
  });
  const pulls = Matrix.columnVector(blocks.map((block, i) => -gammaCovariance(block, position, covariance) / sizes[i]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(together, { assumeSymmetric: true });

  const mostRisk = MOST_LEVERAGE * size(position);
  const quantities = Matrix.zeros(blocks.length, 1);
  const redundant: number[][] = [];
  realEigenvalues.forEach((variance, k) => {
    const mix = eigenvectorMatrix.getColumnVector(k);
    const amount = mix.dot(pulls) / variance;
    mix.divColumnVector(sizes);
    if (variance < REDUNDANT ** 2) redundant.push(mix.to1DArray());
    else if (variance > NEARLY_REDUNDANT ** 2 || Math.abs(amount) < mostRisk) quantities.add(mix.mul(amount));
  });
  if (redundant.length === 0) return quantities.to1DArray();
  // Redundant mixes change no risk, so projecting them out leaves the smallest quantities.
  const free = new QrDecomposition(new Matrix(redundant).transpose()).orthogonalMatrix;
  return quantities.sub(free.mmul(free.transpose().mmul(quantities))).to1DArray();
}

/** The instruments, in the quantities that leave the least variance, or the least of the own gammas. */
export function gammaHedge(
  position: GammaBlock,
  instruments: Book,
  market: Market,
  target: HedgeTarget,
  horizon: number,
): Book {
  if (instruments.length > 60) longWorkAhead();
  const moves = moveSizes(market, horizon);
  const uncorrelated: Covariance = (first, second) => (first === second ? moves[first] ** 2 : 0);
  const aimedAt = (block: GammaBlock): GammaBlock => (target === "diagonal" ? ownAndCross(block)[0] : trimmed(block));
  const blocks = instruments.map((trade) => {
    const rows = trade.underlyings;
    return aimedAt({ rows, gammas: bookSlopes([trade], market, rows).gammas });
  });
  const hedge = instruments.map((trade) => ({ ...trade, quantity: 0 }));
  const useful = blocks.map((_, i) => i).filter((i) => hasGamma(blocks[i], market));
  if (useful.length === 0) return hedge;

  const quantities = leastVariance(
    aimedAt(position),
    useful.map((i) => blocks[i]),
    target === "diagonal" ? uncorrelated : moveCovariance(market, horizon),
    (block) => Math.sqrt(gammaCovariance(block, block, uncorrelated)),
  );
  useful.forEach((at, i) => (hedge[at].quantity = quantities[i]));
  return hedge;
}

/** The stock that flattens the delta of a position, given on `rows`, together with its hedge. */
export function deltaHedge(rows: readonly number[], deltas: readonly number[], hedge: Book, market: Market): Book {
  const all = [...new Set([...rows, ...underlyingsOf(hedge)])].sort((a, b) => a - b);
  return bookSlopes(hedge, market, all).deltas.map((delta, i): Trade => {
    const quantity = -delta - (deltas[rows.indexOf(all[i])] ?? 0);
    const id = `${market.underlyings[all[i]].name} stock`;
    return { id, product: "stock", underlyings: [all[i]], quantity, expiry: Infinity, terms: {} };
  });
}
