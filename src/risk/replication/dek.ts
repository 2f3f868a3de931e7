import { Matrix, solve } from "ml-matrix";
import type { Market } from "../../market/market";
import { SAME_DATE, type Trade } from "../../products/trade";
import { asOwnLeg, type Knockable, hedgedKnockableOf } from "./knockable";
import { type Leg, LegMaker, netted, refuseTrade, scaled } from "./legs";
import { marketOnVisit, totalOnVisit } from "./on-barrier";
import { cornerLegs } from "./polyline";
import { flatSettingOf, toleranceOf } from "./setting";
import { stripKnots } from "./strip";

// Derman, Ergener and Kani (1995), as in Allen's section 12.3.3.

/** The window's start, the dates k·expiry/steps inside it, and its end. */
function datesOf({ start, end }: Knockable, expiry: number, steps: number): number[] {
  const even = Array.from({ length: steps }, (_, k) => (k * expiry) / steps);
  // A sliver of a period would be matched by a huge size in an option that is worth almost nothing.
  const sliver = expiry / steps / 100;
  return [start, ...even.filter((date) => date > start + sliver && date < end - sliver), end];
}

function unitLegs(trade: Trade, market: Market, steps: number): Leg[] {
  const own = asOwnLeg(trade, market);
  if (own) return [own];
  const knockable =
    hedgedKnockableOf(trade, market) ??
    refuseTrade(trade, `DEK hedges barriers and touches, and a ${trade.product} is neither. Try CARR or REPLICATE`);
  if (knockable.settled) return knockable.settled;

  const { barriers, start, end, knockIn, claim, atHit } = knockable;
  const make = new LegMaker(trade);
  const legs = [...knockable.untouched];
  const visit = (level: number, elapsed: number): Market =>
    marketOnVisit(market, trade.underlyings[0], { level, elapsed }, trade.expiry - elapsed);
  const shortfall = (level: number, elapsed: number): number => {
    const later = visit(level, elapsed);
    return (knockIn ? totalOnVisit(claim, later, elapsed) : atHit) - totalOnVisit(legs, later, elapsed);
  };

  // Vanillas cannot match the jump that is left when the window closes. A digital on the barrier is then worth a half.
  legs.push(
    ...barriers.map(({ hedged, beyond }) =>
      make.at(end).digital("digital", 2 * shortfall(hedged, end), beyond, hedged),
    ),
  );
  const dates = datesOf(knockable, trade.expiry, steps);
  for (let k = dates.length - 1; k > 0 && end - start > SAME_DATE; k--) {
    const now = dates[k - 1];
    const options = barriers.map(({ hedged, beyond }) => make.at(dates[k]).vanilla("boundary", 1, beyond, hedged));
    const values = barriers.map(({ hedged }) =>
      options.map((option) => totalOnVisit([option], visit(hedged, now), now)),
    );
    if (values.some((row, i) => row[i] < 1e-8 * barriers[i].hedged))
      refuseTrade(
        trade,
        "its drift is so large beside its vol that options on the barrier are worthless. Use more steps",
      );
    const sizes = solve(new Matrix(values), Matrix.columnVector(barriers.map(({ hedged }) => shortfall(hedged, now))));
    legs.push(...options.map((option, i) => ({ ...option, quantity: sizes.get(i, 0) })));
  }
  if (start === 0) return legs;

  // Spot may be well past the barrier when the window opens. A strip that expires then covers those levels.
  const [{ hedged, side }] = barriers;
  const setting = flatSettingOf(trade, market, start);
  const opening = (level: number): number => (side * (level - hedged) < 0 ? shortfall(level, start) : 0);
  // A trade that is nearly worthless would ask more of the strip than the periods themselves give.
  const scale = Math.max(toleranceOf(trade, setting, 1), Math.abs(setting.price - setting.valueOf(legs)) / 10);
  const knots = stripKnots(opening, [hedged], setting, (0.02 / steps) * scale);
  return [...legs, ...cornerLegs(make.at(start), knots, hedged * (1 + side * 1e-9), () => "opening")];
}

/** Options on the barrier, one for each period, that make the legs worth the touched trade at each period's start. */
export function dekLegs(trade: Trade, market: Market, steps: number): Leg[] {
  return netted(scaled(unitLegs(trade, market, steps), trade.quantity));
}
