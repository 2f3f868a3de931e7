import { type Points, sobolNormals } from "../math/quasi-random";
import { dot } from "../math/vectors";
import type { Book } from "../products/trade";
import { type Bump, bumpOf } from "../valuation/expectation";
import { type SpotLaw, spotsAt } from "../models/black";
import { ridgesOf } from "../valuation/ridges";
import { type PathSampler, pathSampler } from "./paths";
import { macAt, type Stage } from "./stage";

/** A normal law that is the spots' own, but for a bump along one direction. */
interface Source extends Bump {
  normal: number[];
  /** How many points it gives for each that a ridge's source gives. */
  weight: number;
}

/** The points of a date's first round. */
export const LEAST_POINTS = 64;
/** A source is wider than its ridge, so that the ridge's tails are not starved. */
const WIDENING = 1.5;
const MOST_SOURCES = 32;

/** The work of the points themselves, for each normal drawn. */
const WORK_A_DRAW = 0.5;

/** The trades with the thinnest and tallest ridges. Where there are more, their ridges overlap anyway. */
function sharpest(book: Book): Book {
  return [...book]
    .sort((a, b) => a.expiry - b.expiry || Math.abs(b.quantity) - Math.abs(a.quantity))
    .slice(0, MOST_SOURCES);
}

function sourcesFor({ book, market }: Stage, law: SpotLaw): Source[] {
  const sources: Source[] = [];
  for (const { nearest, normal, width } of ridgesOf(sharpest(book), market)(law)) {
    const bump = bumpOf(dot(nearest, normal), width);
    const source = { normal, centre: bump.centre, width: Math.min(WIDENING * bump.width, 1.1), weight: 1 };
    const covers = (other: Source): boolean => {
      const cosine = dot(other.normal, normal);
      const gap = Math.hypot(other.centre * cosine - source.centre, Math.sqrt(Math.max(1 - cosine ** 2, 0)));
      return gap < source.width / 2 && Math.abs(Math.log(other.width / source.width)) < 0.4;
    };
    if ((source.width < 0.7 || Math.abs(source.centre) > 1) && !sources.some(covers)) sources.push(source);
  }
  sources.splice(MOST_SOURCES);
  const normal = Array.from({ length: law.rank }, (_, k) => (k === 0 ? 1 : 0));
  return [{ normal, centre: 0, width: 1, weight: 2 ** Math.floor(Math.log2(1 + sources.length / 2)) }, ...sources];
}

/** Puts a source's bump on the first of the normals, and mirrors that axis onto the source's own. */
function place({ normal, centre, width }: Source, normals: Float64Array, z: number[]): void {
  if (z.length === 0) return;
  const side = normal[0] < 0 ? 1 : -1;
  for (let k = 0; k < z.length; k++) z[k] = normals[k];
  z[0] = side * (centre + width * normals[0]);
  const along = (dot(normal, z) - side * z[0]) / (1 - side * normal[0]);
  for (let k = 0; k < z.length; k++) z[k] -= along * normal[k];
  z[0] += along * side;
}

/** How much denser the sources' points are than the spots' own law. */
function crowding(sources: readonly Source[], z: readonly number[]): number {
  let sum = 0;
  for (const { normal, centre, width, weight } of sources) {
    const x = dot(normal, z);
    sum += (weight / width) * Math.exp((x * x - ((x - centre) / width) ** 2) / 2);
  }
  return sum;
}

function startsAt(list: readonly number[], at: number, part: readonly number[]): boolean {
  for (let i = 0; i < part.length; i++) if (list[at + i] !== part[i]) return false;
  return true;
}

/**
 * E[MAC] at a date on quasi-random points, drawn from the spots' law and from a source on each ridge, and weighed by the
 * balance heuristic (Veach and Guibas, 1995). Independent scramblings of the points measure its error.
 */
export class SampledMean {
  value = 0;
  /** One standard error. */
  error = 0;
  /** How many have been used. */
  points = 0;
  readonly workAPoint: number;
  private readonly law: SpotLaw;
  private readonly path: PathSampler;
  private readonly sources: Source[];
  private readonly sequences: Points[];
  /** Paths for each point. */
  private readonly paths: number;
  private readonly sums: number[];
  private mac?: ReturnType<typeof macAt>;
  /** The points so far in each copy of a source of weight one. */
  private count = 0;
  private spread = 0;

  constructor(
    private readonly stage: Stage,
    private readonly date: number,
    private readonly copies: number,
    seed: number,
  ) {
    this.law = stage.lawAt(date);
    this.path = pathSampler(stage, date);
    this.sources = sourcesFor(stage, this.law);
    this.sums = new Array<number>(copies).fill(0);
    // Where states are few and dear to value, many paths can share each valuation.
    const isShared =
      this.path.draws > 0 &&
      stage.exercisables.length === 0 &&
      stage.pathDependent.length < 3 &&
      stage.pathDependent.every((each) => each.discrete);
    this.paths = isShared ? 2 ** Math.max(Math.min(Math.round(Math.log2(stage.work / this.path.work)), 5), 0) : 1;
    this.sequences = Array.from({ length: copies * this.sources.length }, (_, k) =>
      sobolNormals(this.law.rank + this.paths * this.path.draws, seed * copies * (MOST_SOURCES + 1) + k),
    );
    this.workAPoint = stage.work + this.paths * this.path.work + WORK_A_DRAW * this.law.rank + this.sources.length / 4;
  }

  /** Doubles the points. */
  refine(): void {
    const { law, path, sources, sums, copies, count: done } = this;
    const mac = (this.mac ??= macAt(this.stage, this.date));
    const round = copies * sources.reduce((sum, { weight }) => sum + weight, 0);
    const count = 2 * done || 2 ** Math.max(Math.floor(Math.log2(LEAST_POINTS / round)), 0);
    const normals = new Float64Array(law.rank + this.paths * path.draws);
    const [z, spots] = [Array.from({ length: law.rank }, () => NaN), law.centres.slice()];
    for (let k = 0; k < this.sequences.length; k++) {
      const source = sources[Math.floor(k / copies)];
      for (let index = done * source.weight; index < count * source.weight; index++) {
        this.sequences[k](index, normals);
        place(source, normals, z);
        spotsAt(law, z, spots);
        const curvature =
          this.paths > 1
            ? this.meanOverPaths(spots, normals)
            : path.draw(spots, normals, law.rank) * mac(spots, path.states);
        if (curvature !== 0) sums[k % copies] += curvature / crowding(sources, z);
      }
    }
    const value = sums.reduce((total, sum) => total + sum, 0) / (copies * count);
    const spread = Math.hypot(...sums.map((sum) => sum / count - value)) / Math.sqrt(copies * (copies - 1));
    // Twice the points seldom do better than halve the error, so a greater fall is taken for luck.
    this.error = Math.max(spread, this.spread / 2);
    [this.value, this.spread, this.count, this.points] = [value, spread, count, count * round];
  }

  private meanOverPaths(spots: readonly number[], normals: Float64Array): number {
    const { path, paths } = this;
    const { pathDependent } = this.stage;
    // Each set of states met so far, as one list of numbers, followed by its MAC.
    const seen: number[] = [];
    const states: number[] = [];
    let sum = 0;
    for (let number = 0; number < paths; number++) {
      const weight = path.draw(spots, normals, this.law.rank + number * path.draws);
      let size = 0;
      for (const { stepper } of pathDependent) for (const each of stepper.state) states[size++] = each;
      let at = 0;
      while (at < seen.length && !startsAt(seen, at, states)) at += size + 1;
      if (at === seen.length) seen.push(...states, this.mac!(spots, path.states));
      sum += weight * seen[at + size];
    }
    return sum / paths;
  }

  /** Lets go of the pricers, which are set up again if they are needed. */
  rest(): void {
    this.mac = undefined;
  }
}
