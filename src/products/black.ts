import { compile, type Program } from "../formula/compile";
import { slopeOf } from "../formula/differentiate";
import { cdf, type Expr, input, type Operand, pdf, withSlopes } from "../formula/expression";
import type { Setting } from "./contract";

/** How far the forward is above the strike, in standard deviations of its logarithm: Black's d2. */
export function moneyness(forward: Expr, strike: Operand, deviation: Expr): Expr {
  return forward.div(strike).log().div(deviation).sub(deviation.div(2));
}

/** Black (1976), undiscounted. `sign` is +1 for a call and −1 for a put, and `deviation` is vol·√time. */
export function black(sign: Operand, forward: Expr, strike: Operand, deviation: Expr): Expr {
  const d2 = moneyness(forward, strike, deviation);
  const d1 = d2.add(deviation);
  const [assets, cash] = [cdf(d1.mul(sign)).mul(sign), cdf(d2.mul(sign)).mul(sign).neg()];
  return withSlopes(forward.mul(assets).add(cash.mul(strike)), [
    [forward, assets],
    [strike, cash],
    [deviation, forward.mul(pdf(d1))],
  ]);
}

const BLACK_INPUTS = ["sign", "forward", "strike", "deviation"];
let blackProgram: Program | undefined;

/** The same formula, of numbers. */
export function blackValue(sign: number, forward: number, strike: number, deviation: number): number {
  if (!blackProgram) {
    const [first, ...rest] = BLACK_INPUTS.map(input);
    blackProgram = compile([black(first, rest[0], rest[1], rest[2])], BLACK_INPUTS);
  }
  return blackProgram.run([sign, forward, strike, deviation])[0];
}

/** A vanilla on the first underlying, at its strike's vol. */
export function vanillaValue({ assets: [asset], timeLeft, discount }: Setting, sign: Operand, strike: Expr): Expr {
  return black(sign, asset.forward, strike, asset.volAt(strike).mul(timeLeft.sqrt())).mul(discount);
}

/** A cash-or-nothing option as the limit of a call spread, so that it sees the smile's slope. */
export function binaryValue(setting: Setting, sign: Operand, strike: Expr): Expr {
  const {
    assets: [asset],
    timeLeft,
    discount,
  } = setting;
  const deviation = asset.volAt(strike).mul(timeLeft.sqrt());
  const flat = cdf(moneyness(asset.forward, strike, deviation).mul(sign));
  const alongSmile = (level: Expr): Expr => black(sign, asset.forward, strike, asset.volAt(level).mul(timeLeft.sqrt()));
  return flat.sub(slopeOf(alongSmile, strike).mul(sign)).mul(discount);
}

/** The mean of an underlying at expiry, to a trade that is paid in the currency which another underlying converts it to. */
export function quantoForward({ assets, timeLeft, correlation }: Setting, asset: number, fx: number): Expr {
  const covariance = correlation(asset, fx).mul(assets[asset].vol).mul(assets[fx].vol).mul(timeLeft);
  return assets[asset].forward.mul(covariance.neg().exp());
}

export function intrinsic(sign: Operand, level: Expr, strike: Operand): Expr {
  return level.sub(strike).mul(sign).max(0);
}

export function inTheMoney(sign: Operand, level: Expr, strike: Operand): Expr {
  return level.sub(strike).mul(sign).step();
}
