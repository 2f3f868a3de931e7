import { CellValueType, type ICellData, isDefaultFormat, isRealNum, isTextFormat, numfmt } from "@univerjs/presets";
import { FIRST_SERIAL } from "../../src/tables/dates";
import type { Entry } from "./entries";

/** Univer takes other text for a number when its cell is formatted, or for a formula when it is edited. */
export const typeOfText = (text: string): CellValueType =>
  isRealNum(text) || /^[=']|^(true|false)$/i.test(text) ? CellValueType.FORCE_STRING : CellValueType.STRING;

/** The content for a cell whose number format is `current`, and the new format if that one would mislead. */
export function cellData(text: string, entry: Entry, current = "General"): { content: ICellData; format?: string } {
  const value = isTextFormat(current) ? text : entry.value;
  const cleared = { f: null, si: null, p: null };
  if (value === "") return { content: { ...cleared, v: null } };
  if (typeof value === "string") return { content: { ...cleared, v: value, t: typeOfText(value) } };
  if (typeof value === "boolean") return { content: { ...cleared, v: Number(value), t: CellValueType.BOOLEAN } };
  return {
    content: { ...cleared, v: value, t: CellValueType.NUMBER },
    format: formatFor(value, entry.format, current),
  };
}

function kindOf(format: string): "date" | "percent" | "number" {
  const { isDate, isPercent } = numfmt.getFormatInfo(format);
  return isDate ? "date" : isPercent ? "percent" : "number";
}

function formatFor(value: number, shown: string | undefined, current: string): string | undefined {
  if (isDefaultFormat(current)) return shown;
  if (shown) return kindOf(shown) === kindOf(current) ? undefined : shown;
  // An expiry of 0.25 years is no day in 1900.
  return kindOf(current) === "date" && value < FIRST_SERIAL ? "General" : undefined;
}
