import { type Points, sobolNormals } from "../../math/quasi-random";
import { dot } from "../../math/vectors";
import type { Book } from "../../products/trade";
import { type Bump, bumpOf } from "../../valuation/expectation";
import { type SpotLaw, spotsAt } from "../../models/black";
import { ridgesOf } from "../../valuation/ridges";
import { type PathSampler, pathSampler } from "./paths";
import { macAt, type LiveBook } from "./live-book";

/** A normal law that is the spots' own, but for a bump along one direction. */
interface Proposal extends Bump {
  normal: number[];
  /** How many points it gives for each that a ridge's proposal gives. */
  weight: number;
}

/** The points of a date's first round. */
export const LEAST_POINTS = 64;
/** A proposal is wider than its ridge, so that the ridge's tails are not starved. */
const WIDENING = 1.5;
const MOST_PROPOSALS = 32;

/** The work of the points themselves, for each normal drawn. */
const WORK_A_DRAW = 0.5;

/** The trades with the thinnest and tallest ridges. Where there are more, their ridges overlap anyway. */
function sharpest(book: Book): Book {
  return [...book]
    .sort((a, b) => a.expiry - b.expiry || Math.abs(b.quantity) - Math.abs(a.quantity))
    .slice(0, MOST_PROPOSALS);
}

function proposalsFor({ book, market }: LiveBook, law: SpotLaw): Proposal[] {
  const proposals: Proposal[] = [];
  for (const { nearest, normal, width } of ridgesOf(sharpest(book), market)(law)) {
    const bump = bumpOf(dot(nearest, normal), width);
    const proposal = { normal, centre: bump.centre, width: Math.min(WIDENING * bump.width, 1.1), weight: 1 };
    const covers = (other: Proposal): boolean => {
      const cosine = dot(other.normal, normal);
      const gap = Math.hypot(other.centre * cosine - proposal.centre, Math.sqrt(Math.max(1 - cosine ** 2, 0)));
      return gap < proposal.width / 2 && Math.abs(Math.log(other.width / proposal.width)) < 0.4;
    };
    if ((proposal.width < 0.7 || Math.abs(proposal.centre) > 1) && !proposals.some(covers)) proposals.push(proposal);
  }
  proposals.splice(MOST_PROPOSALS);
  const normal = Array.from({ length: law.rank }, (_, k) => (k === 0 ? 1 : 0));
  return [{ normal, centre: 0, width: 1, weight: 2 ** Math.floor(Math.log2(1 + proposals.length / 2)) }, ...proposals];
}

/** Puts a proposal's bump on the first of the normals, and mirrors that axis onto the proposal's own. */
function place({ normal, centre, width }: Proposal, normals: Float64Array, z: number[]): void {
  if (z.length === 0) return;
  const side = normal[0] < 0 ? 1 : -1;
  for (let k = 0; k < z.length; k++) z[k] = normals[k];
  z[0] = side * (centre + width * normals[0]);
  const along = (dot(normal, z) - side * z[0]) / (1 - side * normal[0]);
  for (let k = 0; k < z.length; k++) z[k] -= along * normal[k];
  z[0] += along * side;
}

/** How much denser the proposals' points are than the spots' own law. */
function densityRatio(proposals: readonly Proposal[], z: readonly number[]): number {
  let sum = 0;
  for (const { normal, centre, width, weight } of proposals) {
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
 * E[MAC] at a date on quasi-random points, drawn from the spots' law and from a proposal on each ridge, and weighed by the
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
  private readonly proposals: Proposal[];
  private readonly sequences: Points[];
  /** Paths for each point. */
  private readonly paths: number;
  private readonly sums: number[];
  private mac?: ReturnType<typeof macAt>;
  /** The points so far in each copy of a proposal of weight one. */
  private count = 0;
  private spread = 0;

  constructor(
    private readonly live: LiveBook,
    private readonly date: number,
    private readonly copies: number,
    seed: number,
  ) {
    this.law = live.lawAt(date);
    this.path = pathSampler(live, date);
    this.proposals = proposalsFor(live, this.law);
    this.sums = new Array<number>(copies).fill(0);
    // Where states are few and dear to value, many paths can share each valuation.
    const isShared =
      this.path.draws > 0 &&
      live.exercisables.length === 0 &&
      live.pathDependent.length < 3 &&
      live.pathDependent.every((each) => each.discrete);
    this.paths = isShared ? 2 ** Math.max(Math.min(Math.round(Math.log2(live.work / this.path.work)), 5), 0) : 1;
    this.sequences = Array.from({ length: copies * this.proposals.length }, (_, k) =>
      sobolNormals(this.law.rank + this.paths * this.path.draws, seed * copies * (MOST_PROPOSALS + 1) + k),
    );
    this.workAPoint = live.work + this.paths * this.path.work + WORK_A_DRAW * this.law.rank + this.proposals.length / 4;
  }

  /** Doubles the points. */
  refine(): void {
    const { law, path, proposals, sums, copies, count: done } = this;
    const mac = (this.mac ??= macAt(this.live, this.date));
    const round = copies * proposals.reduce((sum, { weight }) => sum + weight, 0);
    const count = 2 * done || 2 ** Math.max(Math.floor(Math.log2(LEAST_POINTS / round)), 0);
    const normals = new Float64Array(law.rank + this.paths * path.draws);
    const [z, spots] = [Array.from({ length: law.rank }, () => NaN), law.centres.slice()];
    for (let k = 0; k < this.sequences.length; k++) {
      const proposal = proposals[Math.floor(k / copies)];
      for (let index = done * proposal.weight; index < count * proposal.weight; index++) {
        this.sequences[k](index, normals);
        place(proposal, normals, z);
        spotsAt(law, z, spots);
        const curvature =
          this.paths > 1
            ? this.meanOverPaths(spots, normals)
            : path.draw(spots, normals, law.rank) * mac(spots, path.states);
        if (curvature !== 0) sums[k % copies] += curvature / densityRatio(proposals, z);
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
    const { pathDependent } = this.live;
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
