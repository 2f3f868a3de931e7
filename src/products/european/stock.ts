import type { Shape } from "../contract";
import type { Product } from "../product";

const shape: Shape<never, never> = {
  value: ({ assets: [asset] }) => asset.spot,
  payoff: ([spot]) => spot,
};

export const stock: Product = {
  name: "stock",
  aliases: ["share", "shares", "equity", "spot", "asset"],
  leg: "stock",
  underlyings: [1, 1],
  terms: {},
  perpetual: true,
  linear: true,
  contract: () => ({ shape, terms: {} }),
};
