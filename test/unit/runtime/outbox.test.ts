import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Outbox } from "../../../functions/runtime/outbox";

const MB = 1_000_000;
let outbox: Outbox, handed: unknown[];

beforeEach(() => {
  vi.useFakeTimers();
  [outbox, handed] = [new Outbox(), []];
});
afterEach(() => void vi.useRealTimers());

function send(name: string, bytes: number, isWanted = () => true) {
  const sent = outbox.send([name], bytes, isWanted);
  if (sent instanceof Promise) void sent.then((rows) => rows && handed.push(rows));
  else handed.push(sent);
}

/** The next message that office.js would write. */
async function message(after = 0) {
  await vi.advanceTimersByTimeAsync(after);
  return JSON.parse(JSON.stringify(handed.splice(0))).join();
}

test("small results leave together, a large one alone, and all in their order", async () => {
  [10, 10, 4 * MB, 10, 1.5 * MB, 1.5 * MB].forEach((bytes, i) => send("abcdef"[i], bytes));
  expect(handed).toHaveLength(2);
  expect([await message(), await message(), await message(), await message()]).toEqual(["a,b", "c", "d,e", "f"]);
  send("g", 4 * MB);
  expect(handed).toHaveLength(1);
});

test("a result waits for a slow message, and is dropped if it is cancelled meanwhile", async () => {
  send("a", 10);
  await message();
  send("b", 3 * MB);
  send("c", 3 * MB, () => false);
  send("d", 3 * MB);
  expect([await message(20_000), await message()]).toEqual(["b", "d"]);
});

test("results still leave if their writing is never seen", async () => {
  for (const name of "abc") send(name, 3 * MB);
  await vi.advanceTimersByTimeAsync(3_000);
  expect(handed).toHaveLength(2);
  await vi.advanceTimersByTimeAsync(3_000);
  expect(handed).toHaveLength(3);
});
