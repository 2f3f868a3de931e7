import { type Expr, select, sum } from "../../formula/expression";
import { vanillaValue } from "../black";
import { family } from "../family";
import type { Product } from "../product";
import { knockPayoff, type OptionTerm, optionTerms } from "./barrier";
import { expiryBarrierContract, expiryBarrierFault, isAtExpiry } from "./expiry-barrier";
import { knockContract, knocksIn, type KnockTerm, movedOut, reaches, watched } from "./knock";
import type { Watch } from "./monitoring";
import { type Band, bandMean, UNBOUNDED, vanillaBand, type Walk, walkOf, within } from "./walk";

// Log-spot runs from 0 at the lower barrier to `width` at the upper. Each series is used where it converges at once.

/** Above this many widths of standard deviation, the corridor counts as narrow. */
const NARROW = 0.7;

/** The payoff lost to touches, by the images of Kunitomo and Ikeda (1992), in rings of four. */
function lostByImages(walk: Walk, band: Band, start: Expr, width: Expr, rings: Expr): Expr {
  return sum(rings.mul(2), (k) => {
    // Even passes reflect in the lower barrier first, and odd ones in the upper.
    const ring = k.div(2).floor();
    const upward = k.sub(ring.mul(2));
    const once = select(upward, ring.add(1), ring.neg()).mul(width).mul(2).sub(start);
    const twice = select(upward, 2, -2).mul(ring.add(1)).mul(width).add(start);
    return bandMean(walk, band, start, once).sub(bandMean(walk, band, start, twice));
  });
}

/** The payoff that is kept, by the corridor's sine series (Hui, 1996). */
function keptBySines({ drift, deviation }: Walk, band: Band, start: Expr, width: Expr, count: Expr): Expr {
  const variance = deviation.square();
  const pull = drift.div(variance);
  return sum(count, (k) => {
    const wave = k.add(1).mul(Math.PI).div(width);
    const logWeight = wave.square().mul(variance).add(pull.mul(drift)).div(-2).sub(pull.mul(start));
    const against = (growth: Expr): Expr => {
      const primitive = (x: Expr): Expr =>
        growth
          .mul(wave.mul(x).sin())
          .sub(wave.mul(wave.mul(x).cos()))
          .mul(growth.mul(x).add(logWeight).exp());
      return primitive(band.high).sub(primitive(band.low)).div(growth.square().add(wave.square()));
    };
    const payoff = against(pull.add(1)).mul(band.units).add(against(pull).mul(band.cash));
    return payoff.mul(wave.mul(start).sin()).mul(2).div(width);
  });
}

type Term = OptionTerm | KnockTerm | "lower" | "upper";

const shapes = family((knockIn: boolean, watch: Watch) =>
  watched<Term>(watch, {
    value(setting, { sign, strike, lower, upper, shift }, { hit }) {
      const {
        assets: [asset],
        discount,
        coarse,
      } = setting;
      const vol = asset.volAt(strike);
      const floor = movedOut(lower, 1, shift.mul(vol));
      const width = movedOut(upper, -1, shift.mul(vol)).div(floor).log();
      const height = asset.spot.div(floor).log();
      const touched = select(height.min(width.sub(height)), hit, 1);
      const start = select(touched, width.div(2), height);

      const [walk, band] = [walkOf(setting, vol), vanillaBand(sign, strike, floor)];
      const inside = within(band, 0, width);
      const widths = walk.deviation.div(width);
      const narrow = widths.sub(NARROW);
      const rings = select(
        narrow,
        0,
        widths
          .mul(coarse ? 2.7 : 4.5)
          .add(0.5)
          .ceil(),
      );
      const lost = lostByImages(walk, inside, start, width, rings);
      const kept = keptBySines(walk, inside, start, width, select(narrow, coarse ? 2 : 4, 0));
      const vanilla = vanillaValue(setting, sign, strike);
      if (!knockIn)
        return select(touched, 0, select(narrow, kept, bandMean(walk, inside, start).sub(lost)).mul(discount));

      const outside = bandMean(walk, within(band, -UNBOUNDED, 0), start).add(
        bandMean(walk, within(band, width, UNBOUNDED), start),
      );
      return select(touched, vanilla, select(narrow, vanilla.sub(kept.mul(discount)), outside.add(lost).mul(discount)));
    },
    payoff: ([spot], terms, { hit }) => knockPayoff(knockIn, spot, terms, hit),
    advance(move, terms, { hit }) {
      const reached = reaches(watch, move, terms, 1, terms.lower).max(reaches(watch, move, terms, -1, terms.upper));
      return { state: { hit: reached.max(terms.breached).max(hit) } };
    },
  }),
);

export const doubleBarrier: Product = {
  name: "double barrier",
  aliases: ["double barrier option"],
  underlyings: [1, 1],
  terms: {
    type: "required",
    strike: "required",
    knock: "required",
    barrier: "required",
    upperBarrier: "required",
    hit: "optional",
    monitoring: "optional",
  },
  fault(trade) {
    const { knock, barrier, upperBarrier } = trade.terms;
    if (knock !== "out" && knock !== "in") return { column: "knock", advice: "a double barrier knocks out or in" };
    if (upperBarrier! <= barrier!)
      return { column: "upperBarrier", advice: `it must be above the lower barrier, ${barrier}` };
    return expiryBarrierFault(trade);
  },
  contract(trade, market) {
    if (isAtExpiry(trade)) return expiryBarrierContract(trade);
    const { terms } = trade;
    const own = Object.assign(optionTerms(terms), { lower: terms.barrier!, upper: terms.upperBarrier! });
    return knockContract(trade, market, (watch) => shapes(knocksIn(terms), watch), own);
  },
};
