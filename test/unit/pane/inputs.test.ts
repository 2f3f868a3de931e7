import { describe, expect, test } from "vitest";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { Choices } from "../../../taskpane/inputs/choices";
import { readDeal } from "../../../taskpane/inputs/deal";
import { findTables } from "../../../taskpane/inputs/find-tables";
import { WRITTEN_BY } from "../../../taskpane/sheets/sheet";
import { areaAddress } from "../../../taskpane/workbook/address";
import type { CellValue } from "../../../taskpane/workbook/workbook";
import { deskOn, MARKET, sheetOf } from "./desk";

const HEADER = ["product", "underlying", "strike", "expiry"];
const CALL = ["call", "A", 100, "3M"];
const BOOK = [HEADER, CALL];

const found = (cells: CellValue[][]) =>
  Object.fromEntries(Object.entries(findTables(cells)).map(([role, area]) => [role, areaAddress(area)]));

describe("finding tables", () => {
  test("by synonyms, side by side, under titles and over notes", () => {
    const cells = [
      ["My trades"],
      [null, "Instrument", "Qty", "Maturity", "Strike", null, "Ticker", "Last", "Implied vol"],
      [null, "call", 10, "3M", 100, null, "A", 100, 0.2],
      [null, "put", 5, "6M", 90],
      [null, "As of Monday's close"],
    ];
    expect(found(cells)).toEqual({ book: "B2:E4", market: "G2:I3" });
  });

  test("trades after an empty row or a subtitle are kept, and results below are not", () => {
    const cells = [...BOOK, [], CALL, ["Exotics"], CALL, [], ["Value", 4.2, "per unit"], ...MARKET];
    expect(found(cells)).toEqual({ book: "A1:D6", market: "A9:F11" });
  });

  test("a short trade after a gap is kept, and results under a market are not", () => {
    const cells = [...BOOK, [], ["Stock", "A"], [], ...MARKET, [], ["Results"], ["Value", -0.1, "sold", null, 0.002]];
    expect(found(cells)).toEqual({ book: "A1:D4", market: "A6:F8" });
  });

  test("a title tells a reference and instruments from the book", () => {
    const cells = [["Hedging instruments"], ...BOOK, [], ["Reference trade"], ...BOOK, [], ["Book"], ...BOOK];
    expect(found(cells)).toEqual({ instruments: "A2:D3", reference: "A6:D7", book: "A10:D11" });
  });

  test("a reference is known by its title past an empty row or a note, or by its sheet's name", () => {
    const cells = [["Sold note against a reference"], [], ...BOOK, [], ["Reference"], ["Same notional"], [], ...BOOK];
    expect(found(cells)).toEqual({ book: "A3:D4", reference: "A9:D10" });
    expect(Object.keys(findTables(BOOK, "Reference"))).toEqual(["reference"]);
  });

  test("a header may have empty cells", () => {
    const cells = [
      ["product", null, "underlying", null, "strike", "expiry", null, ...MARKET[0]],
      ["call", "note", "A", null, 100, "3M", null, ...MARKET[1]],
    ];
    expect(found(cells)).toEqual({ book: "A1:F2", market: "H1:M2" });
    expect(
      found([
        [...HEADER, null, "Reference"],
        [...CALL, null, ...HEADER],
        [...CALL, null, ...CALL],
      ]),
    ).toEqual({ book: "A1:D3", reference: "F2:I3" });
  });

  const EXPORT = [
    ["Positions for account 123 as of Monday"],
    [],
    ["Symbol", null, "Quantity", "Last Price", "IV"],
    ["AAPL  270319C00200000", "call", -10, 12.4, 0.27],
    ["AAPL", null, 500, 201.5],
    [],
    ["Subtotal", null, 490],
    ["MSFT  270319P00400000", "put", 3, 9.1, 0.24],
    ["Account Total", null, 493],
  ];
  const QUOTES = [
    ["Symbol", "Asset Class", "Last", "IV", "Volume"],
    ["AAPL", "Equity", 201.5, 0.27, 1e6],
  ];

  test("a broker's export is a book and its quotes are a market, in either order", () => {
    expect(found([...EXPORT, [], ...QUOTES])).toEqual({ book: "A3:E9", market: "A11:E12" });
    expect(found([...QUOTES, [], ...EXPORT])).toEqual({ market: "A1:E2", book: "A6:E12" });
    expect(found([["Symbol", "Qty"], ["AAPL", 5], [], ["MSFT", 2], [], ["Loss limit", 500]])).toEqual({
      book: "A1:B4",
    });
  });

  test("a trade after a gap is kept though its expiry is written another way", () => {
    const cells = [
      ["underlying", "type", "strike", "expiry", "qty"],
      ["A", "c", 90, "3M", 1],
      [],
      ["A", "p", 80, 0.5, 2],
    ];
    expect(found(cells)).toEqual({ book: "A1:E4" });
  });

  test("limits with a position, and vols by strike, are no books", () => {
    const limits = [
      ["measure", "underlying", "position", "limit"],
      ["delta", "A", 5, 10],
    ];
    expect(found([...limits, [], ["underlying", "expiry", "strike", "vol"], ["A", "3M", 90, 0.2]])).toEqual({
      limits: "A1:D2",
    });
  });

  test("titles that change what a table means are part of it", () => {
    expect(found([["Long positions"], ...BOOK, [], ["Short positions"], ...BOOK])).toEqual({ book: "A1:D7" });
    expect(found([["Notionals in millions"], ["Book"], ...BOOK])).toEqual({ book: "A1:D4" });
    expect(
      found([
        ["name", "spot", "vol", "correlation"],
        ["A", 9, 0.2, 1, 0.6],
        ["B", 8, 0.2, 0.6, 1],
      ]),
    ).toEqual({ market: "A1:E3" });
  });

  test("greeks are not taken for scenarios", () => {
    const greeks = [["name", "delta", "gamma"], ["A", 0.5, 0.03], []];
    expect(found([...greeks, ["name", "delta"], ["hedged", "daily"]])).toEqual({ scenarios: "A4:B5" });
  });
});

describe("the pane's choices", () => {
  test("come from the active sheet, and survive a visit to a sheet of results", async () => {
    const desk = deskOn(dealReview);
    await desk.reading();
    const tables = {
      book: "'Deal review'!A5:G6",
      market: "'Deal review'!A9:F11",
      scenarios: "'Deal review'!A24:F30",
      reference: "'Deal review'!A34:D35",
    };
    expect(desk.choices.snapshot().found).toEqual(tables);

    desk.plans.push(sheetOf("Results", { A1: [["Title"], [`${WRITTEN_BY} today`]], A4: BOOK, A8: MARKET }));
    await desk.reading();
    expect(desk.choices.snapshot().found).toEqual(tables);

    desk.plans.push(sheetOf("Mine", { A1: BOOK, A4: MARKET, A8: [["Loss limit", 25000]] }));
    await desk.reading();
    expect(desk.choices.snapshot().found).toEqual({
      book: "Mine!A1:D2",
      market: "Mine!A4:F6",
      "loss limit": "Mine!B8",
    });
    expect(desk.choices.text("loss limit")).toBe("25,000");
  });

  test("a book and a market may be on different sheets", async () => {
    const desk = deskOn(sheetOf("Quotes", { B2: MARKET }));
    await desk.reading();
    desk.plans.push(sheetOf("Trades", { A1: BOOK }));
    const { book, market } = await readDeal(await desk.reading());
    expect([book.reference, market.reference]).toEqual(["Trades!A1:D2", "Quotes!B2:G4"]);
  });

  test("a trade typed under a named book is found", async () => {
    const desk = deskOn({ ...sheetOf("S", { A1: [...BOOK, CALL], F1: MARKET }), names: { book: "A1:D2" } });
    expect((await readDeal(await desk.reading())).trades).toHaveLength(2);
  });

  test("a typed range stays on its sheet when another becomes active", async () => {
    const desk = deskOn(dealReview);
    await desk.reading({ book: "book", market: "=A9:F11" });
    await desk.choices.addSheetNames();
    desk.plans.push({ ...sheetOf("Other", { A1: BOOK, A9: MARKET }), names: { book: "A1:D2" } });
    const { book, market } = await readDeal(await desk.reading());
    expect([book.reference, market.reference]).toEqual(["'Deal review'!A5:G6", "'Deal review'!A9:F11"]);
  });

  test("are stored as format 2, and what is typed wins until it is emptied", async () => {
    const desk = deskOn(sheetOf("S", { A1: BOOK, A4: MARKET }));
    await desk.reading({ book: "trades", paths: "5000" });
    await desk.choices.save();
    expect(Object.fromEntries(desk.settings)).toEqual({
      "xg.pane.v2": {
        typed: { book: "trades", paths: "5000" },
        kept: {},
        found: { book: "S!A1:D2", market: "S!A4:F6" },
      },
    });
    const reopened = new Choices(desk.workbook);
    await reopened.look();
    expect(reopened.text("book")).toBe("trades");
    reopened.set("book", "");
    expect(reopened.text("book")).toBe("S!A1:D2");
  });

  test.each([null, "text", [], { typed: { paths: 5 }, found: {} }, { typed: {} }])(
    "ignore a stored %j",
    async (value) => {
      const desk = deskOn(sheetOf("S", { A1: BOOK }));
      desk.settings.set("xg.pane.v1", value).set("xg.pane.v2", value);
      const choices = new Choices(desk.workbook);
      await choices.look();
      const { typed, kept, found } = choices.snapshot();
      expect([typed, kept, found]).toEqual([{}, {}, { book: "S!A1:D2" }]);
    },
  );
});

describe("a run's inputs", () => {
  test("locate the cell at fault", async () => {
    const reading = await deskOn(sheetOf("S", { C3: [...BOOK, ["call", "A", "abc", "3M"]], C8: MARKET })).reading();
    const { place } = await readDeal(reading).catch((error) => error);
    expect(areaAddress(reading.locate(place)!)).toBe("E5");
  });

  test("tell when a cell or a field that was used has changed, and no other", async () => {
    const desk = deskOn(sheetOf("S", { A1: structuredClone(BOOK), A4: MARKET }));
    const reading = await desk.reading();
    await readDeal(reading);
    desk.choices.set("seed", "7");
    expect(await reading.hasChanged()).toBe(false);
    desk.plans[0].blocks[0].rows[1][2] = 101;
    expect(await reading.hasChanged()).toBe(true);
  });
});
