import { describe, expect, it } from "vitest";
import { normalQuantile } from "../../../src/math/normal";
import { table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";

type Row = Record<string, unknown>;
const SPOT = 412;
const marketAt = (spot: number, more: Row = {}) =>
  table({ name: "A", spot, vol: 0.27, rate: 0.04, yield: 0.01, ...more });
const MARKET = marketAt(SPOT);
const price = (trade: Row, spot = SPOT) => xg("PRICE", table(trade), marketAt(spot));
const note = {
  product: "autocall",
  strike: SPOT,
  "call level": 430,
  barrier: 300,
  coupon: 0.03,
  fixings: 5,
  expiry: 1,
};
const put = { product: "put", strike: 440, expiry: 1, exercise: "american" };

describe("a scenario in which half a year passes", () => {
  const after = (trade: Row, shift: number, options = "") =>
    xg("SCENARIOS", table(trade), MARKET, shift, 0, `time=0.5; ${options}`)[0][0];
  const worth = (trade: Row, shift: number) => after(trade, shift) + price(trade);
  const onLine = (shift: number, date: number) => SPOT * (1 + shift) ** (date / 0.5);

  it("settles an option on its own day, and leaves it no greeks", () => {
    const call = { product: "call", strike: 420, expiry: 0.2 };
    expectNear(worth(call, 0.3), onLine(0.3, 0.2) - 420, 1e-12);
    expect(after(call, 0.3, "measure=delta")).toBe(0);
  });

  it("makes an asian's fixings on the line", () => {
    const asian = { product: "asian", type: "call", strike: 420, fixings: 5 };
    const live = { ...asian, start: -0.5, expiry: 0.5, "so far": (onLine(0.1, 0.2) + onLine(0.1, 0.4)) / 2 };
    expectNear(worth({ ...asian, expiry: 1 }, 0.1), price(live, 1.1 * SPOT), 1e-9);
    const delta = xg("GREEK", table(live), marketAt(1.1 * SPOT), "delta");
    expectNear(after({ ...asian, expiry: 1 }, 0.1, "measure=delta"), delta, 1e-9);
  });

  it("calls a note at the first fixing that is high enough", () => {
    expectNear(worth(note, 0.2), 1.03, 1e-12);
    expectNear(worth(note, 0.07), 1.06, 1e-12);
    expect(after(note, 0.07, "measure=vega")).toBe(0);
    expectNear(worth(note, 0.05), price({ ...note, start: -0.5, expiry: 0.5 }, 1.05 * SPOT), 1e-6);
  });

  it("looks at a barrier within its window alone", () => {
    const terms = { type: "put", strike: 420, knock: "down-out", barrier: 380, rebate: 3, start: 0.1, end: 0.3 };
    const window = { product: "partial barrier", ...terms, expiry: 1 };
    expectNear(worth(window, -0.15), 3, 1e-12);
    expectNear(worth(window, -0.1), price({ product: "put", strike: 420, expiry: 0.5 }, 0.9 * SPOT), 1e-9);
  });

  it("looks at a monitored barrier on its own dates, at its own level", () => {
    const out = { product: "barrier", type: "call", strike: 350, knock: "down-out", barrier: 0.9 * SPOT, rebate: 3 };
    const daily = { ...out, monitoring: "1BD", expiry: 0.75 };
    expectNear(worth(daily, -0.1001), 3, 1e-12);
    expectNear(worth(daily, -0.0999), price({ ...daily, expiry: 0.25 }, 0.9001 * SPOT), 1e-6);
    // Today is one of its dates, and the next is after the horizon.
    const seldom = { ...out, monitoring: "9M" };
    expectNear(worth({ ...seldom, expiry: 1.5 }, -0.15), price({ ...seldom, expiry: 1 }, 0.85 * SPOT), 1e-6);
  });

  it("accrues a variance swap's returns day by day", () => {
    const swap = { product: "variance swap", strike: 0.25 };
    const live = { ...swap, start: -0.5, expiry: 0.5, "so far": Math.sqrt(Math.log(0.8) ** 2 / 126 / 0.5) };
    expectNear(worth({ ...swap, expiry: 1 }, -0.2), price(live, 0.8 * SPOT), 1e-9);
  });

  it("exercises an American put on the way, and holds what that delivers", () => {
    const deep = { ...put, strike: 900 };
    expectNear(worth(deep, 1.5), 900 * Math.exp(0.02) - 2.5 * SPOT * Math.exp(0.005), 1e-12);
    expectNear(after(deep, 1.5, "measure=delta"), -Math.exp(0.005), 1e-12);
    expectNear(worth(put, -0.05), price({ ...put, expiry: 0.5 }, 0.95 * SPOT), 1e-9);
    // Exercise before the end has earned interest on the strike.
    expect(worth(put, -0.5) - (440 - 0.5 * SPOT)).toSatisfy((gain: number) => gain > 2 && gain < 6);
  });
});

describe("value at risk over a horizon that passes", () => {
  // With no carry, the shocks' law is the one that prices.
  const still = (more: Row = {}) => marketAt(SPOT, { rate: 0, yield: 0, ...more });
  const revalued = (trades: Row[], options: string, market = still()) =>
    xg("VAR", table(...trades), market, `theta=true; horizon=0.25; method=full revaluation; paths=8192; ${options}`)[1];

  it("finds a touch as often as the formula does, on a path that other trades cut into legs", () => {
    const touch = { product: "touch", knock: "up-in", barrier: 500, expiry: 0.25 };
    const others = [0.03, 0.2].map((expiry) => ({ product: "cash", expiry, quantity: 1 }));
    const chance = xg("PRICE", table(touch), still());
    const [, , shortfall] = revalued([{ ...touch, quantity: -1 }, ...others], "confidence=75%");
    expectNear((shortfall + chance) / 4, chance, 0.02);
  });

  it("settles each forward at the spot of its own day", () => {
    const forwards = [1, -1].map((quantity, i) => ({
      product: "forward",
      strike: 400,
      expiry: [0.1, 0.1001][i],
      quantity,
    }));
    expectNear(revalued(forwards, "")[1], normalQuantile(0.99) * SPOT * 0.27 * 0.01, 0.05);
  });

  it.each<[Row, Row?]>([
    [{ product: "barrier", type: "put", strike: 420, knock: "down-in", barrier: 370, expiry: 0.6 }],
    [{ product: "barrier", type: "call", strike: 400, knock: "down-out", barrier: 390, rebate: 9, expiry: 0.1 }],
    [
      {
        product: "double barrier",
        type: "call",
        strike: 400,
        barrier: 350,
        "upper barrier": 520,
        knock: "out",
        expiry: 0.4,
      },
    ],
    [{ product: "touch", knock: "down-in", barrier: 395, monitoring: "2BD", expiry: 0.3 }],
    [{ product: "lookback", type: "put", expiry: 0.5 }],
    [{ product: "variance swap", strike: 0.2, expiry: 0.5 }],
    [{ product: "asian", type: "call", strike: 420, fixings: 6, expiry: 0.5 }],
    [{ product: "asian", type: "call", strike: 420, fixings: 6, expiry: 0.5 }, { "vol of vol": 0.05 }],
    [note],
    [put, { rate: 0.002, yield: 0.002 }],
  ])("gains nothing on average from %o", (trade, market = {}) => {
    // The two halves' mean losses, one from each side of the trade.
    const [upper, lower] = [1, -1].map(
      (quantity) => revalued([{ ...trade, quantity }], "confidence=50.0001%", still(market))[2],
    );
    expect(Math.abs(upper - lower) / (upper + lower)).toBeLessThan(0.01);
  });

  it("is the same from ladders, in any number of batches, as from a price on each path", () => {
    const sold = { product: "touch", knock: "up-in", barrier: 490, expiry: 1 };
    const [priced, read] = [1, 257].map((copies) => {
      const book = table(...Array(copies).fill({ ...sold, quantity: -1 / copies }));
      return xg(
        "VAR",
        book,
        MARKET,
        `theta=true; horizon=10BD; method=full revaluation; paths=${copies > 1 ? 2049 : 2048}`,
      )[1][1];
    });
    expectNear(read, priced, 1e-5);
  });
});
