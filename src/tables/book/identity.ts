// What a row of a book is: by its product, by its symbol, or by what it has filled in.
import type { Market } from "../../market/market";
import { currencyPair } from "../../market/currencies";
import { PRODUCTS, productNamed } from "../../products/catalogue";
import type { Product } from "../../products/product";
import { OPTION_TYPES } from "../../products/trade";
import { ErrorCell } from "../cells";
import type { Field } from "../field";
import { keyOf, listed as inWords, nearest } from "../spelling";
import { namesAnUnderlying, underlyingQuotedAs } from "../underlyings";
import { type BookColumn, type BookRow, QUANTITIES } from "./columns";
import { type OptionSymbol, suggestsAnOption, symbolIn } from "./symbols";
import { isAccountCode, isUnpriced, PRODUCT_NAMES, type ProductWords, productWords, typeIn } from "./words";

export interface Identity extends ProductWords {
  product: Product;
  /** The cell that names its underlyings. */
  names: Field;
  /** A listed option's terms, and the cell that spells them. */
  listed?: { symbol: OptionSymbol; field: Field };
}

/** A total that is dragged along its row sums every column of numbers. */
const SUMMED = [
  "quantity",
  "long quantity",
  "short quantity",
  "payout",
  "multiplier",
  "strike",
  "barrier",
  "rebate",
  "deal rate",
] as const;

const anySet = (row: BookRow, columns: readonly BookColumn[]): boolean =>
  columns.some((column) => row.has(column) && row.get(column).isSet);

function listedIn(field: Field): Identity["listed"] {
  const symbol = symbolIn(field);
  return symbol && { symbol, field };
}

function namesIn(row: BookRow): Field {
  const underlying = row.get("underlying");
  if (!underlying.blank || !row.has("symbol")) return underlying;
  const symbol = row.get("symbol");
  return symbol.blank && !underlying.absent ? underlying : symbol;
}

const CHOICES = inWords([...PRODUCTS.map(({ name }) => name), ...OPTION_TYPES]);

function refuseProduct(field: Field): never {
  if (isUnpriced(field))
    field.fail("XG does not price these. Book it as stock, a forward or an option, or remove the row");
  const likely = nearest([...PRODUCT_NAMES, ...OPTION_TYPES], String(field.value));
  return field.fail(`${likely ? `you may mean ${likely}, as ` : ""}it must be ${CHOICES}`);
}

/** `Equity` may be the asset class of an option. */
function isAssetClass(row: BookRow, named: Field, { product }: ProductWords): boolean {
  if (product?.name !== "stock") return false;
  return /^(?:equity|equities|eq)$/.test(keyOf(named.text())) || /class|category|asset/i.test(row.heading("product"));
}

/** A header that is merged down its rows shows in the first alone, so a blank under `binary` is no vanilla. */
function continuesAnExotic({ section, line }: BookRow): boolean {
  const position = section.positions.get("product");
  for (let above = line - 1; position !== undefined && above > section.header && above > line - 500; above--) {
    const field = section.field(above, position);
    if (field.blank) continue;
    const { product } = productWords(String(field.value));
    return product !== undefined && product.name !== "vanilla" && product.name !== "stock";
  }
  return false;
}

function isFxDeal(row: BookRow, names: Field): boolean {
  const isPair = currencyPair(String(names.value)) !== undefined;
  return (
    isPair && anySet(row, ["deal rate"]) && anySet(row, ["value date", "expiry"]) && !anySet(row, ["type", "strike"])
  );
}

/** A ticker beside a symbol that we cannot read is no holding of stock. */
function refuseUnknownSymbol(row: BookRow, names: Field, market: Market): void {
  const symbol = row.get("symbol");
  const held = underlyingQuotedAs(String(names.value), market);
  const advice =
    "this symbol is in no form that XG reads, or is a future's. Give the row a product, with its underlying, type, strike and expiry";
  if (held < 0 && (suggestsAnOption(names) || /\d.*FUT$|PERP/i.test(String(names.value)))) names.fail(advice);
  if (symbol.blank || underlyingQuotedAs(String(symbol.value), market) === held) return;
  if (suggestsAnOption(symbol) || !/descr|name/i.test(row.heading("symbol"))) symbol.fail(advice);
}

/** The product of a row that names none, if its cells show it. */
function shownProduct(row: BookRow, names: Field, market: Market, unitsOnly?: boolean): ProductWords {
  const type = row.get("type");
  if (typeIn(type) && anySet(row, ["strike"])) {
    if (row.get("product").blank && continuesAnExotic(row)) return {};
    // Words under `Instrument`, beside an underlying, are a product that we do not know.
    const symbol = row.get("symbol");
    const isWords = /instrument$/i.test(row.heading("symbol")) && /^\D+$/.test(symbol.text());
    if (isWords && symbol.column !== names.column && underlyingQuotedAs(symbol.text(), market) < 0)
      refuseProduct(symbol);
    const name = !anySet(row, ["barrier"]) ? "vanilla" : anySet(row, ["upper barrier"]) ? "double barrier" : "barrier";
    return { product: productNamed(name), foreign: true };
  }
  // Some systems have one column for call, put and stock.
  const typed = typeof type.value === "string" && !type.match(["cash"]) ? productWords(type.value) : {};
  if (typed.product) return { ...typed, foreign: true };
  if (isUnpriced(type)) refuseProduct(type);
  if (isFxDeal(row, names)) return { product: productNamed("forward"), foreign: true };
  const hasTerms = anySet(row, ["strike", "expiry", "type", "barrier", "payoff"]);
  const isHeld = unitsOnly || QUANTITIES.some((column) => row.has(column));
  if (hasTerms || !isHeld || names.blank || row.isFooter(SUMMED)) return {};
  // An exchange rate is held as a deal, whose rate and date would be dropped.
  if (currencyPair(String(names.value)) && anySet(row, ["deal rate", "value date"])) return {};
  const isTicker =
    row.get("product").absent ||
    isAccountCode(row.get("product")) ||
    underlyingQuotedAs(String(names.value), market) >= 0;
  return isTicker ? { product: productNamed("stock"), foreign: true } : {};
}

function identifyListed(
  row: BookRow,
  named: Field,
  words: ProductWords,
  listed: NonNullable<Identity["listed"]>,
): Identity {
  const vanilla = productNamed("vanilla");
  if (!words.product && !named.blank && named.column !== listed.field.column) {
    const isCode = isAccountCode(named) || (/^[A-Z]{2,6}$/.test(named.text()) && !isUnpriced(named));
    if (!isCode) refuseProduct(named);
  }
  if (words.product && words.product !== vanilla && !isAssetClass(row, named, words))
    named.fail(`the symbol ${listed.field.text()} is a vanilla option's. Mend one of the two`);
  if (words.type && words.type !== listed.symbol.type)
    named.fail(`the symbol ${listed.field.text()} is a ${listed.symbol.type}'s. Mend one of the two`);
  const names = listed.field.holding(listed.symbol.root);
  return {
    product: vanilla,
    type: listed.symbol.type,
    exercise: words.exercise,
    knock: undefined,
    foreign: true,
    names,
    listed,
  };
}

/** A row with an error in one of our columns may be a trade, or a whole table that failed. */
function errorIn(row: BookRow): Field | undefined {
  return [...row.columns.keys()].map((column) => row.get(column)).find(({ value }) => value instanceof ErrorCell);
}

/** A subtotal or a cash balance in a statement, with no quantity and no terms, holds no risk whatever it is called. */
function holdsNothing(row: BookRow): boolean {
  const hasQuantities = QUANTITIES.some((column) => row.has(column));
  return (
    hasQuantities &&
    !errorIn(row) &&
    !anySet(row, [...QUANTITIES, "strike", "expiry", "barrier", "payoff", "deal rate"])
  );
}

function isNoTrade(row: BookRow, names: Field, market: Market): boolean {
  const numberedOnly = [...row.columns.keys()].every((column) => column === "id" || row.get(column).blank);
  if (numberedOnly) return !errorIn(row);
  // TOTAL may be a ticker.
  return (row.isFooter(SUMMED) && !namesAnUnderlying(names, market)) || row.mayBeTitle();
}

/** Undefined for a row that is no trade: a title, a total or a cash balance. */
export function identify(row: BookRow, market: Market, unitsOnly?: boolean): Identity | undefined {
  const named = row.get("product");
  let words = productWords(named.text());
  let names = namesIn(row);
  const listed =
    (row.has("symbol") ? listedIn(row.get("symbol")) : undefined) ??
    listedIn(names) ??
    (words.product ? undefined : listedIn(named));
  if (listed) return identifyListed(row, named, words, listed);

  // `Instrument` may hold products on some rows and tickers on others.
  const isTicker = !words.product && names.blank && underlyingQuotedAs(named.text(), market) >= 0;
  if (isTicker) names = named;
  const isNameless = words.product ? names.blank && !names.absent : underlyingQuotedAs(String(names.value), market) < 0;
  if (isNameless && holdsNothing(row)) return undefined;

  const isOption = isAssetClass(row, named, words) && typeIn(row.get("type")) && anySet(row, ["strike"]);
  const isSpotDeal = words.product?.perpetual && keyOf(row.heading("product")) !== "product" && isFxDeal(row, names);
  if (isOption || isSpotDeal || (!words.product && (named.blank || isTicker || isAccountCode(named))))
    words = shownProduct(row, names, market, unitsOnly);
  const { product } = words;
  if (product) {
    if (product.perpetual && (words.foreign || keyOf(row.heading("product")) !== "product"))
      refuseUnknownSymbol(row, names, market);
    const { type, exercise, knock, foreign } = words;
    return { product, type, exercise, knock, foreign, names, listed: undefined };
  }
  if (isNoTrade(row, names, market)) return undefined;
  if (named.blank) errorIn(row)?.fail("mend that cell first");
  if (!named.blank && !isAccountCode(named) && !isTicker) refuseProduct(named);
  const needs =
    "a row needs a product, an option's symbol, a call or put with its strike, or a ticker with its quantity";
  if (row.get("type").isSet && !typeIn(row.get("type"))) row.get("type").fail("it must be call or put");
  return (named.blank ? named : row.get("type")).fail(`${needs}. A product is ${CHOICES}`);
}
