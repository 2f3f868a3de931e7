import { expect, it } from "vitest";
import { tradePricer } from "../../../src/valuation/pricer";
import { records, table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";
import { marketWith, tradeOf, valuesOf } from "./support";

const smiled = (spot = 100) => table({ name: "A", spot, vol: 0.22, rate: 0.04, yield: 0.01, skew: -0.15, smile: 0.2 });

it.each(["strike", "moneyness"])("an asian with one fixing is the vanilla on a smile, with sticky %s", (sticky) => {
  const option = { type: "put", strike: 88, expiry: 0.8 };
  const [asian, vanilla] = [{ product: "asian", fixings: 1 }, { product: "vanilla" }].map(
    (product) => records(xg("GREEKS", table({ ...product, ...option }), smiled(), `by=trade; sticky=${sticky}`))[0],
  );
  for (const measure of ["price", "delta", "gamma", "vega", "vanna", "theta", "rho"])
    expectNear(asian[measure], vanilla[measure], 1e-3, 0, measure);
});

it("an autocall on one underlying takes its strike's vol, which moves with a sticky smile", () => {
  const note = table({
    product: "autocall",
    strike: 90,
    "call level": 102,
    barrier: 70,
    coupon: 0.02,
    fixings: 4,
    expiry: 1,
  });
  const [[vol]] = xg("VOL", smiled(), "A", 90, 1);
  expect(vol).toBeGreaterThan(0.24);
  expectNear(
    xg("PRICE", note, smiled()),
    xg("PRICE", note, table({ name: "A", spot: 100, vol, rate: 0.04, yield: 0.01 })),
    1e-12,
  );
  const [down, now, up] = [99.5, 100, 100.5].map((spot) => xg("PRICE", note, smiled(spot)));
  expectNear(xg("GREEK", note, smiled(), "delta", "A", null, "sticky=moneyness"), up - down, 2e-3);
  expectNear(xg("GREEK", note, smiled(), "gamma", "A", null, "sticky=moneyness"), 4 * (up - 2 * now + down), 5e-3);
});

it.each([
  { product: "asian", type: "put", strike: 88, fixings: 1 },
  { product: "custom", payoff: "MAX(88-S1,0)" },
])("a scenario's vol shift does to $product what it does to the vanilla, on FX quotes and a vol curve", (terms) => {
  const market = table(
    { name: "A", spot: 100, tenor: "3M", vol: 0.3, rate: 0.04, yield: 0.01, rr25: -0.04, bf25: 0.01 },
    { name: "A", tenor: "1Y", vol: 0.2 },
  );
  const [own, vanilla] = [terms, { product: "put", strike: 88 }].map((trade) =>
    xg("SCENARIOS", table({ ...trade, expiry: 0.8 }), market, [[-0.05], [0.03]], [[-0.04, 0.06]], "time=2M").flat(),
  );
  vanilla.forEach((pnl: number, i: number) => expectNear(own[i], pnl, 1e-4, 1e-5));
});

const index = table({ name: "A", spot: 5000, vol: 0.2, rate: 0.03, yield: 0.01, skew: -0.3 });
const NOTE = { product: "autocall", coupon: 0.02, fixings: 4, expiry: 1 };

it.each([{ weights: 0.02 }, { initial: 5000, weights: 100 }])("a note with %o is the note in index points", (scale) => {
  const scaled = table({ ...NOTE, strike: 90, "call level": 102, barrier: 70, ...scale });
  const inPoints = table({ ...NOTE, strike: 4500, "call level": 5100, barrier: 3500 });
  expectNear(xg("PRICE", scaled, index), xg("PRICE", inPoints, index), 1e-9);
  const [inScale, expected] = [scaled, inPoints].map((book) =>
    xg("BUCKETS", book, index, "notional", [[2]], [[4000, 4600]]),
  );
  expect(inScale).toEqual(expected);
});

it.each(["strike", "moneyness"])("an asian's last fixing is a vanilla at its effective strike, sticky %s", (sticky) => {
  const live = { product: "asian", type: "put", strike: 5000, fixings: 4, start: -0.75, "so far": 5150, expiry: 0.25 };
  const [asian, vanilla] = [live, { product: "put", strike: 4550, expiry: 0.25, quantity: 0.25 }].map(
    (terms) => records(xg("GREEKS", table(terms), index, `by=trade; sticky=${sticky}`))[0],
  );
  for (const measure of ["price", "delta", "gamma", "vega", "theta"])
    expectNear(asian[measure], vanilla[measure], 1e-3, 0, measure);
});

it.each([
  ["exact", 1e-6],
  ["rough", 3e-3],
] as const)("an asian takes each path's own effective strike (%s)", (accuracy, within) => {
  const market = marketWith(0, { skew: -0.4 });
  const asian = tradeOf("asian", 1, 1, { type: "put", strike: 100, fixings: 2 });
  const price = tradePricer(asian, market, [[], ["spot0"]], { elapsed: 0.6, onPath: true, accuracy });
  for (const fixing of [80, 97, 115]) {
    const vanilla = tradeOf("vanilla", 1, 1, { type: "put", strike: 200 - fixing });
    const expected = valuesOf(vanilla, market, [[], ["spot0"]], { elapsed: 0.6 }, [95]);
    price([95], [fixing, 1]).forEach((found, d) => expectNear(2 * found, expected[d], within));
  }
});
