import { afterEach, expect, test, vi } from "vitest";
import { fewestTrades } from "../../../src/risk/limits/plan/fewest";
import type { Need } from "../../../src/risk/limits/plan/groups";
import { loadSolver } from "../../../src/risk/limits/plan/solver";
import { BOOK, MARKET } from "../portfolio/support";
import { table, xg } from "../support/sheet";

afterEach(() => void vi.restoreAllMocks());

/** Makes this machine seem to take a minute between any two looks at the clock. */
function slowDown() {
  let now = Date.now();
  for (const clock of [performance, Date]) vi.spyOn(clock, "now").mockImplementation(() => (now += 60_000));
}

const need = (effects: number[], lower: number, upper: number, name = "the delta"): Need => {
  return { name, lower, upper, rounding: 0, effects: new Map(effects.entries()) };
};

/** Limits that each instrument moves, in no pattern. */
const scattered = (limits: number, instruments: number, width: number): Need[] =>
  Array.from({ length: limits }, (_, i) => {
    const effects = Array.from({ length: instruments }, (_, j) => Math.sin(1 + 7.3 * i * i + 3.1 * j * j + i * j));
    return need(effects, 900 * Math.cos(i) - width, 900 * Math.cos(i) + width);
  });

test("a search that uses up its work ends at the same plan on a slow machine", async () => {
  const plan = await fewestTrades(scattered(8, 30, 150), 0.15);
  expect(plan.doubt).toBe("stopped");
  slowDown();
  expect(await fewestTrades(scattered(8, 30, 150), 0.15)).toEqual(plan);
  expect((await fewestTrades(scattered(2, 4, 10), 10)).doubt).toBeUndefined();
});

test("the solver tells a proof from a stop and from a failure", async () => {
  const { solve } = await loadSolver();
  const statusOf = (by: number, lower: number, seconds?: number) =>
    solve([{ cost: 1, lower: 0, upper: 3, whole: true }], [{ terms: [[0, by]], lower, upper: 9 }], seconds).status;
  const statuses = [statusOf(2, 5), statusOf(2, 7), statusOf(2, 5, 0), statusOf(1e18, 5)];
  expect(statuses).toEqual(["optimal", "infeasible", "stopped", "failed"]);
});

test("numerical trouble is not called a conflict", async () => {
  const needs = [need([1e40, 1], 1, 2), need([1, 1e40], 1, 2, "the gamma")];
  await expect(fewestTrades(needs, 10)).rejects.toThrow(/the gamma may be possible to meet, but .* numerical trouble/);
});

test("a search for whole lots that runs out of work does not say that there are none", async () => {
  await expect(fewestTrades(scattered(4, 9, 1e-5), 1e-9, 1)).rejects.toThrow(
    /may be possible to meet, but .* time limit/,
  );
});

test("revaluation runs, or is refused, alike on a slow machine, and its advice works", () => {
  const revalued = (options: string) => xg("VAR", BOOK, MARKET, `method=full revaluation; ${options}`)[1];
  const both = () => [revalued("paths=4000; seconds=0.3"), revalued("seconds=0.3")];
  const [run, refusal] = both();
  expect([run[1], refusal[1]]).toEqual([expect.any(Number), expect.stringMatching(/^not run: it needs about/)]);
  slowDown();
  expect(both()).toEqual([run, refusal]);
  expect(revalued(`${/paths=\d+/.exec(refusal[2])![0]}; seconds=0.3`)[1]).toBeCloseTo(run[1], -1);
});

test("a typed payoff on three underlyings whose vols move is refused before any path is priced", () => {
  const market = table(
    ...["A", "B", "C"].map((name) => ({ name, spot: 97, vol: 0.2, correlation: 0.4, "vol of vol": 1 })),
  );
  const book = table({ product: "custom", underlying: "A, B, C", payoff: "MAX(MIN(A,B,C)-95,0)", expiry: "6M" });
  expect(xg("VAR", book, market, "method=full revaluation")[1][1]).toBe("not run: it needs about 450 s");
});

test("an American option counts for more than its European twin", () => {
  const needed = (exercise: string) => {
    const book = table(...Array(100).fill({ product: "put", underlying: "A", strike: 95, expiry: "6M", exercise }));
    const [, refusal] = xg("VAR", book, MARKET, "method=full revaluation; seconds=1e-9")[1];
    return Number(/about (.*) s/.exec(refusal)![1]);
  };
  expect(needed("american")).toBeGreaterThan(5 * needed("european"));
});
