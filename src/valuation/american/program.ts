// An American price as a graph: the European's, plus the premium's Taylor series about the point that is asked for. The
// series' coefficients are inputs, so the chain rule through a smile is the graph's work, and only those that a list of
// derivatives uses are ever worked out.
import { compile, type Program } from "../../formula/compile";
import { Differentiator } from "../../formula/differentiate";
import { type Expr, input, ONE, select, total } from "../../formula/expression";
import { inOrder, merged } from "../../formula/graph";
import { type Slope, SlopeRequest } from "../../methods/early-exercise/slopes";
import type { Contract, Derivative, Sticky } from "../../products/contract";
import { family } from "../../products/family";
import { namedInputs } from "../../paths/formulas";
import { inputNames, settingOf, valueGraph, type Variant } from "../graph";

/** Spot and vol to the third order, and the rest to the second. */
const SLOPES: Slope[] = [0, 1, 2, 3].flatMap((x) =>
  [0, 1, 2, 3].flatMap((vol): Slope[] => [
    ...(x + vol <= 3 ? [{ x, vol }] : []),
    ...(x + vol <= 1 ? (["rate", "yield", "elapsed"] as const).map((other) => ({ x, vol, other })) : []),
  ]),
);

function isCovered(derivative: Derivative): boolean {
  const others = derivative.filter((variable) => variable !== "spot0" && variable !== "vol0").length;
  return others <= 1 && derivative.length + others <= 3;
}

/** Zero, but with the derivatives of `variable` to the given power, over that power's factorial. */
function taylorTerm(variable: Expr, power: number): Expr {
  return power === 0
    ? ONE
    : taylorTerm(variable, power - 1)
        .mul(variable.sub(variable.frozen()))
        .div(power);
}

function americanGraph(contract: Contract, isCall: boolean, variant: Variant): Expr {
  const { assets, elapsed } = settingOf(contract, 1, variant);
  const [{ spot, rate, yield: income, volAt }] = assets;
  const terms = namedInputs("term", contract.terms);
  const { strike } = terms;
  const x = (isCall ? strike.div(spot) : spot.div(strike)).log();
  const others = { rate: isCall ? income : rate, yield: isCall ? rate : income, elapsed };
  const vol = volAt(strike).max(input("leastVol").frozen());
  const series = SLOPES.map((slope, i) =>
    taylorTerm(x, slope.x)
      .mul(taylorTerm(vol, slope.vol))
      .mul(slope.other ? taylorTerm(others[slope.other], 1) : ONE)
      .mul(input(`slope${i}`)),
  );
  const held = valueGraph(contract, 1, variant).add(total(series).mul(isCall ? spot : strike));
  const exercised = contract.shape.payoff([spot], terms, {});
  // Beside the boundary, the method's error could leave the price a hair below the payoff.
  return select(input("exercised"), exercised, held.add(exercised.sub(held).max(0).frozen()));
}

export interface AmericanProgram {
  /** Its inputs are a European's, then the least vol, whether the spot is one to exercise at, and the request's slopes. */
  run: Program["run"];
  request: SlopeRequest;
  /** The premium and its derivatives to x are all that it needs. */
  isOfSpot: boolean;
}

export function americanProgram(
  contract: Contract,
  isCall: boolean,
  variant: Variant,
  derivatives: readonly Derivative[],
): AmericanProgram {
  const uncovered = derivatives.find((derivative) => !isCovered(derivative));
  if (uncovered) throw new Error(`An American option has no derivative to ${uncovered.join(", ")}.`);
  const [value, differentiator] = [americanGraph(contract, isCall, variant), new Differentiator()];
  const formulas = merged(derivatives.map((variables) => differentiator.derive(value, ...variables.map(input))));
  const nodes = new Set(inOrder(formulas));
  const used = [...SLOPES.keys()].filter((i) => nodes.has(input(`slope${i}`)));
  const names = [...inputNames(contract, 1), "leastVol", "exercised", ...used.map((i) => `slope${i}`)];
  const slopes = used.map((i) => SLOPES[i]);
  const isOfSpot = slopes.every(({ vol, other }) => vol === 0 && !other);
  return { run: compile(formulas, names).run, request: new SlopeRequest(slopes), isOfSpot };
}

const SHAPELESS: Contract = { shape: { payoff: ([spot]) => spot }, terms: { sign: 0, strike: 0 } };

/** Gives the vol at a vanilla's strike, from its inputs. */
export const strikeVolProgram = family((smile: Sticky) =>
  compile([settingOf(SHAPELESS, 1, { smile }).assets[0].volAt(input("term.strike"))], inputNames(SHAPELESS, 1)),
);
