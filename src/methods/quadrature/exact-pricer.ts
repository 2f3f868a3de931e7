import type { Pricer } from "../../products/contract";
import type { SpotDerivative } from "../spot-greeks";
import { type Claim, Probe } from "./claim";
import { type Axis, chainRule, factorsOf, highestOrder, widened } from "./factors";
import type { Period } from "../term-structure";
import { type Grade, Quadrature } from "./quadrature";

/** By a derivative's order, the thinnest axis that its rounding errors allow. */
const THINNEST = [1e-5, 1e-3, 1e-3, 5e-3];
/** An axis is thin below this spread, and an asset below this share of another's deviation. */
const THIN_BELOW = 0.03;

const FINE: Grade = { nodes: [8, 10], roughness: 1e-6, tail: 1e-9 };
const THREE_ASSETS: Grade = { nodes: [7, 8], roughness: 1e-4, tail: 1e-7 };
/** A gamma across a thin axis is a small difference of large sums. */
const THIN: Grade = { nodes: [12, 14], roughness: 1e-6, tail: 1e-17, even: true };

/** Puts the probe's origin at the mean of the log spots at the period's end. */
export function centre({ origin }: Probe, { means }: Period, spots: ArrayLike<number>): void {
  for (let i = 0; i < origin.length; i++) origin[i] = Math.log(spots[i]) + means[i];
}

/** The value of a claim that falls due at the end of a period, by a quadrature for each call. */
export function exactPricer(
  claim: Claim,
  period: Period,
  axes: readonly Axis[],
  wanted: readonly SpotDerivative[],
): Pricer {
  const factors = factorsOf(axes, period.deviations);
  const probe = new Probe(claim, factors, period.means.slice());
  const evenness = Math.min(...period.deviations) / Math.max(...period.deviations);
  const thin = Math.min(axes[axes.length - 1].spread, evenness) < THIN_BELOW;
  const quadrature = new Quadrature(probe, highestOrder(wanted), thin ? THIN : axes.length > 2 ? THREE_ASSETS : FINE);
  const inSpots = chainRule(factors, wanted, period.discount);
  return (spots) => {
    centre(probe, period, spots);
    return inSpots(quadrature.mean(), spots);
  };
}

/** Sets up an exact pricer on axes that are no thinner than each derivative can bear. */
export function acrossThinAxes(
  axes: readonly Axis[],
  wanted: readonly SpotDerivative[],
  setUp: (axes: readonly Axis[], wanted: readonly SpotDerivative[]) => Pricer,
): Pricer {
  const spreads = wanted.map(({ length }) => Math.max(axes[axes.length - 1].spread, THINNEST[length]));
  const groups = [...new Set(spreads)].map((spread) => {
    const places = [...wanted.keys()].filter((w) => spreads[w] === spread);
    return {
      places,
      price: setUp(
        widened(axes, spread),
        places.map((w) => wanted[w]),
      ),
    };
  });
  const results = new Float64Array(wanted.length);
  return (spots) => {
    for (const { places, price } of groups) price(spots).forEach((value, p) => (results[places[p]] = value));
    return results;
  };
}
