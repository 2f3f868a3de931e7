import type { Leg, LegMaker } from "./legs";

/** A corner of a piecewise-linear payoff, with its value just below and just above that level. */
export interface Knot {
  level: number;
  below: number;
  above: number;
}

export type Payoff = (spot: number) => number;

const HAIR = 1e-12;

/** A knot at which the payoff may jump. */
export function knotAt(payoff: Payoff, level: number): Knot {
  const [below, above] = [1 - HAIR, 1 + HAIR].map((side) => payoff(level * side));
  const jumps = Math.abs(above - below) > 1e-8 * (Math.abs(above) + Math.abs(below) + level);
  return jumps ? { level, below, above } : { level, below: (above + below) / 2, above: (above + below) / 2 };
}

/** A knot on a payoff that is to be joined up across any jump. */
export function pointOn(payoff: Payoff, level: number): Knot {
  const value = payoff(level);
  return { level, below: value, above: value };
}

export function slopeBetween(from: Knot, to: Knot): number {
  return (to.below - from.above) / (to.level - from.level);
}

/**
 * The options that put a payoff's corners and jumps on the straight line that it follows just below `centre`: puts under
 * that level and calls from it up. The first and last knots only give the outer slopes.
 */
export function cornerLegs(
  make: LegMaker,
  knots: readonly Knot[],
  centre: number,
  label: (level: number, jump: boolean) => string,
): Leg[] {
  return knots.slice(1, -1).flatMap((knot, i) => {
    const { level, below, above } = knot;
    const [before, after] = [slopeBetween(knots[i], knot), slopeBetween(knot, knots[i + 2])];
    const type = level < centre ? "put" : "call";
    const straight =
      Math.abs(after - before) <=
      1e-9 * (Math.abs(after) + Math.abs(before) + (Math.abs(below) + Math.abs(above)) / level);
    const legs = [
      make.digital(label(level, true), type === "call" ? above - below : below - above, type, level),
      make.vanilla(label(level, false), straight ? 0 : after - before, type, level),
    ];
    return legs.filter(({ quantity }) => quantity !== 0);
  });
}
