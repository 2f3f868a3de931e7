/** A rectangle of cells. Rows and columns count from 0. */
export interface Area {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

/** 0 is `A`, and 26 is `AA`. */
export function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

const columnIndex = (name: string): number =>
  [...name.toUpperCase()].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** `cellAddress(3, 1)` is `B4`. */
export const cellAddress = (row: number, column: number): string => `${columnName(column)}${row + 1}`;

/** `B4:D9`, or `B4` for one cell. */
export function areaAddress({ row, column, rows, columns }: Area): string {
  const first = cellAddress(row, column);
  return rows * columns === 1 ? first : `${first}:${cellAddress(row + rows - 1, column + columns - 1)}`;
}

/** `B4:D9` becomes `$B$4:$D$9`. */
export const absolute = (address: string): string => address.replace(/\$?([A-Z]+)\$?(\d+)/gi, "$$$1$$$2");

/** Quotes a sheet's name where a formula needs it: anything but a plain word that cannot be taken for a cell. */
export function quoteSheet(sheet: string): string {
  const plain = /^[A-Z_]\w*$/i.test(sheet) && !/^([A-Z]{1,3}\d+|(R\d*)?(C\d*)?|TRUE|FALSE)$/i.test(sheet);
  return plain ? sheet : `'${sheet.replaceAll("'", "''")}'`;
}

/** `'Deal review'!B4:D9`. With `fixed`, `'Deal review'!$B$4:$D$9`. */
export function referenceTo(area: Area & { sheet: string }, { fixed = false } = {}): string {
  const address = areaAddress(area);
  return `${quoteSheet(area.sheet)}!${fixed ? absolute(address) : address}`;
}

/** Reads `B4`, `$B$4:D9`, `B:D` or `4:9`. Anything else, such as a name, gives undefined. */
export function parseArea(address: string): Area | undefined {
  const corners = address
    .replaceAll("$", "")
    .replace(/^([A-Z]+):([A-Z]+)$/i, (_, first, last) => `${first}1:${last}${SHEET_ROWS}`)
    .replace(/^(\d+):(\d+)$/, (_, first, last) => `A${first}:${columnName(SHEET_COLUMNS - 1)}${last}`)
    .match(/^([A-Z]{1,3})([1-9]\d*)(?::([A-Z]{1,3})([1-9]\d*))?$/i);
  if (!corners) return undefined;
  const [, left, top, right = left, bottom = top] = corners;
  const [row, lastRow] = [Number(top) - 1, Number(bottom) - 1].sort((a, b) => a - b);
  const [column, lastColumn] = [columnIndex(left), columnIndex(right)].sort((a, b) => a - b);
  if (lastRow >= SHEET_ROWS || lastColumn >= SHEET_COLUMNS) return undefined;
  return { row, column, rows: lastRow - row + 1, columns: lastColumn - column + 1 };
}

/** `parseArea` for an address that the program wrote itself. */
export function areaOf(address: string): Area {
  const area = parseArea(address);
  if (!area) throw new RangeError(`${address} is not a cell address.`);
  return area;
}

export interface Reference {
  sheet?: string;
  /** An address or a name. */
  target: string;
  /** Whether it ended in `#`. */
  spill: boolean;
}

/** Takes apart what a user typed, such as `='Deal review'!B4#`. */
export function splitReference(text: string): Reference {
  const [, quoted, bare, target, pound] = text.trim().match(/^=?\s*(?:'(.*)'!|([^!]*)!)?(.*?)(#?)$/s)!;
  return { sheet: quoted?.replaceAll("''", "'") ?? bare, target: target.trim(), spill: pound === "#" };
}

/** The cells in both areas, or undefined if there are none. */
export function overlap(a: Area, b: Area): Area | undefined {
  const row = Math.max(a.row, b.row);
  const column = Math.max(a.column, b.column);
  const rows = Math.min(a.row + a.rows, b.row + b.rows) - row;
  const columns = Math.min(a.column + a.columns, b.column + b.columns) - column;
  return rows > 0 && columns > 0 ? { row, column, rows, columns } : undefined;
}

export function covers(outer: Area, inner: Area): boolean {
  const shared = overlap(outer, inner);
  return shared?.rows === inner.rows && shared.columns === inner.columns;
}
