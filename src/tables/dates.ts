import { plainText } from "./numbers";
import { keyOf, remembering } from "./spelling";

/** Numbers from here on are Excel's date serials. This one is in 1954. */
export const FIRST_SERIAL = 20_000;
const LAST_SERIAL = 2_958_465;
const SERIAL_OF_1970 = 25_569;
const MILLISECONDS_A_DAY = 86_400_000;

/** In English, French, German, Spanish, Italian, Portuguese and Dutch. Any clear start of a name will do. */
const MONTHS = [
  "january janvier januar janner enero gennaio janeiro januari",
  "february fevrier februar febrero febbraio fevereiro februari",
  "march mars marz maerz mrz marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juin juni junio giugno junho",
  "july juillet juli julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october octobre oktober octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december decembre dezember diciembre dicembre dezembro",
].map((names) => names.split(" "));

const FILLER = /^(?:st|nd|rd|th|er|of|de|the|年|月|日|년|월|일|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)$/;
const TIME_OF_DAY = /[t ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?\d\d)?$/;

function monthNamed(word: string): number {
  const key = keyOf(word);
  const months = MONTHS.flatMap((names, i) => (names.some((name) => name.startsWith(key)) ? [i + 1] : []));
  return key.length >= 3 && months.length === 1 ? months[0] : NaN;
}

export function serialOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const real = year >= 1955 && year <= 9999 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real ? date.getTime() / MILLISECONDS_A_DAY + SERIAL_OF_1970 : NaN;
}

function yearOf(digits: string): number {
  return digits.length === 2 ? 2000 + Number(digits) : Number(digits);
}

/** The serial that a number stands for: itself, or that of 20270404. NaN if it is no date. */
export function dateOfNumber(number: number): number {
  if (number >= FIRST_SERIAL && number <= LAST_SERIAL) return number;
  return serialOf(Math.floor(number / 10_000), Math.floor(number / 100) % 100, number % 100);
}

function daysSpelt(text: string): number[] {
  if (/[^\p{L}\d ,./'()-]/u.test(text)) return [];
  const tokens = (text.match(/\d+|\p{L}+/gu) ?? []).filter((token) => !FILLER.test(token));
  if (tokens.length !== 3) return [];
  const [first, second, third] = tokens;
  const numbers = tokens.filter((token) => /\d/.test(token));
  if (numbers.length === 2) {
    const month = monthNamed(tokens.find((token) => !numbers.includes(token)) ?? "");
    const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
    return [serialOf(yearOf(year), month, Number(day))];
  }
  if (first.length === 4) return [serialOf(Number(first), Number(second), Number(third))];
  const year = yearOf(third);
  if (/[年년]/.test(text)) return [serialOf(yearOf(first), Number(second), Number(third))];
  return [serialOf(year, Number(second), Number(first)), serialOf(year, Number(first), Number(second))];
}

/** The part of a day that a time such as `16:00` or `4 pm` at the end of some plain text gives, and the text before it. */
function timeOfDayIn(plain: string): { partOfDay: number; rest: string } {
  const [clock = "", hours = "0", minutes = "0", seconds = "0", half] = TIME_OF_DAY.exec(plain) ?? [];
  const hour = half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : Number(hours);
  const partOfDay =
    hour > 24 || Number(minutes) > 59 ? NaN : (hour + Number(minutes) / 60 + Number(seconds) / 3600) / 24;
  return { partOfDay, rest: plain.slice(0, plain.length - clock.length) };
}

/** The part of a day that text such as `16:00` or `4:00 PM` spells, or NaN. */
export function parseTimeOfDay(text: string): number {
  const { partOfDay, rest } = timeOfDayIn(` ${plainText(text).replace(/^(\d\d?) ?([ap]m)$/, "$1:00$2")}`);
  return rest === "" ? partOfDay : NaN;
}

/** One serial, or a day-first one and a month-first one. A reading that is no date is NaN. */
const readingsOf = remembering((text): readonly number[] => {
  if (text.length > 64) return [];
  const { partOfDay, rest } = timeOfDayIn(plainText(text));
  return daysSpelt(rest).map((day) => day + partOfDay);
});

export const DATE_ORDERS = ["dmy", "mdy"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/**
 * The serials that some text could mean: none if it is no date, and two if its day and month could be swapped and no
 * order is given.
 */
export function datesSpelt(text: string, order?: DateOrder): readonly number[] {
  const readings = readingsOf(text);
  if (readings.length < 2) return Number.isNaN(readings[0]) ? [] : readings;
  return order
    ? [readings[DATE_ORDERS.indexOf(order)]].filter(Number.isFinite)
    : [...new Set(readings)].filter(Number.isFinite);
}

/** The order shown by those text dates that can be read in one way only. Undefined if there are none, or they differ. */
export function dateOrderIn(values: Iterable<unknown>): DateOrder | undefined {
  const orders = new Set<DateOrder>();
  for (const value of values) {
    const readings = typeof value === "string" && /^\W*\d\d?([-./]) ?\d\d?\1/.test(value) ? readingsOf(value) : [];
    if (readings.length < 2 || readings.filter(Number.isFinite).length !== 1) continue;
    orders.add(DATE_ORDERS[readings.findIndex(Number.isFinite)]);
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

export function isoDate(serial: number): string {
  return new Date((Math.floor(serial) - SERIAL_OF_1970) * MILLISECONDS_A_DAY).toISOString().slice(0, 10);
}

/** ACT/365. A date with no time of day has not passed until that day is over. */
export function yearsBetween(asof: number, date: number): number {
  return date === Math.floor(asof) ? 0 : (date - asof) / 365;
}

const UNITS_A_YEAR: readonly (readonly [RegExp, number, number])[] = [
  [/^(?:d|days?)$/, 1, 365],
  [/^(?:bds?|(?:business|trading|working)days?)$/, 1, 252],
  [/^(?:w|wks?|weeks?)$/, 7, 365],
  [/^(?:m|mos?|mths?|months?)$/, 1, 12],
  [/^(?:y|yrs?|years?)$/, 1, 1],
  [/^(?:h|hrs?|hours?)$/, 1, 365 * 24],
];

/** The years in a tenor such as `3M`, `1Y6M`, `-2 weeks` or `ON`, or NaN. */
export const parseTenor = remembering((text): number => {
  if (text.length > 64) return NaN;
  const tenor = plainText(text).replace(/(\d (?=\d))| /g, "$1");
  if (/^(?:o\/?n|overnight)$/.test(tenor)) return 1 / 365;
  if (!/^[-+]?(?:[.,]\d+-?[a-z]+|(?=\d))(?:\d+(?:[.,]\d+)?-?[a-z]+)*$/.test(tenor)) return NaN;
  let [years, lastLength] = [0, Infinity];
  for (const [, count, name] of tenor.matchAll(/([\d.,]+)-?([a-z]+)/g)) {
    const unit = UNITS_A_YEAR.find(([pattern]) => pattern.test(name));
    // 1Y6M is one tenor, but 1M 3M is two.
    if (!unit || unit[1] / unit[2] >= lastLength) return NaN;
    lastLength = unit[1] / unit[2];
    // 1,095D is three years, since days are counted whole.
    const grouped = unit[2] > 12 && /^[1-9]\d?[.,]\d{3}$/.test(count);
    years += (Number(count.replace(/[.,]/, grouped ? "" : ".")) * unit[1]) / unit[2];
  }
  return tenor.startsWith("-") ? 0 - years : years;
});
