// An autocall on one or two assets: backward induction from fixing to fixing (induction.ts), and then one quadrature from
// the spots to the first fixing, which gives the spot derivatives. docs/payoffs.md has the measured errors.
import { recent } from "../../cache";
import { forwardAt } from "../../market/curves";
import type { Contract, Pricer } from "../../products/contract";
import { isCalledAt } from "../../products/structured/autocall";
import { SAME_FIXING, scheduleOf } from "../../products/structured/schedule";
import type { Request } from "../method";
import type { Claim } from "../quadrature/claim";
import { acrossThinAxes, exactPricer } from "../quadrature/exact-pricer";
import { type Axis, axesOf, factorsOf, widened } from "../quadrature/factors";
import { type SpotDerivative, type SpotRequest, withAllGreeks } from "../spot-greeks";
import { withStrikeVol } from "../strike-vol";
import { periodsOf, type TermStructure, termStructureOf } from "../term-structure";
import { type Continuation, induce, type Induction } from "./induction";
import { Smoother } from "./lattice";
import { mayBeRough, pathPricer, THINNEST_ON_PATHS } from "./path-pricer";

type Numbers = Contract["terms"];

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

function inductionOf(terms: Numbers, curves: TermStructure, axes: readonly Axis[]): Induction {
  const periods = periodsOf(curves);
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
  curves: TermStructure,
  axes: readonly Axis[],
  today: readonly number[],
  wanted: readonly SpotDerivative[],
): Pricer {
  const induction = inductionOf(terms, curves, axes);
  const { periods } = induction;
  const { vols, timeLeft } = curves.horizons[periods.length - 1];
  const { loadings, inverse } = factorsOf(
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
function onPaths({ trade, contract: { terms }, market, elapsed, curves, wanted }: SpotRequest): Pricer {
  const underlyings = trade.underlyings.map((row) => market.underlyings[row]);
  const axes = widened(axesOf(curves, [...underlyings.keys()]), THINNEST_ON_PATHS);
  const key = JSON.stringify([terms, underlyings, axes]);
  const claims = pathClaims(key, () => {
    const whole = termStructureOf(market, trade.underlyings, 0, [...scheduleOf(trade).dates, trade.expiry]);
    const logs = underlyings.map(({ spot }) => Math.log(spot));
    return induce(inductionOf(terms, whole, axes), { logs, sides: [], reach: 8, reachApart: 4, onPaths: true });
  });
  const [next] = curves.horizons;
  const [period] = periodsOf({ ...curves, horizons: [next] });
  const forwards = underlyings.map((underlying) => forwardAt(underlying, elapsed));
  const cloud = { key, forwards, lateness: elapsed / next.timeLeft };
  return pathPricer(claims.at(-curves.horizons.length)!, period, axes, wanted, cloud);
}

function byInduction(request: SpotRequest): Pricer {
  const { trade, contract, market, curves, wanted } = request;
  const today = trade.underlyings.map((row) => market.underlyings[row].spot);
  if (mayBeRough(request)) return onPaths(request);
  return acrossThinAxes(axesOf(curves, [...today.keys()]), wanted, (axes, some) =>
    fromAnySpots(contract.terms, curves, axes, today, some),
  );
}

const whileAlive = withStrikeVol(withAllGreeks(byInduction), ({ contract: { terms } }) => ({
  at: () => terms.strike / terms.weight0,
}));

export function autocallMethod(request: Request): Pricer {
  const {
    contract: { terms },
    elapsed,
    derivatives,
  } = request;
  const nothing = new Float64Array(derivatives.length);
  const redeemed = Float64Array.from(derivatives, ({ length }) => (length === 0 ? terms.due : 0));
  let price: Pricer | undefined;
  return (spots, state) => {
    if (state?.[0] === 0) return nothing;
    // Today's fixing is at the spots asked about, unless time has passed or a path has left today's.
    const isNow = !state && elapsed <= SAME_FIXING;
    if (terms.due > 0 && (isNow ? isCalledAt(spots, terms) : terms.dueAtSpots > 0)) return redeemed;
    return (price ??= whileAlive(request))(spots);
  };
}
