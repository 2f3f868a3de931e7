import { describe, expect, it } from "vitest";
import { call } from "../../../functions/runtime/call";
import type { Market } from "../../../src/market/market";
import type { Derivative } from "../../../src/products/contract";
import type { Terms, Trade } from "../../../src/products/trade";
import { tradePricer } from "../../../src/valuation/pricer";
import {
  accrued,
  deltasOf,
  expectAllNear,
  expectPathsNearExact,
  gammasOf,
  marketWith,
  priceOf,
  simulate,
  tradeOf,
  valuesOf,
  withTermStructure,
} from "./support";
import { withShift } from "../support/shift";

const NOTE = { strike: 100, callLevel: 104, barrier: 75, coupon: 0.03, fixings: 4 };
const note = (count: number, terms: Terms = {}, expiry = 2) =>
  tradeOf("autocall", count, expiry, { ...NOTE, ...terms });
const asian = (terms: Terms = {}, expiry = 1.5) =>
  tradeOf("asian", 1, expiry, { type: "call", strike: 104, fixings: 6, ...terms });

/** A's variance all comes in the first year. */
function withPause(market: Market): Market {
  market.underlyings[0].curves.vol = [1, 4].map((tenor) => ({ tenor, label: "", level: 0.25 / Math.sqrt(tenor) }));
  return market;
}

const discount = (market: Market, time: number) => Math.exp(-accrued(market, 0, "rate", time));

function fixingsToCome({ expiry, terms: { start = 0, fixings = 1 } }: Trade): number[] {
  return Array.from({ length: fixings }, (_, k) => start + ((k + 1) * (expiry - start)) / fixings).filter(
    (date) => date > 1e-9,
  );
}

function simulatedNote(trade: Trade, market: Market): number {
  const { strike, callLevel, barrier, coupon, fixings, weights = [1, 1] } = trade.terms as Required<Terms>;
  const dates = fixingsToCome(trade);
  const discounts = dates.map((date) => discount(market, date));
  return simulate(market, trade.underlyings.length, dates, (path) => {
    const worsts = path.map(([first, second = Infinity]) => Math.min(first * weights[0], second * weights[1]));
    const called = worsts.findIndex((worst) => worst >= callLevel);
    if (called >= 0) return discounts[called] * (1 + (fixings - dates.length + called + 1) * coupon);
    return discounts.at(-1)! * (worsts.at(-1)! >= barrier ? 1 : worsts.at(-1)! / strike);
  });
}

function simulatedAsian(trade: Trade, market: Market): number {
  const { type, strike, fixings, soFar = 0 } = trade.terms as Required<Terms>;
  const dates = fixingsToCome(trade);
  const mean = simulate(market, 1, dates, (path) => {
    const sum = path.reduce((total, [spot]) => total + spot, soFar * (fixings - dates.length));
    return Math.max((type === "call" ? 1 : -1) * (sum / fixings - strike), 0);
  });
  return mean * discount(market, trade.expiry);
}

/** Delta, gamma, speed, vega and rho against differences of the greek before. */
function expectGreeksMatchBumps(trade: Trade, market: Market): void {
  const chain: Derivative[] = [[], ["spot0"], ["spot0", "spot0"], ["spot0", "spot0", "spot0"]];
  const [down, here, up] = [101.95, 102, 102.05].map((spot) => valuesOf(trade, market, chain, {}, [spot, 99]));
  for (const order of [1, 2, 3])
    expectAllNear([here[order]], [(up[order - 1] - down[order - 1]) / 0.1], 2e-3, `order ${order}`);
  for (const curve of ["vol", "rate"] as const) {
    const [lower, higher] = [-2e-3, 2e-3].map((shift) => priceOf(trade, withShift(market, 0, curve, shift)));
    expectAllNear(valuesOf(trade, market, [[`${curve}0`]]), [(higher - lower) / 4e-3], 1e-3, curve);
  }
}

/** The Black-Scholes equation, which a price obeys between fixings. */
function expectThetaPaysForGamma(trade: Trade, elapsed: number): void {
  const [value, delta, gamma, theta] = valuesOf(
    trade,
    marketWith(0),
    [[], ["spot0"], ["spot0", "spot0"], ["elapsed"]],
    { elapsed },
  );
  expectAllNear([theta], [0.03 * value - 0.02 * 102 * delta - 0.5 * (0.21 * 102) ** 2 * gamma], 1e-3);
}

describe("an autocall", () => {
  it.each([
    ["on one asset", note(1, { fixings: 8 }), marketWith(0)],
    ["on two", note(2, { weights: [1.05, 0.98] }), marketWith(0.5)],
    ["on two that move apart", note(2), marketWith(-1)],
    ["on a term structure", note(2), withTermStructure(marketWith(0.6))],
    ["on a term structure at a correlation of one", note(2), withTermStructure(marketWith(1))],
    ["if one asset stops moving", note(2, { fixings: 2 }), withPause(marketWith(0.8))],
    ["once live", note(2, { start: -0.8, fixings: 6 }, 1.3), marketWith(0.5)],
    ["on the day of a fixing", note(1, { start: -1, callLevel: 100, fixed: true }, 1), marketWith(0)],
    ["that starts later", note(1, { start: 1 }), marketWith(0)],
    ["with its barrier above its call level", note(2, { barrier: 110 }), marketWith(0.5)],
  ])("has the price of a simulation %s", (_, trade, market) =>
    expectAllNear([priceOf(trade, market)], [simulatedNote(trade, market)], 4e-4),
  );

  it("is a European payoff if it is never called", () => {
    const european = tradeOf("custom", 2, 2, { payoff: "IF(MIN(S1,S2)>=75,1,MIN(S1,S2)/100)" });
    for (const derivatives of [[[]], deltasOf(2), gammasOf(2)] as Derivative[][]) {
      const [found, exact] = [note(2, { callLevel: 1e5 }), european].map((trade) =>
        valuesOf(trade, marketWith(0.5), derivatives, {}, [85, 120]),
      );
      expectAllNear(found, exact, 2e-4);
    }
  });

  it("is on one asset if its two are the same", () => {
    const twins = marketWith(1);
    twins.underlyings[1] = twins.underlyings[0];
    expectAllNear([priceOf(note(2), twins)], [priceOf(note(1), twins)], 1e-5);
  });

  it("has gammas at a correlation of one that are the limit of those below", () => {
    const [found, near] = [1, 0.9998].map((correlation) =>
      valuesOf(note(2, { weights: [1.1, 1] }), marketWith(correlation), gammasOf(2)),
    );
    expectAllNear(found, near, 5e-3);
  });

  it("has greeks that match bumps", () => expectGreeksMatchBumps(note(2), marketWith(0.5)));

  it.each([0, 0.499, 0.5, 1.9])("has a theta that pays for its gamma after %s years", (elapsed) =>
    expectThetaPaysForGamma(note(1), elapsed),
  );

  it.each([0.2, 0.999, 1.99])("has the exact hedge ratios on paths after %s years", (elapsed) => {
    const spots = [
      [104.3, 103.5],
      [90, 104.6],
      [120, 76],
      [74.5, 75.5],
    ];
    expectPathsNearExact(note(2), withTermStructure(marketWith(0.5)), elapsed, spots);
  });

  it("is worth nothing more once called", () => {
    const price = tradePricer(note(1), marketWith(0), [[], ["spot0"]], {
      elapsed: 0.7,
      onPath: true,
      accuracy: "rough",
    });
    expect([...price([100], [0])]).toEqual([0, 0]);
  });
});

describe("an asian", () => {
  it.each([
    ["as a call", asian(), marketWith(0)],
    ["as a put at a high vol", asian({ type: "put" }, 5), marketWith(0, { vol: 0.8 })],
    ["on a term structure", asian(), withTermStructure(marketWith(0))],
    ["if its asset stops moving", asian(), withPause(marketWith(0))],
    ["once live", asian({ start: -0.7, soFar: 97 }, 0.9), marketWith(0)],
    ["just before a fixing", asian({ start: -0.749, soFar: 108 }, 0.751), marketWith(0)],
    ["that is sure to pay", asian({ start: -1, soFar: 190 }, 0.5), marketWith(0)],
    ["that starts later", asian({ start: 1.4 }), marketWith(0)],
  ])("has the price of a simulation %s", (_, trade, market) =>
    expectAllNear([priceOf(trade, market)], [simulatedAsian(trade, market)], 5e-4),
  );

  it("is a vanilla if it has one fixing", () => {
    const derivatives: Derivative[] = [
      [],
      ["spot0"],
      ["spot0", "spot0"],
      ["spot0", "spot0", "spot0"],
      ["vol0"],
      ["elapsed"],
    ];
    const exact = valuesOf(tradeOf("vanilla", 1, 1.5, { type: "call", strike: 104 }), marketWith(0), derivatives);
    valuesOf(asian({ fixings: 1 }), marketWith(0), derivatives).forEach((value, i) =>
      expectAllNear([value], [exact[i]], 1e-5),
    );
  });

  it("is an option on a basket of its two fixings, far from the money too", () => {
    const market = marketWith(Math.SQRT1_2);
    const halfway = { spot: 102 * Math.exp(0.02 * 0.75), vol: 0.21 * Math.SQRT1_2 };
    market.underlyings[1] = {
      ...marketWith(0, { vol: halfway.vol, yield: 0.03 }).underlyings[0],
      name: "B",
      spot: halfway.spot,
    };
    for (const strike of [104, 250])
      expectAllNear(
        [priceOf(asian({ fixings: 2, strike }), market)],
        [priceOf(tradeOf("custom", 2, 1.5, { payoff: `MAX(AVERAGE(S1,S2)-${strike},0)` }), market)],
        1e-5,
      );
  });

  it("keeps put-call parity over daily fixings", () => {
    const [calls, puts] = (["call", "put"] as const).map((type) =>
      priceOf(asian({ type, fixings: 378 }), marketWith(0)),
    );
    const forward = fixingsToCome(asian({ fixings: 378 })).reduce(
      (sum, date) => sum + (102 * Math.exp(0.02 * date)) / 378,
      0,
    );
    expect(calls - puts).toBeCloseTo((forward - 104) * Math.exp(-0.045), 8);
  });

  it("has greeks that match bumps", () =>
    expectGreeksMatchBumps(asian({ start: -0.7, soFar: 97 }, 0.9), marketWith(0)));

  it.each([0, 0.2499, 0.25, 1.4])("has a theta that pays for its gamma after %s years", (elapsed) =>
    expectThetaPaysForGamma(asian(), elapsed),
  );

  it.each([0.1, 0.499, 1.4])("has the exact hedge ratios on paths after %s years", (elapsed) =>
    expectPathsNearExact(asian(), withTermStructure(marketWith(0)), elapsed, [[80], [101], [113], [140]], 0.003),
  );

  it("takes the fixings that a jump skips at today's spot, up to expiry", () => {
    for (const elapsed of [1.5 - 1e-7, 1.5])
      expectAllNear(valuesOf(asian(), marketWith(0), [[]], { elapsed }, [132]), [3], 1e-6);
  });
});

describe("trades with fixings, in a sheet", () => {
  const market = [
    ["name", "spot", "vol", "rate", "yield", "correlation"],
    ["A", 102, 0.21, 0.03, 0.01, 0.4],
    ["B", 99, 0.3, 0.03, 0.02, 0.4],
  ];
  const bookOf = (trade: object) => [Object.keys(trade), Object.values(trade)];
  const live = { product: "asian", underlying: "A", strike: 100, fixings: 6, expiry: 0.9, start: -0.7 };
  const liveNote = { ...live, product: "autocall", underlying: "A, B", "call level": 104, barrier: 75, coupon: 0.03 };

  it.each([{ ...live, "so far": 97 }, liveNote])("hedges a live $product at no gain or loss", async (trade) => {
    const table = await call("HEDGE.SIM", [
      bookOf(trade),
      market,
      [
        ["name", "delta"],
        ["hedged", "daily"],
        ["bare", "none"],
      ],
      "paths=4000; steps=24",
    ]);
    const [means, errors, stdevs] = ["mean", "mean error", "stdev"].map(
      (name) => table.find((row) => row[0] === name)!.slice(1) as number[],
    );
    means.forEach((mean, i) => expect(Math.abs(mean)).toBeLessThan(3.5 * errors[i]));
    expect(stdevs[0]).toBeLessThan(0.4 * stdevs[1]);
  });

  it.each([
    [live, /so far.*which number 2/],
    [{ ...live, start: 0, "so far": 97 }, /column start.*in the past/],
    [{ ...live, start: 1 }, /column start.*before the expiry/],
    [{ ...liveNote, fixings: 261 }, /column fixings.*260/],
    [{ ...liveNote, weights: "1; -1" }, /column weights/],
  ])("refuses %j", async (trade, message) => {
    await expect(async () => call("PRICE", [bookOf(trade), market])).rejects.toThrow(message);
  });
});
