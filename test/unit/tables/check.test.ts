import { describe, expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { readMarket } from "../../../src/tables";
import { records, table, xg } from "../support/sheet";

const ZED = { name: "ZED", spot: 412.6, vol: 0.247, rate: 0.048, asof: 46391 };
const WYE = { name: "WYE", spot: 388, vol: 0.31, rate: 0.048 };
const CALL = { product: "call", underlying: "ZED", strike: 420, expiry: "6M", quantity: 5 };

const messages = (level, book, market, options?) =>
  records(xg("CHECK", book, market, options))
    .filter((finding) => finding.level === level)
    .map(({ message }) => message);

describe("CHECK", () => {
  test("finds nothing wrong with a clean book", () => {
    const levels = records(xg("CHECK", table(CALL), table(ZED))).map(({ level }) => level);
    expect(levels).toEqual(["note"]);
  });

  test("lists every fault of both tables, several in a row", () => {
    const book = table(
      { ...CALL, underlying: "DAX", strike: "abc", expiry: "soon", quantiy: 5 },
      { ...CALL, product: "barier", quantity: "many" },
      { ...CALL, product: "worst-of", underlying: "ZED, VEE" },
    );
    const found = messages("error", book, table(ZED, { ...WYE, vol: 31, spot: -1 }, { ...WYE, name: "VEE" }));
    const causes = [
      "found -1",
      "found 31",
      "quantiy",
      "soon",
      "DAX",
      "abc",
      "mean barrier",
      "many",
      "correlation of ZED and VEE",
    ];
    expect(found).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });

  test("lists each column that may not be passed over, and does not call it passed over", () => {
    const book = table({ ...CALL, KI: 300, Style: "Digital" });
    expect(messages("error", book, table(ZED))).toHaveLength(2);
    expect(messages("note", book, table(ZED)).join()).not.toMatch(/passed over/);
  });

  test("still reads the book when the market is no table", () => {
    expect(messages("error", table({ ...CALL, strike: "abc" }), 5)).toEqual([
      expect.stringMatching(/^market/),
      expect.stringContaining("abc"),
    ]);
  });

  test("blames a faulty quote, and not the strikes that rest on it", () => {
    const quotes = table({ ...ZED, vol: "high", rr25: 0.01, convention: "spot premium" });
    expect(messages("error", table({ ...CALL, strike: "25D" }), quotes)).toEqual([expect.stringContaining("high")]);
  });

  test("names the real cell", async () => {
    const addresses = ["Trades!B3:F4", "Quotes!A1:E2"];
    const [, first] = await call("CHECK", [table({ ...CALL, strike: -1 }), table(ZED)], { addresses });
    expect(first.slice(0, 2)).toEqual(["error", "Trades!D4 (book, row 2, column strike)"]);
  });

  test("is never itself an error", () => {
    for (const args of [
      [null, null],
      ["#N/A", table(ZED)],
      [table(CALL), table(ZED), "nonsense=1"],
    ])
      expect(xg("CHECK", ...args)[1][0]).toBe("error");
  });

  const BARRIER = { product: "barrier", knock: "down-out", barrier: 350, type: "call" };
  const curve = (first, second) => [
    { ...ZED, tenor: "3M", vol: first },
    { name: "ZED", tenor: "1Y", vol: second },
  ];

  test.each([
    [{ product: "OPT", type: "C" }, [ZED], /multiplier=100/],
    [{ expiry: 21 }, [ZED], /21 years.*21D/],
    [{ quantity: 0 }, [ZED], /counts for nothing/],
    [{ strike: 42 }, [ZED], /5 times away/],
    [{ Status: "Cancelled" }, [ZED], /counted all the same/],
    [{}, [{ ...ZED, rate: 0.3 }], /rate of 30%/],
    [
      {},
      [
        { ...ZED, correlation: 0.5 },
        { ...WYE, correlation: 0.3 },
      ],
      /first correlation, 0.5/,
    ],
    [BARRIER, [{ ...ZED, skew: -0.1 }], /does not see the smile/],
    [BARRIER, curve(0.2, 0.25), /does not see the vol curve/],
    [{ ...BARRIER, barrier: 415 }, [ZED], /counts as touched/],
    [{}, curve(0.5, 0.2), /calendar arbitrage.*3M to 1Y/],
    [{}, [{ ...ZED, skew: -1.5 }], /butterfly arbitrage/],
    [{ product: "asian", type: "call", fixings: 3, start: "-3M", "so far": 410 }, [ZED], /fixing falls today/],
    [
      { product: "spread", type: "call", underlying: "ZED, WYE" },
      [
        { ...ZED, correlation: 0.5 },
        { ...WYE, spot: 12 },
      ],
      /scale=percent/,
    ],
  ])("doubts %j", (change, quotes, doubt) => {
    expect(messages("warning", table({ ...CALL, ...change }), table(...quotes))).toEqual([
      expect.stringMatching(doubt),
    ]);
  });

  test("says a doubt once, however many rows share it", () => {
    const book = table(...Array.from({ length: 300 }, () => ({ ...CALL, product: "OPT", type: "C", Desk: "Flow" })));
    expect(messages("warning", book, table(ZED))).toEqual([expect.stringMatching(/299 more/)]);
    expect(messages("note", book, table(ZED))[1]).toMatch(/Desk.*passed over/);
    expect(messages("warning", book, table(ZED), "multiplier=100")).toEqual([]);
  });
});

test("a swapped book and market is named as such", () => {
  for (const id of ["PRICE", "MAC", "BOOK"]) expect(() => xg(id, table(ZED), table(CALL)), id).toThrow("swapped");
  expect(messages("error", table(ZED), table(CALL))).toEqual([expect.stringContaining("swapped")]);
});

test.each([
  ["digitl", "digital"],
  ["worst of binery", "worst-of binary"],
  ["autocalable", "autocallable"],
])("the product %s gets the nearest name", (product, name) => {
  expect(() => xg("PRICE", table({ ...CALL, product }), table(ZED))).toThrow(`you may mean ${name},`);
});

describe("BOOK", () => {
  test("takes the user's word for each column", () => {
    const book = table({ Art: "P", Basis: 400, Fällig: "05/06/2027", Zahl: -6, Qty: 1 }, { product: "stock", Zahl: 2 });
    const options = "type=Art; strike=Basis; expiry=Fällig; quantity=Zahl; dates=dmy; multiplier=10; exercise=american";
    expect(xg("BOOK", book, table(ZED), options)).toEqual([
      ["id", "product", "underlying", "type", "strike", "expiry", "quantity", "exercise"],
      ["1", "vanilla", "ZED", "put", 400, 152 / 365, -60, "american"],
      ["2", "stock", "ZED", "", "", "", 2, ""],
    ]);
  });

  test("refuses a header that is not there, and a date in the other order", () => {
    expect(() => xg("BOOK", table(CALL), table(ZED), "quantity=Zahl")).toThrow("no header zahl");
    expect(() => xg("BOOK", table({ ...CALL, expiry: "07/16/2027" }), table(ZED), "dates=dmy")).toThrow("dmy");
  });
});

describe("MARKET", () => {
  test.each([
    [table({ ...ZED, correlation: 0.3 }, WYE)],
    [table({ ...ZED, ZED: 1, WYE: 0.4 }, WYE, { ...WYE, name: "VEE", ZED: 0.2 })],
    [
      table(
        { ...ZED, asof: "2027-01-04 09:30", tenor: "1Y", yield: 0.01 },
        { name: "ZED", tenor: "2027-03-19", vol: 0.3, rate: 0.04 },
      ),
    ],
    [
      table(
        { ...ZED, rr25: -0.01, bf25: 0.003, convention: "forward premium", "vol of vol": 0.8 },
        { ...WYE, skew: -0.1 },
      ),
    ],
  ])("reads back as the same market", (cells) => expect(readMarket(xg("MARKET", cells))).toEqual(readMarket(cells)));

  test("divides quotes in points, which the refusal of a vol of 20 offers", () => {
    const points = table({ Ticker: "ZED", Last: 412.6, "IV (%)": 24.7, Zins: 4.8, "Div Yield": "1%" });
    expect(() => readMarket(points)).toThrow("quotes=points");
    const read = xg("MARKET", points, "quotes=points; rate=Zins; asof=2027-01-04");
    expect(readMarket(read)).toEqual(readMarket(table({ ...ZED, yield: 0.01 })));
  });
});
