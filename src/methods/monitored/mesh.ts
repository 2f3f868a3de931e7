import { gaussLegendre } from "../../math/gauss";
import { DENSITY_AT_ZERO } from "../../math/normal";

// Lengths are in standard deviations of log-spot's move from one observation to the next.

/** Gauss-Legendre panels of this order and width integrate a product of two such normal densities to about 1e-8. */
export const ORDER = 10;
const WIDEST_PANEL = 4;

export interface Range {
  low: number;
  high: number;
}

export const EVERYWHERE: Range = { low: -Infinity, high: Infinity };

/** A function's values at the nodes of the panels from `first` on. It counts as zero elsewhere. */
export interface Slice {
  first: number;
  values: Float64Array;
}

/** Equal panels that fill a range, which may be open at either end. */
export class Mesh {
  readonly width: number;
  /** Of each node, within its panel. */
  readonly offsets: Float64Array;
  readonly weights: Float64Array;
  private readonly origin: number;
  /** The numbers of the first panel, and of the one after the last. */
  private readonly ends: [number, number];

  constructor(readonly range: Range) {
    const { low, high } = range;
    const panels = Math.ceil((high - low) / WIDEST_PANEL);
    const { nodes, weights } = gaussLegendre(ORDER);
    this.width = panels < Infinity ? (high - low) / panels : WIDEST_PANEL;
    this.offsets = Float64Array.from(nodes, (node) => node * this.width);
    this.weights = Float64Array.from(weights, (weight) => weight * this.width);
    this.origin = low > -Infinity ? low : high < Infinity ? high : 0;
    this.ends = low > -Infinity ? [0, panels] : [-Infinity, high < Infinity ? 0 : Infinity];
  }

  /** The number of the panel that a point is in. */
  panelOf(x: number): number {
    return Math.floor((x - this.origin) / this.width);
  }

  /** Where a slice's node is. */
  position(first: number, node: number): number {
    return this.origin + (first + Math.floor(node / ORDER)) * this.width + this.offsets[node % ORDER];
  }

  /** A slice over as much of a range as the mesh has, with a function's values or with zeros. */
  slice({ low, high }: Range, valueAt?: (x: number) => number): Slice {
    const first = Math.max(this.panelOf(low), this.ends[0]);
    const values = new Float64Array(ORDER * Math.max(Math.min(this.panelOf(high) + 1, this.ends[1]) - first, 0));
    if (valueAt) for (let node = 0; node < values.length; node++) values[node] = valueAt(this.position(first, node));
    return { first, values };
  }

  /** What takes a slice one observation back: its discounted mean over a normal move, cut off at `reach`, plus a coupon. */
  stepper(drift: number, reach: number, discount: number, coupon: number): (later: Slice, over: Range) => Slice {
    const { width, offsets, weights } = this;
    // The same weights serve every panel. Each row is for one of its nodes, and starts some nodes from the panel's first.
    const nearest = Math.floor((drift - reach) / width);
    const candidates = ORDER * (Math.ceil((2 * reach) / width) + 2);
    const rows = Array.from(offsets, (offset) => {
      const row: number[] = [];
      let start = 0;
      for (let node = 0; node < candidates; node++) {
        const z = (nearest + Math.floor(node / ORDER)) * width + offsets[node % ORDER] - offset - drift;
        if (z < -reach) start = node + 1;
        else if (z <= reach) row.push(discount * weights[node % ORDER] * DENSITY_AT_ZERO * Math.exp(-0.5 * z * z));
      }
      return { start: start + ORDER * nearest, row: Float64Array.from(row) };
    });
    return (later, over) => {
      const earlier = this.slice(over);
      for (let node = 0; node < ORDER; node++) {
        const { start, row } = rows[node];
        convolve(earlier.values, node, later.values, start + ORDER * (earlier.first - later.first), row, coupon);
      }
      return earlier;
    };
  }
}

/** Writes one node of each panel. */
function convolve(
  to: Float64Array,
  node: number,
  from: Float64Array,
  start: number,
  row: Float64Array,
  coupon: number,
): void {
  for (let at = node, offset = start | 0; at < to.length; at += ORDER, offset += ORDER) {
    const end = Math.min(row.length, from.length - offset);
    let even = coupon;
    let odd = 0;
    let k = Math.max(-offset, 0);
    for (; k + 1 < end; k += 2) {
      even += row[k] * from[offset + k];
      odd += row[k + 1] * from[offset + k + 1];
    }
    to[at] = even + odd + (k < end ? row[k] * from[offset + k] : 0);
  }
}
