import { refuse } from "../errors";
import type { Curve, Market, Pillar, Underlying } from "./market";

/** The two pillars around a time. The level there is their weighted sum; for vols, in squares. */
export interface Blend {
  left: number;
  right: number;
  leftWeight: number;
  rightWeight: number;
}

/** Linear in vol²·t, in rate·t and in the smile's quotes, and flat outside the pillars. The curve must not be empty. */
export function blendAt(underlying: Underlying, curve: Curve, time: number): Blend {
  const pillars = underlying.curves[curve];
  let right = 0;
  while (right < pillars.length - 1 && pillars[right].tenor < time) right++;
  if (right === 0 || pillars[right].tenor <= time) return { left: right, right, leftWeight: 0, rightWeight: 1 };
  const [from, to] = [pillars[right - 1].tenor, pillars[right].tenor];
  const share = (time - from) / (to - from);
  const accrues = curve === "vol" || curve === "rate" || curve === "yield";
  const leftWeight = (1 - share) * (accrues ? from / time : 1);
  return { left: right - 1, right, leftWeight, rightWeight: share * (accrues ? to / time : 1) };
}

/** A curve's level from today to `time`. */
export function levelAt(underlying: Underlying, curve: Curve, time: number): number {
  const pillars = underlying.curves[curve];
  if (pillars.length < 2) return pillars.length === 0 ? 0 : pillars[0].level;
  const { left, right, leftWeight, rightWeight } = blendAt(underlying, curve, time);
  const [first, second] = [pillars[left].level, pillars[right].level];
  if (curve === "vol") return Math.sqrt(leftWeight * first * first + rightWeight * second * second);
  return leftWeight * first + rightWeight * second;
}

/** Closer than this, two dates give a forward level that is all rounding. */
const INSTANT = 1e-7;

/** The first two tenors between which the total variance falls, of those that a span touches. */
export function calendarArbitrage(
  { curves: { vol } }: Underlying,
  from: number = 0,
  to: number = Infinity,
): [Pillar, Pillar] | undefined {
  const variance = ({ level, tenor }: Pillar): number => level * level * tenor;
  for (let i = 1; i < vol.length && vol[i - 1].tenor < to - INSTANT / 2; i++)
    if (vol[i].tenor > from + INSTANT / 2 && variance(vol[i]) < variance(vol[i - 1]) * (1 - 1e-12))
      return [vol[i - 1], vol[i]];
  return undefined;
}

/** For a result that needs the forward vols over a span. */
export function refuseFallingVariance(underlying: Underlying, from: number, to: number): void {
  const pillars = calendarArbitrage(underlying, from, to);
  if (!pillars) return;
  const [first, second] = pillars.map(({ label, tenor }) => label || `${tenor.toPrecision(3)} years`);
  refuse(
    "market",
    `the vols of ${underlying.name} imply a negative variance between ${first} and ${second}, and this result needs the forward vol there. Mend the term structure so that vol² × tenor never falls`,
  );
}

/** The curves that accrue over time. */
export type Accruing = "vol" | "rate" | "yield";

/** The mean rate or yield between two dates, or for vols the mean variance. */
function meanBetween(underlying: Underlying, curve: Accruing, from: number, to: number): number {
  const power = curve === "vol" ? 2 : 1;
  const accrued = (time: number): number => levelAt(underlying, curve, time) ** power * time;
  return (accrued(to) - accrued(from)) / (to - from);
}

/** The vol, rate or yield that the curves imply between two dates. */
export function levelBetween(underlying: Underlying, curve: Accruing, from: number, to: number): number {
  const start = Math.min(from, to - INSTANT);
  if (start <= 0 || !hasTenors(underlying, curve)) return levelAt(underlying, curve, to);
  const mean = meanBetween(underlying, curve, start, to);
  if (curve !== "vol") return mean;
  refuseFallingVariance(underlying, start, to);
  // What is still below zero is rounding.
  return Math.sqrt(Math.max(mean, 0));
}

/** Beyond every tenor, so that forward levels past the last pillar are kept too. */
const FAR_TENOR = 200;

/** The underlying with the curves that today's imply for a later date. Its forward vols must be sound up to `until`. */
export function seenFrom(underlying: Underlying, date: number, until: number): Underlying {
  if (date === 0) return underlying;
  refuseFallingVariance(underlying, date, until);
  const forward = (curve: Accruing): Pillar[] => {
    const pillars = underlying.curves[curve];
    if (pillars.length < 2) return pillars;
    return [...pillars.map(({ tenor }) => tenor).filter((tenor) => tenor > date + INSTANT), FAR_TENOR].map((tenor) => {
      // A later fall stays in the curve, for whatever needs it to refuse.
      const variance = curve === "vol" ? meanBetween(underlying, curve, date, tenor) : 0;
      const level = variance > 0 ? Math.sqrt(variance) : levelBetween(underlying, curve, date, tenor);
      return { tenor: tenor - date, label: "", level };
    });
  };
  return withCurves(underlying, { vol: forward("vol"), rate: forward("rate"), yield: forward("yield") });
}

/** The quotes of one curve, by rising tenor, or of them all. */
export function quotesOn({ curves }: Underlying, curve?: Curve): readonly Pillar[] {
  return curve ? curves[curve] : Object.values(curves).flat();
}

/** Whether a curve is quoted at several tenors, even if at one level. */
export function hasTenors({ curves }: Underlying, curve: Curve): boolean {
  return curves[curve].length > 1;
}

export function variesByTenor({ curves }: Underlying, curve: Curve): boolean {
  return curves[curve].some(({ level }) => level !== curves[curve][0].level);
}

/** The dates at which the forward vol, rate or yield may change. */
export function pillarsOf(underlying: Underlying): number[] {
  const tenors: number[] = [];
  for (const curve of ["vol", "rate", "yield"] as const)
    if (variesByTenor(underlying, curve)) for (const { tenor } of underlying.curves[curve]) tenors.push(tenor);
  return tenors;
}

export function discountAt(underlying: Underlying, time: number): number {
  return Math.exp(-levelAt(underlying, "rate", time) * time);
}

export function forwardAt(underlying: Underlying, time: number): number {
  return underlying.spot * Math.exp((levelAt(underlying, "rate", time) - levelAt(underlying, "yield", time)) * time);
}

/** The market with some of one underlying's fields replaced. */
export function withUnderlying(market: Market, row: number, changes: Partial<Underlying>): Market {
  const underlyings = market.underlyings.map((each, i) => (i === row ? { ...each, ...changes } : each));
  return { ...market, underlyings };
}

/** The underlying with some of its curves replaced. */
export function withCurves(underlying: Underlying, changes: Partial<Record<Curve, Pillar[]>>): Underlying {
  return { ...underlying, curves: { ...underlying.curves, ...changes } };
}
