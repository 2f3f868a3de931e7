import { readsAs } from "../../src/tables/own-columns";
import { appendToBook } from "../inputs/append";
import type { Desk } from "../parts/context";
import { referenceTo } from "../workbook/address";
import { type Plan, planFormats } from "./cure";
import type { Holding } from "./zone";

/** Adds a plan's rows to the book, once the book is seen to read back as itself and the plan. Gives their reference. */
export async function addPlan(desk: Desk, { book, trades, quotes, shared }: Holding, plan: Plan): Promise<string> {
  const rows = plan.own ? plan.table.slice(1) : plan.table;
  // A header of ours may be wider than the book, whose range would then take in the cells beside it.
  const columns = Math.max(book.area.columns, plan.table[0].length);
  const { values } = await desk.workbook.read(referenceTo({ ...book.area, columns }));
  const padded = rows.map((row) => Array.from({ length: columns }, (_, i) => row[i] ?? ""));
  if (!readsAs([...values, ...padded], [...trades!, ...plan.trades], quotes, shared))
    throw new Error(
      "The book would not read back as its trades and the plan's, so nothing was added. Its columns cannot hold these trades, and there is no room for XG's: put the headers across the top, and leave the columns beside it empty.",
    );
  return appendToBook(desk, rows, planFormats(plan.table));
}
