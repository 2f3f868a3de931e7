// A statement may list one holding several times: as a summary and as its lots, or by account and as a total.
import { valueOf } from "../cells";
import type { Field } from "../field";
import type { Section } from "../section";
import type { BookColumn, BookRow } from "./columns";
import type { Identity } from "./identity";

/** From the whole to its parts. */
const DETAILS = [/summary|position/i, /order/i, /trade|execution/i, /lot$/i];
const TOTAL = /^(?:grand |sub[- ]?)?totals?:?$/i;

/** −1 for a cell that names no level of detail. */
export const detailIn = ({ value }: Field): number => DETAILS.findIndex((words) => words.test(String(value)));

/** Gives the test of whether a row only repeats others. Of several levels of detail, the coarsest is the one read. */
export function repeatFinder(section: Section<BookColumn>): (row: BookRow, identity: Identity) => boolean {
  const position = section.positions.get("level of detail");
  const coarsest = DETAILS.findIndex(
    (_, level) => position !== undefined && section.some(position, (field) => detailIn(field) === level),
  );
  const labels = [...section.others, ...[section.positions.get("id") ?? []].flat()];
  return (row, { foreign, names }) => {
    if (coarsest >= 0 && detailIn(row.get("level of detail")) > coarsest) return true;
    // TOTAL may be a ticker, and a book of ours may call a trade anything.
    if (!foreign || TOTAL.test(String(names.value))) return false;
    const cells = section.sheet.lines[row.line];
    return labels.some((at) => typeof cells[at] === "string" && TOTAL.test(String(valueOf(cells[at]))));
  };
}
