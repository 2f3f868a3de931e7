// Chicot's review of a deal: its curvature, when that falls, and how it compares with a trade that the desk knows.
import type { CallOptions } from "../../functions/runtime/types";
import { HEDGES } from "../../src/risk/curvature/units";
import type { Underlying } from "../../src/market/market";
import { underlyingsOf } from "../../src/products/trade";
import { type Deal, joinOptions, readDeal, requireSome } from "../inputs/deal";
import { attempt, type Outcome } from "../inputs/outcome";
import type { Given, Reading, Source } from "../inputs/reading";
import { columnOf, type Live, xg } from "../sheets/live";

export const SCALES = ["absolute", "percent"] as const;
export const DEFAULT_RATIO = 2;
export const DEFAULT_PERIODS = 3;
const MOST_PERIODS = 24;

export interface Review extends Deal {
  hedge: (typeof HEDGES)[number];
  scale: (typeof SCALES)[number];
  /** The one or two underlyings whose spots the surfaces move. */
  axes: Underlying[];
  mac: Live;
  periods: Live;
  cc: number;
  maxRatio: Given;
  /** Without the user's own reference there is no verdict. */
  reference?: Source;
  verdict?: Outcome<Live>;
}

export const heldBy = ({ trades, quotes }: Deal): Underlying[] =>
  underlyingsOf(trades).map((row) => quotes.underlyings[row]);

function readAxes(reading: Reading, held: Underlying[]): Underlying[] {
  // The fields are on show only where there is a choice to make.
  if (held.length <= 2) return held;
  const pick = (field: string, among: Underlying[]): Underlying =>
    among.find(({ name }) => name === reading.text(field)) ?? among[0];
  const first = pick("first axis", held);
  const others = held.filter((each) => each !== first);
  return [first, pick("second axis", others)];
}

export async function reviewDeal(reading: Reading, { signal }: CallOptions): Promise<Review> {
  const deal = await readDeal(reading);
  const { book, market } = deal;
  const [hedge, scale] = [reading.choice("hedge", HEDGES), reading.choice("scale", SCALES)];
  const maxRatio = reading.given("ratio limit", reading.field("ratio limit")?.positive() ?? DEFAULT_RATIO);
  const count = reading.field("periods")?.integer(1, MOST_PERIODS) ?? DEFAULT_PERIODS;
  const axes = readAxes(reading, requireSome(heldBy(deal)));
  const options = joinOptions(`hedge=${hedge}`, `scale=${scale}`, deal.options);

  const reference = await reading.optionalTable("reference");
  const [mac, periods, verdict] = await Promise.all([
    xg("MAC", [book, market, options], { signal }),
    xg("CC.PERIODS", [book, market, count, options], { signal }),
    reference &&
      attempt(() => xg("CC.ACCEPT", [book, reference, market, maxRatio.value, options], { signal }), ["reference"]),
  ]);
  const cc = (columnOf(periods, "cc") as number[]).reduce((sum, each) => sum + each, 0);
  return { ...deal, hedge, scale, axes, mac, periods, cc, maxRatio, reference, verdict };
}
