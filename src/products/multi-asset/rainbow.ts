import { inTheMoney, intrinsic } from "../black";
import type { Contract, Shape } from "../contract";
import { family } from "../family";
import type { Product } from "../product";
import { callOrPut, type Trade, weightsOf } from "../trade";
import { rainbowValue } from "./rainbow-formula";
import { weighted, withWeights, zeroWeightFault } from "./weights";

const shapeOf = family((digital: boolean, side: number, sign: number, ...runners: number[]): Shape => {
  const rainbow = { digital, side, sign, runners };
  return {
    value: runners.length > 2 ? undefined : (setting, terms) => rainbowValue(rainbow, setting, terms),
    payoff(spots, terms) {
      const levels = weighted(spots, terms);
      const level = runners
        .map((i) => levels[i])
        .reduce((soFar, next) => (side > 0 ? soFar.min(next) : soFar.max(next)));
      return (digital ? inTheMoney : intrinsic)(sign, level, terms.strike);
    },
  };
});

function contractOf(trade: Trade, side: number, digital: boolean): Contract {
  const { terms } = trade;
  const given = weightsOf(trade);
  // A negative weight always loses to a positive one, and the least of negative levels is minus the greatest size.
  const flip = (side > 0 ? Math.min(...given) : Math.max(...given)) < 0 ? -1 : 1;
  const runners = given.map((_, i) => i).filter((i) => given[i] * flip > 0);
  const rainbow = { digital, side: side * flip, sign: callOrPut(terms) * flip, runners };
  const [strike, weights] = [(terms.strike ?? 0) * flip, given.map(Math.abs)];
  return {
    shape: shapeOf(digital, rainbow.side, rainbow.sign, ...runners),
    terms: withWeights({ strike }, weights),
    structure: runners.length > 2 ? { kind: "rainbow", rainbow, weights, strike } : undefined,
  };
}

/** All but the names of an option on the least or the greatest of some weighted spots. */
export function rainbowProduct(pick: "least" | "greatest", pays: "cash" | "difference"): Omit<Product, "name"> {
  const digital = pays === "cash";
  return {
    underlyings: [2, 5],
    terms: { type: "required", strike: "required", initial: "optional", weights: "optional" },
    quotedInPercent: true,
    digital,
    signedStrike: true,
    fault: ({ terms }) => zeroWeightFault(terms.weights),
    contract: (trade) => contractOf(trade, pick === "least" ? 1 : -1, digital),
  };
}
