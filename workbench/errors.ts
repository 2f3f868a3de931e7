// Why a sheet's formulas show errors. Univer gives a code alone.
import {
  FormulaDataModel,
  type FWorksheet,
  IDefinedNamesService,
  IFunctionService,
  LexerTreeBuilder,
  sequenceNodeType,
} from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import { closest } from "fastest-levenshtein";
import { FUNCTIONS } from "../functions/runtime/catalog";
import { type Grid, isFailedCell } from "../functions/runtime/types";
import { type Area, areaAddress, cellAddress, splitReference } from "../taskpane/workbook/address";
import { type CellValue, isErrorCell } from "../taskpane/workbook/workbook";
import type { CellCalls } from "./functions/calls";
import { keyOfCell } from "./functions/executor";
import type { Spreadsheet } from "./univer";
import { areaOfRange, SheetCells } from "./workbook/cells";

export interface Failure {
  row: number;
  column: number;
  message: string;
}

const UNKNOWN = "a function or name is not known, in this formula or in a cell that it reads.";

/** The cells whose errors can be explained, in reading order. */
export function failuresOn(spreadsheet: Spreadsheet, sheet: FWorksheet, calls: CellCalls): Failure[] {
  const cells = new SheetCells(spreadsheet, sheet);
  const messages = calls.messages();
  const formulas = spreadsheet.services.get(FormulaDataModel).getFormulaData()[spreadsheet.book.getId()];
  const failures: Failure[] = [];
  new ObjectMatrix(formulas?.[sheet.getSheetId()] ?? {}).forValue((row, column) => {
    const key = keyOfCell({ sheetId: sheet.getSheetId(), row, column });
    const [value, said, spoilt] = [cells.value(row, column), messages.get(key), calls.spoiltGrid(key)];
    const spill = cells.spillArea(row, column);
    if (spill && spoilt && said) return void failures.push(...failedElements(cells.values(spill), spill, spoilt, said));
    if (!isErrorCell(value) || value.basicValue === "#GETTING_DATA") return;
    const unknown = value.basicValue === "#NAME?" || said?.includes("#NAME?");
    const message =
      value.basicValue === "#SPILL!"
        ? whyNoSpill(spreadsheet, sheet, row, column)
        : unknown
          ? (unknownWord(spreadsheet, sheet, cells.formula(row, column)) ?? said ?? UNKNOWN)
          : said;
    if (message) failures.push({ row, column, message });
  });
  return failures.sort((a, b) => a.row - b.row || a.column - b.column);
}

/** Where the formula has rearranged the result, its errors all get the first message, which names its own input. */
function failedElements(values: CellValue[][], { row, column }: Area, spoilt: Grid, first: string): Failure[] {
  return values.flatMap((cells, down) =>
    cells.flatMap((value, across) => {
      const element = spoilt[down]?.[across];
      const message = isFailedCell(element) ? element.message : first;
      return isErrorCell(value) ? [{ row: row + down, column: column + across, message }] : [];
    }),
  );
}

function whyNoSpill(spreadsheet: Spreadsheet, sheet: FWorksheet, row: number, column: number): string | undefined {
  const spills = spreadsheet.services.get(FormulaDataModel).getArrayFormulaRange()[spreadsheet.book.getId()];
  const range = spills?.[sheet.getSheetId()]?.[row]?.[column];
  if (!range) return undefined;
  const area = areaOfRange(range);
  const needs = `the result needs ${areaAddress(area)}`;
  const values = new SheetCells(spreadsheet, sheet).values(area);
  const first = values.flat().findIndex((value, index) => index > 0 && value !== null);
  if (first > 0) {
    const cell = cellAddress(row + Math.floor(first / area.columns), column + (first % area.columns));
    return `${needs}, and ${cell} is in the way. Clear those cells, or move the formula.`;
  }
  if (range.endRow >= sheet.getMaxRows() || range.endColumn >= sheet.getMaxColumns())
    return `${needs}, which is past the end of a sheet. Move the formula.`;
  return `${needs}, and a merged cell or another result is in the way. Move the formula.`;
}

/** A function, name or sheet that does not exist. An XG function that is given one shows #VALUE!, and not #NAME?. */
function unknownWord({ book, services }: Spreadsheet, sheet: FWorksheet, formula: string): string | undefined {
  const nodes = services.get(LexerTreeBuilder).sequenceNodesBuilder(formula) ?? [];
  for (const [index, node] of nodes.entries()) {
    if (typeof node === "string" || node.nodeType === sequenceNodeType.STRING) continue;
    const onSheet = node.nodeType === sequenceNodeType.ARRAY ? undefined : splitReference(node.token).sheet;
    if (onSheet && !book.getSheetByName(onSheet)) return `there is no sheet called ${onSheet}.`;
    if (node.nodeType !== sequenceNodeType.FUNCTION) continue;
    const word = node.token.trim().replace(/^[-+@]+/, "");
    if (services.get(IDefinedNamesService).getValueByName(book.getId(), word, sheet.getSheetId())) continue;
    if (nodes[index + 1] !== "(") {
      // LET and LAMBDA have names of their own.
      if (/^(true|false)$/i.test(word) || /\b(LET|LAMBDA)\(/i.test(formula)) continue;
      const fix = `Select its cells, type ${word} in the box above column A and press Enter`;
      return `${word} is not a name on this sheet. ${fix}. If it is text, write "${word}".`;
    }
    if (services.get(IFunctionService).hasExecutor(word.toUpperCase())) continue;
    const [id, isOurs] = [word.toUpperCase().replace(/^XG\./, ""), /^XG\./i.test(word)];
    const hint = isOurs || FUNCTIONS.has(id) ? ` Did you mean XG.${closest(id, [...FUNCTIONS.keys()])}?` : "";
    return `there is no function ${word}.${hint}`;
  }
  return undefined;
}
