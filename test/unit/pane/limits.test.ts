import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { EXAMPLES } from "../../../taskpane/examples/catalogue";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { gridSheet } from "../../../taskpane/limits/grid-sheet";
import { listedInstruments } from "../../../taskpane/limits/instruments";
import { reportLimits } from "../../../taskpane/limits/report";
import { reportSheet } from "../../../taskpane/limits/report-sheet";
import { levelOf, mapZone } from "../../../taskpane/limits/zone";
import { columnOf } from "../../../taskpane/sheets/live";
import { deskOn, formulasOf, MARKET, sheetOf } from "./desk";

const onBook = (book, typed = {}, market = MARKET) => deskOn(sheetOf("S", { A1: market, A6: book })).reading(typed);
const statusesOf = (values) => new Set(columnOf({ values }, "status"));

const INR = [
  ["name", "spot", "vol"],
  ["USDINR", 83.25, 0.045],
];
const collar = (calls, puts, forward) => [
  ["quantity", "product", "expiry", "strike"],
  [calls * 1e6, "call", "3M", 86],
  [puts * 1e6, "put", "3M", 81],
  [forward * 1e6, "forward", "3M", 83.25],
];

test("the stress comes from the USD/INR sheet, and the plan cures the breaches", async () => {
  const example = await EXAMPLES.find(({ title }) => title === "USD/INR book")!.plan();
  const { zone, checked, topography } = await reportLimits(await deskOn(example).reading(), {});
  const { check, cure, limits } = checked!;
  expect([zone.loss, zone.spotMove, zone.volMove].map(({ value }) => value)).toEqual([500_000, 0.2, 0.01]);
  expect(statusesOf(check.values)).toContain("breach");
  const cured = [...zone.book.values, ...cure.plan.value!.table.slice(1)];
  expect(statusesOf(await call("LIMITS", [cured, zone.market.values, limits.values]))).toEqual(new Set(["ok"]));
  const formulas = formulasOf(await reportSheet(zone, checked!, topography));
  expect(formulas.join()).toMatch(/XG\.LIMITS\(.*XG\.BUCKETS.*XG\.LIMITS\.PLAN/);
});

test("with no loss limit there is a picture, and no verdict", async () => {
  const { zone, checked } = await reportLimits(
    await deskOn(dealReview).reading({ "spot move": "5%", down: "gamma" }),
    {},
  );
  expect([zone.spotMove.value, zone.across, zone.breached, checked]).toEqual([5, "delta", undefined, undefined]);
  expect(zone.picture.pnl.flat().some((pnl) => pnl < -zone.loss.value)).toBe(true);
  expect(formulasOf(await gridSheet(zone)).join()).toContain("no loss limit");
});

test("the picture at the book's mark is the P&L that the verdict is on", async () => {
  const size = fc.integer({ min: -60, max: 60 });
  const axes = fc.shuffledSubarray(["delta", "gamma", "vega", "vanna"], { minLength: 2, maxLength: 2 });
  const property = fc.asyncProperty(size, size, size, axes, async (calls, puts, forward, [down, across]) => {
    const typed = { "loss limit": "10m", "spot move": "1", "vol move": "2%", down, across };
    const zone = await mapZone(await onBook(collar(calls, puts, forward), typed, INR), {});
    const { picture, greeks } = zone;
    const marked =
      picture.pnl[picture.down.indexOf(levelOf(greeks[down]))][picture.across.indexOf(levelOf(greeks[across]))];
    expect([marked, marked < -1e7]).toEqual([zone.worst, zone.breached]);
  });
  await fc.assert(property, { seed: 4, numRuns: 12, examples: [[-50, 10, 12, ["vega", "gamma"]]] });
});

describe("a plan", () => {
  const typed = { "loss limit": "10m", "spot move": "1", "vol move": "2%" };

  test("is in whole units and the book's columns, and with it the same limits are met", async () => {
    const book = collar(-50, 10, 12);
    const { checked } = await reportLimits(await onBook(book, typed, INR), {});
    const [header, ...rows] = checked!.cure.plan.value!.table;
    expect([header, rows.length > 0, rows.every(([quantity]) => Number.isInteger(quantity))]).toEqual([
      book[0],
      true,
      true,
    ]);
    const after = (await reportLimits(await onBook([...book, ...rows], typed, INR), {})).checked!;
    expect(after.limits.values).toEqual(checked!.limits.values);
    expect(statusesOf(after.check.values)).toEqual(new Set(["ok"]));
  });

  test("is in multiples of a lot that is given", async () => {
    const { checked } = await reportLimits(await onBook(collar(-50, 10, 12), { ...typed, lot: "100k" }, INR), {});
    expect(new Set(checked!.cure.plan.value!.trades.map(({ quantity }) => Math.abs(quantity % 1e5)))).toEqual(
      new Set([0]),
    );
  });
});

test("greeks from another system are checked", async () => {
  const greeks = [
    ["underlying", "delta", "gamma"],
    ["B", 10, -4],
  ];
  const { zone, checked } = await reportLimits(
    await onBook(greeks, { book: "A6:C7", "spot move": "2", "loss limit": "40" }),
    {},
  );
  expect(zone.worst).toBe(-10 * 2 - 0.5 * 4 * 2 ** 2);
  expect(columnOf(checked!.check, "measure")).toEqual(["delta", "gamma"]);
  expect(checked!.cure.plan.value!.own).toBe(false);
  expect(formulasOf(await reportSheet(zone, checked!)).join()).toMatch(
    /XG\.LIMIT\.MAX.*XG\.LIMITS\(.*XG\.LIMITS\.PLAN/,
  );
});

const DATED = [
  ["name", "spot", "vol", "rate", "asof"],
  ["ZED", 180, 0.3, 0.04, 46391],
];

test("a broker's export is cured in whole contracts, of symbols like its own", async () => {
  const book = [
    ["Symbol", "Side", "Quantity"],
    ["ZED   270416C00190000", "Sell", 60],
    ["ZED   270416P00170000", "Sell", 45],
    ["ZED", "Buy", 300],
  ];
  const typed = { "loss limit": "12k" };
  const { table, own, note } = (await reportLimits(await onBook(book, typed, DATED), {})).checked!.cure.plan.value!;
  const rows = table.slice(1);
  expect([own, note, rows.every(([, , count]) => Number.isInteger(count))]).toEqual([true, undefined, true]);
  expect(rows.join()).toMatch(/ZED {3}2\d{5}[CP]\d{8}/);
  const after = (await reportLimits(await onBook([...book, ...rows], typed, DATED), {})).checked!;
  expect(statusesOf(after.check.values)).toEqual(new Set(["ok"]));
});

test("made-up instruments have round strikes, and the book's expiries or third Fridays", async () => {
  const zone = await mapZone(
    await onBook(
      [
        ["Symbol", "Quantity"],
        ["ZED   270409C00190000", 1],
      ],
      {},
      DATED,
    ),
    {},
  );
  // 2027-02-19, 2028-01-21 and the book's 2027-04-09.
  expect(
    listedInstruments(zone)
      .values.slice(2)
      .map((row) => row.slice(2)),
  ).toEqual([
    [180, 46437, "american"],
    [180, 46773, "american"],
    [200, 46486, "american"],
    [160, 46486, "american"],
  ]);
});

test("one pair of a book in two currencies is checked", async () => {
  const market = [INR[0], INR[1], ["EURUSD", 1.1, 0.08]];
  const book = [
    ["product", "underlying", "strike", "expiry"],
    ["call", "USDINR", 84, "3M"],
    ["put", "EURUSD", 1.1, "3M"],
  ];
  const { zone, checked } = await reportLimits(
    await onBook(book, { underlying: "EURUSD", "loss limit": "1" }, market),
    {},
  );
  expect([zone.breached, columnOf(checked!.check, "underlying")[0]]).toEqual([false, "EURUSD"]);
});

test("a sold put that today's greeks barely see is revalued, and the grid's status heeds that", async () => {
  const market = [
    ["name", "spot", "vol"],
    ["NKY", 38_450, 0.21],
  ];
  const book = [
    ["product", "strike", "expiry", "quantity"],
    ["put", 35_500, "1W", -10_000],
  ];
  const zone = await mapZone(await onBook(book, { "loss limit": "1m", "spot move": "10%" }, market), {});
  const priceAt = async (spot, vol) => (await call("PRICE", [book, [market[0], ["NKY", spot, vol]]]))[0][0] as number;
  expect(zone.breached).toBe(false);
  expect(zone.revalued!.value).toBeCloseTo((await priceAt(34_605, 0.22)) - (await priceAt(38_450, 0.21)), 3);
  expect(zone.revalued!.value).toBeLessThan(-1e7);
  expect(formulasOf(await gridSheet(zone)).join()).toMatch(/MIN\(XG\.SCENARIOS.*breach if revalued/);
});
