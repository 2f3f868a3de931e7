import { gaussHermite } from "../../math/gauss";
import { sobolNormals } from "../../math/quasi-random";
import { dot } from "../../math/vectors";
import type { Conditioning } from "./basket-conditioning";

/** Some parallel lines through the space of outcomes, as the nodes of a quadrature across them. */
export interface Lines {
  weights: Float64Array;
  /** For each line in turn, each leg's mean along it over the leg's amount. */
  growths: Float64Array;
}

/** `place` fills in a line's offsets from the factors' centres, and gives its weight. */
function linesAt(
  { slopes, factors }: Conditioning,
  count: number,
  place: (line: number, offsets: Float64Array) => number,
): Lines {
  const legs = slopes.length;
  const [weights, growths] = [new Float64Array(count), new Float64Array(count * legs)];
  const offsets = new Float64Array(factors.length);
  const drifts = slopes.map((_, i) => factors.reduce((total, { loadings }) => total - loadings[i] ** 2 / 2, 0));
  for (let line = 0, first = 0; line < count; line++, first += legs) {
    const weight = place(line, offsets);
    let logLikelihood = 0;
    for (let k = 0; k < factors.length; k++) {
      const { loadings, centre } = factors[k];
      const position = centre + offsets[k];
      logLikelihood -= centre * (position - centre / 2);
      for (let i = 0; i < legs; i++) growths[first + i] += loadings[i] * position;
    }
    for (let i = 0; i < legs; i++) growths[first + i] = Math.exp(growths[first + i] + drifts[i]);
    weights[line] = weight * Math.exp(logLikelihood);
  }
  return { weights, growths };
}

/** The number of nodes that each factor needs for an error of about exp(−logAccuracy). */
export function ordersFor({ factors }: Conditioning, logAccuracy: number): number[] {
  return factors.map(({ bend }) => Math.max(1, Math.ceil(logAccuracy / Math.log1p(2 / bend))));
}

export function sizeOf(orders: readonly number[]): number {
  return orders.reduce((size, order) => size * order, 1);
}

/** The product of a Gauss-Hermite rule for each factor. The weights are for a mean. */
export function hermiteLines(conditioning: Conditioning, orders: readonly number[]): Lines {
  const rules = orders.map(gaussHermite);
  return linesAt(conditioning, sizeOf(orders), (line, offsets) => {
    let weight = 1;
    for (let k = 0, rest = line; k < orders.length; rest = Math.floor(rest / orders[k++])) {
      offsets[k] = rules[k].nodes[rest % orders[k]];
      weight *= rules[k].weights[rest % orders[k]];
    }
    return weight;
  });
}

/** So many leading factors are drawn more widely than they fall, which tames a leg's long tail. */
const WIDENED = 4;

/** Lines `from` to `from + count`, both even, of a scrambled Sobol sequence and its mirror image. The mean weight is one. */
export function sobolLines(conditioning: Conditioning, seed: number, from: number, count: number): Lines {
  const { factors } = conditioning;
  const draw = sobolNormals(factors.length, seed);
  const widths = factors
    .slice(0, WIDENED)
    .map(({ loadings }) => 1 + 0.5 * Math.min(Math.max(...loadings.map(Math.abs)), 2));
  let weight = 1;
  return linesAt(conditioning, count, (line, offsets) => {
    if (line % 2 === 1) {
      for (let k = 0; k < offsets.length; k++) offsets[k] = -offsets[k];
      return weight;
    }
    draw((from + line) / 2, offsets);
    weight = 1;
    for (let k = 0; k < widths.length; k++) {
      weight *= widths[k] * Math.exp(((1 - widths[k] ** 2) * offsets[k] ** 2) / 2);
      offsets[k] *= widths[k];
    }
    return weight;
  });
}

/** A few Sobol points and their mirror images, adjusted to have the right covariances. It takes two lines a factor. */
export function matchedLines(conditioning: Conditioning, count: number): Lines {
  const { length } = conditioning.factors;
  const [draw, point, pairs] = [sobolNormals(length, 0), new Float64Array(length), count / 2];
  const columns = conditioning.factors.map(() => new Float64Array(pairs));
  for (let pair = 0; pair < pairs; pair++) {
    draw(pair, point);
    columns.forEach((column, k) => (column[pair] = point[k]));
  }
  columns.forEach((column, k) => {
    for (const earlier of columns.slice(0, k)) {
      const overlap = dot(column, earlier) / pairs;
      earlier.forEach((each, pair) => (column[pair] -= overlap * each));
    }
    const size = Math.sqrt(dot(column, column) / pairs);
    column.forEach((each, pair) => (column[pair] = each / size));
  });
  return linesAt(conditioning, count, (line, offsets) => {
    columns.forEach((column, k) => (offsets[k] = line < pairs ? column[line] : -column[line - pairs]));
    return 1 / count;
  });
}
