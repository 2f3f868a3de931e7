import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot, lengthOf } from "../../math/vectors";

/**
 * A basket's legs: its weighted forwards, and last of all minus the strike. A leg ends at amount·exp(loadings·u less
 * half their variance), for independent standard normals u. The option is on the legs' sum.
 */
export interface Legs {
  amounts: readonly number[];
  loadings: readonly (readonly number[])[];
}

/** One of the directions across the lines. */
export interface Factor {
  /** Each leg's. */
  loadings: number[];
  /** Where the likeliest point of exercise lies along it. */
  centre: number;
  /** How much it bends the integrand. Gauss-Hermite gains ln(1 + 2/bend) in log-accuracy with each node. */
  bend: number;
}

/** The rotation of Choi (2018): the option has a closed form along one direction, and the others matter little. */
export interface Conditioning {
  /** Each leg's loading along the lines. */
  slopes: number[];
  /** Whether the legs' sum rises along every line that matters, and so crosses zero once at most. */
  rising: boolean;
  /** The cosine between the lines and the direction in which the sum rises fastest. */
  strength: number;
  /** Where the likeliest point of exercise lies along the lines. */
  start: number;
  /** Largest first. */
  factors: Factor[];
}

/** ln(long legs / short legs) at a point, its gradient, and each leg's share of its own side. */
function balanceAt(
  { amounts, loadings }: Legs,
  point: readonly number[],
): { level: number; gradient: number[]; shares: number[] } {
  const values = amounts.map(
    (amount, i) => amount * Math.exp(dot(loadings[i], point) - dot(loadings[i], loadings[i]) / 2),
  );
  const [long, short] = [1, -1].map((side) => values.reduce((total, value) => total + Math.max(side * value, 0), 0));
  const shares = values.map((value) => value / (value > 0 ? long : short));
  const gradient = point.map((_, k) => shares.reduce((total, share, i) => total + share * loadings[i][k], 0));
  return { level: Math.log(long / short), gradient, shares };
}

/** Beyond this many standard deviations an option is worth nothing, and the search can stop. */
const FURTHEST = 12;

/** The likeliest point at which the sum is zero, by damped steps of Hasofer and Lind. The origin if none is found. */
function likeliestExercise(legs: Legs): number[] {
  const origin = legs.loadings[0].map(() => 0);
  let point = origin;
  for (let step = 0; step < 40; step++) {
    const { level, gradient } = balanceAt(legs, point);
    const steepness = lengthOf(gradient);
    const distance = Math.max(-FURTHEST, Math.min(FURTHEST, (dot(gradient, point) - level) / steepness));
    const move = point.map((each, k) => (distance * gradient[k]) / steepness - each);
    const length = lengthOf(move);
    if (Number.isNaN(length)) return origin;
    if (length < 1e-3 || (step === 39 && length < 0.5)) return point;
    const damping = step < 4 ? 1 : 0.4;
    point = point.map((each, k) => each + damping * move[k]);
  }
  return origin;
}

/** The nearest direction along which no leg falls, by Hildreth's projections. Its length is the cosine between them. */
function risingDirection({ amounts, loadings }: Legs, steepest: readonly number[]): number[] | undefined {
  const normals = loadings.map((row, i) => row.map((each) => (Math.sign(amounts[i]) * each) / (lengthOf(row) || 1)));
  const direction = [...steepest];
  const pushes = normals.map(() => 0);
  for (let pass = 0; pass < 500; pass++) {
    let largest = 0;
    normals.forEach((normal, i) => {
      const push = Math.max(-dot(normal, direction), -pushes[i]);
      pushes[i] += push;
      for (let k = 0; k < direction.length; k++) direction[k] += push * normal[k];
      largest = Math.max(largest, Math.abs(push));
    });
    if (largest < 1e-9) return direction;
  }
  return undefined;
}

/** An outcome this many standard deviations from the likeliest exercise has no bearing on a price. */
const REMOTE = 5;

/** Whether the sum rises along a direction everywhere near a point, though some legs fall. */
function risesAround({ amounts, loadings }: Legs, point: readonly number[], direction: readonly number[]): boolean {
  const rises = amounts.map((amount, i) => amount * dot(loadings[i], direction) * Math.exp(dot(loadings[i], point)));
  const { level, shares } = balanceAt({ amounts: rises, loadings }, scaled(point, 0));
  // The falling legs may catch up together, or any one of them may do so alone.
  const isTame = (share: number, i: number): boolean =>
    !(share < 0) || Math.log1p(Math.expm1(level) / -share) > REMOTE * lengthOf(loadings[i]);
  return level > 0 && shares.every(isTame) && lengthOf(likeliestExercise({ amounts: rises, loadings })) > REMOTE;
}

/** The principal axes of some moves, largest first, each with the moves' sum of squares along it. */
function principalAxes(moves: number[][]): { axis: number[]; squares: number }[] {
  const matrix = new Matrix(moves);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix.transpose().mmul(matrix), {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((squares, k) => ({ axis: eigenvectorMatrix.getColumn(k), squares })).reverse();
}

function scaled(vector: readonly number[], factor: number): number[] {
  return vector.map((each) => each * factor);
}

/** Lines weaker than this leave too much to the other directions, so lines that may cross twice are used instead. */
const LEAST_STRENGTH = 0.25;
/** A variance below this share of the largest is rounding. */
const NEGLIGIBLE = 1e-13;

/** The legs must have both signs. A `lasting` conditioning stays valid for other amounts of the same signs. */
export function conditioningOf(legs: Legs, lasting: boolean = false): Conditioning {
  const { amounts, loadings } = legs;
  const point = likeliestExercise(legs);
  const { gradient, shares } = balanceAt(legs, point);
  const gross = amounts.reduce((total, amount) => total + Math.abs(amount), 0);
  const weights = shares.map((share, i) => Math.abs(share) + (0.1 * Math.abs(amounts[i])) / gross);
  const whole = loadings.reduce((total, row, i) => total + weights[i] * dot(row, row), 0);

  // A basket that is hedged to first order has no steepest direction.
  const steepness = lengthOf(gradient);
  const hedged = !(steepness > 1e-6 * Math.sqrt(whole));
  const steepest = hedged
    ? principalAxes(loadings.map((row, i) => scaled(row, Math.sqrt(weights[i]))))[0].axis
    : scaled(gradient, 1 / steepness);
  const safe = !lasting && risesAround(legs, point, steepest) ? steepest : risingDirection(legs, steepest);
  const rising = safe !== undefined && lengthOf(safe) > LEAST_STRENGTH;
  const strength = rising ? lengthOf(safe) : 1;
  const line = scaled(rising ? safe : steepest, 1 / strength);

  const slopes = loadings.map((row) => dot(row, line));
  const acrossOf = (vector: readonly number[]): number[] => {
    const along = dot(vector, line);
    return vector.map((each, k) => each - along * line[k]);
  };
  const across = loadings.map(acrossOf);
  // A factor moves the crossing through each leg's convexity, and at first order where the lines are askew.
  const leverage = 1 + 1 / (hedged ? Math.sqrt(whole) : steepness * strength);
  const convexities = across.map((row, i) => scaled(row, Math.sqrt(weights[i] * leverage)));
  const factors = principalAxes([...convexities, scaled(acrossOf(steepest), 1 / strength)])
    .filter(({ squares }) => squares > NEGLIGIBLE * (whole * leverage + 1 / strength - 1))
    .map(({ axis, squares }) => ({
      loadings: across.map((row) => dot(row, axis)),
      centre: dot(point, axis),
      bend: squares,
    }));
  return { slopes, rising, strength, start: dot(point, line), factors };
}

/** Factors whose bends are within this ratio of their neighbours' are alike. */
const ALIKE = 1.5;

/** Turns alike factors among themselves, by Gram and Schmidt, so that each in turn takes what is left of one leg. */
function alignedWithLegs(alike: readonly Factor[]): Factor[] {
  const byLeg = alike[0].loadings.map((_, i) => alike.map(({ loadings }) => loadings[i]));
  const centres = alike.map(({ centre }) => centre);
  let rests = byLeg;
  return alike.map(({ bend }) => {
    const lengths = rests.map(lengthOf);
    const longest = Math.max(...lengths);
    const leg = lengths.findIndex((length) => length >= 0.15 * longest);
    const axis = scaled(rests[leg], 1 / lengths[leg]);
    rests = rests.map((rest) => {
      const along = dot(rest, axis);
      return rest.map((each, k) => each - along * axis[k]);
    });
    return { loadings: byLeg.map((row) => dot(row, axis)), centre: dot(centres, axis), bend };
  });
}

/**
 * Principal axes of nearly equal size spin at the least change of market, and quasi-random points with them, so a price's
 * small error would jump about. These axes turn only as fast as the market moves, so that bumps agree with greeks.
 */
export function steadied(conditioning: Conditioning): Conditioning {
  const groups: Factor[][] = [];
  conditioning.factors.forEach((factor, k, all) => {
    if (k > 0 && all[k - 1].bend < ALIKE * factor.bend) groups[groups.length - 1].push(factor);
    else groups.push([factor]);
  });
  return { ...conditioning, factors: groups.flatMap(alignedWithLegs) };
}
