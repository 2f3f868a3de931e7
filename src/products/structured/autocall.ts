import { type Expr, select } from "../../formula/expression";
import { forwardAt } from "../../market/curves";
import type { Named, Pricer, Shape } from "../contract";
import { numericalModel, type Occasion, type SpotDerivative, type SpotModel } from "../numerical/adapter";
import type { Claim } from "../numerical/claim";
import { acrossThinAxes, exactPricer } from "../numerical/exact-pricer";
import { type Axis, axesOf, frameOf, widened } from "../numerical/frame";
import { Smoother } from "../numerical/lattice";
import { type Outlook, outlookOf, periodsOf } from "../numerical/outlook";
import { isForPaths, pathPricer, THINNEST_ON_PATHS } from "../numerical/path-pricer";
import { recent } from "../numerical/recent";
import { withStrikeVol } from "../numerical/strike-vol";
import type { Product } from "../product";
import { type Trade, weightsOf } from "../trade";
import { type Continuation, induce, type Induction } from "./induction";
import { fixingsBy, scheduleFault, scheduleOf, type ScheduleTerm, scheduleTerms } from "./schedule";

type Term = ScheduleTerm | "strike" | "callLevel" | "barrier" | "coupon" | "weight0" | "weight1";
type Numbers = Record<Term, number>;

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

/** The note's value at a fixing, counted from 1, if it is alive until then. */
function claimAt(terms: Numbers, count: number, fixing: number, next?: Continuation): Claim {
  const [weight0, weight1, callLevel, barrier] = [terms.weight0, terms.weight1, terms.callLevel, terms.barrier].map(
    Math.log,
  );
  const redemption = 1 + fixing * terms.coupon;
  const edges = new Float64Array(next ? count : 3 * count - 1);
  return {
    value(logs) {
      const worst = count > 1 ? Math.min(logs[0] + weight0, logs[1] + weight1) : logs[0] + weight0;
      if (worst >= callLevel) return redemption;
      return next ? next(logs) : worst >= barrier ? 1 : Math.exp(worst) / terms.strike;
    },
    edges(logs) {
      for (let i = 0; i < count; i++) {
        const level = logs[i] + (i === 0 ? weight0 : weight1);
        edges[i] = level - callLevel;
        if (!next) edges[count + i] = level - barrier;
      }
      if (!next && count > 1) edges[4] = edges[0] - edges[1];
      return edges;
    },
    straight: true,
    refuse() {
      throw new Error("An autocall's value is bounded, so its quadrature cannot fail.");
    },
  };
}

/** By the number of assets. */
const SMOOTHERS = [new Smoother(0.3, 3, 6.5), new Smoother(0.6, 2, 5.8)];

function inductionOf(terms: Numbers, outlook: Outlook, axes: readonly Axis[]): Induction {
  const periods = periodsOf(outlook);
  const made = terms.fixings - periods.length;
  return {
    periods,
    axes,
    claimAt: (period, next) => claimAt(terms, axes.length, made + period + 1, next),
    anchor: [terms.weight0, terms.weight1].slice(0, axes.length).map((weight) => Math.log(terms.callLevel / weight)),
    smoother: SMOOTHERS[axes.length - 1],
  };
}

/** One induction serves all spots within this many standard deviations, over the note's life, of its centre. */
const NEIGHBOURHOOD = 2.5;

/** A sheet asks for one note's price, greeks and curvature in cells of their own. */
const firstClaims = recent<Claim>(64);

/** A pricer for any spots. Today's have an induction of their own, which is smaller than a neighbourhood's. */
function fromAnySpots(
  terms: Numbers,
  outlook: Outlook,
  axes: readonly Axis[],
  today: readonly number[],
  wanted: readonly SpotDerivative[],
): Pricer {
  const induction = inductionOf(terms, outlook, axes);
  const { periods } = induction;
  const { vols, timeLeft } = outlook.horizons[periods.length - 1];
  const { loadings, inverse } = frameOf(
    axes,
    vols.map((vol) => vol * Math.sqrt(timeLeft)),
  );
  const pricers = recent<Pricer>(16);
  return (spots) => {
    const moves = today.map((spot, i) => Math.log(spots[i] / spot));
    const side = moves.every((move) => move === 0) ? 0 : NEIGHBOURHOOD;
    const cell = inverse.map((row) =>
      Math.round(row.reduce((z, each, i) => z + each * moves[i], 0) / (2 * NEIGHBOURHOOD)),
    );
    const price = pricers(`${side} ${cell}`, () => {
      const logs = today.map((spot, i) =>
        cell.reduce((log, place, k) => log + 2 * side * place * loadings[i][k], Math.log(spot)),
      );
      const sides = axes.map((_, k) => loadings.map((row) => side * row[k]));
      const region = { logs, sides, reach: 6, reachApart: 0 };
      const claim = firstClaims(JSON.stringify([terms, periods, axes, region]), () => induce(induction, region)[0]);
      return exactPricer(claim, periods[0], axes, wanted);
    });
    return price(spots);
  };
}

const pathClaims = recent<Claim[]>(32);

/** A pricer for paths that start from today's spots. All their dates share one induction. */
function onPaths(
  trade: Trade,
  terms: Numbers,
  outlook: Outlook,
  wanted: readonly SpotDerivative[],
  { market, elapsed }: Occasion,
): Pricer {
  const underlyings = trade.underlyings.map((row) => market.underlyings[row]);
  const axes = widened(axesOf(outlook, [...underlyings.keys()]), THINNEST_ON_PATHS);
  const key = JSON.stringify([terms, underlyings, axes]);
  const claims = pathClaims(key, () => {
    const whole = outlookOf(market, trade.underlyings, 0, [...scheduleOf(trade).dates, trade.expiry]);
    const logs = underlyings.map(({ spot }) => Math.log(spot));
    return induce(inductionOf(terms, whole, axes), { logs, sides: [], reach: 8, reachApart: 4, onPaths: true });
  });
  const [next] = outlook.horizons;
  const [period] = periodsOf({ ...outlook, horizons: [next] });
  const forwards = underlyings.map((underlying) => forwardAt(underlying, elapsed));
  const crowd = { key, forwards, lateness: elapsed / next.timeLeft };
  return pathPricer(claims.at(-outlook.horizons.length)!, period, axes, wanted, crowd);
}

function modelOf(trade: Trade, terms: Numbers): SpotModel {
  return (outlook, wanted, occasion) => {
    const today = trade.underlyings.map((row) => occasion.market.underlyings[row].spot);
    const ifAlive = isForPaths(occasion.onPath, wanted)
      ? onPaths(trade, terms, outlook, wanted, occasion)
      : acrossThinAxes(axesOf(outlook, [...today.keys()]), wanted, (axes, some) =>
          fromAnySpots(terms, outlook, axes, today, some),
        );
    const nothing = new Float64Array(wanted.length);
    return (spots, state) => (state && state[0] === 0 ? nothing : ifAlive(spots));
  };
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
    const numerical = withStrikeVol(trade, numericalModel(trade, modelOf(trade, terms), { fixings: schedule.dates }));
    return { shape, terms, state: { alive: 1 }, alive: "alive", dates: schedule.dates, numerical };
  },
};
