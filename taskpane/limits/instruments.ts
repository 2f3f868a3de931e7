// What a plan may trade, where the user has listed nothing.
import type { Underlying } from "../../src/market/market";
import type { Book } from "../../src/products/trade";
import { isoDate } from "../../src/tables/dates";
import { writeExpiry } from "../../src/tables/own-columns";
import { deviationOf } from "../inputs/levels";
import { significant } from "../numbers";
import { type Live, unplaced } from "../sheets/live";
import type { CellValue } from "../workbook/workbook";
import type { Holding } from "./zone";

/** Each by its type, its years to expiry, and its strike in standard deviations from spot. */
const OPTIONS = [
  ["call", 1 / 12, 0],
  ["call", 1, 0],
  ["call", 0.25, 0.7],
  ["put", 0.25, -0.7],
] as const;

/** A date's serial number leaves this when divided by 7, on a Friday. */
const FRIDAY = 6;

/** The third Friday nearest a date, when monthly options expire. */
function monthlyExpiry(date: number): number {
  const friday = FRIDAY + 7 * Math.round((date - FRIDAY) / 7);
  const near = [0, 7, -7, 14, -14].map((days) => friday + days);
  return near.find((each) => Math.ceil(Number(isoDate(each).slice(8)) / 7) === 3)!;
}

/** On a dated market a tenor would never run down. The book's own expiries are known to trade, so one near is taken. */
function listedExpiry(years: number, held: Book, asof?: number): number {
  if (asof === undefined) return years;
  const distance = (expiry: number): number => Math.abs(Math.log(expiry / years));
  const nearest = held.reduce((best, { expiry }) => (distance(expiry) < distance(best) ? expiry : best), Infinity);
  return distance(nearest) < Math.LN2 ? nearest : (monthlyExpiry(asof + 365 * years) - asof) / 365;
}

/** A multiple of 1, 2.5 or 5 times a power of ten, as exchanges list them. */
function listedStrike(underlying: Underlying, years: number, deviations: number): number {
  const deviation = deviationOf(underlying, years);
  const level = underlying.spot * Math.exp(deviations * deviation);
  const least = (level * Math.min(deviation, 0.5)) / 8;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [2.5, 5, 10].find((each) => each * power >= least)!;
  return significant(step * Math.round(level / step), 12);
}

/** Stock and a few options on each underlying, which are American where the book's are. */
export function listedInstruments({ quotes, rows, trades = [] }: Holding): Live {
  const lines = rows.flatMap((row): CellValue[][] => {
    const underlying = quotes.underlyings[row];
    const held = trades.filter(({ product, underlyings }) => product === "vanilla" && underlyings[0] === row);
    const exercise = held.length > 0 && held.every(({ terms }) => terms.exercise) ? "american" : null;
    const options = OPTIONS.map(([type, years, deviations]) => {
      const expiry = writeExpiry(listedExpiry(years, held, quotes.asof), quotes);
      return [type, underlying.name, listedStrike(underlying, years, deviations), expiry, exercise];
    });
    return [["stock", underlying.name, null, null, null], ...options];
  });
  const table = [["product", "underlying", "strike", "expiry", "exercise"], ...lines];
  return unplaced(lines.some((line) => line.at(-1)) ? table : table.map((line) => line.slice(0, -1)));
}
