import { checkpoint } from "../src/budget";
import {
  type Box,
  BOX_GREEKS,
  type BoxGreeks,
  deltaBounds,
  exceedsLoss,
  widestLimit,
  worstPnl,
  worstWithinLimits,
} from "../src/risk/limits/box";
import { checkLimits, spreadOver } from "../src/risk/limits/check";
import { MOST_PLAN_INSTRUMENTS, planTrades } from "../src/risk/limits/plan/plan";
import type { Book } from "../src/products/trade";
import {
  broadcast,
  choiceOption,
  type Field,
  flagOption,
  readOptions,
  readPositionInputs,
  readScalar,
  readVector,
  refuseLargeResult,
  writeBook,
} from "../src/tables";
import { readDeviations, limitsOn, readSpotMove, spotOption, writeBound, writeChecks } from "../src/tables/limits";
import { GREEK_OPTIONS } from "../src/tables/measures";
import { contractSize, tryBook, writeAddition } from "../src/tables/own-columns";
import { readHorizon, readInstruments } from "../src/tables/portfolio";
import { positionRows } from "../src/valuation/position";

const signed = (field: Field): number => field.number();
const size = (field: Field): number => Math.abs(field.number());
const readLoss = (field: Field): number =>
  size(field) || field.fail("it must be the loss that can be borne, such as 500,000");

const FIXED_GREEKS = { delta: signed, gamma: signed, vega: signed, vanna: signed };

function readBox(spotMove: unknown, volMove: unknown, spot?: number): Box {
  return {
    spotMove: readSpotMove(readScalar(spotMove, "spotMove"), spot),
    volMove: size(readScalar(volMove, "volMove")),
  };
}

/**
 * The lowest and highest delta that keep the loss from a spot move within a limit, at a confidence.
 * @customfunction LIMIT.DELTA LIMIT.DELTA
 * @param loss The loss that can be borne. Its sign is ignored.
 * @param spot The spot price.
 * @param vol The spot's vol.
 * @param forwardPremium The rate less the yield, a year.
 * @param [confidence] 99% by default. From 1 to 10, it is a number of standard deviations.
 * @param [horizon] 1D by default.
 * @returns One row: the lower and upper delta, in units of the underlying.
 * @example =XG.LIMIT.DELTA(100000, 44.045, 0.027, 0.015, 2.33)
 */
export function limitDelta(
  loss: unknown,
  spot: unknown,
  vol: unknown,
  forwardPremium: unknown,
  confidence?: unknown,
  horizon?: unknown,
): unknown[][] {
  const volField = readScalar(vol, "vol");
  const bounds = deltaBounds(readLoss(readScalar(loss, "loss")), {
    spot: readScalar(spot, "spot").positive(),
    vol: volField.vol() || volField.fail("it must be above zero, such as 20%"),
    forwardPremium: readScalar(forwardPremium, "forwardPremium").rate(),
    deviations: readDeviations(readScalar(confidence, "confidence")),
    horizon: readHorizon(readScalar(horizon, "horizon"), undefined, 1 / 365),
  });
  return [bounds.map(writeBound)];
}

/**
 * The worst P&L of a position's greeks over every spot and vol move up to the given sizes, not only the largest moves. Ranges spill.
 * @customfunction LIMIT.LOSS LIMIT.LOSS
 * @param delta The position's delta, with its sign.
 * @param gamma Its gamma.
 * @param vega Its vega, per 1.00 of vol.
 * @param vanna Its vanna, per 1.00 of vol.
 * @param spotMove The largest move in spot either way, in price. The text "5%" is a share of the option spot.
 * @param volMove The largest move in vol either way, such as 1%.
 * @param [options] spot=, for a move in percent.
 * @returns The worst P&L, which is negative for a loss.
 * @example =XG.LIMIT.LOSS(414000, 33900000, 2650000, -17600000, 0.2, 0.01)
 */
export function limitLoss(
  delta: unknown[][],
  gamma: unknown[][],
  vega: unknown[][],
  vanna: unknown[][],
  spotMove: unknown[][],
  volMove: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const { spot } = readOptions(options, { spot: spotOption });
  return broadcast({ delta, gamma, vega, vanna, spotMove, volMove }, (at) =>
    worstPnl(
      { delta: at.delta.number(), gamma: at.gamma.number(), vega: at.vega.number(), vanna: at.vanna.number() },
      { spotMove: readSpotMove(at.spotMove, spot), volMove: size(at.volMove) },
    ),
  );
}

/**
 * The worst P&L for each pair of limits on two greeks. Delta, vega and vanna are ± limits, and gamma has its sign.
 * @customfunction LIMIT.GRID LIMIT.GRID
 * @param rowGreek The greek down the side: delta, gamma, vega or vanna.
 * @param rowValues Its limits.
 * @param columnGreek The greek across the top.
 * @param columnValues Its limits.
 * @param spotMove The largest move in spot either way, in price. The text "5%" is a share of the option spot.
 * @param volMove The largest move in vol either way, such as 1%.
 * @param [options] delta=, gamma=, vega= and vanna= fix the other greeks, which are 0 by default; loss= empties the cells that lose more; signed=true takes every greek with its sign, as a position's; spot=, for a move in percent.
 * @returns A grid of P&L with no labels.
 * @example =XG.LIMIT.GRID("vega", {0;500000;1000000}, "gamma", {-18500000,-18000000}, 0.2, 0.01, "delta=625000; loss=500000")
 */
export function limitGrid(
  rowGreek: unknown,
  rowValues: unknown[][],
  columnGreek: unknown,
  columnValues: unknown[][],
  spotMove: unknown,
  volMove: unknown,
  options?: unknown[][],
): unknown[][] {
  const down = readScalar(rowGreek, "rowGreek").choice(BOX_GREEKS);
  const columnField = readScalar(columnGreek, "columnGreek");
  const across = columnField.choice(BOX_GREEKS);
  if (across === down) columnField.fail("it must differ from rowGreek");
  const [rows, columns] = [
    readVector(rowValues, "rowValues").map(signed),
    readVector(columnValues, "columnValues").map(signed),
  ];
  refuseLargeResult(rows.length, columns.length, "rowValues");
  const spec = { ...FIXED_GREEKS, loss: size, signed: flagOption, spot: spotOption };
  const { loss, signed: withSigns, spot, ...fixed } = readOptions(options, spec);
  const box = readBox(spotMove, volMove, spot);
  const worst = withSigns ? worstPnl : worstWithinLimits;
  const greeks: BoxGreeks = fixed;
  return rows.map((row) =>
    columns.map((column) => {
      checkpoint();
      [greeks[down], greeks[across]] = [row, column];
      const pnl = worst(greeks, box);
      return loss > 0 && exceedsLoss(pnl, loss) ? "" : pnl;
    }),
  );
}

/**
 * The largest limit on one greek that keeps the worst loss within bounds, given the limits on the others. For gamma it is the most negative, or the least long gamma that the other limits need.
 * @customfunction LIMIT.MAX LIMIT.MAX
 * @param greek delta, gamma, vega or vanna.
 * @param loss The loss that can be borne. Its sign is ignored.
 * @param spotMove The largest move in spot either way, in price. The text "5%" is a share of the option spot.
 * @param volMove The largest move in vol either way, such as 1%.
 * @param [options] delta=, gamma=, vega= and vanna= give the other limits, which are 0 by default; spot=, for a move in percent.
 * @returns The limit.
 * @example =XG.LIMIT.MAX("gamma", 500000, 0.2, 0.01, "delta=625000")
 */
export function limitMax(
  greek: unknown,
  loss: unknown,
  spotMove: unknown,
  volMove: unknown,
  options?: unknown[][],
): number {
  const wanted = readScalar(greek, "greek").choice(BOX_GREEKS);
  const { spot, ...others } = readOptions(options, { ...FIXED_GREEKS, spot: spotOption });
  return widestLimit(wanted, others, readLoss(readScalar(loss, "loss")), readBox(spotMove, volMove, spot));
}

/**
 * Checks a position against a table of limits, and gives each exposure, its bounds, the share used, and ok or breach.
 * @customfunction LIMITS LIMITS
 * @param position A book, or a table of greeks.
 * @param market The market table.
 * @param limits A table with measure (a greek, dollar gamma or dollar cross gamma), underlying (a name, a pair such as A, B, total, or blank for each), and either limit (±) or lower and upper (none for no bound).
 * @param [options] units=desk or cash, if the limits are in those; sticky=moneyness; repair=true; expired=skip.
 * @returns A row for each limit and underlying.
 * @example =XG.LIMITS(book, market, {"measure","limit";"delta",5000;"dollar cross gamma",200000})
 */
export function checkAgainstLimits(
  position: unknown[][],
  market: unknown[][],
  limits: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readPositionInputs(position, market, options, GREEK_OPTIONS, { apart: true });
  const each = spreadOver(limitsOn(inputs, limits), positionRows(inputs.position));
  return writeChecks(checkLimits(inputs.position, inputs.market, each, inputs.options), inputs.market);
}

/**
 * The fewest instruments, in the smallest quantities, that bring a position inside every limit. The result is a book: stack it under yours with XG.STACK. It is a header alone if there is no breach.
 * @customfunction LIMITS.PLAN LIMITS.PLAN
 * @param position A book, or a table of greeks.
 * @param instruments A book of candidates. Their quantities are ignored.
 * @param market The market table.
 * @param limits A table of limits, as for XG.LIMITS.
 * @param [options] lot=100 to trade in multiples, or lot=contracts for whole contracts of your book's sizes; columns=book for rows in your book's own columns, where those can hold them; seconds=10, the work to allow for the search; units=desk or cash; sticky=moneyness; repair=true; expired=skip.
 * @returns The trades to add.
 * @example =XG.LIMITS.PLAN(book, {"product","underlying";"stock","A";"stock","B"}, market, {"measure","limit";"delta",0})
 */
export async function limitsPlan(
  position: unknown[][],
  instruments: unknown[][],
  market: unknown[][],
  limits: unknown[][],
  options?: unknown[][],
): Promise<unknown[][]> {
  const spec = {
    ...GREEK_OPTIONS,
    lot: (field: Field) => field.match(["contracts"]) ?? (field.nonNegative() || undefined),
    columns: choiceOption(["xg", "book"]),
    seconds: (field: Field) => field.between(0, 600) || 10,
  };
  const inputs = readPositionInputs(position, market, options, spec, { apart: true });
  const { market: quotes, options: planning } = inputs;
  const candidates = readInstruments(instruments, quotes, inputs.shared, MOST_PLAN_INSTRUMENTS);
  const bookCells = inputs.position.kind === "book" ? position : null;
  const { lot } = planning;
  const booked = (lot === "contracts" && tryBook(bookCells, quotes, inputs.shared)) || [];
  const inContracts = (book: Book): Book =>
    book.map((trade) => ({ ...trade, quantity: trade.quantity * contractSize(trade, booked) }));
  const { trades: counted, doubt } = await planTrades(
    inputs.position,
    inContracts(candidates),
    quotes,
    limitsOn(inputs, limits),
    {
      ...planning,
      lot: lot === "contracts" ? 1 : lot,
    },
  );
  const trades = inContracts(counted);
  const unproven = "This plan meets the limits, but a shorter or smaller one may exist.";
  const note =
    doubt === "failed"
      ? `The solver met numerical trouble. ${unproven}`
      : `The search stopped at its time limit, the work of about ${planning.seconds} s. ${unproven} Raise the option seconds.`;
  const notes = trades.map((_, row) => (row === 0 ? note : ""));
  if (planning.columns === "xg") return writeBook(trades, quotes, doubt ? { note: notes } : {});
  const { table } = writeAddition(bookCells, trades, quotes, inputs.shared);
  return doubt ? table.map((row, i) => [...row, i === 0 ? "note" : notes[i - 1]]) : table;
}
