import { expect, test } from "vitest";
import { readBook, readMarket } from "../../../src/tables";
import { readsAs, writeAddition } from "../../../src/tables/own-columns";
import { records, table, xg } from "../support/sheet";

const MARKET = table(
  { name: "ZED", spot: 180, vol: 0.3, rate: 0.04, asof: "2027-01-04" },
  { name: "QRS", spot: 42, vol: 0.4, rate: 0.04 },
);
const market = readMarket(MARKET);
const cells = (...lines: string[]) =>
  lines.map((line) => line.split("|").map((cell) => (cell === "" ? null : Number.isNaN(+cell) ? cell : +cell)));
const planOf = (exercise: string, underlying = "ZED") =>
  readBook(
    table(
      { product: "put", underlying, strike: 172.5, expiry: "2027-03-19", quantity: -300, exercise },
      { product: "stock", underlying, quantity: 41 },
    ),
    market,
  );

test.each([
  ["american", "Symbol|Quantity", ["ZED   270716C00200000|5"], ["ZED   270319P00172500|-3", "ZED|41"]],
  ["american", "Symbol|Quantity", ["ZED 07/16/2027 200.00 C|5", "QRS|10"], ["ZED 03/19/2027 172.50 P|-3", "ZED|41"]],
  ["american", "Symbol|Quantity", ["ZED Jul 16 '27 $200 Call|5"], ["ZED   270319P00172500|-3", "ZED|41"]],
  ["american", "Instrument|Position", [".ZED270716C200|5"], [".ZED270319P172.5|-3", "ZED|41"]],
  ["european", "Symbol|Size", ["ZED-16JUL27-200-C|5"], ["ZED-19MAR27-172.5-P|-300", "ZED|41"]],
  [
    "american",
    "Account|Asset Class|Symbol|Side|Qty|Mult",
    ["U1|OPT|ZED 16JUL27 200 C|SLD|5|100", "U1|STK|QRS|BOT|10|1"],
    ["|OPT|ZED 19MAR27 172.5 P|SLD|3|100", "|STK|ZED|BOT|41|1"],
  ],
  [
    "european",
    "Ticker|C/P|Strike|Expiry|Long Qty|Short Qty|Lot Size",
    ["ZED|P|150|46584|2||50"],
    ["ZED|P|172.5|46465||6|50", "ZED||||41||"],
  ],
  [
    "european",
    "id|product|underlying|expiry|strike|quantity",
    ["hedge 1|call|ZED|6M|200|1", "Total|||||1"],
    ["hedge 2|put|ZED|2027-03-19|172.5|-300", "hedge 3|stock|ZED|||41"],
  ],
])("%s trades go under %s, as in %j", (exercise, header, rows, expected) => {
  const { table, own } = writeAddition(cells(header, ...rows), planOf(exercise), market);
  expect([own, ...table.map((row) => row.join("|"))]).toEqual([true, header, ...expected]);
});

test.each([
  ["a US symbol would make it American", ["Symbol|Quantity", "ZED   270716C00200000|5"]],
  ["there is no column for a strike", ["Ticker|Shares", "ZED|100"]],
  [
    "a title would make it a sale",
    ["Short positions|||||", "product|underlying|type|strike|expiry|quantity", "vanilla|ZED|call|200|1Y|5"],
  ],
])("trades take our header where %s", (_, lines) => {
  const { table, own } = writeAddition(cells(...lines), planOf("european"), market);
  expect([own, table[0].slice(0, 2)]).toEqual([false, ["id", "product"]]);
  expect(readBook(table, market).map(({ quantity }) => quantity)).toEqual([-300, 41]);
});

test("a book that differs from the trades in any way does not read as them", () => {
  const trade = { product: "put", underlying: "ZED", strike: 170, expiry: "3M", quantity: -3 };
  const trades = readBook(table(trade), market);
  expect(readsAs(table({ ...trade, id: "x" }), trades, market)).toBe(true);
  const changes = [
    { quantity: 0 },
    { quantity: 3 },
    { quantity: -3.000001 },
    { expiry: "91D" },
    { strike: 171 },
    { underlying: "QRS" },
    { product: "call" },
    { exercise: "american" },
  ];
  for (const change of changes) expect(readsAs(table({ ...trade, ...change }), trades, market)).toBe(false);
  expect(readsAs(table(trade, trade), trades, market)).toBe(false);
});

test("a plan in whole contracts and the book's columns meets the limits once it is under the book", async () => {
  const book = cells("Symbol|Quantity", "ZED   270716C00200000|-45", "QRS   270716P00040000|12");
  const instruments = cells("Symbol|Quantity", "ZED|1", "ZED   270416C00180000|1");
  const limits = table(
    { measure: "delta", underlying: "ZED", limit: 5 },
    { measure: "vega", underlying: "ZED", limit: 60_000 },
  );
  const [header, ...rows] = await xg("LIMITS.PLAN", book, instruments, MARKET, limits, "lot=contracts; columns=book");
  expect([header, rows.map(([, count]) => Number.isInteger(count))]).toEqual([book[0], [true, true]]);
  expect(records(xg("LIMITS", [...book, ...rows], MARKET, limits)).map(({ status }) => status)).toEqual(["ok", "ok"]);
});
