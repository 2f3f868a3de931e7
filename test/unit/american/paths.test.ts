import { describe, expect, test } from "vitest";
import { runBatch } from "../../../src/risk/hedging/batch";
import { tradePricer } from "../../../src/valuation/pricer";
import { expectFair, plan, simulate } from "../simulation/support";
import { table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";
import { american, type Forwards, marketTable, marketWith, onTree } from "./support";

const CASES: Record<string, [type: "call" | "put", strike: number, periods: Forwards[]]> = {
  "a put": ["put", 66, [{ years: 1, vol: 0.24, rate: 0.09, yield: 0.012 }]],
  "a call": ["call", 57, [{ years: 0.75, vol: 0.3, rate: 0.02, yield: 0.11 }]],
  "a put between two boundaries": ["put", 66, [{ years: 1.5, vol: 0.13, rate: -0.03, yield: -0.07 }]],
  "a call whose yield stops": [
    "call",
    56,
    [
      { years: 0.25, vol: 0.2, rate: 0.03, yield: 0.02 },
      { years: 0.25, vol: 0.3, rate: 0.04, yield: 0.2 },
      { years: 0.25, vol: 0.25, rate: 0.05, yield: 0 },
    ],
  ],
};

describe.each(Object.entries(CASES))("%s", (name, [type, strike, periods]) => {
  const expiry = periods.reduce((sum, { years }) => sum + years, 0);
  const row = { product: "vanilla", type, strike, expiry, exercise: "american", quantity: -4 };
  const market = marketTable(61, periods);

  test("has the CC of a tree, on which it carries no gamma once exercised", () => {
    expectNear(xg("CC.TOTAL", table(row), market), 4 * onTree(type, 61, strike, periods).curvature, 0.01);
  });

  test("is fair in a simulation, however it is hedged", async () => {
    const scenarios = [{}, { delta: "none" }, { "delta bump": "up 1%" }, { gamma: "rehedge" }];
    (await simulate([row], scenarios, "paths=32768; steps=12", market)).forEach(expectFair);
  });

  if (name.startsWith("a call"))
    test("has the simulation's standard deviation in HEDGE.STDEV", async () => {
      const [{ stdev }] = await simulate([row], [{}], "paths=32768; steps=3", market);
      expectNear(xg("HEDGE.STDEV", table(row), market, 3), stdev, 0.02);
    });

  test("has along paths the greeks that it has off them", () => {
    const wanted = [[], ["spot0"], ["spot0", "spot0"]] as const;
    const [held, quotes] = [american(type, strike, expiry), marketWith(61, periods)];
    for (const elapsed of [0, 0.3, 0.97 * expiry]) {
      const [rough, exact] = [true, false].map((onPath) =>
        tradePricer(held, quotes, wanted, { elapsed, onPath, accuracy: onPath ? "rough" : "exact" }),
      );
      for (let spot = 30.1; spot < 110; spot *= 1.04) {
        const [found, expected] = [[...rough([spot])], [...exact([spot])]];
        [6e-4, 2e-4, 2e-4].forEach((tolerance, i) => expectNear(found[i], expected[i], tolerance, 1, `${spot} ${i}`));
      }
    }
  });
});

const PUT = { product: "put", strike: 66, expiry: 1, exercise: "american" };
const MARKET = table({ name: "A", spot: 61, vol: 0.24, rate: 0.09, yield: 0.012 });

test("hedging four times as often halves the risk, since delivered shares are netted with the hedge", async () => {
  const [weekly, monthly] = await simulate([PUT], [{}, { every: 4 }], "paths=16384; steps=48", MARKET);
  expectNear(monthly.stdev / weekly.stdev, 2, 0.06);
});

test("an option that is exercised today has no curvature and no risk", async () => {
  const deep = { ...PUT, strike: 90 };
  expect(xg("CC.TOTAL", table(deep), MARKET)).toBe(0);
  expect(xg("HEDGE.STDEV", table(deep), MARKET, 5)).toBeLessThan(1e-9);
  const [result] = await simulate([deep], [{ "delta cost": 0.01 }], "paths=1024; steps=5", MARKET);
  expect([result.price, result.stdev, result["delta cost"]]).toEqual([29, expect.closeTo(0, 5), expect.closeTo(0, 9)]);
});

test("an American and its opposite are exercised on the same paths", () => {
  expect(xg("CC.TOTAL", table({ ...PUT, quantity: 2 }, { ...PUT, quantity: -2 }), MARKET)).toBe(0);
});

test("SIMD agrees with double precision on the same draws", () => {
  const run = plan([PUT], [{}], 1024, 4, MARKET);
  const [[single], [double]] = [true, false].map((simd) => runBatch(run, 0, 1024, simd));
  expect(Math.max(...single.pnl.map((pnl, path) => Math.abs(pnl - double.pnl[path])))).toBeLessThan(2e-5 * run.gross);
});

test("what cannot follow early exercise says so", async () => {
  expect(() => xg("CC.TOTAL", table(PUT), MARKET, "method=grid")).toThrow(/early exercise/);
  await expect(simulate([PUT], [{ gamma: "carr" }], "paths=1024", MARKET)).rejects.toThrow(/exercised early/);
});
