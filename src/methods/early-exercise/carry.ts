// The integral that Kim (1990) writes an American price with: the carry of an exercised put, over the times and spots on
// one side of an edge. It is taken by Gauss's rule on pieces that are cut until it is good to about eight digits.
import { lookUpExp } from "../../math/exp-table";
import { gaussLegendre } from "../../math/gauss";
import { lookUpNormal, NORMAL } from "../../math/normal-table";
import { abscissa, type Accrued, type Panel, polynomial } from "./boundary";

const ORDER = 10;
const [NODES, WEIGHTS] = [gaussLegendre(ORDER).nodes, gaussLegendre(ORDER).weights].map((list) =>
  Float64Array.from(list),
);

/** An edge this many standard deviations away is surely passed, or surely not. */
const SURE = 6.8;
/** Over one piece: the largest ratio of standard deviations, change in d, and growth of a discount's logarithm. */
const [WIDEST_RATIO, WIDEST_SWING, WIDEST_ACCRUAL] = [3.01, 3.5, 2];
/** An edge that needs more cuts than this is no edge at all, but a trial that has gone wild. */
const MOST_CUTS = 150;

function swing(first: number, second: number): number {
  return Math.abs(Math.max(-SURE, Math.min(SURE, first)) - Math.max(-SURE, Math.min(SURE, second)));
}

/** ∫ level·exp(−level·u) du, which keeps its digits at a tiny level. */
function accrual(level: number, soFar: number, from: number, to: number): number {
  return level === 0 ? 0 : -Math.exp(-soFar - level * from) * Math.expm1(-level * (to - from));
}

/** Adds up E[∫ discount·(yield·spot − rate) dt] over regions, as seen from one spot and time. */
export class Carry {
  // Fields start as fractions, so that the engine stores them as such from the first.
  value = 0.5;
  /** The value's derivative to spot, and that slope's first two to x. */
  slope = 0.5;
  bend = 0.5;
  twist = 0.5;
  /** Where it is set, gains the derivatives of side·slope + mix·value/spot to each of the edge's coefficients. */
  byCoefficient: Float64Array | undefined = undefined;
  mix = 0.5;

  private x = 0.5;
  private spot = 0.5;
  private time = 0.5;
  private accrued!: Accrued;
  // The panel in hand. Within it, u = span·z² is the time on from its nearer end, and z = 1 − t² makes both ends smooth.
  private panel!: Panel;
  private edge!: readonly number[];
  private side = 1;
  private cuts = 0;
  private span = 0.5;
  private rateBefore = 0.5;
  private yieldBefore = 0.5;
  private varianceBefore = 0.5;

  /** Starts a sum. */
  from(x: number, time: number, accrued: Accrued): void {
    this.x = x;
    this.spot = Math.exp(x);
    this.time = time;
    this.accrued = accrued;
    this.value = this.slope = this.bend = this.twist = 0;
  }

  /** Adds the spots above an edge of a panel if `side` is 1, or those below it if that is −1. */
  add(panel: Panel, edge: readonly number[], side: number): void {
    const span = Math.min(panel.to, this.time) - panel.from;
    if (span <= 0) return;
    const { regime, accrued } = panel;
    this.panel = panel;
    this.edge = edge;
    this.side = side;
    this.span = span;
    this.rateBefore = this.accrued.rate - (accrued.rate + regime.rate * span);
    this.yieldBefore = this.accrued.yield - (accrued.yield + regime.yield * span);
    this.varianceBefore = Math.max(this.accrued.variance - (accrued.variance + regime.variance * span), 0);
    if (edge[0] === -Infinity) return side > 0 ? this.addWhole(0, 1) : undefined;
    const near = this.distance(0);
    const isOnEdge = this.varianceBefore === 0 && Math.abs(near) < 4e-15 * Math.abs(this.x);
    this.cuts = 0;
    this.cut(0, 1, isOnEdge ? 0 : near, this.distance(1));
  }

  /** The logarithm of the forward over the edge. */
  private distance(z: number): number {
    const { panel, span } = this;
    const level = polynomial(this.edge, abscissa((span / panel.length) * (1 - z * z), panel.power));
    const drift = this.rateBefore - this.yieldBefore + (panel.regime.rate - panel.regime.yield) * span * z * z;
    return this.x - level + drift;
  }

  private cut(start: number, end: number, near: number, far: number): void {
    const { regime } = this.panel;
    const least = this.varianceBefore + regime.variance * this.span * start * start;
    const most = this.varianceBefore + regime.variance * this.span * end * end;
    const narrow = Math.sqrt(least);
    const wide = Math.sqrt(most);
    if (Math.min(near - least / 2, far - most / 2) > SURE * wide)
      return this.side > 0 ? this.addWhole(start, end) : undefined;
    if (Math.max(near + least / 2, far + most / 2) < -SURE * wide)
      return this.side < 0 ? this.addWhole(start, end) : undefined;

    const isSteep = wide > WIDEST_RATIO * narrow && (least > 0 || near !== 0);
    const first = least > 0 ? near / narrow : 0;
    const last = far / wide;
    const accrued = Math.max(Math.abs(regime.rate), Math.abs(regime.yield)) * this.span * (end * end - start * start);
    // A piece with much carry in it needs more digits.
    const widest = accrued > 0.1 ? WIDEST_SWING / 2 : WIDEST_SWING;
    const isRough =
      isSteep ||
      swing(first + narrow / 2, last + wide / 2) > widest ||
      swing(first - narrow / 2, last - wide / 2) > widest ||
      accrued > WIDEST_ACCRUAL;
    if (!isRough) return this.addPiece(start, end);
    if (++this.cuts > MOST_CUTS) return void (this.value = this.slope = NaN);
    const middle = start === 0 ? end / 3 : (start + end) / 2;
    const between = this.distance(middle);
    this.cut(start, middle, near, between);
    this.cut(middle, end, between, far);
  }

  private addWhole(start: number, end: number): void {
    const { regime } = this.panel;
    const from = this.span * start * start;
    const to = this.span * end * end;
    const income = accrual(regime.yield, this.yieldBefore, from, to);
    this.value += this.spot * income - accrual(regime.rate, this.rateBefore, from, to);
    this.slope += income;
  }

  private addPiece(start: number, end: number): void {
    const { panel, edge, side, span, x, spot, rateBefore, yieldBefore, varianceBefore, byCoefficient } = this;
    const { rate, yield: income, variance } = panel.regime;
    const { power } = panel;
    const reach = span / panel.length;
    const first = Math.sqrt(1 - end);
    const width = Math.sqrt(1 - start) - first;
    const perSpot = 1 / spot;
    let value = 0;
    let slope = 0;
    let bend = 0;
    let twist = 0;
    for (let k = 0; k < ORDER; k++) {
      const t = first + width * NODES[k];
      const z = 1 - t * t;
      const years = span * z * z;
      const weight = 4 * span * z * t * width * WEIGHTS[k];
      const at = abscissa(reach * t * t * (1 + z), power);
      const interest = rateBefore + rate * years;
      const dividends = yieldBefore + income * years;
      const deviation = Math.sqrt(varianceBefore + variance * years);
      const per = 1 / deviation;
      const d1 = (x - polynomial(edge, at) + interest - dividends) * per + 0.5 * deviation;

      const cash = weight * rate * lookUpExp(-interest);
      lookUpNormal(side * (d1 - deviation));
      value -= cash * NORMAL[0];
      // The carry on the edge itself, times the density there, over the spot.
      let onEdge = cash * NORMAL[1] * per * perSpot;
      if (income !== 0) {
        const shares = weight * income * lookUpExp(-dividends);
        lookUpNormal(side * d1);
        const density = shares * NORMAL[1] * per;
        value += spot * shares * NORMAL[0];
        slope += shares * NORMAL[0];
        onEdge -= density;
        bend += density;
        twist -= density * d1 * per;
      }
      slope -= side * onEdge;
      bend += onEdge * d1 * per;
      twist += onEdge * (1 - d1 * d1) * per * per;
      if (byCoefficient === undefined) continue;
      let term = onEdge * (1 - d1 * per + side * this.mix);
      for (let j = 0; j < edge.length; j++, term *= at) byCoefficient[j] += term;
    }
    this.value += value;
    this.slope += slope;
    this.bend += side * bend;
    this.twist += side * twist;
  }
}
