import { chanceInside } from "../../math/bridge";
import { logMove } from "../../models/black";
import { spotsOf } from "../../valuation/pricer";
import { type States, stopsBetween, watchedRows } from "./history";
import { macAt, type LiveBook } from "./live-book";

// Given where a spot ends, the Brownian bridge gives the exact chance of each set of barriers touched, so MAC's mean over
// paths is a finite sum. The tests hold the resulting CC within 0.2% of a brute-force sum.

/** The barriers on the one watched underlying, as log-moves from its spot, nearest first, and ending in an infinite one. */
function barriersOf({ pathDependent, market }: LiveBook, row: number): { lows: number[]; highs: number[] } {
  const { spot } = market.underlyings[row];
  const levels = new Set(pathDependent.flatMap(({ barriers }) => barriers!));
  const moves = [...levels].map((level) => Math.log(level / spot)).sort((a, b) => Math.abs(a) - Math.abs(b));
  return {
    lows: [...moves.filter((move) => move < -1e-14), -Infinity],
    highs: [...moves.filter((move) => move > 1e-14), Infinity],
  };
}

/**
 * How many sets of states the trades can be in, up to a date. It is infinite unless all that matters about the path is
 * which barriers of one underlying it has touched.
 */
export function countOutcomes(live: LiveBook, until: number): number {
  const { pathDependent, market, start } = live;
  const watched = watchedRows(pathDependent);
  if (live.exercisables.length > 0 || watched.length > 1 || pathDependent.some(({ barriers }) => !barriers))
    return Infinity;
  if (stopsBetween(pathDependent, market, start, until).length > 0) return Infinity;
  if (watched.length === 0) return 1;
  const { lows, highs } = barriersOf(live, watched[0]);
  return lows.length * highs.length;
}

/** An extreme that has passed the barriers before number `i`, and no more. */
function shortOf(barriers: readonly number[], i: number): number {
  if (i === 0) return 0;
  return Number.isFinite(barriers[i]) ? (barriers[i - 1] + barriers[i]) / 2 : barriers[i - 1] + Math.sign(barriers[i]);
}

/** The mean of MAC over the paths that end at given spots, where the outcomes can be counted. */
export function macGivenSpots(live: LiveBook, date: number): (spots: readonly number[]) => number {
  const { pathDependent, market, rows, start } = live;
  const mac = macAt(live, date);
  if (pathDependent.length === 0) return mac;

  const [row = rows[0]] = watchedRows(pathDependent);
  const { spot } = market.underlyings[row];
  const statesAfter = (low: number, high: number): States => {
    const states: States = [];
    for (const { index, rows: own, stepper } of pathDependent) {
      const today = spotsOf(market, own);
      stepper.restart();
      stepper.move(start, date, today, today, spot * Math.exp(low), spot * Math.exp(high));
      states[index] = stepper.state.slice();
    }
    return states;
  };
  const { lows, highs } = barriersOf(live, row);
  const outcomes = lows.map((_, i) => highs.map((_, j) => statesAfter(shortOf(lows, i), shortOf(highs, j))));
  const variance = logMove(market.underlyings[row], start, date).deviation ** 2;
  if (variance === 0 || lows.length * highs.length === 1) return (spots) => mac(spots, outcomes[0][0]);

  const axis = rows.indexOf(row);
  const inside = Array.from({ length: lows.length + 1 }, () => new Float64Array(highs.length + 1));
  return (spots) => {
    const end = Math.log(spots[axis] / spot);
    let mean = 0;
    for (let i = 0; i < lows.length; i++)
      for (let j = 0; j < highs.length; j++) {
        inside[i + 1][j + 1] = chanceInside(lows[i], highs[j], end, variance);
        const chance = inside[i + 1][j + 1] - inside[i][j + 1] - inside[i + 1][j] + inside[i][j];
        if (chance > 1e-14) mean += chance * mac(spots, outcomes[i][j]);
      }
    return mean;
  };
}
