import { checkpoint, longWorkAhead } from "../../budget";
import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { sumOf } from "../../math/sum";
import type { Book } from "../../products/trade";
import { HeldTrade } from "../../valuation/horizon";
import { bookValue } from "../../valuation/pricer";
import { LADDER_STEPS } from "./ladder";
import { routeFor, scenarioOf } from "./paths";
import type { TailRisk } from "./quadratic";
import {
  estimated,
  hasFewStates,
  isSettled,
  isSlow,
  onOwnLadders,
  onSharedLadder,
  repriced,
  totalOf,
} from "./repricing";
import type { Shocks } from "./shocks";
import { estimateWork, ladderWork, pathWork, readingWork, repricingWork } from "./work";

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

/** Less than one path in 10¹¹ strays this many standard deviations, so a barrier further off is looked at only at the end. */
const FARTHEST = 7;
/** The trades with ladders of their own that are in memory at once. The paths are drawn again for each such batch. */
const BATCH = 256;

/** A book's trades, by how they are valued. */
function sorted(
  book: readonly HeldTrade[],
  paths: number,
): Record<"own" | "quick" | "slow", HeldTrade[]> & { shared: HeldTrade[][] } {
  const [own, quick, slow]: HeldTrade[][] = [[], [], []];
  const shared = new Map<string, HeldTrade[]>();
  for (const held of book) {
    const { underlyings } = held.trade;
    if (underlyings.length > 1 || paths <= LADDER_STEPS) (isSlow(held) ? slow : quick).push(held);
    else if (held.isPathDependent) (hasFewStates(held) && !isSettled(held) ? own : quick).push(held);
    else {
      const key = `${underlyings[0]} ${held.end}`;
      if (!shared.has(key)) shared.set(key, []);
      shared.get(key)!.push(held);
    }
  }
  return { own, quick, slow, shared: [...shared.values()] };
}

export function fullRevaluation(book: Book, market: Market, shocks: Shocks, sampling: Sampling): TailRisk | TooLong {
  const { rows, horizon } = shocks;
  const { paths, seconds, confidence, elapsed } = sampling;
  if (paths * book.length > 100_000) longWorkAhead();
  const held = book.map((trade) => {
    checkpoint();
    const deviation = levelAt(market.underlyings[trade.underlyings[0]], "vol", horizon) * Math.sqrt(horizon);
    return new HeldTrade(trade, market, { elapsed }, deviation * (FARTHEST + deviation / 2));
  });
  const route = routeFor(held, elapsed);
  const { shared, own, quick, slow } = sorted(held, paths);

  const legs = route.dates.length - 1;
  const forDraw = pathWork(shocks.mixing.rows, route);
  const forLadders = sumOf([...shared.flat(), ...own].map((each) => ladderWork(each, horizon)));
  const forValues = readingWork(shared.length, own, legs) + repricingWork(quick, legs) + estimateWork(slow);
  const forPaths = paths * (Math.max(Math.ceil(own.length / BATCH), 1) * forDraw + forValues);
  const forCorrection = slow.length > 0 ? forDraw + repricingWork(slow, legs) : 0;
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

  const scenario = scenarioOf(market, shocks, route, sampling.seed);
  const losses = new Float64Array(paths).fill(bookValue(book, market));
  const estimateOfSlow = totalOf(slow.map((each) => estimated(each, scenario)));
  const extremes = extremePaths(rows.length + 1);
  for (let first = 0; first === 0 || first < own.length; first += BATCH) {
    const valuers = own.slice(first, first + BATCH).map((each) => onOwnLadders(each, scenario));
    if (first === 0) {
      for (const trades of shared) valuers.push(onSharedLadder(trades, scenario));
      for (const each of quick) valuers.push(repriced(each, scenario));
    }
    const value = totalOf(valuers);
    for (let index = 0; index < paths; index++) {
      checkpoint();
      scenario.draw(index);
      losses[index] -= value();
      if (first > 0 || slow.length === 0) continue;
      const estimate = estimateOfSlow();
      losses[index] -= estimate;
      for (let i = 0; i <= rows.length; i++)
        extremes.see(index, i, i < rows.length ? scenario.spots[rows[i]] : estimate);
    }
  }
  if (slow.length === 0) return tailOf(losses, confidence);
  const valueOfSlow = totalOf(slow.map((each) => repriced(each, scenario)));
  const correctionAt = (index: number): number => {
    scenario.draw(index);
    return estimateOfSlow() - valueOfSlow();
  };
  const pilots = [...losses.subarray(0, PILOT_PATHS).keys(), ...extremes.indexes];
  return correctTail(losses, correctionAt, pilots, confidence, tooLong) ?? tailOf(losses, confidence);
}
