import { tableKind } from "../columns";
import { UNDERLYING_HEADERS } from "../market/columns";
import type { Row } from "../section";
import { byCells } from "./headers";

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
      ...words("tickers, assets, underlying symbol, underlying ticker, root, root symbol, tckr symb"),
      ...UNDERLYING_HEADERS,
    ],
    loose: ["convention"],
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
      number of contracts, no of lots, number of lots, holding, holdings, anzahl, menge, stück, quantité, cantidad, quantità, aantal`),
  },
  id: { text: true, standIns: ["ref", "reference", "identifier"] },
  "long quantity": {
    standIns: words("long qty, qty long, quantity long, long position, long contracts, long"),
    loose: words("buy qty, buy quantity, bought"),
  },
  "short quantity": {
    standIns: words("short qty, qty short, quantity short, short position, short contracts, short"),
    loose: words("sell qty, sell quantity, sold"),
  },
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
    standIns: words(
      "notional ccy, notional cur, notional curr, dealt currency, dealt ccy, amount currency, amount ccy",
    ),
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
    loose: words("strk pric, strike pr, strike rate"),
  },
  exercise: {
    synonyms: ["exercise style", "exercise type"],
    loose: words(
      "option style, ex style, exer style, exer type, a/e, e/a, am/eu, eu/am, american/european, european/american",
    ),
  },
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
  "barrier direction": { standIns: ["knock direction"], loose: ["up/down"] },
  "barrier style": {
    standIns: words("knock style, barrier observation, observation type, observation style"),
    loose: words(
      "ko style, ki style, ko type, ki type, trigger style, trigger type, barrier exercise, barrier obs, observation",
    ),
  },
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
  fixed: {},
  payoff: { text: true, standIns: ["payoff formula"] },
  "call level": { synonyms: ["autocall level", "autocall barrier"] },
  coupon: { percent: true, standIns: ["coupon rate"] },
  /** An FX deal's strike and expiry. */
  "deal rate": {
    loose: words("deal rate, rate, fx rate, forward rate, fwd rate, contract rate, trade rate, all-in rate, outright"),
  },
  "value date": { loose: words("value date, settlement date, settle date, delivery date, payment date") },
  /** A statement may list each holding and then its lots. */
  "level of detail": { text: true, loose: ["data discriminator", "row type", "record type"] },
} as const;

export type BookColumn = keyof typeof COLUMNS;
export type BookRow = Row<BookColumn>;

/** The columns that can say how much is held. */
export const QUANTITIES = ["quantity", "long quantity", "short quantity"] as const;

export const BOOK = tableKind(COLUMNS, {
  unread: [
    { headers: ["participation", "gearing"], advice: "to multiply the quantity by it, head it payout" },
    { headers: ["cap", "floor"], advice: "no product has one, so book it as another option or write a custom payoff" },
  ],
  isComplete(names) {
    const has = (...columns: BookColumn[]): boolean => columns.some((column) => names.includes(column));
    const isHeld = has(...QUANTITIES, "strike");
    return has("product", "symbol") || (has("underlying") && isHeld) || (has("type") && has("strike"));
  },
  byCells,
});
