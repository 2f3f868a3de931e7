import type { Market } from "../../market/market";
import { datesSpelt, isoDate, parseTimeOfDay } from "../dates";
import type { Field } from "../field";
import type { BookRow } from "./columns";
import type { Identity } from "./identity";

/** A time beside a symbol is the same expiry if it is within this many years, which allows for a weekend. */
const SAME_EXPIRY = 3 / 365;

/** The part of a day: a cell that shows a time, `16:00 NY`, `4pm`, 16 or 1600. Zero for a cut that is only named. */
function readTimeOfDay(field: Field): number {
  if (typeof field.value === "string" && !/\d/.test(field.value)) return 0;
  const number = field.numberOrNaN();
  if (number >= 0 && number < 1) return number;
  const clock = Number.isInteger(number)
    ? String(number <= 24 ? 100 * number : number).replace(/\d\d$/, ":$&")
    : field.text();
  const partOfDay = parseTimeOfDay(clock.replace(/ (?![ap]m\b)[a-z/_ ]+$/i, ""));
  return Number.isNaN(partOfDay) ? field.fail("it must be a time of day, such as 16:00") : partOfDay;
}

/** The date of a listed option. An expiry beside its symbol must agree, and may add the day or the hour. */
function listedDate(beside: Field, { symbol, field }: NonNullable<Identity["listed"]>, market: Market): number {
  const same = (date: number): boolean =>
    symbol.monthly ? isoDate(date).slice(0, 7) === isoDate(symbol.date).slice(0, 7) : Math.floor(date) === symbol.date;
  if (symbol.monthly && !beside.isDate())
    field.fail("this symbol gives only its month, so give the date in an expiry column");
  if (!beside.isSet) return symbol.date;
  if (beside.isDate()) {
    const readings = typeof beside.value === "string" ? datesSpelt(beside.value) : [];
    const date = (readings.length > 0 ? readings : [beside.date()]).find(same);
    if (date !== undefined) return date;
  } else if (Math.abs(beside.signedTime() - (symbol.date - (market.asof ?? NaN)) / 365) <= SAME_EXPIRY)
    return symbol.date;
  return beside.fail(
    `the symbol ${field.text()} expires ${isoDate(symbol.date).slice(0, symbol.monthly ? 7 : 10)}. Mend one of the two`,
  );
}

/** The cell that gives a row's expiry. */
export function expiryCell(row: BookRow, { listed, product }: Partial<Identity>): Field {
  const field = row.get("expiry");
  if (!field.blank) return field;
  return listed?.field ?? (product?.linear && row.has("value date") ? row.get("value date") : field);
}

/** Years from today, negative if it is past. */
export function readExpiry(row: BookRow, identity: Partial<Identity>, market: Market): number {
  const { listed } = identity;
  const field = expiryCell(row, identity);
  if (field.blank) field.fail("an expiry must be years, a tenor such as 3M, or a date. Write 0D for one that is now");
  const hour = row.has("expiry time") && row.get("expiry time").isGiven ? row.get("expiry time") : undefined;
  if (!listed && !(hour && field.isDate())) return field.signedTime(market);

  if (market.asof === undefined)
    field.fail(
      `${listed ? "a symbol's" : "a"} date needs an asof date to count from. Add an asof column to the market`,
    );
  const date = listed ? listedDate(row.get("expiry"), listed, market) : field.date();
  const [own, added] = [date % 1, hour ? readTimeOfDay(hour) : 0];
  if (own && added && Math.abs(own - added) > 1e-4)
    hour!.fail("the expiry has another time of day. Mend one of the two");
  return field.holding(own ? date : date + added).signedTime(market);
}
