import { setImmediate as nextTurn } from "node:timers/promises";
import { serialize } from "node:v8";
import { createBoundary } from "../functions/runtime/boundary";
import { FUNCTIONS } from "../functions/runtime/catalog";
import { sendAhead } from "../functions/runtime/chunked-ranges";
import { exampleCall } from "../scripts/build/example-call";
import { CAPACITY } from "../src/tables";
import type { Bench } from "./harness";

const NAMES = Array.from({ length: CAPACITY.underlyings }, (_, i) => `U${i}`);

const LARGEST: Record<string, unknown[][]> = {
  book: [
    ["id", "product", "underlying", "type", "strike", "expiry", "quantity", "knock", "barrier"],
    ...Array.from({ length: CAPACITY.rows }, (_, i) => {
      const knock = i % 2 === 0 ? ["down-out", 80] : [0, 0];
      return [
        `T${i}`,
        knock[0] ? "barrier" : "vanilla",
        NAMES[i % NAMES.length],
        "call",
        90 + (i % 20),
        0.5,
        100,
        ...knock,
      ];
    }),
  ],
  market: [
    ["name", "spot", "vol", ...NAMES],
    ...NAMES.map((name, i) => [name, 100, 0.2, ...NAMES.map((_, j) => (i === j ? 1 : 0.3))]),
  ],
  vector: Array.from({ length: CAPACITY.vector }, (_, i) => [1 + i / 1000]),
};

function largestFor(name: string): unknown[][] | undefined {
  if (/^(book|position|reference|legs)$/.test(name)) return LARGEST.book;
  if (name.startsWith("market")) return LARGEST.market;
  return /^(strikes?|spots1|spotShifts|rowValues|gradient|periods|expiries)$/.test(name) ? LARGEST.vector : undefined;
}

/** A message to a worker costs this thread the writing of it, and the answer comes in a later turn of the event loop. */
async function post(message: unknown): Promise<void> {
  serialize(message);
  await nextTurn();
}

/** The longest that the event loop waits for a turn during `work`, in milliseconds. */
async function longestHold(work: () => Promise<unknown>): Promise<number> {
  let [longest, last, done] = [0, performance.now(), false];
  void work().finally(() => (done = true));
  while (!done) {
    await nextTurn();
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
  }
  return longest;
}

/** Each function's example, with one argument after another, and then all, as large as is allowed. */
const bench: Bench = async (report) => {
  const holds: { name: string; value: number }[] = [];
  for (const [id, target] of FUNCTIONS) {
    const { args } = exampleCall(target.example);
    const names = target.metadata.parameters.map(({ name }) => name);
    const large = names.filter(largestFor);
    for (const chosen of large.length > 1 ? [...large.map((name) => [name]), large] : [large]) {
      if (chosen.length === 0 || target.fansOut) continue;
      const given = names.map((name, i) => (chosen.includes(name) ? largestFor(name) : args[i]));
      const call = createBoundary(FUNCTIONS, async (_, handed) => {
        await post(await sendAhead([id, handed], (_, rows) => post(rows)));
        return [[0]];
      });
      const attempt = async (): Promise<unknown> => call(id, given);
      const value = await longestHold(() => attempt().catch(() => undefined));
      holds.push({ name: `${id}, with the largest ${chosen.join(" and ")}`, value });
    }
  }
  for (const { name, value } of holds.sort((a, b) => b.value - a.value).slice(0, 3))
    report({ name: `Sheet's thread held by ${name}`, value, unit: "ms", atMost: 1000 });
};

export default bench;
