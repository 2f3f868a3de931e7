import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { readBook, readMarket } from "../../../src/tables";
import { records, table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";

const quote = (name, spot, vol, more = {}) => ({
  name,
  spot,
  vol,
  rate: 0.043,
  yield: 0.012,
  correlation: 0.55,
  ...more,
});
const MARKET = table(quote("SPX", 6138, 0.205), quote("SX5E", 4735, 0.26));
const price = (trade, market = MARKET) => xg("PRICE", table({ expiry: 1.5, ...trade }), market);

describe("initial", () => {
  const DIVIDED = table(quote("SPX", 6138 / 6000, 0.205), quote("SX5E", 4735 / 5000, 0.26));
  const one = { underlying: "SPX", initial: 6000, type: "put", strike: 0.9 };
  const two = { underlying: "SPX, SX5E", initial: "6,000; 5,000", type: "put", strike: 0.9 };

  test.each([
    { ...one, product: "vanilla", exercise: "american" },
    { ...one, product: "forward" },
    { ...one, product: "binary" },
    { ...one, product: "self-quanto" },
    { ...one, product: "power", power: 2 },
    { ...one, product: "log contract", strike: 0 },
    { ...one, product: "barrier", knock: "down-out", barrier: 0.6, rebate: 0.03 },
    { ...one, product: "double barrier", knock: "in", barrier: 0.6, "upper barrier": 1.3 },
    { ...one, product: "touch", knock: "down-in", barrier: 0.7 },
    { ...one, product: "lookback", extreme: 0.85 },
    { ...one, product: "ladder", rung: 0.05 },
    { ...one, product: "asian", fixings: 8, start: -0.5, "so far": 0.97 },
    { ...two, product: "quanto" },
    { ...two, product: "worst-of" },
    { ...two, product: "best-of binary" },
    { ...two, product: "basket", weights: "0.3; 0.7" },
    { ...two, product: "spread", strike: 0.05 },
    { ...two, product: "spread", strike: 0 },
    { ...two, product: "autocall", "call level": 1, barrier: 0.65, coupon: 0.02, fixings: 6 },
    { ...two, product: "custom", payoff: "MAX(0.9-MIN(S1,S2),0)" },
  ])("makes a $product the same trade on divided spots", (terms) => {
    const trade = { quantity: -5e6, expiry: 1.5, ...terms };
    const expected = price({ ...trade, initial: 0 }, DIVIDED);
    expectNear(price(trade), expected, 1e-7);
    expectNear(xg("PRICE", xg("BOOK", table(trade), MARKET), MARKET), expected, 1e-7);
  });

  test("sizes the options that hedge a note's gamma by its notional", async () => {
    const note = { ...two, product: "worst-of", expiry: 0.25, quantity: -5e6 };
    const scenarios = table(
      { name: "half", gamma: "initial", ratio: 0.5 },
      { name: "rehedged", gamma: "rehedge", ratio: "match" },
    );
    const stdevs = async (trade, market) =>
      (await call("HEDGE.SIM", [table(trade), market, scenarios, "paths=512; steps=10"])).find(
        ([label]) => label === "stdev",
      );
    const [found, expected] = [await stdevs(note, MARKET), await stdevs({ ...note, initial: 0 }, DIVIDED)];
    for (const column of [1, 2]) expectNear(found[column], expected[column], 1e-3);
  });

  test("of spot stays put as spot moves", () => {
    const [struck, fixed] = ["spot", "6138; 4735"].map((initial) =>
      table({ ...two, product: "worst-of", expiry: 1, initial }),
    );
    expect(xg("GAMMAS", struck, MARKET)).toEqual(xg("GAMMAS", fixed, MARKET));
  });

  test.each([
    { product: "put", underlying: "SPX", strike: 5500, initial: 6000 },
    { product: "put", underlying: "SPX", strike: 5500, initial: "JB" },
    { product: "stock", underlying: "SPX", initial: 6000 },
    { product: "worst-of", underlying: "SPX, SX5E", strike: 4500, initial: "6000; 5000" },
    { product: "custom", underlying: "SPX", payoff: "IF(S1>6200,1,0)", initial: 6000 },
  ])("is passed over beside levels of spot: $product", (trade) => {
    expect(price(trade)).toBe(price({ ...trade, initial: 0 }));
    const findings = records(xg("CHECK", table({ expiry: 1, ...trade }), MARKET));
    expect(findings[0].message).toMatch(/initial.*passed over/);
  });

  test("under another header, is passed over where the levels could be either", () => {
    const euro = table(quote("EURUSD", 1.1, 0.09));
    for (const trade of [{ product: "put", strike: 1.12 }, { product: "lookback" }])
      expect(price({ ...trade, "Initial Spot": 1.08 }, euro)).toBe(price(trade, euro));
    const inPercent = price({ product: "put", strike: "100%", "Initial Spot": 1.08 }, euro);
    expectNear(inPercent, price({ product: "put", strike: 1.08 }, euro) / 1.08, 1e-12);
  });

  test.each([
    [{ strike: 4500, initial: "spot" }, /such as 90%/],
    [{ initial: 6000 }, /each of the 2/],
    [{ strike: 90 }, /Write 90% or 0.9/],
    ...[0.9, 1, 90, "90%"].map((strike) => [{ initial: 0, strike }, /add an initial column/]),
  ])("%j is refused", (change, message) => {
    expect(() => price({ ...two, product: "worst-of", ...change })).toThrow(message);
  });
});

describe("the guard against percentages", () => {
  const BARRIER = { product: "barrier", underlying: "SPX", type: "put", knock: "down-in", strike: 6000 };

  test.each([{ barrier: 0.5 }, { barrier: 0.6375 }, { barrier: 4000, strike: 0.975 }])("takes %j", (terms) => {
    expect(() => price({ ...BARRIER, ...terms })).toThrow("not a percentage of spot");
  });

  test("never takes a book that XG returned", () => {
    const book = table({ ...BARRIER, strike: "1.125", barrier: "0.5", expiry: 1 });
    expect(xg("PRICE", xg("BOOK", book, MARKET), MARKET)).toBe(xg("PRICE", book, MARKET));
  });

  test("takes a rebate that is the trade's whole", () => {
    expect(() => price({ ...BARRIER, barrier: 4000, rebate: 50_000 })).toThrow("Divide it by the quantity");
  });
});

describe("named strikes", () => {
  const strikeOf = (market, strike, type = "call") =>
    readBook(table({ product: type, strike, expiry: 0.75 }), readMarket(market))[0].terms.strike;
  const SKEWED = table(quote("SPX", 6138, 0.205, { skew: -0.25, smile: 0.3 }));

  test("ATM is spot, and ATMF the forward", () => {
    expect(strikeOf(SKEWED, "ATM")).toBe(6138);
    expectNear(strikeOf(SKEWED, "atmf"), 6138 * Math.exp(0.031 * 0.75), 1e-14);
  });

  test.each([
    ["call", "25D", 0.25],
    ["put", "10 delta", -0.1],
    ["put", "75DP", -0.75],
  ])("a %s at %s has that delta on its smile", (product, strike, delta) => {
    expectNear(xg("GREEK", table({ product, strike, expiry: 0.75 }), SKEWED, "delta"), delta, 1e-10);
  });

  test.each(["spot", "forward premium"])("on a currency pair they follow the %s convention", (convention) => {
    const market = table(quote("USDJPY", 151.3, 0.1, { rr25: -0.015, bf25: 0.004, convention }));
    const wing = xg("FX.STRIKE", "put", 0.25, 151.3, 0.75, 0.1115, 0.043, 0.012, convention)[0][0];
    expectNear(strikeOf(market, "25D", "put"), wing, 1e-10);
    const halfVariance = (convention === "spot" ? 0.5 : -0.5) * 0.01 * 0.75;
    expectNear(strikeOf(market, "ATM"), 151.3 * Math.exp(0.031 * 0.75 + halfVariance), 1e-10);
  });

  test("a delta of the other type, or on several underlyings, is refused", () => {
    expect(() => strikeOf(SKEWED, "25DP")).toThrow("is a call");
    expect(() => price({ product: "worst-of", strike: "ATM" })).toThrow("initial");
  });
});

describe("a barrier that is looked at on the expiry alone", () => {
  const SKEWED = table(quote("SPX", 6138, 0.205, { skew: -0.15, smile: 0.1 }));
  const cases = ["call", "put"].flatMap((type) =>
    ["down-out", "down-in", "up-out", "up-in"].flatMap((knock) =>
      [5500, 6700].map((barrier) => ({ type, knock, barrier })),
    ),
  );

  test.each(cases)("is its typed payoff: $knock $type at $barrier", ({ type, knock, barrier }) => {
    const trade = { product: "barrier", type, knock, barrier, strike: 6000, rebate: 40, "Barrier Style": "European" };
    const vanilla = type === "call" ? "MAX(S1-6000,0)" : "MAX(6000-S1,0)";
    const [touched, untouched] = knock.endsWith("in") ? [vanilla, 40] : [40, vanilla];
    const payoff = `IF(S1${knock.startsWith("up") ? ">=" : "<="}${barrier}, ${touched}, ${untouched})`;
    const value = price(trade, SKEWED);
    expectNear(value, price({ product: "custom", payoff }, SKEWED), 1e-6);
    const book = table({ ...trade, expiry: 1.5 });
    for (const id of ["BOOK", "CARR"]) expectNear(xg("PRICE", xg(id, book, SKEWED), SKEWED), value, 1e-12);
  });

  test("may be a corridor or a touch", () => {
    const corridor = { product: "double barrier", knock: "out", strike: 6000, barrier: 5500, "upper barrier": 6700 };
    const payoff = "IF(AND(S1>5500,S1<6700),MAX(S1-6000,0),0)";
    expectNear(
      price({ ...corridor, monitoring: "expiry" }, SKEWED),
      price({ product: "custom", payoff }, SKEWED),
      1e-6,
    );
    const touch = { product: "touch", knock: "up-in", barrier: 6700, monitoring: "European" };
    expectNear(price(touch, SKEWED), price({ product: "binary", strike: 6700 }, SKEWED), 1e-12);
  });

  test("counts a spot on the barrier as a touch", () => {
    const trade = { product: "barrier", "Barrier Type": "Up", knock: "EKO", strike: 6000, barrier: 6138, expiry: "0D" };
    expect(price(trade, SKEWED)).toBe(0);
  });
});
