import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { pairsAmong } from "../../valuation/graph";
import type { Position } from "../../valuation/pasted-greeks";
import { type Exposure, isPairMeasure, type Measuring, positionExposures, ROUNDING } from "./exposures";

/** A missing bound is infinite. Unless it is a `total`, a limit that names too few rows holds for each way to fill them. */
export interface Limit extends Exposure {
  total?: boolean;
  lower: number;
  upper: number;
}

export interface Check extends Limit {
  exposure: number;
  /** How far past a bound the exposure may be and still count as on it. */
  rounding: number;
  breached: boolean;
  /** Absent where no ratio says how much is used, as against a bound of zero. */
  usage?: number;
}

export const MOST_CHECKS = 50_000;

/** One limit for each underlying or pair that a limit covers, among some market rows. */
export function spreadOver(limits: readonly Limit[], rows: readonly number[]): Limit[] {
  let count = 0;
  return limits.flatMap((limit) => {
    const open = limit.total ? 0 : (isPairMeasure(limit.measure) ? 2 : 1) - limit.rows.length;
    const others = rows.filter((row) => !limit.rows.includes(row));
    count += [1, others.length, (others.length * (others.length - 1)) / 2][open];
    if (count > MOST_CHECKS) {
      const advice = `they cover more than ${MOST_CHECKS.toLocaleString("en-US")} exposures, which is the most. Name the underlyings or pairs that matter`;
      refuse("limits", `${advice}`);
    }
    if (open === 0) return [limit];
    const fills = open === 1 ? others.map((row) => [row]) : pairsAmong(rows.length).map(([i, j]) => [rows[i], rows[j]]);
    return fills.map((fill) => ({ ...limit, rows: [...limit.rows, ...fill].sort((a, b) => a - b) }));
  });
}

export function nameOf({ measure, rows }: Exposure, market: Market): string {
  if (rows.length === 0) return `the total ${measure}`;
  return `the ${measure} of ${rows.map((row) => market.underlyings[row].name).join(" and ")}`;
}

function usageOf(exposure: number, { lower, upper }: Limit, rounding: number, breached: boolean): number | undefined {
  if (Math.abs(exposure) <= rounding && !breached) return 0;
  const usage = exposure / (exposure > 0 ? upper : lower);
  // A band that leaves out zero can be breached by too little exposure.
  return Number.isFinite(usage) && (!breached || usage > 1) ? usage : undefined;
}

/** The limits must each be on one exposure, as `spreadOver` leaves them. */
export function checkLimits(
  position: Position,
  market: Market,
  limits: readonly Limit[],
  measuring: Measuring,
): Check[] {
  return positionExposures(position, market, limits, measuring).map(({ net: exposure, gross }, i) => {
    const limit = limits[i];
    const rounding = ROUNDING * gross;
    const breached = !(exposure >= limit.lower - rounding && exposure <= limit.upper + rounding);
    return { ...limit, exposure, rounding, breached, usage: usageOf(exposure, limit, rounding, breached) };
  });
}
