import { expect, it } from "vitest";
import type { Derivative } from "../../../src/products/contract";
import { readBookInputs } from "../../../src/tables";
import { tradePricer } from "../../../src/valuation/pricer";
import { table } from "../support/sheet";

const MARKET = table(
  { name: "A", spot: 100, vol: 0.24, rate: 0.05, yield: 0.015, correlation: 0.35 },
  { name: "B", spot: 95, vol: 0.17, rate: 0.03, yield: 0.04 },
  { name: "C", spot: 104, vol: 0.3, rate: 0.02, yield: 0.005 },
);
const DELTAS: Derivative[] = [["spot0"], ["spot1"], ["spot2"]];
const GAMMAS = DELTAS.flatMap(([first], i) => DELTAS.slice(i).map(([second]) => [first, second]));

it.each([
  ["one edge", "IF(MIN(S1,S2,S3)>95,1,0)", { product: "worst-of binary", strike: 95 }, [110, 95.4, 125]],
  ["two edges", "IF(MIN(S1,S2,S3)>95,1,0)", { product: "worst-of binary", strike: 95 }, [95.5, 120, 94.7]],
  ["a corner", "IF(MIN(S1,S2,S3)>95,1,0)", { product: "worst-of binary", strike: 95 }, [95.5, 95.2, 94.7]],
  ["a tie", "MAX(MIN(S1,S2,S3)-80,0)", { product: "worst-of", strike: 80 }, [101, 130, 101.6]],
  ["a curved edge", "MAX(S1+S2-2*S3,0)", { product: "basket", weights: "1, 1, -2" }, [110, 91, 100]],
])(
  "a typed payoff on three assets has the built-in's hedge ratios hours from expiry, at %s",
  (_, payoff, twin, spots) => {
    const terms = { underlying: "A, B, C", expiry: 0.5 };
    const { book, market } = readBookInputs(
      table({ ...terms, product: "custom", payoff }, { ...terms, ...twin }),
      MARKET,
      null,
      {},
    );
    for (const wanted of [DELTAS, GAMMAS]) {
      const [typed, exact] = book.map((trade, t) => [
        ...tradePricer(trade, market, wanted, { elapsed: 0.499, accuracy: t === 0 ? "rough" : "exact" })(spots),
      ]);
      const largest = Math.max(...exact.map(Math.abs));
      typed.forEach((ratio, i) => expect(Math.abs(ratio - exact[i])).toBeLessThan(0.01 * largest));
    }
  },
);
