import { levelAt } from "../../market/curves";
import { type Curve, HIGHEST_VOL, type Market } from "../../market/market";
import { type Quotes, quotesOf, withQuote } from "../../market/quotes";
import { marketVol } from "../../market/smile";
import { nearestRoot } from "../../math/roots";
import { dot, lengthOf } from "../../math/vectors";
import { aged } from "../../valuation/ageing";
import { quantoForward } from "../../products/black";
import type { Contract, Shape } from "../../products/contract";
import { family } from "../../products/family";
import type { Trade } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";
import { levelOf } from "../../valuation/buckets";
import { greeksPricer, tradeGreeks } from "../../valuation/greeks";
import { contractOf, quotingFor, spotsOf } from "../../valuation/pricer";
import { reproject, type Reprojection } from "./reproject";
import { addSensitivities } from "./sensitivities";

/** One underlying's greeks. Delta and gamma are of the at-expiry value, per unit of forward; the rest are present values. */
export interface ReprojectedGreeks {
  delta: number;
  /** The trade's, on its first underlying. So is theta, which is undefined where no Black vol gives the price. */
  vega: number;
  volPart: number;
  rho: number;
  gamma: number;
  theta?: number;
  textbookDelta: number;
  textbookVega: number;
}

/** A number and its derivative to each quote. */
interface Sloped {
  level: number;
  slopes: Float64Array;
}

const FORWARD: Shape = { value: ({ assets }) => assets[0].forward, payoff: ([spot]) => spot };
const DISCOUNT: Shape = { value: ({ discount }) => discount, payoff: ([spot]) => spot };
const quantoShape = family((asset: number, fx: number): Shape => ({
  value: (setting) => quantoForward(setting, asset, fx),
  payoff: (spots) => spots[asset],
}));

interface AtExpiry extends Reprojection {
  quotes: Quotes;
  value: number;
  discount: number;
  forwards: Sloped[];
  /** Only where the trade sees the path. */
  ownRhos?: number[];
}

/** The sum of a vector's parts on the quotes of one curve. */
function alongCurve({ list }: Quotes, vector: ArrayLike<number>, curve: Curve, row: number): number {
  return list.reduce((total, quote, i) => total + (quote.kind === curve && quote.row === row ? vector[i] : 0), 0);
}

/** Sections 3 and 4: the trade's at-expiry value, reprojected on its underlyings' forwards. */
function atExpiry(held: Trade, market: Market, contract: Contract): AtExpiry {
  const trade = held.expiry === Infinity ? { ...held, expiry: 0 } : held;
  const rows = trade.underlyings;
  const quotes = quotesOf(market, rows);
  const sloped = (of: Trade, shape?: Shape): Sloped => {
    const slopes = new Float64Array(quotes.list.length);
    return { level: addSensitivities(of, shape ? { shape, terms: {} } : contract, market, quotes, slopes), slopes };
  };
  const unitOn = (underlyings: number[]): Trade => ({ ...trade, underlyings, quantity: 1 });

  const fx = contract.shape.currency ?? 0;
  const present = sloped(trade);
  const discount =
    trade.expiry > 0 ? sloped(unitOn([rows[fx]]), DISCOUNT) : { level: 1, slopes: present.slopes.map(() => 0) };
  const forwards = rows.map((row, j) =>
    contract.shape.currency === undefined || j === fx
      ? sloped(unitOn([row]), FORWARD)
      : sloped(unitOn(rows), quantoShape(j, fx)),
  );
  const value = present.level / discount.level;
  const gradient = present.slopes.map((slope, i) => (slope - value * discount.slopes[i]) / discount.level);
  // A trade that sees the path has the forwards to all dates as underlyings. They explain every rate and yield, and spot
  // moves them together. The last forward alone would read an exercised put's want of rate risk as a positive delta.
  const seesPath = trade.expiry > 0 && (contract.shape.advance !== undefined || exercisesEarly(trade, market));
  const ownRhos = seesPath ? rows.map((row) => alongCurve(quotes, present.slopes, "rate", row)) : undefined;
  if (seesPath)
    quotes.list.forEach(({ kind }, i) => {
      if (kind !== "rate" && kind !== "yield") return;
      gradient[i] = 0;
      for (const { slopes } of forwards) slopes[i] = 0;
    });
  const parts = reproject(
    gradient,
    forwards.map(({ slopes }) => slopes),
  );

  // What rounding leaves of a forward's residual is not optionality.
  const rounding = (1e-13 * (lengthOf(present.slopes) + Math.abs(value) * lengthOf(discount.slopes))) / discount.level;
  const residual = parts.residual.map((part) => (Math.abs(part) > rounding ? part : 0));
  return { ...parts, residual, vega: lengthOf(residual), quotes, value, discount: discount.level, forwards, ownRhos };
}

/**
 * Equation 100 by differences, along the direction in which this forward rises fastest, and per unit of it. What today's
 * spot has done to the trade stays done, and a bump that would touch a barrier or set a new extreme is not taken.
 */
function gammaAlongDelta(trade: Trade, market: Market, today: AtExpiry, j: number): number {
  const { level, slopes } = today.forwards[j];
  const deviation = levelAt(market.underlyings[trade.underlyings[j]], "vol", trade.expiry) * Math.sqrt(trade.expiry);
  const step = level * Math.max(3e-4 * Math.min(deviation, 1), 1e-9);
  const stateIn = (moved: Market): number[] => aged(trade, market, spotsOf(moved, trade.underlyings), 0).state ?? [];
  const [contract, state] = [contractOf(trade, market), stateIn(market)];
  const names = Object.keys(contract.state ?? {});
  const held = { ...contract, state: contract.state && Object.fromEntries(names.map((name, k) => [name, state[k]])) };

  const bumped = [step, -step].map((move) => {
    const shiftOf = (i: number): number => (move * slopes[i]) / dot(slopes, slopes);
    return today.quotes.list.reduce(
      (moved, quote, i) => (slopes[i] ? withQuote(moved, quote, shiftOf(i)) : moved),
      market,
    );
  });
  const crosses = bumped.map((moved) => stateIn(moved).some((value, k) => value !== state[k]));
  const [up, down] = bumped.map((moved, k) => (crosses[k] && !crosses[1 - k] ? today : atExpiry(trade, moved, held)));
  return (up.deltas[j] - down.deltas[j]) / (up.forwards[j].level - down.forwards[j].level);
}

/** The appendix's equivalent theta: the trade's theta at the one flat vol that gives its price. */
function equivalentTheta(trade: Trade, market: Market, price: number, ownTheta: number): number | undefined {
  if (!quotingFor(trade, market)) return ownTheta;
  const underlying = market.underlyings[trade.underlyings[0]];
  const vol = marketVol(underlying, levelOf(trade, market), trade.expiry);
  const flatAt = greeksPricer(market, ["price", "theta"], { sticky: "flat" })(trade);
  const at = (shift: number): number[] =>
    flatAt([underlying.spot], [vol + shift - levelAt(underlying, "vol", trade.expiry)])[0];
  const miss = (shift: number): number => at(shift)[0] - price;
  const shift = Math.abs(miss(0)) <= 1e-10 * Math.abs(price) ? 0 : nearestRoot(miss, -0.999 * vol, HIGHEST_VOL);
  return shift === undefined ? undefined : at(shift)[1];
}

/** A trade's greeks by reprojection, a set for each of its underlyings. */
export function reprojectedGreeks(trade: Trade, market: Market): ReprojectedGreeks[] {
  const contract = contractOf(trade, market);
  const parts = atExpiry(trade, market, contract);
  const { quotes, value, discount, forwards, deltas, residual } = parts;
  const rows = trade.underlyings;
  const expiry = trade.expiry === Infinity ? 0 : trade.expiry;
  const alongVols = (vector: ArrayLike<number>, row: number): number => alongCurve(quotes, vector, "vol", row);

  const textbook = tradeGreeks(market, ["price", "theta", "delta", "gamma", "vega"])(trade);
  const perForward = spotsOf(market, rows).map((spot, j) => spot / forwards[j].level);
  const textbookDeltas = textbook.map(([, , delta], j) => (delta * perForward[j]) / discount);
  const volParts = rows.map((row) => discount * alongVols(residual, row));
  const shortVol = volParts.reduce((total, part) => total + part) < 0;
  const currency = contract.shape.currency ?? 0;

  return rows.map((row, j) => {
    const [price, theta, , gamma, vega] = textbook[j];
    // Payoffs on more than two assets are European, and for those the bump's limit is the textbook gamma.
    const bumps = expiry > 0 && rows.length <= 2;
    return {
      delta: deltas[j],
      vega: j === 0 ? (shortVol ? -discount : discount) * parts.vega : 0,
      volPart: volParts[j],
      // Equation 53, along this underlying's rate.
      rho: parts.ownRhos?.[j] ?? expiry * discount * (forwards[j].level * deltas[j] - (j === currency ? value : 0)),
      gamma: bumps ? gammaAlongDelta(trade, market, parts, j) : (gamma * perForward[j] ** 2) / discount,
      theta: j === 0 ? equivalentTheta(trade, market, price, theta) : 0,
      textbookDelta: textbookDeltas[j],
      // With the forwards held, which matters only where they depend on vol, as a quanto's does.
      textbookVega:
        vega -
        discount *
          dot(
            textbookDeltas,
            forwards.map(({ slopes }) => alongVols(slopes, row)),
          ),
    };
  });
}
