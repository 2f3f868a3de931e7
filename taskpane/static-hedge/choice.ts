// Which trade of the book is hedged. The choice must outlast edits to the trade, and rows that move.
import type { Trade } from "../../src/products/trade";
import { hasRungs } from "../../src/risk/replication/touches";
import { readTable } from "../../src/tables";
import { BOOK } from "../../src/tables/book";
import type { Deal } from "../inputs/deal";
import { typed } from "../numbers";
import { splitReference } from "../workbook/address";

/** The choice of a trade that is typed into the pane. */
export const TYPED = "typed";

/** A trade as it stood when it was chosen or last run. The field `trade` holds this as JSON. */
interface Remembered {
  sheet?: string;
  id: string;
  terms: string;
  /** The trades with these same terms, and all the trades in the book. */
  twins: number;
  count: number;
}

export interface Offer {
  trade: Trade;
  label: string;
  /** What the field holds once it is chosen. */
  value: string;
}

function labelOf(trade: Trade): string | undefined {
  const { product, id, terms } = trade;
  if (hasRungs(trade)) return `${id}: ${product} ${terms.type}${terms.strike ? ` at ${typed(terms.strike)}` : ""}`;
  if (terms.barrier === undefined || terms.knock === undefined) return undefined;
  return `${id}: ${terms.knock} ${product === "barrier" ? terms.type : product} at ${typed(terms.barrier)}`;
}

/** All that tells a trade from another, but for its id. */
function termsOf({ product, underlyings, quantity, expiry, terms }: Trade, { quotes }: Deal): string {
  const names = underlyings.map((row) => quotes.underlyings[row].name);
  return JSON.stringify([product, names, quantity, expiry, Object.entries(terms).sort()]);
}

const sheetOf = ({ book }: Deal): string | undefined => splitReference(book.reference).sheet;

/** A book's barriers, and then its ladders and lookbacks. */
export function offersIn(deal: Deal): Offer[] {
  const trades = deal.trades.filter(labelOf).sort((a, b) => Number(hasRungs(a)) - Number(hasRungs(b)));
  const terms = trades.map((trade) => termsOf(trade, deal));
  const twins = new Map<string, number>();
  for (const each of terms) twins.set(each, (twins.get(each) ?? 0) + 1);
  const book = { sheet: sheetOf(deal), count: deal.trades.length };
  return trades.map((trade, i) => {
    const remembered: Remembered = { ...book, id: trade.id, terms: terms[i], twins: twins.get(terms[i])! };
    return { trade, label: labelOf(trade)!, value: JSON.stringify(remembered) };
  });
}

function parse(text: string): Partial<Remembered> | undefined {
  try {
    return text.startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** With no column of ids, a trade's id is its row, which an inserted row or a sort gives to another trade. */
function findAgain(was: Partial<Remembered>, offers: readonly Offer[], deal: Deal): Offer | undefined {
  const named = offers.filter(({ trade }) => trade.id === was.id);
  const same = offers.filter(({ trade }) => termsOf(trade, deal) === was.terms);
  const untouched = same.find((offer) => named.includes(offer));
  if (readTable(deal.book.values, "book", BOOK).every((row) => row.has("id") && !row.get("id").blank))
    return untouched ?? (named.length === 1 ? named[0] : same.length === 1 && was.twins === 1 ? same[0] : undefined);
  const wasEdited = same.length < was.twins! && deal.trades.length === was.count;
  return wasEdited ? named[0] : (untouched ?? same[0]);
}

/** What the field's text chooses. It is `lost` if that trade has gone, and then no other takes its place. */
export function chosenIn(text: string, offers: readonly Offer[], deal: Deal): Offer | typeof TYPED | "lost" {
  if (text === TYPED) return TYPED;
  const was = parse(text);
  if (was && was.sheet === sheetOf(deal)) return findAgain(was, offers, deal) ?? "lost";
  // Another sheet is another book, unless it has only been renamed.
  if (was) return offers.find(({ trade }) => termsOf(trade, deal) === was.terms) ?? offers[0] ?? TYPED;
  // Format 1 of the pane's settings stored a label, which starts with the id.
  const labelled =
    offers.find(({ label }) => text.startsWith(label) && /^( \(\d+\))?$/.test(text.slice(label.length))) ??
    offers.find(({ trade }) => text.startsWith(`${trade.id}: `));
  return labelled ?? offers[0] ?? TYPED;
}
