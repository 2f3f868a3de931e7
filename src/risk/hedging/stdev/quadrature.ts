// The variance of a delta-hedged P&L, as the variance of the payoffs less what each step's hedge takes out of it.
import type { Estimate, Tolerance } from "../../../math/adaptive";
import { gaussLegendre, type Rule } from "../../../math/gauss";
import { dot } from "../../../math/vectors";
import { expectation } from "../../../valuation/expectation";
import { type Ridge, ridgesOf } from "../../../valuation/ridges";
import type { Stop } from "../calendar";
import type { HedgedBook } from "./hedged-book";
import { GAIN_BY_ORDER, type Interval, intervalsOf } from "./steps";

/** The aim for the variance's relative error, which is twice the standard deviation's. */
const AIM = 6e-4;
/** The relative errors of the two sides that are first tried for, and that can be had at best. */
const [FIRST_ACCURACY, BEST_ACCURACY] = [3e-5, 1e-10];
/** An expectation's bound on its error is about this many times the error. */
const CAUTION = 120;
/** A payoff's kinks are found as the ridges of its price, this many years before expiry. */
const EVE = 1e-10;

/** A rule that is accurate along a shift whose square is `reach` times that of the distance over which deltas change. */
function ruleFor(reach: number, accuracy: number): Rule {
  let order = 1;
  for (let error = reach / 12; error > accuracy && order < 24; order++) error *= reach / (32 * order);
  return gaussLegendre(order);
}

/**
 * E[2·Δ·Cov(δV, δS) − Δ·Cov(δS)·Δ]. By a change of measure, Cov(δV, δS/S) is the value at shifted spots less the value.
 * That is found as the integral of the deltas along the shift, which are cheaper than values and do not cancel.
 */
function takenOut(hedged: HedgedBook, ridges: Ridge[], { from, to }: Interval, tolerance: Tolerance): Estimate {
  const covariances = hedged.covariances(from, to);
  const shifts = hedged.rows.map((_, asset) => covariances.map((row) => hedged.moveOf(asset, row)));
  const comovements = shifts.map((row) => row.map((_, other) => Math.expm1(hedged.moveOf(other, row))));
  const variance = Math.max(...shifts.map((row, asset) => hedged.moveOf(asset, row)));
  const timeLeft = hedged.book.reduce(
    (least, { expiry }) => (expiry > from + EVE ? Math.min(least, expiry - from) : least),
    Infinity,
  );
  const { nodes, weights } = ruleFor(variance * ((to - from) / timeLeft + variance), tolerance.relative / CAUTION);
  const factors = shifts.map((row) => nodes.map((node) => row.map((shift) => Math.exp(node * shift))));
  const [held, exposures, shifted] = [0, 1, 2].map(() => new Float64Array(shifts.length));
  const expose = hedged.valuer(from, from, "deltas", exposures);
  const at = (spots: readonly number[]): number => {
    expose(spots);
    for (let i = 0; i < held.length; i++) held[i] = exposures[i];
    hedged.toHoldings(held);
    let sum = 0;
    for (let i = 0; i < held.length; i++) {
      sum -= held[i] * dot(comovements[i], held);
      for (let k = 0; k < nodes.length; k++) {
        for (let j = 0; j < held.length; j++) shifted[j] = spots[j] * factors[i][k][j];
        expose(shifted);
        sum += 2 * held[i] * weights[k] * dot(shifts[i], exposures);
      }
    }
    return sum;
  };
  return expectation(hedged.law(from), ridges, { at }, tolerance);
}

/** What the trades that expire on a date add to the variance of the payoffs, their covariance with later ones included. */
function addedAt(hedged: HedgedBook, ridges: Ridge[], expiry: number, tolerance: Tolerance): Estimate {
  const [before, after] = [hedged.valuer(expiry, expiry - EVE), hedged.valuer(expiry, expiry)];
  const sharp = ridges.map((ridge) => ({ ...ridge, sharp: ridge.width < 1e-3 }));
  return expectation(hedged.law(expiry), sharp, { at: (spots) => before(spots) ** 2 - after(spots) ** 2 }, tolerance);
}

/** Undefined if the two sides are so near each other that their difference cannot be trusted. */
export function varianceByQuadrature(
  hedged: HedgedBook,
  stops: readonly Stop[],
  breaks: readonly number[],
): number | undefined {
  const ridgesUnder = ridgesOf(hedged.book, hedged.market);
  const ridgesAt = (date: number): Ridge[] => ridgesUnder(hedged.law(date));
  const rounding = (1e-9 * hedged.gross) ** 2;
  for (let accuracy = FIRST_ACCURACY; ;) {
    const relative = CAUTION * accuracy;
    let [variance, size, error] = [0, 0, 0];
    for (const { time } of stops.filter(({ expiry }) => expiry)) {
      const added = addedAt(hedged, ridgesAt(time - EVE), time, { relative: relative / 10, absolute: rounding });
      variance += added.value;
      size += Math.abs(added.value);
      error += added.error;
    }
    const absolute = Math.max(relative * size, rounding) / (4 * stops.length);
    for (const interval of intervalsOf(stops, breaks, Math.ceil(-Math.log(accuracy) / Math.log(GAIN_BY_ORDER)))) {
      const taken = takenOut(hedged, ridgesAt(interval.from), interval, { relative, absolute });
      variance -= interval.weight * taken.value;
      error += interval.weight * taken.error;
    }
    if (size <= rounding) return Math.max(variance, 0);
    const doubt = Math.max(accuracy * size, error / (2 * CAUTION));
    if (doubt <= AIM * variance) return variance;
    if (accuracy <= BEST_ACCURACY || Number.isNaN(variance)) return undefined;
    accuracy = Math.max(Math.min(accuracy / 4, (AIM * Math.max(variance, doubt / 10)) / (2 * size)), BEST_ACCURACY);
  }
}
