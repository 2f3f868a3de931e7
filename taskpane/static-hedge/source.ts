// A trade's own cells in the user's book, for a sheet to refer to.
import type { Trade } from "../../src/products/trade";
import { readsAs, tryBook } from "../../src/tables/own-columns";
import type { Deal } from "../inputs/deal";
import { cellsIn, type Live, stacked } from "../sheets/live";
import type { CellValue } from "../workbook/workbook";

/** A trade's row under its header. Undefined if the row means something else without the rest of the book. */
export function rowInBook(trade: Trade, { book, quotes, trades }: Deal): Live | undefined {
  const row = tryBook(book.values, quotes, { expired: "skip" })?.[trades.indexOf(trade)]?.row;
  if (!row) return undefined;
  const { sheet, header } = row.section;
  function lineAt(line: number): Live {
    const cells = sheet.lines[line] as CellValue[];
    if (!sheet.sideways) return cellsIn(book, line, 0, 1, cells.length);
    return { text: `TRANSPOSE(${cellsIn(book, 0, line, cells.length, 1).text})`, values: [cells] };
  }
  // A title such as `Short positions` may give the trade its side.
  const titled = [...row.titles.map((title) => title.row), header].sort((a, b) => a - b);
  return [[header], titled]
    .map((above) => [...new Set(above), row.line].map(lineAt).reduce((top, next) => stacked(top, next)))
    .find(({ values }) => readsAs(values, [trade], quotes));
}
