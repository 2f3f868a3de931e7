// Rough prices and hedge ratios for a great many spots, read from spline lattices. Against the quadrature, deltas and
// gammas are good to 0.5% and 1.5% on one or two assets, and to 1% and 3% on three.
import { Cache } from "../../cache";
import type { Pricer } from "../../products/contract";
import { CLEAR, facingEdges } from "../quadrature/across-edges";
import type { SpotDerivative, SpotRequest } from "../spot-greeks";
import { type Claim, Probe } from "../quadrature/claim";
import { centre } from "../quadrature/exact-pricer";
import { type Axis, chainRule, factorsOf, highestOrder } from "../quadrature/factors";
import { Smoother } from "./lattice";
import type { Period } from "../term-structure";
import { PathSpline } from "./path-spline";
import { type Grade, Quadrature } from "../quadrature/quadrature";

/** Whether a request may be served from lattices, which are good to the second derivative. */
export function mayBeRough({ accuracy, wanted }: SpotRequest): boolean {
  return accuracy === "rough" && highestOrder(wanted) <= 2;
}

/** Hedge ratios and CC take a correlation as no nearer to ±1 than this squared. */
export const THINNEST_ON_PATHS = 0.03;

/** Where paths are on a date. */
export interface PathCloud {
  /** Names the claim and the market, so that a later batch of paths finds this date's tiles again. */
  key: string;
  forwards: readonly number[];
  /** The time gone by, over the time to the claim. Paths are spread over its root, in standard deviations. */
  lateness: number;
}

/**
 * By the number of assets: the lattices for deltas and for gammas, the paths' spread that the middle tile covers, and
 * the most cells on its side and on the side of any other tile.
 */
const TILINGS = [
  { deltas: new Smoother(0.4, 2, 5.5), gammas: new Smoother(0.3, 3, 6), spread: 5, longest: 256, rim: 256 },
  { deltas: new Smoother(0.85, 2, 4.2), gammas: new Smoother(0.65, 2, 4.8), spread: 4.4, longest: 200, rim: 16 },
  { deltas: new Smoother(0.95, 2, 3.8), gammas: new Smoother(0.85, 2, 4.2), spread: 4.2, longest: 30, rim: 30 },
];

/** Past this lateness paths are spread over too many tiles, so small ones are filled along the edges only. */
const LATE = 260;
const LATE_SIDE = 24;
/** The middle tile's place, where the others' are whole numbers. */
const MIDDLE = 0.5;
const ROUGH: Grade = { nodes: [5, 5], roughness: Infinity, tail: 1e-4 };

const MOST_BYTES = 64 * 2 ** 20;
const MOST_DATES = 5000;

/** A pricer may outlive its date's place here, so a date that is dropped is emptied too. */
const tilesByDate = new Cache<string, { tiles: Map<number, PathSpline>; bytes: number }>(
  MOST_DATES,
  MOST_BYTES,
  (date) => {
    date.tiles.clear();
    date.bytes = 0;
  },
);

function isNearAnEdge(probe: Probe, levels: number[], squares: number[]): boolean {
  const { z, size } = probe;
  for (let k = 0; k < size; k++) z[k] = 0;
  const here = probe.edges();
  const count = here.length;
  for (let edge = 0; edge < count; edge++) {
    levels[edge] = here[edge];
    squares[edge] = 0;
  }
  for (let k = 0; k < size; k++) {
    z[k] = CLEAR;
    const moved = probe.edges();
    z[k] = 0;
    for (let edge = 0; edge < count; edge++) squares[edge] += (moved[edge] - levels[edge]) ** 2;
  }
  for (let edge = 0; edge < count; edge++) if (levels[edge] ** 2 < squares[edge]) return true;
  return false;
}

/**
 * The value, deltas and gammas of a claim that falls due at the end of a period, for a great many spots. They are read
 * from a lattice whose tiles are filled as they are first needed.
 */
export function pathPricer(
  claim: Claim,
  period: Period,
  axes: readonly Axis[],
  wanted: readonly SpotDerivative[],
  cloud: PathCloud,
): Pricer {
  const { lateness } = cloud;
  const forwards = Float64Array.from(cloud.forwards);
  const size = forwards.length;
  const order = highestOrder(wanted);
  const factors = factorsOf(axes, period.deviations);
  const inverse = Float64Array.from(factors.inverse.flat());
  const inSpots = chainRule(factors, wanted, period.discount);
  const [fixed, moving] = [0, 1].map(() => new Probe(claim, factors, period.means.slice()));
  centre(fixed, period, forwards);
  const direct = new Quadrature(moving, order, ROUGH);
  const { deltas, gammas, spread, longest, rim } = TILINGS[size - 1];
  const smoother = order < 2 ? deltas : gammas;
  const { spacing } = smoother;
  const isLate = lateness > LATE && !claim.narrow;
  const middle = isLate ? LATE_SIDE : Math.min(2 * Math.ceil((spread * Math.sqrt(lateness)) / spacing) + 4, longest);
  const side = Math.min(middle, rim);
  const perTile = 1 / (spacing * side);
  const halfMiddle = (spacing * middle) / 2;
  const key = JSON.stringify([cloud, period, axes, spacing]);
  let date = tilesByDate.get(key) ?? { tiles: new Map<number, PathSpline>(), bytes: 0 };
  let [lastPlace, lastTile]: [number, PathSpline?] = [NaN];
  const [z, levels, squares] = [0, 1, 2].map(() => period.means.slice());

  const fill = (place: number): PathSpline => {
    const first = z.map((each) => (place === MIDDLE ? -middle / 2 : (Math.floor(each * perTile + 0.5) - 0.5) * side));
    const cells = z.map(() => (place === MIDDLE ? middle : side));
    const tile = new PathSpline(smoother.smooth(fixed, { spacing, first, cells }));
    date = tilesByDate.get(key) ?? date;
    if (!date.tiles.has(place)) date.bytes += tile.bytes;
    date.tiles.set(place, tile);
    tilesByDate.set(key, date, date.bytes);
    return tile;
  };

  const fromTiles = (spots: ArrayLike<number>): Float64Array | undefined => {
    for (let k = 0; k < size; k++) z[k] = 0;
    for (let i = 0; i < size; i++) {
      const move = Math.log(spots[i] / forwards[i]);
      for (let k = 0; k < size; k++) z[k] += inverse[k * size + i] * move;
    }
    let place = 0;
    let isInMiddle = true;
    for (let k = 0; k < size; k++) {
      isInMiddle &&= Math.abs(z[k]) < halfMiddle;
      const along = Math.floor(z[k] * perTile + 0.5);
      if (!(Math.abs(along) < 2 ** 15)) return undefined;
      place = place * 2 ** 16 + along;
    }
    if (isInMiddle) place = MIDDLE;
    if (place !== lastPlace) lastTile = date.tiles.get(place) ?? fill(place);
    lastPlace = place;
    return lastTile!.at(z, order);
  };

  return (spots) => {
    if (isLate) {
      centre(moving, period, spots);
      if (!isNearAnEdge(moving, levels, squares)) return inSpots(direct.smoothMean(), spots);
    }
    const slopes = isLate && size > 2 ? undefined : fromTiles(spots);
    if (slopes && Number.isFinite(slopes[0])) return inSpots(slopes, spots);
    centre(moving, period, spots);
    const facing = isLate && size > 2 ? facingEdges(moving) : undefined;
    if (!facing) return inSpots(direct.mean(), spots);
    const turned = new Quadrature(new Probe(claim, facing.factors, moving.origin), order, ROUGH);
    return chainRule(facing.factors, wanted, period.discount)(turned.smoothMean(facing.across), spots);
  };
}
