import { horizonOf } from "../../src/risk/hedging/plan";
import { runPlan, type Workers } from "../../src/risk/hedging/run";
import type { ScenarioResult } from "../../src/risk/hedging/tally";
import type { Cell } from "../../src/tables";
import { writeHedgingResults } from "../../src/tables/hedging";
import type hedgingPlan from "../jobs/hedging-plan";
import type hedgingSlice from "../jobs/hedging-slice";
import { explain } from "../runtime/failure";
import { POOL_SIZE, runJob } from "../runtime/pool";
import type { CallOptions } from "../runtime/types";

export interface HedgingReport {
  /** What HEDGE.SIM returns. */
  table: Cell[][];
  paths: number;
  steps: number;
  seed: number;
  /** The years at which the periods of `varianceShares` end. Each is on a step. */
  periodEnds: number[];
  scenarios: ScenarioResult[];
}

/** Runs a hedging simulation in the pool, for a cell or for the pane. The variance is shared among `periods`. */
export async function simulateHedging(
  bookCells: unknown,
  marketCells: unknown,
  scenarioCells: unknown,
  optionCells: unknown,
  { signal: outer, onProgress, periods = 3 }: CallOptions & { periods?: number } = {},
): Promise<HedgingReport> {
  // A signal of its own, so that one slice's failure also stops the others.
  const controller = new AbortController();
  const { signal } = controller;
  const cancel = (): void => controller.abort(outer?.reason);
  outer?.throwIfAborted();
  outer?.addEventListener("abort", cancel);
  try {
    const cells = [bookCells, marketCells, scenarioCells, optionCells] as const;
    const plan = await runJob<typeof hedgingPlan>("hedging-plan", [...cells, periods], { signal });
    const { paths, steps, seed } = plan;
    const workers: Workers = {
      count: POOL_SIZE,
      runSlice: (plan, slice, onProgress) =>
        runJob<typeof hedgingSlice>("hedging-slice", [plan, slice], { signal, onProgress }),
    };
    const scenarios = await runPlan(plan, workers, onProgress);
    const periodEnds = plan.periodEnds.map((step) => horizonOf(plan.book) * (step / steps));
    return { table: writeHedgingResults(scenarios), paths, steps, seed, periodEnds, scenarios };
  } catch (error) {
    cancel();
    throw outer?.aborted ? outer.reason : explain(error, "HEDGE.SIM");
  } finally {
    outer?.removeEventListener("abort", cancel);
  }
}
