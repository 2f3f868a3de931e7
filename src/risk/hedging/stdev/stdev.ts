import { longWorkAhead } from "../../../budget";
import { refuse } from "../../../errors";
import { hasTenors, pillarsOf } from "../../../market/curves";
import type { Market } from "../../../market/market";
import { productNamed } from "../../../products/catalogue";
import { type Book, SAME_DATE, type Trade } from "../../../products/trade";
import { exercisesEarly } from "../../../valuation/american/exercise";
import { isNumerical } from "../../../valuation/method";
import { contractOf } from "../../../valuation/pricer";
import { calendarOf } from "../calendar";
import { HedgedBook } from "./hedged-book";
import { varianceByQuadrature } from "./quadrature";
import { fewestPoints, varianceByPoints } from "./quasi-random";
import { intervalsOf } from "./steps";

/** The most valuations of a trade, a numerical one counting for several. */
const MOST_VALUATIONS = 2e7;
const MOST_POINTS = 1e6;
/** Past this relative standard error there is no answer. */
const WORST_ERROR = 0.01;

function refuseBook(why: string): never {
  refuse("book", `${why}. Use XG.HEDGE.SIM for this book`);
}

/** Whether a trade's price is exact, and is exactly the mean of its later prices. With several vol curves it is not quite. */
function isExact(trade: Trade, market: Market): boolean {
  const isFlat = (row: number): boolean => !hasTenors(market.underlyings[row], "vol");
  if (exercisesEarly(trade, market)) return false;
  return !isNumerical(contractOf(trade, market)) && (trade.underlyings.length === 1 || trade.underlyings.every(isFlat));
}

/** The standard deviation of a book's P&L, when it is delta hedged at equal steps to its last expiry. */
export function hedgingStdev(book: Book, market: Market, steps: number): number {
  // Stock and forwards are hedged perfectly.
  const options = book.filter(
    ({ product, expiry, quantity }) => !productNamed(product).linear && expiry > SAME_DATE && quantity !== 0,
  );
  const dependent = options.find((trade) => contractOf(trade, market).shape.advance);
  if (dependent)
    refuseBook(
      `trade ${dependent.id} (${dependent.product}) depends on its path, and this formula is for European trades and American vanillas`,
    );
  if (options.length === 0) return 0;

  const hedged = new HedgedBook(options, market);
  const stops = calendarOf(steps, book.map(({ expiry }) => expiry).filter(Number.isFinite));
  const breaks = hedged.rows.flatMap((row) => pillarsOf(market.underlyings[row]));

  const { rank } = hedged.law(stops[stops.length - 1].time);
  const pointsEachDate = (40 + 4 * Math.min(options.length, 100)) ** rank;
  const valuations = intervalsOf(stops, breaks, 4).length * pointsEachDate * options.length;
  if (rank <= 2 && valuations <= 4 * MOST_VALUATIONS && options.every((trade) => isExact(trade, market))) {
    const variance = varianceByQuadrature(hedged, stops, breaks);
    if (variance !== undefined) return Math.sqrt(variance);
  }

  longWorkAhead();
  const eachPoint = options.reduce(
    (sum, trade) =>
      sum +
      (isNumerical(contractOf(trade, market)) ? trade.underlyings.length ** 2 : exercisesEarly(trade, market) ? 2 : 1),
    0,
  );
  if (fewestPoints(stops, breaks) * eachPoint > 4 * MOST_VALUATIONS)
    refuseBook(
      `its trades, expiries and underlyings need over ${(4 * MOST_VALUATIONS) / 1e6} million valuations, which is the limit`,
    );
  const { variance, error } = varianceByPoints(
    hedged,
    stops,
    breaks,
    Math.min(MOST_VALUATIONS / eachPoint, MOST_POINTS),
  );
  if (!(error <= 2 * WORST_ERROR * variance + (1e-9 * hedged.gross) ** 2))
    refuseBook(`its standard deviation cannot be found to within ${100 * WORST_ERROR}% without a simulation`);
  return Math.sqrt(variance);
}
