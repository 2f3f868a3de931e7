import { VOL_POINT } from "../src/risk/curvature/units";
import { curvatureGrid, SHOWN } from "../src/risk/curvature/grid";
import { localSurface } from "../src/risk/curvature/position";
import { priceGridCurvature } from "../src/risk/curvature/price-grid";
import { refuse } from "../src/errors";
import { underlyingsOf } from "../src/products/trade";
import {
  type Cell,
  choiceOption,
  getOption,
  isBlank,
  optional,
  readBookInputs,
  readOptions,
  readPositionInputs,
  refuseLargeResult,
  writeReport,
} from "../src/tables";
import { MAC_OPTIONS, readGridAxes, readSurfaceChoice, readPriceGrid, SURFACE_OPTIONS } from "../src/tables/curvature";
import { positionRows } from "../src/valuation/position";

/**
 * Maximum Absolute Curvature at today's spots: the largest gamma in any direction, cross-gamma included.
 * @customfunction MAC MAC
 * @param position A book, or a table of greeks from another system.
 * @param market The market table.
 * @param [options] hedge=delta (default), none (the bare surface, per unit of notional=) or gamma (own gammas hedged too). time= the time elapsed. scale=percent for moves in % of spot. axes=spot-vol, with underlying=, for vanna risk.
 * @returns The change in delta for a unit move in the worst direction.
 * @example =XG.MAC(book, market, "hedge=gamma; time=1M")
 */
export function mac(position: unknown[][], market: unknown[][], options?: unknown[][]): number {
  const read = readPositionInputs(position, market, options, MAC_OPTIONS);
  const choice = readSurfaceChoice(read.options, read.market, positionRows(read.position));
  const { shapeOperator, slopes } = localSurface(read.position, read.market, choice, read.options.time);
  return shapeOperator.mac(slopes);
}

const REPORT_OPTIONS = { ...MAC_OPTIONS, get: getOption };

/**
 * A report on the price surface at today's spots: mac, the largest and smallest principal curvatures k1 and k2, their mean, the Gaussian curvature, and the direction of the move that meets the MAC.
 * @customfunction CURVATURE CURVATURE
 * @param position A book, or a table of greeks from another system.
 * @param market The market table.
 * @param [options] As for XG.MAC: hedge, notional, time, scale, axes, underlying. get= returns one line, such as get=k1.
 * @returns Labels and values. The direction has a line for each axis, and a length of one.
 * @example =XG.CURVATURE(book, market)
 */
export function curvature(position: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const read = readPositionInputs(position, market, options, REPORT_OPTIONS);
  const rows = positionRows(read.position);
  const choice = readSurfaceChoice(read.options, read.market, rows);
  const { shapeOperator, slopes } = localSurface(read.position, read.market, choice, read.options.time);
  const { curvatures, worstDirection } = shapeOperator.principal(slopes);
  const axes = choice.spotVol === undefined ? rows.map((row) => read.market.underlyings[row].name) : ["spot", "vol"];
  const gaussian = curvatures.reduce((product, each) => product * each, Math.sign(curvatures.length));
  const lines: [string, Cell][] = [
    ["mac", shapeOperator.mac(slopes)],
    ["k1", curvatures[0] ?? 0],
    ["k2", curvatures.at(-1) ?? 0],
    ["mean", curvatures.reduce((sum, each) => sum + each / curvatures.length, 0)],
    // The product of fifty large curvatures is more than a cell can hold.
    ["gaussian", Number.isFinite(gaussian) ? gaussian : ""],
    ...axes.map((axis, i): [string, Cell] => [`direction ${axis}`, worstDirection[i]]),
  ];
  return writeReport(lines, read.options.get);
}

const GRID_OPTIONS = { ...MAC_OPTIONS, show: choiceOption(SHOWN, { value: "price", vanna: "cross gamma" }) };

/**
 * A map of a book's MAC over two spots, with no labels, ready for a surface chart.
 * @customfunction MAC.GRID MAC.GRID
 * @param book The trades.
 * @param market The market table.
 * @param spots1 The first underlying's spots, which run down.
 * @param [spots2] The second's, which run across; vols with axes=spot-vol. Leave it out for one column.
 * @param [options] show=mac (default), weighted (times the spots' density at time=), price or cross gamma. underlying=A, C picks the axes; other spots stay at today's. Also hedge, notional, time, scale and axes, as for XG.MAC.
 * @returns A row for each of spots1 and a column for each of spots2.
 * @example =XG.MAC.GRID(book, market, {95;100;105;110}, {95,100,105,110}, "time=2M")
 */
export function macGrid(
  book: unknown[][],
  market: unknown[][],
  spots1: unknown[][],
  spots2?: unknown[][],
  options?: unknown[][],
): number[][] {
  const read = readBookInputs(book, market, options, GRID_OPTIONS);
  const { choice, axes } = readGridAxes(spots1, spots2, read.options, read.market, underlyingsOf(read.book));
  refuseLargeResult(axes.down.length, axes.across.length, "spots1");
  return curvatureGrid(read.book, read.market, choice, axes, read.options.show, read.options.time);
}

const PRICE_GRID_OPTIONS = {
  ...SURFACE_OPTIONS,
  spots: optional((field) => {
    const spots = field.numbers();
    return spots.every((spot) => spot > 0) ? spots : field.fail("it must list today's spots, such as 100, 98");
  }),
};

/**
 * MAC at each node of a grid of prices from any system. The levels may be unevenly spaced, and may rise or fall.
 * @customfunction MAC.SURFACE MAC.SURFACE
 * @param prices The prices, with no labels. Paste them unrounded, since curvature magnifies rounding.
 * @param spots1 The spots that run down.
 * @param [spots2] The spots that run across; vols with axes=spot-vol. Leave it out for prices in one row or column.
 * @param [options] hedge=delta (default), none (with notional=, 1 by default) or gamma. axes=spot-vol. scale=percent, with today's spots as in spots=100, 98.
 * @returns A grid of the same size as the prices.
 * @example =XG.MAC.SURFACE({4,3.5,3.1;4.6,4,3.5;5.2,4.6,4.1}, {99;100;101}, {99,100,101})
 */
export function macSurface(
  prices: unknown[][],
  spots1: unknown[][],
  spots2?: unknown[][],
  options?: unknown[][],
): number[][] {
  const { hedge, notional = 1, scale, axes, spots } = readOptions(options, PRICE_GRID_OPTIONS);
  const grid = readPriceGrid(prices, spots1, spots2, axes === "spot-vol");
  refuseLargeResult(grid.down.length, grid.across.length, "prices");
  const wanted = axes === "spot-vol" || isBlank(spots2) ? 1 : 2;
  if (scale === "percent" && spots?.length !== wanted) {
    const example = wanted === 1 ? "spot, as in spots=100" : "two spots, as in spots=100, 98";
    refuse("options", `scale=percent needs today's ${example}`);
  }
  const [first, second = first] = scale === "percent" ? spots!.map((spot) => spot / 100) : [1];
  const steps = [first, axes === "spot-vol" ? VOL_POINT : second];
  return priceGridCurvature(grid.prices, grid.down, grid.across, { hedge, notional, steps });
}
