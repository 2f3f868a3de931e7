import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { tradeExpansion } from "../../portfolio/expansion";
import type { View } from "../../products/contract";
import type { Book, Trade } from "../../products/trade";
import { isNumerical } from "../../valuation/method";
import { contractOf, PRICE_ONLY, spotsOf, tradeDerivatives, tradePricer, tradeValue } from "../../valuation/pricer";

/** One path: each row's spot, and the logarithm of the factor by which its vols have moved. */
export interface Path {
  spots: ArrayLike<number>;
  volMoves: ArrayLike<number>;
}

/** A ladder has this many steps in spot, over this many standard deviations either way. */
export const LADDER_STEPS = 2_048;
const REACH = 5;
/** The most that a ladder steps in the logarithm of vol. A cubic reads across that to about 1e-5 of the value. */
const MOST_VOL_STEP = 0.15;

export function volsMove(trade: Trade, market: Market): boolean {
  return trade.underlyings.some((row) => market.underlyings[row].volOfVol > 0);
}

/** A numerical model has a quick form for many spots in one market. It knows of no fixing, and is pinned to the exact one. */
export function hasQuickForm(trade: Trade, market: Market, { elapsed = 0 }: View): boolean {
  const contract = contractOf(trade, market);
  if (!isNumerical(contract) || volsMove(trade, market) || trade.underlyings.length === 1) return false;
  return [...(contract.dates ?? []), trade.expiry].every((date) => date > elapsed + 1e-6);
}

function repriceTrade(trade: Trade, market: Market, rows: readonly number[], view: View): (path: Path) => number {
  const underlyings = trade.underlyings.map((row) => market.underlyings[row]);
  const places = trade.underlyings.map((row) => rows.indexOf(row));
  const vols = underlyings.map((underlying) => levelAt(underlying, "vol", trade.expiry));
  const spots = spotsOf(market, trade.underlyings);
  const shifts = volsMove(trade, market) ? vols.slice() : undefined;
  const isRough = hasQuickForm(trade, market, view);
  const price = tradePricer(trade, market, PRICE_ONLY, { ...view, accuracy: isRough ? "rough" : "exact" });
  const bias = isRough ? price(spots)[0] - tradeDerivatives(trade, market, PRICE_ONLY, view)[0] : 0;
  return (path) => {
    for (let i = 0; i < places.length; i++) {
      spots[i] = path.spots[places[i]];
      if (shifts) shifts[i] = vols[i] * Math.expm1(path.volMoves[places[i]]);
    }
    return trade.quantity * (price(spots, undefined, shifts)[0] - bias);
  };
}

/** Whether a trade takes a quadrature of its own on every path. */
export function isSlow(trade: Trade, market: Market): boolean {
  const count = trade.underlyings.length;
  return count > (volsMove(trade, market) ? 1 : 2) && isNumerical(contractOf(trade, market));
}

function estimateTrade(trade: Trade, market: Market, rows: readonly number[], view: View): (path: Path) => number {
  const underlyings = trade.underlyings.map((row) => market.underlyings[row]);
  const places = trade.underlyings.map((row) => rows.indexOf(row));
  const vols = underlyings.map((underlying) => levelAt(underlying, "vol", trade.expiry));
  const withVols = volsMove(trade, market);
  const { gradient, hessian } = tradeExpansion(trade, market, withVols);
  const [unmoved, moves] = [tradeValue(trade, market, view), new Float64Array(gradient.length)];
  return (path) => {
    places.forEach((place, i) => {
      moves[i] = path.spots[place] - underlyings[i].spot;
      if (withVols) moves[places.length + i] = vols[i] * Math.expm1(path.volMoves[place]);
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

/** Some trades' value on a path over `rows`. */
export function reprice(book: Book, market: Market, rows: readonly number[], view: View): (path: Path) => number {
  return totalOf(book.map((trade) => repriceTrade(trade, market, rows, view)));
}

/** The same to second order in the moves. */
export function estimate(book: Book, market: Market, rows: readonly number[], view: View): (path: Path) => number {
  return totalOf(book.map((trade) => estimateTrade(trade, market, rows, view)));
}

function totalOf(parts: readonly ((path: Path) => number)[]): (path: Path) => number {
  return (path) => {
    let value = 0;
    for (let t = 0; t < parts.length; t++) value += parts[t](path);
    return value;
  };
}

/** The value of the trades on one underlying, on a grid of its spot and vol. */
export interface Ladder {
  size: number;
  /** Each of its points must be filled before it is read, and that is quickest in order. */
  fill(point: number): void;
  valueAt(spot: number, volMove: number): number;
}

/** Value can jump in spot, so it is read on straight lines between close rungs. It is smooth in vol. */
export function ladderOf(book: Book, market: Market, row: number, horizon: number, view: View): Ladder {
  const underlying = market.underlyings[row];
  const valueOn = reprice(book, market, [row], view);
  const exact = (spot: number, volMove: number): number => valueOn({ spots: [spot], volMoves: [volMove] });
  const step = (2 * REACH * levelAt(underlying, "vol", horizon) * Math.sqrt(horizon)) / LADDER_STEPS;
  const rungs = Float64Array.from(
    { length: LADDER_STEPS + 1 },
    (_, k) => underlying.spot * Math.exp((k - LADDER_STEPS / 2) * step),
  );
  const volReach = REACH * underlying.volOfVol * Math.sqrt(horizon);
  const volSteps = volReach && Math.max(4, Math.ceil((2 * volReach) / MOST_VOL_STEP));
  const volStep = volReach && (2 * volReach) / volSteps;
  const values = new Float64Array(rungs.length * (volSteps + 1));
  return {
    size: values.length,
    fill(point) {
      values[point] = exact(rungs[point % rungs.length], Math.floor(point / rungs.length) * volStep - volReach);
    },
    valueAt(spot, volMove) {
      const k = Math.floor(Math.log(spot / underlying.spot) / step) + LADDER_STEPS / 2;
      if (!(k >= 0 && k < LADDER_STEPS && Math.abs(volMove) <= volReach)) return exact(spot, volMove);
      const share = (spot - rungs[k]) / (rungs[k + 1] - rungs[k]);
      const at = (level: number): number =>
        values[level * rungs.length + k] * (1 - share) + values[level * rungs.length + k + 1] * share;
      if (volSteps === 0) return at(0);
      // Lagrange's cubic through the four nearest levels.
      const place = (volMove + volReach) / volStep;
      const first = Math.max(0, Math.min(volSteps - 3, Math.floor(place) - 1));
      const t = place - first;
      return (
        ((t - 1) * (t - 2) * (t * at(first + 3) - (t - 3) * at(first))) / 6 +
        (t * (t - 3) * ((t - 2) * at(first + 1) - (t - 1) * at(first + 2))) / 2
      );
    },
  };
}
