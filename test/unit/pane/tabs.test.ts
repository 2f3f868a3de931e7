import { describe, expect, test } from "vitest";
import { referenceSheet } from "../../../taskpane/curvature/reference";
import { reviewDeal } from "../../../taskpane/curvature/review";
import { reviewSheet, surfaceSheet } from "../../../taskpane/curvature/sheets";
import { surfaceOf, SURFACES, timeAt } from "../../../taskpane/curvature/surface";
import { EXAMPLES } from "../../../taskpane/examples/catalogue";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { exampleSheet, withReferences } from "../../../taskpane/examples/function-list";
import { searchFunctions } from "../../../taskpane/examples/search";
import { LABELS } from "../../../taskpane/inputs/survey";
import { rowOf } from "../../../taskpane/sheets/live";
import { deskOn, formulasOf, MARKET, sheetOf } from "./desk";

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
