import { curvatureByPeriod } from "../src/risk/curvature/periods";
import { refuse } from "../src/errors";
import type { Book } from "../src/products/trade";
import {
  choiceOption,
  flagOption,
  getOption,
  readBook,
  readBookInputs,
  readScalar,
  writeReport,
  writeTable,
} from "../src/tables";
import { CC_OPTIONS, readEdges, readAggregation, readSpan, readCcInputs } from "../src/tables/curvature-cumulated";

const TOTAL_OPTIONS = { ...CC_OPTIONS, get: choiceOption(["cc", "error"]) };

/**
 * Cumulated Curvature: the MAC that the book can expect to meet, summed over its life. It gauges how hard it is to hedge.
 * @customfunction CC.TOTAL CC.TOTAL
 * @param book The trades.
 * @param market The market table.
 * @param [options] from= and to= limit the time. aggregate=max gives the largest expected MAC on steps= dates. method=grid, with steps= and cells=, is Chicot's range-accrual sum. accuracy= (0.5%); get=error gives the estimated error. Also hedge, notional, time, scale, axes and underlying, as for XG.MAC.
 * @returns MAC × years.
 * @example =XG.CC.TOTAL(book, market)
 */
export function ccTotal(book: unknown[][], market: unknown[][], options?: unknown[][]): number {
  const read = readBookInputs(book, market, options, TOTAL_OPTIONS);
  const aggregation = readAggregation(read.options);
  if (read.options.get === "error" && aggregation.method === "grid")
    refuse("options", "method=grid has no estimate of its error. Compare it with the default method instead");
  const inputs = readCcInputs(read.book, read.market, read.options);
  const [{ value, error }] = curvatureByPeriod(inputs, readSpan(read.options, read.book), aggregation);
  return read.options.get === "error" ? error! : value;
}

const PERIODS_OPTIONS = { ...CC_OPTIONS, errors: flagOption };

/**
 * Cumulated Curvature period by period, which shows when in its life a book is hard to hedge.
 * @customfunction CC.PERIODS CC.PERIODS
 * @param book The trades.
 * @param market The market table.
 * @param periods A number of equal periods, or their end times. For one end time in whole years, write 1Y.
 * @param [options] As for XG.CC.TOTAL. errors=true adds a column of estimated errors.
 * @returns A table of from and to, in years, cc, and its share of the periods' sum.
 * @example =XG.CC.PERIODS(book, market, 3, "hedge=none")
 */
export function ccPeriods(
  book: unknown[][],
  market: unknown[][],
  periods: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const read = readBookInputs(book, market, options, PERIODS_OPTIONS);
  const edges = readEdges(periods, read.options, read.book, read.market);
  const inputs = readCcInputs(read.book, read.market, read.options);
  const parts = curvatureByPeriod(inputs, edges, readAggregation(read.options));
  const sum = parts.reduce((total, { value }) => total + value, 0);
  const records = parts.map(({ value, error }, i) => ({
    from: edges[i],
    to: edges[i + 1],
    cc: value,
    share: sum && value / sum,
    error,
  }));
  return writeTable(["from", "to", "cc", "share", ...(read.options.errors ? (["error"] as const) : [])], records);
}

const ACCEPT_OPTIONS = { ...CC_OPTIONS, get: getOption };

/**
 * Chicot's test of a new deal: accept it if its Cumulated Curvature is at most maxRatio times a reference trade's.
 * @customfunction CC.ACCEPT CC.ACCEPT
 * @param book The deal.
 * @param reference A book whose risk the desk knows, in the size to compare with.
 * @param market The market table.
 * @param maxRatio The largest ratio to accept.
 * @param [options] As for XG.CC.TOTAL, for both books. Use scale=percent where their spots differ in size. get= returns one line, such as get=verdict.
 * @returns A report of cc, reference cc, ratio and verdict.
 * @example =XG.CC.ACCEPT(book, {"product","underlying","expiry";"spread","A, B","90BD"}, market, 2)
 */
export function ccAccept(
  book: unknown[][],
  reference: unknown[][],
  market: unknown[][],
  maxRatio: unknown,
  options?: unknown[][],
): unknown[][] {
  const read = readBookInputs(book, market, options, ACCEPT_OPTIONS);
  const yardstick = readBook(reference, read.market, { ...read.shared, argument: "reference" });
  const most = readScalar(maxRatio, "maxRatio").positive();
  const aggregation = readAggregation(read.options);
  const totalOf = (trades: Book): number => {
    const inputs = readCcInputs(trades, read.market, read.options);
    return curvatureByPeriod(inputs, readSpan(read.options, trades), aggregation)[0].value;
  };
  const referenceCc = totalOf(yardstick);
  if (referenceCc === 0)
    refuse(
      "reference",
      "it has no curvature under these options, so there is no ratio. Choose an option trade that has some",
    );
  const cc = totalOf(read.book);
  const ratio = cc / referenceCc;
  // A multiple of the reference must not fail at that very ratio by rounding.
  const verdict = ratio <= most * (1 + 1e-9) ? "accept" : "reject";
  return writeReport(
    [
      ["cc", cc],
      ["reference cc", referenceCc],
      ["ratio", ratio],
      ["verdict", verdict],
    ],
    read.options.get,
  );
}
