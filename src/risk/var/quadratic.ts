import { normalPdf, normalQuantile } from "../../math/normal";
import { findRoot } from "../../math/roots";
import { tailBeyond, type Term } from "./inversion";

/** A loss that is a constant plus independent terms. */
export interface QuadraticLoss {
  constant: number;
  terms: Term[];
}

/** Losses are positive. */
export interface TailRisk {
  valueAtRisk: number;
  shortfall: number;
}

interface Moments {
  mean: number;
  stdev: number;
  skewness: number;
  /** Excess. */
  kurtosis: number;
}

function momentsOf({ constant, terms }: QuadraticLoss): Moments {
  const sum = (cumulant: (slope: number, bend: number) => number): number =>
    terms.reduce((total, { slope, bend }) => total + cumulant(slope, bend), 0);
  const stdev = Math.sqrt(sum((slope, bend) => slope ** 2 + bend ** 2 / 2));
  const scale = stdev || 1;
  return {
    mean: constant + sum((_, bend) => bend / 2),
    stdev,
    skewness: sum((slope, bend) => (3 * (slope / scale) ** 2 + (bend / scale) ** 2) * (bend / scale)),
    kurtosis: sum((slope, bend) => (12 * (slope / scale) ** 2 + 3 * (bend / scale) ** 2) * (bend / scale) ** 2),
  };
}

/** A normal loss with the quadratic's mean and variance. */
export function deltaGammaNormal(loss: QuadraticLoss, confidence: number): TailRisk {
  const { mean, stdev } = momentsOf(loss);
  const z = normalQuantile(confidence);
  return { valueAtRisk: mean + stdev * z, shortfall: mean + (stdev * normalPdf(z)) / (1 - confidence) };
}

export function deltaNormal({ constant, terms }: QuadraticLoss, confidence: number): TailRisk {
  return deltaGammaNormal({ constant, terms: terms.map(({ slope }) => ({ slope, bend: 0 })) }, confidence);
}

/**
 * The four-moment expansion. It is undefined where it is no quantile function: if it turns back anywhere from one
 * standard deviation of gain to the far end of the tail. Further out it nearly always turns, to no effect.
 */
export function cornishFisher(loss: QuadraticLoss, confidence: number): TailRisk | undefined {
  const { mean, stdev, skewness, kurtosis } = momentsOf(loss);
  // The quantile is first·He₁ + second·He₂ + third·He₃, in Hermite's polynomials, whose tail means are known.
  const [first, second, third] = [1 - skewness ** 2 / 36, skewness / 6, kurtosis / 24 - skewness ** 2 / 18];
  const rises = (z: number): boolean => first + 2 * second * z + 3 * third * (z * z - 1) > 0;
  const [from, to] = [-1, -normalQuantile((1 - confidence) / 100)];
  const flattest = third > 0 ? Math.max(from, Math.min(to, -second / (3 * third))) : from;
  if (![from, flattest, to].every(rises)) return undefined;

  const z = normalQuantile(confidence);
  const quantile = first * z + second * (z * z - 1) + third * z * (z * z - 3);
  const tailMean = (normalPdf(z) * (first + second * z + third * (z * z - 1))) / (1 - confidence);
  return { valueAtRisk: mean + stdev * quantile, shortfall: mean + stdev * tailMean };
}

/** From the quadratic's true distribution. The confidence must be at least a half. */
export function deltaGamma(loss: QuadraticLoss, confidence: number): TailRisk {
  const { mean, stdev } = momentsOf(loss);
  if (stdev === 0) return { valueAtRisk: mean, shortfall: mean };
  const significant = (size: number): number => (Math.abs(size) > 1e-13 * stdev ? size / stdev : 0);
  const terms = loss.terms
    .map(({ slope, bend }) => ({ slope: significant(slope), bend: significant(bend) }))
    .filter(({ slope, bend }) => slope !== 0 || bend !== 0);

  const gap = (level: number): number => tailBeyond(terms, level).probability - (1 - confidence);
  // The median is within one standard deviation of the mean.
  let low = (mean - loss.constant) / stdev - 1;
  while (gap(low + 2) > 0) low += 2;
  const level = findRoot(gap, low, low + 2, 1e-13);
  const valueAtRisk = loss.constant + stdev * level;
  return { valueAtRisk, shortfall: valueAtRisk + (stdev * tailBeyond(terms, level).excess) / (1 - confidence) };
}
