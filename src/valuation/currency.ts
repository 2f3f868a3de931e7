// A trade on an exchange rate is valued in that pair's second currency. Nothing is converted, so two are never added.
import { refuse } from "../errors";
import { currencyPair } from "../market/currencies";
import type { Market } from "../market/market";
import type { Book, Trade } from "../products/trade";
import { contractOf } from "./pricer";

/** With `rows`, only the trades on each one of those underlyings are added together. */
export function refuseMixedCurrencies(book: Book, market: Market, rows?: readonly number[], argument = "book"): void {
  const quoted = market.underlyings.map(({ name }) => currencyPair(name)?.quote);
  if (new Set(quoted.filter(Boolean)).size < 2) return;
  const currencyOf = (trade: Trade): string | undefined =>
    quoted[trade.underlyings[trade.underlyings.length > 1 ? (contractOf(trade, market).shape.currency ?? 0) : 0]];
  const first = new Map<number, Trade>();
  for (const trade of book) {
    if (!currencyOf(trade) || trade.quantity === 0) continue;
    for (const sum of rows ? trade.underlyings.filter((row) => rows.includes(row)) : [-1]) {
      const other = first.get(sum) ?? trade;
      first.set(sum, other);
      if (currencyOf(other) !== currencyOf(trade))
        refuse(
          argument,
          `trade ${other.id} is valued in ${currencyOf(other)} and trade ${trade.id} in ${currencyOf(trade)}, and this result would add them. Give each currency's trades a formula of their own`,
        );
    }
  }
}
