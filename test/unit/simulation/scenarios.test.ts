import { describe, expect, test } from "vitest";
import { simulateHedging } from "../../../functions/hedging/simulate";
import { normalCdf, normalQuantile } from "../../../src/math/normal";
import { runSlice } from "../../../src/risk/hedging/batch";
import { Distribution } from "../../../src/risk/hedging/distribution";
import { runPlan } from "../../../src/risk/hedging/run";
import { table, xg } from "../support/sheet";
import { CALL, expectFair, MARKET, plan, simulate, TRADES } from "./support";

const FLAT = table({ name: "A", spot: 100, vol: 0.2 });
const ATM = { ...CALL, strike: 100 };
const call = (vol: number) => xg("VANILLA", "call", 100, 100, 0.5, vol)[0][0];

function expectMean(result: Record<string, number>, mean: number) {
  expect(Math.abs(result.mean - mean)).toBeLessThan(4 * result["mean error"]);
}

describe("delta hedges", () => {
  test("follow Derman and Kamal's rule, √(π/4)·vega·vol/√steps", async () => {
    const [{ stdev }] = await simulate([ATM], [{}], "paths=30000; steps=200", FLAT);
    const vega = xg("VANILLA", "call", 100, 100, 0.5, 0.2, 0, 0, "vega")[0][0];
    expect(Math.abs(stdev / ((Math.sqrt(Math.PI / 4) * vega * 0.2) / Math.sqrt(200)) - 1)).toBeLessThan(0.03);
  });

  test("every five steps are a hedge on a fifth as many", async () => {
    const [weekly] = await simulate([CALL], [{ every: 5 }], "steps=40");
    expect(Math.abs(weekly.stdev - xg("HEDGE.STDEV", table(CALL), MARKET, 8))).toBeLessThan(4 * weekly["stdev error"]);
  });

  test("in a band run from daily to none, and trade cost for risk", async () => {
    const bands = [1e-9, 0.1, 5].map((band) => ({ delta: "band", band }));
    const scenarios = [{}, ...bands, { delta: "none" }].map((each) => ({ ...each, "delta cost": 0.001 }));
    const [daily, tight, middle, wide, none] = await simulate([CALL], scenarios, "paths=4096; steps=30");
    expect(tight.stdev).toBeCloseTo(daily.stdev, 5);
    expect(wide.stdev).toBe(none.stdev);
    expect(middle.stdev).toBeGreaterThan(daily.stdev);
    expect(middle["delta cost"]).toBeGreaterThan(daily["delta cost"]);
  });

  test("pay for the first trade, at a bumped delta if asked, and nothing at expiry", async () => {
    const scenarios = ["", "up 2%", "Down 2 %", "average 0.02"].map((bump) => ({
      delta: "initial",
      "delta cost": 0.01,
      "delta bump": bump,
    }));
    const results = await simulate([CALL], scenarios, "paths=1024; steps=3");
    const deltas = xg("DELTA.BUMPS", table(CALL), MARKET, 0.02).slice(1);
    results.forEach((result, i) => expect(result["delta cost"]).toBeCloseTo(deltas[i][1], 4));
  });
});

describe("gamma hedges", () => {
  test("of a vanilla with itself leave nothing but the cost of its vega", async () => {
    const [result] = await simulate([ATM], [{ gamma: "rehedge", trigger: 0.1, "vol cost": 0.005 }], "paths=1024", FLAT);
    expectFair(result);
    expect(result.stdev).toBeLessThan(1e-5);
    expect(result.skewness).toBeUndefined();
    expect(result["gamma cost"]).toBeCloseTo((call(0.195) - call(0.205)) / 2, 4);
  });

  test.each(["worst-of binary", "exchange", "barrier"])(
    "of %s finance themselves, and cost more on a finer trigger",
    async (name) => {
      const costs = { "vol cost": 0.002, "strike cost": 0.002 };
      const scenarios = [{ gamma: "initial" }, { gamma: "rehedge", trigger: 0.8 }, { gamma: "rehedge", trigger: 0.1 }];
      const results = await simulate(
        [TRADES[name]],
        scenarios.map((each) => ({ ...each, ...costs })),
        "paths=16384; steps=20",
      );
      results.forEach(expectFair);
      expect(results[1]["gamma cost"]).toBeLessThan(results[0]["gamma cost"]);
      expect(results[2]["gamma cost"]).toBeLessThan(results[1]["gamma cost"]);
    },
  );
});

describe("a real world", () => {
  const realities = [
    { "vol shift": 0.06 },
    { drift: 0.1, delta: "none" },
    { "vol uncertainty": 0.3 },
    { "jump rate": 3, "jump size": 0.1 },
  ];

  test("costs the seller what the option is worth in it", async () => {
    const [shifted, drifting, uncertain, jumping] = await simulate([ATM], realities, "steps=12", FLAT);
    expectMean(shifted, call(0.2) - call(0.26));
    expectMean(drifting, call(0.2) - xg("VANILLA", "call", 100 * Math.exp(0.05), 100, 0.5, 0.2)[0][0]);
    const variance = Math.log(1.09);
    const vols = Array.from(
      { length: 400 },
      (_, i) => 0.2 * Math.exp(Math.sqrt(variance) * normalQuantile((i + 0.5) / 400) - variance / 2),
    );
    expectMean(uncertain, call(0.2) - vols.reduce((sum, vol) => sum + call(vol), 0) / 400);
    // Merton (1976).
    let merton = 0;
    for (let n = 0, chance = Math.exp(-1.5); n < 20; chance *= 1.5 / ++n)
      merton += chance * call(Math.sqrt(0.04 + (n * 0.01) / 0.5));
    expectMean(jumping, call(0.2) - merton);
  });

  test("may have another correlation, or an uncertain one", async () => {
    const pair = (correlation: number) =>
      table({ name: "A", spot: 100, vol: 0.2, correlation }, { name: "B", spot: 95, vol: 0.25 });
    const value = (correlation: number) => xg("PRICE", table(TRADES.exchange), pair(Math.min(correlation, 1)));
    const scenarios = [{ "correlation shift": -0.3 }, { "correlation uncertainty": 0.3 }];
    const [shifted, uncertain] = await simulate([TRADES.exchange], scenarios, "paths=50000; steps=12", pair(0.6));
    expectMean(shifted, value(0.3) - value(0.6));
    const draws = Array.from({ length: 200 }, (_, i) => value(0.6 + 0.3 * normalQuantile((i + 0.5) / 200)));
    expectMean(uncertain, draws.reduce((sum, each) => sum + each) / 200 - value(0.6));
  });

  test("leaves the other scenarios' draws alone", async () => {
    const [[alone], [among]] = [
      await simulate([CALL], [{}], "paths=5000; steps=6"),
      await simulate([CALL], [{}, ...realities], "paths=5000; steps=6"),
    ];
    expect(among.stdev).toBeCloseTo(alone.stdev, 12);
  });
});

describe("results", () => {
  test("do not depend on the number of workers, or on the order in which they finish", async () => {
    const run = { ...plan([CALL], [{}, { delta: "none" }], 20_001, 5), slice: 2048 };
    const late = (slice: number) => new Promise((resolve) => setTimeout(resolve, (7 * slice) % 5));
    const inTurn = await runPlan(run, { count: 1, runSlice: async (each, slice) => runSlice(each, slice) });
    expect(
      await runPlan(run, { count: 5, runSlice: (each, slice) => late(slice).then(() => runSlice(each, slice)) }),
    ).toEqual(inTurn);
  });

  test("have errors that match the scatter over seeds", async () => {
    const runs = [];
    for (let seed = 1; seed <= 100; seed++)
      runs.push(...(await simulate([TRADES.binary], [{}], `paths=1024; steps=12; seed=${seed}`)));
    for (const measure of ["mean", "stdev"] as const) {
      const centre = runs.reduce((sum, run) => sum + run[measure], 0) / 100;
      const scatter = Math.sqrt(runs.reduce((sum, run) => sum + (run[measure] - centre) ** 2, 0) / 99);
      expect(Math.abs(scatter / runs[0][`${measure} error`] - 1)).toBeLessThan(0.25);
    }
  });

  test("have a normal's quantiles and shortfall, however far from zero", () => {
    const count = 200_000;
    const values = Float64Array.from(
      { length: count },
      (_, i) => 1e6 + normalQuantile((((i * 7919) % count) + 0.5) / count),
    );
    const distribution = new Distribution(values.subarray(0, 1024), 1);
    distribution.add(values);
    expect(distribution.tail(0.01).quantile - 1e6).toBeCloseTo(-2.32635, 3);
    expect(distribution.tail(0.025).mean - 1e6).toBeCloseTo(-2.3378, 3);
    expect(distribution.moments().kurtosis).toBeCloseTo(0, 2);
    const { edges, shares } = distribution.histogram(10);
    shares.forEach((share, i) =>
      expect(share).toBeCloseTo(normalCdf(edges[i + 1] - 1e6) - normalCdf(edges[i] - 1e6), 3),
    );
  });

  test("share an unhedged forward's variance among periods as the lognormal does", async () => {
    const forward = table({ product: "forward", strike: 100, expiry: 3 });
    const report = await simulateHedging(forward, FLAT, table({ name: "bare", delta: "none" }), "steps=6");
    expect(report.periodEnds).toEqual([1, 2, 3]);
    const share = (year: number) => (Math.exp(0.04 * year) * Math.expm1(0.04)) / Math.expm1(0.12);
    report.scenarios[0].varianceShares.forEach((each, year) => expect(each).toBeCloseTo(share(year), 2));
  });
});

test("a run reports its progress, and can be cancelled", async () => {
  const controller = new AbortController();
  const seen: number[] = [];
  const onProgress = (fraction: number) => seen.push(fraction) && controller.abort();
  const run = simulateHedging(table(CALL), MARKET, table({ name: "a" }), "paths=1e7", {
    signal: controller.signal,
    onProgress,
  });
  await expect(run).rejects.toMatchObject({ name: "AbortError" });
  expect(seen).toEqual([expect.closeTo(0, 1)]);
});

test.each<[Record<string, unknown>, string, RegExp]>([
  [{ delta: "hourly" }, "", /row 2, column delta.*none, initial, daily/],
  [{ delta: "band" }, "", /band.*missing/],
  [{ gamma: "initial", ratio: 0 }, "", /ratio.*match/],
  [{ "delta bump": "1%" }, "", /up, down or average/],
  [{ "vol shift": 5 }, "", /% sign/],
  [{ "vol shift": -0.2 }, "", /vol of B below zero/],
  [{ "correlation shift": 0.7 }, "", /past ±1/],
  [{ "jump rate": 2 }, "", /jump size/],
  [{}, "paths=1e13", /paths.*1,000,000,000/],
  [{}, "paths=1e9; steps=5000", /the limit is 30.*at most/],
])("%j with %j is refused", async (scenario, options, message) => {
  await expect(simulate([TRADES.exchange], [scenario], options)).rejects.toThrow(message);
});
