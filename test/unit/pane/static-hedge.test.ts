import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { nextRung } from "../../../src/risk/replication/touches";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { readDeal } from "../../../taskpane/inputs/deal";
import { columnOf } from "../../../taskpane/sheets/live";
import { chosenIn, offersIn } from "../../../taskpane/static-hedge/choice";
import { compareHedges, hedgesOf } from "../../../taskpane/static-hedge/compare";
import { hedgeSheet } from "../../../taskpane/static-hedge/sheet";
import { rowInBook } from "../../../taskpane/static-hedge/source";
import { cellsOf, deskOn, formulasOf, MARKET, sheetOf } from "./desk";

const onBook = (book, typed = {}) => deskOn(sheetOf("S", { A1: MARKET, A6: book })).reading(typed);

describe("static hedges", () => {
  test("a sold barrier's legs are bought, and cost Allen's 3.1955", async () => {
    const comparison = await compareHedges(await deskOn(dealReview).reading({ barrier: "95" }), {});
    const [carr, dek, fitted] = hedgesOf(comparison);
    expect(carr.cost).toBeCloseTo(3.1955, 4);
    expect(dek.cost).toBeCloseTo(3.1955, 1);
    const squares = ({ unwind }) => columnOf(unwind, "gain").reduce((sum, gain) => sum + gain ** 2, 0);
    expect(squares(fitted)).toBeLessThanOrEqual(squares(carr));
    expect(formulasOf(hedgeSheet(comparison, true)).filter((each) => each.startsWith("=XG.UNWIND"))).toHaveLength(3);
  });

  test.each([
    ["double barrier", "call", "out", 100, 85, 120, null, null],
    ["partial barrier", "call", "down-out", 100, 90, null, "1M", "4M"],
    ["touch", null, "up-in", null, 115, null, null, null],
    ["barrier", "put", "down-in", 100, 90, null, null, null],
  ])("a %s in the book is hedged from the other side", async (...terms) => {
    const header = [
      "product",
      "type",
      "knock",
      "strike",
      "barrier",
      "upper barrier",
      "start",
      "end",
      "underlying",
      "expiry",
    ];
    const comparison = await compareHedges(await onBook([header, [...terms, "A", "6M"]]), {});
    expect(hedgesOf(comparison)[0].cost).toBeLessThan(0);
    expect(hedgesOf(comparison).length).toBeGreaterThanOrEqual(2);
    expect(cellsOf(hedgeSheet(comparison, false)).size).toBeGreaterThan(50);
  });

  const RUNG_HEADER = ["product", "type", "strike", "rung", "extreme", "underlying", "expiry", "quantity"];
  const NO_DRIFT = [
    ["name", "spot", "vol", "rate", "yield"],
    ["A", 100, 0.2, 0.03, 0.03],
  ];
  const onRungs = (terms, typed = {}) =>
    deskOn(sheetOf("S", { A1: NO_DRIFT, A6: [RUNG_HEADER, [...terms, "A", "6M", -1]] })).reading(typed);

  test.each([
    [["ladder", "call", 100, 10, null], 110],
    [["ladder", "call", 100, 10, 123], 130],
    [["ladder", "put", 95, 5, null], 90],
  ])("the ladder %j unwinds at %d for nothing but the far rungs that its hedge leaves off", async (terms, rung) => {
    // Fields that only DEK and the fit read are hidden, so what was left in them must not matter.
    const comparison = await compareHedges(await onRungs(terms, { "dek steps": "x", candidates: "nowhere" }), {});
    expect(nextRung([comparison.trade], comparison.quotes)).toBe(rung);
    const [{ legs, unwind, cost }, ...others] = hedgesOf(comparison);
    expect(others).toEqual([]);
    expect(-cost / comparison.price).toBeCloseTo(1, 4);
    const [, type, , spacing] = terms;
    const [step, knock] = type === "call" ? [spacing, "up-in"] : [-spacing, "down-in"];
    const last = columnOf(legs, "strike").at(-1);
    const timeLeft = 0.5 * columnOf(comparison.scenarios, "life left")[0];
    const leftOff = [1, 2, 3, 4, 5, 6, 7, 8].map((k) => ["touch", knock, last + k * step, timeLeft, spacing]);
    const [[worth]] = await call("PRICE", [
      [["product", "knock", "barrier", "expiry", "quantity"], ...leftOff],
      [NO_DRIFT[0], NO_DRIFT[1].with(1, rung)],
    ]);
    expect(columnOf(unwind, "gain")[0]).toBeCloseTo(-worth, 6);
    expect(formulasOf(hedgeSheet(comparison, true)).join()).not.toMatch(/DEK|STATIC.FIT/);
  });

  test.each([
    [["lookback", "call", null, null, null], -1],
    [["lookback", "put", null, null, 108], 1],
    [["lookback", "call", 105, null, null], 1],
  ])("the lookback %j unwinds on its hedge's first touch", async (terms, side) => {
    const comparison = await compareHedges(await onRungs(terms), {});
    const [{ legs, cost }] = hedgesOf(comparison);
    const touches = columnOf(legs, "strike").filter((_, i) => columnOf(legs, "leg")[i] === "digital");
    expect(side * nextRung([comparison.trade], comparison.quotes)).toBe(
      Math.min(...touches.map((level) => side * level)),
    );
    expect(Math.abs(-cost / comparison.price - 1)).toBeLessThan(0.02);
  });

  test("a ladder with no rung in reach says so", async () => {
    await expect(compareHedges(await onRungs(["ladder", "call", 100, 900, null]), {})).rejects.toThrow(/next rung/);
  });
});

const HEADER = ["product", "underlying", "knock", "strike", "barrier", "expiry", "quantity"];
const at = (barrier, quantity = -1) => ["barrier", "A", "down-out", 100, barrier, "6M", quantity];
const CALL = ["call", "A", null, 100, null, "6M", 1];

describe("the chosen trade", () => {
  /** Chooses the second barrier of one book, and gives the place among the barriers of what that finds in another. */
  async function found(header, before, after, text?) {
    const [then, now] = [
      await readDeal(await onBook([header, ...before])),
      await readDeal(await onBook([header, ...after])),
    ];
    const offers = offersIn(now);
    const chosen = chosenIn(text ?? offersIn(then)[1].value, offers, now);
    return typeof chosen === "string" ? chosen : offers.indexOf(chosen);
  }

  test.each([
    ["its barrier is edited", [at(95), at(88), at(85)], 1],
    ["it is given another's terms", [at(95), at(95), at(85)], 1],
    ["a barrier is inserted above it", [at(80), at(95), at(90), at(85)], 2],
    ["a call is inserted above it", [CALL, at(95), at(90), at(85)], 1],
    ["the book is sorted", [at(90), at(85), at(95)], 0],
    ["it is deleted", [at(95), at(85)], "lost"],
  ])("is followed when %s", async (_, after, place) => {
    expect(await found(HEADER, [at(95), at(90), at(85)], after)).toBe(place);
  });

  test("is not taken for its twin", async () => {
    expect(await found(HEADER, [at(90), at(90)], [at(90), at(88)])).toBe(1);
  });

  test("is known by its id, where the book has ids", async () => {
    const before = [
      ["x", ...at(95)],
      ["y", ...at(90)],
    ];
    expect(await found(["id", ...HEADER], before, [["y", ...at(70, 5)], ["z", ...CALL], before[0]])).toBe(0);
    expect(await found(["id", ...HEADER], before, [before[0], ["w", ...at(70)]])).toBe("lost");
  });

  test("is found from the label that an earlier release stored", async () => {
    const book = [at(95), at(88)];
    expect(await found(HEADER, book, book, "2: down-out call at 90")).toBe(1);
  });

  test("says so when its barrier is crossed, and is not replaced when it is lost", async () => {
    await expect(compareHedges(await onBook([HEADER, at(101)]), {})).rejects.toThrow(/trade 1.*101 is already crossed/);
    await expect(compareHedges(await onBook([HEADER, CALL], { barrier: "120" }), {})).rejects.toThrow(
      /already crossed/,
    );
    const [{ value }] = offersIn(await readDeal(await onBook([HEADER, at(90), at(80)])));
    await expect(compareHedges(await onBook([HEADER, at(80)], { trade: value }), {})).rejects.toThrow(/no longer/);
  });

  test("is referred to under its own header, across or down", async () => {
    const stacked = [
      HEADER,
      at(95),
      ["total", null, null, null, null, null, -1],
      HEADER.toReversed(),
      at(90).toReversed(),
    ];
    const deal = await readDeal(await onBook(stacked, { book: "A6:G10" }));
    expect(rowInBook(deal.trades[1], deal)!.text).toMatch(/STACK\(INDEX.*ROW\(S!\$A\$9\).*INDEX.*ROW\(S!\$A\$10\)/);
    const sideways = await readDeal(
      await onBook(
        HEADER.map((name, i) => [name, CALL[i], at(90)[i]]),
        { book: "A6:C12" },
      ),
    );
    expect(rowInBook(sideways.trades[1], sideways)!.text).toMatch(
      /STACK\(TRANSPOSE\(INDEX.*,0,1\)\),TRANSPOSE.*COLUMN\(S!\$C\$6\)/,
    );
  });
});

test("a barrier is taken from a system's export in two currencies, with its side and multiplier", async () => {
  const market = [
    ["name", "spot", "vol"],
    ["USDJPY", 150, 0.1],
    ["EURUSD", 1.1, 0.08],
  ];
  const book = [
    ["Pair", "Side", "Qty", "Mult", "Call/Put", "Strike", "Knock", "Barrier", "Expiry"],
    ["USDJPY", "Buy", 2, 1000, "Put", 148, null, null, "3M"],
    ["EURUSD", "Sell", 4, 125_000, "Call", 1.1, "down-out", 1.06, "6M"],
  ];
  const comparison = await compareHedges(await deskOn(sheetOf("S", { A1: market, A6: book })).reading(), {});
  expect(comparison.trade.quantity).toBe(-500_000);
  expect(hedgesOf(comparison)[0].cost / comparison.price).toBeCloseTo(-1, 3);
  expect(formulasOf(hedgeSheet(comparison, false))[0]).toContain(
    `INDEX(${comparison.book.text},SUM(ROW(S!$A$8),-ROW(S!$A$6),1),0)`,
  );
});

test("a trade is referred to with the title that says that it is sold, and is copied where it needs other rows", async () => {
  const sold = await readDeal(await onBook([["Short positions"], HEADER, at(90, 5)], { book: "A6:G8" }));
  const { text, values } = rowInBook(sold.trades[0], sold)!;
  expect(text).toContain(`INDEX(${sold.book.text},1,0)`);
  expect(await call("PRICE", [await call("STACK", [values.slice(0, 2), values.slice(2)]), MARKET])).toEqual(
    await call("PRICE", [[HEADER, at(90, -5)], MARKET]),
  );

  const market = [
    ["name", "spot", "vol", "asof"],
    ["A", 100, 0.2, "2027-01-04"],
  ];
  const book = [HEADER, at(90).with(5, "04/06/2027"), at(80).with(5, "25/06/2027")];
  const comparison = await compareHedges(await deskOn(sheetOf("S", { A1: market, A6: book })).reading(), {});
  expect([...cellsOf(hedgeSheet(comparison, false)).values()]).toContainEqual(expect.stringContaining("as a copy"));
});
