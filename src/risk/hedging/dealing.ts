import { compile, type Program } from "../../formula/compile";
import { Differentiator } from "../../formula/differentiate";
import { type Expr, input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { shapeCache } from "../../products/family";
import { SAME_DATE, type Trade } from "../../products/trade";
import { bind } from "../../valuation/bind";
import { inputNames } from "../../valuation/graph";
import { contractOf, tradeValue } from "../../valuation/pricer";
import { pathValue } from "./kernels";
import type { Scenario } from "./scenario";

export function struckAt(value: Expr, strike: Expr): Expr {
  return substitute([value], { "term.strike": strike.frozen() })[0];
}

/** What it costs to buy or sell one option: half a strike spread for a binary, and so many vols for any other. */
export function dealingCost(value: Expr, digital: boolean): Expr {
  if (!digital) return new Differentiator().derive(value, input("vol0")).mul(input("volCost")).abs();
  const [strike, shift] = [input("term.strike"), input("strikeCost")];
  const [above, below] = [shift.add(1), shift.complement()].map((factor) => struckAt(value, strike.mul(factor)));
  return above.sub(below).abs().div(2);
}

const programs = shapeCache<Program>();

/** One unit of an option on one underlying, at a date. The spot is today's unless it is given. */
export function quoteOf(
  option: Trade,
  market: Market,
  elapsed: number,
  { strikeCost, volCost }: Scenario,
  spot?: number,
): { value: number; cost: number } {
  if (option.expiry <= SAME_DATE) return { value: tradeValue({ ...option, quantity: 1 }, market), cost: 0 };
  const contract = contractOf(option, market);
  const program = programs(contract.shape, 1, () => {
    const value = pathValue({ contract, count: 1 });
    const cost = dealingCost(value, !!productNamed(option.product).digital);
    return compile([value, cost], [...inputNames(contract, 1), "strikeCost", "volCost"]);
  });
  // The first input is the spot.
  const [today, ...others] = bind(option, contract, market, elapsed);
  const [value, cost] = program.run([spot ?? today, ...others, strikeCost, volCost]);
  return { value, cost };
}
