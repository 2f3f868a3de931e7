import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { spanByQuadrature } from "../../../src/risk/curvature/by-quadrature";
import { spansBySampling } from "../../../src/risk/curvature/by-sampling";
import { spansOf } from "../../../src/risk/curvature/spans";
import { macAt, liveAfter } from "../../../src/risk/curvature/live-book";
import { lastExpiry } from "../../../src/products/trade";
import { readBookInputs } from "../../../src/tables";
import { CC_OPTIONS, readCcInputs } from "../../../src/tables/curvature-cumulated";
import { records, table, xg } from "../support/sheet";
import { A, B, C, density, expectClose, marketWith, midpoint, overTime, pair, worstOfBinary } from "./support";

type Quotes = typeof A;
const driftOf = ({ rate, yield: income, vol }: Quotes) => rate - income - vol ** 2 / 2;
const total = (trades: Record<string, unknown>[], market: unknown, options = "") =>
  xg("CC.TOTAL", table(...trades), market, options);

function studyOf(trades: Record<string, unknown>[], market: unknown, options = "") {
  const read = readBookInputs(table(...trades), market, options, CC_OPTIONS);
  return readCcInputs(read.book, read.market, read.options);
}

/** A vanilla's gamma is K·discount/S² times a normal density in ln S, so its mean is a Gaussian integral. */
function meanGamma(quotes: Quotes, strike: number, expiry: number, date: number) {
  const [mean, variance] = [Math.log(quotes.spot) + driftOf(quotes) * date, quotes.vol ** 2 * date];
  const crest = Math.log(strike) - driftOf(quotes) * (expiry - date);
  const scale = strike * Math.exp(2 * variance - 2 * mean - quotes.rate * (expiry - date));
  return scale * density(mean - 2 * variance, crest, quotes.vol ** 2 * expiry);
}

describe("CC of European books", () => {
  it("is a vanilla's closed form, at any vol and however far from the money", () => {
    const cases = fc.tuple(
      fc.constantFrom(0.002, 0.05, 0.3, 1.2),
      fc.constantFrom(0.003, 0.4, 3),
      fc.integer({ min: -55, max: 55 }),
    );
    fc.assert(
      fc.property(cases, ([vol, expiry, away]) => {
        const quotes = { ...A, vol };
        const strike = A.spot * Math.exp(driftOf(quotes) * expiry + (away / 10) * vol * Math.sqrt(expiry));
        const exact = midpoint((date) => meanGamma(quotes, strike, expiry, date), 0, expiry, 4000);
        expectClose(total([{ product: "vanilla", strike, expiry }], table(quotes)), exact, 5e-4);
      }),
      { seed: 3, numRuns: 40 },
    );
  });

  it("follows a spread's diagonal ridge to its closed form, up to a correlation of ±1", () => {
    // Its gamma matrix has rank one, and in Y = ln(S1/S2) and X = ln S2 its mean is again Gaussian.
    for (const rho of [-1, -0.5, 0.9, 1]) {
      const apart = A.vol ** 2 + B.vol ** 2 - 2 * rho * A.vol * B.vol;
      const meanMac = (date: number) => {
        const [mean, left] = [Math.log(A.spot / B.spot) + (driftOf(A) - driftOf(B)) * date, 0.5 - date];
        // Dividing by S2 tilts the law of Y.
        const tilted = mean - (rho * A.vol * B.vol - B.vol ** 2) * date;
        const inverse = Math.exp((B.vol ** 2 / 2 - driftOf(B)) * date - B.yield * left) / B.spot;
        const crest = (A.yield - B.yield + apart / 2) * left;
        const part = (power: number) =>
          Math.exp(power * tilted + (power ** 2 * apart * date) / 2) *
          density(tilted + power * apart * date, crest, apart / 2);
        return inverse * (part(-2) + part(0));
      };
      const found = total([{ product: "spread", underlying: "A, B", expiry: 0.5 }], marketWith(rho, A, B));
      expectClose(found, midpoint(meanMac, 0, 0.5, 200), 5e-4);
    }
  });

  it("is the same by quadrature and by sampling, on random books", () => {
    const trade = fc.record({
      kind: fc.constantFrom(["binary", "A"], ["binary", "B"], ["worst-of binary", "A, B"], ["best-of binary", "A, B"]),
      strike: fc.integer({ min: 75, max: 130 }),
      expiry: fc.constantFrom(0.25, 0.252, 1),
      quantity: fc.constantFrom(-2, 1, 3),
    });
    const books = fc.array(trade, { minLength: 2, maxLength: 3 });
    fc.assert(
      fc.property(books, fc.constantFrom(-1, -0.8, 0.3, 0.95), fc.constantFrom("delta", "none"), (book, rho, hedge) => {
        const trades = book.map(({ kind: [product, underlying], ...terms }) => ({ product, underlying, ...terms }));
        const inputs = studyOf(trades, marketWith(rho, A, { ...B, skew: -0.1 }), `hedge=${hedge}`);
        const spans = spansOf(inputs, [0, lastExpiry(inputs.book)]);
        const exact = spans.reduce((sum, span) => sum + spanByQuadrature(inputs, span).value, 0);
        expectClose(
          spansBySampling(inputs, spans).reduce((sum, { value }) => sum + value, 0),
          exact,
          5e-3,
        );
      }),
      { seed: 8, numRuns: 3, endOnFailure: true },
    );
  });

  it("finds the spike where a steep, bare curve turns over", () => {
    const range = [98, 106].map((strike, i) => ({ product: "binary", strike, expiry: 1, quantity: i ? -1e4 : 1e4 }));
    const mac = macAt(liveAfter(studyOf(range, table(A), "hedge=none"), 0), 0.9);
    const weighted = (x: number) => mac([A.spot * Math.exp(x)]) * density(x, 0.9 * driftOf(A), 0.9 * A.vol ** 2);
    const found = total(range, table(A), "hedge=none; notional=1; aggregate=max; from=0.9; steps=1");
    expectClose(found, midpoint(weighted, -0.6, 0.6, 2e5), 2e-3);
  });

  it("is unchanged by a third underlying with no risk to speak of, though it is then sampled", () => {
    const dust = { product: "vanilla", underlying: "C", strike: 50, expiry: 0.75, quantity: 1e-9 };
    const market = marketWith(0.4, A, B, C);
    const book = [{ ...worstOfBinary, quantity: 1 }, dust];
    const error = Math.abs(total(book, market) - total([worstOfBinary], market));
    expect(error).toBeLessThan(total(book, market, "get=error"));
  });

  it("takes each stretch of a term structure at its forward vol", () => {
    const market = table({ ...A, tenor: 0.5, vol: 0.3 }, { ...A, tenor: 1, vol: 0.25 });
    const trade = { product: "vanilla", strike: 100, expiry: 1 };
    const carry = A.rate - A.yield;
    const meanAt = (date: number) => {
      const variance = date < 0.5 ? 0.09 * date : 0.045 + 0.035 * (date - 0.5);
      const mean = Math.log(A.spot) + carry * date - variance / 2;
      const crest = Math.log(100) - carry * (1 - date) + (0.0625 - variance) / 2;
      return (
        100 * Math.exp(2 * variance - 2 * mean - A.rate * (1 - date)) * density(mean - 2 * variance, crest, 0.0625)
      );
    };
    expectClose(total([trade], market), midpoint(meanAt, 0, 1, 1000), 2e-4);
  });

  it("gives a typed payoff the CC of the product that it spells", () => {
    const typed = { product: "custom", payoff: "IF(ABS(S1-110)<2,1,0)", expiry: 0.5 };
    const range = [108, 112].map((strike, i) => ({ product: "binary", strike, expiry: 0.5, quantity: i ? -1 : 1 }));
    expectClose(total([typed], table(A)), total(range, table(A)), 2e-3);
  });

  it("is zero where trades cancel", () => {
    const parity = ["call", "put"].map((product, i) => ({ product, strike: 100, expiry: 1, quantity: i ? -1 : 1 }));
    expect(total(parity, table(A))).toBeLessThan(1e-14);
  });
});

describe("CC of path-dependent trades", () => {
  const [drift, variance] = [driftOf(A), A.vol ** 2];
  const call = { product: "vanilla", strike: 95, expiry: 1 };
  const upOut = { ...call, product: "barrier", knock: "up-out", barrier: 118 };
  const macOf = (trade: Record<string, unknown>, date: number) => macAt(liveAfter(studyOf([trade], table(A)), 0), date);

  it.each([118, 96.2])("weighs a knock-out by the density of paths that stay below %s", (barrier) => {
    const level = Math.log(barrier / A.spot);
    const meanAt = (date: number) => {
      const mac = macOf({ ...upOut, barrier }, date);
      const free = (x: number) => density(x, drift * date, variance * date);
      const alive = (x: number) => free(x) - Math.exp((2 * drift * level) / variance) * free(x - 2 * level);
      const depth = Math.sqrt(level + 6 * Math.sqrt(variance * date));
      return midpoint((u) => 2 * u * mac([barrier * Math.exp(-u * u)]) * alive(level - u * u), 0, depth, 200);
    };
    const exact = midpoint((u) => 2 * u * meanAt(u * u), 0, Math.sqrt(0.5), 150) + overTime(meanAt, 0.5, 1, 60);
    expectClose(total([{ ...upOut, barrier }], table(A)), exact, 2e-3);
  });

  it("makes a knock-in and its knock-out a vanilla, and a trade that is knocked out nothing", () => {
    const vanilla = total([call], table(A));
    expectClose(total([upOut, { ...upOut, knock: "up-in" }], table(A)), vanilla, 1e-3);
    expectClose(total([{ ...upOut, knock: "up-in", hit: true }], table(A)), vanilla, 1e-3);
    expect(total([{ ...upOut, barrier: 90 }], table(A))).toBe(0);
  });

  it("gives a double barrier the same CC from the bridge's chances as from drawn extremes", () => {
    const inputs = studyOf(
      [{ ...call, product: "double barrier", knock: "out", barrier: 80, "upper barrier": 125 }],
      table(A),
      "accuracy=2%",
    );
    const spans = spansOf(inputs, [0, 1]);
    const [sampled] = spansBySampling(inputs, spans);
    expect(Math.abs(sampled.value - spanByQuadrature(inputs, spans[0]).value)).toBeLessThan(sampled.error);
  });

  it("follows a lookback's running maximum", () => {
    const lookback = { product: "lookback", type: "put", expiry: 1 };
    const meanAt = (date: number) => {
      const [mac, spread] = [macOf(lookback, date), variance * date];
      const joint = (high: number, x: number) =>
        ((2 * (2 * high - x)) / spread) *
        density(2 * high - x, 0, spread) *
        Math.exp((drift * (x - (drift * date) / 2)) / variance);
      const at = (high: number, x: number) => joint(high, x) * mac([A.spot * Math.exp(x)], [[A.spot * Math.exp(high)]]);
      const reach = 5 * Math.sqrt(variance * Math.min(date, 1 - date));
      return midpoint((high) => midpoint((gap) => at(high, high - gap), 0, reach, 50), 0, 5 * Math.sqrt(spread), 50);
    };
    expectClose(total([lookback], table(A)), overTime(meanAt, 0, 1, 16), 5e-3);
  });

  it("weighs an autocall by its chance of being alive", () => {
    const note = {
      product: "autocall",
      strike: 96,
      "call level": 98,
      barrier: 75,
      coupon: 0.04,
      fixings: 2,
      expiry: 1,
    };
    const level = Math.log(98 / A.spot);
    const meanAt = (date: number) => {
      const mac = macOf(note, date);
      const free = (x: number, years: number) => density(x, drift * years, variance * years);
      const reach = Math.min(level + 1, 7 * Math.sqrt(variance * Math.abs(date - 0.5)));
      const alive = (x: number) =>
        midpoint(
          (y) => free(y, 0.5) * free(x - y, date - 0.5),
          Math.min(x - reach, level),
          Math.min(x + reach, level),
          40,
        );
      const weighted = (x: number) => mac([A.spot * Math.exp(x)]) * (date < 0.5 ? free(x, date) : alive(x));
      return midpoint(weighted, -0.8, 0.6, 1500);
    };
    expectClose(total([note], table(A)), overTime(meanAt, 0, 0.5, 12) + overTime(meanAt, 0.5, 1, 12), 5e-3);
  });

  it("gives an asian with one fixing its vanilla's CC, and one with more fixings less", () => {
    const asian = (fixings: number) => total([{ ...call, product: "asian", fixings }], table(A));
    expectClose(asian(1), total([call], table(A)), 5e-3);
    expect(asian(4)).toBeLessThan(0.9 * asian(1));
  });
});

describe("CC's options", () => {
  const binary = { product: "binary", underlying: "A", strike: 102, expiry: 0.75 };

  it("cut time into periods that add up", () => {
    const rows = records(xg("CC.PERIODS", table(binary), pair, [["3M", 0.5, "1Y"]]));
    expect(rows.map(({ from, to }) => [from, to])).toEqual([
      [0, 0.25],
      [0.25, 0.5],
      [0.5, 1],
    ]);
    expectClose(rows[1].cc, total([binary], pair, "from=3M; to=6M"), 1e-3);
    expectClose(rows[2].cc / rows[2].share, total([binary], pair), 1e-3);
    expectClose(records(xg("CC.PERIODS", table(binary), pair, 3))[2].cc, rows[2].cc, 1e-9);
    for (const { cc, error } of records(xg("CC.PERIODS", table(binary), pair, 2, "errors=true")))
      expect(error / cc).toBeLessThan(5e-3);
  });

  it("start from today's spots at a later time", () => {
    expectClose(total([binary], pair, "time=3M"), total([{ ...binary, expiry: 0.5 }], pair), 1e-6);
  });

  it("give the largest mean on the dates, of which today is the first", () => {
    const vanilla = { ...binary, product: "vanilla" };
    const means = [0, 0.25, 0.5].map((date) => meanGamma(A, 102, 0.75, date));
    expectClose(total([vanilla], pair, "aggregate=max; steps=3"), Math.max(...means), 1e-4);
    for (const options of ["hedge=none; scale=percent", "axes=spot-vol; hedge=gamma"])
      expectClose(
        total([binary], pair, `${options}; aggregate=max; steps=1`),
        xg("MAC", table(binary), pair, options),
        1e-12,
      );
  });

  it("give the paper's range-accrual sum, which tends to the integral", () => {
    const options = "to=6M; hedge=none";
    const grid = total([worstOfBinary], pair, `${options}; method=grid; steps=20; cells=50`);
    expectClose(grid, total([worstOfBinary], pair, options), 5e-3);
  });

  it("accept a deal up to the ratio, that ratio included", () => {
    const verdict = (most: number) =>
      xg("CC.ACCEPT", table({ ...binary, quantity: -3 }), table(binary), pair, most, "get=verdict")[0][0];
    expect([verdict(3), verdict(2.9)]).toEqual(["accept", "reject"]);
    expect(() => xg("CC.ACCEPT", table(binary), table(binary), pair, 2, "hedge=gamma")).toThrow(
      /reference: it has no curvature/,
    );
  });

  it("refuse what cannot be done", () => {
    expect(() => total([binary], pair, "from=6M; to=3M")).toThrow(/before from/);
    expect(() => xg("CC.PERIODS", table(binary), pair, [[0.5, 0.25]])).toThrow(/later than/);
    expect(() => total([worstOfBinary], pair, "method=grid; steps=9000; cells=2000")).toThrow(/limit/);
    expect(() => total([{ product: "lookback", underlying: "A", expiry: 1 }], pair, "method=grid")).toThrow(
      /running extremes/,
    );
    const daily = Array.from({ length: 4000 }, (_, i) => ({ ...binary, expiry: (i + 1) / 365 }));
    expect(() => total(daily, pair)).toThrow(/4,000 trades.*limit/);
  });
});
