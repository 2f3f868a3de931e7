// One visit to the workbench, in order: each test starts where the last one ended.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { drivePane, EXAMPLES } from "./support/pane";
import { openWorkbench, PATIENCE, type WorkbenchDriver } from "./support/workbench";

let workbench: WorkbenchDriver;
let pane: ReturnType<typeof drivePane>;
beforeAll(async () => {
  workbench = await openWorkbench();
  pane = drivePane(workbench.page);
});
afterAll(() => workbench?.close());

const home = (range: string) => `'Deal review'!${range}`;
const selection = async () => (await workbench.workbook.readSelection()).reference;

/** The cells after a label in column A of the active sheet, once that has calculated with no error. */
async function beside(label: string) {
  const rows = await workbench.calculated();
  expect(rows.flat().filter((cell) => typeof cell === "object" && cell !== null)).toEqual([]);
  return rows.find((row) => row[0] === label)!.slice(1) as number[];
}

/** Later calculations are quicker without it. */
const discard = (name: string) =>
  workbench.page.evaluate(
    (name) => void window.workbench.book.deleteSheet(window.workbench.book.getSheetByName(name)!),
    name,
  );

describe("Simulate", () => {
  it("follows a typed formula and a changed input, and writes its table and inputs", async () => {
    await workbench.type("E14", "=XG.MAC(A5:G6,A9:F11)");
    const before = (await beside("Value"))[3];
    await workbench.type("B10", "104");
    expect((await beside("Value"))[3]).not.toBeCloseTo(before, 6);
    expect((await beside("Value"))[3]).toBe((await beside("MAC"))[0]);

    const price = -(await beside("Value"))[0];
    await pane.field("Paths").fill("4,000");
    expect(await pane.write("Run")).toBe("Simulation");
    expect((await beside("stdev"))[5]).toBeCloseTo(Math.sqrt(price * (1 - price)), 1);
    expect([(await beside("paths"))[0], (await beside("seed"))[0], (await beside("A"))[0]]).toEqual([4000, 1, 104]);
    await pane.charts(3);
    expect(await pane.flaws()).toEqual([]);
  });

  it("says when results are out of date, and selects the cell at fault", async () => {
    await workbench.set(home("C11"), [["high"]]);
    await pane.panel.getByText("The inputs have changed").waitFor();
    await pane.press("Run");
    expect(await pane.faultAt("market")).toMatch(/vol.*"high"/);
    await expect.poll(selection, PATIENCE).toBe(home("C11"));
    await workbench.set(home("B10"), [
      [100, 0.2],
      [100, 0.2],
    ]);
  });

  it("shows the time left, and cancels", async () => {
    await pane.field("Paths").fill("5m");
    await pane.field("Paths").press("Enter");
    await pane.panel.getByText(/\d+%, \d+ (s|min) left/).waitFor();
    await pane.press("Cancel");
    await pane.panel.getByRole("progressbar").waitFor({ state: "detached" });
    expect(await workbench.sheetNames()).toEqual(["Deal review", "Simulation"]);
  });

  it("sweeps a picked range, whose names stay text", async () => {
    const names = ["=1+1", "<b>x</b>"];
    await workbench.set(home("J1"), [["name", "delta"], ...names.map((name) => [name, "daily"])]);
    await workbench.select(home("J1:K3"));
    await pane.press("Use the selection as the scenarios");
    await expect.poll(() => pane.field("Scenarios").inputValue(), PATIENCE).toBe(home("J1:K3"));
    await pane.field("Paths").fill("2000");
    await pane.choose("Sweep", "Steps between rehedges");
    await pane.field("Values").fill("1, 30");
    await pane.write("Run");
    const [header, often, seldom] = await workbench.values("A5:C7");
    expect(header).toEqual(["every", ...names]);
    expect(seldom[1]).toBeGreaterThan(1.5 * (often[1] as number));
    await pane.charts(5);
    expect(await pane.panel.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(names));
  });
});

describe("on the opening example", () => {
  it("Curvature writes its verdict, and the surface at the slider's time", async () => {
    await workbench.page.emulateMedia({ colorScheme: "dark" });
    await pane.open("Curvature");
    await pane.press("Measure");
    const review = await pane.write("Write the verdict and periods");
    expect((await beside("verdict"))[0]).toBe("reject");
    expect((await beside("cc"))[0] / ((await workbench.value(home("B16"))) as number)).toBeCloseTo(1, 6);
    await discard(review);

    await pane.choose("Show", "Price");
    await pane.field("Time").press("End");
    const surface = await pane.write("Write the surface");
    expect((await beside("time"))[0]).toBeCloseTo((0.95 * 90) / 252, 5);
    // So near expiry, the sold binary is all but settled in both corners.
    expect([(await beside(76))[0], (await beside(124))[12]]).toEqual([expect.closeTo(0, 6), expect.closeTo(-1, 6)]);
    await pane.charts(2);
    expect(await pane.flaws()).toEqual([]);
    await discard(surface);
  });

  it("Static hedge writes three live hedges of Allen's down-and-out call", async () => {
    await pane.open("Static hedge");
    await pane.field("Barrier").fill("95");
    await pane.press("Compare");
    const sheet = await pane.write("Write the hedges");
    const costs = await beside("Cost of the legs");
    expect(costs.slice(0, 3)).toEqual([expect.closeTo(3.1955, 4), expect.closeTo(3.2, 1), expect.closeTo(3.2, 1)]);
    await workbench.set("G6", [[-2]]);
    await workbench.type("F6", "3M");
    expect((await beside("Cost of the legs"))[0]).toBeCloseTo(2 * costs[0], 9);
    expect((await beside("Worst unwind gain"))[0]).toBeLessThan(0);
    await pane.charts(1);
    expect(await pane.flaws()).toEqual([]);
    await discard(sheet);
  });
});

describe("Examples", () => {
  it("puts a function's example at the selection, and asks before it overwrites", async () => {
    await pane.open("Examples");
    await workbench.select(home("J1"));
    await pane.field("Search the functions").fill("xg.cc.tot");
    await pane.panel.getByText("XG.CC.TOTAL", { exact: true }).click();
    await pane.press("Insert at the selection");
    await pane.button("Overwrite").waitFor();
    expect(await workbench.value("J1")).toBe("name");
    expect(await pane.flaws()).toEqual([]);
    await pane.press("Overwrite");
    await pane.panel.getByText("Written to J1").waitFor();
    await workbench.calculated();
    expect(await workbench.value("J1")).toBe(await workbench.value("B16"));
  });

  it("keeps its choices across a reload", async () => {
    await expect
      .poll(() => workbench.page.evaluate(() => localStorage["xg.workbench"]), PATIENCE)
      .toContain("XG.CC.TOTAL('Deal review'!");
    await workbench.reload();
    await expect.poll(() => pane.field("Values").inputValue(), PATIENCE).toBe("1, 30");
    await pane.open("Examples");
  });

  it.each(EXAMPLES)("%s calculates with no error", async (title) => {
    const sheet = await pane.write(`Insert ${title}`);
    expect(await workbench.errorCells(sheet)).toEqual([]);
    if (title === "Eight barriers")
      expect((await workbench.values("B21:C21"))[0]).toEqual([3.1955, 3.1955].map((price) => expect.closeTo(price, 4)));
    if (title === "Two-asset portfolio") expect((await beside("variance"))[0]).toBeCloseTo(36.77, 2);
    if (title === "Reprojection")
      await expect.poll(() => pane.panel.locator("path.js-line").count(), PATIENCE).toBe(14);
    if (title.startsWith("Empty")) {
      await workbench.set("A6", [["X", 100, 0.2]]);
      await workbench.set("B14", [["vanilla", "X", "call", 1, 100, "3M"]]);
      expect([(await beside("Value"))[0], (await beside("X")).length > 0]).toEqual([expect.closeTo(3.9878, 4), true]);
    }
    await discard(sheet);
  });
});

it("raises no error and asks no other server for anything", () => expect(workbench.problems).toEqual([]));
