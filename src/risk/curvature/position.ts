import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { type Book, underlyingsOf } from "../../products/trade";
import type { PastedGreeks, Position } from "../../valuation/pasted-greeks";
import { positionRows } from "../../valuation/position";
import { spotsOf } from "../../valuation/pricer";
import type { Slopes } from "../../valuation/surface";
import { unitsOf, type SurfaceChoice, notionalOf } from "./units";
import { ShapeOperator } from "./principal";
import { hedgedSlopes } from "./surface";

/** A position's surface at today's spots, ready to be measured. */
export interface LocalSurface {
  shapeOperator: ShapeOperator;
  slopes: Slopes;
}

function bookSurface(book: Book, market: Market, choice: SurfaceChoice, elapsed: number): LocalSurface {
  const rows = underlyingsOf(book);
  const notional = choice.notional ?? (choice.hedge === "none" ? notionalOf(book) : 1);
  const slopes = hedgedSlopes(choice, book, market, rows, { elapsed })(spotsOf(market, rows));
  return { shapeOperator: new ShapeOperator(unitsOf({ ...choice, notional }, market, rows)), slopes };
}

function pastedSlopes(greeks: PastedGreeks, { hedge, spotVol }: SurfaceChoice): Slopes {
  const column = (name: "delta" | "vega" | "vanna" | "volga", needed: boolean, option: string): number[] => {
    if (greeks[name] || !needed) return greeks[name] ?? greeks.underlyings.map(() => 0);
    refuse("position", `${option} needs a ${name} column in the greeks table. Add one, with zeros if there is none`);
  };
  const deltas = column("delta", hedge === "none", "hedge=none");
  if (spotVol === undefined)
    return { deltas: Float64Array.from(deltas), gammas: Float64Array.from(greeks.gamma.flat()) };
  const i = greeks.underlyings.indexOf(spotVol);
  const vega = column("vega", hedge === "none", "hedge=none")[i];
  const vanna = column("vanna", true, "axes=spot-vol")[i];
  const volga = column("volga", false, "axes=spot-vol")[i];
  return { deltas: Float64Array.of(deltas[i], vega), gammas: Float64Array.of(greeks.gamma[i][i], vanna, vanna, volga) };
}

/**
 * At a correlation of ±1 a price can have a crease, on which its curvature is infinite. The formulas would give a huge
 * number that depends only on how near to ±1 they go, so this looks for that dependence in the curvatures at
 * some spots.
 */
export function refuseCreaseIn(book: Book, market: Market, curvaturesIn: (market: Market) => number[]): void {
  const isLocked = ({ underlyings }: Book[number]): boolean =>
    underlyings.some((first) =>
      underlyings.some((second) => first !== second && Math.abs(market.correlations[first][second]) === 1),
    );
  if (!book.some(isLocked)) return;
  const looser = market.correlations.map((row, i) => row.map((each, j) => (i === j ? 1 : each * (1 - 1e-10))));
  const [locked, loose] = [market, { ...market, correlations: looser }].map(curvaturesIn);
  if (locked.some((curvature, i) => curvature / loose[i] > 30 && curvature / loose[i] < 300))
    refuse(
      "market",
      "at a correlation of exactly ±1 the book's price has a crease at these spots, so its curvature is infinite. Use a correlation such as 0.99",
    );
}

/** The same at today's spots. */
export function refuseCrease(book: Book, market: Market, choice: SurfaceChoice, elapsed: number): void {
  refuseCreaseIn(book, market, (each) => {
    const { shapeOperator, slopes } = bookSurface(book, each, { ...choice, hedge: "delta" }, elapsed);
    return [shapeOperator.mac(slopes)];
  });
}

export function localSurface(position: Position, market: Market, choice: SurfaceChoice, elapsed: number): LocalSurface {
  if (position.kind === "book") {
    refuseCrease(position.book, market, choice, elapsed);
    return bookSurface(position.book, market, choice, elapsed);
  }
  if (elapsed > 0) refuse("options", "time needs a book, since pasted greeks hold for today alone. Leave it out");
  return {
    shapeOperator: new ShapeOperator(unitsOf(choice, market, positionRows(position))),
    slopes: pastedSlopes(position.greeks, choice),
  };
}
