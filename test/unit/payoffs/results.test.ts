import { expect, it } from "vitest";
import { PRICE_ONLY, tradeDerivatives, tradePricer } from "../../../src/valuation/pricer";
import { marketWith, tradeOf } from "./support";

it.each([
  tradeOf("vanilla", 1, 1, { strike: 95 }),
  tradeOf("vanilla", 1, 1, { type: "put", strike: 95, exercise: "american" }),
  tradeOf("asian", 1, 1, { strike: 95, fixings: 4 }),
  tradeOf("basket", 3, 1, { strike: 95 }),
  tradeOf("custom", 2, 1, { payoff: "MAX(S1-S2,0)" }),
])("no later valuation changes a result of a $product", (trade) => {
  const price = tradePricer(trade, marketWith(0.4), PRICE_ONLY);
  const results = [price([91, 98, 103]), tradeDerivatives(trade, marketWith(0.4), PRICE_ONLY)];
  const before = results.map(([value]) => value);
  price([120, 98, 103]);
  expect(results.map(([value]) => value)).toEqual(before);
  expect(before[0]).not.toBe(before[1]);
});
