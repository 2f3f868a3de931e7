// What every source of paths fills, and all that a trade's state is stepped along. A source may be a model or history.
import { distinctDates, SAME_DATE } from "../products/trade";

/** The dates that a path's legs run between: a span's two ends, and those of `stops` that fall inside it. */
export function timeline(stops: readonly number[], from: number, to: number): number[] {
  // A fixing that rounding puts just after the end must still be reached.
  const end = stops.reduce((last, stop) => (stop > last && stop - to <= SAME_DATE ? stop : last), to);
  return [from, ...distinctDates(stops, from, to), end];
}

/** Where a date stands on a timeline that has it. */
export function placeOn(dates: readonly number[], date: number): number {
  let [low, high] = [0, dates.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (dates[middle] < date - SAME_DATE) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A level at each date of a timeline, and the extremes of each leg, its ends included. */
export interface Levels {
  at: Float64Array;
  lows: Float64Array;
  highs: Float64Array;
}

function levelsOver(legs: number): Levels {
  return { at: new Float64Array(legs + 1), lows: new Float64Array(legs), highs: new Float64Array(legs) };
}

/** One underlying's part of a path. */
export class Track {
  readonly spots: Levels;
  /** The same, as logarithms of the ratio to today's spot. */
  readonly growths: Levels;

  constructor(
    readonly today: number,
    legs: number,
  ) {
    [this.spots, this.growths] = [levelsOver(legs), levelsOver(legs)];
    this.spots.at[0] = today;
  }

  /** For a timeline that starts later than today. */
  startAt(spot: number): void {
    this.spots.at[0] = spot;
    this.growths.at[0] = Math.log(spot / this.today);
  }

  /** Ends a leg, which goes no further than its ends until it is told so. `spot` spares a known level from rounding. */
  step(leg: number, growth: number, spot: number = this.today * Math.exp(growth)): void {
    endLeg(this.growths, leg, growth);
    endLeg(this.spots, leg, spot);
  }

  reachLow(leg: number, growth: number): void {
    this.growths.lows[leg] = growth;
    this.spots.lows[leg] = Math.min(this.spots.lows[leg], this.today * Math.exp(growth));
  }

  reachHigh(leg: number, growth: number): void {
    this.growths.highs[leg] = growth;
    this.spots.highs[leg] = Math.max(this.spots.highs[leg], this.today * Math.exp(growth));
  }
}

function endLeg({ at, lows, highs }: Levels, leg: number, level: number): void {
  at[leg + 1] = level;
  lows[leg] = Math.min(at[leg], level);
  highs[leg] = Math.max(at[leg], level);
}

/** A source overwrites its one path with each draw, so that what reads it is set up once. */
export interface Path {
  dates: readonly number[];
  /** By row of the market. */
  tracks: ReadonlyMap<number, Track>;
}

/** Which of an underlying's extremes matter to a trade. */
export interface Watches {
  low: boolean;
  high: boolean;
}
