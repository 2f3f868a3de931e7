import {
  FormulaDataModel,
  FormulaExecutedStateType,
  SetTriggerFormulaCalculationStartMutation,
  SetWorksheetColumnCountMutation,
  SetWorksheetRowCountMutation,
} from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import { type Area, SHEET_COLUMNS, SHEET_ROWS } from "../../taskpane/workbook/address";
import type { Spreadsheet } from "../univer";
import { areaOfRange, rangeOfArea, SheetCells } from "../workbook/cells";

type Region = Area & { sheetId: string };

/** Ends the chase after a spill that never settles, such as RANDARRAY's. */
const MAX_ROUNDS = 20;

/** Calculates the formulas in these regions, and those that read them. */
export function recalculate({ api, book }: Spreadsheet, regions: Region[]): void {
  const unitId = book.getId();
  const dirtyRanges = regions.map((region) => ({ unitId, sheetId: region.sheetId, range: rangeOfArea(region) }));
  api.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges }, { onlyLocal: true });
}

/**
 * Univer passes a spill on to its readers once. Where a reader spills in turn, the cells that read that spill would
 * keep their old values, so calculation goes on until no spill changes.
 */
export function followSpills(spreadsheet: Spreadsheet): void {
  let before = new Map<string, string>();
  let rounds = 0;
  spreadsheet.api.getFormula().calculationEnd((state) => {
    if (state !== FormulaExecutedStateType.SUCCESS) return;
    const now = spillContents(spreadsheet);
    for (const key of now.keys()) growToHold(spreadsheet, JSON.parse(key));
    const changed = [...new Set([...before.keys(), ...now.keys()])].filter((key) => before.get(key) !== now.get(key));
    before = now;
    rounds = changed.length > 0 && rounds < MAX_ROUNDS ? rounds + 1 : 0;
    if (rounds > 0)
      recalculate(
        spreadsheet,
        changed.flatMap((key) => withoutFirstCell(JSON.parse(key))),
      );
  });
}

/** A spill past a sheet's end gives #SPILL!. Growing the sheet is a mutation, so that Undo does not take it back. */
function growToHold(spreadsheet: Spreadsheet, spill: Region): void {
  const { api, book } = spreadsheet;
  const sheet = book.getSheetBySheetId(spill.sheetId)!;
  const [rowCount, columnCount] = [spill.row + spill.rows, spill.column + spill.columns];
  const [taller, wider] = [rowCount > sheet.getMaxRows(), columnCount > sheet.getMaxColumns()];
  if (!(taller || wider) || rowCount > SHEET_ROWS || columnCount > SHEET_COLUMNS) return;
  const place = { unitId: book.getId(), subUnitId: spill.sheetId };
  if (taller) api.syncExecuteCommand(SetWorksheetRowCountMutation.id, { ...place, rowCount });
  if (wider) api.syncExecuteCommand(SetWorksheetColumnCountMutation.id, { ...place, columnCount });
  recalculate(spreadsheet, [{ ...spill, rows: 1, columns: 1 }]);
}

/** Each spill's values by its region, both as JSON. */
function spillContents(spreadsheet: Spreadsheet): Map<string, string> {
  const { book, services } = spreadsheet;
  const spills = services.get(FormulaDataModel).getArrayFormulaRange()[book.getId()];
  const contents = new Map<string, string>();
  for (const sheet of book.getSheets()) {
    const sheetId = sheet.getSheetId();
    const cells = new SheetCells(spreadsheet, sheet);
    new ObjectMatrix(spills?.[sheetId] ?? {}).forValue((_row, _column, range) => {
      if (!range) return;
      const area = areaOfRange(range);
      contents.set(JSON.stringify({ ...area, sheetId }), JSON.stringify(cells.values(area)));
    });
  }
  return contents;
}

/** The first cell holds the formula, which need not run again. */
function withoutFirstCell(spill: Region): Region[] {
  const below = { ...spill, row: spill.row + 1, rows: spill.rows - 1 };
  const beside = { ...spill, column: spill.column + 1, columns: spill.columns - 1, rows: 1 };
  return [below, beside].filter(({ rows, columns }) => rows * columns > 0);
}

/** Gives a way to wait until no calculation is under way or asked for, so that a read never mixes old with new. */
export function watchCalculation({ api }: Spreadsheet): () => Promise<void> {
  let asked = false;
  let running = false;
  const waiting: (() => void)[] = [];
  api.addEvent(api.Event.CommandExecuted, ({ id }) => {
    asked ||= id === SetTriggerFormulaCalculationStartMutation.id;
  });
  api.getFormula().calculationStart(() => {
    [asked, running] = [false, true];
  });
  api.getFormula().calculationEnd(() => {
    running = false;
    if (!asked) waiting.splice(0).forEach((resume) => resume());
  });
  return () => new Promise((resolve) => (asked || running ? waiting.push(resolve) : resolve()));
}
