import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Route } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import type { Server } from "../../../cli/server";
import { launchBrowser, ROOT, serveBuild } from "../support/browser";
import { FunctionHost } from "./host";
import { valueError } from "./value-error";

const HOUR = 3_600_000;
const PATIENTLY = { timeout: 30_000 };
const scratch = mkdtempSync(join(tmpdir(), "xg-runtime-"));
let browser: Browser, server: Server, site: string, excel: FunctionHost;

beforeAll(async () => {
  const args = ["--config", "test/browser/runtime/webpack.config.js", "--env", `out=${join(scratch, "tools", "xg")}`];
  execFileSync(process.execPath, ["node_modules/webpack/bin/webpack.js", ...args], { cwd: ROOT });
  [browser, server] = await Promise.all([launchBrowser(), serveBuild(scratch)]);
  site = `${server.url}/tools/xg`; // Below the root, as a bank may host it
});
beforeEach(async () => void (excel = await FunctionHost.open(browser, site)));
afterEach(() => excel.page.close());
afterAll(async () => {
  await Promise.all([browser?.close(), server?.close()]);
  rmSync(scratch, { recursive: true });
});

const slicesDone = () => excel.page.evaluate<number>("self.slicesDone ?? 0");

test("a quick call runs on the sheet's thread and starts no worker", async () => {
  expect((await excel.call("SPIN", 0, null)).value).toEqual([["sheet", 1, ""]]);
  expect(excel.page.workers()).toEqual([]);
});

test("a stale functions.json, which leaves out a newer argument, does no harm", async () => {
  expect((await excel.call("ECHO", "a")).value).toEqual([['["a",null]']]);
});

test.each([false, true])("failures are #VALUE! with a message (in a worker: %s)", async (inWorker) => {
  const answers = await Promise.all(["input", "bug", "nan"].map((how) => excel.call("FAIL", how, inWorker)));
  expect(answers).toEqual([
    valueError(/^book, row 2: the strike is missing\.$/),
    valueError(/^XG\.FAIL failed because of a fault in XG.*x is undefined/),
    valueError(/^XG\.FAIL has no finite value/),
  ]);
});

test("a long call moves to a worker, which is kept with its state, and is not calculated twice", async () => {
  expect((await excel.call("SPIN", 200, "a")).value).toEqual([["worker", 1, "a"]]);
  expect((await excel.call("SPIN", 200, "b")).value).toEqual([["worker", 2, "b"]]);
  expect((await excel.call("SPIN", 200, "a")).value).toEqual([["worker", 1, "a"]]);
  expect(excel.page.workers()).toHaveLength(1);
});

test("the sheet answers during a long call, and cancelling that call ends its worker", async () => {
  await excel.call("SPIN", 200, null);
  const long = await excel.start("SPIN", HOUR, null);
  expect((await excel.call("SPIN", 0, null)).value).toEqual([["sheet", 1, ""]]);
  // Chromium lets a terminated worker run on for two seconds, so the worker must end by itself.
  await excel.page.evaluate("Worker.prototype.terminate = () => {}");
  await excel.cancel(long);
  await expect.poll(() => excel.page.workers().length, PATIENTLY).toBe(0);
  expect((await excel.call("SPIN", 200, "next")).value).toEqual([["worker", 1, "next"]]);
});

test("a cell overtakes a long run, and no slice of the run is counted after it is cancelled", async () => {
  const run = await excel.start("FAN", 50_000);
  await expect.poll(slicesDone, PATIENTLY).toBeGreaterThan(2);
  expect((await excel.call("SPIN", 200, "cell")).value).toEqual([["worker", expect.any(Number), "cell"]]);
  await excel.recalculate(run, "FAN", 0);
  expect(await excel.answer(run)).toEqual(valueError(/cancelled/));
  const done = await slicesDone();
  expect((await excel.call("FAN", 3)).ok).toBe(true);
  expect(await slicesDone()).toBe(done + 3);
});

test("a recalculation joins the work that it cancelled, whichever comes first", async () => {
  await excel.call("ECHO", "the engine has loaded");
  await excel.page.clock.install();
  await excel.page.clock.pauseAt(Date.now() + HOUR);
  const [worker, first] = await Promise.all([excel.page.waitForEvent("worker"), excel.start("WAIT")]);
  await expect.poll(() => worker.evaluate("'letGo' in self"), PATIENTLY).toBe(true);
  await excel.cancel(first);
  await excel.page.clock.runFor(1500);
  const last = await excel.recalculate(await excel.start("WAIT"), "WAIT");
  await excel.page.clock.runFor(5000);
  await excel.page.clock.resume();
  expect(excel.page.workers()).toEqual([worker]);
  await worker.evaluate("letGo()");
  expect((await excel.answer(last)).value).toEqual([[1]]);
});

test("large results leave one at a time", async () => {
  const sizes = [300, 480, 301, 1];
  const calls = await Promise.all(sizes.map((rows) => excel.start("LARGE", rows)));
  await excel.answer(calls[3]);
  expect(await excel.page.evaluate("Object.values(answers).map(({ value }) => value.length)")).toEqual(sizes);
  expect(await excel.page.evaluate("largestMessage")).toBeLessThan(5_000_000);
});

test.each([false, true])("a worker's death is told, and the next call works (silent: %s)", async (silently) => {
  expect(await excel.call("DIE", silently)).toEqual(valueError(/worker stopped.*Calculate again/));
  expect((await excel.call("SPIN", 200, null)).value).toEqual([["worker", 1, ""]]);
});

test.each(["worker.*.js", "*.js"])("a worker that cannot fetch %s is told, and later recovers", async (pattern) => {
  await excel.call("ECHO", "the engine has loaded");
  const context = excel.page.context();
  const blocked = (url: URL) =>
    url.pathname.includes("/chunks/") && url.pathname.includes("/worker.") === (pattern !== "*.js");
  await context.route(blocked, (route) => route.abort());
  expect(await excel.call("SPIN", 200, null)).toEqual(valueError(/worker stopped.*connection/));
  await context.unroute(blocked);
  expect((await excel.call("SPIN", 200, null)).ok).toBe(true);
});

test("calls wait for the engine, which is fetched again if that fails", async () => {
  let hold: (route: Route) => void;
  const nextFetch = () => new Promise<Route>((resolve) => (hold = resolve));
  await excel.page.route("**/chunks/engine.*.js", (route) => hold(route));
  let fetched = nextFetch();
  await excel.page.reload({ waitUntil: "domcontentloaded" });
  await excel.page.waitForFunction("window.post");
  const failed = await excel.start("ECHO", "a");
  await (await fetched).abort();
  expect(await excel.answer(failed)).toEqual(valueError(/could not be loaded/));

  fetched = nextFetch();
  const cancelled = await excel.start("ECHO", "b");
  const kept = await excel.recalculate(cancelled, "ECHO", "c");
  await (await fetched).continue();
  expect(await excel.answer(cancelled)).toEqual(valueError(/cancelled/));
  expect((await excel.answer(kept)).value).toEqual([['["c",null]']]);
});

test("the integer solver loads in a worker from the add-in's own site", async () => {
  expect(await excel.call("SOLVE")).toMatchObject({ ok: true, value: [[13]] });
});
