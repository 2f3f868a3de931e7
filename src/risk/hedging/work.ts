// What a run will cost, from the size of its formulas. No clock is read, so a run is cut up alike on every machine.
import { refuse } from "../../errors";
import { inOrder } from "../../formula/graph";
import type { Kernel } from "../../formula/simd/lanes";
import { underlyingsOf } from "../../products/trade";
import { isNumerical } from "../../valuation/method";
import type { Stop } from "./calendar";
import type { StaticHedge } from "./carr-hedge";
import { advanceKernel, exposureKernel, type Form } from "./kernels";
import type { Request } from "./plan";
import { BLOCK } from "./random";
import { groupedBy, matchesGamma, type Scenario } from "./scenario";

export const LIMITS = {
  paths: 1_000_000_000,
  steps: 100_000,
  scenarios: 100,
  trades: 5_000,
  underlyings: 100,
  /** Of one core, by the estimate here. */
  minutes: 30,
} as const;

/** The paths that a worker is given at a time, and those that it moves together. Both are whole blocks. */
export interface Division {
  slice: number;
  batch: number;
}

// Nanoseconds a path and a move.
const OPERATION = 0.05;
const DEARER_OPERATIONS: Readonly<Record<string, number>> = { exp: 0.5, log: 0.7, cdf: 1, cdf2: 12, quantile: 40 };
const PASSES_OF_LOOP = 24;
const UNDERLYING = 2.5;
const SHARE_HEDGE = 0.3;
const OPTION_HELD = 2;
const OPTION_REHEDGED = 8;
/** A numerical model's deltas on one, two and three assets, and then for each asset of more. */
const NUMERICAL = [200, 200, 3000];
const NUMERICAL_EACH_ASSET = 4000;
const AMERICAN = 3;

/** A slice is an eighth of the run, within these times. Setting up a shorter one costs more than sharing it out saves. */
const SLICE_NANOSECONDS = { least: 10e6, most: 40e6 };
const BATCH = 16 * BLOCK;
/** A lattice or a table is set up again for each date of each batch, so it is given few and wide ones. */
const WIDE_BATCH = 64 * BLOCK;
const MOST_ON_LATTICE = 3;
/** The most numbers in one slice's results, and in all the columns of one batch. */
const MOST_RESULTS = 2 ** 18;
const MOST_CELLS = 2 ** 25;

const efforts = new WeakMap<Kernel, number>();

function effortOf(kernel: Kernel): number {
  if (!efforts.has(kernel)) {
    const nodes = inOrder(Object.values(kernel.formulas));
    const each = nodes.map(
      ({ operation, loop }) => (DEARER_OPERATIONS[operation] ?? OPERATION) * (loop ? PASSES_OF_LOOP : 1),
    );
    efforts.set(
      kernel,
      each.reduce((sum, effort) => sum + effort, 0),
    );
  }
  return efforts.get(kernel)!;
}

function deltaEffort(form: Form): number {
  const { contract, count } = form;
  if (isNumerical(contract, "rough")) return NUMERICAL[count - 1] ?? NUMERICAL_EACH_ASSET * count;
  return form.exercises ? AMERICAN : effortOf(exposureKernel(form));
}

/** The nanoseconds that one trade adds to a move, and the columns that it needs, in one real world. */
function tradeLoad(form: Form, scenarios: readonly Scenario[]): { effort: number; columns: number } {
  const { contract, count } = form;
  const bumps = groupedBy(
    scenarios.filter(({ delta }) => delta !== "none"),
    ({ bump }) => bump,
  );
  const deltas = bumps.reduce((sum, [{ bump }]) => sum + (bump ? 2 * count : 1), 0);
  const rehedged = scenarios.filter(({ gamma }) => gamma === "rehedge").length;
  const held = scenarios.filter(matchesGamma).length;
  const state = contract.shape.advance ? effortOf(advanceKernel(form)) : 0;
  const options = count * (held * OPTION_HELD + rehedged * OPTION_REHEDGED);
  return {
    effort: state + deltaEffort(form) * (deltas + (rehedged > 0 ? 2 : 0)) + options,
    columns: Object.keys(contract.state ?? {}).length + (form.exercises ? 1 : 0) + count * (held + 2 * rehedged),
  };
}

const written = (count: number): string => Math.round(count).toLocaleString("en-US");

export function refuseSize(trades: number, underlyings: number, moves: number): void {
  for (const [things, found] of [
    ["trades", trades],
    ["underlyings", underlyings],
  ] as const) {
    if (found > LIMITS[things])
      refuse("book", `found ${written(found)} ${things}; the limit here is ${written(LIMITS[things])}. Split the book`);
  }
  if (moves > LIMITS.steps)
    refuse(
      "book",
      `its barriers are so close together that they need ${written(moves)} steps; the limit is ${written(LIMITS.steps)}`,
    );
}

/** Cuts a run into slices, or refuses it if it is past the limit. */
export function divideWork(
  { book, scenarios, paths, steps }: Request,
  forms: readonly Form[],
  statics: readonly StaticHedge[],
  stops: readonly Stop[],
): Division {
  const assets = underlyingsOf(book).length;
  const horizon = stops[stops.length - 1].time;
  let [perMove, widest] = [0, 0];
  for (const world of groupedBy(scenarios, ({ reality }) => reality)) {
    let columns = assets * (12 + 3 * world.length + (world[0].reality.correlationUncertainty > 0 ? assets / 2 : 0));
    perMove +=
      assets * (UNDERLYING * (world[0].reality.jumpRate > 0 ? 3 : 1) + OPERATION * assets + SHARE_HEDGE * world.length);
    forms.forEach((form, t) => {
      const load = tradeLoad(form, world);
      perMove += load.effort * Math.min(book[t].expiry / horizon, 1);
      columns += load.columns;
    });
    const holders = world.filter(({ gamma }) => gamma === "carr").length;
    perMove += holders * OPTION_HELD * statics.reduce((count, { legs }) => count + legs.length, 0);
    widest = Math.max(widest, columns + 2 * holders * statics.length);
  }

  const perPath = perMove * stops.length;
  const minutes = (perPath * Math.max(paths, BLOCK)) / 60e9;
  if (minutes > LIMITS.minutes) {
    const most = Number(((0.95 * paths * LIMITS.minutes) / minutes).toPrecision(2));
    const advice = paths > BLOCK && most >= BLOCK ? `at most ${written(most)} paths, or fewer` : "fewer";
    refuse(
      "options",
      `${written(paths)} paths of ${written(steps)} steps would take about ${written(minutes)} minutes of one core for this book; the limit is ${LIMITS.minutes}. Ask for ${advice} steps, scenarios or trades`,
    );
  }
  if (widest * BLOCK > MOST_CELLS)
    refuse("scenarios", "their hedges of this book need too much memory. Run fewer at a time");

  const inBlocks = (count: number): number => Math.max(Math.floor(count / BLOCK), 1) * BLOCK;
  const roomy = inBlocks(MOST_CELLS / widest);
  if (
    forms.some(
      ({ contract, count, exercises }) => exercises || (isNumerical(contract, "rough") && count <= MOST_ON_LATTICE),
    )
  ) {
    const slices = 2 * Math.ceil(paths / (2 * WIDE_BATCH));
    const slice = Math.min(
      Math.ceil(paths / slices / BLOCK) * BLOCK,
      roomy,
      inBlocks((8 * MOST_RESULTS) / scenarios.length),
    );
    return { slice, batch: slice };
  }
  const { least, most } = SLICE_NANOSECONDS;
  const timely = Math.min(Math.max(paths / 8, least / perPath), most / perPath);
  const slice = inBlocks(Math.min(timely, MOST_RESULTS / scenarios.length));
  return { slice, batch: Math.min(BATCH, roomy) };
}
