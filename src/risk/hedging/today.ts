import type { Market } from "../../market/market";
import type { Derivative } from "../../products/contract";
import type { Trade } from "../../products/trade";
import { byCount } from "../../valuation/greeks";
import { spotsOf, tradeDerivatives } from "../../valuation/pricer";

export const VALUE_AND_DELTAS = byCount((count): Derivative[] => [
  [],
  ...Array.from({ length: count }, (_, i): Derivative => [`spot${i}`]),
]);

/** A trade today, with its quantity, at the at-the-money vols. */
export interface Today {
  value: number;
  deltas: number[];
  /** The size of its value and of its hedge together, which sets the size of rounding errors. */
  gross: number;
}

export function todayOf(trade: Trade, market: Market): Today {
  const spots = spotsOf(market, trade.underlyings);
  const perUnit = tradeDerivatives(trade, market, VALUE_AND_DELTAS(spots.length), { sticky: "flat" });
  const [value, ...deltas] = perUnit.map((each) => each * trade.quantity);
  return { value, deltas, gross: deltas.reduce((sum, delta, i) => sum + Math.abs(delta * spots[i]), Math.abs(value)) };
}
