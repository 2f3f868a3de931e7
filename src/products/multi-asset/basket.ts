import type { Product } from "../product";
import { weightsOf } from "../trade";
import { allZeroFault, weightedSum } from "./weighted-sum";

export const basket: Product = {
  name: "basket",
  aliases: ["basket option"],
  underlyings: [2, 50],
  terms: { type: "required", strike: "optional", initial: "optional", weights: "optional" },
  signedStrike: true,
  fault(trade) {
    const { strike, weights } = trade.terms;
    if (strike || weights?.some((weight) => weight < 0)) return allZeroFault(trade);
    return { column: "strike", advice: "a basket needs a strike, unless one of its weights is negative" };
  },
  contract: (trade) => weightedSum(trade, weightsOf(trade, 1 / trade.underlyings.length)),
};
