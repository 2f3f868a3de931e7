import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/errors";
import { normalCdf } from "../../../src/math/normal";
import { sobolNormals } from "../../../src/math/quasi-random";
import { dot } from "../../../src/math/vectors";
import type { Terms } from "../../../src/products/trade";
import { bookSlopes } from "../../../src/valuation/surface";
import {
  bumpedGreeks,
  correlationsOf,
  derivativesOf,
  expectNear,
  forwardOf,
  givenThird,
  greeksOn,
  lognormalCall,
  marketWith,
  normalMean,
  priceOf,
  RATE,
  tradeOn,
} from "./support";

const SPOTS = [100, 93, 104, 97, 101];
const VOLS = [0.2, 0.3, 0.25, 0.4, 0.15];
const MIXED = correlationsOf([
  [1, 0.2, 0],
  [0.6, 1, 0.1],
  [-0.4, 0.3, 1],
]);
const SINGULAR = correlationsOf([
  [1, 0.1],
  [-0.4, 1],
  [-0.6, -0.8],
]);
const onThree = (correlations: number | number[][]) => marketWith(SPOTS.slice(0, 3), VOLS.slice(0, 3), correlations);

describe("a basket on three or more assets", () => {
  it("matches a quadrature over two-asset prices, for any signs and singular matrices", () => {
    const cases = fc.record({
      correlations: fc.constantFrom<number | number[][]>(MIXED, SINGULAR, 0.9, -0.5),
      weights: fc.constantFrom([0.5, 0.3, 0.2], [1, -1, -1], [1, 1, -2]),
      expiry: fc.constantFrom(0.02, 1, 8),
      type: fc.constantFrom("call" as const, "put" as const),
      away: fc.constantFrom(-50, -4, 3, 50),
    });
    fc.assert(
      fc.property(cases, ({ correlations, weights, expiry, type, away }) => {
        const market = onThree(correlations);
        const strike = weights.reduce((sum, weight, i) => sum + weight * SPOTS[i], away * Math.sqrt(expiry));
        const expected = givenThird(market, expiry, (third, rest) => {
          const terms = { type, strike: strike - weights[2] * third, weights: weights.slice(0, 2) };
          return priceOf(tradeOn(2, "basket", expiry, terms), rest);
        });
        expectNear(priceOf(tradeOn(3, "basket", expiry, { type, strike, weights }), market), expected, 2e-4, 1e-6);
      }),
      { seed: 9, numRuns: 12 },
    );
  });

  it("collapses from fifty assets to the two that they copy", () => {
    const rows = Array.from({ length: 50 }, (_, i) => i);
    const pair = marketWith([100, 93], [0.2, 0.3], 0.35);
    const market = {
      underlyings: rows.map((i) => pair.underlyings[i % 2]),
      correlations: rows.map((i) => rows.map((j) => pair.correlations[i % 2][j % 2])),
    };
    const expected = priceOf(tradeOn(2, "basket", 2, { strike: 110 }), pair);
    expectNear(priceOf(tradeOn(50, "basket", 2, { strike: 110 }), market), expected, 1e-5);
  });

  it.each([
    { count: 50, vol: 0.3, expiry: 1, strike: 135, short: 0 },
    { count: 20, vol: 0.6, expiry: 5, strike: 180, short: 0 },
    { count: 12, vol: 0.3, expiry: 1, strike: 40, short: 4 },
  ])("matches a simulation given the common factor, on $count assets", ({ count, vol, expiry, strike, short }) => {
    const weights = Array.from({ length: count }, (_, i) => (i < short ? -1 : 1) / count);
    const market = marketWith(
      weights.map((_, i) => SPOTS[i % 5]),
      weights.map(() => vol),
      0.5,
    );
    const amounts = weights.map((weight, i) => weight * forwardOf(market, i, expiry));
    const deviation = vol * Math.sqrt(0.5 * expiry);
    const [draw, point, paths] = [sobolNormals(count, 99), new Float64Array(count), 2 ** 15];
    const sums = Array.from({ length: paths }, (_, path) => {
      draw(path, point);
      return amounts.reduce((sum, amount, i) => sum + amount * Math.exp(deviation * (point[i] - deviation / 2)), 0);
    });
    // The sample is given the sum's known mean and, where the tails are light enough to measure it, its variance.
    const meanOf = (f: (each: number) => number) => sums.reduce((sum, each) => sum + f(each), 0) / paths;
    const [known, drawn] = [amounts.reduce((sum, amount) => sum + amount), meanOf((each) => each)];
    const variance = dot(amounts, amounts) * Math.expm1(deviation ** 2);
    const stretch = deviation < 0.5 ? Math.sqrt(variance / meanOf((each) => (each - drawn) ** 2)) : 1;
    const mean = meanOf((each) => lognormalCall(known + stretch * (each - drawn), strike, deviation));
    const price = priceOf(tradeOn(count, "basket", expiry, { strike, weights }), market);
    expectNear(price, Math.exp(-RATE * expiry) * mean, 1e-3);
  });

  it("has the two-asset greeks where lines graze the boundary", () => {
    const correlations = correlationsOf([
      [1, 0],
      [-1, 0],
      [0.2, 1],
    ]);
    const market = marketWith([100, 100, 50], [0.3, 0.3, 0.2], correlations);
    const trade = tradeOn(3, "basket", 1, { strike: 260, weights: [1, 1, 1] });
    const value = (spot: number) =>
      givenThird(marketWith([spot, 100, 50], [0.3, 0.3, 0.2], correlations), 1, (third, rest) =>
        priceOf(tradeOn(2, "basket", 1, { strike: 260 - third, weights: [1, 1] }), rest),
      );
    const [down, level, up] = [99, 100, 101].map(value);
    const [price, delta, gamma] = derivativesOf(trade, market, [[], ["spot0"], ["spot0", "spot0"]]);
    expectNear(price, level, 2e-4);
    expectNear(delta, (up - down) / 2, 2e-3);
    expectNear(gamma, up - 2 * level + down, 1e-2);
  });

  it("has the delta and the vega of its own bumped price, on fifty assets that are alike", () => {
    const alike = (level: number, bump: number) => Array.from({ length: 50 }, (_, i) => level + (i === 7 ? bump : 0));
    const at = (spot: number, vol: number) => marketWith(alike(100, spot), alike(0.3, vol), 0.4);
    const trade = tradeOn(50, "basket", 1, { strike: 100 });
    const [delta, vega] = derivativesOf(trade, at(0, 0), [["spot7"], ["vol7"]]);
    expectNear((priceOf(trade, at(0.01, 0)) - priceOf(trade, at(-0.01, 0))) / 0.02, delta, 5e-4);
    expectNear((priceOf(trade, at(0, 1e-3)) - priceOf(trade, at(0, -1e-3))) / 2e-3, vega, 3e-3);
  });

  it("is refused where its error cannot be brought within 0.1%", () => {
    const market = marketWith([100, 93, 104], [5, 5, 5], 0.3);
    expect(() => priceOf(tradeOn(3, "basket", 50, { strike: 100 }), market)).toThrow(InputError);
  });
});

describe("a rainbow on three to five assets", () => {
  it.each([0.3, 0.95])("has a binary that matches a one-factor integral at a correlation of %d", (rho) => {
    const market = marketWith(SPOTS, VOLS, rho);
    const above = (i: number, z: number) =>
      normalCdf(
        (Math.log(forwardOf(market, i, 1) / 110) / VOLS[i] - VOLS[i] / 2 + Math.sqrt(rho) * z) / Math.sqrt(1 - rho),
      );
    const all = Math.exp(-RATE) * normalMean((z) => VOLS.reduce((chance, _, i) => chance * above(i, z), 1), 9);
    expectNear(priceOf(tradeOn(5, "worst-of binary", 1, { strike: 110 }), market), all, 1e-7);
    const any = priceOf(tradeOn(5, "worst-of binary", 1, { type: "put", strike: 110 }), market);
    expectNear(any, Math.exp(-RATE) - all, 1e-7);
  });

  it.each([[MIXED], [SINGULAR]])("matches a quadrature over two-asset prices", (correlations) => {
    const market = onThree(correlations);
    const expected = givenThird(market, 2, (third, rest) => {
      const call = (strike: number) => priceOf(tradeOn(2, "worst-of", 2, { strike }), rest);
      return third > 80 ? call(80) - call(third) : 0;
    });
    expectNear(priceOf(tradeOn(3, "worst-of", 2, { strike: 80 }), market), expected, 1e-6);
  });

  it.each(["worst-of", "best-of", "best-of binary"])(
    "collapses from five assets to the two that a %s copies",
    (product) => {
      const pair = marketWith([100, 93], [0.2, 0.3], -0.35);
      const copied = [0, 1, 0, 1, 0];
      const market = {
        underlyings: copied.map((i) => pair.underlyings[i]),
        correlations: copied.map((i) => copied.map((j) => pair.correlations[i][j])),
      };
      const terms: Terms = { type: "put", strike: 105 };
      expectNear(priceOf(tradeOn(5, product, 1, terms), market), priceOf(tradeOn(2, product, 1, terms), pair), 1e-4);
    },
  );
});

describe("greeks on three assets", () => {
  const trades = [
    tradeOn(3, "basket", 1.5, { strike: 103 }),
    tradeOn(3, "basket", 1.5, { type: "put", strike: 5, weights: [1, -0.6, -0.3] }),
    tradeOn(3, "worst-of", 1.5, { type: "put", strike: 90 }),
    tradeOn(3, "best-of", 1.5, { strike: 115, weights: [1, 1.1, 0.9] }),
    tradeOn(3, "worst-of binary", 1.5, { strike: 85 }),
  ];

  it.each(trades)("of a $product match bumps", (trade) => {
    const [market, greeks] = [onThree(MIXED), greeksOn(3).slice(1)];
    const bumped = bumpedGreeks(trade, market, greeks);
    derivativesOf(trade, market, greeks).forEach((value, k) =>
      expectNear(value, bumped[k], 3e-3, 1e-7, `${greeks[k]}`),
    );
  });

  it.each(trades)("of a $product are nearly the same on a path", (trade) => {
    const [exact, rough] = [false, true].map((onPath) =>
      bookSlopes([trade], onThree(MIXED), [0, 1, 2], { onPath, accuracy: onPath ? "rough" : "exact" }),
    );
    const largest = Math.max(...exact.gammas.flat().map(Math.abs));
    exact.deltas.forEach((delta, i) => expectNear(rough.deltas[i], delta, 5e-3));
    exact.gammas.flat().forEach((gamma, k) => expectNear(rough.gammas.flat()[k], gamma, 0, 0.01 * largest));
  });

  it.each(trades)("of a $product are finite in every corner", (trade) => {
    for (const rho of [-0.5, 0.3, 1])
      for (const [vol, expiry] of [
        [1e-9, 1],
        [0.2, 1e-6],
        [0.2, 1],
      ]) {
        const market = marketWith([100, 100, 100], [vol, vol, 0.2], rho);
        const values = derivativesOf({ ...trade, expiry }, market, greeksOn(3));
        expect(values.every(Number.isFinite), `${[rho, vol, expiry]}`).toBe(true);
      }
  });
});
