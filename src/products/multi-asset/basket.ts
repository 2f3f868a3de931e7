import { dot } from "../../math/vectors";
import type { Product } from "../product";
import { weightsOf } from "../trade";
import { allZeroFault, weightedSum } from "./weighted-sum";

export const basket: Product = {
  name: "basket",
  aliases: ["basket option"],
  underlyings: [2, 50],
  terms: { type: "required", strike: "optional", initial: "optional", weights: "optional" },
  signedStrike: true,
  /** With weights, where the underlying is when all of them move in proportion until the basket is at its strike. */
  strikeLevel(trade, spots, i) {
    const { strike = 0, weights, initial } = trade.terms;
    if (!weights) return strike * (initial?.[i] ?? 1);
    const scale = strike / dot(weightsOf(trade), spots);
    return weights.every((weight) => weight >= 0) ? scale * spots[i] : strike / weightsOf(trade)[i];
  },
  fault(trade) {
    const { strike, weights } = trade.terms;
    if (strike || weights?.some((weight) => weight < 0)) return allZeroFault(trade);
    return { column: "strike", advice: "a basket needs a strike, unless one of its weights is negative" };
  },
  contract: (trade) => weightedSum(trade, weightsOf(trade, 1 / trade.underlyings.length)),
};
