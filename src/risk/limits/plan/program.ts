import { sumOf } from "../../../math/sum";
import { type Group, type Need, shortfall } from "./groups";
import type { Constraint, Variable } from "./solver";

/** A linear program for the least total size. Variables 2j and 2j + 1 buy and sell the group's instrument j. */
export interface Program {
  variables: Variable[];
  constraints: Constraint[];
  /** The quantities that a solution stands for. */
  quantities(values: ArrayLike<number>): number[];
}

/** Each instrument's effect on one limit, in the group's order. */
export function effectsOn(need: Need, { instruments }: Group): number[] {
  return instruments.map((instrument) => need.effects.get(instrument) ?? 0);
}

/** What some quantities add to a limit's exposure, and the same with no netting. */
export function exposureOf(need: Need, group: Group, quantities: readonly number[]): { net: number; gross: number } {
  const parts = effectsOn(need, group).map((effect, j) => effect * quantities[j]);
  return { net: sumOf(parts), gross: sumOf(parts.map(Math.abs)) };
}

/** The geometric mean of the sizes that are not zero. */
function typical(values: readonly number[]): number {
  const logs = values.filter((value) => value !== 0).map((value) => Math.log(Math.abs(value)));
  return logs.length === 0 ? 1 : Math.exp(sumOf(logs) / logs.length);
}

/**
 * The solver's tolerances are absolute, and quantities run from ones to billions. This finds a unit for each instrument,
 * and a scale for each limit, that bring the effects and the breaches near one.
 */
export function naturalScales(group: Group): { units: number[]; scales: number[] } {
  const effects = group.needs.map((need) => effectsOn(need, group));
  const breaches = group.needs.map((need) => shortfall(need));
  let [units, scales] = [group.instruments.map(() => 1), breaches.map(() => 1)];
  for (let pass = 0; pass < 8; pass++) {
    scales = effects.map((line, i) => typical([breaches[i], ...line.map((effect, j) => effect * units[j])]));
    const level = typical(breaches.map((breach, i) => breach / scales[i]));
    scales = scales.map((scale) => scale * level);
    units = units.map((_, j) => 1 / typical(effects.map((line, i) => line[j] / scales[i])));
  }
  return { units, scales };
}

export interface Layout {
  /** The quantity that one of each variable trades. It is zero for an instrument that may not be traded. */
  units: readonly number[];
  /** What each limit is divided by. */
  scales: readonly number[];
  /** The quantities to trade from. */
  start?: readonly number[];
  /** How far inside each limit to aim, as a share of its scale. */
  margin?: number;
  whole?: boolean;
}

export function sizeProgram(
  group: Group,
  { units, scales, start = units.map(() => 0), margin = 0, whole }: Layout,
): Program {
  const usual = typical(units);
  const variables = units.flatMap((unit, j) =>
    [1, -1].map((side): Variable => {
      const cost = Math.min(unit / usual, 1e9);
      if (unit === 0) return { cost, lower: 0, upper: 0 };
      if (side * start[j] >= 0) return { cost, lower: 0, upper: Infinity, whole };
      return { cost: -cost, lower: 0, upper: Math.round(Math.abs(start[j]) / unit), whole };
    }),
  );
  const constraints = group.needs.map((need, i): Constraint => {
    const { net } = exposureOf(need, group, start);
    const inside = Math.min(margin * scales[i], (need.upper - need.lower) / 2);
    const [lower, upper] = [need.lower + inside, need.upper - inside].map((bound) => (bound - net) / scales[i]);
    const terms = effectsOn(need, group).flatMap((effect, j) => {
      const by = (effect * units[j]) / scales[i];
      return by === 0 ? [] : [[2 * j, by] as const, [2 * j + 1, -by] as const];
    });
    // A limit that nothing here moves is left to the final check, which allows for rounding.
    if (terms.length === 0 && shortfall(need, net) === 0) return { terms, lower: -Infinity, upper: Infinity };
    return { terms, lower: Math.min(lower, upper), upper };
  });
  return {
    variables,
    constraints,
    quantities: (values) => units.map((unit, j) => start[j] + unit * (values[2 * j] - values[2 * j + 1])),
  };
}
