import { flatUnderlying, marketOf } from "../../market/market";
import type { OneOption } from "../../valuation/one-option";
import { type ReprojectedGreeks, reprojectedGreeks } from "./trade-greeks";

/** Section 7.2. The inputs are spot, rate, correlation, FX vol and vol. With no payout rate, all results are at expiry. */
export function quantoGreeks(
  { product, terms, spot, expiry, vol, rate }: OneOption,
  fxVol: number,
  correlation: number,
): ReprojectedGreeks {
  const market = marketOf(
    [flatUnderlying("asset", spot, { vol, rate }), flatUnderlying("FX", 1, { vol: fxVol })],
    correlation,
  );
  const [asset] = reprojectedGreeks({ id: "", product, underlyings: [0, 1], quantity: 1, expiry, terms }, market);
  // The paper's vega is a length, and a bought option is long vol.
  return { ...asset, vega: Math.abs(asset.vega) };
}
