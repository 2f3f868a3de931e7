import { describe, expect, test } from "vitest";
import { runBatch } from "../../../src/risk/hedging/batch";
import { tabulated } from "../../../src/risk/hedging/tabulate";
import { contractOf, spotsOf, tradePricer } from "../../../src/valuation/pricer";
import { table } from "../support/sheet";
import { expectFair, MARKET, plan, simulate, TRADES } from "./support";

const note = { underlying: "A", expiry: 0.75, quantity: -3 };
const NUMERICAL = {
  custom: { ...note, product: "custom", payoff: "IF(S1>103,SQRT(S1),0)" },
  asian: { ...note, product: "asian", strike: 99, fixings: 7 },
  autocall: { ...note, product: "autocall", strike: 100, "call level": 102, barrier: 80, coupon: 0.03, fixings: 3 },
};

test.each(Object.entries({ ...TRADES, ...NUMERICAL }))(
  "%s is fair, and a hedge does not raise its risk",
  async (_, trade) => {
    const [hedged, bare] = await simulate([trade], [{}, { delta: "none" }], "paths=8192; steps=10");
    [hedged, bare].forEach(expectFair);
    expect(hedged.stdev).toBeLessThanOrEqual(bare.stdev * 1.001);
  },
);

// Uncorrelated assets have kernels of their own.
const UNCORRELATED = MARKET.map((row) => row.map((cell) => (cell === 0.35 ? 0 : cell)));
test.each([
  ...Object.entries(TRADES).map(([name, trade]) => [name, trade, MARKET] as const),
  ...Object.entries(TRADES)
    .filter(([, { underlying }]) => underlying !== "A")
    .map(([name, trade]) => [`uncorrelated ${name}`, trade, UNCORRELATED] as const),
])("%s: SIMD agrees with double precision on the same draws", (_, trade, market) => {
  const run = plan([trade], [{ "delta cost": 0.001 }], 1024, 4, market);
  const [[single], [double]] = [true, false].map((simd) => runBatch(run, 0, 1024, simd));
  const worst = Math.max(...single.pnl.map((pnl, path) => Math.abs(pnl - double.pnl[path])));
  expect(worst).toBeLessThan(2e-5 * run.gross);
  expect(Math.abs(single.deltaCost - double.deltaCost)).toBeLessThan(1e-5 * run.gross);
});

test("a mixed book is fair with term structures, and with expiries between steps", async () => {
  const market = table(
    { name: "A", spot: 100, vol: 0.35, rate: 0.01, yield: 0.04, tenor: "1M", correlation: 0.6 },
    { name: "A", vol: 0.2, rate: 0.08, yield: 0.01, tenor: "1Y" },
    { name: "B", spot: 95, vol: 0.12, rate: 0.06, tenor: "2M" },
    { name: "B", vol: 0.25, rate: 0.02, tenor: "6M" },
  );
  const book = [
    { ...TRADES.vanilla, expiry: 0.113 },
    { ...TRADES.exchange, type: "call", expiry: 0.61 },
    { ...TRADES.forward, underlying: "B" },
    { product: "stock", underlying: "A", quantity: 2 },
  ];
  const results = await simulate(book, [{}, { delta: "none" }, { gamma: "rehedge", trigger: 0.3 }], "steps=9", market);
  results.forEach(expectFair);
});

test.each([1e-4, 4e4])("a spot of %d and a quantity of a billion lose nothing", async (spot) => {
  const at = async (level: number, quantity: number) => {
    const market = table({ name: "A", spot: level, vol: 0.2, rate: 0.03 });
    const trade = { product: "call", strike: 1.02 * level, expiry: 0.5, quantity };
    return (await simulate([trade], [{}], "paths=4096; steps=30", market))[0].stdev / (level * quantity);
  };
  expect((await at(spot, 1e9)) / (await at(100, 1))).toBeCloseTo(1, 5);
});

test("what overflows single precision is run in double", async () => {
  const trade = { product: "power", strike: 40_000, power: 10, expiry: 0.5 };
  const [result] = await simulate([trade], [{}], "paths=1024; steps=2", table({ name: "A", spot: 40_000, vol: 0.2 }));
  expect(result.stdev).toBeGreaterThan(1e39);
});

test("a payoff that is no number on some path is an error", async () => {
  const trade = { ...note, product: "custom", payoff: "LN(S1-5)" };
  await expect(simulate([trade], [{ delta: "none", "vol shift": 0.99 }], "paths=20000; steps=1")).rejects.toThrow(
    /payoff/,
  );
});

test("a quanto cannot share its asset with a trade in another currency", async () => {
  await expect(simulate([{ ...TRADES.quanto, type: "call" }, TRADES.vanilla], [{}], "")).rejects.toThrow(
    /different currencies/,
  );
});

describe("gamma = carr", () => {
  const still = { delta: "none", gamma: "carr" };

  test.each(["barrier", "knock-in", "touch", "double barrier", "ladder"])("copies %s", async (name) => {
    const [result] = await simulate([TRADES[name]], [{ ...still, "vol cost": 0.002 }], "paths=2048; steps=10");
    expectFair(result);
    expect(result["stdev/price"]).toBeLessThan(0.005);
    expect(result["gamma cost"]).toBeLessThan(0);
  });

  test("leaves the risk of a touch between a weekly barrier's dates", async () => {
    const [carr, bare] = await simulate([TRADES["watched weekly"]], [still, { delta: "none" }], "paths=2048; steps=10");
    expectFair(carr);
    expect(carr.stdev).toBeLessThan(bare.stdev / 4);
  });

  test("hedges a lookback better than delta does", async () => {
    const [carr, delta] = await simulate([TRADES.lookback], [still, {}], "paths=2048; steps=10");
    expect(carr.stdev).toBeLessThan(delta.stdev / 2);
  });

  test("refuses a trade that has no Carr hedge", async () => {
    await expect(simulate([TRADES.basket], [still], "")).rejects.toThrow(/no Carr hedge/);
  });
});

test.each([
  ["A", "IF(S1>103,1,0)", 0.005],
  ["A, B", "IF(MIN(S1,S2)>97,1,0)", 0.005],
  ["A, B, C", "MAX(S1+S2-2*S3,0)", 0.02],
])("a table of deltas on %s is close to the model's own", (underlying, payoff, tolerance) => {
  const { book, universe } = plan([{ ...note, product: "custom", underlying, payoff }], [{}], 2, 1);
  const [[trade], { market }] = [book, universe];
  const wanted = trade.underlyings.map((_, i) => [`spot${i}`] as const);
  const model = tradePricer(trade, market, wanted, { elapsed: 0.4, onPath: true, accuracy: "rough", sticky: "flat" });
  const fromTable = tabulated(model, trade, contractOf(trade, market), market, 0.4, 1e6)!;
  for (const factor of [0.93, 1, 1.04]) {
    const spots = spotsOf(market, trade.underlyings).map((spot, i) => spot * factor ** (1 + i));
    const exact = [...model(spots)];
    const largest = Math.max(...exact.map(Math.abs));
    const growths = spots.map((_, i) => Float64Array.of((1 + i) * Math.log(factor)));
    const deltas = spots.map(() => new Float64Array(1));
    expect(fromTable.addTo(deltas, [1, 1, 1], growths, Int32Array.of(0))).toHaveLength(0);
    deltas.forEach(([delta], i) => expect(Math.abs(delta - exact[i])).toBeLessThan(tolerance * largest));
  }
});
