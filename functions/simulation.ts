import { lastExpiry } from "../src/products/trade";
import { defaultSteps } from "../src/risk/hedging/calendar";
import { hedgingStdev } from "../src/risk/hedging/stdev/stdev";
import { LIMITS } from "../src/risk/hedging/work";
import { readBookInputs, readScalar } from "../src/tables";
import { simulateHedging } from "./hedging/simulate";

/**
 * Simulates hedging a book to its last expiry, and gives the P&L's mean, standard deviation, costs and tails, with a column for each scenario. All scenarios share the same random draws, and use at-the-money vols.
 * @customfunction HEDGE.SIM HEDGE.SIM
 * @param book The trades, with their header row.
 * @param market The underlyings, with their header row.
 * @param scenarios A row for each way of hedging. Columns, all optional: name; delta (none, initial, daily, band), every, band, delta bump (such as up 1%); gamma (none, initial, rehedge, carr), ratio (a size, or match), trigger; delta cost, strike cost, vol cost; and for a real world that differs from the market: vol shift, correlation shift, drift, vol uncertainty, correlation uncertainty, jump rate, jump size.
 * @param [options] paths (100,000), steps (in all; 252 a year) and seed (1), as in "paths=200000; seed=7".
 * @example =XG.HEDGE.SIM(book, market, {"name","delta","gamma";"unhedged","none","none";"delta","daily","none";"delta and gamma","daily","initial"}, "paths=20000")
 */
export async function hedgeSim(
  book: unknown[][],
  market: unknown[][],
  scenarios: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const { signal, onProgress } = invocation ?? {};
  return (await simulateHedging(book, market, scenarios, options, { signal, onProgress, periods: 1 })).table;
}

/**
 * The standard deviation of a European book's P&L under a plain delta hedge, held to its last expiry. It is HEDGE.SIM's stdev with no simulation, so it is quick and has no noise.
 * @customfunction HEDGE.STDEV HEDGE.STDEV
 * @param book The trades, with their header row. None may depend on its path, but a vanilla may be American.
 * @param market The underlyings, with their header row.
 * @param [steps] The number of equal steps to the last expiry, with a rehedge at each. 252 a year by default.
 * @param [options] repair=true mends the correlations, and expired=skip leaves out past trades.
 * @example =XG.HEDGE.STDEV(book, market, 90)
 */
export function hedgeStdev(book: unknown[][], market: unknown[][], steps?: unknown, options?: unknown[][]): number {
  const inputs = readBookInputs(book, market, options, {});
  const given = readScalar(steps, "steps");
  const count = given.blank ? defaultSteps(lastExpiry(inputs.book)) : given.integer(1, LIMITS.steps);
  return hedgingStdev(inputs.book, inputs.market, count);
}
