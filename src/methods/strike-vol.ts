// A method that knows no smile is given the vol at its trade's strike. Where a path's state moves that strike, results
// are cubics through those at a ladder of vols, so that a great many states share a few set-ups.
import { levelAt, levelBetween, quotesOn, withCurves, withUnderlying } from "../market/curves";
import type { Market } from "../market/market";
import { marketVol, quotingOf, VOL_FLOOR } from "../market/smile";
import { cubicAt } from "../math/cubic";
import type { Pricer } from "../products/contract";
import { FIVE_POINTS } from "./finite-differences";
import type { Method, Request } from "./method";

/** The level of spot whose vol a trade takes. */
export interface Strike {
  at(spot: number, state?: ArrayLike<number>): number;
  movesWithSpot?: boolean;
  /** The years over which the price is smoothed, if not those between its fixings. */
  wait?: number;
}

/** The step of differences in spot, in standard deviations between fixings. */
const STEP = 0.1;
/** The ladder's step in ln(vol). */
const RUNG = { exact: 0.02, rough: 0.2 };

/** The vol of a vanilla of some strike, from the request's date to the trade's expiry. */
function volAt({ trade: { underlyings, expiry }, market, elapsed }: Request, strike: number): number {
  const underlying = market.underlyings[underlyings[0]];
  // An option that is sure to be exercised may have a strike below zero, and takes the smile's end.
  const premium = marketVol(underlying, Math.max(strike, 1e-100), expiry) - levelAt(underlying, "vol", expiry);
  return Math.max(levelBetween(underlying, "vol", elapsed, expiry) + premium, VOL_FLOOR);
}

/** The market with no smile, and with its vols scaled to give `wanted` from the request's date to the trade's expiry. */
function scaledTo(
  {
    trade: {
      underlyings: [row],
      expiry,
    },
    market,
    elapsed,
  }: Request,
  wanted: number,
): Market {
  const underlying = market.underlyings[row];
  const flat = levelBetween(underlying, "vol", elapsed, expiry);
  // Where the curve has no variance left there is no shape to scale.
  const vol = quotesOn(underlying, "vol").map((pillar) => ({
    ...pillar,
    level: flat > VOL_FLOOR ? (wanted / flat) * pillar.level : wanted,
  }));
  return withUnderlying(market, row, withCurves(underlying, { vol, skew: [], smile: [], rr25: [], bf25: [] }));
}

/** Where the vol stays put as spot moves. */
function byState(method: Method, request: Request, strikeOf: (request: Request) => Strike): Pricer {
  const { trade, market, accuracy = "exact" } = request;
  // Paths scale their vols from today, so that all their dates share one ladder.
  const anchor = accuracy === "rough" ? { ...request, elapsed: 0 } : request;
  const strike = strikeOf(request);
  const usual = strikeOf(anchor).at(market.underlyings[trade.underlyings[0]].spot);
  const usualVol = volAt(anchor, usual);
  const rungs = new Map<number, Pricer>();
  const rung = (k: number): Pricer => {
    if (!rungs.has(k))
      rungs.set(k, method({ ...request, market: scaledTo(anchor, usualVol * Math.exp(k * RUNG[accuracy])) }));
    return rungs.get(k)!;
  };
  return (spots, state) => {
    const level = strike.at(spots[0], state);
    if (level === usual) return rung(0)(spots, state);
    const place = Math.log(volAt(anchor, level) / usualVol) / RUNG[accuracy];
    const first = Math.floor(place) - 1;
    const values = [0, 1, 2, 3].map((k) => rung(first + k)(spots, state).slice());
    return values[0].map((_, d) => cubicAt(place, first, (k) => values[k - first][d]));
  };
}

/** Where the vol changes with spot, each spot is a market of its own. */
function bySpot(method: Method, request: Request, strike: Strike): Pricer {
  const { trade, market, elapsed, derivatives, sticky } = request;
  const [row] = trade.underlyings;
  const others = derivatives.map((variables) => variables.filter((variable) => variable !== "spot0"));
  const orders = derivatives.map((variables, d) => variables.length - others[d].length);
  const deviation =
    levelAt(market.underlyings[row], "vol", trade.expiry) *
    Math.sqrt(strike.wait ?? (trade.expiry - elapsed) / trade.terms.fixings!);
  return (spots, state) => {
    const step = STEP * Math.min(deviation, 1) * spots[0];
    const results = new Float64Array(derivatives.length);
    for (let point = 0; point < 5; point++) {
      const used = [...derivatives.keys()].filter((d) => FIVE_POINTS[orders[d]][point] !== 0);
      if (used.length === 0) continue;
      const spot = spots[0] + (point - 2) * step;
      const moved = sticky === "moneyness" ? { ...request, market: withUnderlying(market, row, { spot }) } : request;
      const flat = scaledTo(moved, volAt(moved, strike.at(spot, state)));
      const some = used.map((d) => others[d]);
      const values = method({ ...request, market: flat, derivatives: some, accuracy: "exact" })([spot], state);
      used.forEach((d, i) => (results[d] += (FIVE_POINTS[orders[d]][point] * values[i]) / step ** orders[d]));
    }
    return results;
  };
}

/** A trade on several underlyings takes at-the-money vols. */
export function withStrikeVol(method: Method, strikeOf: (request: Request) => Strike): Method {
  return (request) => {
    const {
      trade: { underlyings },
      market,
      sticky,
    } = request;
    if (underlyings.length > 1 || sticky === "flat" || !quotingOf(market.underlyings[underlyings[0]]))
      return method(request);
    const strike = strikeOf(request);
    return sticky === "moneyness" || strike.movesWithSpot
      ? bySpot(method, request, strike)
      : byState(method, request, strikeOf);
  };
}
