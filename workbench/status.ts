import { cellAddress } from "../taskpane/workbook/address";
import type { Workbook } from "../taskpane/workbook/workbook";
import { type Failure, failuresOn } from "./errors";
import type { CellCalls } from "./functions/calls";
import type { Spreadsheet } from "./univer";

const HINT = "Type =XG. in a cell to see the functions.";

/**
 * Univer shows an error without its message. This line shows the selected cell's, or else the sheet's first, and
 * otherwise which cells are still calculating.
 */
export function showStatus(line: HTMLElement, spreadsheet: Spreadsheet, workbook: Workbook, calls: CellCalls): void {
  let failures: Failure[] = [];
  const show = (): void => {
    const error = errorText(spreadsheet, failures);
    const waiting = calls.waitingCells().length;
    const text = error ?? (waiting ? `Calculating ${waiting} ${waiting === 1 ? "cell" : "cells"}…` : HINT);
    if (line.textContent !== text) line.textContent = text;
    line.classList.toggle("error", error !== undefined);
  };
  const update = (): void => {
    failures = failuresOn(spreadsheet, spreadsheet.book.getActiveSheet(), calls);
    show();
  };
  workbook.subscribe("sheet", update);
  workbook.subscribe("selection", show);
  spreadsheet.api.getFormula().calculationEnd(() => setTimeout(update));
  update();
}

function errorText({ book }: Spreadsheet, failures: Failure[]): string | undefined {
  if (failures.length === 0) return undefined;
  const active = book.getActiveSheet().getActiveCell();
  const { row, column, message } =
    failures.find((cell) => cell.row === active?.getRow() && cell.column === active.getColumn()) ?? failures[0];
  const others =
    failures.length > 1 ? ` (One of ${failures.length} errors on this sheet. Select a cell for its message.)` : "";
  return `${cellAddress(row, column)}: ${message}${others}`;
}
