import type { IFunction } from "custom-functions-metadata";
import { InputError, notFinite, type Whereabouts } from "../../src/errors";
import { CAPACITY } from "../../src/tables/capacity";
import { type Cell, type FailedCell, isFailedCell, type Result } from "./types";

/** Excel drops a message of over 5 MB. This leaves room for the message's own wrapping. */
export const MAX_RESULT_BYTES = 4_900_000;

/** The most characters that an Excel cell holds. */
const MAX_TEXT = 32_767;

/** What an error's wrapping and the longest address add to a cell's text on its way to Excel. */
const ERROR_BYTES = 250;

/** A function's result as a plain rectangle. Excel would show a NaN, an infinity or a null as 0, so none gets out. */
export function checkResult({ id, result }: IFunction, value: unknown): Result {
  const rows: unknown[] = Array.isArray(value) ? Array.from(value) : [[value]];
  if (!rows.every(isRow)) throw new Error("the result is not a table");
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width === 0) return [[""]];

  const size = rows.length * width;
  if (size > 1 && result?.dimensionality !== "matrix") throw new Error("the result is not declared as a range");
  if (size > CAPACITY.result) throw tooLarge(id, rows.length, width, `${CAPACITY.result.toLocaleString("en")} cells`);

  const grid = rows.map((row, r) => {
    const cells: Result[number] = [];
    for (let c = 0; c < width; c++) {
      const cell = c < row.length ? row[c] : "";
      if (cell instanceof InputError && size === 1) throw cell;
      if (cell instanceof InputError || isWhereabouts(cell)) {
        cells.push(cell instanceof InputError ? failedCell(cell) : { words: cell.words, place: cell.place });
        continue;
      }
      if (typeof cell === "number" && !Number.isFinite(cell))
        throw notFiniteAt(id, cell, size > 1 ? [r, c] : undefined);
      if (!isCell(cell)) throw new Error(`row ${r + 1}, column ${c + 1} of the result is not a value for a cell`);
      cells.push(cell === 0 ? 0 : cell); // -0 becomes 0
    }
    return cells;
  });
  if (mostBytesOf(grid) <= MAX_RESULT_BYTES || bytesOf(grid) <= MAX_RESULT_BYTES) return grid;
  // Messages are far longer than numbers, so mending the inputs may be all that is needed.
  const failed = grid.flat().find(isFailedCell);
  if (failed) throw new InputError(failed.message, failed.place);
  throw tooLarge(id, rows.length, width, "5 MB, which is about 250,000 numbers");
}

/** A quick upper bound on `bytesOf`, with room for the result's own wrapping. */
export function mostBytesOf(grid: Result): number {
  let bytes = 30;
  for (const row of grid)
    for (const cell of row)
      if (typeof cell === "object") bytes += ERROR_BYTES + 6 * textOf(cell).length;
      else bytes += typeof cell === "string" ? 6 * cell.length + 5 : 28;
  return bytes;
}

const textOf = (cell: FailedCell | Whereabouts): string => (isFailedCell(cell) ? cell.message : cell.words);

/** The size of a result on its way to Excel. */
function bytesOf(grid: Result): number {
  let wrapping = 0;
  const unwrapped = (cell: Result[number][number]): Cell => {
    if (typeof cell !== "object") return cell;
    wrapping += ERROR_BYTES;
    return textOf(cell);
  };
  return new TextEncoder().encode(JSON.stringify(grid.map((row) => row.map(unwrapped)))).length + wrapping;
}

function failedCell({ message, place }: InputError): FailedCell {
  return { type: "Error", basicValue: "#VALUE!", message, place };
}

function isWhereabouts(cell: unknown): cell is Whereabouts {
  return typeof cell === "object" && typeof (cell as Whereabouts | null)?.words === "string";
}

function isRow(row: unknown): row is ArrayLike<unknown> {
  return Array.isArray(row) || ArrayBuffer.isView(row);
}

function isCell(cell: unknown): cell is Cell {
  return typeof cell === "number" || typeof cell === "boolean" || (typeof cell === "string" && cell.length <= MAX_TEXT);
}

function notFiniteAt(id: string, value: number, at?: [row: number, column: number]): InputError {
  const where = at ? ` in row ${at[0] + 1}, column ${at[1] + 1} of its result` : "";
  return new InputError(`XG.${id} ${notFinite(value, where)}.`);
}

function tooLarge(id: string, rows: number, columns: number, limit: string): InputError {
  const size = `${rows.toLocaleString("en")} rows by ${columns.toLocaleString("en")} columns`;
  return new InputError(`XG.${id} would return ${size}, and the limit is ${limit}. Split it over several formulas.`);
}
