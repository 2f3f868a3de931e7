import { expect, it } from "vitest";
import { table, xg } from "../support/sheet";

const curve = (...vols: number[]) =>
  table(...vols.map((vol, i) => ({ name: "A", spot: 412, rate: 0.03, vol, tenor: ["1M", "3M", "1Y"][i] })));
const FALLING = curve(0.6, 0.25, 0.4);
const call = { product: "call", strike: 420, expiry: "1Y" };
const asian = { product: "asian", type: "call", strike: 420, fixings: 12, expiry: "1Y" };
const note = { product: "autocall", strike: 412, "call level": 412, barrier: 300, coupon: 0.02, fixings: 6, expiry: 1 };

it.each([
  ["an asian", () => xg("PRICE", table(asian), FALLING)],
  ["a note", () => xg("PRICE", table(note), FALLING)],
  ["an American", () => xg("PRICE", table({ ...call, product: "put", exercise: "american" }), FALLING)],
  ["a later date, though the mean forward variance is positive", () => xg("MAC", table(call), FALLING, "time=1W")],
  ["a hedge's error", () => xg("HEDGE.STDEV", table(call), FALLING)],
  ["cumulated curvature", () => xg("CC.TOTAL", table(call), FALLING)],
])("names the tenors between which total variance falls, for %s", (_, result) => {
  expect(result).toThrow(/negative variance between 1M and 3M/);
});

it("gives what needs no forward vol there", () => {
  const sound = curve(0.25, 0.25, 0.4);
  expect(xg("PRICE", table(call), FALLING)).toBe(xg("PRICE", table(call), sound));
  expect(xg("MAC", table(call), FALLING, "time=3M")).toBe(xg("MAC", table(call), sound, "time=3M"));
  const quarterly = table({ ...asian, fixings: 4 });
  expect(xg("PRICE", quarterly, FALLING)).toBe(xg("PRICE", quarterly, sound));
});

it("refuses a simulated world whose forward vol is shifted below zero", async () => {
  const world = table({ name: "calm", "vol shift": -0.15 });
  await expect(xg("HEDGE.SIM", table(call), curve(0.6, 0.36, 0.4), world)).rejects.toThrow(
    /forward vol of A below zero/,
  );
});

it("refuses a shift that makes the total variance fall between fixings", () => {
  expect(() => xg("SCENARIOS", table(asian), curve(0.6, 0.36, 0.3), 0, -0.1)).toThrow(/once moved by -10.0 points/);
});
