// Where a plan lands, and the limits that Excel puts on it.
import { type Area, areaOf, cellAddress, SHEET_COLUMNS, SHEET_ROWS } from "./address";
import { type Block, isFormula, type PlanCell, type SheetContent } from "./plan";
import { WorkbookError } from "./workbook";

const MAX_SHEET_NAME = 31;
const MAX_TEXT = 32_767;
const MAX_FORMULA = 8_192;
const MAX_DROP_DOWN = 255;

/** The nearest name that Excel allows and no sheet has: `Results`, then `Results (2)`. */
export function freeSheetName(wanted: string, taken: string[]): string {
  const tidy = (name: string): string => name.replace(/^['\s]+|['\s]+$/g, "");
  const stem = tidy(wanted.replace(/[\p{Cc}\s:\\/?*[\]]+/gu, " ")) || "Sheet";
  // Excel keeps the name History for itself.
  const used = new Set([...taken, "History"].map((name) => name.toLowerCase()));
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` (${copy})`;
    const name = tidy(stem.slice(0, MAX_SHEET_NAME - suffix.length).replace(/\p{Cs}/gu, "")) + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}

export function blockArea({ at, rows }: Block): Area {
  return { ...areaOf(at), rows: rows.length, columns: rows.reduce((most, row) => Math.max(most, row.length), 0) };
}

/** Visits each cell that holds something, with its place on the sheet. */
export function eachCell(
  blocks: Block[],
  visit: (cell: NonNullable<PlanCell>, row: number, column: number) => void,
): void {
  for (const block of blocks) {
    const { row, column } = areaOf(block.at);
    block.rows.forEach((cells, down) =>
      cells.forEach((cell, across) => cell !== null && cell !== "" && visit(cell, row + down, column + across)),
    );
  }
}

export function spillsOf({ blocks }: SheetContent): Area[] {
  const areas: Area[] = [];
  eachCell(blocks, (cell, row, column) => {
    if (isFormula(cell) && cell.spill) areas.push({ row, column, ...cell.spill });
  });
  return areas;
}

/** The areas that the content's blocks and declared spills cover. */
export function footprint(content: SheetContent): Area[] {
  return [...content.blocks.map(blockArea).filter(({ rows, columns }) => rows * columns > 0), ...spillsOf(content)];
}

/** Refuses, before anything is written, what Excel would reject halfway or show as a wrong value. */
export function checkContent(content: SheetContent): void {
  if (
    footprint(content).some((area) => area.row + area.rows > SHEET_ROWS || area.column + area.columns > SHEET_COLUMNS)
  )
    throw new WorkbookError("too large", "This would run off the edge of the sheet. Start it higher or further left.");
  eachCell(content.blocks, (cell, row, column) => {
    const fault = cellFault(cell);
    if (fault)
      throw new WorkbookError("failed", `Nothing was written: ${cellAddress(row, column)} would hold ${fault}.`);
  });
  for (const { range, choices } of content.dropDowns ?? [])
    if (choices.some((choice) => choice.includes(",")) || choices.join().length > MAX_DROP_DOWN)
      throw new WorkbookError("failed", `Nothing was written: the list for ${range} has a comma or is too long.`);
}

function cellFault(cell: PlanCell): string | undefined {
  if (typeof cell === "number" && !Number.isFinite(cell)) return `${cell}, which a sheet cannot show`;
  if (typeof cell === "string" && cell.length > MAX_TEXT) return `more than ${MAX_TEXT} characters`;
  if (isFormula(cell) && cell.formula.length > MAX_FORMULA) return `a formula of more than ${MAX_FORMULA} characters`;
  return undefined;
}
