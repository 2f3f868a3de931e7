// Formulas that come with their values, so that a sheet can be sized and formatted for what it will show.
import { call } from "../../functions/runtime/call";
import type { CallOptions } from "../../functions/runtime/types";
import { referenceTo } from "../workbook/address";
import type { CellValue, SheetArea } from "../workbook/workbook";

export interface Live {
  /** A part of a formula, with no leading `=`. */
  text: string;
  values: CellValue[][];
}

export type Argument = Live | string | number | null;

/** A constant is quoted where it is text. Null and empty text are an omitted argument. */
function partOf(argument: Argument): Live {
  if (argument === null || argument === "") return { text: "", values: [[null]] };
  if (typeof argument === "object") return argument;
  const text = typeof argument === "string" ? `"${argument.replaceAll('"', '""')}"` : String(argument);
  return { text, values: [[argument]] };
}

/** A table as an array constant. */
export const literalOf = (rows: readonly (readonly (string | number)[])[]): string =>
  `{${rows.map((row) => row.map((cell) => partOf(cell).text || '""').join(",")).join(";")}}`;

/** `await xg("MAC", [book, market])` is that formula, and its result. */
export async function xg(id: string, args: readonly Argument[], options?: CallOptions): Promise<Live> {
  const given = args.map(partOf).map(({ text, values }) => (text === "" ? null : values));
  return { text: formulaOf(id, args), values: await call(id, given, options) };
}

/** The formula alone, for a call that may fail. */
export function formulaOf(id: string, args: readonly Argument[]): string {
  const texts = args.map((each) => partOf(each).text);
  return `XG.${id}(${texts.slice(0, texts.findLastIndex(Boolean) + 1).join(",")})`;
}

/** A call that is slow or has failed, which the sheet is left to make. `shape` is never shown: it only sizes and formats the cells. */
export function expected(id: string, args: readonly Argument[], shape: CellValue[][]): Live {
  return { text: formulaOf(id, args), values: shape };
}

/** A table that is on no sheet yet. It can be computed with, and is then laid out to be referred to. */
export const unplaced = (values: CellValue[][]): Live => ({ text: "unplaced", values });

/** Excel 2021 has no VSTACK. */
export function stacked(first: Live, second: Live): Live {
  return { text: formulaOf("STACK", [first, second]), values: [...first.values, ...second.values] };
}

/** Some of the cells of a range of the user's, by their offsets in it. */
export function cellsIn(
  { area, values }: Live & { area: SheetArea },
  row: number,
  column: number,
  rows = 1,
  columns = 1,
): Live {
  const within = { sheet: area.sheet, row: area.row + row, column: area.column + column, rows, columns };
  const cells = values.slice(row, row + rows).map((line) => line.slice(column, column + columns));
  return { text: referenceTo(within, { fixed: true }), values: cells };
}

const SUMMARIES = { MIN: Math.min, MAX: Math.max, SUM: (a: number, b: number) => a + b };

/** Sums up a column of a spill, however long that grows. Over fixed cells it would show 0 once the spill was an error. */
export function summary(kind: keyof typeof SUMMARIES, spill: Live, header: string): Live {
  const [first = 0, ...rest] = columnOf(spill, header).filter((cell) => typeof cell === "number");
  const column = `INDEX(${spill.text},0,MATCH(${partOf(header).text},INDEX(${spill.text},1,0),0))`;
  const corner = spill.text.replace(/#$/, "");
  const value = rest.reduce((a, b) => SUMMARIES[kind](a, b), first);
  return { text: `IF(ISERROR(${corner}),${corner},${kind}(${column}))`, values: [[value]] };
}

export const numberOf = ({ values }: Live): number => values[0][0] as number;

/** The cells under a header. */
export function columnOf({ values: [header, ...rows] }: Pick<Live, "values">, name: string): CellValue[] {
  return rows.map((row) => row[header.indexOf(name)]);
}

/** The cells beside a label. */
export function rowOf({ values }: Pick<Live, "values">, label: string): CellValue[] {
  return values.find((row) => row[0] === label)!.slice(1);
}
