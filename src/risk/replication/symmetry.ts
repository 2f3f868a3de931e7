import type { Barrier, Knockable } from "./knockable";
import { type Leg, type LegMaker, scaled } from "./legs";
import { cornerLegs, knotAt, type Payoff } from "./polyline";
import { imagesOf, knockedOut, paidAtHit, payoffOf, reflectionPower } from "./reflection";
import type { FlatSetting } from "./setting";
import { reachOf } from "./strip";

// The legs of Carr, Ellis and Gupta (1998), under the names in Allen's section 12.3.3.

/** One unit's legs by put-call symmetry, and what they leave unpaid because of drift and interest. */
export interface Symmetric {
  legs: Leg[];
  shortfall: Payoff;
  /** Where the shortfall must be met exactly. */
  corners: number[];
}

/** 1 paid at expiry after a touch. At the barrier a digital is worth about a half, and the vanilla makes that exact. */
export function oneTouchLegs(make: LegMaker, { hedged, side, beyond }: Barrier): Leg[] {
  return [make.digital("digital", 2, beyond, hedged), make.vanilla("correction", -side / hedged, beyond, hedged)];
}

/** What the drift adds to a claim that is knocked in. */
export function driftOfKnockIn(payoff: Payoff, barriers: readonly Barrier[], setting: FlatSetting): Payoff {
  const [classic, exact] = [1, reflectionPower(setting)].map((power) => knockedOut(payoff, barriers, power));
  return (spot) => classic(spot) - exact(spot);
}

/** At the barrier the claim is its intrinsic value, which is a one-touch, and its time value, which is the reflection. */
function singleKnockIn(make: LegMaker, claim: Leg, barrier: Barrier): Leg[] {
  const { type, strike } = claim.terms;
  const { hedged, side, beyond } = barrier;
  const intrinsic = scaled(oneTouchLegs(make, barrier), payoffOf([claim])(hedged));
  if (strike === undefined) return intrinsic;
  if (side * (strike - hedged) > 0)
    return [...intrinsic, make.vanilla("reflection", strike / hedged, beyond, hedged ** 2 / strike)];
  return type === beyond ? [claim] : [...intrinsic, make.vanilla("reflection", 1, beyond, strike)];
}

/** Levels that differ by rounding alone count once. */
function distinct(levels: readonly number[]): number[] {
  return [...levels].sort((a, b) => a - b).filter((level, i, sorted) => i === 0 || level > sorted[i - 1] * (1 + 1e-9));
}

export function knockableLegs(make: LegMaker, knockable: Knockable, setting: FlatSetting): Symmetric {
  const { barriers, knockIn, claim, atHit, consolation, untouched } = knockable;
  const payoff = payoffOf(claim);
  // The reflections go far enough for an unwind at twice the vol. The drift strip is for today's.
  const [reach, [low, high]] = [reachOf(setting, 11), reachOf(setting, 6.5)];
  const strikes = claim.flatMap(({ terms }) => terms.strike ?? []);
  const isLive = (level: number): boolean => barriers.every(({ side, hedged }) => side * (level - hedged) > 0);
  const mirrors = distinct(barriers.flatMap(({ hedged }) => imagesOf(hedged, barriers, reach)));
  const reflected = strikes.filter(isLive).flatMap((strike) => imagesOf(strike, barriers, reach));
  const corners = distinct([...mirrors, ...reflected.filter((level) => !isLive(level))]);

  let knockedIn: Leg[];
  if (barriers.length === 1) knockedIn = claim.flatMap((each) => singleKnockIn(make, each, barriers[0]));
  else {
    // Between two mirrors the reflections go on for ever, each a straight piece of payoff.
    const kept = knockedOut(payoff, barriers, 1);
    const levels = distinct([...corners, ...strikes.filter((strike) => !isLive(strike))]);
    const ends = [levels[0] * (1 - 1e-3), ...levels, levels[levels.length - 1] * (1 + 1e-3)];
    const label = (level: number, jump: boolean): string =>
      jump ? "digital" : mirrors.includes(level) ? "correction" : "reflection";
    knockedIn = cornerLegs(
      make,
      ends.map((level) => knotAt((spot) => payoff(spot) - kept(spot), level)),
      setting.spot,
      label,
    );
  }

  const sign = knockIn ? 1 : -1;
  const rebate = atHit - consolation;
  const ofClaim = driftOfKnockIn(payoff, barriers, setting);
  const [ofTouch, noTouch] = [driftOfKnockIn(() => 1, barriers, setting), knockedOut(() => 1, barriers, 1)];
  const prompt = paidAtHit(barriers[0], setting);
  const ofRebate: Payoff = knockIn ? ofTouch : (spot) => prompt(spot) - (1 - noTouch(spot));
  return {
    legs: [...untouched, ...scaled(knockedIn, sign), ...scaled(oneTouchLegs(make, barriers[0]), rebate)],
    shortfall: (spot) => sign * ofClaim(spot) + (rebate && rebate * ofRebate(spot)),
    corners: corners.filter((level) => level > low && level < high),
  };
}
