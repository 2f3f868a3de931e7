import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flatUnderlying, marketOf } from "../../../src/market/market";
import type { Terms, Trade } from "../../../src/products/trade";
import { tradeGreeks } from "../../../src/valuation/greeks";
import { MEASURES } from "../../../src/valuation/measures";
import { ANY_TERMS, anyTrade, expectNear, greek, oneAsset, trade } from "../support/trades";

const HOUR = 1 / 365 / 24;

describe.each(Object.keys(ANY_TERMS))("%s", (product) => {
  const underlying = fc
    .record({
      spot: fc.constantFrom(0.5, 69, 100, 100, 100, 141, 1e4),
      vol: fc.constantFrom(1e-8, 1e-4, 0.01, 0.2, 1.2),
      rate: fc.constantFrom(-0.05, 0, 0.03, 0.4),
      yield: fc.constantFrom(-0.05, 0, 0.03),
      skew: fc.constantFrom(0, 0, -0.1),
    })
    .map(({ spot, ...levels }) => flatUnderlying("A", spot, levels));
  const market = fc
    .tuple(underlying, underlying, fc.constantFrom(-1, 0, 0.6, 1))
    .map(([a, b, rho]) => marketOf([a, b], rho));

  it("has finite greeks in every corner, and an option is never worth less than nothing", () => {
    const holds = (held: Trade, quotes: ReturnType<typeof marketOf>, expiry: number) => {
      const scaled = (date?: number) => (date === undefined || date < 0 ? date : date * expiry);
      const terms = { ...held.terms, start: scaled(held.terms.start), end: scaled(held.terms.end) };
      const greeks = tradeGreeks(quotes, MEASURES)({ ...held, terms, expiry: product === "stock" ? Infinity : expiry });
      expect(greeks.flat().filter((value) => !Number.isFinite(value))).toEqual([]);
      // A skew can be an arbitrage, on which a binary's price is rightly negative.
      if (held.terms.type && quotes.underlyings[0].curves.skew[0].level === 0)
        expect(greeks[0][0]).toBeGreaterThan(-1e-7);
    };
    const expiry = fc.constantFrom(0, 1e-7, HOUR, 0.3, 10);
    const numRuns = ["custom", "autocall", "asian"].includes(product) ? 20 : 200;
    fc.assert(fc.property(anyTrade(product), market, expiry, holds), { seed: 11, numRuns, endOnFailure: true });
  });

  it("tends to its payoff at expiry", () => {
    const quotes = marketOf([oneAsset({}, 101.3).underlyings[0], oneAsset({}, 96.1).underlyings[0]], 0.4);
    const holds = (held: Trade) => {
      const terms = product === "partial barrier" ? { ...held.terms, start: undefined, end: undefined } : held.terms;
      const [now, soon] = [0, 1e-10].map(
        (expiry) => tradeGreeks(quotes, ["price", "delta"])({ ...held, terms, expiry })[0],
      );
      now.forEach((value, i) => expectNear(soon[i], value, 1e-5, 1));
    };
    fc.assert(fc.property(anyTrade(product), holds), { seed: 12, numRuns: 15 });
  });
});

it("gives an in-the-money call its forward's theta at expiry", () => {
  expectNear(greek(trade("vanilla", { strike: 90 }, 0), oneAsset(), "theta"), 0.017 * 100 - 0.041 * 90, 1e-13);
});

it("follows the forward when there is almost no vol", () => {
  const market = oneAsset({ vol: 1e-9, rate: 0.08, yield: 0.02 });
  const [forward, discount] = [100 * Math.exp(0.06 * 1.25), Math.exp(-0.1)];
  const untilHit = Math.log(1.04) / 0.06;
  const cases: [string, Terms, number][] = [
    ["barrier", { strike: 95, knock: "down-out", barrier: 99.999 }, (forward - 95) * discount],
    ["barrier", { strike: 95, knock: "up-in", barrier: 104 }, (forward - 95) * discount],
    ["barrier", { strike: 95, knock: "up-out", barrier: 104, rebate: 2 }, 2 * Math.exp(-0.08 * untilHit)],
    ["double barrier", { strike: 95, knock: "out", barrier: 90, upperBarrier: 110 }, (forward - 95) * discount],
    ["partial barrier", { strike: 95, knock: "up-out", barrier: 104, end: 0.5 }, (forward - 95) * discount],
    [
      "partial barrier",
      { strike: 95, knock: "up-out", barrier: 104, start: 0.5, rebate: 2 },
      2 * Math.exp(-0.08 * untilHit),
    ],
    ["lookback", { type: "call" }, (forward - 100) * discount],
    ["lookback", { strike: 103 }, (forward - 103) * discount],
    ["ladder", { strike: 101, rung: 2 }, 6 * discount],
    ["power", { strike: 101, power: 1.5 }, (forward - 101) ** 1.5 * discount],
  ];
  for (const [product, terms, price] of cases)
    expectNear(greek(trade(product, terms), market), price, 1e-6, 0, `${product} ${JSON.stringify(terms)}`);
});

it("is continuous up to a barrier, and is what it has become from there on", () => {
  const terms = { type: "put", strike: 100, barrier: 90, rebate: 2 } as const;
  for (const spot of [90 * (1 + 1e-12), 90, 80]) {
    const market = oneAsset({}, spot);
    expectNear(greek(trade("barrier", { ...terms, knock: "down-out" }), market), 2, 1e-9);
    expectNear(
      greek(trade("barrier", { ...terms, knock: "down-in" }), market),
      greek(trade("vanilla", terms), market),
      1e-9,
    );
  }
  const atHit = { knock: "down-in", barrier: 90, paid: "hit" } as const;
  expect(greek(trade("touch", atHit), oneAsset({}, 90))).toBe(1);
  expect(greek(trade("touch", { ...atHit, hit: true }), oneAsset())).toBe(0);
  expect(greek(trade("barrier", { ...terms, knock: "down-out", hit: true }), oneAsset())).toBe(0);
  expect(greek(trade("barrier", { ...terms, knock: "down-out" }), oneAsset({}, 90), "gamma")).toBe(0);
});

it("keeps far tails, where one minus a chance would round to nothing", () => {
  const market = oneAsset({ vol: 0.1, rate: 0.03, yield: 0.025 });
  // With no drift in log-spot, a touch is twice as likely as ending beyond the barrier.
  const beyond = greek(trade("binary", { strike: 400 }), market);
  expect(beyond).toBeLessThan(1e-30);
  expectNear(greek(trade("touch", { knock: "up-in", barrier: 400 }), market), 2 * beyond, 1e-9);
  const single = greek(trade("barrier", { strike: 100, knock: "up-in", barrier: 400 }), market);
  expectNear(
    greek(trade("double barrier", { strike: 100, knock: "in", barrier: 10, upperBarrier: 400 }), market),
    single,
    1e-9,
  );
  const narrow = greek(trade("double barrier", { strike: 99, knock: "out", barrier: 98, upperBarrier: 102 }), market);
  expect(narrow).toBeGreaterThan(0);
  expect(narrow).toBeLessThan(1e-15);
});
