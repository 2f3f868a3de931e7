import { cdf, cdf2, type Expr, pdf, select, total, withSlopes } from "../../formula/expression";
import { moneyness } from "../black";
import type { Named, Rainbow, Setting } from "../contract";
import { inside, ratioVariance } from "./pair";
import { weighted } from "./weights";

/** So many standard deviations that the outcome is certain. */
export const CERTAIN = 50;

/** One runner, with what both formulas need of it. */
interface Runner {
  forward: Expr;
  deviation: Expr;
  /** Black's. */
  d1: Expr;
  d2: Expr;
}

function runnerOf({ assets, timeLeft }: Setting, terms: Named<string>, i: number): Runner {
  const forwards = assets.map((asset) => asset.forward);
  const [forward, deviation] = [weighted(forwards, terms)[i], assets[i].vol.mul(timeLeft.sqrt())];
  const d2 = select(terms.strike, moneyness(forward, select(terms.strike, terms.strike, 1), deviation), CERTAIN);
  return { forward, deviation, d1: select(terms.strike, d2.add(deviation), CERTAIN), d2 };
}

/** A lone runner is all that is left where the others' weights have the other sign. */
function onOne({ digital, sign }: Rainbow, { forward, d1, d2 }: Runner, strike: Expr): Expr {
  const exercised = cdf(d2.mul(sign));
  return digital
    ? exercised
    : forward
        .mul(cdf(d1.mul(sign)))
        .sub(strike.mul(exercised))
        .mul(sign);
}

/** Stulz (1982). Each term is a chance of exercise, so that small prices keep their digits. */
function onTwo(
  { digital, side, sign, runners }: Rainbow,
  setting: Setting,
  pair: readonly Runner[],
  strike: Expr,
): Expr {
  const rho = inside(setting.correlation(runners[0], runners[1]), setting);
  const [first, second] = pair.map(({ d2 }) => d2.mul(sign));
  const both = cdf2(first, second, rho);
  const exercised = side === sign ? both : cdf(first).add(cdf(second)).sub(both);
  if (digital) return exercised;

  const apart = ratioVariance(setting, runners[0], runners[1]).sqrt();
  const independent = rho.complement().mul(rho.add(1)).sqrt();
  const parts = pair.map((own, i) => {
    const rival = pair[1 - i];
    // With this runner as numeraire: the limits for being past the strike and for being picked, and their correlation.
    const [past, picked] = [own.d1.mul(sign), moneyness(rival.forward, own.forward, apart).mul(side)];
    const together = rival.deviation
      .mul(rho)
      .sub(own.deviation)
      .div(apart)
      .mul(sign * side);
    const pickedAtStrike = rival.d2.sub(rho.mul(own.d2)).div(independent).mul(side);
    const pastAtTie = past.sub(together.mul(picked)).mul(apart).div(rival.deviation.mul(independent));
    return {
      delta: cdf2(past, picked, inside(together, setting)).mul(sign),
      atStrike: own.forward.mul(pdf(past)).mul(cdf(pickedAtStrike)),
      atTie: own.forward
        .mul(pdf(picked))
        .mul(cdf(pastAtTie))
        .mul(-sign * side),
    };
  });
  const cash = exercised.mul(-sign);
  // The payoff has three kinks, and each of the three deviations acts on one of them.
  return withSlopes(total([strike.mul(cash), ...pair.map(({ forward }, i) => forward.mul(parts[i].delta))]), [
    [strike, cash],
    ...pair.map(({ forward }, i) => [forward, parts[i].delta] as const),
    ...pair.map(({ deviation }, i) => [deviation, parts[i].atStrike] as const),
    [apart, parts[0].atTie],
  ]);
}

/** For one or two runners. */
export function rainbowValue(rainbow: Rainbow, setting: Setting, terms: Named<string>): Expr {
  const runners = rainbow.runners.map((i) => runnerOf(setting, terms, i));
  const { strike } = terms;
  const value = runners.length === 1 ? onOne(rainbow, runners[0], strike) : onTwo(rainbow, setting, runners, strike);
  return value.mul(setting.discount);
}
