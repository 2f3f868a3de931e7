// The table that Excel, Google Sheets, LibreOffice or a web page puts on the clipboard.

export interface Copied {
  /** What the cell showed. */
  text: string;
  /** What it held, if its spreadsheet says. */
  held?: number | string;
}

/** Undefined unless there is one table and nothing else. The plain text then has all of it, in order. */
export function tableIn(html: string): Copied[][] | undefined {
  // A parsed document loads nothing and runs nothing.
  const { body } = new DOMParser().parseFromString(html, "text/html");
  body.querySelectorAll("style, script, title").forEach((element) => element.remove());
  const [table, ...others] = body.querySelectorAll("table");
  if (!table || others.length > 0 || table.caption || body.textContent.trim() !== table.textContent.trim())
    return undefined;
  table.querySelectorAll("br").forEach((element) => element.replaceWith("\n"));
  table.querySelectorAll("p, div, li").forEach((element) => element.after("\n"));

  const lines = [...table.rows];
  const rows = lines.map((): Copied[] => []);
  lines.forEach(({ cells }, row) => {
    let column = 0;
    for (const cell of [...cells]) {
      while (rows[row][column]) column++;
      for (const spanned of rows.slice(row, row + (cell.rowSpan || 1)))
        for (let across = 0; across < cell.colSpan; across++) spanned[column + across] = { text: "" };
      rows[row][column] = { text: textOf(cell), held: heldIn(cell) };
    }
  });
  return rows;
}

/** Line breaks in the markup are spaces. Other runs of spaces are kept, since an option's symbol is padded with them. */
const textOf = (cell: Element): string =>
  cell.textContent
    .replace(/[ \t]*[\r\n][ \t\r\n]*/g, " ")
    .replaceAll("\u00a0", " ")
    .trim();

function heldIn(cell: Element): number | string | undefined {
  const sheets = /"1":3,"3":([-+.\deE]+)/.exec(cell.getAttribute("data-sheets-value") ?? "")?.[1];
  const number = parseFloat(cell.getAttribute("x:num") ?? cell.getAttribute("sdval") ?? sheets ?? "");
  if (Number.isFinite(number)) return number;
  return cell.hasAttribute("x:str") ? textOf(cell) : undefined;
}
