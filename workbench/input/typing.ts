import { AFTER_CELL_EDIT, BEFORE_CELL_EDIT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { CellValueType, type ICellData, type Nullable, numfmt } from "@univerjs/presets";
import { FIRST_SERIAL } from "../../src/tables/dates";
import { type Spreadsheet, tell } from "../univer";
import { cellData } from "./cell-data";
import { readBlock } from "./entries";

/** Univer's own steps run at 0, and its last at −1. */
const [BEFORE_UNIVER, AFTER_UNIVER] = [1, -0.5];

/** Reads a typed cell by the tables' rules, and as it is typed whatever its format. */
export function readTypedCells(spreadsheet: Spreadsheet): void {
  const { writeCellInterceptor: steps } = spreadsheet.services.get(SheetInterceptorService);

  steps.intercept(BEFORE_CELL_EDIT, {
    priority: AFTER_UNIVER,
    handler(cell, { worksheet, row, col }, next) {
      // A date is edited year first, which can be read back in one way only.
      const date = isoText(worksheet.getCellRaw(row, col), worksheet.getComposedCellStyle(row, col).n?.pattern);
      // In a cell that shows a percentage, Univer would put a % sign after whatever is typed.
      return next(cell && { ...cell, ...(date && { v: date }), isPercentFormat: false });
    },
  });

  // Univer reads no number or date in what is marked as text.
  steps.intercept(AFTER_CELL_EDIT, {
    priority: BEFORE_UNIVER,
    handler: (cell, _place, next) => next(typedText(cell) ? { ...cell, t: CellValueType.FORCE_STRING } : cell),
  });

  steps.intercept(AFTER_CELL_EDIT, {
    priority: AFTER_UNIVER,
    handler(cell, { origin, workbook, worksheet, row, col }, next) {
      const text = typedText(origin);
      if (!text) return next(cell);
      const { entryOf, doubts } = readBlock([text]);
      tell(spreadsheet, doubts.dates);
      const { content, format } = cellData(text, entryOf(text), worksheet.getComposedCellStyle(row, col).n?.pattern);
      if (typeof content.v === "string") return next({ ...cell, t: content.t });
      const style = format && { s: { ...workbook.getStyles().get(cell?.s), n: { pattern: format } } };
      return next({ ...cell, ...content, ...style });
    },
  });
}

/** Undefined for a formula, and for text typed after an apostrophe. */
function typedText(cell: Nullable<ICellData>): string | undefined {
  if (!cell || cell.f || cell.t === CellValueType.FORCE_STRING) return undefined;
  return (cell.p?.body?.dataStream ?? String(cell.v ?? "")).trim();
}

function isoText(cell: Nullable<ICellData>, format = "General"): string | undefined {
  const serial = cell?.v;
  if (typeof serial !== "number" || serial < FIRST_SERIAL || !numfmt.getFormatInfo(format).isDate) return undefined;
  return numfmt.format(Number.isInteger(serial) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss", serial);
}
