import { ErrorCell, shown, valueOf } from "./cells";
import type { Heading } from "./columns";
import type { Field } from "./field";
import { attempt } from "./findings";
import { claimMatrix } from "./matrix-columns";
import type { Section } from "./section";
import { keyOf } from "./spelling";
import { refusePoints } from "./titles";

/** Gives a column its position. If it has one already, the two must agree, unless one of them is empty. */
function assign<Name extends string>(section: Section<Name>, name: Name, position: number): void {
  const earlier = section.positions.get(name);
  if (earlier === undefined || !section.isFilled(earlier)) {
    section.positions.set(name, position);
    return;
  }
  const line = section.find((cells) => String(valueOf(cells[earlier])) !== String(valueOf(cells[position])));
  if (line === undefined || !section.isFilled(position)) return;
  const twin = `${shown(section.headers[earlier])} also gives the ${name}, as ${shown(section.field(line, earlier).value)}`;
  section.field(line, position, name).fail(`${twin}. Remove or rename one of the two`);
}

/** Refuses a header of the user's own that is too like one of ours to be passed over. */
function refuseDoubtful<Name extends string>(section: Section<Name>, position: number): void {
  const { advice, unless, over } = section.kind.doubt(String(section.headers[position]));
  if (!advice || (unless && section.positions.has(unless))) return;
  if (over === "anything" && !section.isFilled(position)) return;
  // A participation of 1 changes nothing, and nor does a quantity of 1.
  const counts = (field: Field): boolean => Boolean(field.numberOrNaN()) && field.numberOrNaN() !== 1;
  if (over === "numbers" && !section.column(position).some(counts)) return;
  section.field(section.header, position).fail(advice);
}

/** Settles the headers that are not exactly ours: each stands in for an absent column, is a fault, or is the user's. */
function assignRest<Name extends string>(section: Section<Name>, headings: Heading<Name>[], rest: number[]): void {
  const { headers, positions, others, kind, sheet } = section;
  const exact = new Set(positions.keys());
  const isLoose = (position: number): number => Number(headings[position].match === "loose");
  for (const position of rest.sort((a, b) => isLoose(a) - isLoose(b))) {
    const [text, { column, match }] = [headers[position], headings[position]];
    attempt(sheet.findings, () => {
      if (text instanceof ErrorCell) {
        // VSTACK pads a narrower table with #N/A, header and all.
        if (section.isFilled(position)) section.field(section.header, position).fail("a header must be text");
        return;
      }
      // Of two columns of names, such as `ticker` and `ric`, the first will do: a wrong name is never priced.
      const firstWillDo = column !== undefined && (kind.columns[column].text || match === "loose");
      if (column === undefined || (firstWillDo ? positions : exact).has(column) || !section.isFilled(position)) {
        others.push(position);
        return;
      }
      assign(section, column, position);
      if (/%|pct|percent/i.test(String(text))) refusePoints(section, kind, column, position);
    });
  }
  for (const position of others.sort((a, b) => a - b))
    if (headers[position] !== 0) attempt(sheet.findings, () => refuseDoubtful(section, position));
}

function headingAt<Name extends string>(section: Section<Name>, position: number): Heading<Name> {
  const { kind, headers } = section;
  const text = headers[position];
  if (typeof text !== "string") return {};
  const heading = kind.heading(text);
  if (heading.settled || !kind.byCells) return heading;
  const hasHeader = (pattern: RegExp): boolean =>
    headers.some((other, at) => at !== position && typeof other === "string" && pattern.test(keyOf(other)));
  const some = (test: (field: Field) => unknown): boolean => section.some(position, test);
  return kind.byCells({ text, heading, some, hasHeader }) ?? heading;
}

/** Decides what each of a section's columns is. */
export function assignColumns<Name extends string>(section: Section<Name>, matrix: boolean): void {
  const { headers, positions, labels, kind, sheet } = section;
  const headings = headers.map((_, position) => headingAt(section, position));
  const isPlain = headings.every(
    ({ column, match }, i) => match === "exact" && headings.findIndex((other) => other.column === column) === i,
  );
  if (matrix && !isPlain) attempt(sheet.findings, () => claimMatrix(section, headings));
  const claimed = labels.size > 0 ? new Set(labels.values()) : undefined;
  const rest: number[] = [];
  headings.forEach(({ column, match, settled }, position) => {
    if (claimed?.has(position)) return;
    if (headers[position] === 0) section.others.push(position);
    else if (column !== undefined && match === "exact")
      attempt(sheet.findings, () => assign(section, column, position));
    else if (!settled) rest.push(position);
  });
  if (rest.length > 0) assignRest(section, headings, rest);
  for (const name of kind.required) {
    if (!positions.has(name))
      section.field(section.header, -1, name).fail(`the header must have ${kind.required.join(", ")}`);
  }
}
