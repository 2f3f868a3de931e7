import { binaryValue, inTheMoney } from "../black";
import type { Shape } from "../contract";
import type { Product } from "../product";
import { callOrPut } from "../trade";

const shape: Shape<"sign" | "strike", never> = {
  value: (setting, { sign, strike }) => binaryValue(setting, sign, strike),
  payoff: ([spot], { sign, strike }) => inTheMoney(sign, spot, strike),
};

export const binary: Product = {
  name: "binary",
  aliases: ["digital", "cash-or-nothing", "binary option", "digital option"],
  leg: "digital",
  underlyings: [1, 1],
  terms: { type: "required", strike: "required" },
  digital: true,
  contract: ({ terms }) => ({ shape, terms: { sign: callOrPut(terms), strike: terms.strike! } }),
};
