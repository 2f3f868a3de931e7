import { refuse } from "../../errors";
import { forwardAt, levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { isAtExpiry } from "../../products/path/expiry-barrier";
import type { Trade } from "../../products/trade";
import { contractOf, PRICE_ONLY, inPlacePricer } from "../../valuation/pricer";
import { europeanLegs } from "./knockable";
import { type Leg, LegMaker, netted, refuseEarlyExercise, refuseTrade, scaled } from "./legs";
import { cornerLegs, type Payoff, pointOn, slopeBetween } from "./polyline";

/** The strikes, and a level one spacing beyond each end. */
export function levelsAround(strikes: readonly number[]): number[] {
  const last = strikes.length - 1;
  return [Math.max(2 * strikes[0] - strikes[1], strikes[0] / 2), ...strikes, 2 * strikes[last] - strikes[last - 1]];
}

/**
 * Cash, a forward and out-of-the-money vanillas that meet a payoff at each of two or more rising strikes. The outermost
 * options are sized to meet it one more spacing out, as in Demeterfi, Derman, Kamal and Zou (1999).
 */
export function stripLegs(make: LegMaker, payoff: Payoff, strikes: readonly number[], forward: number): Leg[] {
  const last = strikes.length - 1;
  const knots = levelsAround(strikes).map((level) => pointOn(payoff, level));
  const above = strikes.findIndex((strike) => strike >= forward);
  const centre = 1 + (above < 0 ? last : above);
  const { level, below } = knots[centre];
  const line = [make.cash(below), make.forward(slopeBetween(knots[centre - 1], knots[centre]), level)];
  return [...line, ...cornerLegs(make, knots, level, () => "vanilla")];
}

/** Where spot may end, in standard deviations from the forward. */
const LIKELY_MOVES = [-3, -2, -1, 0, 1, 2, 3];

/**
 * Past its last strike a copy is a straight line. Strikes on one side of the forward will do only if the payoff is that
 * line where spot may end. Otherwise they are probably in percent of spot, or meant for another underlying.
 */
function reachesPayoff(payoff: Payoff, strikes: readonly number[], forward: number, deviation: number): boolean {
  const side = forward > strikes[strikes.length - 1] ? 1 : forward < strikes[0] ? -1 : 0;
  if (side === 0) return true;
  const levels = levelsAround(strikes);
  const [from, to] = (side > 0 ? levels.slice(-2) : levels.slice(0, 2)).map((level) => pointOn(payoff, level));
  const slope = slopeBetween(from, to);
  return LIKELY_MOVES.map((move) => forward * Math.exp(move * deviation))
    .filter((spot) => side * (spot - (side > 0 ? to : from).level) > 0)
    .every((spot) => {
      const [owed, rise] = [payoff(spot), slope * (spot - to.level)];
      return Math.abs(to.below + rise - owed) <= 1e-6 * (Math.abs(to.below) + Math.abs(rise));
    });
}

/** Its mean is the variance to expiry, and with a delta hedge it pays the realised variance (Allen, section 12.1.1). */
export function variancePayoff(forward: number): Payoff {
  return (spot) => 2 * (spot / forward - 1 - Math.log(spot / forward));
}

export function replicatingLegs(trade: Trade, market: Market, strikes: readonly number[]): Leg[] {
  if (trade.expiry === Infinity) return [{ ...trade, leg: "stock" }];
  if (isAtExpiry(trade)) return netted(scaled(europeanLegs(trade), trade.quantity));
  const { shape, terms } = contractOf(trade, market);
  const isVariance = productNamed(trade.product).paysVariance;
  if (trade.underlyings.length > 1) refuseTrade(trade, "vanillas can only copy a payoff on one underlying");
  refuseEarlyExercise(trade, market);
  if (shape.advance && !isVariance)
    refuseTrade(
      trade,
      `a ${trade.product} depends on the path, so no strip at its expiry copies it. For barriers, use CARR or DEK`,
    );

  const underlying = market.underlyings[trade.underlyings[0]];
  const forward = forwardAt(underlying, trade.expiry);
  const atExpiry = inPlacePricer(trade, market, PRICE_ONLY, { elapsed: trade.expiry });
  let payoff: Payoff = (spot) => atExpiry([spot])[0];
  if (isVariance) {
    const [soFar, toCome] = [payoff(underlying.spot), variancePayoff(forward)];
    payoff = (spot) => soFar + (trade.expiry > 0 ? toCome(spot) / terms.life : 0);
  }
  const deviation = levelAt(underlying, "vol", trade.expiry) * Math.sqrt(trade.expiry);
  if (!reachesPayoff(payoff, strikes, forward, deviation))
    refuse(
      "strikes",
      `to copy trade ${trade.id} they must reach both sides of the forward of ${underlying.name}, ${Number(forward.toPrecision(6))}. Give them in the units of spot`,
    );
  return netted(scaled(stripLegs(new LegMaker(trade), payoff, strikes, forward), trade.quantity));
}
