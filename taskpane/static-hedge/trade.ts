// The trade to hedge, and the markets in which the hedge might have to be unwound.
import { InputError } from "../../src/errors";
import { levelAt } from "../../src/market/curves";
import type { Market, Underlying } from "../../src/market/market";
import { OPTION_TYPES, SINGLE_KNOCKS, type Trade, underlyingsOf } from "../../src/products/trade";
import { hasRungs, whySettled } from "../../src/risk/replication/touches";
import { readScalar } from "../../src/tables";
import type { Deal } from "../inputs/deal";
import { strikeAt } from "../inputs/levels";
import type { Reading } from "../inputs/reading";
import { percent, significant } from "../numbers";
import type { CellValue } from "../workbook/workbook";
import { chosenIn, offersIn, TYPED } from "./choice";

export const DEFAULT_EXPIRY = "3M";

/** The shares of its life that a trade has left in the scenarios. */
const LIFE_LEFT = [0.75, 0.5, 0.25];
const VOL_CHANGE = 0.25;

export const unwindLevel = (trade: Trade): string => (hasRungs(trade) ? "a rung" : "the barrier");

export const firstUnderlying = ({ trades }: Deal): number => underlyingsOf(trades)[0] ?? 0;

/** Half a standard deviation away over three months, which is about Allen's 95%. */
export function defaultBarrier(underlying: Underlying, knock: string): number {
  return strikeAt(underlying, 0.25, knock.startsWith("up") ? 0.5 : -0.5);
}

function typedTrade(reading: Reading, deal: Deal): Trade {
  const row = firstUnderlying(deal);
  const underlying = deal.quotes.underlyings[row];
  const knock = reading.choice("knock", SINGLE_KNOCKS);
  const terms = {
    type: reading.choice("type", OPTION_TYPES),
    knock,
    strike: reading.field("strike")?.level() ?? underlying.spot,
    barrier: reading.field("barrier")?.level() ?? defaultBarrier(underlying, knock),
  };
  const life = reading.field("expiry") ?? readScalar(DEFAULT_EXPIRY, "expiry");
  const expiry = life.time(deal.quotes) || life.fail("it must be later than now, such as 3M");
  const size = reading.field("quantity");
  const quantity = size ? size.number() || size.fail("it must be the size, negative if sold") : -1;
  return { id: "1", product: "barrier", underlyings: [row], quantity, expiry, terms };
}

/** The user's position to hedge: a row of the book, or else the barrier typed into the pane. */
export function readTrade(reading: Reading, deal: Deal): Trade {
  const chosen = chosenIn(reading.text("trade"), offersIn(deal), deal);
  if (chosen === "lost")
    throw new InputError("The trade that you chose is no longer in the book. Choose one.", { argument: "trade" });
  const trade = chosen === TYPED ? typedTrade(reading, deal) : chosen.trade;
  const settled = whySettled(trade, deal.quotes);
  if (!settled) return trade;
  const [whose, argument] = chosen === TYPED ? ["this trade", "barrier"] : [`trade ${trade.id}`, "trade"];
  throw new InputError(`In ${whose}, ${settled}.`, { argument });
}

/**
 * Today's vol, and vol and skew each moved both ways, at three dates and on each barrier or the next rung. They are all
 * relative, so that on a sheet they follow the trade and the market.
 */
export function unwindScenarios(trade: Trade, market: Market): CellValue[][] {
  // A shift as large as the vol suits currencies and shares alike.
  const shift = significant(levelAt(market.underlyings[trade.underlyings[0]], "vol", trade.expiry), 2);
  const changes = [
    ["same vol", 1, 0],
    ["vol down", 1 - VOL_CHANGE, 0],
    ["vol up", 1 + VOL_CHANGE, 0],
    ["skew down", 1, -shift],
    ["skew up", 1, shift],
  ];
  const header = ["name", "life left", "vol multiple", "skew shift"];
  const rows = LIFE_LEFT.flatMap((share) =>
    changes.map(([change, ...levels]) => [`${percent(share)} left, ${change}`, share, ...levels]),
  );
  const levels = hasRungs(trade) ? ["next rung"] : trade.terms.upperBarrier ? ["lower", "upper"] : [];
  if (levels.length === 0) return [header, ...rows];
  const at = (level: string): CellValue[][] =>
    rows.map(([name, ...cells]) => [
      levels.length > 1 ? `${level}: ${String(name).replace(" left", "")}` : name,
      ...cells,
      level,
    ]);
  return [[...header, "barrier"], ...levels.flatMap(at)];
}
