import { checkpoint } from "../../budget";
import type { Market } from "../../market/market";
import type { Trade } from "../../products/trade";
import { contractOf } from "../../valuation/pricer";
import { barrierAt } from "./knockable";
import { type Leg, type LegMaker, refuseTrade, scaled } from "./legs";
import type { Payoff } from "./polyline";
import { type FlatSetting, toleranceOf } from "./setting";
import { driftOfKnockIn, oneTouchLegs, type Symmetric } from "./symmetry";

/** Past this many of a ladder's rungs, those that lie close together share a touch. */
const SINGLE_RUNGS = 200;
const MOST_TOUCHES = 2000;

/** A ladder or a lookback, as what it has locked in and a one-touch on each rung ahead (Allen, section 12.3.4). */
export function rungLegs(make: LegMaker, trade: Trade, market: Market, setting: FlatSetting): Symmetric {
  const { terms, state } = contractOf(trade, market);
  const [{ side, strike, rung }, extreme] = [terms, state!.extreme];
  const { spot, drift, deviation, price, valueOf } = setting;
  const lockedIn = valueOf([{ ...trade, quantity: 1, expiry: 0 }]);
  const legs: Leg[] = [strike ? make.cash(lockedIn) : make.forward(-side, extreme)];

  const from = rung ? strike + side * lockedIn : strike && side * (strike - extreme) > 0 ? strike : extreme;
  // The further out, and the more the drift leads away, the faster a touch's value falls from one rung to the next.
  const remoteness = (Math.abs(Math.log(from / spot)) + 2 * Math.max(-side * drift, 0)) / deviation;
  const logWidth = Math.max(Math.min(deviation, 1) / (rung ? 100 : 4 + 1.5 * remoteness), Math.abs(drift) / 400);
  /** How much of the way beyond `reached` the next touch pays for. A lookback's rungs are ours to choose. */
  const sizeAfter = (reached: number, count: number): number => {
    const width = reached * Math.abs(Math.expm1(side * logWidth));
    return rung ? rung * (count < SINGLE_RUNGS ? 1 : Math.max(Math.floor(width / rung), 1)) : width;
  };

  const tolerance = toleranceOf(trade, setting, rung ? 2e-5 : 3e-4);
  const touches: Payoff[] = [];
  let left = price - valueOf(legs);
  const levels: number[] = [];
  for (let reached = from; left > tolerance;) {
    checkpoint();
    if (levels.length === MOST_TOUCHES) refuseTrade(trade, `its hedge needs more than ${MOST_TOUCHES} touches`);
    const size = sizeAfter(reached, levels.length);
    // The mean of the rungs that it pays for, or the middle of a lookback's.
    const level = Number((reached + (side * (size + (rung || 0))) / 2).toPrecision(13));
    if (level <= 1e-9 * from) break;
    reached += side * size;
    const barrier = barrierAt(level, -side);
    const worth = valueOf([make.of("", size, "touch", { knock: side > 0 ? "up-in" : "down-in", barrier: level })]);
    if (!rung && worth < tolerance && worth < left / 100) break;
    left -= worth;
    levels.push(level);
    legs.push(...scaled(oneTouchLegs(make, barrier), size));
    touches.push(driftOfKnockIn(() => size, [barrier], setting));
  }
  return {
    legs,
    shortfall: (level) => touches.reduce((total, touch) => total + touch(level), 0),
    corners: levels.slice(0, 1),
  };
}
