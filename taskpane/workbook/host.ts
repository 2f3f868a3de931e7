// The rules of the Workbook interface, written once over the few things that differ between spreadsheets.
import {
  type Area,
  areaAddress,
  cellAddress,
  overlap,
  parseArea,
  quoteSheet,
  referenceTo,
  SHEET_COLUMNS,
  SHEET_ROWS,
  splitReference,
} from "./address";
import { checkContent, footprint, freeSheetName, spillsOf } from "./layout";
import type { PlanCell, SheetContent, SheetPlan } from "./plan";
import {
  type AppendOptions,
  type CellValue,
  MAX_READ_CELLS,
  type RangeData,
  type Repair,
  type SheetArea,
  type Workbook,
  WorkbookError,
} from "./workbook";

export interface FormulaCell {
  row: number;
  column: number;
  formula: string;
}

export interface NamedArea extends SheetArea {
  /** Whose name it is. */
  scope: "sheet" | "workbook" | "table";
}

/** A spreadsheet. Sheets are named exactly as `sheets` gives them. */
export interface Host extends Pick<
  Workbook,
  "drawsCharts" | "readNumberFormat" | "select" | "readSetting" | "writeSetting" | "theme" | "subscribe"
> {
  sheets(): Promise<{ names: string[]; active: string }>;
  selection(): Promise<SheetArea>;
  usedArea(sheet: string): Promise<Area | undefined>;
  /** What a name or a table's name means on that sheet, or with no sheet in the workbook as a whole. */
  namedArea(name: string, sheet?: string): Promise<NamedArea | undefined>;
  spillArea(cell: SheetArea): Promise<Area | undefined>;
  values(area: SheetArea): Promise<CellValue[][]>;
  /** The formulas that show #NAME?. */
  unknownFormulas(sheet: string): Promise<FormulaCell[]>;
  isProtected(sheet: string): Promise<boolean>;
  /** Whether any of an area is in an Excel table. */
  touchesTable(area: SheetArea): Promise<boolean>;

  createSheet(name: string): Promise<void>;
  deleteSheet(name: string): Promise<void>;
  /** Defines a hidden name for the whole workbook, in place of any before it. */
  setHiddenName(name: string, area: SheetArea): Promise<void>;
  /** Inserts whole rows, which look like the row `like`, as that is counted afterwards. */
  insertRows(rows: SheetArea, like: number): Promise<void>;
  deleteRows(rows: SheetArea): Promise<void>;
  /** Sets a new sheet's names, widths, frozen panes and gridlines. */
  arrange(sheet: string, plan: SheetPlan): Promise<void>;
  /** Removes values and formulas, and keeps formats. */
  clear(sheet: string, areas: Area[]): Promise<void>;
  /** Writes the content. A blank in a block leaves its cell as it is. */
  fill(sheet: string, content: SheetContent): Promise<void>;
}

export const EDITING = "A cell is being edited. Press Enter or Esc there, then try again.";
export const NOT_ONE_RECTANGLE = "Select one rectangle of cells, then try again.";

const FIRST_CELL: Area = { row: 0, column: 0, rows: 1, columns: 1 };

const bookmarkName = (key: string): string => `_xg_${key.replace(/\W/g, "_")}`;

export function workbookOn(host: Host): Workbook {
  // Writes take turns, so that two cannot choose the same sheet name or the same free cells.
  let lastWrite: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(write: () => Promise<T>): Promise<T> => {
    const result = lastWrite.then(() => typed(write));
    lastWrite = result.catch(() => undefined);
    return result;
  };
  return {
    drawsCharts: host.drawsCharts,
    sheetNames: () => typed(async () => (await host.sheets()).names),
    readSelection: () => typed(async () => readArea(host, await host.selection())),
    read: (reference) => typed(async () => readArea(host, await locate(host, reference))),
    readUsedRange: (name) =>
      typed(async () => {
        const sheet = await findSheet(host, name);
        return readArea(host, { ...((await host.usedArea(sheet)) ?? FIRST_CELL), sheet });
      }),
    readNumberFormat: (cell) => typed(() => host.readNumberFormat({ ...cell, rows: 1, columns: 1 })),
    select: (area) => typed(async () => host.select({ ...area, sheet: await findSheet(host, area.sheet) })),
    addSheet: (plan) => inTurn(() => addSheet(host, plan)),
    write: (sheet, content, options) => inTurn(() => write(host, sheet, content, options?.overwrite ?? false)),
    append: (table, rows, options = {}) => inTurn(() => append(host, table, rows, options)),
    setBookmark: (key, area) =>
      inTurn(async () => host.setHiddenName(bookmarkName(key), { ...area, sheet: await findSheet(host, area.sheet) })),
    findBookmark: (key) =>
      typed(async () => {
        const named = await host.namedArea(bookmarkName(key));
        return named && placeOf(named);
      }),
    repairFormulas: () => inTurn(() => repairFormulas(host)),
    readSetting: (key) => typed(() => host.readSetting(key)),
    writeSetting: (key, value) => typed(() => host.writeSetting(key, value)),
    theme: () => host.theme(),
    subscribe: (event, listener) => host.subscribe(event, listener),
  };
}

async function typed<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof WorkbookError) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new WorkbookError("failed", `The spreadsheet refused: ${reason.replace(/\.?\s*$/, ".")} Try again.`, {
      cause,
    });
  }
}

async function findSheet(host: Host, wanted: string | undefined): Promise<string> {
  const { names, active } = await host.sheets();
  const sheet = wanted === undefined ? active : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet === undefined)
    throw new WorkbookError("reference", `There is no sheet called "${wanted}". Select the cells again.`);
  return sheet;
}

type Located = SheetArea & Pick<RangeData, "formula">;

const placeOf = ({ sheet, row, column, rows, columns }: SheetArea): SheetArea => ({
  sheet,
  row,
  column,
  rows,
  columns,
});

async function locateName(host: Host, name: string, sheet: string): Promise<Located | undefined> {
  const named = await host.namedArea(name, sheet);
  const formulas = { sheet: `${quoteSheet(sheet)}!${name}`, workbook: name, table: `${name}[[#Headers],[#Data]]` };
  return named && { ...placeOf(named), formula: formulas[named.scope] };
}

async function locate(host: Host, reference: string): Promise<Located> {
  const { sheet: sheetName, target, spill } = splitReference(reference);
  const sheet = await findSheet(host, sheetName);
  const address = parseArea(target);
  const name = target.replace(/\[#All]$/i, "");
  const isName = /^[\p{L}_\\][\p{L}\p{N}_.\\]*$/u.test(name);
  const area = address ? { ...address, sheet } : isName && (await locateName(host, name, sheet));
  if (!area)
    throw new WorkbookError(
      "reference",
      `"${reference.trim()}" is not a range, a named range or a table. Type an address such as A1:F9, or select the cells.`,
    );
  if (!spill) return area;
  const spilled = area.rows * area.columns === 1 && (await host.spillArea(area));
  if (!spilled)
    throw new WorkbookError(
      "reference",
      `Nothing spills from ${target}. Put the # after the cell that holds the formula.`,
    );
  return { ...spilled, sheet: area.sheet, formula: `${referenceTo(area, { fixed: true })}#` };
}

async function readArea(host: Host, wanted: Located): Promise<RangeData> {
  let area = wanted;
  if (wanted.rows === SHEET_ROWS || wanted.columns === SHEET_COLUMNS) {
    const used = await host.usedArea(wanted.sheet);
    area = { ...wanted, ...((used && overlap(wanted, used)) ?? { rows: 1, columns: 1 }) };
  }
  const reference = referenceTo(area);
  if (area.rows * area.columns > MAX_READ_CELLS) {
    const limit = MAX_READ_CELLS.toLocaleString("en-US");
    throw new WorkbookError("too large", `${reference} has more than ${limit} cells. Choose the table alone.`);
  }
  return { ...area, reference, values: await host.values(area) };
}

async function addSheet(host: Host, plan: SheetPlan): Promise<string> {
  checkContent(plan);
  const sheet = freeSheetName(plan.name, (await host.sheets()).names);
  await host.createSheet(sheet);
  try {
    await host.arrange(sheet, plan);
    await host.fill(sheet, plan);
  } catch (error) {
    // Excel deletes no sheet while the user is in another workbook. Half a sheet must still not pass for a whole one.
    await host.deleteSheet(sheet).catch(async () => {
      await host.clear(sheet, footprint(plan)).catch(() => undefined);
      const message = `The write failed, and its sheet "${sheet}" could not be removed. Delete that, then write again.`;
      throw new WorkbookError("failed", message, { cause: error });
    });
    throw error;
  }
  // Nor does it activate one then, and the sheet is whole all the same.
  await host.select({ ...FIRST_CELL, sheet }).catch(() => undefined);
  return sheet;
}

async function writableSheet(host: Host, name: string): Promise<string> {
  const sheet = await findSheet(host, name);
  if (await host.isProtected(sheet))
    throw new WorkbookError("protected", `The sheet "${sheet}" is protected. Unprotect it, then write again.`);
  return sheet;
}

async function append(
  host: Host,
  table: SheetArea,
  rows: PlanCell[][],
  { formats = [], under = false }: AppendOptions,
): ReturnType<Workbook["append"]> {
  const sheet = await writableSheet(host, table.sheet);
  const columns = Math.max(table.columns, ...rows.map((row) => row.length));
  const values = await host.values({ ...table, sheet, columns });
  const isBlank = (line: CellValue[]): boolean => line.every((cell) => cell === null);
  const filled = values.findLastIndex((line) => !isBlank(line.slice(0, table.columns))) + 1;
  const inserted = values.slice(filled, filled + rows.length).filter(isBlank).length < rows.length;
  const isAboveLast = inserted && !under && filled === table.rows && filled > 1;
  const area = { ...placeOf(table), sheet, row: table.row + filled - Number(isAboveLast), rows: rows.length, columns };
  const content: SheetContent = {
    blocks: [{ at: cellAddress(area.row, area.column), rows }],
    formats: formats.flatMap((numberFormat, i) =>
      numberFormat ? [{ range: areaAddress({ ...area, column: area.column + i, columns: 1 }), numberFormat }] : [],
    ),
  };
  checkContent(content);
  // A row under the header would otherwise look like a header.
  if (inserted) await host.insertRows(area, area.row > table.row + 1 ? area.row - 1 : area.row + area.rows);
  try {
    await host.fill(sheet, content);
  } catch (error) {
    await host.clear(sheet, [area]);
    if (inserted) await host.deleteRows(area).catch(() => undefined);
    throw error;
  }
  return { ...area, inserted };
}

async function write(host: Host, name: string, content: SheetContent, overwrite: boolean): Promise<void> {
  checkContent(content);
  const sheet = await writableSheet(host, name);
  const areas = footprint(content);
  for (const spill of spillsOf(content))
    if (spill.rows * spill.columns > 1 && (await host.touchesTable({ ...spill, sheet })))
      throw new WorkbookError("failed", "This formula spills, which it cannot do in a table. Choose cells outside it.");
  if (overwrite) await host.clear(sheet, areas);
  else await refuseOccupied(host, sheet, areas);
  try {
    await host.fill(sheet, content);
  } catch (error) {
    await host.clear(sheet, areas);
    throw error;
  }
}

async function refuseOccupied(host: Host, sheet: string, areas: Area[]): Promise<void> {
  for (const area of areas)
    for (const [down, cells] of (await host.values({ ...area, sheet })).entries()) {
      const across = cells.findIndex((cell) => cell !== null);
      if (across < 0) continue;
      const cell = referenceTo({ ...FIRST_CELL, row: area.row + down, column: area.column + across, sheet });
      throw new WorkbookError("occupied", `This would overwrite ${cell}, which is not empty.`);
    }
}

/**
 * Excel shows a function that it has not loaded under its stored name, `_xldudf_XG_CC_TOTAL(` for `XG.CC.TOTAL(`, and
 * may put before it a link such as `[2]!`, as if it were another workbook's.
 */
function withTypedNames(formula: string): string {
  return formula.replace(
    /"[^"]*"|(?:\[\d+\]!)?\b(XG\.[\w.]+)(?=\()|(?:\[\d+\]!)?_xldudf_(XG_\w+)(?=\()/gi,
    (text, typed?: string, stored?: string) => typed ?? stored?.replaceAll("_", ".") ?? text,
  );
}

async function repairFormulas(host: Host): Promise<Repair> {
  const repair: Repair = { reentered: 0, protectedSheets: [] };
  for (const sheet of (await host.sheets()).names) {
    const blocks = (await host.unknownFormulas(sheet))
      .map(({ row, column, formula }) => ({ at: cellAddress(row, column), formula: withTypedNames(formula) }))
      .filter(({ formula }) => /\bXG\.[\w.]+\(/i.test(formula))
      .map(({ at, formula }) => ({ at, rows: [[{ formula }]] }));
    if (blocks.length === 0) continue;
    if (await host.isProtected(sheet)) repair.protectedSheets.push(sheet);
    else {
      await host.fill(sheet, { blocks });
      repair.reentered += blocks.length;
    }
  }
  return repair;
}
