// One edge of the region of exercise over one panel, by Newton's method on Kim's integral equation at Radau's nodes. On
// the edge the put's time value and its slope are both zero. Each alone is ill-conditioned somewhere, so a mix is solved
// for, and the time value that is left between the nodes measures the error in price.
import { checkpoint } from "../../budget";
import { solveInPlace } from "../../math/linear";
import { normalCdf, normalPdf } from "../../math/normal";
import { findRoot } from "../../math/roots";
import { dot } from "../../math/vectors";
import { accruedAt, type Collocation, collocation, edgeAt, edgeThrough, NO_EDGE, type Panel } from "./boundary";
import { Carry } from "./carry";

const ORDER = 7;
const MOST_PASSES = 25;
/** Newton's method stops at a step of this many standard deviations, and then has about its square left. */
const SETTLED = 2e-5;

/** An edge as it was solved, from which that of a market nearby is quickly found. */
export interface Fit {
  levels: number[];
  /** The weight of the time value beside its slope, at each node. */
  mixes: number[];
  edge: number[];
}

const carry = new Carry();
const byCoefficient = new Float64Array(ORDER);
const system = new Float64Array(ORDER * (ORDER + 1));

/**
 * The waiting regions above and below the region of exercise do not touch, so each edge has an equation of its own
 * (Andersen and Lake, 2021). That holds back to the panel `opened`, since when the region has never been empty.
 */
export class EdgeEquation {
  private readonly nodes: Collocation;

  /** `side` is 1 for the upper edge and −1 for the lower. `panel` follows `past`, and its own edges are not read. */
  constructor(
    private readonly past: readonly Panel[],
    private readonly opened: number,
    private readonly panel: Panel,
    private readonly side: number,
  ) {
    this.nodes = collocation(ORDER, panel.power);
  }

  /** The edge, from a guess at it, or undefined if Newton's method does not settle. */
  solve({ levels: guess, mixes }: Omit<Fit, "edge">): Fit | undefined {
    const { panel, nodes, side } = this;
    const levels = guess.slice();
    const moved = Math.abs(levels[ORDER - 1] - levels[0]);
    const scale = this.deviation(1) + moved;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      checkpoint(4 + this.past.length);
      const edge = edgeThrough(nodes, levels);
      for (let j = 0; j < ORDER; j++) {
        const time = panel.from + panel.length * nodes.shares[j];
        const x = edgeAt(panel, edge, time);
        carry.mix = mixes[j];
        this.timeValue(x, time, edge, byCoefficient.fill(0));
        const [row, value] = [j * (ORDER + 1), carry.value * Math.exp(-x)];
        for (let k = 0; k < ORDER; k++) system[row + k] = dot(nodes.bases[k], byCoefficient);
        system[row + j] += side * carry.bend + mixes[j] * (carry.slope - value);
        system[row + ORDER] = -side * carry.slope - mixes[j] * value;
      }
      solveInPlace(system, ORDER);
      let largest = 0;
      for (let j = 0; j < ORDER; j++) largest = Math.max(largest, Math.abs(system[j * (ORDER + 1) + ORDER]));
      if (!(largest < Infinity)) return undefined;
      const share = Math.min(1, (0.4 * scale) / largest);
      for (let j = 0; j < ORDER; j++) levels[j] += share * system[j * (ORDER + 1) + ORDER];
      if (largest < SETTLED * this.layer() + 1e-13) return { levels, mixes, edge: edgeThrough(nodes, levels) };
    }
    return undefined;
  }

  /** A first guess, for an edge that was last at `start`: where a level edge would leave no time value. */
  guess(start: number): Omit<Fit, "edge"> | undefined {
    const { panel, nodes, side } = this;
    const { shares } = nodes;
    const isNew = start === -Infinity;
    const last = this.levelEdge(1, isNew ? 0 : start);
    const first = isNew ? this.levelEdge(shares[0], last) : start;
    if (Number.isNaN(first + last)) return undefined;
    const progress = (share: number): number =>
      isNew ? 1 - Math.log(share) / Math.log(shares[0]) : panel.power === 1 ? share : Math.sqrt(share);
    const levels = shares.map((share) => first + (last - first) * progress(share));
    // The slope alone says little where spot drifts away from the edge.
    const { rate, yield: income, variance } = panel.regime;
    const mixes = shares.map((share) => {
      const speed = ((last - first) * (progress(1.01 * share) - progress(share))) / (0.01 * share * panel.length);
      return Math.max(side * (rate - income + speed), 0) / variance + 1 / this.deviation(1);
    });
    return { levels, mixes };
  }

  /** The time value that an edge leaves at a share of the panel's length. */
  error(edge: readonly number[], share: number): number {
    const time = this.panel.from + this.panel.length * share;
    this.timeValue(edgeAt(this.panel, edge, time), time, edge);
    return Math.abs(carry.value);
  }

  /** The most that it leaves at some shares between the nodes. */
  worstError(edge: readonly number[]): number {
    const { shares } = this.nodes;
    return Math.max(...[1, 3, 4, 6].map((j) => this.error(edge, (shares[j - 1] + shares[j]) / 2)));
  }

  private deviation(share: number): number {
    return Math.sqrt(this.panel.regime.variance * this.panel.length * share);
  }

  /** The distance from the edge over which the price bends. */
  private layer(): number {
    const { rate, yield: income, variance } = this.panel.regime;
    return Math.min(this.deviation(1), variance / Math.abs(rate - income), 1);
  }

  private levelEdge(share: number, near: number): number {
    const time = this.panel.from + this.panel.length * share;
    const valueAt = (x: number): number => (this.timeValue(x, time, [x]), carry.value);
    const sign = Math.sign(valueAt(near));
    if (Number.isNaN(sign)) return NaN;
    for (let inner = near, step = this.layer() * Math.sqrt(share); step < 200; step *= 2.5) {
      const outer = inner - this.side * sign * step;
      const value = valueAt(outer);
      if (Number.isNaN(value)) break;
      if (sign === 0 || Math.sign(value) !== sign) return findRoot(valueAt, inner, outer, Math.min(step, 1) / 30);
      inner = outer;
    }
    return NaN;
  }

  /** Leaves in `carry` the put's value over its payoff, if it is held on this side of the edge and no other. */
  private timeValue(x: number, time: number, edge: readonly number[], slopes?: Float64Array): void {
    const { past, opened, panel, side } = this;
    if (side > 0) addTimeValue(past, opened, panel, x, time);
    else {
      carry.from(x, time, accruedAt(panel, time));
      for (let p = opened; p < past.length; p++) carry.add(past[p], past[p].lower, -1);
    }
    carry.byCoefficient = slopes;
    carry.add(panel, edge, side);
    carry.byCoefficient = undefined;
  }
}

/** By parity the time value is a European call, less the carry that is forgone while the put is held. */
function addTimeValue(past: readonly Panel[], opened: number, panel: Panel, x: number, time: number): void {
  const accrued = accruedAt(panel, time);
  carry.from(x, time, accrued);
  const deviation = Math.sqrt(accrued.variance);
  const d1 = (x + accrued.rate - accrued.yield) / deviation + deviation / 2;
  const shares = Math.exp(-accrued.yield);
  carry.slope = shares * normalCdf(d1);
  carry.value = Math.exp(x) * carry.slope - Math.exp(-accrued.rate) * normalCdf(d1 - deviation);
  carry.bend = (shares * normalPdf(d1)) / deviation;
  for (let p = 0; p < past.length; p++) {
    carry.add(past[p], past[p].upper, 1);
    if (p < opened) carry.add(past[p], past[p].lower, -1);
  }
}

/** The least time value over all spots, at a time in a panel in which the put is never exercised. It is convex in spot. */
export function leastTimeValue(past: readonly Panel[], panel: Panel, time: number): number {
  const slopeAt = (x: number): number => {
    addTimeValue(past, past.length, panel, x, time);
    carry.add(panel, NO_EDGE, 1);
    return carry.slope;
  };
  const lowest = -15;
  if (slopeAt(0) > 0 && slopeAt(lowest) < 0) slopeAt(findRoot(slopeAt, lowest, 0, 1e-7));
  return carry.value;
}
