// Columns of a market that may not be passed over, since they could hold a rate, a forward or a smile that it lacks.
import { RENAME, wordsOf } from "../columns";
import type { Field } from "../field";
import { attempt } from "../findings";
import type { Section } from "../section";
import { keyOf } from "../spelling";
import type { MarketColumn } from "./columns";

interface Rule {
  words: RegExp;
  /** It is no fault in a table that has any of these. */
  unless: readonly MarketColumn[];
  /** What a cell must hold, beside its row's spot, to be such a quote. */
  holds(number: number, spot: number): boolean;
  advice: string;
}

const anyNumber = (): boolean => true;
const isVol = (number: number): boolean => number > 0.005 && number < 300;
const SMILE = ["skew", "smile", "rr25", "bf25"] as const;
const GIVE_A_SMILE =
  "this looks like a quote on the smile, which would be left flat. Give the smile as skew and smile, or as rr25 and bf25";
const RATES = "rate|rates|r|ir|interest|depo|deposit|libor|euribor|ois|sofr|estr|sonia|tbill|zero";

const RULES: readonly Rule[] = [
  {
    words:
      /^(?:fwd|forward|forwards|fut|future|futures|f|outright|carry|basis|drift)\b(?!.*\b(?:p e|pe|eps|vol|date)\b)|\b(?:fwd|forward|swap) (?:price|points|pts|rate)\b|\b(?:implied|atm|\d+[dwmy]) (?:fwd|forward)$|cost of carry/,
    unless: ["yield"],
    holds: anyNumber,
    advice:
      "a forward is not read, and the yield would be 0. Give the yield that it implies: rate − ln(forward / spot) / years",
  },
  {
    words: /^(?:df|disc|discount|discount factor|disc factor|zcb)$/,
    unless: ["rate"],
    holds: (number) => number !== 1,
    advice: "a discount factor is not read, and the rate would be 0. Give the rate: −ln(factor) / years",
  },
  {
    words: new RegExp(
      `\\b(?:for|foreign|fgn|base|ccy ?1)\\b.*\\b(?:${RATES})\\b|\\b(?:${RATES})\\b.*\\b(?:for|foreign|fgn|base|ccy ?1)\\b|\\b(?:div|divs|dvd|dividends?|dps|yld)\\b(?!.*\\b(?:date|growth|freq|frequency|cover|payout)\\b)`,
    ),
    unless: ["yield"],
    holds: anyNumber,
    advice:
      "the yield would be 0. If this is the dividend yield or the foreign rate, as a decimal, head its column yield",
  },
  {
    words: new RegExp(`^(?!.*\\b(?:fx|exchange|hit|growth|spot|date)\\b).*\\b(?:${RATES})\\b`),
    unless: ["rate"],
    holds: (number) => Math.abs(number) < 100,
    advice: "the rate would be 0. If this is the interest rate, head its column rate",
  },
  {
    // 90%, 110, 25P, 10D Call, RR10 and Put Vol.
    words:
      /^(?:vol |iv )?(?:[3-9]\d|[12]\d\d)(?: 5)? pct(?: vol| iv| moneyness)?$|^(?:vol |iv )?\d\d? ?(?:d|delta)? ?(?:p|c|put|call)(?: vol| iv)?$|^(?:p|c|put|call) ?\d\d ?d?$|\b(?:put|call|wing|otm) (?:vol|iv)\b/,
    unless: SMILE,
    holds: isVol,
    advice: GIVE_A_SMILE,
  },
  {
    words: /(?:\b|\d)(?:rr|bf|fly|risk reversal|butterfly|strangle|str|skewness|slope|convexity|curvature)(?:\b|\d)/,
    unless: SMILE,
    holds: anyNumber,
    advice: GIVE_A_SMILE,
  },
];

/** A header that is a strike, or a cell that shows a percentage of spot. */
function isStrike(header: Field, spot: number): boolean {
  const level = header.numberOrNaN();
  return (level >= 0.3 && level <= 2) || (level >= 30 && level <= 200) || (level >= spot / 2 && level <= 2 * spot);
}

function refuseUnreadColumn(section: Section<MarketColumn>, position: number): void {
  const header = section.field(section.header, position);
  const words = wordsOf(String(header.value)).filter(Boolean).join(" ");
  const lacks = (columns: readonly MarketColumn[]): boolean => columns.every((name) => !section.positions.has(name));
  const holds = (test: Rule["holds"]): boolean =>
    section.some(position, (cell) => {
      const number = cell.numberOrNaN();
      return number && test(number, section.field(cell.row, section.positions.get("spot")!).numberOrNaN());
    });
  const rule = RULES.find((each) => each.words.test(words) && lacks(each.unless) && holds(each.holds));
  if (rule) header.fail(`${rule.advice}. ${RENAME}`);
  if (lacks(SMILE) && holds((number, spot) => isStrike(header, spot) && isVol(number)))
    header.fail(`${GIVE_A_SMILE}. ${RENAME}`);
}

/** Under a header that does not say yield, this much is likelier to be cash. */
const LARGEST_YIELD = 0.25;

function refuseCashDividends(section: Section<MarketColumn>): void {
  const position = section.positions.get("yield");
  if (position === undefined || !/^(?:divs?|dividends?)(?:rate)?$/.test(keyOf(String(section.headers[position]))))
    return;
  if (section.sheet.inPoints || /%/.test(String(section.headers[position]))) return;
  const exDates = section.others.find((at) => /^ex(?:div|dividend)?date$/.test(keyOf(String(section.headers[at]))));
  for (const field of section.column(position, "yield")) {
    const isDated = exDates !== undefined && section.field(field.row, exDates).isSet;
    if (!field.inPercent && (field.numberOrNaN() >= LARGEST_YIELD || (isDated && field.numberOrNaN() > 0)))
      field.fail(
        "this dividend looks like cash, and would be read as a yield. Divide a year's dividends by the spot, and head the column yield",
      );
  }
}

export function refuseUnread(section: Section<MarketColumn>): void {
  const { findings } = section.sheet;
  attempt(findings, () => refuseCashDividends(section));
  for (const position of section.others)
    if (section.headers[position] !== 0) attempt(findings, () => refuseUnreadColumn(section, position));
}
