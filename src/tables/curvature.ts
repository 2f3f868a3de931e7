import { type SurfaceChoice, HEDGES } from "../risk/curvature/units";
import type { GridAxes } from "../risk/curvature/grid";
import { refuse } from "../errors";
import type { Market } from "../market/market";
import { readFilled, readMatrix } from "./arguments";
import { isBlank } from "./cells";
import type { Field } from "./field";
import { choiceOption, optional, type Options, timeOption } from "./options";
import { readUnderlyings, writeUnderlyings } from "./underlyings";

/** The options that choose a surface, with or without a market. */
export const SURFACE_OPTIONS = {
  hedge: choiceOption(HEDGES, { unhedged: "none", deltagamma: "gamma" }),
  notional: optional((field) => (field.blank ? undefined : Math.abs(field.number()))),
  scale: choiceOption(["absolute", "percent"], {
    none: "absolute",
    spot: "absolute",
    percentage: "percent",
    pct: "percent",
  }),
  axes: choiceOption(["spots", "spot-vol"], { spot: "spots", spotspot: "spots", volspot: "spot-vol" }),
};

export const MAC_OPTIONS = { ...SURFACE_OPTIONS, time: timeOption, underlying: optional((field) => field) };

function namedRows(field: Field, market: Market, most: number): number[] {
  const named = readUnderlyings(field, market);
  return named.length <= most ? named : field.fail(`it must name ${most === 1 ? "one underlying" : "one or two"}`);
}

function choiceOf({ hedge, notional, scale }: Options<typeof SURFACE_OPTIONS>, spotVol?: number): SurfaceChoice {
  return { hedge, notional, percent: scale === "percent", spotVol };
}

/** The surface that the options choose, for a position on the market's `rows`. */
export function readSurfaceChoice(
  options: Options<typeof MAC_OPTIONS>,
  market: Market,
  rows: readonly number[],
): SurfaceChoice {
  const { axes, underlying } = options;
  if (axes === "spots") {
    underlying?.fail("it chooses the underlying for axes=spot-vol. Add that, or leave it out to measure all the spots");
    return choiceOf(options);
  }
  const names = (): string => writeUnderlyings(rows.slice(0, 10), market);
  if (!underlying && rows.length > 1)
    refuse(
      "options",
      `axes=spot-vol takes one underlying, and there are ${rows.length}. Add underlying= one of ${names()}`,
    );
  const [row = 0] = underlying ? namedRows(underlying, market, 1) : rows;
  if (rows.length > 0 && !rows.includes(row)) underlying?.fail(`the position has nothing on it, only on ${names()}`);
  return choiceOf(options, row);
}

function readLevels(cells: unknown, argument: string, asVols: boolean): number[] {
  const levels = readFilled(cells, argument).map((field) => (asVols ? field.vol() : field.level()));
  if (levels.length > 0) return levels;
  return refuse(argument, `it is empty; it must be a row or a column of ${asVols ? "vols, such as 20%" : "spots"}`);
}

/** The rows whose spots a grid moves, where the user has not named them. */
function defaultAxes(rows: readonly number[], market: Market, count: number): number[] {
  if (rows.length >= count) return rows.slice(0, count);
  // A book on one underlying, in a market of two, is flat along the other.
  const size = market.underlyings.length;
  if (size === count || (rows.length === 0 && size > count)) return [0, 1].slice(0, count);
  const other = size > 1 ? ", name both axes with underlying=" : "";
  return refuse(
    "spots2",
    `the book has one underlying. Leave this out for a single column${other}, or give vols with axes=spot-vol`,
  );
}

/** The surface and the axes of a grid over a book on the market's `rows`. */
export function readGridAxes(
  spots1: unknown,
  spots2: unknown,
  options: Options<typeof MAC_OPTIONS>,
  market: Market,
  rows: readonly number[],
): { choice: SurfaceChoice; axes: GridAxes } {
  const down = readLevels(spots1, "spots1", false);
  if (options.axes === "spot-vol") {
    const choice = readSurfaceChoice(options, market, rows);
    return { choice, axes: { moving: [choice.spotVol!], down, across: readLevels(spots2, "spots2", true) } };
  }
  const across = isBlank(spots2) ? undefined : readLevels(spots2, "spots2", false);
  const count = across ? 2 : 1;
  const moving = options.underlying ? namedRows(options.underlying, market, 2) : defaultAxes(rows, market, count);
  if (moving.length !== count)
    options.underlying?.fail(
      `it must name one underlying for spots1${across ? ", and one for spots2" : ", or spots2 must be given"}`,
    );
  return { choice: choiceOf(options), axes: { moving, down, across: across ?? [0] } };
}

/** An axis of a grid of prices, which must rise or fall all the way. */
function readNodes(cells: unknown, argument: string, asVols: boolean): number[] {
  const nodes = readLevels(cells, argument, asVols);
  const wrong = nodes.findIndex((node, i) => i > 0 && !((node - nodes[i - 1]) * (nodes[1] - nodes[0]) > 0));
  if (wrong >= 0) readFilled(cells, argument)[wrong].fail("the levels must all rise or all fall, with none repeated");
  const gaps = nodes.slice(1).map((node, i) => Math.abs(node - nodes[i]));
  const lost = gaps.findIndex((gap, i) => Math.abs(Math.log10(gap / gaps[i - 1])) > 12);
  if (lost >= 0)
    readFilled(cells, argument)[lost + 1].fail("the gaps between levels are too uneven to give a curvature");
  return nodes.length === 2 ? refuse(argument, "found two levels; a curvature needs three at least") : nodes;
}

/** Prices with their levels down and across. Prices in one row or column may come without `spots2`. */
export function readPriceGrid(
  priceCells: unknown,
  spots1: unknown,
  spots2: unknown,
  asVols: boolean,
): { prices: number[][]; down: number[]; across: number[] } {
  const prices = readMatrix(priceCells, "prices").map((row) => row.map((field) => field.number()));
  let down = readNodes(spots1, "spots1", false);
  let across = isBlank(spots2) && !asVols ? [1] : readNodes(spots2, "spots2", asVols);
  if (isBlank(spots2) && prices.length === 1) [down, across] = [across, down];
  if (down.length * across.length === 1) refuse("spots1", "found one level; a curvature needs three at least");
  if (prices.length === down.length && prices[0].length === across.length) return { prices, down, across };
  const wanted = `${down.length} × ${across.length}, with spots1 down and spots2 across, and no labels`;
  return refuse("prices", `found ${prices.length} × ${prices[0].length} cells; it must be ${wanted}`);
}
