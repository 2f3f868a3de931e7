import { wordsOf } from "../columns";
import { datesSpelt } from "../dates";
import type { Findings } from "../findings";
import type { Section } from "../section";
import { keyOf } from "../spelling";

/** A spreadsheet turns the dates that fit its own order into numbers, day and month swapped, and leaves the rest as text. */
function doubtHalfConverted(section: Section<string>, position: number, findings: Findings): void {
  const cells = section.column(position);
  const text = cells.find(
    ({ value }) => typeof value === "string" && /^\d\d?[-./]\d/.test(value) && datesSpelt(value).length === 1,
  );
  if (text && cells.some((field) => typeof field.value === "number" && field.isDate()))
    findings.doubt(
      "warning",
      text,
      "this date is text, and others in its column are not. Pasting may have swapped their days and months, so check them",
      `${section.sheet.argument} dates`,
    );
}

/** Lists the columns that are passed over, and those that are read under another name. */
export function noteColumns(section: Section<string>, findings: Findings): void {
  const { headers, positions, others, sheet, header } = section;
  const note = (position: number, advice: string): void =>
    findings.doubt(
      "note",
      section.field(header, position),
      advice,
      `${sheet.argument} ${headers[position] || position} ${advice}`,
    );
  const faulty = findings.list.flatMap(({ level, where: { place } }) =>
    level === "error" && place?.argument === sheet.argument ? [sheet.sideways ? place.row : place.column] : [],
  );
  for (const position of others) {
    if (section.isFilled(position) && !faulty.includes(position))
      note(
        position,
        headers[position] === 0 ? "this column has no header, and is passed over" : "this column is passed over",
      );
  }
  for (const [name, position] of positions) {
    if (!wordsOf(String(headers[position])).join("").includes(keyOf(name)))
      note(position, `this column is read as ${name}`);
    if (name === "expiry" || name === "tenor") doubtHalfConverted(section, position, findings);
  }
}
