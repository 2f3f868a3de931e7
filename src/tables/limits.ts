import { refuse } from "../errors";
import type { Check, Limit } from "../risk/limits/check";
import { isPairMeasure, OTHER_MEASURES } from "../risk/limits/exposures";
import type { Market } from "../market/market";
import { normalQuantile } from "../math/normal";
import type { Position } from "../valuation/pasted-greeks";
import { positionRows } from "../valuation/position";
import { readScalar } from "./arguments";
import type { Cell } from "./cells";
import { tableKind } from "./columns";
import type { Field } from "./field";
import { refuseMixedPosition } from "./inputs";
import { UNDERLYING_HEADERS } from "./market/columns";
import { readMeasure } from "./measures";
import { optional } from "./options";
import { readTable, type Row } from "./table";
import { readUnderlyings, refuseDisguisedNames, underlyingNamed, writeUnderlyings } from "./underlyings";
import { writeTable } from "./write";

export const LIMITS = tableKind({
  measure: { required: true, text: true, synonyms: ["measures"], standIns: ["greek", "greeks", "metric", "risk"] },
  underlying: { text: true, synonyms: ["underlyings"], standIns: ["name", ...UNDERLYING_HEADERS] },
  limit: { synonyms: ["limits", "abs limit", "absolute limit"] },
  lower: { synonyms: ["lower limit", "lower bound", "min", "minimum"], standIns: ["low", "floor", "short limit"] },
  upper: { synonyms: ["upper limit", "upper bound", "max", "maximum"], standIns: ["high", "cap", "long limit"] },
});

type LimitRow = Row<(typeof LIMITS.names)[number]>;

const NO_BOUND = ["none", "no limit", "unlimited", "n/a", "inf", "infinity"];
const PLUS_OR_MINUS = /^(?:±|\+\/?-)/;

/** A bound as a cell, which reads back as the same bound. */
export function writeBound(bound: number): Cell {
  return Number.isFinite(bound) ? bound : "none";
}

function readBounds(row: LimitRow): [lower: number, upper: number] {
  const [limit, lower, upper] = [row.get("limit"), row.get("lower"), row.get("upper")];
  const bound = (field: Field, open: number): number =>
    field.absent || field.match(NO_BOUND) || field.text().endsWith("∞") ? open : field.number();
  if (lower.absent && upper.absent && limit.absent) limit.fail("the table needs a limit column, or lower and upper");
  if (lower.absent && limit.absent && /^\W*max/i.test(row.heading("upper")))
    upper.fail("a maximum alone could bound one side or both. Head the column limit for ±, or upper for one side");
  if (!limit.absent && lower.blank && upper.blank) {
    const bare = PLUS_OR_MINUS.test(limit.text())
      ? readScalar(limit.text().replace(PLUS_OR_MINUS, ""), "limits")
      : limit;
    const size = Math.abs(bound(bare, Infinity));
    return [-size, size];
  }
  if (!limit.blank) limit.fail("this row has a lower or upper bound too. Give one or the other");
  const bounds = [bound(lower, -Infinity), bound(upper, Infinity)] as [number, number];
  if (bounds[0] <= bounds[1]) return bounds;
  return lower.fail(
    `it must not be above the upper bound, ${bounds[1]}. A blank bound is 0, so write none for no bound`,
  );
}

function readLimit(row: LimitRow, market: Market): Limit {
  const [named, scope] = [row.get("measure"), row.get("underlying")];
  if (named.blank) named.fail("each limit needs its measure, such as delta");
  // Punctuation never matters in a word, but here $ is the word.
  const dollars = named.text().includes("$");
  let measure = dollars
    ? (named.match(["dollar gamma", "dollar cross gamma"], {
        gamma: "dollar gamma",
        crossgamma: "dollar cross gamma",
      }) ?? named.fail("only gamma and cross gamma have a dollar measure. For the others, use the option units=cash"))
    : readMeasure(named, OTHER_MEASURES);
  const keyword = underlyingNamed(scope.text(), market) < 0 ? scope.match(["each", "total", "all"]) : undefined;
  if (keyword === "all") scope.fail("write each for a limit on every underlying, or total for one on their sum");
  const rows = scope.blank || keyword ? [] : readUnderlyings(scope, market).sort((a, b) => a - b);
  if (measure === "gamma" && rows.length === 2) measure = "cross gamma";
  if (rows.length > (isPairMeasure(measure) ? 2 : 1)) {
    scope.fail(
      `a limit on ${measure} is for ${isPairMeasure(measure) ? "a pair" : "one underlying"}. Use a row for each, a blank for every one, or total for their sum`,
    );
  }
  const [lower, upper] = readBounds(row);
  return { measure, rows, total: keyword === "total", lower, upper };
}

/** The limits on a position, which may be in several currencies if no limit is on a total. */
export function limitsOn({ position, market }: { position: Position; market: Market }, cells: unknown): Limit[] {
  const limits = readLimits(cells, market);
  refuseMixedPosition(position, market, limits.some(({ total }) => total) ? undefined : positionRows(position));
  return limits;
}

export function readLimits(cells: unknown, market: Market): Limit[] {
  const rows = readTable(cells, "limits", LIMITS).filter((row) => !row.isFooter());
  if (rows.length === 0) refuse("limits", "found only a header; it needs a row for each limit");
  if (!rows[0].has("underlying"))
    refuseDisguisedNames(
      rows.flatMap((row) => row.others()),
      market,
    );
  return rows.map((row) => readLimit(row, market));
}

export function writeChecks(checks: readonly Check[], market: Market): Cell[][] {
  return writeTable(
    ["measure", "underlying", "exposure", "lower", "upper", "usage", "status"],
    checks.map(({ measure, rows, total, exposure, lower, upper, usage, breached }) => ({
      measure,
      underlying: total ? "total" : writeUnderlyings(rows, market),
      exposure,
      lower: writeBound(lower),
      upper: writeBound(upper),
      usage,
      status: breached ? "breach" : "ok",
    })),
  );
}

export const spotOption = optional((field) => field.positive());

/** The size of a move in price. Text with a % sign is a share of spot. */
export function readSpotMove(field: Field, spot?: number): number {
  const size = Math.abs(field.number());
  if (!field.inPercent) return size;
  return size * (spot ?? field.fail("a percentage needs the option spot, as in spot=83.25. Or give the move in price"));
}

/** A probability above a half, 99% if blank. */
export function readConfidence(field: Field, orElse: string = ""): number {
  const confidence = field.blank ? 0.99 : field.number();
  if (confidence > 0.5 && confidence <= 1 - 1e-9) return confidence;
  const rule = `it must be above 50% and below 100%, such as 99%${orElse}`;
  return confidence > 50 && confidence < 100 ? field.lacksPercentSign(rule) : field.fail(rule);
}

/** A confidence as standard deviations. From 1 to 10 it is that already. */
export function readDeviations(field: Field): number {
  const typed = field.number();
  if (typed >= 1 && typed <= 10 && !field.inPercent) return typed;
  return normalQuantile(readConfidence(field, ", or from 1 to 10 standard deviations"));
}
