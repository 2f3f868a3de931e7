import { InputError } from "../../errors";
import { type Accruing, levelAt, levelBetween, pillarsOf, withCurves, withUnderlying } from "../../market/curves";
import type { Curve, Market } from "../../market/market";
import { dot } from "../../math/vectors";
import type { View } from "../../products/contract";
import { distinctDates, type Trade } from "../../products/trade";
import { tradeGreeks } from "../../valuation/greeks";
import { isNumerical } from "../../valuation/method";
import { contractOf, PRICE_ONLY, quotingFor, spotsOf, tradePricer } from "../../valuation/pricer";
import type { Aged } from "../../valuation/ageing";

// How a market changed, and the parts of that which no greek follows: the shapes of the smile and of the curves.

/** Two markets with the same underlyings in the same order, and the years between them. */
export interface MarketChange {
  before: Market;
  after: Market;
  elapsed: number;
}

/** Smaller moves are the rounding in a curve's interpolation. */
const STILL = 1e-14;

/** How a curve's level moved, from one time to expiry to another. */
export function levelMove(
  { before, after }: MarketChange,
  row: number,
  curve: Curve,
  from: number,
  to: number,
): number {
  const move = levelAt(after.underlyings[row], curve, to) - levelAt(before.underlyings[row], curve, from);
  return Math.abs(move) > STILL ? move : 0;
}

/** The engine calls every market `market`. */
export function inMarketAfter<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.place?.argument !== "market") throw error;
    throw new InputError(error.message.replace(/^market/, "marketAfter"), { argument: "marketAfter" });
  }
}

export function valueAfter({ trade, state }: Aged, after: Market, view?: View): number {
  const spots = spotsOf(after, trade.underlyings);
  return trade.quantity * inMarketAfter(() => tradePricer(trade, after, PRICE_ONLY, view)(spots, state)[0]);
}

/** What the smile's own change is worth: its premium over a flat vol, less what the old smile's would now be. */
export function smilePnl(trade: Trade, later: Aged, { before, after, elapsed }: MarketChange): number {
  if (later.trade.expiry === 0 || !(quotingFor(trade, before) || quotingFor(trade, after))) return 0;
  const [row] = trade.underlyings;
  const spots = spotsOf(after, [row]);
  const premium = (priced: Trade, market: Market, view: View, volShifts?: number[]): number => {
    const value = (sticky: View["sticky"]): number =>
      tradePricer(priced, market, PRICE_ONLY, { ...view, sticky })(spots, later.state, volShifts)[0];
    return trade.quantity * (value("strike") - value("flat"));
  };
  const [toNewVol, ...toNewCarry] = (["vol", "rate", "yield"] as const).map(
    (curve) =>
      levelAt(after.underlyings[row], curve, later.trade.expiry) -
      levelBetween(before.underlyings[row], curve, elapsed, trade.expiry),
  );
  // The state must not be moved again.
  const onPath = later.state !== undefined;
  let old = premium(trade, before, { elapsed, onPath }, [toNewVol]);
  // Rho and phi already hold what the new rates do to the old premium.
  if (toNewCarry.some((move) => Math.abs(move) > STILL)) {
    const carried = (sticky: View["sticky"]): number =>
      dot(tradeGreeks(before, ["rho", "phi"], { sticky })(trade)[0], toNewCarry);
    old += carried("strike") - carried("flat");
  }
  return inMarketAfter(() => premium(later.trade, after, {})) - old;
}

/** The share of a twist that is undone to measure it. Undoing it all could leave vols that imply a negative variance. */
const NUDGE = 0.05;

/** What it is worth, to first order, that some curves moved by more or less before a trade's expiry than at it. */
export function twistPnl(trade: Trade, later: Aged, change: MarketChange, curves: readonly Accruing[]): number {
  const { before, after, elapsed } = change;
  const contract = contractOf(later.trade, after);
  const { dates = [], exercise } = contract;
  if (!isNumerical(contract) && !exercise) return 0;
  // Early exercise sees the whole of each curve, which bends at the pillars of either market.
  const pillarsIn = ({ underlyings }: Market): number[] => pillarsOf(underlyings[trade.underlyings[0]]);
  const seen = exercise ? [...pillarsIn(after), ...pillarsIn(before).map((tenor) => tenor - elapsed)] : dates;
  const tenors = [...distinctDates(seen, 0, later.trade.expiry), later.trade.expiry];
  let nudged = after;
  for (const row of trade.underlyings)
    for (const curve of curves) {
      const moves = tenors.map((tenor) => levelMove(change, row, curve, tenor + elapsed, tenor));
      const twists = moves.map((move) => move - moves[moves.length - 1]);
      if (twists.every((twist) => Math.abs(twist) <= STILL)) continue;
      const underlying = nudged.underlyings[row];
      const pillars = tenors.map((tenor, k) => ({
        tenor,
        label: "",
        level: levelAt(underlying, curve, tenor) - NUDGE * twists[k],
      }));
      nudged = withUnderlying(nudged, row, withCurves(underlying, { [curve]: pillars }));
    }
  // What the twist does to the smile's premium is in `smilePnl`.
  const flatIn = (market: Market): number => valueAfter(later, market, { sticky: "flat" });
  return nudged === after ? 0 : (flatIn(after) - flatIn(nudged)) / NUDGE;
}
