// Trades that can be priced as they stand, but that may not be what was meant.
import { checkpoint } from "../../budget";
import { butterflyArbitrage } from "../../market/arbitrage";
import { currencyPair, isCurrency } from "../../market/currencies";
import type { Market } from "../../market/market";
import { quotingOf } from "../../market/smile";
import { isAtExpiry } from "../../products/path/expiry-barrier";
import { isBreached, sideOf } from "../../products/path/knock";
import { SAME_FIXING } from "../../products/numerical/adapter";
import { scheduleOf } from "../../products/structured/schedule";
import { underlyingsOf } from "../../products/trade";
import { contractOf, spotsOf } from "../../valuation/pricer";
import type { BookColumn } from "../book/columns";
import { expiryCell } from "../book/expiry";
import { isDifference, isNear, SAME_UNITS, weightedSpots } from "../book/levels";
import { notionalCurrencyIn } from "../book/quantity";
import type { Entry } from "../book/entry";
import type { OpenBook } from "../book/read";
import { sideIn } from "../book/words";
import { loneText } from "../titles";
import type { Field } from "../field";
import { attempt, type Findings, type Level } from "../findings";
import { rounded } from "./market";

/** Options are seldom longer, and a count of days or months often is. */
const LONG_EXPIRY = 10;

type Say = (level: Level, about: BookColumn | Field, advice: string, kind?: string) => void;

function doubtSize({ trade, row, identity, market, reading: { multiplier } }: Entry, say: Say): void {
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

function doubtTerms({ trade, row, identity, market, hasInitial }: Entry, say: Say): void {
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
    const isCrossed = terms.upperBarrier
      ? isBreached(trade, market, 1, terms.barrier!) || isBreached(trade, market, -1, terms.upperBarrier)
      : isBreached(trade, market, sideOf(terms), terms.barrier!);
    if (isCrossed && !terms.hit && (terms.start ?? 0) <= 0 && (terms.end ?? 0) >= 0)
      say("warning", "barrier", "spot is at or past this barrier, so it counts as touched now");
    if (identity.exercise === "european")
      say(
        "warning",
        "product",
        "the barrier is watched all the time. If it is looked at on the expiry alone, write expiry under monitoring",
      );
  }
  if (terms.fixings) {
    const { start, spacing, made } = scheduleOf(trade);
    if (made > 0 && Math.abs(start + made * spacing) <= Math.max(SAME_FIXING, 0.5 / 365))
      say(
        "warning",
        "start",
        "a fixing falls today, and is taken as already made. Check that it did not end the trade, and that any average so far has it",
      );
  }
}

/** What the market quotes and a trade's formula leaves out. */
function doubtModel({ trade, row, identity: { product } }: Entry, market: Market, findings: Findings, say: Say): void {
  const about = row.has("product") ? row.get("product") : row.get("underlying");
  const isOnPath =
    attempt(findings, () => contractOf(trade, market).shape.advance) !== undefined && !product.strikeIsVol;
  for (const underlying of trade.underlyings.map((each) => market.underlyings[each])) {
    const { name, curves, spot } = underlying;
    if (product.linear || !(spot > 0) || trade.expiry === 0) continue;
    if (quotingOf(underlying) && (isOnPath || trade.underlyings.length > 1)) {
      const taken = trade.underlyings.length > 1 ? "at-the-money vols" : "one vol from it";
      say("warning", about, `a ${product.name} does not see the smile of ${name}, and takes ${taken}`);
    }
    const slopes = (["vol", "rate", "yield"] as const).filter((curve) =>
      curves[curve].some(({ level }) => level !== curves[curve][0].level),
    );
    if (isOnPath && !product.terms.fixings && slopes.length > 0)
      say(
        "warning",
        about,
        `a ${product.name} does not see the ${slopes.join(" and ")} curve of ${name}, and takes its mean to expiry`,
      );
  }
}

function doubtSmiles(entries: readonly Entry[], market: Market, findings: Findings): void {
  const seen = new Set<string>();
  for (const { trade, row, identity } of entries) {
    for (const each of identity.product.linear ? [] : trade.underlyings) {
      const underlying = market.underlyings[each];
      // A month is close enough, and keeps a large book quick.
      const key = `${each} ${Math.ceil(12 * trade.expiry)}`;
      if (seen.has(key) || !(underlying.spot > 0) || trade.expiry === 0) continue;
      seen.add(key);
      const strike = attempt(findings, () => butterflyArbitrage(underlying, trade.expiry));
      const advice = `at this expiry the smile of ${underlying.name} holds butterfly arbitrage, near a strike of ${rounded(strike ?? 0)}`;
      if (strike) findings.doubt("warning", expiryCell(row, identity), advice, `butterfly ${underlying.name}`);
    }
  }
}

function doubtUnlikeSpots({ entries }: OpenBook, market: Market, findings: Findings): void {
  const curved = entries.filter(({ identity }) => !identity.product.linear).map(({ trade }) => trade);
  const held = underlyingsOf(curved)
    .map((row) => market.underlyings[row])
    .filter(({ spot }) => spot > 0)
    .sort((a, b) => a.spot - b.spot);
  const [low, high] = [held[0], held.at(-1)!];
  if (held.length > 1 && !isNear(low.spot, high.spot))
    findings.doubt(
      "warning",
      { words: "market", place: { argument: "market" } },
      `the spots run from ${rounded(low.spot)} for ${low.name} to ${rounded(high.spot)} for ${high.name}, so a move of 1 means unlike things. Give MAC and CC the option scale=percent`,
    );
}

const DEAD = ["cancelled", "canceled", "void", "voided", "terminated", "closed", "exercised", "unwound", "dead"];

function doubtOwnColumns(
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

export function doubtBook(opened: OpenBook, market: Market, findings: Findings): void {
  const { entries, passedOver, sections } = opened;
  const currencies = new Set<string>();
  for (const entry of entries) {
    checkpoint();
    const say: Say = (level, about, advice, kind) =>
      findings.doubt(level, typeof about === "string" ? entry.row.get(about) : about, advice, kind);
    doubtSize(entry, say);
    doubtTerms(entry, say);
    doubtModel(entry, market, findings, say);
    doubtOwnColumns(entry, currencies, say);
  }
  doubtSmiles(entries, market, findings);
  doubtUnlikeSpots(opened, market, findings);
  for (const section of sections) {
    const first = entries.find(({ row }) => row.section === section);
    if (!first || (["quantity", "long quantity", "short quantity"] as const).some((name) => first.row.has(name)))
      continue;
    const couldHold = section.others.some((position) =>
      section.some(position, (field) => field.numberOrNaN() && !/date/i.test(String(section.headers[position]))),
    );
    const fix = `. If another column has it, use XG.BOOK(book, market, "quantity=<its header>")`;
    findings.doubt(
      couldHold ? "warning" : "note",
      first.row.get("quantity"),
      `each trade is taken as one unit${couldHold ? fix : ""}`,
    );
  }
  for (const row of passedOver) {
    const label =
      loneText(row.section, row.line) ??
      [...row.columns.keys()].map((name) => row.get(name)).find(({ blank }) => !blank)!;
    findings.doubt(
      "note",
      label,
      "this row is not counted, as it is a title, a total, a cash balance, a lot or an expired trade",
      `row ${row.line}`,
    );
  }
  const count = (n: number, thing: string): string => `${n.toLocaleString("en-US")} ${thing}${n === 1 ? "" : "s"}`;
  const names = underlyingsOf(entries.map(({ trade }) => trade)).length;
  findings.doubt(
    "note",
    { words: "book", place: { argument: "book" } },
    `read ${count(entries.length, "trade")} on ${count(names, "underlying")}`,
  );
}
