import { refuse } from "../errors";
import { MOST_FIXINGS } from "../products/structured/schedule";

/** The largest inputs that are read. Empty rows do not count. */
export const CAPACITY = {
  /** The rows of any table, so the trades in a book. */
  rows: 250_000,
  underlyings: 1_000,
  /** The values in a row or column of strikes, spots, shifts or weights. */
  vector: 100_000,
  /** The cells in a matrix. */
  cells: 1_000_000,
  /** The cells in a result. Larger spills leave Excel stuck at #BUSY!. */
  result: 500_000,
  fixings: MOST_FIXINGS,
  years: 50,
} as const;

export function refuseAbove(most: number, found: number, things: string, argument: string): void {
  if (found <= most) return;
  const limit = most.toLocaleString("en-US");
  refuse(argument, `there are more than ${limit} ${things}, which is the limit. Split it into parts`);
}

/** Call it before the work, wherever a result can outgrow the arguments. */
export function refuseLargeResult(rows: number, columns: number, argument: string): void {
  refuseAbove(CAPACITY.result, rows * columns, "cells in the result", argument);
}
