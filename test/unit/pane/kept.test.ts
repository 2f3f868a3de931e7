// What a run has used stays, and the written sheets see what the pane sees.
import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { Choices } from "../../../taskpane/inputs/choices";
import { readDeal } from "../../../taskpane/inputs/deal";
import { roomOf } from "../../../taskpane/inputs/ranges";
import { addGiven } from "../../../taskpane/sheets/common";
import { summary } from "../../../taskpane/sheets/live";
import { Sheet } from "../../../taskpane/sheets/sheet";
import { referenceTo } from "../../../taskpane/workbook/address";
import { cellsOf, deskOn, MARKET, sheetOf } from "./desk";

const HEADER = ["product", "underlying", "strike", "expiry"];
const CALL = ["call", "A", 100, "3M"];

async function afterRun(typed = {}, book = [HEADER, CALL, CALL]) {
  const desk = deskOn(sheetOf("Quotes", { A1: MARKET }), sheetOf("Trades", { A1: structuredClone(book) }));
  const reading = await desk.reading(typed);
  const deal = await readDeal(reading);
  await desk.choices.keep(reading.used());
  await desk.choices.save();
  return { ...desk, deal, ran: reading, rows: desk.plans[1].blocks[0].rows };
}

const textsOf = async (choices: Choices, ...names: string[]) => (
  await choices.look(),
  names.map((name) => choices.text(name))
);

describe("a range that a run has used", () => {
  test("stays when the workbook is opened again on an example, which lends it nothing", async () => {
    const { plans, workbook } = await afterRun();
    plans.push(dealReview);
    const reopened = new Choices(workbook);
    const texts = await textsOf(reopened, "book", "market", "scenarios", "reference");
    expect(texts).toEqual(["Trades!A1:D3", "Quotes!A1:F3", "", ""]);
    await reopened.takeOffers();
    expect(await textsOf(reopened, "book", "market")).toEqual(["'Deal review'!A5:G6", "'Deal review'!A9:F11"]);
  });

  test("is refused once its cells are deleted, and no other table takes its place", async () => {
    const { plans, bookmarks, reading } = await afterRun();
    bookmarks.delete("_xg_market");
    plans.push(dealReview);
    await expect(readDeal(await reading())).rejects.toThrow(/cells of the market have been deleted/);
  });

  test("takes in added trades, unless it was chosen as a part of its table", async () => {
    const [whole, part] = [await afterRun({ book: "Trades!A1:D3" }), await afterRun({ book: "Trades!A1:D2" })];
    for (const { rows } of [whole, part]) rows.push(CALL);
    expect([await whole.ran.hasChanged(), await part.ran.hasChanged()]).toEqual([true, false]);
    expect([whole.choices.text("book"), part.deal.book.text]).toEqual(["Trades!A1:D4", "Trades!$A$1:$D$2"]);
  });

  test.each([
    ["a trade after a gap", (rows) => rows.push([], [], CALL), "A1:D6"],
    ["a new column", (rows) => rows.forEach((row, i) => row.push(i ? 5 : "quantity")), "A1:E3"],
    ["a wider book directly under it", (rows) => rows.push([...HEADER, "quantity"], [...CALL, 2]), "A1:E5"],
    ["another book under a title", (rows) => rows.push([], ["Reference"], HEADER, CALL), "A1:D3"],
    ["results and a note", (rows) => rows.push([], ["Value", 4.2], ["As of Monday"]), "A1:D3"],
  ])("ends in the same place for the pane and for a written sheet, after %s", async (_, change, address) => {
    const { rows, deal, workbook, reading } = await afterRun({}, [HEADER, CALL, [...CALL]]);
    change(rows);
    const { book } = await readDeal(await reading());
    const [table, room] = await Promise.all(
      [deal.book.area, roomOf(deal.book.area)].map((area) => workbook.read(referenceTo(area))),
    );
    expect(book.reference).toBe(`Trades!${address}`);
    expect(await call("TABLE", [table.values, room.values])).toEqual(
      book.values.map((row) => row.map((cell) => cell ?? "")),
    );
  });
});

test("a workbook's market is found on a sheet that has not been looked at, before another deal's", async () => {
  const desk = deskOn(sheetOf("Quotes", { A1: MARKET }), dealReview);
  await desk.reading();
  desk.plans.push(sheetOf("Trades", { A1: [HEADER, CALL] }));
  expect(await textsOf(desk.choices, "market", "reference")).toEqual(["Quotes!A1:F3", ""]);
});

test("format 1 opens whole, and is left as it was", async () => {
  const trades = sheetOf("Trades", { A3: [HEADER, CALL], G1: [["Loss limit", 25000]] });
  const desk = deskOn(sheetOf("Quotes", { A1: MARKET }), trades, dealReview);
  const old = {
    typed: { paths: "200,000", limits: "Quotes!H1:I3", trade: "1: down-out call at 95" },
    found: {
      book: "Trades!A1:D2",
      market: "Quotes!A1:F3",
      instruments: "Gone!A1:B2",
      "loss limit": "25,000",
      "vol move": "2.00%",
    },
  };
  desk.settings.set("xg.pane.v1", structuredClone(old));
  const expected = { ...old.typed, ...old.found, book: "Trades!A3:D4" };
  for (const format of [1, 2]) {
    const choices = new Choices(desk.workbook);
    expect(await textsOf(choices, ...Object.keys(expected)), `from format ${format}`).toEqual(Object.values(expected));
    await choices.save();
  }
  expect(desk.settings.get("xg.pane.v1")).toEqual(old);
  expect(desk.settings.get("xg.pane.v2")).toMatchObject({ kept: { "loss limit": { reference: "Trades!H1" } } });
});

describe("a written sheet", () => {
  test("reads 1% and 5m as the pane does, from the user's own cells", async () => {
    const labels = [
      ["Spot move", 0.01],
      ["Loss limit:", "5m"],
    ];
    const reading = await deskOn({
      ...sheetOf("S", { A1: labels }),
      formats: [{ range: "B1", numberFormat: "0%" }],
    }).reading({ "vol move": "2%" });
    expect([reading.text("spot move"), reading.field("loss limit")!.number()]).toEqual(["1%", 5e6]);
    const sheet = new Sheet("T", "Title", "Note");
    addGiven(sheet, "Spot move", reading.given("spot move", 0.8325), { whole: 83.25 });
    addGiven(sheet, "Loss limit", reading.given("loss limit", 5e6));
    addGiven(sheet, "Typed", reading.given("vol move", 1.665), { whole: 83.25 });
    expect(Object.fromEntries(cellsOf(sheet.plan()))).toMatchObject({
      B3: { formula: '=IF(ISNUMBER(S!$B$1),100*S!$B$1&"%",S!$B$1)' },
      C3: { formula: "=XG.NUMBER($B$3,83.25)" },
      B4: { formula: "=S!$B$2" },
      B5: "2%",
    });
    const read = await Promise.all([["1%", 83.25], ["0.2", 83.25], ["5m"], ["1%"]].map((args) => call("NUMBER", args)));
    expect(read.flat(2)).toEqual([expect.closeTo(0.8325, 12), 0.2, 5e6, 0.01]);
  });

  test("sums up a spill by its header", () => {
    const spill = {
      text: "A5#",
      values: [
        ["name", "gain"],
        ["a", 2],
        ["b", -3],
      ],
    };
    expect([summary("MIN", spill, "gain").values, summary("SUM", spill, "gain").values]).toEqual([[[-3]], [[-1]]]);
  });

  test("stacks books of different widths, with blanks and errors as they were", async () => {
    const error = { type: "Error", basicValue: "#N/A" };
    const stack = await call("STACK", [
      [HEADER, CALL],
      [
        ["product", "underlying"],
        ["stock", "B"],
      ],
    ]);
    expect(stack.at(-1)).toEqual(["stock", "B", "", ""]);
    const [[both]] = await call("PRICE", [stack, MARKET]);
    expect(both).toBeCloseTo(((await call("PRICE", [[HEADER, CALL], MARKET]))[0][0] as number) + 50, 10);
    expect(await call("STACK", [[[null, error, "007"]], [[true]]])).toEqual([
      ["", "#N/A", "007"],
      [true, "", ""],
    ]);
  });

  test("refuses a table that has outgrown its room", () => {
    expect(() =>
      call("TABLE", [
        [HEADER, CALL],
        [[...HEADER, null], CALL, CALL],
      ]),
    ).toThrow(/reaches its edge/);
    expect(() =>
      call("TABLE", [
        [HEADER, CALL],
        [CALL, CALL, []],
      ]),
    ).toThrow(/top left/);
  });
});

test.each([
  ["a second book", {}, [[], HEADER, CALL], "Trades!A5:D6"],
  ["a second book that is picked with the first", { book: "A1:D6" }, [[], HEADER, CALL], ""],
  ["a second book that is picked as the reference", { reference: "A5:D6" }, [[], HEADER, CALL], ""],
  ["a titled reference", {}, [[], ["Reference"], HEADER, CALL], ""],
  ["trades under a picked part", { book: "A1:D2" }, [CALL], "Trades!A3:D4"],
  ["a total under the picked trades", { book: "A1:D3" }, [["Total", null, 200]], ""],
])("a run says which trades it leaves out, given %s", async (_, typed, under, leftOut) => {
  const { ran } = await afterRun(typed, [HEADER, CALL, CALL, ...under]);
  await ran.optionalTable("reference");
  await ran.findLeftOut();
  expect(ran.leftOut).toBe(leftOut);
  expect(ran.named().includes("and not the trades")).toBe(leftOut !== "");
});
