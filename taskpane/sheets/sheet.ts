// Lays out a new sheet from the top down, so that no caller counts rows, picks a format or sets a width.
import { absolute, type Area, areaAddress, cellAddress } from "../workbook/address";
import type { Block, Chart, ColourScale, DropDown, Format, Highlight, PlanCell, SheetPlan } from "../workbook/plan";
import { type CellValue, isErrorCell } from "../workbook/workbook";
import { columnFormat, inputFormat, resultFormat, shownLength } from "./formats";
import type { Live } from "./live";

/** How the second line of every sheet of results starts. */
export const WRITTEN_BY = "Written by XG";

const [NARROWEST, WIDEST] = [11, 40];
const CHART = { rows: 17, columns: 7 };

/** The rows that a chart takes up. */
export const CHART_ROWS = CHART.rows + 1;

/** Cells that have their place on the sheet. */
export interface Placed extends Live {
  area: Area;
}

export interface EntryOptions {
  format?: string;
  note?: string;
  choices?: readonly string[];
}

export interface TableOptions {
  /** A name for the range, which formulas on this sheet then use. */
  name?: string;
  /** Empty rows to leave for the table to grow into. */
  spare?: number;
  /** By header, in place of the formats that suit the values. */
  formats?: Readonly<Record<string, string>>;
  /** For a table that is read across: a format for each row under the header. */
  rowFormats?: readonly string[];
  /** Neighbouring columns whose rows are in different units, and so are formatted a row at a time. */
  byRow?: readonly string[];
  /** Drop-down lists, by header. */
  choices?: Readonly<Record<string, readonly string[]>>;
}

/** Some of the cells of a placed range, by their offsets in it. */
export function part({ area, values }: Placed, row: number, column: number, rows = 1, columns = 1): Placed {
  const within = { row: area.row + row, column: area.column + column, rows, columns };
  const cells = values.slice(row, row + rows).map((line) => line.slice(column, column + columns));
  return { area: within, text: absolute(areaAddress(within)), values: cells };
}

/** The cells under a header. */
export function under(table: Placed, header: CellValue): Placed {
  return part(table, 1, table.values[0].indexOf(header), table.area.rows - 1);
}

export const addressOf = ({ area }: Placed): string => areaAddress(area);

/** A range's first cell, as a formula refers to it from a rule that covers the range. */
export const cornerOf = ({ area }: Placed): string => cellAddress(area.row, area.column);

export const isLive = (value: unknown): value is Live => typeof value === "object" && value !== null && "text" in value;

const planCell = (cell: CellValue | Live): PlanCell =>
  isLive(cell) ? { formula: `=${cell.text}` } : isErrorCell(cell) ? cell.basicValue : cell;

const shownValue = (cell: CellValue | Live): CellValue => (isLive(cell) ? cell.values[0][0] : cell);

export class Sheet {
  readonly formats: Format[] = [{ range: "A1", style: "title" }];
  readonly highlights: Highlight[] = [];
  readonly colourScales: ColourScale[] = [];
  private readonly blocks: Block[];
  private readonly dropDowns: DropDown[] = [];
  private readonly charts: Chart[] = [];
  private readonly names: Record<string, string> = {};
  private readonly widths: number[] = [];
  /** Each section's heading, whose rule grows as wide as what is put under it. */
  private readonly headings: Area[] = [];
  private row = 1;
  private column = 0;

  constructor(
    private readonly name: string,
    title: string,
    note: string,
  ) {
    this.blocks = [{ at: "A1", rows: [[title]] }];
    this.note(note);
  }

  skip(): void {
    this.row++;
  }

  section(title: string): void {
    this.skip();
    this.headings.push({ ...this.put([[title]]), columns: 2 });
  }

  note(text: string): void {
    this.formats.push({ range: areaAddress(this.put([[text]])), style: "note" });
  }

  /** A label, and beside it a value to type over or a formula. */
  entry(label: string, value: string | number | Live, { format, note, choices }: EntryOptions = {}): Placed {
    const shown = shownValue(value);
    const line = this.place([[label, planCell(value)]], [[label, shown]]);
    const cell = part(line, 0, 1);
    const numberFormat = format ?? (isLive(value) ? resultFormat([shown]) : inputFormat([shown]));
    this.formats.push({ range: addressOf(cell), style: isLive(value) ? "result" : "input" });
    this.dress(part(line, 0, 0));
    this.dress(cell, numberFormat);
    if (choices) this.dropDowns.push({ range: addressOf(cell), choices: [...choices] });
    this.annotate(cell, note);
    return cell;
  }

  /** A formula to the right of an entry. */
  beside(entry: Placed, live: Live, { format, note }: EntryOptions = {}): Placed {
    const cell = { ...part(entry, 0, 1), values: live.values };
    this.blocks.push({ at: cornerOf(cell), rows: [[planCell(live)]] });
    this.formats.push({ range: addressOf(cell), style: "result" });
    this.dress(cell, format ?? resultFormat(live.values.flat()));
    this.annotate(cell, note);
    return cell;
  }

  /** A label, and beside it a row of values to type over. */
  list(label: string, values: readonly (string | number)[]): Placed {
    const line = this.place([[label, ...values]], [[label, ...values]]);
    const cells = part(line, 0, 1, 1, values.length);
    this.formats.push({ range: addressOf(cells), style: "input" });
    this.dress(part(line, 0, 0));
    this.dress(cells, inputFormat(values));
    return cells;
  }

  /** A table that invites typing. */
  inputs(rows: readonly (readonly (CellValue | Live)[])[], options: TableOptions = {}): Placed {
    const table = this.table(rows, options, true);
    const { rows: height, columns } = table.area;
    // A row at a time, so that each has its rule.
    for (let row = 1; row < height; row++)
      this.formats.push({ range: addressOf(part(table, row, 0, 1, columns)), style: "input" });
    return table;
  }

  /** A header row over values or formulas. */
  table(rows: readonly (readonly (CellValue | Live)[])[], options: TableOptions = {}, typed: boolean = false): Placed {
    const cells = rows.map((row) => row.map(planCell));
    const values = rows.map((row) => row.map(shownValue));
    return this.dressTable(this.place(cells, values, options.spare), options, typed);
  }

  /** A formula that spills a table with a header row. */
  spill(live: Live, options: TableOptions = {}): Placed {
    const table = this.dressTable(this.place([[planCell(live)]], live.values, options.spare), options, false);
    return { ...table, text: `${cornerOf(table)}#` };
  }

  /** A formula whose result is not known, with room and a format for most results. */
  loose(formula: string, room: { rows: number; columns: number }): void {
    const area = { ...this.put([[{ formula: `=${formula}` }]]), ...room };
    this.formats.push({ range: areaAddress(area), numberFormat: "#,##0.00####" });
    for (let column = 0; column < room.columns; column++) this.widths[column] = Math.max(this.widths[column] ?? 0, 20);
  }

  /** A formula that spills labels and values. */
  report(live: Live): Placed {
    const report = this.place([[planCell(live)]], live.values);
    this.dress(part(report, 0, 0, report.area.rows));
    live.values.forEach(([label, value], row) => {
      const cell = part(report, row, 1);
      this.formats.push({ range: addressOf(cell), style: label === "note" ? "note" : "result" });
      if (label !== "note") this.dress(cell, resultFormat([value]));
    });
    return report;
  }

  /** Levels down the side and across the top, and a formula over them that spills a bare grid. Gives that grid. */
  async grid(
    corner: string | Live,
    axes: { down: (CellValue | Live)[]; across: (CellValue | Live)[]; downFormat?: string; acrossFormat?: string },
    fill: (down: Placed, across: Placed) => Promise<Live>,
  ): Promise<Placed> {
    const rows = [[corner, ...axes.across], ...axes.down.map((level) => [level])];
    const frame = this.place(
      rows.map((row) => row.map(planCell)),
      rows.map((row) => row.map(shownValue)),
    );
    const [down, across] = [part(frame, 1, 0, axes.down.length), part(frame, 0, 1, 1, axes.across.length)];
    const live = await fill(down, across);
    const body = { ...part(frame, 1, 1, axes.down.length, axes.across.length), values: live.values };
    this.blocks.push({ at: cornerOf(body), rows: [[planCell(live)]] });
    for (const labels of [part(frame, 0, 0), down, across])
      this.formats.push({ range: addressOf(labels), style: "header" });
    this.dress(part(frame, 0, 0));
    this.dress(down, axes.downFormat ?? inputFormat(down.values.flat()));
    this.dress(across, axes.acrossFormat ?? inputFormat(across.values.flat()));
    this.dress(body, resultFormat(live.values.flat()));
    return body;
  }

  /** Lays out parts side by side, each starting from the same row, with an empty column between them. */
  sideBySide<Laid>(parts: readonly (() => Laid)[]): Laid[] {
    const top = this.row;
    let bottom = top;
    const laid = parts.map((lay) => {
      const first = this.headings.length;
      this.row = top;
      const result = lay();
      bottom = Math.max(bottom, this.row);
      this.column += Math.max(0, ...this.headings.slice(first).map(({ columns }) => columns + 1));
      return result;
    });
    [this.row, this.column] = [bottom, 0];
    return laid;
  }

  /** Leaves rows empty, and gives the way to fill them once the cells that they refer to have their places. */
  reserve(rows: number): (lay: () => void) => void {
    const top = this.row;
    this.row += rows;
    return (lay) => {
      const bottom = this.row;
      this.row = top;
      lay();
      this.row = bottom;
    };
  }

  /** Puts a native chart under what is there. Call it only where the workbook draws charts, or it leaves a gap. */
  chart(chart: Omit<Chart, "over">): void {
    this.charts.push({ ...chart, over: areaAddress({ row: this.row + 1, column: this.column, ...CHART }) });
    this.row += CHART_ROWS;
  }

  /** Puts a native chart to the right of a grid, where it leaves no gap in a workbook that draws none. */
  chartBeside({ area }: Placed, chart: Omit<Chart, "over">): void {
    const over = { row: area.row - 2, column: CHART.columns, rows: area.rows + 2, columns: CHART.columns };
    this.charts.push({ ...chart, over: areaAddress(over) });
  }

  plan(): SheetPlan {
    const { name, blocks, names, dropDowns, highlights, colourScales, charts } = this;
    const rules = this.headings.map((area): Format => ({ range: areaAddress(area), style: "section" }));
    const columnWidths = Array.from(this.widths, (width = 0) => Math.min(WIDEST, Math.max(NARROWEST, width)));
    const formats = [...rules, ...this.formats];
    return { name, blocks, names, formats, dropDowns, highlights, colourScales, charts, columnWidths };
  }

  private annotate(cell: Placed, note?: string): void {
    if (!note) return;
    const at = cornerOf(part(cell, 0, 1));
    this.blocks.push({ at, rows: [[` ${note}`]] });
    this.formats.push({ range: at, style: "note" });
  }

  private put(rows: PlanCell[][], height: number = rows.length): Area {
    const area = { row: this.row, column: this.column, rows: height, columns: 1 };
    this.blocks.push({ at: cellAddress(area.row, area.column), rows });
    this.row += height;
    return area;
  }

  private place(cells: PlanCell[][], values: CellValue[][], spare: number = 0): Placed {
    const columns = values.reduce((most, row) => Math.max(most, row.length), 1);
    const area = { ...this.put(cells, values.length + spare), columns };
    const heading = this.headings.at(-1);
    if (heading) heading.columns = Math.max(heading.columns, columns);
    const padded = values.map((row) => Array.from({ length: columns }, (_, i) => row[i] ?? null));
    return { area, text: absolute(areaAddress(area)), values: padded };
  }

  private dressTable(table: Placed, options: TableOptions, typed: boolean): Placed {
    const { name, formats = {}, rowFormats, byRow, choices = {} } = options;
    const { rows, columns } = table.area;
    this.formats.push({ range: addressOf(part(table, 0, 0, 1, columns)), style: "header" });
    let afterNumbers = false;
    table.values[0].forEach((header, i) => {
      const [top, body] = [part(table, 0, i), part(table, 1, i, rows - 1)];
      const own = new Map(Object.entries(formats)).get(String(header));
      const format = rowFormats ? undefined : (own ?? columnFormat(header, body.values.flat(), typed));
      // Text on the left of its cell would run into the numbers before it.
      afterNumbers ||= format !== undefined || (rowFormats !== undefined && i > 0);
      const asText = afterNumbers ? "General" : undefined;
      this.dress(top, typeof header === "number" ? inputFormat([header]) : asText);
      if (rows > 1) this.dress(body, rowFormats ? undefined : (format ?? asText));
      const list = new Map(Object.entries(choices)).get(String(header));
      if (list) this.dropDowns.push({ range: addressOf(body), choices: [...list] });
    });
    rowFormats?.forEach((format, row) => this.dress(part(table, row + 1, 1, 1, columns - 1), format));
    if (byRow)
      for (let row = 1; row < table.values.length; row++) {
        const cells = part(table, row, table.values[0].indexOf(byRow[0]), 1, byRow.length);
        this.dress(cells, resultFormat(cells.values[0]));
      }
    if (!name) return table;
    this.names[name] = addressOf(table);
    return { ...table, text: name };
  }

  /** Makes room for some cells. Those with a format are numbers, and go to the right. */
  private dress(cells: Placed, format?: string): void {
    const numberFormat = format === "General" ? undefined : format;
    if (format) this.formats.push({ range: addressOf(cells), numberFormat, align: "right" });
    for (const line of cells.values)
      line.forEach((cell, i) => {
        const column = cells.area.column + i;
        this.widths[column] = Math.max(this.widths[column] ?? 0, Math.ceil(1.1 * shownLength(cell, format)) + 2);
      });
  }
}

/** A sheet of results, whose second line marks it as one. */
export const resultSheet = (name: string, title: string, about: string): Sheet =>
  new Sheet(name, title, `${WRITTEN_BY} ${about}`);
