import { type Expr, select } from "../../formula/expression";
import type { Named, Shape } from "../contract";
import type { Product } from "../product";
import { weightsOf } from "../trade";
import { fixingsBy, scheduleFault, scheduleOf, type ScheduleTerm, scheduleTerms } from "./schedule";

type Term = ScheduleTerm | "strike" | "callLevel" | "barrier" | "coupon" | "weight0" | "weight1";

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
    const isHigh = select(terms.callLevel.sub(worstOf(spots, terms)), 0, alive);
    const called = select(fixing.sub(fixingsBy(from, terms)), isHigh, 0);
    return { state: { alive: alive.sub(called) }, cash: called.mul(terms.coupon.mul(fixing).add(1)) };
  },
};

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
  },
  paysCash: true,
  quotedInPercent: true,
  fault(trade) {
    if (trade.terms.weights?.some((weight) => !(weight > 0)))
      return { column: "weights", advice: "each must be above zero" };
    return scheduleFault(trade, trade.underlyings.length > 1 ? MOST_FIXINGS_ON_TWO : undefined);
  },
  contract(trade) {
    const schedule = scheduleOf(trade);
    const { strike, callLevel, barrier, coupon = 0 } = trade.terms;
    const [weight0, weight1 = 1] = weightsOf(trade);
    const levels = { strike: strike!, callLevel: callLevel!, barrier: barrier! };
    const terms = { ...scheduleTerms(schedule), ...levels, coupon, weight0, weight1 };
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
