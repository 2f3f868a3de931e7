// What stands around a header: titles, subtitles, footnotes and rows of units.
import { valueOf } from "./cells";
import { CURRENCIES, type TableKind, UNITS, wordsOf } from "./columns";
import type { Field } from "./field";
import { attempt } from "./findings";
import { isContent, type Section } from "./section";

/** Units that leave a column's numbers as they are. */
const PLAIN_UNITS = new Set(
  "in of x pa per y yr yrs year years date decimal units contracts lots shares text level price".split(" "),
);
const PERCENT = /^p(?:ct|ercent)$/;
/** As in `Notionals in millions` and `Amounts (USD '000)`. */
const SCALE_IN_TITLE =
  /(?:\bin |\()(?:[a-z]{3} |\p{Sc} ?)?(?:thousands|millions|billions|lakhs|crores|months|weeks|days|mm|mn|mio|bn|m|k|'?000'?s?)(?:\)|$|[ .,;])/iu;
const NOT_OURS = /\b(?:p&l|pnl|premiums?|market values?|greeks?|theta|vega|cap|volume)\b/i;

/** The one filled cell of a line, if it is text. */
export function loneText<Name extends string>(section: Section<Name>, line: number): Field | undefined {
  const cells = section.sheet.lines[line];
  let found = -1;
  for (let position = 0; position < cells.length; position++) {
    if (!isContent(valueOf(cells[position]))) continue;
    if (found >= 0) return undefined;
    found = position;
  }
  return found >= 0 && typeof valueOf(cells[found]) === "string" ? section.field(line, found) : undefined;
}

function textsOn<Name extends string>(section: Section<Name>, line: number): Field[] {
  const fields = section.sheet.lines[line].map((_, position) => section.field(line, position));
  return fields.filter(({ value }) => typeof value === "string");
}

/** The text above a header. The title of a table on its side reads as a header with no cells. */
export function titlesOf<Name extends string>(section: Section<Name>): Field[] {
  const titles: Field[] = [];
  for (let line = section.firstTitleLine; line < section.header; line++) titles.push(...textsOn(section, line));
  if (!section.sheet.sideways) return titles;
  const bare = section.others.filter((position) => section.headers[position] !== 0 && !section.isFilled(position));
  return [...titles, ...bare.map((position) => section.field(section.header, position))];
}

const isUnit = (word: string): boolean => UNITS.has(word) || CURRENCIES.has(word) || PLAIN_UNITS.has(word);
const unitsIn = ({ value }: Field): string[] | undefined => {
  const words = typeof value === "string" ? wordsOf(value).filter(Boolean) : [];
  return words.length > 0 && words.every(isUnit) ? words : undefined;
};

/** Whether a line holds nothing but units under our columns. A lone letter there is likelier to be a name. */
export function isRowOfUnits<Name extends string>(section: Section<Name>, line: number): boolean {
  if (line >= section.end || section.sheet.lines[line].some((cell) => typeof cell === "number" && cell !== 0))
    return false;
  const filled = [...section.positions]
    .map(([name, at]) => section.field(line, at, name))
    .filter(({ blank }) => !blank);
  const isClear = ({ name, value }: Field): boolean =>
    !section.kind.columns[name as Name].text && !/^[a-z]$/i.test(String(value));
  return filled.every(unitsIn) && filled.some(isClear);
}

/** Refuses units, over or under a header, that would change what a column's numbers mean. */
export function refuseUnits<Name extends string>(section: Section<Name>, kind: TableKind<Name>, line: number): void {
  for (const [name, position] of section.positions) {
    const { text, percent } = kind.columns[name];
    const field = section.field(line, position, name);
    const units = text ? [] : (unitsIn(field) ?? []).filter((word) => UNITS.has(word));
    attempt(section.sheet.findings, () => {
      if (units.some((word) => !(percent && PERCENT.test(word))))
        field.fail(`a row of units is not applied. Convert the cells of ${name}, and remove the units`);
      if (units.length > 0) refusePoints(section, kind, name);
    });
  }
}

/** Under `vol (%)`, 4.5 means 4.5%, yet 0.2 is as likely to be a cell that shows 20%. So the header scales nothing. */
export function refusePoints<Name extends string>(
  section: Section<Name>,
  kind: TableKind<Name>,
  name: Name,
  position: number = section.positions.get(name)!,
): void {
  const { small, points } = kind.columns[name];
  if (points && section.sheet.inPoints) return;
  const tooLarge = (field: Field): boolean => Math.abs(field.numberOrNaN()) > (small ? 0.2 : 1) && !field.inPercent;
  section.column(position, name).find(tooLarge)?.lacksPercentSign("a % in the header does not scale the cells");
}

/** A title or footnote such as `Notionals in millions` would be dropped, and its numbers taken as they stand. */
export function refuseScale(title: Field): void {
  const text = title.text();
  if ((SCALE_IN_TITLE.test(text) && !NOT_OURS.test(text)) || /^x ?1[0,]+$|\bcontracts of \d+/i.test(text))
    title.fail("units in a title are not applied. Convert the cells, and remove these words");
}

/** A title such as `rate | 5%` looks as if it holds for the table under it, and would be dropped. */
export function refuseValue<Name extends string>(section: Section<Name>, kind: TableKind<Name>, title: Field): void {
  const { column, match } = kind.heading(title.text());
  if (column === undefined || match !== "exact" || kind.columns[column].text || section.positions.has(column)) return;
  const field = section.field(title.row, title.column + 1);
  if (field.numberOrNaN() && !field.isDate())
    title.fail(`what comes before the header is not read, so put the ${column} in the table`);
}
