// Markets that can be used as they stand, but that may not be what was meant.
import { butterflyArbitrage } from "../../market/arbitrage";
import { calendarArbitrage, quotesOn } from "../../market/curves";
import { shown } from "../cells";
import type { Findings } from "../findings";
import { attempt } from "../findings";
import { firstGiven, type MarketRow } from "../market/columns";
import type { OpenMarket } from "../market/read";

/** Few currencies or shares pay this much, and it is what 0.15 to 0.99 per cent becomes without its % sign. */
const HIGH_RATE = 0.15;
const [LOW_VOL, HIGH_VOL] = [0.01, 1.5];

export const percent = (share: number): string => `${Number((100 * share).toPrecision(6))}%`;
export const rounded = (level: number): number => Number(level.toPrecision(5));

function doubtQuotes(row: MarketRow, findings: Findings): void {
  for (const column of ["rate", "yield"] as const) {
    const field = row.get(column);
    const level = field.numberOrNaN();
    if (Math.abs(level) >= HIGH_RATE && Math.abs(level) < 1)
      findings.doubt(
        "warning",
        field,
        `this is a ${column} of ${percent(level)}, which is rare${field.inPercent ? "" : `. If it is ${level}%, add the % sign`}`,
        `high ${column} ${level}`,
      );
  }
  const vol = row.get("vol").numberOrNaN();
  if ((vol > 0 && vol < LOW_VOL) || (vol > HIGH_VOL && vol <= 5))
    findings.doubt("warning", row.get("vol"), `this is a vol of ${percent(vol)}. Check its % sign`);
}

/** The first cell of `correlation` or `asof` holds for the whole table. */
function doubtSeconds(rows: MarketRow[], column: "correlation" | "asof", findings: Findings): void {
  const first = firstGiven(rows, column);
  const differs = (row: MarketRow): boolean => {
    const field = row.get(column);
    return !field.blank && field.value !== first!.value && field.numberOrNaN() !== first!.numberOrNaN();
  };
  const other = first && rows.find(differs);
  const fix = column === "asof" ? "" : ". For a correlation of each pair, head a column with each underlying's name";
  if (other)
    findings.doubt(
      "warning",
      other.get(column),
      `the first ${column}, ${shown(first.value)}, is used for every underlying, and this different one is not${fix}`,
    );
}

export function doubtMarket({ market, rows, groups }: OpenMarket, findings: Findings): void {
  for (const row of rows) doubtQuotes(row, findings);
  doubtSeconds(rows, "correlation", findings);
  doubtSeconds(rows, "asof", findings);
  if (!rows.some((row) => row.has("rate"))) findings.doubt("note", rows[0].get("rate"), "rates are taken as 0");
  market.underlyings.forEach((underlying, i) => {
    const { name, spot } = underlying;
    const about = groups[i][0].get("name");
    const falling = calendarArbitrage(underlying);
    if (falling)
      findings.doubt(
        "warning",
        about,
        `the vols of ${name} hold calendar arbitrage: vol² × tenor falls from ${falling[0].label} to ${falling[1].label}`,
      );
    const tenors = groups[i][0].get("tenor").blank ? [] : quotesOn(underlying);
    for (const { tenor, label } of spot > 0 ? tenors : []) {
      const strike = attempt(findings, () => butterflyArbitrage(underlying, tenor));
      if (strike)
        findings.doubt(
          "warning",
          about,
          `the smile of ${name} holds butterfly arbitrage at ${label}, near a strike of ${rounded(strike)}`,
          `butterfly ${name}`,
        );
    }
  });
}
