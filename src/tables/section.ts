import { checkpoint } from "../budget";
import type { Place } from "../errors";
import { ErrorCell, type Grid, type Value, valueOf } from "./cells";
import type { TableKind } from "./columns";
import { type DateOrder, dateOrderIn } from "./dates";
import { Field, type Origin } from "./field";
import type { Findings } from "./findings";
import type { Marks } from "./numbers";
import { nameKeyOf } from "./spelling";

const MOST_TITLE_LINES = 10;
const TOTAL = /^(?:sub-?)?totals?\b(?! return)|\stotals?:?$|^sum:?$/i;
/** Such as `Source: Murex`, `* indicative` or a sentence. A name is shorter. */
const NOTE = /^\*|: |^(?:\S+\s+){4}/;

/** A range with its headers across the top, turned that way if the user's run down the side. */
export interface Sheet {
  argument: string;
  lines: Grid;
  sideways: boolean;
  marks(): Marks;
  /** As the user has given it. */
  dates?: DateOrder;
  inPoints?: boolean;
  findings?: Findings;
}

/** A header and the rows under it. A range has several where tables are stacked. */
export class Section<Name extends string> implements Origin {
  readonly positions = new Map<Name, number>();
  /** The columns named after rows, by `nameKeyOf`. */
  readonly labels = new Map<string, number>();
  /** The user's own columns, with a header or none. */
  readonly others: number[] = [];
  readonly headers: Value[];
  readonly marks: () => Marks;
  /** Where the titles above its header start. */
  firstTitleLine = 0;
  private found?: { labels: readonly string[]; positions: number[] };
  private dates?: { order?: DateOrder };

  constructor(
    readonly sheet: Sheet,
    readonly kind: TableKind<Name>,
    readonly header: number,
    readonly end: number,
    /** All those of its range. */
    private readonly stack: readonly Section<Name>[],
  ) {
    this.headers = sheet.lines[header].map(valueOf);
    this.marks = sheet.marks;
  }

  locate({ row, column, name }: Field): { words: string; place: Place } {
    const { argument, sideways } = this.sheet;
    const [line, across] = sideways ? ["column", "row"] : ["row", "column"];
    const typed = column < 0 || row <= this.header ? name : String(this.headers[column] || "");
    const heading = name === "" || nameKeyOf(typed) === nameKeyOf(name) ? typed : `${typed} (${name})`;
    const words = `${argument}, ${line} ${row + 1}, ${across} ${heading || column + 1}`;
    const position = column < 0 ? undefined : column;
    return { words, place: sideways ? { argument, row: position, column: row } : { argument, row, column: position } };
  }

  /** Tables under one and the same header come from one system, so any of them can settle the order. */
  dateOrder(): DateOrder | undefined {
    if (!this.dates) {
      const alike = this.stack.filter(({ headers }) => String(headers) === String(this.headers));
      const dates = { order: this.sheet.dates ?? dateOrderIn(alike.flatMap((section) => section.datedCells())) };
      for (const section of alike) section.dates = dates;
    }
    return this.dates!.order;
  }

  private datedCells(): Value[] {
    const lists = [...this.positions].filter(([name]) => this.kind.columns[name].text).map(([, at]) => at);
    const found = new Set<Value>();
    for (let line = this === this.stack[0] ? 0 : this.header; line < this.end; line++) {
      checkpoint();
      this.sheet.lines[line].forEach(
        (cell, at) => typeof cell === "object" || lists.includes(at) || found.add(valueOf(cell)),
      );
    }
    return [...found];
  }

  pointsAdvice({ name }: Field): string {
    const mayBePoints = this.kind.columns[name as Name]?.points && !this.sheet.inPoints;
    return mayBePoints ? `. If all its vols and rates are in points, use XG.MARKET(market, "quotes=points")` : "";
  }

  field(line: number, position: number, name: string = ""): Field {
    return new Field(position < 0 ? 0 : valueOf(this.sheet.lines[line][position]), this, name, line, position);
  }

  column(position: number, name?: string): Field[] {
    return Array.from({ length: this.end - this.header - 1 }, (_, i) =>
      this.field(this.header + 1 + i, position, name),
    );
  }

  positionsOf(labels: readonly string[]): number[] {
    if (this.found?.labels !== labels) {
      this.found = { labels, positions: labels.map((label) => this.labels.get(nameKeyOf(label)) ?? -1) };
    }
    return this.found.positions;
  }

  /** The first line under the header that passes a test. */
  find(test: (cells: readonly unknown[]) => boolean): number | undefined {
    for (let line = this.header + 1; line < this.end; line++) if (test(this.sheet.lines[line])) return line;
    return undefined;
  }

  /** Whether any filled cell of a column passes a test. */
  some(position: number, test: (field: Field) => unknown): boolean {
    for (let line = this.header + 1; line < this.end; line++) {
      checkpoint();
      const field = this.field(line, position);
      if (isContent(field.value) && test(field)) return true;
    }
    return false;
  }

  firstIn(position: number): Field | undefined {
    const line = this.find((cells) => isContent(valueOf(cells[position])));
    return line === undefined ? undefined : this.field(line, position);
  }

  isBlankLine(line: number): boolean {
    return !this.sheet.lines[line].some((cell) => isContent(valueOf(cell)));
  }

  isFilled(position: number): boolean {
    return this.firstIn(position) !== undefined;
  }
}

export function isContent(value: Value): boolean {
  return value !== 0 && !(value instanceof ErrorCell);
}

/** A cell that has a unit of its own keeps it. */
function fromPoints(field: Field): Field {
  const points = field.inPercent || /bps?$/i.test(String(field.value)) ? NaN : field.numberOrNaN();
  return points ? field.holding(Number((points / 100).toPrecision(15))) : field;
}

/** One record of a table: a row, or a column if the table is on its side. */
export class Row<Name extends string> {
  constructor(
    readonly section: Section<Name>,
    readonly line: number,
    /** The titles that it stands under, the nearest subtitle first. */
    readonly titles: readonly Field[],
  ) {}

  /** Its cell in a column. Where the table has no such column, the field is blank and `absent`. */
  get(name: Name): Field {
    const { section } = this;
    const field = section.field(this.line, section.positions.get(name) ?? -1, name);
    return section.sheet.inPoints && section.kind.columns[name].points ? fromPoints(field) : field;
  }

  has(name: Name): boolean {
    return this.section.positions.has(name);
  }

  /** A column's header as it was typed, or nothing if it is absent. */
  heading(name: Name): string {
    return String(this.section.headers[this.section.positions.get(name) ?? -1] ?? "");
  }

  /** The known columns that its table has. Rows under one header share this object. */
  get columns(): ReadonlyMap<Name, number> {
    return this.section.positions;
  }

  /** Finds its cell in the column named after `labels[i]`, in a table that is read with `matrix`. */
  under(labels: readonly string[]): (i: number) => Field {
    const { section, line } = this;
    const positions = section.positionsOf(labels);
    return (i) => section.field(line, positions[i], labels[i]);
  }

  get hasOthers(): boolean {
    return this.section.others.length > 0;
  }

  get hasMatrix(): boolean {
    return this.section.labels.size > 0;
  }

  /** Its cells in the user's own columns, each named by its header. */
  others(): Field[] {
    const { section, line } = this;
    return section.others.map((position) => section.field(line, position, String(section.headers[position] || "")));
  }

  /** It is a note with nothing beside it in our columns, or a total with nothing but the columns that may be summed. */
  isFooter(summed: readonly Name[] = []): boolean {
    const cells = this.section.sheet.lines[this.line].map(valueOf);
    const label = cells.findIndex((cell) => typeof cell === "string" && (TOTAL.test(cell) || NOTE.test(cell)));
    if (label < 0) return false;
    const allowed = TOTAL.test(String(cells[label])) ? summed : [];
    return [...this.columns].every(([name, at]) => at === label || !isContent(cells[at]) || allowed.includes(name));
  }

  /** It has one filled cell and the next header follows, so it may be the title of a stacked table. */
  mayBeTitle(): boolean {
    const { sheet, end } = this.section;
    if (end === sheet.lines.length || end - this.line > MOST_TITLE_LINES) return false;
    return sheet.lines.slice(this.line, end).every((cells) => cells.map(valueOf).filter(isContent).length <= 1);
  }
}
