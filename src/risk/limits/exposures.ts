import type { Market } from "../../market/market";
import type { Sticky } from "../../products/contract";
import type { Trade } from "../../products/trade";
import { pairsAmong } from "../../valuation/graph";
import { tradeGreeks } from "../../valuation/greeks";
import { inUnits, type Measure, MEASURES, type Units } from "../../valuation/measures";
import type { Position } from "../../valuation/pasted-greeks";
import { positionCegas, positionGammas, positionGreeks, positionRows } from "../../valuation/position";
import { spotsOf } from "../../valuation/pricer";

/** The measures that belong to a pair of underlyings. */
const PAIR_MEASURES = ["cross gamma", "dollar cross gamma", "cega"] as const;
/** What may be limited besides the greeks of one underlying. */
export const OTHER_MEASURES = ["dollar gamma", ...PAIR_MEASURES] as const;
export type LimitMeasure = Measure | (typeof OTHER_MEASURES)[number];

/** A measure on one market row or on a pair, lower row first. With no rows it is the total over all. */
export interface Exposure {
  measure: LimitMeasure;
  rows: readonly number[];
}

export interface Measuring {
  units: Units;
  sticky: Sticky;
}

/** The share of a gross exposure that adding up its parts may leave behind. */
export const ROUNDING = 1e-12;

type Greek = Measure | "cega";

/** Is given a part of the exposure at `index`. */
type Tally = (index: number, part: number) => void;

export function isPairMeasure(measure: LimitMeasure): boolean {
  return PAIR_MEASURES.some((each) => each === measure);
}

/** The mathematical greek behind a measure. */
function greekOf(measure: LimitMeasure): Greek {
  return measure === "dollar gamma" || measure === "cross gamma" || measure === "dollar cross gamma"
    ? "gamma"
    : measure;
}

/** Takes a greek, on one market row or on a pair, to each of the exposures that it is part of. */
class Router {
  readonly ofOne: Measure[];
  private readonly ofPairs = new Set<Greek>();
  private readonly indexes = new Map<string, number[]>();

  constructor(
    private readonly market: Market,
    private readonly wanted: readonly Exposure[],
    private readonly units: Units,
  ) {
    const ofOne = new Set<Greek>();
    wanted.forEach(({ measure, rows }, index) => {
      const [greek, pair] = [greekOf(measure), isPairMeasure(measure)];
      (pair ? this.ofPairs : ofOne).add(greek);
      const key = `${greek} ${pair} ${rows}`;
      this.indexes.set(key, [...(this.indexes.get(key) ?? []), index]);
    });
    this.ofOne = MEASURES.filter((measure) => ofOne.has(measure));
  }

  route(greek: Greek, rows: readonly number[], value: number, tally: Tally): void {
    const [spot, other = spot] = spotsOf(this.market, rows);
    for (const scope of [rows, []])
      for (const index of this.indexes.get(`${greek} ${rows.length > 1} ${scope}`) ?? []) {
        const { measure } = this.wanted[index];
        if (measure === "dollar gamma") tally(index, 0.5 * value * spot * spot);
        else if (measure === "dollar cross gamma") tally(index, value * spot * other);
        else tally(index, inUnits(value, greek, this.units, spot, other));
      }
  }

  routePairs(position: Position, tally: Tally): void {
    const rows = positionRows(position);
    for (const greek of this.ofPairs) {
      const matrix = (greek === "cega" ? positionCegas : positionGammas)(position, this.market);
      for (const [i, j] of pairsAmong(rows.length)) this.route(greek, [rows[i], rows[j]], matrix[i][j], tally);
    }
  }
}

/** Tallies a trade's part in each of the exposures. */
export function tradeExposures(
  market: Market,
  wanted: readonly Exposure[],
  { units, sticky }: Measuring,
): (trade: Trade, tally: Tally) => void {
  const router = new Router(market, wanted, units);
  const greeksOf = router.ofOne.length > 0 ? tradeGreeks(market, router.ofOne, { sticky }) : () => [];
  return (trade, tally) => {
    const rows = trade.underlyings;
    greeksOf(trade).forEach((greeks, i) =>
      greeks.forEach((value, m) => router.route(router.ofOne[m], [rows[i]], value, tally)),
    );
    if (rows.length > 1) router.routePairs({ kind: "book", book: [trade] }, tally);
  };
}

/** Each exposure, and the sum of its parts' sizes. */
export function positionExposures(
  position: Position,
  market: Market,
  wanted: readonly Exposure[],
  measuring: Measuring,
): { net: number; gross: number }[] {
  const totals = wanted.map(() => ({ net: 0, gross: 0 }));
  const tally: Tally = (index, part) => {
    totals[index].net += part;
    totals[index].gross += Math.abs(part);
  };
  if (position.kind === "greeks") {
    const [router, rows] = [new Router(market, wanted, measuring.units), positionRows(position)];
    positionGreeks(position, market, router.ofOne).forEach((values, m) =>
      values.forEach((value, i) => router.route(router.ofOne[m], [rows[i]], value, tally)),
    );
    router.routePairs(position, tally);
  } else {
    const exposuresOf = tradeExposures(market, wanted, measuring);
    for (const trade of position.book) exposuresOf(trade, tally);
  }
  return totals;
}
