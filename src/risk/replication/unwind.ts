import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { type Book, lastExpiry, underlyingsOf } from "../../products/trade";
import { contractOf } from "../../valuation/pricer";
import { knockableOf } from "./knockable";
import { refuseTrade } from "./legs";
import { marketOnVisit, valueOnVisit, type Visit, withHistory } from "./on-barrier";

export interface UnwindScenario extends Visit {
  name: string;
}

/** The contractual levels of a book's barriers that can still be touched. */
export function liveBarriers(book: Book, market: Market): number[] {
  const live = book.map((trade) => knockableOf(trade, market)).filter((knockable) => knockable && !knockable.settled);
  return [...new Set(live.flatMap((knockable) => knockable!.barriers.map(({ level }) => level)))];
}

/** A scenario sets one underlying's spot, and says nothing of the fixings on the way there. */
function refuseUnwindable(book: Book, market: Market, row: number, argument: string): void {
  for (const trade of book) {
    if (trade.underlyings.length > 1 || trade.underlyings[0] !== row)
      refuseTrade(
        trade,
        `an unwind is on one underlying, here ${market.underlyings[row].name}. Take each in a call of its own`,
        argument,
      );
    const onLevels = trade.terms.knock || "extreme" in productNamed(trade.product).terms;
    if (!onLevels && contractOf(trade, market).shape.advance)
      refuseTrade(
        trade,
        `a ${trade.product} depends on fixings that a scenario does not give, so leave it out`,
        argument,
      );
  }
}

/** Gives, for any trades on the book's underlying, each one's value in each scenario: a row a scenario. */
export function unwinder(
  book: Book,
  market: Market,
  scenarios: readonly UnwindScenario[],
): (trades: Book, argument: string) => number[][] {
  const [row] = underlyingsOf(book);
  if (row === undefined) refuse("book", "it has no trades. Give the barrier trade to unwind");
  const expiry = lastExpiry(book);
  const markets = scenarios.map((scenario) => marketOnVisit(market, row, scenario, expiry - scenario.elapsed));
  return (trades, argument) => {
    refuseUnwindable(trades, market, row, argument);
    const held = trades.map((trade) => withHistory(trade, market));
    return scenarios.map(({ elapsed }, s) => held.map((trade) => valueOnVisit(trade, markets[s], elapsed)));
  };
}
