import { InputError, type Place } from "../../src/errors";
import { type Field, readScalar } from "../../src/tables";
import { formulaOf, type Live } from "../sheets/live";
import { referenceTo } from "../workbook/address";
import type { RangeData, SheetArea, Workbook, WorkbookError } from "../workbook/workbook";
import type { Choices, Used } from "./choices";
import { tradesLeftOut } from "./left-out";
import { areaAt, isWholeTable, roomOf } from "./ranges";
import { LABELS } from "./survey";

/** A range of the user's. Its `text` is how a formula on any sheet follows it, added rows included. */
export interface Source extends Live {
  reference: string;
  area: SheetArea;
}

/** A number that a field gave, or its default. */
export interface Given {
  value: number;
  /** As the field shows it, such as `1%` or `5m`. It is empty for a default. */
  text: string;
  /** The user's own cell, where the field is filled from one. */
  cell?: Source;
}

/** XG.TABLE takes a table in twice and hands it back, which for a larger one could pass Excel's 5 MB. */
const MOST_GROWING_CELLS = 150_000;

/** Fields whose names are not what the user calls them. */
const SPOKEN: Record<string, string> = { unwinds: "scenarios" };

const isTooLarge = ({ rows, columns }: SheetArea): boolean => rows * columns > MOST_GROWING_CELLS;
const fixedTo = (area: SheetArea): string => referenceTo(area, { fixed: true });

/** One run's inputs. It notes what it hands out, to name it, to find a cell at fault, and to tell when it has changed. */
export class Reading {
  private readonly texts = new Map<string, string>();
  private readonly ranges = new Map<string, RangeData & Pick<Used, "grows">>();
  private readonly cells = new Map<string, string>();
  private readonly fields = new Map([["position", "book"]]);
  /** Trades on the book's sheet that were not read, once `findLeftOut` has looked. Empty if there are none. */
  leftOut = "";

  constructor(
    private readonly workbook: Workbook,
    private readonly choices: Choices,
  ) {}

  text(name: string): string {
    if (!this.texts.has(name)) {
      this.texts.set(name, this.choices.text(name));
      const cell = LABELS.includes(name) && this.choices.cellsOf(name);
      if (cell && this.texts.get(name)) this.cells.set(name, cell);
    }
    return this.texts.get(name)!;
  }

  /** Undefined if the field is empty. */
  field(name: string): Field | undefined {
    if (this.text(name) === "") return undefined;
    this.refuseLost(name);
    return readScalar(this.text(name), name);
  }

  /** What a field was read as, with where it came from, for `addGiven` to write. */
  given(name: string, value: number): Given {
    const [text, reference] = [this.text(name), this.cells.get(name)];
    const area = reference ? areaAt(reference) : undefined;
    return { value, text, cell: area && { text: fixedTo(area), values: [[value]], reference: reference!, area } };
  }

  /** The first of the options, unless another is chosen. */
  choice<Option extends string>(name: string, options: readonly Option[]): Option {
    return options.find((option) => option === this.text(name)) ?? options[0];
  }

  /** `argument` is what the functions call the table, where that is not the field's name. */
  async optionalTable(name: string, argument: string = name): Promise<Source | undefined> {
    if (this.text(name) === "") return undefined;
    this.refuseLost(name);
    const kept = this.choices.snapshot().kept[name];
    const range = await this.workbook.read(this.text(name)).catch((error: Error) => {
      throw new InputError(error.message, { argument: name });
    });
    const { sheet, row, column, rows, columns, reference, values, formula } = range;
    const area = { sheet, row, column, rows, columns };
    const grows = !formula && (kept?.grows ?? (await isWholeTable(this.workbook, area)));
    this.ranges.set(name, { ...range, grows });
    this.fields.set(argument, name);
    const both = [area, roomOf(area)].map((each) => ({ text: fixedTo(each), values }));
    const text = formula ?? (grows && !isTooLarge(area) ? formulaOf("TABLE", both) : fixedTo(area));
    return { text, values, reference, area };
  }

  async table(name: string): Promise<Source> {
    const table = await this.optionalTable(name);
    if (table) return table;
    const message = `No ${name} table was found. Select it, with its header row, and press the button in this field.`;
    throw new InputError(message, { argument: name });
  }

  async findLeftOut(): Promise<void> {
    const book = this.ranges.get("book");
    // A sheet that is too large to search is no reason to lose a result.
    const left = book && (await tradesLeftOut(this.workbook, book.sheet, [...this.ranges.values()]).catch(() => []));
    this.leftOut = left?.join(" and ") ?? "";
  }

  /** The ranges and cells that have been read. */
  used(): Used[] {
    return [
      ...[...this.ranges].map(([name, { grows }]) => ({ name, reference: this.text(name), grows })),
      ...[...this.cells].map(([name, reference]) => ({ name, reference, grows: false })),
    ];
  }

  /** Each of those by what it is for, such as `["book", "Trades!A1:G9"]`. */
  inputs(): [name: string, reference: string][] {
    const ranges = [...this.ranges].map(([name, { reference }]): [string, string] => [SPOKEN[name] ?? name, reference]);
    return [...ranges, ...this.cells];
  }

  /** The same in a line, for a written sheet. */
  named(): string {
    const isStuck = (name: string): boolean => {
      const range = this.ranges.get(name);
      return range !== undefined && range.grows && isTooLarge(range);
    };
    const caveat = " (too large for rows added under it to be taken in)";
    const named = this.inputs().map(([name, reference]) => `${name} ${reference}${isStuck(name) ? caveat : ""}`);
    return named.join(", ") + (this.leftOut && `, and not the trades in ${this.leftOut}`);
  }

  fieldOf({ argument }: Place): string {
    return this.fields.get(argument) ?? argument;
  }

  /** The cell at fault. A fault in a whole row, or a missing column, gives the row. */
  locate(place: Place): SheetArea | undefined {
    const [range, { row, column }] = [this.ranges.get(this.fieldOf(place)), place];
    if (!range || row === undefined || row < 0 || row >= range.rows) return range;
    const isCell = column !== undefined && column >= 0 && column < range.columns;
    const across = isCell ? { column: range.column + column, columns: 1 } : range;
    return { sheet: range.sheet, row: range.row + row, rows: 1, column: across.column, columns: across.columns };
  }

  /** Whether an input is no longer where it was read, so that no formula may be written on its old address. */
  hasMoved(): Promise<boolean> {
    return this.differs((then, now) => then.reference !== now.reference);
  }

  /** Whether a field, or a cell of a range, differs now from what was read. */
  async hasChanged(): Promise<boolean> {
    const shown = ({ reference, values }: RangeData): string => JSON.stringify([reference, values]);
    if (await this.differs((then, now) => shown(then) !== shown(now))) return true;
    return [...this.texts].some(([name, text]) => !this.ranges.has(name) && this.choices.text(name) !== text);
  }

  /** It fails while a cell is being edited, since it cannot then tell. */
  private async differs(isDifferent: (then: RangeData, now: RangeData) => boolean): Promise<boolean> {
    const { choices, workbook } = this;
    await choices.follow();
    if (this.used().some(({ name }) => choices.snapshot().lost.includes(name))) return true;
    if ([...this.cells].some(([name, cell]) => choices.cellsOf(name) !== cell)) return true;
    for (const [name, then] of this.ranges) {
      const now = await workbook.read(choices.text(name)).catch((error: WorkbookError) => {
        if (error.kind === "editing") throw error;
      });
      if (!now || isDifferent(then, now)) return true;
    }
    return false;
  }

  private refuseLost(name: string): void {
    if (!this.choices.snapshot().lost.includes(name)) return;
    const message = `The cells of the ${SPOKEN[name] ?? name} have been deleted. Choose others, or empty this field.`;
    throw new InputError(message, { argument: name });
  }
}
