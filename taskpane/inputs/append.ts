import { kindOf } from "../../src/tables/extent";
import { referenceTo } from "../workbook/address";
import type { PlanCell } from "../workbook/plan";
import { type Workbook, WorkbookError } from "../workbook/workbook";
import type { Choices } from "./choices";
import { isWholeTable } from "./ranges";

/**
 * Adds trades to the user's book, and gives the reference of their cells. They are in the book's own columns, or under a
 * header of their own. `formats` has a number format for each column that needs one.
 */
export async function appendToBook(
  { workbook, choices }: { workbook: Workbook; choices: Choices },
  rows: PlanCell[][],
  formats?: readonly (string | undefined)[],
): Promise<string> {
  await choices.follow();
  const book = await workbook.read(choices.text("book"));
  if (book.formula?.endsWith("#"))
    throw new WorkbookError("failed", "The book is the result of a formula, so add the trades to what that reads.");
  const added = await workbook.append(book, rows, { formats, under: kindOf(rows[0]) === "book" });

  await choices.follow();
  const now = await workbook.read(choices.text("book"));
  const height = Math.max(now.rows, added.row + added.rows - now.row, book.rows + (added.inserted ? added.rows : 0));
  const whole = { ...now, rows: height, columns: Math.max(now.columns, added.columns) };
  const reference = referenceTo(whole);
  if (reference !== now.reference) {
    await choices.keep([{ name: "book", reference, grows: await isWholeTable(workbook, whole) }], { replace: true });
    await choices.save();
  }
  return referenceTo(added);
}
