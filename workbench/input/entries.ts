// What typed or pasted text becomes in a cell. It is a number or a date only where XG's tables would read the same one.
import { type DateOrder, dateOrderIn, datesSpelt, isoDate, parseTimeOfDay } from "../../src/tables/dates";
import { type Marks, marksIn, parseNumber, plainText, splitList } from "../../src/tables/numbers";

export interface Entry {
  value: string | number | boolean;
  /** The number format that the text shows, such as `0.0%`. */
  format?: string;
}

export interface Reading {
  /** Gives the entry for one of the block's texts. */
  entryOf(text: string): Entry;
  /** What to tell the user about dates and numbers that the block does not settle. */
  doubts: { dates?: string; numbers?: string };
}

const POINT = (): Marks => ({ comma: false, point: true });
const COMMA = (): Marks => ({ comma: true, point: false });

/** A double holds no more, so a longer whole number is an id. */
const MOST_DIGITS = 15;
/** Not `30303E102`, which is a CUSIP. */
const EXPONENT = /^([-+]?(?:\d|\d*[.,]\d+))e[-+]?\d+$/;
const THOUSANDS = /\d,\d{3}(?!\d)/;
const IN_FIGURES = /^(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2\d{4}|\d\d?([./])\d\d?\3\d\d)(?:$|[t ]\d\d?:)/;
const TIME_ZONE = /:\d\d.*(?:z|utc|gmt|[-+]\d\d:?\d\d)$/;
/** 1 January 2070. The tables would take `16-Jul-98` to be in 2098. */
const FAR_AHEAD = 62_094;

/** Reads a block of texts as a whole, so that one `18,5%` or `03/19/2027` settles how the others are meant. */
export function readBlock(texts: Iterable<string>): Reading {
  const distinct = [...new Set(texts)];
  const [dates, numbers] = [readDates(distinct), readNumbers(distinct)];
  const entryOf = (text: string): Entry => {
    if (/^(true|false)$/i.test(text)) return { value: /^t/i.test(text) };
    return numbers.entryOf(text) ?? dates.entryOf(text) ?? timeOfDay(text) ?? { value: text };
  };
  const entries = new Map(distinct.map((text) => [text, entryOf(text)]));
  return {
    entryOf: (text) => entries.get(text) ?? entryOf(text),
    doubts: { dates: dates.doubt, numbers: numbers.doubt },
  };
}

interface Reader {
  entryOf(text: string): Entry | undefined;
  doubt?: string;
}

/** Whether nothing is lost if the text gives way to its number. Letters would be: `3M` may be a tenor. */
function isBareNumber(text: string): boolean {
  const plain = plainText(text).replace(EXPONENT, "$1");
  return !/\p{L}|^0\d/u.test(plain) && !(/^\d+$/.test(plain) && plain.length > MOST_DIGITS);
}

/** Such as the weights `60,40` or the strikes `95 100 105`. No item of a list starts as `000` does. */
function mayBeList(text: string): boolean {
  const items = splitList(text, POINT);
  return items.length > 1 && items.every((item) => /^-?(?:0|[1-9]\d*)$/.test(item)) && !THOUSANDS.test(text);
}

function readNumbers(texts: string[]): Reader {
  const marks = marksIn(texts);
  const decimalCommas = marks.comma && !marks.point && marksIn(texts.filter((text) => !mayBeList(text))).comma;
  const twoWays = texts.filter((text) => Math.abs(parseNumber(text, POINT) - parseNumber(text, COMMA)) > 0);
  // The tables settle such a text by the text around it, which must therefore stay too.
  const open = marks.comma ? twoWays.find((text) => !decimalCommas || !isBareNumber(text)) : undefined;
  const guessed = marks.comma || marks.point ? undefined : twoWays.find((text) => text.includes("."));
  return {
    entryOf(text) {
      const value = parseNumber(text, () => marks);
      if (Number.isNaN(value) || !isBareNumber(text)) return undefined;
      if ((open && /[.,]/.test(plainText(text))) || (!decimalCommas && mayBeList(text))) return undefined;
      return { value, format: formatOf(plainText(text), value) };
    },
    doubt:
      (open && `${open} could have a decimal mark or a thousands mark, so numbers like it are left as text.`) ??
      (guessed && `${guessed} was read as ${parseNumber(guessed, POINT)}, as nothing else has a decimal comma.`),
  };
}

function formatOf(plain: string, value: number): string | undefined {
  const percent = plain.includes("%");
  const [, whole = "", fraction = ""] = /^[^\d.,]*([\d.,' ]*?)(?:[.,](\d+))?\D*$/.exec(plain) ?? [];
  // The last mark groups thousands if the digits without it give the number.
  const decimals = Number(whole.replace(/\D/g, "") + fraction) === Math.abs(value) && value ? 0 : fraction.length;
  const places = decimals ? `.${"0".repeat(decimals)}` : "";
  if (percent) return `0${places}%`;
  const currency = /\p{Sc}/u.exec(plain)?.[0];
  const grouped = /\d\D\d/.test(whole) || decimals < fraction.length;
  return currency || grouped ? `${currency ? `"${currency}"` : ""}#,##0${places}` : undefined;
}

/** The dates that some text could be. A list such as `10, 20, 30` is none, though a table's date column takes it. */
function datesIn(text: string, order?: DateOrder): readonly number[] {
  const plain = plainText(text);
  if (!(IN_FIGURES.test(plain) || /\p{L}/u.test(plain)) || TIME_ZONE.test(plain)) return [];
  return datesSpelt(text, order).filter((serial) => serial < FAR_AHEAD || /\d{4}/.test(plain));
}

function readDates(texts: string[]): Reader {
  const dates = texts.filter((text) => datesIn(text).length > 0);
  const order = dateOrderIn(dates);
  const open = order ? undefined : dates.find((text) => datesIn(text).length > 1);
  return {
    entryOf(text) {
      const [value] = datesIn(text, order);
      if (value === undefined || (open && /^\d\d?[-./]\d/.test(plainText(text)))) return undefined;
      return { value, format: Number.isInteger(value) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm" };
    },
    doubt: open && `${open} could be ${datesIn(open).map(isoDate).join(" or ")}, so dates like it are left as text.`,
  };
}

function timeOfDay(text: string): Entry | undefined {
  const value = /^\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?$/i.test(text) ? parseTimeOfDay(text) : NaN;
  return value > 0 ? { value, format: "hh:mm" } : undefined;
}
