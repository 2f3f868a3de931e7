import type { IFunction } from "custom-functions-metadata";
import type { Place, Whereabouts } from "../../src/errors";

export type Cell = number | string | boolean;

/** An element of a broadcast grid that its own inputs spoilt. It has the form of Excel's error values. */
export interface FailedCell {
  type: "Error";
  basicValue: "#VALUE!";
  message: string;
  place?: Place;
}

export function isFailedCell(cell: unknown): cell is FailedCell {
  return typeof cell === "object" && cell !== null && "message" in cell;
}

/** A full rectangle of at least one cell, with every number finite. A lone cell is never a failed one. */
export type Grid = (Cell | FailedCell)[][];

/** A grid before a caller's addresses are put into it. */
export type Result = (Cell | FailedCell | Whereabouts)[][];

export interface CallOptions {
  signal?: AbortSignal;
  /** Told the share of the work that is done, from 0 to 1, by the functions that know it. */
  onProgress?: (fraction: number) => void;
}

/** What the source says about a worksheet function. */
export interface Declaration {
  /** Its entry in functions.json, but with `helpUrl` relative to the site. */
  metadata: IFunction;
  /** The formula after `@example`. */
  example: string;
  /** It takes an invocation and hands its own work to the pool, so it is never moved to a worker itself. */
  fansOut: boolean;
}

export interface WorksheetFunction extends Declaration {
  run: (...args: never[]) => unknown;
}

declare global {
  // The metadata generator knows an invocation by this type's name alone, so ours has to extend it in place.
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace CustomFunctions {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type
    interface CancelableInvocation extends CallOptions {}
  }
}
