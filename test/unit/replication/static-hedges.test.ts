import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { levelAt } from "../../../src/market/curves";
import type { Market } from "../../../src/market/market";
import { sumOf } from "../../../src/math/sum";
import type { Trade } from "../../../src/products/trade";
import { carrLegs } from "../../../src/risk/replication/carr";
import { dekLegs } from "../../../src/risk/replication/dek";
import { fittedLegs } from "../../../src/risk/replication/fit";
import { liveBarriers, unwinder, type UnwindScenario } from "../../../src/risk/replication/unwind";
import { bookValue, tradeValue } from "../../../src/valuation/pricer";
import { records, table, xg } from "../support/sheet";
import { anyMarket, anyTrade, between, expectNear, oneAsset, trade } from "../support/trades";
import { withShift } from "../support/shift";

const seeded = { seed: 13, numRuns: 40, endOnFailure: true };
const continuous = (held: Trade): Trade => ({ ...held, quantity: -2, terms: { ...held.terms, monitoring: 0 } });
const level = (market: Market, curve: "rate" | "yield") => levelAt(market.underlyings[0], curve, 1);
const driftless = anyMarket.map((market) =>
  withShift(market, 0, "yield", level(market, "rate") - level(market, "yield")),
);

function gains(held: Trade, legs: Trade[], market: Market, scenarios: UnwindScenario[]) {
  const valuesOf = unwinder([held], market, scenarios);
  const trades = valuesOf([held], "book").map(sumOf);
  return valuesOf(legs, "legs").map((row, s) => sumOf(row) - trades[s]);
}

describe("Carr's legs", () => {
  describe.each([
    ["barrier", 1e-4],
    ["touch", 1e-4],
    ["double barrier", 1e-4],
    ["ladder", 1e-4],
    ["lookback", 0.02],
  ] as const)("of a %s", (product, tolerance) => {
    const costsThePrice = (allowed: (held: Trade) => number) => (held: Trade, market: Market) =>
      expectNear(bookValue(carrLegs(held, market), market), tradeValue(held, market), allowed(held), 1e-4);
    const paysAtHit = ({ terms }: Trade) => terms.paid === "hit" || (terms.rebate! > 0 && terms.knock!.endsWith("out"));

    it("cost the closed form with no drift", () => {
      fc.assert(
        fc.property(
          anyTrade(product),
          driftless,
          costsThePrice((held) => (paysAtHit(held) ? 0.002 : tolerance)),
        ),
        seeded,
      );
    });

    it("cost the closed form with drift", () => {
      fc.assert(
        fc.property(
          anyTrade(product),
          anyMarket,
          costsThePrice(() => Math.max(tolerance, 0.002)),
        ),
        { ...seeded, numRuns: product === "ladder" ? 6 : 20 },
      );
    });
  });

  it.each(["barrier", "touch", "double barrier"])("of a %s unwind at zero with no drift and no skew", (product) => {
    const holds = (drawn: Trade, market: Market, times: number, smile: number, share: number) => {
      const vol = times * levelAt(market.underlyings[0], "vol", 1);
      const held = continuous(drawn);
      const rate = held.terms.rebate || held.terms.paid ? 0 : 0.07;
      const visits = liveBarriers([held], market).map((at) => ({
        name: "",
        level: at,
        elapsed: share * held.expiry,
        vol,
        smile,
        rate,
        drift: 0,
      }));
      // A corridor's reflections stop where twice today's vol makes them worthless.
      const allowed = product === "double barrier" ? 1e-5 : 1e-10;
      for (const gain of gains(held, carrLegs(held, market, { withDrift: false }), market, visits))
        expectNear(gain, 0, allowed, 1);
    };
    const [vols, smiles] =
      product === "double barrier" ? [between(0.3, 1.7), between(0, 0.005)] : [between(0.3, 4), between(0, 0.3)];
    fc.assert(fc.property(anyTrade(product), driftless, vols, smiles, between(0, 0.99), holds), seeded);
  });

  it("follow drift in a few legs, which pay nothing on the live side and mend the unwind", () => {
    const [held, market] = [
      trade("barrier", { strike: 101, knock: "down-out", barrier: 88 }),
      oneAsset({ rate: 0.06, yield: 0 }),
    ];
    const legs = carrLegs(held, market);
    const strip = legs.filter(({ leg }) => leg === "drift");
    expect(strip.length).toBeLessThanOrEqual(12);
    expect(strip.every(({ terms }) => terms.type === "put" && terms.strike! <= 88)).toBe(true);
    const visit = [{ name: "", level: 88, elapsed: 0.3 }];
    const [[hedged], [classic]] = [legs, carrLegs(held, market, { withDrift: false })].map((each) =>
      gains(held, each, market, visit),
    );
    expect(Math.abs(hedged)).toBeLessThan(Math.abs(classic) / 20);
  });

  it("keep the drift strip out of the far wing, where a smile would make it dear", () => {
    const held = trade("barrier", { strike: 100, knock: "down-out", barrier: 90 }, 1);
    const strip = carrLegs(held, oneAsset({ vol: 0.2, rate: 0.05, yield: 0.01 })).filter(({ leg }) => leg === "drift");
    const sizes = strip.map(({ quantity }) => Math.abs(quantity));
    expect(Math.max(...sizes)).toBeLessThan(3);
    expect(Math.min(...sizes)).toBeGreaterThan(0.01);
  });

  it.each([
    [{ product: "barrier", type: "put", knock: "down-out", strike: 100, barrier: 99.2, expiry: 1 }, 0.08, 0.02, 0.002],
    [
      {
        product: "double barrier",
        type: "put",
        knock: "out",
        strike: 100,
        barrier: 95.5,
        "upper barrier": 109.5,
        expiry: 2,
      },
      0.08,
      -0.06,
      0.002,
    ],
    [{ product: "lookback", strike: 114, expiry: 5 }, 0.04, -0.04, 0.02],
    [{ product: "ladder", strike: 100, rung: 1, expiry: 2 }, 0.7, 0, 1e-4],
  ])("cost the closed form of %j", (terms, vol, rate, tolerance) => {
    const [book, market] = [table(terms), table({ name: "A", spot: 100, vol, rate })];
    expectNear(xg("PRICE", xg("CARR", book, market), market), xg("PRICE", book, market), tolerance);
  });

  it("hedge a payment at the hit under a negative rate", () => {
    const [held, market] = [
      trade("touch", { knock: "up-in", barrier: 112, paid: "hit" }, 5),
      oneAsset({ vol: 0.08, rate: -0.03, yield: -0.03 }),
    ];
    expectNear(bookValue(carrLegs(held, market), market), tradeValue(held, market), 0.002);
  });

  const market = table({ name: "A", spot: 100, vol: 0.2 });
  const upOut = { product: "barrier", type: "call", knock: "up-out", strike: 100, barrier: 110, expiry: 0.25 };

  it("are Allen's in Table 12.7, and unwind as in Tables 12.9 and 12.10", () => {
    const legs = xg("CARR", table(upOut), market);
    expect(
      records(legs)
        .map(({ leg, value }) => `${leg} ${value.toFixed(4)}`)
        .sort(),
    ).toEqual(["correction -0.0867", "digital -3.1581", "reflection -0.1087", "vanilla 3.9878"]);
    const found = records(
      xg("UNWIND", table(upOut), legs, market, table({ name: "skew", skew: 0.1 }, { name: "drift", drift: -0.03 })),
    );
    [0.1457, 0.0789].forEach((gain, s) => expect(found[s].gain).toBeCloseTo(gain, 3));
  });

  it("book a digital as a spread", () => {
    const legs = records(xg("CARR", table(upOut), market, "digitals=0.5")).filter(({ leg }) => leg === "digital");
    expect(legs.map(({ product, strike, quantity }) => [product, strike, quantity])).toEqual([
      ["vanilla", 109.75, -40],
      ["vanilla", 110.25, 40],
    ]);
  });

  it("are those of what a touched trade has become", () => {
    const legsOf = (changes: object) =>
      records(xg("CARR", table({ ...upOut, ...changes }), market)).map(({ product, expiry, quantity }) => [
        product,
        expiry,
        quantity,
      ]);
    expect(legsOf({ knock: "up-in", hit: true })).toEqual([["vanilla", 0.25, 1]]);
    expect(legsOf({ barrier: 99, rebate: 3 })).toEqual([["cash", "0D", 3]]);
    expect(legsOf({ hit: true, rebate: 3 })).toEqual([]);
  });

  it("are refused where there are none, with the way to go", () => {
    expect(() => xg("CARR", table({ ...upOut, product: "partial barrier", end: 0.1 }), market)).toThrow(/Use DEK/);
    expect(() => xg("CARR", table({ product: "log contract", expiry: 1 }), market)).toThrow(/REPLICATE/);
  });
});

describe("DEK", () => {
  it.each(["barrier", "touch", "double barrier", "partial barrier"])(
    "of a %s converges as its steps grow",
    (product) => {
      const holds = (held: Trade, market: Market) => {
        const price = tradeValue(held, market);
        const [coarse, fine] = [10, 80].map((steps) =>
          Math.abs(bookValue(dekLegs(held, market, steps), market) - price),
        );
        expect(fine).toBeLessThan(coarse / 2 + 2e-4 * Math.abs(price) + 1e-9);
        expectNear(fine, 0, 0.03, Math.abs(price) + 1);
      };
      fc.assert(fc.property(anyTrade(product), anyMarket, holds), { ...seeded, numRuns: 6 });
    },
  );

  it("opens the window of a worthless trade with a short strip", () => {
    const held = trade("partial barrier", { strike: 110, knock: "up-out", barrier: 105, start: 0.5, end: 1 }, 1);
    const legs = dekLegs(held, oneAsset(), 12);
    expect(legs.length).toBeLessThan(80);
    expectNear(bookValue(legs, oneAsset()), 0, 0.02, 1);
  });

  it("unwinds at zero at each period's start, on a smile and a term structure", () => {
    const market = table(
      { name: "A", spot: 100, tenor: "3M", vol: 0.25, rate: 0.02, skew: -0.1 },
      { name: "A", tenor: "1Y", vol: 0.21, rate: 0.04 },
    );
    const book = table({
      product: "double barrier",
      knock: "out",
      strike: 100,
      barrier: 80,
      "upper barrier": 125,
      expiry: 1,
    });
    const scenarios = table(
      ...[80, 125].flatMap((barrier) => [1, 0.75, 0.25].map((left) => ({ "time left": left, barrier }))),
    );
    const legs = xg("DEK", book, market, "steps=4");
    for (const { gain } of records(xg("UNWIND", book, legs, market, scenarios))) expectNear(gain, 0, 1e-9, 1);
    expect(() => xg("UNWIND", book, legs, market, table({ "time left": 1 }))).toThrow(/barriers at 80, 125/);
    expect(() => xg("UNWIND", book, legs, market, table({ "time left": 2, barrier: 80 }))).toThrow(
      /at most the book's 1 years/,
    );
  });
});

describe("the fit", () => {
  const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);
  const scenariosAt = (at: number, expiry: number, skew: number, drift: number) =>
    [0, 0.4, 0.8].flatMap((share) =>
      [0.15, 0.35].flatMap((vol) =>
        [0, 1].map((on) => ({ name: "", level: at, elapsed: share * expiry, vol, skew: on * skew, drift: on * drift })),
      ),
    );

  it("is never worse than Carr when Carr's legs are among the candidates", () => {
    const holds = (drawn: Trade, market: Market, skew: number, drift: number, gaps: number[]) => {
      const held = continuous(drawn);
      const { barrier, knock } = held.terms;
      const carr = carrLegs(held, market, { withDrift: false });
      const others = gaps.map((gap) =>
        trade(
          "vanilla",
          knock!.startsWith("up")
            ? { type: "call", strike: barrier! * (1 + gap) }
            : { type: "put", strike: barrier! / (1 + gap) },
          held.expiry,
        ),
      );
      const candidates = [...carr, ...others].map((leg) => ({ ...leg, quantity: 1 }));
      const scenarios = scenariosAt(barrier!, held.expiry, skew, drift);
      const fitted = rms(gains(held, fittedLegs([held], candidates, market, scenarios), market, scenarios));
      expect(fitted).toBeLessThanOrEqual(rms(gains(held, carr, market, scenarios)) + 1e-9);
    };
    const gaps = fc.array(between(0, 0.4), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(anyTrade("barrier"), anyMarket, between(-0.15, 0.15), between(-0.04, 0.04), gaps, holds),
      seeded,
    );
  });

  const held = trade("barrier", { strike: 100, knock: "down-out", barrier: 90 });
  const scenarios = scenariosAt(90, held.expiry, -0.1, 0.02);
  const option = (type: "call" | "put", strike: number) => trade("vanilla", { type, strike });

  it("does not answer near-duplicates with huge offsetting sizes", () => {
    const legs = fittedLegs(
      [held],
      [option("call", 100), ...[81, 81.001, 81.002, 90].map((strike) => option("put", strike))],
      oneAsset(),
      scenarios,
    );
    expect(Math.max(...legs.map(({ quantity }) => Math.abs(quantity)))).toBeLessThan(3);
  });

  const upOut = trade("barrier", { strike: 100, knock: "up-out", barrier: 120 });
  const above = scenariosAt(120, upOut.expiry, -0.1, 0.02);
  const sizesOf = (book: Trade[], candidates: Trade[]) =>
    fittedLegs(book, candidates, oneAsset(), above).map(({ quantity }) => quantity);

  it("is plain least squares where a tight spread must stand in for the digital", () => {
    const calls = [100, 120, 121, 135].map((strike) => option("call", strike));
    const valuesOf = unwinder([upOut], oneAsset(), above);
    const values = valuesOf(calls, "legs");
    const best = solve(new Matrix(values.map((row) => row.slice(1))), new Matrix(values.map(([own]) => [-own])));
    sizesOf([upOut], calls).forEach((size, i) => expectNear(size, i === 0 ? 1 : best.get(i - 1, 0), 1e-6));
  });

  it("uses options on the contract's barrier when it is watched daily, and takes in a vanilla beside the trade", () => {
    const candidates = [option("call", 100), option("call", 130), trade("binary", { type: "call", strike: 120 })];
    const plain = sizesOf([upOut], candidates);
    const daily = { ...upOut, terms: { ...upOut.terms, monitoring: 1 / 252 } };
    sizesOf([candidates[0], daily], candidates).forEach((size, i) => expectNear(size, i === 0 ? 2 : plain[i], 1e-8));
  });

  it("pays exactly the vanilla if the barrier is never touched", () => {
    const legs = fittedLegs(
      [held],
      [option("call", 100), option("call", 110), option("put", 95), option("put", 85)],
      oneAsset(),
      scenarios,
    );
    [1, 0, 0].forEach((quantity, i) => expectNear(legs[i].quantity, quantity, 1e-10, 1));
    expect(() => fittedLegs([held], [option("call", 105), option("put", 85)], oneAsset(), scenarios)).toThrow(
      /never touched/,
    );
  });
});

describe("strips", () => {
  const market = table({ name: "A", spot: 100, vol: 0.22, rate: 0.04, yield: 0.01, skew: -0.06, smile: 0.02 });
  const strikes = [Array.from({ length: 800 }, (_, i) => 8 + i / 2)];

  it.each([
    { product: "log contract", strike: 70 },
    { product: "self-quanto", type: "put", strike: 105 },
    { product: "power", type: "call", strike: 95, power: 1.5 },
    { product: "binary", type: "put", strike: 90 },
    { product: "variance swap", strike: 0.1, start: -0.5, "so far": 0.3 },
  ])("copy a $product on a smile", (terms) => {
    const book = table({ ...terms, expiry: 1, quantity: -3 });
    expectNear(xg("PRICE", xg("REPLICATE", book, market, strikes), market), xg("PRICE", book, market), 2e-4);
  });

  it("copy a vanilla with itself, but for parity", () => {
    const legs = records(
      xg("REPLICATE", table({ product: "put", strike: 90, expiry: 1 }), market, [[80, 90, 100, 110, 120]]),
    );
    expect(legs.map(({ type, strike, quantity }) => [type, strike, quantity])).toEqual([["put", 90, 1]]);
  });

  it.each([
    [{ product: "call", strike: 105 }, [0.9, 1, 1.1]],
    [{ product: "call", strike: 130 }, [0.9, 1, 1.1]],
    [{ product: "put", strike: 90 }, [4500, 5000, 5500]],
    [{ product: "variance swap", strike: 0.2 }, [40, 60, 80]],
  ])("refuse to copy %j with strikes %j, which miss it", (terms, levels) => {
    expect(() => xg("REPLICATE", table({ ...terms, expiry: 1 }), market, [levels])).toThrow(
      /strikes: .* units of spot/,
    );
  });

  it.each([
    [{ product: "call", strike: 130 }, [130, 140]],
    [{ product: "put", strike: 130 }, [130, 140]],
    [{ product: "call", strike: 70 }, [60, 70]],
    [{ product: "forward", strike: 100 }, [60, 70]],
  ])("copy %j exactly with strikes %j, on one side of the forward", (terms, levels) => {
    const book = table({ ...terms, expiry: 1 });
    expectNear(xg("PRICE", xg("REPLICATE", book, market, [levels]), market), xg("PRICE", book, market), 1e-10);
  });

  it("give the fair vol of Demeterfi, Derman, Kamal and Zou's (1999) example", () => {
    const levels = Array.from({ length: 21 }, (_, i) => 50 + 5 * i);
    const [[vol]] = xg(
      "VARSWAP",
      [levels],
      [levels.map((strike) => 0.2 + (100 - strike) / 500)],
      100,
      "90D",
      0.05,
      0,
      "get=fair vol",
    );
    expect(vol).toBeCloseTo(0.20467, 4);
    expect(() => xg("VARSWAP", [[0.9, 1, 1.1]], 0.2, 100, 1)).toThrow(/both sides of the forward/);
  });

  it("give a flat vol back, or refuse and name strikes that do", () => {
    const fair = (from, to, gap, vol, expiry) => {
      const levels = Array.from({ length: Math.round((to - from) / gap) + 1 }, (_, i) => from + gap * i);
      return xg("VARSWAP", [levels], vol, 4000, expiry, 0.03, 0.01, "get=fair variance")[0][0];
    };
    expect(() => fair(3600, 4400, 20, 0.3, 1)).toThrow(/too narrow.* from 1590 to 9600/);
    expectNear(fair(1590, 9600, 20, 0.3, 1), 0.09, 0.002);
    expect(() => fair(2000, 6000, 1000, 0.2, 0.1)).toThrow(/too far apart.* 63.4 apart/);
    expectNear(fair(2000, 6000, 63, 0.2, 0.1), 0.04, 0.011);
    // The first strip to be accepted, as it widens, misses just under 1%.
    for (let reach = 400; ; reach += 20) {
      let variance;
      try {
        variance = fair(4000 - reach, 4000 + reach, 10, 0.2, 0.5);
      } catch {
        continue;
      }
      return expectNear(1 - variance / 0.04, 0.0095, 0.06);
    }
  });
});
