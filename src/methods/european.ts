// Any payoff of up to three spots at expiry: by quadrature, by replication on a smile, or from a lattice where rough will do.
import { forwardAt } from "../market/curves";
import { quotingOf, smileAt } from "../market/smile";
import type { Pricer } from "../products/contract";
import { mayBeRough, pathPricer, THINNEST_ON_PATHS } from "./lattice/path-pricer";
import type { Request } from "./method";
import { acrossThinAxes, exactPricer } from "./quadrature/exact-pricer";
import { axesOf, widened } from "./quadrature/factors";
import { compiledPayoff, payoffClaim } from "./quadrature/payoff-claim";
import { smilePricer } from "./quadrature/smile-pricer";
import { type SpotDerivative, type SpotRequest, withAllGreeks } from "./spot-greeks";
import { discountTo, periodsOf } from "./term-structure";

/** Serves all of a trade's underlyings from a pricer on those that are used. */
function onUsed(
  used: readonly number[],
  count: number,
  wanted: readonly SpotDerivative[],
  setUp: (wanted: readonly SpotDerivative[]) => Pricer,
): Pricer {
  if (used.length === count) return setUp(wanted);
  const places = wanted.map((_, w) => w).filter((w) => wanted[w].every((i) => used.includes(i)));
  const price = setUp(places.map((w) => wanted[w].map((i) => used.indexOf(i))));
  const [own, results] = [new Float64Array(used.length), new Float64Array(wanted.length)];
  return (spots) => {
    for (let k = 0; k < used.length; k++) own[k] = spots[used[k]];
    const values = price(own);
    for (let p = 0; p < places.length; p++) results[places[p]] = values[p];
    return results;
  };
}

function onFlatVols(request: SpotRequest): Pricer {
  const { trade, market, elapsed, curves } = request;
  const { key, used } = compiledPayoff(request);
  return onUsed(used, trade.underlyings.length, request.wanted, (wanted) => {
    const [{ means, deviations, discount }] = periodsOf(curves);
    const period = { means: used.map((i) => means[i]), deviations: used.map((i) => deviations[i]), discount };
    const axes = axesOf(curves, used);
    const isRough = mayBeRough({ ...request, wanted });
    const claim = payoffClaim(request, period.deviations, isRough ? "fixed" : "adaptive");
    if (!isRough) return acrossThinAxes(axes, wanted, (safe, some) => exactPricer(claim, period, safe, some));
    const forwards = used.map((i) => forwardAt(market.underlyings[trade.underlyings[i]], elapsed));
    const lateness = elapsed / (trade.expiry - elapsed);
    return pathPricer(claim, period, widened(axes, THINNEST_ON_PATHS), wanted, { key, forwards, lateness });
  });
}

function onSmile(request: SpotRequest): Pricer {
  const { trade, market, sticky, curves } = request;
  const [i] = compiledPayoff(request).used;
  return onUsed([i], trade.underlyings.length, request.wanted, (wanted) => {
    const underlying = market.underlyings[trade.underlyings[i]];
    // The flat quadrature is the one that finds poles and runaway growth.
    onFlatVols({ ...request, wanted: [[]], accuracy: "exact" })(
      trade.underlyings.map((row) => market.underlyings[row].spot),
    );
    const [whole] = curves.horizons;
    const horizon = { ...whole, vols: [whole.vols[i]], rates: [whole.rates[i]], yields: [whole.yields[i]] };
    const smile = smileAt(underlying, quotingOf(underlying)!, trade.expiry);
    const today = sticky === "moneyness" ? underlying.spot : undefined;
    const claim = payoffClaim(request, [horizon.vols[0] * Math.sqrt(horizon.timeLeft)], "fixed");
    return smilePricer(claim, horizon, discountTo(whole), smile, wanted, today);
  });
}

export function europeanMethod(request: Request): Pricer {
  const { trade, market, sticky } = request;
  const { used } = compiledPayoff(request);
  const smiles = used.length === 1 && sticky !== "flat" && quotingOf(market.underlyings[trade.underlyings[used[0]]]);
  return (smiles ? withAllGreeks(onSmile) : withAllGreeks(onFlatVols, true))(request);
}
