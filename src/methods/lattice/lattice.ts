import { checkpoint } from "../../budget";
import { gaussLegendre } from "../../math/gauss";
import { DENSITY_AT_ZERO } from "../../math/normal";
import type { Probe } from "../quadrature/claim";
import { type Box, cutsAlong } from "../quadrature/cuts";
import { BELOW, type Block, Spline, TAPS } from "./spline";

/**
 * Takes the mean of a claim over a standard normal move from every point of a block at once, one axis after another.
 * A quintic B-spline is itself nearly a normal density, of variance spacing²/2. So its coefficients are the claim's
 * means over the rest of the variance, and there is no system to solve.
 */
export class Smoother {
  private readonly deviation: number;
  /** A sample counts towards this many nodes on each side of its cell. */
  private readonly reach: number;
  /** Those weights for each sample of an uncut cell. */
  private readonly wholeCell: Float64Array[];
  /** The same weights as one node sees them: for each sample in turn of the cells within its reach. */
  private readonly filter: Float64Array;

  /** `spacing` and `tail` are in standard deviations. A cell, or each piece of one, has `samples` Gauss nodes. */
  constructor(
    readonly spacing: number,
    private readonly samples: number,
    tail: number,
  ) {
    this.deviation = Math.sqrt(1 - (spacing * spacing) / 2);
    this.reach = Math.ceil((tail * this.deviation) / spacing);
    const { nodes, weights } = gaussLegendre(samples);
    this.wholeCell = nodes.map((node, i) => this.kernel(node, weights[i], new Float64Array(2 * this.reach)));
    this.filter = Float64Array.from(
      { length: 2 * this.reach * samples },
      (_, i) => this.wholeCell[i % samples][2 * this.reach - 1 - Math.floor(i / samples)],
    );
  }

  /** The weights of a sample at `place` through its cell, which stands for `share` of that cell. */
  private kernel(place: number, share: number, weights: Float64Array): Float64Array {
    const step = this.spacing / this.deviation;
    let y = (1 - this.reach - place) * step;
    let density = share * step * DENSITY_AT_ZERO * Math.exp((-y * y) / 2);
    let ratio = Math.exp(-step * (y + step / 2));
    const fall = Math.exp(-step * step);
    // An Edgeworth term cancels the B-spline's fourth cumulant, −spacing⁴/20.
    const fourth = (step * step * step * step) / 480;
    for (let tap = 0; tap < weights.length; tap++, y += step, density *= ratio, ratio *= fall)
      weights[tap] = density * (1 + fourth * (y * y * (y * y - 6) + 3));
    return weights;
  }

  /** The mean is not finite near any point where the claim is not. */
  smooth(probe: Probe, block: Block): Spline {
    const { spacing, reach, samples, wholeCell } = this;
    const { nodes, weights } = gaussLegendre(samples);
    const { z, size } = probe;
    const counts = Int32Array.from(block.cells, (cells) => cells + TAPS - 1);
    // The cells sampled on an axis are all those within reach of a node.
    const starts = Float64Array.from(block.first, (first) => first - BELOW - reach);
    const spans = counts.map((count) => count + 2 * reach - 1);
    const box: Box = {
      low: Array.from(starts, (start) => start * spacing),
      high: Array.from(starts, (start, k) => (start + spans[k]) * spacing),
    };
    const lengths = counts.map((_, axis) => counts.slice(0, axis).reduce((product, count) => product * count, 1));
    const sums = Array.from(counts, (count, axis) => new Float64Array(count * lengths[axis]));
    // Axis 0 has nearly all the samples. Those of its uncut cells are filtered together, and its line has room at both
    // ends for the nodes outside the block.
    const line = new Float64Array(spans[0] + 2 * reach);
    const uncut = new Float64Array(spans[0] * samples);
    sums[0] = line.subarray(2 * reach - 1, 2 * reach - 1 + counts[0]);
    // On three axes each cut costs a whole plane of samples.
    const gap = spacing * samples * (size > 2 ? 1.3 : 0.55);
    const pieces = Array.from(counts, () => new Float64Array(2 * reach));
    for (let k = 0; k < size; k++) z[k] = (box.low[k] + box.high[k]) / 2;
    const middle = probe.value();
    const level = Number.isFinite(middle) ? middle : 0;

    /** Adds the integral over the inner axes, at the probe's point, to the nodes around a cell. */
    const scatter = (axis: number, cell: number, kernel: Float64Array): void => {
      const inner = along(axis - 1);
      const into = sums[axis];
      const length = lengths[axis];
      const lowest = cell + 1 - 2 * reach;
      for (let node = Math.max(lowest, 0); node <= Math.min(cell, counts[axis] - 1); node++) {
        const weight = kernel[node - lowest];
        for (let i = 0, at = node * length; i < length; i++) into[at++] += weight * inner[i];
      }
    };

    const along = (axis: number): Float64Array => {
      checkpoint();
      const cuts = Float64Array.from(cutsAlong(probe, axis, box, gap));
      const start = starts[axis];
      (axis === 0 ? line : sums[axis]).fill(0);
      if (axis === 0) uncut.fill(0);
      for (let cell = 0, next = 0; cell < spans[axis]; cell++) {
        for (let from = 0; from < 1;) {
          const cut = next < cuts.length ? cuts[next] / spacing - start - cell : 1;
          const width = Math.min(cut, 1) - from;
          if (cut < 1) next++;
          for (let i = 0; i < samples && width > 1e-9; i++) {
            const place = from + width * nodes[i];
            const kernel = width === 1 ? wholeCell[i] : this.kernel(place, width * weights[i], pieces[axis]);
            z[axis] = (start + cell + place) * spacing;
            if (axis > 0) scatter(axis, cell, kernel);
            else if (width === 1) uncut[cell * samples + i] = probe.value() - level;
            else addTo(line, cell, kernel, probe.value() - level);
          }
          from = cut < 1 ? Math.max(from, cut) : 1;
        }
      }
      if (axis === 0) addFiltered(sums[0], uncut, this.filter, samples);
      return sums[axis];
    };

    return new Spline(block, level, along(size - 1));
  }
}

/** The filter is symmetric, and moves on by `stride` samples from one node to the next. */
function addFiltered(nodes: Float64Array, samples: Float64Array, filter: Float64Array, stride: number): void {
  const last = filter.length - 1;
  for (let node = 0, first = 0; node < nodes.length; node++, first += stride) {
    let sum = 0;
    for (let tap = 0; 2 * tap < last; tap++) sum += filter[tap] * (samples[first + tap] + samples[first + last - tap]);
    nodes[node] += sum;
  }
}

function addTo(line: Float64Array, at: number, kernel: Float64Array, value: number): void {
  for (let tap = 0; tap < kernel.length; tap++) line[at + tap] += kernel[tap] * value;
}
