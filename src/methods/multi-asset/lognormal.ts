import type { Derivative } from "../../products/contract";
import { type Parameter, parameterOf } from "../finite-differences";
import { discountTo, type Horizon, termStructureOf } from "../term-structure";
import type { Method } from "../method";
import { type CashGreek, Directions, type Weighted } from "./cash-greeks";

/** A trade's underlyings at its expiry. */
export interface Lognormals {
  /** At today's spots. */
  forwards: number[];
  /** Vol·√time. */
  deviations: number[];
  correlations: number[][];
}

/** Asks for cash greeks, of order four at most. The pricer is given forwards in the place of spots. */
export interface CashRequest {
  assets: Lognormals;
  wanted: readonly CashGreek[];
  rough: boolean;
}

/**
 * A European value is exp(G) applied to the payoff, where G = t·(−r + Σ (rᵢ − qᵢ)·[i] + ½ Σ ρᵢⱼσᵢσⱼ·[i, j]) in cash
 * greeks: the Black-Scholes equation, solved. This gives G's derivative to some parameters.
 */
function generatorOf(horizon: Horizon, correlations: number[][]): (parameters: readonly Parameter[]) => Weighted[] {
  const { timeLeft, vols, rates, yields } = horizon;
  const partners = correlations.map((row) => row.map((rho, j) => rho * vols[j]));
  const carry = rates.map((rate, i) => rate - yields[i]);
  const term = (weight: number, ...greek: CashGreek): Weighted => ({ weight, greek });

  const perYear = (parameters: readonly Parameter[]): Weighted[] => {
    const [one, other] = parameters;
    if (!one) return [term(-rates[0]), term(1, carry), ...vols.map((vol, i) => term(vol / 2, i, partners[i]))];
    const pair = parameters.find(({ kind }) => kind === "correlation");
    if (pair) {
      const { first, second } = pair;
      const kept = [first, second].filter((i) => !parameters.some((each) => each.kind === "vol" && each.first === i));
      if (kept.length + parameters.length !== 3) return [];
      return [
        term(
          kept.reduce((product, i) => product * vols[i], 1),
          first,
          second,
        ),
      ];
    }
    const i = one.first;
    if (other) {
      const twoVols = parameters.length === 2 && one.kind === "vol" && other.kind === "vol";
      return twoVols ? [term(correlations[i][other.first], i, other.first)] : [];
    }
    if (one.kind === "vol") return [term(1, i, partners[i])];
    return one.kind === "yield" ? [term(-1, i)] : [term(1, i), term(i === 0 ? -1 : 0)];
  };

  return (parameters) => {
    const others = parameters.filter(({ kind }) => kind !== "elapsed");
    const factor = [timeLeft, -1][parameters.length - others.length] ?? 0;
    return perYear(others).map(({ weight, greek }) => ({ weight: weight * factor, greek }));
  };
}

/** Every way to deal a list into two. */
export function splitsOf<T>(list: readonly T[]): [T[], T[]][] {
  return Array.from({ length: 2 ** list.length }, (_, chosen) => [
    list.filter((_, i) => (chosen >> i) & 1),
    list.filter((_, i) => !((chosen >> i) & 1)),
  ]);
}

/** One derivative: a weighted sum of cash greeks, by their places among those wanted, over some spots. */
interface Recipe {
  spots: number[];
  places: number[];
  weights: number[];
}

function recipesFor(
  derivatives: readonly Derivative[],
  generator: ReturnType<typeof generatorOf>,
): { recipes: Recipe[]; wanted: CashGreek[] } {
  const directions = new Directions();
  // Faà di Bruno's formula: the first parameter acts on G together with any of the others.
  const expanded = (terms: Weighted[], [first, ...others]: readonly Parameter[]): Weighted[] => {
    if (!first) return terms;
    return splitsOf(others).flatMap(([along, later]) => {
      const applied = generator([first, ...along]).flatMap((by) =>
        terms.flatMap(({ weight, greek }) =>
          directions.differentiated({ weight: weight * by.weight, greek }, by.greek),
        ),
      );
      return expanded(applied, later);
    });
  };

  const wanted: CashGreek[] = [];
  const known = new Map<string, number>();
  const placeOf = ({ greek }: Weighted): number => {
    const key = directions.keyOf(greek);
    if (!known.has(key)) known.set(key, wanted.push(greek) - 1);
    return known.get(key)!;
  };
  const recipes = derivatives.map((derivative) => {
    const spots = derivative.filter((each) => each.startsWith("spot")).map((each) => parameterOf(each).first);
    const parameters = derivative.filter((each) => !each.startsWith("spot")).map(parameterOf);
    const terms = expanded([{ weight: 1, greek: directions.sorted(spots) }], parameters);
    return { spots, places: terms.map(placeOf), weights: terms.map(({ weight }) => weight) };
  });
  return { recipes, wanted };
}

/** Gives every derivative from one run of the method, with no bumps: fifty underlyings would need hundreds of them. */
export function fromCashGreeks(method: Method<CashRequest>): Method {
  return ({ trade, market, elapsed, derivatives, accuracy, volShifts }) => {
    const rows = trade.underlyings;
    const { horizons, correlation } = termStructureOf(market, rows, elapsed, [trade.expiry], volShifts);
    const [horizon] = horizons;
    const { timeLeft, vols, rates, yields } = horizon;
    const correlations = rows.map((_, i) => rows.map((_, j) => correlation(i, j)));
    const { recipes, wanted } = recipesFor(derivatives, generatorOf(horizon, correlations));

    const growths = rates.map((rate, i) => Math.exp((rate - yields[i]) * timeLeft));
    const forwards = rows.map((row, i) => market.underlyings[row].spot * growths[i]);
    const deviations = vols.map((vol) => vol * Math.sqrt(timeLeft));
    const cashGreeks = method({ assets: { forwards, deviations, correlations }, wanted, rough: accuracy === "rough" });
    const discount = discountTo(horizon);
    const results = new Float64Array(recipes.length);
    return (spots) => {
      const values = cashGreeks(growths.map((growth, i) => growth * spots[i]));
      recipes.forEach((recipe, to) => {
        let total = 0;
        for (let k = 0; k < recipe.places.length; k++) total += recipe.weights[k] * values[recipe.places[k]];
        for (const i of recipe.spots) total /= spots[i];
        results[to] = total * discount;
      });
      return results;
    };
  };
}
