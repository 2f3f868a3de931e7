import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { transform } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DEFAULT_SITE } from "../../cli/address";
import { versionOf } from "../../cli/manifest-version";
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

test("the page needs office.js and under 10 KB of gzipped script to associate the functions", () => {
  const scripts = [...built("taskpane.html").matchAll(/<script[^>]* src="?([^"? >]+)/g)].map(([, source]) => source);
  expect(scripts).toEqual(["https://appsforoffice.microsoft.com/lib/1/hosted/office.js", "taskpane.js"]);
  expect(gzipSync(built("taskpane.js")).length).toBeLessThan(10_000);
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

test("every kind of blank is a blank, a data type is its value, and an error that is needed is named", async () => {
  const excel = await FunctionHost.open(browser, server.url);
  const rich = (cell: object) => ({ value: JSON.stringify(cell) });
  const error = rich({ type: "Error", basicValue: "#N/A", errorType: "NotAvailable" });
  const formatted = rich({ type: "FormattedNumber", basicValue: 6100, numberFormat: "$0" });
  const spots = [[6100], [6100], [6100], [formatted], [error]];
  const rates = [[0], [null], [""], [0], [0]];
  const call = await excel.startAt({ rich: true }, "VANILLA", [["put"]], spots, [[6000]], [[1]], [[0.2]], rates);
  const [first, ...rest] = (await excel.answer(call)).value as unknown[][];
  expect(first).toEqual([expect.closeTo(433.5, -1)]);
  expect(rest).toMatchObject([first, first, first, [{ message: expect.stringMatching(/^spot, row 5: .* #N.A/) }]]);
});

test("no script, ours or a library's, has a lookbehind or syntax that Safari 15.4 lacks", async () => {
  const scripts = readdirSync(join(ROOT, "dist"), { recursive: true, encoding: "utf8" }).filter(
    (name) => name.endsWith(".js") && name !== "xg.js",
  );
  expect(scripts.join()).toContain("worker.");
  const found = scripts.flatMap(
    (name) =>
      built(name)
        .match(/\(\?<[=!].{0,40}/g)
        ?.map((text) => `${name}: ${text}`) ?? [],
  );
  expect(found).toEqual([]);
  // The others have been through esbuild already.
  const asPublished = scripts.filter((name) => /(charts|surfaces)\./.test(name));
  expect(asPublished).toHaveLength(2);
  for (const name of asPublished) {
    const [old, latest] = await Promise.all(
      ["safari15.4", "esnext"].map((target) => transform(built(name), { target })),
    );
    // For Safari, esbuild also puts brackets round some functions.
    expect(old.code.replace(/[()]/g, "") === latest.code.replace(/[()]/g, ""), name).toBe(true);
  }
});

test("the built manifest's version is the build's time", () => {
  expect(versionOf(built("manifest.xml"))).toMatch(/^20\d\d(\.\d{1,4}){3}$/);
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
