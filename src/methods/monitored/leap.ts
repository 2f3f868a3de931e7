// Takes a slice back over many observations at once. Away from the barriers, a walk that is observed at each step
// survives as a Brownian motion does with the barriers moved out (Broadie, Glasserman and Kou, 1997), and that has the
// method of images. Its error lies at the two ends of the stretch, so some single steps are taken on either side.
import { compile, type Program } from "../../formula/compile";
import { input } from "../../formula/expression";
import { DENSITY_AT_ZERO } from "../../math/normal";
import { CONTINUITY_CORRECTION } from "../../products/path/monitoring";
import { paidAtTouch, touchChances } from "../../products/path/walk";
import { type Mesh, ORDER, type Range, type Slice } from "./mesh";

/** Log-spot's mean move and the interest, from one observation to the next. */
export interface Step {
  drift: number;
  interest: number;
}

/** How fast the layer below fades. Fitted, so that leaps agree with single steps. */
const FADING = 3.1;

/** Beside a barrier the walk's chance to survive is above the Brownian motion's: as 1/√2 to the correction, on it. */
function boundaryLayer({ low, high }: Range, x: number): number {
  const distance = Math.min(x - low, high - x);
  if (distance > 8) return 1;
  return (
    1 + ((Math.SQRT1_2 - CONTINUITY_CORRECTION) * Math.exp(-FADING * distance)) / (distance + CONTINUITY_CORRECTION)
  );
}

/** The sum of a slice's values times exp(logWeight − z²/2), where z is in deviations from a centre. */
function gaussianSum(
  mesh: Mesh,
  { first, values }: Slice,
  centre: number,
  deviation: number,
  logWeight: number,
  reach: number,
): number {
  const half = deviation * Math.sqrt(Math.max(reach * reach + 2 * logWeight, 0));
  const from = ORDER * Math.max(mesh.panelOf(centre - half) - first, 0);
  const to = Math.min(ORDER * (mesh.panelOf(centre + half) + 1 - first), values.length);
  if (half === 0 || from >= to) return 0;
  // From panel to panel the density changes by a ratio, which itself changes by a constant one.
  const stride = mesh.width / deviation;
  const bend = Math.exp(-stride * stride);
  let sum = 0;
  for (let node = from; node < from + ORDER; node++) {
    const z = (mesh.position(first, node) - centre) / deviation;
    let density = Math.exp(logWeight - 0.5 * z * z);
    let ratio = Math.exp(-stride * (z + 0.5 * stride));
    for (let at = node; at < to; at += ORDER) {
      sum += density * values[at];
      density *= ratio;
      ratio *= bend;
    }
  }
  return sum;
}

/** `range` is where the walk survives. */
export function leap(
  mesh: Mesh,
  range: Range,
  later: Slice,
  over: Range,
  steps: number,
  { drift, interest }: Step,
  reach: number,
): Slice {
  const { weights } = mesh;
  const [low, high] = [range.low - CONTINUITY_CORRECTION, range.high + CONTINUITY_CORRECTION];
  const deviation = Math.sqrt(steps);
  const scale = (Math.exp(-interest * steps) * DENSITY_AT_ZERO) / deviation;
  const weighted = {
    first: later.first,
    values: later.values.map(
      (value, node) => value * weights[node % ORDER] * boundaryLayer(range, mesh.position(later.first, node)),
    ),
  };
  const reflections = Math.ceil((reach * deviation) / (high - low)) + 1;
  return mesh.slice(over, (x) => {
    const from = (image: number): number =>
      gaussianSum(mesh, weighted, image + drift * steps, deviation, drift * (image - x), reach);
    let sum = from(x);
    for (const mirrors of [
      [low, high],
      [high, low],
    ])
      for (let k = 0, image = x; k < reflections && Number.isFinite(mirrors[k % 2]); k++) {
        image = 2 * mirrors[k % 2] - image;
        sum += k % 2 ? from(image) : -from(image);
      }
    return scale * boundaryLayer(range, x) * sum;
  });
}

const INPUTS = ["drift", "deviation", "interest", "side", "distance"];
let touchProgram: Program | undefined;

/**
 * What a leap leaves out where there is one barrier, and each observation survived pays the interest on 1 to the next:
 * 1 now, less 1 at the touch or at the leap's end.
 */
export function interestOverLeap({ low, high }: Range, x: number, steps: number, step: Step): number {
  if (!touchProgram) {
    const [drift, deviation, interest, side, distance] = INPUTS.map(input);
    const walk = { drift, deviation, interest };
    touchProgram = compile(
      [paidAtTouch(walk, side, distance, false), touchChances(walk, side, distance).noTouch],
      INPUTS,
    );
  }
  const distance = Math.min(x - low, high - x) + CONTINUITY_CORRECTION;
  const interest = step.interest * steps;
  const [paid, noTouch] = touchProgram.run([
    step.drift * steps,
    Math.sqrt(steps),
    interest,
    high < Infinity ? -1 : 1,
    distance,
  ]);
  // The overshoot's variance is a quarter, so by Wald's identity the walk touches a quarter of a step later.
  return 1 - paid * Math.exp(-step.interest / 4) - noTouch * Math.exp(-interest);
}
