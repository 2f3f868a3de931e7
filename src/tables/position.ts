// An argument that may be a book or a table of greeks.
import { refuse } from "../errors";
import type { Market } from "../market/market";
import type { Position } from "../valuation/pasted-greeks";
import { BOOK, type BookReading, readBook } from "./book";
import { QUANTITIES } from "./book/columns";
import { symbolIn } from "./book/symbols";
import { type Grid, gridOf, valueOf } from "./cells";
import { GREEKS, type Per, readGreeks } from "./greeks";
import { findHeader, type Header } from "./header";
import { underlyingNamed } from "./underlyings";

/** Whether a header has a column of a gamma matrix. The tickers T and K are then no expiry and strike. */
function namesAnUnderlying(grid: Grid, { sideways, line }: Header<string>, market: Market): boolean {
  const cells = sideways ? grid.map((row) => row[line]) : grid[line];
  return cells.some((cell) => valueOf(cell) !== 0 && underlyingNamed(String(valueOf(cell)), market) >= 0);
}

const listsOptions = (grid: Grid): boolean =>
  grid.some((row) => row.some((cell) => symbolIn({ value: valueOf(cell) })));

/** A book may have greeks of its own beside it, and a greeks table a `product`, so the trades' terms decide. */
function isGreeksTable(grid: Grid, market: Market, argument: string, per: Per | undefined): boolean {
  const book = findHeader(grid, BOOK)?.names ?? [];
  const has = (...names: typeof book): boolean => names.some((name) => book.includes(name));
  const isHeld = has(...QUANTITIES);
  const hasTerms = isHeld || has("expiry", "strike");
  if (!per && has("product") && hasTerms) return false;
  const header = findHeader(grid, GREEKS);
  if (!header) {
    const advice = "it must be a book with a product column, or a greeks table with an underlying column";
    return book.length > 0 ? false : refuse(argument, `found no header; ${advice}`);
  }
  if (header.names.includes("gamma")) {
    const spellsTrades = (has("type") && has("strike") && has("expiry")) || listsOptions(grid);
    return per !== undefined || !(isHeld && spellsTrades);
  }
  if (has("product") && !per) return false;
  return namesAnUnderlying(grid, header, market) || !(hasTerms || listsOptions(grid));
}

/** A book, or greeks from another system. */
export function readPosition(cells: unknown, market: Market, reading: BookReading & { per?: Per } = {}): Position {
  const { argument = "position", expired, per } = reading;
  const grid = gridOf(cells);
  if (isGreeksTable(grid, market, argument, per))
    return { kind: "greeks", greeks: readGreeks(grid, market, argument, per) };
  return { kind: "book", book: readBook(grid, market, { argument, expired }) };
}
