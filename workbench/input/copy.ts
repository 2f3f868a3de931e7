import {
  COPY_TYPE,
  FormulaDataModel,
  type FWorksheet,
  ISheetClipboardService,
  type ISheetDiscreteRangeLocation as Place,
  PREDEFINED_HOOK_NAME_PASTE as PASTE,
  SetRangeValuesMutation,
} from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  getDisplayValueFromCell,
  type ICellData,
  type IMutationInfo,
  type IRange,
  ObjectMatrix,
  Rectangle,
} from "@univerjs/presets";
import { isErrorCell } from "../../taskpane/workbook/workbook";
import type { Spreadsheet } from "../univer";
import { areaOfRange, SheetCells } from "../workbook/cells";
import { typeOfText } from "./cell-data";

/** Univer pastes formulas at 10. */
const AFTER_FORMULAS = 20;

interface Copying {
  sheet: FWorksheet;
  cells: SheetCells;
  spills: { range: IRange; asValues: boolean }[];
}

/** Univer copies a spill's cells as blanks, and gives other spreadsheets each number as rounded as it is shown. */
export function copyWhatCellsHold(spreadsheet: Spreadsheet): void {
  let copying: Copying;
  spreadsheet.services.get(ISheetClipboardService).addClipboardHook({
    id: "xg.copy",
    priority: AFTER_FORMULAS,
    onBeforeCopy(_unitId, sheetId, range) {
      copying = copyingFrom(spreadsheet, spreadsheet.book.getSheetBySheetId(sheetId)!, range);
    },
    getCellValueBySpecialMatrix: (row, column) => spilledCell(copying, row, column),
    onPasteCells: (from, to, copied, { pasteType, copyType }) => ({
      redos: from && copyType !== COPY_TYPE.CUT ? keepText(spreadsheet, from, to, copied, pasteType) : [],
      undos: [],
    }),
    onCopyCellStyle(row, column): Record<string, string> | null {
      const value = copying.cells.value(row, column);
      if (typeof value === "number") return { "x:num": String(value) };
      return typeof value === "string" ? { "x:str": "" } : null;
    },
  });
}

/** A spill goes as its formula if that cell alone is copied, or all of it among other cells. Otherwise its values go. */
function copyingFrom(spreadsheet: Spreadsheet, sheet: FWorksheet, copied: IRange): Copying {
  const cells = new SheetCells(spreadsheet, sheet);
  const ranges = spreadsheet.services.get(FormulaDataModel).getArrayFormulaRange()[spreadsheet.book.getId()];
  const { row, column, rows, columns } = areaOfRange(copied);
  const spills: Copying["spills"] = [];
  new ObjectMatrix(ranges?.[sheet.getSheetId()] ?? {}).forValue((top, left, range) => {
    if (!cells.spillArea(top, left) || !Rectangle.intersects(range, copied)) return;
    const formulaAlone = rows * columns === 1 && row === top && column === left;
    const amongOthers = Rectangle.contains(copied, range) && !Rectangle.contains(range, copied);
    spills.push({ range, asValues: !formulaAlone && !amongOthers });
  });
  return { sheet, cells, spills };
}

function spilledCell(
  { sheet, cells, spills }: Copying,
  row: number,
  column: number,
): (ICellData & { displayV: string }) | undefined {
  const place = { startRow: row, endRow: row, startColumn: column, endColumn: column };
  const spill = spills.find(({ range }) => Rectangle.contains(range, place));
  if (!spill) return undefined;
  const value = cells.value(row, column);
  const displayV = getDisplayValueFromCell(sheet.getSheet().getCell(row, column));
  const own = sheet.getSheet().getCellRaw(row, column);
  if (!spill.asValues) return { ...own, displayV };
  const content = (v: ICellData["v"], t?: CellValueType): ICellData & { displayV: string } => ({
    s: own?.s,
    v,
    t,
    displayV,
  });
  if (value === null || value === "") return content(null);
  if (isErrorCell(value)) return content(value.basicValue, CellValueType.STRING);
  if (typeof value === "string") return content(value, typeOfText(value));
  return content(Number(value), typeof value === "number" ? CellValueType.NUMBER : CellValueType.BOOLEAN);
}

/** Where a formula is pasted as its value, or is pasted over, Univer forgets that `007` was text. */
function keepText(
  spreadsheet: Spreadsheet,
  from: Place,
  to: Place,
  copied: ObjectMatrix<ICellData>,
  kind: string,
): IMutationInfo[] {
  const sheet = spreadsheet.book.getSheetBySheetId(from.subUnitId);
  if (!sheet || kind === PASTE.SPECIAL_PASTE_FORMAT || kind === PASTE.SPECIAL_PASTE_COL_WIDTH) return [];
  const [source, { rows, cols }] = [new SheetCells(spreadsheet, sheet), from.range];
  const asValues = kind === PASTE.SPECIAL_PASTE_VALUE;
  const texts = new ObjectMatrix<ICellData>();
  copied.forValue((down, across, { v, f, si }) => {
    if (!asValues && (f || si)) return;
    const value = v ?? (asValues ? source.value(rows[down % rows.length], cols[across % cols.length]) : null);
    if (typeof value === "string" && typeOfText(value) === CellValueType.FORCE_STRING)
      texts.setValue(to.range.rows[down], to.range.cols[across], { v: value, t: CellValueType.FORCE_STRING });
  });
  const params = { unitId: to.unitId, subUnitId: to.subUnitId, cellValue: texts.getMatrix() };
  return texts.hasValue() ? [{ id: SetRangeValuesMutation.id, params }] : [];
}
