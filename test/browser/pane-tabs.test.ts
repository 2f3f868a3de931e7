// The Limits, Static hedge and Simulate tabs, on books that are pasted in. Each test starts where the last one ended.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { cellAddress } from "../../taskpane/workbook/address";
import { TONES } from "../../taskpane/workbook/look";
import { isErrorCell } from "../../taskpane/workbook/workbook";
import { drivePane } from "./support/pane";
import { openWorkbench, PATIENCE, type WorkbenchDriver } from "./support/workbench";

let workbench: WorkbenchDriver;
let pane: ReturnType<typeof drivePane>;
beforeAll(async () => {
  workbench = await openWorkbench();
  pane = drivePane(workbench.page);
  await workbench.workbook.addSheet({ name: "Desk", blocks: [], gridlines: true });
  await discard("Deal review");
});
afterAll(() => workbench?.close());

/** Later calculations are quicker without it. */
const discard = (name: string) =>
  workbench.page.evaluate(
    (name) => void window.workbench.book.deleteSheet(window.workbench.book.getSheetByName(name)!),
    name,
  );

const paste = (reference: string, lines: string[]) =>
  workbench.paste(reference, lines.join("\n").replaceAll(" | ", "\t"));

const type = (reference: string, text: string) => workbench.type(reference, text, { atOnce: true });

async function enter(fields: Record<string, string>) {
  for (const [label, text] of Object.entries(fields)) {
    await pane.field(label).selectText();
    await workbench.page.keyboard.press("Delete");
    await workbench.page.keyboard.type(text);
  }
}

const says = (text: string | RegExp) => pane.panel.getByText(text).first().waitFor();

/** A calculated sheet's row that starts with a label, and the address of the cell beside the label. */
async function line(sheet: string, label: string) {
  const rows = await workbench.calculated(sheet);
  const row = rows.findIndex(([first]) => first === label);
  return { row, cells: rows[row].slice(1) as number[], at: `'${sheet}'!${cellAddress(row, 1)}`, rows };
}

describe("Limits", () => {
  it("gives no verdict until it has a loss limit", async () => {
    await paste("Desk!A1", [
      "name | spot | vol",
      "USDINR | 83.25 | 4.5%",
      "",
      "quantity | product | expiry | strike",
      "-50000000 | call | 3M | 86",
      "10000000 | put | 3M | 81",
      "12000000 | forward | 3M | 83.25",
    ]);
    await pane.open("Limits");
    await enter({ "Spot move": "1", "Vol move": "2%" });
    await pane.press("Check");
    await says("no verdict");
    expect(await pane.panel.getByText(/Used|breached|is met/).count()).toBe(0);
    await pane.panel.getByRole("button", { name: /as the loss limit/ }).click();
    await says("within the loss limit");
    expect(await pane.field("Loss limit").inputValue()).toBe("20,000,000");
  });

  it("marks the book where its status says, even past an axis, and reads 1% and 5m as the pane does", async () => {
    await enter({ "Loss limit": "10m" });
    await pane.press("Check");
    await says("98%");
    await pane.charts(2);
    expect(await pane.flaws()).toEqual([]);
    const sheet = await pane.write("Write the limit grid");
    async function expectMark(status: string, tone: keyof typeof TONES) {
      const { cells, rows } = await line(sheet, "vega \\ gamma");
      const beside = (label: string) => rows.find(([first]) => first === label)![1];
      const top = rows.findIndex(([first]) => first === "vega \\ gamma");
      const [row, column] = [
        rows.findIndex(([first], i) => i > top && first === beside("vega")),
        cells.indexOf(beside("gamma") as number) + 1,
      ];
      expect([beside("Status"), rows[row][column]]).toEqual([status, beside("Worst P&L")]);
      await expect
        .poll(() => workbench.fill(`'${sheet}'!${cellAddress(row, column)}`), PATIENCE)
        .toBe(TONES[tone].fill);
      return [row - top, column];
    }
    await expectMark("ok", "marked");
    const corner = (await line(sheet, "vega \\ gamma")).row + 1;
    await expect.poll(() => workbench.fill(cellAddress(corner, 1)), PATIENCE).toBe(TONES.shaded.fill);

    await type((await line(sheet, "Spot move")).at, "1%");
    await type((await line(sheet, "Loss limit")).at, "5m");
    expect([(await line(sheet, "Spot move")).cells[1], (await line(sheet, "Loss limit")).cells[1]]).toEqual([
      expect.closeTo(0.8325, 10),
      5e6,
    ]);
    await type("Desk!A5", "-5000000000");
    expect(await expectMark("breach", "bad")).toEqual([1, 1]);
    await discard(sheet);
    await type("Desk!A5", "-50000000");
  });

  it("adds its plan to the book, which then meets the same limits, on the pane and on the report", async () => {
    await pane.run("Check");
    const sheet = await pane.write("Write the limits report");
    const count = async (word: string) =>
      (await workbench.calculated(sheet)).flat().filter((cell) => cell === word).length;
    expect(await count("breach")).toBe(3);
    const { row, rows } = await line(sheet, "delta");
    const breach = rows.findIndex((cells, i) => i > row && cells.includes("breach"));
    await expect.poll(() => workbench.fill(`A${breach + 1}`), PATIENCE).toBe(TONES.bad.fill);
    const vega = rows.findLast(([first]) => first === "vega")![2] as number;
    const buckets = rows.findLast(([first]) => first === "3M")!.filter((cell) => typeof cell === "number");
    expect(buckets.reduce((sum, each) => sum + each) / vega).toBeCloseTo(1, 9);
    const plan = pane.panel.getByRole("list", { name: "Plan" }).getByRole("listitem");
    const shown = await Promise.all((await plan.all()).map((trade) => trade.locator("dd").allTextContents()));
    const written = await line(sheet, "quantity");
    expect(written.cells.slice(0, 3)).toEqual(["product", "expiry", "strike"]);
    const quantities = shown.map(([quantity]) => Number(quantity.replaceAll(",", "")));
    expect(quantities.map((_, i) => written.rows[written.row + 1 + i][0])).toEqual(quantities);

    await pane.button("Add to the book").dblclick();
    await says("Every limit on USDINR is met.");
    await says(/added to the book/);
    const book = (await workbench.calculated("Desk")).slice(4).map(([quantity]) => quantity);
    expect(book.toSorted()).toEqual([-5e7, 1e7, 1.2e7, ...quantities].toSorted());
    expect(await count("breach")).toBe(0);

    await paste(`Desk!A${5 + book.length}`, ["90000000 | forward | 3M | 83.25"]);
    expect(await count("breach")).toBeGreaterThan(0);
    await discard(sheet);
  });
});

it("Limits adds whole contracts to a broker's export, by their symbols", async () => {
  await workbench.workbook.addSheet({ name: "Broker", blocks: [], gridlines: true });
  await paste("Broker!A1", [
    "name | spot | vol | asof",
    "SPX | 6000 | 16% | 2027-01-04",
    "",
    "Symbol | Side | Quantity",
    "SPX 16APR27 6200 C | Sell | 60",
    "SPX 16APR27 5800 P | Sell | 45",
  ]);
  await pane.open("Limits");
  await pane.press("Use this sheet's");
  await enter({ "Loss limit": "400k", "Spot move": "2%" });
  await pane.press("Check");
  await says("on SPX breached.");
  await pane.press("Add to the book");
  await says("Every limit on SPX is met.");
  const rows = (await workbench.calculated("Broker")).slice(4).map((row) => row.slice(0, 3).join());
  expect(rows.length).toBeGreaterThan(2);
  for (const row of rows) expect(row).toMatch(/^SPX( \d\d[A-Z]{3}\d\d \d+ [CP])?,(buy|Sell),\d+$/);
});

describe("Static hedge", () => {
  const chosen = () => pane.field("Trade").locator("option:checked").textContent();

  it("keeps to the chosen trade when its barrier is edited, and says when that is crossed", async () => {
    await workbench.workbook.addSheet({ name: "Exotics", blocks: [], gridlines: true });
    await paste("Exotics!A1", [
      "name | spot | vol | rate",
      "SX5E | 5000 | 22% | 3%",
      "",
      "product | type | knock | strike | barrier | expiry | quantity",
      "barrier | put | up-out | 5000 | 5400 | 1Y | 40",
      "barrier | call | down-out | 5100 | 4600 | 6M | -25",
    ]);
    await pane.open("Static hedge");
    await pane.press("Use this sheet's");
    await pane.choose("Trade", "2: down-out call at 4,600");
    await type("Exotics!E6", "5050");
    await pane.press("Compare");
    expect(await pane.faultAt("trade")).toMatch(/trade 2, the barrier at 5050 is already crossed/);
    await type("Exotics!E6", "4700");
    await pane.press("Compare");
    await says(/Trade 2: sold 25 .* down-out at 4,700/);
    await expect.poll(chosen, PATIENCE).toBe("2: down-out call at 4,700");
    await pane.charts(1);
    expect(await pane.flaws()).toEqual([]);
  });

  it("writes a sheet that follows the user's own scenarios and candidates", async () => {
    await workbench.workbook.addSheet({ name: "Fit", blocks: [], gridlines: true });
    await paste("Fit!K1", ["time left | vol", "2M | 22%", "4M | 22%"]);
    await paste("Fit!N1", ["product | strike | expiry", "call | 5100 | 6M", "put | 4330 | 6M"]);
    await enter({ Scenarios: "Fit!K1:L3", Candidates: "Fit!N1:P3" });
    await pane.run("Compare");
    const sheet = await pane.write("Write the hedges");
    const [gains, costs] = [await line(sheet, "Worst unwind gain"), await line(sheet, "Cost of the legs")];
    await type("Fit!O3", "4000");
    const refitted = (await line(sheet, "Cost of the legs")).cells;
    expect(refitted[0]).toBe(costs.cells[0]);
    expect(refitted[2]).not.toBeCloseTo(costs.cells[2], 2);
    await type("Fit!L3", "10%");
    expect((await line(sheet, "Worst unwind gain")).cells[0]).not.toBeCloseTo(gains.cells[0], 2);

    await discard(sheet);
    await enter({ Scenarios: "", Candidates: "" });
    await discard("Fit");
    await workbench.select("Exotics!A1");
    await pane.run("Compare");
  });

  it("writes a sheet that follows the book's row to an expiry of 3M, and whose summary of an error is an error", async () => {
    const sheet = await pane.write("Write the hedges");
    const before = (await line(sheet, "Cost of the legs")).cells;
    await type("Exotics!F6", "3M");
    expect(await workbench.errorCells(sheet)).toEqual([]);
    const [costs, [value]] = [
      (await line(sheet, "Cost of the legs")).cells,
      (await line(sheet, "Value of your position")).cells,
    ];
    expect(costs[0]).toBeLessThan(0.9 * before[0]);
    for (const cost of costs.slice(0, 3)) expect(cost / -value).toBeCloseTo(1, 1);
    expect((await line(sheet, "Worst unwind gain")).cells[0]).toBeLessThan(0);

    await paste("Exotics!H4", ["multiplier", "1", "10"]);
    expect((await line(sheet, "Value of your position")).cells[0]).toBeCloseTo(10 * value, 6);

    await type("Exotics!F6", "soon");
    expect((await line(sheet, "Worst unwind gain")).cells.slice(0, 3).map(isErrorCell)).toEqual([true, true, true]);
    await workbench.page.evaluate(() => void window.workbench.book.getSheetByName("Exotics")!.deleteRows(5, 1));
    expect(isErrorCell((await line(sheet, "Value of your position")).cells[0])).toBe(true);
    await discard(sheet);
  });
});

describe("Simulate", () => {
  const details = () => pane.field("Details for").locator("option").allTextContents();
  const names = () => pane.panel.getByRole("rowheader").allTextContents();

  it("sweeps a spread's strikes together, from a list typed with spaces or thousands", async () => {
    await paste("Exotics!A5", [
      "vanilla | call |  | 5000 |  | 3M | 10 | 1",
      "vanilla | call |  | 5200 |  | 3M | -10 | 1",
    ]);
    await pane.open("Simulate");
    await pane.choose("Sweep", "Strike");
    await pane.choose("Results in", "The pane only");
    await enter({ Paths: "1000", Steps: "8", Values: "4,900" });
    await pane.press("Run");
    await expect.poll(details, PATIENCE).toEqual(["strike at 4,900"]);
    await enter({ Values: "4800 5000 5200" });
    await pane.press("Run");
    await says("3 values: 4800; 5000; 5200.");
    await pane.charts(5);
  });

  it("writes a formula that repeats the run wherever it is pasted", async () => {
    const sheet = await pane.write("Write to a new sheet");
    const { row, at, rows } = await line(sheet, "Run again");
    const stdevs = rows.find(([first]) => first === "stdev")!.slice(1, 7);
    expect(stdevs[5]).toBeGreaterThan(500);
    await workbench.copy(`${sheet}!A${row + 2}`);
    await workbench.paste("Desk!H1");
    await type(at, "yes");
    const repeated = (await workbench.calculated("Desk")).find((cells) => cells[7] === "stdev")!;
    expect(repeated.slice(8, 14)).toEqual(stdevs);
    await discard(sheet);
  });

  it("names the rows of a ratio sweep by what was run, and charts a cost sweep after costs", async () => {
    await pane.choose("Sweep", "Gamma hedge ratio");
    await enter({ Values: "10%" });
    await pane.press("Run");
    await says("1 value: 10%.");
    expect((await names()).join()).not.toMatch(/50%|matched/);
    await pane.choose("Sweep", "Cost of stock");
    await enter({ Values: "0.1% 1%" });
    await pane.press("Run");
    await pane.panel.getByRole("img", { name: "Mean P&L after costs against cost of stock" }).waitFor();
    expect(await pane.panel.getByRole("img", { name: /Stdev of P&L against/ }).count()).toBe(0);
    expect(await pane.flaws()).toEqual([]);
  });

  it("says that a cancelled run was cancelled", async () => {
    await enter({ Paths: "50m" });
    await pane.press("Run");
    await pane.press("Cancel");
    await says("Cancelled. The results below are from the run before.");
    expect(await pane.panel.getByText("Written to").count()).toBe(0);
  });
});

it("raises no error and asks no other server for anything", () => expect(workbench.problems).toEqual([]));
