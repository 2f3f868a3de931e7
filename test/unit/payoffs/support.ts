import { expect } from "vitest";
import { type Curve, flatUnderlying, type Market, marketOf } from "../../../src/market/market";
import { normalQuantile } from "../../../src/math/normal";
import { sobol } from "../../../src/math/quasi-random";
import type { Derivative, View } from "../../../src/products/contract";
import type { Terms, Trade } from "../../../src/products/trade";
import { spotsOf, tradePricer } from "../../../src/valuation/pricer";
import { trade } from "../support/trades";

export function marketWith(correlation: number, first: Partial<Record<Curve, number>> = {}): Market {
  return marketOf(
    [
      flatUnderlying("A", 102, { vol: 0.21, rate: 0.03, yield: 0.01, ...first }),
      flatUnderlying("B", 99, { vol: 0.3, rate: 0.04, yield: 0.02 }),
      flatUnderlying("C", 101, { vol: 0.25, rate: 0.035, yield: 0.005 }),
    ],
    correlation,
  );
}

/** A's vol rises and B's falls, so that no two periods have proportional covariances. */
export function withTermStructure(market: Market): Market {
  const curve = (short: number, long: number) => [
    { tenor: 0.25, label: "3M", level: short },
    { tenor: 2, label: "2Y", level: long },
  ];
  const sloped = structuredClone(market);
  Object.assign(sloped.underlyings[0].curves, { vol: curve(0.15, 0.28), rate: curve(0.01, 0.06) });
  Object.assign(sloped.underlyings[1].curves, { vol: curve(0.36, 0.26), yield: curve(0.05, 0.01) });
  return sloped;
}

export function tradeOf(product: string, count: number, expiry: number, terms: Terms): Trade {
  return trade(product, terms, expiry, [0, 1, 2].slice(0, count));
}

export function valuesOf(
  trade: Trade,
  market: Market,
  derivatives: Derivative[],
  view: View = {},
  spots = spotsOf(market, trade.underlyings),
): number[] {
  return [...tradePricer(trade, market, derivatives, view)(spots)];
}

export const priceOf = (trade: Trade, market: Market, view?: View) => valuesOf(trade, market, [[]], view)[0];

export const deltasOf = (count: number) => Array.from({ length: count }, (_, i): Derivative => [`spot${i}`]);

export const gammasOf = (count: number) =>
  deltasOf(count).flatMap((delta, i) => deltasOf(i + 1).map((other): Derivative => [...other, ...delta]));

/** Each number is within a share of the largest that is expected. */
export function expectAllNear(found: number[], expected: number[], share: number, label = ""): void {
  const worst = Math.max(...expected.map((value, i) => Math.abs(found[i] - value)));
  const allowed = share * Math.max(...expected.map(Math.abs));
  expect(worst, `${label} found ${found.slice(0, 9)}, expected ${expected.slice(0, 9)}`).toBeLessThanOrEqual(allowed);
}

/** The rate, yield or variance that has accrued by a time, read straight from at most two pillars. */
export function accrued(market: Market, row: number, curve: "vol" | "rate" | "yield", time: number): number {
  const pillars = market.underlyings[row].curves[curve];
  const [near, far = near] = pillars.map(({ tenor, level }) => ({
    tenor,
    speed: curve === "vol" ? level ** 2 : level,
  }));
  if (time <= near.tenor || time >= far.tenor) return time * (time <= near.tenor ? near : far).speed;
  const share = (time - near.tenor) / (far.tenor - near.tenor);
  return (1 - share) * near.speed * near.tenor + share * far.speed * far.tenor;
}

/** The mean of a function of one or two assets' spots on some dates, by quasi-random paths. */
export function simulate(market: Market, count: number, dates: number[], pay: (path: number[][]) => number): number {
  const paths = 2 ** 16;
  const steps = dates.map((date, k) =>
    [0, 1].map((row) => {
      const [variance, rate, income] = (["vol", "rate", "yield"] as const).map(
        (curve) => accrued(market, row, curve, date) - accrued(market, row, curve, dates[k - 1] ?? 0),
      );
      return { mean: rate - income - variance / 2, deviation: Math.sqrt(Math.max(variance, 0)) };
    }),
  );
  const rho = market.correlations[0][1];
  const draw = sobol(count * dates.length, 7);
  const point = new Float64Array(count * dates.length);
  const path = dates.map(() => Array<number>(count).fill(0.5));
  const today = spotsOf(market, [0, 1]);
  let total = 0;
  for (let p = 0; p < paths; p++) {
    draw(p, point);
    for (let k = 0; k < dates.length; k++)
      for (let i = 0, z = 0; i < count; i++) {
        const own = normalQuantile(point[k * count + i]);
        z = i === 0 ? own : rho * z + Math.sqrt(1 - rho * rho) * own;
        path[k][i] = (path[k - 1] ?? today)[i] * Math.exp(steps[k][i].mean + steps[k][i].deviation * z);
      }
    total += pay(path);
  }
  return total / paths;
}

/** Deltas and gammas for paths against the exact ones, each within a share of its largest over the spots. */
export function expectPathsNearExact(trade: Trade, market: Market, elapsed: number, spots: number[][], share = 0.015) {
  const count = trade.underlyings.length;
  for (const derivatives of [deltasOf(count), gammasOf(count)]) {
    const [found, exact] = [true, false].map((onPath) => {
      const price = tradePricer(trade, market, derivatives, { elapsed, onPath, accuracy: onPath ? "rough" : "exact" });
      return spots.flatMap((each) => [...price(each)]);
    });
    expectAllNear(found, exact, derivatives[0].length === 1 ? share / 3 : share);
  }
}
