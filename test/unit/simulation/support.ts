import { expect } from "vitest";
import { simulateHedging } from "../../../functions/hedging/simulate";
import { planOf } from "../../../src/risk/hedging/plan";
import { readBookInputs } from "../../../src/tables";
import { readHedgingScenarios } from "../../../src/tables/hedging";
import { table } from "../support/sheet";

type Fields = Record<string, unknown>;

export const MARKET = table(
  { name: "A", spot: 100, vol: 0.24, rate: 0.05, yield: 0.015, correlation: 0.35 },
  { name: "B", spot: 95, vol: 0.17, rate: 0.03, yield: 0.04 },
  { name: "C", spot: 104, vol: 0.3, rate: 0.02, yield: 0.005 },
  { name: "FX", spot: 1.3, vol: 0.14, rate: 0.01, yield: 0.05 },
);

export const CALL = { product: "call", underlying: "A", strike: 102, expiry: 0.5, quantity: -1 };

const one = { underlying: "A", expiry: 0.75, quantity: -3 };
const two = { ...one, underlying: "A, B" };
const down = { ...one, type: "call", strike: 98, knock: "down-out", barrier: 86 };

/** A trade of each product that has a formula, and of each kind of path state. */
export const TRADES: Record<string, Fields> = {
  cash: { ...one, product: "cash" },
  forward: { ...one, product: "forward", strike: 97 },
  vanilla: { ...one, product: "vanilla", type: "put", strike: 104 },
  binary: { ...one, product: "binary", type: "put", strike: 104 },
  "self-quanto": { ...one, product: "self-quanto", strike: 104 },
  power: { ...one, product: "power", strike: 104, power: 1.5 },
  "log contract": { ...one, product: "log contract", strike: 90 },
  "variance swap": { ...one, product: "variance swap", strike: 0.2 },
  barrier: { ...down, product: "barrier", rebate: 4 },
  "knock-in": { ...one, product: "barrier", type: "put", strike: 104, knock: "up-in", barrier: 115, rebate: 2 },
  "watched weekly": { ...down, product: "barrier", monitoring: "1W" },
  touch: { ...one, product: "touch", knock: "up-in", barrier: 112, paid: "hit" },
  "double barrier": { ...down, product: "double barrier", knock: "out", barrier: 80, "upper barrier": 130 },
  "partial barrier": { ...down, product: "partial barrier", start: 0.21, end: 0.53, rebate: 1 },
  lookback: { ...one, product: "lookback", type: "put" },
  "fixed lookback": { ...one, product: "lookback", type: "put", strike: 97, extreme: 94 },
  ladder: { ...one, product: "ladder", type: "call", strike: 100, rung: 8 },
  "worst-of binary": { ...two, product: "worst-of binary", strike: 97 },
  "best-of binary": { ...two, product: "best-of binary", type: "put", strike: 103 },
  "worst-of": { ...two, product: "worst-of", type: "put", strike: 97 },
  "best-of": { ...two, product: "best-of", strike: 103, weights: "1, 1.1" },
  exchange: { ...two, product: "spread" },
  spread: { ...two, product: "spread", strike: 4 },
  basket: { ...two, product: "basket", type: "put", strike: 99 },
  quanto: { ...one, underlying: "A, FX", product: "quanto", strike: 101 },
};

/** Each scenario's measures. */
export async function simulate(trades: Fields[], scenarios: Fields[], options: string, market = MARKET) {
  const named = scenarios.map((scenario, i) => ({ name: `s${i}`, ...scenario }));
  const report = await simulateHedging(table(...trades), market, table(...named), options);
  return report.scenarios.map(({ measures }) => measures as Record<keyof typeof measures, number>);
}

export function plan(trades: Fields[], scenarios: Fields[], paths: number, steps: number, marketCells = MARKET) {
  const { book, market } = readBookInputs(table(...trades), marketCells, null, {});
  const read = readHedgingScenarios(table(...scenarios.map((scenario, i) => ({ name: `s${i}`, ...scenario }))));
  return planOf({ book, market, scenarios: read, paths, steps, seed: 5, periods: 3 });
}

export function expectFair(result: Record<string, number>) {
  expect(Math.abs(result.mean)).toBeLessThanOrEqual(4 * result["mean error"]);
}
