import { DENSITY_AT_ZERO } from "../math/normal";
import { ARITHMETIC, isArithmetic, type Operation } from "./operations";

export type Operand = Expr | number;

/** A constant's number, an input's name, or a lookup's table. */
export type Datum = number | string | readonly number[] | undefined;

let made = 0;

/** A node of a formula's graph. Nodes never change, and every branch of a graph is evaluated. */
export class Expr {
  readonly id: number = made++;
  /** The counter of the loop that this node varies with, if any. */
  readonly loop?: Expr;

  constructor(
    readonly operation: Operation,
    readonly args: readonly Expr[],
    readonly datum?: Datum,
  ) {
    if (operation === "sum") return;
    let loop: Expr | undefined = operation === "index" ? this : undefined;
    for (const arg of args) {
      if (loop && arg.loop && arg.loop !== loop) throw new Error("Sums do not nest.");
      loop ??= arg.loop;
    }
    this.loop = loop;
  }

  /** Whether this is the given constant. */
  is(value: number): boolean {
    return this.operation === "constant" && this.datum === value;
  }

  add(other: Operand): Expr {
    return node("add", [this, other]);
  }
  sub(other: Operand): Expr {
    return node("sub", [this, other]);
  }
  mul(other: Operand): Expr {
    return node("mul", [this, other]);
  }
  div(other: Operand): Expr {
    return node("div", [this, other]);
  }
  neg(): Expr {
    return node("neg", [this]);
  }
  min(other: Operand): Expr {
    return node("min", [this, other]);
  }
  max(other: Operand): Expr {
    return node("max", [this, other]);
  }
  clamp(low: Operand, high: Operand): Expr {
    return this.max(low).min(high);
  }
  abs(): Expr {
    return node("abs", [this]);
  }
  floor(): Expr {
    return node("floor", [this]);
  }
  ceil(): Expr {
    return this.neg().floor().neg();
  }
  square(): Expr {
    return this.mul(this);
  }
  sqrt(): Expr {
    return node("sqrt", [this]);
  }
  exp(): Expr {
    return node("exp", [this]);
  }
  log(): Expr {
    return node("log", [this]);
  }
  /** For a positive base. */
  pow(exponent: Operand): Expr {
    return this.log().mul(exponent).exp();
  }
  sin(): Expr {
    return node("sin", [this]);
  }
  cos(): Expr {
    return node("cos", [this]);
  }
  /** 1 − this: the other outcome's chance. */
  complement(): Expr {
    return ONE.sub(this);
  }
  /** 1 above zero, 0 below, and a half at zero. */
  step(): Expr {
    return node("step", [this]);
  }
  /** The same value, held still when derivatives are taken. */
  frozen(): Expr {
    return node("frozen", [this]);
  }
}

export function constant(value: Operand): Expr {
  return typeof value === "number" ? new Expr("constant", [], value) : value;
}

export const ZERO = constant(0);
export const ONE = constant(1);

const inputs = new Map<string, Expr>();

/** The one node of that name. Names are the project's own, never a user's. */
export function input(name: string): Expr {
  if (!inputs.has(name)) inputs.set(name, new Expr("input", [], name));
  return inputs.get(name)!;
}

/** What a node reduces to by an identity. Without these, a third derivative is mostly products with zero. */
function reduced(operation: Operation, [a, b, c]: readonly Expr[]): Expr | undefined {
  switch (operation) {
    case "add":
      return a.is(0) ? b : b.is(0) ? a : b.operation === "neg" ? a.sub(b.args[0]) : undefined;
    case "sub":
      return b.is(0) ? a : a === b ? ZERO : a.is(0) ? b.neg() : b.operation === "neg" ? a.add(b.args[0]) : undefined;
    case "mul":
      if (a.is(0) || b.is(0)) return ZERO;
      return a.is(1) ? b : b.is(1) ? a : a.is(-1) ? b.neg() : b.is(-1) ? a.neg() : undefined;
    case "div":
      return a.is(0) ? ZERO : b.is(1) ? a : undefined;
    case "neg":
      return a.operation === "neg" ? a.args[0] : undefined;
    case "log":
      return a.operation === "exp" ? a.args[0] : undefined;
    case "select":
      if (a.operation === "constant") return (a.datum as number) > 0 ? b : c;
      return b === c || (b.is(0) && c.is(0)) ? b : undefined;
    case "frozen":
      return a.operation === "constant" || a.operation === "frozen" ? a : undefined;
    case "sum":
      return b.is(0) || a.args[0].is(0) ? ZERO : undefined;
  }
}

/** Makes a node, with constants folded and identities applied. */
export function node(operation: Operation, operands: readonly Operand[], datum?: Datum): Expr {
  const args = operands.map(constant);
  if (isArithmetic(operation) && args.every((arg) => arg.operation === "constant")) {
    const compute: (...values: number[]) => number = ARITHMETIC[operation];
    return constant(compute(...args.map((arg) => arg.datum as number)));
  }
  return reduced(operation, args) ?? new Expr(operation, args, datum);
}

/** `positive` where `test` is above zero, else `otherwise`. Keep both finite: a reverse sweep passes through both. */
export function select(test: Operand, positive: Operand, otherwise: Operand): Expr {
  return node("select", [test, positive, otherwise]);
}

/**
 * A value with its first derivatives stated, to every argument that it varies with. It is for an option's price, where
 * the terms that come from moving the exercise boundary cancel exactly, but at a tiny vol would drown it in rounding.
 */
export function withSlopes(value: Expr, slopes: readonly (readonly [argument: Operand, slope: Operand])[]): Expr {
  return node("sloped", [value, ...slopes.flat()]);
}

export function total(terms: readonly Operand[]): Expr {
  return terms.reduce<Expr>((sum, term) => sum.add(term), ZERO);
}

/** exp(logScale) times the standard normal density. */
export function pdf(x: Expr, logScale: Operand = 0): Expr {
  return x.square().mul(-0.5).add(logScale).exp().mul(DENSITY_AT_ZERO);
}

/** exp(logScale)·N(x), which stays finite where the scale alone would overflow. */
export function cdf(x: Operand, logScale: Operand = 0): Expr {
  return node("cdf", [x, logScale]);
}

/** exp(logScale) times the bivariate normal distribution. Its derivatives need |rho| < 1. */
export function cdf2(x: Operand, y: Operand, rho: Operand, logScale: Operand = 0): Expr {
  return node("cdf2", [x, y, rho, logScale]);
}

export function quantile(probability: Operand): Expr {
  return node("quantile", [probability]);
}

/** The sum of a term for k = 0, 1, … below `count`, as a loop. A count of zero costs nothing. Sums do not nest. */
export function sum(count: Operand, term: (k: Expr) => Expr): Expr {
  const counter = node("index", [constant(count).frozen()]);
  return node("sum", [counter, term(counter)]);
}

/** The table's entry at a whole-number position. Its entries, but not its length, may change between runs. */
export function lookup(table: readonly number[], position: Expr): Expr {
  return node("lookup", [position.frozen()], table);
}
