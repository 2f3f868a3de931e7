import type { Market } from "../market/market";
import { productNamed } from "../products/catalogue";
import type { Contract, Derivative, Pricer, View } from "../products/contract";
import { SAME_DATE, type Trade } from "../products/trade";
import { methodFor } from "./method";

export { quotingFor } from "./formula";

export function contractOf(trade: Trade, market: Market): Contract {
  return productNamed(trade.product).contract(trade, market);
}

/** A `tradePricer` for inner loops, which allocates nothing. Read its result at once: any later valuation may overwrite it. */
export function inPlacePricer(
  trade: Trade,
  market: Market,
  derivatives: readonly Derivative[],
  view: View = {},
): Pricer {
  const { elapsed = 0, sticky, onPath, accuracy } = view;
  if (elapsed - trade.expiry > SAME_DATE) {
    const nothing = new Float64Array(derivatives.length);
    return () => nothing;
  }
  const request = {
    trade,
    contract: contractOf(trade, market),
    market,
    elapsed,
    derivatives,
    sticky,
    onPath,
    accuracy,
  };
  return methodFor(request)(request);
}

/** Another way to set a trade up, which gets to the spots asked about differently. */
export type PricerOf = typeof tradePricer;

/** Sets up one unit of a trade to be valued, with the given derivatives, at any number of spots. Each result is the caller's own. */
export function tradePricer(trade: Trade, market: Market, derivatives: readonly Derivative[], view?: View): Pricer {
  const price = inPlacePricer(trade, market, derivatives, view);
  return (spots, state, volShifts) => price(spots, state, volShifts).slice();
}

/** Today's spots of some market rows. */
export function spotsOf(market: Market, rows: readonly number[]): number[] {
  return rows.map((row) => market.underlyings[row].spot);
}

/** One unit's derivatives at today's spots. */
export function tradeDerivatives(
  trade: Trade,
  market: Market,
  derivatives: readonly Derivative[],
  view?: View,
): Float64Array {
  return tradePricer(trade, market, derivatives, view)(spotsOf(market, trade.underlyings));
}

export const PRICE_ONLY: readonly Derivative[] = [[]];

/** A trade's value, its quantity included. */
export function tradeValue(trade: Trade, market: Market, view?: View): number {
  return trade.quantity * inPlacePricer(trade, market, PRICE_ONLY, view)(spotsOf(market, trade.underlyings))[0];
}

export function bookValue(book: readonly Trade[], market: Market, view?: View): number {
  return book.reduce((value, trade) => value + tradeValue(trade, market, view), 0);
}
