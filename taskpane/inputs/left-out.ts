// Trades that lie on the book's sheet and are in none of the ranges that a run has read.
import { filledIn } from "../../src/tables/extent";
import { overlap, referenceTo } from "../workbook/address";
import type { SheetArea, Workbook } from "../workbook/workbook";
import { tablesIn } from "./find-tables";
import { isResult } from "./survey";

/** A spill, such as a hedge's legs, is a result that only looks like a book. */
function isSpill(workbook: Workbook, area: SheetArea): Promise<boolean> {
  return workbook.read(`${referenceTo({ ...area, rows: 1, columns: 1 })}#`).then(Boolean, () => false);
}

/** The other books on a sheet, and the rows of one that lie under the part that was `read`. */
export async function tradesLeftOut(workbook: Workbook, sheet: string, read: readonly SheetArea[]): Promise<string[]> {
  const used = await workbook.readUsedRange(sheet);
  if (isResult(used)) return [];
  const left: string[] = [];
  for (const [role, area] of tablesIn(used.values, sheet)) {
    if (role !== "book") continue;
    const table = { ...area, sheet, row: used.row + area.row, column: used.column + area.column };
    const parts = read.filter((each) => each.sheet === sheet && overlap(each, table));
    const taken = Math.max(0, ...parts.map(({ row, rows }) => row + rows - table.row));
    const holdsTrade = used.values.slice(area.row + taken, area.row + area.rows).some((line) => {
      const filled = filledIn(line.slice(area.column, area.column + area.columns));
      return filled.length > 1 && !/total/i.test(String(filled[0]));
    });
    if (holdsTrade && !(await isSpill(workbook, table)))
      left.push(referenceTo({ ...table, row: table.row + taken, rows: table.rows - taken }));
  }
  return left;
}
