import { cdf, type Expr, ONE, pdf, select, ZERO } from "../../formula/expression";
import { edgesBetween, integral } from "../../formula/integral";
import { black, vanillaValue } from "../black";
import type { Named, Setting } from "../contract";
import { family } from "../family";
import type { Product } from "../product";
import { barrier, knockPayoff, type OptionTerm, optionTerms } from "./barrier";
import { isAtExpiry } from "./expiry-barrier";
import {
  afterMove,
  type BarrierTerm,
  barrierTerms,
  knockContract,
  knocksIn,
  movedOut,
  singleKnockFault,
  watched,
} from "./knock";
import { isMonitored, observationsFrom, type Watch } from "./monitoring";
import { paidAtTouch, walkOf } from "./walk";

type Term = BarrierTerm | OptionTerm | "afterEnd";

/** The barrier's window as seen from now. Log-spot is measured from the barrier, and is positive on the live side. */
interface Window {
  setting: Setting;
  side: Expr;
  vol: Expr;
  level: Expr;
  distance: Expr;
  /** Positive before the window opens. Otherwise `opens` is only a stand-in. */
  pending: Expr;
  opens: Expr;
  closes: Expr;
}

/** The mean of a claim on log-spot at some time, over the live side. `features` are where it changes quickly. */
function meanOnLiveSide(
  { setting, side, vol, distance }: Window,
  time: Expr,
  features: Expr[],
  claim: (x: Expr) => Expr,
): Expr {
  const { drift, deviation } = walkOf(setting, vol, time);
  const mean = distance.add(drift.mul(side));
  const reach = deviation.add(setting.coarse ? 5 : 8.5).mul(deviation);
  const around = (setting.coarse ? [-1.5, 1.5] : [-3, 0, 3]).map((deviations) => mean.add(deviation.mul(deviations)));
  const edges = edgesBetween(mean.sub(reach).max(0), mean.max(0).add(reach), [...around, ...features]);
  const frozen = edges.map((edge) => edge.frozen());
  return integral(frozen, 1, setting.coarse ? 6 : 16, (x) => pdf(x.sub(mean).div(deviation)).mul(claim(x))).div(
    deviation,
  );
}

/** The undiscounted mean, over untouched paths, of a claim on log-spot when the window closes. */
function untouchedMean(window: Window, claim: (x: Expr) => Expr, features: Expr[] = []): Expr {
  const { vol, distance, pending, opens, closes } = window;
  const variance = vol.square().mul(closes);
  const share = opens.div(closes);
  const bridge = variance.mul(share).mul(share.complement()).sqrt();
  const known = distance.mul(share.complement());
  // A Brownian bridge to x, and its reflection, each on the live side when the window opens.
  const survives = (x: Expr): Expr => {
    const logWeight = select(pending, distance, distance.abs()).mul(x).div(variance).mul(-2);
    const [direct, mirrored] = [x, x.neg()].map((to) => select(pending, known.add(to.mul(share)).div(bridge), 40));
    return cdf(direct).sub(cdf(mirrored, logWeight));
  };
  const fading = variance.mul(12).div(distance.max(variance.sqrt()));
  const layer = select(pending, known.abs().add(bridge.mul(7)).div(share).min(fading), fading);
  return meanOnLiveSide(window, closes, [layer.div(3), layer, ...features], (x) => survives(x).mul(claim(x)));
}

function untouchedVanilla(window: Window, { sign, strike, afterEnd }: Named<Term>): Expr {
  const { setting, side, vol, level } = window;
  const last = walkOf(setting, vol, afterEnd);
  const growth = last.drift.add(last.deviation.square().div(2));
  const atStrike = strike.div(level).log().sub(growth).mul(side);
  return untouchedMean(
    window,
    (x) => black(sign, x.mul(side).add(growth).exp().mul(level), strike, last.deviation),
    [-7, 0, 7].map((deviations) => atStrike.add(last.deviation.mul(deviations))),
  );
}

/** The present value of 1 paid at the first touch within the window, which may be its very opening. */
function paidInWindow(window: Window): Expr {
  const { setting, side, vol, distance, pending, opens, closes } = window;
  const during = walkOf(setting, vol, select(pending, closes.sub(opens), closes));
  const fromThere = (x: Expr): Expr => paidAtTouch(during, side, x, setting.coarse);
  const { drift, deviation, interest } = walkOf(setting, vol, opens);
  const opensTouched = cdf(distance.add(drift.mul(side)).div(deviation).neg());
  const features = [2, 7].map((deviations) => during.deviation.mul(deviations).add(during.drift.abs()));
  const later = opensTouched.add(meanOnLiveSide(window, opens, features, fromThere)).mul(interest.neg().exp());
  return select(pending, later, fromThere(distance.abs()));
}

/** A window that ends at expiry leaves the vanilla this many years, which is its payoff to about 1e-14. */
const INSTANT = 1e-14;

const shapes = family((knockIn: boolean, rebated: boolean, watch: Watch) =>
  watched<Term>(watch, {
    value(setting, terms, { hit }) {
      const { sign, strike, rebate, side } = terms;
      const [toStart, toEnd] = [terms.opens.sub(setting.elapsed), terms.last.sub(setting.elapsed)];
      const [pending, ahead] = [toStart.sub(INSTANT), toEnd.sub(INSTANT)];
      const closes = select(ahead, toEnd, setting.timeLeft);
      const opens = select(pending, toStart, closes.div(2));
      const atVolOf = (struck: Expr): Window => {
        const vol = setting.assets[0].volAt(struck);
        const level = movedOut(terms.barrier, side, terms.shift.mul(vol));
        const distance = setting.assets[0].spot.div(level).log().mul(side);
        return { setting, side, vol, level, distance, pending, opens, closes };
      };

      const vanilla = vanillaValue(setting, sign, strike);
      const untouched = select(ahead, untouchedVanilla(atVolOf(strike), terms).mul(setting.discount), vanilla);
      // The rebate is a touch, so it takes the barrier's vol.
      const touch = atVolOf(terms.barrier);
      if (knockIn) {
        const noTouch = rebated
          ? select(
              ahead,
              untouchedMean(touch, () => ONE),
              1,
            )
          : ZERO;
        return select(hit, vanilla, vanilla.sub(untouched).add(noTouch.mul(rebate).mul(setting.discount)));
      }
      return select(hit, 0, untouched.add(rebated ? select(ahead, paidInWindow(touch), 0).mul(rebate) : 0));
    },
    payoff: ([spot], terms, { hit }) => knockPayoff(knockIn, spot, terms, hit),
    advance: (move, terms, { hit }) => afterMove(watch, move, terms, hit, rebated && !knockIn ? terms.rebate : 0),
  }),
);

export const partialBarrier: Product = {
  name: "partial barrier",
  aliases: ["window barrier", "partial-time barrier"],
  underlyings: [1, 1],
  terms: { ...barrier.terms, start: "optional", end: "optional" },
  fault(trade) {
    const { start = 0, end = trade.expiry } = trade.terms;
    if (isAtExpiry(trade))
      return {
        column: "monitoring",
        advice: "a barrier that is looked at on the expiry alone has no window, so book the product barrier",
      };
    if (end > trade.expiry + 1e-9) return { column: "end", advice: "the barrier's window must end by the expiry" };
    if (trade.terms.start !== undefined && start >= end)
      return { column: "start", advice: "the barrier's window must start before it ends" };
    if (start > 0 && trade.terms.hit)
      return { column: "hit", advice: "the barrier is not live yet, so it cannot have been hit" };
    if (isMonitored(trade) && start > 0 && observationsFrom(trade, 0).count === 0)
      return {
        column: "monitoring",
        advice: "counted back from the expiry, none of its dates is in the barrier's window",
      };
    return singleKnockFault(trade);
  },
  contract(trade, market) {
    const { terms, expiry } = trade;
    const end = isMonitored(trade) ? observationsFrom(trade, 0).last : (terms.end ?? expiry);
    const own = Object.assign(barrierTerms(trade), optionTerms(terms), { afterEnd: Math.max(expiry - end, INSTANT) });
    return knockContract(trade, market, (watch) => shapes(knocksIn(terms), Boolean(terms.rebate), watch), own);
  },
};
