import { InputError, refuse } from "../../errors";
import { smallestEigenvalue } from "../../market/correlations";
import { levelBetween, pillarsOf, quotesOn } from "../../market/curves";
import { correlationMatrix, type Market } from "../../market/market";
import { timeline } from "../../paths/path";
import { type Book, lastExpiry, SAME_DATE, underlyingsOf } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";
import { contractOf } from "../../valuation/pricer";
import { calendarOf, type Stop } from "./calendar";
import { type StaticHedge, staticHedgesFor } from "./carr-hedge";
import { conversionsOf } from "./carry";
import { type Instrument, instrumentsFor } from "./instruments";
import { advanceKernel, type Form, watchesExtremes } from "./kernels";
import type { Universe } from "./paths";
import { matchesGamma, type Scenario } from "./scenario";
import { todayOf } from "./today";
import { divideWork, type Division, refuseSize } from "./work";

/** What is asked for. */
export interface Request {
  book: Book;
  market: Market;
  scenarios: Scenario[];
  paths: number;
  steps: number;
  seed: number;
  /** The number of periods that the variance is shared among. */
  periods: number;
}

/** A run that has been checked and priced. Plain data, so that it can be sent to a worker. */
export interface Plan extends Omit<Request, "market" | "periods">, Division {
  universe: Universe;
  /** The book's value today, and the size of all its trades' values and hedges. */
  value: number;
  gross: number;
  /** For each trade, if any scenario hedges gamma. */
  instruments: Instrument[][];
  /** If any scenario holds Carr's legs. */
  statics: StaticHedge[];
  /** The moves that each step is cut into. */
  parts: number;
  /** The steps on which the periods end. */
  periodEnds: number[];
}

/** A payment at a hit or an exercise is discounted from the middle of its move, so the move must be short. */
const LONGEST_MOVE_WITH_HITS = 1 / 52;
/** A move's low and high are drawn independently, which is right only if it cannot reach both ends of a corridor. */
const DEVIATIONS_IN_CORRIDOR = 5;
const MOST_JUMPS_IN_MOVE = 100;

function longestMove({ book, market, scenarios }: Request, forms: readonly Form[]): number {
  let longest = MOST_JUMPS_IN_MOVE / Math.max(...scenarios.map(({ reality }) => reality.jumpRate));
  book.forEach(({ terms: { barrier, upperBarrier }, underlyings }, t) => {
    if (forms[t].exercises) longest = Math.min(longest, LONGEST_MOVE_WITH_HITS);
    const isUnwound = barrier && upperBarrier && scenarios.some(({ gamma }) => gamma === "carr");
    if (!watchesExtremes(forms[t]) && !isUnwound) return;
    if ("cash" in advanceKernel(forms[t]).formulas) longest = Math.min(longest, LONGEST_MOVE_WITH_HITS);
    if (!barrier || !upperBarrier) return;
    const vol = Math.max(...quotesOn(market.underlyings[underlyings[0]], "vol").map(({ level }) => level));
    longest = Math.min(longest, (Math.log(upperBarrier / barrier) / (DEVIATIONS_IN_CORRIDOR * vol)) ** 2);
  });
  return longest;
}

function refuseImpossibleWorld({ name, reality }: Scenario, market: Market, rows: number[], horizon: number): void {
  const refuse = (column: string, shift: number, why: string): never => {
    const message = `scenarios, ${name}, ${column}: found ${shift}; ${why}. Use a smaller shift.`;
    throw new InputError(message, { argument: "scenarios" });
  };
  const { volShift, correlationShift } = reality;
  for (const underlying of rows.map((row) => market.underlyings[row])) {
    const dates = timeline(volShift < 0 ? pillarsOf(underlying) : [], 0, horizon);
    if (dates.slice(1).some((to, leg) => levelBetween(underlying, "vol", dates[leg], to) + volShift < -1e-12))
      refuse(
        "vol shift",
        volShift,
        `it takes the ${dates.length > 2 ? "forward " : ""}vol of ${underlying.name} below zero`,
      );
  }
  const shifted = correlationMatrix(market, rows).map((row, i) =>
    row.map((rho, j) => (i === j ? 1 : rho + correlationShift)),
  );
  if (correlationShift !== 0 && smallestEigenvalue(shifted) < -1e-9)
    refuse(
      "correlation shift",
      correlationShift,
      "it gives correlations past ±1, or that are not positive semidefinite",
    );
}

/** The book's last expiry, which must be after today. */
export function horizonOf(book: Book): number {
  const horizon = lastExpiry(book);
  if (horizon > SAME_DATE) return horizon;
  const advice = "there is nothing to hedge, since no trade expires after today. Add one that does";
  refuse("book", `${advice}`);
}

export function stopsOf({ book, universe, steps, parts }: Pick<Plan, "book" | "universe" | "steps" | "parts">): Stop[] {
  const expiries = book.map(({ expiry }) => expiry).filter(Number.isFinite);
  const dates = book.flatMap((trade) => contractOf(trade, universe.market).dates ?? []);
  return calendarOf(steps, expiries, dates, parts);
}

export function planOf(request: Request): Plan {
  const { book, market, scenarios, paths, steps, seed } = request;
  const horizon = horizonOf(book);
  const rows = underlyingsOf(book);
  const forms = book.map((trade) => ({
    contract: contractOf(trade, market),
    count: trade.underlyings.length,
    exercises: exercisesEarly(trade, market),
  }));
  const parts = Math.max(Math.ceil(horizon / steps / longestMove(request, forms) - 1e-9), 1);
  refuseSize(book.length, rows.length, steps * parts);
  for (const scenario of scenarios) refuseImpossibleWorld(scenario, market, rows, horizon);

  const holdsLegs = scenarios.some(({ gamma }) => gamma === "carr");
  const statics = holdsLegs ? book.flatMap((trade) => staticHedgesFor(trade, market)) : [];
  const watched = new Set(
    book.flatMap(({ underlyings }, t) => (forms[t].exercises || watchesExtremes(forms[t]) ? [underlyings[0]] : [])),
  );
  for (const { legs, afterwards, barriers } of statics)
    if (barriers.length > 0) for (const { underlyings } of [...legs, ...afterwards]) watched.add(underlyings[0]);
  const universe = { market, rows, watched, conversions: conversionsOf(book, market) };
  const division = divideWork(request, forms, statics, stopsOf({ book, universe, steps, parts }));

  const today = book.map((trade) => todayOf(trade, market));
  const hedgesGamma = scenarios.some(matchesGamma);
  const periods = Math.min(request.periods, steps);
  return {
    ...{ book, scenarios, paths, steps, seed, universe, statics, parts, ...division },
    value: today.reduce((sum, { value }) => sum + value, 0),
    gross: today.reduce((sum, { gross }) => sum + gross, 0),
    instruments: book.map((trade) => (hedgesGamma ? instrumentsFor(trade, market) : [])),
    periodEnds: Array.from({ length: periods }, (_, period) => Math.round((steps * (period + 1)) / periods)),
  };
}
