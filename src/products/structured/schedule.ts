import type { Expr } from "../../formula/expression";
import type { Named } from "../contract";
import type { Fault } from "../product";
import type { Trade } from "../trade";

/** A fixing this close to a date, in years, has been made by then. */
export const SAME_FIXING = 1e-9;

/** Equal spacing puts a fixing up to this far from the day that it stands for. */
const HALF_DAY = 0.5 / 365;

/** Equally spaced fixings, from one spacing after the start to the expiry. */
export interface Schedule {
  start: number;
  spacing: number;
  fixings: number;
  /** How many have fallen by today, the last apart. */
  made: number;
  /** The latest of those falls today, so it may be still to come, at today's spots. */
  fallsToday: boolean;
  /** Those still to come before the last. */
  dates: number[];
}

export function scheduleOf({ expiry, terms: { start = 0, fixings = 1 } }: Trade): Schedule {
  const spacing = (expiry - start) / fixings;
  const early = Array.from({ length: fixings - 1 }, (_, k) => start + (k + 1) * spacing);
  const dates = early.filter((date) => date > SAME_FIXING);
  const made = early.length - dates.length;
  return { start, spacing, fixings, made, fallsToday: early[made - 1] >= -HALF_DAY - SAME_FIXING, dates };
}

export type ScheduleTerm = "start" | "spacing" | "fixings";

/** The terms for `fixingsBy`. */
export function scheduleTerms({ start, spacing, fixings }: Schedule): Record<ScheduleTerm, number> {
  return { start, spacing: Math.max(spacing, SAME_FIXING / fixings / 2), fixings };
}

/** How many fixings are made by a time. The last is left to the payoff. */
export function fixingsBy(time: Expr, { start, spacing, fixings }: Named<ScheduleTerm>): Expr {
  return time.sub(start).add(SAME_FIXING).div(spacing).floor().clamp(0, fixings.sub(1));
}

export const MOST_FIXINGS = 2600;

export function scheduleFault(
  { expiry, terms: { start, fixings = 1 } }: Trade,
  mostFixings: number = MOST_FIXINGS,
): Fault | undefined {
  if (fixings > mostFixings) return { column: "fixings", advice: `the most for this trade is ${mostFixings}` };
  if (start !== undefined && start >= expiry) return { column: "start", advice: "it must be before the expiry" };
}
