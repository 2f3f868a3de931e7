import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withUnderlying } from "../../../src/market/curves";
import { type Curve, type Market } from "../../../src/market/market";
import { marketVol } from "../../../src/market/smile";
import type { Regime } from "../../../src/methods/early-exercise/boundary";
import { march } from "../../../src/methods/early-exercise/marching";
import { onePanel } from "../../../src/methods/early-exercise/one-panel";
import { Premium } from "../../../src/methods/early-exercise/premium";
import { tradeGreeks } from "../../../src/valuation/greeks";
import { MEASURES } from "../../../src/valuation/measures";
import { xg } from "../support/sheet";
import { between, expectNear, greek, oneAsset, trade } from "../support/trades";
import { american, type Forwards, gridPrice, marketWith } from "./support";

const cell = (...args: unknown[]): number => xg("AMERICAN", ...args)[0][0];
const period = (years: number, vol: number, rate: number, income: number) => ({ years, vol, rate, yield: income });
const logBetween = (low: number, high: number) => between(Math.log(low), Math.log(high)).map(Math.exp);

describe("the price", () => {
  test("has the premium in table 2 of Andersen, Lake and Offengenden", () => {
    const args = ["put", 100, 100, 1, 0.25, 0.05, 0.05];
    expectNear(cell(...args) - xg("VANILLA", ...args)[0][0], 0.106952702747, 1e-7, 100);
  });

  test.each<[string, "call" | "put", number, Forwards[]]>([
    ["an ordinary put", "put", 63, [period(0.8, 0.27, 0.06, 0.013)]],
    ["a yield just above the rate", "put", 66, [period(2, 0.35, 0.03, 0.045)]],
    ["a rate equal to the yield", "call", 55, [period(1.5, 0.22, 0.05, 0.05)]],
    ["a call at a negative rate", "call", 52, [period(2, 0.15, -0.02, 0)]],
    ["two boundaries that stay apart", "put", 64, [period(3, 0.1, -0.01, -0.04)]],
    ["a spot below both", "put", 190, [period(2, 0.1, -0.02, -0.04)]],
    ["two boundaries that meet", "call", 45, [period(4, 0.2, -0.03, -0.012)]],
    [
      "rising curves",
      "put",
      65,
      [period(0.1, 0.45, 0.01, 0.03), period(0.4, 0.2, 0.04, 0), period(1, 0.3, 0.08, 0.02)],
    ],
    ["a yield that stops", "call", 52, [period(0.3, 0.25, 0.03, 0.15), period(0.4, 0.3, 0.04, 0)]],
    ["a rate that turns negative", "put", 75, [period(1, 0.2, 0.05, 0.01), period(0.5, 0.25, -0.02, 0.01)]],
    ["a rate that turns positive", "put", 68, [period(1, 0.12, -0.01, -0.04), period(1, 0.2, 0.03, 0.01)]],
  ])("is a fine grid's, with %s", (_, type, strike, periods) => {
    const expiry = periods.reduce((sum, { years }) => sum + years, 0);
    const found = greek(american(type, strike, expiry), marketWith(60, periods));
    expectNear(found, gridPrice(type, 60, strike, periods), 1e-6 / Math.max(found / 60, 1), 60);
  });

  test.each([
    [0.3, 0.4, 0.1],
    [0.002, 0.3, 0],
    [4, 0.6, 0.2],
    [0.2, 0.3, -0.1],
  ])("tends to McKean's perpetual put, at a vol of %d", (vol, rate, income) => {
    const tilt = (rate - income) / vol ** 2 - 0.5;
    const power = -tilt - Math.sqrt(tilt ** 2 + (2 * rate) / vol ** 2);
    const edge = (70 * power) / (power - 1);
    for (const spot of [edge * (1 - 0.01 / power), 70, 70 * (1 - 1 / power)])
      expectNear(cell("put", spot, 70, 50, vol, rate, income), (70 - edge) * (spot / edge) ** power, 1e-6, spot);
  });

  test("with no vol is that of the best date", () => {
    const best = Math.log((0.08 * 50) / (0.03 * 70)) / (0.08 - 0.03);
    expectNear(
      cell("put", 50, 70, 30, 0, 0.03, 0.08),
      70 * Math.exp(-0.03 * best) - 50 * Math.exp(-0.08 * best),
      1e-6,
      50,
    );
    expectNear(cell("put", 50, 70, 30, 0, 0.03, 0.08, "delta"), -Math.exp(-0.08 * best), 1e-5);
    expect(cell("put", 50, 70, 2, 0, 0.03, 0.01)).toBe(20);
    expect(() => cell("put", 70, 70, 2, 0, 0.03, 0.01, "gamma")).toThrow(/infinite/);
  });

  test("at expiry is the payoff, which earns no carry where exercise would take it", () => {
    expect(xg("AMERICAN", "put", 50, 70, 0, 0.2, 0.03, 0, [["price", "delta", "theta"]])).toEqual([[20, -1, 0]]);
  });

  test("lies between its bounds on any input, and a call is the mirror of a put", () => {
    const level = fc.oneof(fc.constant(0), between(-0.05, 0.12), logBetween(1e-8, 0.9));
    const inputs = fc.tuple(logBetween(5, 700), logBetween(2e-6, 50), logBetween(1e-6, 5), level, level);
    const holds = ([spot, ...market]: number[]) => {
      const put = cell("put", spot, 60, ...market);
      const [expiry, vol, rate, income] = market;
      expect(put).toBeGreaterThanOrEqual(
        Math.max(xg("VANILLA", "put", spot, 60, ...market)[0][0] - 1e-6 * spot, 60 - spot),
      );
      expect(put).toBeLessThanOrEqual(60 * Math.max(1, Math.exp(-rate * expiry)) * (1 + 1e-12));
      expectNear(cell("call", 60, spot, expiry, vol, income, rate), put, 1e-6, spot + 60);
    };
    fc.assert(fc.property(inputs, holds), { seed: 13, numRuns: 150 });
  });

  test("on one panel is the marched one, at any distance from the edge", () => {
    const markets = fc.tuple(logBetween(3e-4, 0.4), logBetween(0.01, 1.5), between(-3, 6));
    const agrees = ([rate, deviation, tilt]: number[]) => {
      const regime: Regime = { years: 1, rate, yield: rate * Math.exp(tilt * deviation), variance: deviation ** 2 };
      const quick = onePanel(regime, false);
      if (!quick) return;
      const premiums = [quick, march([regime])].map(({ boundary }) => new Premium(boundary, 1));
      for (const distance of [0.002, 0.1, 0.5, 1.5]) {
        const x = premiums[1].region.upper + distance * deviation;
        const [first, second] = premiums.map(
          (each, i, _, out = new Float64Array(4)) => (each.write(x, 1, out), out[0]),
        );
        expect(Math.abs(first - second)).toBeLessThan(8e-7 * Math.exp(x));
      }
    };
    fc.assert(fc.property(markets, agrees), { seed: 13, numRuns: 200 });
  });

  test("is refused at once where a negative yield compounds too far", () => {
    expect(() => cell("put", 60, 60, 50, 0.2, 0.9, -0.9)).toThrow(/times the years/);
  });

  test("is refused where exercise would start again between two boundaries", () => {
    const market = marketWith(60, [period(0.7, 0.23, 0.058, -0.016), period(0.08, 0.2, -0.012, 0)]);
    expect(() => greek(american("put", 65, 0.78), market)).toThrow(/trade 1.*negative forward rates/);
  });
});

describe("the greeks", () => {
  const shifted = (market: Market, curve: Curve, shift: number) => {
    const { curves } = market.underlyings[0];
    const pillars = curves[curve].map((pillar) => ({ ...pillar, level: pillar.level + shift }));
    return withUnderlying(market, 0, { curves: { ...curves, [curve]: pillars } });
  };

  test.each<[string, "call" | "put", number, Forwards[]]>([
    ["a put", "put", 63, [period(0.8, 0.27, 0.06, 0.013)]],
    ["a call", "call", 52, [period(1.3, 0.31, 0.03, 0.07)]],
    ["two boundaries", "put", 62, [period(3, 0.1, -0.01, -0.04)]],
    ["curves", "put", 65, [period(0.3, 0.35, 0.02, 0.03), period(0.7, 0.25, 0.07, 0.01)]],
  ])("are the price's slopes, for %s", (_, type, strike, periods) => {
    const expiry = periods.reduce((sum, { years }) => sum + years, 0);
    const [held, market] = [american(type, strike, expiry), marketWith(60, periods)];
    const moves = {
      spot: (by: number) => [held, withUnderlying(market, 0, { spot: 60 + 20 * by })] as const,
      vol: (by: number) => [held, shifted(market, "vol", by)] as const,
      rate: (by: number) => [held, shifted(market, "rate", by / 4)] as const,
      yield: (by: number) => [held, shifted(market, "yield", by / 4)] as const,
      time: (by: number) =>
        [
          { ...held, expiry: expiry - by },
          marketWith(
            60,
            periods.map((each) => ({ ...each, years: each.years * (1 - by / expiry) })),
          ),
        ] as const,
    };
    for (const [measure, of, move, unit] of [
      ["delta", "price", "spot", 20],
      ["gamma", "delta", "spot", 20],
      ["speed", "gamma", "spot", 20],
      ["vega", "price", "vol", 1],
      ["vanna", "delta", "vol", 1],
      ["volga", "vega", "vol", 1],
      ["rho", "price", "rate", 1 / 4],
      ["phi", "price", "yield", 1 / 4],
      ["theta", "price", "time", 1],
      ["charm", "delta", "time", 1],
    ] as const) {
      const [up, down] = [1e-3, -1e-3].map((by) => greek(...moves[move](by), of));
      expectNear(
        greek(held, market, measure),
        (up - down) / (2e-3 * unit),
        2e-3,
        measure === "volga" ? 10 : 0,
        measure,
      );
    }
  });

  test("run smoothly up to the boundary, where gamma is the carry over the variance", () => {
    const at = (spot: number) =>
      xg("AMERICAN", "put", spot, 70, 0.9, 0.25, 0.06, 0.01, [["gamma", "vega", "delta", "volga"]])[0];
    let [inside, outside] = [30, 70];
    while (outside - inside > 1e-9) {
      const middle = (inside + outside) / 2;
      if (at(middle)[0] === 0) inside = middle;
      else outside = middle;
    }
    const [gamma, vega, delta] = at(outside);
    expectNear(gamma, (2 * (0.06 * 70 - 0.01 * outside)) / (0.25 * outside) ** 2, 1e-3);
    expect([vega, delta]).toEqual([expect.closeTo(0, 2), expect.closeTo(-1, 4)]);
    const ladder = Array.from({ length: 60 }, (_, k) => at(outside + 0.02 * k));
    for (let k = 1; k < 59; k++)
      for (const [m, tolerance] of [
        [0, 2e-5],
        [3, 2e-3],
      ])
        expectNear((ladder[k - 1][m] + ladder[k + 1][m]) / 2, ladder[k][m], tolerance);
  });

  const smiled = oneAsset({ skew: -0.15, smile: 0.3 }, 61);

  test("on a smile are those at the strike's vol", () => {
    const vol = marketVol(smiled.underlyings[0], 66, 0.7);
    const found = tradeGreeks(smiled, MEASURES)(american("put", 66, 0.7))[0];
    MEASURES.forEach((measure, m) => expectNear(found[m], cell("put", 61, 66, 0.7, vol, 0.041, 0.017, measure), 1e-7));
  });

  test("follow a smile that moves with spot", () => {
    const measures = ["price", "delta", "gamma", "speed"] as const;
    const at = (spot: number) =>
      tradeGreeks(withUnderlying(smiled, 0, { spot }), measures, { sticky: "moneyness" })(american("put", 66, 0.7))[0];
    const [down, here, up] = [60.98, 61, 61.02].map(at);
    for (let m = 1; m < 4; m++) expectNear(here[m], (up[m - 1] - down[m - 1]) / 0.04, 2e-3);
  });

  test("are exactly the European's where early exercise is worthless", () => {
    for (const [type, levels] of [
      ["call", { yield: 0 }],
      ["put", { rate: -0.01 }],
      ["put", { rate: 0, yield: 0 }],
    ] as const) {
      const greeksOf = tradeGreeks(oneAsset({ skew: -0.1, ...levels }, 61), MEASURES);
      expect(greeksOf(american(type, 66, 1.25))).toEqual(greeksOf(trade("vanilla", { type, strike: 66 })));
    }
  });
});
