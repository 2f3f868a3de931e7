import { checkpoint, longWorkAhead } from "../budget";
import { InputError, notFinite, type Place, refuse } from "../errors";
import { CAPACITY, refuseAbove, refuseLargeResult } from "./capacity";
import { type Cell, type Grid, gridOf, valueOf, widthOf } from "./cells";
import { datesSpelt, parseTenor } from "./dates";
import { Field, type Origin } from "./field";
import { type Marks, marksIn, parseNumber, splitList } from "./numbers";

/** Reading, sorting and labelling more values than this outlasts the budget, with no checkpoint on the way. */
const LONG_VECTOR = 10_000;

/** A grid with more failed cells is one error. Their messages would be slow to write, and too large for Excel. */
const MOST_FAILED_CELLS = 10_000;

/** An argument that is one value, or a range with no header. */
class Range implements Origin {
  readonly grid: Grid;
  readonly height: number;
  readonly width: number;
  private seen?: Marks;

  constructor(
    cells: unknown,
    readonly argument: string,
  ) {
    this.grid = gridOf(cells);
    this.height = this.grid.length;
    this.width = widthOf(this.grid);
  }

  readonly marks = (): Marks => (this.seen ??= marksIn(this.grid.flat().map(valueOf)));

  locate({ row, column }: Field): { words: string; place: Place } {
    const { argument, height, width } = this;
    const words = argument + (height > 1 ? `, row ${row + 1}` : "") + (width > 1 ? `, column ${column + 1}` : "");
    return { words, place: { argument, row, column } };
  }

  field(row: number, column: number): Field {
    return new Field(valueOf(this.grid[row][column]), this, this.argument, row, column);
  }

  refuseShape(advice: string): never {
    const { argument, height, width } = this;
    refuse(argument, `found a range of ${height} × ${width} cells; ${advice}`);
  }
}

/** An argument that is one value, as in `readScalar(spot, "spot").positive()`. One that is left out is blank. */
export function readScalar(cells: unknown, argument: string): Field {
  const range = new Range(cells, argument);
  return range.height * range.width === 1 ? range.field(0, 0) : range.refuseShape("it must be a single value");
}

/** 1,250 and 4 Jan, 2027 are single values. */
function isList(text: string, marks: () => Marks): boolean {
  if (!/[;,|]|[\d%] [-+\d]/.test(text) || datesSpelt(text).length > 0) return false;
  // In 1,000,2,000 and 0,1,0,2 there is no telling which commas part the values.
  if (!/[;.|]|, /.test(text) && /\b0,|,0\d/.test(text)) return false;
  return Number.isNaN(parseNumber(text, marks)) && Number.isNaN(parseTenor(text));
}

/**
 * A row or a column, or a list in one cell such as `1M, 3M`. Blanks stay, since on the desktop they are zeros: where 0
 * means nothing, as for strikes, use `readFilled`.
 */
export function readVector(cells: unknown, argument: string): Field[] {
  const range = new Range(cells, argument);
  const { height, width } = range;
  if (height > 1 && width > 1) range.refuseShape("it must be one row or one column");
  refuseAbove(CAPACITY.vector, height * width, "values", argument);
  if (height * width > LONG_VECTOR) longWorkAhead();
  const first = range.field(0, 0);
  if (height * width === 1 && typeof first.value === "string" && isList(first.value, range.marks)) {
    return splitList(first.value, range.marks).map(
      (item) => new Field(valueOf(item.toUpperCase()), range, argument, 0, 0),
    );
  }
  return Array.from({ length: height * width }, (_, i) => (width > 1 ? range.field(0, i) : range.field(i, 0)));
}

/** A vector without its blanks. It is empty if the argument is left out. */
export function readFilled(cells: unknown, argument: string): Field[] {
  const fields = readVector(cells, argument).filter((field) => !field.blank);
  if (fields.length === 1 && /^\d{2,3}(?:[, ][1-9]\d\d){2,}$/.test(String(fields[0].value))) {
    fields[0].fail("it could be one number or several. Put a semicolon between the values of a list");
  }
  return fields;
}

/** A rectangle with no header, by rows. */
export function readMatrix(cells: unknown, argument: string): Field[][] {
  const range = new Range(cells, argument);
  refuseAbove(CAPACITY.cells, range.height * range.width, "cells", argument);
  return range.grid.map((_, row) => {
    checkpoint(range.width / 16);
    return Array.from({ length: range.width }, (_, column) => range.field(row, column));
  });
}

/**
 * Computes a cell for each element, as Excel's own functions do: single values, rows and columns stretch to fill the
 * grid. The keys name the arguments, as in `broadcast({ spot, strike }, (at) => at.spot.positive() / …)`. The object
 * that `compute` gets is used again for the next cell. A cell that fails holds its error, unless all fail alike.
 */
export function broadcast<Name extends string>(
  args: Readonly<Record<Name, unknown>>,
  compute: (at: Readonly<Record<Name, Field>>) => Cell,
): (Cell | InputError)[][] {
  const ranges = Object.keys(args).map((name) => new Range(args[name as Name], name));
  const tallest = ranges.reduce((most, range) => (range.height > most.height ? range : most));
  const widest = ranges.reduce((most, range) => (range.width > most.width ? range : most));
  const [{ height }, { width }] = [tallest, widest];
  refuseLargeResult(height, width, (height > width ? tallest : widest).argument);

  const at = {} as Record<Name, Field>;
  for (const range of ranges) {
    if (range.height > 1 && range.height < height) {
      range.refuseShape(`it must have one row, or ${height} as ${tallest.argument} has`);
    }
    if (range.width > 1 && range.width < width) {
      range.refuseShape(`it must have one column, or ${width} as ${widest.argument} has`);
    }
    at[range.argument as Name] = range.field(0, 0);
  }
  const varying = ranges.filter((range) => range.height * range.width > 1);
  if (varying.length === 0) return [[compute(at)]];

  const failures: InputError[] = [];
  const grid = Array.from({ length: height }, (_, row) => {
    const cells: (Cell | InputError)[] = [];
    for (let column = 0; column < width; column++) {
      checkpoint();
      for (const range of varying) {
        at[range.argument as Name] = range.field(range.height > 1 ? row : 0, range.width > 1 ? column : 0);
      }
      const cell = attempt(compute, at, varying);
      if (cell instanceof InputError && failures.push(cell) > MOST_FAILED_CELLS) throw failures[0];
      cells.push(cell);
    }
    return cells;
  });
  const [first] = failures;
  if (failures.length === height * width && failures.every(({ message }) => message === first.message)) throw first;
  return grid;
}

/** One cell of a broadcast grid, or its error, which points at the elements that this cell was computed from. */
function attempt<At extends Readonly<Record<string, Field>>>(
  compute: (at: At) => Cell,
  at: At,
  varying: readonly Range[],
): Cell | InputError {
  let cell: Cell;
  try {
    cell = compute(at);
    if (typeof cell !== "number" || Number.isFinite(cell)) return cell;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const range = varying.find(({ argument }) => argument === error.place?.argument);
    if (!range || error.place?.row !== undefined) return error;
    return new InputError(error.message, range.locate(at[range.argument]).place);
  }
  const inputs = varying.map((range) => range.locate(at[range.argument]));
  const advice = `the result ${notFinite(cell)}`;
  const place = inputs.length === 1 ? inputs[0].place : undefined;
  return new InputError(`${inputs.map(({ words }) => words).join("; ")}: ${advice}.`, place);
}
