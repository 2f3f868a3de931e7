import type { Workbook } from "../workbook/workbook";
import { isAddress, isWholeTable, keep, sheetOf } from "./ranges";
import type { Kept, Stored, Stored1 } from "./stored";
import { contentsOf, LABELS } from "./survey";

/** Format 1 stored what it had found whenever it ran, so those ranges are kept. Each is looked for on its own sheet. */
export async function migrate(workbook: Workbook, old: Stored1): Promise<Stored> {
  const typed = { ...old.typed };
  const kept: Record<string, Kept> = {};
  const sheets = [...new Set(Object.values(old.found).flatMap((reference) => sheetOf(reference) ?? []))];
  const contents = (await Promise.all(sheets.map((sheet) => contentsOf(workbook, sheet).catch(() => [])))).flat();
  for (const [name, text] of Object.entries(old.found)) {
    if (typed[name]?.trim()) continue;
    const isLabel = LABELS.includes(name);
    const now = contents.find(({ sheet, has }) => has[name] && (isLabel || sheet === sheetOf(text)))?.has[name];
    const range = isLabel && !now ? undefined : await workbook.read(now ?? text).catch(() => undefined);
    if (range && isAddress(range.reference))
      kept[name] = await keep(workbook, name, range.reference, await isWholeTable(workbook, range));
    else typed[name] = text;
  }
  return { typed, kept, found: {} };
}
