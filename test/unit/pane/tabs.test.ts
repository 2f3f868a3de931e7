import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { referenceSheet } from "../../../taskpane/curvature/reference";
import { reviewDeal } from "../../../taskpane/curvature/review";
import { reviewSheet, surfaceSheet } from "../../../taskpane/curvature/sheets";
import { surfaceOf, SURFACES, timeAt } from "../../../taskpane/curvature/surface";
import { EXAMPLES } from "../../../taskpane/examples/catalogue";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { exampleSheet, withReferences } from "../../../taskpane/examples/function-list";
import { searchFunctions } from "../../../taskpane/examples/search";
import { LABELS } from "../../../taskpane/inputs/survey";
import { reportLimits } from "../../../taskpane/limits/report";
import { reportSheet, zoneSheet } from "../../../taskpane/limits/sheets";
import { columnOf, rowOf } from "../../../taskpane/sheets/live";
import { compareHedges, hedgesOf } from "../../../taskpane/static-hedge/compare";
import { hedgeSheet } from "../../../taskpane/static-hedge/sheet";
import { cellsOf, deskOn, formulasOf, MARKET, sheetOf } from "./desk";

const example = (title: string) => EXAMPLES.find((each) => each.title === title)!.plan();
const onBook = (book, typed = {}) => deskOn(sheetOf("S", { A1: MARKET, A6: book })).reading(typed);

describe("limits", () => {
  test("take the stress from the USD/INR sheet, and the plan cures the breaches", async () => {
    const report = await reportLimits(await deskOn(await example("USD/INR book")).reading(), {});
    const { zone, check, plan, limits } = report;
    expect([zone.loss, zone.spotMove, zone.volMove]).toEqual([500_000, 0.2, 0.01]);
    expect(columnOf(check, "status")).toContain("breach");
    const cured = await call("LIMITS", [
      [...zone.book.values, ...plan.value!.values],
      zone.market.values,
      limits.values,
    ]);
    expect(new Set(columnOf({ values: cured }, "status"))).toEqual(new Set(["ok"]));
    expect(formulasOf(await reportSheet(report)).join()).toMatch(/XG\.LIMITS\(.*XG\.BUCKETS.*XG\.LIMITS\.PLAN/);
  });

  test("have defaults that put the book inside the grid", async () => {
    const report = await reportLimits(await deskOn(dealReview).reading({ "spot move": "5%", down: "gamma" }), {});
    const { zone } = report;
    expect([zone.spotMove, zone.across]).toEqual([5, "delta"]);
    expect(-zone.worst).toBeLessThan(zone.loss);
    expect(zone.picture.pnl.flat().some((pnl) => pnl < -zone.loss)).toBe(true);
    expect(report.plan.problem).toBeUndefined();
    expect((await zoneSheet(zone)).highlights!.map(({ tone }) => tone)).toEqual(["good", "bad", "marked", "shaded"]);
  });

  test("work on greeks from another system", async () => {
    const greeks = [
      ["underlying", "delta", "gamma"],
      ["B", 10, -4],
    ];
    const report = await reportLimits(await onBook(greeks, { book: "A6:C7", "spot move": "2" }), {});
    expect(report.zone.worst).toBe(-10 * 2 - 0.5 * 4 * 2 ** 2);
    expect(columnOf(report.check, "measure")).toEqual(["delta", "gamma"]);
    expect(formulasOf(await reportSheet(report))).toHaveLength(2);
  });
});

describe("curvature", () => {
  test("rejects Chicot's binary, and each surface is laid out", async () => {
    const review = await reviewDeal(await deskOn(dealReview).reading(), {});
    expect(rowOf(review.verdict.value!, "verdict")).toEqual(["reject"]);
    expect(formulasOf(await reviewSheet(review, true))).toHaveLength(3);
    for (const name of Object.keys(SURFACES))
      expect(formulasOf(await surfaceSheet(review, name, timeAt(review, name, 0))).at(-1)).toMatch(/^=XG\.MAC\.GRID/);
  });

  test("today's hedges leave no slope or curvature along either axis", async () => {
    const review = await reviewDeal(await deskOn(dealReview).reading(), {});
    const bend = async (name) => {
      const { levels, values } = await surfaceOf(review, name, 0, {});
      const at = levels[0].indexOf(100);
      return Math.abs(values[at + 1][at] - values[at][at]) + Math.abs(values[at][at - 1] - values[at][at]);
    };
    expect(await bend("hedged")).toBeLessThan(0.01 * (await bend("price")));
  });

  test("there is no verdict until a reference is on a sheet, and a call at the money is offered as its own", async () => {
    const book = [
      ["product", "underlying", "strike", "expiry", "quantity"],
      ["call", "B", 50, "6M", -300],
    ];
    const desk = deskOn(sheetOf("S", { A1: MARKET, A6: book }));
    const without = await reviewDeal(await desk.reading(), {});
    expect(without.verdict).toBeUndefined();
    expect(formulasOf(await reviewSheet(without, true))[1]).toMatch(/^=IF\(COUNTA.*"no reference",XG.CC.ACCEPT/);
    desk.plans.push(await referenceSheet(without));
    const review = await reviewDeal(await desk.reading(), {});
    expect(rowOf(review.verdict.value!, "ratio")[0]).toBeCloseTo(1, 6);
    expect((await surfaceOf(review, "mac", 0.1, {})).values[0]).toHaveLength(1);
  });
});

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
    expect(comparison.price).toBeLessThan(0);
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
    expect(new Set(columnOf(comparison.scenarios, "barrier"))).toEqual(new Set([rung]));
    const [{ legs, unwind, cost }, ...others] = hedgesOf(comparison);
    expect(others).toEqual([]);
    expect(cost / comparison.price).toBeCloseTo(1, 4);
    const [, type, , spacing] = terms;
    const [step, knock] = type === "call" ? [spacing, "up-in"] : [-spacing, "down-in"];
    const last = columnOf(legs, "strike").at(-1);
    const [timeLeft] = columnOf(comparison.scenarios, "time left");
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
    expect(side * columnOf(comparison.scenarios, "barrier")[0]).toBe(Math.min(...touches.map((level) => side * level)));
    expect(Math.abs(cost / comparison.price - 1)).toBeLessThan(0.02);
  });

  test("a ladder with no rung in reach says so", async () => {
    await expect(compareHedges(await onRungs(["ladder", "call", 100, 900, null]), {})).rejects.toThrow(/next rung/);
  });
});

describe("examples", () => {
  test.each(EXAMPLES.filter(({ title }) => title !== "Reprojection"))(
    "the pane finds the tables of $title",
    async ({ plan }) => {
      const laid = await plan();
      const desk = deskOn(laid);
      await desk.reading();
      const found = Object.entries(desk.choices.snapshot().found).filter(([role]) => !LABELS.includes(role));
      expect(Object.fromEntries(found.map(([role, text]) => [role, text.split("!")[1]]))).toEqual(laid.names);
    },
  );

  test("every function's example has a sheet with the names that it uses", () => {
    for (const declaration of searchFunctions("")) {
      const plan = exampleSheet(declaration);
      expect(formulasOf(plan)).toEqual([declaration.example]);
      expect("market" in plan.names!).toBe(/[(,] ?market[,)]/.test(declaration.example));
    }
  });

  test("search puts names first, and references replace names but not text", () => {
    expect(searchFunctions("=xg.carr")[0].metadata.id).toBe("CARR");
    expect(searchFunctions("no such thing at all zzz")).toEqual([]);
    expect(withReferences('=XG.F(book, "book")', { book: "S!$A$1" })).toBe('=XG.F(S!$A$1, "book")');
  });
});
