// The positions that a loss limit allows, in the plane of two greeks.
import type { CallOptions } from "../../functions/runtime/types";
import { BOX_GREEKS, exceedsLoss } from "../../src/risk/limits/box";
import type { Market, Underlying } from "../../src/market/market";
import type { Book } from "../../src/products/trade";
import { type OptionSpec, readPositionInputs } from "../../src/tables";
import type { Inputs } from "../../src/tables/inputs";
import { readSpotMove } from "../../src/tables/limits";
import { positionRows } from "../../src/valuation/position";
import { readSources, requireSome, type Sources } from "../inputs/deal";
import { deviationOf } from "../inputs/levels";
import { attempt, type Outcome } from "../inputs/outcome";
import type { Given, Reading } from "../inputs/reading";
import { around, roundUp, significant } from "../numbers";
import { type Live, numberOf, unplaced, xg } from "../sheets/live";
import { revaluedWorst } from "./revalued";

export type Greek = (typeof BOX_GREEKS)[number];

export const DOWN_GREEKS: readonly Greek[] = ["vega", "delta", "gamma", "vanna"];

/** Gamma comes first, as in Mitra's grid. */
export const acrossGreeks = (down: string): Greek[] =>
  (["gamma", "delta", "vega", "vanna"] as const).filter((greek) => greek !== down);

export const DEFAULT_VOL_MOVE = 0.01;
/** The default spot move, in daily standard deviations. */
const STRESS = 3;
/** Levels either side of zero in the pane's picture. */
const LEVELS = 50;

export interface Holding extends Sources {
  quotes: Market;
  /** How the book was read. */
  shared: Inputs<OptionSpec>["shared"];
  /** The market rows that the position is on. */
  rows: number[];
  /** Undefined for greeks from another system. */
  trades?: Book;
  underlying: Underlying;
}

export interface Zone extends Holding {
  /** Where the user has given none, it only sets the scale of the picture. */
  loss: Given;
  spotMove: Given;
  volMove: Given;
  down: Greek;
  across: Greek;
  /** A greek that a pasted table lacks is zero. */
  greeks: Record<Greek, Live | number>;
  /** How far from zero each greek's axis goes. */
  reach: Record<Greek, number>;
  /** The position's own worst P&L, by its greeks. */
  worst: number;
  /** The same by full revaluation. Pasted greeks have none. */
  revalued?: Outcome<number>;
  /** Undefined where there is no loss limit to judge by. */
  breached?: boolean;
  /** The book's worst P&L with two of its greeks at other levels. Its own levels are among them. */
  picture: { down: number[]; across: number[]; pnl: number[][] };
}

export const levelOf = (greek: Live | number): number => (typeof greek === "number" ? greek : numberOf(greek));

export const defaultSpotMove = (underlying: Underlying): number =>
  significant(STRESS * underlying.spot * deviationOf(underlying, 1 / 252), 2);

function spotMoveOf(reading: Reading, underlying: Underlying): number {
  const field = reading.field("spot move");
  return field?.positive() ? significant(readSpotMove(field, underlying.spot), 12) : defaultSpotMove(underlying);
}

/** An axis whose level nearest the position is the position's own, so that the picture is exact there. */
export function levelsThrough(position: number, reach: number, count: number): number[] {
  const nearest = count + Math.round((count * position) / reach);
  return around(0, reach / count, count).map((level, i) => (i === nearest ? position : level));
}

function readVolMove(reading: Reading): number {
  const field = reading.field("vol move");
  if (!field) return DEFAULT_VOL_MOVE;
  return field.positive() < 1 ? field.positive() : field.lacksPercentSign("it must be under 100 points");
}

/** A round number a little past both the greek's own limit and the position. */
function reachOf(limit: number, position: number): number {
  const least = 1.15 * Math.max(Math.abs(limit), Math.abs(position));
  const unit = roundUp(least / 8);
  return significant(Math.ceil(least / unit) * unit, 6);
}

async function byGreek<Value>(of: (greek: Greek) => Promise<Value>): Promise<Record<Greek, Value>> {
  const entries = await Promise.all(BOX_GREEKS.map(async (greek) => [greek, await of(greek)]));
  return Object.fromEntries(entries);
}

export async function mapZone(reading: Reading, calling: CallOptions): Promise<Zone> {
  const sources = await readSources(reading);
  const { book, market, options } = sources;
  const {
    position,
    market: quotes,
    shared,
  } = readPositionInputs(book.values, market.values, options, {}, { apart: true });
  const rows = requireSome(positionRows(position));
  const held = rows.map((row) => quotes.underlyings[row]);
  const underlying = held.find(({ name }) => name === reading.text("underlying")) ?? held[0];

  const [spotMove, volMove] = [spotMoveOf(reading, underlying), readVolMove(reading)];
  const greeks = await byGreek(async (greek) =>
    position.kind === "greeks" && !position.greeks[greek]
      ? 0
      : xg("GREEK", [book, market, greek, underlying.name, null, options], calling),
  );
  const worst = numberOf(await xg("LIMIT.LOSS", [...BOX_GREEKS.map((greek) => greeks[greek]), spotMove, volMove]));
  const given = reading.field("loss limit");
  if (given?.number() === 0) given.fail("it must be the loss that can be borne, such as 500,000");
  const loss = given ? Math.abs(given.number()) : roundUp(-1.25 * worst || 1);
  const reach = await byGreek(async (greek) =>
    reachOf(numberOf(await xg("LIMIT.MAX", [greek, loss, spotMove, volMove])), levelOf(greeks[greek])),
  );

  const down = reading.choice("down", DOWN_GREEKS);
  const across = reading.choice("across", acrossGreeks(down));
  const [downs, acrosses] = [down, across].map((greek) => levelsThrough(levelOf(greeks[greek]), reach[greek], LEVELS));
  const fixed = unplaced([...BOX_GREEKS.map((greek) => [greek, levelOf(greeks[greek])]), ["signed", true]]);
  const grid = await xg("LIMIT.GRID", [
    down,
    unplaced([downs]),
    across,
    unplaced([acrosses]),
    spotMove,
    volMove,
    fixed,
  ]);
  const picture = { down: downs, across: acrosses, pnl: grid.values as number[][] };
  const holding = {
    ...sources,
    quotes,
    shared,
    rows,
    underlying,
    trades: position.kind === "book" ? position.book : undefined,
  };
  const stress = {
    loss: reading.given("loss limit", loss),
    spotMove: reading.given("spot move", spotMove),
    volMove: reading.given("vol move", volMove),
  };
  const breached = given && exceedsLoss(worst, loss);
  const moves = {
    spot: unplaced([[underlying.spot]]),
    spotMove: unplaced([[spotMove]]),
    volMove: unplaced([[volMove]]),
  };
  const revalued =
    holding.trades && (await attempt(async () => numberOf(await revaluedWorst(holding, moves, calling))));
  return { ...holding, ...stress, down, across, greeks, reach, worst, revalued, breached, picture };
}
