import { isCurrency } from "../../market/currencies";
import { tableKind, wordsOf } from "../columns";
import type { Field } from "../field";
import type { Row } from "../section";
import { keyOf } from "../spelling";

/** Headers that name an underlying, in any table. */
export const UNDERLYING_HEADERS = [
  "ticker",
  "symbol",
  "asset",
  "underlier",
  "und",
  "undl",
  "underlying name",
  "ric",
  "pair",
  "currency pair",
  "ccy pair",
  "cross",
];

/** The ways to head one currency's rate, as in `r_dom`, `RateForeign` and `dom rate`. */
const sidesRate = (sides: readonly string[]): string[] =>
  sides.flatMap((side) => [
    `r ${side}`,
    `rate ${side}`,
    `ir ${side}`,
    ...(side.length > 1 ? [`${side} rate`, `${side} ir`] : []),
  ]);

const BENCHMARKS: Readonly<Record<string, string>> = { sofr: "USD", estr: "EUR", euribor: "EUR", sonia: "GBP" };

/** The currency of a header such as `EUR Depo`, `EUR` or `SONIA`, if it is a rate's. */
export function currencyOfRate(header: string): string | undefined {
  const words = wordsOf(header).filter(Boolean);
  if (
    !words.every(
      (word) =>
        isCurrency(word.toUpperCase()) ||
        /^(?:rates?|ir|depo|deposit|libor|ois|zero|interest|pct|\d+[dwmy])$/.test(word) ||
        Object.hasOwn(BENCHMARKS, word),
    )
  )
    return undefined;
  return words.map((word) => BENCHMARKS[word] ?? word.toUpperCase()).find(isCurrency);
}

export const MARKET = tableKind(
  {
    name: {
      required: true,
      text: true,
      standIns: ["underlying", "underlyings", "stock", "index", ...UNDERLYING_HEADERS],
    },
    spot: {
      required: true,
      synonyms: ["spot price", "spot rate"],
      standIns: ["price", "last", "last price", "px last", "close", "s", "s0", "underlying price"],
    },
    vol: {
      required: true,
      percent: true,
      points: true,
      synonyms: ["volatility", "implied vol", "implied volatility"],
      standIns: ["imp vol", "atm vol", "atm volatility", "atm", "sigma", "σ", "iv", "ivol", "vols"],
    },
    rate: {
      percent: true,
      small: true,
      points: true,
      defaulted: true,
      synonyms: ["interest rate", "risk-free rate", "domestic rate", "rates"],
      standIns: [
        "r",
        "rd",
        "ir",
        "rfr",
        "interest",
        "int rate",
        "risk free",
        "discount rate",
        "zero rate",
        "dom rate",
        "domestic interest rate",
        "funding",
        "funding rate",
        "ois",
        "sofr",
        "estr",
        "sonia",
        ...sidesRate(["d", "dom", "domestic", "quote", "term", "term ccy", "quote ccy", "ccy2"]),
      ],
    },
    yield: {
      percent: true,
      small: true,
      points: true,
      defaulted: true,
      synonyms: ["dividend yield", "div yield", "foreign rate", "foreign interest rate", "yields"],
      standIns: [
        "q",
        "div",
        "divs",
        "dividend",
        "dividends",
        "dividend rate",
        "div rate",
        "yld",
        "div yld",
        "dvd yld",
        "for rate",
        "implied div",
        "implied dividend",
        ...sidesRate(["for", "fgn", "foreign", "ccy1", "base ccy", "base currency"]),
      ],
    },
    correlation: {
      percent: true,
      matrix: true,
      synonyms: ["corr", "correl", "correlations"],
      standIns: ["rho", "ρ", "correlation matrix", "corr matrix"],
    },
    skew: { percent: true, defaulted: true, standIns: ["vol skew", "volatility skew"] },
    smile: { percent: true, defaulted: true, standIns: ["vol smile", "volatility smile"] },
    asof: { synonyms: ["as of date", "valuation date", "pricing date"], standIns: ["today", "val date"] },
    tenor: { standIns: ["expiry", "maturity", "term", "pillar", "expiry date", "maturity date", "expiration"] },
    rr25: {
      percent: true,
      points: true,
      synonyms: ["25rr", "25d rr", "rr 25d", "25 delta rr"],
      standIns: ["rr", "risk reversal"],
    },
    bf25: {
      percent: true,
      points: true,
      synonyms: ["25bf", "25d bf", "bf 25d", "25 delta bf", "fly25", "25d fly"],
      standIns: ["bf", "fly", "butterfly"],
    },
    convention: { synonyms: ["delta convention"], standIns: ["delta type"] },
    "vol of vol": { percent: true, points: true, synonyms: ["volvol", "vvol", "vov", "volatility of volatility"] },
    "spot vol correlation": { percent: true, synonyms: ["spot vol corr", "spot vol correl", "vol spot correlation"] },
  },
  {
    byCells({ text, heading, hasHeader }) {
      // Alone, `Rf` is as likely to be the risk-free rate.
      if (/^(?:rf|ratef)$/.test(keyOf(text)) && hasHeader(/^r(?:ate)?d(?:om|omestic)?$/))
        return { column: "yield", match: "stand-in" };
      // Of `USD Rate` and `EUR Rate`, one is a yield.
      const isOneOfTwo =
        heading.column === "rate" && currencyOfRate(text) && hasHeader(/^(?:usd|eur|gbp|jpy|chf|cad|aud)rate$/);
      return isOneOfTwo ? {} : undefined;
    },
    unread: [
      { headers: ["rf", "rf rate"], advice: "head a risk-free rate just rate, and a foreign rate yield" },
      {
        headers: ["repo", "repo rate", "borrow", "borrow rate", "borrow cost"],
        advice: "it is not read, so add it to the yield",
      },
    ],
  },
);

export type MarketColumn = (typeof MARKET.names)[number];
export type MarketRow = Row<MarketColumn>;

/** The first filled cell of a column. */
export function firstGiven(rows: MarketRow[], column: MarketColumn): Field | undefined {
  for (const row of rows) if (row.has(column) && !row.get(column).blank) return row.get(column);
  return undefined;
}
