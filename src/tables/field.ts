import { InputError, type Place, type Whereabouts } from "../errors";
import { HIGHEST_VOL } from "../market/market";
import { CAPACITY } from "./capacity";
import { ErrorCell, shown, type Value } from "./cells";
import { dateOfNumber, type DateOrder, datesSpelt, FIRST_SERIAL, isoDate, parseTenor, yearsBetween } from "./dates";
import { type Marks, parseList, parseNumber } from "./numbers";
import { keyOf, oneOf } from "./spelling";

/** The table, range or options that a field is part of. */
export interface Origin {
  /** A field's whereabouts, in words and as offsets in the user's range. */
  locate(field: Field): { words: string; place: Place };
  marks(): Marks;
  dateOrder?(): DateOrder | undefined;
  /** Another way to mend a number that lacks its % sign. */
  pointsAdvice?(field: Field): string;
}

/** Whatever may know the valuation date: in practice, a market. */
export interface Dated {
  asof?: number;
}

/** Greeks take powers of spots and levels, which must neither overflow nor round to zero. */
const SIZES = { least: 1e-30, most: 1e100 };

const YES = ["true", "yes", "y", "on", "x", "vrai", "oui", "wahr", "ja", "verdadero", "vero", "si", "waar"];
const NO = ["false", "no", "n", "off", "faux", "non", "falsch", "nein", "falso", "onwaar", "nee"];
const NOTHING = new Set(["na", "none", "no", "n", "null", "nil", "nan", "false"]);
export const NOT_A_SHARE = "it must be the level itself, not a percentage of spot";
const A_TIME = "years, a tenor such as 3M or 90D, or a date such as 2027-04-30";

/**
 * One thing that the user typed: a table's cell, an argument, a range's element or an option's value. Each method reads
 * it as one kind of value, or throws an error that says where it is, what it holds and what would be right.
 */
export class Field {
  constructor(
    readonly value: Value,
    private readonly origin: Origin,
    /** Its column, option or argument. */
    readonly name: string,
    readonly row: number,
    /** −1 if it is absent. */
    readonly column: number,
  ) {}

  /** Empty, 0 or absent, which desktop Excel cannot tell apart. */
  get blank(): boolean {
    return this.value === 0;
  }

  /** The table has no such column, or the option is not given. */
  get absent(): boolean {
    return this.column < 0;
  }

  /** It is text with a % sign. A number that a cell shows as a percentage cannot be told from any other. */
  get inPercent(): boolean {
    return typeof this.value === "string" && /[%\uff05\u066a]/.test(this.value);
  }

  /** It holds something: no blank, no error, and no way of saying "none". */
  get isSet(): boolean {
    const { value } = this;
    if (typeof value === "string") return !NOTHING.has(keyOf(value));
    return Boolean(value) && !(value instanceof ErrorCell);
  }

  /** It is set, or it is an error that may hide a value. */
  get isGiven(): boolean {
    return this.isSet || this.value instanceof ErrorCell;
  }

  /** The same cell, taken to hold another value. */
  holding(value: Value): Field {
    return new Field(value, this.origin, this.name, this.row, this.column);
  }

  whereabouts(): Whereabouts {
    return this.origin.locate(this);
  }

  /** `advice` ends the sentence, as in "it must be above the barrier, 90". */
  remark(advice: string): string {
    return `${this.whereabouts().words}: ${this.absent ? "it is missing" : `found ${shown(this.value)}`}; ${advice}.`;
  }

  fail(advice: string): never {
    throw new InputError(this.remark(advice), this.whereabouts().place);
  }

  /** Any number. A blank is 0. */
  number(): number {
    const number = this.numberOrNaN();
    return Number.isNaN(number) ? this.fail("it must be a number, such as 1250.5, 20% or 10m") : number;
  }

  positive(): number {
    return this.numberOrNaN() > 0 ? this.sized() : this.fail("it must be a number above zero");
  }

  /** A level or a weight, of either sign or zero. */
  sized(): number {
    const number = this.number();
    if (number === 0 || (Math.abs(number) >= SIZES.least && Math.abs(number) <= SIZES.most)) return number;
    return this.fail(`its size must be from ${SIZES.least} to ${SIZES.most}`);
  }

  /** A strike or barrier. `95%` would mean a share of spot, though `4%` may be the level of an interest rate. */
  level(): number {
    const level = this.positive();
    return this.inPercent && level >= 0.2 ? this.fail(NOT_A_SHARE) : level;
  }

  nonNegative(): number {
    const number = this.numberOrNaN();
    return number >= 0 ? number : this.fail("it must be a number, zero or more");
  }

  /** Both ends are allowed. */
  between(least: number, most: number): number {
    const number = this.numberOrNaN();
    return number >= least && number <= most ? number : this.fail(`it must be a number from ${least} to ${most}`);
  }

  integer(least: number, most: number): number {
    const number = this.numberOrNaN();
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    return this.fail(`it must be a whole number from ${least} to ${most.toLocaleString("en-US")}`);
  }

  /** From 0 to 500%. */
  vol(): number {
    const vol = this.nonNegative();
    return vol <= HIGHEST_VOL ? vol : this.lacksPercentSign("a vol must be 500% at most");
  }

  /** A vol that cannot be zero. */
  positiveVol(): number {
    return this.vol() || this.positive();
  }

  /** A rate, yield, drift or coupon: inside ±100%. */
  rate(): number {
    const rate = this.number();
    return Math.abs(rate) < 1 ? rate : this.lacksPercentSign("it must be between -100% and 100%");
  }

  correlation(): number {
    const correlation = this.number();
    // A correlation that the sheet has computed can be a rounding error past 1.
    if (Math.abs(correlation) <= 1 + 1e-12) return Math.max(-1, Math.min(1, correlation));
    return this.lacksPercentSign("a correlation must be from -1 to 1");
  }

  lacksPercentSign(rule: string): never {
    if (this.inPercent) return this.fail(rule);
    const number = Number(this.number().toPrecision(12));
    const spellings = `${number}% or ${Number((number / 100).toPrecision(12))}`;
    return this.fail(`${rule}. If the % sign is missing, write ${spellings}${this.origin.pointsAdvice?.(this) ?? ""}`);
  }

  /** A list such as `0.6, 0.4`. A blank is an empty list. */
  numbers(): number[] {
    const numbers = this.listOrNaN();
    return numbers.some(Number.isNaN) ? this.fail("it must be a list of numbers, such as 0.6, 0.4") : numbers;
  }

  listOrNaN(): number[] {
    if (typeof this.value === "string") return parseList(this.value, this.origin.marks);
    return this.blank ? [] : [this.numberOrNaN()];
  }

  /** A blank is empty text. */
  text(): string {
    const { value } = this;
    if (typeof value === "string") return value;
    if (value instanceof ErrorCell) return this.fail("mend that cell first");
    return value === 0 ? "" : String(value).toUpperCase();
  }

  /** A blank is false. */
  boolean(): boolean {
    if (this.blank || typeof this.value === "boolean") return this.value === true;
    if (this.numberOrNaN() === 1) return true;
    const key = typeof this.value === "string" ? keyOf(this.value) : "";
    return YES.includes(key) || (NO.includes(key) ? false : this.fail("it must be TRUE or FALSE"));
  }

  /** The word that it spells, if any. The keys of `synonyms` are in lower case, with no spaces or punctuation. */
  match<Word extends string>(words: readonly Word[], synonyms?: Readonly<Record<string, Word>>): Word | undefined {
    if (typeof this.value !== "string") return undefined;
    for (const word of words) if (word === this.value) return word;
    const key = keyOf(this.value);
    if (synonyms && Object.hasOwn(synonyms, key) && words.includes(synonyms[key])) return synonyms[key];
    return words.find((word) => keyOf(word) === key);
  }

  /** As `match`, but anything else is an error, a blank included. */
  choice<Word extends string>(words: readonly Word[], synonyms?: Readonly<Record<string, Word>>): Word {
    return this.match(words, synonyms) ?? this.fail(oneOf(words, this.value));
  }

  isDate(): boolean {
    if (typeof this.value !== "string") return !Number.isNaN(this.dateOrNaN());
    return Number.isNaN(parseTenor(this.value)) && (datesSpelt(this.value).length > 0 || this.dateOrNaN() > 0);
  }

  /** An Excel serial. */
  date(order?: DateOrder): number {
    const serial = this.dateOrNaN(order);
    return Number.isNaN(serial) ? this.fail("it must be a date, such as 2027-04-30") : serial;
  }

  /** Years from today, negative for the past. A blank is 0. */
  signedTime(market?: Dated): number {
    const years = this.years(market);
    return Math.abs(years) <= CAPACITY.years ? years : this.fail(`it must be within ${CAPACITY.years} years of today`);
  }

  /** Years from today, typed as years, a tenor or a date. A blank is 0. */
  time(market?: Dated): number {
    const years = this.signedTime(market);
    return years >= 0 ? years : this.fail("it must not be in the past");
  }

  /** A time that cannot be now. */
  timeAhead(): number {
    return this.time() || this.fail("it must be a time above zero, such as 0.25 or 3M");
  }

  /** A `horizon`, `elapsed` or `monitoring`: a time where a bare 10 is likelier to mean days than years. */
  period(market?: Dated): number {
    const bare = typeof this.value === "string" && parseTenor(this.value) >= 0 ? NaN : this.numberOrNaN();
    if (bare >= 1 && bare < FIRST_SERIAL) {
      this.fail(`give it a unit: ${bare}BD for business days, ${bare}D for calendar days or ${bare}Y for years`);
    }
    return this.time(market);
  }

  /** For a cell that may hold a number or a word. */
  numberOrNaN(): number {
    const { value } = this;
    if (typeof value === "number") return value;
    return typeof value === "string" ? parseNumber(value, this.origin.marks) : NaN;
  }

  private dateOrNaN(given?: DateOrder): number {
    const { value } = this;
    if (typeof value !== "string" || datesSpelt(value).length === 0) return dateOfNumber(this.numberOrNaN());
    const order = given ?? this.origin.dateOrder?.();
    const dates = datesSpelt(value, order);
    if (dates.length === 0) this.fail(`it is no date in the order that was given, ${order}`);
    if (dates.length > 1) this.fail(`its day and month could be swapped, so write ${dates.map(isoDate).join(" or ")}`);
    return dates[0];
  }

  private years(market?: Dated): number {
    const tenor = typeof this.value === "string" ? parseTenor(this.value) : NaN;
    if (!Number.isNaN(tenor)) return tenor;
    const number = this.numberOrNaN();
    if (number <= CAPACITY.years) return number;
    if (number < FIRST_SERIAL) {
      this.fail(`a bare number counts years, up to ${CAPACITY.years}. For days write ${number}D, or give a date`);
    }
    const date = this.dateOrNaN();
    if (Number.isNaN(date)) this.fail(`it must be ${A_TIME}`);
    if (market?.asof !== undefined) return yearsBetween(market.asof, date);
    const fix = market ? "Add an asof column to the market, or give" : "There is no market to give one here, so give";
    return this.fail(`a date needs an asof date to count from. ${fix} years or a tenor such as 3M`);
  }
}
