import { type Expr, type Operand, select } from "../../formula/expression";
import type { Market } from "../../market/market";
import type { Contract, Move, Named, Setting, Shape } from "../contract";
import type { Fault } from "../product";
import { SAME_DATE, SINGLE_KNOCKS, type Terms, type Trade } from "../trade";
import {
  CONTINUITY_CORRECTION,
  isMonitored,
  isObserved,
  monitoringOf,
  SAME_OBSERVATION,
  type Watch,
  type WatchTerm,
} from "./monitoring";

/** +1 for a barrier below spot, −1 for one above. */
export function sideOf({ knock }: Terms): number {
  return knock!.startsWith("down") ? 1 : -1;
}

export function knocksIn({ knock }: Terms): boolean {
  return knock!.endsWith("in");
}

/** Each barrier's side and level: one, or the lower and then the upper. */
export function barriersOf(terms: Terms): [side: number, level: number][] {
  const { barrier, upperBarrier } = terms;
  return upperBarrier
    ? [
        [1, barrier!],
        [-1, upperBarrier],
      ]
    : [[sideOf(terms), barrier!]];
}

export function singleKnockFault({ terms }: Trade): Fault | undefined {
  if (SINGLE_KNOCKS.some((knock) => knock === terms.knock)) return undefined;
  return { column: "knock", advice: `it must be one of ${SINGLE_KNOCKS.join(", ")}` };
}

export function isPastBarrier(terms: Terms, spot: number): boolean {
  const { barrier, upperBarrier } = terms;
  return upperBarrier ? spot <= barrier! || spot >= upperBarrier : sideOf(terms) * (spot - barrier!) <= 0;
}

/** Whether a barrier is looked at today, and finds spot at or past it. */
export function isBreached(trade: Trade, market: Market): boolean {
  return isPastBarrier(trade.terms, market.underlyings[trade.underlyings[0]].spot) && isObserved(trade, 0, 0);
}

export type KnockTerm = WatchTerm | "breached";
export type BarrierTerm = KnockTerm | "side" | "barrier";

/** The contract of any trade that a touch changes, from its shape for each way of watching, and its own numbers. */
export function knockContract(
  trade: Trade,
  market: Market,
  shapeFor: (watch: Watch) => Shape,
  own: Record<string, number>,
  mayCorrect: boolean = true,
): Contract {
  const { watch, terms, dates } = monitoringOf(trade, market, barriersOf(trade.terms), mayCorrect);
  return {
    shape: shapeFor(watch),
    terms: Object.assign(terms, { breached: Number(isBreached(trade, market)) }, own),
    state: { hit: trade.terms.hit ? 1 : 0 },
    dates,
    structure: isMonitored(trade) ? { kind: "monitored" } : undefined,
    onEveryDate: watch === "corrected" ? () => knockContract(trade, market, shapeFor, own, false) : undefined,
  };
}

/** A closed form is for a barrier that is watched all the time, or as if it were. */
export function watched<Term extends string>(watch: Watch, shape: Shape<Term, "hit">): Shape<Term, "hit"> {
  return watch === "dates" ? { ...shape, value: undefined } : shape;
}

export function barrierTerms({ terms }: Trade): { side: number; barrier: number } {
  return { side: sideOf(terms), barrier: terms.barrier! };
}

export function movedOut(level: Expr, side: Operand, logShift: Expr): Expr {
  return level.mul(logShift.mul(side).neg().exp());
}

/**
 * The share of the correction that applies as a corrected window opens and closes. The full one keeps too much there:
 * paths in the last half of a standard deviation before its level. Ending those cancels its error of first order in the interval.
 */
const SHARE_AT_ENDS = 1 - 0.5 / CONTINUITY_CORRECTION;

/** 1 if a move is seen at or past a level, else 0. */
export function reaches(watch: Watch, move: Move, terms: Named<WatchTerm>, side: Operand, level: Expr): Expr {
  const { first, last, interval, opens, closes } = terms;
  const { from, to } = move;
  const [spot, extreme] = [move.spots[0].frozen(), select(side, move.low, move.high)];
  const isPast = (at: Expr, edge: Expr): Expr => select(at.sub(edge).mul(side), 0, 1);
  if (watch === "always") return isPast(extreme, level);
  const inWindow = (start: Expr): Expr =>
    select(opens.sub(start).max(to.sub(closes)).sub(to.sub(start).div(4)).sub(SAME_DATE), 0, 1);
  // A move that ends as the window opens is seen at its end alone.
  if (watch === "window")
    return isPast(extreme, level)
      .mul(inWindow(from))
      .max(isPast(spot, level).mul(inWindow(to)));

  const endsOn = (date: Expr): Expr => select(to.sub(date).abs().sub(SAME_OBSERVATION), 0, 1);
  const nearest = to.sub(first).div(interval).add(0.5).floor().mul(interval).add(first).clamp(first, last);
  const remains = select(first.sub(last).sub(SAME_OBSERVATION), 0, 1);
  const observed = isPast(spot, level).mul(endsOn(nearest).mul(remains));
  if (watch === "dates" || move.jump) return observed;
  const shift = terms.shift.mul(move.vol ?? terms.pathVol);
  return isPast(extreme, movedOut(level, side, shift))
    .mul(inWindow(from))
    .max(isPast(spot, movedOut(level, side, shift.mul(SHARE_AT_ENDS))).mul(endsOn(opens).max(endsOn(closes))))
    .max(observed.mul(select(opens.sub(to).max(to.sub(closes)).sub(SAME_OBSERVATION), 1, 0)));
}

/** A single barrier's state after a move, and the payment that falls due if this is the move that touches it. */
export function afterMove(
  watch: Watch,
  move: Move,
  terms: Named<BarrierTerm>,
  hit: Expr,
  dueAtHit: Operand,
): { state: Named<"hit">; cash: Expr } {
  const now = reaches(watch, move, terms, terms.side, terms.barrier).max(terms.breached).max(hit);
  return { state: { hit: now }, cash: now.sub(hit).mul(dueAtHit) };
}

/** Where spot stands against a live barrier. */
export interface Standing {
  /** The continuous barrier that the trade is priced with. */
  level: Expr;
  /** How far spot is from it, in logs. Once touched it is a stand-in, which keeps the unused formula finite. */
  distance: Expr;
  touched: Expr;
}

export function standing(
  { assets: [asset] }: Setting,
  { side, barrier, shift }: Named<BarrierTerm>,
  vol: Expr,
  hit: Expr,
): Standing {
  const level = movedOut(barrier, side, shift.mul(vol));
  const distance = asset.spot.div(level).log().mul(side);
  const touched = select(distance, hit, 1);
  return { level, distance: select(touched, 1, distance), touched };
}
