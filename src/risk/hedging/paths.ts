import { type Expr, input, type Operand } from "../../formula/expression";
import { type Column, Kernel, type Lanes, type Pass } from "../../formula/simd/lanes";
import { cholesky } from "../../market/correlations";
import { hasTenors, levelBetween } from "../../market/curves";
import { correlation, type Market } from "../../market/market";
import { covariance } from "../../models/black";
import { carry } from "./carry";
import { Draws } from "./random";
import type { Reality } from "./scenario";
import { Shocks } from "./shocks";

/** One underlying along the paths. */
export interface Track {
  spot: Column;
  /** ln(spot / today's spot), which is the state that is stepped. */
  growth: Column;
  /** The spot before the last move. */
  before: Column;
  /** The present value of a unit: one of today's shares, with its dividends reinvested. */
  worth: Column;
  /** What a unit, bought with borrowed money, made over the last move. */
  gain: Column;
  /** The last move's extremes, where they are watched. */
  extremes?: { low: Column; high: Column };
  /** The last move's vol, and what multiplies it on each path if it is uncertain. */
  vol: number;
  volFactor?: Column;
  /** For a quanto's asset: the exchange rate over its forward. `worth` and `gain` are converted at it. */
  conversion?: Column;
}

/** What the paths are of. */
export interface Universe {
  market: Market;
  rows: readonly number[];
  /** The rows whose extremes some trade reads. */
  watched: ReadonlySet<number>;
  conversions: ReadonlyMap<number, number>;
}

function moveKernel(watched: boolean): Kernel {
  const [growth, today, volFactor] = ["growth", "today", "volFactor"].map(input);
  const deviation = input("deviation").mul(volFactor);
  const trend = input("drift")
    .sub(input("quanto").mul(volFactor).mul(input("rateFactor")))
    .sub(deviation.square().div(2));
  const change = input("shock").mul(deviation).add(trend);
  const end = growth.add(change.add(input("jump")));
  const spot = end.exp().mul(today);
  const level = spot.mul(input("deflator"));
  const formulas = { growth: end, spot, before: input("spot"), level, gain: level.sub(input("level")) };
  if (!watched) return new Kernel(formulas);
  // A Brownian bridge's extreme, by inverting its distribution. Any jump comes at the end of the move.
  const extreme = (draw: Expr, side: Operand): Expr =>
    change
      .square()
      .sub(deviation.square().mul(draw.log()).mul(2))
      .abs()
      .sqrt()
      .mul(side)
      .add(change)
      .div(2)
      .add(growth);
  const low = extreme(input("low"), -1).min(end).exp().mul(today);
  const high = extreme(input("high"), 1).max(end).exp().mul(today);
  return new Kernel({ ...formulas, low, high });
}

const [MOVE, WATCHED_MOVE] = [false, true].map(moveKernel);

const conversion = input("rateLevel").div(input("rateToday"));
const CONVERT = new Kernel({ conversion, worth: input("level").mul(conversion), gain: input("gain").mul(conversion) });

/** The highest in any lane, or for a `side` of −1 the lowest. */
function extremeOf({ values }: Column, side: number): number {
  let most = -Infinity;
  for (let lane = 0; lane < values.length; lane++) if (side * values[lane] > most) most = side * values[lane];
  return side * most;
}

/** Spots that move in one real world, from today. */
export class Paths {
  readonly tracks: Track[];
  private readonly shocks: Shocks;
  private readonly extremeDraws: Draws;
  private readonly drawJump?: (years: number) => void;
  private readonly reaches = new Map<number, { low: number; high: number }>();
  private readonly moves: Pass[];
  private readonly converts: (() => void)[] = [];
  /** Absent where a term structure of vol makes them change from move to move. */
  private readonly steadyLoadings?: number[][];

  constructor(
    readonly lanes: Lanes,
    readonly universe: Universe,
    private readonly reality: Reality,
    seed: number,
    firstBlock: number,
  ) {
    const { market, rows, watched, conversions } = universe;
    const filled = (value: number): Column => {
      const column = lanes.column();
      column.values.fill(value);
      return column;
    };
    const { volFactors, loadings } = this.drawUncertainty(new Draws(lanes, seed, firstBlock, "uncertainty"));
    this.shocks = new Shocks(lanes, new Draws(lanes, seed, firstBlock, "diffusion"), rows.length, loadings);
    this.extremeDraws = new Draws(lanes, seed, firstBlock, "extremes");
    const jump = reality.jumpRate * reality.jumpSize > 0 ? lanes.column() : undefined;
    if (jump) this.drawJump = this.jumpsInto(jump, new Draws(lanes, seed, firstBlock, "jumps"));
    if (rows.length === 1 || rows.every((row) => !hasTenors(market.underlyings[row], "vol")))
      this.steadyLoadings = cholesky(this.correlations(reality.correlationShift));

    this.tracks = rows.map((row, i) => {
      const today = (): Column => filled(market.underlyings[row].spot);
      const extremes = watched.has(row) ? { low: today(), high: today() } : undefined;
      return {
        spot: today(),
        growth: filled(0),
        before: today(),
        worth: today(),
        gain: filled(0),
        extremes,
        vol: 0,
        volFactor: volFactors?.[i],
      };
    });
    const common = { shock: this.shocks.shock, ...(jump && { jump }) };
    this.moves = this.tracks.map((track, i) => {
      const { spot, growth, before, worth, gain, extremes } = track;
      const rate = conversions.get(rows[i]);
      const level = rate === undefined ? worth : filled(market.underlyings[rows[i]].spot);
      if (rate !== undefined) {
        const conversion = (track.conversion = filled(1));
        const convert = lanes.pass(CONVERT, { conversion, worth, gain, level, rateLevel: this.track(rate).worth });
        this.converts.push(() => convert({ rateToday: market.underlyings[rate].spot }));
      }
      const factors = volFactors && { volFactor: volFactors[i], rateFactor: volFactors[rows.indexOf(rate ?? rows[i])] };
      return lanes.pass(extremes ? WATCHED_MOVE : MOVE, {
        ...common,
        ...factors,
        spot,
        growth,
        before,
        level,
        gain,
        ...extremes,
      });
    });
  }

  track(row: number): Track {
    return this.tracks[this.universe.rows.indexOf(row)];
  }

  /** The lowest and highest growth of any path during the last move, for an underlying whose extremes are watched. */
  reach(row: number): { low: number; high: number } {
    if (!this.reaches.has(row)) {
      const [{ low, high }, { spot }] = [this.track(row).extremes!, this.universe.market.underlyings[row]];
      this.reaches.set(row, { low: Math.log(extremeOf(low, -1) / spot), high: Math.log(extremeOf(high, 1) / spot) });
    }
    return this.reaches.get(row)!;
  }

  move(from: number, to: number): void {
    this.reaches.clear();
    const { market, rows, conversions } = this.universe;
    const { volShift, correlationShift, drift } = this.reality;
    const years = to - from;
    const vols = rows.map((row) => levelBetween(market.underlyings[row], "vol", from, to));
    this.tracks.forEach((track, i) => (track.vol = Math.max(vols[i] + volShift, 0)));
    const deviations = this.tracks.map(({ vol }) => vol * Math.sqrt(years));
    // The correlation that makes the covariance to every date what prices take it to be.
    const correlationOf = (i: number, j: number): number => {
      const together = covariance(market, rows[i], rows[j], from, to);
      return Math.max(-1, Math.min(1, (together / (vols[i] * vols[j] * years) || 0) + correlationShift));
    };
    const loadings =
      this.steadyLoadings ?? cholesky(rows.map((_, i) => rows.slice(0, i).map((_, j) => correlationOf(i, j))));

    this.shocks.nextStep();
    this.tracks.forEach(({ extremes }, i) => {
      const underlying = market.underlyings[rows[i]];
      const rate = rows.indexOf(conversions.get(rows[i]) ?? -1);
      const carried = carry(underlying, to);
      this.shocks.blend(i, loadings[i]);
      this.drawJump?.(years);
      if (extremes) for (const column of [extremes.low, extremes.high]) this.extremeDraws.uniforms(column);
      this.moves[i]({
        today: underlying.spot,
        deviation: deviations[i],
        drift: carried - carry(underlying, from) + drift * years,
        quanto: rate < 0 ? 0 : correlationOf(i, rate) * deviations[i] * deviations[rate],
        deflator: Math.exp(-carried),
        volFactor: 1,
        rateFactor: 1,
        jump: 0,
      });
    });
    for (const convert of this.converts) convert();
  }

  /** The lower triangle of the market's correlations, shifted. */
  private correlations(shift: number): number[][] {
    const { market, rows } = this.universe;
    return rows.map((row, i) => rows.slice(0, i).map((other) => correlation(market, row, other) + shift));
  }

  /** On each path, every vol is scaled by a draw of its own, and one draw shifts all the correlations. */
  private drawUncertainty(draws: Draws): { volFactors?: Column[]; loadings?: Column[][] } {
    const { lanes, reality } = this;
    if (reality.volUncertainty === 0 && reality.correlationUncertainty === 0) return {};
    const shift = lanes.column();
    const variance = Math.log1p(reality.volUncertainty ** 2);
    const volFactors = this.universe.rows.map(() => {
      const factor = lanes.column();
      draws.normals(factor, shift)();
      // Lognormal, with a mean of one.
      factor.values.set(factor.values.map((draw) => Math.exp(Math.sqrt(variance) * draw - variance / 2)));
      return factor;
    });
    if (reality.correlationUncertainty === 0) return { volFactors };

    const loadings = this.universe.rows.map((_, i) => Array.from({ length: i + 1 }, () => lanes.column()));
    shift.values.forEach((draw, lane) => {
      const own = cholesky(this.correlations(reality.correlationShift + reality.correlationUncertainty * draw));
      own.forEach((row, i) => row.forEach((loading, j) => (loadings[i][j].values[lane] = loading)));
    });
    return { volFactors, loadings };
  }

  /** Merton's jumps: a Poisson number of them, each lognormal with a mean of one, so that they add no drift. */
  private jumpsInto(jump: Column, draws: Draws): (years: number) => void {
    const { jumpRate, jumpSize } = this.reality;
    const chance = this.lanes.column();
    const drawSizes = draws.normals(jump, chance);
    return (years) => {
      drawSizes();
      draws.uniforms(chance);
      const [sizes, chances] = [jump.values, chance.values];
      const expected = jumpRate * years;
      const some = -Math.expm1(-expected);
      const none = Math.exp(-expected);
      for (let lane = 0; lane < sizes.length; lane++) {
        let count = 0;
        for (let more = some, exactly = none; chances[lane] < more; more -= exactly) exactly *= expected / ++count;
        sizes[lane] = count === 0 ? 0 : jumpSize * (Math.sqrt(count) * sizes[lane] - (count * jumpSize) / 2);
      }
    };
  }
}
