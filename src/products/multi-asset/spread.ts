import type { Product } from "../product";
import { weightsOf } from "../trade";
import { allZeroFault, weightedSum } from "./weighted-sum";

export const spread: Product = {
  name: "spread",
  aliases: ["spread option", "exchange", "outperformance"],
  underlyings: [2, 2],
  terms: { type: "required", strike: "optional", initial: "optional", weights: "optional" },
  signedStrike: true,
  fault: allZeroFault,
  contract(trade) {
    const [bought, sold] = weightsOf(trade);
    return weightedSum(trade, [bought, -sold]);
  },
};
