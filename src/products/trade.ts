export const OPTION_TYPES = ["call", "put"] as const;
export type OptionType = (typeof OPTION_TYPES)[number];

export const SINGLE_KNOCKS = ["down-out", "down-in", "up-out", "up-in"] as const;
export const KNOCKS = [...SINGLE_KNOCKS, "out", "in"] as const;
export type Knock = (typeof KNOCKS)[number];

/** The `monitoring` of a barrier that is looked at on the expiry alone. */
export const AT_EXPIRY = Infinity;

/** A trade's terms, a book column each. A term that is left blank is absent. Times are years from today. */
export interface Terms {
  type?: OptionType;
  /** Negative only where the product allows it. */
  strike?: number;
  /** Absent for exercise at expiry alone. */
  exercise?: "american";
  /** Each underlying's initial fixing, which its spot is divided by. */
  initial?: number[];
  /** One for each underlying. */
  weights?: number[];
  knock?: Knock;
  barrier?: number;
  upperBarrier?: number;
  rebate?: number;
  /** The barrier has been touched, and any payment due at the hit is made. */
  hit?: boolean;
  /** The time between observations of the barrier, or `AT_EXPIRY`. */
  monitoring?: number;
  paid?: "expiry" | "hit";
  /** Negative for a trade that is already live. */
  start?: number;
  end?: number;
  extreme?: number;
  rung?: number;
  power?: number;
  fixings?: number;
  soFar?: number;
  /** Whether a fixing that falls today is made. */
  fixed?: boolean;
  payoff?: string;
  callLevel?: number;
  coupon?: number;
}

export type TermName = keyof Terms;

/** Plain data, so that it can be sent to a worker. */
export interface Trade {
  /** The user's id, or the trade's number in its book. */
  id: string;
  /** A product's `name`, never an alias. */
  product: string;
  /** Rows of the market. */
  underlyings: number[];
  /** Negative if sold. Any payout is multiplied in. */
  quantity: number;
  /** Years from today; Infinity for stock, which never expires. */
  expiry: number;
  terms: Terms;
}

export type Book = Trade[];

/** Dates closer than this, about a millisecond, are the same date. */
export const SAME_DATE = 3e-11;

/** Those strictly inside a span, rising. Of dates that differ only by rounding, the last stays. */
export function distinctDates(dates: readonly number[], from: number, to: number): number[] {
  const inside = dates.filter((date) => date - from > SAME_DATE && to - date > SAME_DATE).sort((a, b) => a - b);
  return inside.filter((date, i) => !(inside[i + 1] - date <= SAME_DATE));
}

/** +1 for a call and −1 for a put. */
export function callOrPut({ type }: Terms): number {
  return type === "put" ? -1 : 1;
}

/** What each spot is multiplied by: its weight, `usual` if none is given, over its initial fixing. */
export function weightsOf({ terms: { weights, initial }, underlyings }: Trade, usual: number = 1): number[] {
  return underlyings.map((_, i) => (weights?.[i] ?? usual) / (initial?.[i] ?? 1));
}

/** The market rows that a book uses, in market order. */
export function underlyingsOf(book: Book): number[] {
  const rows = new Set<number>();
  for (const trade of book) for (const row of trade.underlyings) rows.add(row);
  return [...rows].sort((a, b) => a - b);
}

/** The rows of a table that has one for each underlying of each trade. */
export function exposureCount(book: Book): number {
  return book.reduce((count, { underlyings }) => count + underlyings.length, 0);
}

/** Zero for a book of stock alone. */
export function lastExpiry(book: Book): number {
  return book.reduce((last, { expiry }) => (expiry === Infinity ? last : Math.max(last, expiry)), 0);
}
