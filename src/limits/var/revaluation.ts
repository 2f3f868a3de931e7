import { checkpoint, longWorkAhead } from "../../budget";
import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { sobolNormals } from "../../math/quasi-random";
import { sumOf } from "../../math/sum";
import type { Book, Trade } from "../../products/trade";
import { bookValue, spotsOf } from "../../valuation/pricer";
import type { TailRisk } from "./quadratic";
import { estimate, isSlow, LADDER_STEPS, ladderOf, type Path, reprice } from "./repricing";
import type { Shocks } from "./shocks";
import { bookWork, estimateWork, pathWork } from "./work";

export interface Sampling {
  confidence: number;
  paths: number;
  seed: number;
  /** The time that passes before the book is valued again. */
  elapsed: number;
  /** The work that is allowed, as the time that it takes on a usual laptop. */
  seconds: number;
}

/** A run that was given up: how long it would have taken, and about how many paths would fit, if any. */
export interface TooLong {
  secondsNeeded: number;
  pathsThatFit?: number;
}

/** Lognormal spots and vols with no drift. Each call overwrites the last path. */
function pathsOf(market: Market, { rows, horizon, withVols, mixing }: Shocks, seed: number): (index: number) => Path {
  const today = spotsOf(market, rows);
  const volsOfVol = withVols ? rows.map((row) => market.underlyings[row].volOfVol) : [];
  const vols = [...rows.map((row) => levelAt(market.underlyings[row], "vol", horizon)), ...volsOfVol];
  const deviations = vols.map((vol) => vol * Math.sqrt(horizon));
  const [size, weights] = [mixing.rows, Float64Array.from(mixing.to1DArray())];
  const [draw, normals] = [sobolNormals(size, seed), new Float64Array(size)];
  const path = { spots: new Float64Array(rows.length), volMoves: new Float64Array(rows.length) };
  return (index) => {
    draw(index, normals);
    for (let i = 0; i < size; i++) {
      let shock = 0;
      for (let k = 0; k < size; k++) shock += weights[i * size + k] * normals[k];
      const move = deviations[i] * (shock - deviations[i] / 2);
      if (i < rows.length) path.spots[i] = today[i] * Math.exp(move);
      else path.volMoves[i - rows.length] = move;
    }
    return path;
  };
}

/** Where the VaR stands among rising losses. */
function rankOf(paths: number, confidence: number): number {
  return Math.ceil(confidence * paths - 1e-9) - 1;
}

/** The first paths are always priced in full. They are spread evenly, so they show how wrong an estimate can be anywhere. */
const PILOT_PATHS = 256;
/** A path that was not priced in full is taken to be wrong by up to this many times the most that was seen. */
const SAFETY = 1.5;

/**
 * Corrects estimated losses, from the worst down, until none that is left could reach the tail. Where estimates are poor,
 * that is all of them. It gives up before a round that would bring the count of corrections to one that is `tooLong`.
 */
function correctTail(
  losses: Float64Array,
  correctionAt: (index: number) => number,
  pilots: readonly number[],
  confidence: number,
  tooLong: (corrections: number) => TooLong | undefined,
): TooLong | undefined {
  const order = Array.from(losses.keys()).sort((a, b) => losses[b] - losses[a]);
  const worst = order.slice(0, losses.length - rankOf(losses.length, confidence));
  const corrected = new Uint8Array(losses.length);
  let [error, corrections] = [0, 0];
  for (let due = [...new Set([...pilots, ...worst])]; due.length > 0;) {
    const refusal = tooLong((corrections += due.length));
    if (refusal) return refusal;
    for (const index of due) {
      const correction = correctionAt(index);
      losses[index] += correction;
      corrected[index] = 1;
      error = Math.max(error, Math.abs(correction));
    }
    const leastInTail = worst.reduce((least, index) => Math.min(least, losses[index]), Infinity);
    due = order.filter((index) => !corrected[index] && losses[index] + SAFETY * error > leastInTail);
  }
  return undefined;
}

/** Keeps the paths on which each of some numbers is highest and lowest, where a cliff out of sight would show. */
function extremePaths(count: number): { indexes: number[]; see(index: number, which: number, value: number): void } {
  const [records, indexes] = [new Float64Array(2 * count).fill(-Infinity), new Array<number>(2 * count).fill(0)];
  return {
    indexes,
    see(index, which, value) {
      if (value > records[which]) [records[which], indexes[which]] = [value, index];
      if (-value > records[count + which]) [records[count + which], indexes[count + which]] = [-value, index];
    },
  };
}

function tailOf(losses: Float64Array, confidence: number): TailRisk {
  losses.sort();
  const first = rankOf(losses.length, confidence);
  const valueAtRisk = losses[first];
  let excess = 0;
  for (let i = first + 1; i < losses.length; i++) excess += losses[i] - valueAtRisk;
  return { valueAtRisk, shortfall: valueAtRisk + excess / ((1 - confidence) * losses.length) };
}

export function fullRevaluation(book: Book, market: Market, shocks: Shocks, sampling: Sampling): TailRisk | TooLong {
  const { rows, horizon } = shocks;
  const { paths, seconds, confidence } = sampling;
  if (paths * book.length > 100_000) longWorkAhead();
  const view = { elapsed: sampling.elapsed, settle: true };
  const isLaddered = ({ underlyings }: Trade): boolean => underlyings.length === 1 && paths > LADDER_STEPS;
  const ladders = rows.flatMap((row, place) => {
    const trades = book.filter((trade) => trade.underlyings[0] === row && isLaddered(trade));
    return trades.length > 0 ? [{ place, trades, ...ladderOf(trades, market, row, horizon, view) }] : [];
  });
  const slow = book.filter((trade) => isSlow(trade, market));
  const quick = book.filter((trade) => !isLaddered(trade) && !isSlow(trade, market));

  const forLadders = sumOf(ladders.map(({ size, trades }) => size * bookWork(trades, market, view, true)));
  const forPaths = paths * (pathWork(shocks.mixing.rows) + bookWork(quick, market, view) + estimateWork(slow));
  const forCorrection = bookWork(slow, market, view);
  const tooLong = (corrections: number): TooLong | undefined => {
    const [allowed, needed] = [1e6 * seconds, forLadders + forPaths + corrections * forCorrection];
    if (needed <= allowed) return undefined;
    const fixed = forLadders + Math.min(corrections, PILOT_PATHS) * forCorrection;
    return {
      secondsNeeded: needed / 1e6,
      pathsThatFit: allowed > fixed ? (paths * (allowed - fixed)) / (needed - fixed) : 0,
    };
  };
  const atOnce = tooLong(Math.min(paths, PILOT_PATHS + paths - rankOf(paths, confidence)));
  if (atOnce) return atOnce;

  for (const { size, fill } of ladders) for (let point = 0; point < size; point++) fill(point);
  const pathAt = pathsOf(market, shocks, sampling.seed);
  const [valueOfQuick, valueOfSlow] = [quick, slow].map((trades) => reprice(trades, market, rows, view));
  const estimateOfSlow = estimate(slow, market, rows, view);
  const extremes = extremePaths(rows.length + 1);
  const [today, losses] = [bookValue(book, market), new Float64Array(paths)];
  for (let index = 0; index < paths; index++) {
    checkpoint();
    const path = pathAt(index);
    let value = estimateOfSlow(path);
    if (slow.length > 0)
      for (let i = 0; i <= rows.length; i++) extremes.see(index, i, i < rows.length ? path.spots[i] : value);
    value += valueOfQuick(path);
    for (const { place, valueAt } of ladders) value += valueAt(path.spots[place], path.volMoves[place]);
    losses[index] = today - value;
  }
  if (slow.length === 0) return tailOf(losses, confidence);
  const correctionAt = (index: number): number => {
    const path = pathAt(index);
    return estimateOfSlow(path) - valueOfSlow(path);
  };
  const pilots = [...losses.subarray(0, PILOT_PATHS).keys(), ...extremes.indexes];
  return correctTail(losses, correctionAt, pilots, confidence, tooLong) ?? tailOf(losses, confidence);
}
