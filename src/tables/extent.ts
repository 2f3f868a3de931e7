// Where a table on a sheet ends. The pane and XG.TABLE share this rule, so that they never see different trades.
import { checkpoint } from "../budget";
import { PRODUCTS } from "../products/catalogue";
import { OPTION_TYPES } from "../products/trade";
import { BOOK } from "./book";
import { type Grid, valueOf } from "./cells";
import type { TableKind } from "./columns";
import { findHeader } from "./header";
import { SCENARIOS } from "./hedging";
import { LIMITS } from "./limits";
import { MARKET } from "./market";
import { keyOf } from "./spelling";

export interface Size {
  rows: number;
  columns: number;
}

type Line = readonly unknown[];

export const KINDS = { book: BOOK, market: MARKET, limits: LIMITS, scenarios: SCENARIOS } as const;
export type KindName = keyof typeof KINDS;

const PRODUCT_KEYS = new Set(
  [...OPTION_TYPES, ...PRODUCTS.flatMap(({ name, aliases = [] }) => [name, ...aliases])].map((name) => keyOf(name)),
);

/** The empty rows and subtitles that a table may go on after. */
const LONGEST_GAP = 3;
/** A title over one part of a book, such as `Short positions` or `Equity options`. */
const PART_TITLE =
  /^(?:\w+ )?(?:long|short|bought|sold|written|purchase|sale|call|put|option|stock|share|equitie|future|forward)s?(?: \w+){0,2}:?$/i;
const MOST_TITLES = 30;
/** The empty cells that a header may go on after. */
const WIDEST_GAP = 2;

/** On the desktop a blank reaches a function as 0, so a 0 cannot count as filled. */
export const isFilled = (cell: unknown): boolean => valueOf(cell) !== 0;
export const filledIn = (line: Line): unknown[] => line.filter(isFilled);
const isText = (cell: unknown): cell is string => typeof cell === "string";

function namesIn(header: Line, kind: TableKind<string>): string[] {
  return [...new Set(header.filter(isText).flatMap((text) => kind.heading(text).column ?? []))];
}

export const isPartTitle = (line: Line): boolean =>
  filledIn(line).length === 1 && PART_TITLE.test(String(filledIn(line)[0]).trim());

/** The kind of table that a row would be the header of. */
export function kindOf(line: Line): KindName | undefined {
  const header = filledIn(line);
  if (!isText(header[0]) || !isText(header[1]) || 2 * header.filter(isText).length <= header.length) return undefined;
  const heads = (kind: TableKind<string>): boolean =>
    namesIn(header, kind).length > 1 && findHeader([header], kind)?.complete === true;
  const has = (kind: TableKind<string>, ...names: string[]): boolean =>
    namesIn(header, kind).some((name) => names.includes(name));
  // A broker's export may have prices and vols, a market a traded volume, and a table of limits a position.
  const sure = header.filter((text) => isText(text) && !/volume/i.test(text) && BOOK.heading(text).match !== "loose");
  const isHeld = namesIn(sure, BOOK).some((name) => /^product$|quantity$/.test(name));
  if (heads(LIMITS) && has(LIMITS, "limit", "lower", "upper") && !has(BOOK, "product", "strike", "expiry"))
    return "limits";
  if (heads(BOOK) && (isHeld || !(heads(MARKET) || has(MARKET, "vol")))) return "book";
  if (heads(MARKET)) return "market";
  return heads(SCENARIOS) && has(SCENARIOS, "name") ? "scenarios" : undefined;
}

/** Whether two runs of headers are halves of one: together they head a table, and each adds columns of its own. */
function areHalves(left: Line, right: Line): boolean {
  const kind = kindOf([...left, ...right]);
  if (!kind || [left, right].some((half) => (kindOf(half) ?? kind) !== kind)) return false;
  // A lone Reference or Position is likelier a title than a stand-in for one of our columns.
  const isTitle = (half: Line): boolean => half.length === 1 && KINDS[kind].heading(String(half[0])).match !== "exact";
  const [first, second] = [left, right].map((half) => (isTitle(half) ? [] : namesIn(half, KINDS[kind])));
  return first.length > 0 && second.length > 0 && !second.some((name) => first.includes(name));
}

/** The column after the last of a header, which is known to run from `start` to `end`. It may have empty cells. */
export function headerEnd(grid: Grid, row: number, start: number, end: number): number {
  const header = grid[row];
  const runEnd = (from: number): number => (isFilled(header[from]) ? runEnd(from + 1) : from);
  const hasRecords = (column: number): boolean => grid.slice(row + 1, row + 4).some((line) => isFilled(line[column]));
  for (;;) {
    end = runEnd(end);
    const width = header.slice(end, end + WIDEST_GAP + 1).findIndex(isFilled);
    // A market's correlation matrix may stand under one merged header.
    if (typeof grid[row + 1]?.[end] === "number" && kindOf(header.slice(start, end)) === "market") {
      end++;
      continue;
    }
    if (width < 0) return end;
    const [left, right] = [header.slice(start, end), header.slice(end + width, runEnd(end + width))];
    const isBridged = Array.from({ length: width }, (_, i) => end + i).every(hasRecords);
    if (!right.every(isText) || !(areHalves(left, right) || (isBridged && !kindOf(right)))) return end;
    end += width;
  }
}

function namesProduct(header: Line, line: Line): boolean {
  const cell = line[header.findIndex((text) => isText(text) && BOOK.heading(text).column === "product")];
  return isText(cell) && PRODUCT_KEYS.has(keyOf(cell));
}

/** Whether a row has text and numbers where a record has. */
function resembles(line: Line, record: Line): boolean {
  const shared = [...line.keys()].filter((i) => isFilled(line[i]) && isFilled(record[i]));
  // Any label and its value would pass for a symbol and a quantity, but for the symbol's capitals.
  const sortOf = (cell: unknown): unknown => (shared.length < 3 && isText(cell) ? /\p{Ll}/u.test(cell) : typeof cell);
  // A wide row may differ in one cell, such as an expiry that is a tenor in one trade and a date in the next.
  const agree = shared.filter((i) => sortOf(line[i]) !== sortOf(record[i])).length <= Number(shared.length > 4);
  const hasNumber = shared.some((i) => typeof line[i] === "number");
  return agree && hasNumber && shared.length >= Math.min(3, filledIn(record).length);
}

/**
 * The size of the table at a grid's top left, which is at least `known`. A gap does not end it, or trades would be left
 * out. Another header does, unless it is a book's, directly under a book or under the title of a part of one.
 */
export function extentOf(grid: Grid, known: Size): Size {
  let { rows, columns } = known;
  const lineAt = (row: number): Line => grid[row].slice(0, columns);
  const isRecord = (row: number): boolean => filledIn(lineAt(row)).length > 1;
  const first = Array.from({ length: Math.min(rows, MOST_TITLES) }, (_, row) => row);
  let top = first.find((row) => kindOf(lineAt(row))) ?? first.find(isRecord) ?? 0;
  columns = headerEnd(grid, top, 0, columns);
  let last = rows - 1;
  while (last > top && !isRecord(last)) last--;

  for (let row = rows; row < grid.length && row - rows <= LONGEST_GAP; row++) {
    checkpoint();
    const line = lineAt(row);
    const isTrade = namesProduct(lineAt(top), line);
    if (!isTrade && !isRecord(row)) continue;
    const kind = kindOf(line);
    if (kind) {
      const between = grid.slice(last + 1, row).map((each) => each.slice(0, columns));
      if (kind !== "book" || kindOf(lineAt(top)) !== kind || (between.length > 0 && !between.some(isPartTitle))) break;
      [top, columns] = [row, headerEnd(grid, row, 0, columns)];
    } else if (!isTrade && row > last + 1 && rows > top + 1) {
      if (/total/i.test(String(filledIn(line)[0]))) continue;
      // The last row may be a subtotal, which is like no trade.
      if (![last, Math.max(top + 1, last - 1)].some((record) => resembles(line, lineAt(record)))) break;
    }
    [last, rows] = [row, row + 1];
  }
  return { rows, columns };
}
