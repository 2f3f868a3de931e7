import { checkpoint } from "../../budget";
import { refuse } from "../../errors";
import {
  type Curve,
  CURVES,
  DELTA_CONVENTIONS,
  type DeltaConvention,
  flatUnderlying,
  type Market,
  marketOf,
} from "../../market/market";
import type { Pillar, Underlying } from "../../market/market";
import { CAPACITY, refuseAbove } from "../capacity";
import { shown } from "../cells";
import { FIRST_SERIAL, isoDate } from "../dates";
import type { Dated, Field } from "../field";
import { firstGiven, MARKET, type MarketColumn, type MarketRow } from "./columns";
import { correlatedMarket } from "./correlations";
import { nameKeyOf } from "../spelling";
import { attempt, type Findings } from "../findings";
import type { Marks } from "../numbers";
import { openTable, type Table, type TableReading } from "../table";
import { refuseUnread } from "./unread";

const CONVENTION_SYNONYMS: Record<string, DeltaConvention> = {
  spotdelta: "spot",
  fwd: "forward",
  forwarddelta: "forward",
  spotpa: "spot premium",
  spotpremiumadjusted: "spot premium",
  premiumadjustedspot: "spot premium",
  fwdpa: "forward premium",
  forwardpa: "forward premium",
  fwdpremium: "forward premium",
  forwardpremiumadjusted: "forward premium",
  premiumadjustedforward: "forward premium",
};

/** A delta convention; `spot` if blank. */
export function readConvention(field: Field): DeltaConvention {
  return field.blank ? "spot" : field.choice(DELTA_CONVENTIONS, CONVENTION_SYNONYMS);
}

/** A quote that does not vary by tenor, so may stand on any or all of an underlying's rows. */
function constant<T>(rows: MarketRow[], column: MarketColumn, read: (field: Field) => T): T {
  let given = rows[0].get(column);
  for (let i = 1; i < rows.length; i++) {
    const field = rows[i].get(column);
    if (given.blank && !field.blank) given = field;
    else if (!field.blank && read(field) !== read(given)) {
      field.fail(`an earlier row gives this underlying ${shown(given.value)}. Repeat that, or leave it blank`);
    }
  }
  return read(given);
}

function readTenors(name: string, rows: MarketRow[], dated: Dated): Omit<Pillar, "level">[] {
  if (rows.length === 1 && rows[0].get("tenor").blank) return [{ tenor: 1, label: "" }];
  const seen = new Set<number>();
  return rows.map((row) => {
    const field = row.get("tenor");
    if (field.blank) {
      const culprit = field.absent ? rows[1].get("name") : field;
      culprit.fail(`${name} has ${rows.length} rows, so give each a tenor, or remove the duplicate`);
    }
    const tenor = field.time(dated);
    if (tenor === 0) field.fail("a tenor must be later than today");
    if (seen.has(tenor)) field.fail(`${name} has this tenor twice, so remove one row`);
    seen.add(tenor);
    const isSerial = typeof field.value === "number" && field.value >= FIRST_SERIAL;
    return { tenor, label: isSerial ? isoDate(field.date()) : field.text() };
  });
}

function readQuote(curve: Curve, field: Field): number {
  if (curve === "vol") return field.vol() || field.fail("a market's vol must be above zero, such as 20%");
  return curve === "skew" || curve === "smile" ? field.number() : field.rate();
}

/** FX quotes are a few vol points, so one that swamps the vol has lost its % sign. */
function checkFxQuotes(rows: MarketRow[]): void {
  for (const row of rows) {
    const [vol, rr25, bf25] = [row.get("vol").vol() || rows[0].get("vol").vol(), row.get("rr25"), row.get("bf25")];
    if (Math.abs(bf25.number()) >= vol) bf25.lacksPercentSign(`a butterfly must be smaller than the vol, ${vol}`);
    if (Math.abs(rr25.number()) / 2 >= vol + bf25.number()) {
      rr25.lacksPercentSign("both 25-delta vols, vol + bf25 ± rr25/2, must be above zero");
    }
  }
}

/** A market of shares and currencies has both sorts of smile columns, and each underlying fills one sort. */
function keepOneSmile(rows: MarketRow[], curves: Underlying["curves"]): void {
  if (firstGiven(rows, "rr25") ?? firstGiven(rows, "bf25")) {
    const other = firstGiven(rows, "skew") ?? firstGiven(rows, "smile");
    other?.fail("this underlying has rr25 or bf25 too. Give its smile one way, and leave the other blank");
    checkFxQuotes(rows);
    [curves.skew, curves.smile] = [[], []];
  } else if (curves.skew.length + curves.smile.length > 0) [curves.rr25, curves.bf25] = [[], []];
}

function readCurve(rows: MarketRow[], curve: Curve, tenors: Omit<Pillar, "level">[], findings?: Findings): Pillar[] {
  const varies = rows.length > 1 && firstGiven(rows.slice(1), curve) !== undefined;
  if (!varies && !rows[0].has(curve)) return [];
  const pillars = (varies ? tenors : [tenors[0]]).map(({ tenor, label }, i) => {
    return { tenor, label, level: attempt(findings, () => readQuote(curve, rows[i].get(curve))) ?? NaN };
  });
  return varies ? pillars.sort((a, b) => a.tenor - b.tenor) : pillars;
}

/** With findings, a quote that has a fault is NaN. */
function readUnderlyingRows(rows: MarketRow[], dated: Dated, findings?: Findings): Underlying {
  const name = rows[0].get("name").text();
  const once = <T>(column: MarketColumn, read: (field: Field) => T): T | undefined =>
    attempt(findings, () => constant(rows, column, read));
  const spot = once("spot", (field) => field.positive()) ?? NaN;
  const tenors = attempt(findings, () => readTenors(name, rows, dated));
  if (!tenors) return flatUnderlying(name, spot, { vol: NaN });
  const curves = {} as Underlying["curves"];
  for (const curve of CURVES) curves[curve] = readCurve(rows, curve, tenors, findings);
  if (curves.rr25.length + curves.bf25.length > 0) attempt(findings, () => keepOneSmile(rows, curves));
  // No strike can be solved for on quotes that have a fault.
  const isFaulty =
    findings && (!(spot > 0) || CURVES.some((curve) => curves[curve].some(({ level }) => Number.isNaN(level))));
  const convention = once("convention", readConvention) ?? "spot";
  return {
    name,
    spot,
    curves: isFaulty ? flatUnderlying(name, spot, { vol: NaN }).curves : curves,
    convention: isFaulty ? "spot" : convention,
    volOfVol: once("vol of vol", (field) => field.vol()) ?? 0,
    spotVolCorrelation: once("spot vol correlation", (field) => field.correlation()) ?? 0,
  };
}

function groupByName(rows: MarketRow[], argument: string, findings?: Findings): MarketRow[][] {
  const groups = new Map<string, MarketRow[]>();
  let key = "";
  for (const row of rows) {
    checkpoint();
    attempt(findings, () => {
      const name = row.get("name");
      if (!name.blank) key = nameKeyOf(name.text());
      // A name merged down its term structure shows in the first row only.
      else if (key === "" || row.get("tenor").blank) name.fail("each row needs its underlying's name");
      const group = groups.get(key);
      if (group) group.push(row);
      else groups.set(key, [row]);
    });
    refuseAbove(CAPACITY.underlyings, groups.size, "underlyings", argument);
  }
  return [...groups.values()];
}

export interface MarketReading extends Omit<TableReading, "matrix"> {
  argument?: string;
  repair?: boolean;
  /** In the place of the table's own. */
  asof?: number;
}

/** A market, and where it came from. */
export interface OpenMarket extends Table<MarketColumn> {
  market: Market;
  /** Each underlying's rows. */
  groups: MarketRow[][];
}

const marksByMarket = new WeakMap<Market, () => Marks>();

/** How the table that a market was read from writes its decimals. */
export function marksOf(market: Market): (() => Marks) | undefined {
  return marksByMarket.get(market);
}

export function openMarket(cells: unknown, reading: MarketReading = {}): OpenMarket {
  const { repair = false, argument = "market", findings } = reading;
  const { sections, rows: all } = openTable(cells, argument, MARKET, Object.assign({ matrix: true }, reading));
  const rows = all.filter((row) => !row.get("spot").blank || !row.isFooter());
  if (rows.length === 0) refuse(argument, "found only a header; it needs a row for each underlying");
  sections.forEach(refuseUnread);
  const asof = reading.asof ?? attempt(findings, () => firstGiven(rows, "asof")?.date());
  const groups = groupByName(rows, argument, findings);
  const underlyings = groups.map((group) => readUnderlyingRows(group, { asof }, findings));
  const market =
    attempt(findings, () => correlatedMarket(underlyings, rows, groups, argument, repair)) ?? marketOf(underlyings, 0);
  if (asof !== undefined) market.asof = asof;
  marksByMarket.set(market, sections[0].marks);
  return { market, sections, rows, groups };
}

export function readMarket(cells: unknown, reading?: MarketReading): Market {
  return openMarket(cells, reading).market;
}
