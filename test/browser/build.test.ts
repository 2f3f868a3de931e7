import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DEFAULT_SITE } from "../../cli/address";
import type { Server } from "../../cli/server";
import { discover } from "../../functions/runtime/discover";
import { FunctionHost } from "./runtime/host";
import { valueError } from "./runtime/value-error";
import { launchBrowser, ROOT, serveBuild } from "./support/browser";

const built = (path: string) => readFileSync(join(ROOT, "dist", path), "utf8");
const declared = (): { id: string; helpUrl: string }[] => JSON.parse(built("functions.json")).functions;
let browser: Browser, server: Server;

beforeAll(async () => void ([browser, server] = await Promise.all([launchBrowser(), serveBuild()])));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test("the page needs office.js and under 250 KB of gzipped script to associate the functions", () => {
  const scripts = [...built("taskpane.html").matchAll(/<script[^>]* src="?([^"? >]+)/g)].map(([, source]) => source);
  expect(scripts).toEqual(["https://appsforoffice.microsoft.com/lib/1/hosted/office.js", "taskpane.js"]);
  expect(gzipSync(built("taskpane.js")).length).toBeLessThan(250_000);
});

test("every function in the source is in functions.json, and answers through office.js", async () => {
  const ids = declared().map(({ id }) => id);
  expect(ids).toEqual(discover().functions.map(({ metadata }) => metadata.id));
  const excel = await FunctionHost.open(browser, server.url);
  const tooMany = Array(30).fill(1);
  const answers = await Promise.all(ids.map((id) => excel.call(id, ...tooMany)));
  expect(answers).toEqual(ids.map((id) => valueError(`XG.${id} takes`)));
});

test("a message names the real cell, and in a grid a bad input is an error in its own cell", async () => {
  for (const each of declared())
    expect(each).toMatchObject({ result: { dimensionality: "matrix" }, options: { requiresParameterAddresses: true } });
  const excel = await FunctionHost.open(browser, server.url);
  const book = (strike: number) => [
    ["product", "strike", "expiry"],
    ["call", strike, "3M"],
  ];
  const market = [
    ["name", "spot", "vol"],
    ["A", 6100, 0.2],
  ];
  const placing = { addresses: ["'My sheet'!B3:D4", "Market!F1:F2"] };
  const calls = await Promise.all([
    excel.startAt(placing, "PRICE", book(6000), market, null),
    excel.startAt(placing, "PRICE", book(-5), market, null),
    excel.startAt(placing, "VANILLA", [["call"]], [[6100], ["n/a"]], [[6000]], [["3M"]], [[0.2]]),
  ]);
  const [price, refusal, grid] = await Promise.all(calls.map((call) => excel.answer(call)));
  expect(refusal).toEqual(valueError(/^'My sheet'!C4: book, row 2, column strike: found -5/));
  expect(grid.value).toMatchObject([
    [expect.closeTo((price.value as number[][])[0][0], 8)],
    [{ type: "Error", basicValue: "#VALUE!", message: expect.stringMatching(/^Market!F2: spot, row 2: found "n.a"/) }],
  ]);
});

test("functions.json sets only the flag that Office 2021 can take", () => {
  expect(Object.keys(JSON.parse(built("functions.json"))).filter((key) => key.startsWith("allow"))).toEqual([
    "allowCustomDataForDataTypeAny",
  ]);
});

test("every address in the manifest is a built file", () => {
  const paths = built("manifest.xml")
    .split(DEFAULT_SITE)
    .slice(1)
    .map((rest) => rest.split('"')[0]);
  expect(paths).toContain("/taskpane.html");
  expect(paths.filter((path) => !existsSync(join(ROOT, "dist", path)))).toEqual([]);
});

test("every help link lands on its function's heading, in a page that makes no outside request", async () => {
  const page = await browser.newPage();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  for (const { id, helpUrl } of declared()) {
    await page.goto(helpUrl.replace(DEFAULT_SITE, server.url));
    expect(await page.textContent(":target")).toBe(`XG.${id}`);
  }
  expect(requests.filter((url) => !url.startsWith(server.url))).toEqual([]);
});

test("the built command runs", () => {
  expect(execFileSync(process.execPath, [join(ROOT, "dist/xg.js"), "--help"], { encoding: "utf8" })).toContain(
    "xg serve",
  );
});
