// The boundary in a flat and ordinary market, in a few microseconds. It is the smooth-pasting equation of Andersen, Lake
// and Offengenden (2016), on one panel and with a fixed quadrature, solved by Newton's method in place of their iteration.
// Its order is the lowest that leaves an error in price below 7e-7 of spot.
import { lookUpExp } from "../../math/exp-table";
import { gaussLegendre } from "../../math/gauss";
import { solveInPlace } from "../../math/linear";
import { lookUpNormal, NORMAL } from "../../math/normal-table";
import {
  abscissa,
  type Boundary,
  type Collocation,
  collocation,
  edgeThrough,
  NOTHING_ACCRUED,
  panelOver,
  polynomial,
  type Regime,
} from "./boundary";

/**
 * The error grows with the carry that exercise earns on the edge until expiry. These are the most that each order bears,
 * measured against `march` on 5,000 markets. An edge bends where the strike's pull takes over from a yield above the rate.
 */
const GRADES = [
  { order: 4, power: 2, points: 4, plain: 0.007, bentPut: 3e-4, bentCall: 3e-4 },
  { order: 5, power: 4, points: 5, plain: 0.075, bentPut: 0, bentCall: 0 },
  { order: 5, power: 2, points: 5, plain: 0, bentPut: 1.1e-3, bentCall: 1.1e-3 },
  { order: 6, power: 2, points: 5, plain: 0.1, bentPut: 2e-3, bentCall: 3.3e-3 },
  { order: 7, power: 2, points: 6, plain: 0.24, bentPut: 5e-3, bentCall: 0.012 },
  { order: 8, power: 2, points: 7, plain: 0.45, bentPut: 7e-3, bentCall: 0.033 },
  { order: 10, power: 2, points: 9, plain: 0, bentPut: 0.035, bentCall: 0.15 },
  { order: 12, power: 2, points: 11, plain: 0, bentPut: 0.12, bentCall: 0 },
];
const MOST_ORDER = 12;
const MOST_PASSES = 10;
/** Newton's method stops at a step of this many standard deviations. A bump is small, so after one it goes further. */
const SETTLED = { fresh: 2e-3, bumped: 2e-4 };

/** What depends only on the order. Times are shares of the time to expiry. */
interface Scheme {
  order: number;
  /** For each node. */
  count: number;
  nodes: Collocation;
  roots: Float64Array;
  /** By point: the square root of the time ahead, its inverse, and the weight. */
  ahead: Float64Array;
  perAhead: Float64Array;
  weights: Float64Array;
  /** By node, then by point: the node's share in the edge there. */
  blends: Float64Array;
}

function schemeOf({ order, power, points: count }: (typeof GRADES)[number]): Scheme {
  const [nodes, rule] = [collocation(order, power), gaussLegendre(count)];
  // As in `Carry`, the time ahead goes as z², where z = 1 − t².
  const points = nodes.shares.flatMap((share) =>
    rule.nodes.map((t, k) => ({ share, z: 1 - t * t, weight: 4 * share * (1 - t * t) * t * rule.weights[k] })),
  );
  const ahead = Float64Array.from(points, ({ share, z }) => Math.sqrt(share) * z);
  const blends = [...nodes.bases, [0]].flatMap((basis) =>
    points.map(({ share, z }) => polynomial(basis, abscissa(share * (1 - z * z), power))),
  );
  return {
    order,
    count,
    nodes,
    roots: Float64Array.from(nodes.shares, Math.sqrt),
    ahead,
    perAhead: ahead.map((root) => 1 / root),
    weights: Float64Array.from(points, ({ weight }) => weight),
    blends: Float64Array.from(blends),
  };
}

const schemes: Scheme[] = [];
const levels = new Float64Array(MOST_ORDER);
const system = new Float64Array(MOST_ORDER * (MOST_ORDER + 1));
/** The weights, discounted at the yield. */
const discounted = new Float64Array(MOST_ORDER * MOST_ORDER);
/** The edge at each point, and then the derivative to it there. */
const atPoints = new Float64Array(MOST_ORDER * MOST_ORDER);
const toExpiry = new Float64Array(MOST_ORDER);

/** One step of Newton's method on `levels`. Gives its size. Here the rate, the yield and the deviation are to expiry. */
function improve(scheme: Scheme, rate: number, income: number, deviation: number): number {
  const { order, count, roots, ahead, perAhead, blends } = scheme;
  const points = ahead.length;
  const per = 1 / deviation;
  const drift = (rate - income) * per + deviation / 2;
  // Short loops are slow, so nodes go two at a time. An odd order has a last node with no share in anything.
  for (let at = 0; at < points; at++) atPoints[at] = blends[at] * levels[0] + blends[points + at] * levels[1];
  for (let i = 2; i < order; i += 2) {
    const first = levels[i];
    const second = i + 1 < order ? levels[i + 1] : 0;
    for (let at = 0, from = i * points; at < points; at++, from++)
      atPoints[at] += blends[from] * first + blends[from + points] * second;
  }
  for (let j = 0, at = 0; j < order; j++) {
    const x = levels[j];
    const own = per / roots[j];
    lookUpNormal(x * own + drift * roots[j]);
    let slope = toExpiry[j] * NORMAL[0];
    let bend = toExpiry[j] * NORMAL[1] * own;
    for (let k = 0; k < count; k++, at++) {
      const level = atPoints[at];
      const steepness = per * perAhead[at];
      const d1 = (x - level) * steepness + drift * ahead[at];
      lookUpNormal(d1);
      const density = discounted[at] * NORMAL[1] * steepness;
      const onEdge = density * (rate * lookUpExp(-level) - income);
      const tilted = onEdge * d1 * steepness;
      slope += income * discounted[at] * NORMAL[0] - onEdge;
      bend += income * density + tilted;
      atPoints[at] = onEdge - tilted;
    }
    const row = j * (order + 1);
    for (let i = 0; i < order; i += 2) {
      let first = 0;
      let second = 0;
      for (let k = at - count, from = i * points + k; k < at; k++, from++) {
        first += atPoints[k] * blends[from];
        second += atPoints[k] * blends[from + points];
      }
      system[row + i] = first;
      system[row + i + 1] = second;
    }
    system[row + j] += bend;
    system[row + order] = -slope;
  }
  solveInPlace(system, order);
  let largest = 0;
  for (let j = 0; j < order; j++) {
    const step = system[j * (order + 1) + order];
    // The equation curves like a normal tail, so a full step up overshoots, and one down falls short.
    const share = Math.max(-0.4, Math.min(0.4, (step * per) / roots[j]));
    levels[j] += share * (1 - 0.47 * share) * deviation * roots[j];
    largest = Math.max(largest, Math.abs(step) * per);
  }
  return largest;
}

/** Fitted, to save Newton a pass or two. The arguments are to expiry. */
function firstGuess(rate: number, income: number, deviation: number): number {
  const earned = Math.max(rate - income, 0) / deviation + 1.6 * rate;
  const fromStrike = -deviation * (Math.sqrt(0.8 * Math.log(1 + 1 / (5.9 * earned * earned))) + 0.1 + 0.03 * deviation);
  if (income <= 0) return fromStrike;
  const fromRatio = Math.log(rate / income) - (0.635 - 0.03 * deviation) * deviation;
  // The lower of the two, with the corner rounded.
  const gap = fromStrike - fromRatio;
  return (fromStrike + fromRatio - Math.sqrt(gap * gap + 0.05 * deviation * deviation)) / 2;
}

/** Its place in `GRADES`, or −1 outside the range in which they were measured. */
function gradeFor(rate: number, income: number, deviation: number, isCall: boolean): number {
  const drift = Math.abs(rate - income) / deviation;
  if (!(rate > 1e-7 && rate < 0.4 && income > -rate && income < 0.5 && drift < 1.5 && deviation < 1.5)) return -1;
  // A call's spot is this put's strike, and the error is held in units of spot.
  const edge = Math.exp(firstGuess(rate, income, deviation));
  const carry = (rate - income * edge) / (isCall ? 1 : edge);
  const isBent = income > rate && income < rate * Math.exp(5 * deviation);
  // The lowest order leaves gamma rough beside the edge if there is much drift.
  for (let grade = drift < 0.25 ? 0 : 1; grade < GRADES.length; grade++) {
    const { plain, bentPut, bentCall } = GRADES[grade];
    if (carry < (isBent ? (isCall ? bentCall : bentPut) : drift < 0.6 ? plain : 0.45 * plain)) return grade;
  }
  return -1;
}

export interface OnePanel {
  boundary: Boundary;
  grade: number;
}

/** Undefined where this method does not serve. `nearby` is the solution of a market that differs by a bump. */
export function onePanel(regime: Regime, isCall: boolean, nearby?: OnePanel): OnePanel | undefined {
  const { years } = regime;
  const rate = regime.rate * years;
  const income = regime.yield * years;
  const deviation = Math.sqrt(regime.variance * years);
  const grade = nearby ? nearby.grade : gradeFor(rate, income, deviation, isCall);
  if (grade < 0) return undefined;
  const scheme = (schemes[grade] ??= schemeOf(GRADES[grade]));
  const { order, power } = GRADES[grade];
  const { nodes, roots, ahead, weights } = scheme;
  for (let at = 0; at < weights.length; at++) discounted[at] = weights[at] * lookUpExp(-income * ahead[at] * ahead[at]);
  for (let j = 0; j < order; j++) {
    const share = nodes.shares[j];
    toExpiry[j] = lookUpExp(-income * share);
    levels[j] = nearby
      ? polynomial(nearby.boundary[0].upper, abscissa(share, power))
      : firstGuess(rate * share, income * share, deviation * roots[j]);
  }
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    if (!(improve(scheme, rate, income, deviation) < (nearby ? SETTLED.bumped : SETTLED.fresh))) continue;
    const panel = panelOver(regime, 0, years, NOTHING_ACCRUED, power);
    panel.upper = edgeThrough(nodes, levels);
    return { boundary: [panel], grade };
  }
  return undefined;
}
