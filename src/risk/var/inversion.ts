import { checkpoint } from "../../budget";
import { gaussLegendre } from "../../math/gauss";
import { findRoot } from "../../math/roots";

/** One independent part of a loss: slope·z + ½·bend·z², with z a standard normal. */
export interface Term {
  slope: number;
  bend: number;
}

/** The chance that the loss passes a level, and the mean of its excess over that level, counting the rest as zero. */
export interface Tail {
  probability: number;
  excess: number;
}

type Complex = readonly [re: number, im: number];

const NODES = 12;
/** The path leans at most this far from the vertical. Past 45° a normal term would grow along it. */
const MOST_LEAN = 0.6;
const NEGLIGIBLE = 1e-14;
const MOST_SEGMENTS = 2_000;

/** ln(E[exp(s·(loss − level))] / s), on or above the real axis. */
function exponent(terms: readonly Term[], level: number, [x, y]: Complex): Complex {
  let [re, im, linear] = [-Math.log(Math.hypot(x, y)), -Math.atan2(y, x), -level];
  for (const { slope, bend } of terms) {
    // The term adds −½·ln(w) + ½·slope²·s²/w, where w = 1 − bend·s.
    const wx = 1 - bend * x;
    const wy = -bend * y;
    const size = wx * wx + wy * wy;
    const half = 0.5 * slope * slope;
    const rx = (x * wx + y * wy) / size;
    const ry = y / size;
    re -= 0.25 * Math.log(size);
    im -= 0.5 * Math.atan2(wy, wx);
    if (size > 4) {
      // Far out, s²/w = (s/w − s)/bend. Its linear part nearly cancels the level, so they meet before they grow.
      linear -= half / bend;
      re += (half * rx) / bend;
      im += (half * ry) / bend;
    } else {
      re += half * (x * rx - y * ry);
      im += half * (x * ry + y * rx);
    }
  }
  return [re + linear * x, im + linear * y];
}

/** Where the integrand is least on the positive real axis. It is Infinity at a level that the loss cannot pass. */
function saddle(terms: readonly Term[], level: number): number {
  const pole = 1 / Math.max(0, ...terms.map(({ bend }) => bend));
  const gradient = (s: number): number =>
    terms.reduce(
      (total, { slope, bend }) => {
        const w = 1 - bend * s;
        return total + (0.5 * bend) / w + (0.5 * slope * slope * s * (1 + w)) / (w * w);
      },
      -level - 1 / s,
    );
  let [low, high] = [1e-9, Math.min(1, pole / 2)];
  while (gradient(high) < 0) {
    if (high > 1e18) return Infinity;
    [low, high] = [high, Math.min(2 * high, (high + pole) / 2)];
  }
  return findRoot(gradient, low, high, 1e-6 * low);
}

/**
 * The tail of a sum of terms whose variance is about one, by Bromwich's integral of its moment generating function.
 * Straight up from the saddlepoint the integrand may only fall like a power, and oscillate. All its singularities are on
 * the real axis, so the path is free to lean downhill as it climbs, and then the integrand dies out exponentially.
 */
export function tailBeyond(terms: readonly Term[], level: number): Tail {
  let [x, y] = [saddle(terms, level), 0];
  if (x === Infinity) return { probability: 0, excess: 0 };
  const poles = [0, ...terms.filter(({ bend }) => bend !== 0).map(({ bend }) => 1 / bend)];
  const { nodes, weights } = gaussLegendre(NODES);
  let [probability, excess] = [0, 0];

  for (let segment = 0; segment < MOST_SEGMENTS; segment++) {
    checkpoint(terms.length);
    const [re, im] = exponent(terms, level, [x, y]);
    if (Math.exp(re) * Math.hypot(x, y) <= NEGLIGIBLE * Math.abs(probability)) {
      return { probability: probability / Math.PI, excess: excess / Math.PI };
    }
    const clearance = poles.reduce((least, pole) => Math.min(least, Math.hypot(x - pole, y)), Infinity);
    // By the Cauchy-Riemann equations, one step up gives the slope of the real part both ways.
    const [reAbove, imAbove] = exponent(terms, level, [x, y + 1e-4 * clearance]);
    const downhill = y === 0 ? 0 : Math.atan2(im - imAbove, re - reAbove);
    const lean = Math.max(-MOST_LEAN, Math.min(MOST_LEAN, downhill));
    let [dx, dy] = [0.7 * clearance * Math.sin(lean), 0.7 * clearance * Math.cos(lean)];
    for (; ; dx /= 2, dy /= 2) {
      const [reEnd, imEnd] = exponent(terms, level, [x + dx, y + dy]);
      if (!(Math.hypot(reEnd - re, imEnd - im) > 5)) break;
    }

    for (let i = 0; i < NODES; i++) {
      const [sx, sy] = [x + nodes[i] * dx, y + nodes[i] * dy];
      const [logSize, phase] = exponent(terms, level, [sx, sy]);
      const [size, cos, sin] = [weights[i] * Math.exp(logSize), Math.cos(phase), Math.sin(phase)];
      const [px, py] = [size * (cos * dx - sin * dy), size * (cos * dy + sin * dx)];
      probability += py;
      excess += (py * sx - px * sy) / (sx * sx + sy * sy);
    }
    [x, y] = [x + dx, y + dy];
  }
  throw new RangeError("The integral for a quadratic's tail did not settle.");
}
