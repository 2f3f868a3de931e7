import { checkpoint } from "../../budget";
import type { Market } from "../../market/market";
import { underlyingsOf } from "../../products/trade";
import { QUANTITIES } from "../book/columns";
import type { OpenBook } from "../book/read";
import { loneText } from "../titles";
import type { Findings } from "../findings";
import { doubtModel, doubtSmiles, doubtUnlikeSpots } from "./model";
import { doubtOwnColumns, doubtSize, doubtTerms, type Say } from "./trade";

export function doubtBook(opened: OpenBook, market: Market, findings: Findings): void {
  const { entries, passedOver, sections } = opened;
  const [currencies, seen] = [new Set<string>(), new Set<string>()];
  for (const entry of entries) {
    checkpoint();
    const say: Say = (level, about, advice, kind) =>
      findings.doubt(level, typeof about === "string" ? entry.row.get(about) : about, advice, kind);
    const key = JSON.stringify(entry.trade);
    if (entry.row.get("id").isSet && seen.has(key))
      say("warning", "id", "an earlier row has this id and the same terms, and both are counted");
    seen.add(key);
    doubtSize(entry, say);
    doubtTerms(entry, say);
    doubtModel(entry, market, findings, say);
    doubtOwnColumns(entry, currencies, say);
  }
  doubtSmiles(entries, market, findings);
  doubtUnlikeSpots(opened, market, findings);
  for (const section of sections) {
    const first = entries.find(({ row }) => row.section === section);
    if (!first || QUANTITIES.some((name) => first.row.has(name))) continue;
    const couldHold = section.others.some((position) =>
      section.some(position, (field) => field.numberOrNaN() && !/date/i.test(String(section.headers[position]))),
    );
    const fix = `. If another column has it, use XG.BOOK(book, market, "quantity=<its header>")`;
    findings.doubt(
      couldHold ? "warning" : "note",
      first.row.get("quantity"),
      `each trade is taken as one unit${couldHold ? fix : ""}`,
    );
  }
  for (const row of passedOver) {
    const label =
      loneText(row.section, row.line) ??
      [...row.columns.keys()].map((name) => row.get(name)).find(({ blank }) => !blank)!;
    findings.doubt(
      "note",
      label,
      "this row is not counted, as it is a title, a total, a cash balance, a lot or an expired trade",
      `row ${row.line}`,
    );
  }
  const count = (n: number, thing: string): string => `${n.toLocaleString("en-US")} ${thing}${n === 1 ? "" : "s"}`;
  const names = underlyingsOf(entries.map(({ trade }) => trade)).length;
  findings.doubt(
    entries.length > 0 || findings.list.some(({ level }) => level === "error") ? "note" : "warning",
    { words: "book", place: { argument: "book" } },
    `read ${count(entries.length, "trade")} on ${count(names, "underlying")}`,
  );
}
