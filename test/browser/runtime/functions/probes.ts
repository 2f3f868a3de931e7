// Worksheet functions that exercise the runtime. They are built in place of the real ones.
import type cell from "../../../../functions/jobs/cell";
import { POOL_SIZE, runJob } from "../../../../functions/runtime/pool";
import { checkpoint, longWorkAhead } from "../../../../src/budget";
import { InputError } from "../../../../src/errors";

let spins = 0;

/**
 * Gives back its arguments.
 * @customfunction ECHO ECHO
 */
export function echo(first: unknown, second?: unknown[][]): unknown[][] {
  return [[JSON.stringify([first, second])]];
}

/**
 * Works for a time, then tells where it ran and how many spins that thread has finished.
 * @customfunction SPIN SPIN
 */
export function spin(milliseconds: number, label?: string): unknown[][] {
  for (const end = performance.now() + milliseconds; performance.now() < end;) checkpoint();
  return [[typeof document === "undefined" ? "worker" : "sheet", ++spins, label ?? ""]];
}

/**
 * Gives one column of this many texts, of 10,000 characters each.
 * @customfunction LARGE LARGE
 */
export function large(rows: number): unknown[][] {
  return Array(rows).fill(["x".repeat(10_000)]);
}

/**
 * Works until the test lets its worker go, then tells how often that worker has started such work.
 * @customfunction WAIT WAIT
 */
export async function wait(): Promise<number> {
  longWorkAhead();
  spins++;
  await new Promise((letGo) => Object.assign(self, { letGo }));
  return spins;
}

/**
 * Goes wrong in the way that is named.
 * @customfunction FAIL FAIL
 */
export function fail(how: string, inWorker?: boolean): number {
  if (inWorker) longWorkAhead();
  if (how === "input") throw new InputError("book, row 2: the strike is missing.");
  if (how === "bug") throw new TypeError("x is undefined");
  return NaN;
}

/**
 * Ends its worker in the middle of the job, with an uncaught error or without a word.
 * @customfunction DIE DIE
 */
export async function die(silently: boolean): Promise<number> {
  longWorkAhead();
  setTimeout(() => {
    if (!silently) throw new Error("out of memory");
    self.close();
  });
  return new Promise(() => {});
}

/**
 * Spreads 60 ms slices over the pool, and counts the ones that end in `slicesDone`.
 * @customfunction FAN FAN
 */
export async function fan(slices: number, invocation?: CustomFunctions.CancelableInvocation): Promise<number> {
  const slice = async () => {
    await runJob<typeof cell>("cell", ["SPIN", [60]], { signal: invocation?.signal });
    Object.assign(self, { slicesDone: (Reflect.get(self, "slicesDone") ?? 0) + 1 });
  };
  await Promise.all(Array.from({ length: slices }, slice));
  return POOL_SIZE;
}

/**
 * Solves a small integer program, whose optimum is 13.
 * @customfunction SOLVE SOLVE
 */
export async function solve(): Promise<number> {
  longWorkAhead();
  const highs = await (await import("highs")).default();
  return highs.solve("Maximize\n 5 x + 4 y\nSubject To\n 3 x + 2 y <= 7.5\nBounds\n y <= 2\nGeneral\n x y\nEnd")
    .ObjectiveValue;
}
