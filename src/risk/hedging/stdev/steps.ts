import { golubWelsch } from "../../../math/gauss";
import type { Stop } from "../calendar";

/** A time for which a hedge is held, standing for `weight` such times. */
export interface Interval {
  from: number;
  to: number;
  weight: number;
}

/** Gauss's rule for the sum of a smooth function over `count` whole numbers from zero, by Gram's polynomials. */
function sumRule(count: number, order: number): { at: number; weight: number }[] {
  if (count <= order) return Array.from({ length: count }, (_, at) => ({ at, weight: 1 }));
  const { nodes, weights } = golubWelsch(order, (k) => (k / 2) * Math.sqrt((count ** 2 - k ** 2) / (4 * k ** 2 - 1)));
  return nodes.map((node, i) => ({ at: node + (count - 1) / 2, weight: weights[i] * count }));
}

/** Each block of steps starts this many times as far from the next expiry as it ends. */
const GROWTH = 3;

/** A rule's relative error on such a block falls by this factor with each order. */
export const GAIN_BY_ORDER = ((Math.sqrt(GROWTH) + 1) / (Math.sqrt(GROWTH) - 1)) ** 2;

/**
 * A few intervals whose weighted sum is the sum over all the intervals between stops. What a step adds to the variance
 * is a smooth function of its date, but for expiries and for the `breaks` in the curves.
 */
export function intervalsOf(stops: readonly Stop[], breaks: readonly number[], order: number): Interval[] {
  const isPlain = (i: number): boolean =>
    stops[i].step !== undefined &&
    stops[i + 1].step !== undefined &&
    !breaks.some((time) => stops[i].time <= time && time < stops[i + 1].time);
  const intervals: Interval[] = [];
  for (let end = stops.length - 1, expiry = end; end > 0;) {
    if (stops[end].expiry) expiry = end;
    const most = Math.max((GROWTH - 1) * (expiry - end), order);
    let start = end - 1;
    while (start > 0 && end - start < most && !stops[start].expiry && isPlain(start) && isPlain(start - 1)) start--;
    const length = (stops[end].time - stops[start].time) / (end - start);
    for (const { at, weight } of sumRule(end - start, order)) {
      const from = stops[start].time + at * length;
      intervals.push({ from, to: from + length, weight });
    }
    end = start;
  }
  return intervals;
}
