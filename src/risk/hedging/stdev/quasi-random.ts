// The same variance as the sum of each step's mean squared P&L. Nothing cancels here, so it bears any number of
// underlyings, and prices that are only good to a few digits.
import { checkpoint } from "../../../budget";
import { cholesky } from "../../../market/correlations";
import { sobolNormals } from "../../../math/quasi-random";
import { spotsAt } from "../../../models/black";
import type { Stop } from "../calendar";
import { carry } from "../carry";
import { type Exercises, exercisesIn } from "./exercise";
import type { HedgedBook } from "./hedged-book";
import { type Interval, intervalsOf } from "./steps";

/** Independent copies of the points, whose spread gives the standard error. */
const COPIES = 8;
const FIRST_POINTS = 256;
const ORDER = 3;
/** The aim for the variance's relative standard error, which is twice the standard deviation's. */
const AIM = 2e-3;

/** One interval's squared P&L, from normals for the spots at its start, then for their moves, and last for any exercise. */
function squaredPnl(
  hedged: HedgedBook,
  { from, to }: Interval,
  exercises: Exercises,
): (normals: Float64Array) => number {
  const { market, rows, converters } = hedged;
  const law = hedged.law(from);
  const covariances = hedged.covariances(from, to);
  const deviations = covariances.map((row, i) => Math.sqrt(Math.max(row[i], 0)));
  const loadings = cholesky(
    covariances.map((row, i) => row.map((each, j) => each / (deviations[i] * deviations[j]) || 0)),
  );
  const carries = rows.map((row) => carry(market.underlyings[row], to) - carry(market.underlyings[row], from));
  const trends = covariances.map((row, i) => -row[i] / 2 - (row[converters[i]] ?? 0));
  const [spots, held, moves] = [rows.map(() => 0), new Float64Array(rows.length), new Float64Array(rows.length)];
  const start = spots.slice();
  const [before, after] = [hedged.valuer(from, from, "both", held), hedged.valuer(to, from)];
  return (normals) => {
    exercises.before(spotsAt(law, normals, start), normals, 2 * rows.length);
    let pnl = -before(start, exercises.states);
    hedged.toHoldings(held);
    for (let i = 0; i < moves.length; i++) {
      moves[i] = trends[i];
      for (let j = 0; j <= i; j++) moves[i] += deviations[i] * loadings[i][j] * normals[rows.length + j];
      spots[i] = start[i] * Math.exp(moves[i] + carries[i]);
    }
    for (let i = 0; i < moves.length; i++) pnl -= held[i] * Math.expm1(hedged.moveOf(i, moves));
    pnl += exercises.within(start, spots, normals, 2 * rows.length);
    return (pnl + after(spots, exercises.states)) ** 2;
  };
}

/** An interval's share of the variance, which can be refined. */
class Share {
  points = 0;
  value = 0;
  squaredError = 0;
  private readonly sums = new Float64Array(COPIES);

  constructor(
    private readonly hedged: HedgedBook,
    private readonly interval: Interval,
    private readonly number: number,
  ) {
    this.refine();
  }

  /** Doubles the points. The prices are set up afresh, so that only one date's tables are ever in memory. */
  refine(): void {
    const { hedged, interval, sums } = this;
    const exercises = exercisesIn(hedged, interval);
    const square = squaredPnl(hedged, interval, exercises);
    const normals = new Float64Array(2 * hedged.rows.length + exercises.draws);
    const points = Math.max(2 * this.points, FIRST_POINTS);
    for (let copy = 0; copy < COPIES; copy++) {
      const draw = sobolNormals(normals.length, this.number * COPIES + copy + 1);
      for (let point = this.points; point < points; point++) {
        checkpoint();
        draw(point, normals);
        sums[copy] += square(normals);
      }
    }
    this.points = points;
    const means = sums.map((sum) => (sum * interval.weight) / points);
    this.value = means.reduce((sum, mean) => sum + mean, 0) / COPIES;
    this.squaredError = means.reduce((sum, mean) => sum + (mean - this.value) ** 2, 0) / (COPIES * (COPIES - 1));
  }
}

/** The points that it takes at the least. */
export function fewestPoints(stops: readonly Stop[], breaks: readonly number[]): number {
  return intervalsOf(stops, breaks, ORDER).length * COPIES * FIRST_POINTS;
}

/** The variance and its standard error. Points go where they do most good, until the aim is met or they run out. */
export function varianceByPoints(
  hedged: HedgedBook,
  stops: readonly Stop[],
  breaks: readonly number[],
  mostPoints: number,
): { variance: number; error: number } {
  const shares = intervalsOf(stops, breaks, ORDER).map((interval, i) => new Share(hedged, interval, i));
  const total = (part: (share: Share) => number): number => shares.reduce((sum, share) => sum + part(share), 0);
  for (;;) {
    const [variance, error] = [total(({ value }) => value), Math.sqrt(total(({ squaredError }) => squaredError))];
    if (!(error > AIM * variance + (1e-9 * hedged.gross) ** 2) || COPIES * total(({ points }) => points) >= mostPoints)
      return { variance, error };
    shares
      .reduce((best, each) => (each.squaredError / each.points > best.squaredError / best.points ? each : best))
      .refine();
  }
}
