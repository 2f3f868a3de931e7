// When a barrier is looked at. With `monitoring` that is on dates counted back from expiry, inside any window.
import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { AT_EXPIRY, type Trade } from "../trade";

/** −ζ(½)/√(2π), from Broadie, Glasserman and Kou (1997). */
export const CONTINUITY_CORRECTION = 0.5825971579390108;

/** A date this close to an observation, in years, is that observation's. */
export const SAME_OBSERVATION = 1e-9;

/** Whether a barrier is looked at every so often: neither all the time, nor booked for the expiry alone. */
export function isMonitored({ terms: { monitoring } }: Trade): boolean {
  return !!monitoring && monitoring !== AT_EXPIRY;
}

export interface Observations {
  first: number;
  last: number;
  count: number;
}

/** A monitored barrier's observations from a date on, that date included. */
export function observationsFrom({ expiry, terms }: Trade, from: number): Observations {
  const { monitoring: interval, start = -Infinity, end = expiry } = terms;
  const earliest = Math.floor((expiry - Math.max(from, start) + SAME_OBSERVATION) / interval!);
  const latest = Math.max(Math.ceil((expiry - end - SAME_OBSERVATION) / interval!), 0);
  const count = Math.max(earliest - latest + 1, 0);
  return { first: expiry - earliest * interval!, last: expiry - latest * interval!, count };
}

/** Whether a barrier is looked at on any date from one to another, both included. */
export function isObserved(trade: Trade, from: number, to: number): boolean {
  const { start = 0, end = trade.expiry } = trade.terms;
  if (!isMonitored(trade)) return start <= to && end >= from;
  const { first, count } = observationsFrom(trade, from);
  return count > 0 && first <= to + SAME_OBSERVATION;
}

/**
 * How a path is held to a barrier: all the time, all through a window, on each of its dates, or, where those are too
 * many to stop on, all through a window at the level that the continuity correction gives.
 */
export type Watch = "always" | "window" | "dates" | "corrected";

export type WatchTerm = "first" | "last" | "interval" | "opens" | "closes" | "shift" | "pathVol";

export interface Monitoring {
  watch: Watch;
  /** Observations run from `first` to `last`, and the window from `opens` to `closes`. `shift` is in vols. */
  terms: Record<WatchTerm, number>;
  /** Those on which a path must stop. */
  dates: number[];
}

// The correction stands in along paths only within these limits, where it moves a mean payoff by under 0.5%.
const LONGEST_INTERVAL = 2.5 / 252;
const FEWEST_OBSERVATIONS = 12;
/** Lengths are in standard deviations between observations. */
const NARROWEST_CORRIDOR = 8;
/** With spot or a strike this near a barrier, so many of the first or last observations are made as they stand. */
const NEAR = { deviations: 2.5, observations: 5 };

/** `barriers` are levels, each after +1 if it is below spot and −1 if above. */
export function monitoringOf(
  trade: Trade,
  market: Market,
  barriers: readonly (readonly [side: number, level: number])[],
  mayCorrect: boolean = true,
): Monitoring {
  const { expiry, terms } = trade;
  const inside = (dates: number[]): number[] => dates.filter((date) => date > SAME_OBSERVATION && date < expiry);
  if (!isMonitored(trade)) {
    const [opens, closes] = [terms.start ?? 0, Math.min(terms.end ?? expiry, expiry)];
    return {
      watch: opens > 0 || closes < expiry ? "window" : "always",
      terms: { first: 0, last: closes, interval: 0, opens, closes, shift: 0, pathVol: 0 },
      dates: inside([opens, closes]),
    };
  }

  const interval = terms.monitoring!;
  const { first, last, count } = observationsFrom(trade, 0);
  const underlying = market.underlyings[trade.underlyings[0]];
  const pathVol = levelAt(underlying, "vol", expiry);
  const deviations = (from: number, to: number): number => Math.log(to / from) / (pathVol * Math.sqrt(interval));
  const numbers = { first, last, interval, shift: CONTINUITY_CORRECTION * Math.sqrt(interval), pathVol };
  const datesFrom = (from: number, length: number): number[] =>
    Array.from({ length }, (_, k) => last - (count - 1 - from - k) * interval);
  const isNarrow = barriers.length > 1 && deviations(barriers[0][1], barriers[1][1]) < NARROWEST_CORRIDOR;
  if (!mayCorrect || interval > LONGEST_INTERVAL || count < FEWEST_OBSERVATIONS || isNarrow)
    return { watch: "dates", terms: { ...numbers, opens: first, closes: last }, dates: inside(datesFrom(0, count)) };

  const startsNear = barriers.some(([side, level]) => side * deviations(level, underlying.spot) < NEAR.deviations);
  const endsNear = barriers.some(
    ([, level]) => terms.strike && Math.abs(deviations(level, terms.strike)) < NEAR.deviations,
  );
  const early = datesFrom(0, startsNear ? NEAR.observations : first > interval + SAME_OBSERVATION ? 1 : 0);
  const late = endsNear ? datesFrom(count - NEAR.observations, NEAR.observations) : [last];
  const window = { opens: early.at(-1) ?? 0, closes: late[0] };
  return { watch: "corrected", terms: { ...numbers, ...window }, dates: inside([...early, ...late]) };
}
