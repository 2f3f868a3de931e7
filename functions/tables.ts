import { refuse } from "../src/errors";
import { type Cell, readScalar } from "../src/tables";
import { ErrorCell, type Grid, gridOf, valueOf, widthOf } from "../src/tables/cells";
import { extentOf } from "../src/tables/extent";

/** A cell as it came. An error goes on as its text, which every table reads as that error. */
function passedOn(cell: unknown): Cell {
  if (typeof cell === "string") return cell;
  const value = valueOf(cell);
  return value instanceof ErrorCell ? value.text : cell === null || cell === undefined ? "" : value;
}

const cellsOf = (grid: Grid): Cell[][] => grid.map((row) => row.map(passedOn));

/**
 * A table with the rows and columns that have since been added under it and beside it. It ends where the pane would end it: at another header, or after more than three empty rows.
 * @customfunction TABLE TABLE
 * @param table The table as it stands, with its header row.
 * @param room A larger range with the same top left cell, for the table to grow into.
 * @returns The table, to pass to another function.
 * @example =XG.TABLE({"name","spot";"A",100}, {"name","spot","";"A",100,"";"B",80,"";"","","";"Notes","",""})
 */
export function grownTable(table: unknown[][], room: unknown[][]): unknown[][] {
  const [known, grid] = [gridOf(table), gridOf(room)];
  const size = { rows: known.length, columns: widthOf(known) };
  const holdsTable = grid.length >= size.rows && widthOf(grid) >= size.columns;
  if (!holdsTable || known[0].some((cell, i) => passedOn(cell) !== passedOn(grid[0][i])))
    refuse("room", "it must start at the table's top left cell, and hold the whole table");
  const { rows, columns } = extentOf(grid, size);
  if (rows === grid.length || columns === widthOf(grid))
    refuse("room", "the table reaches its edge, and may go on past it. Make it larger, or write the sheet again");
  return cellsOf(grid.slice(0, rows).map((row) => row.slice(0, columns)));
}

/**
 * Tables one under another, as VSTACK gives them in the versions of Excel that have it. Each may have its own header and columns.
 * @customfunction STACK STACK
 * @param first A table, such as a book.
 * @param second The table to go under it, such as a hedge.
 * @param [third] Another.
 * @param [fourth] Another.
 * @returns One range, to pass to another function.
 * @example =XG.STACK(book, {"product","underlying","quantity";"stock","A",0.5})
 */
export function stackTables(
  first: unknown[][],
  second: unknown[][],
  third?: unknown[][],
  fourth?: unknown[][],
): unknown[][] {
  return Object.entries({ first, second, third, fourth }).flatMap(([argument, table]) => {
    // A table that failed would be one stray cell, which a reader might pass over.
    if (table?.length === 1 && table[0].length === 1) readScalar(table, argument).text();
    return table ? cellsOf(gridOf(table)) : [];
  });
}

/**
 * A number as the pane and the tables read it, so that other formulas can use text such as 5m, 25bp or 1,250.
 * @customfunction NUMBER NUMBER
 * @param value A number, or text that spells one.
 * @param [whole] What text with a % sign is a share of, such as spot.
 * @returns The number.
 * @example =XG.NUMBER("1.5%", 83.25)
 */
export function readNumber(value: unknown[][], whole?: unknown[][]): number {
  const [field, base] = [readScalar(value, "value"), readScalar(whole, "whole")];
  return field.number() * (field.inPercent && !base.blank ? base.number() : 1);
}
