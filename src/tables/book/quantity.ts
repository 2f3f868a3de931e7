// A trade's signed quantity, in units.
import { currencyPair, isCurrency } from "../../market/currencies";
import type { Product } from "../../products/product";
import type { Trade } from "../../products/trade";
import { wordsOf } from "../columns";
import type { Field } from "../field";
import type { Row } from "../section";
import { keyOf, remembering } from "../spelling";
import type { BookRow } from "./columns";
import type { Entry } from "./entry";
import { sideIn } from "./words";

/** The units in a US listed option's contract. */
export const US_CONTRACT = 100;

const HOLDINGS =
  "(?:positions?|options?|trades?|calls?|puts?|legs?|book|side|stocks?|equity|holdings?|orders|only|open)*";
const SALES = new RegExp(`^${HOLDINGS}(?:shorts?|sold|written|sells?)${HOLDINGS}$`);
const PURCHASES = new RegExp(`^${HOLDINGS}(?:longs?|bought|purchased|buys?|purchases)${HOLDINGS}$`);

/** What a title says of the rows under it. It hints at sales where `short` or `sold` is among other words. */
const sideOfTitle = remembering((text): "sales" | "purchases" | "hint" | "" => {
  const key = keyOf(text).replace(/\d+$/, "");
  if (SALES.test(key) || PURCHASES.test(key)) return SALES.test(key) ? "sales" : "purchases";
  const hints = /\b(?:short|sold|written|wrote)\b(?![- ](?:dated|term|end|expir|maturit|gamma|vega|vol|by))/i.test(
    text,
  );
  const namesHoldings = /\b(?:positions?|options?|calls?|puts?|trades?|legs?|str[a-z]+les?|spreads?|notes?)\b/i.test(
    text,
  );
  return hints && namesHoldings && !/\b(?:long|bought|negative|minus)\b/i.test(text) ? "hint" : "";
});

const signed = new WeakMap<object, boolean>();

/** Whether any quantity under a row's header is negative. A table that has one gives its sides by its signs. */
export function hasSigns({ section }: BookRow): boolean {
  if (!signed.has(section)) {
    const position = section.positions.get("quantity");
    signed.set(section, position !== undefined && section.some(position, (field) => field.numberOrNaN() < 0));
  }
  return signed.get(section)!;
}

/** Whether a row stands under a title such as `Short positions`. */
function isSoldByTitle(row: BookRow, units: number): boolean {
  const title = row.titles.find((each) => sideOfTitle(String(each.value)));
  const side = title && sideOfTitle(String(title.value));
  if (!title || side === "purchases" || units <= 0) return false;
  // Past a repeated header, it may be the same table or another.
  if (side === "sales" && !hasSigns(row) && title.row >= row.section.firstTitleLine) return true;
  if (side === "hint" && hasSigns(row)) return false;
  return title.fail(
    `this title says that they are sold, but row ${row.line + 1} is bought. Add a side column, or reword the title`,
  );
}

/** +1, −1, or 0 for a blank. */
export function readSide(field: Field): number {
  if (field.blank) return 0;
  const sign = field.numberOrNaN();
  return Math.abs(sign) === 1 ? sign : sideIn(field) || field.fail("it must be buy or sell");
}

/** A sale is short whichever sign its quantity has. */
export function withSide(row: Pick<Row<"quantity" | "side">, "get">, size: number): number {
  const side = readSide(row.get("side"));
  if (side > 0 && size < 0) row.get("quantity").fail("the side says buy. Make the quantity positive, or the side sell");
  return side < 0 ? 0 - Math.abs(size) : size;
}

function readContracts(row: BookRow): number {
  const field = row.get("quantity");
  if (!row.has("long quantity") && !row.has("short quantity")) {
    const units = field.absent ? 1 : field.number();
    if (row.has("side") && !row.get("side").blank) return withSide(row, units);
    return row.titles.length > 0 && isSoldByTitle(row, units) ? -units : units;
  }
  const [long, short] = [row.get("long quantity"), row.get("short quantity")];
  if (long.blank && short.blank) return withSide(row, field.number());
  const net = long.nonNegative() - Math.abs(short.number());
  if (!field.blank && withSide(row, field.number()) !== net)
    field.fail(`the long quantity less the short quantity is ${net}. Mend one, or remove a column`);
  return net;
}

/** `usual` is the multiplier of a row that gives none. */
export function readQuantity(row: BookRow, usual: number): number {
  const contracts = readContracts(row);
  if (usual === 1 && !row.has("multiplier") && !row.has("payout")) return contracts;
  const [multiplier, payout] = [row.get("multiplier"), row.get("payout")];
  const size = contracts * (multiplier.blank ? usual : multiplier.positive()) * (payout.blank ? 1 : payout.positive());
  return Number.isFinite(size)
    ? size
    : row.get("quantity").fail("it is too large once multiplied by the multiplier and payout");
}

export function readSize({ row, trade, identity, reading }: Entry): void {
  if (reading.unitsOnly) return;
  const { product, listed, foreign, names } = identity;
  const isCounted = listed || (foreign && product.perpetual && !currencyPair(String(names.value)));
  if (isCounted && typeof row.get("quantity").value === "string" && /[%\p{Sc}]/u.test(row.get("quantity").text()))
    row.get("quantity").fail("it must be a number of shares or contracts, and not what they are worth");
  // A payout may be there to give the contract's size.
  const usual = listed?.symbol.us && row.get("payout").blank ? US_CONTRACT : 1;
  const forEveryOption = reading.multiplier && product.terms.type && !row.get("initial").isSet;
  trade.quantity = readQuantity(row, forEveryOption ? reading.multiplier! : usual);
}

/** One unit of most products pays in proportion to the level of spot. */
export function degreeOf({ terms }: Trade, { digital, paysCash }: Product): number {
  return digital || paysCash ? 0 : (terms.power ?? 1);
}

const SIGNS: Readonly<Record<string, string>> = { "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR", $: "USD" };

/** The currency in `Notional (USD)`, `JPY 150,000,000` or `€5m`. A$ and its like are left alone. */
const currencyIn = remembering((text) => {
  const code = wordsOf(text.replace(/\p{Sc}/gu, "")).find((word) => word !== "all" && isCurrency(word.toUpperCase()));
  return code?.toUpperCase() ?? SIGNS[/(?:^|[^A-Za-z]|US)(\p{Sc})/u.exec(text)?.[1] ?? ""] ?? "";
});

/** The cell that says which currency a notional is in: a column of its own, the amount itself, or its header. */
export function notionalCurrencyIn(row: BookRow): Field | undefined {
  if (row.has("notional currency") && row.get("notional currency").isGiven) return row.get("notional currency");
  const amount = row.get("quantity");
  for (const field of amount.absent ? [] : [amount, row.section.field(row.section.header, amount.column)]) {
    const currency = typeof field.value === "string" && /[^-\d.,]/.test(field.value) && currencyIn(field.value);
    if (currency) return field.holding(currency);
  }
}

/** An option on an exchange rate counts units of its first currency. A notional in the second is divided by the strike. */
export function convertNotional({ row, trade, identity: { product }, market, reading, hasInitial }: Entry): void {
  const { name } = market.underlyings[trade.underlyings[0]];
  const pair = name.length > 5 && trade.underlyings.length === 1 ? currencyPair(name) : undefined;
  const field = pair && !reading.unitsOnly ? notionalCurrencyIn(row) : undefined;
  if (!pair || !field) return;
  const { base, quote } = pair;
  const currency = field.choice([base, quote], {
    base,
    ccy1: base,
    foreign: base,
    term: quote,
    quote,
    ccy2: quote,
    domestic: quote,
  });
  const degree = hasInitial ? 0 : degreeOf(trade, product);
  if (currency === (degree === 0 ? quote : base)) return;
  if (degree === 0) field.fail(`this ${product.name} pays ${quote}, so give its notional in ${quote}`);
  const { strike } = trade.terms;
  if (!strike || degree !== 1) return field.fail(`with no strike to divide it by, the notional must be in ${base}`);
  trade.quantity /= strike;
}
