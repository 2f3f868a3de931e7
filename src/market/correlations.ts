import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { checkpoint } from "../budget";

function eigen(matrix: Matrix): EigenvalueDecomposition {
  checkpoint(matrix.rows ** 2);
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

export function smallestEigenvalue(correlations: number[][]): number {
  return Math.min(...eigen(new Matrix(correlations)).realEigenvalues);
}

/** One principal component: its standard deviation, and its unit vector. */
export interface Axis {
  spread: number;
  direction: number[];
}

/** The principal axes of a symmetric matrix, widest first. A negative eigenvalue gives a spread of zero. */
export function principalAxes(matrix: number[][] | Matrix): Axis[] {
  const { realEigenvalues, eigenvectorMatrix } = eigen(Matrix.checkMatrix(matrix));
  return realEigenvalues
    .map((value, k) => ({ spread: Math.sqrt(Math.max(value, 0)), direction: eigenvectorMatrix.getColumn(k) }))
    .reverse();
}

/** A matrix R with R·Rᵀ equal to the given one, whose columns are its principal axes, widest last. It may be singular. */
export function squareRoot(matrix: number[][] | Matrix): Matrix {
  const columns = principalAxes(matrix).map(({ spread, direction }) => direction.map((each) => each * spread));
  return new Matrix(columns.reverse()).transpose();
}

/**
 * Cholesky's factor. Each loading is held to what is left of its row's unit length, so a matrix that is singular, or a
 * little outside the valid ones, still leaves every vol as it is.
 */
export function cholesky(correlations: readonly (readonly number[])[]): number[][] {
  const loadings: number[][] = [];
  for (const wanted of correlations) {
    const row: number[] = [];
    let left = 1;
    for (let j = 0; j < loadings.length; j++) {
      let unexplained = wanted[j];
      for (let k = 0; k < j; k++) unexplained -= row[k] * loadings[j][k];
      const most = Math.sqrt(left);
      row.push(loadings[j][j] > 1e-7 ? Math.max(-most, Math.min(most, unexplained / loadings[j][j])) : 0);
      left = Math.max(left - row[j] ** 2, 0);
    }
    loadings.push([...row, Math.sqrt(left)]);
  }
  return loadings;
}

/** The nearest valid correlation matrix, by the alternating projections of Higham (2002). */
export function nearestCorrelations(correlations: number[][]): number[][] {
  let unitDiagonal = new Matrix(correlations);
  let semidefinite = unitDiagonal;
  let correction = Matrix.zeros(unitDiagonal.rows, unitDiagonal.rows);
  for (let pass = 0, gap = Infinity; pass < 500 && gap > 1e-11; pass++) {
    const corrected = Matrix.sub(unitDiagonal, correction);
    const root = squareRoot(corrected);
    semidefinite = root.mmul(root.transpose());
    correction = Matrix.sub(semidefinite, corrected);
    const next = semidefinite.clone();
    for (let i = 0; i < next.rows; i++) next.set(i, i, 1);
    gap = Math.max(Matrix.sub(next, unitDiagonal).abs().max(), Matrix.sub(next, semidefinite).abs().max());
    unitDiagonal = next;
  }
  // Rescaling keeps the matrix semidefinite, which overwriting its diagonal would not quite do.
  const variances = semidefinite.diag();
  const scaled = (i: number, j: number): number => semidefinite.get(i, j) / Math.sqrt(variances[i] * variances[j]);
  return correlations.map((row, i) => row.map((_, j) => (i === j ? 1 : Math.max(-1, Math.min(1, scaled(i, j))))));
}
