import { expect, it } from "vitest";
import { table, xg } from "../support/sheet";

const levels = (count: number, from: number) => [Array.from({ length: count }, (_, i) => from + i / 1e5)];
const down = (row: number[][]) => row[0].map((level) => [level]);
const marketOf = (count: number) =>
  table(...Array.from({ length: count }, (_, i) => ({ name: `N${i}`, spot: 50, vol: 0.2, correlation: 0.3 })));
const CALL = { product: "call", underlying: "N0", strike: 50, expiry: 1 };
const [BOOK, MARKET] = [table(CALL), marketOf(2)];
const MANY = [BOOK[0], ...new Array(50_001).fill(BOOK[1])];

// These go round the check of the finished result, so only a check that is made beforehand can refuse them.
it.each<[string, ...unknown[]]>([
  ["MAC.GRID", BOOK, MARKET, levels(10_000, 40), levels(10_000, 40)],
  ["SCENARIOS", BOOK, MARKET, levels(800, 0), levels(800, 0)],
  ["BUCKETS", BOOK, MARKET, "vega", levels(800, 0.5), levels(800, 40)],
  ["LIMIT.GRID", "gamma", levels(800, 1), "vega", levels(800, 1), 1, 0.01],
  ["VANILLA", "call", down(levels(800, 40)), levels(800, 40), 1, 0.2],
  ["GREEKS", MANY, MARKET, "by=trade"],
  ["REPROJECT.GREEKS", MANY, MARKET],
  ["EXPLAIN", MANY, MARKET, MARKET, "1D", "by=trade"],
  ["SENSITIVITIES", BOOK, marketOf(580)],
])("%s refuses a result that is too large before it works it out", (id, ...args) => {
  expect(() => xg(id, ...args)).toThrow("more than 500,000 cells in the result");
});
