import { checkpoint } from "../budget";
import type { Market } from "../market/market";
import { PRODUCTS } from "../products/catalogue";
import type { Product } from "../products/product";
import { type Book, OPTION_TYPES, type OptionType, type TermName, type Trade } from "../products/trade";
import { BOOK, type BookColumn, type BookRow, SIDE_SYNONYMS, SIDES } from "./book-columns";
import { DisguisedTerms, LARGEST_SHARE, refuseSharesOfSpot, refuseTickersAsNumbers } from "./book-doubts";
import { ErrorCell, type Value } from "./cells";
import type { Field } from "./field";
import { keyOf, oneOf, remembering } from "./spelling";
import { readTable } from "./table";
import { readOptionType, refuseUnused, TERM_NAMES, type TermColumn, TERMS } from "./terms";
import { namesAnUnderlying, readUnderlyings, refuseDisguisedNames } from "./underlyings";

export { BOOK };

export interface BookReading {
  argument?: string;
  /** What becomes of a trade whose expiry has passed. */
  expired?: "error" | "skip";
  /** For `instruments` and `candidates`: each is one unit, whatever its quantity, side and payout. */
  unitsOnly?: boolean;
}

/** A total that is dragged along its row sums every column of numbers. */
const SUMMED = ["quantity", "payout", "strike", "barrier", "rebate"] as const;

const BY_KEY = new Map(
  PRODUCTS.flatMap((product) => [product.name, ...(product.aliases ?? [])].map((name) => [keyOf(name), product])),
);

/** The product that some text names, and the type that it sets, as `put` and `binary call` do. */
const productSpelt = remembering((text): { product?: Product; type?: OptionType } => {
  const named = (key: string): Product | undefined => BY_KEY.get(key) ?? BY_KEY.get(key.replace("digital", "binary"));
  const key = keyOf(text)
    .replace(/^european(?=.)/, "")
    .replace(/(.)options?$/, "$1");
  for (const type of OPTION_TYPES) {
    // A `call spread` is two vanillas, and a `spread call` is ours, so only a trailing type counts.
    const product = key.endsWith(type) ? named(key.slice(0, -type.length) || "vanilla") : undefined;
    if (product?.terms.type) return { product, type };
  }
  return { product: named(keyOf(text)) ?? named(key === "option" ? "vanilla" : key) };
});

function readQuantity(row: BookRow): number {
  const field = row.get("quantity");
  const units = field.absent ? 1 : field.number();
  if (!row.has("side") && !row.has("payout")) return units;
  const side = row.get("side");
  const payout = row.get("payout");
  const size = units * (payout.blank ? 1 : payout.positive());
  if (!Number.isFinite(size)) field.fail("it is too large once multiplied by the payout");
  if (side.blank) return size;
  const sign = side.numberOrNaN();
  if (sign === -1 || (sign !== 1 && side.choice(SIDES, SIDE_SYNONYMS) === "sell")) return 0 - Math.abs(size);
  return size >= 0 ? size : field.fail("the side says buy. Make the quantity positive, or the side sell");
}

/** A term to look at for one product under one header. */
interface Step {
  term: TermName;
  header: BookColumn;
  read: TermColumn<unknown>["read"];
  /** Absent if the product has no such term. */
  need?: "required" | "optional";
}

/** Reads the rows of one book, and keeps what they have in common. */
class TradeReader {
  private readonly lists = new Map<Value, number[]>();
  private columns?: BookRow["columns"];
  private disguised?: DisguisedTerms;
  private plans = new Map<Product, Step[]>();

  constructor(
    private readonly market: Market,
    private readonly reading: BookReading,
  ) {}

  /** Undefined for a row that is passed over. */
  read(row: BookRow, number: number): Trade | undefined {
    if (row.columns !== this.columns) this.startSection(row);
    const named = row.get("product");
    const { product, type } = productSpelt(named.text());
    if (!product) {
      const numberedOnly = [...row.columns.keys()].every((column) => column === "id" || row.get(column).blank);
      // TOTAL may be a ticker.
      const isFooter = row.isFooter(SUMMED) && !namesAnUnderlying(row.get("underlying"), this.market);
      if (numberedOnly || isFooter || row.mayBeTitle()) return undefined;
      return named.fail(oneOf([...PRODUCTS.map(({ name }) => name), ...OPTION_TYPES], named.value));
    }
    const expiry = product.perpetual ? Infinity : this.expiry(row.get("expiry"));
    if (expiry < 0) return undefined;

    const id = row.get("id");
    const trade: Trade = {
      id: id.blank || id.value instanceof ErrorCell ? String(number) : id.text(),
      product: product.name,
      underlyings: this.underlyings(row.get("underlying"), product),
      quantity: this.reading.unitsOnly ? 1 : readQuantity(row),
      expiry,
      terms: {},
    };
    this.readTerms(row, trade, product, type);
    if (product.terms.payoff) refuseTickersAsNumbers(row, trade, this.market);
    this.disguised?.check(row, trade);
    const fault = product.fault?.(trade, this.market);
    if (!fault) return trade;
    const { column, advice } = fault;
    return row.get(column === "expiry" || column === "underlying" ? column : TERMS[column].header).fail(advice);
  }

  endSection(): void {
    this.disguised?.finish();
  }

  private startSection(row: BookRow): void {
    this.endSection();
    this.columns = row.columns;
    this.plans = new Map();
    this.disguised = row.hasOthers ? new DisguisedTerms(row, !this.reading.unitsOnly) : undefined;
    if (!row.has("underlying") && this.market.underlyings.length > 1) refuseDisguisedNames(row.others(), this.market);
  }

  private expiry(field: Field): number {
    if (field.blank) field.fail("an expiry must be years, a tenor such as 3M, or a date. Write 0D for one that is now");
    const expiry = field.signedTime(this.market);
    if (expiry >= 0 || this.reading.expired === "skip") return expiry;
    return field.fail("this expiry is past. Remove the trade, or give the option expired=skip");
  }

  private underlyings(field: Field, { name, underlyings: [fewest, most] }: Product): number[] {
    const { underlyings } = this.market;
    const inOrder = field.absent || (field.blank && underlyings.length === 1);
    let rows = this.lists.get(field.value);
    if (inOrder) rows = underlyings.slice(0, most).map((_, row) => row);
    else if (!rows) this.lists.set(field.value, (rows = readUnderlyings(field, this.market)));
    if (rows.length >= fewest && rows.length <= most) return rows.slice();
    const count = fewest === most ? fewest : rows.length < fewest ? `at least ${fewest}` : `at most ${most}`;
    const needs = `the product ${name} takes ${count} underlying${most > 1 ? "s, written as in A, B" : ""}`;
    return field.fail(inOrder ? `${needs}, and the market has ${underlyings.length}` : needs);
  }

  /** The product's own terms come first, since whether another may be passed over depends on them. */
  private plan(row: BookRow, product: Product): Step[] {
    let steps = this.plans.get(product);
    if (steps) return steps;
    steps = [];
    for (const term of TERM_NAMES) {
      const { header, read } = TERMS[term];
      const need = product.terms[term];
      const mayDefault = need === "required" || (need && term === "type");
      if (mayDefault || row.has(header)) steps.push({ term, header, read, need });
    }
    this.plans.set(
      product,
      steps.sort((a, b) => Number(!a.need) - Number(!b.need)),
    );
    return steps;
  }

  private readTerms(row: BookRow, trade: Trade, product: Product, namedType?: OptionType): void {
    const terms = trade.terms as Record<string, unknown>;
    let mayHaveShares = false;
    for (const { term, header, read, need } of this.plan(row, product)) {
      const field = row.get(header);
      if (!need) {
        if (!field.blank) refuseUnused(term, field, trade, this.market, product);
      } else if (term === "type" && (namedType || field.absent)) {
        if (!field.blank && readOptionType(field) !== namedType)
          field.fail(`the product says that it is a ${namedType}`);
        terms.type = namedType ?? "call";
      } else if (!field.blank) {
        const value = read(field, this.market, product);
        if (value !== undefined) terms[term] = value;
        mayHaveShares ||= typeof value === "number" && value <= LARGEST_SHARE;
      } else if (need === "required") {
        // A blank coupon is a coupon of nothing. For the other terms, 0 has no meaning.
        if (term === "coupon" && !field.absent) terms.coupon = 0;
        else field.fail(`the product ${product.name} needs its ${field.name}${term === "type" ? ", call or put" : ""}`);
      }
    }
    const { length } = trade.underlyings;
    if (trade.terms.weights && trade.terms.weights.length !== length) {
      row.get("weights").fail(`it must list a weight for each of the ${length} underlyings, as in 0.6; 0.4`);
    }
    if (mayHaveShares) refuseSharesOfSpot(row, trade, product, this.market);
  }
}

/** The trades of a book. There may be none. */
export function readBook(cells: unknown, market: Market, reading: BookReading = {}): Book {
  const reader = new TradeReader(market, reading);
  const book: Book = [];
  readTable(cells, reading.argument ?? "book", BOOK).forEach((row, i) => {
    checkpoint();
    const trade = reader.read(row, i + 1);
    if (trade) book.push(trade);
  });
  reader.endSection();
  return book;
}
