import { levelAt } from "../../market/curves";
import { flatUnderlying, type Market, marketOf } from "../../market/market";
import { marketVol } from "../../market/smile";
import type { Trade } from "../../products/trade";
import { contractOf, tradeValue } from "../../valuation/pricer";
import type { Spread } from "./strip";

/** The flat market in which a path-dependent trade is priced, and in which its static hedge is exact. */
export interface FlatSetting extends Spread {
  vol: number;
  rate: number;
  /** Rate less yield. */
  carry: number;
  discount: number;
  /** The value of one unit of the trade, which sets the scale for its hedge's accuracy. */
  price: number;
  valueOf(trades: readonly Trade[]): number;
}

/** The level whose vol a trade takes, if any. */
function volLevelOf(trade: Trade, market: Market): number | undefined {
  const { terms, state } = contractOf(trade, market);
  if (state?.extreme === undefined) return trade.terms.strike ?? trade.terms.barrier;
  return (terms.side > 0 ? Math.max : Math.min)(terms.strike || state.extreme, state.extreme);
}

export function flatSettingOf(trade: Trade, market: Market, until: number = trade.expiry): FlatSetting {
  const { expiry } = trade;
  const underlying = market.underlyings[trade.underlyings[0]];
  const level = volLevelOf(trade, market);
  const vol = level ? marketVol(underlying, level, expiry) : levelAt(underlying, "vol", expiry);
  const [rate, income] = [levelAt(underlying, "rate", expiry), levelAt(underlying, "yield", expiry)];
  const flat = marketOf([flatUnderlying(underlying.name, underlying.spot, { vol, rate, yield: income })]);
  const valueOf = (trades: readonly Trade[]): number =>
    trades.reduce((total, each) => total + tradeValue({ ...each, underlyings: [0] }, flat), 0);
  return {
    spot: underlying.spot,
    drift: (rate - income - (vol * vol) / 2) * until,
    deviation: vol * Math.sqrt(until),
    vol,
    rate,
    carry: rate - income,
    discount: Math.exp(-rate * until),
    price: valueOf([{ ...trade, quantity: 1 }]),
    valueOf,
  };
}

/** A share of the trade's price, or of a millionth of what it could pay if it is worth less than that. */
export function toleranceOf({ terms }: Trade, { price, spot }: FlatSetting, share: number): number {
  return share * Math.max(Math.abs(price), 1e-6 * (terms.knock && !terms.strike ? 1 : spot));
}
