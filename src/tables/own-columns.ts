// Trades as rows that can go under a user's book, in its own columns.
import { InputError } from "../errors";
import type { Market } from "../market/market";
import type { Book, Trade } from "../products/trade";
import { BOOK, type BookReading, readBook } from "./book";
import { type Cell, type Grid, gridOf, valueOf } from "./cells";
import { isoDate, parseTenor } from "./dates";
import { findHeader, isAnotherHeader } from "./header";
import { readTable, type Row } from "./table";
import { writeBook } from "./write";

/** The last of a book's stacked tables, which is where rows are added. */
interface Layout {
  header: Cell[];
  columns: ReadonlyMap<string, number>;
  rows: Row<string>[];
}

const isNear = (a: number, b: number): boolean => a === b || Math.abs(a - b) <= 1e-13 * Math.max(1, Math.abs(a));

/** Whether two trades are the same but for their ids. */
export function isSameTrade(a: Trade, b: Trade): boolean {
  const rest = ({ product, underlyings, terms }: Trade): string =>
    JSON.stringify([product, underlyings, Object.entries(terms).sort()]);
  return isNear(a.quantity / b.quantity || 1, 1) && isNear(a.expiry, b.expiry) && rest(a) === rest(b);
}

/** Undefined for cells that are no book. */
export function tryBook(cells: unknown, market: Market, reading?: BookReading): Book | undefined {
  try {
    return readBook(cells, market, reading);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether some cells read as just these trades, in this order. */
export function readsAs(cells: unknown, trades: Book, market: Market, reading?: BookReading): boolean {
  const read = tryBook(cells, market, reading);
  return read?.length === trades.length && read.every((trade, i) => isSameTrade(trade, trades[i]));
}

/** An expiry as a date, where it is one, and otherwise as a tenor or in years. */
export function writeExpiry(years: number, { asof }: Market): Cell {
  if (years === Infinity) return "";
  const date = Math.round((asof ?? NaN) + 365 * years);
  if (isNear((date - asof!) / 365, years)) return date;
  const units = Object.entries({ Y: 1, M: 12, D: 365, BD: 252 });
  const tenors = units.map(([unit, aYear]) => `${Math.round(years * aYear)}${unit}`);
  return tenors.find((tenor) => isNear(parseTenor(tenor), years)) ?? years;
}

function layoutOf(grid: Grid): Layout | undefined {
  const first = findHeader(grid, BOOK);
  const rows: Row<string>[] = first && !first.sideways ? readTable(grid, "book", BOOK) : [];
  const last = rows.at(-1);
  if (!first || !last) return undefined;
  const line = grid.findLastIndex((cells, i) => i === first.line || (i < last.line && isAnotherHeader(cells, BOOK)));
  const header = grid[line].map((cell) => String(valueOf(cell) || ""));
  return { header, columns: last.columns, rows: rows.filter(({ columns }) => columns === last.columns) };
}

/** All that might be said of a trade, by column. A book takes those that it has. */
function cellsOf(trade: Trade, { columns, rows }: Layout, market: Market): Record<string, Cell> {
  const [names, values] = writeBook([trade], market);
  const cells = Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const { product, terms, quantity } = trade;
  if (terms.type && !columns.has("type"))
    cells.product = product === "vanilla" ? terms.type : `${product} ${terms.type}`;
  cells.expiry = writeExpiry(trade.expiry, market);
  const hasSerials = rows.some((row) => typeof row.get("expiry").value === "number" && row.get("expiry").isDate());
  if (typeof cells.expiry === "number" && cells.expiry !== trade.expiry && !hasSerials)
    cells.expiry = isoDate(cells.expiry);
  if (columns.has("side")) [cells.side, cells.quantity] = [quantity < 0 ? "sell" : "buy", Math.abs(quantity)];
  return cells;
}

function rowOf(trade: Trade, layout: Layout, market: Market): Cell[] {
  const [cells, row] = [cellsOf(trade, layout, market), layout.header.map((): Cell => "")];
  for (const [name, position] of layout.columns) row[position] = cells[name] ?? "";
  return row;
}

/** Ids that the book has not used. */
function withFreshIds(trades: Book, book: Book): Book {
  const taken = new Set(book.map(({ id }) => id));
  let count = 0;
  return trades.map((trade) => {
    while (taken.has(`hedge ${++count}`));
    return { ...trade, id: `hedge ${count}` };
  });
}

export interface Addition {
  /** A header, and a row for each trade. */
  table: Cell[][];
  /** The header is the book's own, so the rows can go under it as they are. */
  own: boolean;
}

/** Trades in a book's own columns, if with them it reads back as itself and just those trades. Otherwise, in ours. */
export function writeAddition(bookCells: unknown, added: Book, market: Market, reading?: BookReading): Addition {
  const grid = gridOf(bookCells);
  const book = tryBook(grid, market, reading);
  const trades = withFreshIds(added, book ?? []);
  const layout = book && layoutOf(grid);
  const rows = layout && trades.map((trade) => rowOf(trade, layout, market));
  if (rows && readsAs([...grid, ...rows], [...book, ...trades], market, reading))
    return { table: [layout.header, ...rows], own: true };
  const [header, ...lines] = writeBook(trades, market);
  const expiry = header.indexOf("expiry");
  return {
    table: [
      header,
      ...lines.map((line, i) => line.map((cell, at) => (at === expiry ? writeExpiry(trades[i].expiry, market) : cell))),
    ],
    own: false,
  };
}
