// The static hedges of one trade.
import type { CallOptions } from "../../functions/runtime/types";
import { InputError } from "../../src/errors";
import type { Trade } from "../../src/products/trade";
import { hasRungs } from "../../src/risk/replication/touches";
import { writeBook } from "../../src/tables";
import { type Deal, joinOptions, readDeal } from "../inputs/deal";
import { attempt, type Outcome } from "../inputs/outcome";
import type { Reading } from "../inputs/reading";
import { type Argument, type Live, numberOf, unplaced, xg } from "../sheets/live";
import { readTrade, unwindScenarios } from "./trade";

export const METHODS = ["Carr", "DEK", "Fitted"] as const;
export type Method = (typeof METHODS)[number];

export const DEFAULT_STEPS = 12;
const MOST_STEPS = 250;

export interface Hedge {
  legs: Live;
  cost: number;
  unwind: Live;
}

export interface Comparison extends Deal {
  /** The user's own position, as a trade and as a book. */
  trade: Trade;
  position: Live;
  price: number;
  steps: number;
  /** The user's range, or a table made up in its place. */
  scenarios: Live;
  /** Undefined where the fit finds its own. */
  candidates?: Live;
  /** A ladder or a lookback has Carr's alone. */
  hedges: Partial<Record<Method, Outcome<Hedge>>>;
}

/** The functions take the other side of the user's position, so the legs are what to trade and the gains are theirs. */
export const hedgeOptions = ({ options }: Deal, steps?: number): string =>
  joinOptions("opposite=true", options, steps === undefined ? "" : `steps=${steps}`);

/** `onDeal` is told of the book before a trade is taken from it. */
export async function compareHedges(
  reading: Reading,
  { signal }: CallOptions,
  onDeal?: (deal: Deal) => void,
): Promise<Comparison> {
  const deal = await readDeal(reading, { apart: true });
  onDeal?.(deal);
  const { market, quotes } = deal;
  const trade = readTrade(reading, deal);
  const position = unplaced(writeBook([trade], quotes));
  const carrOnly = hasRungs(trade);
  const steps = (carrOnly ? undefined : reading.field("dek steps"))?.integer(1, MOST_STEPS) ?? DEFAULT_STEPS;
  const own = await reading.optionalTable("unwinds", "scenarios");
  const scenarios = own ?? unplaced(unwindScenarios(trade, quotes));
  const candidates = carrOnly ? undefined : await reading.optionalTable("candidates");

  const options = hedgeOptions(deal);
  const priceOf = async (book: Live): Promise<number> =>
    numberOf(await xg("PRICE", [book, market, deal.options], { signal }));
  const hedgeWith = (id: string, args: Argument[]): Promise<Outcome<Hedge>> =>
    attempt(async () => {
      const legs = await xg(id, [position, market, ...args], { signal });
      const unwind = await xg("UNWIND", [position, legs, market, scenarios, options], { signal });
      return { legs, cost: await priceOf(legs), unwind };
    }, [own ? "scenarios" : "", candidates ? "candidates" : ""]);
  const price = await priceOf(position);
  const Carr = await hedgeWith("CARR", [options]);
  const hedges: Comparison["hedges"] = carrOnly
    ? { Carr }
    : {
        Carr,
        DEK: await hedgeWith("DEK", [hedgeOptions(deal, steps)]),
        Fitted: await hedgeWith("STATIC.FIT", [candidates ?? "auto", scenarios, options]),
      };
  if (Object.values(hedges).every(({ problem }) => problem)) throw new InputError(Carr.problem!);
  return { ...deal, position, trade, price, steps, scenarios, candidates, hedges };
}

/** The methods that apply to the trade, with their places in the list of all, which give them their colours. */
export function hedgesOf({ hedges }: Comparison): (Hedge & { method: Method; index: number })[] {
  return METHODS.flatMap((method, index) =>
    hedges[method]?.value ? [{ ...hedges[method].value, method, index }] : [],
  );
}
