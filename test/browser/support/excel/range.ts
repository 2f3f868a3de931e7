// Excel's Range, under the names that office.js sends.
import { type Area, cellAddress, overlap, SHEET_COLUMNS, SHEET_ROWS } from "../../../../taskpane/workbook/address";
import { isErrorCell } from "../../../../taskpane/workbook/workbook";
import { between, type Check, demand, enter, isBoolean, isColour, isFormula, oneOf, settable } from "./checks";
import { type Cell, ExcelError, holds, type Model, type Properties, type Setting, type Sheet } from "./model";

const FONT_AND_FILL = {
  "Font.Bold": isBoolean,
  "Font.Italic": isBoolean,
  "Font.Color": isColour,
  "Fill.Color": isColour,
};

const FORMAT = {
  ...FONT_AND_FILL,
  "Font.Size": between(1, 409),
  HorizontalAlignment: oneOf("Left", "Center", "Right"),
  WrapText: isBoolean,
  ColumnWidth: between(0, 1342),
};

const VALIDATION: Record<string, Check> = {
  Rule: (rule) => /^[^=].{0,254}$/.test((rule as Excel.DataValidationRule).list?.source as string),
  ErrorAlert: (alert) => oneOf("Stop", "Warning", "Information")((alert as Excel.DataValidationErrorAlert).style),
};

const isCriterion = ({ type, color, formula }: Excel.ConditionalColorScaleCriterion) =>
  isColour(color) && (type === "Number" ? typeof formula === "string" : oneOf("LowestValue", "HighestValue")(type));

const CONDITIONAL_FORMATS: Record<string, Record<string, Check>> = {
  Custom: {
    "Custom.Rule.Formula": isFormula,
    ...Object.fromEntries(Object.entries(FONT_AND_FILL).map(([name, check]) => [`Custom.Format.${name}`, check])),
  },
  ColorScale: { "ColorScale.Criteria": (criteria) => Object.values(criteria as object).every(isCriterion) },
};

const plain = (cell?: Cell) => (isErrorCell(cell?.value) ? cell.value.basicValue : (cell?.value ?? ""));

function typeOf(cell?: Cell) {
  if (!cell) return "Empty";
  return { number: "Double", string: "String", boolean: "Boolean" }[typeof cell.value as string] ?? "Error";
}

export class Range {
  constructor(
    private readonly model: Model,
    readonly sheet: Sheet,
    readonly area: Area,
    readonly Worksheet: object,
  ) {
    const { row, column, rows, columns } = area;
    const fits =
      row >= 0 &&
      column >= 0 &&
      rows > 0 &&
      columns > 0 &&
      row + rows <= SHEET_ROWS &&
      column + columns <= SHEET_COLUMNS;
    demand(fits && [row, column, rows, columns].every(Number.isInteger), `no range is at ${JSON.stringify(area)}`);
  }

  get RowIndex() {
    return this.area.row;
  }
  get ColumnIndex() {
    return this.area.column;
  }
  get RowCount() {
    return this.area.rows;
  }
  get ColumnCount() {
    return this.area.columns;
  }
  get Values() {
    return this.read(plain);
  }
  get ValueTypes() {
    return this.read(typeOf);
  }
  get Formulas() {
    return this.read((cell) => cell?.formula ?? plain(cell));
  }

  set Formulas(entries: unknown[][]) {
    this.demandShape(entries);
    const { row, column } = this.area;
    this.change(() =>
      entries.forEach((cells, down) =>
        cells.forEach(
          (entry, across) =>
            entry !== null && this.sheet.put({ row: row + down, column: column + across, ...enter(entry) }),
        ),
      ),
    );
    this.model.raise("DataChanged");
  }

  get NumberFormat() {
    return [[(this.sheet.format(cellAddress(this.area.row, this.area.column)).NumberFormat as string) ?? "General"]];
  }

  set NumberFormat(codes: string[][]) {
    if (codes.flat().length > 1) throw new Error("a number format for each cell");
    const [[code]] = codes;
    demand(
      typeof code === "string" && code.split('"').length % 2 === 1 && code.split(";").length <= 4,
      `the format ${code}`,
    );
    this.addFormat({ NumberFormat: code });
  }

  get Format() {
    const border = (edge: string) => {
      demand(oneOf("EdgeTop", "EdgeBottom", "EdgeLeft", "EdgeRight")(edge), `the border ${edge}`);
      const checks = { [`${edge}.Style`]: oneOf("Continuous"), [`${edge}.Color`]: isColour };
      return settable(checks, (properties) => this.addFormat(properties))[edge];
    };
    return Object.assign(
      settable(FORMAT, (properties) => this.addFormat(properties)),
      { Borders: { GetItem: border } },
    );
  }

  get DataValidation() {
    const { validations } = this.sheet;
    const own: Setting = { area: this.area, properties: {} };
    const record = (properties: Properties) =>
      this.change(() => {
        if (!validations.includes(own)) validations.push(own);
        Object.assign(own.properties, properties);
      });
    const others = () => validations.filter(({ area }) => !overlap(area, this.area));
    return Object.assign(settable(VALIDATION, record), {
      Clear: () => void validations.splice(0, Infinity, ...others()),
    });
  }

  get ConditionalFormats() {
    return {
      Add: (type: string) => {
        if (!CONDITIONAL_FORMATS[type]) throw new Error(`the conditional format ${type}`);
        const added: Setting = { area: this.area, properties: {} };
        this.change(() => this.sheet.conditionalFormats.unshift(added));
        return settable(CONDITIONAL_FORMATS[type], (properties) => Object.assign(added.properties, properties));
      },
    };
  }

  Clear(what: string) {
    if (what !== "Contents") throw new Error(`clearing ${what}`);
    this.change(() => this.cells().forEach((cell) => this.sheet.put({ ...cell, value: null })));
    this.model.raise("DataChanged");
  }

  GetTables(fullyContained: boolean) {
    if (fullyContained) throw new Error("the tables that a range contains");
    const tables = [...this.model.tables.values()].filter(
      ({ sheet, area }) => sheet === this.sheet && overlap(area, this.area),
    );
    return { GetCount: () => tables.length };
  }

  GetEntireRow() {
    return this.at({ ...this.area, column: 0, columns: SHEET_COLUMNS });
  }

  Insert(shift: string) {
    this.shiftRows(shift === "Down", this.area.rows);
    return this;
  }

  Delete(shift: string) {
    this.shiftRows(shift === "Up", -this.area.rows);
  }

  CopyFrom({ area }: Range, what: string) {
    if (what !== "Formats") throw new Error(`copying ${what}`);
    demand(area.rows === 1 && area.columns === this.area.columns, "the source does not fit");
  }

  Select() {
    this.model.refuseInBackground();
    if (this.model.active !== this.sheet) throw new Error("selecting on a sheet that is not active");
    this.model.selection = this.area;
    this.model.raise("SelectionChanged");
  }

  GetRow(index: number) {
    return this.at({ ...this.area, row: this.area.row + index, rows: 1 });
  }

  GetBoundingRect({ area }: Range) {
    return this.around([this.area, area]);
  }

  GetSpillingToRangeOrNullObject() {
    const spill = this.sheet.cell(cellAddress(this.area.row, this.area.column))?.spill;
    return spill ? this.at(spill) : null;
  }

  GetSpecialCellsOrNullObject(cellType: string, valueType: string) {
    if (cellType !== "Formulas" || valueType !== "Errors")
      throw new Error(`the special cells ${cellType}, ${valueType}`);
    const found = this.cells().filter(({ formula, value }) => formula && isErrorCell(value));
    const _Items = found.map(({ row, column }) => this.at({ row, column, rows: 1, columns: 1 }));
    return found.length ? { Areas: { _Items }, keptByReference: true } : null;
  }

  _ValidateArraySize(rows: number, columns: number) {
    demand(rows === this.area.rows && columns === this.area.columns, "the array's size is not the range's");
  }

  /** The smallest range that holds all of these areas. */
  around(areas: Area[]) {
    const span = (start: "row" | "column", size: "rows" | "columns") => {
      const first = areas.reduce((least, area) => Math.min(least, area[start]), Infinity);
      return [first, areas.reduce((most, area) => Math.max(most, area[start] + area[size]), 0) - first];
    };
    const [[row, rows], [column, columns]] = [span("row", "rows"), span("column", "columns")];
    return this.at({ row, column, rows, columns });
  }

  private shiftRows(isVertical: boolean, count: number) {
    if (!isVertical || this.area.columns < SHEET_COLUMNS) throw new Error("shifting anything but whole rows");
    this.change(() => this.model.insertRows(this.sheet, this.area.row, count));
  }

  private at(area: Area) {
    return new Range(this.model, this.sheet, area, this.Worksheet);
  }

  private cells() {
    return [...this.sheet.cells.values()].filter((cell) => holds(this.area, cell));
  }

  private read(show: (cell?: Cell) => unknown) {
    const { row, column, rows, columns } = this.area;
    if (rows * columns > 5_000_000) throw new ExcelError("RangeExceedsLimit", "The range has too many cells.");
    return Array.from({ length: rows }, (_, down) =>
      Array.from({ length: columns }, (_, across) => show(this.sheet.cell(cellAddress(row + down, column + across)))),
    );
  }

  private demandShape(entries: unknown[][]) {
    entries.forEach((cells) => this._ValidateArraySize(entries.length, cells.length));
  }

  private addFormat(properties: Properties) {
    this.change(() => this.sheet.formats.push({ area: this.area, properties }));
  }

  private change(apply: () => void) {
    if (this.sheet.protected) throw new ExcelError("AccessDenied", "You cannot perform the requested operation.");
    apply();
    this.model.writes++;
  }
}
