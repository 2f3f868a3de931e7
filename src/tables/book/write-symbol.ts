// A listed option's symbol, in the form of another's.
import { isoDate } from "../dates";
import type { OptionSymbol } from "./symbols";

type Terms = Pick<OptionSymbol, "root" | "type" | "strike" | "date">;

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");

/** The commonest of the forms that are read. The first is the OCC's, and the last is for options listed outside the US. */
function formsOf({ root, type, strike, date }: Terms): string[] {
  const [year, month, day] = isoDate(date).split("-");
  const [yy, right] = [year.slice(2), type[0].toUpperCase()];
  const [digits, worded] = [`${yy}${month}${day}`, `${MONTHS[Number(month) - 1]}${yy}`];
  const occ = `${digits}${right}${String(Math.round(1000 * strike)).padStart(8, "0")}`;
  return [
    `${root.padEnd(6)}${occ}`,
    ...["", " "].map((gap) => `${root}${gap}${occ}`),
    ...["", ".", "-"].map((mark) => `${mark}${root}${digits}${right}${strike}`),
    `${root} ${day}${worded} ${strike} ${right}`,
    `${root} ${month}/${day}/${year} ${strike.toFixed(2)} ${right}`,
    `${root} US ${month}/${day}/${yy} ${right}${strike} Equity`,
    `${root}${yy}${"123456789OND"[Number(month) - 1]}${day}${strike}${right}E`,
    `${root}-${Number(day)}${worded}-${strike}-${right}`,
  ];
}

/** `like` is a symbol of the user's, and `text` is how they wrote it. */
export function writeSymbol(terms: Terms, like: OptionSymbol, text: string): string {
  const form = formsOf(like).indexOf(text);
  return formsOf(terms).at(form >= 0 ? form : like.us ? 0 : -1)!;
}
