// Columns of the user's own, and titles, that may not be passed over, since their words say that they change a trade.
import { RENAME, wordsOf } from "../../columns";
import type { Field } from "../../field";
import type { Section } from "../../section";
import { keyOf, remembering } from "../../spelling";
import type { BookColumn } from "../columns";
import type { Entry, Step } from "../entry";
import { productWords, sideIn, typeIn } from "../words";
import { DESCRIPTION_RULES, KIND_RULES } from "./kinds";
import { type Beside, hasNoSide, isYes, needsSide, type Rule, takenForACall } from "./rule";
import { SIZE_RULES } from "./sizes";
import { TERM_RULES } from "./terms";

const HEADER_RULES = [...SIZE_RULES, ...TERM_RULES];

/** Headers that measure or describe a trade, whatever else they say. */
const MEASURES =
  /\b(?:premium|prem|p l|pnl|pl|gain|loss|mtm|mv|npv|pv|costs?|fees?|commission|margin|proceeds|delta|gamma|vega|theta|prob|probability|distance|dist|shift|id|ref|name|description|desc|comments?|notes?|ccy|currency|tick|bid|ask|day|change|chg|chng|52|interest)\b|^(?!k[io]).*\blimit\b/;

/** Headers whose cells are labels, so that a desk named Asian or a sector named Digital says nothing of a trade. */
const LABELS =
  /\b(?:desk|book|portfolio|folio|group|team|sector|industry|region|country|location|office|session|cut|zone|strategy|theme|tag|trader|owner|sales|client|customer|counterparty|cpty|broker|account|fund|name|comments?|notes?|remarks?|exchange|market|model)\b/;

/** A tax lot is held long or short, and an analyst says buy or sell. */
const NOT_SIDES = /\b(?:term|period|duration|horizon|rating|recommendation|view|signal|name|description|comments?)\b/;

const headerWords = remembering((text) => wordsOf(text).filter(Boolean).join(" "));

const kindsNamed = remembering((text) => {
  const key = keyOf(text).replace(/^is|(?:(?:call|put)?options?|calls?|puts?|style|trades|positions|s)$/g, "");
  return KIND_RULES.filter(({ words }) => words.test(key) || words.test(keyOf(text)));
});

/** One column that was not read. */
interface Unread {
  position: number;
  header: string;
  rules: readonly Rule[];
  isLabel: boolean;
  /** It is a label that no rule on headers applies to, and that holds no sides. */
  isMereLabel: boolean;
  holdsTypes: boolean;
  holdsSides: boolean;
  /** It marks as sold some rows whose quantity is negative, so it is the trade's side and not the client's. */
  agreesWithSigns: boolean;
}

const isSale = (field: Field): boolean => sideIn(field) < 0 || /^(?:sold|sell) /i.test(String(field.value));

function unreadIn(section: Section<BookColumn>, position: number): Unread {
  const header = String(section.headers[position] || "");
  const words = headerWords(header);
  const isMeasure = MEASURES.test(words);
  const rules = HEADER_RULES.filter((rule) => (!isMeasure || rule.overMeasures) && rule.words.test(words));
  // A single letter counts only in a column that starts as one of sides, or of types.
  const first = section.firstIn(position);
  const isSoldInWords = (field: Field): boolean =>
    typeof field.value === "string" && field.value.length > 3 && isSale(field);
  const holdsSides =
    !!first && !NOT_SIDES.test(words) && (sideIn(first) !== 0 || section.some(position, isSoldInWords));
  const isLabel = LABELS.test(words);
  const quantity = section.positions.get("quantity") ?? -1;
  const agreesWithSigns =
    holdsSides &&
    section.some(position, (field) => isSale(field) && section.field(field.row, quantity).numberOrNaN() < 0);
  return {
    position,
    header,
    rules,
    isLabel,
    isMereLabel: isLabel && rules.length === 0 && !holdsSides,
    holdsTypes: !!first && !!typeIn(first),
    holdsSides,
    agreesWithSigns,
  };
}

function besideOf({ trade, identity, row, market, reading }: Entry, cell: Field): Beside {
  return { trade, product: identity.product, identity, row, cell, market, unitsOnly: reading.unitsOnly };
}

function brokenByText(at: Beside, { isLabel }: Unread): Pick<Rule, "advice"> | undefined {
  // A header such as `Is Digital` speaks through a TRUE.
  const said = isYes(at) ? { ...at, cell: at.cell.holding(at.cell.name) } : at;
  if (typeof said.cell.value !== "string") return undefined;
  const kinds = isLabel ? [] : kindsNamed(said.cell.value);
  return DESCRIPTION_RULES.find((rule) => rule.matters(at)) ?? kinds.find((rule) => rule.matters(said));
}

function refuseUnread(entry: Entry, column: Unread): void {
  const { row, identity } = entry;
  // A label can only belie what was taken for granted: stock, a forward, or a call.
  if (column.isMereLabel && !identity.foreign && row.has("type")) return;
  const cell = row.section.field(row.line, column.position, column.header);
  const { value } = cell;
  if (
    typeof value === "number"
      ? value === 0 || (value !== 1 && column.rules.length === 0)
      : !cell.isSet && value !== false
  )
    return;
  const at = besideOf(entry, cell);
  if (column.holdsSides && isSale(cell) && (column.agreesWithSigns ? hasNoSide(at) : needsSide(at)))
    cell.fail("this trade would be bought, so head this column side. If it is not the trade's side, add one that is");
  if (column.holdsTypes && typeIn(cell) === "put" && takenForACall(at))
    cell.fail("this option would be a call, so head this column type");
  const broken =
    column.rules.find((rule) => (value !== false || rule.readsFalse) && rule.matters(at)) ?? brokenByText(at, column);
  if (broken) cell.fail(`${broken.advice}. ${RENAME}`);
}

/** A title such as `Digital options`. Over a book that names its products, only one about exercise can add anything. */
function refuseTitles(entry: Entry): void {
  for (const title of entry.row.titles) {
    const text = String(title.value);
    if (!entry.identity.foreign && !/american/i.test(text)) continue;
    const broken = kindsNamed(text).find((rule) => rule.matters(besideOf(entry, title)));
    if (broken)
      title.fail(
        `${broken.advice.replace("head its column", "say so in a column headed")}. If it is not, reword the title`,
      );
    // A subtitle that names a kind replaces those before it.
    if (productWords(text).product) return;
  }
}

/** The steps that look through what was not read under one header. */
export function unreadGuards(section: Section<BookColumn>): Step[] {
  // These are read for some rows, or for some of their words.
  const shared = (["style", "payoff", "value date"] as const).flatMap((name) => section.positions.get(name) ?? []);
  const columns = [...section.others, ...shared].map((position) => unreadIn(section, position));
  return [refuseTitles, ...columns.map((column) => (entry: Entry) => refuseUnread(entry, column))];
}
