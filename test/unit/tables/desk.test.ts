import { describe, expect, test } from "vitest";
import { readBook, readFilled, readMarket, readPosition, readVector } from "../../../src/tables";
import { readLimits } from "../../../src/tables/limits";
import { xg } from "../support/sheet";
import { field, MARKET, market, refusal, table, turned } from "./support";

const CALL = { product: "vanilla", underlying: "A", type: "call", strike: 105, expiry: 0.5, quantity: 1000 };
const PUT = { ...CALL, underlying: "B", type: "put", quantity: 500 };
const GREEKS = table({ underlying: "A", delta: 20, A: 3, B: -1 }, { underlying: "B", delta: -10, B: 2 });

const book = (...trades) => readBook(table(...trades), market);
const complaint = (work) => refusal(work).message;
const renamed = ([header, ...rows], from, to) => [header.map((text) => (text === from ? to : text)), ...rows];
const beside = (grid, ...column) => grid.map((row, i) => [...row, column[i]]);
const above = (grid, ...cells) => [...grid, grid[0].map(() => 0), grid[0].map((_, i) => cells[i] ?? 0)];
const marketOf = (...names) => readMarket(table(...names.map((name) => ({ name, spot: 100, vol: 0.2 }))));

describe("totals and footnotes", () => {
  test.each(["Total", "Grand Total", "Subtotal:", "Source: Murex", "* indicative"])("%s is passed over", (label) => {
    const limits = table({ measure: "delta", limit: 5 });
    expect(readBook(above(table(CALL), label), market)).toEqual(book(CALL));
    expect(readBook(turned(above(table(CALL), label)), market)).toEqual(book(CALL));
    expect(readMarket(above(MARKET, label))).toEqual(market);
    expect(readPosition(above(GREEKS, label), market)).toEqual(readPosition(GREEKS, market));
    expect(readLimits(above(limits, label), market)).toEqual(readLimits(limits, market));
  });

  test("a total may have its sums", () => {
    expect(book(CALL, { underlying: "A Total", quantity: 1000 })).toEqual(book(CALL));
    expect(readPosition(above(GREEKS, "Total", 10, 2, 1), market)).toEqual(readPosition(GREEKS, market));
  });

  test("a trade is never taken for one", () => {
    const oil = marketOf("TOTAL");
    expect(book({ id: "Total", ...CALL })).toHaveLength(1);
    expect(complaint(() => book(CALL, { ...CALL, product: "Total" }))).toMatch(/row 3, column product/);
    expect(complaint(() => book(CALL, { product: "Total return swap", quantity: 5 }))).toMatch(/column product/);
    const unnamed = table({ product: null, underlying: "TOTAL", quantity: 5 });
    expect(complaint(() => readBook(unnamed, oil))).toMatch(/column product/);
    expect(readPosition(table({ underlying: "Total", gamma: 2 }), oil)).toMatchObject({ greeks: { gamma: [[2]] } });
  });
});

describe("columns of the user's own", () => {
  test.each(["Richtung", null])("sales under the header %s are not read as purchases", (header) => {
    const cells = beside(table(CALL, PUT), header, "Buy", "Sell");
    expect(complaint(() => readBook(cells, market))).toMatch(/row 3.*"Sell".*head this column side/);
  });

  test("a client's side is passed over beside signed quantities", () => {
    const sold = { ...PUT, quantity: -500 };
    expect(book({ ...CALL, client: "Sell" }, { ...sold, client: "Buy" })).toEqual(book(CALL, sold));
  });

  test("puts under an unknown header are not read as calls", () => {
    const cells = renamed(table(CALL, PUT), "type", "Art");
    expect(complaint(() => readBook(cells, market))).toMatch(/row 3, column Art.*head this column type/);
    const named = renamed(table(CALL, { ...PUT, product: "put" }), "type", "Art");
    expect(readBook(named, market)).toEqual(book(CALL, PUT));
  });

  test("nor are a limit's underlyings dropped", () => {
    const limits = table({ measure: "vega", scope: "each", limit: 5 }, { measure: "delta", scope: "B", limit: 5 });
    expect(complaint(() => readLimits(limits, market))).toMatch(/row 3, column scope.*head its column underlying/);
  });

  test.each([
    ["Open Qty", /means quantity/],
    ["Base notional", /means quantity/],
    ["Notional (m)", /units are not applied. Convert/],
  ])("%s does not leave the quantity at 1", (header, advice) => {
    expect(complaint(() => readBook(renamed(table(CALL), "quantity", header), market))).toMatch(advice);
    expect(book({ ...CALL, [header]: 7 })).toEqual(book(CALL));
  });

  test.each(["Notional Amount", "No. of options", "Face"])("%s is the quantity", (header) => {
    expect(readBook(renamed(table(CALL), "quantity", header), market)[0].quantity).toBe(1000);
  });

  test("numbers that would be expected to count are refused", () => {
    expect(complaint(() => book({ ...CALL, participation: 1.5 }))).toMatch(/head it payout/);
    expect(complaint(() => readMarket(beside(MARKET, "Repo (bp)", 40)))).toMatch(/add it to the yield/);
    expect(complaint(() => readMarket(renamed(MARKET, "yield", "rf")))).toMatch(/foreign rate/);
    expect(complaint(() => readPosition(renamed(GREEKS, "delta", "Cash delta"), market))).toMatch(/means delta/);
    expect(book({ ...CALL, multiplier: 1, cap: "Large", expired: "no", "payout ccy": "USD" })).toEqual(book(CALL));
  });

  test("0.6 under rate (%) is not 60%", () => {
    const quote = (rate) => table({ name: "A", spot: 100, vol: 0.2, "rate (%)": rate });
    expect(complaint(() => readMarket(quote(0.6)))).toMatch(/write 0.6% or 0.006/);
    expect(readMarket(quote(0.006)).underlyings[0].curves.rate[0].level).toBe(0.006);
  });
});

describe("levels", () => {
  test.each(["95%", "100%", 0.95, 1.1])("a strike of %s is refused on a spot of 100", (strike) => {
    expect(complaint(() => book({ ...CALL, strike }))).toMatch(/column strike.*not a percentage of spot/);
  });

  test("so are percentages as arguments", () => {
    expect(complaint(() => xg("VANILLA", "call", 100, "95%", 1, 0.2))).toMatch(/^strike.*percentage of spot/);
    expect(xg("VANILLA", "call", "100%", "95%", 1, 0.2)).toEqual(xg("VANILLA", "call", 1, 0.95, 1, 0.2));
  });

  test.each([
    [{ strike: "0.95" }, 0.95],
    [{ strike: 0.01 }, 0.01],
    [{ product: "variance swap", strike: "60%" }, 0.6],
    [{ product: "spread", underlying: "A, B", strike: 0.75 }, 0.75],
    [{ product: "worst-of", underlying: "A, B", weights: "1/100, 1/98", strike: "95%" }, 0.95],
  ])("%j is a level", (terms, strike) => {
    expect(book({ ...CALL, ...terms })[0].terms.strike).toBe(strike);
  });
});

describe("lists in one cell", () => {
  test.each([
    ["3M,1Y", [0.25, 1]],
    ["3M, 1Y", [0.25, 1]],
    ["1Y 6M", [1.5]],
    ["0,5", [0.5]],
    ["-10% 0% 10%", [-0.1, 0, 0.1]],
  ])("%s", (text, values) => {
    expect(readVector(text, "x").map((item) => item.signedTime())).toEqual(values);
  });

  test("several values are never read as one, nor one as several", () => {
    for (const text of ["3M,1Y", "1M 3M"]) expect(complaint(() => field(text).time())).toMatch(/a tenor such as/);
    expect(complaint(() => readFilled("90,100,110", "strikes"))).toMatch(/semicolon/);
    expect(complaint(() => readVector("1,000,2,000", "x")[0].number())).toMatch(/must be a number/);
    expect(readFilled("1,000,000", "strikes").map((item) => item.number())).toEqual([1e6]);
  });
});

describe("tickers", () => {
  test("T and K may head a gamma matrix", () => {
    const gammas = table({ underlying: "T", T: 3, K: -1 }, { underlying: "K", K: 2 });
    const position = readPosition(gammas, marketOf("T", "K"));
    expect(position.kind === "greeks" && position.greeks.gamma.flat()).toEqual([3, -1, -1, 2]);
  });

  test("a numeric one is not read as a number in a payoff", () => {
    const read = (payoff) => readBook(table({ product: "custom", expiry: 1, payoff }), marketOf(700));
    expect(complaint(() => read("MAX(700-95,0)"))).toMatch(/write S1/);
    for (const payoff of ["MAX('700'-95,0)", "MAX(700-S1,0)"]) expect(read(payoff)).toHaveLength(1);
  });
});
