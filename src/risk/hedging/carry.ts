// What the curves accrue, and the currency in which each underlying is hedged.
import { refuse } from "../../errors";
import { levelAt } from "../../market/curves";
import type { Market, Underlying } from "../../market/market";
import type { Book, Trade } from "../../products/trade";
import { contractOf } from "../../valuation/pricer";

/** A rate or a yield, integrated from today. */
export function accrued(underlying: Underlying, curve: "rate" | "yield", time: number): number {
  return levelAt(underlying, curve, time) * time;
}

/** The logarithm of the forward over the spot. */
export function carry(underlying: Underlying, time: number): number {
  return accrued(underlying, "rate", time) - accrued(underlying, "yield", time);
}

/** The underlyings that a trade pays on in another currency than their own, each with the row of its exchange rate. */
export function conversionsOf(book: Book, market: Market): Map<number, number> {
  const conversions = new Map<number, number>();
  const converter = (trade: Trade): number | undefined => {
    const { currency } = contractOf(trade, market).shape;
    return currency ? trade.underlyings[currency] : undefined;
  };
  const converters = book.map(converter);
  converters.forEach((rate, t) => rate !== undefined && conversions.set(book[t].underlyings[0], rate));
  book.forEach((trade, t) => {
    const mixed = trade.underlyings.find((row, i) => conversions.get(row) !== (i === 0 ? converters[t] : undefined));
    if (mixed === undefined) return;
    const { name } = market.underlyings[mixed];
    refuse(
      "book",
      `trade ${trade.id} and a quanto pay on ${name} in different currencies, so their P&L cannot be added up. Give the trades of each currency a book of their own`,
    );
  });
  return conversions;
}
