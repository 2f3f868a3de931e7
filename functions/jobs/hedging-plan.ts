import { defaultSteps } from "../../src/risk/hedging/calendar";
import { horizonOf, type Plan, planOf } from "../../src/risk/hedging/plan";
import { LIMITS } from "../../src/risk/hedging/work";
import { optional, readBookInputs } from "../../src/tables";
import { readHedgingScenarios } from "../../src/tables/hedging";

const OPTIONS = {
  paths: optional((field) => field.integer(2, LIMITS.paths), 100_000),
  steps: optional((field) => field.integer(1, LIMITS.steps)),
  seed: optional((field) => field.integer(0, 2 ** 32 - 1), 1),
};

/** Reads and plans a simulation. A large book, or a lattice's first price, is too long for the sheet's thread. */
export default function hedgingPlan(
  bookCells: unknown,
  marketCells: unknown,
  scenarioCells: unknown,
  optionCells: unknown,
  periods: number,
): Plan {
  const { book, market, options } = readBookInputs(bookCells, marketCells, optionCells, OPTIONS);
  const { paths, steps = defaultSteps(horizonOf(book)), seed } = options;
  return planOf({ book, market, scenarios: readHedgingScenarios(scenarioCells), paths, steps, seed, periods });
}
