import { ORDERS } from "../quadrature/factors";
import { inPowers, Spline, TAPS, weightsAt } from "./spline";

/** A cell is cut into this many steps, and the weights at each are tabulated: six values, then six slopes. */
const PLACES = 1024;
const TABLE = new Float64Array((PLACES + 1) * 12);
for (let place = 0; place <= PLACES; place++) TABLE.set(weightsAt(place / PLACES), place * 12);

/** A cell's lines for `valueAt`. Places that differ only by rounding then give one value, whichever was asked first. */
const LINES = 2 ** 20;

const SLOPES = new Float64Array(ORDERS + 1);

function within(place: number, most: number): number {
  return place > 0 ? (place < most ? place : most) : 0;
}

/**
 * A spline for hedge ratios, in half the memory. A simulation spends most of its time on values and slopes on two axes,
 * so those are written out, with tabulated weights.
 */
export class PathSpline {
  private readonly whole: Spline;
  private readonly coefficients: Float32Array;
  // Fields that start as fractions are stored as doubles.
  private readonly level: number = 0.5;
  private readonly perUnit: number = 0.5;
  private readonly left: number = 0.5;
  private readonly bottom: number = 0.5;
  private readonly width: number = 0.5;
  private readonly height: number = 0.5;
  private readonly stride: number = 0;
  private readonly quintic = new Float64Array(TAPS);
  private column = -1;
  private line = -1;

  constructor({ block, level, coefficients }: Spline) {
    this.coefficients = new Float32Array(coefficients);
    this.whole = new Spline(block, level, this.coefficients);
    this.level = level;
    this.perUnit = 1 / block.spacing;
    [this.left, this.bottom = 0] = block.first;
    [this.width, this.height = 0] = block.cells.map((cells) => cells - 1e-9);
    this.stride = (block.cells[0] + TAPS - 1) | 0;
  }

  get bytes(): number {
    return this.coefficients.byteLength;
  }

  /** The value alone, on two axes. A lattice asks for runs of them along one line, so that line's quintic is kept. */
  valueAt(z0: number, z1: number): number {
    const x = within(z0 * this.perUnit - this.left, this.width);
    const line = (within(z1 * this.perUnit - this.bottom, this.height) * LINES) | 0;
    const column = x | 0;
    if (column !== this.column || line !== this.line) this.follow(column, line);
    const t = x - column;
    const p = this.quintic;
    return p[0] + t * (p[1] + t * (p[2] + t * (p[3] + t * (p[4] + t * p[5]))));
  }

  private follow(column: number, line: number): void {
    const { coefficients: c, stride, quintic } = this;
    this.column = column;
    this.line = line;
    const y = line / LINES;
    const row = y | 0;
    const down = ((y - row) * PLACES + 0.5) | 0;
    const dy = y - row - down / PLACES;
    for (let tap = 0; tap < TAPS; tap++) quintic[tap] = 0;
    for (let b = down * 12, end = b + 6, at = row * stride + column; b < end; b++, at += stride) {
      const weight = TABLE[b] + dy * TABLE[b + 6];
      for (let tap = 0; tap < TAPS; tap++) quintic[tap] += weight * c[at + tap];
    }
    inPowers(quintic);
    quintic[0] += this.level;
  }

  /** As a spline's `at`. */
  at(z: readonly number[], order: number): Float64Array {
    if (z.length !== 2 || order > 1) return this.whole.at(z, order);
    const { coefficients: c, stride, perUnit } = this;
    const table = TABLE;
    const slopes = SLOPES;
    const x = within(z[0] * perUnit - this.left, this.width);
    const y = within(z[1] * perUnit - this.bottom, this.height);
    const column = x | 0;
    const row = y | 0;
    const across = ((x - column) * PLACES + 0.5) | 0;
    const down = ((y - row) * PLACES + 0.5) | 0;
    // Weights are carried from the nearest place in the table along their slopes, which leaves an error of 1e-7.
    const dx = x - column - across / PLACES;
    const dy = y - row - down / PLACES;
    const a = across * 12;
    const w0 = table[a] + dx * table[a + 6];
    const w1 = table[a + 1] + dx * table[a + 7];
    const w2 = table[a + 2] + dx * table[a + 8];
    const w3 = table[a + 3] + dx * table[a + 9];
    const w4 = table[a + 4] + dx * table[a + 10];
    const w5 = table[a + 5] + dx * table[a + 11];
    let value = this.level;
    let slope0 = 0;
    let slope1 = 0;
    for (let b = down * 12, end = b + 6, at = row * stride + column; b < end; b++, at += stride) {
      const c0 = c[at];
      const c1 = c[at + 1];
      const c2 = c[at + 2];
      const c3 = c[at + 3];
      const c4 = c[at + 4];
      const c5 = c[at + 5];
      const sum = c0 * w0 + c1 * w1 + c2 * w2 + (c3 * w3 + c4 * w4 + c5 * w5);
      const weight = table[b] + dy * table[b + 6];
      value += sum * weight;
      if (order === 0) continue;
      slope1 += sum * table[b + 6];
      slope0 +=
        weight *
        (c0 * table[a + 6] +
          c1 * table[a + 7] +
          c2 * table[a + 8] +
          (c3 * table[a + 9] + c4 * table[a + 10] + c5 * table[a + 11]));
    }
    slopes[0] = value;
    slopes[1] = slope0 * perUnit;
    slopes[ORDERS] = slope1 * perUnit;
    return slopes;
  }
}
