// The column `initial`: each spot is divided by its initial fixing, so levels are percentages and the quantity is a notional.
import type { Product } from "../../products/product";
import type { Trade } from "../../products/trade";
import { spotsOf } from "../../valuation/pricer";
import type { Field } from "../field";
import { keyOf } from "../spelling";
import { TERMS } from "../terms";
import type { Entry } from "./entry";
import { isDifference, isNear, LARGEST_SHARE, LEVELS, weightedSpots } from "./levels";
import { bendsNear } from "./payoff";
import { degreeOf } from "./quantity";

const isToday = (field: Field): boolean => field.match(["spot", "spots", "today"]) !== undefined;

/** Undefined if the cell is no list of fixings, one for each spot. */
function fixingsIn(field: Field, spots: readonly number[], product: Product): number[] | undefined {
  if (isToday(field)) return [...spots];
  const counts = product.name === "quanto" ? [1, 2] : [spots.length];
  // 6,000 is one fixing, or two.
  const readings = field.inPercent ? [] : [[field.numberOrNaN()], field.listOrNaN()];
  return readings.find((list) => counts.includes(list.length) && list.every((fixing) => fixing > 0));
}

/** The level that 100% is, which weights may make other than 1. */
function par(trade: Trade): number {
  const ones = trade.underlyings.map(() => 1);
  return Math.max(...weightedSpots(trade, ones));
}

/** Whether a trade's levels are in the units of some spots. Undefined if it has no levels. */
function fits({ trade, market }: Entry, spots: readonly number[]): boolean | undefined {
  const { terms } = trade;
  if (terms.payoff) return bendsNear(trade, market, spots);
  const levels = LEVELS.flatMap((term) => terms[term] ?? []).map(Math.abs);
  if (levels.length === 0) return undefined;
  const weighted = weightedSpots(trade, spots);
  if (isDifference(trade)) return levels[0] < Math.max(...weighted);
  return levels.some((level) => weighted.every((spot) => isNear(level, spot)));
}

/** What the levels are in. A book may have a column of its own that is headed like ours. */
function unitsOf(entry: Entry, fixings: readonly number[] | undefined): "spots" | "shares" | "either" {
  const { row, trade, market } = entry;
  const given = LEVELS.filter((term) => trade.terms[term] !== undefined);
  if (isToday(row.get("initial")) || given.some((term) => row.get(TERMS[term].header).inPercent)) return "shares";
  const spots = spotsOf(market, trade.underlyings);
  if (fits(entry, spots) === false) return "shares";
  if (!fixings?.every((fixing, i) => isNear(fixing, spots[i]))) return fits(entry, spots) ? "spots" : "either";
  const divided = spots.map((spot, i) => spot / (fixings[i] ?? spot));
  return fits(entry, divided) === false ? "spots" : "either";
}

/** A product with no weights to divide is booked at the levels and units that its percentages come to. */
function restate({ trade, identity: { product }, reading }: Entry, fixing: number): void {
  const { terms } = trade;
  if (product.name === "log contract") terms.strike ??= 1;
  for (const term of [...LEVELS, "rung", "rebate"] as const) if (terms[term] !== undefined) terms[term] *= fixing;
  if (!reading.unitsOnly) trade.quantity /= fixing ** degreeOf(trade, product);
}

export function applyInitial(entry: Entry): void {
  const {
    row,
    trade,
    identity: { product, listed },
    market,
  } = entry;
  const field = row.get("initial");
  const { terms, underlyings } = trade;
  const hasLevels = !product.strikeIsVol && (!product.linear || product.terms.strike);
  if (!field.isGiven || !hasLevels || listed) return;
  const fixings = fixingsIn(field, spotsOf(market, underlyings), product);
  const units = unitsOf(entry, fixings);
  const isOurHeader = /^initials?$/.test(keyOf(row.heading("initial")));
  if (units === "spots" || (units === "either" && !isOurHeader && !product.quotedInPercent)) return;
  if (!fixings) {
    const list = `list an initial fixing for each of the ${underlyings.length} underlyings, as in 6000; 5000`;
    return field.fail(`it must ${underlyings.length > 1 ? list : "be the initial fixing"}, or say spot for today's`);
  }
  const tooLarge = LEVELS.find((term) => terms[term]! > LARGEST_SHARE * par(trade));
  if (tooLarge) {
    const level = terms[tooLarge]!;
    const fix = level < 1000 ? `. Write ${level}% or ${level / 100}` : ", such as 90%";
    row.get(TERMS[tooLarge].header).fail(`beside an initial, a level is a share of it${fix}`);
  }
  if (product.terms.initial) terms.initial = fixings;
  else restate(entry, fixings[0]);
  entry.hasInitial = true;
}
