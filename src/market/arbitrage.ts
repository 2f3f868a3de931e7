// Arbitrage across strikes. That across tenors is in curves.ts, which must refuse it.
import { forwardAt, levelAt } from "./curves";
import type { Underlying } from "./market";
import { marketVol, quotingOf } from "./smile";

/** Strikes are tried this far from the forward, and this far apart, in standard deviations. */
const [REACH, STEP] = [4, 0.1];

/**
 * The strike nearest the forward at which the smile's density is negative, by the function g of Gatheral and Jacquier,
 * "Arbitrage-free SVI volatility surfaces" (2014).
 */
export function butterflyArbitrage(underlying: Underlying, expiry: number): number | undefined {
  if (!quotingOf(underlying)) return undefined;
  const forward = forwardAt(underlying, expiry);
  const step = STEP * levelAt(underlying, "vol", expiry) * Math.sqrt(expiry);
  const variance = (x: number): number => marketVol(underlying, forward * Math.exp(x), expiry) ** 2 * expiry;
  for (let i = 0; i <= REACH / STEP; i++) {
    for (const x of [i * step, -i * step]) {
      const [below, w, above] = [x - step, x, x + step].map(variance);
      const [slope, bend] = [(above - below) / (2 * step), (above - 2 * w + below) / (step * step)];
      if ((1 - (x * slope) / (2 * w)) ** 2 - ((slope * slope) / 4) * (1 / w + 0.25) + bend / 2 < 0)
        return forward * Math.exp(x);
    }
  }
  return undefined;
}
