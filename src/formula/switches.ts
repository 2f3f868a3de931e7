import { constant, type Expr, node, ONE, ZERO } from "./expression";
import { inOrder, merged } from "./graph";

/** A tangled formula has more branches than are worth following. */
const MOST_BRANCHES = 64;

export function dependsOn(outputs: readonly Expr[], inputs: readonly Expr[]): boolean {
  return inOrder(outputs).some((expr) => inputs.includes(expr));
}

/** The formulas, merged, with each given once. */
export function distinct(formulas: readonly Expr[]): Expr[] {
  const byKey = merged(formulas).map((expr): [unknown, Expr] =>
    expr.operation === "constant" ? [`=${expr.datum}`, constant(expr.datum as number)] : [expr, expr],
  );
  return [...new Map(byKey).values()];
}

/** The smooth formulas that a node may equal, and the quantities whose sign chooses among them. */
function choiceOf(expr: Expr, [a, b, c]: readonly Expr[][]): { branches: Expr[]; tests: Expr[] } | undefined {
  switch (expr.operation) {
    case "min":
    case "max":
      return { branches: [...a, ...b], tests: a.flatMap((first) => b.map((second) => first.sub(second))) };
    case "abs":
      return { branches: [...a, ...a.map((each) => each.neg())], tests: a };
    case "step":
      return { branches: [ZERO, ONE], tests: a };
    case "select":
      return { branches: [...b, ...c], tests: a };
  }
}

function combinations(expr: Expr, args: readonly Expr[][]): Expr[] {
  return args
    .reduce<Expr[][]>((lists, arg) => lists.flatMap((list) => arg.map((each) => [...list, each])), [[]])
    .map((list) => node(expr.operation, list, expr.datum));
}

/** A product changes sign where a factor does, and two factors' zeros may be too close to find together. */
export function factorsOf(test: Expr): Expr[] {
  const isFactor = (expr: Expr): boolean => !["mul", "div", "neg"].includes(expr.operation);
  if (isFactor(test)) return [test];
  return inOrder([test], isFactor).flatMap(({ args }) => args.filter(isFactor));
}

/** The tests in a graph, with each node taken apart into `most` branches at most. Gives up if there are too many. */
function testsIn(outputs: readonly Expr[], moving: readonly Expr[], most: number): Expr[] | undefined {
  const moves = new Set(moving);
  const smooth = new Map<Expr, Expr[]>();
  const tests: Expr[] = [];
  for (const expr of inOrder(outputs)) {
    if (expr.loop || expr.operation === "sum" || !expr.args.some((arg) => moves.has(arg))) continue;
    moves.add(expr);
    const args = expr.args.map((arg) => smooth.get(arg) ?? [arg]);
    const choice = choiceOf(expr, args);
    const count = choice?.branches.length ?? args.reduce((product, { length }) => product * length, 1);
    if (count > 1 && count <= most) smooth.set(expr, choice?.branches ?? combinations(expr, args));
    else if (count === 1 && expr.args.some((arg) => smooth.has(arg))) smooth.set(expr, combinations(expr, args));
    for (const test of choice?.tests ?? []) if (test.operation !== "constant") tests.push(...factorsOf(test));
    if (most > 1 && tests.length > 16 * MOST_BRANCHES) return undefined;
  }
  return distinct(tests).filter((test) => !moving.includes(test) && dependsOn([test], moving));
}

/**
 * Functions of the `moving` inputs, which are positive. The outputs can kink or jump only where one of them is zero.
 * They are smooth themselves, unless the graph is too tangled to take apart.
 */
export function switchesIn(outputs: readonly Expr[], moving: readonly Expr[]): Expr[] {
  const graph = merged(outputs);
  const smooth = testsIn(graph, moving, MOST_BRANCHES);
  return smooth && smooth.length <= MOST_BRANCHES ? smooth : testsIn(graph, moving, 1)!;
}
