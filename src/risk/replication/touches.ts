// Where and when a book can next be touched.
import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { isAtExpiry } from "../../products/path/expiry-barrier";
import { type Book, lastExpiry, type Trade } from "../../products/trade";
import { carrLegs } from "./carr";
import { knockableOf } from "./knockable";

/** A ladder or a lookback, which is hedged with a touch on each rung. Only Carr's method does that. */
export const hasRungs = ({ product }: Trade): boolean => "extreme" in productNamed(product).terms;

/** The first and last times at which a book can be touched. A partial barrier can be only inside its window. */
export function touchWindow(book: Book): [opens: number, closes: number] {
  const barriers = book.filter(({ terms }) => terms.knock);
  if (barriers.length === 0) return [0, lastExpiry(book)];
  const opens = barriers.reduce((first, { terms }) => Math.min(first, Math.max(terms.start ?? 0, 0)), Infinity);
  const closes = barriers.reduce((last, { terms, expiry }) => Math.max(last, Math.min(terms.end ?? expiry, expiry)), 0);
  return [opens, closes];
}

/** Where the hedge's first touch is. At a later rung the gain would include touches that should have been cashed in. */
export function nextRung(book: Book, market: Market): number {
  const [trade, another] = book.filter(hasRungs);
  if (!trade || another) refuse("book", "a scenario at the next rung needs one ladder or lookback, and no more");
  const touch = carrLegs({ ...trade, quantity: 1 }, market, { withDrift: false }).find(({ leg }) => leg === "digital");
  return (
    touch?.terms.strike ?? refuse("book", `spot is too far from this ${trade.product}'s next rung to need a hedge`)
  );
}

/** Why a trade's barrier can no longer be touched. Undefined if it can, or if the trade has none. */
export function whySettled(trade: Trade, market: Market): string | undefined {
  const knockable = knockableOf(trade, market);
  if (!knockable?.settled) return undefined;
  const { name, spot } = market.underlyings[trade.underlyings[0]];
  const crossed = knockable.barriers.find(({ level, side }) => side * (spot - level) <= 0);
  const level = Number((crossed ?? knockable.barriers[0]).level.toPrecision(10));
  const outcome = "so there is no touch left to hedge";
  if (isAtExpiry(trade))
    return `the barrier is looked at on the expiry alone, ${outcome}. XG.CARR gives its vanillas and binaries`;
  if (trade.terms.hit) return `the barrier is marked as already hit, ${outcome}`;
  if (!crossed || knockable.end < 0) return `the barrier at ${level} is no longer watched, ${outcome}`;
  return `the barrier at ${level} is already crossed, with ${name} at ${spot}, ${outcome}. Check the barrier, the knock and the spot`;
}
