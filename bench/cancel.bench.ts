// How long workers run on after a change of input has cancelled their call, in Chromium, on the build in dist/.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { findChromium } from "../scripts/chromium";
import { FunctionHost } from "../test/browser/runtime/host";
import { launchBrowser, serveBuild } from "../test/browser/support/browser";
import { type Bench, median } from "./harness";
import { AUTOCALL, DAILY, marketWith, sold, WORST_OF } from "./simulation-runs";

const MARKET = [...marketWith(0.5), ...["C", "D", "E"].map((name) => [name, 100, 0.25, 0.5])];
const TYPED = sold({ product: "custom", underlying: "A, B, C", payoff: "IF(MIN(S1,S2,S3)>95,1,0)" });
const FIVE = sold({ product: "worst-of", underlying: "A, B, C, D, E", strike: 95 });

const CALLS: Record<string, [string, ...unknown[]]> = {
  "simulation of the worst-of binary": ["HEDGE.SIM", WORST_OF, MARKET, DAILY, [["paths=100m"]]],
  "simulation of the autocall": ["HEDGE.SIM", AUTOCALL, MARKET, DAILY, [["paths=1m"]]],
  "simulation of a typed payoff on three assets": ["HEDGE.SIM", TYPED, MARKET, DAILY, null],
  "CC of a worst-of on five assets": ["CC.TOTAL", FIVE, MARKET, null],
};

/** Milliseconds into the call. The early ones catch a worker as it sets up. */
const MOMENTS = [400, 700, 1000, 1500, 2500];
/** Longer than Chromium takes to end a worker by force. */
const WATCH_MS = 2500;

/** A worker whose job ends within the scheduler's grace is kept, and counts as zero. */
async function lingering(excel: FunctionHost, call: [string, ...unknown[]], moment: number): Promise<number> {
  const run = await excel.start(...call);
  await sleep(moment);
  const began = performance.now();
  let longest = 0;
  for (const worker of excel.page.workers()) worker.on("close", () => (longest = performance.now() - began));
  // With no arguments, the new call is refused and starts no work of its own.
  await excel.recalculate(run, call[0]);
  await sleep(WATCH_MS);
  return longest;
}

const bench: Bench = async (report) => {
  if (!findChromium() || !existsSync(new URL("../dist", import.meta.url)))
    return console.log("  It needs a build and a browser, and `npm test` leaves both.");
  const [browser, server] = await Promise.all([launchBrowser(), serveBuild()]);
  try {
    const excel = await FunctionHost.open(browser, server.url);
    await sleep(WATCH_MS);
    for (const [name, call] of Object.entries(CALLS)) {
      const times: number[] = [];
      for (const moment of MOMENTS) times.push(await lingering(excel, call, moment));
      report({ name: `${name}, median`, value: median(times), unit: "ms", atMost: 200 });
      report({ name: "the longest", value: Math.max(...times), unit: "ms", atMost: 200 });
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
};

export default bench;
