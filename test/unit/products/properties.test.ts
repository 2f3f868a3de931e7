import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../../functions/runtime/catalog";
import { levelAt, withUnderlying } from "../../../src/market/curves";
import { type Market, marketOf } from "../../../src/market/market";
import { quotesOf, withQuote } from "../../../src/market/quotes";
import { PRODUCTS } from "../../../src/products/catalogue";
import type { Trade } from "../../../src/products/trade";
import { bookSensitivities } from "../../../src/risk/reprojection/sensitivities";
import { readMarket, writeBook } from "../../../src/tables";
import { bookCegas, greeksPricer, tradeGreeks } from "../../../src/valuation/greeks";
import { type Measure, MEASURES } from "../../../src/valuation/measures";
import { isNumerical } from "../../../src/valuation/method";
import { contractOf, spotsOf, tradeValue } from "../../../src/valuation/pricer";
import { bookSlopes } from "../../../src/valuation/surface";
import { READ_THROUGH, READINGS, type Sheet } from "../support/book-functions";
import { table } from "../support/sheet";
import { withShift } from "../support/shift";
import { ANY_TERMS, anyMarket, anyTrade, between, expectNear, trade } from "../support/trades";
import { inOtherUnits } from "../support/units";

// Every product, in every function that takes a book. The usual run takes one market for each product. PROPERTY_SEED=2
// draws other trades, and tries every function on every market.
const isThorough = process.env.PROPERTY_SEED !== undefined;
const seed = Number(process.env.PROPERTY_SEED ?? 7);

const check = (property: fc.IProperty<never[]> | fc.IProperty<unknown[]>, numRuns = 25) =>
  fc.assert(property as fc.IProperty<unknown[]>, { seed, numRuns, endOnFailure: true });

const smiled = fc
  .tuple(anyMarket, between(-0.1, 0.05), between(0.01, 0.1))
  .map(([market, skew, smile]) => withShift(withShift(market, 0, "skew", skew), 0, "smile", smile));

/** The rows of A's quotes. */
const QUOTES: Record<string, object[]> = {
  flat: [{ vol: 0.27, rate: 0.052, yield: 0.021 }],
  smile: [{ vol: 0.22, rate: 0.061, yield: 0.034, skew: -0.09, smile: 0.06 }],
  curves: [
    { tenor: "3M", vol: 0.18, rate: 0.03, yield: 0.04, rr25: -0.01, bf25: 0.003, convention: "spot premium" },
    { tenor: "3Y", vol: 0.23, rate: 0.05, yield: 0.03, rr25: -0.02, bf25: 0.005 },
  ],
};
const SHAPES = Object.keys(QUOTES);

/** What the spots of A and B, which are near 100, are multiplied by. */
const [SMALL, LARGE] = [
  [7.3e-4, 0.41],
  [389, 0.027],
];

function sheetOf(book: Trade[], shape: string, factors: number[]): Sheet {
  const spots = [101.3 * factors[0], 97.1 * factors[1]];
  const market = table(...QUOTES[shape].map((row) => ({ name: "A", spot: spots[0], correlation: 0.4, ...row })), {
    name: "B",
    spot: spots[1],
    vol: 0.3,
    rate: 0.025,
    yield: 0.005,
  });
  const trades = book.map((held, i) => ({ ...inOtherUnits(held, factors), id: `${i + 1}` }));
  return { book: writeBook(trades, readMarket(market)), market, spots };
}

const KINDS = [...Object.keys(ANY_TERMS), "american"];
const productOf = (kind: string) => (kind === "american" ? "vanilla" : kind);
const anyOf = (kind: string): fc.Arbitrary<Trade> =>
  anyTrade(productOf(kind)).map((held) => ({
    ...held,
    quantity: -3,
    terms: kind === "american" ? { ...held.terms, exercise: "american" } : held.terms,
  }));

/** A trade for each shape of market. */
const drawn = (kind: string) => fc.sample(anyOf(kind), { seed: seed + KINDS.indexOf(kind), numRuns: SHAPES.length });

/** A lattice, a quadrature or an exercise boundary is solved to fewer digits than a formula has. */
const isSolved = (held: Trade, market: Market) => !!held.terms.exercise || isNumerical(contractOf(held, market));

/** The money at stake, beside which an error is judged. */
function sizeOf(held: Trade, market: Market) {
  const [[price, delta, vega]] = tradeGreeks(market, ["price", "delta", "vega"])(held);
  return Math.abs(price) + Math.abs(delta) * market.underlyings[0].spot + Math.abs(vega) + 1e-6;
}

it("lists every product, and every function that takes a book", () => {
  expect(Object.keys(ANY_TERMS).sort()).toEqual(PRODUCTS.map(({ name }) => name).sort());
  const takers = [...FUNCTIONS].filter(([, { metadata }]) => /^(book|position)$/.test(metadata.parameters[0].name));
  expect(Object.keys({ ...READINGS, ...READ_THROUGH }).sort()).toEqual(takers.map(([id]) => id).sort());
});

function expectAlike(found: number[], expected: number[], tolerance: number, size: number, what: string) {
  expect(expected.length, what).toBeGreaterThan(0);
  expect(found, what).toHaveLength(expected.length);
  expected.forEach((value, i) => expectNear(found[i], value, tolerance, size / 10, `${what}, number ${i + 1}:`));
}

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

describe.each(KINDS)("%s", (kind) => {
  const [product, anyOfKind, trades] = [productOf(kind), anyOf(kind), drawn(kind)];
  const cases = SHAPES.map((shape, i) => {
    const factors = i % 2 ? SMALL : LARGE;
    const market = readMarket(sheetOf([], shape, factors).market);
    const held = inOtherUnits(trades[i], factors);
    return { shape, held, market, tolerance: isSolved(held, market) ? 1e-3 : 1e-5 };
  });

  const readings = Object.entries(READINGS).filter(([, { takes }]) => takes?.(trades[0]) ?? true);

  it.each(readings)("has one %s in any units, in two lots, or typed", async (_, reading) => {
    for (const [i, { shape, held, market, tolerance }] of cases.entries()) {
      if (!isThorough && shape !== (reading.slow || KINDS.indexOf(kind) % 2 ? "smile" : "curves")) continue;
      const whole = trades[i];
      const lots = [1.7, -0.7].map((share) => ({ ...whole, quantity: share * whole.quantity }));
      const expected = await reading.read(sheetOf([whole], shape, SMALL));
      const found = await reading.read(sheetOf(lots, shape, LARGE));
      const [size, allowed] = [sizeOf(held, market), Math.max(reading.tolerance ?? 0, tolerance / 10)];
      expectAlike(found, expected, allowed, size, `${shape}, in other units`);

      const payoff = whole.terms.exercise ? undefined : ANY_TERMS[product][2]?.twin?.(whole.terms);
      if (!payoff || (reading.slow && !isThorough)) continue;
      const twin = await reading.read(sheetOf([{ ...whole, product: "custom", terms: { payoff } }], shape, LARGE));
      expectAlike(twin, expected, Math.max(reading.slow ? 0.02 : 2e-3, allowed), size, `${shape}, typed`);
    }
  });

  it.each(cases)("has greeks that match bumps on the $shape market", ({ shape, held, market, tolerance }) => {
    const spots = spotsOf(market, held.underlyings);
    // A little later, so that time can be bumped both ways.
    const at = (variable: string, i: number, bump: number) => {
      const isEdited = variable === "rate" || variable === "yield" || (variable === "vol" && shape !== "curves");
      const moved = isEdited ? withShift(market, i, variable, bump) : market;
      const elapsed = 0.001 + (variable === "time" ? bump : 0);
      const only = (wanted: string) => spots.map((_, j) => (i === j && variable === wanted && !isEdited ? bump : 0));
      const shifted = only("spot").map((move, j) => spots[j] + move);
      return greeksPricer(moved, MEASURES, { elapsed })(held)(shifted, only("vol"));
    };
    const [exact, size] = [at("", 0, 0), sizeOf(held, market)];
    for (const i of held.underlyings)
      for (const variable of ["spot", "vol", "rate", "yield", "time"]) {
        // Editing a rate moves the smile, and time rolls down a curve. The greeks hold both.
        if (shape !== "flat" && variable !== "spot" && variable !== "vol") continue;
        const bump = Math.max(tolerance / 10, 1e-5) * (variable === "spot" ? spots[i] : 1);
        const [up, down] = [bump, -bump].map((by) => at(variable, i, by));
        for (const [measure, lower] of SLOPES.filter((slope) => slope[2] === variable)) {
          if (measure === "theta" && i > 0) continue;
          const [row, column] = [lower === "price" ? 0 : i, MEASURES.indexOf(lower)];
          const perSpot = { delta: 1, vanna: 1, charm: 1, gamma: 2, speed: 3 }[measure as string] ?? 0;
          const [slope, scale] = [(up[row][column] - down[row][column]) / (2 * bump), size / (spots[i] / 3) ** perSpot];
          expectNear(exact[i][MEASURES.indexOf(measure)], slope, tolerance, scale, measure);
        }
      }
  });

  it.each(cases)("has sensitivities that match edits of the $shape market", ({ held, market, tolerance }) => {
    const quotes = quotesOf(market, [0, 1]);
    const [exact, size] = [bookSensitivities([held], market, quotes), sizeOf(held, market)];
    quotes.list.forEach((quote, i) => {
      const unit = quote.kind === "spot" ? quote.level : 1;
      const bump = (unit * tolerance) / 10;
      const [up, down] = [bump, -bump].map((shift) => tradeValue(held, withQuote(market, quote, shift)));
      expectNear(exact[i], (up - down) / (2 * bump), tolerance, size / unit / 10, quote.label);
    });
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
        isSolved(held, market) ? 1e-4 : 1e-7,
        Math.max(1e-6, ...terms.map(Math.abs)),
      );
    };
    check(fc.property(anyOfKind, anyMarket, holds), 10);
  });

  if (ANY_TERMS[product][1] === 2)
    it.each(cases)("has a cega that matches a bump on the $shape market", ({ held, market }) => {
      const at = (bump: number) => tradeValue(held, marketOf(market.underlyings, market.correlations[0][1] + bump));
      expectNear(bookCegas([held], market, [0, 1])[0][1], (at(1e-4) - at(-1e-4)) / 2e-4, 1e-5, Math.abs(at(0)));
    });
  // A variance swap's gamma is to a move that counts as a return, which re-marking the market's spot is not.
  else if (product !== "variance swap")
    it.each(cases.slice(1))(
      "moves with the $shape market when its spot is re-marked",
      ({ held, market, tolerance }) => {
        const [{ spot }, size] = [market.underlyings[0], sizeOf(held, market)];
        const bump = 1e-5 * spot;
        const [down, [, delta, gamma], up] = [-bump, 0, bump].map((by) => {
          const moved = withUnderlying(market, 0, { spot: spot + by });
          return tradeGreeks(moved, ["price", "delta", "gamma"], { sticky: "moneyness" })(held)[0];
        });
        expectNear(delta, (up[0] - down[0]) / (2 * bump), tolerance, size / spot);
        expectNear(gamma, (up[1] - down[1]) / (2 * bump), tolerance, size / spot ** 2);
      },
    );
});

it.each(Object.entries(READINGS).filter(([, { adds, slow }]) => adds && (isThorough || !slow)))(
  "%s of a book of every product is the sum of its trades'",
  async (_, { read }) => {
    // A trade on both underlyings gives every answer the same rows.
    const [anchor] = drawn("best-of");
    const shape = SHAPES[seed % SHAPES.length];
    const base = await read(sheetOf([anchor], shape, LARGE));
    const book = KINDS.map((kind) => drawn(kind)[0]);
    const sums = [...base];
    for (const held of book)
      (await read(sheetOf([anchor, held], shape, LARGE))).forEach((value, i) => (sums[i] += value - base[i]));
    expectAlike(await read(sheetOf([anchor, ...book], shape, LARGE)), sums, 1e-9, 1e4, shape);
  },
);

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
