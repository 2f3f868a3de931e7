import type { Expr } from "../../formula/expression";
import { HIGHEST_VOL } from "../../market/market";
import type { Named, Shape } from "../contract";
import { fairVariance } from "../european/whole-smile";
import type { Product } from "../product";

type Term = "strike" | "life";

/** `accrued` is the sum of squared log returns. A move in spot adds to it, which is where the swap's gamma comes from. */
function settlement(accrued: Expr, { strike, life }: Named<Term>): Expr {
  return accrued.div(life).sub(strike.square());
}

const shape: Shape<Term, "accrued"> = {
  value: (setting, terms, { accrued }) => settlement(accrued.add(fairVariance(setting)), terms).mul(setting.discount),
  payoff: (_, terms, { accrued }) => settlement(accrued, terms),
  advance: ({ before, spots }, _, { accrued }) => ({
    state: { accrued: accrued.add(spots[0].div(before[0]).log().square()) },
  }),
};

export const varianceSwap: Product = {
  name: "variance swap",
  aliases: ["var swap"],
  underlyings: [1, 1],
  terms: { strike: "required", start: "optional", soFar: "optional" },
  strikeIsVol: true,
  paysCash: true,
  paysVariance: true,
  fault({ expiry, terms: { strike, start = 0, soFar } }) {
    const asVol = "it is a vol, so write 20% or 0.2";
    if (strike! > HIGHEST_VOL) return { column: "strike", advice: asVol };
    if (start > 0) return { column: "start", advice: "it must be in the past. Book a forward start as two swaps" };
    if (expiry === start) return { column: "expiry", advice: "a swap that expires now needs its past start" };
    if (start < 0 && soFar === undefined)
      return { column: "soFar", advice: "a live swap needs its realised vol so far" };
    if (start === 0 && soFar !== undefined)
      return { column: "start", advice: "a realised vol so far needs a past start" };
    if (soFar !== undefined && soFar > HIGHEST_VOL) return { column: "soFar", advice: asVol };
  },
  contract: ({ expiry, terms: { strike, start = 0, soFar = 0 } }) => ({
    shape,
    terms: { strike: strike!, life: expiry - start },
    state: { accrued: -start * soFar * soFar },
  }),
};
