import { DEFAULT_ACCURACY, LOOSEST_ACCURACY } from "../risk/curvature/cumulated";
import { withFewerStops } from "../risk/curvature/daily-barriers";
import { AGGREGATES, type Aggregation, METHODS } from "../risk/curvature/periods";
import type { CcInputs } from "../risk/curvature/live-book";
import { refuse } from "../errors";
import type { Market } from "../market/market";
import { type Book, lastExpiry, underlyingsOf } from "../products/trade";
import { readFilled } from "./arguments";
import { refuseAbove } from "./capacity";
import { MAC_OPTIONS, readSurfaceChoice } from "./curvature";
import { choiceOption, optional, type Options } from "./options";

const MOST_PERIODS = 1000;
const DEFAULT_CELLS = 100;

/** As everywhere, a zero is the same as a blank. */
const lateTime = optional((field, market) => (field.blank ? undefined : { field, years: field.time(market) }));

export const CC_OPTIONS = {
  ...MAC_OPTIONS,
  from: lateTime,
  to: lateTime,
  aggregate: choiceOption(AGGREGATES, { total: "sum", integral: "sum", maximum: "max" }),
  method: choiceOption(METHODS, { exact: "adaptive", quadrature: "adaptive", rangeaccrual: "grid" }),
  steps: optional((field) => (field.blank ? undefined : field.integer(1, 10_000))),
  cells: optional((field) => (field.blank ? undefined : field.integer(2, 2000))),
  accuracy: optional((field) => {
    const accuracy = field.number() || DEFAULT_ACCURACY;
    if (accuracy >= 1e-4 && accuracy <= LOOSEST_ACCURACY) return accuracy;
    return field.fail("it must be from 0.01% to 20%, such as 0.5%");
  }, DEFAULT_ACCURACY),
};

type CcOptions = Options<typeof CC_OPTIONS>;

export function readCcInputs(book: Book, market: Market, options: CcOptions): CcInputs {
  const choice = readSurfaceChoice(options, market, underlyingsOf(book));
  return { book: withFewerStops(book, market), market, choice, start: options.time, accuracy: options.accuracy };
}

export function readAggregation({ aggregate, method, steps, cells = DEFAULT_CELLS }: CcOptions): Aggregation {
  return { aggregate, method, steps, cells };
}

/** The first and last date. They are the same where the book has expired before the first. */
export function readSpan({ time, from, to }: CcOptions, book: Book): [number, number] {
  if (from && from.years < time) from.field.fail("it must not be before time, since both count from today");
  const first = from?.years ?? time;
  if (to && to.years < first) to.field.fail(`it must not be before ${from ? "from" : "time"}`);
  return [first, Math.max(first, Math.min(to?.years ?? Infinity, lastExpiry(book)))];
}

/** The edges of the periods, from a count or from their end times. */
export function readEdges(cells: unknown, options: CcOptions, book: Book, market: Market): number[] {
  const [first, last] = readSpan(options, book);
  const fields = readFilled(cells, "periods");
  if (fields.length === 0) refuse("periods", "it is empty; it must be a count, such as 3, or a range of end times");
  if (fields.length === 1 && /^\d+$/.test(String(fields[0].value)) && !fields[0].isDate()) {
    const count = fields[0].integer(1, MOST_PERIODS);
    return Array.from({ length: count + 1 }, (_, k) => (k === count ? last : first + ((last - first) * k) / count));
  }
  refuseAbove(MOST_PERIODS, fields.length, "end times", "periods");
  const edges = [first];
  for (const field of fields) {
    const end = field.time(market);
    if (end <= edges[edges.length - 1])
      field.fail(`it must be later than ${edges.length > 1 ? "the end time before it" : "the start"}`);
    if (options.to && end > options.to.years + 1e-9) field.fail("it must not be later than the option to");
    edges.push(end);
  }
  return edges;
}
