import { checkpoint } from "../budget";
import type { Market } from "../market/market";
import { AT_EXPIRY, type Book, type TermName, type Trade } from "../products/trade";
import { looksLikePercent } from "./book/levels";
import type { Cell } from "./cells";
import type { Field } from "./field";
import { TERM_NAMES, TERMS } from "./terms";
import { writeUnderlyings } from "./underlyings";

/** Two columns, label and value. With `get` (see `getOption`), that label's value alone. */
export function writeReport(lines: readonly (readonly [string, Cell])[], get?: Field): Cell[][] {
  if (!get) return lines.map(([label, value]) => [label, value]);
  const labels = lines.map(([label]) => label);
  return [[lines[labels.indexOf(get.choice(labels))][1]]];
}

/** A header, and a row for each record. What a record lacks is empty text. */
export function writeTable<Name extends string>(
  header: readonly Name[],
  records: readonly Partial<Record<Name, Cell>>[],
): Cell[][] {
  return [[...header], ...records.map((record) => header.map((name) => record[name] ?? ""))];
}

/** A matrix with its labels down the side and across the top. */
export function writeGrid(
  corner: string,
  rowLabels: readonly Cell[],
  columnLabels: readonly Cell[],
  values: readonly ArrayLike<Cell>[],
): Cell[][] {
  return [[corner, ...columnLabels], ...rowLabels.map((label, row) => [label, ...Array.from(values[row])])];
}

/** A bare 0 would be read as a blank. */
function writeTime(years: number): Cell {
  return years === 0 ? "0D" : years === Infinity ? "" : years;
}

function writeTerm(trade: Trade, term: TermName, market: Market): Cell {
  const value = trade.terms[term];
  if (value === undefined) return "";
  if (Array.isArray(value)) return value.length === 1 ? value[0] : value.join(", ");
  if (typeof value !== "number") return value;
  if (value === AT_EXPIRY) return "expiry";
  // As a number it would be refused. Four decimals or more are never taken for thousands.
  if (looksLikePercent(trade, term, market)) return String(value).length > 5 ? String(value) : value.toFixed(4);
  if (term === "monitoring" && value >= 1) return `${value}Y`;
  return term === "start" || term === "end" ? writeTime(value) : value;
}

/**
 * A book that reads back as the same trades: `id`, `product`, `underlying`, `type`, `strike`, `expiry`, `quantity`, then
 * the `extras`, a cell for each trade, then any other terms in use. An extra named `leg` comes straight after `id`.
 */
export function writeBook(
  book: Book,
  market: Market,
  extras: Readonly<Record<string, readonly Cell[]>> = {},
): Cell[][] {
  type Writer = readonly [string, (trade: Trade, row: number) => Cell];
  const extra = (name: string): Writer => [name, (_, row) => extras[name][row]];
  const term = (name: TermName): Writer => [TERMS[name].header, (trade) => writeTerm(trade, name, market)];
  const isUsed = (name: TermName): boolean => !(name in extras) && book.some(({ terms }) => terms[name] !== undefined);
  const names = Object.keys(extras);
  const columns: Writer[] = [
    ["id", ({ id }) => id],
    ...names.filter((name) => name === "leg").map(extra),
    ["product", ({ product }) => product],
    ["underlying", ({ underlyings }) => writeUnderlyings(underlyings, market)],
    term("type"),
    term("strike"),
    ["expiry", ({ expiry }) => writeTime(expiry)],
    ["quantity", ({ quantity }) => quantity],
    ...names.filter((name) => name !== "leg").map(extra),
    ...TERM_NAMES.filter((name) => name !== "type" && name !== "strike" && isUsed(name)).map(term),
  ];
  const rows = book.map((trade, row) => {
    checkpoint();
    return columns.map(([, write]) => write(trade, row));
  });
  return [columns.map(([header]) => header), ...rows];
}
