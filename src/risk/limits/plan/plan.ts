import { longWorkAhead } from "../../../budget";
import type { Market } from "../../../market/market";
import { type Book, underlyingsOf } from "../../../products/trade";
import type { Position } from "../../../valuation/pasted-greeks";
import { positionRows } from "../../../valuation/position";
import { checkLimits, type Limit, nameOf, spreadOver } from "../check";
import { type Measuring, tradeExposures } from "../exposures";
import { fewestTrades } from "./fewest";
import type { Need } from "./groups";
import type { Doubt } from "./solver";

export const MOST_PLAN_INSTRUMENTS = 2_000;

/** An effect this small beside another instrument's is an option too far from its strike to be of any use. */
const NEGLIGIBLE = 1e-13;
/** No plan trades this many of anything. */
const BEYOND_TRADING = 1e15;

export interface Planning extends Measuring {
  /** The work allowed for the search, as the time that it takes on a usual laptop. */
  seconds: number;
  lot?: number;
}

/** The trades that bring a position inside its limits, including those on underlyings that only the trades bring in. */
export async function planTrades(
  position: Position,
  instruments: Book,
  market: Market,
  limits: readonly Limit[],
  planning: Planning,
): Promise<{ trades: Book; doubt?: Doubt }> {
  const held = positionRows(position);
  const rows = [...new Set([...held, ...underlyingsOf(instruments)])].sort((a, b) => a - b);
  const today = checkLimits(position, market, spreadOver(limits, held), planning);
  if (today.every(({ breached }) => !breached)) return { trades: [] };
  longWorkAhead();

  const checks =
    rows.length === held.length ? today : checkLimits(position, market, spreadOver(limits, rows), planning);
  const needs = checks.map((check): Need => {
    const { lower, upper, exposure, rounding } = check;
    return {
      name: nameOf(check, market),
      lower: lower - exposure,
      upper: upper - exposure,
      rounding,
      effects: new Map(),
    };
  });
  const exposuresOf = tradeExposures(market, checks, planning);
  instruments.forEach((trade, j) =>
    exposuresOf(trade, (i, effect) => needs[i].effects.set(j, (needs[i].effects.get(j) ?? 0) + effect)),
  );
  needs.forEach(({ effects }, i) => {
    const largest = Math.max(0, ...[...effects.values()].map(Math.abs));
    const least = Math.max(NEGLIGIBLE * largest, Math.abs(checks[i].exposure) / BEYOND_TRADING);
    for (const [j, effect] of effects) if (Math.abs(effect) <= least) effects.delete(j);
  });

  const { quantities, doubt } = await fewestTrades(needs, planning.seconds, planning.lot);
  const trades = instruments.flatMap((trade, j) =>
    quantities.has(j) ? [{ ...trade, quantity: quantities.get(j)! }] : [],
  );
  return { trades, doubt };
}
