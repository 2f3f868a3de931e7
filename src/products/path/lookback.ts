import { intrinsic } from "../black";
import type { Shape } from "../contract";
import type { Product } from "../product";
import { callOrPut } from "../trade";
import { extremeAfter, extremeToday, further, meanOvershoot } from "./extreme";

type Lookback = Shape<"side" | "strike", "extreme">;

const advance: Lookback["advance"] = (move, { side }, { extreme }) => ({
  state: { extreme: extremeAfter(move, side, extreme) },
});

const fixedStrike: Lookback = {
  value(setting, { side, strike }, { extreme }) {
    // What is still to come is a lookback that is struck at the extreme, once that has passed the strike.
    const level = further(side, extreme, strike);
    const toCome = meanOvershoot(setting, side, level, setting.assets[0].volAt(level));
    return intrinsic(side, extreme, strike).add(toCome).mul(setting.discount);
  },
  payoff: (_, { side, strike }, { extreme }) => intrinsic(side, extreme, strike),
  advance,
};

/** It is a forward and a lookback that is struck at the extreme. */
const floatingStrike: Lookback = {
  value(setting, { side }, { extreme }) {
    const [asset] = setting.assets;
    return extreme
      .sub(asset.forward)
      .mul(side)
      .add(meanOvershoot(setting, side, extreme, asset.volAt(extreme)))
      .mul(setting.discount);
  },
  payoff: ([spot], { side }, { extreme }) => extreme.sub(spot).mul(side),
  advance,
};

export const lookback: Product = {
  name: "lookback",
  aliases: ["lookback option"],
  underlyings: [1, 1],
  terms: { type: "required", strike: "optional", extreme: "optional" },
  contract(trade, market) {
    const { strike } = trade.terms;
    const side = strike ? callOrPut(trade.terms) : -callOrPut(trade.terms);
    return {
      shape: strike ? fixedStrike : floatingStrike,
      terms: { side, strike: strike ?? 0 },
      state: { extreme: extremeToday(trade, market, side) },
    };
  },
};
