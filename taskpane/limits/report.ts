// A position against its limits, the trades that cure a breach, and where its risk lies by maturity and strike.
import type { CallOptions } from "../../functions/runtime/types";
import { BOX_GREEKS } from "../../src/risk/limits/box";
import { joinOptions } from "../inputs/deal";
import { lifeOf, strikeAt } from "../inputs/levels";
import type { Reading } from "../inputs/reading";
import { type Argument, type Live, numberOf, unplaced, xg } from "../sheets/live";
import { type Cure, findCure } from "./cure";
import type { Stress } from "./stress";
import { type Holding, mapZone, type Zone } from "./zone";

export const TOPOGRAPHY_MEASURES = ["vega", "gamma", "delta", "theta", "vanna", "notional"] as const;

const EXPIRY_EDGES = ["1W", "1M", "3M", "6M", "1Y"];
/** In standard deviations over the book's life. */
const STRIKE_EDGES = [-0.75, -0.25, 0.25, 0.75];

export interface Topography {
  measure: string;
  expiries: string[];
  strikes: number[];
  grid: Live;
}

export interface Checked {
  /** The user's range, or shares of their loss limit. */
  limits: Live;
  check: Live;
  cure: Cure;
}

export interface LimitsReport {
  zone: Zone;
  /** Undefined where the user has given neither limits nor a loss limit. */
  checked?: Checked;
  /** Pasted greeks have no maturities or strikes. */
  topography?: Topography;
}

/** Limits that give each greek an equal share of the loss, as formulas on the stress. Long gamma loses nothing. */
export async function sharedLimits({ underlying, greeks }: Zone, stress: Stress): Promise<(string | Live)[][]> {
  const { loss, spotMove, volMove } = stress;
  const share = { text: `${loss.text}/${BOX_GREEKS.length}`, values: [[numberOf(loss) / BOX_GREEKS.length]] };
  const rows: (string | Live)[][] = [["measure", "underlying", "lower", "upper"]];
  for (const greek of BOX_GREEKS.filter((each) => typeof greeks[each] !== "number")) {
    const most = await xg("LIMIT.MAX", [greek, share, spotMove, volMove]);
    const least = { text: `-${most.text}`, values: [[-numberOf(most)]] };
    rows.push([greek, underlying.name, ...(greek === "gamma" ? [most, "none"] : [least, most])]);
  }
  return rows;
}

/** A loss limit that was only suggested comes from the book, so limits drawn from it would move with each cure. */
async function readLimits(reading: Reading, zone: Zone): Promise<Live | undefined> {
  const own = await reading.optionalTable("limits");
  if (own || zone.breached === undefined) return own;
  const [loss, spotMove, volMove] = [zone.loss, zone.spotMove, zone.volMove].map(({ value }) => unplaced([[value]]));
  const rows = await sharedLimits(zone, { loss, spotMove, volMove });
  return unplaced(rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : numberOf(cell)))));
}

export function bucketArguments(zone: Holding, measure: Argument, expiries: Live, strikes: Live): Argument[] {
  const options = joinOptions(`underlying=${zone.underlying.name}`, zone.options);
  return [zone.book, zone.market, measure, expiries, strikes, options];
}

async function topographyOf(zone: Zone, measure: string, calling: CallOptions): Promise<Topography | undefined> {
  if (!zone.trades) return undefined;
  const life = lifeOf(zone.trades);
  const strikes = [...new Set(STRIKE_EDGES.map((deviations) => strikeAt(zone.underlying, life, deviations)))];
  const args = bucketArguments(zone, measure, unplaced([EXPIRY_EDGES]), unplaced([strikes]));
  return { measure, expiries: EXPIRY_EDGES, strikes, grid: await xg("BUCKETS", args, calling) };
}

export async function reportLimits(reading: Reading, calling: CallOptions): Promise<LimitsReport> {
  const zone = await mapZone(reading, calling);
  const limits = await readLimits(reading, zone);
  const checked = limits && {
    limits,
    check: await xg("LIMITS", [zone.book, zone.market, limits, zone.options], calling),
    cure: await findCure(reading, zone, limits, calling),
  };
  const topography = await topographyOf(zone, reading.choice("topography", TOPOGRAPHY_MEASURES), calling);
  return { zone, checked, topography };
}
