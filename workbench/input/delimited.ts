// Plain text from the clipboard, as rows of cells.
import { datesSpelt } from "../../src/tables/dates";
import { parseNumber } from "../../src/tables/numbers";

/** An export's header comes within this many characters of its start. */
const SAMPLE = 20_000;

/** Splits at tabs, or else at the commas or semicolons of a CSV file. Other text has one cell to a line. */
export function splitText(text: string): { rows: string[][]; csv: boolean } {
  const body = text.replace(/^\ufeff|(?:\r\n?|\n)$/g, "");
  const delimiter = csvDelimiter(body.slice(0, SAMPLE));
  return { rows: split(body, delimiter ?? "\t"), csv: delimiter !== undefined };
}

function split(text: string, delimiter: string): string[][] {
  // A quoted field, or a bare one, and what ends it. An export writes ="007" to keep Excel from dropping the zeros.
  const field = new RegExp(
    `(?: *=?"([^"]*(?:""[^"]*)*)" *|([^${delimiter}\\r\\n]*))(${delimiter}|\\r\\n?|\\n|$)`,
    "gy",
  );
  const rows: string[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(field)) {
    rows[rows.length - 1].push((bare ?? quoted.replaceAll('""', '"').replace(/^="(.*)"$/, "$1")).trim());
    if (end === "") break;
    if (end !== delimiter) rows.push([]);
  }
  return rows;
}

const isNumber = (text: string): boolean => !Number.isNaN(parseNumber(text, () => ({ comma: false, point: true })));
const isDate = (text: string): boolean => datesSpelt(text).length > 0;
const isWord = (text: string): boolean => /^\D*\p{L}\D*$/u.test(text) || isDate(text);

/** A table has words and figures in several columns, which a column of `1,500`, of `A, B` or of formulas has not. */
function csvDelimiter(text: string): string | undefined {
  const lines = split(text, "\t");
  if (lines.length < 2 || lines.some((cells) => cells.length > 1 || /^=[^"]/.test(cells[0]))) return undefined;
  const [bySemicolon, byComma] = [";", ","].map((delimiter) => {
    const rows = split(text, delimiter).filter((cells) => cells.length > 1 && !isDate(cells.join(delimiter)));
    if (!rows.some((cells) => cells.some(isNumber))) return 0;
    return Math.max(...rows.map((cells) => cells.filter(isWord).length));
  });
  if (bySemicolon + byComma === 0) return undefined;
  return bySemicolon >= byComma ? ";" : ",";
}
