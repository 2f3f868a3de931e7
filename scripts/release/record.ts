import { readFileSync } from "node:fs";
import { FUNCTIONS } from "../../functions/runtime/catalog";
import type { WorksheetFunction } from "../../functions/runtime/types";
import { PRODUCTS } from "../../src/products/catalogue";
import { BOOK } from "../../src/tables/book";
import type { TableKind } from "../../src/tables/columns";
import { SCENARIOS } from "../../src/tables/hedging";
import { LIMITS } from "../../src/tables/limits";
import { MARKET } from "../../src/tables/market";
import { GREEKS } from "../../src/tables/greeks";
import { GRADIENT } from "../../src/tables/sensitivities";
import { UNWIND_SCENARIOS } from "../../src/tables/static-hedges";
import { labelsOf, optionsOf } from "./observe";

/** The names that saved workbooks depend on. The record only ever grows. */
export interface ReleaseRecord {
  version: 1;
  functions: Record<string, ReleasedFunction>;
  /** What users may type: the products' names, and each table's headers. */
  words: Record<string, string[]>;
}

export interface ReleasedFunction {
  /** In order, each as `name: type`, with `?` after an optional one's name and `[][]` after a range's type. */
  arguments: string[];
  result: "value" | "range";
  /** The names and words that its `options` argument takes, in any order. */
  options: string[];
  /** The header and row labels of its example's result, in order, since formulas may reach them by position. */
  columns: string[];
  rows: string[];
}

export const RECORD_FILE = new URL("../../functions/released.json", import.meta.url);

export function readRecord(): ReleaseRecord {
  return JSON.parse(readFileSync(RECORD_FILE, "utf8"));
}

const TABLES = { BOOK, MARKET, GREEKS, LIMITS, SCENARIOS, UNWIND_SCENARIOS, GRADIENT };

function headersOf({ columns }: TableKind<string>): string[] {
  return Object.entries(columns).flatMap(([name, { synonyms = [], standIns = [], loose = [] }]) => [
    name,
    ...synonyms,
    ...standIns,
    ...loose,
  ]);
}

/** The record of the functions as they now stand. */
export async function currentRecord(): Promise<ReleaseRecord> {
  const functions: ReleaseRecord["functions"] = {};
  for (const id of [...FUNCTIONS.keys()].sort()) functions[id] = await describe(FUNCTIONS.get(id)!);
  const words: ReleaseRecord["words"] = { products: PRODUCTS.flatMap(({ name, aliases = [] }) => [name, ...aliases]) };
  for (const [name, kind] of Object.entries(TABLES)) words[name.toLowerCase()] = headersOf(kind as TableKind<string>);
  return { version: 1, functions, words };
}

async function describe(target: WorksheetFunction): Promise<ReleasedFunction> {
  const { parameters, result } = target.metadata;
  return {
    arguments: parameters.map(
      ({ name, optional, type, dimensionality }) =>
        `${name}${optional ? "?" : ""}: ${type}${dimensionality === "matrix" ? "[][]" : ""}`,
    ),
    result: result?.dimensionality === "matrix" ? "range" : "value",
    options: await optionsOf(target),
    ...(await labelsOf(target)),
  };
}

/** Every way in which `current` would break a workbook made with `released`. */
export function breakingChanges(released: ReleaseRecord, current: ReleaseRecord): string[] {
  const words = Object.entries(released.words).flatMap(([list, was]) =>
    was.filter((word) => !current.words[list]?.includes(word)).map((word) => `${list}: "${word}" is gone`),
  );
  const functions = Object.entries(released.functions).flatMap(([id, was]) => {
    const now = current.functions[id];
    return (now ? changes(was, now) : ["it was removed"]).map((change) => `XG.${id}: ${change}`);
  });
  return [...functions, ...words];
}

function changes(was: ReleasedFunction, now: ReleasedFunction): string[] {
  const moved = (kind: string, before: string[], after: string[]): string[] =>
    before.flatMap((item, i) =>
      item === after[i] ? [] : `${kind} ${i + 1} was "${item}" and is now ${after[i] ? `"${after[i]}"` : "gone"}`,
    );
  const added = now.arguments.slice(was.arguments.length);
  return [
    ...moved("argument", was.arguments, now.arguments),
    ...added.filter((text) => !text.includes("?:")).map((text) => `the new argument "${text}" is not optional`),
    ...(was.result === now.result ? [] : [`it returned a ${was.result} and now returns a ${now.result}`]),
    ...was.options.filter((name) => !now.options.includes(name)).map((name) => `the option "${name}" is gone`),
    ...moved("column", was.columns, now.columns),
    ...moved("row", was.rows, now.rows),
  ];
}
