import { sumOf } from "../../math/sum";
import type { Outcome } from "./batch";
import type { Plan } from "./plan";
import { type ScenarioResult, Tally } from "./tally";

/** Where a run's slices are worked out. */
export interface Workers {
  count: number;
  /** A slice that takes long may tell how much of it is done. */
  runSlice(plan: Plan, slice: number, onProgress: (share: number) => void): Promise<Outcome[][]>;
}

/** Slices asked for ahead of the one that is being waited for, for each worker. This bounds the memory of a run. */
const AHEAD = 3;

/** Slices are added up in their own order, so the results do not depend on how many workers there are. */
export async function runPlan(
  plan: Plan,
  workers: Workers,
  onProgress?: (fraction: number) => void,
): Promise<ScenarioResult[]> {
  const slices = Math.ceil(plan.paths / plan.slice);
  const tallies = plan.scenarios.map((scenario) => new Tally(plan, scenario));
  const asked: Promise<Outcome[][]>[] = [];
  const underWay = new Map<number, number>();
  let done = 0;
  const report = (): void => onProgress?.((done + sumOf([...underWay.values()])) / slices);
  while (done < slices) {
    while (asked.length < Math.min(AHEAD * workers.count, slices - done)) {
      const number = done + asked.length;
      const slice = workers.runSlice(plan, number, (share) => {
        if (number >= done) underWay.set(number, share);
        report();
      });
      // Its failure is met in its turn, or not at all if an earlier slice has failed.
      slice.catch(() => {});
      asked.push(slice);
    }
    for (const batch of await asked.shift()!) batch.forEach((outcome, s) => tallies[s].add(outcome));
    underWay.delete(done++);
    report();
  }
  return tallies.map((tally) => tally.result());
}
