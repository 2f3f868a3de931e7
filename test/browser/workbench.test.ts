import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { call } from "../../functions/runtime/call";
import { FUNCTIONS } from "../../functions/runtime/catalog";
import { dealReview } from "../../taskpane/examples/deal-review";
import { TONES } from "../../taskpane/workbook/look";
import type { PlanCell, SheetPlan } from "../../taskpane/workbook/plan";
import { STORAGE_KEY } from "../../workbench/storage";
import { openWorkbench, PATIENCE, type WorkbenchDriver } from "./support/workbench";

let workbench: WorkbenchDriver;
beforeAll(async () => void (workbench = await openWorkbench()));
afterAll(() => workbench?.close());

const f = (formula: string) => ({ formula });
const review = (name: string) => workbench.workbook.addSheet({ ...dealReview, name });
const sheet = (name: string, rows: PlanCell[][], rest: Partial<SheetPlan> = {}) =>
  workbench.workbook.addSheet({ name, blocks: [{ at: "A1", rows }], ...rest });
const status = () => expect.poll(() => workbench.status.textContent(), PATIENCE);

async function calculated(reference: string) {
  await workbench.calculated();
  return workbench.values(reference);
}
const number = async (reference: string) => (await calculated(reference))[0][0] as number;

describe("the functions", () => {
  it("open on Chicot's deal, at his price", async () => {
    expect(await workbench.sheetNames()).toEqual(["Deal review"]);
    expect(await workbench.errorCells()).toEqual([]);
    expect(await workbench.shown("B14")).toEqual([[expect.stringContaining("-0.102338")]]);
    expect(await workbench.values("A19:C19")).toEqual([["underlying", "A", "B"]]);
  });

  it("follow a typed formula and a changed spot", async () => {
    // A symmetric two-by-two matrix has eigenvalues of mean ± radius.
    const largestEigenvalue = async () => {
      const [[a, b], [, d]] = (await calculated("B20:C21")) as number[][];
      return Math.abs(a + d) / 2 + Math.hypot((a - d) / 2, b);
    };
    await workbench.type("H5", "=XG.MAC(A5:G6,A9:F11)");
    const [before, cumulated] = [await number("H5"), await number("B16")];
    expect(before / (await largestEigenvalue())).toBeCloseTo(1, 9);

    await workbench.type("B10", "110");
    expect(await number("H5")).not.toBeCloseTo(before, 5);
    expect((await number("H5")) / (await largestEigenvalue())).toBeCloseTo(1, 9);
    const [[expected]] = await call("CC.TOTAL", [await workbench.values("book"), await workbench.values("market")]);
    expect((await number("B16")) / (expected as number)).toBeCloseTo(1, 9);
    expect(await number("B16")).not.toBe(cumulated);
  });

  it("are offered, with their help, as a formula is typed", async () => {
    await workbench.type("H7", "=XG.CC.T", { enter: false });
    const help = FUNCTIONS.get("CC.TOTAL")!.metadata.description!.slice(0, 20);
    await expect.poll(() => workbench.page.getByText(help).count(), PATIENCE).toBeGreaterThan(0);
    await workbench.page.evaluate(() => window.workbench.book.abortEditingAsync());
  });

  it("show an error's message until it is mended", async () => {
    await review("Errors");
    await workbench.set("C10", [["high"]]);
    await status().toMatch(/^B14: .*vol.*high/s);
    await workbench.select("B15");
    await status().toMatch(/^B15: /);
    await workbench.set("C10", [[0.2]]);
    expect(await workbench.errorCells()).toEqual([]);
    await status().toMatch(/^Type =XG/);
  });

  it("take array constants, a skipped argument and a typed percentage", async () => {
    const book = '{"product","underlying","strike","expiry";"worst-of binary","A, B",105,"90BD"}';
    const market = '{"name","spot","vol","correlation";"A",100,0.2,0;"B",100,"20%",0}';
    await sheet("Arguments", [[f(`=XG.PRICE(${book},${market})`), f('=XG.VANILLA("call",100,95,"6M",20%,,0.03)')]]);
    const [[vanilla]] = await call("VANILLA", ["call", 100, 95, "6M", 0.2, 0, 0.03]);
    expect(await calculated("A1:B1")).toEqual([[expect.closeTo(0.102338, 6), expect.closeTo(vanilla as number, 12)]]);
  });

  it("wait for a slow call, and drop it when its input changes", async () => {
    await review("Slow");
    const simulate = f('=INDEX(XG.HEDGE.SIM(book,market,A24:F25,"paths="&H1),2,2)');
    await workbench.set("H1", [[10_000_000], [simulate], [f("=H2*2")]]);
    await status().toMatch(/^Calculating/);
    expect(await workbench.value("H2")).toEqual({ type: "Error", basicValue: "#GETTING_DATA" });
    await workbench.set("H1", [[1000]]);
    expect(await calculated("H2:H3")).toEqual([[expect.closeTo(0.102338, 6)], [expect.closeTo(0.204676, 5)]]);
    await status().toMatch(/^Type =XG/);
  });
});

describe("references", () => {
  it("read a spill with #, as it grows and shrinks", async () => {
    await sheet("Spill", [[2, f("=SUM(D1#)"), f("=SEQUENCE(A1)"), f("=C1#*10"), f("=SUM(Spill!$C$1#)")]]);
    for (const [size, sum] of [
      [2, 3],
      [5, 15],
      [1, 1],
      [3, 6],
    ]) {
      await workbench.set("A1", [[size]]);
      expect(await calculated("A1:E1")).toEqual([[size, 10 * sum, 1, 10, sum]]);
    }
  });

  it("pass one function's spill to another", async () => {
    await review("Chain");
    await workbench.set("H1", [[f("=XG.MAC(A19#,market)")]]);
    await workbench.set("B11", [[93]]);
    expect((await number("H1")) / (await number("B15"))).toBeCloseTo(1, 9);
  });

  it("follow a chain of spills that is read by plain ranges", async () => {
    const chain = ["=SEQUENCE(6)*A1", "=B2:B6*2", "=C2:C5*2", "=D2:D4*2", "=SUM(E2:E3)"];
    await sheet("Ranges", [[1, ...chain.map(f)]]);
    expect(await number("F1")).toBe(88);
    await workbench.set("A1", [[10]]);
    expect(await number("F1")).toBe(880);
  });

  it("keep each sheet's names apart", async () => {
    await sheet("First one", [[1]], { names: { level: "A1" } });
    await sheet("Second", [[2, f("=level*1"), f("='First one'!level*1")]], { names: { level: "A1" } });
    expect(await calculated("B1:C1")).toEqual([[2, 1]]);
    await sheet("Third", [[f("=level*1"), f("=Second!level*1")]]);
    expect(await calculated("A1:B1")).toEqual([[{ type: "Error", basicValue: "#NAME?" }, 2]]);
  });

  it("follow a name's sheet when that is renamed, and go with it when it is deleted", async () => {
    const { page } = workbench;
    await page.evaluate(() => void window.workbench.book.getSheetByName("Second")!.setName("Desk 2"));
    expect(await workbench.formula("Third!B1")).toBe("='Desk 2'!level*1");
    expect(await calculated("B1")).toEqual([[2]]);
    const left = await page.evaluate(() => {
      const { book } = window.workbench;
      book.deleteSheet(book.getSheetByName("Desk 2")!);
      return book.getDefinedNames().filter((name) => name.getName() === "level").length;
    });
    expect(left).toBe(1);
  });
});

it("paints spilled cells, the first highlight winning", async () => {
  await sheet("Paint", [[f("=SEQUENCE(5)")]], {
    colourScales: [{ range: "A1:A5", kind: "sequential" }],
    highlights: [
      { range: "A1:A5", formula: "=A1=2", tone: "marked" },
      { range: "A1:A5", formula: "=AND(A1>1,A1<4)", tone: "bad" },
    ],
  });
  const fills = () => Promise.all(["A1", "A2", "A3", "A5"].map(workbench.fill));
  await expect.poll(fills, PATIENCE).toEqual([undefined, TONES.marked.fill, TONES.bad.fill, "#F4A261"]);
});

describe("the stored workbook", () => {
  const stored = () => workbench.page.evaluate((key) => localStorage.getItem(key), STORAGE_KEY);

  it("keeps edits across a reload, and calculates them again", async () => {
    await review("Kept");
    await workbench.set("B10", [[97]]);
    const before = await workbench.calculated();
    await workbench.reload();
    expect(await workbench.calculated("Kept")).toEqual(before);
    await workbench.set("Kept!B10", [[100]]);
    expect(await number("Kept!B14")).toBeCloseTo(-0.102338, 6);
  });

  it("is left alone, and offered for download, if its format is unknown", async () => {
    const { page } = workbench;
    const future = '{"version":99,"sheets":"mine"}';
    // Written as the page leaves, after its own last save.
    await page.evaluate(
      ([key, text]) => addEventListener("pagehide", () => localStorage.setItem(key, text)),
      [STORAGE_KEY, future],
    );
    await workbench.reload();
    expect(await page.locator("#notice").textContent()).toMatch(/format 99.*not saved/s);
    await workbench.set("B10", [[101]]);
    await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
    expect(await stored()).toBe(future);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Download the saved data").click(),
    ]);
    expect(await readFile(await download.path(), "utf8")).toBe(future);
  });

  it("is reset only once the user agrees", async () => {
    const { page } = workbench;
    const reset = page.locator("#reset");
    page.once("dialog", (dialog) => void dialog.dismiss());
    await reset.click();
    expect(await workbench.value("B10")).toBe(101);
    page.once("dialog", (dialog) => void dialog.accept());
    await Promise.all([page.waitForEvent("load"), reset.click()]);
    await page.waitForFunction(() => Boolean(window.workbench));
    expect(await workbench.value("B10")).toBe(100);
    expect(await page.locator("#notice").isHidden()).toBe(true);
  });
});

it("made no outside request and threw nothing", () => {
  expect(workbench.problems).toEqual([]);
});
