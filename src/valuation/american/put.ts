import { levelBetween, pillarsOf } from "../../market/curves";
import type { Market, Underlying } from "../../market/market";
import { paysToExercise, type Regime } from "../../methods/early-exercise/boundary";
import { Unsolved } from "../../methods/early-exercise/marching";
import type { Shift } from "../../methods/early-exercise/slopes";
import { InputError } from "../../errors";
import { callOrPut, type Trade } from "../../products/trade";

/** Below this standard deviation to expiry, the premium is taken at this one, which moves it by less than 2e-7 of spot. */
export const LEAST_DEVIATION = 5e-7;
/** No regime has less than this share of the mean variance. */
const LEAST_VARIANCE = 1e-6;
/** A pillar this close to either end, in years, starts no regime. */
const SHORTEST = 1e-6;
/** What rounding leaves of a forward rate that is zero. */
const ROUNDING = 1e-11;

interface Period {
  years: number;
  rate: number;
  yield: number;
  /** From now to its end: the years, and the at-the-money vol. */
  horizon: number;
  vol: number;
}

function periodsOf(underlying: Underlying, isCall: boolean, now: number, expiry: number): Period[] {
  const periods: Period[] = [];
  let from = now;
  for (const to of [...pillarsOf(underlying), Infinity].sort((a, b) => a - b)) {
    if (to !== Infinity && (to < from + SHORTEST || to > expiry - SHORTEST)) continue;
    const end = Math.min(to, expiry);
    const forward = (curve: "rate" | "yield"): number => {
      const level = levelBetween(underlying, curve, from, end);
      return Math.abs(level) < ROUNDING ? 0 : level;
    };
    const [rate, income] = [forward(isCall ? "yield" : "rate"), forward(isCall ? "rate" : "yield")];
    // This refuses vols that imply a negative variance on the way.
    levelBetween(underlying, "vol", from, end);
    const vol = levelBetween(underlying, "vol", now, end);
    periods.push({
      years: end - from,
      rate,
      yield: Math.abs(income - rate) < ROUNDING ? rate : income,
      horizon: end - now,
      vol,
    });
    from = end;
  }
  return periods.reverse();
}

/** An American vanilla from some date on, as the put of strike 1 that its method solves for. */
export class UnitPut {
  readonly isCall: boolean;
  /** Whether exercise can ever pay. If not, the trade is worth exactly the European. */
  readonly mayPay: boolean;
  /** The at-the-money vol to expiry. */
  readonly flatVol: number;
  readonly leastVol: number;
  /** Back from expiry. */
  private readonly periods: Period[];

  constructor(
    private readonly trade: Trade,
    market: Market,
    elapsed: number,
  ) {
    this.isCall = callOrPut(trade.terms) > 0;
    this.periods = periodsOf(market.underlyings[trade.underlyings[0]], this.isCall, elapsed, trade.expiry);
    this.mayPay = this.periods.some(paysToExercise);
    this.flatVol = this.periods[0].vol;
    this.leastVol = LEAST_DEVIATION / Math.sqrt(trade.expiry - elapsed);
  }

  /** The logarithm of the put's spot, at one of the trade's. */
  moneyness(spot: number): number {
    const x = Math.log(spot / this.trade.terms.strike!);
    return this.isCall ? -x : x;
  }

  /** Its market at a vol to expiry. The vols to all earlier dates move by as much as that one. */
  regimes(vol: number, shift: Shift): Regime[] {
    const { periods } = this;
    const whole = vol + shift.vol;
    const [lift, least] = [whole - this.flatVol, LEAST_VARIANCE * whole * whole];
    const regimes: Regime[] = [];
    for (let k = 0, toEnd = whole * whole * periods[0].horizon; k < periods.length; k++) {
      const { years, rate, yield: income } = periods[k];
      const before: Period | undefined = periods[k + 1];
      const wanted = before ? Math.max(Math.max(before.vol + lift, 0) ** 2, least) * before.horizon : 0;
      const variance = Math.max((toEnd - wanted) / years, least);
      toEnd -= variance * years;
      regimes.push({
        years: years * (1 - shift.shrink),
        rate: rate + shift.rate,
        yield: income + shift.yield,
        variance,
      });
    }
    return regimes;
  }
}

/** A solver's failure as a refusal that names the trade, if it has an id. Any other error stays as it is. */
export function explained(error: unknown, id: string): unknown {
  if (!(error instanceof Unsolved)) return error;
  return id === ""
    ? new InputError(`For this American option, ${error.message}.`)
    : new InputError(`market: for trade ${id}, which is American, ${error.message}.`, { argument: "market" });
}
