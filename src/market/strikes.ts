// Strikes that are quoted by their place on the smile.
import { constant } from "../formula/expression";
import { findRoot } from "../math/roots";
import { forwardAt, levelAt } from "./curves";
import { forwardDeltaSize, includesPremium, straddleStrike, strikeWithDelta } from "./fx-delta";
import type { Underlying } from "./market";
import { marketVol, quotingOf } from "./smile";

/** The strike that `place` gives at that strike's own vol. `place` takes vol·√time, and gives ln(K/F). */
function onSmile(underlying: Underlying, expiry: number, place: (deviation: number) => number): number {
  const forward = forwardAt(underlying, expiry);
  const deviation = levelAt(underlying, "vol", expiry) * Math.sqrt(expiry);
  const flat = place(deviation);
  if (!quotingOf(underlying)) return forward * Math.exp(flat);
  const miss = (x: number): number =>
    place(marketVol(underlying, forward * Math.exp(x), expiry) * Math.sqrt(expiry)) - x;
  // The smile is flat far out, so a root lies on the side that the first miss points to. The nearest is the one meant.
  const step = (miss(flat) < 0 ? -deviation : deviation) / 4;
  let near = flat;
  while (miss(near + step) * step > 0) near += step;
  return forward * Math.exp(findRoot(miss, near, near + step));
}

/** The strike at which a call's and a put's deltas cancel. */
export function deltaNeutralStrike(underlying: Underlying, expiry: number): number {
  // Constants fold as a formula is built, so this one is its own value.
  return onSmile(
    underlying,
    expiry,
    (deviation) => straddleStrike(underlying.convention, constant(deviation)).datum as number,
  );
}

/** The strike of the European option whose delta, by the underlying's convention, has this size. NaN if there is none. */
export function strikeAtDelta(underlying: Underlying, sign: number, delta: number, expiry: number): number {
  const { convention } = underlying;
  const size = forwardDeltaSize(convention, delta, levelAt(underlying, "yield", expiry) * expiry);
  if (size >= 1 && !includesPremium(convention)) return NaN;
  return onSmile(underlying, expiry, (deviation) => strikeWithDelta(convention, sign, size, deviation));
}
