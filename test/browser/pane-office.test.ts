// The pane on Microsoft's office.js, 320 px wide, from an empty workbook. Each test starts where the last one ended.
import { afterAll, beforeAll, expect, it } from "vitest";
import { areaAddress } from "../../taskpane/workbook/address";
import { type ExcelDriver, openExcel } from "./support/excel";
import { error } from "./support/excel/model";
import { drivePane, EXAMPLES } from "./support/pane";
import { PATIENCE } from "./support/workbench";

let excel: ExcelDriver;
let pane: ReturnType<typeof drivePane>;
beforeAll(async () => {
  excel = await openExcel({ viewport: { width: 320, height: 700 } });
  excel.page.setDefaultTimeout(PATIENCE.timeout);
  // As in a web view with no graphics card, where surfaces become heat maps.
  await excel.page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind.includes("webgl") ? null : getContext.call(this, kind, options);
    };
  });
  pane = drivePane(excel.page);
});
afterAll(() => excel?.close());

const NEWER_THAN_2021 = /\b([VH]STACK|TAKE|DROP|CHOOSE(COLS|ROWS)|TO(COL|ROW)|LAMBDA|MAP)\(/;
const written = async (button: string) => excel.model.sheet(await pane.write(button));
const formulasOn = ({ cells }) => [...cells.values()].flatMap(({ formula }) => formula ?? []).join("\n");

it("says what is missing from an empty workbook, and reaches Examples by keyboard", async () => {
  await pane.press("Run");
  expect(await pane.faultAt("book")).toMatch(/No book table/);
  expect(await pane.flaws()).toEqual([]);
  await excel.page.getByRole("tab", { name: "Simulate" }).focus();
  for (const key of ["ArrowLeft", "Tab", "Enter"]) await excel.page.keyboard.press(key);
  await pane.panel.getByText("Inserted as the sheet “Book”").waitFor();
  expect(excel.model.active.validations).toHaveLength(3);
});

it("writes every other example", async () => {
  for (const title of EXAMPLES.slice(1)) expect(formulasOn(await written(`Insert ${title}`))).toContain("XG.");
  expect(excel.model.sheets.map(formulasOn).join()).not.toMatch(NEWER_THAN_2021);
  expect(await pane.panel.getByRole("button", { name: /^Insert/ }).count()).toBe(EXAMPLES.length);
  expect(excel.model.sheet("Reprojection").charts).toHaveLength(4);
  expect(await pane.flaws()).toEqual([]);
});

it("repairs a formula that is stuck", async () => {
  const sheet = excel.model.sheet("Sheet1");
  sheet.setFormula("A1", "=_xldudf_XG_MAC(book,market)", [[error("#NAME?")]]);
  await pane.press("Re-enter stuck formulas");
  await pane.panel.getByText("Re-entered 1 formula.").waitFor();
  expect(sheet.cell("A1")!.formula).toBe("=XG.MAC(book,market)");
});

it("keeps a run that cannot be written, and then writes it with its chart", async () => {
  await excel.workbook.select({ sheet: "Deal review", row: 0, column: 0, rows: 1, columns: 1 });
  excel.model.sheet("Deal review").set("A6", [["=1+1"]]);
  await pane.open("Simulate");
  await pane.field("Paths").fill("2000");
  excel.model.structureProtected = true;
  await pane.press("Run");
  await pane.panel.getByText("The workbook is protected").waitFor();
  Object.assign(excel.model, { structureProtected: false, editing: true });
  await pane.press("Write again");
  await pane.panel.getByText("A cell is being edited").waitFor();
  await pane.charts(3);
  expect(await pane.flaws()).toEqual([]);

  excel.model.editing = false;
  const sheet = await written("Write again");
  expect(sheet.cell("B6")!.value).toBeCloseTo(0.102338, 6);
  expect(sheet.charts.map(({ type, series }) => [type, series.length])).toEqual([["XYScatter", 6]]);
  expect([...sheet.cells.values()].map(({ value }) => value)).toContain("=1+1");
  expect(formulasOn(sheet)).toMatch(/^=IF\(Simulation!.*XG\.HEDGE\.SIM\(Simulation!/);
  expect(excel.model.settings.get("xg.pane.v2")).toMatchObject({ typed: { paths: "2000" } });
});

it("takes an Excel table by its name, and selects its bad cell", async () => {
  const sheet = excel.model.sheet("Sheet1");
  sheet.set("C3", [
    ["product", "underlying", "strike", "expiry"],
    ["call", "Z", 100, "3M"],
  ]);
  excel.model.tables.set("trades", { sheet, area: { row: 2, column: 2, rows: 2, columns: 4 }, showTotals: false });
  await pane.field("Book").fill("Trades");
  await pane.press("Run");
  expect(await pane.faultAt("book")).toContain('"Z"');
  await expect.poll(() => excel.model.active.name + areaAddress(excel.model.selection!), PATIENCE).toBe("Sheet1D4");
  await pane.field("Book").fill("'Deal review'!book");
});

it("writes nothing for a second run, so that Undo survives, and notices a spot that a formula has changed", async () => {
  const { model } = excel;
  const sheet = model.sheet("Deal review");
  await pane.choose("Results in", "The pane only");
  await pane.run("Run");
  await expect
    .poll(() => model.settings.get("xg.pane.v2"), PATIENCE)
    .toMatchObject({ typed: { book: "'Deal review'!book" } });
  const { writes } = model;
  model.insertRows(sheet, 7, 1);
  expect(await pane.run("Run")).toMatchObject({ market: "'Deal review'!A10:F12" });
  await pane.panel.getByText("The inputs have changed").waitFor({ state: "detached" });

  sheet.setFormula("B11", "=Feed!A1", [[101]]);
  model.raise("Calculated");
  await pane.panel.getByText("The inputs have changed").waitFor();
  expect([model.writes, model.names.get("_xg_market")!.hidden]).toEqual([writes, true]);
});

it.each([
  ["Limits", "Check", 2, { "Write the limit grid": "XG.LIMIT.GRID(", "Write the limits report": "XG.LIMITS.PLAN(" }],
  [
    "Curvature",
    "Measure",
    2,
    { "Write the surface": "XG.MAC.GRID(", "Write the verdict and periods": "XG.CC.ACCEPT(" },
  ],
  ["Static hedge", "Compare", 1, { "Write the hedges": "XG.STATIC.FIT(" }],
])("%s writes its sheets", async (tab, action, charts, writes) => {
  await pane.open(tab);
  if (tab === "Limits") await pane.field("Loss limit").fill("0.5");
  await pane.press(action);
  for (const [button, formula] of Object.entries(writes)) expect(formulasOn(await written(button))).toContain(formula);
  expect(excel.model.sheets.map(formulasOn).join()).not.toMatch(NEWER_THAN_2021);
  await pane.charts(charts);
  expect(await pane.flaws()).toEqual([]);
});

it("raises no error and asks no other server for anything", () => expect(excel.problems).toEqual([]));
