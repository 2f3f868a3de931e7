import { checkpoint } from "../../budget";
import { normalCdf, normalPdf } from "../../math/normal";
import type { Boundary } from "./basket-boundary";
import type { Conditioning } from "./basket-conditioning";
import type { Lines } from "./basket-lines";

/** Sums over some lines. */
export class Tally {
  /** Each leg's growth where the legs' sum is above zero, and where it is below. */
  readonly above: Float64Array;
  readonly below: Float64Array;
  /** The density at the crossings, and the same times the sum's slope there. */
  density = 0;
  steepness = 0;

  constructor(legs: number) {
    this.above = new Float64Array(legs);
    this.below = new Float64Array(legs);
  }
}

/** The normal density underflows just beyond this. */
const FURTHEST = 37;

/** The longest step towards a crossing, so as not to leap to a remote stretch where the line turns back. */
const STRIDE = 4;

/** Where a line may cross more than once, it is searched in steps of this size, or far finer if it is the only line. */
const STEP = { many: 1 / 16, single: 1 / 512 };

/** Integrates a basket along lines, in closed form between the points at which the legs' sum crosses zero. */
export class Sweep {
  private readonly slopes: readonly number[];
  /** On the current line, each leg's mean, and its value at the last point looked at. */
  private readonly means: Float64Array;
  private readonly values: Float64Array;
  /** The search's points, and at each in turn, each leg's value over its mean. */
  private readonly grid: number[] = [];
  private readonly onGrid: Float64Array;

  constructor(private readonly conditioning: Conditioning) {
    const slopes = (this.slopes = conditioning.slopes);
    this.means = new Float64Array(slopes.length);
    this.values = new Float64Array(slopes.length);
    if (!conditioning.rising) {
      const step = conditioning.factors.length > 0 ? STEP.many : STEP.single;
      for (let z = Math.min(...slopes) - 8; z < Math.max(...slopes) + 8; z += step) this.grid.push(z);
    }
    this.onGrid = Float64Array.from(this.grid.flatMap((z) => slopes.map((slope) => Math.exp(slope * (z - slope / 2)))));
  }

  /** Adds some lines to a tally, and their crossings to a boundary. */
  run(amounts: readonly number[], lines: Lines, tally: Tally, boundary?: Boundary): void {
    const { slopes, values } = this;
    const crossings: number[] = [];
    for (let line = 0; line < lines.weights.length; line++) {
      this.enter(amounts, lines, line);
      crossings.length = 0;
      const record = (z: number): void => {
        crossings.push(z);
        const density = lines.weights[line] * normalPdf(z);
        if (!(density > 1e-290)) return;
        let slope = 0;
        for (let i = 0; i < slopes.length; i++) slope += slopes[i] * values[i];
        tally.density += density;
        tally.steepness += density * Math.abs(slope);
        boundary?.addCrossing(values, z, density);
      };
      let startsAbove = false;
      if (this.conditioning.rising) record(this.crossing(-FURTHEST, FURTHEST, 1, this.conditioning.start));
      else startsAbove = this.search(record);
      this.count(lines, line, crossings, startsAbove, tally);
    }
  }

  /**
   * Adds the lines to a boundary with δ spread over `width`, by a kernel whose error is of the fourth order. A line that
   * only grazes the boundary would give its crossings an unbounded weight.
   */
  blur(amounts: readonly number[], lines: Lines, width: number, boundary: Boundary): void {
    const { grid, onGrid, means, values } = this;
    for (let line = 0; line < lines.weights.length; line++) {
      this.enter(amounts, lines, line);
      for (let at = 0; at < grid.length; at++) {
        const u = this.sumAt(at) / width;
        if (!(Math.abs(u) < 6.5)) continue;
        for (let i = 0; i < values.length; i++) values[i] = means[i] * onGrid[at * values.length + i];
        const weight = (lines.weights[line] * STEP.many * normalPdf(grid[at]) * normalPdf(u)) / (2 * width);
        const square = u * u;
        const [third, fourth] = [(u * (square - 5)) / width, (square * (8 - square) - 5) / width ** 2];
        boundary.add(values, weight * (3 - square), weight * third, weight * fourth);
      }
    }
  }

  private enter(amounts: readonly number[], { growths }: Lines, line: number): void {
    checkpoint(amounts.length / 100);
    for (let i = 0; i < amounts.length; i++) this.means[i] = amounts[i] * growths[line * amounts.length + i];
  }

  private sumAt(at: number): number {
    const { means, onGrid } = this;
    let total = 0;
    for (let i = 0; i < means.length; i++) total += means[i] * onGrid[at * means.length + i];
    return total;
  }

  /** Finds each crossing on the grid. Says whether the line starts above zero. */
  private search(record: (z: number) => void): boolean {
    const { grid } = this;
    const startsAbove = this.sumAt(0) > 0;
    for (let at = 1, above = startsAbove; at < grid.length; at++) {
      if (this.sumAt(at) > 0 === above) continue;
      above = !above;
      record(this.crossing(grid[at - 1], grid[at], above ? 1 : -1, (grid[at - 1] + grid[at]) / 2));
    }
    return startsAbove;
  }

  /**
   * Newton's method on ln(long legs / short legs), which is nearly straight, kept inside a bracket over which the sum
   * rises (`way` +1) or falls. It gives an end of the bracket if there is no crossing, and leaves the legs in `values`.
   */
  private crossing(low: number, high: number, way: number, start: number): number {
    const { slopes, means, values } = this;
    for (let z = start; ;) {
      let [long, short, longRise, shortRise] = [0, 0, 0, 0];
      for (let i = 0; i < slopes.length; i++) {
        const value = (values[i] = means[i] * Math.exp(slopes[i] * (z - slopes[i] / 2)));
        if (value > 0) {
          long += value;
          longRise += slopes[i] * value;
        } else {
          short -= value;
          shortRise -= slopes[i] * value;
        }
      }
      const step = Math.log(short / long) / (longRise / long - shortRise / short);
      if (Math.abs(step) < 1e-4) {
        for (let i = 0; i < slopes.length; i++) values[i] *= 1 + slopes[i] * step;
        return z + step;
      }
      if ((long - short) * way > 0) high = z;
      else low = z;
      if (high - low < 1e-9 || low > FURTHEST - 0.5 || high < 0.5 - FURTHEST) return z;
      // The margin makes the bracket shrink even where Newton's steps would cycle.
      const margin = 1e-5;
      const next = z + step > low + margin && z + step < high - margin ? z + step : (low + high) / 2;
      z = Math.max(z - STRIDE, Math.min(z + STRIDE, next));
    }
  }

  private count(lines: Lines, line: number, crossings: readonly number[], startsAbove: boolean, tally: Tally): void {
    const { slopes } = this;
    for (let i = 0; i < slopes.length; i++) {
      // Whole parts and tails are kept apart, so that a small chance keeps its digits.
      let whole = startsAbove ? 1 : 0;
      let tails = 0;
      for (let k = 0, way = startsAbove ? -1 : 1; k < crossings.length; k++, way = -way) {
        const beyond = crossings[k] - slopes[i];
        if (beyond < 0) whole += way;
        tails += (beyond < 0 ? -way : way) * normalCdf(-Math.abs(beyond));
      }
      const weight = lines.weights[line] * lines.growths[line * slopes.length + i];
      tally.above[i] += weight * (whole + tails);
      tally.below[i] += weight * (1 - whole - tails);
    }
  }
}
