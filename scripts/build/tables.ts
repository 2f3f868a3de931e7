import { type Cell, type Grid, isFailedCell } from "../../functions/runtime/types";

/** A range from records, with a blank wherever one lacks a column. */
export function tableOf(...records: Record<string, Cell>[]): Cell[][] {
  const header = [...new Set(records.flatMap(Object.keys))];
  return [header, ...records.map((record) => header.map((column) => record[column] ?? ""))];
}

export function recordsOf(grid: Grid): Record<string, Cell>[] {
  const sound = (cell: Grid[number][number]): Cell => {
    if (isFailedCell(cell)) throw new Error(cell.message);
    return cell;
  };
  const [header, ...rows] = grid.map((row) => row.map(sound));
  return rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i]])));
}

/** The first column holds labels, and the rest numbers. */
export function markdownTable(header: readonly string[], lines: readonly (readonly string[])[]): string {
  const rule = header.map((_, i) => (i === 0 ? "---" : "---:"));
  return [header, rule, ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
