import type { Market } from "../../market/market";
import type { Trade } from "../../products/trade";
import type { Field } from "../field";
import type { TableReading } from "../table";
import type { BookRow } from "./columns";
import type { Identity } from "./identity";

export interface BookReading extends Omit<TableReading, "matrix" | "inPoints"> {
  argument?: string;
  /** What becomes of a trade whose expiry has passed. */
  expired?: "error" | "skip";
  /** For `instruments` and `candidates`: each is one unit, whatever its quantity, side and payout. */
  unitsOnly?: boolean;
  /** For the option rows that give none. */
  multiplier?: number;
  exercise?: Field;
}

/** A trade, as far as it has been read, and where it comes from. */
export interface Entry {
  trade: Trade;
  row: BookRow;
  identity: Identity;
  market: Market;
  reading: BookReading;
  /** Its levels were read as percentages of its `initial`. */
  hasInitial: boolean;
}

/** Reads some cells into an entry's trade, or checks it. */
export type Step = (entry: Entry) => void;
