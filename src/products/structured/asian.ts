import { intrinsic } from "../black";
import type { Shape } from "../contract";
import type { Product } from "../product";
import { callOrPut, type Trade } from "../trade";
import { fixingsBy, type Schedule, scheduleFault, scheduleOf, type ScheduleTerm, scheduleTerms } from "./schedule";

/** `today` is today's spot, which stands for each fixing that a jump to a later date has skipped. See `dueToday` for `due`. */
type Term = ScheduleTerm | "sign" | "strike" | "today" | "due";
/** The sum of the fixings made, and their number. */
type State = "sum" | "fixed";

const shape: Shape<Term, State> = {
  payoff([spot], { sign, strike, fixings, today }, { sum, fixed }) {
    const skipped = fixings.sub(1).sub(fixed).mul(today);
    return intrinsic(sign, sum.add(skipped).add(spot).div(fixings), strike);
  },
  advance({ from, to, spots: [spot] }, terms, { sum, fixed }) {
    const made = fixingsBy(to, terms).sub(fixingsBy(from, terms));
    return { state: { sum: sum.add(made.mul(spot)), fixed: fixed.add(made) } };
  },
};

/** 1 if today's fixing is still to come. The state holds it at today's spot, and a jump made today moves it. */
function dueToday({ terms }: Trade, { fallsToday }: Schedule): number {
  return fallsToday && terms.fixed === false ? 1 : 0;
}

export const asian: Product = {
  name: "asian",
  aliases: ["asian option", "average price", "average rate", "arithmetic asian"],
  underlyings: [1, 1],
  terms: {
    type: "required",
    strike: "required",
    fixings: "required",
    start: "optional",
    soFar: "optional",
    fixed: "optional",
  },
  fault(trade) {
    const fault = scheduleFault(trade);
    if (fault) return fault;
    const { start = 0, soFar } = trade.terms;
    if (start >= 0 && soFar !== undefined)
      return { column: "start", advice: "a trade with an average so far needs its start, in the past" };
    const schedule = scheduleOf(trade);
    const made = schedule.made - dueToday(trade, schedule);
    if (start < 0 && made > 0 && soFar === undefined)
      return {
        column: "soFar",
        advice: `it must be the average of the fixings made since the start, which number ${made}`,
      };
  },
  contract(trade, market) {
    const schedule = scheduleOf(trade);
    const today = market.underlyings[trade.underlyings[0]].spot;
    const due = dueToday(trade, schedule);
    const terms = { ...scheduleTerms(schedule), sign: callOrPut(trade.terms), strike: trade.terms.strike!, today, due };
    const state = { sum: (schedule.made - due) * (trade.terms.soFar ?? today) + due * today, fixed: schedule.made };
    return { shape, terms, state, dates: schedule.dates, structure: { kind: "average" } };
  },
};
