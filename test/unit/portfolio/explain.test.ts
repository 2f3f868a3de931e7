import { describe, expect, test } from "vitest";
import { price } from "../../../functions/greeks";
import { explain } from "../../../functions/portfolio";
import { BOOK, changed, column, MARKET, report, table, WORKED } from "./support";

const DAY = 1 / 365;
const onA = (trade: object) => table({ underlying: "A", ...trade });

describe("a book", () => {
  const moved = (by: number) =>
    changed(MARKET, {
      spot: [102 + 2 * by, 87 - 1.5 * by],
      vol: [0.22 + 0.01 * by, 0.31 - 0.02 * by],
    });

  test("leaves only third-order terms of a spot and vol move unexplained", () => {
    const [whole, half] = [0.2, 0.1].map((by) => report(explain(BOOK, MARKET, moved(by))));
    expect(whole.revaluation).toBeCloseTo(price(BOOK, moved(0.2)) - price(BOOK, MARKET), 9);
    expect(whole.unexplained / half.unexplained).toBeCloseTo(8, 0);
  });

  test.each([
    ["rates", { rate: 0.0311, yield: [0.0118, 0.0041] }],
    ["correlation", { correlation: 0.351 }],
  ])("puts a move in %s on its own row", (cause, columns) => {
    const lines = report(explain(BOOK, MARKET, changed(MARKET, columns)));
    expect(lines[cause] / lines.revaluation).toBeCloseTo(1, 2);
    expect(lines.total).toBe(lines[cause]);
  });

  test("matches the markets' underlyings by name", () => {
    const [header, a, b] = moved(1);
    expect(explain(BOOK, MARKET, [header, ["C", 5, 0.1, 0, 0, 0.35], b, a], "1D")).toEqual(
      explain(BOOK, MARKET, moved(1), "1D"),
    );
    expect(() => explain(BOOK, MARKET, [header, a])).toThrow(/marketAfter: it has no B/);
    expect(() =>
      explain(
        BOOK,
        MARKET,
        MARKET.map((row) => row.slice(0, 5)),
      ),
    ).toThrow(/^marketAfter.*correlation/);
  });

  test("takes the time from the asof dates", () => {
    const [friday, monday] = ["2027-01-08", "2027-01-11"].map((asof) => changed(MARKET, { asof }));
    expect(explain(BOOK, friday, monday)).toEqual(explain(BOOK, MARKET, MARKET, "3D"));
    expect(() => explain(BOOK, monday, friday)).toThrow(/earlier market first/);
  });

  test("by trade adds up to the report", () => {
    const total = column(explain(BOOK, MARKET, moved(1), "1D", [["by=trade"]]), "vega").reduce((a, b) => a + b);
    expect(explain(BOOK, MARKET, moved(1), "1D", [["get=vega"]])).toEqual([[total]]);
  });

  test("reads a term structure at the trade's expiry, roll-down included", () => {
    const curve = (short: number, long: number) =>
      table(
        { name: "A", spot: 100, vol: short, rate: 0.02, tenor: "1M" },
        { name: "A", vol: long, rate: 0.04, tenor: "1Y" },
      );
    const call = (expiry: number) => table({ product: "call", strike: 100, expiry });
    expect(report(explain(call(1), curve(0.2, 0.25), curve(0.22, 0.25))).vega).toBe(0);
    const lines = report(explain(call(0.2), curve(0.2, 0.25), curve(0.2, 0.25), "1D"));
    expect(lines.revaluation).toBeCloseTo(
      price(call(0.2 - DAY), curve(0.2, 0.25)) - price(call(0.2), curve(0.2, 0.25)),
      12,
    );
    expect(Math.abs(lines.unexplained)).toBeLessThan(0.05 * Math.abs(lines.vega));
  });

  test.each([
    { product: "put", strike: 90 },
    { product: "binary", strike: 100 },
    { product: "variance swap", strike: 0.2 },
  ])("counts a change of smile as vega: $product", (terms) => {
    const book = table({ underlying: "A", ...terms, expiry: 0.5 });
    for (const [from, to] of [
      [{ skew: -0.2 }, { skew: -0.25 }],
      [
        { rr25: -0.02, bf25: 0.004 },
        { rr25: -0.03, bf25: 0.006 },
      ],
    ]) {
      const lines = report(explain(book, changed(MARKET, from), changed(MARKET, { ...to, spot: [102.2, 87] }), "1D"));
      expect(Math.abs(lines.unexplained)).toBeLessThan(0.05 * Math.abs(lines.vega));
    }
  });
});

describe("what happens to a trade on the way", () => {
  const at = (spot: number) => changed(MARKET, { spot: [spot, 87] });
  const knockOut = { product: "barrier", strike: 100, knock: "down-out", barrier: 98, rebate: 2 };
  const window = { ...knockOut, product: "partial barrier" };
  const variance = { product: "variance swap", strike: 0.2 };
  const asian = { product: "asian", strike: 100, fixings: 4 };
  const autocall = {
    product: "autocall",
    underlying: "A",
    strike: 100,
    "call level": 103,
    barrier: 70,
    coupon: 0.03,
    fixings: 4,
  };
  const cash = (quantity: number) => ({ product: "cash", expiry: "0D", quantity });

  test.each<[string, Record<string, unknown>, number, Record<string, unknown>]>([
    ["an option expires", { product: "call", strike: 100, expiry: 0.1 }, 104, cash(4)],
    ["a knock-out pays its rebate", { ...knockOut, expiry: 1 }, 97, cash(2)],
    [
      "a barrier touched before stays touched",
      { ...knockOut, knock: "down-in", barrier: 102, expiry: 1 },
      105,
      { product: "call", strike: 100, expiry: 0.7 },
    ],
    [
      "a barrier's window comes nearer",
      { ...window, start: 0.5, end: 0.8, expiry: 1 },
      97,
      { ...window, start: 0.2, end: 0.5, expiry: 0.7 },
    ],
    [
      "a lookback keeps its extreme",
      { product: "lookback", expiry: 1 },
      105,
      { product: "lookback", extreme: 102, expiry: 0.7 },
    ],
    [
      "a variance swap accrues",
      { ...variance, expiry: 1 },
      95,
      { ...variance, start: -0.3, "so far": Math.log(102 / 95) / Math.sqrt(0.3), expiry: 0.7 },
    ],
    ["an asian fixes", { ...asian, expiry: 1 }, 106, { ...asian, start: -0.3, "so far": 106, expiry: 0.7 }],
    ["an asian fixes that day", { ...asian, expiry: 1.2 }, 106, { ...asian, start: -0.3, "so far": 106, expiry: 0.9 }],
    ["an asian expires", { ...asian, expiry: 0.2 }, 106, cash(6)],
    ["an autocall is called", { ...autocall, expiry: 1 }, 106, cash(1.03)],
    ["an autocall lives on", { ...autocall, expiry: 1 }, 99, { ...autocall, start: -0.3, expiry: 0.7 }],
  ])("%s", (_, trade, spot, becomes) => {
    const expected = price(onA(becomes), at(spot)) - price(onA(trade), MARKET);
    expect(report(explain(onA(trade), MARKET, at(spot), 0.3)).revaluation).toBeCloseTo(expected, 7);
  });
});

describe("pasted greeks", () => {
  test("give Exercise 1", () => {
    const greeks = [WORKED.greeks[0], ["A", 30, 2, 0.5], ["B", -20, 0.5, 1.5]];
    const lines = report(explain(greeks, WORKED.market, changed(WORKED.market, { spot: [103, 78] })));
    expect(lines).toEqual({ delta: 130, gamma: 12, "cross gamma": -3, vega: 0, theta: 0, total: 139 });
  });

  test("never count a missing greek as zero without saying so", () => {
    const after = changed(WORKED.market, { vol: [0.26, 0.3] });
    expect(report(explain(WORKED.greeks, WORKED.market, after)).vega).toMatch(/no vega column/);
    expect(() => explain(WORKED.greeks, WORKED.market, after, null, [["get=total"]])).toThrow(/needs vega/);
    const full = changed(WORKED.greeks, { vega: [500, 70], theta: [-365, -730], vanna: [40, 3], volga: [6000, 1] });
    const lines = report(explain(full, WORKED.market, changed(after, { spot: [102, 80] }), "1D"));
    expect([lines.vega, lines.theta, lines.vanna, lines.volga]).toEqual(
      [5, -3, 0.8, 0.3].map((pnl) => expect.closeTo(pnl, 9)),
    );
  });

  test("need a tenor where vols twist", () => {
    const curve = (short: number) =>
      table({ name: "A", spot: 100, vol: short, tenor: "1M" }, { name: "A", vol: 0.25, tenor: "1Y" });
    const greeks = table({ underlying: "A", gamma: 1, vega: 1000 });
    expect(() => explain(greeks, curve(0.2), curve(0.22))).toThrow(/tenor=3M/);
    expect(report(explain(greeks, curve(0.2), curve(0.22), null, [["tenor=1M"]])).vega).toBeCloseTo(20, 9);
  });
});
