import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { call } from "../../functions/runtime/call";
import { ROOT } from "./support/browser";
import { openWorkbench, PATIENCE, type WorkbenchDriver } from "./support/workbench";

let workbench: WorkbenchDriver;
beforeAll(async () => void (workbench = await openWorkbench()));
afterAll(() => workbench?.close());

const VALUE = { type: "Error", basicValue: "#VALUE!" };
const serial = (date: string) => Date.parse(date) / 86_400_000 + 25_569;
const tabbed = (rows: unknown[][]) => rows.map((row) => row.join("\t")).join("\r\n");
const status = () => expect.poll(() => workbench.status.textContent(), PATIENCE);
const cells = (reference: string) => expect.poll(() => workbench.values(reference), PATIENCE);
const told = (text: RegExp) => workbench.page.getByText(text).waitFor();

/** Types into the selected cell, a word at a stroke, and moves on. */
async function enter(text: string, key: "Tab" | "Enter") {
  await workbench.page.keyboard.insertText(text);
  await workbench.page.keyboard.press(key);
}

async function newSheet() {
  const before = await workbench.activeSheet();
  await workbench.page.locator("[data-u-comp=sheet-bar-append-button]").first().click();
  await workbench.page.waitForFunction(
    (name) => window.workbench.book.getActiveSheet().getSheetName() !== name,
    before,
  );
  return workbench.activeSheet();
}

describe("the README's first sheet", () => {
  const section = readFileSync(join(ROOT, "README.md"), "utf8").split("## A first sheet")[1].split("\n## ")[0];
  const [book, market, formulas] = section.match(/(?:^\|.*\n)+/gm)!.map((table) =>
    table
      .trim()
      .split("\n")
      .filter((line) => !/^[-| ]+$/.test(line))
      .map((line) =>
        line
          .slice(1, -1)
          .split("|")
          .map((cell) => cell.replaceAll("`", "").trim()),
      ),
  );
  let sheet: string;

  it("is typed and named as written, beside the example's own book and market", async () => {
    sheet = await newSheet();
    for (const [top, rows] of [
      [1, book],
      [4, market],
    ] as const)
      for (const [down, row] of rows.entries()) {
        await workbench.select(`A${top + down}`);
        for (const text of row) {
          await enter(text, "Tab");
        }
      }
    await workbench.type("A8", formulas[1][0]);
    await status().toMatch(/^A8: book is not a name on this sheet. Select its cells/);
    await workbench.name("A1:E2", "book");
    await workbench.name("A4:D6", "market");
    await cells("A8").toEqual([[expect.closeTo(-102_338, 0)]]);
  });

  it("gives its figures", async () => {
    for (const [index, [formula, gives]] of formulas.slice(1).entries()) {
      const cell = `A${8 + 4 * index}`;
      if (index > 0) await workbench.type(cell, formula, { atOnce: true });
      const figure = /^-?[\d,]*\d/.exec(gives)?.[0].replaceAll(",", "");
      await cells(cell).toEqual([[figure ? expect.closeTo(Number(figure), 0) : "underlying"]]);
    }
    expect(await workbench.value("Deal review!B14")).toBeCloseTo(-0.102338, 6);
  });

  it("is copied with names of its own", async () => {
    const { page } = workbench;
    for (const [source, spot, price, size] of [
      ["Deal review", "B10", "B14", -1],
      [sheet, "B5", "A8", -1e6],
    ] as const) {
      await page.getByRole("tab", { name: source, exact: true }).click({ button: "right" });
      await page.getByText("Copy", { exact: true }).click();
      await expect.poll(workbench.sheetNames, PATIENCE).toContain(`${source} (Copy)`);
      await cells(`${source} (Copy)!${price}`).toEqual([[await workbench.value(`${source}!${price}`)]]);
      await workbench.type(`${source} (Copy)!${spot}`, "1");
      await cells(price).toEqual([[expect.closeTo(0, 6)]]);
      expect(((await workbench.value(`${source}!${price}`)) as number) / size).toBeCloseTo(0.102338, 6);
    }
  });

  it("keeps a name that was the last edit, and the active sheet, across a reload", async () => {
    await workbench.select(`${sheet}!A1`);
    await workbench.page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
    await workbench.name("B5", "spotA");
    await workbench.reload();
    expect(await workbench.activeSheet()).toBe(sheet);
    expect(await workbench.value("spotA")).toBe(100);
  });

  it("lets a second book take the same name for its own sheet", async () => {
    const { page } = workbench;
    const second = await newSheet();
    await workbench.paste("A1", tabbed([book[0], ["worst-of binary", "A, B", "2m", "105", "90BD"], [formulas[1][0]]]));
    await cells("A3").toEqual([[expect.closeTo(-102_338, 0)]]);
    await workbench.select("A1:E2");
    await page.locator("[data-u-comp=defined-name] a").click();
    await page.locator("[data-u-comp=defined-name-overlay-footer]").click();
    const manager = page.locator("[data-u-comp=sidebar]");
    const define = async (scope?: string) => {
      await manager.getByText("Add a defined name").click();
      await manager.locator("input[type=text]:visible").first().fill("book");
      if (scope) {
        await manager.locator("[data-u-comp=select]:visible").click();
        await page.getByRole("menuitemradio", { name: scope, exact: true }).click();
      }
      await manager.getByRole("button", { name: "Confirm" }).click();
    };
    await define();
    await told(/book is already defined there/);
    await define(second);
    await cells("A3").toEqual([[expect.closeTo(204_676, 0)]]);
    expect(await workbench.value(`${sheet}!A8`)).toBeCloseTo(-102_338, 0);
    await manager.getByRole("button", { name: /close/i }).click();
  });
});

describe("a pasted block", () => {
  beforeAll(newSheet);

  it("has one order of day and month, or its dates stay text", async () => {
    await workbench.paste("A1", "03/19/2027\n02/12/2027\n");
    await workbench.paste("B1", "19/03/2027\n02/12/2027\n");
    await workbench.paste("C1", "03/04/2027\n02/12/2027\n");
    expect(await workbench.shown("A1:C2")).toEqual([
      ["2027-03-19", "2027-03-19", "03/04/2027"],
      ["2027-02-12", "2027-12-02", "02/12/2027"],
    ]);
    expect(await workbench.values("A2:C2")).toEqual([[serial("2027-02-12"), serial("2027-12-02"), "02/12/2027"]]);
    await told(/03\/04\/2027 could be 2027-04-03 or 2027-03-04/);
  });

  it("has one decimal mark, keeps an id's zeros, and is undone in one step", async () => {
    await workbench.paste("A4", "1.500\t6.100,00\t18,5%\t00101");
    expect(await workbench.values("A4:D4")).toEqual([[1500, 6100, 0.185, "00101"]]);
    expect(await workbench.shown("A4:D4")).toEqual([["1,500", "6,100.00", "18.5%", "00101"]]);
    await workbench.page.keyboard.press("ControlOrMeta+Z");
    await cells("A4:D4").toEqual([[null, null, null, null]]);
  });

  it("is read from Excel's, Google's and a web page's HTML", async () => {
    const excel = `<html><head><style>.xl65 {mso-number-format:"Short Date";}</style></head><body><table>
      <tr><td colspan=2 style='mso-ignore:colspan'>Open
  positions</td><td>00101</td></tr>
      <tr><td>ZED<span style='mso-spacerun:yes'>&nbsp;&nbsp; </span>270716C00100000</td>
      <td class=xl65>02/12/2027</td><td class=xl65>19/03/2027</td></tr></table></body></html>`;
    const sheets = `<google-sheets-html-origin><table><tr><td data-sheets-value='{"1":3,"3":0.18456}'>18%</td>
      <td data-sheets-value='{"1":3,"3":46430}'>02/12/2027</td><td>3M</td></tr></table>`;
    const web = `<table><thead><tr><th rowspan=2><b>ZED</b></th><th>Open<br>qty</th><th>=1+1</th></tr>
      <tr><td><span>(</span>500)</td><td><a href="/zed">$1,234.50</a></td></tr></thead></table>`;
    for (const [cell, html] of [
      ["A6", excel],
      ["A8", sheets],
      ["A9", web],
    ])
      await workbench.paste(cell, "as text", html);
    expect(await workbench.values("A6:C10")).toEqual([
      ["Open positions", null, "00101"],
      ["ZED   270716C00100000", serial("2027-12-02"), serial("2027-03-19")],
      [0.18456, serial("2027-02-12"), "3M"],
      ["ZED", "Open qty", "=1+1"],
      [null, -500, 1234.5],
    ]);
  });

  it("arrives whole from a broker's CSV, past the sheet's last row and column", async () => {
    const kept = ["ZED   270716C00100000", "-ZED270716P105", ".ZED270716P105", "SELL_TO_OPEN", "3M", "1m", "=A1"];
    const line = (id: string) => [`="${id}"`, ...kept, "(500)", '"$1,234.50"', '"Zed ""A"", Inc."'].join(",");
    const ids = Array.from({ length: 400 }, (_, index) => `00${index}`);
    await workbench.page.evaluate(
      () => void window.workbench.book.insertSheet("Small").setRowCount(50).setColumnCount(5),
    );
    await workbench.paste("A1", ids.map(line).join("\r\n"));
    expect((await workbench.workbook.readUsedRange()).values).toEqual(
      ids.map((id) => [id, ...kept, -500, 1234.5, 'Zed "A", Inc.']),
    );
  });
});

describe("a typed cell", () => {
  it("is read by the same rules", async () => {
    await newSheet();
    const typed = ["00101", "02/12/2027", "03/19/2027", "18,5%", "3M", "-ZED270716P105", "(500)", "'0.95"];
    await workbench.type("A1", typed[0]);
    for (const text of typed.slice(1)) await enter(text, "Enter");
    const read = ["00101", "02/12/2027", serial("2027-03-19"), 0.185, "3M", "-ZED270716P105", -500, "0.95"];
    expect((await workbench.values("A1:A8")).flat()).toEqual(read);
  });

  it("is unchanged by an edit that changes nothing", async () => {
    await workbench.paste("A9", "2027-02-12 16:00");
    const before = await workbench.values("A1:A9");
    await workbench.page.evaluate(
      () => void window.workbench.book.getActiveSheet().getRange("A9").setNumberFormat("dd/mm/yy"),
    );
    for (const cell of ["A1", "A8", "A9"]) {
      await workbench.select(cell);
      for (const key of ["F2", "x", "Backspace", "Enter"]) await workbench.page.keyboard.press(key);
    }
    expect(await workbench.values("A1:A9")).toEqual(before);
  });

  it("takes 0.2 as 20% where it shows percentages, as the message says to", async () => {
    await workbench.type("Deal review!C10", "20");
    await status().toMatch(/C10.*write 20% or 0\.2/s);
    await workbench.type("C10", "0.2");
    await cells("B14").toEqual([[expect.closeTo(-0.102338, 6)]]);
    expect(await workbench.shown("C10")).toEqual([["20.00%"]]);
  });

  it("keeps every letter where it has a drop-down", async () => {
    await workbench.type("B6", "b", { enter: false });
    await workbench.page.getByText("basket", { exact: true }).waitFor();
    await workbench.page.keyboard.type("est-of binary", { delay: 30 });
    await workbench.page.keyboard.press("Enter");
    await cells("B6").toEqual([["best-of binary"]]);
  });
});

describe("a spill", () => {
  const book = [
    ["id", "product", "quantity", "strike", "expiry"],
    ["007", "put", 300, 95, "6M"],
  ];
  const market = [
    ["name", "spot", "vol"],
    ["ZED", 102, 0.3],
  ];
  let greeks: unknown[][];
  let spill: string;

  it("is copied as its values, in the grid and as plain text", async () => {
    await newSheet();
    await workbench.paste("A1", tabbed([...book, [], ...market, [], ["=XG.GREEKS(A1:E2,A4:C5)"]]));
    greeks = (await call("GREEKS", [book, market])).map((row) => row.map((cell) => (cell === "" ? null : cell)));
    await workbench.calculated();
    spill = (await workbench.workbook.read("A7#")).reference;
    const text = await workbench.copy(spill);
    const near = greeks.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 7) : cell)));
    const copied = text
      .split("\n")
      .map((line) => line.split("\t").map((cell) => (isNaN(+cell) ? cell : cell ? +cell : null)));
    expect(copied).toEqual(near);
    await workbench.paste("A41");
    expect((await workbench.workbook.readSelection()).values).toEqual(near);
    expect(await workbench.formula("A41")).toBe("");
  });

  it("is copied in full when it is a plan that is shown rounded", async () => {
    await workbench.paste("A30", '=XG.LIMITS.PLAN(A1:E2,{"product";"stock"},A4:C5,{"measure","limit";"delta",1})');
    await workbench.page.evaluate(
      () => void window.workbench.book.getActiveSheet().getRange("A30:H35").setNumberFormat("0"),
    );
    await workbench.calculated();
    const plan = await workbench.workbook.read("A30#");
    expect(await workbench.copy(plan.reference)).toMatch(/stock\t.*\d/);
    await workbench.paste("A50");
    const values = plan.values.map((row) => row.map((cell) => (cell === "" ? null : cell)));
    expect((await workbench.workbook.readSelection()).values).toEqual(values);
    expect(values.flat().some((cell) => typeof cell === "number" && !Number.isInteger(cell))).toBe(true);
  });

  it("is copied as its formula along with its inputs", async () => {
    await workbench.copy("A1:P20");
    await workbench.paste("A61");
    expect(await workbench.formula("A67")).toBe("=XG.GREEKS(A61:E62,A64:C65)");
    await workbench.calculated();
    expect(await workbench.values("A67#")).toEqual(await workbench.values(spill));
  });

  it("keeps an id as text when it is pasted over its own formula", async () => {
    await workbench.paste("S1", "=TRANSPOSE(A2:B2)");
    await cells("S1:S2").toEqual([["007"], ["put"]]);
    await workbench.copy("S1:S2");
    await workbench.paste("S1");
    await workbench.calculated();
    expect([await workbench.formula("S1"), await workbench.values("S1:S2")]).toEqual(["", [["007"], ["put"]]]);
  });

  it("makes its sheet grow", async () => {
    await workbench.paste("U1", '=XG.VANILLA("call",100,95,1,VSTACK(SEQUENCE(1500),SEQUENCE(1500))/5000)');
    await cells("U3000").toEqual([[(await call("VANILLA", ["call", 100, 95, 1, 0.3]))[0][0]]]);
    await workbench.page.keyboard.press("Delete");
  });

  it("says what is in its way, as an unknown function says what was meant", async () => {
    await workbench.type("B8", "mine");
    await status().toMatch(/^A7: the result needs A7:\w+, and B8 is in the way/);
    await workbench.paste("A7", "=XG.GREKS(A1:E2,A4:C5)");
    await status().toBe("A7: there is no function XG.GREKS. Did you mean XG.GREEKS?");
  });

  it("fails only where its own input is bad, each cell with its own message", async () => {
    const sheet = await newSheet();
    await workbench.paste("A1", tabbed([["20%", '=XG.VANILLA("call",100,95,1,A1:A4)'], ["high"], ["30%"], ["20"]]));
    await cells("B1:B4").toEqual([[expect.any(Number)], [VALUE], [expect.any(Number)], [VALUE]]);
    await status().toMatch(new RegExp(`^B2: ${sheet}!A2.*"high".*One of 2 errors`, "s"));
    await workbench.select("B4");
    await status().toMatch(new RegExp(`^B4: ${sheet}!A4.*write 20%`, "s"));
  });

  it("is named by its real cell in a message, as a range and a name are", async () => {
    await newSheet();
    await workbench.paste(
      "B2",
      tabbed([
        ["name", "spot", "vol", "", "=B2:D3"],
        ["ZED", 102, "high"],
      ]),
    );
    // Univer's own name box refuses a name that a sheet has.
    await workbench.page.evaluate(() => void window.workbench.book.getActiveSheet().setName("quotes"));
    await workbench.name("B2:D3", "quotes");
    const price = (quotes: string) => [`=XG.PRICE({"product","strike","expiry";"put",95,1},${quotes})`];
    await workbench.paste("A6", tabbed(["B2:D3", "quotes", "F2#"].map(price)));
    for (const [cell, named] of [
      ["A6", "D3"],
      ["A7", "D3"],
      ["A8", "H3"],
    ]) {
      await workbench.select(cell);
      await status().toMatch(new RegExp(`^${cell}: \\w+!${named}\\b.*"high"`, "s"));
    }
  });
});

it("made no outside request and threw nothing", () => {
  expect(workbench.problems).toEqual([]);
});
