// A barrier, touch, double or partial barrier that is looked at on dates. Each is made of claims that must survive those
// dates, and takes one vol and one rate to its expiry, as the closed forms do. Spot derivatives are exact.
import { recent } from "../../cache";
import type { Pricer } from "../../products/contract";
import { barriersOf, isPastBarrier, knocksIn } from "../../products/path/knock";
import { isObserved, observationsFrom, SAME_OBSERVATION } from "../../products/path/monitoring";
import { callOrPut, type Trade } from "../../products/trade";
import type { Method, Request } from "../method";
import { type SpotRequest, withAllGreeks } from "../spot-greeks";
import { withStrikeVol } from "../strike-vol";
import { type Claim, type ClaimValue, claimValue, type Dynamics } from "./induction";
import { EVERYWHERE } from "./mesh";

/** The part of a trade that takes one vol. A barrier with a rebate has two. */
interface Part {
  size: number;
  /** Paid at expiry if touched, or if not; or paid at the hit. */
  pays: "if touched" | "if untouched" | "at hit";
  /** A vanilla's, or none for a payment of 1. */
  strike?: number;
}

function partsOf({ terms }: Trade): Part[] {
  const { strike, rebate, paid } = terms;
  const knockIn = knocksIn(terms);
  const main: Part = { size: 1, pays: paid === "hit" ? "at hit" : knockIn ? "if touched" : "if untouched", strike };
  return rebate ? [main, { size: rebate, pays: knockIn ? "if untouched" : "at hit" }] : [main];
}

const BUMP = 1.5e-4;
const CASH = { ...EVERYWHERE, units: 0, cash: 1 };

/** Theta's bumps, the cells of a sheet and the batches of a simulation all ask again for the same claims. */
const solved = recent<ClaimValue>(4096);

function solve(claim: Claim, dynamics: Dynamics): ClaimValue {
  const { live, ...numbers } = claim;
  const key = [live, numbers, dynamics].map((each) => Object.values(each).join()).join();
  return solved(key, () => claimValue(claim, dynamics));
}

/** From the derivatives to log-spot. */
function spotDerivative(slopes: readonly number[], order: number, spot: number): number {
  const [, first, second, third] = slopes;
  return (order < 2 ? slopes[order] : order === 2 ? second - first : third - 3 * second + 2 * first) / spot ** order;
}

/** Its state is 1 if the barrier has been touched, today's observation included. */
function partPricer({ size, pays, strike }: Part, { trade, elapsed, curves, wanted }: SpotRequest): Pricer {
  const { terms, expiry } = trade;
  const [next, { timeLeft, vols, rates, yields }] = [curves.horizons[0], curves.horizons[curves.horizons.length - 1]];
  const dynamics = { vol: vols[0], rate: rates[0], drift: rates[0] - yields[0] - vols[0] ** 2 / 2 };
  const origin = terms.barrier!;
  const live = { ...EVERYWHERE };
  for (const [side, level] of barriersOf(terms)) live[side > 0 ? "low" : "high"] = Math.log(level / origin);

  const sign = callOrPut(terms);
  const payoff = strike
    ? {
        ...EVERYWHERE,
        [sign > 0 ? "low" : "high"]: Math.log(strike / origin),
        units: sign * origin,
        cash: -sign * strike,
      }
    : CASH;
  const { last, count } = observationsAfter(trade, elapsed);
  const schedule = { live, count, interval: terms.monitoring!, afterLast: expiry - last };
  const atHit = pays === "at hit";
  // 1 at the hit is 1 on the next date, less the interest on it for as long as the trade lives, and less 1 if it survives.
  const [certainIn, survivingIn] = [atHit ? next.timeLeft : timeLeft, count > 0 ? next.timeLeft : timeLeft];
  const certain = claimValue({ ...payoff, ...schedule, count: 0 }, dynamics);
  const surviving = solve({ ...payoff, ...schedule, ...(atHit && { afterLast: 0, earnsInterest: true }) }, dynamics);

  const results = new Float64Array(wanted.length);
  return (spots, state) => {
    const x = Math.log(spots[0] / origin);
    const touched = state![0] > 0;
    if (touched && pays !== "if touched") return results.fill(0);
    const slopes = pays === "if untouched" ? surviving(survivingIn, x) : certain(certainIn, x);
    if (pays !== "if untouched" && !touched) {
      if (count === 0) return results.fill(0);
      surviving(survivingIn, x).forEach((slope, order) => (slopes[order] -= slope));
    }
    // Rounding must not leave a worthless claim below zero.
    slopes[0] = Math.max(slopes[0], 0);
    for (let d = 0; d < wanted.length; d++) results[d] = size * spotDerivative(slopes, wanted[d].length, spots[0]);
    return results;
  };
}

function observationsAfter(trade: Trade, elapsed: number): ReturnType<typeof observationsFrom> {
  return observationsFrom(trade, Math.min(elapsed + 2 * SAME_OBSERVATION, trade.expiry));
}

export const monitoredMethod: Method = (request: Request) => {
  const { trade, contract, elapsed, derivatives, onPath } = request;
  const { first, count } = observationsAfter(trade, elapsed);
  const next = count > 0 ? first : trade.expiry;
  const asked = { ...request, contract: { ...contract, dates: [next] } };
  const parts = partsOf(trade);
  const pricers = parts.map((part) => {
    const method = withAllGreeks((each) => partPricer(part, each), false, BUMP);
    return withStrikeVol(method, () => ({ at: () => part.strike ?? trade.terms.barrier!, wait: next - elapsed }))(
      asked,
    );
  });
  const dueAtHit = parts.find(({ pays }) => pays === "at hit")?.size ?? 0;
  // After a jump from today, the spots asked about stand for those of every observation since.
  const isLookedAt = isObserved(trade, onPath ? elapsed : 0, elapsed);
  const [results, hit] = [new Float64Array(derivatives.length), [0]];
  return (spots, state) => {
    const before = state?.[0] ?? contract.state!.hit;
    hit[0] = Math.max(before, contract.terms.breached, Number(isLookedAt && isPastBarrier(trade.terms, spots[0])));
    for (let d = 0; d < results.length; d++) results[d] = derivatives[d].length > 0 ? 0 : (hit[0] - before) * dueAtHit;
    for (const pricer of pricers) {
      const values = pricer(spots, hit);
      for (let d = 0; d < results.length; d++) results[d] += values[d];
    }
    return results;
  };
};
