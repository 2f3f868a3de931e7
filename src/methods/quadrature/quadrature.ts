// Nested, adaptive Gauss-Legendre quadrature against normal densities, with panels that end at the cuts (cuts.ts). Prices
// and greeks are good to 0.01% on one asset, 0.03% on two and 0.1% on three.
// The mean of f(z + c) has the derivatives E[f(z)·He_n(z)] in c, with He the Hermite polynomials. So the density is
// differentiated and never the payoff, and a jump costs a gamma no accuracy.
import { checkpoint } from "../../budget";
import { gaussHermite, gaussLegendre } from "../../math/gauss";
import { normalPdf } from "../../math/normal";
import type { Probe } from "./claim";
import { type Box, cutsAlong } from "./cuts";
import { ORDERS } from "./factors";

/** How finely to integrate. */
export interface Grade {
  /** Gauss-Legendre nodes in a panel on axis 0, and on the others. */
  nodes: readonly [number, number];
  /** A panel is halved if its roughness is above this share of the whole integral. */
  roughness: number;
  /** The tails are followed until the integrand is this share of its peak. */
  tail: number;
  /** Lines far out are refined as much as central ones, so that their errors are alike and cancel. */
  even?: boolean;
}

/** Standard deviations in a panel. */
const PANEL = 3;
/** A value must be defined within this many standard deviations. Beyond, where it is not, it counts as the centre's. */
const REACH = 6;
/** A claim that is flat this far out is taken to be flat. */
const FLAT_BY = 10.5;
/** Beyond this the density underflows. */
const FARTHEST = 36;
const MOST_HALVINGS = 26;
/** By the number of axes, the halvings in one mean. A payoff that cancels to rounding noise is rough everywhere. */
const HALVINGS_IN_ALL = [300, 12_000, 300_000];

const roughnessRules: number[][][] = [];

/** Weights that give the two highest Legendre coefficients of the values at a panel's nodes. */
function roughnessRule(order: number): number[][] {
  const { nodes, weights } = gaussLegendre(order);
  const legendre = (degree: number, x: number): number => {
    let [before, here] = [1, x];
    for (let n = 1; n < degree; n++) [before, here] = [here, ((2 * n + 1) * x * here - n * before) / (n + 1)];
    return here;
  };
  return (roughnessRules[order] ??= [order - 2, order - 1].map((degree) =>
    nodes.map((node, i) => weights[i] * legendre(degree, 2 * node - 1)),
  ));
}

/** Adds `weight` times the inner axes' derivatives, times each Hermite polynomial of z. */
function gather(sums: Float64Array, inner: Float64Array, z: number, weight: number, order: number): void {
  const { length } = inner;
  for (let n = 0, before = 0, hermite = weight; n <= order; n++) {
    for (let i = 0; i < length; i++) sums[n * length + i] += hermite * inner[i];
    const next = z * hermite - n * before;
    before = hermite;
    hermite = next;
  }
}

/** The mean of a claim over the normals of its probe's factors, with its derivatives in z up to an order. */
export class Quadrature {
  /** For each axis, the sums so far, and the inner integrals at one panel's nodes. */
  private readonly sums: Float64Array[];
  private readonly atNodes: Float64Array[][];
  private readonly box: Box;
  /** The value at z = 0 is taken off the rest, so that rounding does not swamp a gamma near expiry. */
  private centre: number = 0;
  private scale: number = 0;
  private halvingsLeft: number = 0;

  constructor(
    private readonly probe: Probe,
    private readonly order: number,
    private readonly grade: Grade,
  ) {
    const length = Math.max(...grade.nodes);
    this.sums = probe.z.map((_, axis) => new Float64Array(ORDERS ** (axis + 1)));
    this.atNodes = probe.z.map((_, axis) => Array.from({ length }, () => new Float64Array(ORDERS ** axis)));
    this.box = { low: probe.z.slice(), high: probe.z.slice() };
  }

  /** For any claim. The next call overwrites the result. */
  mean(): Float64Array {
    this.start();
    const [axis, radius, halvings] = [this.probe.size - 1, this.radius(), this.halvingsLeft];
    if (this.probe.narrow) {
      // The rays miss a narrow feature, so a pass with no halvings finds the integral's scale.
      this.halvingsLeft = 0;
      this.along(axis, radius, 1);
      this.halvingsLeft = halvings;
    }
    const sums = this.along(axis, radius, 1);
    sums[0] += this.centre;
    return sums;
  }

  /** For a claim that is nearly a cubic over the whole density, but on its first `rough` axes. Good to the second derivative. */
  smoothMean(rough: number = 0): Float64Array {
    this.start();
    const sums = this.smoothlyAlong(this.probe.size - 1, rough, rough > 0 ? this.radius() : 0);
    sums[0] += this.centre;
    return sums;
  }

  private start(): void {
    this.halvingsLeft = HALVINGS_IN_ALL[this.probe.size - 1];
    this.probe.z.fill(0);
    this.centre = this.probe.value();
    if (!Number.isFinite(this.centre)) this.probe.refuse("undefined");
  }

  private excess(): number {
    const value = this.probe.value();
    if (Number.isFinite(value)) return value - this.centre;
    return Math.hypot(...this.probe.z) < REACH ? this.probe.refuse("undefined") : 0;
  }

  /** How far out the integrand matters, judged along the axes and diagonals. Also sets the scale of the integral. */
  private radius(): number {
    const { z, size } = this.probe;
    let peak = 0;
    for (let radius = PANEL / 2; ; radius += PANEL / 2) {
      let largest = 0;
      for (let ray = 1; ray < 3 ** size; ray++) {
        let squares = 0;
        for (let k = 0, digits = ray; k < size; k++, digits = (digits / 3) | 0) {
          z[k] = ((digits + 1) % 3) - 1;
          squares += z[k] * z[k];
        }
        for (let k = 0; k < size; k++) z[k] *= radius / Math.sqrt(squares);
        const height = Math.abs(this.excess()) * normalPdf(radius);
        const overflows = height === 0 && peak > 0 && radius > REACH && Math.abs(this.probe.value()) === Infinity;
        if (overflows || (radius >= FARTHEST && height > this.grade.tail * peak)) this.probe.refuse("unbounded");
        largest = Math.max(largest, height);
      }
      peak = Math.max(peak, largest);
      this.scale = Math.max(peak, 1e-9 * Math.abs(this.centre));
      if (this.probe.narrow && radius <= REACH) continue;
      if (largest > 0 ? largest <= this.grade.tail * peak : radius >= FLAT_BY) return radius;
    }
  }

  /** The integral over this axis and the inner ones, within a ball. `density` is that of the outer axes' point. */
  private along(axis: number, radius: number, density: number): Float64Array {
    if (axis === 1) checkpoint(16);
    for (let k = 0; k <= axis; k++) this.box.low[k] = -(this.box.high[k] = radius);
    const cuts = cutsAlong(this.probe, axis, this.box, PANEL);
    this.sums[axis].fill(0);
    for (let from = -radius, next = 0; from < radius;) {
      while (next < cuts.length && cuts[next] <= from) next++;
      const to = Math.min(PANEL * (Math.floor(from / PANEL) + 1), next < cuts.length ? cuts[next] : radius, radius);
      this.panel(axis, from, Math.max(to, from), radius, density, 0);
      from = to > from ? to : from + 1e-12;
    }
    return this.sums[axis];
  }

  private panel(axis: number, from: number, to: number, radius: number, density: number, halvings: number): void {
    const count = this.grade.nodes[axis === 0 ? 0 : 1];
    const { nodes, weights } = gaussLegendre(count);
    const rule = roughnessRules[count] ?? roughnessRule(count);
    const inner = this.atNodes[axis];
    const width = to - from;
    let even = 0;
    let odd = 0;
    let size = 0;
    for (let i = 0; i < count; i++) {
      const z = (this.probe.z[axis] = from + width * nodes[i]);
      if (axis === 0) inner[i][0] = this.excess();
      else inner[i].set(this.along(axis - 1, Math.sqrt(Math.max(radius ** 2 - z * z, 0)), density * normalPdf(z)));
      even += rule[0][i] * inner[i][0];
      odd += rule[1][i] * inner[i][0];
      size += weights[i] * Math.abs(inner[i][0]);
    }
    const middle = from + width / 2;
    const mass = (this.grade.even ? 1 : density) * width * normalPdf(middle);
    this.scale = Math.max(this.scale, size * mass);
    const roughness = ((Math.abs(even) + Math.abs(odd)) * mass) / this.scale;
    if (roughness > this.grade.roughness && width > 1e-10 && this.halvingsLeft-- > 0) {
      // Only a pole is as rough on a tiny panel as on a wide one.
      if (halvings === MOST_HALVINGS) this.probe.refuse("unbounded");
      this.panel(axis, from, middle, radius, density, halvings + 1);
      this.panel(axis, middle, to, radius, density, halvings + 1);
      return;
    }
    for (let i = 0; i < count; i++) {
      const z = from + width * nodes[i];
      gather(this.sums[axis], inner[i], z, width * weights[i] * normalPdf(z), this.order);
    }
  }

  private smoothlyAlong(axis: number, rough: number, radius: number): Float64Array {
    if (axis < rough) return this.along(axis, radius, 1);
    const { nodes, weights } = gaussHermite(3);
    const sums = this.sums[axis].fill(0);
    const point = this.atNodes[0][0];
    for (let i = 0; i < nodes.length; i++) {
      this.probe.z[axis] = nodes[i];
      if (axis === 0) point[0] = this.excess();
      gather(sums, axis === 0 ? point : this.smoothlyAlong(axis - 1, rough, radius), nodes[i], weights[i], this.order);
    }
    return sums;
  }
}
