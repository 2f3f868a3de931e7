import { InputError } from "../../../errors";
import { sumOf } from "../../../math/sum";
import { breachedGroups, type Group, type Need, shortfall } from "./groups";
import { effectsOn, exposureOf, naturalScales, type Program, sizeProgram } from "./program";
import { roundedPlan, type Rounding } from "./rounding";
import { type Constraint, type Doubt, doubtOf, loadSolver, type Solver, type Variable } from "./solver";

export interface Plan {
  /** By the instrument's place in its list. */
  quantities: Map<number, number>;
  /** Why the search could not rule out a better plan, if it could not. */
  doubt?: Doubt;
}

/** To save a ticket, an instrument may trade up to this many times what the smallest plan of any length trades. */
const MOST_GROWTH = 1_000;

const UNSETTLED: Record<Doubt, string> = {
  stopped:
    "may be possible to meet, but the search reached its time limit first. Raise the option seconds, or use a smaller lot",
  failed:
    "may be possible to meet, but the solver met numerical trouble. Leave out instruments that are nearly alike or barely move them",
};

function refuse(needs: readonly Need[], cause: string): never {
  const names =
    needs
      .slice(0, 6)
      .map(({ name }) => name)
      .join("; ") + (needs.length > 6 ? ` and ${needs.length - 6} more` : "");
  throw new InputError(`limits: ${names} ${cause}.`, { argument: "limits" });
}

/** Limits that cannot be met together, though they can without any one of them (Chinneck's deletion filter). */
function conflict({ needs }: Group, { variables, constraints }: Program, solve: Solver["solve"]): Need[] {
  let kept = needs.map((_, i) => i);
  for (let run = Math.ceil(needs.length / 2); run >= 1; run = run === 1 ? 0 : Math.ceil(run / 2))
    for (let at = 0; at < kept.length;) {
      const rest = [...kept.slice(0, at), ...kept.slice(at + run)];
      const theirs = rest.map((i) => constraints[i]);
      if (rest.length > 0 && solve(variables, theirs).status === "infeasible") kept = rest;
      else at += run;
    }
  return kept.map((i) => needs[i]);
}

/** The largest quantity of each instrument that the search looks at. The lower, the sharper the search. */
function ceilings(group: Group, smallest: readonly number[]): number[] {
  const flows = group.needs.map((need) => Math.max(exposureOf(need, group, smallest).gross, Math.abs(shortfall(need))));
  const total = sumOf(smallest.map(Math.abs));
  return group.instruments.map((instrument) => {
    const alone = group.needs.map(({ effects }, i) => flows[i] / Math.abs(effects.get(instrument) ?? Infinity));
    return MOST_GROWTH * Math.min(total, Math.max(...alone) || total);
  });
}

const ticketsIn = (quantities: readonly number[]): number => quantities.filter((quantity) => quantity !== 0).length;

function planGroup(group: Group, rounding: Rounding): { quantities: number[]; doubt?: Doubt } {
  const { solve, lot, secondsLeft } = rounding;
  const { units, scales } = naturalScales(group);
  const program = sizeProgram(group, { units, scales });
  const { status, values: relaxed } = solve(program.variables, program.constraints);
  if (status === "infeasible") {
    const cause = "cannot be met together with these instruments. Add one that moves them apart, or widen one";
    refuse(conflict(group, program, solve), cause);
  }
  if (!relaxed) refuse(group.needs, UNSETTLED.failed);
  const finish = (values: ArrayLike<number>, isUsed: (j: number) => boolean): ReturnType<typeof roundedPlan> => {
    const rough = program.quantities(values);
    return roundedPlan(
      group,
      rough,
      rough.map((quantity, j) => (isUsed(j) ? Math.abs(quantity) || units[j] : 0)),
      rounding,
    );
  };
  const asRelaxed = finish(relaxed, (j) => relaxed[2 * j] !== relaxed[2 * j + 1]);
  const smallest = Array.isArray(asRelaxed) ? asRelaxed : finish(relaxed, () => true);
  if (smallest === "infeasible")
    refuse(
      group.needs,
      `could not be met ${lot ? `in whole lots of ${lot}. Use a smaller lot, or` : "to the last digit, so"} widen the narrowest`,
    );
  if (!Array.isArray(smallest)) refuse(group.needs, UNSETTLED[smallest]);
  let doubt = doubtOf({ status });
  if (ticketsIn(smallest) === 1) return { quantities: smallest, doubt };

  // After the sizes comes a switch for each instrument, which must be on for it to trade.
  const switchOf = (j: number): number => program.variables.length + j;
  const switchesOn = (among: (j: number) => boolean, lower: number, upper: number): Constraint => {
    return { terms: units.flatMap((_, j) => (among(j) ? [[switchOf(j), 1] as const] : [])), lower, upper };
  };
  const switches = (cost: number): Variable[] => units.map(() => ({ cost, lower: 0, upper: 1, whole: true }));
  const constraints = [...program.constraints];
  ceilings(group, smallest).forEach((most, j) => {
    constraints.push({
      terms: [
        [2 * j, 1],
        [2 * j + 1, 1],
        [switchOf(j), -most / units[j]],
      ],
      lower: -Infinity,
      upper: 0,
    });
  });
  for (const need of group.needs.filter((each) => shortfall(each) !== 0)) {
    const effects = effectsOn(need, group);
    constraints.push(switchesOn((j) => effects[j] !== 0, 1, Infinity));
  }
  const byCount = [...program.variables.map((variable) => ({ ...variable, cost: 0 })), ...switches(1)];
  const bySize = [...program.variables, ...switches(0)];

  for (;;) {
    const fewest = solve(byCount, constraints, 0.7 * secondsLeft());
    doubt ??= doubtOf(fewest);
    if (!fewest.values) return { quantities: smallest, doubt };
    const count = Math.round(sumOf(fewest.values.slice(switchOf(0))));
    if (count >= ticketsIn(smallest)) return { quantities: smallest, doubt };
    const sized = solve(bySize, [...constraints, switchesOn(() => true, 0, count)], secondsLeft());
    const values = sized.values ?? fewest.values;
    const isUsed = (j: number): boolean => values[switchOf(j)] > 0.5;
    const plan = finish(values, isUsed);
    if (Array.isArray(plan)) return { quantities: plan, doubt: doubt ?? doubtOf(sized) };
    doubt ??= doubtOf({ status: plan });
    // These instruments passed only by the solver's tolerance, or not in whole lots, so a plan needs some other.
    constraints.push(switchesOn((j) => !isUsed(j), 1, Infinity));
  }
}

/** The fewest instruments that meet every need, and among those the least total quantity. */
export async function fewestTrades(needs: readonly Need[], seconds: number, lot?: number): Promise<Plan> {
  const plan: Plan = { quantities: new Map() };
  const groups = breachedGroups(needs);
  if (groups.length === 0) return plan;
  const stuck = groups.filter(({ instruments }) => instruments.length === 0).flatMap((group) => group.needs);
  if (stuck.length > 0)
    refuse(stuck, "cannot be met, since no instrument has that exposure. Add one that has, or widen the limit");

  const { solve, secondsUsed } = await loadSolver();
  // Small groups go first, and leave their spare work to the large ones.
  groups.sort((a, b) => a.instruments.length - b.instruments.length);
  groups.forEach((group, done) => {
    const end = secondsUsed() + (seconds - secondsUsed()) / Math.min(groups.length - done, 3);
    const { quantities, doubt } = planGroup(group, { solve, lot, secondsLeft: () => end - secondsUsed() });
    quantities.forEach((quantity, j) => quantity !== 0 && plan.quantities.set(group.instruments[j], quantity));
    plan.doubt ??= doubt;
  });
  return plan;
}
