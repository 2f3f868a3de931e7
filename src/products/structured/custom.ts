import { recent } from "../../cache";
import { compile } from "../../formula/compile";
import { input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { dependsOn } from "../../formula/switches";
import type { Market } from "../../market/market";
import type { Shape } from "../contract";
import type { Product } from "../product";
import type { Trade } from "../trade";
import { readPayoff } from "./payoff/read";
import { PayoffError } from "./payoff/tokens";

const shapes = recent<Shape<never, never>>(1000);

function shapeOf({ underlyings, terms: { payoff, initial } }: Trade, market: Market): Shape<never, never> {
  const names = underlyings.map((row) => market.underlyings[row].name);
  return shapes(JSON.stringify([payoff, names, initial]), () => {
    const graph = readPayoff(payoff!, names);
    return {
      payoff(spots) {
        const levels = spots.map((spot, i) => [`spot${i}`, initial ? spot.div(initial[i]) : spot]);
        return substitute([graph], Object.fromEntries(levels))[0];
      },
    };
  });
}

/** Which of a trade's underlyings a payoff depends on: the first, if none. */
export function underlyingsUsed(shape: Shape, count: number): number[] {
  const spots = Array.from({ length: count }, (_, i) => input(`spot${i}`));
  const graph = shape.payoff(spots, {}, {});
  const named = [...spots.keys()].filter((i) => dependsOn([graph], [spots[i]]));
  return named.length > 0 ? named : [0];
}

export type PayoffFault = "undefined" | "unbounded" | "narrow";

/** What is wrong with a payoff at the spots of some market rows, and how to mend it. */
export function payoffFault(
  fault: PayoffFault,
  market: Market,
  rows: readonly number[],
  spots: readonly number[],
): string {
  const where = rows
    .map((row, k) => `${market.underlyings[row].name} is ${Number(spots[k].toPrecision(5))}`)
    .join(" and ");
  if (fault === "narrow")
    return `has a peak too narrow to integrate near where ${where}. Widen it, or write it with IF, MIN and MAX`;
  return fault === "undefined"
    ? `has no value where ${where}. Guard each division, LN, SQRT and power with IF or MAX, as in LN(MAX(S1-100,1))`
    : `grows without bound near where ${where}. Cap it with MIN and MAX`;
}

export const custom: Product = {
  name: "custom",
  aliases: ["custom payoff", "typed payoff"],
  underlyings: [1, 3],
  terms: { payoff: "required", initial: "optional" },
  paysCash: true,
  fault(trade, market) {
    try {
      const shape = shapeOf(trade, market);
      if (trade.expiry > 0) return undefined;
      const spotOf = (row: number): number => market.underlyings[row].spot;
      const names = trade.underlyings.map((_, i) => `spot${i}`);
      const { run } = compile([shape.payoff(names.map(input), {}, {})], names);
      if (Number.isFinite(run(trade.underlyings.map(spotOf))[0])) return undefined;
      const rows = underlyingsUsed(shape, names.length).map((i) => trade.underlyings[i]);
      return { column: "payoff", advice: `it ${payoffFault("undefined", market, rows, rows.map(spotOf))}` };
    } catch (error) {
      if (error instanceof PayoffError) return { column: "payoff", advice: error.message };
      throw error;
    }
  },
  contract: (trade, market) => ({ shape: shapeOf(trade, market), terms: {} }),
};
