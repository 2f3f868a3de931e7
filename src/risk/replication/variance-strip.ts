import { refuse } from "../../errors";
import { normalCdf, normalPdf } from "../../math/normal";
import { optionGreeks } from "../../valuation/one-option";
import { LegMaker } from "./legs";
import { levelsAround, stripLegs, variancePayoff } from "./replicate";

/** The shares of the variance that a strip may miss beyond its ends, and may overpay between its strikes. */
const MOST_MISSED = 0.01;
const MOST_OVERPAID = 0.2;

/**
 * The mean of the variance payoff less its chord through two levels, counted only where spot ends between `from` and
 * `to`. Levels are shares of the forward, and spot is lognormal.
 */
function meanAboveChord([left, right]: readonly number[], from: number, to: number, deviation: number): number {
  const [low, high] = [from, to].map((level) => Math.log(level) / deviation + deviation / 2);
  const chance = normalCdf(high) - normalCdf(low);
  const spot = normalCdf(high - deviation) - normalCdf(low - deviation);
  const log = deviation * (normalPdf(low) - normalPdf(high) - (deviation * chance) / 2);
  return 2 * (Math.log(left) * chance + (Math.log(right / left) / (right - left)) * (spot - left * chance) - log);
}

/** Refuses a strip whose cost is not the swap's. Each stretch is judged at the vols of the strikes beside it. */
function refuseUnsound(strikes: readonly number[], deviations: readonly number[], forward: number, cost: number): void {
  const levels = levelsAround(strikes).map((level) => level / forward);
  const last = strikes.length - 1;
  const missed =
    meanAboveChord(levels.slice(0, 2), 0, levels[0], deviations[0]) +
    meanAboveChord(levels.slice(-2), levels[last + 2], Infinity, deviations[last]);
  const overpaid = levels.slice(1).reduce((total, level, i) => {
    const deviation = (deviations[Math.max(i - 1, 0)] + deviations[Math.min(i, last)]) / 2;
    return total - meanAboveChord([levels[i], level], levels[i], level, deviation);
  }, 0);
  const fair = Math.max(cost + missed - overpaid, Math.min(...deviations) ** 2);
  const rounded = (value: number): number => Number(value.toPrecision(3));
  if (missed > MOST_MISSED * fair) {
    const [low, high] = [-deviations[0], deviations[last]].map((move) => forward * Math.exp(3 * move - move ** 2 / 2));
    const ends = `${rounded(Math.min(low, strikes[0]))} to ${rounded(Math.max(high, strikes[last]))}`;
    refuse(
      "strikes",
      `the strip is too narrow, and misses about ${rounded((100 * missed) / fair)}% of the variance. Extend it to run from ${ends}`,
    );
  }
  if (overpaid > MOST_OVERPAID * fair)
    refuse(
      "strikes",
      `they are too far apart, which adds about ${rounded((100 * overpaid) / fair)}% to the variance. Space them ${rounded((forward * Math.min(Math.sqrt(fair), 0.5)) / 4)} apart or less`,
    );
}

/** The yearly variance that a strip of options at rising strikes, each at its own vol, locks in. */
export function stripVariance(
  strikes: readonly number[],
  vols: readonly number[],
  forward: number,
  expiry: number,
): number {
  const make = new LegMaker({ id: "", product: "", underlyings: [0], quantity: 1, expiry, terms: {} });
  const volAt = new Map(strikes.map((strike, i) => [strike, vols[i]]));
  // On the forward with no rates, values are at expiry.
  const cost = stripLegs(make, variancePayoff(forward), strikes, forward).reduce(
    (total, { product, terms, quantity }) => {
      const option = { product, terms, spot: forward, expiry, vol: volAt.get(terms.strike!) ?? 0, rate: 0, yield: 0 };
      return total + quantity * optionGreeks(option, ["price"])[0];
    },
    0,
  );
  const deviations = vols.map((vol) => vol * Math.sqrt(expiry));
  refuseUnsound(strikes, deviations, forward, cost);
  return cost / expiry;
}
