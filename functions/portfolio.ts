import { refuse } from "../src/errors";
import { correlation, type Market } from "../src/market/market";
import { sumOf } from "../src/math/sum";
import { basketVol, impliedCorrelation } from "../src/risk/explain/basket";
import type { MarketChange } from "../src/risk/explain/change";
import { CAUSES, explainPasted, explainTrade } from "../src/risk/explain/explain";
import { deltaHedge, gammaHedge, HEDGE_TARGETS, MOST_HEDGE_INSTRUMENTS } from "../src/risk/explain/gamma-hedge";
import { type GammaBlock, halfWeighted, moveCovariance, moveSizes, varianceParts } from "../src/risk/explain/moves";
import type { Book } from "../src/products/trade";
import {
  type Cell,
  choiceOption,
  type Field,
  getOption,
  readCorrelations,
  readMarketInputs,
  readPositionInputs,
  refuseMixedPosition,
  readScalar,
  timeOption,
  writeBook,
  refuseLargeResult,
  writeReport,
  writeTable,
} from "../src/tables";
import { readHorizon, readInstruments, readMarketChange, readWeights, volsTo } from "../src/tables/portfolio";
import type { PastedGreeks, Position } from "../src/valuation/pasted-greeks";
import { positionGammas, positionGreeks, positionRows } from "../src/valuation/position";

const BOOK_LINES = [...CAUSES, "total", "revaluation", "unexplained"] as const;

function gammaBlock(position: Position, market: Market): GammaBlock {
  return { rows: positionRows(position), gammas: positionGammas(position, market) };
}

/** Undefined if a greeks table lacks the column. */
function greekIfGiven(position: Position, market: Market, greek: "delta" | "theta"): number[] | undefined {
  return position.kind === "greeks" ? position.greeks[greek] : positionGreeks(position, market, [greek])[0];
}

/** A report can show what it leaves out, but a number alone cannot. */
function refuseAlone(get: Field | undefined, labels: readonly string[], missing: string): void {
  const label = get?.match(labels);
  if (!label) return;
  refuse(
    "position",
    `the ${label} needs ${missing}, and the greeks table has none. Add that column, even if it is all zeros`,
  );
}

function explainBook(book: Book, change: MarketChange, byTrade: boolean, get?: Field): Cell[][] {
  if (byTrade) refuseLargeResult(book.length + 1, BOOK_LINES.length + 1, "position");
  const records = book.map((trade) => {
    const parts = explainTrade(trade, change);
    const total = sumOf(CAUSES.map((cause) => parts[cause]));
    return { id: trade.id, ...parts, total, unexplained: parts.revaluation - total };
  });
  if (byTrade)
    return get
      ? get.fail("by=trade gives a table, so leave out one of the two")
      : writeTable(["id", ...BOOK_LINES], records);
  return writeReport(
    BOOK_LINES.map((line) => [line, sumOf(records.map((record) => record[line]))]),
    get,
  );
}

function explainGreeks(greeks: PastedGreeks, change: MarketChange, tenor: number, get?: Field): Cell[][] {
  const causes = [...explainPasted(greeks, change, tenor)];
  for (const [cause, pnl] of causes) if (pnl === undefined) refuseAlone(get, [cause, "total"], cause);
  const lines = causes.map(([cause, pnl]) => [cause, pnl ?? `no ${cause} column: not in the total`] as const);
  return writeReport([...lines, ["total", sumOf(causes.map(([, pnl]) => pnl ?? 0))]], get);
}

/**
 * Splits the P&L between two markets into delta, gamma, cross gamma, vega and theta. A book also gets vanna, volga, rates and correlation, then its full revaluation and what is left unexplained.
 * @customfunction EXPLAIN EXPLAIN
 * @param position A book, or a table of greeks, as it stood in the first market.
 * @param market The market before.
 * @param marketAfter The market after. Its underlyings may be in any order.
 * @param [elapsed] The time between them, such as 1D. By default, that between their asof dates, or none.
 * @param [options] by=trade for a row per trade; get=<label> for one value; tenor=3M for the vol that pasted vegas see; repair=true; expired=skip.
 * @returns A report of each cause's P&L.
 * @example =XG.EXPLAIN(book, market, {"name","spot","vol","correlation";"A",101,0.21,0.5;"B",99,0.2,0.5}, "1D")
 */
export function explain(
  position: unknown[][],
  market: unknown[][],
  marketAfter: unknown[][],
  elapsed?: unknown,
  options?: unknown[][],
): unknown[][] {
  const inputs = readPositionInputs(position, market, options, {
    by: choiceOption(["total", "trade"]),
    tenor: timeOption,
    get: getOption,
  });
  const {
    position: held,
    options: { by, tenor, get },
  } = inputs;
  const change = readMarketChange(inputs.market, marketAfter, elapsed, positionRows(held), inputs.shared.repair);
  if (held.kind === "book") return explainBook(held.book, change, by === "trade", get);
  if (by === "trade") refuse("options", "by=trade needs a book, and the position is a greeks table");
  return explainGreeks(held.greeks, change, tenor, get);
}

/**
 * The mean and standard deviation of the delta-hedged P&L over a horizon, and how much of its variance comes from own gammas, from cross gammas and from their interaction.
 * @customfunction PNL.STDEV PNL.STDEV
 * @param position A book, or a table of greeks.
 * @param market The market table.
 * @param [horizon] The time between hedges, 1BD by default.
 * @param [options] get=<label> for one value; repair=true; expired=skip.
 * @returns A report: mean, stdev, variance, gamma, cross gamma, interaction.
 * @example =XG.PNL.STDEV(book, market, "5BD")
 */
export function pnlStdev(
  position: unknown[][],
  market: unknown[][],
  horizon?: unknown,
  options?: unknown[][],
): unknown[][] {
  const inputs = readPositionInputs(position, market, options, { get: getOption });
  const years = readHorizon(readScalar(horizon, "horizon"), inputs.market);
  const [block, covariance] = [gammaBlock(inputs.position, inputs.market), moveCovariance(inputs.market, years)];
  const { variance, own, cross, interaction } = varianceParts(block, covariance);
  const thetas = greekIfGiven(inputs.position, inputs.market, "theta");
  if (!thetas) refuseAlone(inputs.options.get, ["mean"], "theta");
  return writeReport(
    [
      ["mean", sumOf(thetas ?? []) * years + halfWeighted(block, covariance)],
      ["stdev", Math.sqrt(variance)],
      ["variance", variance],
      ["gamma", own],
      ["cross gamma", cross],
      ["interaction", interaction],
      ...(thetas ? [] : [["note", "no theta column: the mean is before time decay"] as const]),
    ],
    inputs.options.get,
  );
}

/**
 * The P&L that cross gamma earns when the realised correlation differs from the marked one.
 * @customfunction PNL.CORRELATION PNL.CORRELATION
 * @param position A book, or a table of greeks.
 * @param market The market table, with the marked correlations.
 * @param realised One correlation for every pair, or a matrix, either labelled or in the market's order.
 * @param [horizon] The period, 1BD by default.
 * @param [options] repair=true; expired=skip.
 * @returns The P&L over the horizon.
 * @example =XG.PNL.CORRELATION(book, market, 0.8, "1M")
 */
export function pnlCorrelation(
  position: unknown[][],
  market: unknown[][],
  realised: unknown[][],
  horizon?: unknown,
  options?: unknown[][],
): number {
  const { position: held, market: marked } = readPositionInputs(position, market, options, {});
  const sizes = moveSizes(marked, readHorizon(readScalar(horizon, "horizon"), marked));
  const block = gammaBlock(held, marked);
  const actual = readCorrelations(realised, "realised", marked, block.rows);
  const realisedFor = (i: number, j: number): number => actual[block.rows.indexOf(i)][block.rows.indexOf(j)];
  return halfWeighted(block, (i, j) => sizes[i] * sizes[j] * (realisedFor(i, j) - correlation(marked, i, j)));
}

/**
 * The quantities of some instruments that leave the least variance in the delta-hedged P&L, then the stock that flattens delta. The result is a book: stack it under yours with XG.STACK.
 * @customfunction GAMMA.HEDGE GAMMA.HEDGE
 * @param position A book, or a table of greeks.
 * @param instruments A book of candidates. Their quantities are ignored.
 * @param market The market table.
 * @param [options] target=diagonal to zero the own gammas only; horizon=1BD; repair=true; expired=skip.
 * @returns The trades to add.
 * @example =XG.GAMMA.HEDGE(book, {"product","underlying","strike","expiry";"call","A",110,"3M";"call","B",110,"3M";"basket","A, B",100,"3M"}, market)
 */
export function hedgeGamma(
  position: unknown[][],
  instruments: unknown[][],
  market: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readPositionInputs(
    position,
    market,
    options,
    {
      target: choiceOption(HEDGE_TARGETS, { full: "variance", all: "variance" }),
      horizon: readHorizon,
    },
    { apart: true },
  );
  const {
    position: held,
    market: quotes,
    options: { target, horizon },
  } = inputs;
  refuseMixedPosition(held, quotes, target === "variance" ? undefined : positionRows(held));
  const candidates = readInstruments(instruments, quotes, inputs.shared, MOST_HEDGE_INSTRUMENTS);
  const hedge = gammaHedge(gammaBlock(held, quotes), candidates, quotes, target, horizon);
  const deltas = greekIfGiven(held, quotes, "delta");
  const stock = deltaHedge(positionRows(held), deltas ?? [], hedge, quotes);
  if (!deltas) for (const trade of stock) trade.id += ", for the instruments only: the position has no delta column";
  return writeBook([...hedge, ...stock], quotes);
}

/**
 * A basket's vol from its members' vols and correlations, by the moment formula.
 * @customfunction BASKET.VOL BASKET.VOL
 * @param weights Each underlying's share of the basket's value, in the market's order. If none is negative, they are scaled to add up to 1.
 * @param market The market table.
 * @param [options] expiry=1Y, where vols vary by tenor; repair=true.
 * @returns The basket's vol.
 * @example =XG.BASKET.VOL({0.6,0.4}, market)
 */
export function volOfBasket(weights: unknown[][], market: unknown[][], options?: unknown[][]): number {
  const inputs = readMarketInputs(market, options, { expiry: timeOption });
  const shares = readWeights(weights, inputs.market);
  return basketVol(shares, volsTo(inputs.options.expiry, shares, inputs.market), inputs.market);
}

/**
 * The one correlation between every pair of members that gives an index its implied vol.
 * @customfunction IMPLIEDCORR IMPLIEDCORR
 * @param indexVol The index's implied vol.
 * @param weights Each underlying's share of the index's value, in the market's order. If none is negative, they are scaled to add up to 1.
 * @param market The market table. Its correlations are not used.
 * @param [options] expiry=1Y, where vols vary by tenor.
 * @returns The implied correlation.
 * @example =XG.IMPLIEDCORR(0.17, {0.6,0.4}, {"name","spot","vol";"A",100,0.18;"B",80,0.25})
 */
export function impliedCorr(
  indexVol: unknown,
  weights: unknown[][],
  market: unknown[][],
  options?: unknown[][],
): number {
  const inputs = readMarketInputs(market, options, { expiry: timeOption });
  const shares = readWeights(weights, inputs.market);
  const field = readScalar(indexVol, "indexVol");
  const vol = field.vol() || field.fail("it must be above zero, such as 20%");
  return impliedCorrelation(vol, shares, volsTo(inputs.options.expiry, shares, inputs.market));
}
