import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { levelAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { type Expansion, tradeExpansion } from "../explain/expansion";
import { moveSizes } from "../explain/moves";
import type { PastedGreeks, Position } from "../../valuation/pasted-greeks";
import { positionGreeks } from "../../valuation/position";
import type { QuadraticLoss } from "./quadratic";
import type { Shocks } from "./shocks";

/** Vega is needed if vols move. Vanna and volga only refine it. */
function pastedExpansion(greeks: PastedGreeks, market: Market, withVols: boolean): Expansion {
  const count = greeks.underlyings.length;
  const gradient = positionGreeks({ kind: "greeks", greeks }, market, withVols ? ["delta", "vega"] : ["delta"]).flat();
  const second = (i: number, j: number): number => {
    if (j < count) return greeks.gamma[i][j];
    return (i === j ? greeks.volga?.[i - count] : j === i + count ? greeks.vanna?.[i] : 0) ?? 0;
  };
  return { gradient, hessian: gradient.map((_, i) => gradient.map((_, j) => second(Math.min(i, j), Math.max(i, j)))) };
}

/** A position's loss to second order in the shocks, less `income`, as a sum of independent terms. */
export function quadraticLoss(position: Position, market: Market, shocks: Shocks, income: number): QuadraticLoss {
  const { rows, horizon, withVols, mixing } = shocks;
  const spotMoves = moveSizes(market, horizon);
  const slopes = Matrix.zeros(mixing.rows, 1);
  const bends = Matrix.zeros(mixing.rows, mixing.rows);
  // Every tenor's vol moves by the same proportion, so a trade's move is sized by the vol at its own expiry.
  const add = ({ gradient, hessian }: Expansion, own: readonly number[], expiry: number): void => {
    const places = own.map((row) => rows.indexOf(row));
    const volMoves = own
      .map((row) => market.underlyings[row])
      .map((each) => levelAt(each, "vol", expiry) * each.volOfVol * Math.sqrt(horizon));
    const at = [...places, ...places.map((place) => rows.length + place)];
    const moves = [...own.map((row) => spotMoves[row]), ...volMoves];
    gradient.forEach((slope, i) => {
      slopes.set(at[i], 0, slopes.get(at[i], 0) - slope * moves[i]);
      hessian[i].forEach((bend, j) => bends.set(at[i], at[j], bends.get(at[i], at[j]) - bend * moves[i] * moves[j]));
    });
  };
  if (position.kind === "greeks") add(pastedExpansion(position.greeks, market, withVols), rows, horizon);
  else for (const trade of position.book) add(tradeExpansion(trade, market, withVols), trade.underlyings, trade.expiry);

  const unmixing = mixing.transpose();
  const axes = new EigenvalueDecomposition(unmixing.mmul(bends).mmul(mixing), { assumeSymmetric: true });
  const alongAxes = axes.eigenvectorMatrix.transpose().mmul(unmixing.mmul(slopes));
  return { constant: -income, terms: axes.realEigenvalues.map((bend, i) => ({ slope: alongAxes.get(i, 0), bend })) };
}
