import { refuse } from "../../errors";
import type { Estimate } from "../../math/adaptive";
import { lastExpiry, SAME_DATE } from "../../products/trade";
import { meansAfter, spanByQuadrature, suitsQuadrature } from "./by-quadrature";
import { peakBySampling, spansBySampling } from "./by-sampling";
import { lengthOfSpans, spansOf } from "./spans";
import { negligibleMac, type CcInputs } from "./live-book";

// Each result comes by quadrature where that can be done and meets the accuracy, and else by sampling.

export const DEFAULT_ACCURACY = 0.005;
export const LOOSEST_ACCURACY = 0.2;

const NOTHING: Estimate = { value: 0, error: 0 };

/** `years` is 1 for a curvature, and the length of time for its integral. */
function isAccurate(inputs: CcInputs, { value, error }: Estimate, years: number): boolean {
  return error <= Math.max(inputs.accuracy * value, 10 * negligibleMac(inputs) * years);
}

function refuseRough({ value, error }: Estimate, accuracy: number): never {
  if (!Number.isFinite(value)) refuse("book", "its curvature has no finite mean in this market");
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
  const enough = (1.5 * error) / value;
  const advice = enough < LOOSEST_ACCURACY ? `Allow that with accuracy=${percent(enough)}, or split` : "Split";
  refuse(
    "book",
    `its curvature cannot be measured within ${percent(accuracy)}, as the error is still ${percent(error / value)} at the limit of work. ${advice} the book`,
  );
}

/** Errors of quadrature may all lean one way, but those of sampling are independent. */
function sumOf(parts: readonly Estimate[], independent: boolean): Estimate {
  const add = (a: number, b: number): number => (independent ? Math.hypot(a, b) : a + b);
  return parts.reduce((a, b) => ({ value: a.value + b.value, error: add(a.error, b.error) }), NOTHING);
}

/** Cumulated Curvature, ∫ E[MAC] dt, over each period between rising `edges`. */
export function cumulatedCurvature(inputs: CcInputs, edges: readonly number[]): Estimate[] {
  const spans = spansOf(inputs, edges);
  const byPeriod = (parts: readonly Estimate[], independent: boolean): Estimate[] =>
    edges.slice(1).map((_, period) =>
      sumOf(
        parts.filter((_, i) => spans[i].period === period),
        independent,
      ),
    );
  if (spans.length === 0) return byPeriod([], false);

  const years = lengthOfSpans(spans);
  if (suitsQuadrature(inputs, spans[0].from, spans[0].from + years, 7 + 10 * spans.length, edges.length - 1)) {
    const parts = spans.map((span) => spanByQuadrature(inputs, span));
    if (isAccurate(inputs, sumOf(parts, false), years)) return byPeriod(parts, false);
  }
  const parts = spansBySampling(inputs, spans);
  const whole = sumOf(parts, true);
  return isAccurate(inputs, whole, years) ? byPeriod(parts, true) : refuseRough(whole, inputs.accuracy);
}

/** The largest E[MAC] on some rising dates. */
export function peakCurvature(inputs: CcInputs, given: readonly number[]): Estimate {
  const end = lastExpiry(inputs.book);
  const dates = given.filter((date) => end - date > SAME_DATE);
  if (dates.length === 0) return NOTHING;
  if (suitsQuadrature(inputs, dates[0], dates[dates.length - 1] + 2 * SAME_DATE, dates.length)) {
    const means = dates.map((date) => meansAfter(inputs, date)(date));
    const peak = means.reduce((most, mean) => (mean.value <= most.value || Number.isNaN(most.value) ? most : mean));
    if (isAccurate(inputs, peak, 1)) return peak;
  }
  const peak = peakBySampling(inputs, dates);
  return isAccurate(inputs, peak, 1) ? peak : refuseRough(peak, inputs.accuracy);
}
