import { checkpoint } from "../budget";
import { refuse } from "../errors";
import { assignColumns } from "./assign";
import { CAPACITY, refuseAbove } from "./capacity";
import { gridOf, shown, transposed, valueOf } from "./cells";
import type { TableKind } from "./columns";
import type { Field } from "./field";
import { attempt, type Findings } from "./findings";
import { findHeader, isAnotherHeader } from "./header";
import { type Marks, marksIn } from "./numbers";
import { type OwnHeaders, withOwnHeaders } from "./own-headers";
import { Row, Section, type Sheet } from "./section";
import { isRowOfUnits, loneText, refuseScale, refuseUnits, refuseValue, titlesOf } from "./titles";

export type { Row };

export interface TableReading extends OwnHeaders {
  /** Columns may be named after the rows, as a correlation matrix's are. */
  matrix?: boolean;
  /** Vols and rates are typed as 20 for 20%. */
  inPoints?: boolean;
  findings?: Findings;
  /** Sees the headers before anything is made of them. */
  onHeaders?(sections: readonly Section<string>[]): void;
}

export interface Table<Name extends string> {
  sections: Section<Name>[];
  /** Without the empty ones. There may be none. */
  rows: Row<Name>[];
}

/** The cells that show how a table writes its decimals. Of text, only a list such as `0,6; 0,4` does. */
function* numericCells<Name extends string>(sections: Section<Name>[], kind: TableKind<Name>): Iterable<unknown> {
  for (const { positions, labels, sheet, header, end } of sections) {
    for (const [name, position] of [...positions, ...[...labels.values()].map((at) => [undefined, at] as const)]) {
      const text = name !== undefined && kind.columns[name].text;
      for (let line = header + 1; line < end; line++) {
        checkpoint();
        const value = valueOf(sheet.lines[line][position]);
        if (!text || (typeof value === "string" && value.includes(";") && !/\p{L}/u.test(value))) yield value;
      }
    }
  }
}

/** The prices in the user's own columns. Others may be lists, such as `1,2` under `Legs`. */
function* otherNumbers<Name extends string>(sections: Section<Name>[]): Iterable<unknown> {
  for (const section of sections) {
    for (const position of section.others.filter((at) =>
      /price|px|cost|value|prem|kurs|preis|prix/i.test(String(section.headers[at])),
    )) {
      checkpoint(Infinity);
      yield* section.column(position).map(({ value }) => value);
    }
  }
}

function isEmpty(cells: readonly unknown[], positions: readonly number[]): boolean {
  for (const position of positions) {
    const value = valueOf(cells[position]);
    // An unticked checkbox is FALSE.
    if (value !== 0 && value !== false) return false;
  }
  return true;
}

function sectionsOf<Name extends string>(
  cells: unknown,
  argument: string,
  kind: TableKind<Name>,
  { dates, inPoints, findings }: TableReading,
  borrowed?: () => Marks,
): Section<Name>[] {
  const grid = gridOf(cells);
  const header = findHeader(grid, kind);
  if (!header) {
    const wanted = (kind.required.length > 1 ? kind.required : kind.names.slice(0, 4)).join(", ");
    const found = `found ${shown(valueOf(grid[0][0]))} and no header`;
    refuse(argument, `${found}; it must be a table that includes its header row, with columns such as ${wanted}`);
  }
  const lines = header.sideways ? transposed(grid) : grid;
  const sections: Section<Name>[] = [];
  let marks: Marks | undefined;
  const findMarks = (): Marks => {
    const shows = ({ comma, point }: Marks): boolean => comma || point;
    const ours = marksIn(numericCells(sections, kind));
    const whole = shows(ours) ? ours : marksIn(otherNumbers(sections));
    return shows(whole) || !borrowed ? whole : borrowed();
  };
  const { sideways } = header;
  const sheet: Sheet = { argument, lines, sideways, dates, inPoints, findings, marks: () => (marks ??= findMarks()) };
  for (let start = header.line, line = start + 1; line <= lines.length; line++) {
    checkpoint();
    if (line < lines.length && !isAnotherHeader(lines[line], kind)) continue;
    sections.push(new Section(sheet, kind, start, line, sections));
    start = line;
  }
  return sections;
}

/** Where the titles of a stacked table start: after the last line of the one before that has a number or a record. */
function lineAfterRecords<Name extends string>(earlier: Section<Name>): number {
  let line = earlier.end;
  while (line - 1 > earlier.header && (earlier.isBlankLine(line - 1) || loneText(earlier, line - 1))) line--;
  return line;
}

function addRows<Name extends string>(section: Section<Name>, rows: Row<Name>[]): void {
  const { kind, header, end, sheet, firstTitleLine } = section;
  let titles: readonly Field[] = titlesOf(section);
  for (const title of titles) {
    attempt(sheet.findings, () => refuseValue(section, kind, title));
    attempt(sheet.findings, () => refuseScale(title));
  }
  // A report repeats its header on each page, and may not repeat its title.
  const above = rows.at(-1);
  if (titles.length === 0 && above && String(above.section.headers) === String(section.headers)) titles = above.titles;
  for (let line = firstTitleLine; line < header; line++) refuseUnits(section, kind, line);
  const hasUnits = isRowOfUnits(section, header + 1);
  if (hasUnits) refuseUnits(section, kind, header + 1);

  const positions = [...section.positions.values()];
  for (let line = header + (hasUnits ? 2 : 1); line < end; line++) {
    const subtitle = loneText(section, line);
    if (subtitle) {
      attempt(sheet.findings, () => refuseScale(subtitle));
      titles = [subtitle, ...titles.slice(0, 30)];
    }
    if (!isEmpty(sheet.lines[line], positions)) rows.push(new Row(section, line, titles));
    refuseAbove(CAPACITY.rows, rows.length, "rows", sheet.argument);
  }
}

/** A range's stacked tables, and their rows. `marks` are those of a table that goes with it, for when it shows none. */
export function openTable<Name extends string>(
  cells: unknown,
  argument: string,
  kind: TableKind<Name>,
  reading: TableReading = {},
  marks?: () => Marks,
): Table<Name> {
  const sections = sectionsOf(cells, argument, withOwnHeaders(kind, reading), reading, marks);
  reading.onHeaders?.(sections);
  const rows: Row<Name>[] = [];
  sections.forEach((section, i) => {
    assignColumns(section, reading.matrix === true);
    if (i > 0) section.firstTitleLine = lineAfterRecords(sections[i - 1]);
    addRows(section, rows);
  });
  return { sections, rows };
}

export function readTable<Name extends string>(
  cells: unknown,
  argument: string,
  kind: TableKind<Name>,
  reading?: TableReading,
): Row<Name>[] {
  return openTable(cells, argument, kind, reading).rows;
}
