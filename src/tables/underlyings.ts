import { currencyPair } from "../market/currencies";
import type { Market } from "../market/market";
import type { Field } from "./field";
import { keyOf, nameKeyOf, oneOf } from "./spelling";

/** Up to this many names, looking through them is quicker than making an index. */
const FEW = 8;
const MOST_PARTS_IN_A_NAME = 4;
const SEPARATORS = [/([;\uff1b\n])/, /([,;\uff0c\u3001])/, /([|&+]| and )/, /(\/)/, /(\s+)/];

const indexes = new WeakMap<Market, Map<string, number>>();

/** The market's row with this name, or −1. */
export function underlyingNamed(name: string, market: Market): number {
  const key = nameKeyOf(name);
  const { underlyings } = market;
  if (underlyings.length <= FEW) return underlyings.findIndex((underlying) => nameKeyOf(underlying.name) === key);
  let index = indexes.get(market);
  if (!index) indexes.set(market, (index = new Map(underlyings.map(({ name }, row) => [nameKeyOf(name), row]))));
  return index.get(key) ?? -1;
}

/** A ticker without what vendors add to it: `^SPX`, `SPX Index`, `BRK/B US Equity`, `EUR/USD` and Deribit's `SOL_USDC`. */
function tickerOf(name: string): string {
  const pair = currencyPair(name);
  return pair
    ? keyOf(pair.base + pair.quote)
    : keyOf(name.replace(/ (?:US |U[NQW] )?(?:equity|index)$| US$|_USD[CT]$/i, ""));
}

/** The roots of weekly and afternoon options, and the index that each is on. */
const INDEX_OF_ROOT = /^(spx|ndx|rut|vix|djx)(?:w|p|q|pm)$/;

const tickers = new WeakMap<Market, Map<string, number>>();

/** The market's row with this name, or else its only row with this ticker, or −1. */
export function underlyingQuotedAs(name: string, market: Market): number {
  const named = underlyingNamed(name, market);
  if (named >= 0 || /[,;]/.test(name)) return named;
  let index = tickers.get(market);
  if (!index) {
    tickers.set(market, (index = new Map()));
    for (const [row, underlying] of market.underlyings.entries())
      index.set(tickerOf(underlying.name), index.has(tickerOf(underlying.name)) ? -1 : row);
  }
  const ticker = tickerOf(name);
  return ticker === "" ? -1 : (index.get(ticker) ?? index.get(ticker.replace(INDEX_OF_ROOT, "$1")) ?? -1);
}

/** Whether a field holds one of the market's names, or a list of them. */
export function namesAnUnderlying({ value }: Field, market: Market): boolean {
  const isName = (text: string): boolean => underlyingNamed(text, market) >= 0;
  return isName(String(value)) || String(value).split(/[,;]/).every(isName);
}

/** For a table with no `underlying` column, whose default would be wrong if the names are there under another header. */
export function refuseDisguisedNames(others: readonly Field[], market: Market): void {
  // A small number is likelier to count the rows than to be a ticker.
  const named = others.find(
    (field) => namesAnUnderlying(field, market) && !(typeof field.value === "number" && field.value < 100),
  );
  named?.fail("this names an underlying, so head its column underlying");
}

function refuseName(field: Field, name: string, market: Market): never {
  const names = market.underlyings.map((underlying) => underlying.name);
  const advice = oneOf(names, name, "an underlying");
  return field.fail(name === "" ? advice : `the market has no ${name.slice(0, 60)}: ${advice}`);
}

/** The market's row that a field names. */
export function readUnderlying(field: Field, market: Market): number {
  const row = underlyingQuotedAs(field.text(), market);
  return row >= 0 ? row : refuseName(field, field.text(), market);
}

/** The rows named by text cut at a separator, or the first name that is unknown. A name may itself hold separators. */
function rowsNamed(text: string, separator: RegExp, market: Market): number[] | string {
  // Names are at the even places, with the separators between them.
  const parts = text.split(separator);
  const rows: number[] = [];
  const rowOf = (name: string, isWhole: boolean): number =>
    (isWhole ? underlyingQuotedAs : underlyingNamed)(name.trim(), market);
  for (let from = 0; from < parts.length; from += 2) {
    if (parts[from].trim() === "") continue;
    let to = Math.min(parts.length - 1, from + 2 * (MOST_PARTS_IN_A_NAME - 1));
    let row = -1;
    while (to >= from && (row = rowOf(parts.slice(from, to + 1).join(""), from === to)) < 0) to -= 2;
    if (row < 0) return parts[from].trim();
    rows.push(row);
    from = to;
  }
  return rows.length > 0 ? rows : text;
}

/** The market's rows that a list such as `A, B` names, in its order. */
export function readUnderlyings(field: Field, market: Market): number[] {
  const text = field.text();
  const only = underlyingNamed(text, market);
  if (only >= 0) return [only];
  for (const separator of SEPARATORS) {
    const rows = separator.test(text) ? rowsNamed(text, separator, market) : text;
    if (typeof rows === "string") continue;
    return new Set(rows).size === rows.length ? rows : field.fail("it must name each underlying once");
  }
  const quoted = underlyingQuotedAs(text, market);
  if (quoted >= 0) return [quoted];
  return refuseName(field, String(rowsNamed(text, SEPARATORS[1], market)), market);
}

/** A list of names that `readUnderlyings` reads back. */
export function writeUnderlyings(rows: readonly number[], market: Market): string {
  const names = rows.map((row) => market.underlyings[row].name);
  const hasCommas = rows.length > 1 && names.some((name) => name.includes(","));
  const list = names.join(hasCommas ? "; " : ", ");
  return rows.length > 1 && underlyingNamed(list, market) >= 0 ? names.join("; ") : list;
}
