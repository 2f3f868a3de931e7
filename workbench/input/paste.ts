import {
  FontCache,
  type FWorksheet,
  ISheetClipboardService,
  PREDEFINED_HOOK_NAME_PASTE as PASTE,
  SetRangeValuesCommand,
  SetWorksheetColWidthMutation,
} from "@univerjs/preset-sheets-core";
import { type ICellData, isFormulaString, numfmt, ObjectMatrix } from "@univerjs/presets";
import { type Area, SHEET_COLUMNS, SHEET_ROWS } from "../../taskpane/workbook/address";
import { MAX_READ_CELLS } from "../../taskpane/workbook/workbook";
import { type Spreadsheet, tell } from "../univer";
import { areaOfRange, rangeOfArea } from "../workbook/cells";
import { makeRoom } from "../workbook/write";
import { cellData } from "./cell-data";
import { splitText } from "./delimited";
import { type Entry, readBlock, type Reading } from "./entries";
import { type Copied, tableIn } from "./html";

type Target = ReturnType<ISheetClipboardService["capturePasteTarget"]>;

const LOOKS_ONLY: string[] = [PASTE.SPECIAL_PASTE_FORMAT, PASTE.SPECIAL_PASTE_COL_WIDTH];
const WIDTH = { font: "11pt Arial", margin: 14, most: 240 };

/** Takes over the pasting of what was copied elsewhere, which Univer reads cell by cell and in one locale. */
export function readPastedBlocks(spreadsheet: Spreadsheet): void {
  const clipboard = spreadsheet.services.get(ISheetClipboardService);
  const took = (html: string, text: string, target: Target = clipboard.capturePasteTarget()): boolean => {
    const ownCopy = clipboard.copyContentCache().get(/data-copy-id="([^"]+)"/.exec(html)?.[1] ?? "");
    const block = !ownCopy && blockIn(html, text);
    if (!block || !target) return false;
    clipboard.disposePasteOptionsCache();
    paste(spreadsheet, spreadsheet.book.getSheetBySheetId(target.subUnitId)!, areaOfRange(target.range), block);
    return true;
  };

  const [fromKeys, fromMenu] = [clipboard.legacyPaste.bind(clipboard), clipboard.paste.bind(clipboard)];
  clipboard.legacyPaste = async (html = "", text = "", files, formulas, target) =>
    took(html, text, target) || fromKeys(html, text, files, formulas, target);
  clipboard.paste = async (item, kind = PASTE.DEFAULT_PASTE, target) => {
    const read = async (type: string): Promise<string> =>
      item.types.includes(type) ? (await item.getType(type)).text() : "";
    const [html, text] = [await read("text/html"), await read("text/plain")];
    return (!LOOKS_ONLY.includes(kind) && took(html, text, target)) || fromMenu(item, kind, target);
  };
}

interface Block {
  rows: Copied[][];
  /** Whether `=…` is a formula. In an export or a page's table it is someone else's text, and is not run. */
  formulas: boolean;
}

function blockIn(html: string, text: string): Block | undefined {
  const table = tableIn(html);
  if (table?.some((cells) => cells.length > 0))
    return { rows: table, formulas: table.length === 1 && table[0].length === 1 };
  if (text === "") return undefined;
  const { rows, csv } = splitText(text);
  return { rows: rows.map((cells) => cells.map((cell) => ({ text: cell }))), formulas: !csv };
}

function paste(spreadsheet: Spreadsheet, sheet: FWorksheet, selection: Area, { rows, formulas }: Block): void {
  const [height, width] = [rows.length, rows.reduce((widest, { length }) => Math.max(widest, length), 0)];
  // As in Excel, a block is repeated over a selection that it fits exactly.
  const repeats = selection.rows % height === 0 && selection.columns % width === 0;
  const area = repeats ? selection : { ...selection, rows: height, columns: width };
  const fits = area.row + area.rows <= SHEET_ROWS && area.column + area.columns <= SHEET_COLUMNS;
  if (!fits || area.rows * area.columns > MAX_READ_CELLS)
    return tell(spreadsheet, `Nothing was pasted: ${area.rows} rows by ${area.columns} columns is too large.`);

  const reading = readBlock(rows.flat().map(({ text }) => text));
  const [cells, shown] = [new ObjectMatrix<ICellData>(), Array.from({ length: area.columns }, () => "")];
  for (let down = 0; down < area.rows; down++)
    for (let across = 0; across < area.columns; across++) {
      const [row, column] = [area.row + down, area.column + across];
      const copied = rows[down % height][across % width] ?? { text: "" };
      if (formulas && copied.held === undefined && isFormulaString(copied.text)) {
        cells.setValue(row, column, { f: copied.text, si: null, v: null, p: null });
        continue;
      }
      const current = sheet.getSheet().getCellStyle(row, column)?.n?.pattern;
      const { content, format } = cellData(copied.text, entryFor(copied, reading), current);
      cells.setValue(row, column, format ? { ...content, s: { n: { pattern: format } } } : content);
      const text = format && copied.text.length < 24 ? numfmt.format(format, content.v) : copied.text;
      // A title or a footnote runs on over the cells beside it.
      const runsOn = typeof content.v === "string" && !rows[down % height][(across % width) + 1]?.text;
      if (!runsOn && text.length > shown[across].length) shown[across] = text;
    }

  makeRoom(sheet, area);
  const range = sheet.getRange(rangeOfArea(area));
  if (sheet.getSheet().getMergedCellRange(area.row, area.column, range.getLastRow(), range.getLastColumn()).length > 0)
    return tell(spreadsheet, "Nothing was pasted, since some of the cells are merged. Unmerge them first.");
  const place = { unitId: spreadsheet.book.getId(), subUnitId: sheet.getSheetId(), range: range.getRange() };
  if (!spreadsheet.api.syncExecuteCommand(SetRangeValuesCommand.id, { ...place, value: cells.getMatrix() })) return;
  widen(spreadsheet, sheet, area, shown);
  range.activate();
  if (rows.some((copied) => copied.some(({ held }) => typeof held === "number"))) return;
  tell(spreadsheet, reading.doubts.dates);
  tell(spreadsheet, reading.doubts.numbers);
}

/** The number that a cell held is exact, where its text may be rounded or ambiguous. */
function entryFor({ text, held }: Copied, reading: Reading): Entry {
  const entry = reading.entryOf(text);
  if (typeof held === "string") return { value: held };
  if (held === undefined || typeof entry.value === "boolean") return entry;
  return { value: held, format: entry.format ?? (/^\d+([-./])\d+\1\d+/.test(text) ? "yyyy-mm-dd" : undefined) };
}

/** Widens each column that has not been sized, so that its longest text can be read. */
function widen({ api, book }: Spreadsheet, sheet: FWorksheet, area: Area, longest: string[]): void {
  const { defaultColumnWidth } = sheet.getSheet().getConfig();
  const widths = longest.flatMap((text, across) => {
    const width = Math.min(Math.ceil(FontCache.getMeasureText(text, WIDTH.font).width) + WIDTH.margin, WIDTH.most);
    const column = area.column + across;
    return sheet.getColumnWidth(column) === defaultColumnWidth && width > defaultColumnWidth ? [{ column, width }] : [];
  });
  if (widths.length === 0) return;
  api.syncExecuteCommand(SetWorksheetColWidthMutation.id, {
    unitId: book.getId(),
    subUnitId: sheet.getSheetId(),
    ranges: widths.map(({ column }) => rangeOfArea({ ...area, column, columns: 1 })),
    colWidth: Object.fromEntries(widths.map(({ column, width }) => [column, width])),
  });
}
