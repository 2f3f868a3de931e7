import { HIGHEST_VOL } from "../market/market";
import { findRoot } from "../math/roots";
import { paysToExercise } from "../methods/early-exercise/boundary";
import { blackValue } from "../products/black";
import { callOrPut } from "../products/trade";
import { americanPrice } from "./american/price";
import { LEAST_DEVIATION } from "./american/put";
import type { OneOption } from "./one-option";

type Unpriced = Omit<OneOption, "vol">;

/** The present values of the asset and of the strike, if they are exchanged at a time. */
function legsAt(option: Unpriced, time: number): [asset: number, cash: number] {
  return [option.spot * Math.exp(-option.yield * time), option.terms.strike! * Math.exp(-option.rate * time)];
}

/** The prices that no vol and endless vol give, if the option is exercised at the best of some times. */
function priceBounds(option: Unpriced, times: readonly number[]): [number, number] {
  const sign = callOrPut(option.terms);
  const legs = times.map((time) => legsAt(option, time));
  return [
    Math.max(0, ...legs.map(([asset, cash]) => sign * (asset - cash))),
    Math.max(...legs.map(([asset, cash]) => (sign > 0 ? asset : cash))),
  ];
}

/** With no vol, an American is exercised now, at expiry, or when the asset's yield just matches the strike's interest. */
function exerciseTimes({ terms, spot, expiry, rate, yield: income }: Unpriced): number[] {
  const turn = Math.log((rate * terms.strike!) / (income * spot)) / (rate - income);
  return turn > 0 && turn < expiry ? [0, turn, expiry] : [0, expiry];
}

const [LOWEST, HIGHEST] = [1e-13, 60];

/** The vol·√time at which a vanilla is worth `timeValue` more than its lower bound. It must be under its upper bound. */
function impliedDeviation(timeValue: number, forward: number, strike: number): number {
  // By parity that is the price of the option out of the money, whose logarithm is well behaved far into the tails.
  const outOfTheMoney = forward < strike ? 1 : -1;
  const miss = (logDeviation: number): number =>
    Math.log(Math.max(blackValue(outOfTheMoney, forward, strike, Math.exp(logDeviation)), 0) / timeValue);
  const [low, high] = [Math.log(LOWEST), Math.log(HIGHEST)];
  if (timeValue <= 0 || miss(low) >= 0) return 0;
  return Math.exp(findRoot(miss, low, high, 1e-15));
}

const shown = (bound: number): number => Number(bound.toPrecision(10));

/** An American is worth at least the European, so its vol is at most the European's, which is `ceiling`. */
function americanVol(option: Unpriced, price: number, ceiling: number, fail: (advice: string) => never): number {
  const miss = (vol: number): number => americanPrice({ ...option, vol }) - price;
  let high = Math.min(ceiling, HIGHEST_VOL);
  const atHigh = miss(high);
  if (atHigh < 0 && ceiling > HIGHEST_VOL)
    fail(`it must be at most ${shown(price + atHigh)}, its value at a vol of 500%`);
  if (atHigh <= 0) return high;
  for (
    let share = 0.9;
    high * Math.sqrt(option.expiry) > LEAST_DEVIATION;
    high *= share, share = Math.max(share * share, 0.25)
  )
    if (miss(share * high) <= 0) return findRoot(miss, share * high, high, 1e-11 * high);
  return 0;
}

/** The vol at which a vanilla has a price. `fail` is told what the price must be, where no one vol gives it. */
export function impliedVolOf(option: Unpriced, price: number, fail: (advice: string) => never): number {
  const { expiry, terms } = option;
  const [asset, cash] = legsAt(option, expiry);
  const rounding = 4 * Number.EPSILON * Math.max(asset, cash);
  const european = priceBounds(option, [expiry]);
  const [least, most] = terms.exercise ? priceBounds(option, exerciseTimes(option)) : european;
  if (price < least - rounding) fail(`it must be at least ${shown(least)}, the option's value with no vol`);
  if (price >= most - rounding) fail(`it must be below ${shown(most)}, which no vol can reach`);
  if (least > 0 ? price - least <= rounding : price <= 0) {
    if (least > european[0] + rounding && least === priceBounds(option, [0])[0])
      fail(`it must be above ${shown(least)}, the value of exercising now, which every low enough vol gives`);
    return 0;
  }
  const vol =
    price < european[1] - rounding ? impliedDeviation(price - european[0], asset, cash) / Math.sqrt(expiry) : Infinity;
  const [rate, income] = callOrPut(terms) > 0 ? [option.yield, option.rate] : [option.rate, option.yield];
  return terms.exercise && paysToExercise({ rate, yield: income }) ? americanVol(option, price, vol, fail) : vol;
}
