import { refuse } from "../errors";
import { flatUnderlying, marketOf } from "../market/market";
import { SAME_DATE, type Terms } from "../products/trade";
import { americanPrice } from "./american/price";
import { LEAST_DEVIATION } from "./american/put";
import { LEAST_VOL } from "./bind";
import { greeksPricer } from "./greeks";
import type { Measure } from "./measures";

/** One option on a flat market of its own. */
export interface OneOption {
  product: string;
  terms: Terms;
  spot: number;
  expiry: number;
  vol: number;
  rate: number;
  yield: number;
}

export function optionGreeks(option: OneOption, measures: readonly Measure[]): number[] {
  const { product, terms, spot, expiry, vol, rate } = option;
  if (terms.exercise && expiry > SAME_DATE && measures.length === 1 && measures[0] === "price")
    return [americanPrice(option)];
  const market = marketOf([flatUnderlying("", spot, { vol, rate, yield: option.yield })]);
  const greeksAt = greeksPricer(market, measures)({ id: "", product, underlyings: [0], quantity: 1, expiry, terms });
  const [greeks] = greeksAt([spot]);
  if (vol > 0 || expiry === 0) return greeks;

  // Zero vol is priced as a tiny one. A greek that falls as that vol doubles has no limit.
  const [doubled] = greeksAt([spot], [terms.exercise ? (2 * LEAST_DEVIATION) / Math.sqrt(expiry) : LEAST_VOL]);
  const unbounded = measures.find((_, m) => Math.abs(greeks[m]) > Math.max(1.5 * Math.abs(doubled[m]), 1e-3));
  if (!unbounded) return greeks;
  const cause = `with no vol and the forward exactly on the strike or barrier, ${unbounded} is infinite`;
  refuse("vol", `found 0; ${cause}. Give a vol above zero`);
}

export interface SmileAdjusted {
  delta: number;
  gamma: number;
  smileDelta: number;
  smileGamma: number;
  /** As Mitra prints it: with half the vanna term, and no volga term. */
  mitraGamma: number;
}

/** Delta and gamma where vol is a function of delta, with the given slope and convexity (Mitra, sections 4.1 and 4.2). */
export function smileAdjusted(option: OneOption, slope: number, convexity: number): SmileAdjusted {
  const measures = ["delta", "gamma", "speed", "vega", "vanna", "volga"] as const;
  const [delta, gamma, speed, vega, vanna, volga] = optionGreeks(option, measures);
  const volSlope = slope * gamma;
  const volBend = slope * speed + convexity * gamma * gamma;
  const mitraGamma = gamma + vanna * volSlope + vega * volBend;
  const smileGamma = mitraGamma + vanna * volSlope + volga * volSlope * volSlope;
  return { delta, gamma, smileDelta: delta + vega * volSlope, smileGamma, mitraGamma };
}
