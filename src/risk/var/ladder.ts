// A value on one underlying, worked out on a grid of its spot and vol, and read between the points.
import { levelAt } from "../../market/curves";
import type { Underlying } from "../../market/market";
import { cubicAt } from "../../math/cubic";

/** A value at a spot, and at the logarithm of the factor by which its vols have moved. */
export type ValueAt = (spot: number, volMove: number) => number;

/** A ladder has this many steps in spot, over this many standard deviations either way. */
export const LADDER_STEPS = 2_048;
const REACH = 5;
/** The most that a ladder steps in the logarithm of vol. A cubic reads across that to about 1e-5 of the value. */
const MOST_VOL_STEP = 0.15;

/** Evenly spaced moves of an underlying's vols. There is one, of zero, where they stay put. */
export class VolLevels {
  readonly moves: number[];
  readonly reach: number;

  constructor({ volOfVol }: Underlying, horizon: number) {
    const reach = (this.reach = REACH * volOfVol * Math.sqrt(horizon));
    const steps = reach && Math.max(4, Math.ceil((2 * reach) / MOST_VOL_STEP));
    this.moves = Array.from({ length: steps + 1 }, (_, level) => reach && reach * ((2 * level) / steps - 1));
  }

  /** Lagrange's cubic through the four levels nearest to a move that is within reach. */
  read(volMove: number, at: (level: number) => number): number {
    const steps = this.moves.length - 1;
    if (steps === 0) return at(0);
    const place = (steps * (volMove / this.reach + 1)) / 2;
    return cubicAt(place, Math.max(0, Math.min(steps - 3, Math.floor(place) - 1)), at);
  }
}

export function ladderSize(underlying: Underlying, horizon: number): number {
  return (LADDER_STEPS + 1) * new VolLevels(underlying, horizon).moves.length;
}

/** Value can jump in spot, so it is read on straight lines between close rungs. `date` is when the spot is looked at. */
export function ladderOf(exact: ValueAt, underlying: Underlying, horizon: number, date: number = horizon): ValueAt {
  const step = (2 * REACH * levelAt(underlying, "vol", date) * Math.sqrt(date)) / LADDER_STEPS;
  const rungs = Float64Array.from(
    { length: LADDER_STEPS + 1 },
    (_, k) => underlying.spot * Math.exp((k - LADDER_STEPS / 2) * step),
  );
  const vols = new VolLevels(underlying, horizon);
  // A level at a time, since a numerical method is set up again for each new vol.
  const values = vols.moves.map((volMove) => rungs.map((spot) => exact(spot, volMove)));
  return (spot, volMove) => {
    const k = Math.floor(Math.log(spot / underlying.spot) / step) + LADDER_STEPS / 2;
    if (!(k >= 0 && k < LADDER_STEPS && Math.abs(volMove) <= vols.reach)) return exact(spot, volMove);
    const share = (spot - rungs[k]) / (rungs[k + 1] - rungs[k]);
    return vols.read(volMove, (level) => values[level][k] * (1 - share) + values[level][k + 1] * share);
  };
}
