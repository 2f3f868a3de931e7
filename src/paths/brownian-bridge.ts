// Paths of Black's model to known end points. Each log spot is a Brownian bridge, and each leg's extremes are drawn
// from their exact law (Glasserman, "Monte Carlo methods in financial engineering", 2003, 3.1 and 6.4). Only the joint
// law of two underlyings' extremes within one leg is approximate: their draws are correlated as the spots are.
import { checkpoint } from "../budget";
import type { Market } from "../market/market";
import { bridgeHigh, bridgeLowGivenHigh } from "../math/bridge";
import { normalCdf } from "../math/normal";
import { sumOf } from "../math/sum";
import { correlationLoadings, type Step } from "../models/black";
import { type Path, Track, type Watches } from "./path";

/** A row of the market, and the extremes to draw for it. */
export interface Bridged extends Watches {
  row: number;
  /** Whether the two are needed together, which is slower. Otherwise each has only its own law. */
  corridor: boolean;
}

export interface BrownianBridge {
  path: Path;
  /** The number of standard normals that one path takes. */
  draws: number;
  /** From each track's start to `ends`, in the order of the underlyings, on the normals from position `first` on. */
  draw(ends: ArrayLike<number>, normals: Float64Array, first: number): void;
}

/** `chanceOf` turns a normal into the chance of passing a leg's extreme, and may lean it for importance sampling. */
export function brownianBridge(
  market: Market,
  step: Step,
  bridged: readonly Bridged[],
  dates: readonly number[],
  chanceOf: (normal: number, leg: number) => number = normalCdf,
): BrownianBridge {
  const legs = dates.length - 1;
  const loadings = correlationLoadings(
    market,
    bridged.map(({ row }) => row),
  );
  const rank = loadings[0]?.length ?? 0;
  const assets = bridged.map(({ row, low, high, corridor }) => {
    const underlying = market.underlyings[row];
    const moves = dates.slice(1).map((to, leg) => step(underlying, dates[leg], to));
    const [means, variances] = [moves.map(({ mean }) => mean), moves.map(({ deviation }) => deviation ** 2)];
    const track = new Track(underlying.spot, legs);
    return { row, low, high, corridor, track, means, variances, drift: sumOf(means), variance: sumOf(variances) };
  });
  const extremes = Math.max(0, ...bridged.map(({ low, high }) => Number(low) + Number(high)));
  const [shockLeft, varianceLeft] = [new Float64Array(assets.length), new Float64Array(assets.length)];

  const correlated = (normals: Float64Array, i: number, at: number): number => {
    const own = loadings[i];
    let sum = 0;
    for (let k = 0; k < rank; k++) sum += own[k] * normals[at + k];
    return sum;
  };
  const draw: BrownianBridge["draw"] = (ends, normals, first) => {
    checkpoint(legs / 64);
    for (let i = 0; i < assets.length; i++) {
      shockLeft[i] = Math.log(ends[i] / assets[i].track.spots.at[0]) - assets[i].drift;
      varianceLeft[i] = assets[i].variance;
    }
    // The latest legs weigh most on the state, so they take the first and most even of the normals.
    for (let leg = 0; leg < legs; leg++) {
      const at = first + ((legs - 1 - leg) * (extremes + 1) - 1) * rank;
      for (let i = 0; i < assets.length; i++) {
        const { means, variances, low, high, corridor, track } = assets[i];
        const variance = variances[leg];
        let shock = shockLeft[i];
        if (leg < legs - 1) {
          const share = variance > 0 ? Math.min(variance / varianceLeft[i], 1) : 0;
          shock = share * shock + Math.sqrt(variance * (1 - share)) * correlated(normals, i, at);
        }
        shockLeft[i] -= shock;
        varianceLeft[i] -= variance;
        const start = track.growths.at[leg];
        const move = means[leg] + shock;
        track.step(leg, start + move, leg < legs - 1 ? undefined : ends[i]);
        if (!low && !high) continue;
        const normal = correlated(normals, i, at + rank);
        const top = high ? bridgeHigh(move, variance, chanceOf(-normal, leg)) : 0;
        if (high) track.reachHigh(leg, start + top);
        if (!low) continue;
        const chance = chanceOf(high ? correlated(normals, i, at + 2 * rank) : normal, leg);
        const bottom = corridor
          ? bridgeLowGivenHigh(move, variance, top, chance)
          : -bridgeHigh(-move, variance, chance);
        track.reachLow(leg, start + bottom);
      }
    }
  };
  const tracks = new Map(assets.map(({ row, track }) => [row, track]));
  return { path: { dates, tracks }, draws: (legs * (extremes + 1) - 1) * rank, draw };
}
