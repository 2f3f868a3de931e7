import { describe, expect, it } from "vitest";
import { marketVol } from "../../../src/market/smile";
import type { Terms } from "../../../src/products/trade";
import { carrLegs } from "../../../src/risk/replication/carr";
import { replicatingLegs } from "../../../src/risk/replication/replicate";
import { bookValue } from "../../../src/valuation/pricer";
import { expectNear, greek, oneAsset, trade } from "../support/trades";

const skewed = oneAsset({ skew: -0.3, smile: 0.2 }, 4200);
const price = (product: string, terms: Terms, market = skewed) => greek(trade(product, terms), market);
const flatAt = (level: number) => oneAsset({ vol: marketVol(skewed.underlyings[0], level, 1.25) }, 4200);

describe("the level at which a smile is read", () => {
  it.each([
    ["lookback", { type: "put", strike: 4200, extreme: 3400 }, 3400],
    ["lookback", { type: "call", strike: 4800, extreme: 4500 }, 4800],
    ["lookback", { type: "call", extreme: 3400 }, 3400],
    ["ladder", { type: "call", strike: 4000, rung: 200, extreme: 4900 }, 4900],
    ["ladder", { type: "put", strike: 3800, rung: 200, extreme: 4100 }, 3800],
  ] as const)("for a %s of %o is %d", (product, terms, level) => {
    expectNear(price(product, terms), price(product, terms, flatAt(level)), 1e-12);
  });

  it("keeps a live lookback above its gain so far and a vanilla at its extreme", () => {
    const floor = 800 * price("cash", {}) + price("vanilla", { type: "put", strike: 3400 });
    expect(price("lookback", { type: "put", strike: 4200, extreme: 3400 })).toBeGreaterThan(floor);
  });

  it.each(["down-out", "down-in", "up-out", "up-in"] as const)("makes the rebate of a %s a touch", (knock) => {
    const barrier = knock.startsWith("down") ? 3500 : 5100;
    const rebateOf = (product: string, terms: Terms, market = skewed) =>
      [1, 0].reduce(
        (sum, paid) => sum + (2 * paid - 1) * price(product, { ...terms, knock, barrier, rebate: 30 * paid }, market),
        0,
      );
    const touch: Terms = knock.endsWith("in")
      ? { knock: knock === "up-in" ? "up-out" : "down-out" }
      : { knock: knock === "up-out" ? "up-in" : "down-in", paid: "hit" };
    const expected = 30 * price("touch", { ...touch, barrier });
    for (const product of ["barrier", "partial barrier"])
      expectNear(rebateOf(product, { strike: 4400 }), expected, 1e-7);
    const window = { strike: 4400, start: 0.3, end: 0.9 };
    expectNear(rebateOf("partial barrier", window), rebateOf("partial barrier", window, flatAt(barrier)), 1e-9);
  });
});

describe("static hedges at their edges", () => {
  it("copies a barrier on the expiry alone exactly, where the strikes miss its window", () => {
    const held = {
      ...trade("barrier", { strike: 4300, knock: "up-out", barrier: 4400, monitoring: Infinity }),
      quantity: -3,
    };
    const legs = replicatingLegs(held, skewed, [3500, 4000, 4500, 5000]);
    for (const [spot, paid] of [
      [4250, 0],
      [4360, -180],
      [4450, 0],
    ])
      expectNear(bookValue(legs, oneAsset({}, spot), { elapsed: 1.25 }), paid, 1e-9, 1);
  });

  it("refuses a drift strip whose reflection overflows", () => {
    const touch = trade("touch", { knock: "down-in", barrier: 97 }, 1);
    expect(() => carrLegs(touch, oneAsset({ vol: 0.025, rate: 0.28, yield: 0 }))).toThrow(/drift is too large/);
  });
});
