// What the workbook's sheets offer the pane's fields.
import { WRITTEN_BY } from "../sheets/sheet";
import { type Area, overlap, referenceTo } from "../workbook/address";
import type { RangeData, Workbook } from "../workbook/workbook";
import { findLabelled, findTables, TABLE_ROLES } from "./find-tables";
import { sheetOf } from "./ranges";
import type { Texts } from "./stored";

/** The fields that a cell beside such a label fills. */
export const LABELS = ["loss limit", "spot move", "vol move", "ratio limit"];

export interface Survey {
  found: Texts;
  /** All that the active sheet has, whether it is used or not. */
  here: Texts;
}

export function where<Value>(
  record: Readonly<Record<string, Value>>,
  keeps: (name: string, value: Value) => boolean,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([name, value]) => keeps(name, value)));
}

function covers(outer: Area, inner: Area): boolean {
  const shared = overlap(outer, inner);
  return shared?.rows === inner.rows && shared.columns === inner.columns;
}

/** A sheet's tables and labelled cells, or else the ranges that are named after them. By default the active sheet's. */
export async function contentsOf(workbook: Workbook, name?: string): Promise<{ sheet: string; has: Texts }> {
  const used = await workbook.readUsedRange(name);
  const { sheet, values } = used;
  // A sheet of results has copies of its inputs, and legs that look like a book.
  if (String(values[1]?.[0]).startsWith(WRITTEN_BY)) return { sheet, has: {} };

  const placed = (area: Area): Area => ({ ...area, row: used.row + area.row, column: used.column + area.column });
  const tables = findTables(values, sheet);
  const has: Record<string, string> = {};
  const named = (role: string): Promise<RangeData | undefined> =>
    workbook.read(`'${sheet.replaceAll("'", "''")}'!${role}`).catch(() => undefined);
  const names = await Promise.all(TABLE_ROLES.map(named));
  TABLE_ROLES.forEach((role, i) => {
    const [range, area] = [names[i], tables[role] && placed(tables[role])];
    // A name may take in empty rows, which are then the table's own.
    if (area && !(range?.sheet === sheet && covers(range, area))) has[role] = referenceTo({ ...area, sheet });
    else if (range) has[role] = range.reference;
  });
  for (const [label, cell] of Object.entries(findLabelled(values, LABELS)))
    has[label] = referenceTo({ ...placed(cell), sheet });
  return { sheet, has };
}

/**
 * What the active sheet has, and what was found `before` where it is now, since a deal may be spread over sheets. `home`
 * is the sheet of a book that the user has chosen. A sheet with another book is another deal: it lends a market where
 * there is none, and nothing else.
 */
export async function survey(workbook: Workbook, before: Texts, home?: string): Promise<Survey> {
  const active = await contentsOf(workbook);
  const others = new Set(Object.values(before).flatMap((reference) => sheetOf(reference) ?? []));
  others.delete(active.sheet);
  const read = await Promise.all([...others].map((name) => contentsOf(workbook, name).catch(() => [])));
  const sheets = [...read.flat(), active].map(({ sheet, has }) => ({
    sheet,
    has,
    still: where(has, (name) => sheetOf(before[name]) === sheet),
  }));

  const bookSheet = home ?? sheetOf(active.has.book ?? before.book);
  const isOurs = ({ sheet, has }: (typeof sheets)[number]): boolean =>
    sheetOf(has.book) !== sheet || sheet.toLowerCase() === bookSheet?.toLowerCase();
  const market = sheets.find(({ still }) => still.market)?.still.market ?? active.has.market;
  const ours = sheets.filter(isOurs).map(({ sheet, has, still }) => (sheet === active.sheet ? has : still));
  return {
    found: Object.assign(market ? { market } : {}, ...ours),
    here: where(active.has, (_, reference) => sheetOf(reference) === active.sheet),
  };
}
