import { CURVES, type Market } from "../../market/market";
import type { Cell } from "../cells";
import { isoDate } from "../dates";
import type { Field } from "../field";
import { nameKeyOf } from "../spelling";
import { writeTable } from "../write";
import type { MarketRow } from "./columns";
import type { OpenMarket } from "./read";

/** A date as text, which no locale can swap. */
export function writeDate(serial: number): string {
  const seconds = Math.round((serial % 1) * 86_400);
  return seconds === 0 ? isoDate(serial) : `${isoDate(serial)} ${new Date(1000 * seconds).toISOString().slice(11, 19)}`;
}

function writeTenor(field: Field): Cell {
  if (field.blank) return "";
  return field.isDate() ? writeDate(field.date()) : Number.isNaN(field.numberOrNaN()) ? field.text() : field.number();
}

/** The columns that the correlations need: none, one for every pair, or one for each underlying that was given one. */
function correlationColumns(
  { underlyings, correlations }: Market,
  rows: readonly MarketRow[],
): [string, (row: number) => Cell][] {
  const pairs = correlations.flatMap((line, i) => line.slice(0, i));
  if (pairs.every(Number.isNaN)) return [];
  if (!rows.some((row) => row.hasMatrix) && pairs.every((pair) => pair === pairs[0]))
    return [["correlation", () => pairs[0]]];
  const isGiven = (name: string): boolean => rows.some(({ section }) => section.labels.has(nameKeyOf(name)));
  return underlyings.flatMap(({ name }, column): [string, (row: number) => Cell][] =>
    pairs.includes(NaN) && !isGiven(name)
      ? []
      : [[name, (row) => correlations[row][column] || (Number.isNaN(correlations[row][column]) ? "" : 0)]],
  );
}

/** A market in our own columns, row for row, that reads back the same. */
export function writeMarket({ market, groups, rows }: OpenMarket): Cell[][] {
  const has = (column: Parameters<MarketRow["has"]>[0]): boolean => rows.some((row) => row.has(column));
  const quotes = CURVES.filter(has);
  const constants = (["convention", "vol of vol", "spot vol correlation"] as const).filter(has);
  const header = [
    "name",
    "spot",
    ...(has("tenor") ? ["tenor"] : []),
    ...quotes,
    ...constants,
    ...(market.asof === undefined ? [] : ["asof"]),
  ];
  const pairs = correlationColumns(market, rows);
  const lines = groups.flatMap((group, i) => {
    const { name, spot, convention, volOfVol, spotVolCorrelation } = market.underlyings[i];
    const once = { convention, "vol of vol": volOfVol, "spot vol correlation": spotVolCorrelation };
    const asof = market.asof === undefined ? "" : writeDate(market.asof);
    const records = group.map((row) => ({
      ...Object.fromEntries(quotes.map((curve) => [curve, row.get(curve).number() || ""])),
      ...{ name, spot, tenor: writeTenor(row.get("tenor")), ...once, asof },
    }));
    return writeTable<string>(header, records)
      .slice(1)
      .map((line) => [...line, ...pairs.map(([, write]) => write(i))]);
  });
  return [[...header, ...pairs.map(([name]) => name)], ...lines];
}
