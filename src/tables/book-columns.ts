import { tableKind } from "./columns";
import { UNDERLYING_HEADERS } from "./market-columns";
import type { Row } from "./table";

export const BOOK = tableKind(
  {
    product: {
      required: true,
      text: true,
      standIns: ["products", "product type", "product name", "instrument", "instrument type", "structure"],
    },
    id: { text: true, standIns: ["ref", "reference", "identifier"] },
    underlying: { text: true, synonyms: ["underlyings"], standIns: ["tickers", "assets", ...UNDERLYING_HEADERS] },
    quantity: {
      defaulted: true,
      synonyms: ["qty", "notional", "quantities"],
      standIns: [
        "size",
        "amount",
        "amt",
        "position",
        "pos",
        "units",
        "nominal",
        "contracts",
        "lots",
        "shares",
        "volume",

        "face",
        "face value",
        "notional amount",
        "nominal amount",
        "position size",
        "no of options",
        "number of options",
        "no of contracts",
        "number of contracts",
      ],
    },
    side: { synonyms: ["buy/sell", "b/s", "long/short", "bought/sold"], standIns: ["direction", "l/s", "way", "sign"] },
    expiry: {
      synonyms: ["maturity", "expiration", "expires"],
      standIns: [
        "expiry date",
        "maturity date",
        "expiration date",
        "exp",
        "exp date",
        "tenor",
        "t",
        "time to expiry",
        "time to maturity",
        "ttm",
      ],
    },
    payout: { defaulted: true, standIns: ["cash payout", "payout amount"] },
    type: {
      synonyms: ["call/put", "put/call", "c/p", "p/c", "option type", "call or put"],
      standIns: ["cp flag", "right"],
    },
    strike: { synonyms: ["strike price", "exercise price"], standIns: ["k", "strikes", "strike px"] },
    exercise: { synonyms: ["exercise style", "exercise type"] },
    weights: { text: true, percent: true, synonyms: ["weight"], standIns: ["weightings", "basket weights"] },
    knock: { synonyms: ["knock type"], standIns: ["barrier type"] },
    barrier: { synonyms: ["barrier level", "lower barrier"], standIns: ["ko level", "ki level", "knock level"] },
    "upper barrier": { synonyms: ["barrier 2", "high barrier"], standIns: ["upper"] },
    rebate: { defaulted: true, standIns: ["rebate amount", "cash rebate"] },
    hit: {
      synonyms: ["touched", "knocked", "barrier hit"],
      standIns: ["barrier touched", "breached", "triggered", "knocked in", "knocked out"],
    },
    monitoring: {
      standIns: [
        "monitoring frequency",
        "monitoring interval",
        "barrier monitoring",
        "observation frequency",
        "obs freq",
      ],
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
  },
  [
    {
      headers: ["multiplier", "contract multiplier", "contract size", "lot size", "participation", "gearing"],
      advice: "to multiply the quantity by it, head it payout",
    },
    { headers: ["cap", "floor"], advice: "no product has one, so book it as another option or write a custom payoff" },
  ],
);

export type BookColumn = (typeof BOOK.names)[number];
export type BookRow = Row<BookColumn>;

export const SIDES = ["buy", "sell"] as const;
export const SIDE_SYNONYMS: Record<string, (typeof SIDES)[number]> = {
  b: "buy",
  bought: "buy",
  long: "buy",
  l: "buy",
  s: "sell",
  sold: "sell",
  short: "sell",
};
