import { checkpoint } from "../../budget";
import { type CashGreek, type Direction, shareOf } from "./cash-greeks";

/** Points are added up in batches of this many, which stay in the processor's cache. */
const BATCH = 256;

/** A sum of legs at each point of a batch, and its first two derivatives along the line. */
type Jet = [Float64Array, Float64Array, Float64Array];

/**
 * A basket's cash greeks of order two to four. With f the product of the legs that a greek names, and B the sum of all
 * legs, they are the means of f·δ(B), f·δ′(B) and f·δ″(B). Each is a sum over points at or near B = 0.
 */
export class Boundary {
  private readonly totals: Float64Array;
  private readonly legs: Float64Array[];
  /** At each point, the weights of f for order two; of f and f′ for order three; and of f, f′ and f″ for order four. */
  private readonly weights: Float64Array[];
  private readonly jets = new Map<Direction, Jet>();
  private count = 0;

  constructor(
    private readonly wanted: readonly CashGreek[],
    private readonly slopes: readonly number[],
  ) {
    if (wanted.some((greek) => greek.length > 4)) throw new Error("A basket has no greeks above the fourth order.");
    this.totals = new Float64Array(wanted.length);
    this.legs = slopes.map(() => new Float64Array(BATCH));
    this.weights = Array.from({ length: 6 }, () => new Float64Array(BATCH));
    for (const greek of wanted)
      for (const direction of greek)
        if ((greek.length > 2 || (greek.length === 2 && typeof direction !== "number")) && !this.jets.has(direction))
          this.jets.set(direction, [new Float64Array(BATCH), new Float64Array(BATCH), new Float64Array(BATCH)]);
  }

  /** The point `z` at which a line crosses B = 0. `weight` is the line's, times the density there. */
  addCrossing(values: Float64Array, z: number, weight: number): void {
    let [slope, bend, twist] = [0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      const loading = this.slopes[i];
      const rise = loading * values[i];
      slope += rise;
      bend += loading * rise;
      twist += loading * loading * rise;
    }
    // Each derivative of δ(B) is moved onto f and the density by parts, as −(d/dz)/B′.
    const curve = bend / slope;
    const fall = z + curve;
    const second = weight / Math.abs(slope);
    const third = second / slope;
    const fourth = third / slope;
    const level = fall * (fall + curve) - 1 - twist / slope + curve * curve;
    const at = this.add(values, second, third * fall, fourth * level);
    this.weights[2][at] = -third;
    this.weights[4][at] = -fourth * (2 * fall + curve);
    this.weights[5][at] = fourth;
  }

  /** A point with its own weights for δ and its two derivatives. Gives its place in the batch. */
  add(values: Float64Array, second: number, third: number, fourth: number): number {
    if (this.count === BATCH) this.flush();
    const { legs, weights } = this;
    const at = this.count++;
    for (let i = 0; i < values.length; i++) legs[i][at] = values[i];
    weights[0][at] = second;
    weights[1][at] = third;
    weights[3][at] = fourth;
    weights[2][at] = weights[4][at] = weights[5][at] = 0;
    return at;
  }

  /** Writes the sums so far, times `scale`, in the places of the greeks of order two and above, and starts afresh. */
  drain(results: Float64Array, scale: number): void {
    this.flush();
    this.wanted.forEach((greek, at) => {
      if (greek.length > 1) results[at] = scale * this.totals[at];
    });
    this.totals.fill(0);
  }

  private flush(): void {
    checkpoint((this.wanted.length * this.count) / 1e4);
    for (const [direction, jet] of this.jets) this.project(direction, jet);
    this.wanted.forEach((greek, at) => {
      if (greek.length > 1) this.totals[at] += greek.length === 2 ? this.secondOrder(greek) : this.higherOrder(greek);
    });
    this.count = 0;
  }

  private project(direction: Direction, [level, slope, bend]: Jet): void {
    for (const each of [level, slope, bend]) each.fill(0);
    // The last leg is the strike, which no greek names.
    for (let i = 0; i < this.legs.length - 1; i++) {
      const [share, loading, leg] = [shareOf(direction, i), this.slopes[i], this.legs[i]];
      if (share === 0) continue;
      for (let p = 0; p < this.count; p++) {
        const value = share * leg[p];
        level[p] += value;
        slope[p] += value * loading;
        bend[p] += value * loading * loading;
      }
    }
  }

  private levelOf(direction: Direction): Float64Array {
    return typeof direction === "number" ? this.legs[direction] : this.jets.get(direction)![0];
  }

  private secondOrder(greek: CashGreek): number {
    const [first, second, weights] = [this.levelOf(greek[0]), this.levelOf(greek[1]), this.weights[0]];
    let total = 0;
    for (let p = 0; p < this.count; p++) total += weights[p] * first[p] * second[p];
    return total;
  }

  private higherOrder(greek: CashGreek): number {
    const jets = greek.map((direction) => this.jets.get(direction)!);
    const { weights } = this;
    let total = 0;
    for (let p = 0; p < this.count; p++) {
      let level = 1;
      let slope = 0;
      let bend = 0;
      for (let k = 0; k < jets.length; k++) {
        const jet = jets[k];
        bend = bend * jet[0][p] + 2 * slope * jet[1][p] + level * jet[2][p];
        slope = slope * jet[0][p] + level * jet[1][p];
        level *= jet[0][p];
      }
      if (jets.length === 3) total += weights[1][p] * level + weights[2][p] * slope;
      else total += weights[3][p] * level + weights[4][p] * slope + weights[5][p] * bend;
    }
    return total;
  }
}
