import type { Market } from "../../market/market";
import type { Derivative, Variable } from "../../products/contract";
import type { Trade } from "../../products/trade";
import { byCount } from "../../valuation/greeks";
import { tradeDerivatives } from "../../valuation/pricer";

/** First and second derivatives over some spots, and after them perhaps their vols. */
export interface Expansion {
  gradient: number[];
  hessian: number[][];
}

function upToSecondOrder(kinds: readonly ("spot" | "vol")[]): (count: number) => readonly Derivative[] {
  return byCount((count) => {
    const variables = kinds.flatMap((kind) => Array.from({ length: count }, (_, i): Variable => `${kind}${i}`));
    const seconds = variables.flatMap((variable, i) => variables.slice(0, i + 1).map((other) => [other, variable]));
    return [...variables.map((variable) => [variable]), ...seconds];
  });
}

const SPOTS = upToSecondOrder(["spot"]);
const SPOTS_AND_VOLS = upToSecondOrder(["spot", "vol"]);

/** A trade's expansion over its own underlyings, its quantity included. */
export function tradeExpansion(trade: Trade, market: Market, withVols: boolean): Expansion {
  const count = trade.underlyings.length;
  const size = withVols ? 2 * count : count;
  const values = tradeDerivatives(trade, market, (withVols ? SPOTS_AND_VOLS : SPOTS)(count));
  const gradient = Array.from({ length: size }, (_, i) => trade.quantity * values[i]);
  const second = (i: number, j: number): number => trade.quantity * values[size + (i * (i + 1)) / 2 + j];
  return { gradient, hessian: gradient.map((_, i) => gradient.map((_, j) => (j <= i ? second(i, j) : second(j, i)))) };
}
