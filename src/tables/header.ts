import { checkpoint } from "../budget";
import { type Grid, valueOf, widthOf } from "./cells";
import type { TableKind } from "./columns";

/** A row or column of a range, judged as a table's header. */
export interface Header<Name extends string> {
  sideways: boolean;
  /** The row, or the column if the table is on its side. */
  line: number;
  /** The known columns that it names. */
  names: Name[];
  /** It names every required column. */
  complete: boolean;
  /** It names two columns or more, and holds nothing else. */
  pure: boolean;
}

/** How many rows of titles, or columns of notes, may come before a header. Empty ones do not count. */
const MOST_TITLES = 30;
/** A line is given up after this many filled cells running that are not headers of ours. */
const MOST_STRANGERS = 60;
/** How far along a line its headers are looked for. */
const REACH = 2_000;
const NUMBER_AS_TEXT = /^[-(]?(?!0$)\d[\d.,]*[%)DMY]?$/;

function judge<Name extends string>(
  grid: Grid,
  kind: TableKind<Name>,
  sideways: boolean,
  line: number,
): Header<Name> | undefined {
  const names: Name[] = [];
  let filled = 0;
  const length = Math.min(sideways ? grid.length : grid[line].length, REACH);
  for (let i = 0, strangers = 0; i < length && strangers < MOST_STRANGERS; i++) {
    const value = valueOf(sideways ? grid[i][line] : grid[line][i]);
    if (value === 0) continue;
    filled++;
    const column = typeof value === "string" ? kind.heading(value).column : undefined;
    strangers = column === undefined ? strangers + 1 : 0;
    if (column !== undefined && !names.includes(column)) names.push(column);
  }
  if (filled === 0) return undefined;
  return { sideways, line, names, complete: kind.isComplete(names), pure: filled > 1 && filled === names.length };
}

function bestLine<Name extends string>(grid: Grid, kind: TableKind<Name>, sideways: boolean): Header<Name> | undefined {
  let best: Header<Name> | undefined;
  const lines = sideways ? widthOf(grid) : grid.length;
  for (let line = 0, titles = 0; line < lines && titles <= MOST_TITLES; line++) {
    checkpoint();
    const header = judge(grid, kind, sideways, line);
    if (!header) continue;
    // The first table counts, even if a fuller one is stacked under it or its own header has a fault.
    if (header.names.length > (header.complete ? 1 : 2)) return header;
    if (header.names.length > 0 && (!best || merit(header) > merit(best))) best = header;
    titles++;
  }
  return best;
}

function merit({ complete, pure, names }: Header<string>): number {
  return (complete ? 1000 : 0) + (pure ? 500 : names.length);
}

/** Finds the header past any titles, across the range or down it. Undefined if no known header is there at all. */
export function findHeader<Name extends string>(grid: Grid, kind: TableKind<Name>): Header<Name> | undefined {
  const across = bestLine(grid, kind, false);
  if (across?.complete && (across.pure || across.names.length > 3) && across.line < grid.length - 1) return across;
  const down = bestLine(grid, kind, true);
  if (!across || !down) return across ?? down;
  const nothingBelow = across.line === grid.length - 1 && !across.pure && grid[across.line].length > down.line + 1;
  return merit(down) > merit(across) || (merit(down) === merit(across) && nothingBelow) ? down : across;
}

/** Whether a row is the header of another table, stacked under the first. */
export function isAnotherHeader<Name extends string>(cells: readonly unknown[], kind: TableKind<Name>): boolean {
  // Nearly every record has a number in it, and that is quick to see.
  for (const cell of cells) if (typeof cell === "number" && cell !== 0) return false;
  for (const cell of cells) if (typeof cell === "string" && NUMBER_AS_TEXT.test(cell)) return false;
  const header = judge([cells], kind, false, 0);
  if (!header?.complete || !kind.tellsRows(header.names)) return false;
  return header.names.length > 1 || cells.some((cell) => cell === kind.names[0]);
}
