/** The decimal marks that a table's numbers are seen to use. They settle what `1,250` and `1.250` mean. */
export interface Marks {
  comma: boolean;
  point: boolean;
}

const LONGEST = 64;
const SIMPLE = /^-?(?:\d+|(?:0|\d{4,})?\.\d+|\d+\.(?:\d\d?|\d{4,}))$/;
const THOUSANDS = /^-?[1-9]\d{0,2}(?:,\d{3})+$/;
const CURRENCY = /(?:us|[achs]|hk|nz)?\p{Sc}|\b(?:usd|eur|gbp|jpy|chf|cad|aud)\b/gu;
const PARTS = /^([-+]?) ?([\d.,][\d.,' ]*?)(?:e([-+]?\d{1,3}))? ?([a-z%]*) ?(-?)$/;
/** In threes, or in twos before the last three, as in India. */
const GROUPED = /^[1-9]\d{0,2}(?:([.,' ])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})$/;
const EITHER_WAY = /^[1-9](?:\d*,|\d{0,2}\.)\d{3}$/;

const POWERS_OF_TEN = new Map(
  Object.entries({ "": 0, "%": -2, pct: -2, bp: -4, bps: -4, k: 3, m: 6, mm: 6, mn: 6, mio: 6, mln: 6 }).concat(
    Object.entries({ thousand: 3, million: 6, b: 9, bn: 9, billion: 9 }),
  ),
);

/** The zeros of the Arabic, Persian, Devanagari, Bengali and Thai digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

function westernDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  const zero = ZEROS.find((first) => code >= first && code < first + 10);
  return zero === undefined ? digit : String(code - zero);
}

/** Lower-case text with the digits, dashes, spaces and marks of other scripts and keyboards made plain. */
export function plainText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text.toLowerCase();
  return (
    text
      // Normalising would turn 10² into 102.
      .replace(/\p{No}/gu, "?")
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\p{Cf}/gu, "")
      .replace(/\p{Nd}/gu, westernDigit)
      .replace(/[\u2010-\u2015\u2212]/g, "-")
      .replace(/[\u2019\u02bc\u066c]/g, "'")
      .replace(/\u066b/g, ".")
      .replace(/\u066a/g, "%")
      .replace(/\s+/g, " ")
      .trim()
  );
}

/** Where the decimal mark stands among digits and separators, or −1. */
function decimalMarkIn(digits: string, marks: () => Marks): number {
  const last = Math.max(digits.lastIndexOf(","), digits.lastIndexOf("."));
  if (last < 0 || digits.indexOf(digits[last]) < last) return -1;
  if (!EITHER_WAY.test(digits)) return last;
  const { comma, point } = marks();
  return (digits[last] === "," ? comma : point || !comma) ? last : -1;
}

const bothMarks = (): Marks => ({ comma: true, point: true });

/** The number that some text spells, or NaN. `marks` is asked only where the text could be read two ways. */
export function parseNumber(text: string, marks: () => Marks): number {
  if (text.length > LONGEST) return NaN;
  if (SIMPLE.test(text)) return Number(text);
  if (THOUSANDS.test(text) && !marks().comma) return Number(text.replaceAll(",", ""));
  const bare = plainText(text).replace(CURRENCY, "").trim();
  const bracketed = /^\((.*)\) ?([a-z%]*)$/.exec(bare);
  const parts = PARTS.exec(bracketed ? bracketed[1].trim() + bracketed[2] : bare);
  if (!parts) return NaN;
  const [, sign, digits, exponent = "0", suffix, trailingMinus] = parts;
  const power = POWERS_OF_TEN.get(suffix);
  const signs = [sign, trailingMinus, bracketed].filter(Boolean).length;
  if (power === undefined || signs > 1) return NaN;

  // Nobody quotes thousands of percent, or groups a mantissa.
  const mark = decimalMarkIn(digits, power === -2 || parts[3] ? bothMarks : marks);
  const whole = mark < 0 ? digits : digits.slice(0, mark);
  const fraction = mark < 0 ? "" : digits.slice(mark + 1);
  if (!/^\d*$/.test(fraction) || !(/^\d*$/.test(whole) || GROUPED.test(whole))) return NaN;
  // Scaling in the text gives exactly the number that Excel holds for 7%, which 7 × 0.01 is not.
  const size = Number(`${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) + power}`);
  if (size === Infinity) return NaN;
  return signs === 1 && sign !== "+" ? 0 - size : size;
}

/** The decimal marks shown by those values that can be read in one way only. */
export function marksIn(values: Iterable<unknown>): Marks {
  const marks = { comma: false, point: false };
  const seen = new Set<string>();
  for (const value of values) {
    if (typeof value !== "string" || !/[.,\uff0c\uff0e\u066b]/.test(value) || EITHER_WAY.test(value)) continue;
    if (seen.has(value)) continue;
    seen.add(value);
    if (SIMPLE.test(value) || THOUSANDS.test(value)) {
      marks.point ||= !EITHER_WAY.test(value.replace("-", ""));
      continue;
    }
    for (const item of value.split(";")) {
      if (item.length > LONGEST) continue;
      const digits = /^[^\d.,]{0,5}(\d[\d.,' ]*\d)[^\d.,]*(?:e[-+]?\d+)?$/.exec(plainText(item))?.[1];
      if (!digits || EITHER_WAY.test(digits) || Number.isNaN(parseNumber(digits, bothMarks))) continue;
      const mark = digits[decimalMarkIn(digits, bothMarks)];
      if (mark === "," || (!mark && digits.includes("."))) marks.comma = true;
      else if (mark === "." || digits.includes(",")) marks.point = true;
    }
  }
  return marks;
}

/** The items of a list such as `0.6, 0.4` or `0,6; 0,4`. Text that is no list is its own only item. */
export function splitList(text: string, marks: () => Marks): string[] {
  const list = plainText(text).replace(/^[[{](.*)[\]}]$/, "$1");
  const split = (separator: string | RegExp): string[] => list.split(separator).map((item) => item.trim());
  if (/[;|]/.test(list)) return split(/[;|]/).filter((item, i, items) => item !== "" || i < items.length - 1);
  if (list.includes(", ")) return split(list.includes(".") ? "," : ", ");
  if (/[\d%] [-+\d.]/.test(list)) return split(" ");
  const decimalComma = /^-?\d+,\d+ ?%?$/.test(list) && (/^-?0,/.test(list) || marks().comma);
  return decimalComma ? [list] : split(",");
}

/** The numbers in a list, which may be fractions. An item that is no number is NaN. */
export function parseList(text: string, marks: () => Marks): number[] {
  const items = splitList(text, marks);
  // A list that we wrote has decimal points, whatever the table that it is stacked under has.
  const own = (): Marks => ({ comma: marksIn(items).comma || marks().comma, point: true });
  return items.map((item) => {
    const [above, below = "1", ...rest] = item.split("/");
    const number = parseNumber(above.trim(), own) / parseNumber(below.trim(), own);
    return rest.length === 0 && Number.isFinite(number) ? number : NaN;
  });
}
