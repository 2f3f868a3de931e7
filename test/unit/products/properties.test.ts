import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { levelAt, withUnderlying } from "../../../src/market/curves";
import { type Market, marketOf } from "../../../src/market/market";
import { PRODUCTS } from "../../../src/products/catalogue";
import type { Trade } from "../../../src/products/trade";
import { bookCegas, greeksPricer, tradeGreeks } from "../../../src/valuation/greeks";
import { type Measure, MEASURES } from "../../../src/valuation/measures";
import { tradeValue } from "../../../src/valuation/pricer";
import { bookSlopes } from "../../../src/valuation/surface";
import { ANY_TERMS, anyMarket, anyTrade, between, expectNear, trade } from "../support/trades";
import { withShift } from "../support/shift";

const check = (property: fc.IProperty<never[]> | fc.IProperty<unknown[]>, numRuns = 25) =>
  fc.assert(property as fc.IProperty<unknown[]>, { seed: 7, numRuns, endOnFailure: true });

const smiled = fc
  .tuple(anyMarket, between(-0.1, 0.05), between(0.01, 0.1))
  .map(([market, skew, smile]) => withShift(withShift(market, 0, "skew", skew), 0, "smile", smile));

it("has terms to try for every product with a formula", () => {
  const names = PRODUCTS.map(({ name }) => name);
  expect([...Object.keys(ANY_TERMS), "custom", "autocall", "asian"].sort()).toEqual(names.sort());
});

/** Each greek is the slope of a lower one, as one variable moves. */
const SLOPES: [Measure, Measure, "spot" | "vol" | "rate" | "yield" | "time"][] = [
  ["delta", "price", "spot"],
  ["gamma", "delta", "spot"],
  ["speed", "gamma", "spot"],
  ["vega", "price", "vol"],
  ["vanna", "delta", "vol"],
  ["volga", "vega", "vol"],
  ["rho", "price", "rate"],
  ["phi", "price", "yield"],
  ["theta", "price", "time"],
  ["charm", "delta", "time"],
];

describe.each([...Object.keys(ANY_TERMS), "american"])("%s", (kind) => {
  const product = kind === "american" ? "vanilla" : kind;
  const exercise = kind === "american" ? ({ exercise: "american" } as const) : {};
  const anyOfKind = anyTrade(product).map((held) => ({ ...held, terms: { ...held.terms, ...exercise } }));
  // An American's premium is bumped, and its boundary is solved to fewer digits than a formula has.
  const tolerance = kind === "american" ? 1e-3 : 1e-5;

  it("has greeks that match bumps", () => {
    const holds = (held: Trade, market: Market) => {
      const spots = held.underlyings.map((row) => market.underlyings[row].spot);
      // Half a day on, so that time can be bumped both ways.
      const at = (variable: string, i: number, bump: number) => {
        const moved = variable === "rate" || variable === "yield" ? withShift(market, i, variable, bump) : market;
        const elapsed = 0.001 + (variable === "time" ? bump : 0);
        const only = (size: number) => spots.map((_, j) => (i === j ? size : 0));
        const shifted = only(variable === "spot" ? bump : 0).map((move, j) => spots[j] + move);
        return greeksPricer(moved, MEASURES, { elapsed })(held)(shifted, only(variable === "vol" ? bump : 0));
      };
      const exact = at("", 0, 0);
      const size = Math.abs(exact[0][0]) + 100 * Math.abs(exact[0][1]) + 1e-6;
      for (const i of held.underlyings)
        for (const [measure, lower, variable] of SLOPES) {
          if (measure === "theta" && i > 0) continue;
          const bump = variable === "spot" ? 1e-3 : 1e-5;
          const [up, down] = [bump, -bump].map(
            (by) => at(variable, i, by)[lower === "price" ? 0 : i][MEASURES.indexOf(lower)],
          );
          const perSpot = { delta: 1, vanna: 1, charm: 1, gamma: 2, speed: 3 }[measure as string] ?? 0;
          expectNear(
            exact[i][MEASURES.indexOf(measure)],
            (up - down) / (2 * bump),
            tolerance,
            size / 30 ** perSpot,
            measure,
          );
        }
    };
    check(fc.property(anyOfKind, anyMarket, holds), 12);
  });

  it("solves the Black-Scholes equation", () => {
    const holds = (held: Trade, market: Market) => {
      const rows = held.underlyings;
      const [spots, vols, rates, yields] = [
        rows.map((row) => market.underlyings[row].spot),
        ...(["vol", "rate", "yield"] as const).map((curve) =>
          rows.map((row) => levelAt(market.underlyings[row], curve, 1)),
        ),
      ];
      const covariance = (i: number, j: number) => market.correlations[i][j] * vols[i] * vols[j];
      const drifts = rows.map((i) => rates[i] - yields[i] - (product === "quanto" && i === 0 ? covariance(0, 1) : 0));
      const { deltas, gammas } = bookSlopes([held], market, rows);
      const [[price, theta]] = tradeGreeks(market, ["price", "theta"])(held);
      // Where it is exercised, it is no longer held.
      if (kind === "american" && gammas[0][0] === 0) return;
      const terms = [
        theta,
        // A share's yield is paid to its holder, and is not in its price.
        product === "stock" ? yields[0] * price : 0,
        -rates[product === "quanto" ? 1 : 0] * price,
        ...rows.map((i) => drifts[i] * spots[i] * deltas[i]),
        ...rows.flatMap((i) => rows.map((j) => (covariance(i, j) * spots[i] * spots[j] * gammas[i][j]) / 2)),
      ];
      expectNear(
        terms.reduce((a, b) => a + b),
        0,
        1e-7,
        Math.max(1e-6, ...terms.map(Math.abs)),
      );
    };
    check(fc.property(anyOfKind, anyMarket, holds));
  });

  if (ANY_TERMS[product][1] === 2)
    it("has a cega that matches a bump", () => {
      const holds = (held: Trade, market: Market) => {
        const at = (bump: number) => tradeValue(held, marketOf(market.underlyings, market.correlations[0][1] + bump));
        expectNear(bookCegas([held], market, [0, 1])[0][1], (at(1e-4) - at(-1e-4)) / 2e-4, 1e-5, at(0));
      };
      check(fc.property(anyTrade(product), anyMarket, holds), 10);
    });
  // A variance swap's gamma is to a move that counts as a return, which re-marking the market's spot is not.
  else if (product !== "variance swap")
    it("moves with its smile when the market's spot is re-marked", () => {
      const holds = (held: Trade, market: Market) => {
        const { spot } = market.underlyings[0];
        const at = (bump: number) =>
          tradeGreeks(withUnderlying(market, 0, { spot: spot + bump }), ["price", "delta", "gamma"], {
            sticky: "moneyness",
          })(held)[0];
        const [down, [price, delta, gamma], up] = [-1e-3, 0, 1e-3].map(at);
        expectNear(delta, (up[0] - down[0]) / 2e-3, tolerance, Math.abs(price) / 30 + 1e-8);
        expectNear(gamma, (up[1] - down[1]) / 2e-3, tolerance, Math.abs(price) / 900 + 1e-8);
      };
      check(fc.property(anyOfKind, smiled, holds), 8);
    });
});

describe("parities, on a smile", () => {
  const changed = (held: Trade, terms: object, product = held.product) => ({
    ...held,
    product,
    terms: { ...held.terms, ...terms },
  });
  const bothTypes = (held: Trade, market: Market) =>
    ["call", "put"].map((type) => tradeValue(changed(held, { type }), market));

  it("call − put = forward, and binary call + binary put = cash", () => {
    const holds = (held: Trade, market: Market) => {
      const [[call, put], [above, below]] = [held, changed(held, {}, "binary")].map((each) => bothTypes(each, market));
      expectNear(call - put, tradeValue(changed(held, {}, "forward"), market), 1e-12, 100);
      expectNear(above + below, tradeValue(changed(held, {}, "cash"), market), 1e-12);
    };
    check(fc.property(anyTrade("vanilla"), smiled, holds));
  });

  it.each(["barrier", "double barrier", "partial barrier", "touch"])("%s: in + out has no barrier", (product) => {
    const holds = (held: Trade, market: Market) => {
      const [knockIn, knockOut] = ["in", "out"].map((effect) =>
        tradeValue(
          changed(held, { knock: held.terms.knock!.replace(/in|out/, effect), rebate: 0, paid: "expiry" }),
          market,
        ),
      );
      expectNear(
        knockIn + knockOut,
        tradeValue(changed(held, {}, product === "touch" ? "cash" : "vanilla"), market),
        1e-11,
      );
    };
    check(fc.property(anyTrade(product), smiled, holds));
  });

  it("a power of one is the vanilla, and a variance swap is a log contract", () => {
    const holds = (held: Trade, market: Market) => {
      expectNear(tradeValue(changed(held, { power: 1 }, "power"), market), tradeValue(held, market), 1e-8);
      const { expiry } = held;
      const [swap, cash] = [trade("variance swap", { strike: 0 }, expiry), trade("cash", {}, expiry)].map((each) =>
        tradeValue(each, market),
      );
      const forward = tradeValue(trade("forward", { strike: 0 }, expiry), market) / cash;
      expectNear(swap, (-2 / expiry) * tradeValue(trade("log contract", { strike: forward }, expiry), market), 1e-11);
    };
    check(fc.property(anyTrade("vanilla"), smiled, holds));
  });
});
