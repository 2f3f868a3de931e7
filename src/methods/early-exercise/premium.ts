// The early-exercise premium over the European put, by Kim's (1990) integral along a solved boundary. Its derivatives to
// spot are taken under the integral, so they are as smooth as the price.
import { accruedAt, type Boundary, NO_EDGE, panelAt, type Region, regionAt } from "./boundary";
import { Carry } from "./carry";

const carry = new Carry();

/** Writes the premium and its first three derivatives to x. The spot must be clear of the region of exercise. */
function integrate(boundary: Boundary, time: number, x: number, results: Float64Array): void {
  carry.from(x, time, accruedAt(panelAt(boundary, time), time));
  for (let p = 0; p < boundary.length; p++) carry.add(boundary[p], boundary[p].upper, -1);
  let { value, slope, bend, twist } = carry;
  for (let p = 0; p < boundary.length; p++)
    if (boundary[p].lower !== NO_EDGE) carry.add(boundary[p], boundary[p].lower, -1);
  // What lies below the lower edge is in the sum twice by now, and should not be there at all.
  value = carry.value - 2 * value;
  slope = carry.slope - 2 * slope;
  bend = carry.bend - 2 * bend;
  twist = carry.twist - 2 * twist;
  const spot = Math.exp(x);
  results[0] = value;
  results[1] = spot * slope;
  results[2] = spot * (slope + bend);
  results[3] = spot * (slope + 2 * bend + twist);
}

/** Nearer an edge than this share of the layer along it, the integrals cancel, and Taylor's series takes over. */
const SLIVER = 4e-3;

/** The premium at one time, as a function of x. */
export class Premium {
  readonly region: Region;
  /** The distance from an edge over which the price bends. */
  readonly layer: number;

  constructor(
    readonly boundary: Boundary,
    readonly time: number,
  ) {
    this.region = regionAt(boundary, time);
    const panel = panelAt(boundary, time);
    const { rate, yield: income, variance } = panel.regime;
    const deviation = Math.sqrt(Math.min(variance * time, accruedAt(panel, time).variance));
    this.layer = Math.min(deviation, variance / Math.abs(rate - income), 1);
  }

  /** 1 above the region of exercise, −1 below it, and 0 within it. */
  sideOf(x: number): number {
    return x > this.region.upper ? 1 : x < this.region.lower ? -1 : 0;
  }

  /**
   * Writes the premium and its first three derivatives to x, on one side of the region. They run on smoothly a little
   * past its edge, so that a bump which moves the edge across the spot still gives a derivative.
   */
  write(x: number, side: number, results: Float64Array): void {
    const { lower, upper } = this.region;
    const sliver = Math.max(SLIVER * this.layer, 2e-14 * Math.abs(x));
    const clear = side > 0 ? Math.max(x, upper + sliver) : lower === -Infinity ? x : Math.min(x, lower - sliver);
    integrate(this.boundary, this.time, clear, results);
    const step = x - clear;
    if (step === 0) return;
    results[0] += step * (results[1] + (step / 2) * (results[2] + (step / 3) * results[3]));
    results[1] += step * (results[2] + (step / 2) * results[3]);
    results[2] += step * results[3];
  }
}
