import { expect, test } from "vitest";
import { ChunkedRanges, sendAhead } from "../../../functions/runtime/chunked-ranges";

const range = (rows: number, row: (i: number) => unknown) => Array.from({ length: rows }, (_, i) => row(i));

const ODD = [-0, NaN, "", true, null, { code: "#N/A" }];
const BOOK = range(12_345, (i) => [`T${i}`, i, ODD[i % ODD.length], "call"].slice(0, 4 - (i % 3)));
const MARKET = range(201, (i) => range(200, (j) => i - j));

/** What a worker ends up with, and the cells in each message on the way. */
async function handOver(args: unknown[], worker = new ChunkedRanges()) {
  const messages: number[] = [];
  const rest = await sendAhead(args, async (ticket, rows) => {
    messages.push(rows.flat().length);
    worker.receive(ticket, structuredClone(rows));
  });
  return { args: worker.reassemble(structuredClone(rest)), messages, last: rest.flat(Infinity).length };
}

test("a cell's large ranges arrive whole and in their places, and no message is large", async () => {
  const given = ["EXPLAIN", [BOOK, MARKET, [["units=desk"]], null, MARKET.toReversed()]];
  const { args, messages, last } = await handOver(given);
  expect(args).toEqual(given);
  expect(Math.max(...messages, last)).toBeLessThanOrEqual(20_000);
});

test("small ranges and other arguments go with the job", async () => {
  const given = [BOOK.slice(0, 500), range(30_000, (i) => i), [], [[]], { paths: 2 }, undefined, null, 0];
  expect(await handOver(given)).toMatchObject({ args: given, messages: [] });
});

test("the rows of a hand-over that failed do not join the next job's", async () => {
  const worker = new ChunkedRanges();
  const failing = sendAhead([BOOK], async (ticket, rows) => {
    worker.receive(ticket, rows);
    throw new Error("could not be cloned");
  });
  await expect(failing).rejects.toThrow("could not be cloned");
  expect((await handOver([MARKET], worker)).args).toEqual([MARKET]);
});
