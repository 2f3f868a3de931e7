// A barrier that is looked at on the expiry alone, which desks call European. It is a sum of vanillas, binaries and cash.
import { type Expr, ONE, select, total } from "../../formula/expression";
import { binaryValue, intrinsic, vanillaValue } from "../black";
import type { Contract, Shape } from "../contract";
import { family } from "../family";
import type { Fault } from "../product";
import { AT_EXPIRY, callOrPut, type Trade } from "../trade";
import { barriersOf, knocksIn } from "./knock";

export interface EuropeanPart {
  product: "vanilla" | "binary" | "cash";
  size: number;
  /** +1 for a call and −1 for a put. */
  sign: number;
  strike: number;
}

const part = (product: EuropeanPart["product"], size: number, sign: number = 1, strike: number = 1): EuropeanPart => ({
  product,
  size,
  sign,
  strike,
});
const times = (factor: number, parts: EuropeanPart[]): EuropeanPart[] =>
  parts.map((each) => ({ ...each, size: factor * each.size }));

export const isAtExpiry = ({ terms }: Trade): boolean => terms.monitoring === AT_EXPIRY;

export function expiryBarrierFault(trade: Trade): Fault | undefined {
  if (!isAtExpiry(trade) || !trade.terms.hit) return undefined;
  return { column: "hit", advice: "the barrier is looked at on the expiry alone, so it cannot have been hit" };
}

/** One unit's parts. Each binary pays on the live side of its barrier, so a spot on the barrier counts as a touch. */
export function europeanParts({ terms }: Trade): EuropeanPart[] {
  const { strike, rebate = 0 } = terms;
  const sign = callOrPut(terms);
  const barriers = barriersOf(terms);
  const touched = barriers.map(([side, level]) => [part("cash", 1), part("binary", -1, side, level)]);
  const claim = [strike ? part("vanilla", 1, sign, strike) : part("cash", 1)];
  // What the claim pays beyond each barrier.
  const knocked = barriers.flatMap(([side, level], i) => {
    if (!strike) return touched[i];
    const gap = Math.max(sign * (level - strike), 0);
    const pastBoth = part("vanilla", 1, sign, strike + sign * gap);
    if (side !== sign) return [pastBoth, ...times(gap, touched[i])];
    return gap > 0 ? [...claim, ...times(-1, [pastBoth, part("binary", gap, side, level)])] : [];
  });
  const parts = knocksIn(terms)
    ? [...knocked, ...times(rebate, [part("cash", 1), ...times(-1, touched.flat())])]
    : [...claim, ...times(-1, knocked), ...times(rebate, touched.flat())];
  return parts.filter(({ size }) => size !== 0);
}

const shapes = family((...products: EuropeanPart["product"][]): Shape => {
  const added = (
    terms: Readonly<Record<string, Expr>>,
    unit: (product: string, sign: Expr, strike: Expr) => Expr,
  ): Expr =>
    total(products.map((product, i) => unit(product, terms[`sign${i}`], terms[`strike${i}`]).mul(terms[`size${i}`])));
  return {
    value: (setting, terms) =>
      added(terms, (product, sign, strike) =>
        product === "cash"
          ? setting.discount
          : (product === "binary" ? binaryValue : vanillaValue)(setting, sign, strike),
      ),
    payoff: ([spot], terms) =>
      added(terms, (product, sign, strike) =>
        product === "cash"
          ? ONE
          : product === "binary"
            ? select(spot.sub(strike).mul(sign), 1, 0)
            : intrinsic(sign, spot, strike),
      ),
  };
});

export function expiryBarrierContract(trade: Trade): Contract {
  const parts = [part("cash", 0), ...europeanParts(trade)];
  const terms = parts.flatMap(({ size, sign, strike }, i) => [
    [`size${i}`, size],
    [`sign${i}`, sign],
    [`strike${i}`, strike],
  ]);
  return { shape: shapes(...parts.map(({ product }) => product)), terms: Object.fromEntries(terms) };
}
