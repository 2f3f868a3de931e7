import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { sobolNormals } from "../../math/quasi-random";
import { driftlessMove } from "../../models/black";
import { type Bridged, brownianBridge } from "../../paths/brownian-bridge";
import { type Path, timeline } from "../../paths/path";
import type { HeldTrade } from "../../valuation/horizon";
import { spotsOf } from "../../valuation/pricer";
import type { Shocks } from "./shocks";

/** What must be drawn of the way to the horizon. */
export interface Route {
  dates: number[];
  bridged: Bridged[];
}

/** The joint law of several underlyings' extremes is approximate within a leg, so they share this many legs. */
const WATCHED_LEGS = 16;

export function routeFor(book: readonly HeldTrade[], horizon: number): Route {
  const needy = book.filter(({ needsPath }) => needsPath);
  const byRow = new Map<number, Bridged>();
  for (const held of needy) {
    const { underlyings } = held.trade;
    for (const row of underlyings)
      if (!byRow.has(row)) byRow.set(row, { row, low: false, high: false, corridor: false });
    const [first, { low, high }] = [byRow.get(underlyings[0])!, held.watches()];
    first.low ||= low;
    first.high ||= high;
    first.corridor = first.low && first.high;
  }
  const stops = needy.flatMap(({ dates }) => dates);
  const watched = [...byRow.values()].filter(({ low, high }) => low || high).length;
  const legs = watched > 1 ? Math.ceil(WATCHED_LEGS / watched) : 1;
  for (let leg = 1; leg < legs; leg++) stops.push((horizon * leg) / legs);
  return { dates: timeline(stops, 0, horizon), bridged: [...byRow.values()] };
}

/** The market at the horizon and on the way there. Each draw overwrites the last. */
export interface Scenario {
  market: Market;
  horizon: number;
  /** These two are by row of the market. A vol's move is the logarithm of the factor by which it has changed. */
  spots: Float64Array;
  volMoves: Float64Array;
  path: Path;
  draw(index: number): void;
}

/** Lognormal spots and vols with no drift. The horizon takes the first normals, so a route leaves it as it was. */
export function scenarioOf(market: Market, shocks: Shocks, { dates, bridged }: Route, seed: number): Scenario {
  const { rows, horizon, withVols, mixing } = shocks;
  const today = spotsOf(market, rows);
  const volsOfVol = withVols ? rows.map((row) => market.underlyings[row].volOfVol) : [];
  const vols = [...rows.map((row) => levelAt(market.underlyings[row], "vol", horizon)), ...volsOfVol];
  const deviations = vols.map((vol) => vol * Math.sqrt(horizon));
  const [size, weights] = [mixing.rows, Float64Array.from(mixing.to1DArray())];
  const bridge = brownianBridge(market, driftlessMove, bridged, dates);
  const [points, normals] = [sobolNormals(size + bridge.draws, seed), new Float64Array(size + bridge.draws)];
  const [spots, volMoves] = [0, 1].map(() => new Float64Array(market.underlyings.length));
  const ends = new Float64Array(bridged.length);
  const draw = (index: number): void => {
    points(index, normals);
    for (let i = 0; i < size; i++) {
      let shock = 0;
      for (let k = 0; k < size; k++) shock += weights[i * size + k] * normals[k];
      const move = deviations[i] * (shock - deviations[i] / 2);
      if (i < rows.length) spots[rows[i]] = today[i] * Math.exp(move);
      else volMoves[rows[i - rows.length]] = move;
    }
    for (let i = 0; i < ends.length; i++) ends[i] = spots[bridged[i].row];
    if (ends.length > 0) bridge.draw(ends, normals, size);
  };
  return { market, horizon, spots, volMoves, path: bridge.path, draw };
}
