// Parts that several sheets have.
import type { Sources } from "../inputs/deal";
import type { Given, Source } from "../inputs/reading";
import type { Tone } from "../workbook/plan";
import { inputFormat } from "./formats";
import { type Argument, expected, type Live } from "./live";
import { addressOf, cornerOf, type EntryOptions, part, type Placed, resultSheet, type Sheet, under } from "./sheet";

export const isSource = (table: Live): table is Source => "reference" in table;

/** A sheet of formulas over the user's own book and market. */
export function liveSheet(name: string, title: string, sources: Sources): Sheet {
  return resultSheet(
    name,
    title,
    `as live formulas, which follow what was then ${sources.named()}. Yellow cells are inputs.`,
  );
}

/**
 * A field's number: the user's own cell if it came from one, or else one to type over. Beside it is what the pane would
 * read that as, which is the cell for other formulas to use. With `whole`, such as spot, 1% is a share of that.
 */
export function addGiven(
  sheet: Sheet,
  label: string,
  { value, text, cell }: Given,
  { whole, note, format = inputFormat([value]) }: EntryOptions & { whole?: Argument } = {},
): Placed {
  // A function cannot tell a cell's 1% from 0.01, so where they differ the cell holds text.
  const isShare = whole !== undefined && text.includes("%");
  const own =
    cell && isShare ? { text: `IF(ISNUMBER(${cell.text}),100*${cell.text}&"%",${cell.text})`, values: [[text]] } : cell;
  const typed = whole === undefined ? value : isShare ? text : String(value);
  const entry = sheet.entry(label, own ?? typed, { format: whole !== undefined && !own ? "@" : format });
  const source = cell && `From ${cell.reference}`;
  const read = expected("NUMBER", [entry, whole ?? null], [[value]]);
  return sheet.beside(entry, read, { format, note: [note, source].filter(Boolean).join(". ") });
}

/** The user's own range as it stands, or else a made-up table, laid out for them to change. */
export function ownOrLaidOut(sheet: Sheet, table: Live, title: string): Live {
  if (isSource(table)) return table;
  sheet.section(title);
  return sheet.inputs(table.values);
}

/** Colours a cell by the word that it shows. */
export function markWords(sheet: Sheet, cell: Placed, tones: Record<string, Tone>): void {
  for (const [word, tone] of Object.entries(tones))
    sheet.highlights.push({ range: addressOf(cell), formula: `=${cornerOf(cell)}="${word}"`, tone });
}

/** Lays out a call of XG.LIMITS, with each breach's row in red. */
export function addLimitsCheck(sheet: Sheet, check: Live): void {
  const table = sheet.spill(check, { spare: 2, formats: { usage: "0%" }, byRow: ["exposure", "lower", "upper"] });
  const body = part(table, 1, 0, table.area.rows - 1, table.area.columns);
  sheet.highlights.push({
    range: addressOf(body),
    formula: `=$${cornerOf(under(table, "status"))}="breach"`,
    tone: "bad",
  });
}

/** The shape of a verdict that is not known yet, on a deal of about this CC. */
export const verdictLike = (cc: number): Live["values"] => [
  ["cc", cc],
  ["reference cc", cc],
  ["ratio", 1],
  ["verdict", "accept"],
];

/** Lays out a call of XG.CC.ACCEPT. */
export function addVerdict(sheet: Sheet, verdict: Live): void {
  markWords(sheet, part(sheet.report(verdict), 3, 1), { accept: "good", reject: "bad" });
}
