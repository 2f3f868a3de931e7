import { transfer } from "comlink";
import { type Outcome, runSlice } from "../../src/risk/hedging/batch";
import type { Plan } from "../../src/risk/hedging/plan";

const REPORT_EVERY_MS = 100;

/** Some of a simulation's paths. */
export default function hedgingSlice(plan: Plan, slice: number, onProgress?: (share: number) => void): Outcome[][] {
  let reported = performance.now();
  const batches = runSlice(plan, slice, (share) => {
    if (performance.now() - reported < REPORT_EVERY_MS) return;
    onProgress?.(share);
    reported = performance.now();
  });
  return transfer(
    batches,
    batches.flat().map(({ pnl }) => pnl.buffer),
  );
}
