import {
  type FWorksheet,
  IDefinedNamesService,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME as WHOLE_WORKBOOK,
  SetDefinedNameMutation,
} from "@univerjs/preset-sheets-core";
import { RANGE_TYPE } from "@univerjs/presets";
import { parseArea, referenceTo, SHEET_COLUMNS, SHEET_ROWS, splitReference } from "../../taskpane/workbook/address";
import { EDITING, type FormulaCell, type Host, NOT_ONE_RECTANGLE, workbookOn } from "../../taskpane/workbook/host";
import { type SheetArea, type Workbook, WorkbookError, type WorkbookEvent } from "../../taskpane/workbook/workbook";
import { watchCalculation } from "../functions/recalculate";
import { darkScheme, type Spreadsheet } from "../univer";
import { areaOfRange, rangeOfArea, SheetCells } from "./cells";
import { arrange, fill, makeRoom } from "./write";

/** The pane's settings, which are saved beside the cells. */
export interface Settings {
  read(key: string): unknown;
  write(key: string, value: unknown): void;
}

export function univerWorkbook(spreadsheet: Spreadsheet, settings: Settings): Workbook {
  return workbookOn({
    ...reading(spreadsheet),
    ...writing(spreadsheet),
    drawsCharts: false,
    touchesTable: async () => false,
    readSetting: async (key) => settings.read(key),
    writeSetting: async (key, value) => settings.write(key, value),
    theme: () => (darkScheme.matches ? "dark" : "light"),
    subscribe: (event, listener) => subscribe(spreadsheet, event, listener),
  });
}

function sheetOf({ book }: Spreadsheet, name: string): FWorksheet {
  const sheet = book.getSheetByName(name);
  if (!sheet) throw new Error(`the sheet "${name}" is gone`);
  return sheet;
}

type Reading =
  | "sheets"
  | "selection"
  | "readNumberFormat"
  | "usedArea"
  | "namedArea"
  | "spillArea"
  | "values"
  | "unknownFormulas"
  | "isProtected";

function reading(spreadsheet: Spreadsheet): Pick<Host, Reading> {
  const { book, services } = spreadsheet;
  const calculated = watchCalculation(spreadsheet);
  const cellsOf = async (sheet: string): Promise<SheetCells> => {
    await calculated();
    return new SheetCells(spreadsheet, sheetOf(spreadsheet, sheet));
  };
  const refuseEditing = (): void => {
    if (book.isCellEditing()) throw new WorkbookError("editing", EDITING);
  };

  return {
    async sheets() {
      refuseEditing();
      return {
        names: book.getSheets().map((sheet) => sheet.getSheetName()),
        active: book.getActiveSheet().getSheetName(),
      };
    },
    async selection() {
      refuseEditing();
      const sheet = book.getActiveSheet();
      const ranges = sheet.getSelection()?.getActiveRangeList() ?? [];
      if (ranges.length !== 1) throw new WorkbookError("reference", NOT_ONE_RECTANGLE);
      const range = ranges[0].getRange();
      const area: SheetArea = { ...areaOfRange(range), sheet: sheet.getSheetName() };
      if (range.rangeType === RANGE_TYPE.COLUMN || range.rangeType === RANGE_TYPE.ALL) area.rows = SHEET_ROWS;
      if (range.rangeType === RANGE_TYPE.ROW || range.rangeType === RANGE_TYPE.ALL) area.columns = SHEET_COLUMNS;
      return area;
    },
    async namedArea(name, onSheet) {
      const sheetId = onSheet === undefined ? WHOLE_WORKBOOK : sheetOf(spreadsheet, onSheet).getSheetId();
      const found = services.get(IDefinedNamesService).getValueByName(book.getId(), name, sheetId);
      const { sheet = onSheet ?? "", target, spill } = splitReference(found?.formulaOrRefString ?? "");
      const address = book.getSheetByName(sheet) && parseArea(target);
      const area = address && spill ? (await cellsOf(sheet)).spillArea(address.row, address.column) : address;
      const scope = onSheet !== undefined && found?.localSheetId === sheetId ? "sheet" : "workbook";
      return area ? { ...area, sheet, scope } : undefined;
    },
    readNumberFormat: async ({ sheet, row, column }) =>
      sheetOf(spreadsheet, sheet).getSheet().getComposedCellStyle(row, column).n?.pattern ?? "General",
    usedArea: async (sheet) => (await cellsOf(sheet)).usedArea(),
    spillArea: async ({ sheet, row, column }) => (await cellsOf(sheet)).spillArea(row, column),
    values: async (area) => (await cellsOf(area.sheet)).values(area),
    async unknownFormulas(sheet) {
      const cells = await cellsOf(sheet);
      const found: FormulaCell[] = [];
      cells.forEach((_, row, column) => {
        if (cells.shows("#NAME?", row, column)) found.push({ row, column, formula: cells.formula(row, column) });
      });
      return found;
    },
    async isProtected(name) {
      const permission = sheetOf(spreadsheet, name).getWorksheetPermission();
      return permission.isProtected() || !permission.canEdit();
    },
  };
}

type Writing =
  | "createSheet"
  | "deleteSheet"
  | "setHiddenName"
  | "insertRows"
  | "deleteRows"
  | "arrange"
  | "clear"
  | "fill"
  | "select";

function writing(spreadsheet: Spreadsheet): Pick<Host, Writing> {
  const { api, book } = spreadsheet;
  api.addEvent(api.Event.SheetCreated, ({ worksheet }) =>
    makeRoom(worksheet, { row: 0, column: 0, rows: 1, columns: 1 }),
  );
  return {
    createSheet: async (name) => void book.insertSheet(name),
    deleteSheet: async (name) => void book.deleteSheet(sheetOf(spreadsheet, name)),
    async setHiddenName(name, area) {
      // A mutation, unlike a command, is no step for Undo to take back.
      api.syncExecuteCommand(SetDefinedNameMutation.id, {
        unitId: book.getId(),
        id: name,
        name,
        formulaOrRefString: referenceTo(area, { fixed: true }),
        localSheetId: WHOLE_WORKBOOK,
        hidden: true,
      });
    },
    async insertRows(area, like) {
      const sheet = sheetOf(spreadsheet, area.sheet);
      makeRoom(sheet, area);
      // New rows take the look of the one that they are inserted beside.
      if (like < area.row) sheet.insertRowsAfter(area.row - 1, area.rows);
      else sheet.insertRowsBefore(area.row, area.rows);
    },
    deleteRows: async ({ sheet, row, rows }) => void sheetOf(spreadsheet, sheet).deleteRows(row, rows),
    arrange: async (name, plan) => arrange(spreadsheet, sheetOf(spreadsheet, name), plan),
    fill: async (name, content) => fill(spreadsheet, sheetOf(spreadsheet, name), content),
    async clear(name, areas) {
      const sheet = sheetOf(spreadsheet, name);
      for (const area of areas) {
        makeRoom(sheet, area);
        sheet.getRange(rangeOfArea(area)).clearContent();
      }
    },
    async select(area) {
      const sheet = sheetOf(spreadsheet, area.sheet).activate();
      makeRoom(sheet, area);
      sheet.getRange(rangeOfArea(area)).activate();
    },
  };
}

function subscribe({ book }: Spreadsheet, event: WorkbookEvent, listener: () => void): () => void {
  // Univer reports from the middle of its commands, when the workbook is not yet fit to read.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const notify = (): void => {
    clearTimeout(timer);
    timer = setTimeout(listener);
  };
  const onCommand = (wanted: RegExp): { dispose(): void } =>
    book.onCommandExecuted(({ id }) => void (wanted.test(id) && notify()));
  const watch = {
    cells: () => onCommand(/^sheet\.mutation\.(set-range-values|insert-|remove-|move-|reorder-)/),
    selection: () => onCommand(/^sheet\.operation\.set-selections$/),
    sheet: () => onCommand(/^sheet\.(operation\.set-worksheet-active|mutation\.set-worksheet-name)$/),
    theme() {
      darkScheme.addEventListener("change", notify);
      return { dispose: () => darkScheme.removeEventListener("change", notify) };
    },
  };
  const subscription = watch[event]();
  return () => {
    clearTimeout(timer);
    subscription.dispose();
  };
}
