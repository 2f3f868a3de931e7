// Strikes and barriers: as levels, as percentages of `initial`, or by their place on the smile.
import { forwardAt, levelAt } from "../../market/curves";
import { currencyPair } from "../../market/currencies";
import type { Market } from "../../market/market";
import { deltaNeutralStrike, strikeAtDelta } from "../../market/strikes";
import { productNamed } from "../../products/catalogue";
import { callOrPut, type TermName, type Trade } from "../../products/trade";
import { spotsOf } from "../../valuation/pricer";
import { type Field, NOT_A_SHARE } from "../field";
import { keyOf } from "../spelling";
import { TERMS } from "../terms";
import type { Entry } from "./entry";

/** No level is quoted as more than 1000% of spot. */
export const LARGEST_SHARE = 10;
/** A level within this many times of a spot is in that spot's units. */
export const SAME_UNITS = 5;

/** The terms that are levels of spot. */
export const LEVELS = ["strike", "barrier", "upperBarrier", "callLevel", "extreme", "soFar"] as const;
const QUOTED = ["strike", "barrier", "upperBarrier", "callLevel", "rung"] as const;

export const isNear = (level: number, spot: number): boolean =>
  level <= SAME_UNITS * spot && spot <= SAME_UNITS * level;

/** A spread's strike is a difference, which may be far smaller than its spots. */
export const isDifference = ({ product, terms }: Trade): boolean =>
  product === "spread" || terms.weights?.some((weight) => weight < 0) === true;

/** What a trade's levels are compared with: each weighted spot, or a basket's sum of them. */
export function weightedSpots({ product, terms: { weights } }: Trade, spots: readonly number[]): number[] {
  const even = product === "basket" ? 1 / spots.length : 1;
  const each = spots.map((spot, i) => Math.abs(weights?.[i] ?? even) * spot);
  return product === "basket" ? [each.reduce((a, b) => a + b)] : product === "quanto" ? [each[0]] : each;
}

const firstSpot = ({ terms, underlyings }: Trade, market: Market): number =>
  Math.abs(terms.weights?.[0] ?? 1) * market.underlyings[underlyings[0]].spot;

/** A cell that shows 95% holds 0.95, which is a round percentage and far too small to be a level of this trade's spot. */
export function looksLikePercent(trade: Trade, term: TermName, market: Market): boolean {
  const level = trade.terms[term];
  if (typeof level !== "number" || level > 2 || level < 0.2 || trade.terms.initial) return false;
  const lowest = Math.min(...weightedSpots(trade, spotsOf(market, trade.underlyings)));
  if (!(lowest >= 20) || isDifference(trade) || productNamed(trade.product).strikeIsVol) return false;
  if (term === "barrier" || term === "upperBarrier") return true;
  const isRound = level > 0.5 && level <= 1.5 && level !== 1 && Math.round(level * 200) / 200 === level;
  return isRound && (term === "strike" || term === "callLevel");
}

const USE_INITIAL = "For percentages, add an initial column, with the initial fixings or the word spot";

/** Levels may be percentages only where the spots are too: 1, weighted to about 1, or interest rates. */
export function refuseSharesOfSpot({ row, trade, identity: { product, listed }, market, hasInitial }: Entry): void {
  const { terms } = trade;
  const lowest = Math.min(
    terms.strike ?? Infinity,
    terms.barrier ?? Infinity,
    terms.callLevel ?? Infinity,
    terms.rung ?? Infinity,
  );
  if (listed || hasInitial || (lowest > LARGEST_SHARE && !product.quotedInPercent)) return;
  for (const term of QUOTED) {
    const level = terms[term];
    if (level === undefined) continue;
    if (product.quotedInPercent && ((level >= 0.3 && level <= 2) || (level >= 30 && level <= 200))) {
      const isFar = (underlying: number, i: number): boolean => {
        const spot = Math.abs(terms.weights?.[i] ?? 1) * market.underlyings[underlying].spot;
        return spot > 0 && !isNear(level, spot);
      };
      if (trade.underlyings.every(isFar)) row.get(TERMS[term].header).fail(`${NOT_A_SHARE}. ${USE_INITIAL}`);
    }
    if (level > LARGEST_SHARE) continue;
    const field = row.get(TERMS[term].header);
    const spot = firstSpot(trade, market);
    if (field.inPercent) {
      if (terms.weights ? spot > 5 : spot !== 1 && Math.max(spot, level) >= 0.2)
        field.fail(`${NOT_A_SHARE}. ${USE_INITIAL}`);
    } else if (typeof field.value === "number" && looksLikePercent(trade, term, market))
      field.fail(`${NOT_A_SHARE}. ${USE_INITIAL}. If it is the level, type it as text: '${level}`);
  }
}

/** A rebate is for each unit, and one that dwarfs the spot is probably the trade's whole. */
export function refuseCashRebate({ row, trade, market }: Entry): void {
  if (trade.terms.rebate! > SAME_UNITS * firstSpot(trade, market))
    row
      .get("rebate")
      .fail("a rebate is paid on each unit, and this one looks like the whole amount. Divide it by the quantity");
}

const BY_DELTA = /^-?([1-9]\d?(?:\.\d+)?) ?%?[- ]?(?:d|delta|δ) ?(c|p|call|put)?$/i;
const AT_THE_MONEY = /^(?:atm|atms|atmspot|atthemoney|atmf|atmfwd|atmforward|dns|atmdns)$/;

/** Whether a strike is `ATM`, `ATMF` or `25D`. */
export function isNamedStrike({ value }: Field): boolean {
  return typeof value === "string" && (BY_DELTA.test(value) || AT_THE_MONEY.test(keyOf(value)));
}

/** The level of such a strike on today's market. */
function namedLevel(field: Field, { trade, identity: { product }, market }: Entry): number {
  const { underlyings, expiry, terms } = trade;
  if (product.strikeIsVol || product.terms.weights)
    field.fail(
      `the strike of a ${product.name} must be a number${product.strikeIsVol ? "" : ". For today's spots, write 100% with an initial of spot"}`,
    );
  const underlying = market.underlyings[underlyings[0]];
  const key = keyOf(field.text());
  const [, percent, letter] = BY_DELTA.exec(field.text()) ?? [];
  if (!percent) {
    if (/f/.test(key)) return forwardAt(underlying, expiry);
    const isStraddle = /dns/.test(key) || (!/^atms/.test(key) && currencyPair(underlying.name));
    return isStraddle && expiry > 0 ? deltaNeutralStrike(underlying, expiry) : underlying.spot;
  }
  if (!terms.type) field.fail(`a ${product.name} is no call or put, so its strike cannot be given by delta`);
  if (letter && letter[0].toLowerCase() !== terms.type[0])
    field.fail(`the trade is a ${terms.type}. Mend one of the two`);
  const strike = expiry > 0 ? strikeAtDelta(underlying, callOrPut(terms), +percent / 100, expiry) : NaN;
  return Number.isNaN(strike) && levelAt(underlying, "vol", expiry) > 0
    ? field.fail("no strike has this delta. Give the strike's level")
    : strike;
}

export function readNamedStrike(entry: Entry): void {
  const { terms } = entry.trade;
  if (terms.strike !== undefined) return;
  const field = entry.row.get("strike");
  if (isNamedStrike(field)) terms.strike = namedLevel(field, entry);
}
