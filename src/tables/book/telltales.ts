// Words that say a trade has a term which was not read: in the header of a column of the user's own, or in its cell.
import type { Market } from "../../market/market";
import type { Product } from "../../products/product";
import { AT_EXPIRY, type Trade } from "../../products/trade";
import type { Field } from "../field";
import type { BookColumn, BookRow } from "./columns";
import { exerciseCell } from "./exercise";
import type { Identity } from "./identity";
import { hasSigns } from "./quantity";
import { conflictOf, type KnockWords, knockWords, productWords, sideIn, typeIn } from "./words";

/** A trade as it was read, beside one filled cell that was not. */
export interface Beside {
  trade: Trade;
  product: Product;
  identity: Identity;
  row: BookRow;
  cell: Field;
  market: Market;
  /** The quantity does not count, as for a list of instruments. */
  unitsOnly: boolean;
}

/** Words that say a trade has a term which we did not read. The advice names our own column. */
export interface Rule {
  words: RegExp;
  matters(beside: Beside): unknown;
  advice: string;
  /** FALSE says as much as TRUE, as under `Is Call`. */
  readsFalse?: boolean;
}

const isNumber = ({ cell }: Beside): boolean =>
  Boolean(cell.numberOrNaN()) && !/date/i.test(cell.name.replace(/to.?date/i, ""));
export const isYes = ({ cell }: Beside): boolean =>
  cell.value === true || cell.match(["yes", "y", "true", "x"]) !== undefined;
const isOption = ({ product }: Beside): boolean => !product.linear && !product.terms.payoff;
const lacks = ({ row }: Beside, ...columns: BookColumn[]): boolean => columns.every((column) => !row.has(column));
const needsQuantity = (at: Beside): boolean =>
  !at.unitsOnly && lacks(at, "quantity", "long quantity", "short quantity");
export const needsSide = (at: Beside): boolean =>
  !at.unitsOnly && lacks(at, "side", "long quantity", "short quantity") && !hasSigns(at.row);
export const takenForACall = (at: Beside): boolean =>
  at.trade.terms.type === "call" && !at.identity.type && lacks(at, "type");
const isAveraged = ({ product, trade }: Beside): boolean =>
  Boolean(product.terms.soFar) && trade.terms.soFar === undefined;
const isOtherLevel = (at: Beside): boolean =>
  isNumber(at) && !Object.values(at.trade.terms).includes(at.cell.numberOrNaN());
const daysAhead = ({ cell, market }: Beside): number =>
  cell.isDate() ? cell.date() - Math.floor(market.asof ?? NaN) : NaN;

const head = (column: BookColumn, what: string = `the ${column}`): string =>
  `if this is ${what}, head its column ${column}`;
const BARRIER = String.raw`\b(?:barriers?|knock\w*|trigger|[aedr]?k[io]|dip|pdi)\b`;

/** Headers that describe a trade, or measure it, whatever else they say. */
export const MEASURES =
  /\b(?:premium|prem|p l|pnl|pl|gain|loss|mtm|mv|npv|pv|cost|costs|fee|fees|commission|margin|proceeds|delta|gamma|vega|theta|prob|probability|distance|dist|shift|id|ref|name|description|desc|comments?|notes?|ccy|currency|limit|tick|bid|ask|day|daily|change|chg|chng|52)\b/;

export const BY_HEADER: readonly Rule[] = [
  {
    words:
      /\b(?:qty|qnty|quantity|notional|ntl|nominal|principal|positions?|posn|pos|holdings?|held|contracts|lots|size|amount|amt|units|shares|balance|volume)\b/,
    matters: (at) => needsQuantity(at) && isNumber(at) && at.cell.numberOrNaN() !== 1,
    advice: head("quantity"),
  },
  {
    words:
      /^(?!.*\b(?:price|px|date|value|time|vol|rate|term)\b).*\b(?:side|buy|sell|bought|sold|long|short|direction|dir|sign|bs|b s|ls)\b/,
    matters: (at) =>
      needsSide(at) &&
      sideIn(at.cell) <= 0 &&
      !(at.cell.numberOrNaN() === 1 && !/s(?:ell|old|hort)/i.test(at.cell.name)),
    advice: "if this says whether the trade is bought or sold, head its column side and write buy or sell",
    readsFalse: true,
  },
  {
    words:
      /^(?:is |option |opt )?(?:call|put|cp|pc|c p|p c|call put|put call|phi|omega)(?: flag| ind| indicator| code| type)?$/,
    matters: (at) => takenForACall(at) && typeIn(at.cell) !== "call",
    advice: "if this says whether the option is a call or a put, head its column type and write call or put",
    readsFalse: true,
  },
  {
    words: /\b(?:multiplier|mult|conversion|parity|deliverable|ratio)\b/,
    matters: (at) =>
      !at.unitsOnly &&
      lacks(at, "multiplier") &&
      isNumber(at) &&
      at.cell.numberOrNaN() !== 1 &&
      !/hedge|p\/?e|sharpe|fx/i.test(at.cell.name),
    advice: head("multiplier", "the units in a contract"),
  },
  {
    words: new RegExp(
      `(?:${BARRIER}|\\b(?:window|monitoring|observation|obs)\\b).*\\b(?:start|from|begin|first)\\b|\\b(?:first|start)\\b.*${BARRIER}`,
    ),
    matters: (at) => at.trade.terms.knock && at.trade.terms.start === undefined && !(daysAhead(at) <= 0),
    advice: "if the barrier is live from then only, book a partial barrier and head this column start",
  },
  {
    words: new RegExp(
      `(?:${BARRIER}|\\b(?:window|monitoring|observation|obs)\\b).*\\b(?:end|to|until|last|expiry)\\b|\\b(?:last|end)\\b.*${BARRIER}`,
    ),
    matters: (at) =>
      at.trade.terms.knock &&
      at.trade.terms.end === undefined &&
      !(daysAhead(at) >= Math.floor(at.trade.expiry * 365 + 1e-6)),
    advice: "if the barrier is live until then only, book a partial barrier and head this column end",
  },
  {
    words: new RegExp(`^(?:${BARRIER}|hit|touch)(?: in| out| hit| event)? date$`),
    matters: (at) => at.trade.terms.knock && !at.trade.terms.hit,
    advice:
      "if the barrier has been touched, add a column hit and write TRUE. If it is looked at on its expiry alone, write expiry under monitoring",
  },
  {
    words: /\b(?:freq|frequency|discrete|monitored|observed)\b/,
    matters: (at) =>
      at.trade.terms.knock && at.row.get("monitoring").blank && knockWords(at.cell.text())?.watched !== "always",
    advice: head("monitoring", "the time between the barrier's observations"),
  },
  {
    words: /\bmemory\b|\bcoupon (?:barrier|trigger|level)\b|\bstep ?down\b|\bnon call\b/,
    matters: (at) => at.product.terms.callLevel && (isYes(at) || isOtherLevel(at)),
    advice: "an autocall has a call level, a barrier and a coupon that is paid when it is called, and no such term",
  },
  {
    words: new RegExp(BARRIER),
    matters: (at) =>
      isOption(at) &&
      (at.trade.terms.barrier
        ? !/%|pct|percent/i.test(at.cell.name) && !at.cell.inPercent && isOtherLevel(at)
        : isNumber(at) || isYes(at)),
    advice:
      "if this is a barrier, book the product barrier with a knock, and head this column barrier. A second one is an upper barrier",
  },
  {
    words:
      /^(?!.*\b(?:price|px|entry|trade|traded|fill|buy|sell)\b).*\b(?:running|past|accrued|accumulated|realised|realized|average|avg|sum|so far|to date|fixed)\b|\b(?:running|past|current|so far|to date)\b.*\b(?:average|avg)\b/,
    matters: (at) => isAveraged(at) && isNumber(at),
    advice:
      "if the trade is already running, give its past start, and its average fixing or realised vol in the column so far",
  },
  {
    words:
      /\b(?:averaging|average|avg|fixing|observation|obs) (?:start|from|begin)\b|\bfirst (?:fixing|observation|obs)\b|\b(?:fixing|averaging|observation) (?:dates|schedule)\b/,
    matters: (at) =>
      at.product.terms.start && !at.product.terms.knock && at.trade.terms.start === undefined && daysAhead(at) !== 0,
    advice: "fixings are evenly spaced from the column start to the expiry, so give that column",
  },
  {
    words: /\b(?:min|max|minimum|maximum|minmax|high|low|highest|lowest|extreme|running|watermark)\b/,
    matters: (at) => at.product.terms.extreme && at.trade.terms.extreme === undefined && isNumber(at),
    advice: head("extreme", "the lowest or highest spot so far"),
  },
  {
    words: /^(?:trade|deal|issue|effective|inception|strike) date$/,
    matters: (at) => at.product.terms.extreme && at.trade.terms.extreme === undefined && daysAhead(at) < 0,
    advice: "a trade that has started needs its lowest or highest spot so far, in the column extreme",
  },
  {
    words: /^(?:strike (?:set |setting |fixing |reset )?date|(?:forward|fwd) start(?: date)?)$/,
    matters: (at) => isOption(at) && (daysAhead(at) > 0 || isYes(at)),
    advice: "no product has a strike that is set later. Give the level under strike once it is known",
  },
  {
    words:
      /\b(?:strike|k) ?(?:2|two|b|high|hi|upper)\b|\b(?:second|upper|high|cap) strike\b|^(?:cap|floor) (?:level|rate|price|pct)$/,
    matters: (at) => isOption(at) && isOtherLevel(at),
    advice: "a trade has one strike, so book each leg on a row of its own, or write a custom payoff",
  },
  {
    words: /^(?:participation|gearing|leverage) (?:rate|factor|ratio|pct)$/,
    matters: (at) => isOption(at) && isNumber(at) && at.cell.numberOrNaN() !== 1,
    advice: "to multiply the quantity by it, head its column payout",
  },
  {
    words: /\b(?:payoff|payout|pay off|pay out|pays|cash|digital|binary)\b/,
    matters: (at) =>
      (at.product.digital || at.product.name === "touch") &&
      !at.unitsOnly &&
      at.row.get("payout").blank &&
      isNumber(at) &&
      at.cell.numberOrNaN() !== 1,
    advice: head("payout", "what one unit pays"),
  },
  {
    words: /\b(?:weights?|wts?|wgts?|w)\d?\b/,
    matters: (at) => at.product.terms.weights && !at.trade.terms.weights && isNumber(at),
    advice: "if these are the underlyings' weights, list them in one column headed weights, as in 0.6; 0.4",
  },
];

/** A kind of option that a cell may name, and whether a trade is of that kind. */
const kind = (words: RegExp, fits: (at: Beside) => unknown, advice: string): Rule => ({
  words,
  matters: (at) => isOption(at) && !fits(at),
  advice,
});
const asProduct = (name: string): string => `the trade is not booked as one. If it is one, write ${name} under product`;

function agreesWithKnock({ trade, product }: Beside, words: KnockWords): boolean {
  const { knock, monitoring } = trade.terms;
  if (!knock) return Boolean(product.terms.barrier);
  return !conflictOf({ ...knockWords(knock), watched: monitoring === AT_EXPIRY ? "at expiry" : "always" }, words);
}

export const BY_CELL: readonly Rule[] = [
  kind(
    /^(?:digital|binary|cashornothing)$/,
    ({ product }) => product.digital || product.name === "touch",
    asProduct("binary"),
  ),
  kind(/^(?:asian|arithmetic|averageprice|averagerate)$/, ({ product }) => product.terms.soFar, asProduct("asian")),
  kind(/^lookback$/, ({ product }) => product.terms.extreme, asProduct("lookback")),
  kind(/^quanto$/, ({ product }) => /quanto/.test(product.name), asProduct("quanto")),
  kind(
    /^(?:(?:one|no|doubleno|doubleone)touch)$/,
    ({ product, cell, trade }) =>
      product.name === "touch" &&
      !/double/i.test(cell.text()) &&
      /^no/i.test(cell.text()) === trade.terms.knock!.endsWith("out"),
    "a one-touch is the product touch with a knock of up-in or down-in, and a no-touch has up-out or down-out",
  ),
  kind(
    /^(?:(?:single|double)?barrier|[aedr]?k[io]|(?:reverse|double)?knock(?:in|out)|(?:up|down)(?:and)?(?:in|out))$/,
    (at) => agreesWithKnock(at, knockWords(at.cell.text()) ?? {}),
    "the trade is not booked with such a barrier. Write barrier under product, with its knock and barrier",
  ),
  kind(
    /^(?:knocked(?:in|out)?|triggered|breached|touched)$/,
    ({ trade }) => !trade.terms.knock || trade.terms.hit,
    "if the barrier has been touched, add a column hit and write TRUE",
  ),
  kind(
    /^(?:average|avg|floating)strike$|^floating$/,
    ({ product, trade, cell }) =>
      product.terms.extreme ? !trade.terms.strike : !product.terms.soFar && !/strike/i.test(cell.text()),
    "only a lookback may have a floating strike, by leaving its strike blank. The product asian pays on the average price, against a fixed strike",
  ),
  kind(
    /^fixed(?:strike)?$/,
    ({ product, trade }) => !product.terms.extreme || trade.terms.strike,
    "a lookback with a fixed strike needs it under strike",
  ),
  kind(/^geometric/, () => false, "the product asian takes an arithmetic average, and no product a geometric one"),
  kind(
    /^(?:assetornothing|bermudan|parisian|cliquet|compound|chooser|tarf|tarn|accumulator|decumulator|swaption|phoenix|rangeaccrual|forwardstart(?:ing)?)$/,
    () => false,
    "XG has no such product or exercise. A payoff at expiry can be typed under payoff, for the product custom",
  ),
  {
    words: /^\D{4,30}$/,
    matters({ identity, product, cell }) {
      if (!identity.foreign || !/product|instrument|structure|payoff|kind|type|class|categ/i.test(cell.name))
        return false;
      const named = productWords(cell.text()).product;
      return named && !named.linear && named.name !== "vanilla" && named !== product;
    },
    advice: head("product"),
  },
  {
    words: /^(?:american|european)$/,
    matters({ trade: { terms }, row, identity, cell }) {
      const saysAmerican = /american/i.test(cell.text());
      // A barrier is called American when it is always watched.
      if (!terms.type || terms.knock || exerciseCell(row, identity)) return false;
      return saysAmerican !== (terms.exercise === "american");
    },
    advice: head("exercise", "how the option is exercised"),
  },
];
