import { forwardDeltaSize, includesPremium, strikeWithDelta } from "../src/market/fx-delta";
import { marketVol } from "../src/market/smile";
import { callOrPut, SINGLE_KNOCKS, type Terms } from "../src/products/trade";
import {
  broadcast,
  type Field,
  getOption,
  optional,
  readConvention,
  readExercise,
  readKnock,
  readMarket,
  readOptions,
  readOptionType,
  readScalar,
  readUnderlying,
  writeReport,
} from "../src/tables";
import { readMeasure, unitsOption } from "../src/tables/measures";
import { readOneOption } from "../src/tables/one-option";
import { impliedVolOf } from "../src/valuation/implied-vol";
import { inUnits, type Units } from "../src/valuation/measures";
import { type OneOption, optionGreeks, smileAdjusted } from "../src/valuation/one-option";

function measured(option: OneOption, field: Field, units: Units): number {
  const measure = readMeasure(field);
  return inUnits(optionGreeks(option, [measure])[0], measure, units, option.spot);
}

function struckOption(
  product: string,
  [type, spot, strike, expiry, vol, rate, income, measure, options]: unknown[],
  terms?: Terms,
): unknown[][] {
  const { units } = readOptions(options, { units: unitsOption });
  const args = { type, spot, strike, expiry, vol, rate, yield: income, measure };
  return broadcast(args, (at) => measured(readOneOption(product, at, terms), at.measure, units));
}

/**
 * A European option's price or greek, by Black-Scholes or Garman-Kohlhagen. Ranges spill a grid.
 * @customfunction VANILLA VANILLA
 * @param type call or put.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M. Zero gives the payoff.
 * @param vol As 20% or 0.2. Zero gives the limit.
 * @param [rate] The interest rate, continuously compounded.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [measure] price (default), delta, gamma, speed, vega, vanna, volga, theta, charm, rho, phi or forward delta.
 * @param [options] units=math (default), desk (per point and per day) or cash.
 * @example =XG.VANILLA("call", 100, {90;100;110}, "3M", 20%, 3%, 1%, {"price","delta"})
 */
export function vanilla(
  type: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate?: unknown[][],
  dividendYield?: unknown[][],
  measure?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  return struckOption("vanilla", [type, spot, strike, expiry, vol, rate, dividendYield, measure, options]);
}

/**
 * An American option's price or greek, to a millionth of spot. Ranges spill a grid.
 * @customfunction AMERICAN AMERICAN
 * @param type call or put.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M. Zero gives the payoff.
 * @param vol As 20% or 0.2. Zero gives the limit.
 * @param [rate] The interest rate, continuously compounded. It may be negative.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [measure] price (default), or any greek of XG.VANILLA.
 * @param [options] units=math (default), desk (per point and per day) or cash.
 * @example =XG.AMERICAN("put", 100, {90;100;110}, "6M", 25%, 5%, 1%, {"price","delta"})
 */
export function american(
  type: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate?: unknown[][],
  dividendYield?: unknown[][],
  measure?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const args = [type, spot, strike, expiry, vol, rate, dividendYield, measure, options];
  return struckOption("vanilla", args, { exercise: "american" });
}

/**
 * The price or a greek of a cash-or-nothing option that pays 1. Ranges spill a grid.
 * @customfunction BINARY BINARY
 * @param type call or put.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M. Zero gives the payoff.
 * @param vol As 20% or 0.2. Zero gives the limit.
 * @param [rate] The interest rate, continuously compounded.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [measure] price (default), or any greek of XG.VANILLA.
 * @param [options] units=math (default), desk (per point and per day) or cash.
 * @example =XG.BINARY("call", 100, 105, "90D", 20%)
 */
export function binary(
  type: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate?: unknown[][],
  dividendYield?: unknown[][],
  measure?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  return struckOption("binary", [type, spot, strike, expiry, vol, rate, dividendYield, measure, options]);
}

/**
 * A barrier option's price or greek. A spot at or past the barrier counts as a touch. Ranges spill a grid.
 * @customfunction BARRIER BARRIER
 * @param type call or put.
 * @param knock down-out, down-in, up-out or up-in.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param barrier The barrier's level.
 * @param expiry Years, or a tenor such as 3M.
 * @param vol As 20% or 0.2.
 * @param [rate] The interest rate, continuously compounded.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [rebate] Paid at the hit by a knock-out, and at expiry by a knock-in that was never touched.
 * @param [measure] price (default), or any greek of XG.VANILLA.
 * @param [options] units=math (default), desk or cash; monitoring=1BD for a barrier that is not watched all the time.
 * @example =XG.BARRIER("call", "down-out", 100, 100, 95, "3M", 20%)
 */
export function barrierOption(
  type: unknown[][],
  knock: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  barrier: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate?: unknown[][],
  dividendYield?: unknown[][],
  rebate?: unknown[][],
  measure?: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const { units, monitoring } = readOptions(options, {
    units: unitsOption,
    monitoring: optional((field) => field.period()),
  });
  return broadcast(
    { type, knock, spot, strike, barrier, expiry, vol, rate, yield: dividendYield, rebate, measure },
    (at) => {
      const terms = {
        knock: readKnock(at.knock, SINGLE_KNOCKS),
        barrier: at.barrier.level(),
        rebate: at.rebate.nonNegative(),
        monitoring,
      };
      return measured(readOneOption("barrier", at, terms), at.measure, units);
    },
  );
}

/**
 * The Black-Scholes vol at which a European or American option has the given price. Ranges spill a grid.
 * @customfunction IMPLIEDVOL IMPLIEDVOL
 * @param type call or put.
 * @param price The option's price, inside its no-arbitrage bounds.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M.
 * @param [rate] The interest rate, continuously compounded.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [exercise] european (default) or american.
 * @example =XG.IMPLIEDVOL("call", 4.77, 100, 100, "90BD")
 */
export function impliedVol(
  type: unknown[][],
  price: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate?: unknown[][],
  dividendYield?: unknown[][],
  exercise?: unknown[][],
): unknown[][] {
  return broadcast({ type, price, spot, strike, expiry, rate, yield: dividendYield, exercise }, (at) => {
    const [optionType, premium] = [readOptionType(at.type), at.price.number()];
    const market = { expiry: at.expiry.timeAhead(), spot: at.spot.positive(), yield: at.yield.rate() };
    const terms = { type: optionType, strike: at.strike.level(), exercise: readExercise(at.exercise) };
    const option = { product: "vanilla", terms, ...market, rate: at.rate.rate() };
    return impliedVolOf(option, premium, (advice) => at.price.fail(advice));
  });
}

/**
 * The strike of the FX option that has the given delta. Ranges spill a grid.
 * @customfunction FX.STRIKE FX.STRIKE
 * @param type call or put.
 * @param delta As 25% or 0.25. Its sign is ignored.
 * @param spot The exchange rate.
 * @param expiry Years, or a tenor such as 3M.
 * @param vol The vol at that strike.
 * @param [rate] The rate of the currency that spot is quoted in.
 * @param [foreignRate] The other currency's rate.
 * @param [convention] spot (default), forward, spot premium or forward premium.
 * @example =XG.FX.STRIKE({"put";"call"}, 25%, 1.1, "3M", 8%, 4%, 2%)
 */
export function fxStrike(
  type: unknown[][],
  delta: unknown[][],
  spot: unknown[][],
  expiry: unknown[][],
  vol: unknown[][],
  rate?: unknown[][],
  foreignRate?: unknown[][],
  convention?: unknown[][],
): unknown[][] {
  return broadcast({ type, delta, spot, expiry, vol, rate, yield: foreignRate, convention }, (at) => {
    const [sign, quoted, time] = [
      callOrPut({ type: readOptionType(at.type) }),
      readConvention(at.convention),
      at.expiry.timeAhead(),
    ];
    const typed = at.delta.number() || at.delta.fail("no strike has a delta of zero");
    if (Math.abs(typed) >= 1) at.delta.lacksPercentSign("a delta's size must be below 1");
    const income = at.yield.rate() * time;
    const size = forwardDeltaSize(quoted, typed, income);
    if (size >= 1 && !includesPremium(quoted))
      at.delta.fail(`with this yield, a spot delta's size must be below ${Math.exp(-income).toPrecision(6)}`);
    const deviation = at.vol.positiveVol() * Math.sqrt(time);
    return (
      at.spot.positive() * Math.exp(at.rate.rate() * time - income + strikeWithDelta(quoted, sign, size, deviation))
    );
  });
}

/**
 * The market's vol at a strike and an expiry, from its smile and term structure. Ranges spill a grid.
 * @customfunction VOL VOL
 * @param market The market table.
 * @param underlying Its name.
 * @param strike The strike.
 * @param expiry Years, a tenor such as 3M, or a date.
 * @example =XG.VOL({"name","spot","vol","skew";"A",100,0.2,-0.1}, "A", {90;100;110}, {"3M","1Y"})
 */
export function volAt(
  market: unknown[][],
  underlying: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
): unknown[][] {
  // No correlation is used here, so a matrix that needs repair is no reason to refuse.
  const quotes = readMarket(market, { repair: true });
  return broadcast({ underlying, strike, expiry }, (at) =>
    marketVol(quotes.underlyings[readUnderlying(at.underlying, quotes)], at.strike.level(), at.expiry.time(quotes)),
  );
}

/**
 * A vanilla's delta and gamma when its vol moves along a smile that is quoted in delta.
 * @customfunction SMILE.ADJUST SMILE.ADJUST
 * @param type call or put.
 * @param spot The underlying's price.
 * @param strike The strike.
 * @param expiry Years, or a tenor such as 3M.
 * @param vol The vol at this strike.
 * @param rate The interest rate, continuously compounded.
 * @param dividendYield The dividend yield, or the foreign rate.
 * @param slope The change in vol per unit of delta.
 * @param [convexity] The change in that slope per unit of delta.
 * @param [options] get=<label> for one value.
 * @example =XG.SMILE.ADJUST("call", 44.05, 44.5, "3M", 5%, 6%, 4.5%, -0.02, 0.1)
 */
export function smileAdjust(
  type: unknown,
  spot: unknown,
  strike: unknown,
  expiry: unknown,
  vol: unknown,
  rate: unknown,
  dividendYield: unknown,
  slope: unknown,
  convexity?: unknown,
  options?: unknown[][],
): unknown[][] {
  const { get } = readOptions(options, { get: getOption });
  const option = readOneOption("vanilla", {
    type: readScalar(type, "type"),
    spot: readScalar(spot, "spot"),
    strike: readScalar(strike, "strike"),
    expiry: readScalar(expiry, "expiry"),
    vol: readScalar(vol, "vol"),
    rate: readScalar(rate, "rate"),
    yield: readScalar(dividendYield, "yield"),
  });
  const greeks = smileAdjusted(
    option,
    readScalar(slope, "slope").number(),
    readScalar(convexity, "convexity").number(),
  );
  return writeReport(
    [
      ["delta", greeks.delta],
      ["gamma", greeks.gamma],
      ["smile delta", greeks.smileDelta],
      ["smile gamma", greeks.smileGamma],
      ["smile gamma (Mitra)", greeks.mitraGamma],
    ],
    get,
  );
}
