import type { Product } from "../../../products/product";
import type { Field } from "../../field";
import { type BookColumn, QUANTITIES } from "../columns";
import type { Entry } from "../entry";
import { hasSigns } from "../quantity";

/** A trade as it was read, beside one filled cell that was not. */
export interface Beside extends Pick<Entry, "trade" | "identity" | "row" | "market"> {
  product: Product;
  cell: Field;
  /** The quantity does not count, as for a list of instruments. */
  unitsOnly?: boolean;
}

/** Words that say a trade has a term which we did not read. The advice names our own column. */
export interface Rule {
  words: RegExp;
  matters(beside: Beside): unknown;
  advice: string;
  /** FALSE says as much as TRUE, as under `Is Call`. */
  readsFalse?: boolean;
  /** It holds even for a header that looks like a measure's. */
  overMeasures?: boolean;
}

/** Under a header that says date, a number is one. */
export function numberIn({ cell }: Beside): number {
  return /date/i.test(cell.name.replace(/to.?date/i, "")) ? NaN : cell.numberOrNaN();
}

/** A factor of 1 changes nothing. */
export const isFactor = (at: Beside): boolean => Boolean(numberIn(at)) && numberIn(at) !== 1;

/** A number that is none of the trade's own terms. */
export const isOtherLevel = (at: Beside): boolean =>
  Boolean(numberIn(at)) && !Object.values(at.trade.terms).includes(numberIn(at));

export const isYes = ({ cell }: Beside): boolean =>
  cell.value === true || cell.value === 1 || cell.match(["yes", "y", "true", "x", "1"]) !== undefined;

/** NaN for a cell that is no date. */
export const daysAhead = ({ cell, market }: Beside): number =>
  cell.isDate() ? cell.date() - Math.floor(market.asof ?? NaN) : NaN;

export const isOption = ({ product }: Beside): boolean => !product.linear && !product.terms.payoff;

/** Stock that is so only by another system's word, or for want of any term. */
export const takenForStock = ({ product, identity }: Beside): boolean => Boolean(product.perpetual && identity.foreign);

export const lacks = ({ row }: Beside, ...columns: BookColumn[]): boolean =>
  columns.every((column) => !row.has(column));

export const needsQuantity = (at: Beside): boolean => !at.unitsOnly && lacks(at, ...QUANTITIES);

export const hasNoSide = (at: Beside): boolean =>
  !at.unitsOnly && at.trade.quantity > 0 && lacks(at, "side", "long quantity", "short quantity");

/** Beside signed quantities, a column of sides adds nothing or is the client's. */
export const needsSide = (at: Beside): boolean => hasNoSide(at) && !hasSigns(at.row);

export const takenForACall = (at: Beside): boolean =>
  at.trade.terms.type === "call" && !at.identity.type && lacks(at, "type");

export const head = (column: BookColumn, what: string = `the ${column}`): string =>
  `if this is ${what}, head its column ${column}`;

export const NO_STOCK =
  "this row would be read as stock. Give it a product, with its type, strike and expiry, or a symbol";
export const ADD_HIT = "if the barrier has been touched, add a column hit and write TRUE";
