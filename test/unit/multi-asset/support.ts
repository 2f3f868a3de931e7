import { expect } from "vitest";
import { withUnderlying } from "../../../src/market/curves";
import { flatUnderlying, type Market, marketOf } from "../../../src/market/market";
import { integrateAdaptively } from "../../../src/math/adaptive";
import { integrate } from "../../../src/math/gauss";
import { normalCdf, normalPdf } from "../../../src/math/normal";
import { dot, lengthOf } from "../../../src/math/vectors";
import type { Derivative, Variable } from "../../../src/products/contract";
import { parameterOf } from "../../../src/methods/finite-differences";
import type { Terms, Trade } from "../../../src/products/trade";
import { tradeDerivatives } from "../../../src/valuation/pricer";
import { withShift } from "../support/shift";

export const RATE = 0.031;
export const yieldOf = (i: number) => 0.004 + 0.007 * (i % 5);

export function marketWith(spots: number[], vols: number[], correlation: number | number[][]): Market {
  const underlyings = spots.map((spot, i) =>
    flatUnderlying(`U${i}`, spot, { vol: vols[i], rate: RATE, yield: yieldOf(i) }),
  );
  return typeof correlation === "number"
    ? marketOf(underlyings, correlation)
    : { underlyings, correlations: correlation };
}

export function tradeOn(count: number, product: string, expiry: number, terms: Terms): Trade {
  return { id: "1", product, underlyings: Array.from({ length: count }, (_, i) => i), quantity: 1, expiry, terms };
}

export const derivativesOf = (trade: Trade, market: Market, derivatives: Derivative[]) => [
  ...tradeDerivatives(trade, market, derivatives),
];

export const priceOf = (trade: Trade, market: Market) => derivativesOf(trade, market, [[]])[0];

export const forwardOf = (market: Market, i: number, expiry: number) =>
  market.underlyings[i].spot * Math.exp((RATE - yieldOf(i)) * expiry);

/** The mean of (amount·L − strike)⁺ for a lognormal L of mean one, whatever the signs. */
export function lognormalCall(amount: number, strike: number, deviation: number) {
  if (amount * strike <= 0 || deviation === 0) return Math.max(amount - strike, 0);
  const [sign, d] = [Math.sign(amount), Math.log(amount / strike) / deviation];
  return amount * normalCdf(sign * (d + deviation / 2)) - strike * normalCdf(sign * (d - deviation / 2));
}

/** The mean of a function of one standard normal, by halving panels until they agree. */
export function normalMean(f: (z: number) => number, reach = 20) {
  const panel = (from: number, to: number) => integrate((z) => f(z) * normalPdf(z), from, to, 10);
  const starts = Array.from({ length: 16 * reach }, (_, k) => k / 8 - reach + 0.0123);
  const rough = starts.map((from) => panel(from, from + 1 / 8));
  const tolerance = 1e-14 * rough.reduce((sum, part) => sum + Math.abs(part), 0);
  const refined = (from: number, to: number, whole: number, depth: number): number => {
    const middle = from + 0.47 * (to - from);
    const [left, right] = [panel(from, middle), panel(middle, to)];
    if (depth === 16 || Math.abs(left + right - whole) <= tolerance) return left + right;
    return refined(from, middle, left, depth + 1) + refined(middle, to, right, depth + 1);
  };
  return starts.reduce((sum, from, k) => sum + refined(from, from + 1 / 8, rough[k], 0), 0);
}

/** The discounted mean of a function of the first spot, and of the second's forward and deviation given the first. */
export function givenFirst(
  market: Market,
  expiry: number,
  value: (first: number, forward: number, deviation: number) => number,
) {
  const rho = market.correlations[0][1];
  const [a, b] = market.underlyings.map(({ curves }) => curves.vol[0].level * Math.sqrt(expiry));
  const moved = (i: number, loading: number, z: number) =>
    forwardOf(market, i, expiry) * Math.exp(loading * (z - loading / 2));
  const left = b * Math.sqrt((1 - rho) * (1 + rho));
  return Math.exp(-RATE * expiry) * normalMean((z) => value(moved(0, a, z), moved(1, rho * b, z), left));
}

/** The discounted mean of a function of the third spot, and of the market that the first two see given the third. */
export function givenThird(market: Market, expiry: number, value: (third: number, rest: Market) => number) {
  const { correlations } = market;
  const vols = market.underlyings.map(({ curves }) => curves.vol[0].level);
  const left = [0, 1].map((i) => Math.sqrt(1 - correlations[i][2] ** 2));
  const partial = (correlations[0][1] - correlations[0][2] * correlations[1][2]) / (left[0] * left[1]);
  const growth = (i: number, z: number) => {
    const loading = correlations[i][2] * vols[i] * Math.sqrt(expiry);
    return Math.exp(loading * (z - loading / 2));
  };
  const inner = (z: number) => {
    const spots = [0, 1].map((i) => market.underlyings[i].spot * growth(i, z));
    const rest = marketWith(spots, [vols[0] * left[0], vols[1] * left[1]], Math.max(-1, Math.min(1, partial)));
    return value(forwardOf(market, 2, expiry) * growth(2, z), rest);
  };
  const edges = Array.from({ length: 49 }, (_, k) => k / 2 - 12);
  return integrateAdaptively((z) => inner(z) * normalPdf(z), edges, { relative: 1e-7, absolute: 0 }).value;
}

/** The correlations of some vectors' directions. With fewer dimensions than vectors, the matrix is singular. */
export function correlationsOf(vectors: number[][]) {
  const cosine = (a: number[], b: number[]) => Math.max(-1, Math.min(1, dot(a, b) / (lengthOf(a) * lengthOf(b))));
  return vectors.map((a, i) => vectors.map((b, j) => (i === j ? 1 : cosine(a, b))));
}

export function expectNear(actual: number, expected: number, relative: number, absolute = 0, label = "") {
  const allowed = relative * Math.abs(expected) + absolute;
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(allowed);
}

/** The price, then each kind of greek on the first and the last of some underlyings. */
export function greeksOn(count: number, withCega = true): Derivative[] {
  const last = count - 1;
  const own = [0, last].flatMap((i): Derivative[] => [
    [`spot${i}`],
    ["spot0", `spot${i}`],
    [`spot${i}`, `spot${i}`, `spot${i}`],
    [`vol${i}`],
    ["spot0", `vol${i}`],
    [`vol${last}`, `vol${i}`],
    [`rate${i}`],
    [`yield${i}`],
    [`spot${i}`, "elapsed"],
  ]);
  const cega = `correlation0,${last}` as const;
  return [[], ...own, ["elapsed"], ...(withCega ? [[cega], ["vol0", cega] as const] : [])];
}

/** Each greek as a central difference, by its last variable, of the greek one order below. */
export function bumpedGreeks(trade: Trade, market: Market, greeks: Derivative[]) {
  const lower = greeks.map((greek) => greek.slice(0, -1));
  const slopesBy = (variable: Variable) => {
    const { kind, first, second } = parameterOf(variable);
    const isSpot = variable.startsWith("spot");
    const size = isSpot ? 0.05 : 2e-4;
    const moved = (shift: number): [Trade, Market] => {
      if (isSpot) return [trade, withUnderlying(market, first, { spot: market.underlyings[first].spot + shift })];
      if (kind === "elapsed") return [{ ...trade, expiry: trade.expiry - shift }, market];
      if (kind !== "correlation") return [trade, withShift(market, first, kind, shift)];
      const correlations = market.correlations.map((row) => [...row]);
      correlations[first][second] = correlations[second][first] += shift;
      return [trade, { ...market, correlations }];
    };
    const [down, up] = [-size, size].map((shift) => derivativesOf(...moved(shift), lower));
    return up.map((value, k) => (value - down[k]) / (2 * size));
  };
  const variables = greeks.map((greek) => greek[greek.length - 1]);
  const slopes = new Map([...new Set(variables)].map((variable) => [variable, slopesBy(variable)]));
  return variables.map((variable, k) => slopes.get(variable)![k]);
}
