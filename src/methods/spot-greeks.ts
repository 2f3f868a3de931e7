// Every greek from a method that gives only spot derivatives. A European payoff's first-order greeks follow exactly from
// its deltas and gammas. The rest are second-order finite differences, tested to 0.05% against closed forms.
import type { Derivative, Variable } from "../products/contract";
import { SAME_FIXING } from "../products/structured/schedule";
import type { Method, Request } from "./method";
import { bumped, stepFor, parameterOf, stencil } from "./finite-differences";
import { europeanGreek } from "./identities";
import { type TermStructure, termStructureOf } from "./term-structure";

/** The underlyings to differentiate by, rising, three at most: [] is the value, and [0, 1] a cross-gamma. */
export type SpotDerivative = readonly number[];

/** Asks for the value and exact spot derivatives. It is `rough` only where nothing is bumped, so a method may cache by market. */
export interface SpotRequest extends Request {
  /** The market to each fixing to come and to expiry, with any bump made. */
  curves: TermStructure;
  wanted: readonly SpotDerivative[];
}

/** One addend of a derivative: a spot derivative on bumped curves, times a weight and, for `cash`, its spots. */
interface Addend {
  shifts: (readonly [Variable, number])[];
  spots: SpotDerivative;
  weight: number;
  cash?: boolean;
}

function isSpot(variable: Variable): boolean {
  return variable.startsWith("spot");
}

function spotsIn(derivative: Derivative): number[] {
  const spots = derivative.filter(isSpot).map((variable) => Number(variable.slice("spot".length)));
  return spots.sort((a, b) => a - b);
}

function addendsOf(derivative: Derivative, curves: TermStructure, lognormal: boolean, share?: number): Addend[] {
  const parameters = derivative.filter((variable) => !isSpot(variable));
  if (lognormal && derivative.length === 1 && parameters.length === 1)
    return europeanGreek(parameterOf(parameters[0]), curves).map((term) => ({ ...term, shifts: [], cash: true }));
  let addends: Addend[] = [{ shifts: [], spots: spotsIn(derivative), weight: 1 }];
  for (const variable of new Set(parameters.sort())) {
    const points = stencil(stepFor(curves, variable, share), parameters.filter((each) => each === variable).length);
    addends = addends.flatMap(({ shifts, spots, weight }) =>
      points.map((point) => ({
        shifts: point.shift === 0 ? shifts : [...shifts, [variable, point.shift] as const],
        spots,
        weight: weight * point.weight,
      })),
    );
  }
  return addends;
}

/** The addends that one set-up of the method serves. */
interface Scenario {
  shifts: Addend["shifts"];
  wanted: SpotDerivative[];
  places: Map<string, number>;
  uses: { addend: Addend; from: number; to: number }[];
}

function scenariosOf(
  derivatives: readonly Derivative[],
  curves: TermStructure,
  lognormal: boolean,
  share?: number,
): Scenario[] {
  const scenarios = new Map<string, Scenario>();
  derivatives.forEach((derivative, to) => {
    for (const addend of addendsOf(derivative, curves, lognormal, share)) {
      const [name, spots] = [addend.shifts.join(), addend.spots.join()];
      if (!scenarios.has(name)) scenarios.set(name, { shifts: addend.shifts, wanted: [], places: new Map(), uses: [] });
      const { wanted, places, uses } = scenarios.get(name)!;
      if (!places.has(spots)) places.set(spots, wanted.push(addend.spots) - 1);
      uses.push({ addend, from: places.get(spots)!, to });
    }
  });
  return [...scenarios.values()];
}

/**
 * The method is set up once for each bump that is needed. A `lognormal` payoff is European and sees no smile. A method
 * whose error is smooth may ask for finer bumps, as a `share` of the scale on which a price bends.
 */
export function withAllGreeks(method: Method<SpotRequest>, lognormal: boolean = false, share?: number): Method {
  return (request) => {
    const { trade, contract, market, elapsed, derivatives, volShifts } = request;
    const dates = [...(contract.dates ?? []).filter((date) => date > elapsed + SAME_FIXING), trade.expiry];
    const curves = termStructureOf(market, trade.underlyings, elapsed, dates, volShifts);
    if (derivatives.every((derivative) => derivative.every(isSpot))) {
      const accuracy = volShifts ? "exact" : request.accuracy;
      return method({ ...request, curves, wanted: derivatives.map(spotsIn), accuracy });
    }

    const scenarios = scenariosOf(derivatives, curves, lognormal, share);
    const pricers = scenarios.map(({ shifts, wanted }) => {
      const moved = shifts.reduce((soFar, [variable, shift]) => bumped(soFar, variable, shift), curves);
      return method({ ...request, curves: moved, wanted, accuracy: "exact" });
    });
    const results = new Float64Array(derivatives.length);
    return (spots, state) => {
      results.fill(0);
      scenarios.forEach(({ uses }, s) => {
        const values = pricers[s](spots, state);
        for (const { addend, from, to } of uses) {
          const scale = addend.cash ? addend.spots.reduce((product, i) => product * spots[i], 1) : 1;
          results[to] += addend.weight * scale * values[from];
        }
      });
      return results;
    };
  };
}
