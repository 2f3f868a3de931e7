import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { quotesOf, withQuote } from "../../../src/market/quotes";
import { normalCdf, normalPdf } from "../../../src/math/normal";
import { dot } from "../../../src/math/vectors";
import { reproject } from "../../../src/risk/reprojection/reproject";
import { bookSensitivities } from "../../../src/risk/reprojection/sensitivities";
import { reprojectedGreeks } from "../../../src/risk/reprojection/trade-greeks";
import { readMarket } from "../../../src/tables";
import { bookValue } from "../../../src/valuation/pricer";
import { records, table, xg } from "../support/sheet";
import { ANY_TERMS, anyMarket, anyTrade, between, expectNear, greek, oneAsset, trade } from "../support/trades";

const seeded = { seed: 9, numRuns: 30 };

describe("SENSITIVITIES", () => {
  const fxMarket = table(
    {
      name: "A",
      spot: 101,
      tenor: "3M",
      vol: 0.18,
      rate: 0.03,
      yield: 0.01,
      rr25: -0.01,
      bf25: 0.004,
      correlation: 0.4,
      convention: "spot premium",
    },
    { name: "A", tenor: "1Y", vol: 0.2, rate: 0.035, rr25: -0.02, bf25: 0.005 },
    { name: "A", tenor: "3Y", vol: 0.23, rate: 0.04, rr25: -0.025, bf25: 0.006 },
    { name: "B", spot: 97, vol: 0.3, rate: 0.025, yield: 0.005 },
  );
  const markets = [
    fxMarket,
    table(
      { name: "A", spot: 101, vol: 0.2, rate: 0.03, skew: -0.08, smile: 0.05, correlation: -0.3 },
      { name: "B", spot: 97, vol: 0.3 },
    ),
  ].map((cells) => readMarket(cells));

  function expectBumps(held: ReturnType<typeof trade>, market: (typeof markets)[0], tolerance: number) {
    const quotes = quotesOf(market, [0, 1]);
    const exact = bookSensitivities([held], market, quotes);
    quotes.list.forEach((quote, i) => {
      const [up, down] = [1e-6, -1e-6].map((shift) => bookValue([held], withQuote(market, quote, shift)));
      expectNear(exact[i], (up - down) / 2e-6, tolerance, Math.abs(up) / 10 + 0.01, quote.label);
    });
  }

  it("sees a smile's column of zeros", () => {
    expectBumps(trade("binary", { strike: 90 }, 0.7, [1]), markets[0], 1e-5);
    expectBumps(trade("binary", { strike: 90 }, 0.7, [1]), markets[1], 1e-5);
  });

  it("labels each quote by its tenor", () => {
    const labels = records(xg("SENSITIVITIES", table({ product: "stock", underlying: "A" }), fxMarket)).map(
      (row) => row.input,
    );
    expect(labels).toEqual(
      expect.arrayContaining(["A spot", "A vol 3M", "A rr25 1Y", "A yield", "B vol", "A/B correlation"]),
    );
  });
});

describe("REPROJECT", () => {
  const vector = fc.array(between(-2, 2), { minLength: 6, maxLength: 6 });

  it("leaves a residual orthogonal to every underlying, and its parts rebuild the gradient", () => {
    const holds = (gradient: number[], rows: number[][], repeated: boolean) => {
      const jacobian = repeated ? [...rows, rows[0].map((slope) => 3 * slope), rows[0].map(() => 0)] : rows;
      const { deltas, residual, vega, maxDelta } = reproject(gradient, jacobian);
      for (const row of jacobian) expectNear(dot(row, residual), 0, 1e-9, 1);
      gradient.forEach((slope, i) =>
        expectNear(
          residual[i] +
            dot(
              deltas,
              jacobian.map((row) => row[i]),
            ),
          slope,
          1e-12,
          1,
        ),
      );
      expectNear(vega ** 2 + maxDelta ** 2, dot(gradient, gradient), 1e-9);
    };
    fc.assert(fc.property(vector, fc.array(vector, { minLength: 1, maxLength: 8 }), fc.boolean(), holds), seeded);
  });

  it("tells apart underlyings that the normal equations would not", () => {
    const { deltas } = reproject(
      [3, 2e-9, 5],
      [
        [1, 0, 0],
        [1, 1e-9, 0],
      ],
    );
    deltas.forEach((delta, j) => expectNear(delta, j + 1, 1e-6));
    expectNear(
      reproject(
        [1, 1],
        [
          [1e10, 0],
          [0, 1e-10],
        ],
      ).deltas[1],
      1e10,
      1e-12,
    );
  });

  it("rescales the inputs, and splits a move", () => {
    const report = Object.fromEntries(xg("REPROJECT", [[1, 4]], [[1, 1]], "scale=1, 0.5; move=2, -1"));
    expect(report["delta 1"]).toBeCloseTo(1.6, 12);
    expect([report["delta pnl"], report["vega pnl"], report["total pnl"]].map((pnl) => pnl.toFixed(9))).toEqual([
      "1.600000000",
      "-3.600000000",
      "-2.000000000",
    ]);
    const asTable = table(
      { input: "x", level: 2, sensitivity: 1, move: 2 },
      { input: "y", level: 1, sensitivity: 4, move: -1 },
    );
    expect(xg("REPROJECT", asTable, [[1], [1]], "scale=relative; get=vega pnl")[0][0]).toBeCloseTo(-3.6, 12);
    expect(() => xg("REPROJECT", [[1, 4]], [[1, 1, 1]])).toThrow(/2 inputs/);
  });
});

describe("REPROJECT.GREEKS", () => {
  it("recovers Black-Scholes", () => {
    const holds = (option: ReturnType<typeof trade>, market: ReturnType<typeof oneAsset>) => {
      const sold = { ...option, quantity: -2 };
      const [found] = reprojectedGreeks(sold, market);
      const {
        rate: [rate],
        yield: [income],
      } = market.underlyings[0].curves;
      expectNear(found.delta, greek(sold, market, "forward delta"), 1e-12);
      expectNear(found.textbookDelta, found.delta, 1e-12);
      for (const vega of [found.vega, found.volPart, found.textbookVega])
        expectNear(vega, greek(sold, market, "vega"), 1e-10);
      expectNear(found.rho, greek(sold, market, "rho"), 1e-11);
      expectNear(found.theta!, greek(sold, market, "theta"), 1e-12);
      expectNear(
        found.gamma,
        greek(sold, market, "gamma") * Math.exp((2 * income.level - rate.level) * sold.expiry),
        1e-6,
      );
    };
    fc.assert(fc.property(anyTrade("vanilla"), anyMarket, holds), seeded);
  });

  it("finds no vega in forwards, cash and stock", () => {
    const book = table(
      ...["forward", "cash", "stock"].map((product) => ({ product, strike: 95, expiry: 2, quantity: 1e7 })),
    );
    const rows = records(
      xg("REPROJECT.GREEKS", book, table({ name: "A", spot: 100, vol: 0.2, rate: 0.04, yield: 0.01, skew: -0.1 })),
    );
    expect(rows.map((row) => row.vega)).toEqual([0, 0, 0]);
    rows.forEach((row, i) => expectNear(row.delta, [1e7, 0, 1e7][i], 1e-13, 1e7));
  });

  it.each(Object.keys(ANY_TERMS))("gives a %s finite greeks, and but for a quanto the textbook's", (product) => {
    const [[held, market]] = fc.sample(fc.tuple(anyTrade(product), anyMarket), { seed: 6, numRuns: 1 });
    const found = reprojectedGreeks(held, market);
    expect(found.flatMap(Object.values).every(Number.isFinite)).toBe(true);
    if (product === "quanto") return;
    for (const { delta, textbookDelta } of found) expectNear(delta, textbookDelta, 1e-8, 1e-6);
    expectNear(found[0].rho, greek(held, market, "rho"), 1e-8, 1e-6);
  });

  it("takes a binary's theta at the flat vol that gives its price", () => {
    const [binary, smiled] = [trade("binary", { strike: 125 }), oneAsset({ skew: -0.03 })];
    let vol = 0.2;
    for (let i = 0; i < 8; i++)
      vol -= (greek(binary, oneAsset({ vol })) - greek(binary, smiled)) / greek(binary, oneAsset({ vol }), "vega");
    expectNear(reprojectedGreeks(binary, smiled)[0].theta!, greek(binary, oneAsset({ vol }), "theta"), 1e-8);
  });
});

describe("the paper's closed forms", () => {
  it("equations 78 and 81", () => {
    const holds = (spot: number, expiry: number, vol: number, fxVol: number, rho: number) => {
      const beta = rho * fxVol;
      const forward = spot * Math.exp((0.05 - beta * vol) * expiry);
      const d1 = Math.log(forward / 103) / (vol * Math.sqrt(expiry)) + (vol * Math.sqrt(expiry)) / 2;
      const xi2 = 1 / spot ** 2 + expiry ** 2 * (1 + (fxVol * vol) ** 2 + (rho * vol) ** 2 + beta ** 2);
      const blackVega = Math.sqrt(expiry) * forward * normalPdf(d1);
      const expected = [
        normalCdf(d1) - (normalPdf(d1) * beta * expiry ** 1.5) / xi2,
        blackVega * Math.sqrt(1 - (beta * expiry) ** 2 / xi2),
        normalCdf(d1),
        blackVega,
      ];
      const [found] = xg("REPROJECT.QUANTO", "call", spot, 103, expiry, vol, 0.05, fxVol, rho, [
        ["delta", "vega", "textbook delta", "textbook vega"],
      ]);
      expected.forEach((value, i) => expectNear(found[i], value, 1e-10));
    };
    const edges = (low: number, high: number) => fc.oneof(between(low, high), fc.constantFrom(low, high));
    fc.assert(
      fc.property(between(80, 130), between(0.2, 4), between(0.1, 0.6), edges(0, 0.5), edges(-1, 1), holds),
      seeded,
    );
  });

  it("equations 95 and 96", () => {
    const holds = (strike: number, rate: number, spread: number, sign: number, accrual: number) => {
      const annuityAt = (level: number) =>
        Array.from({ length: 3 / accrual }, (_, i) => accrual / (1 + accrual * level) ** (i + 1)).reduce(
          (a, b) => a + b,
        );
      const toExpiry = (level: number) => (1 + accrual * level) ** (-2 / accrual);
      const slope = (f: (level: number) => number, at: number) => (f(at + 1e-6) - f(at - 1e-6)) / 2e-6;
      const [swapRate, deviation] = [rate + spread, 0.3 * Math.SQRT2];
      const d1 = Math.log(swapRate / strike) / deviation + deviation / 2;
      const delta = sign * normalCdf(sign * d1);
      const black = swapRate * delta - sign * strike * normalCdf(sign * (d1 - deviation));
      const physical = (level: number) => toExpiry(level) * annuityAt(level);
      const found = xg(
        "REPROJECT.SWAPTION",
        [["physical"], ["cash"]],
        sign > 0 ? "payer" : "receiver",
        strike,
        2,
        3,
        0.3,
        rate,
        spread,
        accrual,
        [["delta", "vega", "price", "residual"]],
      );
      expectNear(found[0][0], physical(rate) * delta + (black / 2) * slope(physical, rate), 1e-8);
      expectNear(
        found[1][0],
        toExpiry(rate) * (annuityAt(swapRate) * delta + black * slope(annuityAt, swapRate)),
        1e-8,
      );
      expectNear(found[0][1], physical(rate) * Math.SQRT2 * swapRate * normalPdf(d1), 1e-11);
      expectNear(found[1][2], toExpiry(rate) * annuityAt(swapRate) * black, 1e-11);
      // The physical annuity leaves a rate component that equation 91 omits.
      expectNear(found[0][3], Math.hypot(found[0][1], (black * slope(physical, rate)) / Math.SQRT2), 1e-8);
      expectNear(found[1][3], found[1][1], 1e-10);
    };
    fc.assert(
      fc.property(
        between(0.02, 0.09),
        between(0.01, 0.06),
        between(0.001, 0.02),
        fc.constantFrom(1, -1),
        fc.constantFrom(0.25, 0.5, 1),
        holds,
      ),
      seeded,
    );
  });
});

describe("gamma where a bump would change the trade", () => {
  const market = table({ name: "A", spot: 1.1, vol: 0.07, rate: 0.04, yield: 0.02 });
  const gammaOf = (terms: object) => records(xg("REPROJECT.GREEKS", table({ ...terms, expiry: 1 }), market))[0].gamma;

  it("is zero for a one-touch with spot on its barrier", () => {
    expectNear(gammaOf({ product: "touch", knock: "up-in", barrier: 1.1 }), 0, 1e-8, 1);
  });

  it("is the limit from the live side, beside a barrier and for a new lookback", () => {
    const touch = { product: "touch", knock: "up-in" };
    for (const barrier of [1.100001, 1.1001]) {
      const inSpot = xg("GREEK", table({ ...touch, barrier, expiry: 1 }), market, "gamma");
      // From a present value per spot², to an at-expiry one per forward².
      expectNear(gammaOf({ ...touch, barrier }), inSpot * Math.exp(0.04 - 2 * 0.02), 0.002);
    }
    expectNear(gammaOf({ product: "lookback" }), gammaOf({ product: "lookback", extreme: 1.09997 }), 0.002);
  });
});
