import { longWorkAhead } from "../../budget";
import { type Estimate, integrateAdaptively, type Tolerance } from "../../math/adaptive";
import { expectation } from "../../valuation/expectation";
import { ridgesOf } from "../../valuation/ridges";
import { countOutcomes, macGivenSpots } from "./outcomes";
import { dateIn, type Span } from "./spans";
import { negligibleMac, liveAfter, type CcInputs } from "./live-book";
import { MOST_WORK } from "./work";

// CC by nested adaptive Gauss-Kronrod rules (Piessens and others, QUADPACK, 1983): over time, and at each date over one or
// two spots. The error stated is the lower-order rule's. The tests hold it within 0.05% of closed forms.

const QUICK_WORK = 3e5;
const MODERATE_WORK = 3e7;

/** About what sampling takes, so quadrature is the quicker below this however dear each point is. */
const FEW_POINTS = 3e5;

/**
 * Whether quadrature is the better way to so many `results`, from so many dates between `first` and `last`. If they will
 * take long, the work moves to a worker.
 */
export function suitsQuadrature(
  inputs: CcInputs,
  first: number,
  last: number,
  dates: number,
  results: number = 1,
): boolean {
  const live = liveAfter(inputs, first);
  const law = live.lawAt((first + last) / 2);
  const most = Math.min(results * Math.max(MODERATE_WORK / live.work, FEW_POINTS), MOST_WORK / live.work);
  const passes = law.rank > 2 ? Infinity : dates * countOutcomes(live, last);
  if (passes * 40 ** law.rank > most) return false;
  const ridges = ridgesOf(live.book, live.market)(law).length;
  // Each line has panels around each ridge, and in the plane each corner takes more lines.
  const points = passes * (40 + 20 * ridges) * (law.rank === 2 ? 30 + 5 * ridges : 1);
  if (points * live.work > QUICK_WORK) longWorkAhead();
  return points <= most;
}

function toleranceFor(inputs: CcInputs): Tolerance {
  return { relative: inputs.accuracy / 2, absolute: negligibleMac(inputs) };
}

/** E[MAC] at the dates from one date until the next expiry. */
export function meansAfter(inputs: CcInputs, from: number): (date: number) => Estimate {
  const live = liveAfter(inputs, from);
  const tolerance = toleranceFor(inputs);
  const ridgesUnder = ridgesOf(live.book, live.market);
  const bearing = live.choice.hedge === "none" ? (): number[] => live.shapeOperator.bearing() : undefined;
  return (date) => {
    const law = live.lawAt(date);
    return expectation(law, ridgesUnder(law), { at: macGivenSpots(live, date), bearing }, tolerance);
  };
}

export function spanByQuadrature(inputs: CcInputs, span: Span): Estimate {
  const meanAt = meansAfter(inputs, span.from);
  let [sum, errors] = [0, 0];
  const integrand = (s: number): number => {
    const { date, slope } = dateIn(span, s);
    const { value, error } = meanAt(date);
    sum += value * slope;
    errors += error * slope;
    return value * slope;
  };
  const { relative, absolute } = toleranceFor(inputs);
  const cuts = [0, ...(span.setsOut ? [0.5] : []), ...(span.turnsLate ? [0.92] : []), 1];
  const { value, error } = integrateAdaptively(integrand, cuts, {
    relative,
    absolute: absolute * (span.to - span.from),
  });
  return { value, error: Math.max(error, (value * errors) / sum || 0) };
}
