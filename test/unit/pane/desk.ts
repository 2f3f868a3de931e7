import { Choices } from "../../../taskpane/inputs/choices";
import { Reading } from "../../../taskpane/inputs/reading";
import { areaOf, cellAddress } from "../../../taskpane/workbook/address";
import { type Host, workbookOn } from "../../../taskpane/workbook/host";
import { checkContent, eachCell, footprint } from "../../../taskpane/workbook/layout";
import { isFormula, type PlanCell, type SheetPlan } from "../../../taskpane/workbook/plan";

/** A plan's cells by address. It fails if Excel would refuse the plan, or if two of its blocks share a cell. */
export function cellsOf(plan: SheetPlan): Map<string, PlanCell> {
  checkContent(plan);
  const cells = new Map<string, PlanCell>();
  eachCell(plan.blocks, (cell, row, column) => {
    if (cells.has(cellAddress(row, column))) throw new Error(`${cellAddress(row, column)} is written twice.`);
    cells.set(cellAddress(row, column), cell);
  });
  return cells;
}

export const formulasOf = (plan: SheetPlan) =>
  [...cellsOf(plan).values()].filter(isFormula).map(({ formula }) => formula);

/** The pane's inputs over sheets that hold plans' constants. The last sheet is the active one. */
export function deskOn(...plans: SheetPlan[]) {
  const settings = new Map<string, unknown>();
  const bookmarks = new Map();
  const named = (sheet: string) => plans.find(({ name }) => name === sheet)!;
  const host: Partial<Host> = {
    sheets: async () => ({ names: plans.map(({ name }) => name), active: plans.at(-1)!.name }),
    async usedArea(sheet) {
      const areas = footprint(named(sheet));
      const rows = Math.max(...areas.map((area) => area.row + area.rows));
      return { row: 0, column: 0, rows, columns: Math.max(...areas.map((area) => area.column + area.columns)) };
    },
    async namedArea(name, sheet) {
      if (sheet === undefined) return bookmarks.get(name);
      const address = named(sheet).names?.[name];
      return address ? { ...areaOf(address), sheet, scope: "sheet" } : undefined;
    },
    setHiddenName: async (name, area) => void bookmarks.set(name, area),
    readNumberFormat: async ({ sheet, row, column }) =>
      named(sheet).formats?.findLast(({ range, numberFormat }) => numberFormat && range === cellAddress(row, column))
        ?.numberFormat ?? "General",
    async values({ sheet, row, column, rows, columns }) {
      const cells = cellsOf(named(sheet));
      return Array.from({ length: rows }, (_, down) =>
        Array.from({ length: columns }, (_, across) => {
          const cell = cells.get(cellAddress(row + down, column + across)) ?? null;
          return isFormula(cell) ? 0 : cell;
        }),
      );
    },
    readSetting: async (key) => settings.get(key),
    writeSetting: async (key, value) => void settings.set(key, structuredClone(value)),
  };
  const workbook = workbookOn(host as Host);
  const choices = new Choices(workbook);
  async function reading(typed: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(typed)) choices.set(name, text);
    await choices.look();
    return new Reading(workbook, choices);
  }
  return { plans, workbook, choices, settings, bookmarks, reading };
}

export const sheetOf = (name: string, tables: Record<string, PlanCell[][]>): SheetPlan => ({
  name,
  blocks: Object.entries(tables).map(([at, rows]) => ({ at, rows })),
});

export const MARKET = [
  ["name", "spot", "vol", "rate", "yield", "correlation"],
  ["A", 100, 0.2, 0.03, 0.01, 0.3],
  ["B", 50, 0.3, 0.03, 0.02, null],
];
