// A trade's own cells in the user's book, for a sheet to refer to.
import type { Trade } from "../../src/products/trade";
import { readTable } from "../../src/tables";
import { BOOK } from "../../src/tables/book";
import { transposed } from "../../src/tables/cells";
import { findHeader, isAnotherHeader } from "../../src/tables/header";
import { readsAs } from "../../src/tables/own-columns";
import type { Deal } from "../inputs/deal";
import { cellsIn, type Live, stacked } from "../sheets/live";
import type { CellValue } from "../workbook/workbook";

/** A trade's row under its header. Undefined if the row means something else without the rest of the book. */
export function rowInBook(trade: Trade, deal: Deal): Live | undefined {
  const { book, quotes, trades } = deal;
  const first = findHeader(book.values, BOOK);
  if (!first) return undefined;
  const lines = (first.sideways ? transposed(book.values) : book.values) as CellValue[][];
  const lineAt = (line: number): Live => {
    if (!first.sideways) return cellsIn(book, line, 0, 1, lines[line].length);
    return { text: `TRANSPOSE(${cellsIn(book, 0, line, lines[line].length, 1).text})`, values: [lines[line]] };
  };
  // Totals and expired trades are rows but not trades, so the row is at the trade's place or after it.
  let [header, passed] = [first.line, first.line];
  for (const { line } of readTable(book.values, "book", BOOK).slice(trades.indexOf(trade))) {
    while (++passed < line) if (isAnotherHeader(lines[passed], BOOK)) header = passed;
    if (readsAs([lines[header], lines[line]], [trade], quotes)) return stacked(lineAt(header), lineAt(line));
  }
  return undefined;
}
