// Arbitrage in an underlying's vols.
import { forwardAt, levelAt } from "./curves";
import type { Pillar, Underlying } from "./market";
import { marketVol, quotingOf } from "./smile";

/** The first two tenors between which the total variance falls. */
export function calendarArbitrage({ curves: { vol } }: Underlying): [Pillar, Pillar] | undefined {
  const variance = ({ level, tenor }: Pillar): number => level * level * tenor;
  const later = vol.findIndex((pillar, i) => i > 0 && variance(pillar) < variance(vol[i - 1]) * (1 - 1e-12));
  return later > 0 ? [vol[later - 1], vol[later]] : undefined;
}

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
