import { levelAt, levelBetween, withUnderlying } from "../market/curves";
import type { Market } from "../market/market";
import { marketVol, quotingOf, VOL_FLOOR } from "../market/smile";
import type { Method } from "./method";
import type { Trade } from "../products/trade";

/** Five-point differences, for a value and its first three derivatives. */
const STENCILS = [
  [0, 0, 1, 0, 0],
  [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12],
  [-1 / 12, 4 / 3, -5 / 2, 4 / 3, -1 / 12],
  [-1 / 2, 1, 0, -1, 1 / 2],
];

/** Their step, in standard deviations between fixings. */
const STEP = 0.1;

/** The market with no smile, and with its vols scaled so that from a date to expiry a vanilla of the strike has the same. */
function atStrikeVol({ underlyings: [row], expiry, terms }: Trade, market: Market, from: number): Market {
  const underlying = market.underlyings[row];
  const premium = marketVol(underlying, terms.strike!, expiry) - levelAt(underlying, "vol", expiry);
  const flat = levelBetween(underlying, "vol", from, expiry);
  const wanted = Math.max(flat + premium, VOL_FLOOR);
  // Where the curve has no variance left there is no shape to scale.
  const vol = underlying.curves.vol.map((pillar) => ({
    ...pillar,
    level: flat > VOL_FLOOR ? (wanted / flat) * pillar.level : wanted,
  }));
  return withUnderlying(market, row, {
    curves: { ...underlying.curves, vol, skew: [], smile: [], rr25: [], bf25: [] },
  });
}

/** Makes a method that knows no smile take the vol at its trade's strike, if the trade is on one underlying. */
export function withStrikeVol(method: Method): Method {
  return (request) => {
    const { trade, market, elapsed, derivatives, sticky } = request;
    const [row] = trade.underlyings;
    const underlying = market.underlyings[row];
    if (trade.underlyings.length > 1 || sticky === "flat" || !quotingOf(underlying)) return method(request);
    // Paths keep today's scale, so that all their dates share one induction.
    const from = request.accuracy === "rough" ? 0 : elapsed;
    if (sticky !== "moneyness") return method({ ...request, market: atStrikeVol(trade, market, from) });

    // The strike's vol then changes with spot, so each spot is a market of its own.
    const others = derivatives.map((variables) => variables.filter((variable) => variable !== "spot0"));
    const orders = derivatives.map((variables, d) => variables.length - others[d].length);
    const deviation =
      levelAt(underlying, "vol", trade.expiry) * Math.sqrt((trade.expiry - elapsed) / trade.terms.fixings!);
    return (spots, state) => {
      const step = STEP * Math.min(deviation, 1) * spots[0];
      const results = new Float64Array(derivatives.length);
      for (let point = 0; point < 5; point++) {
        const used = [...derivatives.keys()].filter((d) => STENCILS[orders[d]][point] !== 0);
        if (used.length === 0) continue;
        const spot = spots[0] + (point - 2) * step;
        const moved = atStrikeVol(trade, withUnderlying(market, row, { spot }), from);
        const some = used.map((d) => others[d]);
        const values = method({ ...request, market: moved, derivatives: some, accuracy: "exact" })([spot], state);
        used.forEach((d, i) => (results[d] += (STENCILS[orders[d]][point] * values[i]) / step ** orders[d]));
      }
      return results;
    };
  };
}
