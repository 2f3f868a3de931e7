// Results and errors are worked out, shared and remembered with no address in them. Each caller's are put in last.
import { fromCol, toCol } from "@borgar/fx";
import type { IFunction } from "custom-functions-metadata";
import { InputError, type Place } from "../../src/errors";
import { type Grid, isFailedCell, type Result } from "./types";

/** Where each argument sits, such as `'My sheet'!B3:H40`. A literal or a nested formula has none. */
export type Addresses = readonly (string | null | undefined)[];

/** The parameters that an argument may have come from, where a function has none of its name. */
const DECLARED_AS: Readonly<Record<string, readonly string[]>> = {
  yield: ["dividendYield", "foreignRate"],
  book: ["position"],
  position: ["book"],
};

/** One area, with its sheet if it has one: a cell, a rectangle, whole columns or whole rows. */
const AREA = /^('(?:[^']|'')+'!|[^!]+!)?\$?([A-Z]{1,3})?\$?(\d+)?(?::\$?([A-Z]{1,3})?\$?(\d+)?)?$/i;

/** The position among a function's parameters of the argument that a place is in, or −1. */
export function parameterOf({ parameters }: IFunction, { argument }: Place): number {
  const own = parameters.findIndex(({ name }) => name === argument);
  return own >= 0 ? own : parameters.findIndex(({ name }) => DECLARED_AS[argument]?.includes(name));
}

/** The first and last row or column of an area, narrowed to one if there is an offset that lies between them. */
function narrowed(first: number, last: number, offset: number | undefined): [number, number] {
  return offset !== undefined && first + offset <= last ? [first + offset, first + offset] : [first, last];
}

/** A place's cell in an area. With no column it is a row of the area, with no row a column, and with neither all of it. */
export function addressWithin(area: string, { row, column }: Place): string | undefined {
  const [, sheet = "", left, top, right = left, bottom = top] = AREA.exec(area) ?? [];
  if (area.includes(":") ? !left && !top : !left || !top) return undefined;
  const rows = top ? narrowed(Number(top), Number(bottom), row) : narrowed(1, Infinity, row);
  const columns = left ? narrowed(fromCol(left), fromCol(right), column) : narrowed(0, Infinity, column);
  const [from, to] = [0, 1].map(
    (end) => (columns[1] < Infinity ? toCol(columns[end]) : "") + (rows[1] < Infinity ? rows[end] : ""),
  );
  return sheet + (rows[0] === rows[1] && columns[0] === columns[1] ? from : `${from}:${to}`);
}

/** Puts one caller's addresses into what a call gave. */
export class CellNamer {
  constructor(
    private readonly metadata: IFunction,
    private readonly addresses: Addresses = [],
  ) {}

  /** A copy, which the caller is free to change. */
  grid(result: Result): Grid {
    return result.map((row) =>
      row.map((cell) => {
        if (typeof cell !== "object") return cell;
        const address = this.addressOf(cell.place);
        if (isFailedCell(cell)) return { ...cell, message: led(address, cell.message) };
        return address ? `${address} (${cell.words})` : cell.words;
      }),
    );
  }

  error(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    const address = this.addressOf(error.place);
    return address ? new InputError(led(address, error.message), error.place) : error;
  }

  private addressOf(place: Place | undefined): string | undefined {
    const area = place && this.addresses[parameterOf(this.metadata, place)];
    return area ? addressWithin(area, place) : undefined;
  }
}

const led = (address: string | undefined, message: string): string => (address ? `${address}: ${message}` : message);
