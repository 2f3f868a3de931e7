import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { dealReview } from "../../taskpane/examples/deal-review";
import { areaOf } from "../../taskpane/workbook/address";
import type { PlanCell, SheetContent } from "../../taskpane/workbook/plan";
import type { WorkbookEvent } from "../../taskpane/workbook/workbook";
import { openExcel } from "./support/excel";
import { error } from "./support/excel/model";
import type { WorkbookDriver } from "./support/remote-workbook";
import { openWorkbench, PATIENCE } from "./support/workbench";

/** A spreadsheet, and what a user or a mishap can do to it behind the pane's back. */
interface Subject extends WorkbookDriver {
  sheetNames(): Promise<string[]>;
  formula(sheet: string, cell: string): Promise<string | undefined>;
  /** The stand-in Excel does not calculate, so it is told the result. */
  enter(sheet: string, cell: string, formula: string, result: (number | ReturnType<typeof error>)[][]): Promise<void>;
  protect(sheet: string): Promise<unknown>;
  whileEditing(act: () => Promise<void>): Promise<void>;
  failNextWrite(): Promise<unknown>;
  reload(): Promise<void>;
  close(): Promise<void>;
}

async function office(): Promise<Subject> {
  const excel = await openExcel();
  const { model } = excel;
  return {
    ...excel,
    sheetNames: async () => model.sheets.map(({ name }) => name),
    formula: async (sheet, cell) => model.sheet(sheet).cell(cell)?.formula,
    enter: async (sheet, cell, formula, result) => model.sheet(sheet).setFormula(cell, formula, result),
    protect: async (sheet) => (model.sheet(sheet).protected = true),
    async whileEditing(act) {
      model.editing = true;
      await act().finally(() => (model.editing = false));
    },
    failNextWrite: async () => (model.failOn = "Formulas"),
  };
}

async function univer(): Promise<Subject> {
  const workbench = await openWorkbench();
  const { page } = workbench;
  return {
    ...workbench,
    formula: (sheet, cell) => workbench.formula(`${sheet}!${cell}`),
    async enter(sheet, cell, formula) {
      await workbench.set(`${sheet}!${cell}`, [[{ formula }]]);
      await workbench.calculated(sheet);
    },
    protect: (sheet) =>
      page.evaluate((name) => window.workbench.book.getSheetByName(name)!.getWorksheetPermission().protect(), sheet),
    async whileEditing(act) {
      await workbench.type("H1", "half", { enter: false });
      await act().finally(() => page.keyboard.press("Escape"));
    },
    failNextWrite: () =>
      page.evaluate(() => {
        const hook = window.workbench.book.onBeforeCommandExecute(({ id }) => {
          if (id !== "sheet.command.set-range-values") return;
          hook.dispose();
          throw new Error("out of memory");
        });
      }),
  };
}

const at = (cell: string, rows: PlanCell[][]): SheetContent => ({ blocks: [{ at: cell, rows }] });

describe.each([
  ["Office.js", office],
  ["Univer", univer],
])("the Workbook on %s", (_, open) => {
  let host: Subject;
  beforeAll(async () => void (host = await open()));
  afterAll(async () => {
    await host.close();
    expect(host.problems).toEqual([]);
  });
  const add = (name: string, content: SheetContent = { blocks: [] }) => host.workbook.addSheet({ name, ...content });
  const failure = (kind: string, message: RegExp) => ({ kind, message: expect.stringMatching(message) });

  it("reads back what it wrote, on a sheet that it made active", async () => {
    await add("My book", at("B2", [["id", "size", "live"], ["a", -1.5e-9, true], ["b", 0, false], ["c"]]));
    expect(await host.workbook.readUsedRange()).toEqual({
      sheet: "My book",
      reference: "'My book'!B2:D5",
      ...areaOf("B2:D5"),
      values: [
        ["id", "size", "live"],
        ["a", -1.5e-9, true],
        ["b", 0, false],
        ["c", null, null],
      ],
    });
  });

  it("keeps text as text", async () => {
    const texts = [
      "=1+1",
      "+1",
      "-A1",
      "@x",
      "<b>",
      "007",
      "20%",
      "1/2",
      "1e3",
      "TRUE",
      "'quoted",
      "#N/A",
      " a ",
      "₹ 円",
    ];
    await add("Texts", at("A1", [texts]));
    expect((await host.workbook.readUsedRange()).values).toEqual([texts]);
  });

  it("writes the deal review with its formulas and names", async () => {
    const sheet = await host.workbook.addSheet({ ...dealReview, name: "Review" });
    expect(await host.formula(sheet, "B15")).toBe("=XG.MAC(book,market)");
    expect(await host.values("Market")).toEqual([
      expect.arrayContaining(["spot"]),
      ["A", 100, 0.2, 0, 0, 0],
      ["B", 100, 0.2, 0, 0, null],
    ]);
  });

  it("writes every part of a plan", async () => {
    await host.workbook.addSheet({
      name: "Everything",
      ...at("A1", [
        ["x", "y"],
        [1, -2],
        [2, 3],
      ]),
      columnWidths: [20, 10],
      freeze: { rows: 1 },
      formats: [{ range: "A1:B1", style: "header", align: "center", wrap: true }],
      dropDowns: [{ range: "C2:C3", choices: ["call", "put"] }],
      highlights: [{ range: "B2:B3", formula: "=B2<0", tone: "bad" }],
      colourScales: [{ range: "A2:A3", kind: "sequential" }],
      charts: [
        {
          kind: "line",
          title: "y",
          xTitle: "x",
          yTitle: "y",
          series: [{ name: "y", x: "A2:A3", y: "B2:B3" }],
          over: "E1:K15",
        },
      ],
    });
    expect((await host.workbook.readUsedRange()).values).toEqual([
      ["x", "y"],
      [1, -2],
      [2, 3],
    ]);
  });

  it("chooses a legal name that no sheet has, even for two sheets at once", async () => {
    const wanted = "'P&L: [A/B]? a very long name indeed for a sheet";
    expect(await Promise.all([add(wanted), add(wanted.toUpperCase())])).toEqual([
      "P&L A B a very long name indeed",
      "P&L A B A VERY LONG NAME IN (2)",
    ]);
  });

  it("reads addresses, whole columns, and a name on its own sheet only", async () => {
    await host.workbook.addSheet({
      name: "Tom's",
      ...at("B3", [
        [1, 2],
        [3, 4],
      ]),
      names: { legs: "C3:C4" },
    });
    expect(await host.values("$b$3:c3")).toEqual([[1, 2]]);
    expect((await host.workbook.read("C:D")).reference).toBe("'Tom''s'!C3:C4");
    expect(await host.values("legs")).toEqual([[2], [4]]);
    await add("Elsewhere");
    expect(await host.values("='tom''s'!B4")).toEqual([[3]]);
    expect(await host.values("'Tom''s'!legs")).toEqual([[2], [4]]);
    await expect(host.values("legs")).rejects.toMatchObject(failure("reference", /"legs" is not a range/));
    expect(await host.workbook.readUsedRange()).toMatchObject({ reference: "Elsewhere!A1", values: [[null]] });
  });

  it.each([
    ["", "reference", /is not a range/],
    ["A1:", "reference", /"A1:" is not a range/],
    ["Nowhere!A1", "reference", /no sheet called "Nowhere"/],
    ["Z99#", "reference", /Nothing spills from Z99/],
    ["A1:Z100000", "too large", /more than 1,000,000 cells/],
  ])("refuses to read %j", async (reference, kind, message) => {
    await expect(host.workbook.read(reference)).rejects.toMatchObject(failure(kind, message));
  });

  it("sees spills and errors", async () => {
    await add("Spills");
    await host.enter("Spills", "B2", "=SEQUENCE(2,2)", [
      [1, 2],
      [3, 4],
    ]);
    await host.enter("Spills", "A1", "=1/0", [[error("#DIV/0!")]]);
    expect(await host.workbook.read("B2#")).toMatchObject({
      reference: "Spills!B2:C3",
      values: [
        [1, 2],
        [3, 4],
      ],
    });
    expect((await host.workbook.readUsedRange()).values).toEqual([
      [error("#DIV/0!"), null, null],
      [null, 1, 2],
      [null, 3, 4],
    ]);
    await expect(host.workbook.write("Spills", at("C3", [[0]]))).rejects.toMatchObject({ kind: "occupied" });
  });

  it("selects on any sheet, and reads the selection", async () => {
    await add("Chosen", at("A1", [[1, 2, 3]]));
    await add("Not chosen");
    await host.workbook.select({ sheet: "Chosen", ...areaOf("B1:C1") });
    expect(await host.workbook.readSelection()).toMatchObject({ reference: "Chosen!B1:C1", values: [[2, 3]] });
  });

  it("overwrites only when told to", async () => {
    await add("Mine", at("B2", [["keep", "me"]]));
    const spill = { formula: "=SEQUENCE(2,2)", spill: { rows: 2, columns: 2 } };
    for (const content of [at("A2", [[1, null]]), at("A1", [[spill]])])
      await expect(host.workbook.write("Mine", content)).rejects.toMatchObject(failure("occupied", /Mine!B2/));
    await host.workbook.write("Mine", at("A2", [["free"]]));
    expect((await host.workbook.readUsedRange()).values).toEqual([["free", "keep", "me"]]);
    await host.workbook.write("Mine", at("A2", [[1, null]]), { overwrite: true });
    expect(await host.values("A2:C2")).toEqual([[1, null, "me"]]);
  });

  it("adds rows inside a table, where its name and its bookmark follow, and overwrites nothing", async () => {
    const { workbook } = host;
    const rows = [
      ["id", "size"],
      ["a", 1],
      ["b", 2],
      ["under", "it"],
    ];
    await workbook.addSheet({ name: "Growing", ...at("B2", rows), names: { legs: "B2:C4" } });
    await workbook.setBookmark("loss limit", await workbook.read("B2"));
    await workbook.setBookmark("loss limit", await workbook.read("C5"));
    await host.failNextWrite();
    await expect(workbook.append(await workbook.read("legs"), [["lost", 0]])).rejects.toMatchObject({ kind: "failed" });
    const added = await workbook.append(
      await workbook.read("legs"),
      [
        ["c", 0.3],
        ["=d", 0.4],
      ],
      { formats: [undefined, "0%"] },
    );
    expect(await workbook.read("legs")).toMatchObject({
      formula: "Growing!legs",
      values: [rows[0], rows[1], ["c", 0.3], ["=d", 0.4], rows[2]],
    });
    expect(await workbook.readNumberFormat({ ...added, column: 2 })).toBe("0%");
    await workbook.append(await workbook.read("legs"), [["last", 5, "wider"]], { under: true });
    expect(await host.values("B7:D8")).toEqual([
      ["last", 5, "wider"],
      ["under", "it", null],
    ]);
    expect(await workbook.append(await workbook.read("B2:C10"), [["spare", 6]])).toMatchObject({
      row: 8,
      inserted: false,
    });
    expect(await workbook.findBookmark("loss limit")).toEqual({ sheet: "Growing", ...areaOf("C8") });
    expect(await workbook.findBookmark("another")).toBeUndefined();
  });

  it("leaves a protected sheet alone", async () => {
    await host.protect(await add("Locked"));
    await expect(host.workbook.write("Locked", at("A1", [[1]]))).rejects.toMatchObject(
      failure("protected", /"Locked" is protected/),
    );
    await expect(host.workbook.append(await host.workbook.read("A1"), [[1]])).rejects.toMatchObject({
      kind: "protected",
    });
    expect(await host.value("A1")).toBeNull();
  });

  it("says when a cell is being edited, and writes afterwards", async () => {
    await add("Typing");
    await host.whileEditing(() => expect(add("Later")).rejects.toMatchObject(failure("editing", /Press Enter or Esc/)));
    expect(await add("Later")).toBe("Later");
  });

  it("leaves no sheet after a failed write, which can be repeated", async () => {
    const before = await host.sheetNames();
    const plan = { name: "Result", ...at("A1", [[1]]), names: { answer: "A1" } };
    await host.failNextWrite();
    await expect(host.workbook.addSheet(plan)).rejects.toMatchObject(failure("failed", /Try again/));
    expect(await host.sheetNames()).toEqual(before);
    expect(await host.workbook.addSheet(plan)).toBe("Result");
    expect(await host.value("answer")).toBe(1);
  });

  it("refuses a number that a cell would show as 0", async () => {
    await expect(add("Not finite", at("B2", [[1, NaN]]))).rejects.toMatchObject(failure("failed", /C2 would hold NaN/));
    expect(await host.sheetNames()).not.toContain("Not finite");
  });

  it("re-enters stuck XG formulas, and no others", async () => {
    await add("Stuck");
    await host.enter("Stuck", "A1", '=_xldudf_XG_CC_TOTAL(C1:D2,"_xldudf_XG_A(")', [[error("#NAME?")]]);
    await host.enter("Stuck", "A2", "=NOSUCH(1)", [[error("#NAME?")]]);
    await add("Stuck and locked");
    await host.enter("Stuck and locked", "A1", "=XG.NOSUCH(1)", [[error("#NAME?")]]);
    await host.protect("Stuck and locked");
    expect(await host.workbook.repairFormulas()).toEqual({ reentered: 1, protectedSheets: ["Stuck and locked"] });
    expect(await host.formula("Stuck", "A1")).toBe('=XG.CC.TOTAL(C1:D2,"_xldudf_XG_A(")');
  });

  it("tells its listeners of changes until they leave", async () => {
    await add("Watched");
    const events: WorkbookEvent[] = ["cells", "selection", "sheet"];
    const watch = await host.page.evaluateHandle((events) => {
      const heard = new Set<string>();
      const { workbook } = window.workbench;
      workbook.subscribe("cells", () => heard.add("gone"))();
      for (const event of events) workbook.subscribe(event, () => heard.add(event));
      return heard;
    }, events);
    await add("Changed", at("A1", [[1]]));
    await expect.poll(() => watch.evaluate((heard) => [...heard].sort()), PATIENCE).toEqual(events);
  });

  it("keeps settings in the workbook", async () => {
    const choices = { book: "'My book'!A1:C4", paths: 1000, sweep: [0.1, null] };
    expect(await host.workbook.readSetting("choices")).toBeUndefined();
    await host.workbook.writeSetting("choices", choices);
    await host.reload();
    expect(await host.workbook.readSetting("choices")).toEqual(choices);
  });

  it("writes and reads more than Excel takes in one request", async () => {
    const rows = Array.from({ length: 9_000 }, (_, row) => [
      row / 7,
      ...Array(4).fill(`trade ${row} `.padEnd(150, "x")),
    ]);
    expect(JSON.stringify(rows).length).toBeGreaterThan(5_000_000);
    await add("Large", at("A1", rows));
    expect(JSON.stringify((await host.workbook.readUsedRange()).values) === JSON.stringify(rows)).toBe(true);
  });
});
