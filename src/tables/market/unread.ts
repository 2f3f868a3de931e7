// Columns of a market that may not be passed over, since they could hold a rate, a forward or a smile that it lacks.
import { currencyPair } from "../../market/currencies";
import { RENAME, wordsOf } from "../columns";
import type { Field } from "../field";
import { attempt } from "../findings";
import type { Section } from "../section";
import { keyOf } from "../spelling";
import { currencyOfRate, type MarketColumn } from "./columns";

/** A number in a column of the user's own, beside its row's quotes. */
interface Beside {
  number: number;
  header: Field;
  name: string;
  spot: number;
  vol: number;
}

interface Rule {
  words: RegExp;
  /** It is no fault in a table that has any of these. */
  unless: readonly MarketColumn[];
  /** Whether a number could be such a quote. */
  holds(beside: Beside): unknown;
  advice: string;
}

const isWithin = (times: number, a: number, b: number): boolean => a <= times * b && b <= times * a;
const anyNumber = (): boolean => true;
const isRate = ({ number }: Beside): boolean => Math.abs(number) < 100;
const isVol = ({ number, vol }: Beside): boolean => isWithin(3, number, vol) || isWithin(3, number, 100 * vol);
const isFirstCurrency = ({ header, name }: Pick<Beside, "header" | "name">): boolean =>
  currencyOfRate(String(header.value)) === (currencyPair(name)?.base ?? null);

/** A header that is a strike, or a cell that shows a percentage of spot. */
function isStrike({ header, spot }: Beside): boolean {
  const level = Math.abs(header.numberOrNaN());
  return (level >= 0.05 && level <= 2) || (level >= 30 && level <= 200) || isWithin(2, level, spot);
}

const SMILE = ["skew", "smile", "rr25", "bf25"] as const;
const GIVE_A_SMILE =
  "this looks like a quote on the smile, which would be left flat. Give the smile as skew and smile, or as rr25 and bf25";
const GIVE_A_YIELD =
  "a forward is not read, and the yield would be 0. Give the yield that it implies: rate − ln(forward / spot) / years";
const FOREIGN_RATE = "if this is the dividend yield or the foreign rate, as a decimal, head its column yield";
const RATES = String.raw`\b(?:rates?|r\d?|ir|interest|depo|deposit|libor|euribor|ois|sofr|estr|sonia|treasury|ust|t ?bill|zero|riskless|fed funds|financing|swap|df)\b`;
const FOREIGN = String.raw`\b(?:for|foreign|fgn|base|ccy ?1|lease|borrow)\b`;

const RULES: readonly Rule[] = [
  {
    words: /(?:\b|\d[dwmy])(?:fwd|forwards?|futs?|futures?|outright)(?:\b|\d)(?!.*\btarget\b)|^f$/,
    unless: ["yield"],
    holds: ({ number, spot }) => isWithin(2, number, spot),
    advice: GIVE_A_YIELD,
  },
  {
    words: /^(?:(?:\w+ )?(?:fwd|forward|swap) )?(?:points|pts|pips)$/,
    unless: ["yield"],
    holds: anyNumber,
    advice: GIVE_A_YIELD,
  },
  {
    words: /^(?:b|carry|cost of carry|drift|basis)$/,
    unless: ["yield"],
    holds: ({ number }) => Math.abs(number) < 1,
    advice: GIVE_A_YIELD,
  },
  {
    words: new RegExp(
      String.raw`${FOREIGN}.*(?:${RATES}|fee)|${RATES}.*${FOREIGN}|\b(?:div|divs|dvd|dividends?|dps|yld|dy)\b(?!.*\b(?:date|growth|freq|frequency|cover|payout)\b)|^(?:rate|r) ?2$`,
    ),
    unless: ["yield"],
    holds: isRate,
    advice: `the yield would be 0: ${FOREIGN_RATE}`,
  },
  {
    words: /./,
    unless: ["yield"],
    holds: (at) => isRate(at) && isFirstCurrency(at),
    advice: `the yield would be 0: ${FOREIGN_RATE}, and the second currency's rate`,
  },
  {
    words: /^(?:df|disc|discount|zcb)\b(?! (?:rate|to))/,
    unless: ["rate"],
    holds: ({ number }) => number > 0 && number < 1.2 && number !== 1,
    advice: "a discount factor is not read, and the rate would be 0. Give the rate: −ln(factor) / years",
  },
  {
    words: new RegExp(String.raw`^(?!.*\b(?:fx|exchange|hit|growth|spot|date|open|short)\b).*${RATES}`),
    unless: ["rate"],
    holds: isRate,
    advice: "the rate would be 0. If this is the interest rate, head its column rate",
  },
  {
    // 90% Mny, IV110, 25P, 10D Call, Put 25 Delta and Put Vol.
    words:
      /^(?:vol ?|iv ?)?(?:[5-9]\d|1[0-5]\d)(?: 5)? pct\b|^(?:vol|iv) ?(?:[78]\d|9[05]|1[012][05])$|\d ?(?:d|delta)? ?(?:p|c|put|call)\b|^(?:p|c|put|call) ?\d|\b(?:put|call|wing|otm) (?:vol|iv)\b/,
    unless: SMILE,
    holds: isVol,
    advice: GIVE_A_SMILE,
  },
  { words: /\d/, unless: SMILE, holds: (at) => isStrike(at) && isVol(at), advice: GIVE_A_SMILE },
  {
    words:
      /(?:\b|\d)(?:rr|bf|fly|risk reversal|butterfly|strangle|skewness)(?:\b|\d)|^(?:vol )?(?:slope|convexity|curvature)$|^90 110$/,
    unless: SMILE,
    holds: anyNumber,
    advice: GIVE_A_SMILE,
  },
];

function refuseUnreadColumn(section: Section<MarketColumn>, position: number): void {
  const header = section.field(section.header, position);
  const words = wordsOf(String(header.value)).filter(Boolean).join(" ");
  const holds = (rule: Rule): boolean =>
    section.some(position, (cell) => {
      const [name, spot, vol] = (["name", "spot", "vol"] as const).map((column) =>
        section.field(cell.row, section.positions.get(column)!),
      );
      const number = cell.numberOrNaN();
      return (
        number &&
        rule.holds({ number, header, name: String(name.value), spot: spot.numberOrNaN(), vol: vol.numberOrNaN() })
      );
    });
  const rule = RULES.find(
    (each) => each.words.test(words) && each.unless.every((name) => !section.positions.has(name)) && holds(each),
  );
  if (rule) header.fail(`${rule.advice}. ${RENAME}`);
}

/** A pair's `rate` is its second currency's. */
function refuseFirstCurrencysRate(section: Section<MarketColumn>): void {
  const position = section.positions.get("rate");
  const header = section.field(section.header, position ?? -1);
  if (header.value === "rate" || !currencyOfRate(String(header.value))) return;
  for (const { row } of section.column(position!).filter(({ blank }) => !blank)) {
    const name = String(section.field(row, section.positions.get("name")!).value);
    if (isFirstCurrency({ header, name }))
      header.fail(
        `it is the rate of the first currency of ${name}, which goes under yield. The second's goes under rate`,
      );
  }
}

/** Under a header that does not say yield, this much is likelier to be cash. */
const LARGEST_YIELD = 0.25;

function refuseCashDividends(section: Section<MarketColumn>): void {
  const position = section.positions.get("yield");
  const header = String(section.headers[position ?? -1]);
  if (position === undefined || !/div/i.test(header) || /y(?:ie)?ld|implied|%/i.test(header) || section.sheet.inPoints)
    return;
  const isMoney = (text: string): boolean => /\p{Sc}|\b(?:usd|eur|gbp|jpy|chf|cad|aud)\b/iu.test(text);
  const dates = section.others.filter((at) =>
    /^(?:ex(?:div|dividend)?(?:date)?|paydate)$/.test(keyOf(String(section.headers[at]))),
  );
  for (const field of section.column(position, "yield")) {
    const isPaid =
      isMoney(header) || isMoney(String(field.value)) || dates.some((at) => section.field(field.row, at).isSet);
    if (!field.inPercent && field.numberOrNaN() >= (isPaid ? Number.MIN_VALUE : LARGEST_YIELD))
      field.fail(
        "this dividend looks like cash, and would be read as a yield. Divide a year's dividends by the spot, and head the column yield",
      );
  }
}

export function refuseUnread(section: Section<MarketColumn>): void {
  const { findings } = section.sheet;
  attempt(findings, () => refuseCashDividends(section));
  attempt(findings, () => refuseFirstCurrencysRate(section));
  for (const position of section.others)
    if (section.headers[position] !== 0) attempt(findings, () => refuseUnreadColumn(section, position));
}
