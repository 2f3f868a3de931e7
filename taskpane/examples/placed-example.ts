// A function's example for a sheet of the user's. It is calculated first, so that what is written is known to work.
import { call } from "../../functions/runtime/call";
import { isFailedCell } from "../../functions/runtime/types";
import { exampleCall } from "../../scripts/build/example-call";
import { EXAMPLE_NAMES } from "../../scripts/build/example-names";
import { InputError } from "../../src/errors";
import { underlyingsOf } from "../../src/products/trade";
import { readBook, readMarket } from "../../src/tables";
import { attempt } from "../inputs/outcome";
import type { Reading, Source } from "../inputs/reading";
import { cellsIn, literalOf } from "../sheets/live";
import type { Formula } from "../workbook/plan";
import { namesIn, withReferences } from "./function-list";

export interface PlacedExample {
  formula: Formula;
  /** The user's ranges that it reads. */
  sources: Source[];
  /** What it is calculated on, as a sentence. */
  about: string;
}

type Tables = Record<string, Source>;

async function calculated(example: string, tables: Tables = {}): Promise<Formula["spill"]> {
  const { id, args } = exampleCall(example);
  const own = (arg: unknown): unknown =>
    Object.entries(tables).find(([name]) => EXAMPLE_NAMES[name] === arg)?.[1].values;
  const grid = await call(
    id,
    args.map((arg) => own(arg) ?? arg),
  );
  const failed = grid.flat().find(isFailedCell);
  if (failed) throw new InputError(failed.message);
  return { rows: grid.length, columns: grid[0].length };
}

/** An example with the user's underlyings in place of A and B, those of their book first. */
function renamed(example: string, { book, market }: Tables): string {
  const quotes = readMarket(market.values);
  const rows = new Set([...(book ? underlyingsOf(readBook(book.values, quotes)) : []), ...quotes.underlyings.keys()]);
  const names = [...rows].map((row) => quotes.underlyings[row].name.replaceAll('"', '""'));
  const rename = (letter: string): string => names["AB".indexOf(letter)] ?? names[0];
  return example.replace(/"(?:A|B|A, B)"/g, (text) => text.replace(/[AB]/g, rename));
}

async function onOwnTables(example: string, reading: Reading): Promise<PlacedExample> {
  const tables: Tables = {};
  for (const name of namesIn(example)) tables[name] = await reading.table(name);
  const adapted = tables.market ? renamed(example, tables) : example;
  const spill = await calculated(adapted, tables);
  // The cells as they stand, since the room that a table grows into may hold the formula itself.
  const texts = Object.entries(tables).map(([name, table]) => [
    name,
    cellsIn(table, 0, 0, table.area.rows, table.area.columns).text,
  ]);
  const about = Object.entries(tables).map(([name, { reference }]) => `the ${name} ${reference}`);
  return {
    formula: { formula: withReferences(adapted, Object.fromEntries(texts)), spill },
    sources: Object.values(tables),
    about: about.length > 0 ? `It reads ${about.join(" and ")}.` : "",
  };
}

/** The example on the user's book and market, or where it does not fit those, on its own. */
export async function placeExample(example: string, reading: Reading): Promise<PlacedExample> {
  const { value, problem } = await attempt(() => onOwnTables(example, reading));
  if (value) return value;
  const names = namesIn(example);
  const literals = Object.fromEntries(names.map((name) => [name, literalOf(EXAMPLE_NAMES[name])]));
  return {
    formula: { formula: withReferences(example, literals), spill: await calculated(example) },
    sources: [],
    about: `It holds a sample ${names.join(" and ")}, and does not read yours. With yours it would say: ${problem}`,
  };
}
