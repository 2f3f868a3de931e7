import { intrinsic, vanillaValue } from "../black";
import type { Shape } from "../contract";
import type { Product } from "../product";
import { callOrPut } from "../trade";

const shape: Shape<"sign" | "strike", never> = {
  value: (setting, { sign, strike }) => vanillaValue(setting, sign, strike),
  payoff: ([spot], { sign, strike }) => intrinsic(sign, spot, strike),
};

export const vanilla: Product = {
  name: "vanilla",
  aliases: ["european", "vanilla option", "european option"],
  leg: "vanilla",
  underlyings: [1, 1],
  terms: { type: "required", strike: "required", exercise: "optional" },
  contract: ({ terms }) => ({
    shape,
    terms: { sign: callOrPut(terms), strike: terms.strike! },
    exercise: terms.exercise,
  }),
};
