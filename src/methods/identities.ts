import type { Parameter } from "./finite-differences";
import type { TermStructure } from "./term-structure";

/** A weight times a spot derivative times the spots that it is taken by, as in ½σ²·S²·Γ. */
export interface CashTerm {
  spots: number[];
  weight: number;
}

/**
 * A European payoff on lognormal assets depends on the market only through its forwards, covariances and discount. So
 * its first derivative to any parameter is a sum of its value, cash deltas and cash gammas.
 */
export function europeanGreek({ kind, first, second }: Parameter, curves: TermStructure): CashTerm[] {
  const [{ timeLeft, vols, rates, yields }] = curves.horizons;
  const cashGamma = (i: number, j: number, weight: number): CashTerm => ({
    spots: [Math.min(i, j), Math.max(i, j)],
    weight,
  });
  const crossGammas = (i: number, scale: number): CashTerm[] =>
    vols.map((vol, j) => cashGamma(i, j, scale * vol * curves.correlation(i, j)));
  switch (kind) {
    case "vol":
      return crossGammas(first, timeLeft);
    case "correlation":
      return [cashGamma(first, second, timeLeft * vols[first] * vols[second])];
    case "yield":
      return [{ spots: [first], weight: -timeLeft }];
    case "rate":
      return [{ spots: [first], weight: timeLeft }, ...(first === 0 ? [{ spots: [], weight: -timeLeft }] : [])];
    case "elapsed":
      return [
        { spots: [], weight: rates[0] },
        ...vols.flatMap((vol, i) => [{ spots: [i], weight: yields[i] - rates[i] }, ...crossGammas(i, -vol / 2)]),
      ];
  }
}
