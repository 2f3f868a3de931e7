import { type Expr, select, ZERO } from "../../formula/expression";
import type { Named, Setting } from "../contract";
import { family } from "../family";
import type { Product } from "../product";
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
import { paidAtTouch, touchChances, walkOf } from "./walk";

/** A one-touch or a no-touch, at its barrier's vol. */
export function touchValue(
  setting: Setting,
  terms: Named<BarrierTerm>,
  hit: Expr,
  oneTouch: boolean,
  atHit: boolean,
): Expr {
  const vol = setting.assets[0].volAt(terms.barrier);
  const { distance, touched } = standing(setting, terms, vol, hit);
  const walk = walkOf(setting, vol);
  if (atHit) return select(touched, 0, paidAtTouch(walk, terms.side, distance, setting.coarse));
  const { touch, noTouch } = touchChances(walk, terms.side, distance);
  return (oneTouch ? select(touched, 1, touch) : select(touched, 0, noTouch)).mul(setting.discount);
}

const shapes = family((oneTouch: boolean, atHit: boolean, watch: Watch) =>
  watched<BarrierTerm>(watch, {
    value: (setting, terms, { hit }) => touchValue(setting, terms, hit, oneTouch, atHit),
    payoff: (_spots, _terms, { hit }): Expr => (atHit ? ZERO : oneTouch ? hit : hit.complement()),
    advance: (move, terms, { hit }) => afterMove(watch, move, terms, hit, atHit ? 1 : 0),
  }),
);

export const touch: Product = {
  name: "touch",
  aliases: ["touch option", "american digital", "american binary"],
  underlyings: [1, 1],
  terms: { knock: "required", barrier: "required", paid: "optional", hit: "optional", monitoring: "optional" },
  paysCash: true,
  fault(trade) {
    const fault = singleKnockFault(trade) ?? expiryBarrierFault(trade);
    if (fault || knocksIn(trade.terms) || trade.terms.paid !== "hit") return fault;
    return { column: "paid", advice: "a no-touch is paid at expiry. For a one-touch, the knock is up-in or down-in" };
  },
  contract: (trade, market) =>
    isAtExpiry(trade)
      ? expiryBarrierContract(trade)
      : knockContract(
          trade,
          market,
          (watch) => shapes(knocksIn(trade.terms), trade.terms.paid === "hit", watch),
          barrierTerms(trade),
        ),
};
