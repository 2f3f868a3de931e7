// The user's ranges as they are now: moved by inserted rows, and grown by added ones.
import { extentOf } from "../../src/tables/extent";
import { typed } from "../numbers";
import { parseArea, referenceTo, SHEET_COLUMNS, SHEET_ROWS, splitReference } from "../workbook/address";
import { isErrorCell, MAX_READ_CELLS, type SheetArea, type Workbook } from "../workbook/workbook";
import type { Kept } from "./stored";

/** What a table may grow by before a written formula has to be written again. */
const ROOM = { rows: 500, columns: 8 };

export const sheetOf = (reference: string | undefined): string | undefined => splitReference(reference ?? "").sheet;

/** A table with the cells that it may grow into. */
export function roomOf(area: SheetArea): SheetArea {
  const rows = Math.min(area.rows + ROOM.rows, SHEET_ROWS - area.row);
  return { ...area, rows, columns: Math.min(area.columns + ROOM.columns, SHEET_COLUMNS - area.column) };
}

async function grown(workbook: Workbook, area: SheetArea): Promise<SheetArea> {
  const room = roomOf(area);
  // The whole table is read, a part at a time if it is too large for that, since its last rows say what a row is like.
  const step = Math.floor(MAX_READ_CELLS / room.columns);
  const parts = Array.from({ length: Math.ceil(room.rows / step) }, (_, i) =>
    workbook.read(referenceTo({ ...room, row: room.row + i * step, rows: Math.min(step, room.rows - i * step) })),
  );
  const values = (await Promise.all(parts)).flatMap((part) => part.values);
  const now = { ...area, ...extentOf(values, area) };
  // What it has grown by may have brought more within reach.
  return now.rows > area.rows || now.columns > area.columns ? grown(workbook, now) : now;
}

/** Whether a range leaves nothing of its table out. One that does was chosen as a part, and must stay one. */
export async function isWholeTable(workbook: Workbook, area: SheetArea): Promise<boolean> {
  return area.rows * area.columns > 1 && referenceTo(await grown(workbook, area)) === referenceTo(area);
}

/** Whether a reference is to fixed cells, or to the spill from one. Names, tables and whole columns move by themselves. */
export function isAddress(reference: string): boolean {
  const area = parseArea(splitReference(reference).target);
  return area !== undefined && area.rows < SHEET_ROWS && area.columns < SHEET_COLUMNS;
}

export function areaAt(reference: string): SheetArea | undefined {
  const { sheet, target } = splitReference(reference);
  const area = parseArea(target);
  return area && sheet !== undefined ? { ...area, sheet } : undefined;
}

/** Bookmarks the cells at an address that names its sheet. */
export async function keep(workbook: Workbook, field: string, reference: string, grows: boolean): Promise<Kept> {
  const bookmarked = await workbook.setBookmark(field, areaAt(reference)!).then(
    () => true,
    () => false,
  );
  return { reference, grows, bookmarked };
}

/** Where kept cells are now, or undefined if they have been deleted. */
export async function whereIs(workbook: Workbook, field: string, kept: Kept): Promise<string | undefined> {
  const area = kept.bookmarked ? await workbook.findBookmark(field) : areaAt(kept.reference);
  if (!area) return undefined;
  if (splitReference(kept.reference).spill) return `${referenceTo(area)}#`;
  return referenceTo(kept.grows ? await grown(workbook, area) : area);
}

/** A cell's number as it would be typed in the pane, with its % sign if it shows one. */
export async function textOfCell(workbook: Workbook, reference: string): Promise<string> {
  const range = await workbook.read(reference);
  const [[cell]] = range.values;
  if (typeof cell !== "number") return isErrorCell(cell) ? cell.basicValue : String(cell ?? "");
  const inFull = (number: number): string => (Number(number.toFixed(6)) === number ? typed(number) : String(number));
  const isPercent = (await workbook.readNumberFormat(range)).replace(/"[^"]*"|\\./g, "").includes("%");
  return isPercent ? `${inFull(Number((100 * cell).toPrecision(15)))}%` : inFull(cell);
}
