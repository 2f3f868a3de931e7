// An option on an arithmetic average, from the law of the sum of the fixings to come (average.ts). The value is
// homogeneous in spot and strike, so spot derivatives are those in the strike. Rough requests read a table of them.
import { longWorkAhead } from "../../budget";
import { recent } from "../../cache";
import type { Market } from "../../market/market";
import type { Pricer } from "../../products/contract";
import { SAME_FIXING, scheduleOf } from "../../products/structured/schedule";
import type { Trade } from "../../products/trade";
import { mayBeRough } from "../lattice/path-pricer";
import type { Method, Request } from "../method";
import { type SpotRequest, withAllGreeks } from "../spot-greeks";
import { type Strike, withStrikeVol } from "../strike-vol";
import { discountTo, periodsOf, termStructureOf } from "../term-structure";
import { averageOption, laterLaws, type Mixture, type OptionOnSum } from "./average";

/** The same option, read from a table in ln(strike) that is filled as it is needed. Its third derivative is left out. */
function tabulated(option: OptionOnSum, step: number): OptionOnSum {
  const nodes = recent<number[], number>(MOST_NODES);
  const nodeAt = (place: number): number[] => [...option(Math.exp(place * step)), Math.exp(place * step)];
  const [certain, slopes] = [option(0), [0.5, 0.5, 0.5]];
  return (strike) => {
    if (!(strike > 0)) return [certain[0] + strike * certain[1], certain[1], 0];
    // Taylor's series from the two nodes, blended.
    const place = Math.log(strike) / step;
    const below = Math.floor(place);
    slopes.fill(0);
    for (let side = 0; side < 2; side++) {
      const node = nodes(below + side, nodeAt);
      const share = side === 0 ? below + 1 - place : place - below;
      const gap = strike - node[4];
      slopes[0] += share * (node[0] + gap * (node[1] + (gap * node[2]) / 3));
      slopes[1] += share * (node[1] + gap * (node[2] * (2 / 3) + (gap * node[3]) / 6));
      slopes[2] += share * (node[2] + (gap * node[3]) / 2);
    }
    return slopes;
  };
}

const MOST_NODES = 5000;
/** With more fixings to come than this, a price takes over 20 ms. */
const QUICK_FIXINGS = 400;

const pathLaws = recent<Mixture[]>(32);

/** The laws from each fixing on, which all dates of a simulation share. */
function lawsOnPaths(trade: Trade, market: Market): Mixture[] {
  const { expiry, underlyings, terms } = trade;
  return pathLaws(
    JSON.stringify([expiry, terms.start, terms.fixings, { ...market.underlyings[underlyings[0]], spot: 0 }]),
    () => laterLaws(periodsOf(termStructureOf(market, underlyings, 0, [...scheduleOf(trade).dates, expiry])), true),
  );
}

/** What the fixings after `elapsed` must add up to, for the average to be the strike. Any that a jump skips are at today's spot. */
function shortfallOf({ contract }: Request, toCome: number): (state?: ArrayLike<number>) => number {
  const { strike, fixings, today } = contract.terms;
  const initial = Object.values(contract.state!);
  return (state = initial) => fixings * strike - state[0] - (fixings - toCome - state[1]) * today;
}

/** 1 if today's fixing is at the spot asked about, where there is no state to say otherwise. */
function dueNow({ contract, elapsed }: Request): number {
  return elapsed <= SAME_FIXING ? contract.terms.due : 0;
}

/** The strike of the option on the fixings to come. */
function effectiveStrike(request: Request): Strike {
  const { contract, elapsed } = request;
  const toCome = contract.dates!.filter((date) => date > elapsed + SAME_FIXING).length + 1;
  const [shortfall, due] = [shortfallOf(request, toCome), dueNow(request)];
  return {
    at: (spot, state) => (shortfall(state) - (state ? 0 : due * (spot - contract.terms.today))) / toCome,
    movesWithSpot: due > 0,
  };
}

function byConvolution(request: SpotRequest): Pricer {
  const { trade, contract, market, curves, wanted } = request;
  const { sign, fixings, today } = contract.terms;
  const { horizons } = curves;
  const toCome = horizons.length;
  const expiry = horizons[toCome - 1];
  let option: OptionOnSum;
  if (mayBeRough(request)) {
    const [first] = periodsOf({ ...curves, horizons: [horizons[0]] });
    const later = toCome > 1 ? lawsOnPaths(trade, market).at(1 - toCome) : undefined;
    const deviation = Math.min(expiry.vols[0] * Math.sqrt(expiry.timeLeft), 1);
    option = tabulated(averageOption(first, later, sign), deviation / 12);
  } else {
    if (toCome > QUICK_FIXINGS) longWorkAhead();
    const periods = periodsOf(curves);
    option = averageOption(periods[0], laterLaws(periods, false)[0], sign);
  }
  const scale = discountTo(expiry) / fixings;
  const results = new Float64Array(wanted.length);
  const [shortfall, dueUnlessMade] = [shortfallOf(request, toCome), dueNow(request)];
  return (spots, state) => {
    // The value is spot × c(k), with k the sum that the fixings to come must beat, for each unit of spot.
    const spot = spots[0];
    const due = state ? 0 : dueUnlessMade;
    const k = (shortfall(state) + due * today) / spot;
    const c = option(k - due);
    for (let w = 0; w < wanted.length; w++) {
      const order = wanted[w].length;
      if (order < 2) results[w] = scale * (order === 0 ? spot * c[0] : c[0] - k * c[1]);
      else results[w] = ((scale * k * k) / spot) * (order === 2 ? c[2] : -(3 * c[2] + k * c[3]) / spot);
    }
    return results;
  };
}

export const averageMethod: Method = withStrikeVol(withAllGreeks(byConvolution), effectiveStrike);
