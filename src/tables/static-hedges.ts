import { refuse } from "../errors";
import { levelAt } from "../market/curves";
import type { Market } from "../market/market";
import { type Book, lastExpiry, underlyingsOf } from "../products/trade";
import type { Leg } from "../risk/replication/legs";
import { nextRung, touchWindow, whySettled } from "../risk/replication/touches";
import { liveBarriers, type UnwindScenario } from "../risk/replication/unwind";
import { tradeValue } from "../valuation/pricer";
import { readFilled, readVector } from "./arguments";
import { refuseAbove } from "./capacity";
import { type Cell, gridOf, valueOf } from "./cells";
import { tableKind } from "./columns";
import type { Field } from "./field";
import { MARKET } from "./market";
import { keyOf } from "./spelling";
import { readTable, type Row } from "./table";
import { writeBook } from "./write";

export const UNWIND_SCENARIOS = tableKind(
  {
    name: { text: true, standIns: ["scenario", "id", "label"] },
    "time left": {
      synonyms: ["time to expiry", "time remaining"],
      standIns: ["time to maturity", "remaining", "time", "t", "expiry", "tenor", "maturity"],
    },
    "life left": { percent: true },
    vol: { ...MARKET.columns.vol, required: false, defaulted: true },
    "vol multiple": {},
    skew: MARKET.columns.skew,
    "skew shift": { percent: true },
    smile: MARKET.columns.smile,
    rate: MARKET.columns.rate,
    drift: { percent: true, small: true, defaulted: true, synonyms: ["carry"], standIns: ["cost of carry"] },
    yield: MARKET.columns.yield,
    barrier: { standIns: ["spot", "level"] },
  },
  {
    unread: [
      {
        headers: ["days left", "days remaining", "days to expiry", "months left"],
        advice: "write tenors such as 90D under time left",
      },
    ],
  },
);

const MOST_SCENARIOS = 10_000;
const MOST_VOL_MULTIPLE = 10;

type ScenarioRow = Row<(typeof UNWIND_SCENARIOS.names)[number]>;

/** Each column that is relative to the trade or the market, and the one that it stands in for. */
const RELATIVE = [
  ["life left", "time left"],
  ["vol multiple", "vol"],
  ["skew shift", "skew"],
] as const;

/** Reads the level that spot reaches: a number, or a word for one of the book's own. */
function levelReader(book: Book, market: Market): (field: Field) => number {
  const barriers = liveBarriers(book, market).sort((a, b) => a - b);
  let rung: number | undefined;
  return (field) => {
    const word = field.match(["lower", "upper", "next rung"]);
    if (!word && !field.blank) return field.level();
    if (word === "next rung") return (rung ??= nextRung(book, market));
    if (barriers.length === 1 || (word && barriers.length === 2)) return barriers.at(word === "upper" ? -1 : 0)!;
    const settled = barriers.length === 0 && book.map((trade) => whySettled(trade, market)).find(Boolean);
    if (settled) refuse("book", settled);
    const found = barriers.length > 0 ? `barriers at ${barriers.slice(0, 6).join(", ")}` : "no live barrier";
    return field.fail(`the book has ${found}, so give each scenario the level that spot reaches`);
  };
}

function readShareLeft(field: Field): number {
  const share = field.nonNegative();
  return share <= 1 ? share : field.lacksPercentSign("it must be from 0% to 100%");
}

function readMultiple(field: Field): number {
  return field.positive() <= MOST_VOL_MULTIPLE
    ? field.positive()
    : field.lacksPercentSign(`it must be ${MOST_VOL_MULTIPLE} at most`);
}

function refuseDoubled(row: ScenarioRow): void {
  for (const [relative, absolute] of RELATIVE)
    if (row.has(relative) && row.has(absolute)) row.get(relative).fail(`the table has ${absolute} too, so remove one`);
}

function readElapsed(field: Field, expiry: number): number {
  if (field.absent) return 0;
  if (field.blank) field.fail("it must be years or a tenor such as 1M. Write 0D for the moment of expiry");
  const elapsed = expiry - field.time();
  return elapsed > -1e-9
    ? Math.max(elapsed, 0)
    : field.fail(`it must be at most the book's ${Number(expiry.toPrecision(6))} years`);
}

/** The days on which a book's barrier may be touched. Time left is to the book's last expiry. */
export function readUnwindScenarios(cells: unknown, book: Book, market: Market): UnwindScenario[] {
  const rows = readTable(cells, "scenarios", UNWIND_SCENARIOS).filter(
    (row) => !(row.has("time left") || row.has("life left")) || !row.isFooter(),
  );
  if (rows.length === 0) refuse("scenarios", "it has no rows. Give at least one");
  refuseAbove(MOST_SCENARIOS, rows.length, "scenarios", "scenarios");
  const [readLevel, expiry, [opens, closes]] = [levelReader(book, market), lastExpiry(book), touchWindow(book)];
  const underlying = market.underlyings[underlyingsOf(book)[0] ?? 0];
  const today = (curve: "vol" | "skew"): number => levelAt(underlying, curve, expiry);
  return rows.map((row, i) => {
    const given = (column: Parameters<ScenarioRow["get"]>[0], read: (field: Field) => number): number | undefined =>
      row.has(column) ? read(row.get(column)) : undefined;
    refuseDoubled(row);
    if (row.has("yield")) row.get("yield").fail("a scenario takes a drift column instead, which is rate − yield");
    return {
      name: row.get("name").text() || String(i + 1),
      level: readLevel(row.get("barrier")),
      elapsed:
        given("life left", (field) => closes - readShareLeft(field) * (closes - opens)) ??
        readElapsed(row.get("time left"), expiry),
      vol:
        given("vol", (field) => field.positiveVol()) ??
        given("vol multiple", (field) => readMultiple(field) * today("vol")),
      skew: given("skew", (field) => field.number()) ?? given("skew shift", (field) => field.number() + today("skew")),
      smile: given("smile", (field) => field.number()),
      rate: given("rate", (field) => field.rate()),
      drift: given("drift", (field) => field.rate()),
    };
  });
}

/** Whether an argument is the word `auto`, in place of a table. */
export function isAuto(cells: unknown): boolean {
  const grid = gridOf(cells);
  return grid.length === 1 && grid[0].length === 1 && keyOf(String(valueOf(grid[0][0]))) === "auto";
}

/** Strikes in rising order, each with its position in the user's range. */
function rising(fields: readonly Field[]): { strike: number; at: number }[] {
  const strikes = fields.flatMap((field, at) => (field.blank ? [] : { strike: field.level(), at }));
  strikes.sort((first, second) => first.strike - second.strike);
  strikes.forEach(
    ({ strike, at }, i) =>
      strike === strikes[i - 1]?.strike && fields[at].fail("this strike is given twice, so remove one"),
  );
  if (strikes.length < 2) refuse("strikes", "a strip needs at least two. Give a row or column of them");
  return strikes;
}

export function readStrikes(cells: unknown): number[] {
  return rising(readFilled(cells, "strikes")).map(({ strike }) => strike);
}

/** Rising strikes and their vols. One vol serves for all. */
export function readSmile(strikeCells: unknown, volCells: unknown): { strikes: number[]; vols: number[] } {
  const [strikeFields, volFields] = [readVector(strikeCells, "strikes"), readVector(volCells, "vols")];
  if (volFields.length !== 1 && volFields.length !== strikeFields.length)
    refuse("vols", `found ${volFields.length} for ${strikeFields.length} strikes. Give one for each, or one for all`);
  const strikes = rising(strikeFields);
  const fields = strikes.map(({ at }) => volFields[at] ?? volFields[0]);
  return { strikes: strikes.map(({ strike }) => strike), vols: fields.map((field) => field.positiveVol()) };
}

/** Legs as a book, each with its value on the market's whole smile. */
export function writeLegs(legs: Leg[], market: Market): Cell[][] {
  return writeBook(legs, market, {
    leg: legs.map(({ leg }) => leg),
    value: legs.map((leg) => tradeValue(leg, market)),
  });
}
