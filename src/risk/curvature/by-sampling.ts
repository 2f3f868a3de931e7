import { longWorkAhead } from "../../budget";
import type { Estimate } from "../../math/adaptive";
import { gaussLegendre } from "../../math/gauss";
import { stopsBetween } from "./history";
import { LEAST_POINTS, SampledMean } from "./sampling";
import { dateIn, lengthOfSpans, type Span } from "./spans";
import { negligibleMac, type LiveBook, liveAfter, type CcInputs } from "./live-book";
import { MOST_WORK, refuseOverwork } from "./work";

// CC by randomised quasi-Monte Carlo (Owen, 1997) at the dates of a fixed Gauss rule in time. The error stated is three
// standard errors, and leaves out that rule's. The tests hold it within 0.5% of quadrature.

/** Pricers are kept between rounds while there are no more than this. */
const MOST_PRICERS = 2000;

/** The points in all before an error is believed, since a few may all miss a rare event, and so agree. */
const TRUSTED_POINTS = 16_384;
/** Where points are dear, as many as this much work buys. */
const TRUSTED_WORK = 3e6;

/** A result states three standard errors as its error, and aims to fit this many within the accuracy. */
const STANDARD_ERRORS = { stated: 3, aim: 4 };

/** Until this much work is done, a sum aims at half that error. */
const SPARE_WORK = 1e6;

/** A sum's error is measured over all its dates, so each needs fewer copies than a peak, which stands alone. */
const COPIES = { sum: 4, peak: 16 };

function refuseHopeless(inputs: CcInputs, dates: readonly number[]): void {
  const { pathDependent, book, work: each } = liveAfter(inputs, dates[0]);
  const legs =
    stopsBetween(pathDependent, inputs.market, inputs.start, dates[dates.length - 1]).length * pathDependent.length;
  // Two rounds, in which about half of the trades are alive and half of the fixings are past.
  const work = dates.length * LEAST_POINTS * (each + legs);
  const task = `following ${book.length.toLocaleString("en-US")} trades over ${dates.length.toLocaleString("en-US")} dates`;
  refuseOverwork(work, "book", task, "Split the book, or shorten the time with from and to");
  longWorkAhead();
}

/** Starts a mean at each of some rising dates, and refines whichever is `neediest` until none is or the work is spent. */
function refined(
  inputs: CcInputs,
  dates: readonly number[],
  copies: number,
  neediest: (means: readonly SampledMean[]) => SampledMean | undefined,
): SampledMean[] {
  refuseHopeless(inputs, dates);
  let work = 0;
  const refine = (mean: SampledMean): void => {
    work -= mean.points * mean.workAPoint;
    mean.refine();
    work += mean.points * mean.workAPoint;
    if (dates.length * inputs.book.length > MOST_PRICERS) mean.rest();
  };
  let live: LiveBook | undefined;
  const means = dates.map((date, seed) => {
    if (!live?.isLiveAt(date)) live = liveAfter(inputs, date);
    const mean = new SampledMean(live, date, copies, seed);
    const trusted = Math.min(TRUSTED_POINTS, TRUSTED_WORK / mean.workAPoint) / dates.length;
    while (mean.points <= Math.max(LEAST_POINTS, trusted / 2)) refine(mean);
    return mean;
  });
  for (let mean = neediest(means); mean && work + mean.points * mean.workAPoint <= MOST_WORK; mean = neediest(means))
    refine(mean);
  return means;
}

function largestBy(means: readonly SampledMean[], score: (mean: SampledMean, i: number) => number): SampledMean {
  return means[means.reduce((best, mean, i) => (score(mean, i) > score(means[best], best) ? i : best), 0)];
}

/** Each span's integral, on Gauss's rule of an order that grows with its share of the time. Their errors are independent. */
export function spansBySampling(inputs: CcInputs, spans: readonly Span[]): Estimate[] {
  const length = lengthOfSpans(spans);
  const nodes = spans.flatMap((span, number) => {
    const effort = 14 + (span.setsOut ? 6 : 0) + (span.turnsLate ? 12 : 0);
    const rule = gaussLegendre(
      Math.max(spans.length > 100 ? 2 : 3, Math.ceil(effort * Math.sqrt((span.to - span.from) / length))),
    );
    return rule.nodes.map((s, i) => {
      const { date, slope } = dateIn(span, s);
      return { number, date, weight: rule.weights[i] * slope };
    });
  });
  const floor = negligibleMac(inputs) * length;
  const means = refined(
    inputs,
    nodes.map(({ date }) => date),
    COPIES.sum,
    (soFar) => {
      const value = soFar.reduce((sum, mean, n) => sum + nodes[n].weight * mean.value, 0);
      const variance = soFar.reduce((sum, mean, n) => sum + (nodes[n].weight * mean.error) ** 2, 0);
      const work = soFar.reduce((sum, mean) => sum + mean.points * mean.workAPoint, 0);
      const aim = STANDARD_ERRORS.aim * (work < SPARE_WORK ? 2 : 1);
      if (!(aim * Math.sqrt(variance) > Math.max(inputs.accuracy * value, floor))) return undefined;
      return largestBy(soFar, (mean, n) => (nodes[n].weight * mean.error) ** 2 / (mean.points * mean.workAPoint));
    },
  );
  const totals = spans.map(() => ({ value: 0, error: 0 }));
  nodes.forEach(({ number, weight }, n) => {
    totals[number].value += weight * means[n].value;
    totals[number].error = Math.hypot(totals[number].error, STANDARD_ERRORS.stated * weight * means[n].error);
  });
  return totals;
}

/** The largest E[MAC] on some rising dates. A date needs only enough points to show that it is below the peak. */
export function peakBySampling(inputs: CcInputs, dates: readonly number[]): Estimate {
  const floor = negligibleMac(inputs);
  const means = refined(inputs, dates, COPIES.peak, (soFar) => {
    const highest = largestBy(soFar, ({ value, error }) => value + STANDARD_ERRORS.aim * error);
    return STANDARD_ERRORS.aim * highest.error > Math.max(inputs.accuracy * highest.value, floor) ? highest : undefined;
  });
  const { value } = largestBy(means, (mean) => mean.value);
  const most = Math.max(...means.map((mean) => mean.value + STANDARD_ERRORS.stated * mean.error));
  return { value, error: most - value };
}
