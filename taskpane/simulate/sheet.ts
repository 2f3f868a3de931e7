// A simulation's results as fixed values, with all that is needed to run it again.
import type { HedgingReport } from "../../functions/hedging/simulate";
import { joinOptions } from "../inputs/deal";
import { decimalsTyped, significant } from "../numbers";
import { inputFormat, resultFormat, SHARE } from "../sheets/formats";
import { formulaOf, type Live, numberOf, rowOf } from "../sheets/live";
import { addressOf, cornerOf, part, type Placed, resultSheet, type Sheet } from "../sheets/sheet";
import { referenceTo } from "../workbook/address";
import type { SheetContent, SheetPlan } from "../workbook/plan";
import type { CellValue } from "../workbook/workbook";
import { periodNames } from "./figures";
import { costOf, inOrder, type Run, type Simulation, sweptMeasures } from "./run";
import { isSlot, type Slot, type Sweep, SWEEPS } from "./sweep";

const RATIOS = /^ratio |\/price$/;
const SHAPES = ["skewness", "kurtosis"];
const KEY_ROWS = ["stdev", "total"];

const amountFormat = (values: CellValue[][]): string =>
  resultFormat(["price", "stdev"].flatMap((label) => rowOf({ values }, label)));

function addResults(sheet: Sheet, { table }: HedgingReport): Placed {
  const amounts = amountFormat(table);
  const rowFormats = table.slice(1).map(([label, ...cells]) => {
    if (RATIOS.test(String(label))) return SHARE;
    if (SHAPES.includes(String(label))) return "#,##0.00";
    // An error is far smaller than its amount, and must not show as zero.
    return String(label).endsWith("error") ? withTwoDigits(amounts, cells) : amounts;
  });
  const placed = sheet.table(table, { rowFormats });
  for (const label of KEY_ROWS) {
    const row = table.findIndex(([first]) => first === label);
    sheet.formats.push({ range: addressOf(part(placed, row, 0, 1, placed.area.columns)), style: "result" });
  }
  return placed;
}

/** The format of the amounts, or a longer one if it would show fewer than two digits of these cells. */
function withTwoDigits(amounts: string, cells: readonly unknown[]): string {
  const own = resultFormat(cells).slice(0, -2);
  return own.includes(".0") && own.length > amounts.length ? own : amounts;
}

function addOneRun(sheet: Sheet, report: HedgingReport, drawsCharts: boolean): void {
  sheet.section("Results");
  addResults(sheet, report);
  sheet.note(
    "P&L is before costs, and total is mean P&L with costs. All are present values. An error is one standard error.",
  );

  sheet.section("Risk, cost, and share of variance by period");
  const { scenarios } = report;
  const periods = periodNames(report);
  const [stdevs, costs] = [scenarios.map(({ measures }) => measures.stdev!), scenarios.map(costOf)];
  const rows = [
    ["scenario", ...scenarios.map(({ name }) => name)],
    ["risk (stdev)", ...stdevs],
    ["cost", ...costs],
    ...periods.map((period, k) => [period, ...scenarios.map(({ varianceShares }) => varianceShares[k] ?? null)]),
  ];
  const amounts = resultFormat([...stdevs, ...costs]);
  const table = sheet.table(rows, { rowFormats: [amounts, amounts, ...periods.map(() => SHARE)] });
  if (!drawsCharts) return;
  const series = scenarios.map(({ name }, i) => ({
    name,
    x: addressOf(part(table, 2, i + 1)),
    y: addressOf(part(table, 1, i + 1)),
  }));
  sheet.chart({ kind: "scatter", title: "Risk against cost", xTitle: "Hedging cost", yTitle: "Stdev of P&L", series });
}

function valueFormat({ values }: Sweep): string {
  const numbers = values.map(({ value }) => value);
  if (!values.some(({ label }) => label.includes("%"))) return inputFormat(numbers);
  return `0.${"0".repeat(Math.max(2, decimalsTyped(numbers.map((number) => significant(100 * number, 12)))))}%`;
}

function addSweep(sheet: Sheet, sweep: Sweep, given: readonly Run[], drawsCharts: boolean): void {
  const { label } = SWEEPS[sweep.column];
  const runs = inOrder(given);
  const names = runs[0].report.scenarios.map(({ name }) => name);
  for (const [measure, title] of sweptMeasures(sweep)) {
    const lines = runs.map(({ report }) => report.scenarios.map(({ measures }) => measures[measure]!));
    sheet.section(`${title}, by ${label.toLowerCase()}`);
    const rows = [[sweep.column, ...names], ...lines.map((line, i) => [runs[i].swept!.value, ...line])];
    const table = sheet.table(rows, { rowFormats: runs.map(() => resultFormat(lines.flat())) });
    const x = addressOf(part(table, 1, 0, runs.length));
    sheet.formats.push({ range: x, numberFormat: valueFormat(sweep), align: "left" });
    const series = names.map((name, i) => ({ name, x, y: addressOf(part(table, 1, i + 1, runs.length)) }));
    if (drawsCharts) sheet.chart({ kind: "scatter line", title, xTitle: label, yTitle: title, series });
  }
  sheet.note(sweep.note);
  for (const { swept, report } of runs) {
    sheet.section(`Results with ${sweep.column} at ${swept!.label}`);
    addResults(sheet, report);
  }
}

/** The swept table, whose swept cells follow one input. */
function sweptCopy({ cells }: Sweep, input: Placed): (CellValue | Live)[][] {
  const value = numberOf(input);
  const follow = ({ offset }: Slot): Live => ({
    text: offset === 0 ? input.text : `${input.text}${offset > 0 ? "+" : ""}${offset}`,
    values: [[value + offset]],
  });
  return cells.map((row) => row.map((cell) => (isSlot(cell) ? follow(cell) : cell)));
}

function withoutSpareRows<Row extends readonly unknown[]>(rows: readonly Row[]): Row[] {
  return rows.slice(0, rows.findLastIndex((row) => row.some((cell) => cell !== null && cell !== "")) + 1);
}

export interface SimulationSheet {
  plan: SheetPlan;
  /** The formula that repeats the run. It names its own sheet, so that it means the same wherever it is pasted. */
  repeat(sheet: string): SheetContent;
}

export function simulationSheet(simulation: Simulation, drawsCharts: boolean): SimulationSheet {
  const { tables, origins, sweep, runs } = simulation;
  const sheet = resultSheet("Simulation", "Hedging simulation", "as fixed values. The inputs are copied below.");
  if (sweep) addSweep(sheet, sweep, runs, drawsCharts);
  else addOneRun(sheet, runs[0].report, drawsCharts);

  const { paths, steps, seed, table } = runs[0].report;
  sheet.section("Run");
  const settings = Object.entries({ paths, steps, seed });
  sheet.table([["setting", "value"], ...settings], { formats: { value: "#,##0" } });
  const note = "The copy below takes this value";
  const input = sweep && sheet.entry(sweep.column, sweep.values[0].value, { format: valueFormat(sweep), note });
  const copies = (["book", "market", "scenarios"] as const).map((name) => {
    sheet.section(`The ${name}, from ${origins[name]}`);
    const cells = input && SWEEPS[sweep.column].table === name ? sweptCopy(sweep, input) : tables[name];
    return sheet.table(withoutSpareRows(cells), { name }, true);
  });

  const options = joinOptions(...settings.map(([name, value]) => `${name}=${value}`), simulation.options);
  sheet.section("To repeat the run");
  const asked = sheet.entry("Run again", "no", {
    choices: ["no", "yes"],
    note: "The formula below can be copied to any sheet",
  });
  const room = part(asked, 1, -1, table.length, table[0].length);
  sheet.formats.push({ range: addressOf(room), numberFormat: amountFormat(table) });
  function repeat(name: string): SheetContent {
    const at = ({ area }: Placed): Live => ({
      text: referenceTo({ ...area, sheet: name }, { fixed: true }),
      values: [],
    });
    const run = formulaOf("HEDGE.SIM", [...copies.map(at), options]);
    const formula = `=IF(${at(asked).text}="yes",${run},"Set Run again to yes")`;
    return { blocks: [{ at: cornerOf(room), rows: [[{ formula }]] }] };
  }
  return { plan: sheet.plan(), repeat };
}
