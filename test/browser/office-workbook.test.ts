// What only Excel has. workbook-contract.test.ts covers the rest.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { areaOf } from "../../taskpane/workbook/address";
import { TONES } from "../../taskpane/workbook/look";
import { type ExcelDriver, openExcel } from "./support/excel";
import { BatchRunner } from "./support/excel/batch";
import { error, Model } from "./support/excel/model";

describe("the Workbook in Excel", () => {
  let excel: ExcelDriver;
  beforeAll(async () => void (excel = await openExcel({ dark: true })));
  afterAll(() => excel?.close());

  it("follows Office's theme", async () => {
    expect(await excel.page.evaluate(() => window.workbench.workbook.theme())).toBe("dark");
  });

  it("reads a table without its totals, and a name of the workbook", async () => {
    const sheet = excel.model.addSheet("Data");
    sheet.set("B2", [
      ["id", "quantity"],
      ["a", 5],
      ["Total", 5],
    ]);
    excel.model.tables.set("trades", { sheet, area: areaOf("B2:C4"), showTotals: true });
    excel.model.names.set("size", { sheet, area: areaOf("C3") });
    for (const reference of ["Trades", "Trades[#All]"])
      expect((await excel.workbook.read(reference)).reference).toBe("Data!B2:C3");
    expect(await excel.value("size")).toBe(5);
    const formulas = await Promise.all(
      ["Trades", "size"].map(async (name) => (await excel.workbook.read(name)).formula),
    );
    expect(formulas).toEqual(["Trades[[#Headers],[#Data]]", "size"]);
  });

  it("refuses to spill into a table, even when told to overwrite", async () => {
    const rows = [[{ formula: "=SEQUENCE(2,2)", spill: { rows: 2, columns: 2 } }]];
    const written = excel.workbook.write("Data", { blocks: [{ at: "A1", rows }] }, { overwrite: true });
    await expect(written).rejects.toThrow(/cannot do in a table/);
    expect(await excel.value("Data!B2")).toBe("id");
  });

  it("repairs a formula that Excel has taken for another workbook's", async () => {
    const sheet = excel.model.addSheet("Linked");
    sheet.setFormula("A1", '=[2]!_xldudf_XG_CC_TOTAL(C1,"[2]!XG.A(")+[12]!XG.PRICE(C2)', [[error("#NAME?")]]);
    await excel.workbook.repairFormulas();
    expect(sheet.cell("A1")!.formula).toBe('=XG.CC.TOTAL(C1,"[2]!XG.A(")+XG.PRICE(C2)');
  });

  it("finishes a sheet while the user is in another workbook, and empties one that it can neither finish nor remove", async () => {
    excel.model.inBackground = true;
    expect(await excel.workbook.addSheet({ name: "Behind", blocks: [{ at: "A1", rows: [[1]] }] })).toBe("Behind");
    const blocks = [
      { at: "A1", rows: [[1]] },
      { at: "A2", rows: [[{ formula: "=SUM(1" }]] },
    ];
    await expect(excel.workbook.addSheet({ name: "Half", blocks })).rejects.toThrow(/"Half" could not be removed/);
    excel.model.inBackground = false;
    expect(["Behind", "Half"].map((name) => excel.model.sheet(name).cells.size)).toEqual([1, 0]);
  });

  it("draws formats, lists, rules and charts as planned", async () => {
    const series = [
      { name: "one", x: "A2:A4", y: "B2:B4" },
      { name: "two", x: "A2:A4", y: "C2:C4" },
    ];
    await excel.workbook.addSheet({
      name: "Drawn",
      blocks: [],
      freeze: { rows: 1, columns: 2 },
      formats: [{ range: "B2:C4", style: "result", numberFormat: "0.0%" }],
      dropDowns: [{ range: "D2", choices: ["call", "put"] }],
      colourScales: [{ range: "B2:C4", kind: "diverging" }],
      highlights: [
        { range: "B2:C4", formula: "=B2=0", tone: "marked" },
        { range: "B2:C4", formula: "=B2<1", tone: "bad" },
      ],
      charts: [{ kind: "scatter", title: "Risk", xTitle: "Cost", yTitle: "Stdev", series, over: "E2:K16" }],
    });
    const sheet = excel.model.sheet("Drawn");
    expect(sheet).toMatchObject({ frozen: { rows: 1, columns: 2 }, gridlines: false });
    expect(sheet.format("C4")).toMatchObject({ NumberFormat: "0.0%", "Font.Bold": true });
    expect(sheet.validations[0].properties.Rule).toEqual({ list: { inCellDropDown: true, source: "call,put" } });
    const fills = sheet.conditionalFormats.map(({ properties }) => properties["Custom.Format.Fill.Color"]);
    expect(fills).toEqual([TONES.marked.fill, TONES.bad.fill, undefined]);
    expect(sheet.charts).toMatchObject([
      { type: "XYScatter", series, properties: { "Axes.ValueAxis.Title.Text": "Stdev", Position: "E2:K16" } },
    ]);
  });

  it.each(["=SUM(1", '=A1&"'])("leaves no sheet when Excel rejects %s", async (formula) => {
    const plan = { name: "Rejected", blocks: [{ at: "A1", rows: [[1], [{ formula }]] }] };
    await expect(excel.workbook.addSheet(plan)).rejects.toMatchObject({ kind: "failed" });
    expect(excel.model.sheets.map(({ name }) => name)).not.toContain("Rejected");
  });

  it("waits for an edit that starts halfway through a write", async () => {
    const { model } = excel;
    const addSheet = model.addSheet;
    model.addSheet = (name) => {
      Object.assign(model, { addSheet, editing: true });
      setTimeout(() => (model.editing = false), 300);
      return model.addSheet(name);
    };
    await excel.workbook.addSheet({ name: "Patient", blocks: [{ at: "A1", rows: [[1]] }] });
    expect(await excel.value("Patient!A1")).toBe(1);
  });

  it("explains a protected workbook, and a selection that is not one rectangle", async () => {
    Object.assign(excel.model, { structureProtected: true, selection: undefined });
    await expect(excel.workbook.addSheet({ name: "No", blocks: [] })).rejects.toMatchObject({ kind: "protected" });
    await expect(excel.workbook.readSelection()).rejects.toThrow(/Select one rectangle/);
  });
});

it("the stand-in Excel fails on what it does not model", () => {
  const runner = new BatchRunner(new Model());
  const batch = {
    Actions: [{ Id: 2, ActionType: 3, Name: "Save", ObjectPathId: 1 }],
    ObjectPaths: { 1: { ObjectPathType: 1 } },
  };
  expect(JSON.parse(runner.run(JSON.stringify(batch))).Error.Code).toBe("NotModelled");
  expect(runner.unmodelled).toEqual(["The stand-in Excel does not model Save."]);
});
