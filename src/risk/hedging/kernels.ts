// A trade's kernels, made from its product's own graphs. Beside a graph's inputs they read `weight`, the present value
// of being paid one for each unit held, and `size`, which multiplies it path by path.
import { Differentiator } from "../../formula/differentiate";
import { type Expr, input, ZERO } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { Kernel } from "../../formula/simd/lanes";
import type { Contract } from "../../products/contract";
import { shapeCache } from "../../products/family";
import { namedInputs } from "../../paths/formulas";
import { pairsAmong, valueGraph } from "../../valuation/graph";

/** A contract, and the number of its underlyings. */
export interface Form {
  contract: Contract;
  count: number;
  /** Set where a run is planned, for a trade that may be exercised early. */
  exercises?: boolean;
}

export const HELD = input("weight").mul(input("size"));

export function numbered(name: string, count: number): Expr[] {
  return Array.from({ length: count }, (_, i) => input(`${name}${i}`));
}

/** One unit's value on a path. */
export function pathValue({ contract, count }: Form): Expr {
  return valueGraph(contract, count, { onPath: true, coarse: true });
}

/** Makes a kind of kernel once for each shape. */
export function perShape(formulas: (form: Form) => Record<string, Expr>): (form: Form) => Kernel {
  const made = shapeCache<Kernel>();
  return (form) =>
    made(form.contract.shape, form.count, () => {
      const spots = numbered("spot", form.count).map(({ datum }, i) => [
        datum,
        { scale: input(`today${i}`), exponent: input(`growth${i}`) },
      ]);
      // With no correlation, two deltas share their normal densities.
      const correlations = pairsAmong(form.count).map(([i, j]) => input(`correlation${i},${j}`));
      return new Kernel(formulas(form), Object.fromEntries(spots), correlations);
    });
}

function eachUnderlying(name: string, count: number, formula: (spot: Expr, i: number) => Expr): Record<string, Expr> {
  return Object.fromEntries(numbered("spot", count).map((spot, i) => [`${name}${i}`, formula(spot, i)]));
}

/** Adds deltas to the exposures, which count units of each underlying. `carry` is its forward over today's spot. */
function exposures(count: number, delta: (spot: Expr) => Expr): Record<string, Expr> {
  return eachUnderlying("exposure", count, (spot, i) => {
    const units = delta(spot)
      .mul(HELD)
      .mul(input(`carry${i}`));
    return input(`exposure${i}`).add(i === 0 ? units.div(input("conversion")) : units);
  });
}

export const exposureKernel = perShape((form) => {
  const [value, differentiator] = [pathValue(form), new Differentiator()];
  return exposures(form.count, (spot) => differentiator.derive(value, spot));
});

export const bumpedExposureKernel = perShape((form) => {
  const [value, up, down] = [pathValue(form), input("up"), input("down")];
  const valueAt = (spot: Expr, factor: Expr): Expr =>
    substitute([value], { [spot.datum as string]: spot.mul(factor) })[0];
  return exposures(form.count, (spot) =>
    valueAt(spot, up.add(1))
      .sub(valueAt(spot, down.complement()))
      .div(spot.mul(up.add(down))),
  );
});

/** One unit's own gammas. */
export const gammaKernel = perShape((form) => {
  const [value, differentiator] = [pathValue(form), new Differentiator()];
  return eachUnderlying("gamma", form.count, (spot) => differentiator.derive(value, spot, spot));
});

export const valueKernel = perShape((form) => ({ result: pathValue(form) }));

export const payoffKernel = perShape(({ contract, count }) => {
  const { shape, terms, state } = contract;
  return { result: shape.payoff(numbered("spot", count), namedInputs("term", terms), namedInputs("state", state)) };
});

/** Carries the state over a move, and adds any payment to `cash`. For a shape that has `advance`. */
export const advanceKernel = perShape(({ contract, count }) => {
  const [from, to, low, high] = ["from", "to", "low", "high"].map(input);
  const vol = input("moveVol").mul(input("volFactor"));
  const move = {
    jump: false,
    from,
    to,
    before: numbered("before", count),
    spots: numbered("spot", count),
    low,
    high,
    vol,
  };
  const { shape, terms } = contract;
  const { state, cash = ZERO } = shape.advance!(move, namedInputs("term", terms), namedInputs("state", contract.state));
  const formulas = Object.fromEntries(Object.entries(state).map(([name, value]) => [`state.${name}`, value]));
  return cash.is(0) ? formulas : { ...formulas, cash: input("cash").add(cash.mul(HELD)) };
});

/** Whether a trade depends on what its first underlying does between steps. */
export function watchesExtremes(form: Form): boolean {
  return !!form.contract.shape.advance && advanceKernel(form).inputs.some((name) => name === "low" || name === "high");
}
