import { ONE } from "../../formula/expression";
import type { Shape } from "../contract";
import type { Product } from "../product";

const shape: Shape<never, never> = {
  value: ({ discount }) => discount,
  payoff: () => ONE,
};

export const cash: Product = {
  name: "cash",
  aliases: ["zero coupon", "zero coupon bond"],
  leg: "cash",
  underlyings: [1, 1],
  terms: {},
  linear: true,
  paysCash: true,
  contract: () => ({ shape, terms: {} }),
};
