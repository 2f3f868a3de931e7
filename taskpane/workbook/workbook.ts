import type { Area } from "./address";
import type { PlanCell, SheetContent, SheetPlan } from "./plan";

/** A cell showing an error, in the shape that Excel hands to a worksheet function. `basicValue` is `#N/A` or the like. */
export interface ErrorCell {
  type: "Error";
  basicValue: string;
}

/** What a cell shows. A blank is null, and a date is its serial number. */
export type CellValue = string | number | boolean | null | ErrorCell;

export const isErrorCell = (value: unknown): value is ErrorCell =>
  typeof value === "object" && value !== null && (value as ErrorCell).type === "Error";

export interface SheetArea extends Area {
  sheet: string;
}

export interface RangeData extends SheetArea {
  /** The area as it is typed in a formula: `'Deal review'!A4:G5`. */
  reference: string;
  /** `rows` × `columns`, spilled cells included. Fit to pass to a worksheet function as it stands. */
  values: CellValue[][];
  /** How a formula on any sheet refers to it, where it was read as a name, an Excel table or a spill. */
  formula?: string;
}

export interface AppendOptions {
  /** A number format for each column that needs one. */
  formats?: readonly (string | undefined)[];
  /** The rows must come after the table's last, though references to the table will then leave them out. */
  under?: boolean;
}

export type Theme = "light" | "dark";

/** `cells`: an edit or a calculation on any sheet. `sheet`: another sheet became active. */
export type WorkbookEvent = "cells" | "selection" | "sheet" | "theme";

/** The most cells that one read returns. */
export const MAX_READ_CELLS = 1_000_000;

/** All that the pane may do with a spreadsheet. Every promise that fails does so with a `WorkbookError`. */
export interface Workbook {
  /** Whether a plan's `charts` are drawn. A host without them writes the rest of the plan. */
  readonly drawsCharts: boolean;

  sheetNames(): Promise<string[]>;
  /** The selected cells. Whole rows or columns are cut to the part in use. */
  readSelection(): Promise<RangeData>;
  /**
   * Reads `A1:C4` (on the active sheet), `Sheet!A1:C4`, `A:G` (cut to the part in use), a spill `A1#`, a named range,
   * or an Excel table with its header row and without its totals row.
   */
  read(reference: string): Promise<RangeData>;
  /** The smallest area that holds every value of a sheet, by default the active one. An empty sheet gives a blank A1. */
  readUsedRange(sheet?: string): Promise<RangeData>;
  /** The number format of an area's first cell. */
  readNumberFormat(cell: SheetArea): Promise<string>;
  /** Activates the area's sheet and selects the area. */
  select(area: SheetArea): Promise<void>;

  /**
   * Adds a sheet, activates it and returns its name, which is the plan's made legal and unique. The plan's formulas
   * should therefore not name their own sheet. A failure leaves no sheet behind.
   */
  addSheet(plan: SheetPlan): Promise<string>;
  /**
   * Writes into an existing sheet. If a cell to be written or spilled into holds anything, it writes nothing and fails
   * as `occupied`: ask the user, then call again with `overwrite`.
   */
  write(sheet: string, content: SheetContent, options?: { overwrite?: boolean }): Promise<void>;
  /**
   * Adds rows to a table, overwriting nothing, and gives their cells. They go in the table's own spare rows, or else in
   * whole rows inserted above its last, where every name and formula that refers to the table takes them in.
   */
  append(table: SheetArea, rows: PlanCell[][], options?: AppendOptions): Promise<SheetArea & { inserted: boolean }>;
  /** Re-enters the XG formulas that show #NAME?, on every sheet. */
  repairFormulas(): Promise<Repair>;

  /** Marks an area with a hidden name, which follows it as rows are inserted and sheets renamed. */
  setBookmark(key: string, area: SheetArea): Promise<void>;
  /** Undefined if there is none, or its cells have been deleted. */
  findBookmark(key: string): Promise<SheetArea | undefined>;

  /** The JSON value kept in the workbook under this key, or undefined. See settings.ts for versioned use. */
  readSetting(key: string): Promise<unknown>;
  writeSetting(key: string, value: unknown): Promise<void>;

  theme(): Theme;
  /** Calls the listener after each such event, until the returned function is called. */
  subscribe(event: WorkbookEvent, listener: () => void): () => void;
}

export interface Repair {
  reentered: number;
  /** Sheets that have stuck formulas but are protected, and so were left alone. */
  protectedSheets: string[];
}

export type WorkbookFailure = "reference" | "too large" | "occupied" | "protected" | "editing" | "failed";

/** A read or write that did not happen. Its message names the cause and the fix, and is shown as it stands. */
export class WorkbookError extends Error {
  override name = "WorkbookError";

  constructor(
    readonly kind: WorkbookFailure,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
