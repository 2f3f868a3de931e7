// Listed options' symbols, as exchanges, brokers and data vendors write them.
import { currencyPair } from "../../market/currencies";
import type { OptionType } from "../../products/trade";
import type { Field } from "../field";
import { datesSpelt, serialOf } from "../dates";

export interface OptionSymbol {
  root: string;
  type: OptionType;
  strike: number;
  /** An Excel serial. */
  date: number;
  /** It names the month alone, and `date` is that month's first day. */
  monthly: boolean;
  /** It is listed in the US, where a contract is 100 units. */
  us: boolean;
  american: boolean;
}

/** US options on these settle in cash, and are European. OEX settles in cash too, but is American. */
const US_INDICES =
  /^(?:SPX(?:W|Q|PM)?|XSP|NANOS|NDXP?|XND|NQX|M?RUTW?|RUI|RLG|RLV|DJXW?|VIXW?|XEO|MXEA|MXEF|SOX|XAU|HGX|OSX|UTY|BKX)$/;
/** Brokers write these in the form of their US options. Their contracts differ, and they are European. */
const OTHER_INDICES =
  /^(?:O?DAX|ESTX50|SX5E|SX7E|OESX|CAC40|UKX|O?SMI|N225|NKY|HSI|HSCEI|K200|XJO|(?:BANK|FIN)?NIFTY)$/;

const typeOf = (letter: string): OptionType => (letter[0] === "C" ? "call" : "put");
const numberOf = (digits: string): number => Number(digits.includes(",") ? digits.replaceAll(",", "") : digits);
const dateOf = (text: string): number => datesSpelt(text, "mdy")[0] ?? NaN;

function inUsForm(root: string, type: string, strike: number, date: number, isIndex: boolean = false): OptionSymbol {
  const us = !OTHER_INDICES.test(root) && !(root.length > 5 && currencyPair(root));
  const american = root === "OEX" || (us && !isIndex && !US_INDICES.test(root));
  return { root, type: typeOf(type), strike, date, monthly: false, us, american };
}

function elsewhere(root: string, type: string, strike: number, date: number, monthly: boolean = false): OptionSymbol {
  return { root, type: typeOf(type), strike, date, monthly, us: false, american: false };
}

const ROOT = String.raw`[$^]?([A-Z][A-Z\d]*(?:[./ -][A-Z])?)`;
const STRIKE = String.raw`\$?((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?)`;
const TYPE = "(CALL|PUT|C|P)";
const DATE = String.raw`(\d\d? ?[A-Z]{3} ?\d\d(?:\d\d)?|[A-Z]{3,9}\.? ?\d\d?,? ?(?:' ?| )\d\d(?:\d\d)?|\d\d?/\d\d?/\d\d(?:\d\d)?|\d{4}-\d\d-\d\d)`;
const NSE_MONTHS = "123456789OND";

/** Each form, and what its groups mean. */
const FORMS: readonly (readonly [RegExp, (groups: string[]) => OptionSymbol])[] = [
  [
    // The OCC's `ZED   270716C00100000` has its strike in thousandths. Brokers shorten it to `.ZED270716C100`.
    /^(?:[-.+]|O:)?([A-Z][A-Z\d./]{0,5}?) ?(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)$/,
    ([root, year, month, day, type, digits]) => {
      const strike = Number(/^\d{8}$/.test(digits) ? `${digits}e-3` : digits);
      return inUsForm(root, type, strike, serialOf(2000 + +year, +month, +day));
    },
  ],
  [
    // `ZED 16JUL27 100 C`, `ZED 07/16/2027 100.00 C` and `ZED Jul 16 '27 $100 Call`. Some say that a contract is 100.
    new RegExp(String.raw`^${ROOT}(?: 100(?: \([A-Z]+\))?)? ${DATE} ${STRIKE} ?${TYPE}(?: \(100\))?$`),
    ([root, date, strike, type]) => inUsForm(root, type, numberOf(strike), dateOf(date)),
  ],
  [
    // Bloomberg's `ZED US 07/16/27 C100 Equity`, and `ZED 7/16/2027 Call $100.00`.
    new RegExp(`^${ROOT}(?: ([A-Z]{2}))? ${DATE} ${TYPE} ?${STRIKE}(?: (EQUITY|INDEX))?$`),
    ([root, exchange, date, type, strike, sector]) => {
      const [level, serial] = [numberOf(strike), dateOf(date)];
      const isUs = exchange
        ? /^U[SNQWPARF]$/.test(exchange)
        : sector !== "INDEX" || US_INDICES.test(root) || root === "OEX";
      return isUs ? inUsForm(root, type, level, serial, sector === "INDEX") : elsewhere(root, type, level, serial);
    },
  ],
  [
    // Deribit's `ZED-16JUL27-100-C`, where `d` is a decimal point.
    /^([A-Z][A-Z\d_]*)-(\d\d?[A-Z]{3}\d\d)-(\d+(?:[.D]\d+)?)-([CP])$/,
    ([root, date, strike, type]) => elsewhere(root, type, Number(strike.replace("D", ".")), dateOf(date)),
  ],
  [
    // The NSE's monthly `ZED27JUL100CE`.
    /^(?:[BN]FO:)?([A-Z\d&-]+?)(\d\d)(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)(\d{1,6}(?:\.\d+)?)([CP])E$/,
    ([root, year, month, strike, type]) => elsewhere(root, type, +strike, dateOf(`1 ${month} ${year}`), true),
  ],
  [
    // Its weekly `ZED27716100CE`: the year, one character for the month, and the day.
    /^(?:[BN]FO:)?([A-Z&-]+)(\d\d)([1-9OND])(\d\d)(\d+(?:\.\d+)?)([CP])E$/,
    ([root, year, month, day, strike, type]) => {
      const date = serialOf(2000 + +year, NSE_MONTHS.indexOf(month) + 1, +day);
      return elsewhere(root, type, +strike, date);
    },
  ],
];

const [SHORTEST, LONGEST] = [9, 60];

/** The option that a cell names, if it is a symbol. */
export function symbolIn({ value }: Pick<Field, "value">): OptionSymbol | undefined {
  if (typeof value !== "string" || value.length < SHORTEST || value.length > LONGEST || !/\d/.test(value)) return;
  const text = value
    .toUpperCase()
    .replace(/\s\s+|[^\S ]/g, " ")
    .replace("’", "'");
  for (const [pattern, read] of FORMS) {
    const groups = pattern.exec(text);
    const symbol = groups && read(groups.slice(1));
    if (symbol && symbol.date > 0 && symbol.strike > 0) return symbol;
  }
}

/** Text that has a call or a put and a strike or date in it, though it is in no form that we know. */
export function suggestsAnOption({ value }: Field): boolean {
  if (typeof value !== "string") return false;
  if (/\d ?(?:call|put)\b|\d[CP]\b|\b(?:call|put) \$?\d/i.test(value) && /\S \S/.test(value)) return true;
  const hasType = /\b(?:call|put|[cp]e?)\b|\d[CP]E?(?:\d|$)|\b[CP]\d/i.test(value);
  return (
    hasType &&
    /\d[-/.]\d+[-/.]\d|\d{5}|(?:\b|\d)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* ?'?\d/i.test(value)
  );
}
