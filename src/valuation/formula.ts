// A product's closed form, or at expiry its payoff, with exact derivatives from its graph.
import { checkpoint } from "../budget";
import { compile, type Program } from "../formula/compile";
import { Differentiator } from "../formula/differentiate";
import { input } from "../formula/expression";
import type { Market } from "../market/market";
import { type Quoting, quotingOf } from "../market/smile";
import type { Request } from "../methods/method";
import type { Contract, Derivative, Pricer, Sticky } from "../products/contract";
import { shapeCache } from "../products/family";
import { SAME_DATE, type Trade } from "../products/trade";
import { bind, LEAST_VOL } from "./bind";
import { ASSET_INPUTS, inputNames, valueGraph, type Variant } from "./graph";

const keys = new WeakMap<readonly Derivative[], string>();
const programs = shapeCache<Program[]>();

export function keyOf(derivatives: readonly Derivative[]): string {
  let key = keys.get(derivatives);
  if (key === undefined) keys.set(derivatives, (key = derivatives.join(";")));
  return key;
}

/** One of eight numbers. */
export function slotOf({ expiring, smile, onPath }: Variant): number {
  return 2 * (expiring ? 3 : smile === "moneyness" ? 2 : smile ? 1 : 0) + (onPath ? 1 : 0);
}

/** Compiled once for a shape, a variant and a list of derivatives. Reuse the list: that makes the look-up quick. */
function programFor(contract: Contract, count: number, variant: Variant, derivatives: readonly Derivative[]): Program {
  const byVariant = programs(contract.shape, keyOf(derivatives), () => []);
  const slot = 8 * (count - 1) + slotOf(variant);
  if (!byVariant[slot]) {
    const value = valueGraph(contract, count, variant);
    const differentiator = new Differentiator();
    const formulas = derivatives.map((variables) => differentiator.derive(value, ...variables.map(input)));
    byVariant[slot] = compile(formulas, inputNames(contract, count));
    checkpoint(Infinity);
  }
  return byVariant[slot];
}

/** How the smile that a trade sees is quoted. Only a trade on one underlying sees one. */
export function quotingFor({ underlyings, expiry }: Trade, market: Market): Quoting | undefined {
  return underlyings.length === 1 && expiry !== Infinity ? quotingOf(market.underlyings[underlyings[0]]) : undefined;
}

export function isExpiring({ trade, elapsed }: Request): boolean {
  return trade.expiry - elapsed <= SAME_DATE;
}

const [SPOT, VOL] = [ASSET_INPUTS.indexOf("spot"), ASSET_INPUTS.indexOf("vol")];

/** Which graph serves a request, and its inputs at today's spots. */
export function boundGraph(request: Request): { variant: Variant; inputs: number[] } {
  const { trade, contract, market, elapsed, sticky = "strike", onPath } = request;
  const expiring = isExpiring(request);
  const quoting = sticky === "flat" || expiring ? undefined : quotingFor(trade, market);
  const variant = { smile: quoting && (sticky as Sticky), expiring, onPath };
  return { variant, inputs: bind(trade, contract, market, elapsed, quoting) };
}

export function formulaMethod(request: Request): Pricer {
  const { trade, contract, derivatives } = request;
  const count = trade.underlyings.length;
  const { variant, inputs } = boundGraph(request);
  const { run } = programFor(contract, count, variant, derivatives);
  const bound = inputs.slice();
  const firstState = inputs.length - (contract.state ? Object.keys(contract.state).length : 0);
  return (spots, state, volShifts) => {
    checkpoint();
    for (let i = 0, at = 0; i < count; i++, at += ASSET_INPUTS.length) {
      inputs[at + SPOT] = spots[i];
      inputs[at + VOL] = volShifts ? Math.max(bound[at + VOL] + volShifts[i], LEAST_VOL) : bound[at + VOL];
    }
    for (let at = firstState; at < inputs.length; at++) inputs[at] = state ? state[at - firstState] : bound[at];
    return run(inputs);
  };
}
