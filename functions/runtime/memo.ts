import { Cache } from "../../src/cache";
import type { Result } from "./types";

/** What a cell is reckoned to weigh, in characters of a key. */
const CELL_WEIGHT = 8;

/** Names a call by its arguments. There is no name where JSON would confuse a NaN or an infinity with a blank. */
export function keyOf(id: string, args: unknown[]): string | undefined {
  return holdsNonFinite(args) ? undefined : id + JSON.stringify(args);
}

/** Whether two calls have the same arguments. It is far quicker than naming them. */
export function sameArguments(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, i) => each === b[i] || sameArguments(each, b[i]));
  return typeof a === "object" && typeof b === "object" ? JSON.stringify(a) === JSON.stringify(b) : Object.is(a, b);
}

/** The cells in a call's arguments. */
export function cellsIn(args: readonly unknown[]): number {
  return args.reduce<number>((cells, arg) => cells + (Array.isArray(arg) ? arg.length * (arg[0]?.length ?? 1) : 1), 0);
}

function holdsNonFinite(value: unknown): boolean {
  return Array.isArray(value) ? value.some(holdsNonFinite) : typeof value === "number" && !Number.isFinite(value);
}

/** The results of recent calls, each weighed by its key and its cells. */
export class Memo extends Cache<string, Result> {
  override set(key: string, grid: Result): void {
    super.set(key, grid, key.length + CELL_WEIGHT * grid.length * grid[0].length);
  }
}
