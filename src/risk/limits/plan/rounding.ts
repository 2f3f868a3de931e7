import { ROUNDING } from "../exposures";
import { type Group, shortfall } from "./groups";
import { exposureOf, sizeProgram } from "./program";
import { type Doubt, doubtOf, type Solver } from "./solver";

/** Quantities get the fewest of these significant digits that meet the limits. A limit of zero takes the most. */
const DIGITS = [6, 9, 12, 14];

export interface Rounding {
  solve: Solver["solve"];
  /** Quantities are whole multiples of this, if it is given. */
  lot?: number;
  secondsLeft(): number;
}

function meetsLimits(group: Group, quantities: readonly number[]): boolean {
  return group.needs.every((need) => {
    const { net, gross } = exposureOf(need, group, quantities);
    return shortfall({ ...need, rounding: need.rounding + (ROUNDING * gross) / 2 }, net) === 0;
  });
}

/**
 * Turns a solver's quantities, which are right only to its tolerance, into round ones that are inside every limit.
 * It solves again for the last few steps of each. `sizes` are the rough quantities, or zero for an instrument that is
 * not to be used. Failing that, it says whether these instruments cannot do it after all, or that was not settled.
 */
export function roundedPlan(
  group: Group,
  rough: readonly number[],
  sizes: readonly number[],
  { solve, lot, secondsLeft }: Rounding,
): number[] | "infeasible" | Doubt {
  let latest = rough;
  let doubt: Doubt | undefined;
  for (const digits of lot ? [0] : DIGITS) {
    const steps = sizes.map((size) => size && (lot ?? 10 ** (Math.floor(Math.log10(size)) + 1 - digits)));
    const round = (quantities: readonly number[]): number[] =>
      steps.map((step, j) => step && Number((Math.round(quantities[j] / step) * step).toPrecision(15)));
    const start = round(latest);
    // Rounding moves an exposure by half of its scale at most.
    const scales = group.needs.map((need) => exposureOf(need, group, steps).gross || Math.abs(shortfall(need)) || 1);
    const program = sizeProgram(group, { units: steps, scales, start, margin: lot ? 0 : 0.5, whole: Boolean(lot) });
    const outcome = solve(program.variables, program.constraints, lot ? Math.max(secondsLeft(), 1) : Infinity);
    doubt ??= doubtOf(outcome);
    if (outcome.values) latest = program.quantities(outcome.values);
    const plan = round(latest);
    if (meetsLimits(group, plan)) return plan;
  }
  return doubt ?? "infeasible";
}
