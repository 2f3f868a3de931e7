// The fixings to come add up to spot × Y, where Y = R₁(1 + R₂(1 + …)) and R is a period's growth. The law of ln Y is
// built from the last period back, on grids (Carverhill and Clewlow, 1990). The trapezoid rule is then exact to
// rounding, since all that it integrates is smooth, and every weight is positive, so the far tails keep their digits.
import { checkpoint } from "../../budget";
import { gaussHermite } from "../../math/gauss";
import { normalCdf, normalPdf } from "../../math/normal";
import type { Period } from "../term-structure";

/** The law of a logarithm: point masses, each blurred by a normal of one standard deviation. */
export interface Mixture {
  logs: Float64Array;
  masses: Float64Array;
  deviation: number;
}

/** A grid's step, in the narrowest standard deviation that it must resolve. */
const STEP = 0.7;
/** Standard deviations that a normal is followed for, and the least mass that is kept. */
const TAIL = 9;
const LEAST_MASS = 1e-22;
/** No period's deviation is left below this share of the mixture's range, so that grids stay small. */
const FINEST = 1e-4;

function lastPeriod({ means, deviations }: Period): Mixture {
  return { logs: Float64Array.of(means[0]), masses: Float64Array.of(1), deviation: deviations[0] };
}

/** The law of ln R(1 + Y), from that of ln Y. */
function withEarlier({ logs, masses, deviation }: Mixture, { means, deviations }: Period): Mixture {
  const low = logs[0] - TAIL * deviation;
  // The mean of a lognormal comes from a standard deviation further up for each one of its own.
  const range = logs[logs.length - 1] + (TAIL + deviation) * deviation - low;
  const own = Math.max(deviations[0], FINEST * range);
  // ln(1 + e^y) bends on a scale of one, however high the vol.
  const step = STEP * Math.min(deviation, own, 0.7);
  const density = new Float64Array(Math.ceil(range / step) + 1);
  const stride = step / deviation;
  const fall = Math.exp(-stride * stride);
  checkpoint(density.length / 64);
  for (let j = 0; j < logs.length; j++) {
    const first = Math.max(Math.ceil((logs[j] - TAIL * deviation - low) / step), 0);
    const last = Math.min(first + Math.floor((2 * TAIL + deviation) / stride), density.length - 1);
    const z = (low + first * step - logs[j]) / deviation;
    let mass = masses[j] * stride * normalPdf(z);
    for (let i = first, ratio = Math.exp(-stride * (z + stride / 2)); i <= last; i++, mass *= ratio, ratio *= fall)
      density[i] += mass;
  }
  // A mass high up matters in proportion to its level.
  const from = density.findIndex((mass) => mass > LEAST_MASS);
  const peak = density.reduce((most, mass, i) => (mass > density[most] ? i : most), 0);
  const to = density.findLastIndex((mass, i) => mass * Math.exp(Math.max(i - peak, 0) * step) > LEAST_MASS) + 1;
  const kept = density.slice(from, to);
  // Any variance that was added must leave the mean growth as it was.
  const mean = means[0] + (deviations[0] ** 2 - own * own) / 2;
  return {
    logs: kept.map((_, i) => mean + Math.log1p(Math.exp(low + (from + i) * step))),
    masses: kept,
    deviation: own,
  };
}

/** The law of ln Y as seen from the start of each period but the first, which `averageOption` adds. */
export function laterLaws(periods: readonly Period[], keepAll: boolean): Mixture[] {
  const laws: Mixture[] = [];
  for (let k = periods.length - 1, law: Mixture | undefined; k > 0; k--) {
    law = law ? withEarlier(law, periods[k]) : lastPeriod(periods[k]);
    if (keepAll || k === 1) laws.push(law);
  }
  return laws.reverse();
}

/** E[(sign·(Y − strike))⁺] and its first three derivatives in the strike. */
export type OptionOnSum = (strike: number) => number[];

function onMixture({ logs, masses, deviation }: Mixture, sign: number): OptionOnSum {
  const means = logs.map((log) => Math.exp(log + (deviation * deviation) / 2));
  return (strike) => {
    const level = strike > 0 ? Math.log(strike) : -Infinity;
    let [value, chance, density, tilt] = [0, 0, 0, 0];
    for (let j = 0; j < logs.length; j++) {
      const d2 = (logs[j] - level) / deviation;
      const isSure = d2 > TAIL || d2 + deviation < -TAIL;
      if (isSure && sign * d2 < 0) continue;
      const exercised = isSure ? 1 : normalCdf(sign * d2);
      value += masses[j] * (means[j] * (isSure ? 1 : normalCdf(sign * (d2 + deviation))) - strike * exercised);
      chance += masses[j] * exercised;
      if (isSure) continue;
      const height = (masses[j] * normalPdf(d2)) / (strike * deviation);
      density += height;
      tilt += (height * (d2 / deviation - 1)) / strike;
    }
    return [sign * value, -sign * chance, density, tilt];
  };
}

/** An option on Y, from the period to the next fixing and the law from then on, if any. */
export function averageOption(first: Period, later: Mixture | undefined, sign: number): OptionOnSum {
  if (!later) return onMixture(lastPeriod(first), sign);
  if (first.deviations[0] > later.deviation / 3) return onMixture(withEarlier(later, first), sign);
  // Just before a fixing, a grid would have to be very fine. The value after it is smooth, so it is averaged instead.
  const afterFixing = onMixture(later, sign);
  const { nodes, weights } = gaussHermite(12);
  return (strike) => {
    const sums = [0, 0, 0, 0];
    nodes.forEach((z, i) => {
      const growth = Math.exp(first.means[0] + first.deviations[0] * z);
      afterFixing(strike / growth - 1).forEach((slope, n) => (sums[n] += weights[i] * slope * growth ** (1 - n)));
    });
    return sums;
  };
}
