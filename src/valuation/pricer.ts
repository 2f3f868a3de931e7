import { checkpoint } from "../budget";
import { compile, type Program } from "../formula/compile";
import { Differentiator } from "../formula/differentiate";
import { input } from "../formula/expression";
import type { Market } from "../market/market";
import { type Quoting, quotingOf } from "../market/smile";
import { productNamed } from "../products/catalogue";
import type { Contract, Derivative, Pricer, Sticky, View } from "../products/contract";
import { shapeCache } from "../products/family";
import { SAME_DATE, type Trade } from "../products/trade";
import { americanPricer } from "./american/pricer";
import { type AmericanProgram, americanProgram } from "./american/program";
import { UnitPut } from "./american/put";
import { bind, LEAST_VOL } from "./bind";
import { ASSET_INPUTS, inputNames, valueGraph, type Variant } from "./graph";

/** A `Pricer` that can also move each underlying's vols in parallel. */
export type TradePricer = (
  spots: ArrayLike<number>,
  state?: ArrayLike<number>,
  volShifts?: ArrayLike<number>,
) => Float64Array;

const keys = new WeakMap<readonly Derivative[], string>();
const programs = shapeCache<Program[]>();
const americanPrograms = shapeCache<AmericanProgram[]>();

function keyOf(derivatives: readonly Derivative[]): string {
  let key = keys.get(derivatives);
  if (key === undefined) keys.set(derivatives, (key = derivatives.join(";")));
  return key;
}

/** One of eight numbers. */
function slotOf({ expiring, smile, onPath }: Variant): number {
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

function americanProgramFor(contract: Contract, variant: Variant, derivatives: readonly Derivative[]): AmericanProgram {
  const isCall = contract.terms.sign > 0;
  const byVariant = americanPrograms(contract.shape, keyOf(derivatives), () => []);
  return (byVariant[(isCall ? 8 : 0) + slotOf(variant)] ??= americanProgram(contract, isCall, variant, derivatives));
}

export function contractOf(trade: Trade, market: Market): Contract {
  return productNamed(trade.product).contract(trade, market);
}

/** How the smile that a trade sees is quoted. Only a trade on one underlying sees one. */
export function quotingFor({ underlyings, expiry }: Trade, market: Market): Quoting | undefined {
  return underlyings.length === 1 && expiry !== Infinity ? quotingOf(market.underlyings[underlyings[0]]) : undefined;
}

/** A numerical model is set up for one set of vols, so a new shift sets it up again. */
function shiftable(trade: Trade, setUp: (volShifts?: readonly number[]) => Pricer): TradePricer {
  let pricer: Pricer | undefined;
  let applied: number[] = [];
  return (spots, state, volShifts) => {
    if (!pricer || trade.underlyings.some((_, i) => (volShifts?.[i] ?? 0) !== applied[i])) {
      applied = trade.underlyings.map((_, i) => volShifts?.[i] ?? 0);
      pricer = setUp(applied.some((shift) => shift !== 0) ? applied : undefined);
    }
    checkpoint(16);
    return pricer(spots, state);
  };
}

const [SPOT, VOL] = [ASSET_INPUTS.indexOf("spot"), ASSET_INPUTS.indexOf("vol")];

function formulaPricer(
  contract: Contract,
  count: number,
  variant: Variant,
  derivatives: readonly Derivative[],
  inputs: number[],
): TradePricer {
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

/** Sets up one unit of a trade to be valued, with the given derivatives, at any number of spots. */
export function tradePricer(
  trade: Trade,
  market: Market,
  derivatives: readonly Derivative[],
  view: View = {},
): TradePricer {
  const { elapsed = 0, sticky = "strike", onPath } = view;
  if (elapsed - trade.expiry > SAME_DATE && !view.settle) {
    const nothing = new Float64Array(derivatives.length);
    return () => nothing;
  }
  const contract = contractOf(trade, market);
  const expiring = trade.expiry - elapsed <= SAME_DATE;
  const { numerical } = contract;
  if (numerical && !expiring)
    return shiftable(trade, (volShifts) => numerical(market, elapsed, derivatives, { ...view, volShifts }));

  const quoting = sticky === "flat" || expiring ? undefined : quotingFor(trade, market);
  const variant = { smile: quoting && (sticky as Sticky), expiring, onPath };
  const inputs = bind(trade, contract, market, elapsed, quoting);
  const put = contract.exercise && !expiring ? new UnitPut(trade, market, elapsed) : undefined;
  const price =
    contract.exercise && (expiring || put?.mayPay)
      ? americanPricer({
          trade,
          market,
          contract,
          elapsed,
          variant,
          put,
          inputs,
          program: americanProgramFor(contract, variant, derivatives),
        })
      : formulaPricer(contract, trade.underlyings.length, variant, derivatives, inputs);
  if (!contract.exercise || !onPath) return price;
  // On a path, an American's state is 0 once it has been exercised.
  const gone = new Float64Array(derivatives.length);
  return (spots, state, volShifts) => (state?.[0] === 0 ? gone : price(spots, undefined, volShifts));
}

/** Today's spots of some market rows. */
export function spotsOf(market: Market, rows: readonly number[]): number[] {
  return rows.map((row) => market.underlyings[row].spot);
}

/** One unit's derivatives at today's spots. The next valuation may overwrite them. */
export function tradeDerivatives(
  trade: Trade,
  market: Market,
  derivatives: readonly Derivative[],
  view?: View,
): Float64Array {
  return tradePricer(trade, market, derivatives, view)(spotsOf(market, trade.underlyings));
}

export const PRICE_ONLY: readonly Derivative[] = [[]];

/** A trade's value, its quantity included. */
export function tradeValue(trade: Trade, market: Market, view?: View): number {
  return trade.quantity * tradeDerivatives(trade, market, PRICE_ONLY, view)[0];
}

export function bookValue(book: readonly Trade[], market: Market, view?: View): number {
  return book.reduce((value, trade) => value + tradeValue(trade, market, view), 0);
}
