// Trades that can be priced as they stand, but that may not be what was meant.
import { currencyPair, isCurrency } from "../../market/currencies";
import { isAtExpiry } from "../../products/path/expiry-barrier";
import { isBreached, isPastBarrier } from "../../products/path/knock";
import { scheduleOf } from "../../products/structured/schedule";
import { spotsOf } from "../../valuation/pricer";
import type { BookColumn } from "../book/columns";
import { expiryCell } from "../book/expiry";
import { isDifference, isNear, SAME_UNITS, weightedSpots } from "../book/levels";
import { notionalCurrencyIn } from "../book/quantity";
import type { Entry } from "../book/entry";
import { sideIn } from "../book/words";
import type { Field } from "../field";
import type { Level } from "../findings";

/** Options are seldom longer, and a count of days or months often is. */
const LONG_EXPIRY = 10;

export type Say = (level: Level, about: BookColumn | Field, advice: string, kind?: string) => void;

export function doubtSize({ trade, row, identity, market, reading: { multiplier } }: Entry, say: Say): void {
  const { product, listed, foreign } = identity;
  const isPair = currencyPair(market.underlyings[trade.underlyings[0]].name) !== undefined;
  if (row.has("quantity") && trade.quantity === 0) say("warning", "quantity", "this trade counts for nothing");
  const hasSize = multiplier !== undefined || !row.get("multiplier").blank || !row.get("payout").blank;
  const inContracts =
    foreign ||
    /contract|lots/i.test(row.heading("quantity")) ||
    (/^(?:symbol|ticker)$/i.test(row.heading("underlying")) && /option/i.test(row.get("product").text()));
  if (listed?.symbol.us && !hasSize)
    say("note", listed.field, "a US listed option is taken to have a multiplier of 100");
  else if (product.name === "vanilla" && inContracts && !hasSize && !isPair)
    say(
      "warning",
      "quantity",
      `with no multiplier, each counts as one unit. If these are contracts, add a multiplier column, or use XG.BOOK(book, market, "multiplier=100")`,
    );
  if (listed?.symbol.us && !hasSize && /shares|units|notional|nominal|amount|volume/i.test(row.heading("quantity")))
    say("warning", "quantity", "it is read as contracts of 100. If it is in units, add a multiplier of 1");
  const lot = /lot/i.test(row.heading("multiplier")) ? row.get("multiplier").numberOrNaN() : NaN;
  if (lot > 1 && row.get("quantity").numberOrNaN() % lot === 0)
    say(
      "warning",
      "quantity",
      "it is read as lots, and multiplied by the lot size. If it is in units already, remove that column",
    );
  const side = row.get("side");
  if (side.blank && !side.absent && trade.quantity > 0 && sideIn(row.section.field(row.line - 1, side.column)) < 0)
    say("warning", side, "this trade is read as bought. If the sale above is merged down to it, fill in its side");
  if (product.perpetual && row.get("multiplier").numberOrNaN() > 1)
    say("warning", "multiplier", "the quantity of this stock is multiplied by it");
  const currency = notionalCurrencyIn(row);
  if (
    currency &&
    !isPair &&
    !product.digital &&
    !product.paysCash &&
    !trade.terms.initial &&
    /notional|nominal|amount/i.test(row.heading("quantity"))
  )
    say(
      "warning",
      "quantity",
      `it is read as units of the underlying, and not as ${currency.text()}. For a notional, add an initial column`,
      "notional",
    );
  if (
    currency &&
    isPair &&
    product.linear &&
    currencyPair(market.underlyings[trade.underlyings[0]].name)!.quote === currency.text().toUpperCase()
  )
    say("warning", currency, "the side is taken as that of the pair's first currency, so a buy sells this one");
}

function doubtsInitial({ trade, row, market }: Entry): boolean {
  const fixings = trade.terms.initial ?? [row.get("initial").numberOrNaN()];
  return spotsOf(market, trade.underlyings).some((spot, i) => spot > 3 * fixings[i] || fixings[i] > 3 * spot);
}

export function doubtTerms(entry: Entry, say: Say): void {
  const { trade, row, identity, market, hasInitial } = entry;
  const { product, listed } = identity;
  const { terms, expiry } = trade;
  const years = expiryCell(row, identity).numberOrNaN();
  if (years === expiry && years > LONG_EXPIRY)
    say(
      "warning",
      "expiry",
      `this is ${years} years. For days write ${years}D, and for months ${years}M`,
      "long expiry",
    );
  else if (expiry > 2 * LONG_EXPIRY && expiry < Infinity)
    say("warning", expiryCell(row, identity), `this is ${Math.round(expiry)} years away, which is rare`, "long expiry");
  if (hasInitial && doubtsInitial(entry))
    say("warning", "initial", "a spot is over three times away from its initial fixing. Check their order and units");
  else if (hasInitial && !product.quotedInPercent && !row.get("strike").inPercent)
    say("note", "initial", "this trade's levels are read as shares of it, and its quantity as a notional");
  if (row.get("initial").isSet && !hasInitial)
    say(
      "warning",
      "initial",
      "it is passed over, since this trade has no levels that are percentages of it. The quantity is read as units",
    );
  if (terms.exercise && listed && row.get("exercise").blank)
    say("note", listed.field, "a US listed option is taken to be American");
  if (terms.type && !identity.type && !row.has("type")) say("note", "type", "options are taken to be calls");
  const spots = spotsOf(market, trade.underlyings).map((spot, i) => spot / (terms.initial?.[i] ?? 1));
  const isLevel = terms.strike && !product.strikeIsVol && !isDifference(trade) && product.name !== "log contract";
  if (isLevel && weightedSpots(trade, spots).every((spot) => spot > 0 && !isNear(terms.strike!, spot)))
    say(
      "warning",
      listed?.field ?? "strike",
      `the strike is over ${SAME_UNITS} times away from the spot. Check the units of both, and for a split`,
    );
  if (terms.knock && isAtExpiry(trade)) say("note", "barrier", "this barrier is looked at on the expiry alone");
  else if (terms.knock) {
    const isCrossed = isPastBarrier(terms, market.underlyings[trade.underlyings[0]].spot);
    if (isCrossed && !terms.hit && (terms.start ?? 0) <= 0 && (terms.end ?? 0) >= 0) {
      const outcome = isBreached(trade, market)
        ? "so it counts as touched now"
        : "but today is none of its dates. If it has been touched, put TRUE under hit";
      say("warning", "barrier", `spot is at or past this barrier, ${outcome}`);
    }
    if (identity.exercise === "european")
      say(
        "warning",
        "product",
        "the barrier is watched all the time. If it is looked at on the expiry alone, write expiry under monitoring",
      );
  }
  if (terms.fixings && terms.fixed === undefined && scheduleOf(trade).fallsToday)
    say(
      "warning",
      "start",
      "a fixing falls today. It is taken as made, and as part of any average so far, unless today's spots would end the trade. Write TRUE or FALSE under fixed to say whether it is made",
    );
}

const DEAD = [
  "cancelled",
  "rejected",
  "working",
  "pending",
  "canceled",
  "void",
  "voided",
  "terminated",
  "closed",
  "exercised",
  "unwound",
  "dead",
];

export function doubtOwnColumns(
  { row, trade, market, identity: { product } }: Entry,
  currencies: Set<string>,
  say: Say,
): void {
  for (const field of row.hasOthers ? row.others() : []) {
    if (/status|state/i.test(field.name) && field.match(DEAD))
      say("warning", field, "this trade is counted all the same. Remove it if it is no longer held");
    const isRunning =
      /^(?:trade|deal|issue).?date$/i.test(field.name) && field.numberOrNaN() < Math.floor(market.asof ?? NaN);
    if (isRunning && product.terms.start && !product.terms.knock && trade.terms.start === undefined)
      say("warning", field, "this trade is read as starting today. If it is running, give its start");
    if (!/^(?:ccy|curr|currency)/i.test(field.name) || !isCurrency(String(field.value))) continue;
    if (currencies.add(String(field.value)).size > 1)
      say("warning", field, "the book has several currencies, and their amounts are added with no conversion");
  }
}
