import { type Expr, select, ZERO } from "../../formula/expression";
import { intrinsic, vanillaValue } from "../black";
import type { Named } from "../contract";
import { family } from "../family";
import type { Product } from "../product";
import { callOrPut, type Terms } from "../trade";
import { expiryBarrierContract, expiryBarrierFault, isAtExpiry } from "./expiry-barrier";
import {
  afterMove,
  type BarrierTerm,
  barrierTerms,
  knockContract,
  knocksIn,
  singleKnockFault,
  standing,
  watched,
} from "./knock";
import type { Watch } from "./monitoring";
import { touchValue } from "./touch";
import { bandMean, onSide, vanillaBand, walkOf } from "./walk";

export type OptionTerm = "sign" | "strike" | "rebate";

export function optionTerms(terms: Terms): Record<OptionTerm, number> {
  return { sign: callOrPut(terms), strike: terms.strike!, rebate: terms.rebate ?? 0 };
}

/** A knock-in that was never touched pays its rebate at expiry. A knock-out has paid its own at the hit. */
export function knockPayoff(
  knockIn: boolean,
  spot: Expr,
  { sign, strike, rebate }: Named<OptionTerm>,
  hit: Expr,
): Expr {
  const vanilla = intrinsic(sign, spot, strike);
  return knockIn ? select(hit, vanilla, rebate) : select(hit, 0, vanilla);
}

/** Merton (1973) and Reiner and Rubinstein (1991), as one reflection that covers all eight kinds. */
const shapes = family((knockIn: boolean, rebated: boolean, watch: Watch) =>
  watched<BarrierTerm | OptionTerm>(watch, {
    value(setting, terms, { hit }) {
      const { sign, strike, rebate, side } = terms;
      const vol = setting.assets[0].volAt(strike);
      const { level, distance, touched } = standing(setting, terms, vol, hit);
      const [walk, start, band] = [walkOf(setting, vol), distance.mul(side), vanillaBand(sign, strike, level)];
      const touchedAndBack = bandMean(walk, onSide(band, side), start, start.neg());
      // A knock-in's rebate is a no-touch, and a knock-out's is a one-touch that is paid at the hit.
      const consolation = rebated ? touchValue(setting, terms, hit, !knockIn, !knockIn).mul(rebate) : ZERO;
      if (knockIn) {
        const live = bandMean(walk, onSide(band, side.neg()), start).add(touchedAndBack);
        return select(touched, vanillaValue(setting, sign, strike), live.mul(setting.discount)).add(consolation);
      }
      const live = bandMean(walk, onSide(band, side), start).sub(touchedAndBack).mul(setting.discount);
      return select(touched, 0, live).add(consolation);
    },
    payoff: ([spot], terms, { hit }) => knockPayoff(knockIn, spot, terms, hit),
    advance: (move, terms, { hit }) => afterMove(watch, move, terms, hit, rebated && !knockIn ? terms.rebate : 0),
  }),
);

export const barrier: Product = {
  name: "barrier",
  aliases: ["barrier option", "single barrier"],
  underlyings: [1, 1],
  terms: {
    type: "required",
    strike: "required",
    knock: "required",
    barrier: "required",
    rebate: "optional",
    hit: "optional",
    monitoring: "optional",
  },
  fault: (trade) => singleKnockFault(trade) ?? expiryBarrierFault(trade),
  contract: (trade, market) =>
    isAtExpiry(trade)
      ? expiryBarrierContract(trade)
      : knockContract(
          trade,
          market,
          (watch) => shapes(knocksIn(trade.terms), Boolean(trade.terms.rebate), watch),
          Object.assign(barrierTerms(trade), optionTerms(trade.terms)),
        ),
};
