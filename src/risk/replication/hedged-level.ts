import type { Market } from "../../market/market";
import { nearestRoot } from "../../math/roots";
import { barriersOf } from "../../products/path/knock";
import { CONTINUITY_CORRECTION, isMonitored } from "../../products/path/monitoring";
import type { Trade } from "../../products/trade";
import { refuseTrade } from "./legs";
import { flatSettingOf, toleranceOf } from "./setting";

/** In standard deviations between observations, past the barrier or past spot. */
const FURTHEST = 4;

/**
 * A static hedge is unwound at a touch, whenever that comes. So a barrier that is looked at on dates is hedged as the
 * continuous one of the same price. This is how much further out that lies, in logs.
 */
export function hedgingShift(trade: Trade, market: Market): number {
  if (!isMonitored(trade)) return 0;
  const setting = flatSettingOf(trade, market);
  const barriers = barriersOf(trade.terms);
  const deviation = setting.vol * Math.sqrt(Math.min(trade.terms.monitoring!, trade.expiry));
  const shiftAt = (extra: number): number => (CONTINUITY_CORRECTION + extra) * deviation;
  const miss = (extra: number): number => {
    const [barrier, upperBarrier] = barriers.map(([side, level]) => level * Math.exp(-side * shiftAt(extra)));
    const terms = { ...trade.terms, barrier, upperBarrier, monitoring: undefined };
    return setting.valueOf([{ ...trade, quantity: 1, terms }]) - setting.price;
  };
  const error = Math.abs(miss(0));
  if (deviation === 0 || error <= toleranceOf(trade, setting, 1e-4)) return shiftAt(0);
  const past = Math.max(0, ...barriers.map(([side, level]) => side * Math.log(level / setting.spot)));
  const extra = nearestRoot(miss, -CONTINUITY_CORRECTION, FURTHEST + past / deviation);
  if (extra !== undefined || error <= toleranceOf(trade, setting, 0.005)) return shiftAt(extra ?? 0);
  refuseTrade(
    trade,
    "its barrier is looked at so seldom that no continuous one has the same price, and this hedge needs one. Use STATIC.FIT",
  );
}
