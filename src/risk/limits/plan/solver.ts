// Linear and integer programs, by HiGHS. A search is bounded by a count of its work and never by the clock, so it ends
// at the same point, with the same answer, on every machine.
import type { Highs, Model } from "highs";
import { checkpoint } from "../../../budget";

export interface Variable {
  cost: number;
  lower: number;
  upper: number;
  whole?: boolean;
}

/** lower ≤ Σ coefficient · variable ≤ upper. */
export interface Constraint {
  terms: (readonly [variable: number, coefficient: number])[];
  lower: number;
  upper: number;
}

/** Why a solve proves nothing: it used up its work, or it met numerical trouble. A better answer, or any, may exist. */
export type Doubt = "stopped" | "failed";

export interface Outcome {
  status: "optimal" | "infeasible" | Doubt;
  /** The best feasible point that was found, if any. */
  values?: Float64Array;
}

export const doubtOf = ({ status }: Outcome): Doubt | undefined =>
  status === "stopped" || status === "failed" ? status : undefined;

export interface Solver {
  /** Minimises a cost that has a lower bound. An integer program stops once its work passes `seconds`. */
  solve(variables: readonly Variable[], constraints: readonly Constraint[], seconds?: number): Outcome;
  /** All the work so far, as the seconds that it takes on a usual laptop. */
  secondsUsed(): number;
}

interface Effort {
  iterations: number;
  /** The passes before branching starts, which make cuts. */
  rounds: number;
  nodes: number;
}

/** Fitted to plans of 20 to 2,000 instruments. `entries` are the matrix's non-zeros. */
function secondsOf({ iterations, rounds, nodes }: Effort, entries: number): number {
  return 1e-3 + iterations * (4e-5 + 4e-9 * entries) + rounds * (2e-3 + 3e-6 * entries) + nodes * 5e-4;
}

const FEASIBLE = 2;

/** Runs a model until it is solved or `isSpent`, and keeps `effort` up to date. */
function run(highs: Highs, model: Model, effort: Effort, isSpent: () => boolean): Outcome {
  const { callbackType, modelStatus } = highs.constants;
  model.options.set({ output_flag: false, mip_rel_gap: 1e-6, mip_feasibility_tolerance: 1e-8 });
  // This heuristic costs more than all the rest on a small program, and a plan has many of those.
  model.options.set("mip_heuristic_run_feasibility_jump", false);
  model.run({
    [callbackType.mipInterrupt]: (event) => {
      checkpoint(Infinity);
      effort.iterations = Number(event.data.mip_total_lp_iterations);
      effort.nodes = Number(event.data.mip_node_count);
      if (effort.nodes === 0) effort.rounds++;
      if (isSpent()) event.interrupt();
    },
  });
  effort.iterations = Math.max(effort.iterations, Number(model.info.get("simplex_iteration_count")));

  const status = model.getModelStatus();
  if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
    return { status: "infeasible" };
  const found = Number(model.info.get("primal_solution_status")) === FEASIBLE;
  const values = found ? model.getSolution().colValue : undefined;
  if (status === modelStatus.interrupted) return { status: "stopped", values };
  return { status: found && status === modelStatus.optimal ? "optimal" : "failed", values };
}

let loading: Promise<Highs> | undefined;

/** HiGHS is 3.5 MB of WebAssembly, so it is fetched on first use. A fetch that fails is tried again on the next. */
export async function loadSolver(): Promise<Solver> {
  loading ??= import("highs").then(({ default: load }) => load());
  const highs = await loading.catch((error) => {
    loading = undefined;
    throw error;
  });
  const { integer, continuous } = highs.constants.variableType;
  let used = 0;
  const solve: Solver["solve"] = (variables, constraints, seconds = Infinity) => {
    if (seconds <= 0) return { status: "stopped" };
    const size = { numCols: variables.length, numRows: constraints.length };
    const terms = constraints.flatMap((constraint) => constraint.terms);
    const starts = [0];
    for (const constraint of constraints) starts.push(starts[starts.length - 1] + constraint.terms.length);
    const program = {
      ...size,
      colCost: variables.map(({ cost }) => cost),
      colLower: variables.map(({ lower }) => lower),
      colUpper: variables.map(({ upper }) => upper),
      rowLower: constraints.map(({ lower }) => lower),
      rowUpper: constraints.map(({ upper }) => upper),
      matrix: { format: "csr", ...size, starts, indices: terms.map(([at]) => at), values: terms.map(([, by]) => by) },
      integrality: variables.some(({ whole }) => whole)
        ? variables.map(({ whole }) => (whole ? integer : continuous))
        : undefined,
    } as const;
    const effort = { iterations: 0, rounds: 0, nodes: 0 };
    const isSpent = (): boolean => secondsOf(effort, terms.length) > seconds;
    try {
      return highs.withModel(program, (model) => run(highs, model, effort, isSpent));
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return { status: "failed" };
      throw error;
    } finally {
      used += secondsOf(effort, terms.length);
    }
  };
  return { solve, secondsUsed: () => used };
}
