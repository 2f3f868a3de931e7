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
  // A line is taken from the book as it then stands, so that a column added to it, such as a rebate, is not left out.
  function lineAt(line: number): Live {
    const [placeOf, cell] = sheet.sideways ? ["COLUMN", cellsIn(book, 0, line)] : ["ROW", cellsIn(book, line, 0)];
    // ROW gives an array, of which INDEX would make a single cell.
    const place = line === 0 ? 1 : `SUM(${placeOf}(${cell.text}),-${placeOf}(${cellsIn(book, 0, 0).text}),1)`;
    const text = sheet.sideways ? `TRANSPOSE(INDEX(${book.text},0,${place}))` : `INDEX(${book.text},${place},0)`;
    return { text, values: [sheet.lines[line] as CellValue[]] };
  }
  // A title such as `Short positions` may give the trade its side.
  const titled = [...row.titles.map((title) => title.row), header].sort((a, b) => a - b);
  const table = [[header], titled]
    .map((above) => [...new Set(above), row.line].map(lineAt).reduce((top, next) => stacked(top, next)))
    .find(({ values }) => readsAs(values, [trade], quotes));
  // Once the row is deleted this is an error. A header with no trade under it would be worth 0.
  return table && { ...table, text: `IF(ROWS(${lineAt(row.line).text}),${table.text})` };
}
