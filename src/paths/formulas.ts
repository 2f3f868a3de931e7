import { compile, type Program } from "../formula/compile";
import { Differentiator } from "../formula/differentiate";
import { constant, type Expr, input } from "../formula/expression";
import { inOrder, merged, substitute } from "../formula/graph";
import { dependsOn, distinct, switchesIn } from "../formula/switches";
import { findRoot } from "../math/roots";
import type { Contract, Named } from "../products/contract";
import { shapeCache } from "../products/family";
import type { Watches } from "./path";

/** The inputs that stand for a contract's terms, or for its state. */
export function namedInputs(kind: "term" | "state", numbers: Record<string, number> = {}): Named<string> {
  return Object.fromEntries(Object.keys(numbers).map((name) => [name, input(`${kind}.${name}`)]));
}

/** Where the inputs of a trade's path formulas are. The spots, the spots before, the terms and the state follow. */
export const [FROM, TO, LOW, HIGH, SPOTS] = [0, 1, 2, 3, 4];

/** What a trade's graphs say about how it depends on the path of its spots. */
export interface PathFormulas {
  /** The state after a move. Absent for a European trade. */
  advance?: Program;
  /** What one unit pays during that move. Absent where it never pays before expiry. */
  cash?: Program;
  /** The graphs behind `advance`. */
  state: Expr[];
  /** Whether the state depends on a move's extremes, and on the spots that it began at. */
  readsExtremes: boolean;
  readsReturns: boolean;
  /** All that matters about the extremes is which of the `barriers` they have passed. */
  allOrNothing: boolean;
  /** The state takes only a few values, however the spots move. */
  discrete: boolean;
  /** Smooth functions of the spots at expiry. The payoff can kink or jump only where one is zero. */
  strikes: Program[];
  /** The same for the change of state at a fixing. */
  triggers: Program[];
  /** The same for the change of state as the first spot's extremes pass a level. */
  barriers: Program[];
}

/** The numbers for those formulas, for a move of no length at the given spots. */
export function pathInputs({ terms, state = {} }: Contract, spots: readonly number[]): number[] {
  return [0, 0, spots[0], spots[0], ...spots, ...spots, ...Object.values(terms), ...Object.values(state)];
}

/** A tangled payoff has more switches than are worth following. Refinement is left to find the rest. */
const MOST_SWITCHES = 64;

/** A payoff that is rounded down jumps at each whole number. So many of them are followed. */
const STAIRS = 12;

function stairsIn(formula: Expr, spots: readonly Expr[]): Expr[] {
  const floors = inOrder([formula]).filter((expr) => expr.operation === "floor" && dependsOn([expr], spots));
  return floors.flatMap(({ args }) => Array.from({ length: STAIRS }, (_, k) => args[0].sub(k + 1).step()));
}

function analyse(contract: Contract, count: number): PathFormulas {
  const { shape } = contract;
  const [from, to, low, high] = ["from", "to", "low", "high"].map(input);
  const [spots, before] = ["spot", "before"].map((name) => Array.from({ length: count }, (_, i) => input(name + i)));
  const [terms, earlier] = [namedInputs("term", contract.terms), namedInputs("state", contract.state)];
  const inputs = [from, to, low, high, ...spots, ...before, ...Object.values(terms), ...Object.values(earlier)];
  const names = inputs.map((each) => each.datum as string);
  const compiled = (formulas: Expr[]): Program[] =>
    formulas.slice(0, MOST_SWITCHES).map((formula) => compile([formula], names));

  const moved = shape.advance?.({ jump: false, from, to, before, spots, low, high }, terms, earlier);
  const later = moved?.state;
  const state = later ? merged(Object.keys(earlier).map((name) => later[name])) : [];
  const switches = switchesIn(state, [low, high, ...spots]);
  const watching = switches.filter((each) => dependsOn([each], [low, high]));
  const differentiator = new Differentiator();
  const isFlatIn = (inputs: Expr[]): boolean =>
    state.every((formula) => inputs.every((by) => differentiator.derive(formula, by).is(0)));
  const hasSteps = inOrder(state).some((expr) => expr.operation === "floor" && dependsOn([expr], [low, high]));
  const atSpot = (formulas: Expr[]): Expr[] => substitute(formulas, { low: spots[0], high: spots[0] });
  const allOrNothing = isFlatIn([low, high]) && !hasSteps;
  // A payoff on the extreme itself bends where a new extreme would meet its strike.
  const [payoff] = atSpot([shape.payoff(spots, terms, later && !allOrNothing ? later : earlier)]);
  return {
    advance: state.length > 0 ? compile(state, names) : undefined,
    cash: moved?.cash && compile([moved.cash], names),
    state,
    readsExtremes: dependsOn(state, [low, high]),
    readsReturns: dependsOn(state, before),
    allOrNothing,
    discrete: allOrNothing && isFlatIn([...spots, ...before]),
    strikes: compiled(switchesIn([payoff, ...stairsIn(payoff, spots)], spots)),
    triggers: compiled(switches.filter((each) => !watching.includes(each))),
    barriers: compiled(distinct(atSpot(watching))),
  };
}

const analysed = shapeCache<PathFormulas>();

/** Worked out once for a shape on `count` underlyings. */
export function pathFormulas(contract: Contract, count: number): PathFormulas {
  return analysed(contract.shape, count, () => analyse(contract, count));
}

/** Which extremes of its first underlying a trade's state reads, given its terms. */
export function extremesWatched(contract: Contract, count: number): Watches {
  const terms = Object.entries(contract.terms).map(([name, term]) => [`term.${name}`, constant(term)]);
  const state = substitute(pathFormulas(contract, count).state, Object.fromEntries(terms));
  return { low: dependsOn(state, [input("low")]), high: dependsOn(state, [input("high")]) };
}

/** The levels of a trade's first underlying at which its state changes, or undefined if the extremes themselves matter. */
export function barrierLevels(contract: Contract, today: readonly number[]): number[] | undefined {
  const { allOrNothing, barriers } = pathFormulas(contract, today.length);
  if (!allOrNothing) return undefined;
  const inputs = pathInputs(contract, today);
  return barriers.flatMap(({ run }) => {
    const level = (growth: number): number => {
      inputs[SPOTS] = today[0] * Math.exp(growth);
      return run(inputs)[0];
    };
    return level(-40) * level(40) < 0 ? [today[0] * Math.exp(findRoot(level, -40, 40))] : [];
  });
}
