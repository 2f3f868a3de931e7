import { exposureCount, underlyingsOf } from "../src/products/trade";
import {
  choiceOption,
  readBookInputs,
  readPositionInputs,
  readScalar,
  readUnderlying,
  refuseLargeResult,
  refuseMixedPosition,
  writeGrid,
} from "../src/tables";
import { GREEK_OPTIONS, readMeasure, readMeantUnderlying } from "../src/tables/measures";
import { refuseMixedCurrencies } from "../src/valuation/currency";
import { bookGreeks, tradeGreeks } from "../src/valuation/greeks";
import { GREEK_COLUMNS, inUnits, isWholeTrade, type Measure } from "../src/valuation/measures";
import { positionCegas, positionGammas, positionGreeks, positionRows } from "../src/valuation/position";
import { bookValue, spotsOf } from "../src/valuation/pricer";

/**
 * A book's value.
 * @customfunction PRICE PRICE
 * @param book The trades, a row each.
 * @param market The market table.
 * @param [options] expired=skip leaves out past trades; repair=true mends an impossible correlation matrix.
 * @example =XG.PRICE(book, market)
 */
export function price(book: unknown[][], market: unknown[][], options?: unknown[][]): number {
  const inputs = readBookInputs(book, market, options, GREEK_OPTIONS);
  return bookValue(inputs.book, inputs.market);
}

/**
 * One greek of a book, or of greeks pasted from another system.
 * @customfunction GREEK GREEK
 * @param position A book, or a greeks table.
 * @param market The market table.
 * @param measure price, delta, gamma, speed, vega, vanna, volga, theta, charm, rho, phi, forward delta or cega.
 * @param [underlying] Needed where the position has several. Without it, price and theta are the whole position's.
 * @param [underlying2] The other underlying of a cross gamma or a cega.
 * @param [options] units=math (default), desk (per point and per day) or cash; sticky=strike (default) or moneyness.
 * @example =XG.GREEK(book, market, "gamma", "A", "B")
 */
export function greek(
  position: unknown[][],
  market: unknown[][],
  measure: unknown,
  underlying?: unknown,
  underlying2?: unknown,
  options?: unknown[][],
): number {
  const {
    position: held,
    market: quotes,
    options: { units, sticky },
  } = readPositionInputs(position, market, options, GREEK_OPTIONS, { apart: true });
  const wanted = readMeasure(readScalar(measure, "measure"), ["cega", "cross gamma"]);
  const [first, second] = [readScalar(underlying, "underlying"), readScalar(underlying2, "underlying2")];
  const rows = positionRows(held);
  const spotOf = (row: number): number => quotes.underlyings[row].spot;

  if (wanted === "cega" || wanted === "cross gamma" || (wanted === "gamma" && !second.blank)) {
    const isCega = wanted === "cega";
    if (rows.length < 2 && first.blank && second.blank) return 0;
    const row = first.blank && second.blank && rows.length === 2 ? rows[0] : readMeantUnderlying(first, quotes, rows);
    const other = readMeantUnderlying(
      second,
      quotes,
      rows.filter((each) => each !== row),
    );
    refuseMixedPosition(held, quotes, [row]);
    if (isCega && other === row && !second.blank) second.fail("a cega needs two different underlyings");
    const matrix = isCega ? positionCegas(held, quotes) : positionGammas(held, quotes, { sticky });
    const value = other === row && second.blank ? 0 : (matrix[rows.indexOf(row)]?.[rows.indexOf(other)] ?? 0);
    return inUnits(value, isCega ? "cega" : "gamma", units, spotOf(row), spotOf(other));
  }

  const [values] = positionGreeks(held, quotes, [wanted], { sticky });
  const counted = isWholeTrade(wanted) && first.blank ? rows : [readMeantUnderlying(first, quotes, rows)];
  refuseMixedPosition(held, quotes, counted === rows ? undefined : counted);
  if (!second.blank && readUnderlying(second, quotes) !== counted[0])
    second.fail(`only gamma and cega take a second underlying, so leave it out for ${wanted}`);
  return counted.reduce((total, row) => total + inUnits(values[rows.indexOf(row)] ?? 0, wanted, units, spotOf(row)), 0);
}

/**
 * A book's greeks, a row for each underlying. A trade's theta and price are counted on its first underlying.
 * @customfunction GREEKS GREEKS
 * @param book The trades, a row each.
 * @param market The market table.
 * @param [options] by=underlying (default) or trade; units=math (default), desk or cash; sticky=strike (default) or moneyness.
 * @example =XG.GREEKS(book, market, "units=desk")
 */
export function greeks(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const spec = { ...GREEK_OPTIONS, by: choiceOption(["underlying", "trade"]) };
  const {
    book: trades,
    market: quotes,
    options: { by, units, sticky },
  } = readBookInputs(book, market, options, spec, { apart: true });
  const measures: readonly Measure[] = by === "trade" ? ["price", ...GREEK_COLUMNS] : GREEK_COLUMNS;
  const line = (cells: (string | number)[], row: number, values: number[]): (string | number)[] => {
    const { name, spot } = quotes.underlyings[row];
    cells.push(name);
    for (let m = 0; m < values.length; m++) cells.push(inUnits(values[m], measures[m], units, spot));
    return cells;
  };
  if (by === "trade") {
    refuseLargeResult(exposureCount(trades) + 1, measures.length + 2, "book");
    const greeksOf = tradeGreeks(quotes, measures, { sticky });
    const lines: unknown[][] = [["id", "underlying", ...measures]];
    for (const trade of trades)
      greeksOf(trade).forEach((values, i) => lines.push(line([trade.id], trade.underlyings[i], values)));
    return lines;
  }
  const rows = underlyingsOf(trades);
  refuseMixedCurrencies(trades, quotes, rows);
  const totals = bookGreeks(trades, quotes, rows, measures, { sticky });
  return [["underlying", ...measures], ...totals.map((values, i) => line([], rows[i], values))];
}

/**
 * The gamma matrix: each underlying's own gamma on the diagonal, and the cross gammas off it.
 * @customfunction GAMMAS GAMMAS
 * @param position A book, or a greeks table.
 * @param market The market table.
 * @param [options] units=cash for the change in cash delta on a 1% move; sticky=strike (default) or moneyness.
 * @example =XG.GAMMAS(book, market)
 */
export function gammas(position: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const {
    position: held,
    market: quotes,
    options: { units, sticky },
  } = readPositionInputs(position, market, options, GREEK_OPTIONS, { apart: true });
  const rows = positionRows(held);
  refuseLargeResult(rows.length + 1, rows.length + 1, "position");
  refuseMixedPosition(held, quotes, rows);
  const [names, spots] = [rows.map((row) => quotes.underlyings[row].name), spotsOf(quotes, rows)];
  const matrix = positionGammas(held, quotes, { sticky });
  const shown = matrix.map((line, i) => line.map((gamma, j) => inUnits(gamma, "gamma", units, spots[i], spots[j])));
  return writeGrid("underlying", names, names, shown);
}
