// The columns of a correlation or gamma matrix, which are named after the table's rows.
import { type Value, valueOf } from "./cells";
import type { Heading } from "./columns";
import { isContent, type Section } from "./section";
import { nameKeyOf } from "./spelling";

function positionOf<Name extends string>(headings: Heading<Name>[], name?: Name): number {
  const exact = headings.findIndex(({ column, match }) => column === name && match === "exact");
  return exact >= 0 ? exact : headings.findIndex(({ column, match }) => column === name && match === "stand-in");
}

/** The rows' names in order, by `nameKeyOf`. */
function namesIn<Name extends string>(section: Section<Name>, position: number): Map<string, string> {
  const names = new Map<string, string>();
  for (let line = section.header + 1; line < section.end; line++) {
    const name = valueOf(section.sheet.lines[line][position]);
    if (isContent(name)) names.set(nameKeyOf(String(name)), String(name));
  }
  return names;
}

/** An underlying may be named like a header of ours, as SPOT is. */
function claimNamed<Name extends string>(
  section: Section<Name>,
  headings: Heading<Name>[],
  names: Map<string, string>,
  nameColumn: number,
): void {
  const { headers, kind } = section;
  const candidates = new Map<string, number[]>();
  headers.forEach((text, position) => {
    const key = isContent(text) && position !== nameColumn ? nameKeyOf(String(text)) : "";
    if (names.has(key)) candidates.set(key, [...(candidates.get(key) ?? []), position]);
  });
  const named = new Set([...candidates.values()].flat());

  for (const [key, positions] of candidates) {
    const [first] = positions;
    const { column } = headings[first];
    const couldBeOurs = column !== undefined && positionOf(headings, column) === first;
    if (positions.length > (couldBeOurs ? 2 : 1)) {
      section.field(section.header, positions[1]).fail("two columns have this name, so remove one");
    }
    if (positions.length === 2) {
      section.labels.set(key, positions.findLast((at) => headers[at] === names.get(key)) ?? positions[1]);
    } else if (!couldBeOurs || (!kind.columns[column].required && (named.has(first - 1) || named.has(first + 1)))) {
      section.labels.set(key, first);
    }
  }
}

/** A header that is merged across a matrix shows in its first column only. The columns then follow the rows' order. */
function claimMerged<Name extends string>(section: Section<Name>, first: number, names: Map<string, string>): void {
  const { headers } = section;
  // An Excel table numbers the headers that were merged.
  const isBlank = (header: Value): boolean => header === 0 || String(header).replace(/\d+$/, "") === headers[first];
  let width = 1;
  while (width < names.size && isBlank(headers[first + width])) width++;
  const hasNumbers = (position: number): boolean => section.column(position).some((field) => field.numberOrNaN());
  if (!Array.from({ length: width - 1 }, (_, i) => first + 1 + i).some(hasNumbers)) return;
  if (width < names.size) {
    const advice =
      "the numbers beside this column have no header. If they are a matrix, head each column with its underlying's name";
    section.field(section.header, first).fail(advice);
  }
  [...names.keys()].forEach((key, i) => section.labels.set(key, first + i));
}

/** Fills in a section's `labels`. */
export function claimMatrix<Name extends string>(section: Section<Name>, headings: Heading<Name>[]): void {
  const { kind } = section;
  const nameColumn = positionOf(headings, kind.names[0]);
  if (nameColumn < 0) return;
  const names = namesIn(section, nameColumn);
  claimNamed(section, headings, names, nameColumn);
  const merged = headings.findIndex(({ column }) => column !== undefined && kind.columns[column].matrix);
  if (merged >= 0 && section.labels.size === 0) claimMerged(section, merged, names);
}
