// Hedging scenarios as rows of a table, and in words.
import { type Bump, matchesGamma, type Scenario } from "../../src/risk/hedging/scenario";
import { significant } from "../numbers";

/** A scenario's cells by column. A column that has no bearing on the scenario is absent. */
export type Rules = Record<string, string | number>;

const SHARES = /cost|ratio|trigger|^vol |drift|size/;

const inPercent = (share: number): string => `${significant(100 * share, 12)}%`;

const bumpText = ({ up, down }: Bump): string =>
  `${up && down ? "average" : up ? "up" : "down"} ${inPercent(up || down)}`;

export function rulesOf(scenario: Scenario): Rules {
  const { delta, gamma, bump, reality } = scenario;
  const rehedges = delta === "daily" || delta === "band" || gamma === "rehedge";
  return {
    delta,
    ...(rehedges && { every: scenario.every }),
    ...(delta === "band" && { band: scenario.band }),
    ...(bump && { "delta bump": bumpText(bump) }),
    gamma,
    ...(matchesGamma(scenario) && { ratio: scenario.ratio }),
    ...(gamma === "rehedge" && { trigger: scenario.trigger }),
    "delta cost": scenario.deltaCost,
    "strike cost": scenario.strikeCost,
    "vol cost": scenario.volCost,
    "vol shift": reality.volShift,
    "correlation shift": reality.correlationShift,
    drift: reality.drift,
    "vol uncertainty": reality.volUncertainty,
    "correlation uncertainty": reality.correlationUncertainty,
    "jump rate": reality.jumpRate,
    "jump size": reality.jumpSize,
  };
}

/** Whether the rows that have a column differ in it. */
export const varies = (rows: readonly Rules[], column: string): boolean =>
  new Set(rows.flatMap((rules) => rules[column] ?? [])).size > 1;

const COST_WORDS = { "delta cost": "of stock traded", "strike cost": "of a binary's strike", "vol cost": "of vol" };

/** The costs that the rows share, in words, since a preset's are nowhere else on the screen. */
export function describeCosts(scenarios: readonly Scenario[], swept: string): string {
  const rows = scenarios.map(rulesOf);
  const costs = Object.entries(COST_WORDS).flatMap(([column, words]) => {
    if (column === swept) return [];
    if (varies(rows, column)) return `each scenario's own share ${words}`;
    return rows[0][column] ? `${inPercent(rows[0][column] as number)} ${words}` : [];
  });
  if (swept in COST_WORDS) return costs.length > 0 ? `Other costs: ${costs.join(", ")}.` : "";
  return costs.length > 0 ? `Costs: ${costs.join(", ")}.` : "No cost is charged.";
}

const DELTA_WORDS: Rules = { initial: "initial delta", daily: "rehedged delta", band: "delta in a band" };
const GAMMA_WORDS: Rules = { initial: "initial gamma", rehedge: "rehedged gamma", carr: "Carr's legs" };

/** A row's hedges, and whatever else sets it apart from the others. */
export function describeRules(rules: Rules, rows: readonly Rules[]): string {
  const { delta, gamma, ...rest } = rules;
  const hedges = [DELTA_WORDS[delta], GAMMA_WORDS[gamma]].filter(Boolean);
  const own = Object.entries(rest).flatMap(([column, cell]) => {
    if (!varies(rows, column) && (column !== "delta bump" || rows.every((each) => column in each))) return [];
    return `${column} ${typeof cell === "number" && SHARES.test(column) ? inPercent(cell) : cell}`;
  });
  return [...(hedges.length > 0 ? hedges : ["no hedge"]), ...own].join(", ");
}
