// Headers that may hold a term which changes what a trade pays.
import { AT_EXPIRY } from "../../../products/trade";
import { knockWords } from "../../knocks";
import {
  ADD_HIT,
  type Beside,
  daysAhead,
  head,
  isFactor,
  isOption,
  isOtherLevel,
  isYes,
  numberIn,
  type Rule,
} from "./rule";

const BARRIER = String.raw`(?:\b(?:barriers?|knock\w*|[aedr]?k[io]|dip|pdi)\b|^trigger\b)`;
const WATCH = String.raw`(?:${BARRIER}|\b(?:window|monitoring|observation|obs)\b)`;

const isKnockable = ({ trade }: Beside): boolean => trade.terms.knock !== undefined;
const lacksPast = ({ product, trade: { terms } }: Beside, term: "soFar" | "extreme"): boolean =>
  Boolean(product.terms[term]) && terms[term] === undefined;

/** Whether a cell says that a barrier is watched otherwise than it was read to be. */
function isWatchedOtherwise({ cell, trade: { terms } }: Beside): boolean {
  const watched = knockWords(cell.text())?.watched;
  if (watched === "at expiry" || terms.monitoring === AT_EXPIRY)
    return watched !== undefined && (watched === "at expiry") !== (terms.monitoring === AT_EXPIRY);
  return watched !== undefined && watched !== "always" && !terms.monitoring;
}

/** Beside a barrier, the same one in percent of spot is no second barrier. */
function isOtherBarrier(at: Beside): boolean {
  const { barrier, upperBarrier = barrier } = at.trade.terms;
  if (!barrier) return numberIn(at) > 0 || isYes(at);
  const level = numberIn(at);
  if (!/%|pct|percent/i.test(at.cell.name) && !at.cell.inPercent) return isOtherLevel(at);
  const { spot } = at.market.underlyings[at.trade.underlyings[0]];
  const isAbove = (level > 10 ? level / 100 : level) > 1;
  return isKnockable(at) && level > 0 && (isAbove ? upperBarrier! < spot : barrier > spot);
}

export const TERM_RULES: readonly Rule[] = [
  {
    words: new RegExp(String.raw`${WATCH}.*\b(?:start|from|begin|first)\b|\b(?:first|start)\b.*${BARRIER}`),
    matters: (at) => isKnockable(at) && at.trade.terms.start === undefined && !(daysAhead(at) <= 0),
    advice: "if the barrier is live from then only, book a partial barrier and head this column start",
  },
  {
    words: new RegExp(String.raw`${WATCH}.*\b(?:end|to|until|last|expiry)\b|\b(?:last|end)\b.*${BARRIER}|^window$`),
    matters: (at) =>
      isKnockable(at) &&
      at.trade.terms.end === undefined &&
      !(daysAhead(at) >= Math.floor(at.trade.expiry * 365 + 1e-6)),
    advice: "if the barrier is live for a time only, book a partial barrier, with a start and an end",
  },
  {
    words: new RegExp(String.raw`^(?:${BARRIER}|hit|touch)(?: in| out| hit| event)? date$`),
    matters: (at) => isKnockable(at) && !at.trade.terms.hit,
    advice: `${ADD_HIT}. If it is looked at on its expiry alone, write expiry under monitoring`,
  },
  {
    words: new RegExp(
      String.raw`${BARRIER}.*\b(?:hit|event|breached|touched|triggered|status|occurred)\b|\b(?:knocked|breached|touched|triggered)\b`,
    ),
    matters: (at) => isKnockable(at) && !at.trade.terms.hit && (isYes(at) || at.cell.match(["hit"])),
    advice: ADD_HIT,
  },
  {
    words: new RegExp(String.raw`${WATCH}|\b(?:freq|frequency|discrete|monitored|observed)\b`),
    matters: (at) =>
      isKnockable(at) &&
      (isWatchedOtherwise(at) ||
        (/freq|discrete/i.test(at.cell.name) &&
          at.row.get("monitoring").blank &&
          !knockWords(at.cell.text())?.watched)),
    advice:
      "if this says when the barrier is looked at, head its column monitoring, and write expiry or a time such as 1BD",
  },
  {
    words: /^(?:is )?european barrier$/,
    matters: (at) => isKnockable(at) && isYes(at) && at.trade.terms.monitoring !== AT_EXPIRY,
    advice: "if the barrier is looked at on the expiry alone, write expiry under monitoring",
  },
  {
    words: /^rebate (?:timing|pay time|payment|pay|paid|at)\b/,
    matters: ({ trade: { terms }, cell }) =>
      terms.rebate && /expiry|maturity|defer/i.test(cell.text()) === terms.knock!.endsWith("out") && !cell.isDate(),
    advice:
      "a rebate is paid at the hit by a knock-out, and at expiry by a knock-in. Book another as a touch, with paid",
  },
  {
    words: /\bmemory\b|\bcoupon (?:barrier|trigger|level)\b|\bstep ?down\b|\bnon call\b/,
    matters: (at) => at.product.terms.callLevel && (isYes(at) || isOtherLevel(at)),
    advice: "an autocall has a call level, a barrier and a coupon that is paid when it is called, and no such term",
  },
  {
    words: new RegExp(String.raw`${BARRIER}(?!.*\b(?:hit|event|breached|touched|status)\b)`),
    matters: (at) => isOption(at) && !(at.trade.terms.barrier && isYes(at)) && isOtherBarrier(at),
    advice:
      "if this is a barrier, book the product barrier with a knock, and head this column barrier. A second one is an upper barrier",
  },
  {
    words:
      /^(?!.*\b(?:price|px|entry|trade|traded|fill|buy|sell)\b).*\b(?:running|past|accrued|accumulated|realised|realized|average|avg|sum|so far|to date|fixed)\b|\b(?:running|past|current|so far|to date)\b.*\b(?:average|avg)\b|\b(?:fixings|observations|obs) (?:done|made|elapsed|taken)\b/,
    matters: (at) => lacksPast(at, "soFar") && numberIn(at),
    advice:
      "if the trade is already running, give its past start, and its average fixing or realised vol in the column so far",
  },
  {
    words:
      /\b(?:averaging|average|avg|fixing|observation|obs) (?:start|from|begin)\b|\bfirst (?:fixing|observation|obs)\b|\b(?:fixing|averaging|observation) (?:dates|schedule)\b/,
    matters: (at) =>
      at.product.terms.start && !isKnockable(at) && at.trade.terms.start === undefined && daysAhead(at) !== 0,
    advice: "fixings are evenly spaced from the column start to the expiry, so give that column",
  },
  {
    words: /^(?:averaging|average|mean)(?: type| method)?$/,
    matters: (at) =>
      isOption(at) &&
      (at.product.terms.soFar
        ? /^g(?:eo\w*)?$/i.test(at.cell.text())
        : /ing/i.test(at.cell.name) && Number.isNaN(numberIn(at))),
    advice: "only the product asian takes an average, and it is arithmetic",
  },
  {
    words: /\b(?:min|max|minimum|maximum|minmax|high|low|highest|lowest|extreme|running|watermark)\b/,
    matters: (at) => lacksPast(at, "extreme") && numberIn(at),
    advice: head("extreme", "the lowest or highest spot so far"),
  },
  {
    words: /^(?:trade|deal|issue|effective|inception|strike) date$/,
    matters: (at) => lacksPast(at, "extreme") && daysAhead(at) < 0,
    advice: "a trade that has started needs its lowest or highest spot so far, in the column extreme",
  },
  {
    words: /^(?:strike (?:set |setting |fixing |reset )?date|(?:forward|fwd) start(?: date)?)$/,
    matters: (at) => isOption(at) && (daysAhead(at) > 0 || isYes(at)),
    advice: "no product has a strike that is set later. Give the level under strike once it is known",
  },
  {
    words:
      /\b(?:strike|k) ?(?:2|two|b|high|hi|upper)\b|\b(?:second|upper|high) strike\b|^(?!.*\b(?:market|mkt)\b).*\b(?:cap|capped|floor|floored)\b|^max payoff$/,
    matters: (at) => isOption(at) && isOtherLevel(at),
    advice: "a trade has one strike, and no cap or floor. Book each leg on a row of its own, or write a custom payoff",
  },
  {
    words: /^(?:participation|gearing|leverage) (?:rate|factor|ratio|pct)$/,
    matters: (at) => isOption(at) && isFactor(at),
    advice: "to multiply the quantity by it, head its column payout",
  },
  {
    words: /\b(?:weights?|wts?|wgts?|w)\d?\b/,
    matters: (at) => at.product.terms.weights && !at.trade.terms.weights && numberIn(at),
    advice: "if these are the underlyings' weights, list them in one column headed weights, as in 0.6; 0.4",
  },
  {
    words: /^quanto (?:ccy|cur|curr|currency)$/,
    matters: (at) => isOption(at) && at.product.name !== "quanto",
    advice:
      "if the trade is paid in another currency, write quanto under product, with the exchange rate as its second underlying",
    overMeasures: true,
  },
];
