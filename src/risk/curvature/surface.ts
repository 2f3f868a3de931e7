import type { Market } from "../../market/market";
import type { Derivative, Variable, View } from "../../products/contract";
import type { Book } from "../../products/trade";
import { inPlacePricer } from "../../valuation/pricer";
import type { OnSurface, Slopes } from "../../valuation/surface";
import type { SurfaceChoice } from "./units";

/** The derivatives that one trade is asked for, and the numbers of the variables in each. */
interface Request {
  derivatives: Derivative[];
  places: number[][];
}

const requests = new Map<string, Request>();

/** A hedge saves the work of whatever it takes away: a delta can cost far more than a gamma. */
function requestFor({ hedge }: SurfaceChoice, variables: readonly Variable[]): Request {
  const key = `${hedge} ${variables}`;
  if (!requests.has(key)) {
    const places = variables.flatMap((_, i) => [
      ...(hedge === "none" ? [[i]] : []),
      ...variables.slice(0, hedge === "gamma" ? i : i + 1).map((_, j) => [j, i]),
    ]);
    requests.set(key, { places, derivatives: places.map((place) => place.map((i) => variables[i])) });
  }
  return requests.get(key)!;
}

/**
 * A book's first and second derivatives along the chosen axes, once hedged, as a function of the spots of `rows`. Each
 * call overwrites the last result.
 */
export function hedgedSlopes(
  choice: SurfaceChoice,
  book: Book,
  market: Market,
  rows: readonly number[],
  view: View,
): OnSurface<Slopes> {
  const { spotVol } = choice;
  const size = spotVol === undefined ? rows.length : 2;
  const held = book.flatMap((trade, index) => {
    const { underlyings, quantity } = trade;
    const own = spotVol === undefined ? 0 : underlyings.indexOf(spotVol);
    if (own < 0) return [];
    const positions = underlyings.map((row) => rows.indexOf(row));
    const variables: Variable[] =
      spotVol === undefined ? underlyings.map((_, i) => `spot${i}` as const) : [`spot${own}`, `vol${own}`];
    const { derivatives, places } = requestFor(choice, variables);
    if (derivatives.length === 0) return [];
    const axes = spotVol === undefined ? positions : [0, 1];
    const price = inPlacePricer(trade, market, derivatives, view);
    return {
      index,
      quantity,
      positions,
      axes,
      places,
      price,
      spots: positions.map(() => NaN),
      shifts: positions.map(() => NaN),
    };
  });
  const slopes = { deltas: new Float64Array(size), gammas: new Float64Array(size * size) };
  const { deltas, gammas } = slopes;
  return (allSpots, states, volShifts) => {
    for (let i = 0; i < size; i++) deltas[i] = 0;
    for (let i = 0; i < size * size; i++) gammas[i] = 0;
    for (let t = 0; t < held.length; t++) {
      const { index, quantity, positions, axes, places, price, spots, shifts } = held[t];
      for (let i = 0; i < positions.length; i++) {
        spots[i] = allSpots[positions[i]];
        if (volShifts) shifts[i] = volShifts[positions[i]];
      }
      const values = price(spots, states?.[index], volShifts && shifts);
      for (let k = 0; k < places.length; k++) {
        const first = axes[places[k][0]];
        if (places[k].length === 1) deltas[first] += quantity * values[k];
        else {
          const second = axes[places[k][1]];
          gammas[second * size + first] = gammas[first * size + second] += quantity * values[k];
        }
      }
    }
    return slopes;
  };
}
