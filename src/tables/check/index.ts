// XG.CHECK: every fault and doubt in a book and its market, found by the readers that every function uses.
import { checkpoint } from "../../budget";
import type { Whereabouts } from "../../errors";
import { quotesOn } from "../../market/curves";
import type { Market } from "../../market/market";
import { refuseMixedCurrencies } from "../../valuation/currency";
import { tradeValue } from "../../valuation/pricer";
import { bookReading, CHECK_OPTIONS, marketReading } from "../as-read";
import type { BookReading, Entry } from "../book/entry";
import { openBook } from "../book/read";
import { attempt, type Finding, Findings, LEVELS } from "../findings";
import { refuseSwap } from "../inputs";
import { openMarket } from "../market/read";
import { GivenOptions } from "../options";
import { refuseAbsentHeaders } from "../own-headers";
import type { Section } from "../section";
import { doubtBook } from "./book";
import { noteColumns } from "./columns";
import { doubtMarket } from "./market";

/** More than anyone will mend before looking again. */
const MOST_LISTED = 2_000;

/** Some faults show only when a trade is priced, such as a correlation that it needs. */
function priceEach(entries: readonly Entry[], market: Market, findings: Findings): void {
  const isSound = market.underlyings.map(
    (underlying) => underlying.spot > 0 && quotesOn(underlying).every(({ level }) => !Number.isNaN(level)),
  );
  for (const { trade, row } of entries) {
    checkpoint();
    if (!trade.underlyings.every((each) => isSound[each])) continue;
    attempt(findings, () => {
      if (!Number.isFinite(tradeValue(trade, market)))
        row.get("product").fail("this trade has no finite value. Look for a term that is far too large or too small");
    });
  }
}

function checkBook(cells: unknown, market: Market, reading: BookReading, findings: Findings): Section<string>[] {
  const opened = attempt(findings, () => openBook(cells, market, { ...reading, findings }));
  if (!opened) return [];
  const book = opened.entries.map(({ trade }) => trade);
  priceEach(opened.entries, market, findings);
  attempt(findings, () => refuseMixedCurrencies(book, market));
  doubtBook(opened, market, findings);
  return opened.sections;
}

function gather(bookCells: unknown, marketCells: unknown, optionCells: unknown, findings: Findings): void {
  refuseSwap(bookCells, marketCells, "book");
  const given = attempt(findings, () => new GivenOptions(optionCells, CHECK_OPTIONS)) ?? new GivenOptions(null, []);
  const ofBook = attempt(findings, () => bookReading(given)) ?? {};
  const ofMarket = attempt(findings, () => marketReading(given)) ?? {};
  const opened = attempt(findings, () => openMarket(marketCells, { ...ofMarket, findings }));
  if (opened) doubtMarket(opened, findings);
  const market = opened?.market ?? { underlyings: [], correlations: [] };
  const sections = [...checkBook(bookCells, market, ofBook, findings), ...(opened?.sections ?? [])];
  for (const section of sections) noteColumns(section, findings);
  attempt(findings, () =>
    refuseAbsentHeaders(sections, { ...ofBook, headers: { ...ofBook.headers, ...ofMarket.headers } }),
  );
}

function lineOf({ level, where, message, repeats }: Finding): (string | Whereabouts)[] {
  const more = repeats === 0 ? "" : ` The same goes for ${repeats.toLocaleString("en-US")} more.`;
  return [level, where, message + more];
}

/** A table of findings, the gravest first. */
export function checkInputs(
  bookCells: unknown,
  marketCells: unknown,
  optionCells: unknown,
): (string | Whereabouts)[][] {
  const findings = new Findings();
  attempt(findings, () => gather(bookCells, marketCells, optionCells, findings));
  const all = findings.list.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const lines = all.slice(0, MOST_LISTED).map(lineOf);
  if (all.length > MOST_LISTED)
    lines.push([all[MOST_LISTED].level, "", `There are ${all.length - MOST_LISTED} more findings. Mend these first.`]);
  return [["level", "where", "message"], ...lines];
}
