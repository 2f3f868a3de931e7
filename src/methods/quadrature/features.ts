// A smooth payoff can still have a peak or a step that falls between a quadrature's nodes. Only an exponential, a high
// power, or something that divides or is under a root or a logarithm can make one. The logarithm of such a term is tame,
// so a search finds where it peaks, or overtakes what it is added to. Its contours there serve as edges, as kinks do.
import { checkpoint } from "../../budget";
import type { Program } from "../../formula/compile";
import { type Expr, total, ZERO } from "../../formula/expression";
import { inOrder, merged } from "../../formula/graph";
import { dependsOn, distinct, factorsOf } from "../../formula/switches";
import { maximise } from "../../math/simplex";

export interface Feature {
  kind: "peak" | "step";
  /** The logarithm of the term, over its size at the feature. */
  height: Expr;
  /** Functions that are zero on a peak's crest, where its formula shows them. */
  crests: Expr[];
  /** Where it is, in log spots, and how far each of those must move to change the height by one. */
  logs: number[];
  widths: number[];
}

/** Powers up to this are tame. */
const TAME = 8;
const PRODUCTS = new Set(["mul", "div", "neg", "sqrt", "abs"]);

type Powers = Map<Expr, number>;

/** The base and the exponent of a power with a fixed exponent. */
function asPower({ operation, args: [arg] }: Expr): [Expr, number] | undefined {
  if (operation !== "exp" || arg.operation !== "mul") return undefined;
  const [log, exponent] = arg.args;
  return log.operation === "log" && exponent.operation === "constant"
    ? [log.args[0], exponent.datum as number]
    : undefined;
}

/** Each node's size, as a product of powers of nodes that are not products themselves. */
function powersIn(nodes: readonly Expr[]): Map<Expr, Powers> {
  const all = new Map<Expr, Powers>();
  for (const expr of nodes) {
    const { operation, args } = expr;
    const [own, power]: [Powers, [Expr, number]?] = [new Map(), asPower(expr)];
    const include = (factor: Expr, exponent: number): void =>
      all.get(factor)!.forEach((each, base) => own.set(base, (own.get(base) ?? 0) + each * exponent));
    if (power) include(...power);
    else if (!PRODUCTS.has(operation)) own.set(expr, 1);
    else args.forEach((arg, i) => include(arg, operation === "sqrt" ? 0.5 : operation === "div" && i > 0 ? -1 : 1));
    all.set(expr, own);
  }
  return all;
}

function logOf(powers: Iterable<[Expr, number]>): Expr {
  const logs = [...powers].map(([base, power]) =>
    (base.operation === "exp" ? base.args[0] : base.abs().log()).mul(power),
  );
  return total([ZERO, ...logs]);
}

type Suspect = Pick<Feature, "kind" | "height" | "crests">;

/** There are none in a payoff that is made of sums, low powers and ratios of spots. */
function suspectsIn(payoff: Expr, spots: readonly Expr[]): Suspect[] {
  const [graph] = merged([payoff]);
  const nodes = inOrder([graph]);
  const powers = powersIn(nodes);
  const isSteep = ([base, power]: [Expr, number]): boolean =>
    (base.operation === "exp" || Math.abs(power) > TAME) && dependsOn([base], spots);
  const suspects: Suspect[] = [];
  const addPeak = (factors: Iterable<[Expr, number]>): void => {
    const sharp = [...factors].filter(
      (each) => isSteep(each) || (each[1] < 0 && each[0].operation !== "input" && dependsOn([each[0]], spots)),
    );
    const height = logOf(sharp);
    const squares = inOrder([height]).filter(({ operation, args }) => operation === "mul" && args[0] === args[1]);
    const crests = distinct(
      squares.flatMap(({ args }) => factorsOf(args[0])).filter((each) => ["add", "sub"].includes(each.operation)),
    );
    if (sharp.length > 0) suspects.push({ kind: "peak", height, crests });
  };
  const terms = new Set([graph, ...nodes.flatMap(({ operation, args }) => (PRODUCTS.has(operation) ? [] : args))]);
  for (const expr of nodes) {
    const { operation, args } = expr;
    if (terms.has(expr)) addPeak(powers.get(expr)!);
    if (operation === "sqrt" || operation === "log")
      addPeak([...powers.get(args[0])!.keys()].map((base) => [base, base.operation === "exp" ? 0 : -1]));
    if (operation === "exp" && !asPower(expr)) suspects.push({ kind: "step", height: args[0], crests: [] });
    if (["add", "sub", "min", "max"].includes(operation) && args.some((arg) => [...powers.get(arg)!].some(isSteep)))
      suspects.push({ kind: "step", height: logOf(powers.get(args[0])!).sub(logOf(powers.get(args[1])!)), crests: [] });
  }
  // Steps come last, since most that a peak has are its own flanks.
  return suspects.filter(({ height }) => dependsOn([height], spots)).sort((a, b) => a.kind.localeCompare(b.kind));
}

/** The searches start at these moves of the log spots, and go no further than the last number. */
const [STARTS, FURTHEST] = [[0.1, -0.1, 0.4, -0.4, 1.2, -1.2, 3, -3], 12];
/** Anything wider than this, in a log spot, is no feature. A peak that is thinner than the second is a pole or a root. */
const [WIDEST, THINNEST] = [4, 1e-9];

/** A peak must fall on both sides. */
function widthsAt(kind: Feature["kind"], heightAt: (logs: number[]) => number, logs: readonly number[]): number[] {
  const top = heightAt([...logs]);
  return logs.map((_, k) => {
    const fall = (move: number): number => top - heightAt(logs.map((log, i) => (i === k ? log + move : log)));
    const isPast = (move: number): boolean =>
      kind === "peak" ? fall(move) >= 1 && fall(-move) >= 1 : Math.abs(fall(move)) >= 1 || Math.abs(fall(-move)) >= 1;
    let width = THINNEST / 2;
    while (width < WIDEST && !isPast(width)) width *= Math.SQRT2;
    return width < WIDEST ? width : Infinity;
  });
}

/** A payoff's peaks and steps, looked for around some log spots. `inLogs` compiles formulas of `spots` to take logs. */
export function featuresOf(
  payoff: Expr,
  spots: readonly Expr[],
  inLogs: (formulas: Expr[]) => Program,
  centre: readonly number[],
): Feature[] {
  const features: Feature[] = [];
  const axes = centre.length > 1 ? [-1, ...centre.keys()] : [0];
  const starts = STARTS.flatMap((move) =>
    axes.map((k) => centre.map((log, i) => (k < 0 || i === k ? log + move : log))),
  );
  /** For each feature so far, whether it already serves a step at some log spots and of some widths. */
  const covered: ((logs: number[], widths: number[]) => boolean)[] = [];
  for (const { kind, height, crests } of suspectsIn(payoff, spots)) {
    const { run } = inLogs([height]);
    const heightAt = (logs: number[]): number => run(logs)[0];
    const distance = (logs: number[]): number => Math.hypot(...logs.map((log, i) => log - centre[i]));
    // The pull to the centre picks one point of a ridge.
    const aim = (logs: number[]): number =>
      distance(logs) > FURTHEST
        ? NaN
        : (kind === "peak" ? heightAt(logs) : -(heightAt(logs) ** 2)) - distance(logs) ** 2 / 2;
    const mayBePole = inOrder([height]).some(({ operation }) => operation === "log");
    const own: Feature[] = [];
    const tops: number[] = [];
    for (const start of starts) {
      checkpoint(16);
      const logs = maximise(aim, start, 0.05, THINNEST / 1000);
      const top = kind === "peak" ? heightAt(logs) : 0;
      if (!(Math.abs(heightAt(logs) - top) < 1) || distance(logs) > FURTHEST - 0.1) continue;
      const widths = widthsAt(kind, heightAt, logs);
      if (kind === "peak" && mayBePole && Math.min(...widths) < THINNEST) continue;
      if (widths.every((width) => width === Infinity)) continue;
      if (kind === "step" && covered.some((covers) => covers(logs, widths))) continue;
      const same = own[tops.findIndex((other) => Math.abs(other - top) < 1)];
      if (same) same.widths = same.widths.map((width, i) => Math.min(width, widths[i]));
      else {
        own.push({ kind, height: height.sub(top), crests, logs, widths });
        tops.push(top);
      }
    }
    features.push(...own);
    own.forEach((feature, k) =>
      covered.push(
        (logs, widths) =>
          Math.abs(heightAt(logs) - tops[k]) < 1 && widths.every((width, i) => width >= feature.widths[i] / 2),
      ),
    );
  }
  return features;
}
