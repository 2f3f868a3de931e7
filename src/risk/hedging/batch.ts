import { checkpoint } from "../../budget";
import { refuse } from "../../errors";
import type { Column, Lanes } from "../../formula/simd/lanes";
import { ScalarLanes } from "../../formula/simd/scalar";
import { hasSimd, VectorLanes } from "../../formula/simd/vector";
import { sumOf } from "../../math/sum";
import { exercisesEarly } from "../../valuation/american/exercise";
import { isNumerical } from "../../valuation/method";
import { contractOf } from "../../valuation/pricer";
import { AmericanHolding } from "./american-holding";
import type { Stop } from "./calendar";
import { addWealth, Desk, Exposures, openAccount } from "./desk";
import { Holding } from "./holding";
import { NumericalHolding } from "./numerical-holding";
import { Paths } from "./paths";
import { type Plan, stopsOf } from "./plan";
import { BLOCK } from "./random";
import { type Bump, groupedBy, type Scenario } from "./scenario";

/** What one scenario came to on some consecutive paths. */
export interface Outcome {
  /** Each path's P&L before costs. */
  pnl: Float64Array;
  /** Summed over the paths. */
  deltaCost: number;
  gammaCost: number;
  /** For each period, the sums of its P&L and of that P&L's square. */
  periods: { sum: number; squares: number }[];
}

/** Ends with its loop, since code after a loop that is compiled while it runs throws the compiled code away each time. */
function addChanges(period: Outcome["periods"][number], earlier: Float64Array, later: Float64Array): void {
  for (let lane = 0; lane < later.length; lane++) {
    const change = later[lane] - earlier[lane];
    period.sum += change;
    period.squares += change * change;
  }
}

/** Runs scenarios that have one real world over the lanes, of which the first `count` are wanted. */
function runWorld(
  lanes: Lanes,
  plan: Plan,
  stops: readonly Stop[],
  scenarios: readonly Scenario[],
  first: number,
  count: number,
  onMove?: (share: number) => void,
): Outcome[] {
  const { universe, book, instruments, statics } = plan;
  const paths = new Paths(lanes, universe, scenarios[0].reality, plan.seed, first / BLOCK);
  const account = openAccount(lanes, lanes.column());
  const delivered: (Column | undefined)[] = [];
  const holdings = book.map((trade) => {
    if (!exercisesEarly(trade, universe.market))
      return new (isNumerical(contractOf(trade, universe.market), "rough") ? NumericalHolding : Holding)(
        trade,
        paths,
        account,
      );
    const column = (delivered[universe.rows.indexOf(trade.underlyings[0])] ??= lanes.column());
    return new AmericanHolding(trade, paths, account, column);
  });
  const byBump = new Map<string, Exposures>();
  const exposures = (bump?: Bump): Exposures => {
    const key = JSON.stringify(bump);
    if (!byBump.has(key)) byBump.set(key, new Exposures(paths, holdings, bump));
    return byBump.get(key)!;
  };
  const position = { paths, holdings, instruments, statics, delivered, scratch: account.scratch, exposures };
  const desks = scenarios.map((scenario) => new Desk(scenario, position));
  const outcomes: Outcome[] = desks.map(() => ({
    pnl: new Float64Array(count),
    deltaCost: 0,
    gammaCost: 0,
    periods: [],
  }));

  const [bookPnl, pnl] = [new Float64Array(count), new Float64Array(count)];
  const closePeriod = (): void => {
    addWealth(bookPnl.fill(-plan.value), account, holdings);
    desks.forEach((desk, s) => {
      pnl.set(bookPnl);
      desk.addWealthTo(pnl);
      const period = { sum: 0, squares: 0 };
      addChanges(period, outcomes[s].pnl, pnl);
      outcomes[s].periods.push(period);
      outcomes[s].pnl.set(pnl);
    });
  };

  for (const [i, stop] of stops.entries()) {
    const from = stops[Math.max(i - 1, 0)].time;
    const isLast = i === stops.length - 1;
    if (i > 0) paths.move(from, stop.time);
    for (const column of delivered) column?.values.fill(0);
    for (const holding of holdings) holding.advance(from, stop.time, isLast);
    for (const desk of desks) {
      checkpoint(64);
      desk.advance(from, stop, isLast);
    }
    if (stop.step !== undefined && plan.periodEnds.includes(stop.step)) closePeriod();
    onMove?.(1 / stops.length);
  }
  desks.forEach(({ shares, optionCosts, scenario }, s) => {
    outcomes[s].deltaCost = shares ? scenario.deltaCost * sumOf(shares.traded.values.subarray(0, count)) : 0;
    outcomes[s].gammaCost = sumOf(optionCosts.values.subarray(0, count));
  });
  return outcomes;
}

function isSound({ deltaCost, gammaCost, periods }: Outcome): boolean {
  return Number.isFinite(deltaCost + gammaCost) && periods.every(({ squares }) => Number.isFinite(squares));
}

/**
 * Every scenario's outcome on `count` paths, from a block's first. Whatever single precision cannot hold is run again
 * in double, on the same draws.
 */
export function runBatch(
  plan: Plan,
  first: number,
  count: number,
  simd: boolean,
  onMove?: (share: number) => void,
): Outcome[] {
  const width = Math.ceil(count / BLOCK) * BLOCK;
  const stops = stopsOf(plan);
  const outcomes: Outcome[] = [];
  for (const scenarios of groupedBy(plan.scenarios, ({ reality }) => reality)) {
    const run = (lanes: Lanes): Outcome[] => runWorld(lanes, plan, stops, scenarios, first, count, onMove);
    const quick = simd ? run(new VectorLanes(width)) : undefined;
    const results = quick?.every(isSound) ? quick : run(new ScalarLanes(width));
    scenarios.forEach((scenario, s) => {
      if (!isSound(results[s]))
        refuse(
          "scenarios",
          `in ${scenario.name}, a payoff or a hedge is not a finite number on some path. Check that the payoff is defined at every spot, and that no vol, power or jump is far too large`,
        );
      outcomes[plan.scenarios.indexOf(scenario)] = results[s];
    });
  }
  return outcomes;
}

/** One worker's share of a run, in batches that stay in the processor's cache. `onProgress` is called after each move. */
export function runSlice(plan: Plan, slice: number, onProgress?: (share: number) => void): Outcome[][] {
  const [start, end] = [slice * plan.slice, Math.min((slice + 1) * plan.slice, plan.paths)];
  const worlds = groupedBy(plan.scenarios, ({ reality }) => reality).length;
  const rounds = Math.ceil((end - start) / plan.batch) * worlds;
  let done = 0;
  // A batch that is run again makes more rounds than were counted.
  const onMove = (share: number): void => onProgress?.(Math.min((done += share) / rounds, 1));
  const batches: Outcome[][] = [];
  for (let first = start; first < end; first += plan.batch)
    batches.push(runBatch(plan, first, Math.min(plan.batch, end - first), hasSimd(), onMove));
  return batches;
}
