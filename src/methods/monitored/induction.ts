// The value of a claim that must survive a barrier's observations, by backward induction: each step is a Gauss-Legendre
// quadrature of the normal density over the live side (Andricopoulos, Widdicks, Duck and Newton, 2003). The middle of a
// long schedule is one leap, so the work grows as the root of the number of dates. Tested to 0.02% against a forward convolution.
import { checkpoint } from "../../budget";
import { refuse } from "../../errors";
import { compile, type Program } from "../../formula/compile";
import { Differentiator } from "../../formula/differentiate";
import { input } from "../../formula/expression";
import { normalCdf, normalPdf } from "../../math/normal";
import { bandMean, UNBOUNDED } from "../../products/path/walk";
import { interestOverLeap, leap } from "./leap";
import { EVERYWHERE, Mesh, ORDER, type Range, type Slice } from "./mesh";

/** It pays `units`·eˣ + `cash` where log-spot x ends in its range, if no observation found x outside `live`. */
export interface Claim extends Range {
  units: number;
  cash: number;
  live: Range;
  /** The observations to come, the years between them, and the years from the last to the payment: none, or an interval or more. */
  count: number;
  interval: number;
  afterLast: number;
  /** Each observation that it survives, but the last, also pays the interest on 1 until the next. For one barrier. */
  earnsInterest?: boolean;
}

export interface Dynamics {
  vol: number;
  rate: number;
  /** Log-spot's, a year. */
  drift: number;
}

/** A value and its first three derivatives to log-spot. */
export type Slopes = [number, number, number, number];

/** The years to the first observation, or with none to the payment, and log-spot. */
export type ClaimValue = (wait: number, x: number) => Slopes;

/** Normal densities are cut off at this many standard deviations. */
const REACH = 7.5;
/** The single steps on each side of a leap, and the fewest steps that are worth one. */
const EDGE_STEPS = 8;
const SHORTEST_LEAP = 44;
/** A leap fades out between these drifts and widths of corridor, in standard deviations of a step, since it loses accuracy. */
const LEAP_DRIFTS = [0.2, 0.3];
const LEAP_WIDTHS = [24, 16];
/** After this many steps times its width squared, nothing is left in a corridor: e⁻⁷⁴. */
const CORRIDOR_LIFE = 15;
const MOST_SINGLE_STEPS = 20_000;

const BAND_INPUTS = ["x", "drift", "deviation", "low", "high", "units", "cash"];
const bandPrograms: Program[] = [];

/** The present value of a claim's payoff over a range, from some years before, and its derivatives up to an order. */
function bandValue(
  order: number,
  { units, cash }: Pick<Claim, "units" | "cash">,
  range: Range,
  { vol, rate, drift }: Dynamics,
  years: number,
): (x: number) => Float64Array {
  if (!bandPrograms[order]) {
    const [x, drift, deviation, low, high, units, cash] = BAND_INPUTS.map(input);
    const formulas = [bandMean({ drift, deviation, interest: x }, { low, high, units, cash }, x)];
    const differentiator = new Differentiator();
    while (formulas.length <= order) formulas.push(differentiator.derive(formulas[formulas.length - 1], x));
    bandPrograms[order] = compile(formulas, BAND_INPUTS);
  }
  const discount = Math.exp(-rate * years);
  const [low, high] = [Math.max(range.low, -UNBOUNDED), Math.min(range.high, UNBOUNDED)];
  const inputs = [0, drift * years, vol * Math.sqrt(years), low, high, units * discount, cash * discount];
  return (x) => {
    inputs[0] = x;
    return bandPrograms[order].run(inputs);
  };
}

const overlap = (first: Range, second: Range): Range => ({
  low: Math.max(first.low, second.low),
  high: Math.min(first.high, second.high),
});
const isEmpty = ({ low, high }: Range): boolean => low >= high;
const isWithin = (inner: Range, outer: Range): boolean => inner.low > outer.low && inner.high < outer.high;
const inUnits = ({ low, high }: Range, unit: number): Range => ({ low: low / unit, high: high / unit });

/** Falls smoothly from 1 to 0 between two levels, so that no greek jumps. */
function fade(x: number, [full, none]: readonly number[]): number {
  const share = Math.min(Math.max((none - x) / (none - full), 0), 1);
  return share ** 3 * (10 + share * (6 * share - 15));
}

/** The claim's values on the second of its dates. `coneAt` gives where spot can be, some steps after that date. */
function induct(claim: Claim, dynamics: Dynamics, mesh: Mesh, coneAt: (steps: number) => Range, reach: number): Slice {
  const { count, interval, afterLast, live } = claim;
  const unit = dynamics.vol * Math.sqrt(interval);
  const step = { drift: (dynamics.drift * interval) / unit, interest: dynamics.rate * interval };
  const coupon = claim.earnsInterest ? -Math.expm1(-step.interest) : 0;
  const stepBack = mesh.stepper(step.drift, REACH + unit, Math.exp(-step.interest), coupon);
  const width = mesh.range.high - mesh.range.low;
  const stepped = (later: Slice, from: number, to: number): Slice => {
    if (from - to > MOST_SINGLE_STEPS)
      refuse(
        "monitoring",
        `found ${count} observations; at this vol the limit is ${MOST_SINGLE_STEPS}. Leave it blank, for a barrier that is watched all the time`,
      );
    let slice = later;
    for (let at = from - 1; at >= to; at--) slice = stepBack(slice, coneAt(at));
    checkpoint((from - to) / 4);
    return slice;
  };

  // The payoff has a kink or a jump, so the step back from it is in closed form.
  const last = count - (afterLast > 0 ? 2 : 3);
  if (last > CORRIDOR_LIFE * (width + 2) ** 2) return { first: 0, values: new Float64Array(0) };
  const paid = bandValue(0, claim, afterLast > 0 ? claim : overlap(claim, live), dynamics, afterLast || interval);
  const start = mesh.slice(coneAt(last), (x) => paid(x * unit)[0] + coupon);
  const steps = last - 2 * EDGE_STEPS;
  const share = steps < SHORTEST_LEAP ? 0 : fade(Math.abs(step.drift), LEAP_DRIFTS) * fade(width, LEAP_WIDTHS);
  if (share === 0) {
    // A strong drift carries spot to the barrier late. Until then no observation matters, so a leap is exact.
    let clear = 0;
    while (clear < last && isWithin(coneAt(clear), mesh.range)) clear++;
    if (clear < SHORTEST_LEAP) return stepped(start, last, 0);
    const { first, values } = leap(mesh, EVERYWHERE, stepped(start, last, clear), coneAt(0), clear, step, reach);
    return { first, values: coupon === 0 ? values : values.map((value) => value - Math.expm1(-step.interest * clear)) };
  }

  const before = stepped(start, last, last - EDGE_STEPS);
  const { first, values } = leap(mesh, mesh.range, before, coneAt(EDGE_STEPS), steps, step, reach);
  const exact = share < 1 ? stepped(before, last - EDGE_STEPS, EDGE_STEPS).values : undefined;
  for (let node = 0; node < values.length; node++) {
    if (coupon !== 0) values[node] += interestOverLeap(mesh.range, mesh.position(first, node), steps, step);
    if (exact) values[node] += (1 - share) * (exact[node] - values[node]);
  }
  return stepped({ first, values }, EDGE_STEPS, 0);
}

/**
 * The mean of a slice from `x`, over paths that are in `live` after `wait`, which is one step before the slice's date.
 * A Brownian bridge gives that chance, which is smooth across the slice however short the wait is.
 */
function meanThroughObservation(
  mesh: Mesh,
  { first, values }: Slice,
  live: Range,
  wait: number,
  drift: number,
  x: number,
  reach: number,
): Slopes {
  const deviation = Math.sqrt(wait + 1);
  const centre = x + drift * (wait + 1);
  const [share, bridge] = [wait / (wait + 1), Math.sqrt(wait / (wait + 1))];
  const pull = (1 - share) / bridge;
  const from = ORDER * Math.max(mesh.panelOf(centre - reach * deviation) - first, 0);
  const to = Math.min(ORDER * (mesh.panelOf(centre + reach * deviation) + 1 - first), values.length);
  const sums: Slopes = [0, 0, 0, 0];
  for (let node = from; node < to; node++) {
    const y = mesh.position(first, node);
    const middle = x + share * (y - x);
    // The chance and its derivatives to x, a barrier at a time.
    let c0 = -1;
    let c1 = 0;
    let c2 = 0;
    let c3 = 0;
    for (let side = 1; side >= -1; side -= 2) {
      const u = (side > 0 ? middle - live.low : live.high - middle) / bridge;
      c0 += u > 9 ? 1 : u < -9 ? 0 : normalCdf(u);
      if (Math.abs(u) > 9) continue;
      const slope = side * pull * normalPdf(u);
      c1 += slope;
      c2 -= slope * side * pull * u;
      c3 += slope * pull * pull * (u * u - 1);
    }
    // The density's derivatives are itself times Hermite polynomials.
    const z = (y - centre) / deviation;
    const h1 = z / deviation;
    const h2 = (z * z - 1) / (wait + 1);
    const h3 = (h1 * (z * z - 3)) / (wait + 1);
    const weight = (values[node] * mesh.weights[node % ORDER] * normalPdf(z)) / deviation;
    sums[0] += weight * c0;
    sums[1] += weight * (c1 + h1 * c0);
    sums[2] += weight * (c2 + 2 * h1 * c1 + h2 * c0);
    sums[3] += weight * (c3 + 3 * (h1 * c2 + h2 * c1) + h3 * c0);
  }
  return sums;
}

/** Sets a claim up. Spots are solved for a stretch at a time, as they are asked about, and the stretches are kept. */
export function claimValue(claim: Claim, dynamics: Dynamics): ClaimValue {
  const { count, interval, afterLast, live, units, cash } = claim;
  const { vol, rate } = dynamics;
  const dates = count + (afterLast > 0 ? 1 : 0);
  const paidOver = count > 0 && afterLast === 0 ? overlap(claim, live) : claim;
  if (isEmpty(paidOver)) return () => [0, 0, 0, 0];
  if (count === 0 || dates === 1) return (wait, x) => [...bandValue(3, claim, paidOver, dynamics, wait)(x)] as Slopes;

  const gap = count === 1 ? afterLast : interval;
  const unit = vol * Math.sqrt(gap);
  const drift = (dynamics.drift * gap) / unit;
  const mesh = new Mesh(inUnits(dates === 2 ? paidOver : live, unit));
  const stretch = Math.max(16, 2 * Math.sqrt(count));
  const coupon = { units: 0, cash: claim.earnsInterest ? -Math.expm1(-rate * interval) : 0 };
  const liveInUnits = inUnits(live, unit);
  // Waits this close share a solution. With a large drift they must be close, or spot could be anywhere.
  const grain = 1 / Math.max(Math.abs(drift), 1);

  const solve = (number: number, longest: number): ClaimValue => {
    // A call's value comes from further up than its chance does.
    const reach = REACH + unit * Math.sqrt(longest + count + afterLast / gap);
    const coneAt = (steps: number): Range => {
      const time = longest + 1 + steps;
      const [spread, early, late] = [reach * Math.sqrt(time), drift * (time - 1.02 * grain), drift * time];
      return {
        low: number * stretch + Math.min(early, late) - spread,
        high: (number + 1) * stretch + Math.max(early, late) + spread,
      };
    };
    // Where the outcome is certain there is a closed form, whose derivatives hold at any vol.
    let survived = 0;
    while (survived < count && isWithin(coneAt(survived - 1), liveInUnits)) survived++;
    if (survived === count) {
      const rest = claim.earnsInterest ? 0 : (count - 1) * interval + afterLast;
      return (years, x) => [...bandValue(3, claim, claim, dynamics, years + rest)(x)] as Slopes;
    }
    if (isEmpty(overlap(coneAt(survived - 1), liveInUnits))) {
      const earned = claim.earnsInterest ? -Math.expm1(-rate * interval * survived) : 0;
      return (years) => [earned * Math.exp(-rate * years), 0, 0, 0];
    }
    const slice =
      dates === 2
        ? mesh.slice(coneAt(0), (y) => units * Math.exp(y * unit) + cash)
        : induct(claim, dynamics, mesh, coneAt, reach);
    return (years, x) => {
      const means = meanThroughObservation(mesh, slice, liveInUnits, years / gap, drift, x / unit, reach);
      const earned = coupon.cash === 0 ? undefined : bandValue(3, coupon, live, dynamics, years)(x);
      const discount = Math.exp(-rate * (years + gap));
      return means.map((mean, order) => (discount * mean) / unit ** order + (earned?.[order] ?? 0)) as Slopes;
    };
  };

  const stretches = new Map<string, ClaimValue>();
  return (years, x) => {
    const [number, grains] = [Math.floor(x / unit / stretch), Math.ceil(years / gap / grain - 0.01)];
    const key = `${number} ${grains}`;
    if (!stretches.has(key)) stretches.set(key, solve(number, (grains + 0.01) * grain));
    return stretches.get(key)!(years, x);
  };
}
