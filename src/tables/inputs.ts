import { InputError, refuse } from "../errors";
import type { Market } from "../market/market";
import type { Book } from "../products/trade";
import { refuseMixedCurrencies } from "../valuation/currency";
import type { Position } from "../valuation/pasted-greeks";
import { BOOK, readBook } from "./book";
import { gridOf } from "./cells";
import { GREEKS, perOption } from "./greeks";
import { findHeader } from "./header";
import { MARKET, readMarket } from "./market";
import { choiceOption, flagOption, GivenOptions, type Options, type OptionSpec } from "./options";
import { readPosition } from "./position";

/** The options of every function that reads a book and a market. */
export const SHARED = { repair: flagOption, expired: choiceOption(["error", "skip"]) };
const OF_POSITIONS = { per: perOption };

export interface Inputs<Spec extends OptionSpec> {
  market: Market;
  options: Options<Spec>;
  /** `repair` and `expired`, for any other table of the same call: `readBook(legs, market, { ...shared, argument })`. */
  shared: Options<typeof SHARED>;
}

export interface Adding {
  /** The result may keep trades apart, so it is for the function to refuse a sum of two currencies. */
  apart?: boolean;
}

/** Refuses a book and a market that are each in the other's place. */
export function refuseSwap(bookCells: unknown, marketCells: unknown, argument: string): void {
  const [book, market] = [gridOf(bookCells), gridOf(marketCells)];
  if (!findHeader(book, MARKET)?.complete || findHeader(market, MARKET)?.complete) return;
  if (findHeader(market, BOOK)?.complete || findHeader(market, GREEKS)?.complete)
    refuse(
      argument,
      `it looks like a market, and the market like a ${argument}, so they are swapped. Give the ${argument} first`,
    );
}

function inputsOf<Spec extends OptionSpec>(marketCells: unknown, given: GivenOptions, spec: Spec): Inputs<Spec> {
  const shared = given.read(SHARED);
  const market = readMarket(marketCells, shared);
  return { market, options: given.read(spec, market), shared };
}

function unlessSwapped<T>(bookCells: unknown, marketCells: unknown, argument: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) refuseSwap(bookCells, marketCells, argument);
    throw error;
  }
}

/** A market and options, which may be `repair`, `expired` and those of `spec`. */
export function readMarketInputs<Spec extends OptionSpec>(
  marketCells: unknown,
  optionCells: unknown,
  spec: Spec,
): Inputs<Spec> {
  return inputsOf(marketCells, new GivenOptions(optionCells, [spec, SHARED]), spec);
}

/** The usual first line of a function: `const { book, market, options } = readBookInputs(…, { hedge: … })`. */
export function readBookInputs<Spec extends OptionSpec>(
  bookCells: unknown,
  marketCells: unknown,
  optionCells: unknown,
  spec: Spec,
  { apart }: Adding = {},
): Inputs<Spec> & { book: Book } {
  const inputs = unlessSwapped(bookCells, marketCells, "book", () => readMarketInputs(marketCells, optionCells, spec));
  const book = readBook(bookCells, inputs.market, inputs.shared);
  if (!apart) refuseMixedCurrencies(book, inputs.market);
  return Object.assign(inputs, { book });
}

/** As `readBookInputs`, for a function that also takes a greeks table. */
export function readPositionInputs<Spec extends OptionSpec>(
  positionCells: unknown,
  marketCells: unknown,
  optionCells: unknown,
  spec: Spec,
  { apart }: Adding = {},
): Inputs<Spec> & { position: Position } {
  const given = new GivenOptions(optionCells, [spec, SHARED, OF_POSITIONS]);
  const inputs = unlessSwapped(positionCells, marketCells, "position", () => inputsOf(marketCells, given, spec));
  const position = readPosition(positionCells, inputs.market, Object.assign(given.read(OF_POSITIONS), inputs.shared));
  if (!apart) refuseMixedPosition(position, inputs.market);
  return Object.assign(inputs, { position });
}

/** Pasted greeks may have been converted already. */
export function refuseMixedPosition(position: Position, market: Market, rows?: readonly number[]): void {
  if (position.kind === "book") refuseMixedCurrencies(position.book, market, rows, "position");
}
