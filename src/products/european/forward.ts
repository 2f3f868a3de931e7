import type { Shape } from "../contract";
import type { Product } from "../product";

const shape: Shape<"strike", never> = {
  value: ({ assets: [asset], discount }, { strike }) => asset.forward.sub(strike).mul(discount),
  payoff: ([spot], { strike }) => spot.sub(strike),
};

export const forward: Product = {
  name: "forward",
  aliases: ["fwd", "outright"],
  leg: "forward",
  underlyings: [1, 1],
  terms: { strike: "required" },
  linear: true,
  contract: ({ terms }) => ({ shape, terms: { strike: terms.strike! } }),
};
