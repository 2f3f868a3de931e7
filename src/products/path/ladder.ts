import { slopeOf } from "../../formula/differentiate";
import { type Expr, select, sum, ZERO } from "../../formula/expression";
import { intrinsic } from "../black";
import type { Named, Shape } from "../contract";
import type { Product } from "../product";
import { callOrPut } from "../trade";
import { extremeAfter, extremeToday, further, meanOvershoot } from "./extreme";
import { touchChances, walkOf } from "./walk";

/** Finer rungs than this many to the strike are a lookback in all but name. */
const MOST_RUNGS = 100_000;

/** Keeps an extreme that is on a rung, such as 1.3 with rungs of 0.1, from falling short of it by rounding. */
const ROUNDING = 1e-9;

type Term = "side" | "strike" | "rung";

function rungsReached({ side, strike, rung }: Named<Term>, extreme: Expr): Expr {
  return intrinsic(side, extreme, strike).div(rung).add(ROUNDING).floor();
}

/** A one-touch on each rung that is still ahead, paid at expiry (Allen, section 12.3.4). */
const shape: Shape<Term, "extreme"> = {
  value(setting, terms, { extreme }) {
    const { side, strike, rung } = terms;
    const {
      assets: [asset],
      discount,
      coarse,
    } = setting;
    const vol = asset.volAt(further(side, extreme, strike));
    const walk = walkOf(setting, vol);
    const chanceOf = (level: Expr): Expr => touchChances(walk, side.neg(), level.div(asset.spot).log().mul(side)).touch;
    const reached = rungsReached(terms, extreme);
    const rungAhead = (k: Expr): Expr => reached.add(k).add(1).mul(rung).mul(side).add(strike);

    const next = rungAhead(ZERO);
    const { drift, deviation } = walk;
    const reach = deviation
      .add(coarse ? 4.5 : 8)
      .mul(deviation)
      .add(drift.abs())
      .min(50);
    const furthest = further(side, next, asset.spot).mul(reach.mul(side).exp());
    const aboveZero = select(side, Infinity, next.div(rung).sub(ROUNDING).ceil());
    const needed = furthest.sub(next).abs().div(rung).ceil().max(1).min(aboveZero).frozen();
    // A call's rungs never end. Far out they are close together, and their sum is a lookback's by Euler-Maclaurin.
    const count = select(
      side,
      needed.min(
        drift
          .abs()
          .div(deviation)
          .add(coarse ? 1 : 5)
          .mul(20)
          .ceil(),
      ),
      needed,
    );
    const leftOver = needed.sub(count);
    const beyond = select(leftOver, rungAhead(count.sub(0.5)), asset.spot.mul(side.exp())).frozen();
    const rest = meanOvershoot(setting, side, beyond, vol).add(slopeOf(chanceOf, beyond).mul(rung.square()).div(24));
    const counted = reached.add(sum(count, (k) => chanceOf(rungAhead(k))));
    return counted
      .mul(rung)
      .add(select(leftOver, rest, 0))
      .mul(discount);
  },
  payoff: (_, terms, { extreme }) => rungsReached(terms, extreme).mul(terms.rung),
  advance: (move, { side }, { extreme }) => ({ state: { extreme: extremeAfter(move, side, extreme) } }),
};

export const ladder: Product = {
  name: "ladder",
  aliases: ["ladder option"],
  underlyings: [1, 1],
  terms: { type: "required", strike: "required", rung: "required", extreme: "optional" },
  fault: ({ terms: { strike, rung } }) =>
    rung! * MOST_RUNGS >= strike!
      ? undefined
      : { column: "rung", advice: `it must be at least ${strike! / MOST_RUNGS}. For finer steps, book a lookback` },
  contract(trade, market) {
    const side = callOrPut(trade.terms);
    return {
      shape,
      terms: { side, strike: trade.terms.strike!, rung: trade.terms.rung! },
      state: { extreme: extremeToday(trade, market, side) },
    };
  },
};
