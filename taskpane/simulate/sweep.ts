// Sets one input of a simulation to each of a list of values.
import { InputError } from "../../src/errors";
import { quotesOn } from "../../src/market/curves";
import type { Market } from "../../src/market/market";
import { type Book, type Trade, underlyingsOf } from "../../src/products/trade";
import { whySettled } from "../../src/risk/replication/touches";
import { groupedBy, type Scenario } from "../../src/risk/hedging/scenario";
import { readBookInputs, writeBook } from "../../src/tables";
import { transposed, valueOf } from "../../src/tables/cells";
import { NOT_A_SHARE } from "../../src/tables/field";
import { findHeader, isAnotherHeader } from "../../src/tables/header";
import { SCENARIOS } from "../../src/tables/hedging";
import { MARKET } from "../../src/tables/market";
import type { Deal } from "../inputs/deal";
import { significant, typed } from "../numbers";
import type { CellValue } from "../workbook/workbook";
import { describeRules, type Rules, rulesOf, varies } from "./rules";
import { readSweptValues, refuseValues, type SweptValue } from "./values";

export type Tables = Record<"book" | "market" | "scenarios", CellValue[][]>;

interface Sweepable {
  label: string;
  table: keyof Tables;
  /** The values to take if none are typed. */
  suggested?: string;
  /** Words by which a scenario's name may speak of this column. */
  words?: RegExp;
}

const ofScenarios = (label: string, suggested: string, words: RegExp): Sweepable => ({
  label,
  table: "scenarios",
  suggested,
  words,
});

/** By the column that each one sets. */
export const SWEEPS: Record<string, Sweepable> = {
  ratio: ofScenarios("Gamma hedge ratio", "10%, 25%, 50%, 75%", /match|ratio|half|full|%|\d\.\d/i),
  every: ofScenarios("Steps between rehedges", "1, 2, 5, 10", /every|step|da(y|ily)|week|month|hour|\dB?[DWM]\b/i),
  "delta cost": ofScenarios("Cost of stock", "0.01%, 0.05%, 0.1%", /cost|free|friction|bps?\b/i),
  "vol shift": ofScenarios("Realised less marked vol", "-5%, 0%, 5%", /vol|marked|base/i),
  "correlation shift": ofScenarios("Realised less marked correlation", "-0.3, 0, 0.3", /corr|marked|base/i),
  drift: ofScenarios("Drift", "-10%, 0%, 10%", /drift|trend|marked|base/i),
  vol: { label: "Market vol", table: "market", suggested: "10%, 20%, 30%" },
  correlation: { label: "Market correlation", table: "market", suggested: "-0.5, 0, 0.5" },
  strike: { label: "Strike", table: "book" },
  barrier: { label: "Barrier", table: "book" },
};

/** A cell that holds the swept value, plus an offset. */
export interface Slot {
  offset: number;
}

interface Template {
  cells: (CellValue | Slot)[][];
  /** What the sweep changes, for the user. */
  note: string;
  /** What the value is today, where that is one number. */
  level?: number;
}

export interface Sweep extends Template {
  column: string;
  values: SweptValue[];
}

const SLOT: Slot = { offset: 0 };

export const isSlot = (cell: CellValue | Slot): cell is Slot =>
  typeof cell === "object" && cell !== null && "offset" in cell;

function refuseSweep(advice: string): never {
  throw new InputError(advice, { argument: "sweep" });
}

/** Rows that differed only in the swept column become one. Names that may speak of it give way to the rows' rules. */
function scenarioTemplate(scenarios: readonly Scenario[], column: string): Template {
  const { label, words } = SWEEPS[column];
  const given = scenarios.map(rulesOf);
  if (!given.some((rules) => column in rules))
    refuseSweep(`No scenario has a hedge that depends on the ${label.toLowerCase()}. Start from other scenarios.`);
  const renamed = varies(given, column) || scenarios.some(({ name }, i) => column in given[i] && words!.test(name));
  const blanked = given.map((rules): Rules => (column in rules ? { ...rules, [column]: "swept" } : rules));
  const rows = renamed ? groupedBy(blanked, (rules) => rules).map(([first]) => first) : blanked;
  const columns = SCENARIOS.names.filter((name) =>
    rows.some((rules) => rules[name] || (name === "band" && name in rules)),
  );
  const cells = rows.map((rules, i) => [
    renamed ? describeRules(rules, rows) : scenarios[i].name,
    ...columns.map((name) => (name === column && name in rules ? SLOT : (rules[name] ?? null))),
  ]);
  const naming = renamed ? " Scenarios are named by their hedges, and those that became the same are merged." : "";
  return { cells: [["name", ...columns], ...cells], note: `The value is set in every scenario that uses it.${naming}` };
}

/** The first trade takes the value. The others on its underlyings keep their distance, so a spread stays a spread. */
function bookTemplate({ trades, quotes }: Deal, term: "strike" | "barrier"): Template {
  const has = ({ terms }: Trade): boolean => terms[term] !== undefined;
  const first = trades.find(has) ?? refuseSweep(`No trade in the book has a ${term} to sweep.`);
  const level = first.terms[term]!;
  const moves = (trade: Trade): boolean => has(trade) && String(trade.underlyings) === String(first.underlyings);
  const [header, ...rows] = writeBook(trades, quotes);
  const cells = trades.map((trade, row) =>
    rows[row].map((cell, i) =>
      header[i] === term && moves(trade) ? { offset: significant(trade.terms[term]! - level, 12) } : cell,
    ),
  );
  const note = [
    `The value is the ${term} of trade ${first.id}, now ${typed(level)}.`,
    trades.filter(moves).length > 1 && `The other ${term}s on its underlying move by as much.`,
    trades.some((trade) => has(trade) && !moves(trade)) && "Trades on other underlyings stay as they are.",
  ];
  return { cells: [header, ...cells], level, note: note.filter(Boolean).join(" ") };
}

/** Sets a column in every row, and adds it where it is absent. Tables may be stacked, each under a header of its own. */
function marketTemplate({ market, trades }: Deal, column: string): Template {
  if (column === "correlation") requirePair(trades);
  const header = findHeader(market.values, MARKET);
  const lines = header?.sideways ? (transposed(market.values) as CellValue[][]) : market.values;
  let known: (string | undefined)[] = [];
  const cells = lines.map((line, at) => {
    const isHeader = at === header?.line || (known.length > 0 && isAnotherHeader(line, MARKET));
    if (isHeader) known = line.map((cell) => MARKET.heading(String(cell)).column);
    const isRecord = line.filter((cell, i) => known[i] && valueOf(cell) !== 0).length > 1;
    const set = isHeader ? column : isRecord ? SLOT : null;
    return [
      ...line.map((cell, i) => (known[i] === column ? (set ?? cell) : cell)),
      known.includes(column) ? null : set,
    ];
  });
  const scope = column === "vol" ? "every underlying, at every tenor" : "every pair";
  return { cells, note: `The value is the ${column} of ${scope}, for prices and hedges as well as paths.` };
}

function requirePair(trades: Book): void {
  if (underlyingsOf(trades).length < 2) refuseSweep("The book is on one underlying, so no correlation bears on it.");
}

export function readSweep(column: string, text: string, deal: Deal, scenarios: readonly Scenario[]): Sweep {
  const { table, suggested = "" } = SWEEPS[column];
  if (column === "correlation shift") requirePair(deal.trades);
  const template =
    table === "scenarios"
      ? scenarioTemplate(scenarios, column)
      : table === "market"
        ? marketTemplate(deal, column)
        : bookTemplate(deal, column as "strike" | "barrier");
  const values = readSweptValues(text || suggested, template.level);
  const share = Math.abs(template.level ?? 0) > 2 && values.find(({ label }) => label.includes("%"));
  if (share) refuseValues(`Found ${share.label}; ${NOT_A_SHARE}.`);
  return { ...template, column, values };
}

function isSetIn(market: Market, rows: readonly number[], column: string, value: number): boolean {
  if (column === "correlation")
    return rows.every((i) => rows.every((j) => i === j || market.correlations[i][j] === value));
  return rows.every((row) => quotesOn(market.underlyings[row], "vol").every(({ level }) => level === value));
}

/** The tables of one run. They are read back, since a value that did not take would be charted all the same. */
export function tablesAt(tables: Tables, { column, cells }: Sweep, value: number, deal: Deal): Tables {
  const { table } = SWEEPS[column];
  const swept = {
    ...tables,
    [table]: cells.map((row) => row.map((cell) => (isSlot(cell) ? value + cell.offset : cell))),
  };
  const { book, market } = readBookInputs(swept.book, swept.market, deal.options, {});
  if (table === "market" && !isSetIn(market, underlyingsOf(book), column, value))
    refuseValues(
      `the market's ${column} is not one column, so it cannot be set. Sweep the realised ${column} instead.`,
    );
  if (column === "barrier")
    book.forEach((trade, i) => {
      const settled = whySettled(trade, market);
      if (settled && !whySettled(deal.trades[i], deal.quotes)) refuseValues(`in trade ${trade.id}, ${settled}.`);
    });
  return swept;
}
