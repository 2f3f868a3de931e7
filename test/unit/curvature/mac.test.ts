import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { table, xg } from "../support/sheet";
import { expectNear } from "../support/trades";
import { A, B, C, expectClose, marketWith, pair, worstOfBinary } from "./support";

const spread = { product: "spread", underlying: "A, B", expiry: 0.5 };
const vanilla = { product: "vanilla", underlying: "A", strike: 105, expiry: 0.8 };
const report = (...args: unknown[]) => Object.fromEntries(xg("CURVATURE", ...args));
const greeks = (px: number, py: number, pxx: number, pxy: number, pyy: number) =>
  table({ underlying: "A", delta: px, A: pxx, B: pxy }, { underlying: "B", delta: py, A: pxy, B: pyy });

/** Chicot's mean and Gaussian curvature, from section 5. */
function printedFormula(px: number, py: number, pxx: number, pxy: number, pyy: number) {
  const stretch = 1 + px * px + py * py;
  const gaussian = (pxx * pyy - pxy * pxy) / stretch ** 2;
  const mean = ((1 + px * px) * pyy + (1 + py * py) * pxx - 2 * px * py * pxy) / (2 * stretch ** 1.5);
  return { gaussian, mean, mac: Math.abs(mean) + Math.sqrt(Math.max(mean * mean - gaussian, 0)) };
}

describe("MAC and CURVATURE", () => {
  it("give the paper's formula on the bare surface, and a direction that meets it", () => {
    const number = fc.integer({ min: -300, max: 300 }).map((n) => n / 100 + 0.001);
    fc.assert(
      fc.property(number, number, number, number, number, (px, py, pxx, pxy, pyy) => {
        const found = report(greeks(px, py, pxx, pxy, pyy), pair, "hedge=none");
        const wanted = printedFormula(px, py, pxx, pxy, pyy);
        for (const label of ["mac", "mean", "gaussian"] as const) expect(found[label]).toBeCloseTo(wanted[label], 7);
        const [x, y] = [found["direction A"], found["direction B"]];
        const bend = (pxx * x * x + 2 * pxy * x * y + pyy * y * y) / Math.hypot(1, px, py);
        expect(Math.abs(bend) / (1 + (px * x + py * y) ** 2)).toBeCloseTo(wanted.mac, 7);
      }),
      { seed: 5 },
    );
  });

  it("are a curve's curvature on one underlying, times the notional", () => {
    const [delta, gamma] = ["delta", "gamma"].map((measure) => xg("GREEK", table(vanilla), pair, measure));
    const book = table({ ...vanilla, quantity: -500 });
    expectClose(xg("MAC", book, pair), 500 * gamma, 1e-12);
    expectClose(xg("MAC", book, pair, "hedge=none"), (500 * gamma) / (1 + delta ** 2) ** 1.5, 1e-12);
    expectClose(
      xg("MAC", book, pair, "hedge=none; notional=1"),
      (500 * gamma) / (1 + (500 * delta) ** 2) ** 1.5,
      1e-12,
    );
    expectClose(xg("MAC", book, pair, "scale=percent"), 500 * gamma * 0.96 ** 2, 1e-12);
    expect(xg("MAC", book, pair, "hedge=gamma")).toBe(0);
  });

  it("leave the cross-gamma once own gammas are hedged", () => {
    const cross = xg("GREEK", table(worstOfBinary), pair, "gamma", "A", "B");
    expectClose(xg("MAC", table(worstOfBinary), pair, "hedge=gamma"), Math.abs(cross), 1e-12);
  });

  it("find a sphere's curvature in fifty dimensions, where it slopes", () => {
    const names = Array.from({ length: 50 }, (_, i) => `U${i}`);
    const at = names.map((_, i) => Math.sin(i + 1));
    const height = Math.sqrt(64 - at.reduce((sum, x) => sum + x * x, 0));
    const gammas = (i: number) =>
      names.map((name, j) => [name, Number(i === j) / height + (at[i] * at[j]) / height ** 3]);
    const sphere = table(
      ...names.map((underlying, i) => ({ underlying, delta: at[i] / height, ...Object.fromEntries(gammas(i)) })),
    );
    const found = report(sphere, table(...names.map((name) => ({ ...A, name }))), "hedge=none");
    for (const label of ["mac", "k1", "k2", "mean"]) expectClose(found[label], 1 / 8, 1e-10);
  });

  it("give a book and its pasted gamma matrix the same MAC on three underlyings", () => {
    const market = marketWith(0.3, A, B, C);
    const book = table({ ...spread, quantity: 1 }, { ...spread, underlying: "C, B", weights: "2, 1", quantity: -3 });
    expectClose(xg("MAC", xg("GAMMAS", book, market), market), xg("MAC", book, market), 1e-12);
    expectClose(-report(book, market).k2, xg("MAC", book, market), 1e-12);
  });

  it("measure vanna in vol points, for a book or for pasted greeks", () => {
    const measures = ["delta", "vega", "gamma", "vanna", "volga"];
    const [delta, vega, gamma, vanna, volga] = measures.map((each) => xg("GREEK", table(spread), pair, each, "B"));
    const { mac } = printedFormula(delta, vega / 100, gamma, vanna / 100, volga / 1e4);
    expectClose(xg("MAC", table(spread), pair, "axes=spot-vol; underlying=B; hedge=none"), mac, 1e-10);
    const pasted = table({ underlying: "B", delta, vega, gamma, vanna, volga });
    expectClose(xg("MAC", pasted, pair, "axes=spot-vol; hedge=none"), mac, 1e-10);
    expectClose(xg("MAC", pasted, pair, "axes=spot-vol; hedge=gamma"), Math.abs(vanna) / 100, 1e-10);
  });

  it("let time pass", () => {
    expectClose(xg("MAC", table(spread), pair, "time=3M"), xg("MAC", table({ ...spread, expiry: 0.25 }), pair), 1e-12);
    expect(xg("MAC", table(spread), pair, "time=1Y")).toBe(0);
  });

  it("are zero for a book with no trades", () => {
    const empty = [["product", "underlying", "expiry"]];
    expect([xg("MAC", empty, pair), report(empty, pair).gaussian, xg("CC.TOTAL", empty, pair)]).toEqual([0, 0, 0]);
  });

  it("refuse what has no answer", () => {
    expect(() => xg("MAC", table(spread), pair, "axes=spot-vol")).toThrow(/underlying=/);
    expect(() => xg("MAC", table({ underlying: "A", gamma: 1 }), pair, "hedge=none")).toThrow(/delta column/);
    expect(() => xg("MAC", greeks(1, 1, 1, 1, 1), pair, "time=1M")).toThrow(/needs a book/);
    const twins = marketWith(1, A, { ...A, name: "B" });
    for (const id of ["MAC", "CC.TOTAL"]) expect(() => xg(id, table(worstOfBinary), twins)).toThrow(/infinite/);
  });
});

describe("MAC.GRID", () => {
  it.each(["", "hedge=none; time=2M", "hedge=gamma"])("is MAC at each node, with options '%s'", (options) => {
    const book = table(worstOfBinary);
    const grid = xg("MAC.GRID", book, pair, [[90], [101]], [[95, 99, 112]], options);
    expectClose(grid[1][2], xg("MAC", book, marketWith(0.4, { ...A, spot: 101 }, { ...B, spot: 112 }), options), 1e-12);
  });

  it("takes one underlying alone, with its vol, or two out of three", () => {
    const moved = table({ ...A, spot: 90, vol: 0.25 });
    expectClose(
      xg("MAC.GRID", table(vanilla), table({ ...A, vol: 0.25 }), [[80, 90]])[1][0],
      xg("MAC", table(vanilla), moved),
      1e-12,
    );
    const byVol = xg("MAC.GRID", table(vanilla), pair, 90, [[0.1, 0.25]], "axes=spot-vol");
    expectClose(byVol[0][1], xg("MAC", table(vanilla), moved, "axes=spot-vol"), 1e-12);
    const book = table(spread, { ...spread, underlying: "C, B", weights: "2, 1" });
    const [[price]] = xg("MAC.GRID", book, marketWith(0.3, A, B, C), 55, 90, "underlying=C, A; show=price");
    expectClose(price, xg("PRICE", book, marketWith(0.3, { ...A, spot: 90 }, B, { ...C, spot: 55 })), 1e-12);
  });

  it("weighs MAC so that the grid adds up to its mean", () => {
    const spots = [Array.from({ length: 100 }, (_, i) => 40 + 2 * i)];
    const cells = xg("MAC.GRID", table(worstOfBinary), pair, spots, spots, "show=weighted; time=3M").flat();
    const mean = xg("CC.TOTAL", table(worstOfBinary), pair, "aggregate=max; from=3M; steps=1");
    expectClose(4 * cells.reduce((a: number, b: number) => a + b), mean, 1e-3);
  });

  it("says what is missing", () => {
    expect(() => xg("MAC.GRID", table(spread), pair, 90, 90, "show=weighted")).toThrow(/needs a time/);
    expect(() => xg("MAC.GRID", table(vanilla), table(A), 90, 90)).toThrow(/axes=spot-vol/);
    expect(() => xg("MAC.GRID", table(vanilla), table(A), 90, 20, "axes=spot-vol")).toThrow(/% sign/);
  });
});

describe("MAC.SURFACE", () => {
  const uneven = (step: number) => [0, 1, 1.4, 2.9, 3.5, 5, 5.6].map((x) => 97 + step * x);

  it.each(["", "hedge=none", "hedge=gamma"])("is at least second-order at every node, with options '%s'", (options) => {
    const [coarse, fine] = [1, 0.5].map((step) => {
      const axes = [[uneven(step)], [uneven(1.3 * step).reverse()]];
      const prices = xg("MAC.GRID", table(spread), pair, ...axes, "show=price");
      const exact = xg("MAC.GRID", table(spread), pair, ...axes, options).flat();
      const found: number[] = xg("MAC.SURFACE", prices, ...axes, options).flat();
      return Math.max(...found.map((mac, i) => Math.abs(mac / exact[i] - 1)));
    });
    expect(fine).toBeLessThan(Math.min(coarse / 4, 1e-3));
  });

  it("takes a curve, vols, and axes in percent", () => {
    expect(xg("MAC.SURFACE", [[1, 4, 16]], [[1, 2, 4]])[0][2]).toBeCloseTo(2, 12);
    const axes = [[[95, 96, 97, 98, 99]], [[0.16, 0.17, 0.18, 0.19, 0.2]]];
    const prices = xg("MAC.GRID", table(vanilla), pair, ...axes, "axes=spot-vol; show=price");
    const options = "axes=spot-vol; hedge=none; scale=percent";
    expectClose(
      xg("MAC.SURFACE", prices, ...axes, `${options}; spots=96`)[1][2],
      xg("MAC", table(vanilla), pair, options),
      1e-4,
    );
  });

  it("refuses levels that do not fit", () => {
    expect(() => xg("MAC.SURFACE", [[1, 2, 3]], [[1, 3, 2]])).toThrow(/all rise or all fall/);
    expect(() => xg("MAC.SURFACE", [[1, 2, 3]], [[1, 2, 3]], [[1, 2, 3]])).toThrow(/must be 3 × 3/);
  });
});

it("refuses a grid with a node on a crease, and gives one beside it", () => {
  const book = table({ product: "worst-of", underlying: "A, B", strike: 60, expiry: 1 });
  const twins = table(...["A", "B"].map((name) => ({ name, spot: 61, vol: 0.2, rate: 0.03, correlation: 1 })));
  expect(() => xg("MAC.GRID", book, twins, [[55], [58]], [[58, 64]])).toThrow("crease");
  const [[gamma]] = xg("VANILLA", "call", 55, 60, 1, 0.2, 0.03, 0, "gamma");
  expectNear(xg("MAC.GRID", book, twins, [[55], [57]], [[58, 64]])[0][1], gamma, 1e-6);
});
