import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { records, table, xg } from "../support/sheet";
import { between, expectNear } from "../support/trades";

const PUT = { product: "put", strike: 68, expiry: 0.9, quantity: -30, exercise: "american" };
const QUOTES = { name: "A", spot: 61, vol: 0.24, rate: 0.07, yield: 0.012 };
const [BOOK, MARKET] = [table(PUT), table(QUOTES)];
const held = (measure: string, spot = 61, vol = 0.24, expiry = 0.9): number =>
  -30 * xg("AMERICAN", "put", spot, 68, expiry, vol, 0.07, 0.012, measure)[0][0];

describe("IMPLIEDVOL", () => {
  const implied = (type: string, price: number, ...rest: unknown[]): number =>
    xg("IMPLIEDVOL", type, price, 61, ...rest, "american")[0][0];

  test("undoes AMERICAN", () => {
    const level = between(-0.03, 0.09);
    const inputs = fc.tuple(
      fc.constantFrom("call", "put"),
      between(56, 66),
      between(0.1, 3),
      between(0.25, 2),
      level,
      level,
    );
    const undoes = ([type, strike, expiry, vol, ...carry]: [string, ...number[]]) => {
      const [[price]] = xg("AMERICAN", type, 61, strike, expiry, vol, ...carry);
      expectNear(implied(type, price, strike, expiry, ...carry), vol, 1e-5);
    };
    fc.assert(fc.property(inputs, undoes), { seed: 13, numRuns: 40 });
  });

  test("holds a price to an American's own bounds", () => {
    expect(() => implied("put", 18, 80, 1, 0.07, 0)).toThrow(/at least 19,/);
    expect(() => implied("put", 19, 80, 1, 0.07, 0)).toThrow(/exercising now/);
    expect(() => implied("put", 80, 80, 1, 0.07, 0)).toThrow(/below 80,/);
    expect(() => implied("put", 79.9, 80, 1, 0.07, 0)).toThrow(/500%/);
    // Above the discounted strike, which no European can reach.
    expect(implied("put", 76, 80, 1, 0.07, 0)).toBeGreaterThan(3);
    expect(implied("put", 0, 50, 1, 0.07, 0)).toBe(0);
  });
});

test("a book's value, MAC and scenarios are the American's", () => {
  expectNear(xg("PRICE", BOOK, MARKET), held("price"), 1e-12);
  expectNear(xg("MAC", BOOK, MARKET), -held("gamma"), 1e-12);
  const grid = xg("SCENARIOS", BOOK, MARKET, [[-0.2], [0.05]], [[0.03]]);
  expectNear(grid[0][0], held("price", 0.8 * 61, 0.27) - held("price"), 1e-12);
  expectNear(grid[1][0], held("price", 1.05 * 61, 0.27) - held("price"), 1e-12);
});

test("SENSITIVITIES sees the pillars before expiry, which a European does not", () => {
  const curve = (early: number) =>
    table({ ...QUOTES, tenor: "3M", rate: early }, { name: "A", tenor: 0.9, rate: 0.07, vol: 0.24 });
  const found = xg("SENSITIVITIES", BOOK, curve(0.03)).find(([label]: string[]) => label === "A rate 3M");
  const [up, down] = [0.032, 0.028].map((rate) => xg("PRICE", BOOK, curve(rate)));
  expect(up - down).toBeGreaterThan(0.01);
  expectNear(found.at(-1), (up - down) / 0.004, 1e-3);
});

test("EXPLAIN accounts for a twist that leaves the rate to expiry as it was", () => {
  const curve = (early: number) =>
    table({ ...QUOTES, tenor: "3M", rate: early }, { name: "A", tenor: 0.9, rate: 0.07, vol: 0.24 });
  const report = Object.fromEntries(xg("EXPLAIN", BOOK, curve(0.05), curve(0.052)));
  expect(report.rates).toBeGreaterThan(0.01);
  expectNear(report.rates, xg("PRICE", BOOK, curve(0.052)) - xg("PRICE", BOOK, curve(0.05)), 0.02);
});

test("full revaluation loses what the American does at the spot's quantile", () => {
  const deviation = 0.24 * Math.sqrt(10 / 252);
  const worst = 61 * Math.exp(-deviation * (2.326348 + deviation / 2));
  const report = records(xg("VAR", BOOK, MARKET, "confidence=99%; horizon=10BD; theta=false; paths=20000"));
  const found = Object.values(report.find((row) => Object.values(row)[0] === "full revaluation")!)[1];
  expectNear(found, held("price") - held("price", worst), 2e-3);
});

test("a gamma hedge in Americans comes back as Americans", () => {
  const [hedge] = records(xg("GAMMA.HEDGE", BOOK, table({ ...PUT, quantity: 1 }), MARKET));
  expect(hedge).toMatchObject({ exercise: "american", quantity: expect.closeTo(30, 8) });
});

test("static hedges refuse early exercise, unless it is worthless", () => {
  const barrier = table({ product: "barrier", knock: "down-out", strike: 62, barrier: 55, expiry: 0.9 });
  for (const call of [
    () => xg("CARR", BOOK, MARKET),
    () => xg("DEK", BOOK, MARKET),
    () => xg("REPLICATE", BOOK, MARKET, [[50, 60, 70, 80]]),
  ])
    expect(call).toThrow(/exercised early/);
  expect(() => xg("STATIC.FIT", barrier, MARKET, BOOK, table({ "time left": "1M" }))).toThrow(/European options/);
  expect(xg("CARR", BOOK, table({ ...QUOTES, rate: 0 }))).toHaveLength(2);
});

test("no other product takes early exercise", () => {
  expect(() => xg("PRICE", table({ ...PUT, product: "binary", type: "put" }), MARKET)).toThrow(/exercise/);
});

test("REPROJECT.GREEKS gives the delta, vega and rho of a put that is exercised now, or may be", () => {
  const market = table({ name: "A", spot: 50, vol: 0.3, rate: 0.04, yield: 0.01 });
  for (const strike of [90, 58]) {
    const book = table({ product: "put", strike, expiry: 1, exercise: "american" });
    const [found] = records(xg("REPROJECT.GREEKS", book, market));
    const [own] = records(xg("GREEKS", book, market));
    expectNear(found.delta, own.delta * Math.exp(0.01), 1e-9);
    expectNear(found.gamma, own.gamma * Math.exp(-0.02), 1e-4, 1e-6);
    for (const greek of ["vega", "rho"]) expectNear(found[greek], own[greek], 1e-9, 1);
  }
});
