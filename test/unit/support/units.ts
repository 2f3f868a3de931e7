import { productNamed } from "../../../src/products/catalogue";
import type { Terms, Trade } from "../../../src/products/trade";
import { ANY_TERMS } from "./trades";

const LEVELS = ["strike", "barrier", "upperBarrier", "rebate", "extreme", "rung", "soFar", "callLevel"] as const;

/** The trade that pays the same money once each spot is multiplied by its factor. */
export function inOtherUnits(held: Trade, factors: number[]): Trade {
  const terms: Terms = { ...held.terms };
  if (!productNamed(held.product).strikeIsVol) for (const name of LEVELS) terms[name] &&= terms[name] * factors[0];
  terms.weights &&= terms.weights.map((weight, i) => (weight * factors[0]) / factors[i]);
  terms.payoff &&= terms.payoff.replace(/S(\d)/g, (spot, i) => `(${spot}/${factors[i - 1]})`);
  const { degree = 1 } = ANY_TERMS[held.product][2] ?? {};
  const quantity = held.quantity / factors[0] ** (typeof degree === "number" ? degree : degree(terms));
  return { ...held, quantity, terms };
}
