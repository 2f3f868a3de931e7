import { expect, test } from "vitest";
import { calendarOf } from "../../../src/risk/hedging/calendar";
import { intervalsOf } from "../../../src/risk/hedging/stdev/steps";
import { table, xg } from "../support/sheet";
import { CALL, MARKET, simulate, TRADES } from "./support";

const stdev = (trades: Record<string, unknown>[], steps: number, market = MARKET): number =>
  xg("HEDGE.STDEV", table(...trades), market, steps);
const pair = (correlation: number) =>
  table({ name: "A", spot: 100, vol: 0.2, correlation }, { name: "B", spot: 100, vol: 0.2 });
const put = TRADES.vanilla;

test.each([
  ["a vanilla, hedged once", [CALL], 1],
  ["a binary of one day", [{ ...TRADES.binary, strike: 100.3, expiry: "1D" }], 24],
  ["a call of thirty years", [{ ...CALL, expiry: 30 }], 30],
  ["a worst-of binary", [TRADES["worst-of binary"]], 20],
  ["a quanto", [TRADES.quanto], 12],
  ["expiries between steps", [TRADES.binary, { ...put, expiry: 0.31, quantity: 0.2 }, TRADES.forward], 10],
  ["three underlyings", [put, { ...put, underlying: "B" }, { ...put, underlying: "C", quantity: 2 }], 4],
])("agrees with the simulation on %s", async (_, trades, steps) => {
  const [simulated] = await simulate(trades, [{}], `steps=${steps}`);
  expect(Math.abs(stdev(trades, steps) - simulated.stdev)).toBeLessThan(4 * simulated["stdev error"]);
});

test("a worst-of binary at a correlation of one is a binary", () => {
  const binary = { product: "binary", underlying: "A", strike: 105, expiry: 0.4 };
  const worstOf = { ...binary, product: "worst-of binary", underlying: "A, B" };
  expect(stdev([worstOf], 50, pair(1)) / stdev([binary], 50, pair(1))).toBeCloseTo(1, 3);
});

test("a deep call is as risky as its put, and the two together are a forward", () => {
  const [call, twin] = ["call", "put"].map((product) => ({ ...CALL, product, strike: 55 }));
  expect(stdev([call], 100) / stdev([twin], 100)).toBeCloseTo(1, 3);
  expect(stdev([call, { ...twin, quantity: 1 }], 100)).toBeLessThan(1e-7);
});

test("tends to Derman and Kamal's rule", () => {
  const option = { product: "call", underlying: "A", strike: 100, expiry: 0.01 };
  const rule = (Math.sqrt(Math.PI / 4) * 0.2 * 100 * 0.1) / Math.sqrt(2 * Math.PI * 50_000);
  expect(stdev([option], 50_000, pair(0)) / rule).toBeCloseTo(1, 2);
});

test("quasi-random points on a typed payoff agree with the quadrature", () => {
  const typed = { ...CALL, product: "custom", strike: 0, payoff: "MAX(S1-102,0)" };
  expect(Math.abs(stdev([typed], 30) / stdev([CALL], 30) - 1)).toBeLessThan(0.004);
});

test("a few steps stand for them all", () => {
  const intervals = intervalsOf(calendarOf(1000, [1]), [], 4);
  const term = (from: number) => (1 - from) ** -1.5;
  const exact = Array.from({ length: 1000 }, (_, k) => term(k / 1000)).reduce((sum, each) => sum + each);
  expect(intervals.length).toBeLessThan(30);
  expect(intervals.reduce((sum, { from, weight }) => sum + weight * term(from), 0) / exact).toBeCloseTo(1, 4);
});

test("a path-dependent trade is sent to the simulation", () => {
  expect(() => stdev([TRADES.barrier], 10)).toThrow(/depends on its path.*HEDGE.SIM/);
});
