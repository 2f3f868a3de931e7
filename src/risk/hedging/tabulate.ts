import { cholesky } from "../../market/correlations";
import { correlationMatrix, type Market } from "../../market/market";
import type { Contract, Pricer } from "../../products/contract";
import { SAME_DATE, type Trade } from "../../products/trade";
import { logMove } from "../../models/black";
import { RatioTable } from "./ratio-table";

// Lengths are in standard deviations of the move to the trade's next date, over which its price is smooth.

/** By the number of assets. Quadratic interpolation is then good to 0.4% of a binary's largest delta, and 2% on three. */
const SPACINGS = [0.35, 0.35, 0.6];
/** The table reaches this many of the paths' own standard deviations, and most paths lie within the second. */
const [REACH, BULK] = [5.5, 3];
/** An axis is never taken as thinner than this, so that a correlation of ±1 has a table too. */
const THINNEST = 0.03;

/**
 * A pricer's hedge ratios at a date, for the paths that are still in the contract's first state. There is no
 * table where it would take more calls than it saves.
 */
export function tabulated(
  pricer: Pricer,
  trade: Trade,
  contract: Contract,
  market: Market,
  elapsed: number,
  calls: number,
): RatioTable | undefined {
  const rows = trade.underlyings;
  const count = rows.length;
  if (count > SPACINGS.length) return undefined;
  const next = contract.dates?.find((date) => date - elapsed > SAME_DATE) ?? trade.expiry;
  const underlyings = rows.map((row) => market.underlyings[row]);
  const past = underlyings.map((underlying) => logMove(underlying, 0, elapsed));
  const units = underlyings.map((underlying) => SPACINGS[count - 1] * logMove(underlying, elapsed, next).deviation);
  const spread = Math.max(...past.map(({ deviation }, i) => deviation / units[i]));
  if (!((2 * BULK * spread + 3) ** count < calls)) return undefined;

  const loadings = cholesky(correlationMatrix(market, rows)).map((row, i) =>
    row.map((loading, j) => units[i] * (i === j ? Math.max(loading, THINNEST) : loading)),
  );
  const state = Float64Array.from(Object.values(contract.state ?? {}));
  const spots = new Float64Array(count);
  const today = Float64Array.from(underlyings, ({ spot }) => spot);
  const means = past.map(({ mean }) => mean);
  return new RatioTable(means, loadings, Math.ceil(REACH * spread) + 2, (growths) => {
    for (let i = 0; i < count; i++) spots[i] = today[i] * Math.exp(growths[i]);
    return pricer(spots, state);
  });
}
