import { describe, expect, test } from "vitest";
import { price } from "../../../functions/greeks";
import { valueAtRisk } from "../../../functions/var";
import { Overtime, withinBudget } from "../../../src/budget";
import { ladderOf } from "../../../src/risk/var/ladder";
import { normalCdf, normalPdf, normalQuantile } from "../../../src/math/normal";
import { readBook, readMarket } from "../../../src/tables";
import { valueSurface } from "../../../src/valuation/surface";
import { BOOK, changed, column, MARKET, report, type Table, table, WORKED } from "../portfolio/support";

const Z = normalQuantile(0.99);
const run = (position: Table, market: Table, options = "") =>
  valueAtRisk(position, market, [[`paths=32768; ${options}`]]);
const vars = (position: Table, market: Table, options = "") => report(run(position, market, options));
const stock = (a: number, b: number) =>
  table({ product: "stock", underlying: "A", quantity: a }, { product: "stock", underlying: "B", quantity: b });
const straddle = (quantity: number) =>
  table(...["call", "put"].map((product) => ({ product, underlying: "A", strike: 103, expiry: 0.25, quantity })));

describe("a linear book", () => {
  test.each([0.35, 1, -1])("has one VaR by every method, at a correlation of %f", (correlation) => {
    const [a, b] = [300 * 102 * 0.22, -100 * 87 * 0.31];
    const stdev = Math.sqrt((a * a + b * b + 2 * correlation * a * b) / 252);
    const grid = run(stock(300, -100), changed(MARKET, { correlation }));
    for (const [name, expected] of [
      ["VaR", Z * stdev],
      ["ES", (normalPdf(Z) * stdev) / 0.01],
    ] as const) {
      const ratios = column(grid, name).map((value) => value / expected);
      expect(ratios).toEqual([9, 9, 9, 9, 1].map((digits) => expect.closeTo(1, digits)));
    }
  });

  test("revalues to the lognormal's VaR and shortfall", () => {
    const [, [, atRisk, shortfall]] = run(stock(1, 0), MARKET, "horizon=1Y; method=full revaluation");
    expect(Number(atRisk) / (102 * (1 - Math.exp(-0.22 * Z - 0.0242)))).toBeCloseTo(1, 2);
    expect(Number(shortfall) / (102 * (1 - normalCdf(-Z - 0.22) / 0.01))).toBeCloseTo(1, 2);
  });

  test("has none if it is empty or perfectly hedged", () => {
    expect(column(run([BOOK[0]], MARKET), "VaR")).toEqual([0, 0, 0, 0, 0]);
    const twins = changed(MARKET, { spot: 100, vol: 0.2, correlation: 1 });
    expect(column(run(stock(1, -1), twins), "VaR")).toEqual(Array(5).fill(expect.closeTo(0, 6)));
  });
});

describe("gamma", () => {
  test("when short, is missed by delta and understated by a normal", () => {
    const risk = vars(straddle(-100), MARKET, "horizon=2BD");
    expect(risk["delta normal"]).toBeLessThan(0.2 * risk["delta gamma"]);
    expect(risk["delta gamma normal"]).toBeLessThan(0.75 * risk["delta gamma"]);
    expect(risk["full revaluation"] / risk["delta gamma"]).toBeCloseTo(1, 1);
  });

  test("when long, is overstated by a normal, and Cornish-Fisher says that it fails", () => {
    const grid = run(straddle(100), MARKET, "horizon=10BD; theta=true");
    const risk = report(grid);
    expect(grid[3]).toEqual(["cornish fisher", "not monotone", "not monotone"]);
    expect(risk["delta gamma normal"]).toBeGreaterThan(2 * risk["delta gamma"]);
    expect(risk["full revaluation"] / risk["delta gamma"]).toBeCloseTo(1, 0);
  });

  test("a sold put revalues at the spot's own quantile", () => {
    const put = table({ product: "put", underlying: "A", strike: 100, expiry: 0.25, quantity: -1000 });
    const deviation = 0.22 * Math.sqrt(10 / 252);
    const fallen = changed(MARKET, { spot: 102 * Math.exp(-deviation * (Z + deviation / 2)) });
    expect(
      vars(put, MARKET, "horizon=10BD")["full revaluation"] / (price(put, MARKET) - price(put, fallen)),
    ).toBeCloseTo(1, 2);
  });

  test("an option that expires within the horizon can lose its premium and no more", () => {
    const call = table({ product: "call", underlying: "A", strike: 102, expiry: "2D" });
    expect(vars(call, MARKET, "horizon=10BD; theta=true")["full revaluation"]).toBeCloseTo(price(call, MARKET), 9);
  });
});

describe("vol of vol", () => {
  const moving = (market: Table) => changed(market, { "vol of vol": [0.9, 0.6], "spot vol correlation": [-0.7, -0.4] });

  test("adds vega by its correlation with spot", () => {
    const greeks = table({ underlying: "A", delta: 50, gamma: 0, vega: -4000 });
    const [spot, vol] = [50 * 102 * 0.22, -4000 * 0.22 * 0.9];
    expect(vars(greeks, moving(MARKET))["delta normal"]).toBeCloseTo(
      Z * Math.sqrt((spot ** 2 + vol ** 2 - 1.4 * spot * vol) / 252),
      8,
    );
  });

  test("the quadratic follows revaluation, on a term structure too", () => {
    const steep = table(
      {
        name: "A",
        spot: 102,
        vol: 0.12,
        tenor: "1W",
        correlation: 0.35,
        "vol of vol": 1.5,
        "spot vol correlation": 0.5,
      },
      { name: "A", vol: 0.3, tenor: "1Y" },
      { name: "B", spot: 87, vol: 0.31 },
    );
    for (const [book, market] of [
      [BOOK, moving(MARKET)],
      [straddle(-100), steep],
    ]) {
      const risk = report(valueAtRisk(book, market, [["paths=8192; horizon=0.0002"]]));
      expect(Math.abs(risk["full revaluation"] / risk["delta gamma"] - 1)).toBeLessThan(0.03);
    }
  });
});

test("a ladder reads spot and vol as pricing each path would", () => {
  const market = readMarket(changed(MARKET, { "vol of vol": 1.2, skew: -0.2 }));
  const book = readBook(straddle(-100), market);
  const value = valueSurface(book, market, [0]);
  const exact = (spot: number, volMove: number) => value([spot], undefined, [0.22 * Math.expm1(volMove)]);
  const ladder = ladderOf(exact, market.underlyings[0], 0.04);
  for (const spot of [60, 91.3, 102, 117.7])
    for (const volMove of [-1.19, -0.33, 0.07, 0.7, 2])
      expect(ladder(spot, volMove) / exact(spot, volMove)).toBeCloseTo(1, 4);
});

test("a typed payoff revalues as the same product in closed form does", () => {
  const terms = { underlying: "A, B", expiry: 0.3, quantity: -100 };
  const [typed, closed] = [
    { product: "custom", payoff: "MAX(S1-S2-12,0)" },
    { product: "spread", strike: 12 },
  ].map(
    (product) =>
      report(valueAtRisk(table({ ...terms, ...product }), MARKET, [["paths=4096; horizon=10BD"]]))["full revaluation"],
  );
  expect(typed / closed).toBeCloseTo(1, 3);
});

test("revaluation is seeded, starts in a worker, and gives up on work that cannot finish", () => {
  const revalued = (options: string) => run(BOOK.slice(0, 3), MARKET, `method=full revaluation; ${options}`)[1];
  expect(revalued("seed=2")).toEqual(revalued("seed=2"));
  expect(revalued("seed=2")).not.toEqual(revalued("seed=3"));
  expect(revalued("seconds=1e-30")[1]).toMatch(/not run/);
  expect(() => withinBudget(1e6, () => valueAtRisk(BOOK, MARKET))).toThrow(Overtime);
});

test("pasted greeks get the four quadratic methods, and must have the greeks that move", () => {
  expect(run(WORKED.greeks, WORKED.market)).toHaveLength(5);
  expect(() => run(table({ underlying: "A", gamma: 1 }), MARKET)).toThrow(/needs delta/);
  expect(() => run(WORKED.greeks, changed(MARKET, { "vol of vol": 0.8 }))).toThrow(/needs vega/);
  expect(() => run(WORKED.greeks, MARKET, "theta=true")).toThrow(/needs theta/);
});

test.each([
  ["confidence=99", /write 99%/],
  ["confidence=5%", /above 50%/],
  ["horizon=10", /10BD/],
  ["confidence=99.99%", /paths=100000/],
])("refuses %s", (options, message) => {
  expect(() => run(BOOK, MARKET, options)).toThrow(message);
});
