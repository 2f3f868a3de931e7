import { expect, it } from "vitest";
import { records, table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";

const at = (spot: number, skew = 0) => table({ name: "A", spot, vol: 0.23, rate: 0.04, yield: 0.01, skew });
const note = (more = {}) =>
  table({
    product: "autocall",
    strike: 400,
    "call level": 400,
    barrier: 260,
    coupon: 0.08,
    fixings: 3,
    start: -2,
    expiry: 1,
    ...more,
  });

it("a note that today's spots would call is worth what it pays, unless its fixing is made", () => {
  for (const more of [{}, { fixed: false }, { start: -2.002 }]) {
    const [greeks] = records(xg("GREEKS", note(more), at(401, -0.2), "by=trade; sticky=moneyness"));
    expectNear(greeks.price, 1.16, 1e-12);
    expect([greeks.delta, greeks.vega, greeks.theta]).toEqual([0, 0, 0]);
  }
  const survivor = xg("PRICE", note({ fixings: 1, start: 0, coupon: 0.24 }), at(401));
  expectNear(xg("PRICE", note({ fixed: true }), at(401)), survivor, 1e-9);
});

it("a scenario calls a note only if today's fixing is still to come", () => {
  const after = (more: object) =>
    xg("PRICE", note(more), at(390)) +
    xg("SCENARIOS", note(more), at(390), [[0.1]], [[0]])
      .flat()
      .at(-1);
  expectNear(after({ fixed: false }), 1.16, 1e-9);
  expectNear(after({}), xg("PRICE", note({ fixed: true }), at(429)), 1e-5);
});

it("a note that is called today has no curvature to come", () => {
  expect(xg("CC.TOTAL", note(), at(412))).toBe(0);
});

it.each([0, -0.3])("an asian whose fixing is still to come takes it at spot, in its greeks too (skew %s)", (skew) => {
  const terms = { product: "asian", type: "call", strike: 400, fixings: 4, start: -0.5, expiry: 0.5 };
  const due = table({ ...terms, "so far": 380, fixed: false });
  const [down, now, up] = [409.5, 410, 410.5].map((spot) =>
    xg("PRICE", table({ ...terms, "so far": (380 + spot) / 2 }), at(spot, skew)),
  );
  const [greeks] = records(xg("GREEKS", due, at(410, skew), "by=trade; sticky=moneyness"));
  expectNear(greeks.price, now, 1e-10);
  expectNear(greeks.delta, up - down, 1e-4);
  expectNear(greeks.gamma, 4 * (up - 2 * now + down), 1e-3);
});
