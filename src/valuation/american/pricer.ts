import { checkpoint } from "../../budget";
import { PremiumSlopes } from "../../methods/early-exercise/slopes";
import type { Request } from "../../methods/method";
import type { Contract, Derivative, Pricer } from "../../products/contract";
import { shapeCache } from "../../products/family";
import { LEAST_VOL } from "../bind";
import { boundGraph, formulaMethod, isExpiring, keyOf, slotOf } from "../formula";
import { ASSET_INPUTS, type Variant } from "../graph";
import { exerciseRule } from "./exercise";
import { type AmericanProgram, americanProgram, strikeVolProgram } from "./program";
import { explained, UnitPut } from "./put";

const [SPOT, VOL, RATE, YIELD] = (["spot", "vol", "rate", "yield"] as const).map((name) => ASSET_INPUTS.indexOf(name));

const americanPrograms = shapeCache<AmericanProgram[]>();

function americanProgramFor(contract: Contract, variant: Variant, derivatives: readonly Derivative[]): AmericanProgram {
  const isCall = contract.terms.sign > 0;
  const byVariant = americanPrograms(contract.shape, keyOf(derivatives), () => []);
  return (byVariant[(isCall ? 8 : 0) + slotOf(variant)] ??= americanProgram(contract, isCall, variant, derivatives));
}

const spotSlopes = new Float64Array(4);

/** The European's formula, and the premium where early exercise may pay. */
export function americanMethod(request: Request): Pricer {
  const put = isExpiring(request) ? undefined : new UnitPut(request.trade, request.market, request.elapsed);
  const price = put && !put.mayPay ? formulaMethod(request) : withPremium(request, put);
  if (!request.onPath) return price;
  // On a path, an American's state is 0 once it has been exercised.
  const gone = new Float64Array(request.derivatives.length);
  return (spots, state, volShifts) => (state?.[0] === 0 ? gone : price(spots, undefined, volShifts));
}

/** There is no `put` at expiry. */
function withPremium(asked: Request, put?: UnitPut): Pricer {
  const { trade, market, contract, elapsed, derivatives, accuracy } = asked;
  const { variant, inputs } = boundGraph(asked);
  const { run, request, isOfSpot } = americanProgramFor(contract, variant, derivatives);
  const [exercised, flatVol] = [inputs.push(put?.leastVol ?? 0, 0) - 1, inputs[VOL]];
  for (let s = 0; s < request.slopes.length; s++) inputs.push(0);
  if (!put)
    return (spots) => {
      const spot = spots[0];
      // In its last moment it is exercised wherever that earns carry.
      inputs[SPOT] = spot;
      inputs[exercised] = contract.terms.sign * (inputs[YIELD] * spot - inputs[RATE] * contract.terms.strike);
      return run(inputs);
    };

  const table = accuracy === "rough" && isOfSpot && exerciseRule(trade, market, !!variant.smile).premiumAt(elapsed);
  const strikeVol = variant.smile && strikeVolProgram(variant.smile).run;
  let slopes: PremiumSlopes | undefined;
  let lastSpot = NaN;
  let lastShift = NaN;
  const solveAt = (x: number): void => {
    checkpoint(4);
    const vol = Math.max(strikeVol ? strikeVol(inputs)[0] : inputs[VOL], put.leastVol);
    if (slopes?.vol !== vol) slopes = new PremiumSlopes((shift) => put.regimes(vol, shift), vol, put.isCall, request);
    const side = slopes.premium.sideOf(x);
    inputs[exercised] = side === 0 ? 1 : 0;
    if (side !== 0) slopes.write(x, side, inputs, exercised + 1);
  };
  return (spots, _, volShifts) => {
    checkpoint();
    const spot = spots[0];
    const volShift = volShifts ? volShifts[0] : 0;
    // A grid or a ladder that moves other underlyings asks about the same spot many times.
    if (spot === lastSpot && volShift === lastShift) return run(inputs);
    inputs[SPOT] = spot;
    inputs[VOL] = Math.max(flatVol + volShift, LEAST_VOL);
    const x = put.moneyness(spot);
    if (table && volShift === 0) {
      const side = table.sideOf(x);
      inputs[exercised] = side === 0 ? 1 : 0;
      if (side !== 0) table.write(x, side, spotSlopes);
      for (let s = 0; s < request.slopes.length; s++) inputs[exercised + 1 + s] = spotSlopes[request.slopes[s].x];
    } else
      try {
        solveAt(x);
      } catch (error) {
        throw explained(error, trade.id);
      }
    lastSpot = spot;
    lastShift = volShift;
    return run(inputs);
  };
}
