import type { Spreadsheet } from "./univer";

/** Apart from the workbook, since looking at another sheet is no edit and must not stop another tab from saving. */
const KEY = "xg.workbench.sheet.v1";

/** Opens the sheet that was last looked at, and keeps note of it from here on. */
export function rememberActiveSheet({ api, book }: Spreadsheet): void {
  try {
    const sheet = book.getSheetBySheetId(localStorage.getItem(KEY) ?? "");
    if (sheet && !sheet.isSheetHidden()) sheet.activate();
  } catch {
    // Storage is switched off, which the first save says.
  }
  const note = (): void => {
    try {
      localStorage.setItem(KEY, book.getActiveSheet().getSheetId());
    } catch {
      // Or it is full.
    }
  };
  api.addEvent(api.Event.ActiveSheetChanged, note);
}
