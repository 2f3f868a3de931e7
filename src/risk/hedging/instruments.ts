// The options that hedge a trade's own gammas: Chicot's choices for his four products, carried over to the rest.
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { SAME_DATE, type Trade, weightsOf } from "../../products/trade";
import { contractOf, spotsOf, tradeDerivatives, tradeValue } from "../../valuation/pricer";

/** The largest matched hedge, per unit of the trade. A binary's gamma passes through zero, where the match has no bound. */
export const LARGEST_RATIO = 2;

/** A strike of `slope` times a spot, plus `offset`. Where that is not positive, the option is struck at the money. */
export interface Roll {
  /** A row of the market. */
  follows: number;
  slope: number;
  offset: number;
}

/** The option that hedges one of a trade's own gammas. */
export interface Instrument {
  /** On the other side, as it is struck today. */
  option: Trade;
  /** How many there are for each unit of the trade: one, or as many as a notional of 1 bought at its initial fixing. */
  units: number;
  /** Which of the trade's underlyings it is on. */
  asset: number;
  /** How a rehedge moves its strike, if it does. */
  roll?: Roll;
  /** The size that matches the trade's gamma today. */
  match: number;
  /** The option's value today. */
  value: number;
}

/** A fixed strike, or one that moves. */
function strikeOf(trade: Trade, asset: number): number | Roll {
  const { strike = 0, type } = trade.terms;
  const weight = (i: number): number => weightsOf(trade)[i];
  if (trade.product === "spread") {
    const other = 1 - asset;
    const offset = (asset === 0 ? strike : -strike) / weight(asset);
    return { follows: trade.underlyings[other], slope: weight(other) / weight(asset), offset };
  }
  const level = trade.product === "basket" || !type ? 0 : strike / weight(asset);
  return level > 0 ? level : { follows: trade.underlyings[asset], slope: 1, offset: 0 };
}

/** None for a trade that has no gamma. A quanto is hedged in its own currency, and has no gamma to its exchange rate. */
export function instrumentsFor(trade: Trade, market: Market): Instrument[] {
  const { linear, digital } = productNamed(trade.product);
  if (linear || trade.expiry <= SAME_DATE) return [];
  const isQuanto = !!contractOf(trade, market).shape.currency;
  const rows = isQuanto ? trade.underlyings.slice(0, 1) : trade.underlyings;
  const ownGammas = (held: Trade, count: number): number[] => {
    const derivatives = Array.from({ length: count }, (_, i) => [`spot${i}`, `spot${i}`] as const);
    return [...tradeDerivatives(held, market, derivatives, { sticky: "flat" })];
  };
  const gammas = ownGammas(trade, rows.length);
  return rows.map((row, asset) => {
    const rule = strikeOf(trade, asset);
    const roll = typeof rule === "number" ? undefined : rule;
    const [spot, followed] = spotsOf(market, [row, roll?.follows ?? row]);
    const wanted = roll ? roll.slope * followed + roll.offset : (rule as number);
    const terms = { type: trade.terms.type ?? "call", strike: wanted > 0 ? wanted : spot };
    const kind = isQuanto ? trade : { product: digital ? "binary" : "vanilla", underlyings: [row] };
    const units = digital ? 1 : 1 / (trade.terms.initial?.[asset] ?? 1);
    const option = { ...trade, ...kind, quantity: -trade.quantity * units, terms };
    const gamma = ownGammas(option, 1)[0] * units;
    const match =
      gammas[asset] === gamma ? 1 : Math.max(-LARGEST_RATIO, Math.min(LARGEST_RATIO, gammas[asset] / gamma));
    return { option, units, asset, roll, match, value: tradeValue(option, market, { sticky: "flat" }) };
  });
}
