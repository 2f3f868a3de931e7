// The runs that the simulation's benchmark times. As a program, it serves slices in a worker, or reports a run's memory.
import { isMainThread, parentPort } from "node:worker_threads";
import { runSlice } from "../src/risk/hedging/batch";
import { type Plan, planOf } from "../src/risk/hedging/plan";
import { runPlan } from "../src/risk/hedging/run";
import type { ScenarioResult } from "../src/risk/hedging/tally";
import { readBookInputs } from "../src/tables";
import { readHedgingScenarios } from "../src/tables/hedging";

type Range = unknown[][];

export function marketWith(correlation: number): Range {
  return [
    ["name", "spot", "vol", "correlation"],
    ["A", 100, 0.2, correlation],
    ["B", 100, 0.2, correlation],
  ];
}

/** Chicot's. */
export const MARKET = marketWith(0);

export function sold(terms: Record<string, unknown>): Range {
  const trade = { underlying: "A, B", quantity: -1, expiry: "90BD", ...terms };
  return [Object.keys(trade), Object.values(trade)];
}

export const WORST_OF = sold({ product: "worst-of binary", strike: 105 });

export const AUTOCALL = sold({
  product: "autocall",
  expiry: 2,
  strike: 100,
  "call level": 100,
  barrier: 70,
  coupon: 0.02,
  fixings: 8,
});

export const DAILY: Range = [
  ["name", "delta cost"],
  ["daily", 0.0001],
];

export function planFor(bookCells: Range, scenarios: Range, paths: number, steps: number, marketCells = MARKET): Plan {
  const { book, market } = readBookInputs(bookCells, marketCells, null, {});
  return planOf({ book, market, scenarios: readHedgingScenarios(scenarios), paths, steps, seed: 1, periods: 1 });
}

export function runHere(plan: Plan): Promise<ScenarioResult[]> {
  return runPlan(plan, { count: 1, runSlice: async (plan, slice) => runSlice(plan, slice) });
}

if (!isMainThread) {
  parentPort!.on("message", ([plan, slice]: [Plan, number]) => {
    const batches = runSlice(plan, slice);
    parentPort!.postMessage(
      batches,
      batches.flat().map(({ pnl }) => pnl.buffer as ArrayBuffer),
    );
  });
} else if (process.argv[2] === "--peak-memory") {
  await runHere(planFor(WORST_OF, DAILY, Number(process.argv[3]), 90));
  console.log(process.resourceUsage().maxRSS / 1024);
}
