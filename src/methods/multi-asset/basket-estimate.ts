import { dot } from "../../math/vectors";
import type { Conditioning } from "./basket-conditioning";
import { hermiteLines, type Lines, ordersFor, sizeOf, sobolLines } from "./basket-lines";
import { type Sweep, Tally } from "./basket-sweep";

/** Each leg's chance of exercise with itself as numeraire, for the call and for the put. */
export interface Chances {
  call: number[];
  put: number[];
}

export interface Estimate extends Chances {
  /** A bound on the error of either price, at about three and a half standard errors. */
  error: number;
  /** The sum's mean slope where lines cross zero. */
  steepness: number;
  /** Lines that are enough for the higher greeks, and the factor that makes a mean of a sum over them. */
  lines(): Iterable<Lines>;
  scale: number;
}

/**
 * A rule never gets a leg's mean growth, which is one, quite right. A control says what shares of the shortfall belong
 * above and below zero, given the leg's tallies and its sign.
 */
type Control = (above: number, below: number, amount: number) => [number, number];

const IN_PROPORTION: Control = (above, below) => [above / (above + below), below / (above + below)];

const CONTROLS: readonly Control[] = [
  IN_PROPORTION,
  // Far from the money, the rare side is best left as it was counted.
  (above, below) => IN_PROPORTION(above * above, below * below, 0),
  // At high vols the shortfall is in the leg's own upper tail, where that leg decides the sign of the sum.
  (_above, _below, amount) => (amount > 0 ? [1, 0] : [0, 1]),
];

/** `scale` makes means of the tally's sums. */
export function chancesOf(
  amounts: readonly number[],
  tally: Tally,
  scale: number,
  control: Control = IN_PROPORTION,
): Chances {
  const chances: Chances = { call: [], put: [] };
  amounts.forEach((amount, i) => {
    const [above, below] = [tally.above[i] * scale, tally.below[i] * scale];
    const shares = control(above, below, amount);
    chances.call.push(above + shares[0] * (1 - above - below));
    chances.put.push(below + shares[1] * (1 - above - below));
  });
  return chances;
}

/** The price of whichever of the call and the put is out of the money. It has the digits; parity gives the other's. */
function timeValue(amounts: readonly number[], { call, put }: Chances): number {
  return amounts.reduce((total, amount) => total + amount) < 0 ? dot(amounts, call) : -dot(amounts, put);
}

function mixOf(parts: readonly Chances[], weights: readonly number[]): Chances {
  const whole = weights.reduce((total, weight) => total + weight);
  const mixed = (side: keyof Chances): number[] =>
    parts[0][side].map((_, i) => parts.reduce((total, part, k) => total + (weights[k] / whole) * part[side][i], 0));
  return { call: mixed("call"), put: mixed("put") };
}

/** Mixes the controls' estimates in favour of the most exact, without a jump where the lead changes hands. */
function bestOf(candidates: readonly (Chances & { error: number })[]): Chances & { error: number } {
  const usable = candidates.filter(({ error }) => error < Infinity);
  if (usable.length === 0) return { ...candidates[0], error: Infinity };
  const error = Math.min(...usable.map((each) => each.error));
  const weights = usable.map((each) => (each.error === error ? 1 : (error / each.error) ** 4));
  return { ...mixOf(usable, weights), error };
}

/** What to aim for: an error that is small enough for a given time value. */
export type Goal = (error: number, timeValue: number) => boolean;

/** The most lines times legs in a product rule, and the most nodes for one factor. */
const MOST_PRODUCT = 150_000;
const MOST_ORDER = 96;

/** Product rules of rising order, until two agree. Undefined if they grow too large first. */
export function byProductRules(
  amounts: readonly number[],
  conditioning: Conditioning,
  sweep: Sweep,
  isGood: Goal,
): Estimate | undefined {
  let orders = ordersFor(conditioning, 7);
  let earlier: Chances[] | undefined;
  for (let logAccuracy = 10; sizeOf(orders) * amounts.length <= MOST_PRODUCT; logAccuracy *= 1.4) {
    if (orders.some((order) => order > MOST_ORDER)) return undefined;
    const [lines, tally] = [hermiteLines(conditioning, orders), new Tally(amounts.length)];
    sweep.run(amounts, lines, tally);
    const latest = CONTROLS.map((control) => chancesOf(amounts, tally, 1, control));
    if (earlier) {
      const change = (k: number): number => Math.abs(timeValue(amounts, latest[k]) - timeValue(amounts, earlier![k]));
      const best = bestOf(latest.map((chances, k) => ({ ...chances, error: change(k) })));
      if (isGood(best.error, timeValue(amounts, best)))
        return { ...best, steepness: 0, lines: () => [lines], scale: 1 };
    }
    earlier = latest;
    // Every factor that matters gains a node, or two rules could agree by being the same.
    orders = ordersFor(conditioning, logAccuracy).map((order, k) => (order > 1 ? Math.max(order, orders[k] + 1) : 1));
  }
  return undefined;
}

const COPIES = 16;
const BLOCK = 256;
/** The most lines times legs for a price, and for the higher greeks. */
const MOST_WORK = { price: 30e6, greeks: 1e6 };

function* copiesOf(conditioning: Conditioning, each: number): Iterable<Lines> {
  for (let seed = 0; seed < COPIES; seed++)
    for (let from = 0; from < each; from += BLOCK) yield sobolLines(conditioning, seed, from, BLOCK);
}

function fromCopies(amounts: readonly number[], tallies: readonly Tally[], each: number): Chances & { error: number } {
  return bestOf(
    CONTROLS.map((control) => {
      const copies = tallies.map((tally) => chancesOf(amounts, tally, 1 / each, control));
      const mean = mixOf(
        copies,
        copies.map(() => 1),
      );
      const gaps = copies.map((copy) => timeValue(amounts, copy) - timeValue(amounts, mean));
      return { ...mean, error: 3.5 * Math.sqrt(dot(gaps, gaps) / (COPIES * (COPIES - 1))) };
    }),
  );
}

/** Independent copies of a Sobol rule, doubled until their spread is small. `isGood` also sees the share of work done. */
export function byQuasiRandom(
  amounts: readonly number[],
  conditioning: Conditioning,
  sweep: Sweep,
  isGood: (error: number, timeValue: number, effort: number) => boolean,
): Estimate {
  const tallies = Array.from({ length: COPIES }, () => new Tally(amounts.length));
  // A line has some cost of its own, and a search along it costs several times a single crossing.
  const work = (each: number): number => each * COPIES * (amounts.length + 5) * (conditioning.rising ? 1 : 4);
  for (let [done, each, forGreeks] = [0, BLOCK, BLOCK]; ; [done, each] = [each, 2 * each]) {
    tallies.forEach((tally, seed) => {
      for (let from = done; from < each; from += BLOCK)
        sweep.run(amounts, sobolLines(conditioning, seed, from, BLOCK), tally);
    });
    if (work(each) <= MOST_WORK.greeks) forGreeks = each;
    const best = fromCopies(amounts, tallies, each);
    if (
      !isGood(best.error, timeValue(amounts, best), work(each) / MOST_WORK.price) &&
      work(2 * each) <= MOST_WORK.price
    )
      continue;
    const [{ steepness, density }] = tallies;
    const lines = (): Iterable<Lines> => copiesOf(conditioning, forGreeks);
    return { ...best, steepness: steepness / density, lines, scale: 1 / (COPIES * forGreeks) };
  }
}
