import { describe, expect, it } from "vitest";
import { flatUnderlying, marketOf } from "../../../src/market/market";
import type { Derivative } from "../../../src/products/contract";
import type { Method } from "../../../src/methods/method";
import { type SpotRequest, withAllGreeks } from "../../../src/methods/spot-greeks";
import { contractOf, tradeDerivatives, tradePricer } from "../../../src/valuation/pricer";

const trade = { id: "1", product: "spread", underlyings: [0, 1], quantity: 1, expiry: 0.8, terms: {} };
const marketWith = (correlation: number) =>
  marketOf(
    [
      flatUnderlying("A", 101, { vol: 0.21, rate: 0.03, yield: 0.01 }),
      flatUnderlying("B", 97, { vol: 0.34, rate: 0.045, yield: 0.02 }),
    ],
    correlation,
  );

/** The closed form, allowed to give spot derivatives only. */
const method: Method<SpotRequest> = ({
  curves: {
    horizons: [{ timeLeft, vols, rates, yields }],
    correlation,
  },
  wanted,
}) => {
  const rows = vols.map((vol, i) => flatUnderlying(`${i}`, 100, { vol, rate: rates[i], yield: yields[i] }));
  const derivatives = wanted.map((spots): Derivative => spots.map((i) => `spot${i}` as const));
  return tradePricer({ ...trade, expiry: timeLeft }, marketOf(rows, correlation(0, 1)), derivatives);
};

const DERIVATIVES: Derivative[] = [
  [],
  ["spot1", "spot0"],
  ["vol0"],
  ["vol1"],
  ["rate0"],
  ["rate1"],
  ["yield1"],
  ["elapsed"],
  ["correlation0,1"],
  ["spot0", "vol0"],
  ["vol1", "vol1"],
  ["vol0", "vol1"],
  ["spot1", "elapsed"],
];

describe.each([false, true])("a method of spot derivatives (lognormal: %s)", (lognormal) => {
  it.each([-1, 0.35, 1])("gives the closed form's greeks at a correlation of %s", (correlation) => {
    const market = marketWith(correlation);
    const exact = [...tradeDerivatives(trade, market, DERIVATIVES, { elapsed: 0.1 })];
    const request = { trade, contract: contractOf(trade, market), market, elapsed: 0.1, derivatives: DERIVATIVES };
    const found = withAllGreeks(method, lognormal)(request)([101, 97]);
    exact.forEach((value, i) =>
      expect(Math.abs(found[i] - value), `${DERIVATIVES[i]}`).toBeLessThan(5e-4 * Math.abs(value) + 1e-9),
    );
  });
});
