import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import type { Server } from "../../cli/server";
import { EXAMPLE_NAMES } from "../../scripts/build/example-names";
import { table, xg } from "../unit/support/sheet";
import { FunctionHost } from "./runtime/host";
import { valueError } from "./runtime/value-error";
import { launchBrowser, serveBuild } from "./support/browser";

const { book, market } = EXAMPLE_NAMES;
const daily = table({ name: "daily", "delta cost": 0.0001 });
const LONG = [["paths=100000000"]];
let browser: Browser, server: Server, excel: FunctionHost;

beforeAll(async () => void ([browser, server] = await Promise.all([launchBrowser(), serveBuild()])));
beforeEach(async () => void (excel = await FunctionHost.open(browser, server.url)));
afterEach(() => excel.page.close());
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function expectTheSameAsOneThread(seed: number, trades = book, paths = 20_000, digits = 7) {
  const args = [trades, market, daily, [[`paths=${paths}; seed=${seed}`]]];
  const [{ value }, alone] = await Promise.all([excel.call("HEDGE.SIM", ...args), xg("HEDGE.SIM", ...args)]);
  // The two engines' own exp and log may differ in the last digit.
  const close = (cell: unknown) => (typeof cell === "number" ? expect.closeTo(cell, digits) : cell);
  expect(value).toEqual(alone.map((row: unknown[]) => row.map(close)));
}

test("a pool of workers gives the table that one thread does", () => expectTheSameAsOneThread(1));

test("workers with no SIMD, as in Safari before 16.4, give the same table to single precision", async () => {
  await excel.page.context().route("**/worker.*.js", async (route) => {
    const noSimd = "WebAssembly.validate = () => false; delete WebAssembly.Module;";
    await route.fulfill({ contentType: "text/javascript", body: noSimd + (await (await route.fetch()).text()) });
  });
  await expectTheSameAsOneThread(6, book, 1000, 2);
  expect(await excel.page.workers()[0].evaluate("'Module' in WebAssembly")).toBe(false);
});

test("a range that goes to its worker in chunks arrives whole", () => {
  const blanks = Array.from({ length: 9000 }, () => book[0].map(() => ""));
  return expectTheSameAsOneThread(5, [...book, ...blanks, ...book.slice(1)]);
});

test("a cancelled run says so, and the next run works", async () => {
  const run = await excel.start("HEDGE.SIM", book, market, daily, LONG);
  expect((await excel.call("MAC", book, market, null)).ok).toBe(true);
  await excel.recalculate(run, "HEDGE.SIM", book, market, daily, [["paths=2"]]);
  expect(await excel.answer(run)).toEqual(valueError(/cancelled/));
  await expectTheSameAsOneThread(2);
});

test("a worker that dies in a run gives a clear error, and the next run works", async () => {
  await expectTheSameAsOneThread(3);
  const dieOnThirdJob = "let jobs = 0; addEventListener('message', () => ++jobs === 3 && self.close())";
  await excel.page.workers()[0].evaluate(dieOnThirdJob);
  expect(await excel.call("HEDGE.SIM", book, market, daily, LONG)).toEqual(valueError(/worker stopped/));
  await expectTheSameAsOneThread(4);
});
