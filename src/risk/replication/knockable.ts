import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import { europeanParts, isAtExpiry } from "../../products/path/expiry-barrier";
import { barriersOf, isBreached, knocksIn } from "../../products/path/knock";
import type { OptionType, Trade } from "../../products/trade";
import { hedgingShift } from "./hedged-level";
import { type Leg, LegMaker, refuseEarlyExercise } from "./legs";

export interface Barrier {
  /** As the contract has it. */
  level: number;
  /** Where it is hedged: further out, if it is not watched all the time. */
  hedged: number;
  /** +1 below spot, −1 above. */
  side: number;
  /** The option that pays beyond it. */
  beyond: OptionType;
}

/** One unit of any trade that a touch changes, in the terms that they all share. */
export interface Knockable {
  /** One, or the lower and then the upper. */
  barriers: Barrier[];
  /** The barriers are live from `start` to `end`. */
  start: number;
  end: number;
  knockIn: boolean;
  /** The vanilla or cash that is knocked in or out, if there is one. */
  claim: Leg[];
  /** Paid at the touch. */
  atHit: number;
  /** Paid at expiry by a knock-in that is never touched. */
  consolation: number;
  /** What it pays at expiry if it is never touched. */
  untouched: Leg[];
  /** What it has become, if it is touched already or cannot be before its expiry. */
  settled?: Leg[];
}

export function barrierAt(level: number, side: number, logShift: number = 0): Barrier {
  return { level, side, hedged: level * Math.exp(-side * logShift), beyond: side > 0 ? "put" : "call" };
}

/** The exact copy of one unit of a barrier that is looked at on the expiry alone. */
export function europeanLegs(trade: Trade): Leg[] {
  const make = new LegMaker(trade);
  return europeanParts(trade).map(({ product, size, sign, strike }) => {
    const type = sign > 0 ? "call" : "put";
    if (product === "cash") return make.cash(size);
    return product === "binary"
      ? make.digital("digital", size, type, strike)
      : make.vanilla("vanilla", size, type, strike);
  });
}

/** Undefined for a trade with no barrier. `shift` is how much further out it is hedged, in logs. */
export function knockableOf(trade: Trade, market: Market, shift: number = 0): Knockable | undefined {
  const { terms, expiry } = trade;
  if (!terms.knock) return undefined;
  const make = new LegMaker(trade);
  const barriers = barriersOf(terms).map(([side, level]) => barrierAt(level, side, shift));
  const [start, end] = [Math.max(terms.start ?? 0, 0), Math.min(terms.end ?? expiry, expiry)];

  // A one-touch that pays at the hit is a knock-out of nothing, with a rebate.
  const paysAtHit = terms.paid === "hit";
  const knockIn = knocksIn(terms) && !paysAtHit;
  const claim = paysAtHit
    ? []
    : [terms.strike ? make.vanilla("vanilla", 1, terms.type ?? "call", terms.strike) : make.cash(1)];
  const rebate = paysAtHit ? 1 : (terms.rebate ?? 0);
  const [atHit, consolation] = knockIn ? [0, rebate] : [rebate, 0];
  const untouched = knockIn ? [make.cash(consolation)] : claim;

  const { spot } = market.underlyings[trade.underlyings[0]];
  const isPast = start === 0 && end >= 0 && barriers.some(({ side, hedged }) => side * (spot - hedged) <= 0);
  const breached = isPast || isBreached(trade, market);
  let settled: Leg[] | undefined;
  if (isAtExpiry(trade)) settled = europeanLegs(trade);
  else if (terms.hit || breached) settled = knockIn ? claim : [make.at(0).cash(terms.hit ? 0 : atHit)];
  else if (end <= 0) settled = untouched;
  return { barriers, start, end, knockIn, claim, atHit, consolation, untouched, settled };
}

/** The same, for a hedge that is built on the barrier. */
export function hedgedKnockableOf(trade: Trade, market: Market): Knockable | undefined {
  return knockableOf(trade, market, hedgingShift(trade, market));
}

/** A trade that is its own hedge, as one unit. */
export function asOwnLeg(trade: Trade, market: Market): Leg | undefined {
  refuseEarlyExercise(trade, market);
  const { leg } = productNamed(trade.product);
  return leg === undefined ? undefined : { ...trade, quantity: 1, leg };
}
