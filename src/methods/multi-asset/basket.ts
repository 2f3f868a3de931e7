// A basket by the method of Choi (2018): a closed form along one direction, and Gauss-Hermite rules or scrambled Sobol
// points across it. A price is good to 2e-4 on three assets and to 0.1% on more, or is refused.
import { InputError } from "../../errors";
import { squareRoot } from "../../market/correlations";
import { dot } from "../../math/vectors";
import { Boundary } from "./basket-boundary";
import { byProductRules, byQuasiRandom, type Chances, chancesOf, type Estimate } from "./basket-estimate";
import { type Conditioning, conditioningOf, steadied } from "./basket-conditioning";
import { hermiteLines, matchedLines, ordersFor, sizeOf } from "./basket-lines";
import { Sweep, Tally } from "./basket-sweep";
import { type CashGreek, shareOf } from "./cash-greeks";
import type { Method } from "../method";
import type { CashRequest } from "./lognormal";

export interface Basket {
  /** The trade's, for a refusal. */
  id: string;
  /** +1 for a call and −1 for a put. */
  sign: number;
  weights: readonly number[];
  strike: number;
}

/** A price is refused if its error may be above this share of itself, unless that is a negligible share of the legs. */
const PROMISED = 1e-3;
const NEGLIGIBLE = 1e-8;

/** Past this vol·√time a leg's mass lies beyond the reach of the lines, where no error estimate would see it. */
const MOST_DEVIATION = 8;

/** The kernel's width, as a share of the sum's slope at the boundary. */
const BLUR = 0.15;

/** Whether some lines may only graze the boundary. */
function grazes({ rising, factors }: Conditioning): boolean {
  return !rising && factors.length > 0;
}

/** Fills in the value and the cash deltas. */
function withFirstOrders(
  results: Float64Array,
  wanted: readonly CashGreek[],
  amounts: readonly number[],
  sign: number,
  chances: Chances,
): Float64Array {
  const exercised = sign > 0 ? chances.call : chances.put;
  wanted.forEach((greek, at) => {
    if (greek.length === 0) results[at] = Math.max(sign * dot(amounts, exercised), 0);
    if (greek.length !== 1) return;
    results[at] = 0;
    for (let i = 0; i < amounts.length - 1; i++) results[at] += sign * shareOf(greek[0], i) * amounts[i] * exercised[i];
  });
  return results;
}

function refusal({ id }: Basket): InputError {
  return new InputError(
    `book: the basket in trade ${id} cannot be priced to within 0.1% in this market: its vols are too high, or its strike too far away, for so many underlyings. Check the vols, the expiry and the strike.`,
    { argument: "book" },
  );
}

function estimated(basket: Basket, amounts: readonly number[], conditioning: Conditioning, sweep: Sweep): Estimate {
  const floor = NEGLIGIBLE * amounts.reduce((total, amount) => total + Math.abs(amount), 0);
  const within = (share: number, error: number, value: number): boolean => error <= share * (value + floor / PROMISED);
  const intrinsic = Math.max(basket.sign * amounts.reduce((total, amount) => total + amount), 0);
  // Easy cases are taken well past what is promised, so that prices are smooth. Hard ones stop once they meet it.
  const isEnough = (error: number, timeValue: number, effort: number): boolean =>
    effort < 0.01 ? within(PROMISED / 10, error, timeValue) : within(PROMISED, error, timeValue + intrinsic);
  const estimate =
    (grazes(conditioning)
      ? undefined
      : byProductRules(amounts, conditioning, sweep, (error, value) => within(1e-5, error, value))) ??
    byQuasiRandom(amounts, steadied(conditioning), sweep, isEnough);

  const price = basket.sign * dot(amounts, basket.sign > 0 ? estimate.call : estimate.put);
  if (within(PROMISED, estimate.error, price)) return estimate;
  throw refusal(basket);
}

/** Chooses the lines for these very amounts, and refines them until the price is known. */
function exactly(
  basket: Basket,
  conditioning: Conditioning,
  amounts: readonly number[],
  wanted: readonly CashGreek[],
): Float64Array {
  const sweep = new Sweep(conditioning);
  const estimate = estimated(basket, amounts, conditioning, sweep);
  const results = new Float64Array(wanted.length);
  if (wanted.some((greek) => greek.length > 1)) {
    const boundary = new Boundary(wanted, conditioning.slopes);
    for (const lines of estimate.lines())
      if (grazes(conditioning)) sweep.blur(amounts, lines, BLUR * estimate.steepness, boundary);
      else sweep.run(amounts, lines, new Tally(amounts.length), boundary);
    boundary.drain(results, estimate.scale);
  }
  return withFirstOrders(results, wanted, amounts, basket.sign, estimate);
}

/** The fewest lines in a rough rule, where they run straight up the sum's slope. */
const FEW = 32;

/** A few fixed lines for all spots, with no check on their error. */
function roughly(
  sign: number,
  aimed: Conditioning,
  wanted: readonly CashGreek[],
): (amounts: readonly number[]) => Float64Array {
  const conditioning = { ...aimed, factors: aimed.factors.map((factor) => ({ ...factor, centre: 0 })) };
  const wantedLines = Math.max(
    grazes(conditioning) ? 4 * FEW : FEW / conditioning.strength ** 2,
    2 * conditioning.factors.length,
  );
  const count = 2 ** Math.ceil(Math.log2(wantedLines) - 1e-6);
  // Spots drift from those that the lines were aimed for, so even a factor with no bend gets three nodes.
  const orders = ordersFor(conditioning, 7).map((order) => Math.max(order, 3));
  const isProduct = !grazes(conditioning) && sizeOf(orders) <= count;
  const lines = isProduct ? hermiteLines(conditioning, orders) : matchedLines(conditioning, count);
  const sweep = new Sweep(conditioning);
  const boundary = wanted.some((greek) => greek.length > 1) ? new Boundary(wanted, conditioning.slopes) : undefined;
  const results = new Float64Array(wanted.length);
  return (amounts) => {
    const tally = new Tally(amounts.length);
    sweep.run(amounts, lines, tally, grazes(conditioning) ? undefined : boundary);
    if (boundary && grazes(conditioning))
      sweep.blur(amounts, lines, (2 * BLUR * tally.steepness) / tally.density, boundary);
    boundary?.drain(results, 1);
    return withFirstOrders(results, wanted, amounts, sign, chancesOf(amounts, tally, 1));
  };
}

/** An option on a weighted sum of any number of lognormals. The weights and minus the strike must have both signs. */
export function basketMethod(basket: Basket): Method<CashRequest> {
  const { sign, weights, strike } = basket;
  const amountsAt = (forwards: ArrayLike<number>): number[] => [
    ...weights.map((weight, i) => weight * forwards[i]),
    -strike,
  ];
  return ({ assets, wanted, rough }) => {
    const { deviations, correlations } = assets;
    if (Math.max(...deviations) > MOST_DEVIATION) throw refusal(basket);
    const loadings = [...squareRoot(correlations).mulColumnVector(deviations).to2DArray(), deviations.map(() => 0)];
    if (rough) {
      const price = roughly(sign, conditioningOf({ amounts: amountsAt(assets.forwards), loadings }, true), wanted);
      return (forwards) => price(amountsAt(forwards));
    }
    return (forwards) => {
      const amounts = amountsAt(forwards);
      return exactly(basket, conditioningOf({ amounts, loadings }), amounts, wanted);
    };
  };
}
