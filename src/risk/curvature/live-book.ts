import type { Market } from "../../market/market";
import { type Book, SAME_DATE, underlyingsOf } from "../../products/trade";
import { type SpotLaw, spotLaws } from "../../models/black";
import { unitsOf, type SurfaceChoice } from "./units";
import { type Exercisable, exercisablesIn, type PathDependent, pathDependentIn, type States } from "./history";
import { ShapeOperator } from "./principal";
import { hedgedSlopes } from "./surface";
import { workOf } from "./work";

/** A book whose curvature is to be followed through time. */
export interface CcInputs {
  book: Book;
  market: Market;
  choice: SurfaceChoice;
  /** The date at which the spots set out from today's levels. */
  start: number;
  /** The relative error that is allowed. */
  accuracy: number;
}

/** The inputs, cut down to the trades that are alive over some span. */
export interface LiveBook extends CcInputs {
  rows: number[];
  /** Whether all its trades are still alive. */
  isLiveAt(date: number): boolean;
  lawAt(date: number): SpotLaw;
  pathDependent: PathDependent[];
  exercisables: Exercisable[];
  shapeOperator: ShapeOperator;
  /** The work of one MAC. */
  work: number;
}

/** The book that is live from a date until the next expiry. */
export function liveAfter(inputs: CcInputs, date: number): LiveBook {
  const { market, choice, start } = inputs;
  const book = inputs.book.filter((trade) => trade.expiry - date > SAME_DATE);
  const rows = underlyingsOf(book);
  const shapeOperator = new ShapeOperator(unitsOf(choice, market, rows));
  return {
    ...inputs,
    book,
    rows,
    shapeOperator,
    isLiveAt: (later) => book.every((trade) => trade.expiry - later > SAME_DATE),
    work: workOf(book, market, true),
    lawAt: spotLaws(market, rows, start),
    pathDependent: pathDependentIn(book, market, start),
    exercisables: exercisablesIn(book, market, true),
  };
}

/** MAC at a date, as a function of the spots and the trades' states. */
export function macAt(
  { book, market, choice, rows, shapeOperator }: LiveBook,
  date: number,
): (spots: readonly number[], states?: States) => number {
  const slopesAt = hedgedSlopes(choice, book, market, rows, { elapsed: date, onPath: true, accuracy: "rough" });
  return (spots, states) => shapeOperator.mac(slopesAt(spots, states));
}

/** A curvature that is no more than the rounding error of trades that cancel. */
export function negligibleMac({ book, market, choice }: CcInputs): number {
  const scaleOf = (row: number): number => {
    const { spot } = market.underlyings[row];
    const [step] = unitsOf({ ...choice, spotVol: undefined }, market, [row]).steps;
    return Math.max(1 / spot, 1 / spot ** 2) * step ** 2;
  };
  return 1e-12 * book.reduce((sum, { quantity, underlyings }) => sum + Math.abs(quantity) * scaleOf(underlyings[0]), 0);
}
