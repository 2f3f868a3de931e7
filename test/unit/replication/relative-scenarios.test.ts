import { expect, test } from "vitest";
import { records, table, xg } from "../support/sheet";

const market = table({ name: "Z", spot: 4200, vol: 0.24, skew: -0.1, rate: 0.04, yield: 0.01 });
const barrier = { product: "barrier", knock: "down-out", strike: 4300, barrier: 3900, expiry: "8M", quantity: -30 };
const relative = table(
  { "life left": 0.75, "vol multiple": 1.25, "skew shift": 0 },
  { "life left": 0.25, "vol multiple": 1, "skew shift": 0.2 },
);
const gains = (trade, scenarios, options = "") =>
  records(xg("UNWIND", table(trade), xg("DEK", table(trade), market, options), market, scenarios, options)).map(
    ({ gain }) => gain,
  );
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 7));

test("relative columns give what the levels that they stand for give", () => {
  const levels = (first, second) =>
    table({ "time left": first, vol: 0.3, skew: -0.1 }, { "time left": second, vol: 0.24, skew: 0.1 });
  expect(gains(barrier, relative)).toEqual(near(gains(barrier, levels("6M", "2M"))));
  const partial = { ...barrier, product: "partial barrier", start: "2M", end: "6M" };
  expect(gains(partial, relative)).toEqual(near(gains(partial, levels("5M", "3M"))));
  expect(() => gains(barrier, table({ vol: 0.2, "vol multiple": 1 }))).toThrow("has vol too");
  expect(() => gains(barrier, table({ "life left": 75 }))).toThrow("write 75%");
});

test("lower and upper are a double barrier's levels", () => {
  const double = { ...barrier, product: "double barrier", knock: "out", "upper barrier": 5100 };
  const at = (...levels) => table(...levels.map((level) => ({ "life left": 0.5, barrier: level })));
  expect(gains(double, at("upper", "lower"))).toEqual(gains(double, at(5100, 3900)));
});

test("opposite=true hedges the other side", () => {
  const bought = { ...barrier, quantity: 30 };
  expect(gains(barrier, relative, "opposite=true")).toEqual(gains(bought, relative));
  expect(xg("CARR", table(barrier), market, "opposite=true")).toEqual(xg("CARR", table(bought), market));
  expect(xg("STATIC.FIT", table(barrier), market, "auto", relative, "opposite=true")).toEqual(
    xg("STATIC.FIT", table(bought), market, "auto", relative),
  );
});

test("a fit with auto candidates unwinds no worse than Carr's legs", () => {
  const book = table(barrier);
  const squares = (legs) =>
    records(xg("UNWIND", book, legs, market, relative)).reduce((sum, { gain }) => sum + gain ** 2, 0);
  expect(squares(xg("STATIC.FIT", book, market, "auto", relative))).toBeLessThan(squares(xg("CARR", book, market)));
});

test.each([
  [{ barrier: 4250 }, /barrier at 4250 is already crossed, with Z at 4200/],
  [{ hit: true }, /already hit/],
  [{ product: "partial barrier", start: "-3M", end: "-1M" }, /no longer watched/],
])("a barrier with %j cannot be unwound, and says why", (terms, message) => {
  expect(() => gains({ ...barrier, ...terms }, relative)).toThrow(message);
});
