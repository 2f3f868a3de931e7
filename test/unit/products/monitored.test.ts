import { describe, expect, it } from "vitest";
import { withFewerStops } from "../../../src/risk/curvature/daily-barriers";
import { normalCdf } from "../../../src/math/normal";
import type { Terms } from "../../../src/products/trade";
import { carrLegs } from "../../../src/risk/replication/carr";
import { dekLegs } from "../../../src/risk/replication/dek";
import { tradeGreeks } from "../../../src/valuation/greeks";
import { bookValue, contractOf, PRICE_ONLY, tradePricer } from "../../../src/valuation/pricer";
import { expectFair, simulate } from "../simulation/support";
import { table, xg } from "../support/sheet";
import { expectNear, greek, oneAsset, trade } from "../support/trades";

const [SPOT, DAY] = [4200, 1 / 252];
const LEVELS = { vol: 0.23, rate: 0.061, yield: 0.017 };
const market = oneAsset(LEVELS, SPOT);

/** The chance of each cell of log-spot, carried forward from date to date, with the barriers on the cells' edges. */
function onCells(terms: Terms, expiry: number, perDeviation: number) {
  const { knock, barrier, upperBarrier, strike, rebate = 0, monitoring, start = 0, end = expiry } = terms;
  const { vol, rate } = LEVELS;
  const drift = rate - LEVELS.yield - vol ** 2 / 2;
  const span = upperBarrier ? Math.log(upperBarrier / barrier!) : vol * Math.sqrt(monitoring!);
  const size = span / (Math.round(span / (vol * Math.sqrt(monitoring!))) * perDeviation);
  const half = Math.ceil((6 * vol * Math.sqrt(expiry) + 0.3) / size) + 7 * perDeviation;
  const xs = Array.from({ length: 2 * half }, (_, i) => Math.log(barrier!) + (i - half + 0.5) * size);
  const isDead = (x: number) =>
    upperBarrier
      ? x < Math.log(barrier!) || x > Math.log(upperBarrier)
      : knock!.startsWith("up") === x > Math.log(barrier!);
  const density = (move: number, years: number) =>
    (size * Math.exp(-((move - drift * years) ** 2) / (2 * vol ** 2 * years))) / (vol * Math.sqrt(2 * Math.PI * years));
  const reach = 7 * perDeviation;
  const kernel = Float64Array.from({ length: 2 * reach + 1 }, (_, k) => density((k - reach) * size, monitoring!));

  const steps = Math.ceil(expiry / monitoring! - 1e-9);
  let chances = Float64Array.from(xs, (x) => density(x - Math.log(SPOT), expiry - (steps - 1) * monitoring!));
  let atHit = 0;
  for (let left = steps - 1; ; left--) {
    const date = expiry - left * monitoring!;
    for (let i = 0; i < xs.length && date >= start && date <= end; i++)
      if (isDead(xs[i])) [atHit, chances[i]] = [atHit + chances[i] * Math.exp(-rate * date), 0];
    if (left === 0) break;
    const next = new Float64Array(xs.length);
    for (let i = reach; i < xs.length - reach; i++)
      for (let k = 0; chances[i] > 1e-16 && k < kernel.length; k++) next[i + k - reach] += chances[i] * kernel[k];
    chances = next;
  }
  const sign = terms.type === "put" ? -1 : 1;
  // A cell that the strike cuts takes its payoff's mean, so that the error stays smooth in the cells' size.
  const pays = (x: number) => {
    if (!strike) return 1;
    const depth = sign * (x - Math.log(strike)) + size / 2;
    if (depth > 0 && depth < size) return (strike * depth ** 2) / (2 * size);
    return Math.max(sign * (Math.exp(x) - strike), 0);
  };
  const mean = (of: (x: number) => number) =>
    Math.exp(-rate * expiry) * xs.reduce((sum, x, i) => sum + chances[i] * of(x), 0);
  if (terms.paid === "hit") return atHit;
  if (knock!.endsWith("out")) return mean(pays) + rebate * atHit;
  const whole = greek(
    strike ? trade("vanilla", { type: terms.type, strike }, expiry) : trade("cash", {}, expiry),
    market,
  );
  return whole - mean(pays) + rebate * mean(() => 1);
}

const CASES: [string, Terms, number][] = [
  ["barrier", { strike: 4100, knock: "up-out", barrier: 4700, monitoring: 0.25, rebate: 40 }, 0.5],
  ["barrier", { type: "put", strike: 4300, knock: "down-in", barrier: 3900, monitoring: 1 / 12, rebate: 25 }, 0.8],
  ["barrier", { strike: 4300, knock: "down-out", barrier: 4180, monitoring: DAY }, 100.5 * DAY],
  ["barrier", { strike: 4000, knock: "up-out", barrier: 4500, monitoring: DAY, rebate: 30 }, 90 * DAY],
  ["barrier", { type: "put", strike: 4300, knock: "down-out", barrier: 4250, monitoring: 1 / 12 }, 0.3],
  ["touch", { knock: "up-in", barrier: 4400, monitoring: 1 / 52, paid: "hit" }, 1.53],
  ["touch", { knock: "down-in", barrier: 4000, monitoring: 0.5, paid: "hit" }, 0.4],
  ["touch", { knock: "down-out", barrier: 3900, monitoring: 1 / 52 }, 0.05],
  ["double barrier", { strike: 4100, knock: "out", barrier: 4000, upperBarrier: 4500, monitoring: 1 / 52 }, 0.2],
  ["double barrier", { strike: 4100, knock: "out", barrier: 3500, upperBarrier: 5100, monitoring: DAY }, 120 * DAY],
  [
    "double barrier",
    { type: "put", strike: 4300, knock: "in", barrier: 3650, upperBarrier: 4850, monitoring: DAY },
    80 * DAY,
  ],
  [
    "partial barrier",
    { strike: 4100, knock: "up-out", barrier: 4600, monitoring: 1 / 52, start: 0.21, end: 0.53, rebate: 20 },
    0.8,
  ],
  [
    "partial barrier",
    { strike: 4100, knock: "down-in", barrier: 4000, monitoring: 0.25, start: 0.4, end: 0.6, rebate: 20 },
    1,
  ],
  [
    "partial barrier",
    { strike: 4100, knock: "down-out", barrier: 4000, monitoring: DAY, start: 0.05, end: 0.35 },
    100 * DAY,
  ],
];

describe("a barrier that is looked at on dates", () => {
  it.each([
    [95, 25, 6.63156],
    [99.5, 25, 3.35558],
    [99.9, 25, 3.00887],
    [95, 125, 6.16864],
    [99.5, 125, 1.9613],
  ])("gives Fusai, Abrahams and Sgarra's (2006) call with a barrier of %d and %d dates", (barrier, dates, value) => {
    const held = trade("barrier", { strike: 100, knock: "down-out", barrier, monitoring: 0.5 / dates }, 0.5);
    expectNear(greek(held, oneAsset({ vol: 0.2, rate: 0.1, yield: 0 })), value, 5e-5);
  });

  it.each(CASES)("agrees with a forward convolution for a %s of %j", (product, terms, expiry) => {
    const perDeviation = terms.monitoring! < 0.02 ? 6 : 24;
    const [coarse, fine] = [1, 2].map((times) => onCells(terms, expiry, times * perDeviation));
    expectNear(greek(trade(product, terms, expiry), market), (4 * fine - coarse) / 3, 2e-4);
  });

  it.each(CASES)("has greeks that match bumps for a %s of %j", (product, terms, expiry) => {
    const held = trade(product, terms, expiry);
    const at = (measure: "price" | "delta" | "gamma", spot: number, levels = {}) =>
      greek(held, oneAsset({ ...LEVELS, ...levels }, spot), measure);
    const slope = (of: (step: number) => number, step: number) => (of(step) - of(-step)) / (2 * step);
    for (const [measure, of] of [
      ["delta", "price"],
      ["gamma", "delta"],
      ["speed", "gamma"],
    ] as const)
      expectNear(
        greek(held, market, measure),
        slope((step) => at(of, SPOT + step), 0.02),
        1e-4,
        0,
        measure,
      );
    for (const [measure, curve] of [
      ["vega", "vol"],
      ["rho", "rate"],
      ["phi", "yield"],
    ] as const)
      expectNear(
        greek(held, market, measure),
        slope((step) => at("price", SPOT, { [curve]: LEVELS[curve] + step }), 1e-5),
        1e-3,
        0,
        measure,
      );
    const later = (elapsed: number) => tradePricer(held, market, PRICE_ONLY, { elapsed })([SPOT])[0];
    expectNear(greek(held, market, "theta"), (4 * later(1e-6) - later(2e-6) - 3 * later(0)) / 2e-6, 1e-3);
  });

  it("is the barrier on the expiry alone where that is its one date", () => {
    const terms = { strike: 4100, knock: "up-out", barrier: 4600, rebate: 12 } as const;
    const [once, european] = [0.25, Infinity].map((monitoring) => trade("barrier", { ...terms, monitoring }, 0.25));
    expectNear(greek(once, market), greek(european, market), 1e-10);
    expectNear(
      xg("BARRIER", "call", "up-out", 100, 100, 110, 0.25, 0.2, 0.03, 0, 0, "price", "monitoring=3M")[0][0],
      1.5127,
      1e-5,
    );
  });

  it("tends to the continuous barrier, moved out", () => {
    const monitoring = 1 / (365 * 24 * 4);
    const moved = 4800 * Math.exp(0.5825971579 * LEVELS.vol * Math.sqrt(monitoring));
    const price = (terms: Terms) =>
      greek(trade("barrier", { strike: 4100, knock: "up-out", rebate: 9, ...terms }), market);
    expectNear(price({ barrier: 4800, monitoring }), price({ barrier: moved }), 1e-4);
  });

  it("is touched today only if today is one of its dates", () => {
    const noTouch = (expiry: number) =>
      greek(trade("touch", { knock: "down-out", barrier: 4300, monitoring: 0.5 }, expiry), market);
    expect(noTouch(0.5)).toBe(0);
    const d2 = (Math.log(SPOT / 4300) + (0.044 - 0.23 ** 2 / 2) * 0.4) / (0.23 * Math.sqrt(0.4));
    expectNear(noTouch(0.4), Math.exp(-0.061 * 0.4) * normalCdf(d2), 1e-12);
  });

  it("does not jump as a date passes, nor where the leap begins", () => {
    for (let days = 58; days < 68; days++) {
      const terms = { strike: 4100, knock: "up-out", barrier: 4350, monitoring: DAY, rebate: 5 } as const;
      const [before, after] = [1e-8, -1e-8].map((hair) => trade("barrier", terms, days * DAY + hair));
      for (const measure of ["price", "delta", "vega"] as const)
        expectNear(greek(before, market, measure), greek(after, market, measure), 5e-4, 0, measure);
    }
  });

  it("follows the forward with no vol", () => {
    const oneTouch = trade("touch", {
      knock: "up-in",
      barrier: SPOT * Math.exp(0.044 * 0.6),
      monitoring: 0.25,
      paid: "hit",
    });
    expectNear(greek(oneTouch, oneAsset({ ...LEVELS, vol: 0 }, SPOT)), Math.exp(-0.061 * 0.75), 1e-7);
  });

  it("leaps exactly over the dates before a strong drift reaches the barrier", () => {
    const quiet = oneAsset({ vol: 0.002, rate: 0.3, yield: 0 }, SPOT);
    const terms = {
      knock: "up-in",
      barrier: SPOT * Math.exp(0.3 * 199.6 * DAY),
      monitoring: DAY,
      paid: "hit",
    } as const;
    // Spot never turns back, so it has been seen past the barrier by a date if it is past it then.
    const seenBy = (days: number) =>
      normalCdf((0.3 * (days - 199.6) * DAY - 2e-6 * days * DAY) / (0.002 * Math.sqrt(days * DAY)));
    let expected = 0;
    for (let days = 2; days <= 252; days++) expected += (seenBy(days) - seenBy(days - 1)) * Math.exp(-0.3 * days * DAY);
    expectNear(greek(trade("touch", terms, 1), quiet), expected, 1e-8);
  });

  it("reads the smile as the closed forms do, and follows it under sticky moneyness", () => {
    const skewed = (spot: number) => oneAsset({ ...LEVELS, skew: -0.3 }, spot);
    const terms = { strike: 4400, knock: "down-out", barrier: 3700, monitoring: 1 / 12 } as const;
    const held = trade("barrier", { ...terms, rebate: 50 });
    const touch = trade("touch", { knock: "down-in", barrier: 3700, monitoring: 1 / 12, paid: "hit" });
    const price = (of = held, spot = SPOT) => greek(of, skewed(spot));
    expectNear(price(), price(trade("barrier", terms)) + 50 * price(touch), 1e-12);
    const [[delta]] = tradeGreeks(skewed(SPOT), ["delta"], { sticky: "moneyness" })(held);
    expectNear(delta, price(held, SPOT + 0.5) - price(held, SPOT - 0.5), 1e-4);
  });

  it("has static hedges that cost its price", () => {
    const held = trade("barrier", { strike: 4100, knock: "up-out", barrier: 4800, monitoring: 0.25 }, 1);
    expectNear(bookValue(carrLegs(held, market), market), greek(held, market), 0.002);
    expectNear(bookValue(dekLegs(held, market, 100), market), greek(held, market), 0.01);
  });

  it("refuses a window that holds none of its dates", () => {
    const row = { product: "partial barrier", strike: 100, knock: "up-out", barrier: 110, expiry: 1 };
    const book = table({ ...row, start: 0.3, end: 0.45, monitoring: "3M" });
    expect(() => xg("PRICE", book, table({ name: "A", spot: 100, vol: 0.2 }))).toThrow(/none of its dates/);
  });
});

describe("along paths", () => {
  const flat = (vol: number) => table({ name: "A", spot: 100, vol, rate: 0.03, yield: 0.01 });
  const upOut = { product: "barrier", strike: 100, knock: "up-out", barrier: 112, expiry: 0.25 };

  it.each([
    { ...upOut, monitoring: "1BD" },
    { ...upOut, monitoring: "1BD", strike: 102, barrier: 104 },
    { ...upOut, monitoring: "1M", rebate: 2 },
    { ...upOut, monitoring: "1BD", knock: "down-out", barrier: 99.7 },
    { ...upOut, monitoring: "1BD", product: "partial barrier", start: 0.1, end: 0.2 },
    { ...upOut, monitoring: "1W", product: "double barrier", knock: "out", barrier: 90, "upper barrier": 115 },
  ])("a world of another vol pays that vol's price of %j", async (held) => {
    const paths = held.monitoring === "1BD" ? 200_000 : 30_000;
    const [result] = await simulate(
      [held],
      [{ delta: "none", "vol shift": 0.1 }],
      `paths=${paths}; steps=2`,
      flat(0.2),
    );
    const [world, priced] = [0.3, 0.2].map((vol) => xg("PRICE", table(held), flat(vol)));
    expectFair({ ...result, mean: result.mean - (world - priced) });
  });

  it("the deltas between its dates hedge it, and Carr's legs are fair", async () => {
    const held = { ...upOut, knock: "down-out", barrier: 96, monitoring: "1M" };
    const results = await simulate(
      [held],
      [{ delta: "none" }, {}, { gamma: "carr" }],
      "paths=4000; steps=63",
      flat(0.2),
    );
    results.forEach(expectFair);
    expect(results[1].stdev).toBeLessThan(results[0].stdev / 5);
  });

  it("CC follows a book of many daily barriers with no more stops, at nearly the same prices", () => {
    const terms = { strike: 4300, knock: "down-out", barrier: 4100, monitoring: DAY } as const;
    const book = Array.from({ length: 8 }, (_, k) => trade("barrier", terms, (100 + 9 * k) / 365));
    const followed = withFewerStops(book, market);
    expect(followed.flatMap((each) => contractOf(each, market).dates)).toEqual([]);
    expectNear(bookValue(followed, market), bookValue(book, market), 0.002);
    expect(withFewerStops(book.slice(0, 2), market)).toEqual(book.slice(0, 2));
  });

  it("CC of a barrier with one date is that of its vanillas and binaries", () => {
    const [once, european] = ["3M", "expiry"].map((monitoring) =>
      xg("CC.TOTAL", table({ ...upOut, monitoring }), flat(0.2)),
    );
    expectNear(once, european, 0.01);
  });
});
