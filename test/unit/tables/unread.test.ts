import { describe, expect, test } from "vitest";
import { readBook, readMarket, readPosition } from "../../../src/tables";
import { xg } from "../support/sheet";
import { refusal, table } from "./support";

const ZED = { name: "ZED", spot: 412.6, vol: 0.247, asof: 46391 };
const MARKET = table({ ...ZED, rate: 0.048 });
const market = readMarket(MARKET);
const read = (...records) => readBook(table(...records), market);

const PUT = { product: "put", strike: 400, expiry: 1 };
const BARRIER = { product: "barrier", type: "put", knock: "down-out", strike: 400, barrier: 300, expiry: 1 };
const ASIAN = { product: "asian", type: "put", strike: 400, fixings: 12, expiry: 1 };
const LOOKBACK = { product: "lookback", type: "call", expiry: 1 };
const BINARY = { product: "binary", strike: 400, expiry: 1 };
const NOTE = { product: "autocall", strike: 400, "call level": 400, barrier: 280, coupon: 0.02, fixings: 4, expiry: 1 };

describe("a book's own column", () => {
  test.each([
    [PUT, "Total Holdings Held", 7, "quantity"],
    [PUT, "Principal", 5e6, "quantity"],
    [PUT, "Is Short", true, "side"],
    [PUT, "BuySell Ind", 2, "side"],
    [BINARY, "Is Call", false, "type"],
    [BINARY, "phi", -1, "type"],
    [PUT, "Conversion Ratio", 0.1, "multiplier"],
    [PUT, "KI", 280, "barrier"],
    [PUT, "Knock-out Price", 280, "barrier"],
    [PUT, "Feature", "Down and In", "barrier"],
    [PUT, "Style", "Digital", "binary"],
    [PUT, "Is Digital", 1, "binary"],
    [PUT, "Subtype", "Knock-Out Put", "barrier"],
    [PUT, "Early Exercise", true, "exercise"],
    [PUT, "Averaging", "Monthly", "asian"],
    [PUT, "Capped At", 350, "cap"],
    [PUT, "Expiry Unit", "Months", "6M"],
    [PUT, "Quanto Ccy", "EUR", "quanto"],
    [BINARY, "Description", "ZED 400 Put", "type"],
    [BARRIER, "Barrier Breached", "Yes", "hit"],
    [BARRIER, "European Barrier", true, "monitoring"],
    [BARRIER, "KI %", "120%", "barrier"],
    [{ ...BARRIER, rebate: 2 }, "Rebate Timing", "At Expiry", "paid"],
    [PUT, "Variety", "Asian", "asian"],
    [PUT, "Ex", "American", "exercise"],
    [PUT, "Strike 2", 380, "strike"],
    [PUT, "Strike Date", "2027-04-01", "strike"],
    [BARRIER, "Barrier End Date", "2027-04-01", "end"],
    [BARRIER, "KO Window Start", "2027-04-01", "start"],
    [BARRIER, "KI", 350, "barrier"],
    [BARRIER, "Status", "Knocked Out", "hit"],
    [BARRIER, "Fixing Frequency", "Weekly", "monitoring"],
    [BARRIER, "Barrier Style", "Discrete", "monitoring"],
    [BARRIER, "Barrier Type", "Parisian", "down-out"],
    [BARRIER, "Barrier Type", "Up", "down"],
    [ASIAN, "Running Sum", 3200, "so far"],
    [ASIAN, "Average to Date", 405, "so far"],
    [ASIAN, "Averaging", "Geometric", "asian"],
    [ASIAN, "geometric", true, "asian"],
    [ASIAN, "Asian Type", "Average Strike", "asian"],
    [ASIAN, "First Fixing", "2027-07-01", "start"],
    [LOOKBACK, "running min", 380, "extreme"],
    [LOOKBACK, "start", "-3M", "extreme"],
    [LOOKBACK, "Trade Date", "2026-11-02", "extreme"],
    [BINARY, "payoff", 1e6, "payout"],
    [BINARY, "Cash Payoff", 1e6, "payout"],
    [NOTE, "Coupon Barrier", 320, "coupon"],
    [NOTE, "Memory", true, "coupon"],
    [NOTE, "Barrier Style", "American", "expiry"],
    [NOTE, "monitoring", "continuous", "monitoring"],
  ])("of a $product, %s, is refused: %s", (trade, header, cell, ours) => {
    const { message } = refusal(() => read({ ...trade, [header]: cell }));
    expect(message).toContain(header);
    expect(message.split(";").slice(1).join()).toContain(ours);
  });

  const INNOCENT = {
    "premium paid": 12.5,
    "Premium Amount": 1250,
    "Avg Price": 11.2,
    "Avg. Cost": 11.2,
    "Cost Basis": 1120,
    "52 Week High": 470,
    "Day Low": 405,
    "Market Value": 1180,
    "Realized P&L": -35,
    "Distance to Barrier": 0.27,
    "KO Probability": 0.2,
    "Short Name": "Zed",
    "Hedge Ratio": 0.4,
    "Put/Call Ratio": 0.8,
    "Sold To": "ACME",
    "Short Interest": 0.03,
    "Stop Trigger": 390,
    "In/Out": "ITM",
    "Up/Down": "+1.2%",
    Session: "Asian",
    Desk: "Asian",
    Sector: "Digital",
    Strategy: "Barrier",
    Status: "Live",
    "Settlement Date": "2028-01-06",
    "Trade Date": "2027-01-04",
    Action: "review",
    Style: "Growth",
    Exercise: "auto",
    KI: null,
    "Is Digital": false,
    Rate: 0.04,
  };

  test.each([PUT, BARRIER, ASIAN, LOOKBACK, BINARY, NOTE])(
    "that changes nothing is passed over on a $product",
    (trade) => {
      for (const [header, cell] of Object.entries(INNOCENT))
        expect(read({ ...trade, [header]: cell }), header).toEqual(read(trade));
    },
  );

  test("may say what the trade already is", () => {
    expect(read({ ...ASIAN, Averaging: "Arithmetic" })).toEqual(read(ASIAN));
    expect(read({ ...BINARY, Style: "Digital" })).toEqual(read(BINARY));
    expect(read({ ...BARRIER, Style: "American", KO: 300, "Barrier End Date": "2028-01-04" })).toEqual(read(BARRIER));
    expect(read({ ...BARRIER, "KO Style": "European" })).toEqual(read({ ...BARRIER, monitoring: "expiry" }));
    expect(read({ ...NOTE, "Barrier Type": "European" })).toEqual(read(NOTE));
  });

  test("may be ignored by name", () => {
    const cells = table({ ...PUT, KI: 280, Cap: 3 });
    expect(readBook(xg("BOOK", cells, MARKET, "ignore=ki, Cap"), market)).toEqual(read(PUT));
    expect(() => xg("BOOK", cells, MARKET, "ignore=KO")).toThrow(/no header ko.*KI/);
  });
});

describe("around a header", () => {
  const [HEADER, TRADE] = table({ ...PUT, quantity: 5 });

  test.each([
    [[[null, null, "months", null], HEADER, TRADE], /months/],
    [[HEADER, [null, "USD", "years", "(millions)"], TRADE], /millions/],
    [[HEADER, [null, "%", null, null], TRADE], /strike/],
    [[["Notionals in USD millions"], HEADER, TRADE], /millions/],
    [[HEADER, TRADE, ["* amounts in thousands"]], /thousands/],
    [[["Puts"], ["product", "strike", "expiry"], ["vanilla", 400, 1]], /Puts.*type/],
  ])("%j is refused", (cells, message) => expect(() => readBook(cells, market)).toThrow(message));

  test("units that change nothing are passed over", () => {
    const clean = readBook([HEADER, TRADE], market);
    expect(readBook([HEADER, [null, "USD", "years", "units"], TRADE], market)).toEqual(clean);
    expect(readBook([["Options expiring in 30 days"], HEADER, TRADE], market)).toEqual(clean);
  });

  test("a matrix under one merged header is read in the order of its rows", () => {
    const rows = [
      ["A", 50, 0.2, 1, 0.6, 0.1],
      ["B", 70, 0.2, 0.6, 1, -0.3],
      ["C", 90, 0.2, 0.1, -0.3, 1],
    ];
    const named = readMarket([["name", "spot", "vol", "A", "B", "C"], ...rows]);
    expect(readMarket([["name", "spot", "vol", "Correlation", null, null], ...rows])).toEqual(named);
    expect(() => readMarket([["name", "spot", "vol", "Correlation", null, "x"], ...rows])).toThrow("no header");
    const gammas = [
      ["underlying", "gamma", null],
      ["A", 3, -1],
      ["B", -1, 2],
    ];
    expect(readPosition(gammas, named)).toMatchObject({
      greeks: {
        gamma: [
          [3, -1],
          [-1, 2],
        ],
      },
    });
  });
});

describe("a market's own column", () => {
  test.each([
    ["Fwd", 420, "yield"],
    ["Forward Points", 35, "yield"],
    ["Discount Factor", 0.95, "rate"],
    ["USD Libor", 0.04, "rate"],
    ["Foreign Depo", 0.02, "yield"],
    ["Div Amount", 1.2, "yield"],
    ["Dividend", 0.8, "yield"],
    ["Annual Dividend", 0.5, "yield"],
    ["Dividend", "$0.20", "yield"],
    ["1Y Fwd Px", 420, "yield"],
    ["T-Bill", 0.04, "rate"],
    ["Put 25 Delta", 0.28, "skew"],
    ["90%", 0.28, "skew"],
    [0.9, 0.28, "skew"],
    [380, 0.28, "skew"],
    ["25D Put", 0.28, "skew"],
    ["RR 10", -0.01, "skew"],
  ])("%s is refused, naming %s", (header, cell, ours) => {
    const cells = table(ZED).map((row, i) => [...row, i === 0 ? header : cell]);
    expect(refusal(() => readMarket(cells)).message).toMatch(new RegExp(`${header}.*${ours}`));
  });

  test("is passed over beside the quote that it could hold", () => {
    const full = { ...ZED, rate: 0.04, yield: 0.01, skew: -0.1 };
    expect(readMarket(table({ ...full, Fwd: 420, "90%": 0.28, DF: 0.95 }))).toEqual(readMarket(table(full)));
    expect(
      readMarket(
        table({
          ...ZED,
          "Forward P/E": 21,
          "FX rate": 1.1,
          "52W High": 470,
          "Open Interest": 55,
          Basis: 365,
          200: 398,
        }),
      ),
    ).toEqual(readMarket(table(ZED)));
  });

  test("a pair's first currency is no rate, and is not dropped", () => {
    const pair = { name: "EURUSD", spot: 1.091, vol: 0.09 };
    for (const rates of [{ rate: 0.04, "EUR Depo": 0.02 }, { ESTR: 0.02 }, { "USD Rate": 0.04, "EUR Rate": 0.02 }])
      expect(() => readMarket(table({ ...pair, ...rates }))).toThrow(/rate|yield/);
    expect(readMarket(table({ ...pair, "USD Rate": 0.04 }))).toEqual(readMarket(table({ ...pair, rate: 0.04 })));
  });

  test("a small dividend with an ex date is cash too", () => {
    expect(() => readMarket(table({ ...ZED, Dividend: 0.24, "Ex Date": "2027-02-08" }))).toThrow("cash");
  });

  test.each([
    ["r_dom", "r_for"],
    ["RateDomestic", "RateForeign"],
    ["Rd", "Rf"],
    ["Ccy2 Rate", "Ccy1 Rate"],
  ])("%s and %s are the rate and the yield", (rate, income) => {
    const expected = readMarket(table({ ...ZED, rate: 0.04, yield: 0.02 }));
    expect(readMarket(table({ ...ZED, [rate]: 0.04, [income]: 0.02 }))).toEqual(expected);
  });
});

describe("commas", () => {
  test("the market's decimal commas settle a book that shows none of its own", () => {
    const commas = readMarket(table({ name: "EURUSD", spot: "1,1020", vol: "8,5%" }));
    const strike = (more) => readBook(table({ ...PUT, strike: "1,105", ...more }), commas)[0].terms.strike;
    expect([strike({}), strike({ quantity: "2.5" })]).toEqual([1.105, 1105]);
  });

  test("so does a price in a column of the user's own", () => {
    expect(read({ ...PUT, quantity: "1.200", Price: "223,7" })[0].quantity).toBe(1200);
    expect(read({ ...PUT, quantity: "1,200", Legs: "1,2" })[0].quantity).toBe(1200);
  });

  const index = readMarket(table({ name: "SPX", spot: 5400, vol: 0.2 }));
  const typed = (payoff, quotes) => readBook(table({ product: "custom", payoff, expiry: 1 }), quotes);

  test.each(["MAX(SPX-5,500,0)", "IF(SPX>5,500,1)", "MIN(MAX(SPX-5000,0),1,500)", "MAX(SPX-5,500;0)"])(
    "%s could hold one number or two",
    (payoff) => expect(() => typed(payoff, index)).toThrow(/,500 could be one number or two/),
  );

  test.each(["IF(S1>420,100,0)", "S1+IF(S1>420,100,0)", "MAX(S1-400,430-S1,0)", "MAX(S1,400)", "MIN(S1, 400, 500)"])(
    "%s has one sensible reading",
    (payoff) => expect(typed(payoff, market)).toHaveLength(1),
  );
});
