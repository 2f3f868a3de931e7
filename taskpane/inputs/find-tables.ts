// Finds a sheet's tables by their headers, with the same words that the functions accept.
import { InputError } from "../../src/errors";
import { readScalar, readTable } from "../../src/tables";
import type { TableKind } from "../../src/tables/columns";
import {
  extentOf,
  filledIn,
  headerEnd,
  isFilled,
  isPartTitle,
  type KindName,
  kindOf,
  KINDS,
} from "../../src/tables/extent";
import { SCENARIOS } from "../../src/tables/hedging";
import type { Area } from "../workbook/address";
import { type CellValue, isErrorCell } from "../workbook/workbook";

export const TABLE_ROLES = ["book", "market", "scenarios", "limits", "instruments", "reference"] as const;
export type TableRole = (typeof TABLE_ROLES)[number];

type Cells = readonly (readonly CellValue[])[];

/** What a title says that a book is. The first two are not the position. */
const TITLES = [
  ["reference", /\breference\b/i],
  ["instruments", /\b(instruments|candidates)\b/i],
  ["book", /\b(book|positions?|portfolio|trades|deal)\b/i],
] as const;

/** Words of a title that the functions may take to say that the trades under it are sold, or are puts. */
const TELLING = /\b(short|sold|written|puts?)\b/i;

/** The empty rows and notes that may come between a title and its table. */
const FURTHEST_TITLE = 4;

/** A table of greeks has a scenario table's headers, but numbers under them. */
function holdsGreeks([header, record]: Cells): boolean {
  const isRule = (cell: CellValue): boolean => /^(delta|gamma)$/.test(SCENARIOS.heading(String(cell)).column ?? "");
  return header.some((cell, i) => isRule(cell) && typeof record[i] === "number");
}

/** What a book is for, by the nearest title that says, or else by its sheet's name. */
function roleOfBook(cells: Cells, { row, column, columns }: Area, sheet: string): TableRole {
  const titles: string[] = [];
  for (let above = row - 1; above >= Math.max(0, row - FURTHEST_TITLE); above--) {
    const filled = filledIn(cells[above].slice(column, column + columns));
    if (filled.length > 1 && above < row - 1) break;
    titles.push(String(filled[0] ?? ""));
  }
  for (const [distance, title] of [...titles, sheet].entries()) {
    // Further off, a sentence that ends "against a reference" is a note on the sheet, and names no table.
    const words = distance === 0 ? title : title.split(/\s+/, 2).join(" ");
    const role = TITLES.find(([, pattern]) => pattern.test(words))?.[0];
    if (role) return role;
  }
  return "book";
}

/** How many rows above a table belong to it: a title such as `Short positions`, or one that the functions would refuse. */
function titleRows(cells: Cells, { row, column, columns }: Area, kind: KindName, most: number): number {
  const from = (above: number): Cells =>
    cells.slice(row - above, row + 2).map((line) => line.slice(column, column + columns));
  const isRefused = (above: number): boolean => {
    try {
      readTable(from(above), kind, KINDS[kind] as TableKind<string>, { matrix: kind === "market" });
      return false;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  for (let above = 1; above <= most; above++) {
    const [title] = from(above);
    if (kind === "book" && (isPartTitle(title) || (above === 1 && TELLING.test(title.join(" "))))) return above;
    if (isRefused(above)) return isRefused(0) ? 0 : above;
  }
  return 0;
}

export function* tablesIn(cells: Cells, sheet: string): Generator<[TableRole, Area]> {
  const seen: Area[] = [];
  const isTaken = (row: number, column: number): boolean =>
    seen.some((area) => row < area.row + area.rows && column >= area.column && column < area.column + area.columns);
  for (let row = 0; row < cells.length - 1; row++)
    for (let column = 0; column < cells[row].length; column++) {
      if (!isFilled(cells[row][column]) || isTaken(row, column)) continue;
      const start = column;
      column = headerEnd(cells, row, start, start);
      const kind = kindOf(cells[row].slice(start, column));
      if (!kind) continue;
      const rest = cells.slice(row).map((line) => line.slice(start));
      if (kind === "scenarios" && holdsGreeks(rest)) continue;
      const area = { row, column: start, ...extentOf(rest, { rows: 1, columns: column - start }) };
      let free = 0;
      while (free < Math.min(row, FURTHEST_TITLE) && !isTaken(row - free - 1, start)) free++;
      seen.push(area);
      if (area.rows < 2) continue;
      const above = titleRows(cells, area, kind, free);
      yield [
        kind === "book" ? roleOfBook(cells, area, sheet) : kind,
        { ...area, row: row - above, rows: area.rows + above },
      ];
    }
}

/** The first table of each kind, as an area of `cells`. Only tables with their headers across the top are found. */
export function findTables(cells: Cells, sheet: string = ""): Partial<Record<TableRole, Area>> {
  const found: Partial<Record<TableRole, Area>> = {};
  for (const [role, area] of tablesIn(cells, sheet)) found[role] ??= area;
  return found;
}

/** An error counts, so that it is reported and no default takes its place. */
const isNumber = (cell: CellValue): boolean =>
  typeof cell === "number" ||
  isErrorCell(cell) ||
  (isFilled(cell) && !Number.isNaN(readScalar(cell, "").numberOrNaN()));

/** The cell to the right of each label, if it holds a number or text such as 5m, by the label in lower case. */
export function findLabelled(cells: Cells, labels: readonly string[]): Record<string, Area> {
  const found: Record<string, Area> = {};
  cells.forEach((line, row) =>
    line.forEach((cell, i) => {
      const label = typeof cell === "string" ? cell.toLowerCase().replace(":", "").trim() : "";
      if (labels.includes(label) && isNumber(line[i + 1])) found[label] ??= { row, column: i + 1, rows: 1, columns: 1 };
    }),
  );
  return found;
}
