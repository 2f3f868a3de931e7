import type { Shape } from "../contract";
import type { Product } from "../product";
import { fairVariance } from "./whole-smile";

const shape: Shape<"strike", never> = {
  value: (setting, { strike }) =>
    setting.assets[0].forward.div(strike).log().sub(fairVariance(setting).div(2)).mul(setting.discount),
  payoff: ([spot], { strike }) => spot.div(strike).log(),
};

export const logContract: Product = {
  name: "log contract",
  aliases: ["log"],
  underlyings: [1, 1],
  terms: { strike: "optional" },
  paysCash: true,
  contract: ({ terms }) => ({ shape, terms: { strike: terms.strike ?? 1 } }),
};
