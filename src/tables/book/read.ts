import { checkpoint } from "../../budget";
import type { Market } from "../../market/market";
import type { Product } from "../../products/product";
import type { Book, TermName, Trade } from "../../products/trade";
import { ErrorCell, type Value } from "../cells";
import type { Field } from "../field";
import { attempt } from "../findings";
import { marksOf } from "../market";
import { openTable, type Table, type TableReading } from "../table";
import { readOptionType, refuseUnused, TERM_NAMES, type TermColumn, TERMS } from "../terms";
import { readUnderlyings, refuseDisguisedNames, underlyingQuotedAs } from "../underlyings";
import { BOOK, type BookColumn, type BookRow } from "./columns";
import { readExerciseStyle } from "./exercise";
import { expiryCell, readExpiry } from "./expiry";
import { identify, type Identity } from "./identity";
import { applyInitial } from "./initial";
import { hasKnockColumns, readKnocking, refuseKnocking } from "./knocking";
import { isNamedStrike, readNamedStrike, refuseCashRebate, refuseSharesOfSpot } from "./levels";
import { refuseDoubtfulPayoff } from "./payoff";
import { convertNotional, notionalCurrencyIn, readQuantity, US_CONTRACT } from "./quantity";
import { UnreadColumns } from "./unread";
import { productWords, typeIn } from "./words";

export interface BookReading extends Omit<TableReading, "matrix" | "inPoints" | "marks"> {
  argument?: string;
  /** What becomes of a trade whose expiry has passed. */
  expired?: "error" | "skip";
  /** For `instruments` and `candidates`: each is one unit, whatever its quantity, side and payout. */
  unitsOnly?: boolean;
  /** For the option rows that give none. */
  multiplier?: number;
  exercise?: Field;
}

/** A trade, and where it came from. */
export interface Booked {
  trade: Trade;
  row: BookRow;
  identity: Identity;
  /** Its levels were read as percentages of its `initial`. */
  hasInitial: boolean;
}

/** A term to look at for one product under one header. */
interface Step {
  term: TermName;
  header: BookColumn;
  read: TermColumn<unknown>["read"];
  /** Absent if the product has no such term. */
  need?: "required" | "optional";
}

/** Each of these may take several cells, and has a reader of its own. */
const READ_APART: readonly TermName[] = ["type", "exercise", "knock", "initial"];

/** The product's own terms come first, since whether another may be passed over depends on them. */
function stepsFor(row: BookRow, product: Product): Step[] {
  const steps = TERM_NAMES.filter((term) => !READ_APART.includes(term))
    .map((term) => ({ term, ...TERMS[term], need: product.terms[term] }))
    .filter(({ need, header }) => need === "required" || row.has(header));
  return steps.sort((a, b) => Number(!a.need) - Number(!b.need));
}

function readType(row: BookRow, { product, type: named, listed, foreign }: Identity): Trade["terms"]["type"] {
  const field = row.get("type");
  if (named) {
    const isSame = !field.isSet || productWords(field.text()).product === product;
    if (typeIn(field) ? typeIn(field) !== named : !isSame)
      field.fail(`the ${listed ? `symbol ${listed.field.text()}` : "product"} says that it is a ${named}`);
    return named;
  }
  if (!field.blank) return readOptionType(field);
  const title = row.titles.find(({ value }) => /\bputs?\b/i.test(String(value)));
  if (field.absent && title) title.fail("these options would be calls, so add a type column");
  if (field.absent && !foreign && !/^(?:option )?type$/i.test(row.heading("product"))) return "call";
  return field.fail(`the product ${product.name} needs its type, call or put`);
}

/** Reads the rows of one book, and keeps what they have in common. */
class TradeReader {
  private readonly lists = new Map<Value, number[]>();
  private columns?: BookRow["columns"];
  private unread?: UnreadColumns;
  private plans = new Map<Product, Step[]>();
  private listsLots = false;
  /** The last row had no fault. */
  sound = true;

  constructor(
    private readonly market: Market,
    private readonly reading: BookReading,
  ) {}

  /** Undefined for a row that is passed over, or whose faults have gone to the findings. */
  read(row: BookRow, number: number): Booked | undefined {
    if (row.columns !== this.columns) this.startSection(row);
    this.sound = true;
    if (this.listsLots && /lot$/i.test(String(row.get("level of detail").value))) return undefined;
    const { market } = this;
    const identity = this.attempt(() => identify(row, market));
    if (!identity) return this.sound ? undefined : this.readWhatever(row);

    const { product } = identity;
    // XG.CHECK has no market where that could not be read, and then looks at the terms alone.
    const hasMarket = market.underlyings.length > 0;
    const expiry = product.perpetual ? Infinity : hasMarket ? (this.attempt(() => this.expiry(row, identity)) ?? 1) : 1;
    if (expiry < 0) return undefined;
    const id = row.get("id");
    const trade: Trade = {
      id: id.blank || id.value instanceof ErrorCell ? String(number) : id.text(),
      product: product.name,
      underlyings: (hasMarket && this.attempt(() => this.underlyings(row, identity))) || [],
      quantity: this.attempt(() => this.quantity(row, identity)) ?? 1,
      expiry,
      terms: {},
    };
    this.readTerms(row, trade, identity);
    this.sound &&= hasMarket;
    const hasInitial = this.sound && this.attempt(() => this.settle(row, trade, identity));
    if (this.sound) this.attempt(() => this.unread?.check(row, trade, identity));
    return this.sound ? { trade, row, identity, hasInitial: hasInitial === true } : undefined;
  }

  private attempt<T>(read: () => T): T | undefined {
    if (!this.reading.findings) return read();
    const done = attempt(this.reading.findings, () => ({ result: read() }));
    this.sound &&= done !== undefined;
    return done?.result;
  }

  /** The faults that a row has whatever its product. */
  private readWhatever(row: BookRow): undefined {
    if (this.market.underlyings.length === 0) return;
    if (!row.get("underlying").blank) this.attempt(() => readUnderlyings(row.get("underlying"), this.market));
    if (!row.get("expiry").blank) this.attempt(() => this.expiry(row, {}));
    this.attempt(() => readQuantity(row, 1));
  }

  private startSection(row: BookRow): void {
    const { section } = row;
    this.columns = row.columns;
    this.plans = new Map();
    const hasUnread = row.hasOthers || row.has("style") || row.has("payoff");
    this.unread = hasUnread ? new UnreadColumns(row, this.market, this.reading.unitsOnly === true) : undefined;
    const detail = section.positions.get("level of detail");
    this.listsLots = detail !== undefined && section.some(detail, (field) => field.match(["summary"]));
    if (!row.has("underlying") && !row.has("symbol") && this.market.underlyings.length > 1)
      this.attempt(() => refuseDisguisedNames(row.others(), this.market));
  }

  private expiry(row: BookRow, identity: Partial<Identity>): number {
    const expiry = readExpiry(row, identity, this.market);
    if (expiry >= 0 || this.reading.expired === "skip") return expiry;
    return expiryCell(row, identity).fail("this expiry is past. Remove the trade, or give the option expired=skip");
  }

  private quantity(row: BookRow, { product, listed }: Identity): number {
    const { unitsOnly, multiplier } = this.reading;
    if (unitsOnly) return 1;
    // A payout was the way to give a contract's size before there was a multiplier.
    const usual = listed?.symbol.us && row.get("payout").blank ? US_CONTRACT : 1;
    return readQuantity(row, multiplier && product.terms.type && !row.get("initial").isSet ? multiplier : usual);
  }

  private named(field: Field): number[] {
    let rows = this.lists.get(field.value);
    if (!rows) this.lists.set(field.value, (rows = readUnderlyings(field, this.market)));
    return rows;
  }

  private underlyings(row: BookRow, { product, names, listed }: Identity): number[] {
    const { market } = this;
    const [fewest, most] = product.underlyings;
    const count = market.underlyings.length;
    if (listed) {
      // The user's name for the underlying may be nothing like the option's root, as with ODAX on DAX.
      const beside = row.get("underlying");
      const own = underlyingQuotedAs(listed.symbol.root, market);
      if (!beside.isSet || beside.column === listed.field.column)
        return own >= 0 ? [own] : listed.field.fail(`the market has no ${listed.symbol.root}, so add its row`);
      const rows = this.named(beside);
      if (rows.length > 1 || (own >= 0 && own !== rows[0]))
        beside.fail(`the symbol ${listed.field.text()} is on ${listed.symbol.root}. Mend one of the two`);
      return rows.slice();
    }
    const inOrder = names.absent || (names.blank && count === 1);
    const rows = inOrder ? market.underlyings.map((_, row) => row) : this.named(names);
    if (rows.length >= fewest && rows.length <= most) return rows.slice();
    const takes = fewest === most ? fewest : rows.length < fewest ? `at least ${fewest}` : `at most ${most}`;
    const needs = `the product ${product.name} takes ${takes} underlying${most > 1 ? "s, written as in A, B" : ""}`;
    const fix = count > most ? `. Add an underlying column to say which` : "";
    return names.fail(inOrder ? `${needs}, and the market has ${count}${fix}` : needs);
  }

  private readTerms(row: BookRow, trade: Trade, identity: Identity): void {
    const { product } = identity;
    if (product.terms.type) this.attempt(() => (trade.terms.type = readType(row, identity)));
    let steps = this.plans.get(product);
    if (!steps) this.plans.set(product, (steps = stepsFor(row, product)));
    for (const step of steps) if (step.need) this.attempt(() => this.readTerm(row, trade, identity, step));
    if (product.terms.knock) this.attempt(() => readKnocking(row, trade, identity));
    else if (hasKnockColumns(row)) this.attempt(() => refuseKnocking(row, identity));
    for (const { term, header, need } of steps) {
      const field = need ? undefined : row.get(header);
      if (field && !field.blank) this.attempt(() => refuseUnused(term, field, trade, this.market, product));
    }
    this.attempt(() => readExerciseStyle(row, trade, identity, this.reading.exercise));
  }

  private readTerm(
    row: BookRow,
    trade: Trade,
    { product, listed }: Identity,
    { term, header, read, need }: Step,
  ): void {
    const terms = trade.terms as Record<string, unknown>;
    let field = row.get(header);
    if (term === "strike") {
      if (listed) {
        terms.strike = listed.symbol.strike;
        if (field.isSet && Math.abs(field.positive() / listed.symbol.strike - 1) > 1e-9)
          field.fail(`the symbol ${listed.field.text()} is struck at ${listed.symbol.strike}. Mend one of the two`);
        return;
      }
      if (isNamedStrike(field)) return;
      if (field.blank && product.linear && row.has("deal rate")) field = row.get("deal rate");
    }
    if (!field.blank) {
      const value = read(field, this.market, product);
      if (value !== undefined) terms[term] = value;
    } else if (need === "required") {
      // A blank coupon is a coupon of nothing. For the other terms, 0 has no meaning.
      if (term === "coupon" && !field.absent) terms.coupon = 0;
      else field.fail(`the product ${product.name} needs its ${header}`);
    }
  }

  /** What takes several terms, or the market. Says whether the row's `initial` was applied. */
  private settle(row: BookRow, trade: Trade, { product, listed }: Identity): boolean {
    const { market } = this;
    const { terms, underlyings } = trade;
    if (terms.weights && terms.weights.length !== underlyings.length)
      row
        .get("weights")
        .fail(`it must list a weight for each of the ${underlyings.length} underlyings, as in 0.6; 0.4`);
    const hasInitial = !listed && row.has("initial") && applyInitial(row, trade, product, market);
    if (!hasInitial && !listed) refuseSharesOfSpot(row, trade, product, market);
    if (product.terms.strike && terms.strike === undefined && isNamedStrike(row.get("strike")))
      terms.strike = readNamedStrike(row.get("strike"), trade, product, market);
    if (terms.rebate) refuseCashRebate(row, trade, market);
    const currency = notionalCurrencyIn(row);
    if (currency) convertNotional(currency, trade, product, market, hasInitial);
    if (this.reading.unitsOnly) trade.quantity = 1;

    const fault = product.fault?.(trade, market);
    if (fault) {
      const { column, advice } = fault;
      const field = row.get(column === "expiry" || column === "underlying" ? column : TERMS[column].header);
      (column === "knock" && field.blank && row.has("barrier type") ? row.get("barrier type") : field).fail(advice);
    }
    if (product.terms.payoff) refuseDoubtfulPayoff(row.get("payoff"), trade, market);
    return hasInitial;
  }
}

export interface OpenBook extends Table<BookColumn> {
  /** There may be none. */
  booked: Booked[];
  passedOver: BookRow[];
}

export function openBook(cells: unknown, market: Market, reading: BookReading = {}): OpenBook {
  const table = openTable(cells, reading.argument ?? "book", BOOK, { ...reading, marks: marksOf(market) });
  const reader = new TradeReader(market, reading);
  const [booked, passedOver]: [Booked[], BookRow[]] = [[], []];
  table.rows.forEach((row, i) => {
    checkpoint();
    const entry = reader.read(row, i + 1);
    if (entry) booked.push(entry);
    else if (reader.sound) passedOver.push(row);
  });
  return { ...table, booked, passedOver };
}

export function readBook(cells: unknown, market: Market, reading?: BookReading): Book {
  return openBook(cells, market, reading).booked.map(({ trade }) => trade);
}
