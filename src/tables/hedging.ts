// The scenarios table of a hedging simulation, and the table of its results.
import { refuse } from "../errors";
import {
  type Bump,
  DELTA_RULES,
  GAMMA_RULES,
  matchesGamma,
  type Reality,
  type Scenario,
} from "../risk/hedging/scenario";
import { MEASURES, type ScenarioResult } from "../risk/hedging/tally";
import { LIMITS } from "../risk/hedging/work";
import { refuseAbove } from "./capacity";
import type { Cell } from "./cells";
import { tableKind } from "./columns";
import type { Field } from "./field";
import { parseNumber } from "./numbers";
import { readTable, type Row } from "./table";
import { writeGrid } from "./write";

export const SCENARIOS = tableKind({
  name: { synonyms: ["scenario", "scenario name", "strategy"], standIns: ["id", "label"], text: true },
  delta: { synonyms: ["delta hedge", "delta hedging"], standIns: ["hedge"] },
  every: { synonyms: ["rehedge every"], standIns: ["frequency"] },
  band: { synonyms: ["delta band"] },
  "delta bump": { synonyms: ["bump"] },
  gamma: { synonyms: ["gamma hedge", "gamma hedging"] },
  ratio: { synonyms: ["gamma ratio", "hedge ratio"], percent: true },
  trigger: { synonyms: ["gamma trigger"], percent: true },
  "delta cost": { synonyms: ["stock cost"], standIns: ["cost", "transaction cost", "tcost"], percent: true },
  "strike cost": { percent: true },
  "vol cost": { synonyms: ["volatility cost", "vega cost"], percent: true },
  "vol shift": { synonyms: ["volatility shift"], standIns: ["vol bump"], percent: true },
  "correlation shift": { synonyms: ["corr shift", "correl shift"], percent: true },
  drift: { synonyms: ["drift shift"], percent: true },
  "vol uncertainty": { synonyms: ["volatility uncertainty"], percent: true },
  "correlation uncertainty": { synonyms: ["corr uncertainty", "correl uncertainty"], percent: true },
  "jump rate": { synonyms: ["jump intensity"] },
  "jump size": { synonyms: ["jump vol"], percent: true },
});

type ScenarioRow = Row<(typeof SCENARIOS.names)[number]>;

const NONE = { no: "none", off: "none", unhedged: "none" } as const;
const INITIAL = { once: "initial", inception: "initial" } as const;

/** A share of something, from 0 to below `most`. */
function readShare(field: Field, most: number): number {
  const share = field.nonNegative();
  return share < most ? share : field.lacksPercentSign(`it must be below ${100 * most}%`);
}

function readBump(field: Field): Bump | undefined {
  if (field.blank || field.match(["analytic", "exact", "none"])) return undefined;
  const [, before, size, after] = /^([a-z]*)\s*(?:±|\+\/-)?(.*?)\s*([a-z]*)$/.exec(field.text().toLowerCase()) ?? [];
  const way = before + after;
  const shift = parseNumber(size ?? "", () => ({ comma: true, point: true }));
  if (shift > 0 && shift < 1) {
    if (way === "up") return { up: shift, down: 0 };
    if (way === "down") return { up: 0, down: shift };
    if (["average", "avg", "central"].includes(way)) return { up: shift, down: shift };
  }
  return field.fail("it must be up, down or average, then a share of spot below 100%, as in up 1%");
}

function readDeltaRule(row: ScenarioRow): Pick<Scenario, "delta" | "every" | "band"> {
  const [rule, every, band] = [row.get("delta"), row.get("every"), row.get("band")];
  const byDefault = band.blank ? "daily" : "band";
  const delta = rule.blank
    ? byDefault
    : rule.choice(DELTA_RULES, { ...NONE, ...INITIAL, everystep: "daily", rehedge: "daily" });
  if (delta === "band" && band.absent)
    band.fail("beside delta = band, give the net delta in shares past which to rehedge");
  return { delta, every: every.blank ? 1 : every.integer(1, LIMITS.steps), band: band.nonNegative() };
}

function readGammaRule(row: ScenarioRow): Pick<Scenario, "gamma" | "ratio" | "trigger"> {
  const [rule, ratio] = [row.get("gamma"), row.get("ratio")];
  const gamma = rule.blank ? "none" : rule.choice(GAMMA_RULES, { ...NONE, ...INITIAL });
  const trigger = readShare(row.get("trigger"), 10);
  if (!matchesGamma({ gamma }) || ratio.absent || ratio.match(["match"])) return { gamma, ratio: "match", trigger };
  if (ratio.blank || (typeof ratio.value === "string" && !/\d/.test(ratio.value)))
    ratio.fail(`beside gamma = ${gamma} it must be match, or a hedge size per unit of the trade such as 0.5`);
  return { gamma, ratio: ratio.number(), trigger };
}

function readReality(row: ScenarioRow): Reality {
  const shift = row.get("correlation shift");
  const [rate, size] = [row.get("jump rate"), row.get("jump size")];
  if (size.blank && !rate.blank) size.fail("jumps need a size, such as 10%");
  return {
    volShift: row.get("vol shift").rate(),
    correlationShift:
      Math.abs(shift.number()) <= 2 ? shift.number() : shift.lacksPercentSign("it must be from -2 to 2"),
    drift: row.get("drift").rate(),
    volUncertainty: readShare(row.get("vol uncertainty"), 2),
    correlationUncertainty: readShare(row.get("correlation uncertainty"), 2),
    jumpRate: rate.between(0, 1000),
    jumpSize: readShare(size, 2),
  };
}

export function readHedgingScenarios(cells: unknown): Scenario[] {
  const argument = "scenarios";
  const rows = readTable(cells, argument, SCENARIOS);
  refuseAbove(LIMITS.scenarios, rows.length, "scenarios", argument);
  if (rows.length === 0) refuse(argument, "found no rows under the header; give each scenario a row, with a name");
  return rows.map((row, i) => ({
    name: row.get("name").text() || `scenario ${i + 1}`,
    ...readDeltaRule(row),
    bump: readBump(row.get("delta bump")),
    ...readGammaRule(row),
    deltaCost: readShare(row.get("delta cost"), 0.5),
    strikeCost: readShare(row.get("strike cost"), 0.5),
    volCost: readShare(row.get("vol cost"), 0.5),
    reality: readReality(row),
  }));
}

export function writeHedgingResults(results: readonly ScenarioResult[]): Cell[][] {
  const values = MEASURES.map((measure) => results.map(({ measures }) => measures[measure] ?? ""));
  return writeGrid(
    "measure",
    MEASURES,
    results.map(({ name }) => name),
    values,
  );
}
