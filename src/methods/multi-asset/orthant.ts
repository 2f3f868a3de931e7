import { checkpoint } from "../../budget";
import { integrateAdaptively } from "../../math/adaptive";
import { bivariateCdf, roughBivariateCdf } from "../../math/bivariate";
import { normalCdf, normalPdf } from "../../math/normal";
import { splitsOf } from "./lognormal";

type Vector = readonly number[];

/** Rounding can take a conditional variance of a singular matrix below zero. */
const LEAST_VARIANCE = 1e-20;

/** Under a tolerance this loose, a chance or a density below the second number is not worth finding. */
const [ROUGH, NEGLIGIBLE] = [1e-4, 1e-7];

const negligibleAt = (tolerance: number): number => (tolerance > ROUGH ? NEGLIGIBLE : 0);
const deviationOf = (variance: number): number => Math.sqrt(Math.max(variance, LEAST_VARIANCE));
const inRange = (rho: number): number => Math.max(-1, Math.min(1, rho));

/** The chance that some correlated standard normals are all below their limits, and its derivatives to those limits. */
export class Orthant {
  private known?: number;
  private readonly faces: Orthant[] = [];

  /** `tolerance` is for the three-point rule within each quadrature, as a share of the least marginal chance. */
  constructor(
    private readonly limits: Vector,
    private readonly correlations: readonly Vector[],
    private readonly tolerance: number,
  ) {}

  chance(): number {
    return (this.known ??= chanceBelow(this.limits, this.correlations, this.tolerance));
  }

  /** The derivative along each of some moves of the limits, in turn. */
  slope(moves: readonly Vector[]): number {
    if (moves.length === 0) return this.chance();
    const [first, ...later] = moves;
    let total = 0;
    for (let j = 0; j < first.length; j++) {
      const density = first[j] && normalPdf(this.limits[j]);
      if (density <= negligibleAt(this.tolerance)) continue;
      if (later.length === 0) total += first[j] * density * this.face(j).chance();
      else total += first[j] * density * this.faceSlope(j, later);
    }
    return total;
  }

  /** Leibniz's rule for one normal's density times the others' chance, over that density. */
  private faceSlope(j: number, moves: readonly Vector[]): number {
    let total = 0;
    for (const [onDensity, onFace] of splitsOf(moves)) {
      // The density's derivatives follow Hermite's recurrence.
      let [before, factor] = [0, 1];
      for (let k = 0; k < onDensity.length; k++) [before, factor] = [factor, -this.limits[j] * factor - k * before];
      for (const move of onDensity) factor *= move[j];
      if (factor !== 0) total += factor * this.face(j).slope(onFace.map((move) => this.given(j, move)));
    }
    return total;
  }

  /** The others' limits, or a move of them, in standard units once normal `j` is known. */
  private given(j: number, vector: Vector): number[] {
    const others: number[] = [];
    this.correlations[j].forEach((rho, i) => {
      if (i !== j) others.push((vector[i] - rho * vector[j]) / deviationOf(1 - rho * rho));
    });
    return others;
  }

  /** The orthant of the others, with normal `j` on its limit. */
  private face(j: number): Orthant {
    if (!this.faces[j]) {
      const { limits, correlations, tolerance } = this;
      const partial = (row: Vector): Vector =>
        this.given(j, row).map((covariance) => inRange(covariance / deviationOf(1 - row[j] * row[j])));
      const left = correlations.filter((_, i) => i !== j).map(partial);
      this.faces[j] = new Orthant(this.given(j, limits), left, tolerance);
    }
    return this.faces[j];
  }
}

/** The chance of the `rest` once `pivot` and `partner` are on their limits, with the pivot's correlations scaled. */
function restGiven(
  limits: Vector,
  correlations: readonly Vector[],
  [pivot, partner]: readonly number[],
  tolerance: number,
): (scale: number, sine: number, cosine: number) => number {
  const rest = limits.map((_, i) => i).filter((i) => i !== pivot && i !== partner);
  const [toPivot, toPartner] = [correlations[pivot], correlations[partner]];
  const [loadings, deviations, bounds] = [rest.slice(), rest.slice(), rest.slice()];
  const partial = rest.map(() => rest.map(() => 1));
  return (scale, sine, cosine) => {
    // The part of the pivot that is independent of its partner.
    const surprise = (limits[pivot] - sine * limits[partner]) / cosine;
    for (let a = 0; a < rest.length; a++) {
      const i = rest[a];
      loadings[a] = (scale * toPivot[i] - sine * toPartner[i]) / cosine;
      deviations[a] = deviationOf(1 - toPartner[i] * toPartner[i] - loadings[a] * loadings[a]);
      bounds[a] = (limits[i] - toPartner[i] * limits[partner] - loadings[a] * surprise) / deviations[a];
      for (let b = 0; b < a; b++) {
        const covariance = correlations[i][rest[b]] - toPartner[i] * toPartner[rest[b]] - loadings[a] * loadings[b];
        partial[a][b] = partial[b][a] = inRange(covariance / (deviations[a] * deviations[b]));
      }
    }
    return chanceBelow(bounds, partial, tolerance);
  };
}

/** The normal that is least tied to the others, which makes for the shortest integrals. */
function loosest(correlations: readonly Vector[]): number {
  const ties = correlations.map((row, i) =>
    row.reduce((most, rho, j) => (j === i ? most : Math.max(most, rho * rho)), 0),
  );
  return ties.indexOf(Math.min(...ties));
}

/**
 * Plackett (1954): start with one normal independent of the rest, and integrate as its correlations grow. Each step
 * takes away two dimensions, so five normals need a double integral.
 */
function chanceBelow(limits: Vector, correlations: readonly Vector[], tolerance: number): number {
  if (limits.length < 2) return limits.length === 0 ? 1 : normalCdf(limits[0]);
  if (limits.length === 2)
    return (tolerance > ROUGH ? roughBivariateCdf : bivariateCdf)(limits[0], limits[1], correlations[0][1]);
  const without = (dropped: number): number => {
    const kept = (_: unknown, i: number): boolean => i !== dropped;
    const left = correlations.filter(kept).map((row) => row.filter(kept));
    return chanceBelow(limits.filter(kept), left, tolerance);
  };
  const [lowest, highest] = [Math.min(...limits), Math.max(...limits)];
  const most = normalCdf(lowest);
  if (most <= negligibleAt(tolerance)) return 0;
  if (highest > Math.hypot(Math.min(lowest, 0), tolerance > ROUGH ? 4.5 : 8.5)) return without(limits.indexOf(highest));

  checkpoint();
  const pivot = loosest(correlations);
  let total = normalCdf(limits[pivot]) * without(pivot);
  correlations[pivot].forEach((rho, partner) => {
    if (partner === pivot || rho === 0) return;
    const [x, y, angle] = [limits[pivot], limits[partner], Math.asin(rho)];
    const rest = restGiven(limits, correlations, [pivot, partner], tolerance);
    // The nodes crowd towards the end, where a singular matrix has a square root.
    const integrand = (toGo: number): number => {
      const reached = angle * (1 - toGo * toGo);
      const [sine, cosine] = [Math.sin(reached), Math.cos(reached)];
      const density = Math.exp(-0.5 * (((x - sine * y) / cosine) ** 2 + y * y));
      return density > Math.max(1e-16, negligibleAt(tolerance)) * most
        ? (toGo * angle * density * rest(sine / rho, sine, cosine)) / Math.PI
        : 0;
    };
    total += integrateAdaptively(integrand, [0, 1], { relative: 0, absolute: tolerance * most }).value;
  });
  return Math.max(0, Math.min(most, total));
}
