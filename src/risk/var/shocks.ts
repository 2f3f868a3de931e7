import { Matrix } from "ml-matrix";
import { squareRoot } from "../../market/correlations";
import { correlationMatrix, type Market } from "../../market/market";

/** What moves over the horizon: the spots of `rows`, and after them their vols if any has a vol of vol. */
export interface Shocks {
  rows: readonly number[];
  horizon: number;
  withVols: boolean;
  /** Turns independent standard normals into a standard normal for each thing that moves. The strongest come first. */
  mixing: Matrix;
}

/**
 * A vol's shock is its own spot's, times their correlation, plus a remainder. The remainders are correlated as the spots
 * are. That needs no more quotes, is always a valid matrix, and does not let fifty vegas diversify one another away.
 */
export function shocksOn(market: Market, rows: readonly number[], horizon: number): Shocks {
  const count = rows.length;
  const withVols = rows.some((row) => market.underlyings[row].volOfVol > 0);
  const root = squareRoot(correlationMatrix(market, rows)).flipRows();
  if (!withVols) return { rows, horizon, withVols, mixing: root };
  const mixing = Matrix.zeros(2 * count, 2 * count);
  rows.forEach((row, i) => {
    const { spotVolCorrelation } = market.underlyings[row];
    for (let k = 0; k < count; k++) {
      mixing.set(i, 2 * k, root.get(i, k));
      mixing.set(count + i, 2 * k, spotVolCorrelation * root.get(i, k));
      mixing.set(count + i, 2 * k + 1, Math.sqrt(1 - spotVolCorrelation ** 2) * root.get(i, k));
    }
  });
  return { rows, horizon, withVols, mixing };
}
