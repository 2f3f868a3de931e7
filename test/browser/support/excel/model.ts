// What the stand-in Excel holds. It stores formulas but does not calculate them: a test gives their results.
import { type Area, areaOf, cellAddress } from "../../../../taskpane/workbook/address";
import type { CellValue } from "../../../../taskpane/workbook/workbook";

/** A failure that Excel itself would report to the add-in. */
export class ExcelError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export interface Cell {
  row: number;
  column: number;
  value: CellValue;
  formula?: string;
  spill?: Area;
}

/** Properties set on one object, under Excel's names, such as `{ "Font.Bold": true }`. */
export type Properties = Record<string, unknown>;

export interface Setting {
  area: Area;
  properties: Properties;
}

export interface ChartModel {
  type: string;
  properties: Properties;
  series: { name?: string; x?: string; y?: string }[];
}

export const error = (basicValue: string): CellValue => ({ type: "Error", basicValue });

export const holds = (area: Area, { row, column }: { row: number; column: number }) =>
  row >= area.row && row < area.row + area.rows && column >= area.column && column < area.column + area.columns;

export class Sheet {
  readonly cells = new Map<string, Cell>();
  readonly names = new Map<string, SheetRange>();
  readonly formats: Setting[] = [];
  readonly validations: Setting[] = [];
  /** Highest priority first. */
  readonly conditionalFormats: Setting[] = [];
  readonly charts: ChartModel[] = [];
  frozen = { rows: 0, columns: 0 };
  gridlines = true;
  protected = false;

  constructor(
    readonly id: string,
    public name: string,
  ) {}

  cell(address: string): Cell | undefined {
    return this.cells.get(address);
  }

  put(cell: Cell) {
    const address = cellAddress(cell.row, cell.column);
    const spill = this.cells.get(address)?.spill;
    if (spill) for (const [key, old] of this.cells) if (holds(spill, old)) this.cells.delete(key);
    if (cell.value === null) this.cells.delete(address);
    else this.cells.set(address, cell);
  }

  /** Sets cells as a user would have typed them. Text is stored as it stands. */
  set(at: string, rows: CellValue[][]) {
    const { row, column } = areaOf(at);
    rows.forEach((cells, down) =>
      cells.forEach((value, across) => this.put({ row: row + down, column: column + across, value })),
    );
  }

  /** Sets a formula with the result that Excel would have calculated, which spills if it is more than one cell. */
  setFormula(at: string, formula: string, result: CellValue[][]) {
    this.set(at, result);
    const spill = { ...areaOf(at), rows: result.length, columns: result[0].length };
    Object.assign(this.cell(at)!, { formula }, spill.rows * spill.columns > 1 && { spill });
  }

  /** Every format property in force on a cell. */
  format(address: string): Properties {
    const cell = areaOf(address);
    return Object.assign(
      {},
      ...this.formats.filter(({ area }) => holds(area, cell)).map(({ properties }) => properties),
    );
  }
}

export interface SheetRange {
  sheet: Sheet;
  area: Area;
  hidden?: boolean;
}

export class Model {
  private sheetsMade = 0;
  readonly sheets: Sheet[] = [];
  readonly names = new Map<string, SheetRange>();
  readonly tables = new Map<string, SheetRange & { showTotals: boolean }>();
  readonly settings = new Map<string, unknown>();
  active = this.addSheet("Sheet1");
  /** Undefined while a chart or several areas are selected. */
  selection: Area | undefined = areaOf("A1");
  structureProtected = false;
  /** While true, a batch fails, or waits if it asked to. */
  editing = false;
  /** The user is in another workbook. */
  inBackground = false;
  /** How many times the add-in has changed something, which on older builds clears Undo. */
  writes = 0;
  /** Makes Excel fail the next action with this name, such as `Formulas`. */
  failOn: string | undefined;
  /** The events that the add-in has asked for. */
  readonly events = new Set<string>();
  /** Sends one of those events to the page. */
  raise: (event: string) => void = () => {};

  addSheet(name: string): Sheet {
    if (!/^[^:\\/?*[\]]{1,31}$/.test(name) || /^'|'$|^history$/i.test(name))
      throw new ExcelError("InvalidArgument", `"${name}" is not a valid sheet name.`);
    if (this.find(name)) throw new ExcelError("ItemAlreadyExists", `A sheet called "${name}" already exists.`);
    const sheet = new Sheet(`{sheet-${++this.sheetsMade}}`, name);
    this.sheets.push(sheet);
    return sheet;
  }

  refuseInBackground() {
    if (this.inBackground) throw new ExcelError("InactiveWorkbook", "The workbook is not the active one.");
  }

  /** Inserts whole rows, or with a negative count deletes them. Names follow, and formulas stay as they were written. */
  insertRows(sheet: Sheet, at: number, count: number) {
    const moved = (row: number) => (row < at ? row : Math.max(at, row + count));
    const cells = [...sheet.cells.values()].filter(({ row }) => row < at || row + count >= at);
    sheet.cells.clear();
    for (const cell of cells) sheet.put({ ...cell, row: moved(cell.row) });
    for (const range of [...this.names.values(), ...sheet.names.values(), ...this.tables.values()]) {
      if (range.sheet !== sheet) continue;
      const { row, rows } = range.area;
      const end = row + rows <= at ? row + rows : moved(row + rows);
      range.area = { ...range.area, row: moved(row), rows: end - moved(row) };
    }
    this.raise("DataChanged");
  }

  sheet(nameOrId: string): Sheet {
    const sheet = this.find(nameOrId);
    if (!sheet) throw new ExcelError("ItemNotFound", "The requested resource doesn't exist.");
    return sheet;
  }

  private find(key: string) {
    return this.sheets.find(({ id, name }) => id === key || name.toLowerCase() === key.toLowerCase());
  }
}
