// What the workbook's sheets offer the pane's fields.
import { WRITTEN_BY } from "../sheets/sheet";
import { type Area, covers, quoteSheet, referenceTo } from "../workbook/address";
import type { RangeData, Workbook } from "../workbook/workbook";
import { findLabelled, findTables, TABLE_ROLES } from "./find-tables";
import { sheetOf } from "./ranges";
import type { Texts } from "./stored";

/** The fields that a cell beside such a label fills. */
export const LABELS = ["loss limit", "spot move", "vol move", "ratio limit"];

/** How much of the workbook is searched for a sheet of quotes. */
const SEARCHED = { sheets: 30, corner: "A1:Z40" };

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

/** A sheet of results has copies of its inputs, and legs that look like a book. */
export const isResult = ({ values }: RangeData): boolean => String(values[1]?.[0]).startsWith(WRITTEN_BY);

/** A sheet's tables and labelled cells, or else the ranges that are named after them. By default the active sheet's. */
export async function contentsOf(workbook: Workbook, name?: string): Promise<{ sheet: string; has: Texts }> {
  const used = await workbook.readUsedRange(name);
  const { sheet, values } = used;
  if (isResult(used)) return { sheet, has: {} };

  const placed = (area: Area): Area => ({ ...area, row: used.row + area.row, column: used.column + area.column });
  const tables = findTables(values, sheet);
  const has: Record<string, string> = {};
  const named = (role: string): Promise<RangeData | undefined> =>
    workbook.read(`${quoteSheet(sheet)}!${role}`).catch(() => undefined);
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

/** The market on the first sheet that has one and no book. */
async function loneMarket(workbook: Workbook): Promise<string | undefined> {
  for (const sheet of (await workbook.sheetNames()).slice(0, SEARCHED.sheets)) {
    const corner = await workbook.read(`${quoteSheet(sheet)}!${SEARCHED.corner}`);
    const { book, market } = findTables(corner.values, sheet);
    if (market && !book && !isResult(corner)) return (await contentsOf(workbook, sheet)).has.market;
  }
  return undefined;
}

/**
 * What the active sheet has, and what was found `before` where it is now, since a deal may be spread over sheets. A sheet
 * with a book other than the `chosen` one is another deal: it lends a market where there is no other, and nothing else.
 */
export async function survey(workbook: Workbook, before: Texts, chosen: Partial<Texts>): Promise<Survey> {
  const active = await contentsOf(workbook);
  const others = new Set(Object.values(before).flatMap((reference) => sheetOf(reference) ?? []));
  others.delete(active.sheet);
  const read = await Promise.all([...others].map((name) => contentsOf(workbook, name).catch(() => [])));
  const sheets = [...read.flat(), active].map(({ sheet, has }) => ({
    sheet,
    has,
    still: where(has, (name) => sheetOf(before[name]) === sheet),
  }));

  const bookSheet = sheetOf(chosen.book) ?? sheetOf(active.has.book ?? before.book);
  const isOurs = ({ sheet, has }: (typeof sheets)[number]): boolean =>
    sheetOf(has.book) !== sheet || sheet.toLowerCase() === bookSheet?.toLowerCase();
  const ours = sheets.filter(isOurs).map(({ sheet, has, still }) => (sheet === active.sheet ? has : still));
  const found: Record<string, string> = Object.assign({}, ...ours);
  if (!found.market && !chosen.market) {
    const lent = sheets.find(({ still }) => still.market)?.still.market ?? active.has.market;
    const market = ((found.book ?? chosen.book) && (await loneMarket(workbook))) || lent;
    if (market) found.market = market;
  }
  return { found, here: where(active.has, (_, reference) => sheetOf(reference) === active.sheet) };
}
