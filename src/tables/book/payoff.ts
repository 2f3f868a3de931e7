// Typed payoffs that can be read as they stand, but that were very likely meant another way.
import type { Market } from "../../market/market";
import { custom } from "../../products/structured/custom";
import type { Trade } from "../../products/trade";
import { PRICE_ONLY, spotsOf, tradePricer } from "../../valuation/pricer";
import type { Field } from "../field";
import { nameKeyOf } from "../spelling";
import type { Entry } from "./entry";
import { SAME_UNITS } from "./levels";

/** Multiples of the spots at which a payoff is tried. */
const SCALES = Array.from({ length: 41 }, (_, i) => SAME_UNITS ** (i / 20 - 1));

function payoffOf(trade: Trade, market: Market): (spots: readonly number[]) => number {
  const atExpiry = tradePricer(trade, market, PRICE_ONLY, { elapsed: trade.expiry });
  return (spots) => atExpiry(spots)[0];
}

/** Whether a payoff has a strike or a barrier within five times of some spots. */
export function bendsNear(trade: Trade, market: Market, spots: readonly number[]): boolean {
  if (custom.fault!({ ...trade, expiry: 1 }, market)) return false;
  const payoff = payoffOf(trade, market);
  const paid = SCALES.map((scale) => payoff(spots.map((spot) => spot * scale)));
  const slopes = paid.slice(1).map((each, i) => (each - paid[i]) / (SCALES[i + 1] - SCALES[i]));
  const rounding = 1e-9 * Math.max(...paid.map(Math.abs));
  return slopes.some((slope) => Math.abs(slope - slopes[0]) > rounding);
}

/** What it pays as all the spots move together, and as each moves alone. */
function samples(trade: Trade, market: Market): number[] {
  const [payoff, spots] = [payoffOf(trade, market), spotsOf(market, trade.underlyings)];
  return [-1, ...spots.keys()].flatMap((moved) =>
    SCALES.map((scale) => payoff(spots.map((spot, i) => (moved < 0 || moved === i ? spot * scale : spot)))),
  );
}

const GROUPED = /([<>=]?) *([\p{L}\d_.]*\d)((?:,\d{3})+)(?!\d)/gu;

/** `MAX(SPX-5,500,0)` is a call struck at 5500, or the greatest of three numbers. */
function refuseThousands(field: Field, trade: Trade, market: Market): void {
  const text = trade.terms.payoff!;
  const highest = Math.max(
    ...spotsOf(market, trade.underlyings).map((spot, i) => spot / (trade.terms.initial?.[i] ?? 1)),
  );
  for (const { 0: found, 1: compared, 2: lead, 3: groups, index } of text.matchAll(GROUPED)) {
    const start = index + found.length - groups.length - lead.length;
    const parts = (lead + groups).split(",");
    for (let first = 0; first < parts.length - 1; first++) {
      for (let last = first + 1; last < parts.length && /^[1-9]\d{0,2}$/.test(parts[first]); last++) {
        const [typed, joined] = [",", ""].map((glue) => parts.slice(first, last + 1).join(glue));
        // In IF(S1>105,100,0), nobody compares a spot of 100 with 105100.
        if (compared && first === 0 && Number(joined) > SAME_UNITS * highest) continue;
        const payoff = text.slice(0, start) + text.slice(start).replace(typed, joined);
        const other = { ...trade, terms: { ...trade.terms, payoff } };
        if (custom.fault!({ ...other, expiry: 1 }, market)) continue;
        const [paid, paidAsTyped] = [samples(other, market), samples(trade, market)];
        if (paid.some((each) => each !== paid[0]) && paid.some((each, i) => !Object.is(each, paidAsTyped[i])))
          field.fail(`${typed} could be one number or two. Write ${joined}, or put a space after the comma`);
      }
    }
  }
}

/** In `MAX(7203-100,0)`, the ticker 7203 would be taken for a number. */
function refuseTickersAsNumbers(field: Field, { terms, underlyings }: Trade, market: Market): void {
  const unquoted = terms.payoff!.replace(/['"‘“[]\d+['"’”\]]/g, "");
  const words = unquoted.split(/[^\w.]+/).map(nameKeyOf);
  underlyings.forEach((underlying, i) => {
    const { name } = market.underlyings[underlying];
    if (/^\d+$/.test(name) && words.includes(nameKeyOf(name)) && !words.includes(`s${i + 1}`))
      field.fail(`${name} would be read as a number, so write S${i + 1} for that underlying`);
  });
}

/** For a payoff that has no fault of its own. */
export function refuseDoubtfulPayoff({ row, trade, market }: Entry): void {
  const field = row.get("payoff");
  refuseTickersAsNumbers(field, trade, market);
  refuseThousands(field, trade, market);
}
