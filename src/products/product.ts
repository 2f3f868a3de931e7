import type { Market } from "../market/market";
import type { Contract } from "./contract";
import type { TermName, Trade } from "./trade";

/** What is wrong with a trade's terms. The book's reader adds the row and the value that it found. */
export interface Fault {
  column: TermName | "expiry" | "underlying";
  /** Says what would be right, as in "it must be above the lower barrier, 90". */
  advice: string;
}

export interface Product {
  name: string;
  /** Other names that desks use. Case, spaces and hyphens never matter. */
  aliases?: readonly string[];
  /** The fewest and the most underlyings. */
  underlyings: readonly [number, number];
  /** The columns that it reads. `type` is a call where the book has no such column. */
  terms: Partial<Record<TermName, "required" | "optional">>;
  /** Stock alone has no expiry. */
  perpetual?: boolean;
  /** Stock, cash and forwards are not options, so they add nothing to a book's notional. */
  linear?: boolean;
  /** It pays all or nothing at its strike, so its gamma is hedged with binaries. */
  digital?: boolean;
  /** A static hedge holds it as it is, as a leg of this name. */
  leg?: string;
  /** It pays the variance realised over its contract's `life`, which a log contract and a delta hedge copy. */
  paysVariance?: boolean;
  /** What one unit pays does not grow with the level of spot, though it is no digital. */
  paysCash?: boolean;
  /** Term sheets give its levels as percentages of the initial fixings. */
  quotedInPercent?: boolean;
  /** The strike may be negative, as a spread's may. */
  signedStrike?: boolean;
  /** The strike is a vol, and not a level of spot. */
  strikeIsVol?: boolean;
  /** The level of underlying `i` that stands for the strike, where that is not the strike over its weight. */
  strikeLevel?(trade: Trade, spots: readonly number[], i: number): number;
  /** Rules that span several terms. Each term has passed its own column's rules already. */
  fault?(trade: Trade, market: Market): Fault | undefined;
  contract(trade: Trade, market: Market): Contract;
}
