import { InputError } from "../../src/errors";
import type { Market } from "../../src/market/market";
import type { Book } from "../../src/products/trade";
import { readBookInputs } from "../../src/tables";
import type { Adding } from "../../src/tables/inputs";
import type { Reading, Source } from "./reading";

/** The inputs that every tab starts from. */
export interface Sources {
  book: Source;
  market: Source;
  /** `expired=skip` and `repair=true`, where the user has asked for them. */
  options: string;
  /** Every range and cell that the run has read, in words. */
  named(): string;
}

export interface Deal extends Sources {
  trades: Book;
  quotes: Market;
}

export async function readSources(reading: Reading): Promise<Sources> {
  const book = await reading.table("book");
  const named = (): string => reading.named();
  return { book, market: await reading.table("market"), options: reading.text("options"), named };
}

export async function readDeal(reading: Reading, adding?: Adding): Promise<Deal> {
  const sources = await readSources(reading);
  const { book, market } = readBookInputs(sources.book.values, sources.market.values, sources.options, {}, adding);
  return { ...sources, trades: book, quotes: market };
}

/** Hands back a book's trades or underlyings, if it has any. */
export function requireSome<Item>(items: Item[]): Item[] {
  if (items.length === 0) throw new InputError("The book has no live trade. Add one.", { argument: "book" });
  return items;
}

export const joinOptions = (...options: string[]): string => options.filter(Boolean).join("; ");
