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

/** The results of recent calls. Past either bound, those used longest ago are dropped. */
export class Memo {
  private readonly grids = new Map<string, Result>();
  private weight = 0;

  constructor(
    private readonly maxEntries: number,
    private readonly maxWeight: number,
  ) {}

  get(key: string): Result | undefined {
    const grid = this.grids.get(key);
    if (!grid) return undefined;
    this.grids.delete(key);
    this.grids.set(key, grid);
    return grid;
  }

  set(key: string, grid: Result): void {
    if (this.grids.has(key) || weigh(key, grid) > this.maxWeight) return;
    this.grids.set(key, grid);
    this.weight += weigh(key, grid);
    for (const [oldest, itsGrid] of this.grids) {
      if (this.grids.size <= this.maxEntries && this.weight <= this.maxWeight) break;
      this.grids.delete(oldest);
      this.weight -= weigh(oldest, itsGrid);
    }
  }
}

function weigh(key: string, grid: Result): number {
  return key.length + CELL_WEIGHT * grid.length * grid[0].length;
}
