// Trades as rows that can go under a user's book, in its own columns and words.
import { InputError } from "../errors";
import type { Market } from "../market/market";
import type { Book, Trade } from "../products/trade";
import { BOOK, type BookColumn } from "./book/columns";
import { US_CONTRACT } from "./book/quantity";
import type { BookReading, Entry } from "./book/entry";
import { openBook } from "./book/read";
import { writeSymbol } from "./book/write-symbol";
import { type Cell, ErrorCell, gridOf } from "./cells";
import { isoDate, parseTenor } from "./dates";
import { writeBook } from "./write";

type Cells = Partial<Record<BookColumn, Cell>>;

const isNear = (a: number, b: number): boolean => a === b || Math.abs(a / b - 1) <= 1e-13;

/** Whether two trades are the same but for their ids. */
function isSameTrade(a: Trade, b: Trade): boolean {
  const rest = ({ product, underlyings, terms }: Trade): string =>
    JSON.stringify([product, underlyings, Object.entries(terms).sort()]);
  return isNear(a.quantity, b.quantity) && isNear(a.expiry, b.expiry) && rest(a) === rest(b);
}

/** A book's trades with their rows. Undefined for cells that are no book. */
export function tryBook(cells: unknown, market: Market, reading?: BookReading): Entry[] | undefined {
  try {
    return openBook(cells, market, reading).entries;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether some cells read as just these trades, in this order. */
export function readsAs(cells: unknown, trades: Book, market: Market, reading?: BookReading): boolean {
  const read = tryBook(cells, market, reading);
  return read?.length === trades.length && read.every(({ trade }, i) => isSameTrade(trade, trades[i]));
}

/** An expiry as a date, where it is one, and otherwise as a tenor or in years. */
export function writeExpiry(years: number, { asof }: Market): Cell {
  if (years === Infinity) return "";
  const date = Math.round((asof ?? NaN) + 365 * years);
  if (isNear((date - asof!) / 365, years)) return date;
  const units = Object.entries({ Y: 1, M: 12, D: 365, BD: 252 });
  const tenors = units.map(([unit, aYear]) => `${Math.round(years * aYear)}${unit}`);
  return tenors.find((tenor) => isNear(parseTenor(tenor), years)) ?? years;
}

/** The row to take after: the last of the same product, on the same underlyings if there is one. */
function modelFor({ product, underlyings }: Trade, entries: readonly Entry[]): Entry | undefined {
  const alike = entries.filter(({ trade }) => trade.product === product);
  return alike.findLast(({ trade }) => String(trade.underlyings) === String(underlyings)) ?? alike.at(-1);
}

function unitsInContract({ row, identity }: Entry): number {
  const [multiplier, payout] = [row.get("multiplier").number(), row.get("payout").number()];
  return (multiplier || (identity.listed?.symbol.us && !payout ? US_CONTRACT : 1)) * (payout || 1);
}

/** The units in one of a trade's contracts, as the book counts its like. */
export function contractSize(trade: Trade, entries: readonly Entry[]): number {
  const model = modelFor(trade, entries);
  return model ? unitsInContract(model) : 1;
}

/** A cell of the user's, to write again. */
function cellOf(entry: Entry | undefined, column: BookColumn): Cell | undefined {
  const value = entry?.row.get(column).value;
  return !value || value instanceof ErrorCell ? undefined : value;
}

function sizeCells(trade: Trade, entries: readonly Entry[]): Cells {
  const model = modelFor(trade, entries);
  const contracts = Number((trade.quantity / contractSize(trade, entries)).toPrecision(15));
  const sameSide = entries.findLast((each) => each.trade.quantity * contracts > 0);
  const hasSide = entries[0].row.has("side");
  const isSigned = !hasSide || entries.some(({ row }) => row.get("quantity").numberOrNaN() < 0);
  return {
    quantity: isSigned ? contracts : Math.abs(contracts),
    [contracts < 0 ? "short quantity" : "long quantity"]: Math.abs(contracts),
    side: cellOf(sameSide, "side") ?? (contracts < 0 ? "sell" : "buy"),
    multiplier: cellOf(model, "multiplier"),
    payout: cellOf(model, "payout"),
  };
}

/** What the trade is, in the words that the book has for its like. */
function kindCells(trade: Trade, entries: readonly Entry[]): Cells {
  const { product, terms } = trade;
  const twin = entries.findLast((each) => each.trade.product === product && each.trade.terms.type === terms.type);
  const model = twin ?? modelFor(trade, entries);
  // A product's cell may hold its type, its symbol or its ticker, which are the model's alone.
  const isGeneral =
    model !== undefined &&
    (model === twin || model.identity.type === undefined || model.identity.listed !== undefined) &&
    model.identity.names.name !== "product";
  const named =
    terms.type && !entries[0].row.has("type") ? `${product} ${terms.type}`.replace("vanilla ", "") : product;
  const exercise = product === "vanilla" ? (terms.exercise ?? "european") : undefined;
  return {
    product: (isGeneral ? cellOf(model, "product") : undefined) ?? named,
    type: cellOf(twin, "type") ?? terms.type,
    exercise,
    style: exercise,
  };
}

/** The symbol of an option, where the book gives its options by theirs, and otherwise the ticker. */
function symbolCells(trade: Trade, date: Cell, entries: readonly Entry[], market: Market): Cells {
  const { name } = market.underlyings[trade.underlyings[0]];
  const model = modelFor(trade, entries);
  const { type, strike } = trade.terms;
  const listed = model?.identity.listed;
  if (listed && type && strike && typeof date === "number") {
    const root = model.trade.underlyings[0] === trade.underlyings[0] ? listed.symbol.root : name;
    return { [listed.field.name]: writeSymbol({ root, type, strike, date }, listed.symbol, listed.field.text()) };
  }
  const [{ row }] = entries;
  const isSoleName = !row.has("symbol") && !row.has("underlying") && entries.some(({ identity }) => identity.listed);
  return { [isSoleName ? "product" : "symbol"]: name };
}

/** All that might be said of a trade, of which a row takes what it has columns for. */
function rowOf(trade: Trade, entries: readonly Entry[], market: Market): Cell[] {
  const [names, values] = writeBook([trade], market);
  const expiry = writeExpiry(trade.expiry, market);
  const hasSerials = entries.some(
    ({ row }) => typeof row.get("expiry").value === "number" && row.get("expiry").isDate(),
  );
  const isDate = typeof expiry === "number" && expiry !== trade.expiry;
  const cells: Cells = {
    ...Object.fromEntries(names.map((name, i) => [name, values[i]])),
    expiry: isDate && !hasSerials ? isoDate(expiry) : expiry,
    ...kindCells(trade, entries),
    ...symbolCells(trade, isDate ? expiry : "", entries, market),
    ...sizeCells(trade, entries),
  };
  const { headers, positions } = entries[0].row.section;
  // A column that is still empty may not have been taken for ours.
  const row = headers.map((header): Cell => {
    const { column } = BOOK.heading(String(header));
    return (column && !positions.has(column) ? cells[column] : undefined) ?? "";
  });
  for (const [name, position] of positions) row[position] = cells[name] ?? "";
  return row;
}

/** Ids that the book has not used. */
function withFreshIds(trades: Book, book: Book): Book {
  const taken = new Set(book.map(({ id }) => id));
  let count = 0;
  return trades.map((trade) => {
    while (taken.has(`hedge ${++count}`));
    return { ...trade, id: `hedge ${count}` };
  });
}

export interface Addition {
  /** A header, and a row for each trade. */
  table: Cell[][];
  /** The header is the book's own, so the rows can go under it as they are. */
  own: boolean;
}

/** Trades in a book's own columns, if with them it reads back as itself and just those trades. Otherwise, in ours. */
export function writeAddition(bookCells: unknown, added: Book, market: Market, reading?: BookReading): Addition {
  const entries = tryBook(bookCells, market, reading) ?? [];
  const book = entries.map(({ trade }) => trade);
  const trades = withFreshIds(added, book);
  // Of stacked tables, rows are added to the last.
  const section = entries.at(-1)?.row.section;
  if (section && !section.sheet.sideways) {
    const above = entries.filter(({ row }) => row.section === section);
    const rows = trades.map((trade) => rowOf(trade, above, market));
    if (readsAs([...gridOf(bookCells), ...rows], [...book, ...trades], market, reading))
      return { table: [section.headers.map((header) => String(header || "")), ...rows], own: true };
  }
  const table = writeBook(trades, market);
  const expiry = table[0].indexOf("expiry");
  trades.forEach((trade, i) => (table[i + 1][expiry] = writeExpiry(trade.expiry, market)));
  return { table, own: false };
}
