import type { Market } from "../market/market";
import { type Book, SAME_DATE, underlyingsOf } from "../products/trade";
import { type SpotLaw, spotLaws } from "../models/black";
import { chartOf, type Lens } from "./chart";
import { type Exercisable, exercisablesIn, type PathDependent, pathDependentIn, type States } from "./history";
import { Gauge } from "./principal";
import { surfaceThrough } from "./surface";
import { workOf } from "./work";

/** A book whose curvature is to be followed through time. */
export interface Study {
  book: Book;
  market: Market;
  lens: Lens;
  /** The date at which the spots set out from today's levels. */
  start: number;
  /** The relative error that is allowed. */
  accuracy: number;
}

/** A study cut down to the trades that are alive over some span. */
export interface Stage extends Study {
  rows: number[];
  /** Whether all its trades are still alive. */
  isLiveAt(date: number): boolean;
  lawAt(date: number): SpotLaw;
  pathDependent: PathDependent[];
  exercisables: Exercisable[];
  gauge: Gauge;
  /** The work of one MAC. */
  work: number;
}

/** The stage that lasts from a date until the next expiry. */
export function stageAfter(study: Study, date: number): Stage {
  const { market, lens, start } = study;
  const book = study.book.filter((trade) => trade.expiry - date > SAME_DATE);
  const rows = underlyingsOf(book);
  const gauge = new Gauge(chartOf(lens, market, rows));
  return {
    ...study,
    book,
    rows,
    gauge,
    isLiveAt: (later) => book.every((trade) => trade.expiry - later > SAME_DATE),
    work: workOf(book, market, true),
    lawAt: spotLaws(market, rows, start),
    pathDependent: pathDependentIn(book, market, start),
    exercisables: exercisablesIn(book, market, true),
  };
}

/** MAC at a date, as a function of the spots and the trades' states. */
export function macAt(
  { book, market, lens, rows, gauge }: Stage,
  date: number,
): (spots: readonly number[], states?: States) => number {
  const slopesAt = surfaceThrough(lens, book, market, rows, { elapsed: date, onPath: true, accuracy: "rough" });
  return (spots, states) => gauge.mac(slopesAt(spots, states));
}

/** A curvature that is no more than the rounding error of trades that cancel. */
export function negligibleMac({ book, market, lens }: Study): number {
  const scaleOf = (row: number): number => {
    const { spot } = market.underlyings[row];
    const [step] = chartOf({ ...lens, spotVol: undefined }, market, [row]).steps;
    return Math.max(1 / spot, 1 / spot ** 2) * step ** 2;
  };
  return 1e-12 * book.reduce((sum, { quantity, underlyings }) => sum + Math.abs(quantity) * scaleOf(underlyings[0]), 0);
}
