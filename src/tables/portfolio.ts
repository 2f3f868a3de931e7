import { refuse } from "../errors";
import { levelAt, variesByTenor } from "../market/curves";
import type { Market } from "../market/market";
import { sumOf } from "../math/sum";
import type { MarketChange } from "../risk/explain/change";
import type { Book } from "../products/trade";
import { readScalar, readVector } from "./arguments";
import { type BookReading, readBook } from "./book";
import { refuseAbove } from "./capacity";
import { yearsBetween } from "./dates";
import type { Field } from "./field";
import { readMarket } from "./market";
import { underlyingNamed } from "./underlyings";

const BUSINESS_DAY = 1 / 252;

export function readHorizon(field: Field, market?: Market, ifBlank: number = BUSINESS_DAY): number {
  return field.blank ? ifBlank : field.period(market) || field.fail("it must be later than now, such as 1BD");
}

export function readInstruments(cells: unknown, market: Market, reading: BookReading, most: number): Book {
  const instruments = readBook(cells, market, { ...reading, argument: "instruments", unitsOnly: true });
  refuseAbove(most, instruments.length, "instruments", "instruments");
  return instruments;
}

/** The later market in the order of the earlier. It must have the underlyings of `needed`, and any others stay put. */
export function readMarketChange(
  before: Market,
  afterCells: unknown,
  elapsedCells: unknown,
  needed: readonly number[],
  repair: boolean,
): MarketChange {
  const typed = readMarket(afterCells, { repair, argument: "marketAfter" });
  const places = before.underlyings.map(({ name }) => underlyingNamed(name, typed));
  const missing = needed.find((row) => places[row] < 0);
  if (missing !== undefined)
    refuse("marketAfter", `it has no ${before.underlyings[missing].name}, which the position holds. Add its row`);
  const after = {
    ...typed,
    underlyings: places.map((place, row) => typed.underlyings[place] ?? before.underlyings[row]),
    correlations: places.map((first) => places.map((second) => typed.correlations[first]?.[second] ?? NaN)),
  };
  const given = readScalar(elapsedCells, "elapsed");
  const dated = before.asof !== undefined && after.asof !== undefined ? yearsBetween(before.asof, after.asof) : 0;
  if (dated < 0) refuse("marketAfter", "its asof date is before the market's. Give the earlier market first");
  return { before, after, elapsed: given.blank ? dated : given.period(before) };
}

/** Value shares in market order. Those of a long-only basket are scaled to add up to one, so amounts will do. */
export function readWeights(cells: unknown, market: Market): number[] {
  const count = market.underlyings.length;
  const fields = readVector(cells, "weights");
  const weights = fields.length === 1 ? fields[0].numbers() : fields.map((field) => field.sized());
  if (weights.every((weight) => weight === 0))
    refuse("weights", "they are all blank or 0; give each underlying's share of the basket's value");
  if (weights.length < count || weights.slice(count).some((weight) => weight !== 0)) {
    refuse(
      "weights",
      `found ${weights.length}; there must be one for each of the market's ${count} underlyings, in its order. Write 0 for one that is not in the basket`,
    );
  }
  const total = weights.some((weight) => weight < 0) ? 1 : sumOf(weights);
  return weights.slice(0, count).map((weight) => weight / total);
}

/** The at-the-money vols to an expiry, which may be left out if those with a weight have no term structure. */
export function volsTo(expiry: number, weights: readonly number[], market: Market): number[] {
  return market.underlyings.map((underlying, row) => {
    if (expiry === 0 && weights[row] !== 0 && variesByTenor(underlying, "vol"))
      refuse("options", `the vol of ${underlying.name} varies by tenor. Say which to use, as in expiry=1Y`);
    return levelAt(underlying, "vol", expiry);
  });
}
