import { refuse } from "../errors";
import { levelBetween, refuseFallingVariance } from "../market/curves";
import { correlation, type Market } from "../market/market";

/** The market from now to one of a trade's dates. Underlyings are numbered within the trade. */
export interface Horizon {
  timeLeft: number;
  /** At the money, and never quite zero. */
  vols: number[];
  rates: number[];
  yields: number[];
}

/** All that a numerical price depends on, but for the spots and the smile. A greek is a derivative to one of these. */
export interface TermStructure {
  /** One for each fixing to come, in order. The last is the expiry, and is a European trade's only one. */
  horizons: Horizon[];
  /** As quoted, so it may be exactly ±1. */
  correlation(first: number, second: number): number;
}

const LEAST_VOL = 1e-7;

/** An inverted term structure that is moved down in parallel can be left with a total variance that falls. */
function refuseShift(name: string, horizons: readonly Horizon[], i: number, shift: number): void {
  const variances = horizons.map(({ vols, timeLeft }) => vols[i] ** 2 * timeLeft);
  const k = variances.findIndex((variance, at) => variance < variances[at - 1] * (1 - 1e-9) - 1e-12);
  if (k < 0) return;
  const [from, to] = [k - 1, k].map((at) => horizons[at].timeLeft.toPrecision(3));
  refuse(
    "market",
    `the vols of ${name}, once moved by ${(100 * shift).toPrecision(3)} points, imply a negative variance between the fixings in ${from} and ${to} years. Move them less, or flatten the term structure`,
  );
}

/** The curves for some market rows, from `elapsed` to each of some later dates. */
export function termStructureOf(
  market: Market,
  rows: readonly number[],
  elapsed: number,
  dates: readonly number[],
  volShifts?: readonly number[],
): TermStructure {
  const horizons = dates.map((date) => {
    const levels = (curve: "vol" | "rate" | "yield"): number[] =>
      rows.map((row) => levelBetween(market.underlyings[row], curve, elapsed, date));
    const vols = levels("vol").map((vol, i) => Math.max(vol + (volShifts?.[i] ?? 0), LEAST_VOL));
    return { timeLeft: date - elapsed, vols, rates: levels("rate"), yields: levels("yield") };
  });
  rows.forEach((row, i) => {
    if (dates.length > 1) refuseFallingVariance(market.underlyings[row], dates[0], dates[dates.length - 1]);
    if (volShifts?.[i]) refuseShift(market.underlyings[row].name, horizons, i, volShifts[i]);
  });
  return { horizons, correlation: (first, second) => correlation(market, rows[first], rows[second]) };
}

/** To a horizon, at the first underlying's rate. */
export function discountTo({ rates, timeLeft }: Horizon): number {
  return Math.exp(-rates[0] * timeLeft);
}

/** What happens to the log spots between two dates. */
export interface Period {
  means: number[];
  deviations: number[];
  discount: number;
}

/** From each horizon to the next, starting now. */
export function periodsOf({ horizons }: TermStructure): Period[] {
  const variance = (to: Horizon | undefined, i: number): number => (to ? to.vols[i] ** 2 * to.timeLeft : 0);
  const carry = (to: Horizon | undefined, i: number): number => (to ? (to.rates[i] - to.yields[i]) * to.timeLeft : 0);
  return horizons.map((to, k) => {
    const from: Horizon | undefined = horizons[k - 1];
    const least = LEAST_VOL ** 2 * (to.timeLeft - (from?.timeLeft ?? 0));
    const variances = to.vols.map((_, i) => Math.max(variance(to, i) - variance(from, i), least));
    return {
      means: variances.map((each, i) => carry(to, i) - carry(from, i) - each / 2),
      deviations: variances.map(Math.sqrt),
      discount: discountTo(to) / (from ? discountTo(from) : 1),
    };
  });
}
