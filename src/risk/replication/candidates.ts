import { InputError } from "../../errors";
import type { Market } from "../../market/market";
import type { Book } from "../../products/trade";
import { carrLegs } from "./carr";
import { dekLegs } from "./dek";
import type { Leg } from "./legs";

/** With more legs than scenarios, a fit would only learn the scenarios. */
const DEK_STEPS = 3;

/** The options among a book's Carr legs and its DEK legs at a few dates, a unit of each. Either method may not apply. */
export function ownCandidates(book: Book, market: Market): Book {
  const legs = book.flatMap((trade) =>
    [() => carrLegs(trade, market, { withDrift: true }), () => dekLegs(trade, market, DEK_STEPS)].flatMap(ifItApplies),
  );
  const distinct = new Map(
    legs.map((leg) => [
      JSON.stringify([leg.product, leg.underlyings, leg.expiry, leg.terms.type, leg.terms.strike]),
      leg,
    ]),
  );
  return [...distinct.values()].map(({ product, underlyings, expiry, terms }, i) => ({
    id: String(i + 1),
    product,
    underlyings,
    quantity: 1,
    expiry,
    terms,
  }));
}

function ifItApplies(hedge: () => Leg[]): Leg[] {
  try {
    return hedge();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
