import { shapeArguments } from "../../functions/runtime/arguments";
import { evaluate } from "../../functions/runtime/boundary";
import type { Result, WorksheetFunction } from "../../functions/runtime/types";
import { exampleCall } from "../build/example-call";

// What a function accepts and returns is found by calling it, so that the record cannot drift from the code.

export async function runExample(target: WorksheetFunction, change?: (args: unknown[]) => void): Promise<Result> {
  const { args } = exampleCall(target.example);
  change?.(args);
  return evaluate(target, shapeArguments(target.metadata, args));
}

/** The words that are listed in the error for some options. */
async function offered(target: WorksheetFunction, options: string, lead: RegExp): Promise<string[]> {
  const at = target.metadata.parameters.findIndex(({ name }) => name === "options");
  if (at < 0) return [];
  const message = await runExample(target, (args) => (args[at] = options)).then(
    // XG.CHECK lists an error where the others throw it.
    (grid) =>
      String(grid.find(([level, , message]) => level === "error" && /^options/.test(String(message)))?.[2] ?? ""),
    (error: Error) => error.message,
  );
  const list = message.split(lead)[1] ?? "";
  return /^[a-z][a-z\d -]*(, [a-z][a-z\d -]*)*\.$/.test(list) ? list.slice(0, -1).split(/, | or /) : [];
}

/** Each option's name, and as `name=word` each word that it may be set to. */
export async function optionsOf(target: WorksheetFunction): Promise<string[]> {
  const options: string[] = [];
  for (const name of await offered(target, "?=1", /name must be /)) {
    const words =
      name === "get" || name === "underlying" ? [] : await offered(target, `${name}=?`, /it must be (?!an? )/);
    options.push(name, ...words.map((word) => `${name}=${word}`));
  }
  return options.sort();
}

/** The header of the example's result, and the labels down its side. */
export async function labelsOf(target: WorksheetFunction): Promise<{ columns: string[]; rows: string[] }> {
  const grid = await runExample(target);
  const hasHeader = grid.length > 1 && typeof grid[0][0] === "string" && typeof grid[0][1] === "string";
  const isLabel = (cell: unknown): cell is string => typeof cell === "string" && cell !== "";
  const side = hasHeader && grid[0][0] === "id" ? [] : grid.slice(hasHeader ? 1 : 0).map(([first]) => first);
  return { columns: hasHeader ? grid[0].filter(isLabel) : [], rows: side.filter(isLabel) };
}
