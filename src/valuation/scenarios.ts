import { checkpoint } from "../budget";
import { levelAt } from "../market/curves";
import { HIGHEST_VOL, type Market } from "../market/market";
import type { View } from "../products/contract";
import { type Book, underlyingsOf } from "../products/trade";
import { greeksPricer } from "./greeks";
import { straightLinePricer } from "./horizon";
import { inUnits, type Measure, type Units } from "./measures";
import { bookValue, spotsOf } from "./pricer";
import { valueSurface } from "./surface";

/** The lowest at-the-money vol of one underlying that the book's trades are priced with. */
export function lowestVol(book: Book, market: Market, row: number): number {
  const priced = book.filter(({ underlyings, expiry }) => underlyings.includes(row) && expiry < Infinity);
  return priced.reduce(
    (low, { expiry }) => Math.min(low, levelAt(market.underlyings[row], "vol", expiry)),
    HIGHEST_VOL,
  );
}

type Surface = (spots: readonly number[], volShifts: readonly number[]) => number;

/** One measure, summed over the `counted` underlyings, as a function of the spots and vol shifts of `rows`. */
export function measureSurface(
  book: Book,
  market: Market,
  rows: readonly number[],
  counted: readonly number[],
  measure: Measure,
  units: Units,
  view: View,
): Surface {
  const setUp = greeksPricer(market, [measure], view, straightLinePricer);
  const holdings = book.map((trade) => ({
    greeksAt: setUp(trade),
    axes: trade.underlyings.map((row) => rows.indexOf(row)),
  }));
  const counts = rows.map((row) => counted.includes(row));
  return (spots, volShifts) => {
    let total = 0;
    for (const { greeksAt, axes } of holdings)
      greeksAt(
        axes.map((axis) => spots[axis]),
        axes.map((axis) => volShifts[axis]),
      ).forEach(([greek], i) => {
        if (counts[axes[i]]) total += inUnits(greek, measure, units, spots[axes[i]]);
      });
    return total;
  };
}

export interface Scenarios {
  /** Relative. */
  spotShifts: readonly number[];
  /** Absolute. */
  volShifts: readonly number[];
  /** The underlyings that move. */
  moved: readonly number[];
  measure: Measure;
  units: Units;
}

/**
 * By full revaluation: the P&L, or a greek's level, with spot shifts down and vol shifts across. Where time passes,
 * spots go to their shifts on a straight line, and vols move at its end.
 */
export function scenarioGrid(book: Book, market: Market, scenarios: Scenarios, view: View): number[][] {
  const { moved, measure, units } = scenarios;
  const rows = underlyingsOf(book);
  let surface: Surface;
  if (measure === "price") {
    const [today, valueAt] = [bookValue(book, market), valueSurface(book, market, rows, view, straightLinePricer)];
    surface = (spots, volShifts) => valueAt(spots, undefined, volShifts) - today;
  } else surface = measureSurface(book, market, rows, moved, measure, units, view);

  const onMoved = (shift: number): number[] => rows.map((row) => (moved.includes(row) ? shift : 0));
  const today = spotsOf(market, rows);
  const ladder = scenarios.spotShifts.map((shift) => onMoved(shift).map((move, i) => today[i] * (1 + move)));
  // A column at a time, since a lattice is built again for each new vol.
  const columns = scenarios.volShifts.map(onMoved).map((volShifts) =>
    ladder.map((spots) => {
      checkpoint();
      return surface(spots, volShifts);
    }),
  );
  return ladder.map((_, i) => columns.map((column) => column[i]));
}
