import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { Scheduler } from "../functions/runtime/scheduler";
import { hedgeStdev } from "../functions/simulation";
import type { Outcome } from "../src/risk/hedging/batch";
import type { Plan } from "../src/risk/hedging/plan";
import { runPlan } from "../src/risk/hedging/run";
import { type Bench, type Figure, inTurns, runPeer, time, type Timing } from "./harness";
import { AUTOCALL, DAILY, MARKET, marketWith, planFor, runHere, sold, WORST_OF } from "./simulation-runs";

type Report = (figure: Figure) => void;

const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const cpuTime = (plan: Plan): Promise<number> => time(() => runHere(plan), { clock: "cpu", warmUps: 2 });

/** Chicot's Table 2. */
const [HEADER, ...SEVEN] = [
  ["name", "delta", "gamma", "ratio", "trigger", "delta cost", "strike cost"],
  [1, "daily", "rehedge", "match", 0.2, 0.0001, 0.005],
  ...[0.5, 0.1, "match"].map((ratio, i) => [i + 2, "daily", "initial", ratio, 0, 0.0001, 0.005]),
  ...["daily", "initial", "none"].map((delta, i) => [i + 5, delta, "none", 0, 0, 0.0001, 0.005]),
];

/** Reports the nanoseconds a path-step of ours and of a peer, which gives nothing if it is not installed. */
async function compare(
  report: Report,
  { trade, peer, atLeast }: { trade: string; peer: string; atLeast: number },
  runs: () => Plan[],
  theirs: () => number | undefined,
): Promise<void> {
  const steps = runs().reduce((sum, plan) => sum + plan.paths * plan.steps, 0);
  const runAll = async (): Promise<void> => {
    for (const plan of runs()) await runHere(plan);
  };
  const ours = async (timing: Timing): Promise<number> => (1e6 * (await time(runAll, timing))) / steps;
  report({ name: `${trade}, a path-step in the first run`, value: await ours({ runs: 1, warmUps: 0 }), unit: "ns" });
  const warm = (): Promise<number> => ours({ clock: "cpu", warmUps: 2 });
  const [own, other, ratio] = await inTurns(warm, () => theirs() ?? NaN);
  report({ name: `${trade}, a path-step on one core`, value: own, unit: "ns" });
  if (Number.isNaN(other)) return;
  report({ name: `the same in ${peer}`, value: other, unit: "ns" });
  report({ name: `speed over ${peer}'s`, value: ratio, unit: "times", atLeast });
}

async function againstPeers(report: Report): Promise<void> {
  await compare(
    report,
    { trade: "worst-of binary", peer: "NumPy", atLeast: 5 },
    () => [planFor(WORST_OF, DAILY, 200_000, 90)],
    () => JSON.parse(runPeer({ script: beside("simulation_numpy.py"), needs: ["numpy", "scipy"] }) ?? "{}").ns,
  );

  // NumPy's script is for no correlation, as in the paper, and that case has a shorter kernel here too.
  const [free, tied] = [0, 0.5].map(
    (correlation) => () => cpuTime(planFor(WORST_OF, DAILY, 50_000, 90, marketWith(correlation))),
  );
  const [, , slower] = await inTurns(free, tied);
  report({ name: "time with a correlation, over that with none", value: slower, unit: "times" });

  // QuantLib's example hedges a one-month call on 50,000 paths of 21 steps, and then of 84.
  const call = sold({ product: "call", underlying: "A", strike: 100, expiry: "1M" });
  await compare(
    report,
    { trade: "vanilla", peer: "QuantLib", atLeast: 50 },
    () => [21, 84].map((steps) => planFor(call, DAILY, 50_000, steps)),
    () => {
      const start = performance.now();
      if (spawnSync("DiscreteHedging").status === 0) return (1e6 * (performance.now() - start)) / (50_000 * (21 + 84));
      console.log("  No comparison: it needs QuantLib's DiscreteHedging on PATH (Debian: quantlib-examples).");
    },
  );
}

async function sharedPaths(report: Report): Promise<void> {
  const together = await cpuTime(planFor(WORST_OF, [HEADER, ...SEVEN], 32_768, 90));
  let apart = 0;
  for (const scenario of SEVEN) apart += await cpuTime(planFor(WORST_OF, [HEADER, scenario], 32_768, 90));
  report({ name: "seven scenarios together, over seven runs", value: together / apart, unit: "times", atMost: 0.7 });
}

/** The add-in's own scheduler, with Node's workers in the place of a browser's. */
function poolOf(program: string, count: number): { run(plan: Plan): Promise<unknown>; close(): Promise<unknown> } {
  const workers: Worker[] = [];
  const scheduler = new Scheduler(count, () => {
    const worker = new Worker(program);
    workers.push(worker);
    const perform = async (_: string, args: unknown[]): Promise<unknown> => {
      worker.postMessage(args);
      return (await once(worker, "message"))[0];
    };
    return { perform, stop: () => void worker.terminate() };
  });
  const runSlice = (plan: Plan, slice: number): Promise<Outcome[][]> =>
    scheduler.run("", [plan, slice]) as Promise<Outcome[][]>;
  return {
    run: (plan) => runPlan(plan, { count, runSlice }),
    close: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}

async function inWorkers(report: Report, program: string): Promise<void> {
  const pools = [2, 1].map((count) => poolOf(program, count));
  const [two, one] = pools.map(
    (pool) => () => time(() => pool.run(planFor(WORST_OF, DAILY, 1e6, 90)), { runs: 1, warmUps: 0 }),
  );
  for (const warmUp of [two, one]) await warmUp();
  const [, , gain] = await inTurns(two, one);
  await Promise.all(pools.map((pool) => pool.close()));
  report({ name: "speed of two workers over one's", value: gain, unit: "times", atLeast: 1.7 });

  const typed = sold({ product: "custom", payoff: "IF(MIN(S1,S2)>105,1,0)" });
  for (const [name, book, steps] of [
    ["typed two-asset payoff", typed, 90],
    ["two-year autocall", AUTOCALL, 504],
  ] as const) {
    const onFreshWorkers = (): Promise<unknown> => {
      const pool = poolOf(program, 2);
      return pool.run(planFor(book, DAILY, 100_000, steps, marketWith(0.5))).finally(pool.close);
    };
    const cold = await time(onFreshWorkers, { runs: 3, warmUps: 0 });
    report({
      name: `${name}, 100,000 paths of ${steps} steps on two workers`,
      value: cold / 1000,
      unit: "s",
      atMost: 10,
    });
  }
}

const bench: Bench = async (report) => {
  await againstPeers(report);
  await sharedPaths(report);
  const stdev = await time(() => hedgeStdev(WORST_OF, MARKET, 90));
  report({ name: "HEDGE.STDEV of the worst-of binary", value: stdev, unit: "ms", atMost: 200 });

  // A bundle, so that neither a worker nor the memory figure carries the TypeScript loader.
  const folder = mkdtempSync(join(tmpdir(), "xg-bench-"));
  try {
    const program = join(folder, "runs.mjs");
    buildSync({
      entryPoints: [beside("simulation-runs.ts")],
      outfile: program,
      bundle: true,
      minify: true,
      platform: "node",
      format: "esm",
    });
    await inWorkers(report, program);
    for (const paths of [100_000, 10_000_000]) {
      const peak = Number(
        execFileSync(process.execPath, [program, "--peak-memory", String(paths)], { encoding: "utf8" }),
      );
      report({ name: `peak memory at ${paths.toLocaleString("en-US")} paths`, value: peak, unit: "MB", atMost: 200 });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
};

export default bench;
