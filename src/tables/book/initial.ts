// The column `initial`: each spot is divided by its initial fixing, so levels are percentages and the quantity is a notional.
import type { Market } from "../../market/market";
import type { Product } from "../../products/product";
import type { Trade } from "../../products/trade";
import { spotsOf } from "../../valuation/pricer";
import type { Field } from "../field";
import { TERMS } from "../terms";
import type { BookRow } from "./columns";
import type { Entry } from "./entry";
import { isDifference, isNear, LARGEST_SHARE, LEVELS, weightedSpots } from "./levels";
import { bendsNear } from "./payoff";
import { degreeOf } from "./quantity";

/** Undefined if the cell is no list of fixings, one for each spot. */
function fixingsIn(field: Field, spots: readonly number[], product: Product): number[] | undefined {
  if (field.match(["spot", "spots", "today"])) return [...spots];
  const counts = product.name === "quanto" ? [1, 2] : [spots.length];
  // 6,000 is one fixing, or two.
  const readings = [[field.numberOrNaN()], field.listOrNaN()];
  return readings.find((list) => counts.includes(list.length) && list.every((fixing) => fixing > 0));
}

/** Whether the levels are plainly in the units of the spots themselves, as in a book whose `initial` is its own column. */
function areAbsolute(row: BookRow, trade: Trade, market: Market, fixings: readonly number[] | undefined): boolean {
  const { terms } = trade;
  const spots = spotsOf(market, trade.underlyings);
  const divided = fixings && spots.map((spot, i) => spot / (fixings[i] ?? spot));
  if (terms.payoff) return bendsNear(trade, market, spots) && !(divided && bendsNear(trade, market, divided));
  const most =
    LARGEST_SHARE *
    Math.max(
      ...weightedSpots(
        trade,
        spots.map(() => 1),
      ),
    );
  if (isDifference(trade)) return Math.abs(terms.strike ?? 0) >= most / LARGEST_SHARE && !row.get("strike").inPercent;
  const given = LEVELS.filter((term) => terms[term] !== undefined);
  if (given.some((term) => row.get(TERMS[term].header).inPercent)) return false;
  const anyNear = (others: readonly number[], upTo: number): boolean =>
    given.some(
      (term) => terms[term]! <= upTo && weightedSpots(trade, others).some((spot) => isNear(terms[term]!, spot)),
    );
  return anyNear(spots, Infinity) && !(divided && anyNear(divided, most));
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
  if (!field.isSet || !hasLevels || listed) return;
  const fixings = fixingsIn(field, spotsOf(market, underlyings), product);
  if (areAbsolute(row, trade, market, fixings)) return;
  if (!fixings) {
    const wanted =
      underlyings.length > 1
        ? `list an initial fixing for each of the ${underlyings.length} underlyings, as in 6000; 5000,`
        : "be the initial fixing,";
    return field.fail(`it must ${wanted} or say spot for today's`);
  }
  const most =
    LARGEST_SHARE *
    Math.max(
      ...weightedSpots(
        trade,
        underlyings.map(() => 1),
      ),
    );
  const tooLarge = LEVELS.find((term) => terms[term]! > most);
  if (tooLarge) {
    const level = terms[tooLarge]!;
    row
      .get(TERMS[tooLarge].header)
      .fail(
        `beside an initial, a level is a share of it${level < 1000 ? `. Write ${level}% or ${level / 100}` : ", such as 90%"}`,
      );
  }
  if (product.terms.initial) terms.initial = fixings;
  else restate(entry, fixings[0]);
  entry.hasInitial = true;
}
