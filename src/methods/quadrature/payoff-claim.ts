import { refuse } from "../../errors";
import { compile, type Program } from "../../formula/compile";
import { type Expr, input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { switchesIn } from "../../formula/switches";
import { shapeCache } from "../../products/family";
import { payoffFault, underlyingsUsed } from "../../products/structured/custom";
import { isPositive } from "../../products/structured/payoff/operations";
import type { Request } from "../method";
import type { Claim } from "./claim";

/** A payoff's graph, compiled as a function of the log spots that it depends on. */
export interface CompiledPayoff {
  /** No other payoff has it. */
  key: string;
  /** The trade's underlyings that it depends on. */
  used: number[];
  value: Program;
  edges: Program;
}

/** The same edge as a ratio in logs, where it can be. Most are then straight lines, whose zeros are found at once. */
function straightened(edge: Expr): Expr {
  const { operation, args } = edge;
  return operation === "sub" && args.every((arg) => isPositive(arg)) ? args[0].log().sub(args[1].log()) : edge;
}

const compiled = shapeCache<CompiledPayoff>();
let payoffsCompiled = 0;

export function compiledPayoff({ trade, contract: { shape } }: Request): CompiledPayoff {
  const count = trade.underlyings.length;
  return compiled(shape, count, () => {
    const spots = trade.underlyings.map((_, i) => input(`spot${i}`));
    const graph = shape.payoff(spots, {}, {});
    const used = underlyingsUsed(shape, count);
    const logs = used.map((i) => `log${i}`);
    const exponentials = Object.fromEntries(used.map((i) => [`spot${i}`, input(`log${i}`).exp()]));
    const inLogs = (formulas: Expr[]): Program => compile(substitute(formulas, exponentials), logs);
    const edges = inLogs(switchesIn([graph], spots).map(straightened));
    return { key: `payoff ${payoffsCompiled++}`, used, value: inLogs([graph]), edges };
  });
}

export function payoffClaim(request: Request): Claim {
  const { trade, market } = request;
  const { used, value, edges } = compiledPayoff(request);
  const { run } = value;
  return {
    value: (logs) => run(logs)[0],
    edges: edges.run,
    refuse(logs, fault) {
      const rows = used.map((i) => trade.underlyings[i]);
      refuse("book", `the payoff of trade ${trade.id} ${payoffFault(fault, market, rows, logs.map(Math.exp))}`);
    },
  };
}
