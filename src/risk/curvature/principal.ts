import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { checkpoint } from "../../budget";
import { spectralRadius } from "../../math/spectrum";
import { dot, lengthOf } from "../../math/vectors";
import type { Slopes } from "../../valuation/surface";
import type { SurfaceUnits } from "./units";

/** The principal curvatures, largest first, and the unit move along the axes that meets the largest in size. */
export interface Principal {
  curvatures: number[];
  worstDirection: number[];
}

/**
 * A price surface's shape operator, in given units. With gradient p, Hessian H and W² = 1 + p·p, the principal curvatures
 * are the eigenvalues of R·H·R / W, where R = I − p·pᵀ / (W² + W) is the inverse square root of the metric I + p·pᵀ. On
 * two axes these are Chicot's H ± √(H² − K).
 */
export class ShapeOperator {
  private readonly size: number;
  private readonly operator: Float64Array;
  /** p / W, which is zero on a hedged surface. */
  private readonly tilt: Float64Array;
  private readonly image: Float64Array;
  /** 1 / W. */
  private flatness = 1;

  constructor(private readonly units: SurfaceUnits) {
    this.size = units.steps.length;
    this.operator = new Float64Array(this.size * this.size);
    this.tilt = new Float64Array(this.size);
    this.image = new Float64Array(this.size);
  }

  /** The largest absolute principal curvature. */
  mac(slopes: Slopes): number {
    this.measure(slopes);
    return spectralRadius(this.operator, this.size);
  }

  principal(slopes: Slopes): Principal {
    const { size, tilt } = this;
    this.measure(slopes);
    if (size === 0) return { curvatures: [], worstDirection: [] };
    // The library's iteration would never end on a NaN.
    if (!this.operator.every(Number.isFinite))
      return { curvatures: [NaN], worstDirection: Array.from(tilt, () => NaN) };
    checkpoint(size * size);
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      Matrix.from1DArray(size, size, Array.from(this.operator)),
      { assumeSymmetric: true },
    );
    const vector = eigenvectorMatrix.getColumn(-realEigenvalues[0] > realEigenvalues[size - 1] ? 0 : size - 1);
    const along = dot(tilt, vector) / (1 + this.flatness);
    const move = vector.map((each, i) => each - along * tilt[i]);
    const sign = Math.sign(move.find((each) => Math.abs(each) > 1e-9 * lengthOf(move)) ?? 1);
    const worstDirection = move.map((each) => (sign * each) / lengthOf(move));
    return { curvatures: realEigenvalues.reverse(), worstDirection };
  }

  /** The last surface's unit normal, less its upright part. */
  bearing(): number[] {
    const bearing: number[] = [];
    for (let i = 0; i < this.size; i++) bearing.push(this.tilt[i]);
    return bearing;
  }

  private measure({ deltas, gammas }: Slopes): void {
    const { size, operator, tilt, image } = this;
    const { hedge, notional, steps } = this.units;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) operator[i * size + j] = gammas[i * size + j] * steps[i] * steps[j];
      if (hedge === "gamma") operator[i * size + i] = 0;
    }
    if (hedge !== "none") return;

    for (let i = 0; i < size; i++) tilt[i] = (deltas[i] * steps[i]) / notional;
    const flatness = (this.flatness = 1 / Math.sqrt(1 + dot(tilt, tilt)));
    // On one axis the general form would lose its digits where the curve is steep.
    if (size === 1) operator[0] *= flatness ** 3;
    for (let i = 0; i < size; i++) tilt[i] *= flatness;
    if (size === 1) return;
    const shrink = 1 / (1 + flatness);
    for (let i = 0; i < size; i++) {
      image[i] = 0;
      for (let j = 0; j < size; j++) image[i] += shrink * operator[i * size + j] * tilt[j];
    }
    const along = shrink * dot(tilt, image);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) {
        const correction = along * tilt[i] * tilt[j] - tilt[i] * image[j] - image[i] * tilt[j];
        operator[i * size + j] = (operator[i * size + j] + correction) * flatness;
      }
  }
}
