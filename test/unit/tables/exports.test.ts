import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBook, readMarket, readPosition } from "../../../src/tables";
import { xg } from "../support/sheet";
import { refusal, table, turned } from "./support";

const MONDAY = 46391;
const JULY_16 = (46584 - MONDAY) / 365;
const quote = (name, spot, more = {}) => ({ name, spot, vol: 0.247, rate: 0.048, yield: 0.011, asof: MONDAY, ...more });
const MARKET = table(
  quote("ZED", 412.6, { correlation: 0.4 }),
  quote("SPX Index", 6138),
  quote("BRK.B", 487),
  quote("EURUSD", 1.091),
  quote("DAX", 23_900),
);
const market = readMarket(MARKET);
const trades = (cells) => readBook(cells, market).map((trade) => ({ ...trade, id: "" }));
const read = (...records) => trades(table(...records));
const complaint = (...records) => refusal(() => read(...records)).message;

const PUT = { product: "put", underlying: "ZED", strike: 402.5, expiry: JULY_16 };
const LISTED = { ...PUT, quantity: -400, exercise: "american" };
const STOCK = { product: "stock", underlying: "ZED", quantity: 300 };

describe("symbols", () => {
  test.each([
    "ZED   270716P00402500",
    "ZED270716P00402500",
    "O:ZED270716P00402500",
    "zed270716p402.5",
    "-ZED270716P402.5",
    ".ZED270716P402.5",
    "ZED 16JUL27 402.5 P",
    "ZED 07/16/2027 402.50 P",
    "ZED Jul 16 '27 $402.50 Put",
    "ZED Jul16'27 402.5 PUT",
    "ZED JUL 16 2027 $402.5 PUT",
    "ZED 7/16/2027 Put $402.50",
    "ZED 100 (Weeklys) 16 JUL 27 402.5 PUT",
    "ZED UW 07/16/27 P402.5 Equity",
    "ZED US 07/16/27 P402.5 Equity",
  ])("%s is 100 American puts", (symbol) => {
    for (const header of ["Symbol", "Ticker", "Instrument", "Option Code", "Contract", "underlying", "product"])
      expect(read({ [header]: symbol, Qty: -4 }), header).toEqual(read(LISTED));
  });

  test.each(["ZED-16JUL27-402.5-P", "ZED_USDC-16JUL27-402d5-P", "ZED27716402.5PE", "ZED GY 07/16/27 P402.5 Equity"])(
    "%s is one European put",
    (Symbol) => expect(read({ Symbol, Holding: -4 })).toEqual(read({ ...PUT, quantity: -4 })),
  );

  test.each([
    ["SPXW  270716P06000000", "SPX Index", 100, undefined],
    ["SPX 07/16/27 P6000 Index", "SPX Index", 100, undefined],
    ["$SPX 07/16/2027 6,000.00 P", "SPX Index", 100, undefined],
    ["BRKB  270716P00600000", "BRK.B", 100, "american"],
    ["BRK B 16JUL27 600 P", "BRK.B", 100, "american"],
    ["DAX 16JUL27 24000 P", "DAX", 1, undefined],
  ])("%s is on %s", (Symbol, name, quantity, exercise) => {
    const [trade] = read({ Symbol });
    expect([market.underlyings[trade.underlyings[0]].name, trade.quantity]).toEqual([name, quantity]);
    expect(trade.terms.exercise).toBe(exercise);
  });

  test("every date and strike comes back from its OCC symbol", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 3000 }),
      fc.integer({ min: 500, max: 99_999_999 }),
      (days, mills) => {
        const day = new Date(Date.UTC(2027, 0, 4 + days)).toISOString().slice(2, 10).replaceAll("-", "");
        const [{ expiry, terms }] = read({ Symbol: `ZED   ${day}C${String(mills).padStart(8, "0")}` });
        expect([expiry, terms.strike]).toEqual([days / 365, mills / 1000]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  const Symbol = "ZED   270716P00402500";

  test.each([
    { Underlying: "ZED", Strike: "402.50", Expiry: "07/16/2027", "Put/Call": "P", Product: "OPT" },
    { Product: "NRML", Type: "Margin", Description: "PUT (ZED) ZED CORP JUL 16 27 $402.5 (100 SHS)" },
    { "Asset Class": "Equity", Expiry: "193D" },
    { Multiplier: 100, Style: "A" },
    { payout: 100 },
  ])("%j agrees with it", (beside) => expect(read({ Symbol, Qty: -4, ...beside })).toEqual(read(LISTED)));

  test.each([
    [{ Strike: 410 }, /410.*struck at 402.5/],
    [{ Type: "Call" }, /Call.*is a put/],
    [{ Product: "call" }, /call.*is a put's/],
    [{ Expiry: "2027-07-17" }, /expires 2027-07-16/],
    [{ Underlying: "DAX" }, /DAX.*is on ZED/],
    [{ Product: "binary" }, /vanilla option's/],
    [{ Product: "FOP" }, /does not price/],
    [{ Product: "Stock" }, /vanilla option's/],
    [{ Barrier: 350 }, /no barrier/],
    [{ Symbol: "ZED1  270716P00402500" }, /market has no ZED1/],
    [{ Symbol: "ZED   270732P00402500" }, /no form that XG reads/],
    [{ Symbol: "ZED27JUL400PE" }, /only its month/],
    [{ Symbol: "ZED   261218P00402500" }, /expired=skip/],
    [{ Symbol: "ZEDN7", Underlying: "ZED" }, /no form that XG reads/],
    [{ Symbol: "ZED", Description: "ZED CORP PUT EXP 07/16/27" }, /Description.*read as stock/],
    [{ Symbol: "ZED", "Sec Type": "FUT" }, /FUT/],
    [{ Symbol: "ZED", Opt: "Put" }, /Opt.*read as stock/],
    [{ Symbol: "ZED", "Contract Month": "Mar27" }, /read as stock/],
    [{ Symbol: "ZED", "Value Date": "2027-07-16" }, /read as stock/],
    [{ Symbol: "ZED27JULFUT" }, /future's/],
    [{ Deliverable: "150 ZED" }, /Deliverable.*multiplier/],
    [{ Symbol: "ZED", Qty: "$10,000" }, /what they are worth/],
    [{ Currency: "GBP" }, /Add a multiplier/],
    [{ Qty: -150, Lots: 2, "Lot Size": 75 }, /multiplied again/],
  ])("%j is refused", (beside, message) => expect(complaint({ Symbol, Qty: -4, ...beside })).toMatch(message));

  test("a monthly symbol takes its day from the expiry", () => {
    expect(read({ Symbol: "ZED27JUL402.5PE", Expiry: "16-Jul-27" })).toEqual(read(PUT));
  });

  test("a symbol needs a valuation date", () => {
    const undated = readMarket(table({ name: "ZED", spot: 412.6, vol: 0.2 }));
    expect(() => readBook(table({ Symbol }), undated)).toThrow("asof");
  });
});

describe("whole exports", () => {
  const EXPORTS = {
    "a statement, with lots and totals": [
      [
        "Open Positions",
        "Header",
        "DataDiscriminator",
        "Asset Category",
        "Currency",
        "Symbol",
        "Quantity",
        "Mult",
        "Value",
      ],
      ["Open Positions", "Data", "Summary", "Stocks", "USD", "ZED", 300, 1, 123_780],
      ["Open Positions", "Data", "Lot", "Stocks", "USD", "ZED", 300, 1, 123_780],
      ["Open Positions", "Total", null, "Stocks", "USD", null, null, null, 123_780],
      [
        "Open Positions",
        "Header",
        "DataDiscriminator",
        "Asset Category",
        "Currency",
        "Symbol",
        "Quantity",
        "Mult",
        "Value",
      ],
      ["Open Positions", "Data", "Summary", "Equity and Index Options", "USD", "ZED 16JUL27 402.5 P", -4, 100, -8_400],
      ["Open Positions", "Total", null, "Equity and Index Options", "USD", null, null, null, -8_400],
    ],
    "positions with cash and a title": [
      ["Positions for account Individual ...123 as of 08:00 PM ET, 2027/01/04", null, null, null, null],
      ["Symbol", "Description", "Qty (Quantity)", "Price Chng % (Price Change %)", "Security Type"],
      ["ZED", "ZED CORP", "300", "1.2%", "Equity"],
      ["ZED 07/16/2027 402.50 P", "PUT ZED CORP $402.5 EXP 07/16/27", "-4", "-3%", "Option"],
      ["Cash & Cash Investments", "--", "--", "--", "Cash and Money Market"],
      ["Account Total", "--", "--", "--", "--"],
    ],
    "an account type under Type": table(
      { "Account Number": "X1", Symbol: "SPAXX**", Description: "HELD IN MONEY MARKET", Type: "Cash" },
      { "Account Number": "X1", Symbol: "ZED", Description: "ZED CORP", Quantity: 300, Type: "Cash" },
      {
        "Account Number": "X1",
        Symbol: " -ZED270716P402.5",
        Description: "ZED JUL 16 2027 $402.50 PUT",
        Quantity: -4,
        Type: "Margin",
      },
    ),
    "a ticker beside an option code": table(
      { Symbol: "ZED", Qty: "+300", Type: "STOCK" },
      { Symbol: "ZED", "Option Code": "ZED270716P402.5", Exp: "16 JUL 27", Strike: 402.5, Qty: -4, Type: "PUT" },
    ),
    "options in the description": table(
      { Instrument: "ZED", Description: "Zed Corp", "Trans Code": "Buy", Quantity: 300 },
      { Instrument: "ZED", Description: "ZED 7/16/2027 Put $402.50", "Trans Code": "STO", Quantity: 4 },
    ),
    "a booking system's terms": table(
      { "Trade Type": "Equity", Ticker: "ZED US Equity", "Long Quantity": 300 },
      {
        "Trade Type": "EquityOption",
        Ticker: "ZED",
        "Long Quantity": 1,
        "Short Quantity": 5,
        "Contract Size": 100,
        "Put Call": "Put",
        "Exercise Price": 402.5,
        "Exercise Style": "American",
        Expiry: "16.07.2027",
      },
    ),
    "trades, with their executions and subtotals": table(
      { Header: "Data", DataDiscriminator: "Order", Symbol: "ZED", Quantity: 300 },
      { Header: "Data", DataDiscriminator: "Trade", Symbol: "ZED", Quantity: 300 },
      { Header: "SubTotal", Symbol: "ZED", Quantity: 300 },
      { Header: "Data", DataDiscriminator: "Order", Symbol: "ZED 16JUL27 402.5 P", Quantity: -4 },
    ),
    "sides by title": [
      ["Long positions", null],
      ["Symbol", "Contracts"],
      ["ZED", 300],
      ["Short positions:", null],
      ["ZED 16JUL27 402.5 P", 4],
    ],
  };

  test.each(Object.entries(EXPORTS))("%s", (_, cells) => {
    expect(trades(cells)).toEqual(read(STOCK, LISTED));
    expect(readPosition(cells, market).kind).toBe("book");
    expect(trades(xg("BOOK", cells, MARKET))).toEqual(read(STOCK, LISTED));
  });

  test("on its side", () => {
    expect(trades(turned(EXPORTS["a ticker beside an option code"]))).toEqual(read(STOCK, LISTED));
  });

  test("a blank under a merged product is no vanilla", () => {
    const option = { underlying: "ZED", type: "put", strike: 400, expiry: 1 };
    expect(complaint({ product: "binary", ...option }, option)).toMatch(/row 3, column product/);
    expect(read({ product: "vanilla", ...option }, option)).toHaveLength(2);
  });

  test("a product that is named elsewhere is not taken for a vanilla", () => {
    const option = { underlying: "ZED", type: "put", strike: 400, expiry: 1 };
    expect(complaint({ Instrument: "Put Spred", ...option })).toMatch(/column Instrument/);
    expect(complaint({ "Payoff Class": "Power", ...option })).toMatch(/Payoff Class.*product/);
  });

  test("another system's option needs its type", () => {
    expect(complaint({ ...PUT, product: "OPT" })).toMatch(/column type/);
  });
});

test.each([
  { product: "forward", strike: 400 },
  { product: "binary", strike: 400 },
  { product: "touch", knock: "up-in", barrier: 500 },
])("early exercise of a $product is refused", (terms) => {
  expect(complaint({ underlying: "ZED", expiry: 1, exercise: "American", ...terms })).toMatch(/only a vanilla/);
});

describe("an error cell that may hide a trade or a term", () => {
  const REF = "#REF!";

  test.each([
    { id: REF },
    { Symbol: REF, quantity: REF },
    { ...PUT, exercise: REF },
    { ...PUT, expiry: "2027-07-16", "Expiry Time": REF },
    { ...PUT, underlying: "EURUSD", strike: 1.1, quantity: 5, "Notional Ccy": REF },
    { ...PUT, product: "barrier put", knock: "down-out", barrier: 300, "Barrier Style": REF },
  ])("is refused in %j", (row) => {
    expect(complaint({ id: "a", ...STOCK }, row)).toMatch(/row 3.*#REF!/);
  });

  test("is refused as a table to stack", () => {
    expect(() => xg("STACK", table({ Account: "X1", ...STOCK }), REF)).toThrow(/second.*#REF!/);
  });
});

describe("sides", () => {
  const sign = (Action) => Math.sign(read({ ...PUT, Quantity: 3, Action })[0].quantity);

  test("as brokers word them", () => {
    const sales = [
      "Sell to Open",
      "SELL_TO_CLOSE",
      "STO",
      "STC",
      "SLD",
      "Short",
      "Write",
      "Sell Short",
      "YOU SOLD OPENING",
    ];
    const purchases = ["Buy to Open", "BTC", "BOT", "Long", "Buy to Cover", "Short Cover", "Bought"];
    expect(sales.map(sign)).toEqual(sales.map(() => -1));
    expect(purchases.map(sign)).toEqual(purchases.map(() => 1));
  });

  test("Position may be the side or the quantity", () => {
    expect(read({ ...PUT, Qty: 3, Position: "Short" })).toEqual(read({ ...PUT, Position: -3 }));
  });

  test("an action that is no side is refused", () => {
    expect(complaint({ ...PUT, Action: "Buy" }, { ...PUT, Action: "Assigned" })).toMatch(/Assigned.*buy or sell/);
  });

  test("a net quantity must be the long less the short", () => {
    expect(complaint({ ...PUT, Quantity: 9, "Short Quantity": 9 })).toMatch(/is -9/);
  });

  test.each([
    ["Short strangles", 3, /title says that they are sold/],
    ["Short-dated options", 3, 3],
    ["Sales", 3, 3],
    ["Options written by J Smith", 3, 3],
    ["American options", 3, /exercise/],
    ["Long/short book", 3, 3],
    ["Options written", 3, -3],
    ["Options written", -3, -3],
  ])("under the title %s, %d", (title, quantity, expected) => {
    const cells = [[title], ...table({ ...PUT, quantity })];
    if (typeof expected === "number") expect(trades(cells)[0].quantity).toBe(expected);
    else expect(() => trades(cells)).toThrow(expected);
  });

  test("a title holds for its own table alone, and is in doubt past a repeated header", () => {
    const under = (second) => trades([["Short"], ...table({ ...PUT, quantity: 3 }), ...table(second)]);
    expect(under({ ...PUT, qty: 2 }).map(({ quantity }) => quantity)).toEqual([-3, 2]);
    expect(() => under({ ...PUT, quantity: 2 })).toThrow("row 5 is bought");
  });

  test("a sale is found wherever it is in a column of the user's own", () => {
    const option = { Symbol: "ZED270716P402.5", Quantity: 2 };
    expect(complaint({ ...option, Type: "Margin" }, { ...option, Type: "Short" })).toMatch(/row 3.*side/);
    const signed = { Symbol: "ZED", Quantity: -100, Transaction: "Sell" };
    expect(complaint({ ...option, Transaction: "Sell" }, signed)).toMatch(/row 2.*side/);
    expect(read({ Symbol: "ZED", Quantity: 300, Term: "Short", Rating: "Sell" })).toEqual(read(STOCK));
  });

  test("a day's purchases and sales give way to the net quantity", () => {
    const day = { Symbol: "ZED", "Buy Qty": 400, "Sell Qty": 100 };
    expect(read(day)).toEqual(read(STOCK));
    expect(read({ ...day, "Buy Qty": 50, "Net Qty": 300 })).toEqual(read(STOCK));
  });
});

describe("FX deals", () => {
  const CALL = { product: "call", underlying: "EURUSD", strike: 1.12, expiry: JULY_16 };

  test("a rate and a value date are a forward", () => {
    const deal = { "Ccy Pair": "EUR/USD", "Buy/Sell": "Sell", Amount: "2m", Rate: 1.1, "Value Date": "2027-07-16" };
    expect(read(deal)).toEqual(read({ ...CALL, product: "forward", strike: 1.1, quantity: -2e6 }));
    expect(read({ ...deal, "Trade Type": "Spot" })).toEqual(read(deal));
    expect(complaint({ ...deal, Option: "Put" })).toMatch(/read as a forward/);
    expect(complaint({ ...deal, "Buy Ccy": "EUR" })).toMatch(/says otherwise/);
    expect(complaint({ ...deal, "Value Date": null })).toMatch(/needs a product/);
  });

  test.each([
    [{ Notional: 5.6e6, "Notional Ccy": "USD" }, 5e6],
    [{ Notional: 5.6e6, NotionalCurrency: "EUR" }, 5.6e6],
    [{ "Notional (USD)": 5.6e6 }, 5e6],
    [{ Notional: "USD 5,600,000" }, 5e6],
    [{ Notional: "$5.6m" }, 5e6],
    [{ Notional: "€5.6m", "Call Ccy": "EUR", "Put Ccy": "USD" }, 5.6e6],
    [{ product: "binary", Notional: 5.6e6, "Notional Ccy": "USD" }, 5.6e6],
  ])("%j is %d units", (columns, quantity) =>
    expect(read({ ...CALL, ...columns })[0].quantity).toBeCloseTo(quantity, 6),
  );

  test.each([
    [{ Type: "Call", Strike: 1.12, Expiry: 1, Ccy: "USD", Notional: 1e6 }, /notional currency/],
    [{ Type: "Call", Strike: 1.12, Expiry: 1, Notional: 1e6, "Call Currency": "USD" }, /is a put/],
    [{ Notional: 1e6, Price: 1.12, Settlement: "2027-07-16" }, /read as stock/],
    [{ Notional: 1e6, Rate: 1.1, "Fwd Points": 120, "Value Date": "2027-07-16" }, /all-in rate/],
    [{ Notional: 1e6, Rate: 1.1, "Value Date": "2027-07-16", "Far Rate": 1.11 }, /far leg/],
    [{ Type: "Call", Strike: 1.12, Expiry: 1, Net: -2 }, /Net.*quantity/],
    [{ Type: "Call", Strike: 1.12, Expiry: 1, "Trade Type": "Straddle" }, /each leg/],
  ])("%j is refused", (columns, message) => expect(complaint({ Pair: "EURUSD", ...columns })).toMatch(message));

  test("a third currency, or a digital in the first, is refused", () => {
    expect(complaint({ ...CALL, Notional: 1e6, "Notional Ccy": "GBP" })).toMatch(/EUR or USD/);
    expect(complaint({ ...CALL, product: "binary", Notional: 1e6, "Notional Ccy": "EUR" })).toMatch(/pays USD/);
  });

  test("two currencies are never added, and stay apart by underlying", () => {
    const pairs = table(quote("EURUSD", 1.091), quote("USDJPY", 151.3), quote("GBPUSD", 1.26));
    const yen = { ...CALL, underlying: "USDJPY", strike: 150 };
    const book = table(CALL, yen);
    for (const id of ["PRICE", "MAC", "PNL.STDEV"]) expect(() => xg(id, book, pairs), id).toThrow(/USD.*JPY/);
    expect(() => xg("GREEK", book, pairs, "theta")).toThrow(/USD.*JPY/);
    expect(xg("GREEKS", book, pairs)[2]).toEqual(xg("GREEKS", table(yen), pairs)[1]);
    expect(xg("GREEK", book, pairs, "price", "USDJPY")).toBe(xg("PRICE", table(yen), pairs));
    expect(xg("PRICE", table(CALL, { ...CALL, underlying: "GBPUSD" }), pairs)).toBeGreaterThan(0);
  });
});

describe("dates", () => {
  const expiries = (...records) => read(...records).map(({ expiry }) => Math.round(365 * expiry) + MONDAY);

  test("one that has a single reading settles its table", () => {
    expect(expiries({ ...PUT, expiry: "02/12/2027" }, { ...PUT, expiry: "03/19/2027" })).toEqual([46430, 46465]);
    expect(expiries({ ...PUT, expiry: "02/12/2027", Traded: "19/11/2026" })).toEqual([46723]);
    const both = ["02/12/2027", "03/19/2027", "19/03/2027"].map((expiry) => ({ ...PUT, expiry }));
    expect(complaint(...both)).toMatch(/row 2.*swapped/);
  });

  test.each(["16:00", "4:00 PM", "4pm", "16:00 NY", 16 / 24, 1600])("an expiry time of %s adds its hour", (time) => {
    const [{ expiry }] = read({ ...PUT, expiry: "2027-07-16", "Expiry Time": time });
    expect(expiry).toBeCloseTo(JULY_16 + 16 / 24 / 365, 12);
  });
});

describe("greeks beside a quantity", () => {
  const GREEKS = table(
    { Ticker: "ZED", Position: -40, Delta: 0.4, Gamma: 0.03 },
    { Ticker: "ZED 16JUL27 402.5 P", Position: 2, Delta: -0.3, Gamma: 0.02 },
  );

  test("are each unit's, or each position's", () => {
    expect(() => xg("GREEK", GREEKS.slice(0, 2), MARKET, "gamma")).toThrow("per=unit or per=position");
    expect(xg("GREEK", GREEKS, MARKET, "delta", null, null, "per=unit")).toBeCloseTo(-16 - 60, 12);
    expect(xg("GREEK", GREEKS, MARKET, "gamma", null, null, "per=position")).toBeCloseTo(0.05, 12);
  });

  test("are passed over in a book of symbols", () => expect(readPosition(GREEKS, market).kind).toBe("book"));
});
