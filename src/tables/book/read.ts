import { checkpoint } from "../../budget";
import type { Market } from "../../market/market";
import type { Product } from "../../products/product";
import type { Book } from "../../products/trade";
import { ErrorCell } from "../cells";
import { attempt } from "../findings";
import { marksOf } from "../market";
import type { Section } from "../section";
import { remembering } from "../spelling";
import { openTable } from "../table";
import { readUnderlyings, refuseDisguisedNames } from "../underlyings";
import { BOOK, type BookColumn, type BookRow } from "./columns";
import type { BookReading, Entry, Step } from "./entry";
import { expiryCell, readExpiry } from "./expiry";
import { identify, type Identity } from "./identity";
import { readQuantity } from "./quantity";
import { repeatFinder } from "./repeats";
import { type Steps, stepsFor } from "./steps";
import { underlyingsReader } from "./underlyings";
import { unreadGuards } from "./unread";

/** A row whose faults have gone to the findings. */
const FAULTY = "faulty";

/** A sheet's formulas read the same few headers again and again. */
const plansFor = remembering(() => new Map<Product, Steps>());

/** Reads the rows under one header. */
class SectionReader {
  private readonly plans: Map<Product, Steps>;
  private readonly guards: Step[];
  private readonly isRepeat: (row: BookRow, identity: Identity) => boolean;
  /** XG.CHECK has none where the market could not be read, and then looks at the terms alone. */
  private readonly hasMarket: boolean;

  constructor(
    first: BookRow,
    private readonly market: Market,
    private readonly reading: BookReading,
    private readonly readNames: Step,
  ) {
    const { section } = first;
    this.hasMarket = market.underlyings.length > 0;
    this.plans = plansFor([...section.positions.keys()].join());
    this.guards = unreadGuards(section);
    this.isRepeat = repeatFinder(section);
    if (!first.has("underlying") && !first.has("symbol") && market.underlyings.length > 1)
      attempt(reading.findings, () => refuseDisguisedNames(first.others(), market));
  }

  /** Undefined for a row that is passed over. */
  read(row: BookRow, number: number): Entry | typeof FAULTY | undefined {
    const { market, reading } = this;
    const identity = reading.findings ? this.identifyOrNote(row) : identify(row, market, reading.unitsOnly);
    if (!identity || identity === FAULTY) return identity;
    if (this.isRepeat(row, identity)) return undefined;

    const id = row.get("id");
    const label = id.blank || id.value instanceof ErrorCell ? String(number) : id.text();
    const trade = {
      id: label,
      product: identity.product.name,
      underlyings: [],
      quantity: 1,
      expiry: Infinity,
      terms: {},
    };
    const entry: Entry = { trade, row, identity, market, reading, hasInitial: false };
    let isSound = this.hasMarket && (identity.product.perpetual || this.take(readTradeExpiry, entry));
    if (trade.expiry < 0) return undefined;
    isSound = this.hasMarket && this.take(this.readNames, entry) && isSound;

    const steps = this.plan(row, identity.product);
    for (const step of steps.reading) isSound = this.take(step, entry) && isSound;
    for (const step of steps.settling) isSound &&= this.take(step, entry);
    if (isSound) for (const step of this.guards) isSound = this.take(step, entry) && isSound;
    return isSound ? entry : FAULTY;
  }

  private plan(row: BookRow, product: Product): Steps {
    let steps = this.plans.get(product);
    if (!steps) this.plans.set(product, (steps = stepsFor(row, product)));
    return steps;
  }

  /** Says whether the step found no fault. */
  private take(step: Step, entry: Entry): boolean {
    const { findings } = this.reading;
    if (findings) return attempt(findings, () => [step(entry)]) !== undefined;
    step(entry);
    return true;
  }

  /** A row of no known product may have other faults too. */
  private identifyOrNote(row: BookRow): Identity | typeof FAULTY | undefined {
    const { market, reading } = this;
    const identified = attempt(reading.findings, () => [identify(row, market, reading.unitsOnly)]);
    if (identified) return identified[0];
    const isGiven = (column: BookColumn): boolean => this.hasMarket && !row.get(column).blank;
    if (isGiven("underlying")) attempt(reading.findings, () => readUnderlyings(row.get("underlying"), market));
    if (isGiven("expiry")) attempt(reading.findings, () => readExpiry(row, {}, market));
    attempt(reading.findings, () => readQuantity(row, 1));
    return FAULTY;
  }
}

function readTradeExpiry({ trade, row, identity, market, reading }: Entry): void {
  const expiry = readExpiry(row, identity, market);
  if (expiry < 0 && reading.expired !== "skip")
    expiryCell(row, identity).fail("this expiry is past. Remove the trade, or give the option expired=skip");
  trade.expiry = expiry;
}

export interface OpenBook {
  sections: Section<BookColumn>[];
  /** There may be none. */
  entries: Entry[];
  passedOver: BookRow[];
}

/** Hands each row that has no fault to `take`, with its entry if it is a trade. */
function readRows(
  cells: unknown,
  market: Market,
  reading: BookReading,
  take: (row: BookRow, entry?: Entry) => void,
): Section<BookColumn>[] {
  const { sections, rows } = openTable(cells, reading.argument ?? "book", BOOK, reading, marksOf(market));
  const readNames = underlyingsReader();
  let reader: SectionReader | undefined;
  for (let i = 0; i < rows.length; i++) {
    checkpoint();
    const row = rows[i];
    if (!reader || row.section !== rows[i - 1].section) reader = new SectionReader(row, market, reading, readNames);
    const entry = reader.read(row, i + 1);
    if (entry !== FAULTY) take(row, entry);
  }
  return sections;
}

export function openBook(cells: unknown, market: Market, reading: BookReading = {}): OpenBook {
  const [entries, passedOver]: [Entry[], BookRow[]] = [[], []];
  const sections = readRows(cells, market, reading, (row, entry) =>
    entry ? entries.push(entry) : passedOver.push(row),
  );
  return { sections, entries, passedOver };
}

export function readBook(cells: unknown, market: Market, reading: BookReading = {}): Book {
  const book: Book = [];
  readRows(cells, market, reading, (_, entry) => entry && book.push(entry.trade));
  return book;
}
