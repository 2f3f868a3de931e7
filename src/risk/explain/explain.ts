import { refuse } from "../../errors";
import { type Accruing, quotesOn } from "../../market/curves";
import { correlation } from "../../market/market";
import { dot } from "../../math/vectors";
import { SAME_DATE, type Trade } from "../../products/trade";
import { pairsAmong } from "../../valuation/graph";
import { bookCegas, tradeGreeks } from "../../valuation/greeks";
import type { PastedGreeks } from "../../valuation/pasted-greeks";
import { spotsOf, tradeValue } from "../../valuation/pricer";
import { aged } from "../../valuation/ageing";
import { inMarketAfter, levelMove, type MarketChange, smilePnl, twistPnl, valueAfter } from "./change";
import { tradeExpansion } from "./expansion";

export const CAUSES = [
  "delta",
  "gamma",
  "cross gamma",
  "vega",
  "theta",
  "vanna",
  "volga",
  "rates",
  "correlation",
] as const;
export type Cause = (typeof CAUSES)[number];

function spotMoves({ before, after }: MarketChange, rows: readonly number[]): number[] {
  return rows.map((row) => after.underlyings[row].spot - before.underlyings[row].spot);
}

/** The second-order terms of a move in `count` spots, and perhaps their vols. */
function secondOrder(
  hessian: number[][],
  moves: number[],
  count: number,
): Record<"gamma" | "cross gamma" | "vanna" | "volga", number> {
  const parts = { gamma: 0, "cross gamma": 0, vanna: 0, volga: 0 };
  hessian.forEach((line, i) =>
    line.forEach((value, j) => {
      const ofSpots = i === j ? "gamma" : "cross gamma";
      parts[Math.min(i, j) >= count ? "volga" : Math.max(i, j) >= count ? "vanna" : ofSpots] +=
        0.5 * value * moves[i] * moves[j];
    }),
  );
  return parts;
}

function correlationPnl(trade: Trade, { before, after }: MarketChange): number {
  const rows = trade.underlyings;
  const pairs = pairsAmong(rows.length);
  const moves = pairs.map(
    ([i, j]) => inMarketAfter(() => correlation(after, rows[i], rows[j])) - correlation(before, rows[i], rows[j]),
  );
  if (moves.every((move) => move === 0)) return 0;
  const cegas = bookCegas([trade], before, rows);
  return dot(
    pairs.map(([i, j]) => cegas[i][j]),
    moves,
  );
}

/** A trade's P&L by its greeks in the first market, and by revaluation. The greeks take each curve's move at its expiry. */
export function explainTrade(trade: Trade, change: MarketChange): Record<Cause | "revaluation", number> {
  const { before, after, elapsed } = change;
  const rows = trade.underlyings;
  const count = rows.length;
  const spots = spotsOf(after, rows);
  const later = aged(trade, before, spots, elapsed);
  const timeLeft = later.trade.expiry;
  const live = timeLeft > SAME_DATE && timeLeft !== Infinity;
  const [vols, rates, yields] = (["vol", "rate", "yield"] as const).map((curve) =>
    rows.map((row) => (live ? levelMove(change, row, curve, trade.expiry, timeLeft) : 0)),
  );
  const moves = spotMoves(change, rows);
  const { gradient, hessian } = tradeExpansion(
    trade,
    before,
    vols.some((move) => move !== 0),
  );
  const carried = elapsed > 0 || [...rates, ...yields].some((move) => move !== 0);
  const greeks = carried ? tradeGreeks(before, ["theta", "rho", "phi"])(trade) : [[0, 0, 0]];
  const twist = (...curves: Accruing[]): number => (live ? twistPnl(trade, later, change, curves) : 0);
  return {
    delta: dot(moves, gradient),
    ...secondOrder(hessian, [...moves, ...vols], count),
    vega: dot(gradient.slice(count), vols) + smilePnl(trade, later, change) + twist("vol"),
    theta: greeks[0][0] * Math.min(elapsed, trade.expiry),
    rates: greeks.reduce((total, [, rho, phi], i) => total + rho * rates[i] + phi * yields[i], twist("rate", "yield")),
    correlation: live ? correlationPnl(trade, change) : 0,
    revaluation: valueAfter(later, after) + trade.quantity * later.paid - tradeValue(trade, before),
  };
}

/** Pasted greeks have no expiries, so without a `tenor` their vols must move in parallel. */
function pastedVolMove(change: MarketChange, row: number, tenor?: number): number {
  const pillars = [change.before, change.after].flatMap((market) => quotesOn(market.underlyings[row], "vol"));
  const moves = (tenor ? [{ tenor }] : pillars).map((pillar) =>
    levelMove(change, row, "vol", pillar.tenor, pillar.tenor),
  );
  if (moves.every((move) => Math.abs(move - moves[0]) < 1e-9)) return moves[0];
  refuse(
    "options",
    `the vols of ${change.before.underlyings[row].name} move by different amounts at different tenors, and pasted greeks have no expiry. Say which to use, as in tenor=3M`,
  );
}

/** A cause is undefined where the market moved and the table lacks the greek for it. */
export function explainPasted(
  greeks: PastedGreeks,
  change: MarketChange,
  tenor?: number,
): Map<Cause, number | undefined> {
  const rows = greeks.underlyings;
  const spots = spotMoves(change, rows);
  const vols = rows.map((row) => pastedVolMove(change, row, tenor));
  const part = (column: number[] | undefined, moves: number[]): number | undefined =>
    column ? dot(column, moves) : moves.every((move) => move === 0) ? 0 : undefined;
  const gammas = secondOrder(greeks.gamma, spots, rows.length);
  const causes = new Map<Cause, number | undefined>([
    ["delta", part(greeks.delta, spots)],
    ["gamma", gammas.gamma],
    ["cross gamma", gammas["cross gamma"]],
    ["vega", part(greeks.vega, vols)],
    [
      "theta",
      part(
        greeks.theta,
        rows.map(() => change.elapsed),
      ),
    ],
  ]);
  if (greeks.vanna)
    causes.set(
      "vanna",
      dot(
        greeks.vanna,
        spots.map((move, i) => move * vols[i]),
      ),
    );
  if (greeks.volga)
    causes.set(
      "volga",
      dot(
        greeks.volga,
        vols.map((move) => 0.5 * move * move),
      ),
    );
  return causes;
}
