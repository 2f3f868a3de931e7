import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { records, table, xg } from "../support/sheet";
import { between, expectNear } from "../support/trades";

const market = table(
  { name: "A", spot: 98, vol: 0.21, rate: 0.035, yield: 0.012, correlation: 0.45 },
  { name: "B", spot: 104, vol: 0.33, rate: 0.035, yield: 0.004 },
  { name: "C", spot: 50, vol: 0.4, rate: 0.035 },
);
const call = { id: "call", product: "call", underlying: "A", strike: 100, expiry: "6M", quantity: 40 };
const spread = { id: "spread", product: "spread", underlying: "B, A", strike: 3, expiry: "1Y", quantity: -25 };
const book = table(call, spread, { id: "hedge", product: "stock", underlying: "B", quantity: 10 });
const flat = table({ name: "A", spot: 100, vol: 0.2 });

describe("one option", () => {
  it("gives Chicot's prices in Tables 1 and 3", () => {
    expect(xg("BINARY", "call", 100, 105, "90D", 0.2)[0][0]).toBeCloseTo(0.2943, 4);
    expect(xg("VANILLA", "call", 100, 100, "90BD", 0.2)[0][0]).toBeCloseTo(4.77, 2);
    expect(xg("BARRIER", "call", "down-out", 100, 100, 95, "3M", 0.2)[0][0]).toBeCloseTo(3.1955, 4);
  });

  it("spills a column of strikes against a row of measures, in desk units", () => {
    const [math, desk] = [null, "units=desk"].map((options) =>
      xg("VANILLA", "put", 98, [[90], [110]], 0.5, 0.21, 0.035, 0.012, [["vega", "volga", "theta", "gamma"]], options),
    );
    [100, 1e4, 365, 1].forEach((per, m) => expectNear(desk[1][m] * per, math[1][m], 1e-14));
  });

  it("gives the limits at zero vol, and says so where there is none", () => {
    const [[price, delta, vega]] = xg("VANILLA", "call", 100, 100, 1, 0, 0.03, 0.03, [["price", "delta", "vega"]]);
    [
      [price, 0],
      [delta, Math.exp(-0.03) / 2],
      [vega, (100 * Math.exp(-0.03)) / Math.sqrt(2 * Math.PI)],
    ].forEach(([a, b]) => expectNear(a, b, 1e-9, 1));
    expect(() => xg("VANILLA", "call", 100, 100, 1, 0, 0.03, 0.03, "gamma")).toThrow(/gamma is infinite/);
    expect(xg("VANILLA", "call", 100, 90, 1, 0, 0.03, 0.01, "gamma")).toEqual([[0]]);
  });

  it("recovers a vol from its price, deep in and out of the money", () => {
    const inputs = [fc.constantFrom("call", "put"), between(-7, 7), between(0.01, 2), between(0.002, 8)] as const;
    const holds = (type: string, deviations: number, vol: number, expiry: number) => {
      const strike = 100 * Math.exp(0.03 * expiry + deviations * vol * Math.sqrt(expiry));
      const [[price, vega]] = xg("VANILLA", type, 100, strike, expiry, vol, 0.04, 0.01, [["price", "vega"]]);
      // In the money, the price's own rounding limits what can be recovered.
      const blur = (1e-14 * price) / vega;
      fc.pre(blur < 1e-4 * vol);
      expectNear(xg("IMPLIEDVOL", type, price, 100, strike, expiry, 0.04, 0.01)[0][0], vol, 1e-9 + (100 * blur) / vol);
    };
    fc.assert(fc.property(...inputs, holds), { seed: 5, numRuns: 200 });
  });

  it("states the bound that a price breaks", () => {
    expect(() => xg("IMPLIEDVOL", "put", 9, 90, 100, 1)).toThrow(/at least 10,/);
    expect(() => xg("IMPLIEDVOL", "call", 95, 90, 100, 1)).toThrow(/below 90,/);
    expect(xg("IMPLIEDVOL", "put", 10, 90, 100, 1)).toEqual([[0]]);
  });

  it("finds a strike by its delta, and refuses a delta that no strike has", () => {
    const [[strike]] = xg("FX.STRIKE", "put", -0.1, 1.1, "6M", 0.09, 0.04, 0.02);
    expectNear(xg("VANILLA", "put", 1.1, strike, "6M", 0.09, 0.04, 0.02, "delta")[0][0], -0.1, 1e-12);
    expect(() => xg("FX.STRIKE", "call", 25, 1.1, 1, 0.09)).toThrow(/25%/);
    expect(() => xg("FX.STRIKE", "call", 0.9, 1.1, 2, 0.4, 0, 0, "forward premium")).toThrow(/no call here/);
  });

  it("adjusts delta and gamma as a vol that follows delta would", () => {
    const at = (spot: number, vol: number, measure: string) =>
      xg("VANILLA", "call", spot, 103, 0.7, vol, 0.04, 0.01, measure)[0][0];
    const onSmile = (spot: number) => {
      const moved = at(spot, 0.2, "delta") - at(100, 0.2, "delta");
      return at(spot, 0.2 - 0.06 * moved + 0.15 * moved * moved, "price");
    };
    const report = Object.fromEntries(xg("SMILE.ADJUST", "call", 100, 103, 0.7, 0.2, 0.04, 0.01, -0.06, 0.3));
    expectNear(report["smile delta"], (onSmile(100.01) - onSmile(99.99)) / 0.02, 1e-6);
    expectNear(report["smile gamma"], (onSmile(100.01) - 2 * onSmile(100) + onSmile(99.99)) / 1e-4, 1e-5);
  });
});

describe("a book", () => {
  it("has greeks by trade that add up to those by underlying, and to GREEK and PRICE", () => {
    const [byTrade, totals] = ["by=trade", null].map((options) => records(xg("GREEKS", book, market, options)));
    expect(byTrade.map(({ id, underlying }) => `${id} ${underlying}`)).toEqual([
      "call A",
      "spread B",
      "spread A",
      "hedge B",
    ]);
    for (const { underlying, ...greeks } of totals)
      for (const [measure, total] of Object.entries(greeks)) {
        expectNear(
          byTrade.reduce((sum, row) => sum + (row.underlying === underlying ? row[measure] : 0), 0),
          total,
          1e-13,
        );
        expectNear(xg("GREEK", book, market, measure, underlying), total, 1e-12);
      }
    expectNear(
      byTrade.reduce((sum, row) => sum + row.price, 0),
      xg("PRICE", book, market),
      1e-13,
    );
    expectNear(xg("GREEK", book, market, "theta"), totals[0].theta + totals[1].theta, 1e-13);
  });

  it("asks which underlying is meant only when several could be", () => {
    expect(() => xg("GREEK", book, market, "delta")).toThrow(/name one of A, B/);
    expect(() => xg("GREEK", book, market, "vega", "A", "B")).toThrow(/only gamma and cega/);
    expect(xg("GREEK", table(call), market, "delta")).toBe(xg("GREEK", table(call), market, "delta", "A"));
    expect(xg("GREEK", book, market, "cega")).toBe(xg("GREEK", book, market, "cega", "B", "A"));
    expect([xg("GREEK", book, market, "delta", "C"), xg("GREEK", table(call), market, "cega", "A")]).toEqual([0, 0]);
  });

  it("gives a gamma matrix that reads back as a position, and that has no delta to give", () => {
    const matrix = xg("GAMMAS", book, market);
    expect(xg("GAMMAS", matrix, market)).toEqual(matrix);
    expectNear(xg("GREEK", matrix, market, "gamma", "A", "B", "units=cash"), (matrix[1][2] * 98 * 104) / 100, 1e-14);
    expect(() => xg("GREEK", matrix, market, "delta", "A")).toThrow(/Add a delta column/);
  });

  it("gives Chicot's bumped deltas, with vol spreads that close them", () => {
    const option = table({ product: "call", strike: 110, expiry: "3M" });
    const rows = records(xg("DELTA.BUMPS", option, flat, 0.01));
    expect(rows.map(({ delta }) => delta.toFixed(3))).toEqual(["0.183", "0.197", "0.170", "0.184"]);
    for (const row of rows)
      expectNear(xg("VANILLA", "call", 100, 110, "3M", 0.2 + row["vol spread"], 0, 0, "delta")[0][0], row.delta, 1e-9);
    expect(xg("DELTA.BUMPS", option, flat, 1, null, "kind=additive")).toEqual(xg("DELTA.BUMPS", option, flat, 0.01));
    const nearTheMoney = records(xg("DELTA.BUMPS", table({ product: "call", strike: 100, expiry: "3M" }), flat, 0.02));
    expect(nearTheMoney[2]["vol spread"]).toBe("");
  });

  it("revalues scenarios as a re-marked market would, and settles what expires meanwhile", () => {
    const remarked = market.map((row) => (row[0] === "B" ? ["B", 104 * 0.9, 0.36, ...row.slice(3)] : row));
    const [[pnl]] = xg("SCENARIOS", book, market, -0.1, 0.03, "underlying=B");
    expectNear(pnl, xg("PRICE", book, remarked) - xg("PRICE", book, market), 1e-11);
    expectNear(
      xg("SCENARIOS", book, market, -0.1, 0.03, "underlying=B; measure=vega")[0][0],
      xg("GREEK", book, remarked, "vega", "B"),
      1e-11,
    );
    expectNear(
      xg("SCENARIOS", table(call), market, 0.1, 0, "time=1Y")[0][0],
      40 * (98 * Math.sqrt(1.1) - 100) - xg("PRICE", table(call), market),
      1e-12,
    );
    expect(() => xg("SCENARIOS", book, market, -10, 0)).toThrow(/-10%/);
    expect(() => xg("SCENARIOS", book, market, 5, 0)).toThrow(/write 5%/);
    expect(() => xg("SCENARIOS", book, market, 0, -0.25)).toThrow(/vol of 0.21 below zero/);
  });

  it("keeps a barrier touched when a scenario moves spot back from it", () => {
    const knockedOut = table({ product: "barrier", knock: "down-out", strike: 90, barrier: 101, expiry: 1 });
    expect(xg("SCENARIOS", knockedOut, flat, [[0], [0.1]], 0)).toEqual([[0], [0]]);
  });

  it("buckets by inclusive edges, typed in any order", () => {
    expect(xg("BUCKETS", book, market, "notional", [["1Y", "6M"]], [[100]])).toEqual([
      ["expiry", 100, "over 100"],
      ["6M", 40, 10],
      ["1Y", -25, 0],
      ["over 1Y", 0, 0],
    ]);
    const vegas = records(xg("BUCKETS", book, market, "vega", "9M", null, "underlying=A"));
    expectNear(vegas[0].total + vegas[1].total, xg("GREEK", book, market, "vega", "A"), 1e-13);
  });
});
