/** Equal bins, with the share of all the values that falls in each. */
export interface Histogram {
  edges: number[];
  shares: number[];
}

const BINS = 8192;
/** Each bin keeps its count, its sum, and its least and greatest value. */
const COUNT = 0;
const SUM = 1;
const LEAST = 2;
const GREATEST = 3;
const FIELDS = 4;

/**
 * The moments and quantiles of any number of values, in fixed memory. Bins are about 1/4000 of the spread wide at the
 * centre, and widen with the square of the distance from it, so that they cover the whole line.
 */
export class Distribution {
  count = 0;
  private readonly centre: number;
  private readonly spread: number;
  /** The sums of the first four powers of (value − centre) / spread. */
  private readonly powers = new Float64Array(4);
  private readonly bins = new Float64Array(BINS * FIELDS);

  /** `sample` places the bins, and is not counted. `scale` stands in for its spread if it has none. */
  constructor(sample: Float64Array, scale: number) {
    const centre = (this.centre = sample.reduce((sum, value) => sum + value, 0) / sample.length);
    const spread = Math.sqrt(sample.reduce((sum, value) => sum + (value - centre) ** 2, 0) / sample.length);
    this.spread = Math.max(spread, 1e-9 * scale) || 1;
    for (let at = 0; at < this.bins.length; at += FIELDS) {
      this.bins[at + LEAST] = Infinity;
      this.bins[at + GREATEST] = -Infinity;
    }
  }

  add(values: Float64Array): void {
    const { bins, powers, centre, spread } = this;
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const z = (value - centre) / spread;
      const square = z * z;
      first += z;
      second += square;
      third += square * z;
      fourth += square * square;
      const at = FIELDS * Math.min(((1 + z / (1 + Math.abs(z))) * (BINS / 2)) | 0, BINS - 1);
      bins[at + COUNT]++;
      bins[at + SUM] += value;
      if (value < bins[at + LEAST]) bins[at + LEAST] = value;
      if (value > bins[at + GREATEST]) bins[at + GREATEST] = value;
    }
    powers[0] += first;
    powers[1] += second;
    powers[2] += third;
    powers[3] += fourth;
    this.count += values.length;
  }

  /** The kurtosis is the excess over a normal's. It and the skewness are NaN where the values do not vary. */
  moments(): { mean: number; stdev: number; skewness: number; kurtosis: number } {
    const [mean, second, third, fourth] = this.powers.map((sum) => sum / this.count);
    const variance = Math.max(second - mean ** 2, 0);
    return {
      mean: this.centre + this.spread * mean,
      stdev: this.spread * Math.sqrt((variance * this.count) / (this.count - 1)),
      skewness: (third - 3 * mean * second + 2 * mean ** 3) / variance ** 1.5,
      kurtosis: (fourth - 4 * mean * third + 6 * mean ** 2 * second - 3 * mean ** 4) / variance ** 2 - 3,
    };
  }

  /** The value below which a share of them lies, and the mean of that share. */
  tail(share: number): { quantile: number; mean: number } {
    const { bins } = this;
    const wanted = share * this.count;
    let [below, sum, at] = [0, 0, 0];
    for (; below + bins[at + COUNT] < wanted; at += FIELDS) {
      below += bins[at + COUNT];
      sum += bins[at + SUM];
    }
    const [count, , least, greatest] = bins.subarray(at, at + FIELDS);
    const quantile = least + ((greatest - least) * (wanted - below)) / count;
    return { quantile, mean: (sum + ((wanted - below) * (least + quantile)) / 2) / wanted };
  }

  /** It leaves off the outermost 0.1% on each side. */
  histogram(size: number): Histogram {
    const { bins } = this;
    const [lowest, highest] = [this.tail(0.001).quantile, this.tail(0.999).quantile];
    const width = (highest - lowest) / size || this.spread;
    const barAt = (value: number): number => Math.max(0, Math.min(size - 1e-9, (value - lowest) / width));
    const shares = Array<number>(size).fill(0);
    for (let at = 0; at < bins.length; at += FIELDS) {
      if (bins[at + GREATEST] < lowest || bins[at + LEAST] > highest) continue;
      // A bin's values are taken as evenly spread, since it may straddle an edge.
      const from = barAt(bins[at + LEAST]);
      const to = barAt(bins[at + GREATEST]);
      for (let bar = Math.floor(from); bar <= to; bar++) {
        const part = to > from ? (Math.min(to, bar + 1) - Math.max(from, bar)) / (to - from) : 1;
        shares[bar] += (part * bins[at + COUNT]) / this.count;
      }
    }
    return { edges: Array.from({ length: size + 1 }, (_, i) => lowest + i * width), shares };
  }
}
