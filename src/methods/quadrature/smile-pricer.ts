// A payoff on one asset is worth its replicating vanillas (Breeden and Litzenberger, 1978): its integral against the
// fall of the binary's price with its strike. Where the smile has a corner that price jumps, which is a point mass.
// Prices, deltas and gammas are good to 0.01%.
import { checkpoint } from "../../budget";
import { compile, type Program } from "../../formula/compile";
import { Differentiator } from "../../formula/differentiate";
import { type Expr, input, ONE, ZERO } from "../../formula/expression";
import { type Smile, SMILE_TERMS, smileEdges, volOnSmile } from "../../market/smile";
import { gaussLegendre } from "../../math/gauss";
import { binaryValue, moneyness } from "../../products/black";
import type { Asset, Pricer, Setting } from "../../products/contract";
import { FIVE_POINTS } from "../finite-differences";
import type { SpotDerivative } from "../spot-greeks";
import { type Claim, Probe } from "./claim";
import { cutsAlong } from "./cuts";
import { highestOrder } from "./factors";
import type { Horizon } from "../term-structure";

const INPUTS = ["strike", "spot0", "rate0", "yield0", "timeLeft", "vol0", ...SMILE_TERMS];
const [STRIKE, SPOT, PIVOT] = ["strike", "spot0", "pivot"].map((name) => INPUTS.indexOf(name));

interface Programs {
  /** Black's d2 at a strike, and the standard deviation there. */
  distance: Program;
  corners: Program;
  /** For each highest order: the binary's price, or the density in ln K, with its derivatives in spot. */
  binaries: Program[];
  densities: Program[];
}

let compiled: Programs | undefined;

function compilePrograms(): Programs {
  const [strike, spot, rate, income, timeLeft, vol] = INPUTS.map(input);
  const smile = Object.fromEntries(SMILE_TERMS.map((term) => [term, input(term)])) as Smile;
  const forward = spot.mul(rate.sub(income).mul(timeLeft).exp());
  const asset: Asset = { spot, rate, yield: income, forward, vol, volAt: (level) => volOnSmile(vol, smile, level) };
  const setting: Setting = {
    elapsed: ZERO,
    timeLeft,
    discount: ONE,
    assets: [asset],
    correlation: () => ONE,
    coarse: false,
  };
  const binary = binaryValue(setting, 1, strike);
  const differentiator = new Differentiator();
  const byOrder = (formula: Expr): Program[] => {
    const slopes = [formula];
    return [0, 1, 2, 3].map((order) => {
      if (order > 0) slopes.push(differentiator.derive(slopes[order - 1], spot));
      return compile(slopes, INPUTS);
    });
  };
  const deviation = asset.volAt(strike).mul(timeLeft.sqrt());
  return {
    distance: compile([moneyness(asset.forward, strike, deviation), deviation], INPUTS),
    corners: compile(smileEdges(vol, smile), INPUTS),
    binaries: byOrder(binary),
    densities: byOrder(differentiator.derive(binary, strike).mul(strike).neg()),
  };
}

/** Standard deviations that are followed on each side, and that a panel may span. */
const TAIL = 12;
const PANEL = 2;
const NODES = 16;

/** The undiscounted value and its spot derivatives, with each strike's vol held. `forward` is a logarithm. */
function replicate(claim: Claim, inputs: number[], forward: number, order: number): Float64Array {
  const { distance, corners, binaries, densities } = (compiled ??= compilePrograms());
  const at = (program: Program, log: number): Float64Array => {
    inputs[STRIKE] = Math.exp(log);
    return program.run(inputs);
  };
  const bends = [...new Set(corners.run(inputs))];
  const logs = [forward];
  const centre = claim.value(logs);
  const sums = new Float64Array(order + 1);
  const add = (log: number, weight: number, slopes: Float64Array): void => {
    logs[0] = log;
    const excess = claim.value(logs) - centre;
    if (Number.isFinite(excess)) for (let n = 0; n <= order; n++) sums[n] += weight * excess * slopes[n];
    else if (Math.abs(weight * slopes[0]) > 1e-9) claim.refuse(logs, "undefined");
  };
  for (const bend of bends) for (const side of [-1, 1]) add(bend, -side, at(binaries[order], bend + side * 1e-11));

  const { nodes, weights } = gaussLegendre(NODES);
  const panel = (from: number, to: number): void => {
    const [[left, leftDeviation], [right, rightDeviation]] = [from, to].map((log) => Array.from(at(distance, log)));
    // A payoff that grows with the spot has its weight further up.
    const upper = -TAIL - 3 * Math.max(leftDeviation, rightDeviation);
    const middle = at(distance, (from + to) / 2)[0];
    const [lowest, highest] = [Math.min(left, middle, right), Math.max(left, middle, right)];
    if (lowest > TAIL || highest < upper) return;
    if (highest - lowest > PANEL && to - from > 1e-12) {
      panel(from, (from + to) / 2);
      panel((from + to) / 2, to);
      return;
    }
    // The nodes crowd towards both ends, where a root of the payoff may start.
    nodes.forEach((t, i) => {
      const log = from + (to - from) * t * t * (3 - 2 * t);
      add(log, (to - from) * weights[i] * 6 * t * (1 - t), at(densities[order], log));
    });
  };

  const widest = Math.max(...[forward, ...bends].map((log) => at(distance, log)[1]));
  const unit = at(distance, forward)[1];
  const span = widest * (TAIL + 3 * widest);
  const step = Math.max(unit, span / 50);
  const probe = new Probe(claim, { loadings: [[step]], inverse: [[1 / step]] }, [forward]);
  const cuts = cutsAlong(probe, 0, { low: [-span / step], high: [span / step] }, 0).map((z) => forward + z * step);
  const ends = [forward - span, forward, forward + span, ...bends, ...cuts].sort((a, b) => a - b);
  for (let i = 1; i < ends.length; i++) if (ends[i] > ends[i - 1]) panel(ends[i - 1], ends[i]);
  sums[0] += centre;
  return sums;
}

/** A claim on one asset, on a smile. With `today`, the spot that the smile is quoted at, the smile moves with spot. */
export function smilePricer(
  claim: Claim,
  horizon: Horizon,
  discount: number,
  smile: ArrayLike<number>,
  wanted: readonly SpotDerivative[],
  today?: number,
): Pricer {
  const { timeLeft, vols, rates, yields } = horizon;
  const inputs = [1, 1, rates[0], yields[0], timeLeft, vols[0], ...Array.from(smile)];
  const pivot = inputs[PIVOT];
  const order = highestOrder(wanted);
  const slopesAt = (spot: number, highest: number): Float64Array => {
    checkpoint(4);
    inputs[SPOT] = spot;
    inputs[PIVOT] = today ? (pivot * spot) / today : pivot;
    const forward = Math.log(spot) + (rates[0] - yields[0]) * timeLeft;
    return replicate(claim, inputs, forward, highest).map((slope) => slope * discount);
  };
  return (spots) => {
    if (!today || order === 0) {
      const slopes = slopesAt(spots[0], order);
      return Float64Array.from(wanted, ({ length }) => slopes[length]);
    }
    // The point masses move with spot, so the density has no derivative to take.
    const step = 0.02 * spots[0] * Math.min(vols[0] * Math.sqrt(timeLeft), 1);
    const values = [-2, -1, 0, 1, 2].map((k) => slopesAt(spots[0] + k * step, 0)[0]);
    const slope = ({ length }: SpotDerivative): number =>
      FIVE_POINTS[length].reduce((sum, weight, k) => sum + weight * values[k], 0) / step ** length;
    return Float64Array.from(wanted, slope);
  };
}
