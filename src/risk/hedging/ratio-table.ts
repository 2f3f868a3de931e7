import { checkpoint } from "../../budget";
import type { Column } from "../../formula/simd/lanes";

type Values = Column["values"];

/** Paths are looked up this many at a time, so that their places stay in the processor's cache. */
const CHUNK = 1024;

// For each path of a chunk: its number, its nearest node, and its offsets from that node along the three axes.
const PATHS = new Int32Array(CHUNK);
const NODES = new Int32Array(CHUNK);
const ACROSS = new Float64Array(CHUNK);
const DOWN = new Float64Array(CHUNK);
const DEEP = new Float64Array(CHUNK);

/** The parabola through three evenly spaced entries, at `u` spacings from the middle one. */
function parabola(below: number, middle: number, above: number, u: number): number {
  return middle + 0.5 * u * (above - below + u * (above + below - 2 * middle));
}

/** The same over nine entries around `at`, whose rows are `down` apart. */
function alongPlane(table: Float64Array, at: number, down: number, u: number, v: number): number {
  const below = parabola(table[at - down - 1], table[at - down], table[at - down + 1], u);
  const above = parabola(table[at + down - 1], table[at + down], table[at + down + 1], u);
  return parabola(below, parabola(table[at - 1], table[at], table[at + 1], u), above, v);
}

function addFromPlane(target: Values, weight: number, table: Float64Array, down: number, size: number): void {
  for (let k = 0; k < size; k++) target[PATHS[k]] += weight * alongPlane(table, NODES[k], down, ACROSS[k], DOWN[k]);
}

function addFromSpace(target: Values, weight: number, table: Float64Array, down: number, size: number): void {
  for (let k = 0; k < size; k++) {
    const near = alongPlane(table, NODES[k] - down * down, down, ACROSS[k], DOWN[k]);
    const middle = alongPlane(table, NODES[k], down, ACROSS[k], DOWN[k]);
    const far = alongPlane(table, NODES[k] + down * down, down, ACROSS[k], DOWN[k]);
    target[PATHS[k]] += weight * parabola(near, middle, far, DEEP[k]);
  }
}

/**
 * One ratio for each of up to three assets, interpolated between nodes that are filled as paths come near them. A node's
 * log growths are means + loadings·z, for whole numbers z from −half to half. The loadings are lower triangular.
 */
export class RatioTable {
  // Typed arrays throughout, since the engine compiles a loop again whenever a plain array changes its kind.
  private readonly means = new Float64Array(3);
  /** Row after row, and zero for an axis that is missing. */
  private readonly loadings = new Float64Array(9);
  private readonly strides = new Int32Array(3);
  private readonly neighbours: Int32Array;
  private readonly z = new Float64Array(3);
  private readonly growths = new Float64Array(3);
  private readonly count: number;
  private readonly half: number;
  private readonly side: number;
  /** One ratio's nodes after another's. */
  private readonly ratios: Float64Array;
  /** 1 where a node is filled, and 2 where its neighbours are too. */
  private readonly filled: Uint8Array;

  constructor(
    means: readonly number[],
    loadings: readonly (readonly number[])[],
    half: number,
    private readonly ratiosAt: (growths: Float64Array) => Float64Array,
  ) {
    const count = (this.count = means.length);
    this.half = half | 0;
    this.side = 2 * this.half + 1;
    this.means.set(means);
    loadings.forEach((row, i) => {
      this.loadings.set(row, 3 * i);
      this.strides[i] = this.side ** i;
    });
    this.filled = new Uint8Array(this.side ** count);
    this.ratios = new Float64Array(count * this.filled.length);
    this.neighbours = new Int32Array(3 ** count).map((_, tap) =>
      this.strides.reduce((offset, stride, i) => offset + ((Math.floor(tap / 3 ** i) % 3) - 1) * stride, 0),
    );
  }

  /** Adds each ratio, times its weight, to its target on some paths. Gives those of them that are beyond the table. */
  addTo(
    targets: readonly Values[],
    weights: readonly number[],
    growths: readonly Values[],
    paths: Int32Array,
  ): Int32Array {
    const { count, ratios, strides } = this;
    const nodes = this.filled.length;
    const beyond: number[] = [];
    const add = count === 3 ? addFromSpace : addFromPlane;
    const [growth0, growth1 = growth0, growth2 = growth0] = growths;
    for (let first = 0; first < paths.length; first += CHUNK) {
      checkpoint();
      const size = this.locate(growth0, growth1, growth2, paths.subarray(first, first + CHUNK), beyond);
      this.fillAround(size);
      for (let i = 0; i < count; i++) add(targets[i], weights[i], ratios.subarray(i * nodes), strides[1], size);
    }
    return Int32Array.from(beyond);
  }

  /** This runs for every path and step, so the three axes are written out. One that is missing stays at z = 0. */
  private locate(growth0: Values, growth1: Values, growth2: Values, paths: Int32Array, beyond: number[]): number {
    const { means, loadings, half, count } = this;
    const m0 = means[0];
    const m1 = means[1];
    const m2 = means[2];
    const per0 = 1 / loadings[0];
    const per1 = count > 1 ? 1 / loadings[4] : 0;
    const per2 = count > 2 ? 1 / loadings[8] : 0;
    const l10 = loadings[3];
    const l20 = loadings[6];
    const l21 = loadings[7];
    const side1 = this.strides[1];
    const side2 = this.strides[2];
    const reach = half - 1;
    const middle = half + 0.5;
    let size = 0;
    for (let k = 0; k < paths.length; k++) {
      const path = paths[k];
      const z0 = (growth0[path] - m0) * per0;
      const z1 = (growth1[path] - m1 - l10 * z0) * per1;
      const z2 = (growth2[path] - m2 - l20 * z0 - l21 * z1) * per2;
      if (!(Math.abs(z0) < reach && Math.abs(z1) < reach && Math.abs(z2) < reach)) {
        beyond.push(path);
        continue;
      }
      const i0 = (z0 + middle) | 0;
      const i1 = (z1 + middle) | 0;
      const i2 = (z2 + middle) | 0;
      PATHS[size] = path;
      NODES[size] = i0 + i1 * side1 + i2 * side2;
      ACROSS[size] = z0 + half - i0;
      DOWN[size] = z1 + half - i1;
      DEEP[size++] = z2 + half - i2;
    }
    return size;
  }

  private fillAround(size: number): void {
    const { filled, neighbours } = this;
    for (let k = 0; k < size; k++) {
      const node = NODES[k];
      if (filled[node] === 2) continue;
      for (let n = 0; n < neighbours.length; n++)
        if (filled[node + neighbours[n]] === 0) this.fill(node + neighbours[n]);
      filled[node] = 2;
    }
  }

  private fill(node: number): void {
    const { count, means, loadings, half, side, ratios, filled, z, growths } = this;
    for (let i = 0, rest = node; i < count; i++) {
      const above = (rest / side) | 0;
      z[i] = rest - above * side - half;
      rest = above;
      growths[i] = means[i];
      for (let j = 0; j <= i; j++) growths[i] += loadings[3 * i + j] * z[j];
    }
    const here = this.ratiosAt(growths);
    for (let i = 0; i < count; i++) ratios[i * filled.length + node] = here[i];
    filled[node] = 1;
  }
}
