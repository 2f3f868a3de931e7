// A user's own books in the workbench, pasted and typed. Each test starts where the last one ended.
import { afterAll, beforeAll, expect, it } from "vitest";
import { call } from "../../functions/runtime/call";
import { isErrorCell } from "../../taskpane/workbook/workbook";
import { drivePane } from "./support/pane";
import { openWorkbench, PATIENCE, type WorkbenchDriver } from "./support/workbench";

let workbench: WorkbenchDriver;
let pane: ReturnType<typeof drivePane>;
beforeAll(async () => {
  workbench = await openWorkbench();
  pane = drivePane(workbench.page);
});
afterAll(() => workbench?.close());

const HEADER = ["product", "underlying", "strike", "expiry", "quantity"];
const BOOK = [HEADER, ["call", "NESN", 92, "6M", -400], ["put", "NESN", 80, "3M", 150]];
const MARKET = [
  ["name", "spot", "vol", "rate"],
  ["NESN", 87.5, 0.17, 0.01],
];

const tabbed = (rows: unknown[][]) => rows.map((row) => row.join("\t")).join("\n");
const macOf = async (book: unknown[][]) => (await call("MAC", [book, MARKET, "hedge=delta"]))[0][0] as number;

async function pasteOnNewSheet(name: string, rows: unknown[][]) {
  await workbench.workbook.addSheet({ name, blocks: [] });
  await workbench.paste("A1", tabbed(rows));
}

const insertRows = (sheet: string, at: number, count: number) =>
  workbench.page.evaluate(
    ([sheet, at, count]) => void window.workbench.book.getSheetByName(sheet)!.insertRowsBefore(at - 1, count),
    [sheet, at, count] as const,
  );

async function beside(sheet: string, label: string) {
  return (await workbench.calculated(sheet)).find((row) => row[0] === label)![1];
}

it("keeps a book and a market on separate sheets through a reload and a look at the example", async () => {
  await pasteOnNewSheet("Quotes", MARKET);
  await pasteOnNewSheet("Trades", BOOK);
  await pane.open("Curvature");
  const own = { book: "Trades!A1:E3", market: "Quotes!A1:D2" };
  expect(await pane.run("Measure")).toEqual(own);

  await workbench.select("'Deal review'!A1");
  await pane.panel.getByText("is not using the book, market, scenarios and reference on “Deal review”").waitFor();
  await workbench.reload();
  await pane.open("Curvature");
  expect(await pane.run("Measure")).toEqual(own);
});

it("gives no verdict without a reference, and finds one under its title past an empty row", async () => {
  await pane.panel.getByText("No verdict").waitFor();
  expect(await pane.panel.getByText(/Accept|Reject/).count()).toBe(0);
  const reference = [["Reference"], [], HEADER, ["call", "NESN", 87.5, "6M", 100], [], ["Ratio limit", 9]];
  await workbench.paste("Trades!H1", tabbed(reference));
  expect(await pane.run("Measure")).toMatchObject({ reference: "Trades!H3:L4", "ratio limit": "Trades!I6" });
  await pane.panel.getByText("Accept.").waitFor();
  expect(await pane.flaws()).toEqual([]);
});

it("keeps the user's own reference and scenarios through a look at the example", async () => {
  await workbench.paste(
    "Quotes!P1",
    tabbed([
      ["name", "delta"],
      ["mine", "daily"],
    ]),
  );
  await pane.open("Simulate");
  await pane.choose("Start from", "A range of my own");
  await pane.choose("Results in", "The pane only");
  await pane.field("Paths").fill("256");
  const simulated = await pane.run("Run");
  expect(simulated.scenarios).toBe("Quotes!P1:Q2");

  await workbench.select("'Deal review'!A1");
  await pane.panel.getByText(/is not using the .* on “Deal review”/).waitFor();
  expect(await pane.run("Run")).toEqual(simulated);
  await pane.open("Curvature");
  expect(await pane.run("Measure")).toMatchObject({ reference: "Trades!H3:L4" });
});

it("writes one sheet for a double click, which follows the ratio limit and a trade typed under the book", async () => {
  await pane.button("Write the verdict and periods").dblclick({ delay: 100 });
  await pane.panel.getByText("Written to the sheet “Curvature”").waitFor();
  expect(await beside("Curvature", "verdict")).toBe("accept");
  expect(await workbench.sheetNames()).toEqual(["Deal review", "Quotes", "Trades", "Curvature"]);

  await workbench.type("Trades!I6", "0.5");
  const added = ["call", "NESN", 85, "1M", -900];
  await workbench.paste("Trades!A4", tabbed([added]));
  expect(await beside("Curvature", "verdict")).toBe("reject");
  expect(await beside("Curvature", "mac today")).toBeCloseTo(await macOf([...BOOK, added]), 9);
  await pane.panel.getByText("The inputs have changed").waitFor();
});

it("follows inserted rows, and writes no formula on the old addresses", async () => {
  await insertRows("Trades", 1, 2);
  await insertRows("Quotes", 2, 6);
  await pane.press("Write the verdict and periods");
  await pane.panel.getByText("The inputs have moved").waitFor();
  expect(await pane.run("Measure")).toEqual({
    book: "Trades!A3:E6",
    market: "Quotes!A1:D8",
    reference: "Trades!H5:L6",
    "ratio limit": "Trades!I8",
  });
  await pane.panel.getByText("Reject.").waitFor();
  expect(await beside("Curvature", "verdict")).toBe("reject");
});

it("gives a verdict that was an error when it was written its formula", async () => {
  await workbench.type("Trades!L6", "0");
  await pane.run("Measure");
  const sheet = await pane.write("Write the verdict and periods");
  expect((await workbench.calculated(sheet)).flat().filter(isErrorCell)).toHaveLength(1);
  await workbench.type("Trades!L6", "90000");
  expect(await beside(sheet, "verdict")).toBe("accept");
});

it("puts working examples beside the user's market", async () => {
  await pane.open("Examples");
  await pane.field("Search the functions").fill("implied volatility");
  await pane.panel.getByText("XG.IMPLIEDVOL", { exact: true }).waitFor();
  for (const [id, cell, news] of [
    ["DELTA.BUMPS", "G1", "It reads the book Trades!A3:E6 and the market Quotes!A1:D8"],
    ["BASKET.VOL", "G12", "It holds a sample market, and does not read yours"],
  ]) {
    await workbench.select(`Quotes!${cell}`);
    await pane.field("Search the functions").fill(`xg.${id}`);
    await pane.panel.getByText(`XG.${id}`, { exact: true }).click();
    await pane.press("Insert at the selection");
    await pane.panel.getByText(news).waitFor();
  }
  expect(await workbench.errorCells("Quotes")).toEqual([]);
  expect(await workbench.value("Quotes!G12")).toBeCloseTo(0.2 * Math.hypot(0.6, 0.4), 9);
});

it("changes to a second book, a broker's export, only when asked", async () => {
  await pane.open("Curvature");
  await pasteOnNewSheet("Desk 2", [
    ["Positions as of Monday"],
    ["Symbol", "", "Quantity", "Type", "Strike", "Expiry"],
    ["NESN", "x", 5, "put", 70, "1Y"],
    ["Total", "", 5],
  ]);
  await pane.panel.hover();
  await pane.press("Use this sheet's");
  await expect.poll(() => pane.field("Book").inputValue(), PATIENCE).toBe("'Desk 2'!A2:F4");
  expect(await pane.run("Measure")).toEqual({ book: "'Desk 2'!A2:F4", market: "Quotes!A1:D8" });
});

it("says that it leaves out a second book under the first", async () => {
  await workbench.paste("'Desk 2'!A6", tabbed(BOOK));
  await pane.run("Measure");
  await pane.panel.getByText("leave out the trades in 'Desk 2'!A6:E8").waitFor();
});

it("rejects an autocall against its own reference, an empty row under its title", async () => {
  const terms = ["product", "underlying", "quantity", "strike", "expiry"];
  await pasteOnNewSheet("Note", [
    [...terms, "call level", "barrier", "coupon", "fixings"],
    ["autocall", "NESN", -1e6, 87.5, "1Y", 87.5, 61.25, "2%", 4],
    [],
    ["Reference"],
    [],
    terms,
    ["put", "NESN", 1000, 87.5, "1Y"],
  ]);
  await pane.panel.hover();
  await pane.press("Use this sheet's");
  expect(await pane.run("Measure")).toMatchObject({ book: "Note!A1:I2", reference: "Note!A6:E7" });
  await pane.panel.getByText("Reject.").waitFor();
});

it("raises no error and asks no other server for anything", () => expect(workbench.problems).toEqual([]));
