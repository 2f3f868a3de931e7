import { quotesOf } from "../src/market/quotes";
import { exposureCount, underlyingsOf } from "../src/products/trade";
import { quantoGreeks } from "../src/risk/reprojection/quanto";
import { reprojectScaled, splitMove } from "../src/risk/reprojection/reproject";
import { bookSensitivities } from "../src/risk/reprojection/sensitivities";
import { SETTLEMENTS, SWAPTION_MEASURES, swaptionGreeks } from "../src/risk/reprojection/swaption";
import { type ReprojectedGreeks, reprojectedGreeks } from "../src/risk/reprojection/trade-greeks";
import {
  broadcast,
  type Field,
  getOption,
  optional,
  readBookInputs,
  readOptions,
  refuseLargeResult,
  writeReport,
  writeTable,
} from "../src/tables";
import { readOneOption } from "../src/tables/one-option";
import { readGradient, readJacobian } from "../src/tables/sensitivities";
import { refuseMixedCurrencies } from "../src/valuation/currency";

/**
 * A book's exact derivative to every quote in the market, tenor by tenor, as if that one cell were changed.
 * @customfunction SENSITIVITIES SENSITIVITIES
 * @param book The trades, a row each.
 * @param market The market table.
 * @param [options] expired=skip; repair=true.
 * @example =XG.SENSITIVITIES(book, market)
 */
export function sensitivities(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const inputs = readBookInputs(book, market, options, {}, { apart: true });
  refuseMixedCurrencies(inputs.book, inputs.market, underlyingsOf(inputs.book));
  const quotes = quotesOf(inputs.market, [...inputs.market.underlyings.keys()]);
  const columns = ["input", "level", "sensitivity"];
  refuseLargeResult(quotes.list.length + 1, columns.length, "market");
  const totals = bookSensitivities(inputs.book, inputs.market, quotes);
  return writeTable(
    columns,
    quotes.list.map(({ label, level }, i) => ({ input: label, level, sensitivity: totals[i] })),
  );
}

/**
 * Splits sensitivities from any system into deltas to the underlyings and a residual, whose length is vega.
 * @customfunction REPROJECT REPROJECT
 * @param gradient The value's derivative to each input: a row, a column, or a table with the columns sensitivity and, optionally, level, scale and move.
 * @param jacobian A row for each underlying: its derivative to each input.
 * @param [options] scale=1, 0.01, 0.01 (each input's unit, on which the result depends) or relative; move=2, 0, 0.01 splits that move's P&L; get=<label>.
 * @example =XG.REPROJECT({0.55,27.5,39}, {1,50,0}, "move=2, 0, 0.01")
 */
export function reprojection(gradient: unknown[][], jacobian: unknown[][], options?: unknown[][]): unknown[][] {
  const asTyped = optional((field) => field);
  const given = readOptions(options, { scale: asTyped, move: asTyped, get: getOption });
  const { sensitivities, scales, move } = readGradient(gradient, given.scale, given.move);
  const underlyings = readJacobian(jacobian, sensitivities.length);
  const { deltas, residual, vega, maxDelta } = reprojectScaled(sensitivities, underlyings, scales);
  const numbered = (label: string, values: number[]): [string, number][] =>
    values.map((value, i) => [`${label} ${i + 1}`, value]);
  const pnl = Object.entries(move ? splitMove(sensitivities, underlyings, deltas, move) : {});
  return writeReport(
    [
      ...numbered("delta", deltas),
      ["vega", vega],
      ["max delta", maxDelta],
      ...numbered("residual", residual),
      ...pnl.map(([part, value]): [string, number] => [`${part} pnl`, value]),
    ],
    given.get,
  );
}

function labelled({
  volPart,
  textbookDelta,
  textbookVega,
  ...greeks
}: ReprojectedGreeks): Record<string, number | undefined> {
  return { ...greeks, "vol part": volPart, "textbook delta": textbookDelta, "textbook vega": textbookVega };
}

/**
 * Each trade's greeks, recovered from its sensitivities to the market's quotes, beside the textbook's.
 * @customfunction REPROJECT.GREEKS REPROJECT.GREEKS
 * @param book The trades, a row each.
 * @param market The market table, whose quotes are the inputs.
 * @param [options] expired=skip; repair=true.
 * @example =XG.REPROJECT.GREEKS(book, market)
 */
export function reprojectGreeks(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const inputs = readBookInputs(book, market, options, {}, { apart: true });
  const columns = [
    "id",
    "underlying",
    "delta",
    "vega",
    "vol part",
    "rho",
    "gamma",
    "theta",
    "textbook delta",
    "textbook vega",
  ];
  refuseLargeResult(exposureCount(inputs.book) + 1, columns.length, "book");
  const lines = inputs.book.flatMap((trade) =>
    reprojectedGreeks(trade, inputs.market).map((greeks, j) => ({
      id: trade.id,
      underlying: inputs.market.underlyings[trade.underlyings[j]].name,
      ...labelled(greeks),
    })),
  );
  return writeTable(columns, lines);
}

const QUANTO_MEASURES = ["delta", "vega", "textbook delta", "textbook vega"] as const;

/**
 * A quanto option's at-expiry delta or vega, reprojected over spot, rate, correlation, FX vol and vol. Ranges spill a grid.
 * @customfunction REPROJECT.QUANTO REPROJECT.QUANTO
 * @param type call or put.
 * @param spot The asset's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M.
 * @param vol The asset's vol.
 * @param rate The asset's drift before the quanto adjustment.
 * @param fxVol The exchange rate's vol.
 * @param correlation Of the asset with the exchange rate.
 * @param [measure] delta (default), vega, textbook delta or textbook vega.
 * @example =XG.REPROJECT.QUANTO("call", 100, 103, 2, 50%, 5%, {0.1,0.4}, {-0.5;0;0.5})
 */
export function reprojectQuanto(
  type: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate: unknown[][],
  fxVol: unknown[][],
  correlation: unknown[][],
  measure?: unknown[][],
): unknown[][] {
  return broadcast({ type, spot, strike, expiry, vol, rate, yield: null, fxVol, correlation, measure }, (at) => {
    const greeks = quantoGreeks(readOneOption("quanto", at), at.fxVol.vol(), at.correlation.correlation());
    return labelled(greeks)[at.measure.blank ? "delta" : at.measure.choice(QUANTO_MEASURES)]!;
  });
}

const MOST_PERIODS = 2600;

function periodsIn(length: Field, accrual: number): number {
  const periods = length.time() / accrual;
  if (periods >= 0.5 && periods <= MOST_PERIODS && Math.abs(periods - Math.round(periods)) < 1e-6)
    return Math.round(periods);
  return length.fail(
    `it must be a whole number of accrual periods of ${Number(accrual.toPrecision(6))} years, from 1 to ${MOST_PERIODS}`,
  );
}

/**
 * A swaption's delta or vega, reprojected over the rate, the spread and the vol, as present values. Ranges spill a grid.
 * @customfunction REPROJECT.SWAPTION REPROJECT.SWAPTION
 * @param settlement physical or cash.
 * @param type payer or receiver.
 * @param strike The fixed rate.
 * @param expiry Years, or a tenor such as 2Y.
 * @param length The swap's length.
 * @param vol The swap rate's lognormal vol.
 * @param rate The discount rate, compounded once an accrual period.
 * @param spread The swap rate less that rate.
 * @param [accrual] The time between payments, 0.5 by default.
 * @param [measure] delta (default), vega, textbook delta, textbook vega, price, annuity or residual.
 * @example =XG.REPROJECT.SWAPTION({"physical","cash"}, "payer", {0.04;0.06;0.08}, 2, 2, 30%, 5%, 1%)
 */
export function reprojectSwaption(
  settlement: unknown[][],
  type: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  length: unknown[][],
  vol: unknown[][],
  rate: unknown[][],
  spread: unknown[][],
  accrual?: unknown[][],
  measure?: unknown[][],
): unknown[][] {
  return broadcast({ settlement, type, strike, expiry, length, vol, rate, spread, accrual, measure }, (at) => {
    const years = at.accrual.blank ? 0.5 : at.accrual.timeAhead();
    const [discounting, margin] = [at.rate.rate(), at.spread.rate()];
    if (discounting + margin <= 0) at.rate.fail("Black's formula needs a swap rate, rate + spread, above zero");
    if (years * discounting <= -1) at.rate.fail("it loses everything within one accrual period");
    const greeks = swaptionGreeks({
      settlement: at.settlement.choice(SETTLEMENTS),
      sign: at.type.choice(["payer", "receiver"], { pay: "payer", receive: "receiver" }) === "payer" ? 1 : -1,
      strike: at.strike.positive() && at.strike.rate(),
      expiry: at.expiry.time(),
      periods: periodsIn(at.length, years),
      accrual: years,
      vol: at.vol.vol(),
      rate: discounting,
      spread: margin,
    });
    return greeks[at.measure.blank ? "delta" : at.measure.choice(SWAPTION_MEASURES)];
  });
}
