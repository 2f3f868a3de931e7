// The ways in which trades are valued in one scenario after another.
import { levelAt } from "../../market/curves";
import { placeOn } from "../../paths/path";
import { pathFormulas } from "../../paths/formulas";
import { tradeExpansion } from "../explain/expansion";
import type { Pricer } from "../../products/contract";
import { SAME_DATE } from "../../products/trade";
import type { HeldTrade } from "../../valuation/horizon";
import { isNumerical } from "../../valuation/method";
import { PRICE_ONLY, spotsOf } from "../../valuation/pricer";
import { ladderOf, type ValueAt, VolLevels } from "./ladder";
import type { Scenario } from "./paths";

/** A value in whatever scenario was last drawn. */
export type Valuer = () => number;

export function volsMove({ trade, market }: HeldTrade): boolean {
  return trade.underlyings.some((row) => market.underlyings[row].volOfVol > 0);
}

export function isSettled({ trade, end }: HeldTrade): boolean {
  return trade.expiry - end <= SAME_DATE;
}

function takesMethod(held: HeldTrade): boolean {
  return isNumerical(held.contract) && !isSettled(held);
}

/** Whether a path leaves it in one of two states at most, so that each can have a ladder. */
export function hasFewStates({ contract, stops }: HeldTrade): boolean {
  return !stops || (pathFormulas(contract, 1).discrete && Object.keys(contract.state!).length === 1);
}

/** A numerical method has a rough form for many spots in one market, which is pinned to the exact one at today's. */
export function hasQuickForm(held: HeldTrade): boolean {
  return takesMethod(held) && !volsMove(held) && (held.trade.underlyings.length > 1 || !hasFewStates(held));
}

/** Whether a numerical method is set up at a few vols and read between them, since no ladder can serve. */
export function isReadAcrossVols(held: HeldTrade): boolean {
  return takesMethod(held) && volsMove(held) && held.trade.underlyings.length === 1 && !hasFewStates(held);
}

/** Whether a trade takes a quadrature of its own on every path. */
export function isSlow(held: HeldTrade): boolean {
  return held.trade.underlyings.length > (volsMove(held) ? 1 : 2) && takesMethod(held);
}

function volsOf({ trade, market }: HeldTrade): number[] {
  return trade.underlyings.map((row) => levelAt(market.underlyings[row], "vol", trade.expiry));
}

/** One unit at its end. */
type UnitValue = (
  spots: ArrayLike<number>,
  state: ArrayLike<number> | undefined,
  volMoves: ArrayLike<number>,
) => number;

function unitValue(held: HeldTrade): UnitValue {
  const { trade, market, contract } = held;
  const vols = volsOf(held);
  const shifts = volsMove(held) ? vols.slice() : undefined;
  const exact = held.pricerAtEnd(PRICE_ONLY);
  if (hasQuickForm(held)) {
    const [today, rough] = [spotsOf(market, trade.underlyings), held.pricerAtEnd(PRICE_ONLY, "rough")];
    const bias = rough(today)[0] - exact(today)[0];
    const alive = Object.keys(contract.state ?? {}).indexOf(contract.alive ?? "");
    return (spots, state) => (alive >= 0 && state?.[alive] === 0 ? 0 : rough(spots, state)[0] - bias);
  }
  return (spots, state, volMoves) => {
    if (shifts) for (let i = 0; i < vols.length; i++) shifts[i] = vols[i] * Math.expm1(volMoves[i]);
    return exact(spots, state, shifts)[0];
  };
}

function acrossVols(held: HeldTrade, horizon: number): UnitValue {
  const vols = new VolLevels(held.market.underlyings[held.trade.underlyings[0]], horizon);
  const [beyond, levels] = [unitValue(held), vols.moves.map((move) => ({ move: [move], value: unitValue(held) }))];
  return (spots, state, volMoves) =>
    Math.abs(volMoves[0]) > vols.reach
      ? beyond(spots, state, volMoves)
      : vols.read(volMoves[0], (level) => levels[level].value(spots, state, levels[level].move));
}

function valuerOf(held: HeldTrade, scenario: Scenario, value: UnitValue): Valuer {
  const { underlyings, quantity } = held.trade;
  const [spots, volMoves, result] = [underlyings.map(() => 0), underlyings.map(() => 0), new Float64Array(1)];
  const atEnd: Pricer = (ends, state) => {
    result[0] = value(ends, state, volMoves);
    return result;
  };
  const onPath = held.needsPath && held.along(scenario.path, PRICE_ONLY, atEnd);
  return () => {
    for (let i = 0; i < underlyings.length; i++) {
      spots[i] = scenario.spots[underlyings[i]];
      volMoves[i] = scenario.volMoves[underlyings[i]];
    }
    return quantity * (onPath ? onPath()[0] : value(spots, undefined, volMoves));
  };
}

/** A trade that is priced in each scenario. */
export function repriced(held: HeldTrade, scenario: Scenario): Valuer {
  return valuerOf(held, scenario, isReadAcrossVols(held) ? acrossVols(held, scenario.horizon) : unitValue(held));
}

/** A path-dependent trade on one underlying, with a ladder for each state that it is found in. */
export function onOwnLadders(held: HeldTrade, scenario: Scenario): Valuer {
  const [value, underlying] = [unitValue(held), held.market.underlyings[held.trade.underlyings[0]]];
  const ladders = new Map<number | undefined, ValueAt>();
  const addLadder = (state?: number[]): ValueAt => {
    const ladder = ladderOf((spot, volMove) => value([spot], state, [volMove]), underlying, scenario.horizon);
    ladders.set(state?.[0], ladder);
    return ladder;
  };
  return valuerOf(held, scenario, (spots, state, volMoves) =>
    (ladders.get(state?.[0]) ?? addLadder(state && [state[0]]))(spots[0], volMoves[0]),
  );
}

/** Trades on one underlying that are valued on one date, and to which the way there does not matter. */
export function onSharedLadder(trades: readonly HeldTrade[], scenario: Scenario): Valuer {
  const [{ trade, end, expires }] = trades;
  const [[row], { market, horizon, path }] = [trade.underlyings, scenario];
  const [values, spots, volMoves] = [trades.map(unitValue), [0], [0]];
  const quantities = Float64Array.from(trades, (held) => held.trade.quantity);
  const exact: ValueAt = (spot, volMove) => {
    spots[0] = spot;
    volMoves[0] = volMove;
    let total = 0;
    for (let t = 0; t < values.length; t++) total += quantities[t] * values[t](spots, undefined, volMoves);
    return total;
  };
  const ladder = ladderOf(exact, market.underlyings[row], horizon, end || horizon);
  const [levels, place] = expires ? [path.tracks.get(row)!.spots.at, placeOn(path.dates, end)] : [scenario.spots, row];
  return () => ladder(levels[place], scenario.volMoves[row]);
}

/** A trade's value to second order in the moves. */
export function estimated(held: HeldTrade, scenario: Scenario): Valuer {
  const { trade, market } = held;
  const rows = trade.underlyings;
  const [today, vols, withVols] = [spotsOf(market, rows), volsOf(held), volsMove(held)];
  const { gradient, hessian } = tradeExpansion(trade, market, withVols);
  const [unmoved, moves] = [trade.quantity * held.pricerAtEnd(PRICE_ONLY)(today)[0], new Float64Array(gradient.length)];
  return () => {
    rows.forEach((row, i) => {
      moves[i] = scenario.spots[row] - today[i];
      if (withVols) moves[rows.length + i] = vols[i] * Math.expm1(scenario.volMoves[row]);
    });
    let value = unmoved;
    for (let i = 0; i < moves.length; i++) {
      const line = hessian[i];
      let slope = gradient[i] + (line[i] * moves[i]) / 2;
      for (let j = 0; j < i; j++) slope += line[j] * moves[j];
      value += slope * moves[i];
    }
    return value;
  };
}

export function totalOf(valuers: readonly Valuer[]): Valuer {
  return () => {
    let value = 0;
    for (let t = 0; t < valuers.length; t++) value += valuers[t]();
    return value;
  };
}
