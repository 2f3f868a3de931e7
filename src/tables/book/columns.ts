import { type Candidate, type Heading, tableKind } from "../columns";
import type { Field } from "../field";
import { UNDERLYING_HEADERS } from "../market/columns";
import type { Row } from "../section";
import { keyOf } from "../spelling";
import { styleIn } from "../terms";
import { symbolIn } from "./symbols";
import { isAccountCode, isUnpriced, knockWords, productWords, sideIn, typeIn } from "./words";

const words = (list: string): string[] => list.split(/,\s*/);

const COLUMNS = {
  product: {
    text: true,
    standIns: words("products, product type, product name, instrument, instrument type, structure"),
    loose: words(`security type, sec type, asset type, asset category, asset class, trade type, strata trade type,
      deal type, contract type, kind`),
  },
  underlying: {
    text: true,
    synonyms: ["underlyings"],
    standIns: [
      ...words("tickers, assets, underlying symbol, underlying ticker, root, root symbol"),
      ...UNDERLYING_HEADERS,
    ],
  },
  symbol: {
    text: true,
    standIns: words(`option code, option symbol, occ symbol, osi symbol, contract symbol, local symbol, trading symbol,
      instrument name, financial instrument`),
    loose: words("contract, security, code"),
  },
  quantity: {
    defaulted: true,
    synonyms: ["qty", "notional", "quantities"],
    standIns:
      words(`size, amount, amt, position, pos, units, nominal, contracts, lots, shares, volume, face, face value,
      notional amount, nominal amount, position size, no of options, number of options, no of contracts,
      number of contracts, holding, holdings, anzahl, menge, stück, quantité, cantidad, quantità, aantal`),
  },
  id: { text: true, standIns: ["ref", "reference", "identifier"] },
  "long quantity": { standIns: words("long qty, qty long, quantity long, long position, long") },
  "short quantity": { standIns: words("short qty, qty short, quantity short, short position, short") },
  side: {
    synonyms: ["buy/sell", "b/s", "long/short", "bought/sold"],
    standIns: ["direction", "l/s", "way", "sign"],
    loose: words("action, transaction type, trans code, order action, position type"),
  },
  multiplier: {
    synonyms: ["mult", "contract multiplier", "contract size", "lot size"],
    standIns: words("point value, trade value multiplier, shares per contract, units per contract"),
  },
  "notional currency": {
    text: true,
    standIns: words("notional ccy, dealt currency, dealt ccy, amount currency, amount ccy"),
  },
  expiry: {
    synonyms: ["maturity", "expiration", "expires"],
    standIns: words(`expiry date, maturity date, expiration date, exp, exp date, tenor, t, time to expiry,
      time to maturity, ttm`),
    loose: words("exp/mat, xpry dt, expiry dt, exercise date"),
  },
  "expiry time": { standIns: words("expiration time, exp time, cut time") },
  payout: { defaulted: true, standIns: ["cash payout", "payout amount"] },
  type: {
    synonyms: ["call/put", "put/call", "c/p", "p/c", "option type", "call or put"],
    standIns: ["cp flag", "right"],
    loose: words("optn tp, opt type, option typ, put or call"),
  },
  strike: {
    synonyms: ["strike price", "exercise price"],
    standIns: ["k", "strikes", "strike px"],
    loose: words("strk pric, strike rate"),
  },
  exercise: { synonyms: ["exercise style", "exercise type"], loose: words("option style, ex style, a/e, e/a") },
  /** The exercise of a vanilla, and how a barrier is watched. */
  style: { loose: ["style"] },
  initial: {
    text: true,
    standIns: words(`initials, initial fixing, initial fixings, initial level, initial levels, initial spot,
      initial spots, initial price, initial prices`),
  },
  weights: { text: true, percent: true, synonyms: ["weight"], standIns: ["weightings", "basket weights"] },
  knock: { synonyms: ["knock type"], loose: ["in/out"] },
  "barrier type": { synonyms: ["barrier kind"] },
  "barrier direction": { standIns: ["up/down", "knock direction"] },
  "barrier style": { standIns: words("knock style, barrier observation, observation type, observation style") },
  barrier: { synonyms: ["barrier level", "lower barrier"], standIns: ["ko level", "ki level", "knock level"] },
  "upper barrier": { synonyms: ["barrier 2", "high barrier"], standIns: ["upper"] },
  rebate: { defaulted: true, standIns: ["rebate amount", "cash rebate"] },
  hit: {
    synonyms: ["touched", "knocked", "barrier hit"],
    standIns: ["barrier touched", "breached", "triggered", "knocked in", "knocked out"],
  },
  monitoring: {
    standIns: words("monitoring frequency, monitoring interval, barrier monitoring, observation frequency, obs freq"),
  },
  paid: { synonyms: ["paid at", "pay at"] },
  start: { standIns: ["start date", "window start", "barrier start"] },
  end: { standIns: ["end date", "window end", "barrier end"] },
  extreme: { synonyms: ["extreme so far", "extremum"] },
  rung: { synonyms: ["rung size"] },
  power: { synonyms: ["exponent"] },
  fixings: { synonyms: ["number of fixings"], standIns: ["observations"] },
  "so far": { percent: true, synonyms: ["average so far", "vol so far"] },
  payoff: { text: true, standIns: ["payoff formula"] },
  "call level": { synonyms: ["autocall level", "autocall barrier"] },
  coupon: { percent: true, standIns: ["coupon rate"] },
  /** An FX deal's strike and expiry. */
  "deal rate": {
    loose: words("deal rate, rate, fx rate, forward rate, fwd rate, contract rate, trade rate, all-in rate, outright"),
  },
  "value date": { loose: words("value date, settlement date, settle date, delivery date, payment date") },
  /** A statement may list each holding and then its lots. */
  "level of detail": { text: true, loose: ["data discriminator"] },
} as const;

export type BookColumn = keyof typeof COLUMNS;
export type BookRow = Row<BookColumn>;

const namesAProduct = ({ value }: Field): boolean => productWords(String(value)).product !== undefined;
const isDirection = ({ value }: Field): boolean => knockWords(String(value))?.direction !== undefined;
const isAccountType = (field: Field): boolean => isAccountCode(field) || field.match(["cash", "short"]) !== undefined;
const as = (column: BookColumn, match: Heading<BookColumn>["match"] = "stand-in"): Heading<BookColumn> => ({
  column,
  match,
});

/** `Type` may hold products, sides, styles or a broker's kind of account. A cell that is none of those stays a fault. */
function underType({ some, hasHeader }: Candidate<BookColumn>): Heading<BookColumn> | undefined {
  const allAre = (test: (field: Field) => unknown): boolean => some(test) && !some((field) => !test(field));
  if (some(typeIn)) return undefined;
  if (allAre(styleIn)) return as("style", "loose");
  if (allAre(sideIn) && some((field) => !isAccountType(field))) return as("side", "loose");
  if (allAre(isAccountType)) return {};
  const isProduct = (field: Field): boolean => namesAProduct(field) || isUnpriced(field);
  return some(isProduct) && (allAre(isProduct) || hasHeader(/call.*put|put.*call|^(?:cp|pc|right)$/))
    ? as("product", "loose")
    : undefined;
}

/** What a column is, where its header leaves that to its cells. */
function byCells(candidate: Candidate<BookColumn>): Heading<BookColumn> | undefined {
  const { text, heading, some, hasHeader } = candidate;
  const { column, match } = heading;
  const key = keyOf(text);
  const onlyIf = (test: (field: Field) => unknown): Heading<BookColumn> | undefined => (some(test) ? undefined : {});
  if (key === "type" || key === "optiontype") return underType(candidate);
  if (key === "symbol" || key === "ticker" || (key === "instrument" && !some(namesAProduct)))
    return some(symbolIn)
      ? as("symbol")
      : hasHeader(key === "instrument" ? /^underl|ticker|symbol|pair|cross/ : /^underl/)
        ? as("symbol", "loose")
        : as("underlying");
  if (/^(?:description|name|securitydescription|securityname)$/.test(key))
    return !hasHeader(/strike/) && some(symbolIn) ? as("symbol", "loose") : undefined;
  if (key === "position" && some(sideIn)) return as("side", "loose");
  if (key === "direction" && some(isDirection)) return as("barrier direction");
  // `Notional Ccy` may hold the amounts, or only say which currency they are in.
  if (/ccy\W?$/i.test(text) && column !== undefined) {
    if (some((field) => field.numberOrNaN())) return column === "notional currency" ? as("quantity") : undefined;
    return column === "notional currency" ? undefined : column === "quantity" ? as("notional currency") : {};
  }
  if (column === "long quantity" || column === "short quantity") return onlyIf((field) => field.numberOrNaN());
  if (column === "style" || (column === "exercise" && (key === "exercise" || match === "loose")))
    return onlyIf(styleIn);
  if (match !== "loose") return undefined;
  if (column === "product")
    return onlyIf((field) => namesAProduct(field) && !typeIn(field)) && (some(typeIn) ? as("type", "loose") : {});
  if (column === "symbol") return onlyIf(symbolIn);
  if (column === "side") return onlyIf(sideIn);
  return undefined;
}

export const BOOK = tableKind(COLUMNS, {
  unread: [
    { headers: ["participation", "gearing"], advice: "to multiply the quantity by it, head it payout" },
    { headers: ["cap", "floor"], advice: "no product has one, so book it as another option or write a custom payoff" },
  ],
  isComplete(names) {
    const has = (...columns: BookColumn[]): boolean => columns.some((column) => names.includes(column));
    const isHeld = has("quantity", "long quantity", "short quantity", "strike");
    return has("product", "symbol") || (has("underlying") && isHeld) || (has("type") && has("strike"));
  },
  byCells,
});
