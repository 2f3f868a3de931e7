import {
  FormulaExecutedStateType,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  IFunctionService,
} from "@univerjs/preset-sheets-core";
import { call } from "../../functions/runtime/call";
import { FUNCTIONS } from "../../functions/runtime/catalog";
import type { Declaration } from "../../functions/runtime/types";
import type { Spreadsheet } from "../univer";
import { CellCalls } from "./calls";
import { cellOfKey, Executor } from "./executor";
import { followSpills, recalculate } from "./recalculate";

const MOVES_CELLS = /^sheet\.mutation\.(insert-(row|col)|remove-(row|col|sheet)|move-|reorder-|set-worksheet-name)/;

/** Gives the spreadsheet every XG function, with its help, and calculates the workbook. */
export function registerFunctions(spreadsheet: Spreadsheet): CellCalls {
  const { api, book, services } = spreadsheet;
  const calls = new CellCalls(call, (cells) =>
    recalculate(
      spreadsheet,
      cells.map((cell) => ({ ...cellOfKey(cell), rows: 1, columns: 1 })),
    ),
  );
  const sheetName = (sheetId: string): string | undefined => book.getWorkbook().getSheetBySheetId(sheetId)?.getName();
  const executors = [...FUNCTIONS.keys()].map((id) => new Executor(id, calls, sheetName));
  services.get(IFunctionService).registerExecutors(...executors);
  services.get(IDescriptionService).registerDescriptions([...FUNCTIONS.values()].map(describe));

  const stillCalls = (cell: string): boolean => {
    const { sheetId, row, column } = cellOfKey(cell);
    const sheet = book.getSheetBySheetId(sheetId);
    if (!sheet || row >= sheet.getMaxRows() || column >= sheet.getMaxColumns()) return false;
    return /XG\./i.test(sheet.getRange(row, column).getFormula());
  };
  const engine = api.getFormula();
  engine.calculationEnd((state) => state !== FormulaExecutedStateType.INITIAL && calls.endCalculation(stillCalls));
  // Waiting cells and messages are known by their places and name others, which only a calculation can bring up to date.
  book.onCommandExecuted(({ id }) => void (MOVES_CELLS.test(id) && engine.executeCalculation()));
  followSpills(spreadsheet);
  engine.executeCalculation();
  return calls;
}

function describe({ metadata: { id, description = "", parameters } }: Declaration): IFunctionInfo {
  return {
    functionName: `XG.${id}`,
    functionType: FunctionType.User,
    description,
    abstract: description.replace(/\.\s.*/s, "."),
    functionParameter: parameters.map(({ name, description: detail = "", optional }) => ({
      name,
      detail,
      example: name,
      require: optional ? 0 : 1,
      repeat: 0,
    })),
  };
}
