import type { Area } from "./address";
import { EDITING, type FormulaCell, type Host, NOT_ONE_RECTANGLE, workbookOn } from "./host";
import { arrange, fill, rangeOf } from "./office-write";
import {
  type CellValue,
  type SheetArea,
  type Theme,
  type Workbook,
  WorkbookError,
  type WorkbookEvent,
} from "./workbook";

/** Keeps one answer well under Excel's 5 MB. */
const CELLS_A_READ = 20_000;
const PLACE = "rowIndex,columnIndex,rowCount,columnCount";

/** The workbook that the add-in is open in. Call it once `Office.onReady` has resolved. */
export function officeWorkbook(): Workbook {
  return workbookOn({ ...reading, ...writing, drawsCharts: true, theme, subscribe: subscriptions() });
}

type Batch<T> = (context: Excel.RequestContext) => Promise<T>;

/**
 * Every operation starts with a read, which fails at once if a cell is being edited. The writes that follow wait for
 * an edit to end instead, since stopping would leave half a sheet.
 */
async function run<T>(delayForCellEdit: boolean, batch: Batch<T>): Promise<T> {
  try {
    return await Excel.run({ delayForCellEdit }, batch);
  } catch (cause) {
    const { code } = cause as { code?: string };
    if (code === Excel.ErrorCodes.invalidOperationInCellEditMode)
      throw new WorkbookError("editing", EDITING, {
        cause,
      });
    if (code === Excel.ErrorCodes.invalidSelection) throw new WorkbookError("reference", NOT_ONE_RECTANGLE, { cause });
    throw cause;
  }
}

const now = <T>(batch: Batch<T>): Promise<T> => run(false, batch);
const afterEdit = <T>(batch: Batch<T>): Promise<T> => run(true, batch);
const sheetOf = (context: Excel.RequestContext, name: string): Excel.Worksheet =>
  context.workbook.worksheets.getItem(name);

async function areaOfRange(range: Excel.Range): Promise<Area | undefined> {
  await range.load(PLACE).context.sync();
  if (range.isNullObject) return undefined;
  return { row: range.rowIndex, column: range.columnIndex, rows: range.rowCount, columns: range.columnCount };
}

async function sheetAreaOfRange(range: Excel.Range): Promise<SheetArea | undefined> {
  const area = await areaOfRange(range);
  if (!area) return undefined;
  await range.worksheet.load("name").context.sync();
  return { ...area, sheet: range.worksheet.name };
}

function cellValue(value: string | number | boolean, type: string): CellValue {
  if (type === "Empty") return null;
  // A linked data type, such as a stock, has #VALUE! for its plain value.
  return type === "Error" || type === "RichValue" ? { type: "Error", basicValue: String(value) } : value;
}

const reading = {
  sheets: () =>
    now(async (context) => {
      const all = context.workbook.worksheets.load("items/name");
      const active = context.workbook.worksheets.getActiveWorksheet().load("name");
      await context.sync();
      return { names: all.items.map(({ name }) => name), active: active.name };
    }),

  selection: () => now(async (context) => (await sheetAreaOfRange(context.workbook.getSelectedRange()))!),

  usedArea: (sheet) => now((context) => areaOfRange(sheetOf(context, sheet).getUsedRangeOrNullObject(true))),

  spillArea: (cell) =>
    now((context) => areaOfRange(rangeOf(sheetOf(context, cell.sheet), cell).getSpillingToRangeOrNullObject())),

  namedArea: (name, sheet) =>
    now(async (context) => {
      const own = sheet === undefined ? undefined : sheetOf(context, sheet).names.getItemOrNullObject(name);
      const shared = context.workbook.names.getItemOrNullObject(name);
      const table = context.workbook.tables.getItemOrNullObject(name).load("showTotals");
      await context.sync();
      const named = [own, shared].find((item) => item && !item.isNullObject);
      if (named) {
        const area = await sheetAreaOfRange(named.getRangeOrNullObject());
        return area && { ...area, scope: named === own ? "sheet" : "workbook" };
      }
      const area = table.isNullObject ? undefined : await sheetAreaOfRange(table.getRange());
      return area && { ...area, rows: area.rows - Number(table.showTotals), scope: "table" };
    }),

  values: (area) =>
    now(async (context) => {
      const sheet = sheetOf(context, area.sheet);
      const step = Math.max(1, Math.floor(CELLS_A_READ / area.columns));
      const rows: CellValue[][] = [];
      for (let done = 0; done < area.rows; done += step) {
        const part = rangeOf(sheet, { ...area, row: area.row + done, rows: Math.min(step, area.rows - done) });
        await part.load("values,valueTypes").context.sync();
        const { values, valueTypes } = part;
        values.forEach((cells, row) =>
          rows.push(cells.map((value, column) => cellValue(value, valueTypes[row][column]))),
        );
      }
      return rows;
    }),

  readNumberFormat: (cell) =>
    now(async (context) => {
      const range = rangeOf(sheetOf(context, cell.sheet), cell).load("numberFormat");
      await context.sync();
      return String(range.numberFormat[0][0]);
    }),

  unknownFormulas: (sheet) =>
    now(async (context) => {
      const errors = sheetOf(context, sheet).getRange().getSpecialCellsOrNullObject("Formulas", "Errors");
      await context.sync();
      if (errors.isNullObject) return [];
      await errors.areas.load("items/rowIndex,items/columnIndex,items/formulas,items/values").context.sync();
      return errors.areas.items.flatMap(({ rowIndex, columnIndex, formulas, values }) =>
        formulas.flatMap((cells, down) =>
          cells.flatMap((formula, across): FormulaCell[] =>
            values[down][across] === "#NAME?" ? [{ row: rowIndex + down, column: columnIndex + across, formula }] : [],
          ),
        ),
      );
    }),

  isProtected: (sheet) =>
    now(async (context) => {
      const protection = sheetOf(context, sheet).protection.load("protected");
      await context.sync();
      return protection.protected;
    }),

  touchesTable: (area) =>
    now(async (context) => {
      const count = rangeOf(sheetOf(context, area.sheet), area).getTables(false).getCount();
      await context.sync();
      return count.value > 0;
    }),

  readSetting: (key) =>
    afterEdit(async (context) => {
      const setting = context.workbook.settings.getItemOrNullObject(key).load("value");
      await context.sync();
      return setting.isNullObject ? undefined : setting.value;
    }),
} satisfies Partial<Host>;

const writing = {
  createSheet: (name) =>
    now(async (context) => {
      const protection = context.workbook.protection.load("protected");
      await context.sync();
      if (protection.protected)
        throw new WorkbookError(
          "protected",
          "The workbook is protected, so no sheet can be added. Turn off Review > Protect Workbook, then write again.",
        );
      context.workbook.worksheets.add(name);
    }),

  deleteSheet: (name) => afterEdit(async (context) => sheetOf(context, name).delete()),

  setHiddenName: (name, area) =>
    afterEdit(async (context) => {
      const { names } = context.workbook;
      const old = names.getItemOrNullObject(name);
      await context.sync();
      if (!old.isNullObject) old.delete();
      names.add(name, rangeOf(sheetOf(context, area.sheet), area)).visible = false;
    }),

  insertRows: (area, like) =>
    afterEdit(async (context) => {
      const sheet = sheetOf(context, area.sheet);
      rangeOf(sheet, area).getEntireRow().insert("Down");
      rangeOf(sheet, area).copyFrom(rangeOf(sheet, { ...area, row: like, rows: 1 }), "Formats");
    }),

  deleteRows: (area) =>
    afterEdit(async (context) => rangeOf(sheetOf(context, area.sheet), area).getEntireRow().delete("Up")),

  arrange: (sheet, plan) => afterEdit(async (context) => arrange(sheetOf(context, sheet), plan)),

  fill: (sheet, content) => afterEdit((context) => fill(sheetOf(context, sheet), content)),

  clear: (sheet, areas) =>
    afterEdit(async (context) => areas.forEach((area) => rangeOf(sheetOf(context, sheet), area).clear("Contents"))),

  select: (area) =>
    afterEdit(async (context) => {
      const sheet = sheetOf(context, area.sheet);
      sheet.activate();
      rangeOf(sheet, area).select();
    }),

  writeSetting: (key, value) => afterEdit(async (context) => void context.workbook.settings.add(key, value)),
} satisfies Partial<Host>;

function theme(): Theme {
  let background: string | undefined;
  try {
    background = Office.context.officeTheme?.bodyBackgroundColor;
  } catch {
    // A host that has no themes throws here, and is light.
  }
  const green = parseInt(background?.slice(-4, -2) ?? "FF", 16);
  return green < 128 ? "dark" : "light";
}

/** Asks Excel for each kind of event once, when it is first wanted. */
function subscriptions(): Workbook["subscribe"] {
  const events = new EventTarget();
  const watched = new Set<WorkbookEvent>();
  return (event, listener) => {
    if (!watched.has(event)) {
      watched.add(event);
      watch(event, async () => events.dispatchEvent(new Event(event))).catch(() => watched.delete(event));
    }
    const notify = (): void => listener();
    events.addEventListener(event, notify);
    return () => events.removeEventListener(event, notify);
  };
}

async function watch(event: WorkbookEvent, notify: () => Promise<unknown>): Promise<void> {
  // Excel has no event for its theme, so the pane looks again whenever the user comes back to it.
  if (event === "theme") return window.addEventListener("focus", notify);
  await afterEdit(async ({ workbook: { worksheets } }) => {
    if (event === "cells") {
      worksheets.onChanged.add(notify);
      // A formula's new result, such as a spot from a feed, is no change to Excel.
      worksheets.onCalculated.add(notify);
    } else if (event === "selection") worksheets.onSelectionChanged.add(notify);
    else worksheets.onActivated.add(notify);
  });
}
