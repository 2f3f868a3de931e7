import { type Expr, select } from "../../formula/expression";
import type { Named, Shape } from "../contract";
import type { Product } from "../product";
import { weightsOf } from "../trade";
import { fixingsBy, scheduleFault, scheduleOf, type ScheduleTerm, scheduleTerms } from "./schedule";

/** If today's fixing is still to come, `due` is what a call at it pays. `dueAtSpots` is the same if today's spots call the note. */
type Term = ScheduleTerm | "due" | "dueAtSpots" | "strike" | "callLevel" | "barrier" | "coupon" | "weight0" | "weight1";

function worstOf(spots: readonly Expr[], { weight0, weight1 }: Named<Term>): Expr {
  return spots.length > 1 ? spots[0].mul(weight0).min(spots[1].mul(weight1)) : spots[0].mul(weight0);
}

const shape: Shape<Term, "alive"> = {
  payoff(spots, terms, { alive }) {
    const { strike, callLevel, barrier, coupon, fixings } = terms;
    const worst = worstOf(spots, terms);
    const uncalled = select(barrier.sub(worst), worst.div(strike), 1);
    return select(callLevel.sub(worst), uncalled, coupon.mul(fixings).add(1)).mul(alive);
  },
  advance({ from, to, spots }, terms, { alive }) {
    const fixing = fixingsBy(to, terms);
    const survived = select(terms.dueAtSpots, 0, alive);
    const isHigh = select(terms.callLevel.sub(worstOf(spots, terms)), 0, survived);
    const called = select(fixing.sub(fixingsBy(from, terms)), isHigh, 0);
    const cash = called.mul(terms.coupon.mul(fixing).add(1)).add(alive.mul(terms.dueAtSpots));
    return { state: { alive: survived.sub(called) }, cash };
  },
};

/** Whether a fixing at these spots calls the note. A level that is reached but for rounding is reached. */
export function isCalledAt(spots: ArrayLike<number>, { callLevel, weight0, weight1 }: Record<string, number>): boolean {
  return Math.min(spots[0] * weight0, spots.length > 1 ? spots[1] * weight1 : Infinity) >= callLevel * (1 - 1e-14);
}

const MOST_FIXINGS_ON_TWO = 260;

export const autocall: Product = {
  name: "autocall",
  aliases: ["autocallable", "autocallable note", "worst-of autocall", "worst-of autocallable"],
  underlyings: [1, 2],
  terms: {
    strike: "required",
    callLevel: "required",
    barrier: "required",
    coupon: "required",
    fixings: "required",
    initial: "optional",
    weights: "optional",
    start: "optional",
    fixed: "optional",
  },
  paysCash: true,
  quotedInPercent: true,
  fault(trade) {
    if (trade.terms.weights?.some((weight) => !(weight > 0)))
      return { column: "weights", advice: "each must be above zero" };
    return scheduleFault(trade, trade.underlyings.length > 1 ? MOST_FIXINGS_ON_TWO : undefined);
  },
  contract(trade, market) {
    const schedule = scheduleOf(trade);
    const { strike, callLevel, barrier, coupon = 0, fixed } = trade.terms;
    const [weight0, weight1 = 1] = weightsOf(trade);
    const levels = { strike: strike!, callLevel: callLevel!, barrier: barrier! };
    const weighted = { ...levels, weight0, weight1 };
    const isHigh = isCalledAt(
      trade.underlyings.map((row) => market.underlyings[row].spot),
      weighted,
    );
    const due = schedule.fallsToday && !(fixed ?? !isHigh) ? 1 + schedule.made * coupon : 0;
    const terms = { ...scheduleTerms(schedule), ...weighted, coupon, due, dueAtSpots: isHigh ? due : 0 };
    return {
      shape,
      terms,
      state: { alive: 1 },
      alive: "alive",
      dates: schedule.dates,
      structure: { kind: "autocall" },
    };
  },
};
