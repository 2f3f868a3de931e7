import { type Expr, total } from "../../formula/expression";
import { black, intrinsic } from "../black";
import type { Contract, Named, Setting, Shape } from "../contract";
import { family } from "../family";
import type { Fault } from "../product";
import { callOrPut, type Trade } from "../trade";
import { ratioVariance } from "./pair";
import { type Leg, twoAgainstOne } from "./two-against-one";
import { weighted, withWeights } from "./weights";

function payoff(spots: readonly Expr[], terms: Named<string>): Expr {
  return intrinsic(terms.sign, total(weighted(spots, terms)), terms.strike);
}

/** The undiscounted value on two underlyings. `signs` are those of the two weights, and of minus the strike. */
function forwardValue(signs: readonly number[], setting: Setting, terms: Named<string>): Expr {
  const forwards = setting.assets.map((asset) => asset.forward);
  const amounts = [...weighted(forwards, terms), terms.strike.neg()];
  const legsWith = (wanted: number): Leg[] =>
    signs.flatMap((sign, i) =>
      sign === wanted ? [{ forward: amounts[i].mul(sign), asset: i < 2 ? i : undefined }] : [],
    );
  const [long, short] = [legsWith(1), legsWith(-1)];

  if (long.length === 2) return twoAgainstOne(setting, terms.sign, long, short[0]);
  if (short.length === 2) return twoAgainstOne(setting, terms.sign.neg(), short, long[0]);
  // Margrabe (1978).
  const deviation = ratioVariance(setting, long[0].asset, short[0].asset).sqrt();
  return black(terms.sign, long[0].forward, short[0].forward, deviation);
}

const onTwo = family((...signs: number[]): Shape => ({
  value: (setting, terms) => forwardValue(signs, setting, terms).mul(setting.discount),
  payoff,
}));

/** Where the weights and minus the strike all have one sign, the option is sure to be exercised or sure not to be. */
const certain: Shape = {
  value({ assets, discount }, terms) {
    const forwards = assets.map((asset) => asset.forward);
    return payoff(forwards, terms).mul(discount);
  },
  payoff,
};

const onMany: Shape = { payoff };

/** A call or a put on Σ weight·spot. The weights and the strike may have any signs. */
export function weightedSum(trade: Trade, weights: readonly number[]): Contract {
  const [sign, strike] = [callOrPut(trade.terms), trade.terms.strike ?? 0];
  const terms = withWeights({ sign, strike }, weights);
  const signs = [...weights, -strike].map(Math.sign);
  if (!signs.includes(1) || !signs.includes(-1)) return { shape: certain, terms };
  if (weights.length === 2) return { shape: onTwo(...signs), terms };
  return { shape: onMany, terms, structure: { kind: "basket", sign, weights, strike } };
}

export function allZeroFault({ terms }: Trade): Fault | undefined {
  if (!terms.weights?.every((weight) => weight === 0)) return undefined;
  return { column: "weights", advice: "at least one weight must differ from 0" };
}
