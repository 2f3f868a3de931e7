import {
  ArrayValueObject,
  BaseFunction,
  type BaseReferenceObject,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  type FunctionVariantType,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import { type Cell, type FailedCell, type Grid, isFailedCell } from "../../functions/runtime/types";
import { referenceTo } from "../../taskpane/workbook/address";
import { type CellValue, isErrorCell } from "../../taskpane/workbook/workbook";
import { areaOfRange } from "../workbook/cells";
import type { CellCalls } from "./calls";

/** Univer's counterpart of Excel's #BUSY!. */
const WAITING = ErrorType.CONNECT;

export interface CellPlace {
  sheetId: string;
  row: number;
  column: number;
}

export const keyOfCell = ({ sheetId, row, column }: CellPlace): string => JSON.stringify({ sheetId, row, column });
export const cellOfKey = (key: string): CellPlace => JSON.parse(key);

/** One XG function in Univer's engine. Its own `registerFunction` stops the engine on a throw, and retypes text. */
export class Executor extends BaseFunction {
  override needsReferenceObject = true;

  constructor(
    private readonly id: string,
    private readonly calls: CellCalls,
    private readonly sheetName: (sheetId: string) => string | undefined,
  ) {
    super(`XG.${id}`);
  }

  override calculate(...variants: FunctionVariantType[]): BaseValueObject {
    const args = variants.map(toArgument);
    const cell = keyOfCell({ sheetId: this.subUnitId ?? "", row: this.row, column: this.column });
    if (args.flat(2).some((value) => isErrorCell(value) && value.basicValue === WAITING)) {
      this.calls.skip(cell);
      return ErrorValueObject.create(WAITING);
    }
    const addresses = variants.map((variant) => this.addressOf(variant));
    const { grid, message } = this.calls.evaluate(cell, this.id, args, addresses);
    return grid ? fromGrid(grid) : ErrorValueObject.create(message === undefined ? WAITING : ErrorType.VALUE);
  }

  /** A name or a spill is a range by now. */
  private addressOf(variant: FunctionVariantType): string | undefined {
    if (!variant.isReferenceObject()) return undefined;
    const range = variant as BaseReferenceObject;
    const sheet = this.sheetName(range.getSheetId());
    return sheet && referenceTo({ ...areaOfRange(range.getRangePosition()), sheet });
  }
}

function toArgument(given: FunctionVariantType): CellValue | CellValue[][] {
  const variant = given.isReferenceObject()
    ? (given as BaseReferenceObject).toArrayValueObject()
    : (given as BaseValueObject);
  if (!variant.isArray()) return toValue(variant);
  return (variant as ArrayValueObject).getArrayValue().map((row) => Array.from(row, toValue));
}

function toValue(variant: BaseValueObject | null | undefined | void): CellValue {
  if (!variant || variant.isNull()) return null;
  return variant.isError() ? { type: "Error", basicValue: String(variant.getValue()) } : variant.getValue();
}

function fromCell(cell: Cell | FailedCell): BaseValueObject {
  if (isFailedCell(cell)) return ErrorValueObject.create(ErrorType.VALUE);
  if (typeof cell === "number") return NumberValueObject.create(cell);
  return typeof cell === "string" ? StringValueObject.create(cell) : BooleanValueObject.create(cell);
}

function fromGrid(grid: Grid): BaseValueObject {
  const [rowCount, columnCount] = [grid.length, grid[0].length];
  if (rowCount * columnCount === 1) return fromCell(grid[0][0]);
  const calculateValueList = grid.map((row) => row.map(fromCell));
  return ArrayValueObject.create({
    calculateValueList,
    rowCount,
    columnCount,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}
