import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { checkpoint } from "../../budget";
import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { findRoot } from "../../math/roots";
import { sumOf } from "../../math/sum";
import { dot, lengthOf } from "../../math/vectors";
import { productNamed } from "../../products/catalogue";
import { type Book, lastExpiry, SAME_DATE, type Trade } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";
import { contractOf } from "../../valuation/pricer";
import { carrLegs } from "./carr";
import { type Condition, untouchedConditions } from "./expiry-match";
import { type Leg, refuseTrade } from "./legs";
import { flatSettingOf } from "./setting";
import { unwinder, type UnwindScenario } from "./unwind";

/** The fit's sizes may be this many times those of Carr's legs. */
const MOST_SIZE = 10;
/** Where no digital is on offer, Carr's count this many times over, since a tight spread must stand in for each. */
const AS_SPREAD = 6;

/** A direction among the candidates, how strongly it moves the targets, and how far along it they lie. */
interface Mode {
  direction: number[];
  strength: number;
  amount: number;
}

/** The singular directions of least squares, strongest first, less those that are only rounding beside `scale`. */
function modesOf(rows: number[][], targets: readonly number[], scale: number): Mode[] {
  checkpoint((rows.length * rows[0].length ** 2) / 1000);
  const svd = new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  return svd.diagonal
    .map((strength, k) => ({ strength, k }))
    .filter(({ strength }) => strength > 1e-11 * scale)
    .map(({ strength, k }) => ({
      direction: svd.rightSingularVectors.getColumn(k),
      strength,
      amount: dot(svd.leftSingularVectors.getColumn(k), targets) / strength,
    }));
}

function along(start: readonly number[], modes: readonly Mode[], share: (mode: Mode) => number = () => 1): number[] {
  return start.map((size, i) =>
    modes.reduce((total, mode) => total + share(mode) * mode.amount * mode.direction[i], size),
  );
}

function refuseUnmet({ date, level, owed }: Condition): never {
  const shown = (number: number): number => Number(number.toPrecision(6));
  const where = `${shown(owed)} at ${shown(date)} years with spot at ${shown(level)}`;
  refuse(
    "candidates",
    `no mix of them pays what the trade does if it is never touched, such as ${where}. Add the trade's own vanilla, or cash for a rebate`,
  );
}

function isDigital({ product }: Trade): boolean {
  return Boolean(productNamed(product).digital);
}

/** The hedge that the fit is held to: Carr's, as if any barrier window covered the whole life. */
function benchmarkOf(book: Book, market: Market): Leg[] {
  const throughout = (trade: Trade): Trade => ({
    ...trade,
    terms: { ...trade.terms, start: undefined, end: undefined },
  });
  return book.flatMap((trade) => carrLegs(throughout(trade), market, { withDrift: false }));
}

/**
 * The candidates' quantities with the least squared unwind gain, among those that pay the right amount if no barrier is
 * touched. Where that would take huge offsetting sizes, the directions that need them are left out.
 */
export function fittedLegs(book: Book, candidates: Book, market: Market, scenarios: readonly UnwindScenario[]): Leg[] {
  const valuesOf = unwinder(book, market, scenarios);
  const targets = valuesOf(book, "book").map(sumOf);
  if (candidates.length === 0) refuse("candidates", "it has no rows. List the options to fit with");
  for (const candidate of candidates) {
    if (contractOf(candidate, market).shape.advance || exercisesEarly(candidate, market))
      refuseTrade(candidate, "a static hedge is made of European options, so leave it out", "candidates");
    if (candidate.expiry > lastExpiry(book) + SAME_DATE)
      refuseTrade(candidate, "it outlives the trade, so give it an expiry no later than the trade's", "candidates");
  }
  const conditions = untouchedConditions(book, candidates, market);

  // Sizes are compared in vanillas. A digital pays 1, where a vanilla pays about a standard deviation of spot.
  const { spot, deviation } = flatSettingOf(book.find(({ terms }) => terms.knock) ?? book[0], market);
  const unitOf = (trade: Trade): number => (isDigital(trade) || !trade.terms.strike ? spot * deviation : 1);
  const units = candidates.map(unitOf);
  const inUnits = (row: readonly number[]): number[] => row.map((value, i) => value * units[i]);

  const payoffs = conditions.map((condition) => inUnits(condition.payoffs));
  const owed = conditions.map((condition) => condition.owed);
  const fixed = modesOf(payoffs, owed, spot);
  const base = along(
    units.map(() => 0),
    fixed,
  );
  const unmet = conditions.find((_, i) => Math.abs(dot(payoffs[i], base) - owed[i]) > 1e-7 * lengthOf(owed));
  if (unmet) refuseUnmet(unmet);

  const values = valuesOf(candidates, "candidates").map(inUnits);
  const missesOf = (sizes: readonly number[]): number[] => values.map((row, s) => targets[s] - dot(row, sizes));
  const free = (row: number[]): number[] =>
    along(
      row,
      fixed.map((mode) => ({ ...mode, amount: -dot(mode.direction, row) })),
    );
  const modes = modesOf(values.map(free), missesOf(base), spot);

  const benchmark = benchmarkOf(book, market);
  const perDigital = candidates.some(isDigital) ? 1 : AS_SPREAD;
  const natural = lengthOf(
    [...benchmark, ...book].map((trade) => ((isDigital(trade) ? perDigital : 1) * trade.quantity) / unitOf(trade)),
  );
  const most = Math.max(MOST_SIZE * natural, 2 * lengthOf(base));
  const count = modes.findIndex((_, k) => lengthOf(along(base, modes.slice(0, k + 1))) > most);
  let sizes = along(base, count < 0 ? modes : modes.slice(0, count));

  const benchmarkMiss = lengthOf(valuesOf(benchmark, "book").map((row, s) => targets[s] - sumOf(row)));
  if (count >= 0 && lengthOf(missesOf(sizes)) > benchmarkMiss) {
    // Ridge regression gives the best fit of the allowed size, and Carr's legs are of that size.
    const damped = (logRidge: number): number[] =>
      along(base, modes, ({ strength }) => 1 / (1 + (Math.exp(logRidge) / strength) ** 2));
    sizes = damped(findRoot((logRidge) => lengthOf(damped(logRidge)) - most, -80, 80, 1e-6));
  }
  const dust = 1e-11 * lengthOf(sizes);
  return candidates.map((candidate, i) => ({
    ...candidate,
    leg: "fit",
    quantity: Math.abs(sizes[i]) > dust ? sizes[i] * units[i] : 0,
  }));
}
