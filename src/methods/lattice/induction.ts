// Backward induction by Gaussian convolution: the value before each fixing is a quintic spline on a lattice (lattice.ts),
// integrated across the fixing's edges. Prices agree with 65,536 quasi-random paths to 0.04%.
import { longWorkAhead } from "../../budget";
import { dot, lengthOf } from "../../math/vectors";
import { type Claim, Probe } from "../quadrature/claim";
import { type Axis, type Factors, factorsOf } from "../quadrature/factors";
import type { Smoother } from "./lattice";
import type { Period } from "../term-structure";
import { PathSpline } from "./path-spline";
import type { Spline } from "./spline";

/** A trade's value just after a fixing, as a function of the log spots then. */
export type Continuation = (logs: readonly number[]) => number;

/** Where the spots start from, and how far from there the lattices must reach. */
export interface Region {
  logs: readonly number[];
  /** The half-sides of a box around `logs`, as moves of the log spots. */
  sides: readonly (readonly number[])[];
  /** Standard deviations to cover at each fixing. */
  reach: number;
  /** The same for assets that move independently, as they nearly may in a simulation with a shifted correlation. */
  reachApart: number;
  /** The claims will serve hedge ratios only. */
  onPaths?: boolean;
}

export interface Induction {
  periods: readonly Period[];
  axes: readonly Axis[];
  /** The claim at the end of a period, given what follows it. Nothing follows the last. */
  claimAt(period: number, next?: Continuation): Claim;
  /** The log spots at which every lattice has a node, so that its small errors stay put when the market is bumped. */
  anchor: readonly number[];
  smoother: Smoother;
}

/** By the number of assets, the most cells on a side of a lattice. */
const MOST_CELLS = [20_000, 900];
/** About 20 ms of work. */
const QUICK_CELLS = 30_000;

function addCovariance(covariance: number[][], { loadings }: Factors): number[][] {
  return covariance.map((row, i) => row.map((each, j) => each + dot(loadings[i], loadings[j])));
}

/** How far the region has spread along one axis, whose row of the factors' inverse is given. */
function halfWidth(row: readonly number[], covariance: number[][], { sides, reach, reachApart }: Region): number {
  const together = Math.sqrt(
    Math.max(
      dot(
        row,
        covariance.map((each) => dot(each, row)),
      ),
      0,
    ),
  );
  const apart = Math.sqrt(
    dot(
      row,
      covariance.map((each, i) => each[i] * row[i]),
    ),
  );
  return sides.reduce((sum, side) => sum + Math.abs(dot(row, side)), Math.max(reach * together, reachApart * apart));
}

/**
 * A period's factors. A move that is tiny beside the spread so far would need too many cells. So a vol next to nothing is
 * raised a little, and a correlation next to ±1 is eased, with each asset's variance kept.
 */
function affordableFactors(
  axes: readonly Axis[],
  deviations: readonly number[],
  spacing: number,
  widthAlong: (row: number[]) => number,
): Factors {
  const widest = spacing * MOST_CELLS[axes.length - 1];
  const raised = deviations.map((deviation, i) =>
    Math.max(deviation, (2 * widthAlong(deviations.map((_, j) => Number(i === j)))) / widest),
  );
  // The variance that is added is independent of the other asset.
  const kept = deviations.reduce((share, deviation, i) => (share * deviation) / raised[i], 1);
  const diluted = axes.map(({ spread, direction }) => ({
    spread: Math.sqrt(kept * spread ** 2 + (1 - kept)),
    direction,
  }));
  const { inverse } = factorsOf(diluted, raised);
  const eased = diluted.map(({ spread, direction }, a) => ({
    spread: spread * Math.max(widthAlong(inverse[a]) / widest, 1),
    direction,
  }));
  const { loadings } = factorsOf(eased, raised);
  return factorsOf(
    eased,
    raised.map((deviation, i) => (deviation * deviation) / lengthOf(loadings[i])),
  );
}

/** Reads a lattice at the log spots plus their offsets. */
function readerOf(spline: Spline, factors: Factors, offsets: readonly number[], discount: number): Continuation {
  const inverse = Float64Array.from(factors.inverse.flat());
  const z = offsets.slice();
  return (logs) => {
    for (let a = 0, at = 0; a < z.length; a++) {
      z[a] = 0;
      for (let i = 0; i < z.length; i++) z[a] += inverse[at++] * (logs[i] + offsets[i]);
    }
    return discount * spline.at(z, 0)[0];
  };
}

/** The same on two assets, more quickly, for hedge ratios. */
function pathReaderOf(exact: Spline, factors: Factors, offsets: readonly number[], discount: number): Continuation {
  const spline = new PathSpline(exact);
  const [[a, b], [c, d]] = factors.inverse;
  return (logs) => {
    const first = logs[0] + offsets[0];
    const second = logs[1] + offsets[1];
    return discount * spline.valueAt(a * first + b * second, c * first + d * second);
  };
}

/** Backward induction on lattices. Gives the claim at the end of each period. */
export function induce({ periods, axes, claimAt, anchor, smoother }: Induction, region: Region): Claim[] {
  const { spacing } = smoother;
  let covariance = anchor.map(() => anchor.map(() => 0));
  let centre = anchor.map((log, i) => region.logs[i] - log + periods[0].means[i]);
  const steps = periods.slice(1).map(({ means, deviations }, k) => {
    covariance = addCovariance(covariance, factorsOf(axes, periods[k].deviations));
    centre = centre.map((each, i) => each + means[i]);
    const factors = affordableFactors(axes, deviations, spacing, (row) => 2 * halfWidth(row, covariance, region));
    const cells = factors.inverse.map((row) => Math.ceil((2 * halfWidth(row, covariance, region)) / spacing) + 2);
    const first = factors.inverse.map((row, a) => Math.round(dot(row, centre) / spacing - cells[a] / 2));
    return { factors, block: { spacing, first, cells } };
  });
  if (steps.reduce((sum, { block }) => sum + block.cells.reduce((a, b) => a * b), 0) > QUICK_CELLS) longWorkAhead();

  const claims: Claim[] = [];
  claims[steps.length] = claimAt(steps.length);
  for (let k = steps.length; k > 0; k--) {
    const { factors, block } = steps[k - 1];
    const { means, discount } = periods[k];
    const exact = smoother.smooth(new Probe(claims[k], factors, anchor.slice()), block);
    const offsets = means.map((mean, i) => mean - anchor[i]);
    const read = region.onPaths && axes.length === 2 ? pathReaderOf : readerOf;
    claims[k - 1] = claimAt(k - 1, read(exact, factors, offsets, discount));
  }
  return claims;
}
