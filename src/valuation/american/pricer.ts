import { checkpoint } from "../../budget";
import type { Market } from "../../market/market";
import { PremiumSlopes } from "../../methods/early-exercise/slopes";
import type { Contract } from "../../products/contract";
import type { Trade } from "../../products/trade";
import { LEAST_VOL } from "../bind";
import { ASSET_INPUTS, type Variant } from "../graph";
import type { TradePricer } from "../pricer";
import { exerciseRule } from "./exercise";
import { type AmericanProgram, strikeVolProgram } from "./program";
import { explained, type UnitPut } from "./put";

const [SPOT, VOL, RATE, YIELD] = (["spot", "vol", "rate", "yield"] as const).map((name) => ASSET_INPUTS.indexOf(name));

/** An American vanilla at a date, with all that `tradePricer` has found out about it. */
export interface American {
  trade: Trade;
  market: Market;
  contract: Contract;
  elapsed: number;
  variant: Variant;
  /** Absent at expiry. */
  put?: UnitPut;
  program: AmericanProgram;
  /** A European's inputs, which become this pricer's own. */
  inputs: number[];
}

const spotSlopes = new Float64Array(4);

export function americanPricer(american: American): TradePricer {
  const { trade, market, contract, elapsed, variant, put, inputs } = american;
  const { run, request, isOfSpot } = american.program;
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

  const table = variant.onPath && isOfSpot && exerciseRule(trade, market, !!variant.smile).premiumAt(elapsed);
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
