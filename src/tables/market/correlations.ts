// A market table's correlations: one for every pair, or a column named after each underlying.
import { checkpoint } from "../../budget";
import { type Market, marketOf, type Underlying } from "../../market/market";
import { shown } from "../cells";
import type { Field } from "../field";
import { firstGiven, type MarketRow } from "./columns";
import { correlationsIn, possibleCorrelations } from "../symmetric";

/** Where pairs are missing, the largest sets of underlyings whose pairs are all quoted must each be possible. */
function checkQuotedPart(matrix: number[][], argument: string): void {
  const covered = new Set<number>();
  matrix.forEach((_, first) => {
    if (covered.has(first)) return;
    const set = [first];
    matrix.forEach((row, i) => {
      if (i !== first && set.every((j) => !Number.isNaN(row[j]))) set.push(i);
    });
    checkpoint(matrix.length / 16);
    for (const i of set) covered.add(i);
    const part = set.map((i) => set.map((j) => matrix[i][j]));
    possibleCorrelations(part, argument);
  });
}

function readMatrixColumns(groups: MarketRow[][], names: string[], everyPair: Field | undefined): number[][] {
  const cells = groups.map((rows) => rows.map((row) => row.under(names)));
  const matrix = correlationsIn(names.length, (i, j) => {
    if (cells[i].length === 1) return cells[i][0](j);
    const fields = cells[i].map((under) => under(j));
    const given = fields.find((field) => !field.blank) ?? fields[0];
    const other = fields.find((field) => !field.blank && field.correlation() !== given.correlation());
    return other ? other.fail(`an earlier row gives this correlation as ${shown(given.value)}`) : given;
  });
  if (!everyPair) return matrix;
  const level = everyPair.correlation();
  if (matrix.some((row, i) => row.some((pair, j) => i !== j && !Number.isNaN(pair) && pair !== level))) {
    everyPair.fail("the columns named after the underlyings give other correlations. Keep one or the other");
  }
  return matrix.map((row) => row.map((pair) => (Number.isNaN(pair) ? level : pair)));
}

/** The market of `underlyings`, with the correlations that the table's `rows` give. `groups` has each one's rows. */
export function correlatedMarket(
  underlyings: Underlying[],
  rows: MarketRow[],
  groups: MarketRow[][],
  argument: string,
  repair: boolean,
): Market {
  const everyPair = firstGiven(rows, "correlation");
  if (rows.some((row) => row.hasMatrix)) {
    const names = underlyings.map(({ name }) => name);
    const matrix = readMatrixColumns(groups, names, everyPair);
    const complete = !matrix.some((row) => row.includes(NaN));
    if (!complete) checkQuotedPart(matrix, argument);
    return { underlyings, correlations: complete ? possibleCorrelations(matrix, argument, repair) : matrix };
  }
  const level = everyPair?.correlation() ?? (rows.some((row) => row.has("correlation")) ? 0 : NaN);
  const market = marketOf(underlyings, level);
  // One correlation for every pair is always possible unless it is negative.
  if (level < 0) market.correlations = possibleCorrelations(market.correlations, argument, repair);
  return market;
}
