import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { checkpoint } from "../../budget";
import { dot, lengthOf } from "../../math/vectors";

/** A gradient as deltas × the underlyings' gradients + a residual (Goyder, Goodvin and Gibbs, equation 17). */
export interface Reprojection {
  deltas: number[];
  residual: number[];
  /** The residual's length. */
  vega: number;
  /** The length of the part that the underlyings explain (equation 38). */
  maxDelta: number;
}

/** Underlyings whose directions are closer than this are taken to be the same. */
const DEPENDENT = 1e-12;

function decomposed(rows: readonly ArrayLike<number>[]): SingularValueDecomposition {
  checkpoint((rows.length ** 2 * rows[0].length) / 1000);
  const columns = new Matrix(rows.map((row) => Array.from(row))).transpose();
  return new SingularValueDecomposition(columns, { autoTranspose: true });
}

/** The least-squares solution on the first `rank` singular directions. */
function solved(
  { leftSingularVectors, rightSingularVectors, diagonal }: SingularValueDecomposition,
  rank: number,
  target: ArrayLike<number>,
): number[] {
  const along = diagonal.slice(0, rank).map((size, k) => dot(leftSingularVectors.getColumn(k), target) / size);
  return rightSingularVectors.to2DArray().map((row) => dot(along, row));
}

/** By singular values, not the normal equations. Where underlyings repeat each other, the deltas are the smallest that fit. */
function deltasOf(gradient: ArrayLike<number>, jacobian: readonly ArrayLike<number>[]): number[] {
  // Each underlying is measured in its own length, so that a rate beside an index is not mistaken for rounding.
  const lengths = jacobian.map((row) => lengthOf(row) || 1);
  const unit = jacobian.map((row, j) => Array.from(row, (slope) => slope / lengths[j]));
  if (unit.length === 1) return [dot(unit[0], gradient) / lengths[0]];
  const balanced = decomposed(unit);
  const rank = balanced.diagonal.filter((size) => size > DEPENDENT).length;
  if (rank < jacobian.length) return solved(decomposed(jacobian), rank, gradient);
  return solved(balanced, rank, gradient).map((delta, j) => delta / lengths[j]);
}

/** The Jacobian has a row for each underlying. */
export function reproject(gradient: ArrayLike<number>, jacobian: readonly ArrayLike<number>[]): Reprojection {
  const deltas = deltasOf(gradient, jacobian);
  const explained = Array.from(gradient, (_, i) =>
    deltas.reduce((total, delta, j) => total + delta * jacobian[j][i], 0),
  );
  const residual = explained.map((part, i) => gradient[i] - part);
  return { deltas, residual, vega: lengthOf(residual), maxDelta: lengthOf(explained) };
}

/** The same, with each input measured in units of its scale. The residual is then per unit of scale. */
export function reprojectScaled(
  gradient: readonly number[],
  jacobian: readonly number[][],
  scales: readonly number[],
): Reprojection {
  const rescaled = (row: readonly number[]): number[] => row.map((slope, i) => slope * scales[i]);
  return reproject(rescaled(gradient), jacobian.map(rescaled));
}

/** Equation 36: the first-order P&L of a move in the inputs, through the underlyings and apart from them. */
export function splitMove(
  gradient: readonly number[],
  jacobian: readonly number[][],
  deltas: readonly number[],
  move: readonly number[],
): { delta: number; vega: number; total: number } {
  const total = dot(gradient, move);
  const delta = dot(
    deltas,
    jacobian.map((row) => dot(row, move)),
  );
  return { delta, vega: total - delta, total };
}
