// Columns of the user's own that may not be passed over, since their header or their cells say that they change a trade.
import type { Market } from "../../market/market";
import type { Trade } from "../../products/trade";
import { RENAME, wordsOf } from "../columns";
import { keyOf, remembering } from "../spelling";
import type { BookRow } from "./columns";
import type { Identity } from "./identity";
import { type Beside, BY_CELL, BY_HEADER, isYes, MEASURES, needsSide, type Rule, takenForACall } from "./telltales";
import { sideIn, typeIn } from "./words";

/** Headers whose cells are labels, so that a desk named Asian or a sector named Digital says nothing of a trade. */
const LABELS =
  /\b(?:desk|book|portfolio|folio|sector|industry|region|country|strategy|theme|tag|trader|owner|sales|client|customer|counterparty|cpty|broker|account|fund|name|comments?|notes?|remarks?|exchange|market|model)\b/;

const headerWords = remembering((text) => wordsOf(text).filter(Boolean).join(" "));
const rulesForCell = remembering((text) =>
  BY_CELL.filter(({ words }) => words.test(keyOf(text).replace(/^is|options?$|style$/g, ""))),
);

function brokenByCell(at: Beside): Rule | undefined {
  // A header such as `Is Digital` speaks through a TRUE.
  const cell = isYes(at) ? at.cell.holding(at.cell.name) : at.cell;
  return typeof cell.value === "string"
    ? rulesForCell(cell.value).find((rule) => rule.matters({ ...at, cell }))
    : undefined;
}

/** One column that was not read. */
interface Unread {
  position: number;
  header: string;
  rules: readonly Rule[];
  isLabel: boolean;
  /** Its first cell is a side, or a call or put. */
  holds?: "sides" | "types";
}

/** The user's own columns under one header. */
export class UnreadColumns {
  private readonly columns: Unread[];

  constructor(
    { section }: BookRow,
    private readonly market: Market,
    private readonly unitsOnly: boolean,
  ) {
    // These two are read for some of their words, and may hold others.
    const shared = (["style", "payoff"] as const).flatMap((name) => section.positions.get(name) ?? []);
    this.columns = [...section.others, ...shared].map((position) => {
      const header = String(section.headers[position] || "");
      const words = headerWords(header);
      const first = section.firstIn(position);
      const holds = first && sideIn(first) ? "sides" : first && typeIn(first) ? "types" : undefined;
      const rules = MEASURES.test(words) ? [] : BY_HEADER.filter((rule) => rule.words.test(words));
      return { position, header, rules, isLabel: LABELS.test(words), holds };
    });
  }

  check(row: BookRow, trade: Trade, identity: Identity): void {
    const { market, unitsOnly } = this;
    for (const { position, header, rules, isLabel, holds } of this.columns) {
      if (isLabel && !holds && rules.length === 0) continue;
      const cell = row.section.field(row.line, position, header);
      if (!cell.isSet && cell.value !== false) continue;
      const at = { trade, product: identity.product, identity, row, cell, market, unitsOnly };
      // Beside signed quantities, a column of sides adds nothing or is the client's.
      if (holds === "sides" && sideIn(cell) < 0 && needsSide(at))
        cell.fail("no quantity is negative, so head this column side. If it is not the trade's side, add one that is");
      if (holds === "types" && typeIn(cell) === "put" && takenForACall(at))
        cell.fail("this option would be a call, so head this column type");
      const broken =
        rules.find((rule) => (cell.value !== false || rule.readsFalse) && rule.matters(at)) ??
        (isLabel ? undefined : brokenByCell(at));
      if (broken) cell.fail(`${broken.advice}. ${RENAME}`);
    }
  }
}
