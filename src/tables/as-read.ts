// The options of XG.BOOK, XG.MARKET and XG.CHECK, which say how a system's export is to be read.
import type { Market } from "../market/market";
import { productNamed } from "../products/catalogue";
import type { Book } from "../products/trade";
import { BOOK, type BookReading } from "./book";
import type { Cell } from "./cells";
import { SHARED } from "./inputs";
import { MARKET, type MarketReading } from "./market";
import { choiceOption, type GivenOptions } from "./options";
import { headerOptions, LAYOUT_OPTIONS } from "./own-headers";
import { styleIn } from "./terms";
import { writeBook } from "./write";

const BOOK_HEADERS = headerOptions(BOOK);
const MARKET_HEADERS = headerOptions(MARKET);
const QUOTES = {
  quotes: choiceOption(["decimals", "points"], { decimal: "decimals", percent: "points", pts: "points" }),
};

export const BOOK_OPTIONS = [LAYOUT_OPTIONS, SHARED, BOOK_HEADERS];
export const MARKET_OPTIONS = [QUOTES, LAYOUT_OPTIONS, { repair: SHARED.repair }, MARKET_HEADERS];
export const CHECK_OPTIONS = [QUOTES, ...BOOK_OPTIONS, MARKET_HEADERS];

/** `multiplier` and `exercise` each take a value for every option, or a header. */
export function bookReading(given: GivenOptions): BookReading {
  const headers = given.read(BOOK_HEADERS);
  const reading: BookReading = { ...given.read(LAYOUT_OPTIONS), expired: given.read(SHARED).expired, headers };
  const { multiplier, exercise } = headers;
  if (multiplier && !Number.isNaN(multiplier.numberOrNaN()))
    [reading.multiplier, headers.multiplier] = [multiplier.positive(), undefined];
  if (exercise && styleIn(exercise)) [reading.exercise, headers.exercise] = [exercise, undefined];
  return reading;
}

/** `asof` takes a date, or a header. */
export function marketReading(given: GivenOptions): MarketReading {
  const headers = given.read(MARKET_HEADERS);
  const { repair } = given.read(SHARED);
  const reading: MarketReading = {
    ...given.read(LAYOUT_OPTIONS),
    repair,
    inPoints: given.read(QUOTES).quotes === "points",
    headers,
  };
  const { asof } = headers;
  if (asof?.isDate()) [reading.asof, headers.asof] = [asof.date(reading.dates), undefined];
  return reading;
}

/** A book with each option's exercise spelt out. */
export function writeBookAsRead(book: Book, market: Market): Cell[][] {
  const exercise = book.map(({ product, terms }) => terms.exercise ?? (productNamed(product).linear ? "" : "european"));
  return writeBook(book, market, { exercise });
}
