import fc from "fast-check";
import { expect } from "vitest";
import { type Curve, flatUnderlying, marketOf } from "../../../src/market/market";
import type { Terms, Trade } from "../../../src/products/trade";
import { tradeGreeks } from "../../../src/valuation/greeks";
import type { Measure } from "../../../src/valuation/measures";

export const trade = (product: string, terms: Terms, expiry = 1.25, underlyings = [0]): Trade => ({
  id: product,
  product,
  underlyings,
  quantity: 1,
  expiry,
  terms,
});

export const oneAsset = (levels: Partial<Record<Curve, number>> = {}, spot = 100) =>
  marketOf([flatUnderlying("A", spot, { vol: 0.23, rate: 0.041, yield: 0.017, ...levels })]);

export const greek = (of: Trade, market: ReturnType<typeof marketOf>, measure: Measure = "price") =>
  tradeGreeks(market, [measure])(of)[0][0];

/** Within `tolerance` of the expected value, relative to it or to `scale` if that is larger. */
export function expectNear(found: number, expected: number, tolerance: number, scale = 0, what = "") {
  const message = `${what} found ${found}, expected ${expected}`;
  expect(Math.abs(found - expected), message).toBeLessThanOrEqual(tolerance * Math.max(Math.abs(expected), scale));
}

/** Evenly spread, where fc.double would crowd around zero. */
export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => low + ((high - low) * step) / 1e6);

const underlying = (name: string) =>
  fc
    .record({ spot: between(92, 108), vol: between(0.1, 0.5), rate: between(-0.02, 0.08), yield: between(-0.01, 0.06) })
    .map(({ spot, ...levels }) => flatUnderlying(name, spot, levels));

export const anyMarket = fc
  .tuple(underlying("A"), underlying("B"), between(-0.9, 0.9))
  .map(([first, second, correlation]) => marketOf([first, second], correlation));

const type = fc.constantFrom("call", "put");
const strike = between(80, 125);
const option = { type, strike };
const knocked = fc.oneof(
  fc.record({ knock: fc.constantFrom("down-out", "down-in"), barrier: between(70, 90) }),
  fc.record({ knock: fc.constantFrom("up-out", "up-in"), barrier: between(110, 140) }),
);
const rebate = fc.constantFrom(0, 2.5);
const monitoring = fc.constantFrom(0, 1 / 252);
const weights = fc.tuple(between(0.8, 1.2), between(0.8, 1.2));
const joined = (...parts: fc.Arbitrary<object>[]) => fc.tuple(...parts).map((each) => Object.assign({}, ...each));

/** What the property tests must know of a product beside its terms. */
export interface Laws {
  /** Its price grows as this power of its spots and levels. One by default. */
  degree?: number | ((terms: Terms) => number);
  /** The same payoff, typed. */
  twin?: (terms: Terms) => string;
}

const gain = ({ type, strike = 0 }: Terms, level = "S1") => `${type === "put" ? "-" : ""}(${level}-(${strike}))`;
const payout = (terms: Terms, level?: string) => `MAX(${gain(terms, level)},0)`;
const digit = (terms: Terms, level?: string) => `IF(${gain(terms, level)}>0,1,0)`;
const pair = ({ weights }: Terms, between: string) => `${weights![0]}*S1${between}${weights![1]}*S2`;

/** Terms for each product, on spots near 100, with the number of its underlyings. Expiries are half a year or more. */
export const ANY_TERMS: Record<string, [fc.Arbitrary<object>, number, Laws?]> = {
  stock: [fc.constant({}), 1],
  cash: [fc.constant({}), 1, { degree: 0 }],
  forward: [fc.record({ strike }), 1, { twin: (terms) => gain(terms) }],
  vanilla: [fc.record(option), 1, { twin: payout }],
  binary: [fc.record(option), 1, { degree: 0, twin: digit }],
  "self-quanto": [fc.record(option), 1, { twin: (terms) => `${payout(terms)}*S1/${terms.strike}` }],
  power: [
    fc.record({ ...option, power: fc.constantFrom(0.4, 1, 1.5, 2, 3) }),
    1,
    { degree: ({ power }) => power!, twin: (terms) => `${payout(terms)}^${terms.power}` },
  ],
  "log contract": [fc.record({ strike }), 1, { degree: 0, twin: ({ strike }) => `LN(S1/${strike})` }],
  "variance swap": [
    fc.record({ strike: between(0.1, 0.4), start: between(-1, -0.1), soFar: between(0.1, 0.4) }),
    1,
    { degree: 0 },
  ],
  barrier: [joined(fc.record({ ...option, rebate, monitoring }), knocked), 1],
  touch: [
    knocked.chain((terms) => fc.constantFrom(terms, terms.knock.endsWith("in") ? { ...terms, paid: "hit" } : terms)),
    1,
    { degree: 0 },
  ],
  "double barrier": [
    fc.record({
      ...option,
      knock: fc.constantFrom("in", "out"),
      barrier: between(65, 90),
      upperBarrier: between(110, 150),
      monitoring,
    }),
    1,
  ],
  "partial barrier": [
    joined(
      fc.record({ ...option, rebate, monitoring }),
      knocked,
      fc.constantFrom({ end: 0.3 }, { start: 0.2 }, { start: 0.15, end: 0.4 }),
    ),
    1,
  ],
  lookback: [
    fc.oneof(
      fc.record({ type: fc.constant("call"), strike, extreme: between(109, 120) }),
      fc.record({ type: fc.constant("put"), strike, extreme: between(80, 91) }),
      fc.record({ type: fc.constant("call"), extreme: between(80, 91) }),
      fc.record({ type: fc.constant("put"), extreme: between(109, 120) }),
    ),
    1,
  ],
  ladder: [
    fc.oneof(
      fc.record({ type: fc.constant("call"), strike, rung: between(0.5, 10), extreme: between(109, 120) }),
      fc.record({ type: fc.constant("put"), strike, rung: between(0.5, 10), extreme: between(80, 91) }),
    ),
    1,
  ],
  "worst-of binary": [
    fc.record({ ...option, weights }),
    2,
    { degree: 0, twin: (terms) => digit(terms, `MIN(${pair(terms, ",")})`) },
  ],
  "best-of binary": [
    fc.record({ ...option, weights }),
    2,
    { degree: 0, twin: (terms) => digit(terms, `MAX(${pair(terms, ",")})`) },
  ],
  "worst-of": [fc.record({ ...option, weights }), 2, { twin: (terms) => payout(terms, `MIN(${pair(terms, ",")})`) }],
  "best-of": [fc.record({ ...option, weights }), 2, { twin: (terms) => payout(terms, `MAX(${pair(terms, ",")})`) }],
  spread: [
    fc.record({ type, strike: fc.oneof(fc.constant(undefined), between(-20, 20)), weights }),
    2,
    { twin: (terms) => payout(terms, pair(terms, "-")) },
  ],
  basket: [
    fc.record({ ...option, weights: fc.tuple(between(0.3, 0.7), between(0.3, 0.7)) }),
    2,
    { twin: (terms) => payout(terms, pair(terms, "+")) },
  ],
  quanto: [fc.record(option), 2],
  custom: [strike.map((level) => ({ payoff: `IF(S1>${level},SQRT(S1),S1/20)` })), 1, { degree: 0 }],
  autocall: [
    fc.record({
      strike,
      callLevel: between(100, 115),
      barrier: between(60, 80),
      coupon: between(0.01, 0.05),
      fixings: fc.constantFrom(2, 3),
      weights: fc.tuple(between(0.9, 1.1)),
    }),
    1,
    { degree: 0 },
  ],
  asian: [
    joined(
      fc.record({ ...option, fixings: fc.constantFrom(3, 4) }),
      fc.oneof(fc.constant({}), fc.record({ start: between(-1, -0.8), soFar: between(90, 110) })),
    ),
    1,
  ],
};

export function anyTrade(product: string): fc.Arbitrary<Trade> {
  const [terms, count] = ANY_TERMS[product];
  return fc
    .tuple(terms, between(0.5, 2))
    .map(([each, expiry]) => trade(product, each, product === "stock" ? Infinity : expiry, [0, 1].slice(0, count)));
}
