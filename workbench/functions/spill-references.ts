import {
  type BaseReferenceObject,
  ErrorType,
  ErrorValueObject,
  type FunctionVariantType,
  RangeReferenceObject,
  SuffixNodeFactory,
} from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "../univer";

/** Univer parses `A1#`, but its handler is a stub that gives #VALUE!. */
export function readSpills({ services }: Spreadsheet): void {
  const factory = services.get(SuffixNodeFactory);
  const create = factory.checkAndCreateNodeType.bind(factory);
  factory.checkAndCreateNodeType = (token) => {
    const node = create(token);
    return node && Object.assign(node, { _handlerPound: spillFrom });
  };
}

function spillFrom(operand: FunctionVariantType): FunctionVariantType {
  if (!operand.isReferenceObject()) return ErrorValueObject.create(ErrorType.REF);
  const anchor = operand as BaseReferenceObject;
  const { startRow: row, startColumn: column, endRow, endColumn } = anchor.getRangePosition();
  if (endRow !== row || endColumn !== column) return ErrorValueObject.create(ErrorType.REF);

  const justCalculated = anchor.getCurrentRuntimeSheetData()?.getValue(row, column);
  const spills = justCalculated
    ? anchor.getCurrentRuntimeActiveArrayFormulaRange()
    : anchor.getCurrentActiveArrayFormulaRange();
  const range = spills?.[row]?.[column];
  // The cell itself stands in for a missing spill, so that the formula depends on it and sees its error.
  if (!range || anchor.getFirstCell().getValue() === ErrorType.SPILL) return anchor;

  // A reference carries the engine's whole view of the data, which the spill takes over from its anchor.
  const spill = Object.assign(new RangeReferenceObject(range), anchor);
  spill.setRangeData({ ...range });
  spill.setRefOffset(0, 0);
  return spill;
}
