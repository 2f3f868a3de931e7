import { type HedgingReport, simulateHedging } from "../../functions/hedging/simulate";
import type { CallOptions } from "../../functions/runtime/types";
import { InputError } from "../../src/errors";
import { LIMITS } from "../../src/risk/hedging/work";
import { readHedgingScenarios } from "../../src/tables/hedging";
import { type Deal, joinOptions, readDeal, requireSome } from "../inputs/deal";
import type { Reading } from "../inputs/reading";
import { PRESETS } from "./presets";
import { describeCosts } from "./rules";
import { readSweep, type Sweep, SWEEPS, type Tables, tablesAt } from "./sweep";
import type { SweptValue } from "./values";

export const DEFAULT_PATHS = 100_000;

export interface Run {
  swept?: SweptValue;
  report: HedgingReport;
}

export interface Simulation {
  /** The inputs, before any sweep. */
  tables: Tables;
  /** Where each of them came from. */
  origins: Record<keyof Tables, string>;
  options: string;
  /** What the results rest on, in words. */
  assumptions: string;
  sweep?: Sweep;
  /** One run, or one for each swept value. All have the same random draws. */
  runs: Run[];
}

/** Where scenarios may come from. The default is the user's own table, if there is one. */
export function scenarioOrigins(hasRange: boolean): string[] {
  return hasRange ? ["range", ...Object.keys(PRESETS)] : [...Object.keys(PRESETS), "range"];
}

function readOptions(reading: Reading): string {
  const paths = reading.field("paths")?.integer(2, LIMITS.paths) ?? DEFAULT_PATHS;
  const seed = reading.field("seed")?.integer(0, 2 ** 32 - 1) ?? 1;
  const steps = reading.field("steps")?.integer(1, LIMITS.steps);
  return joinOptions(`paths=${paths}`, `seed=${seed}`, steps ? `steps=${steps}` : "");
}

/** Lays a fault at the swept value that brought it on. */
function blame(error: unknown, column: string, swept?: SweptValue): never {
  if (!(error instanceof InputError) || !swept) throw error;
  throw new InputError(`With ${column} at ${swept.label}: ${error.message}`, { argument: "values" });
}

function tablesFor(tables: Tables, sweep: Sweep, swept: SweptValue, deal: Deal): Tables {
  try {
    return tablesAt(tables, sweep, swept.value, deal);
  } catch (error) {
    return blame(error, sweep.column, swept);
  }
}

export async function simulate(reading: Reading, { signal, onProgress }: CallOptions): Promise<Simulation> {
  const deal = await readDeal(reading);
  requireSome(deal.trades);
  const origin = reading.choice("preset", scenarioOrigins(reading.text("scenarios") !== ""));
  const { values: scenarios, reference } =
    origin === "range"
      ? await reading.table("scenarios")
      : { values: PRESETS[origin].scenarios(deal.trades), reference: `the preset "${PRESETS[origin].label}"` };
  // Read as they stand first, so that a fault is laid at its own cell and not at a swept value.
  const rules = readHedgingScenarios(scenarios);

  const tables = { book: deal.book.values, market: deal.market.values, scenarios };
  const options = joinOptions(readOptions(reading), deal.options);
  const column = reading.choice("sweep", ["", ...Object.keys(SWEEPS)]);
  const sweep = column ? readSweep(column, reading.text("values"), deal, rules) : undefined;
  // Every value is checked before the first is run.
  const inputs = sweep?.values.map((swept) => ({ swept, ...tablesFor(tables, sweep, swept, deal) })) ?? [
    { swept: undefined, ...tables },
  ];
  const runs: Run[] = [];
  for (const { swept, book, market, scenarios } of inputs) {
    const progress = (fraction: number): void => onProgress?.((runs.length + fraction) / inputs.length);
    const report = await simulateHedging(book, market, scenarios, options, { signal, onProgress: progress }).catch(
      async (error: unknown) => {
        // A fault that is there with no sweep is no fault of the value's.
        if (swept && error instanceof InputError)
          await simulateHedging(tables.book, tables.market, tables.scenarios, joinOptions("paths=2", deal.options), {
            signal,
          });
        return blame(error, column, swept);
      },
    );
    runs.push({ swept, report });
  }
  const origins = { book: deal.book.reference, market: deal.market.reference, scenarios: reference };
  const stepping = reading.text("steps") && "A daily hedge is made at every step.";
  const assumptions = [`Scenarios from ${reference}.`, describeCosts(rules, column), stepping]
    .filter(Boolean)
    .join(" ");
  return { tables, origins, assumptions, options: deal.options, sweep, runs };
}

/** What hedging costs in a scenario, as a positive amount. */
export function costOf({ measures }: HedgingReport["scenarios"][number]): number {
  return 0 - (measures["delta cost"] ?? 0) - (measures["gamma cost"] ?? 0);
}

const SWEPT_MEASURES = { stdev: "Stdev of P&L", total: "Mean P&L after costs" } as const;
export type SweptMeasure = readonly [measure: keyof typeof SWEPT_MEASURES, title: string];

/** What a sweep is charted by. The stdev is before costs, so a cost does not move it. */
export function sweptMeasures({ column }: Sweep): SweptMeasure[] {
  const measures = column === "delta cost" ? (["total"] as const) : (["stdev", "total"] as const);
  return measures.map((measure) => [measure, SWEPT_MEASURES[measure]]);
}

/** A sweep's runs from the least value to the greatest. */
export const inOrder = (runs: readonly Run[]): Run[] => [...runs].sort((a, b) => a.swept!.value - b.swept!.value);
