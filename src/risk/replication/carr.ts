import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import type { Trade } from "../../products/trade";
import { asOwnLeg, hedgedKnockableOf } from "./knockable";
import { type Leg, LegMaker, netted, refuseTrade, scaled } from "./legs";
import { cornerLegs } from "./polyline";
import { rungLegs } from "./rungs";
import { type FlatSetting, flatSettingOf, toleranceOf } from "./setting";
import { overflows, stripKnots } from "./strip";
import { knockableLegs, type Symmetric } from "./symmetry";

/** The drift strip's mean error, as a share of the price. With the rungs that are left off, it stays under 0.2%. */
const STRIP_ERROR = 0.0017;

/** A corridor narrower than spot's standard deviation over this has too many reflections to trade, and no value. */
const MOST_WIDTHS = 25;

function driftLegs(trade: Trade, { shortfall, corners }: Symmetric, setting: FlatSetting): Leg[] {
  const tolerance = toleranceOf(trade, setting, STRIP_ERROR) / setting.discount;
  const knots = stripKnots(shortfall, corners, setting, tolerance);
  const isRounding = ({ product, quantity, terms }: Leg): boolean =>
    Math.abs(quantity) * (product === "vanilla" ? Math.max(terms.strike!, setting.spot) : 1) < 1e-5 * tolerance;
  return cornerLegs(new LegMaker(trade), knots, setting.spot, () => "drift").filter((leg) => !isRounding(leg));
}

function refuseDrift(trade: Trade): never {
  refuseTrade(
    trade,
    "its drift is too large beside its vol for a strip of options to follow. Use DEK, or drift=ignore",
  );
}

function unitLegs(trade: Trade, market: Market, withDrift: boolean): Leg[] {
  const own = asOwnLeg(trade, market);
  if (own) return [own];
  const knockable = hedgedKnockableOf(trade, market);
  if (knockable?.settled) return knockable.settled;
  const onExtreme = "extreme" in productNamed(trade.product).terms;
  if (!knockable && !onExtreme)
    refuseTrade(
      trade,
      `a ${trade.product} has no Carr hedge, which is for barriers, touches, ladders and lookbacks. REPLICATE copies a European payoff`,
    );
  if (knockable && (knockable.start > 0 || knockable.end < trade.expiry))
    refuseTrade(
      trade,
      "put-call symmetry needs a barrier that is live from now to expiry. Use DEK for a partial barrier",
    );

  const [make, setting] = [new LegMaker(trade), flatSettingOf(trade, market)];
  const { barrier, upperBarrier } = trade.terms;
  if (upperBarrier && setting.deviation > MOST_WIDTHS * Math.log(upperBarrier / barrier!))
    refuseTrade(trade, "its barriers are so close that a touch is certain, so hedge what it will become");
  const symmetric = knockable ? knockableLegs(make, knockable, setting) : rungLegs(make, trade, market, setting);
  const drifts = setting.carry !== 0 || (Boolean(knockable?.atHit) && setting.rate !== 0);
  if (!withDrift || !drifts || trade.expiry === 0) return symmetric.legs;

  if (overflows(symmetric.shortfall, setting)) refuseDrift(trade);
  const legs = [...symmetric.legs, ...driftLegs(trade, symmetric, setting)];
  const allowed = toleranceOf(trade, setting, onExtreme && !trade.terms.rung ? 0.02 : 0.002);
  if (
    legs.every(({ quantity }) => Number.isFinite(quantity)) &&
    Math.abs(setting.valueOf(legs) - setting.price) <= allowed
  )
    return legs;
  return refuseDrift(trade);
}

/** European options that copy a trade, sign and size included, until a barrier is touched. */
export function carrLegs(trade: Trade, market: Market, { withDrift = true }: { withDrift?: boolean } = {}): Leg[] {
  return netted(scaled(unitLegs(trade, market, withDrift), trade.quantity));
}
