import { ORDERS } from "../quadrature/factors";

/** A quintic B-spline touches this many nodes on each axis, of which `BELOW` lie below the cell. */
export const TAPS = 6;
export const BELOW = 2;

/** For each axis, the taps' weights, then their slopes, then their second derivatives. */
const WEIGHTS = new Float64Array(3 * 3 * TAPS);
const AXIS = 3 * TAPS;

/** Three taps' weights at `t` through a cell. The other three are their mirror images. */
function halfWeights(t: number, at: number, step: number, order: number, perUnit: number): void {
  const u = 1 - t;
  const u3 = u * u * u;
  const t2 = t * t;
  WEIGHTS[at] = u3 * u * u * (1 / 120);
  WEIGHTS[at + step] = (26 + t * (-50 + t * (20 + t * (20 + t * (-20 + 5 * t))))) * (1 / 120);
  WEIGHTS[at + 2 * step] = (66 + t2 * (-60 + t2 * (30 - 10 * t))) * (1 / 120);
  if (order === 0) return;
  const slope = step * perUnit * (1 / 24);
  WEIGHTS[at + TAPS] = -u3 * u * slope;
  WEIGHTS[at + TAPS + step] = (-10 + t * (8 + t * (12 + t * (-16 + 5 * t)))) * slope;
  WEIGHTS[at + TAPS + 2 * step] = t * (-24 + t2 * (24 - 10 * t)) * slope;
  if (order === 1) return;
  const bend = perUnit * perUnit * (1 / 6);
  WEIGHTS[at + 2 * TAPS] = u3 * bend;
  WEIGHTS[at + 2 * TAPS + step] = (2 + t * (6 + t * (-12 + 5 * t))) * bend;
  WEIGHTS[at + 2 * TAPS + 2 * step] = (-6 + t2 * (18 - 10 * t)) * bend;
}

/** The six taps' weights at `t` through a cell, then their six slopes. The next call overwrites them. */
export function weightsAt(t: number): Float64Array {
  halfWeights(t, 0, 1, 1, 1);
  halfWeights(1 - t, TAPS - 1, -1, 1, 1);
  return WEIGHTS.subarray(0, 2 * TAPS);
}

/** Turns a cell's six coefficients into those of the powers of the place through it. */
export function inPowers(c: Float64Array): void {
  const c0 = c[0];
  const c1 = c[1];
  const c2 = c[2];
  const c3 = c[3];
  const c4 = c[4];
  c[0] = (c0 + 26 * (c1 + c3) + 66 * c2 + c4) * (1 / 120);
  c[1] = (c4 - c0 + 10 * (c3 - c1)) * (1 / 24);
  c[2] = (c0 + 2 * (c1 + c3) - 6 * c2 + c4) * (1 / 12);
  c[3] = (c4 - c0 - 2 * (c3 - c1)) * (1 / 12);
  c[4] = (c0 - 4 * (c1 + c3) + 6 * c2 + c4) * (1 / 24);
  c[5] = (c[5] - c0 + 5 * (c1 - c4) + 10 * (c3 - c2)) * (1 / 120);
}

/** A block of cells on one to three axes. Cell c of an axis runs from c·spacing to (c + 1)·spacing. */
export interface Block {
  spacing: number;
  first: readonly number[];
  cells: readonly number[];
}

const SLOPES = new Float64Array(ORDERS ** 3);
const PLANE = new Float64Array(ORDERS ** 2);

/** A smooth function of z on a block. Outside, it keeps the value at the block's rim. */
export class Spline {
  private readonly strides: number[];

  /** The function is `level` plus the B-splines' sum. Coefficients run fastest along axis 0. */
  constructor(
    readonly block: Block,
    readonly level: number,
    readonly coefficients: Float64Array | Float32Array,
  ) {
    const [across, down] = block.cells.map((cells) => cells + TAPS - 1);
    this.strides = [1, across, across * (down ?? 1)];
  }

  /** The value and the derivatives up to an order of two at most. The next call to any spline overwrites them. */
  at(z: readonly number[], order: number): Float64Array {
    const { spacing, first, cells } = this.block;
    const perUnit = 1 / spacing;
    let start = 0;
    for (let k = 0; k < z.length; k++) {
      const place = Math.min(Math.max(z[k] * perUnit - first[k], 0), cells[k] - 1e-9);
      const cell = place | 0;
      halfWeights(place - cell, k * AXIS, 1, order, perUnit);
      halfWeights(cell + 1 - place, k * AXIS + TAPS - 1, -1, order, perUnit);
      start += cell * this.strides[k];
    }
    if (z.length === 1) this.line(start, order);
    else if (z.length === 2) this.plane(start, order, SLOPES);
    else this.space(start, order);
    SLOPES[0] += this.level;
    return SLOPES;
  }

  private line(start: number, order: number): void {
    for (let n = 0; n <= order; n++) {
      let sum = 0;
      for (let tap = 0; tap < TAPS; tap++) sum += this.coefficients[start + tap] * WEIGHTS[n * TAPS + tap];
      SLOPES[n] = sum;
    }
  }

  private space(start: number, order: number): void {
    SLOPES.fill(0);
    for (let tap = 0; tap < TAPS; tap++) {
      this.plane(start + tap * this.strides[2], order, PLANE);
      for (let n = 0; n <= order; n++) {
        const weight = WEIGHTS[2 * AXIS + n * TAPS + tap];
        for (let i = 0; i <= (order - n) * ORDERS; i++) SLOPES[n * PLANE.length + i] += weight * PLANE[i];
      }
    }
  }

  private plane(start: number, order: number, slopes: Float64Array): void {
    const c = this.coefficients;
    const stride = this.strides[1];
    for (let n = 0; n <= order; n++) {
      // Written out, since an induction spends most of its time here.
      const w0 = WEIGHTS[n * TAPS];
      const w1 = WEIGHTS[n * TAPS + 1];
      const w2 = WEIGHTS[n * TAPS + 2];
      const w3 = WEIGHTS[n * TAPS + 3];
      const w4 = WEIGHTS[n * TAPS + 4];
      const w5 = WEIGHTS[n * TAPS + 5];
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let tap = 0, at = start; tap < TAPS; tap++, at += stride) {
        const row = c[at] * w0 + c[at + 1] * w1 + c[at + 2] * w2 + (c[at + 3] * w3 + c[at + 4] * w4 + c[at + 5] * w5);
        value += row * WEIGHTS[AXIS + tap];
        if (n < order) slope += row * WEIGHTS[AXIS + TAPS + tap];
        if (n + 1 < order) bend += row * WEIGHTS[AXIS + 2 * TAPS + tap];
      }
      slopes[n] = value;
      slopes[n + ORDERS] = slope;
      slopes[n + 2 * ORDERS] = bend;
    }
  }
}
