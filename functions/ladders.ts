import { underlyingsOf } from "../src/products/trade";
import {
  choiceOption,
  type Field,
  readBookInputs,
  readScalar,
  readVector,
  refuseAbove,
  refuseLargeResult,
  timeOption,
  underlyingOption,
  writeGrid,
  writeTable,
} from "../src/tables";
import { readEdges } from "../src/tables/buckets";
import { GREEK_OPTIONS, readMeantUnderlying, readMeasure } from "../src/tables/measures";
import { bucketed } from "../src/valuation/buckets";
import { refuseMixedCurrencies } from "../src/valuation/currency";
import { deltaBumps } from "../src/valuation/delta-bumps";
import { lowestVol, scenarioGrid } from "../src/valuation/scenarios";

/**
 * A book's delta, exactly and by up, down and average bumps, with each bump's error as a delta and as a change of vol.
 * @customfunction DELTA.BUMPS DELTA.BUMPS
 * @param book The trades, a row each.
 * @param market The market table.
 * @param shift The bump, as a share of spot: 1% or 0.01.
 * @param [underlying] Needed where the book has several.
 * @param [options] kind=multiplicative (default) or additive, for a bump in points of spot; sticky=strike (default) or moneyness.
 * @example =XG.DELTA.BUMPS(book, market, 1%, "A")
 */
export function bumpedDeltas(
  book: unknown[][],
  market: unknown[][],
  shift: unknown,
  underlying?: unknown,
  options?: unknown[][],
): unknown[][] {
  const kinds = choiceOption(["multiplicative", "additive"], { relative: "multiplicative", absolute: "additive" });
  const {
    book: trades,
    market: quotes,
    options: { kind, sticky },
  } = readBookInputs(book, market, options, { kind: kinds, sticky: GREEK_OPTIONS.sticky }, { apart: true });
  const row = readMeantUnderlying(readScalar(underlying, "underlying"), quotes, underlyingsOf(trades));
  refuseMixedCurrencies(trades, quotes, [row]);
  const [field, { spot }] = [readScalar(shift, "shift"), quotes.underlyings[row]];
  const step = field.positive() * (kind === "additive" ? 1 : spot);
  if (step >= spot && kind === "additive") field.fail(`it must be below the spot, ${spot}`);
  if (step >= spot) field.lacksPercentSign("it must be below 100%, unless the option kind=additive is given");
  if (step < 1e-9 * spot) field.fail("a bump under a billionth of spot is lost in rounding, so give a larger one");
  return writeTable(
    ["method", "delta", "delta spread", "vol spread"],
    deltaBumps(trades, quotes, row, step, { sticky }).map(({ method, delta, deltaSpread, volSpread }) => ({
      method,
      delta,
      "delta spread": deltaSpread,
      "vol spread": volSpread,
    })),
  );
}

/** Trades × scenarios. At a few million valuations a second, this is about a minute's work. */
const MOST_REVALUATIONS = 100_000_000;

/**
 * A grid of P&L by full revaluation, with spot shifts down and vol shifts across.
 * @customfunction SCENARIOS SCENARIOS
 * @param book The trades, a row each.
 * @param market The market table.
 * @param spotShifts Relative shifts, such as -10%.
 * @param volShifts Absolute shifts: 2% is two vol points.
 * @param [options] underlying=A moves that one alone; measure=delta (or any greek) gives its level, summed over what moves; time=1W lets time pass, with fixings, barriers and expiries on the way; units; sticky.
 * @example =XG.SCENARIOS(book, market, {-0.05;0;0.05}, {-0.02,0,0.02})
 */
export function scenarios(
  book: unknown[][],
  market: unknown[][],
  spotShifts: unknown[][],
  volShifts: unknown[][],
  options?: unknown[][],
): number[][] {
  const spec = {
    ...GREEK_OPTIONS,
    underlying: underlyingOption,
    measure: (field: Field) => readMeasure(field),
    time: timeOption,
  };
  const inputs = readBookInputs(book, market, options, spec, { apart: true });
  const { underlying, measure, time, units, sticky } = inputs.options;
  const moved = underlying === undefined ? underlyingsOf(inputs.book) : [underlying];
  refuseMixedCurrencies(inputs.book, inputs.market, underlying === undefined || time > 0 ? undefined : moved);
  const floor = Math.min(...moved.map((row) => lowestVol(inputs.book, inputs.market, row)));

  const down = readVector(spotShifts, "spotShifts").map((field) =>
    field.number() > -1 && field.number() < 5
      ? field.number()
      : field.lacksPercentSign("a spot shift must be between -100% and 500%"),
  );
  const across = readVector(volShifts, "volShifts").map((field) => {
    const shift = field.number();
    if (Math.abs(shift) >= 1) field.lacksPercentSign("a vol shift must be under 100 points");
    return floor + shift >= -1e-12 ? shift : field.fail(`it takes a vol of ${Number(floor.toPrecision(6))} below zero`);
  });
  refuseLargeResult(down.length, across.length, "spotShifts");
  refuseAbove(MOST_REVALUATIONS, down.length * across.length * inputs.book.length, "trades × scenarios", "book");
  const shifts = { spotShifts: down, volShifts: across, moved, measure, units };
  return scenarioGrid(inputs.book, inputs.market, shifts, { elapsed: time, sticky });
}

/**
 * A greek or the net notional, with expiry buckets down and strike buckets across.
 * @customfunction BUCKETS BUCKETS
 * @param book The trades, a row each.
 * @param market The market table.
 * @param measure A greek, price or notional.
 * @param expiries Inclusive upper edges, such as 1M, 3M and 1Y. A last bucket takes the rest, and stock falls in the first.
 * @param [strikes] Inclusive upper edges. A trade falls at its strike over its weight. With no strike it falls at its barrier, or else at spot.
 * @param [options] underlying=A counts that one alone, and otherwise all are summed; units; sticky.
 * @example =XG.BUCKETS(book, market, "vega", {"1M";"6M"}, {100,110}, "units=desk")
 */
export function buckets(
  book: unknown[][],
  market: unknown[][],
  measure: unknown,
  expiries: unknown[][],
  strikes?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readBookInputs(
    book,
    market,
    options,
    { ...GREEK_OPTIONS, underlying: underlyingOption },
    { apart: true },
  );
  const { units, sticky, underlying } = inputs.options;
  refuseMixedCurrencies(inputs.book, inputs.market, underlying === undefined ? undefined : [underlying]);
  const wanted = readMeasure(readScalar(measure, "measure"), ["notional"]);
  const down = readEdges(expiries, "expiries", (field) => field.time(inputs.market));
  const across = readEdges(strikes, "strikes", (field) => field.number());
  refuseLargeResult(down.labels.length + 1, across.labels.length + 1, "expiries");
  const bucketing = { expiries: down.levels, strikes: across.levels, measure: wanted, units, underlying };
  const grid = bucketed(inputs.book, inputs.market, bucketing, { sticky });
  return writeGrid("expiry", down.labels, across.labels, grid);
}
