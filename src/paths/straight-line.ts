import type { Market } from "../market/market";
import { type Path, Track } from "./path";

export interface StraightLine {
  path: Path;
  /** From today's spots to `ends`, in the order of the rows. */
  draw(ends: ArrayLike<number>): void;
}

/** The path of a scenario that names only its end: a straight line in log spot. */
export function straightLine(market: Market, rows: readonly number[], dates: readonly number[]): StraightLine {
  const legs = dates.length - 1;
  const tracks = rows.map((row) => new Track(market.underlyings[row].spot, legs));
  return {
    path: { dates, tracks: new Map(rows.map((row, i) => [row, tracks[i]])) },
    draw(ends) {
      tracks.forEach((track, i) => {
        const growth = Math.log(ends[i] / track.today);
        for (let leg = 0; leg < legs - 1; leg++) track.step(leg, (growth * dates[leg + 1]) / dates[legs]);
        track.step(legs - 1, growth, ends[i]);
      });
    },
  };
}
