import { accrualMeans } from "./accruals";
import { bendingTrades, notionalOf } from "./units";
import { cumulatedCurvature, peakCurvature } from "./cumulated";
import { refuseCrease } from "./position";
import type { CcInputs } from "./live-book";

export const AGGREGATES = ["sum", "max"] as const;
export const METHODS = ["adaptive", "grid"] as const;

/** How E[MAC] is aggregated over time. */
export interface Aggregation {
  aggregate: (typeof AGGREGATES)[number];
  method: (typeof METHODS)[number];
  /** Dates in all, for the largest value or for the grid. One a business day by default. */
  steps?: number;
  cells: number;
}

const MOST_DEFAULT_STEPS = 504;

/** Each period's steps, as their edges. A period has its share of them, and one at least. */
function stepsIn(edges: readonly number[], steps?: number): number[][] {
  const length = edges[edges.length - 1] - edges[0];
  const inAll = steps ?? Math.min(Math.round(252 * length), MOST_DEFAULT_STEPS);
  return edges.slice(1).map((to, period) => {
    const from = edges[period];
    const count = Math.max(Math.round((inAll * (to - from)) / length) || 1, 1);
    return Array.from({ length: count + 1 }, (_, k) => (k === count ? to : from + ((to - from) * k) / count));
  });
}

/** A book's curvature over each period between rising `edges`. The grid states no error. */
export function curvatureByPeriod(
  given: CcInputs,
  edges: readonly number[],
  { aggregate, method, steps, cells }: Aggregation,
): { value: number; error?: number }[] {
  const choice = { ...given.choice, notional: given.choice.notional ?? notionalOf(given.book) };
  const inputs = { ...given, choice, book: bendingTrades(given.book, choice) };
  refuseCrease(inputs.book, inputs.market, choice, inputs.start);
  if (method === "adaptive" && aggregate === "sum") return cumulatedCurvature(inputs, edges);
  const lists = stepsIn(edges, steps);
  const starts = lists.map((dates) => dates.slice(0, -1));
  if (method === "adaptive") return starts.map((dates) => peakCurvature(inputs, dates));

  const means = accrualMeans(inputs, [...starts.flat(), edges[edges.length - 1]], cells);
  return lists.map((dates) => {
    const own = means.splice(0, dates.length - 1);
    const step = dates[1] - dates[0];
    return {
      value: own.reduce((soFar, mean) => (aggregate === "max" ? Math.max(soFar, mean) : soFar + mean * step), 0),
    };
  });
}
