import { describe, expect, test } from "vitest";
import { CAPACITY, readBook, readMarket, writeBook } from "../../../src/tables";
import { market, refusal, table, turned } from "./support";

const call = (more = {}) => ({ product: "vanilla", underlying: "A", strike: 95, expiry: "3M", ...more });
const read = (...records) => readBook(table(...records), market);
const withoutIds = (book) => book.map((trade) => ({ ...trade, id: "" }));

test("absent columns take their defaults", () => {
  const [note, stock] = [table({ product: "Worst Of Digital", strike: 95, expiry: 1 }), table({ product: "stock" })];
  expect(() => readBook(stock, market)).toThrow(/the market has 2. Add an underlying column/);
  const alone = readMarket(table({ name: "A", spot: 100, vol: 0.2 }));
  expect([...readBook(note, market), ...readBook(stock, alone)]).toEqual([
    {
      id: "1",
      product: "worst-of binary",
      underlyings: [0, 1],
      quantity: 1,
      expiry: 1,
      terms: { type: "call", strike: 95 },
    },
    { id: "1", product: "stock", underlyings: [0], quantity: 1, expiry: Infinity, terms: {} },
  ]);
});

test.each([
  [{ quantity: "1M" }, 1e6],
  [{ quantity: null }, 0],
  [{ quantity: 5, side: "Sell" }, -5],
  [{ quantity: -5, side: "S" }, -5],
  [{ quantity: -5, side: null }, -5],
  [{ side: "-1" }, -1],
  [{ "Notional (USD)": -5, payout: 10 }, -50],
  [{ quantity: 5, payout: null, size: "large" }, 5],
  [{ quantity: 5, qty: 5 }, 5],
])("the quantity of %j is %d", (columns, quantity) => expect(read(call(columns))[0].quantity).toBe(quantity));

test("candidates are one unit each", () => {
  expect(readBook(table(call({ quantity: null, side: "sell" })), market, { unitsOnly: true })[0].quantity).toBe(1);
});

test("a product may set the type", () => {
  const book = read(call({ product: "Put" }), call({ product: "call", type: "C" }), call({ product: "digital put" }));
  expect(book.map(({ product, terms }) => `${product} ${terms.type}`)).toEqual([
    "vanilla put",
    "vanilla call",
    "binary put",
  ]);
});

test("terms that cannot change a trade's meaning are passed over", () => {
  const idle = { barrier: "n/a", knock: "-", hit: false, monitoring: "1BD", start: 46000, paid: 1250, rebate: "#N/A" };
  expect(read(call(idle))).toEqual(read(call()));
  expect(read(call({ product: "stock", type: "put", expiry: "never" }))[0].terms).toEqual({});
});

test("the user's own columns are no near misses", () => {
  const own = `comment,desk,trader,date,trade date,price,value,leg,note,notes,state,status,rating,book,portfolio,premium,
    counterparty,currency,ccy,delta,gamma,vega,pnl,P&L,mtm,strategy,client,broker,account,sector,style,time,owner,lower,
    quality,optional,settlement,spot,vol,rate,fee,cost,margin,name,description,isin,region,model,source,bid,strike %,
    site,tier,code,flag,year,month,days,term,group,total,profit,payment,exchange,model price,hedge,entity,Händler,备注`;
  for (const header of own.split(/,\s*/)) expect(read(call({ [header]: "x" })), header).toEqual(read(call()));
});

test.each([
  [{ type: null }, /column type.*call or put/],
  [{ product: "put", type: "call" }, /says that it is a put/],
  [{ product: "vanila" }, /you may mean vanilla/],
  [{ product: "call spread", underlying: "A, B" }, /column product/],
  [{ product: null }, /column product/],
  [{ strike: 0 }, /needs its strike/],
  [{ strike: -5 }, /above zero/],
  [{ expiry: 0 }, /0D/],
  [{ expiry: 46000 }, /expired=skip/],
  [{ underlying: null }, /A or B/],
  [{ underlying: "A, B" }, /takes 1 underlying/],
  [{ product: "worst-of binary", underlying: "A, A" }, /once/],
  [{ product: "worst-of binary", underlying: "A, DAX" }, /no DAX/],
  [{ product: "spread", underlying: "A, B", weights: "0,5" }, /each of the 2/],
  [{ quantity: -5, side: "buy" }, /side says buy/],
  [{ quantity: 5, notional: 500 }, /also gives the quantity/],
  [{ barrier: 80 }, /vanilla has no barrier/],
  [{ fixings: 12 }, /no fixings/],
  [{ start: "1M" }, /no start/],
  [{ payoff: "S1" }, /no payoff/],
  [{ quantiy: 5 }, /"quantiy".*quantity/],
  [{ qyt: 5 }, /"qyt".*quantity/],
  [{ stirke: 5 }, /"stirke".*strike/],
  [{ "Notional (m)": 5 }, /quantity/],
])("a trade with %j is refused", (change, message) => {
  expect(refusal(() => read(call(change))).message).toMatch(message);
});

test("underlyings under an unknown header are not taken in market order", () => {
  expect(() => read({ product: "stock", share: "B" })).toThrow("head its column underlying");
});

test("an error points into the user's own layout", () => {
  const cells = [["Book", null, null, null], ...table(call(), call({ strike: "abc" }))];
  const [upright, sideways] = [cells, turned(cells)].map((layout) => refusal(() => readBook(layout, market)));
  expect(upright.message).toBe('book, row 4, column strike: found "abc"; it must be a number above zero.');
  expect(upright.place).toEqual({ argument: "book", row: 3, column: 2 });
  expect(sideways.message).toContain("book, column 4, row strike");
  expect(sideways.place).toEqual({ argument: "book", row: 2, column: 3 });
});

test("a range with no header is refused, and a header alone is an empty book", () => {
  expect(() => readBook(table(call()).slice(1), market)).toThrow("includes its header row");
  expect(readBook([["product", "strike", "expiry"]], market)).toEqual([]);
  expect(read(call({ id: 1 }), { id: 2 })).toHaveLength(1);
});

test("a book past the limit is refused", () => {
  const cells = [["product", "quantity"], ...new Array(CAPACITY.rows + 1).fill(["stock", 1])];
  expect(() => readBook(cells, market)).toThrow("more than 250,000 rows");
});

describe("written books", () => {
  const book = read(
    call({ id: "x", type: "put", quantity: -1 / 3, expiry: "0D" }),
    { product: "stock", underlying: "B", quantity: 2 },
    call({ product: "spread", underlying: "B, A", type: "call", strike: null, weights: "1.125, 2", quantity: 7 }),
  );
  const written = writeBook(book, market, { value: [1, 2, 3], leg: ["a", "b", "c"] });

  test("read back as the same trades", () => {
    expect(written[0].join(" ")).toBe("id leg product underlying type strike expiry quantity value weights");
    expect(readBook(written, market)).toEqual(book);
  });

  test("keep the terms of path-dependent trades", () => {
    const barrier = call({ product: "barrier", type: "c", knock: "Down & Out", barrier: 80, expiry: 3 });
    const trades = read(
      { ...barrier, rebate: 2, hit: "yes", monitoring: "1Y", paid: "at hit" },
      { ...barrier, product: "partial barrier", knock: "UI", barrier: 120, start: "0D", end: "2028-01-04" },
      { ...barrier, product: "double barrier", knock: "KO", "upper barrier": 130, monitoring: "daily" },
      call({ product: "var swap", strike: "20%", start: "-3M", "so far": "18%" }),
    );
    const shared = { type: "call", strike: 95, barrier: 80 };
    expect(trades.map(({ terms }) => terms)).toEqual([
      { ...shared, knock: "down-out", rebate: 2, hit: true, monitoring: 1 },
      { ...shared, knock: "up-in", barrier: 120, start: 0, end: 1 },
      { ...shared, knock: "out", upperBarrier: 130, monitoring: 1 / 252 },
      { strike: 0.2, start: -0.25, soFar: 0.18 },
    ]);
    expect(readBook(writeBook(trades, market), market)).toEqual(trades);
    expect(() => read({ ...barrier, rebate: 2, paid: "expiry" })).toThrow("barrier has no paid");
    expect(() => read({ ...barrier, end: 1 })).toThrow("barrier has no end");
  });

  test("stack under a narrower book with decimal commas, as VSTACK pads it", () => {
    const own = table(call({ strike: "95,5" }));
    const padded = [...own, ["Hedges", 0, 0, 0]].map((row) =>
      written[0].map((_, i) => row[i] ?? { basicValue: "#N/A" }),
    );
    expect(withoutIds(readBook([...padded, ...written], market))).toEqual(
      withoutIds([...readBook(own, market), ...book]),
    );
  });

  test("keep names that hold commas and spaces", () => {
    const odd = readMarket(table(...["Smith, Inc", "SX5E Index", 700].map((name) => ({ name, spot: 1, vol: 0.2 }))));
    const lists = ["smith,inc, sx5e  index", "0700; Smith, Inc"];
    const trades = readBook(table(...lists.map((underlying) => ({ product: "spread", underlying, expiry: 1 }))), odd);
    expect(trades.flatMap(({ underlyings }) => underlyings)).toEqual([0, 1, 2, 0]);
    expect(readBook(writeBook(trades, odd), odd)).toEqual(trades);
  });
});
