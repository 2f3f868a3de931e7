import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { limitDelta, limitGrid, limitLoss, limitMax } from "../../../functions/limits";
import { BOX_GREEKS, widestLimit, worstPnl, worstWithinLimits } from "../../../src/risk/limits/box";

const MILLION = 1e6;

/** One of Mitra's rows, with the row's limit in millions and the losses in thousands. A dot is a darkened cell. */
function expectRow(grid: unknown[][], printed: string): void {
  const cells = printed.split(" ").map((cell) => (cell === "." ? "" : expect.closeTo(-1000 * Number(cell), 4)));
  expect(grid).toEqual([cells]);
}

function row(greek: string, limit: number, gammas: number[], options: string): unknown[][] {
  return limitGrid(greek, [[limit * MILLION]], "gamma", [gammas.map((gamma) => gamma * MILLION)], 0.2, 0.01, [
    [options],
  ]);
}

describe("Mitra's grids (§3.2)", () => {
  test.each([
    [0, "500 495 490 485 480 475"],
    [0.1, ". 496 491 486 481 476"],
    [0.2, ". 497 492 487 482 477"],
    [0.3, ". 498 493 488 483 478"],
    [0.4, ". 499 494 489 484 479"],
    [0.5, ". 500 495 490 485 480"],
    [0.6, ". . 496 491 486 481"],
    [0.7, ". . 497 492 487 482"],
    [0.8, ". . 498 493 488 483"],
    [0.9, ". . 499 494 489 484"],
    [1, ". . 500 495 490 485"],
    [1.1, ". . . 496 491 486"],
    [1.2, ". . . 497 492 487"],
    [1.3, ". . . 498 493 488"],
    [1.4, ". . . 499 494 489"],
    [1.5, ". . . 500 495 490"],
    [1.6, ". . . . 496 491"],
    [1.7, ". . . . 497 492"],
    [1.8, ". . . . 498 493"],
  ])("gamma against a vega of ±%f million", (vega, printed) => {
    const gammas = [-18.75, -18.5, -18.25, -18, -17.75, -17.5];
    for (const sign of [1, -1]) expectRow(row("vega", sign * vega, gammas, "delta=625000; loss=500000"), printed);
  });

  test.each([
    [0, "200 190 185 185 185 185"],
    [2, ". 194 189 189 189 189"],
    [4, ". 198 193 193 193 193"],
    [6, ". . 197 197 197 197"],
    ...[8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28].map((vanna): [number, string] => [vanna, ". . . . . ."]),
  ])("short gamma against a vanna of ±%f million", (vanna, printed) => {
    const columns = [
      [-7.5, 0],
      [-7, 0],
      [-6.5, 0.5],
      [-6, 1.5],
      [-5.5, 2.5],
      [-5, 3.5],
    ];
    for (const sign of [1, -1]) {
      const cells = columns.map(([gamma, vega]) =>
        row("vanna", sign * vanna, [gamma], `delta=250000; vega=${vega}m; loss=200000`),
      );
      expectRow([cells.flat(2)], printed);
    }
  });

  // A few cells are illegible in the paper. They are filled in by its even steps.
  test.each([
    [70, "180 170 160 150 140 130 120 110 100"],
    [72, "184 174 164 154 144 134 124 114 104"],
    [74, "188 178 168 158 148 138 128 118 108"],
    [76, "192 182 172 162 152 142 132 122 112"],
    [78, "196 186 176 166 156 146 136 126 116"],
    [80, "200 190 180 170 160 150 140 130 120"],
    [82, ". 194 184 174 164 154 144 134 124"],
    [84, ". 198 188 178 168 158 148 138 128"],
    [86, ". . 192 182 172 162 152 142 132"],
    [88, ". . 196 186 176 166 156 146 136"],
    [90, ". . 200 190 180 170 160 150 140"],
    [92, ". . . 194 184 174 164 154 144"],
    [94, ". . . 198 188 178 168 158 148"],
    [96, ". . . . 192 182 172 162 152"],
    [98, ". . . . 196 186 176 166 156"],
    [100, ". . . . 200 190 180 170 160"],
    [102, ". . . . . 194 184 174 164"],
    [104, ". . . . . 198 188 178 168"],
    [106, ". . . . . . 192 182 172"],
    [108, ". . . . . . 196 186 176"],
    [110, ". . . . . . 200 190 180"],
    [112, ". . . . . . . 194 184"],
    [114, ". . . . . . . 198 188"],
    [116, ". . . . . . . . 192"],
  ])("long gamma against a vanna of %f million", (vanna, printed) => {
    expectRow(row("vanna", vanna, [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5], "delta=250000; loss=200000"), printed);
  });
});

const between = (least: number, most: number) => fc.integer({ min: least * 100, max: most * 100 }).map((n) => n / 100);
const greeks = fc.record({
  delta: between(-9, 9),
  gamma: between(-40, 40),
  vega: between(-9, 9),
  vanna: between(-9, 9),
});
const boxes = fc.record({ spotMove: between(0.25, 2), volMove: between(0.25, 1) });

test("the worst P&L is the least over a fine mesh of the box", () => {
  const property = fc.property(greeks, boxes, ({ delta, gamma, vega, vanna }, box) => {
    let least = Infinity;
    for (let i = -500; i <= 500; i++)
      for (let j = -2; j <= 2; j++) {
        const [x, v] = [(box.spotMove * i) / 500, (box.volMove * j) / 2];
        least = Math.min(least, delta * x + 0.5 * gamma * x * x + vega * v + vanna * x * v);
      }
    expect(worstPnl({ delta, gamma, vega, vanna }, box)).toBeCloseTo(least, 3);
  });
  fc.assert(property, { seed: 1 });
});

test("± limits lose what their worst signs lose, and the widest limit loses exactly the loss", () => {
  const property = fc.property(
    greeks,
    boxes,
    fc.constantFrom(...BOX_GREEKS),
    between(0.25, 30),
    (limits, box, greek, more) => {
      const signs = [1, -1].flatMap((vega) =>
        [1, -1].map((vanna) => ({ ...limits, vega: vega * limits.vega, vanna: vanna * limits.vanna })),
      );
      const worst = worstWithinLimits(limits, box);
      expect(worst).toBeCloseTo(Math.min(...signs.map((each) => worstPnl(each, box))), 10);
      const widest = widestLimit(greek, limits, more - worst, box);
      expect(worstWithinLimits({ ...limits, [greek]: widest }, box)).toBeCloseTo(worst - more, 8);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test("LIMIT.LOSS spills, and long gamma loses most inside the box", () => {
  expect(limitLoss([[10]], [[100, -100]], [[0]], [[0]], [[1]], [[0]])).toEqual([[-0.5, -60]]);
});

test("LIMIT.MAX says when there is no such limit", () => {
  expect(() => limitMax("vega", 1000, 0.2, 0.01, [["delta=625000"]])).toThrow(/lose 125000 by themselves/);
  expect(() => limitMax("gamma", 1000, 0.2, 0.01, [["vega=200000"]])).toThrow(/no gamma mends/);
  expect(() => limitMax("vanna", 1000, 0.2, 0)).toThrow(/volMove/);
});

test("LIMIT.DELTA gives Mitra's §2.1.1, and reads a confidence either way", () => {
  expect(limitDelta(-1e5, 44.045, 0.027, 0.015, 2.33)).toEqual([
    [expect.closeTo(-681198.46, 1), expect.closeTo(697992.91, 1)],
  ]);
  const [[lower]] = limitDelta(1e5, 44.045, 0.027, 0.015, 2.3263478740408408) as number[][];
  expect(limitDelta(1e5, 44.045, 0.027, 0.015)[0][0]).toBeCloseTo(lower, 4);
  expect(() => limitDelta(1e5, 44, 0.027, 0.015, 99)).toThrow(/99%/);
  expect(limitDelta(1e5, 44, 0.01, 0.1, 0.99, "1Y")[0][1]).toBe("none");
});

test("a spot move with a % sign is a share of the option spot, and is refused without it", () => {
  const calls = [
    (move, options) => limitLoss([[5e6]], [[-2e6]], [[0]], [[0]], [[move]], [[0.01]], options)[0][0],
    (move, options) => limitGrid("delta", [[5e6]], "gamma", [[-2e6]], move, 0.01, options)[0][0],
    (move, options) => limitMax("gamma", 2e7, move, 0.01, options),
  ];
  for (const call of calls) {
    expect(call("2%", [["spot=80"]])).toBe(call(1.6, undefined));
    expect(call(0.02, [["spot=80"]])).toBe(call(0.02, undefined));
    expect(() => call("2%", undefined)).toThrow(/spotMove: found "2%"; a percentage needs the option spot/);
  }
});

test("a signed grid has the loss of the position in each cell", () => {
  const property = fc.property(greeks, boxes, ({ delta, gamma, vega, vanna }, box) => {
    const options = [[`delta=${delta}; vanna=${vanna}; signed=true`]];
    const [[cell]] = limitGrid("vega", [[vega]], "gamma", [[gamma]], box.spotMove, box.volMove, options);
    expect(cell).toBeCloseTo(worstPnl({ delta, gamma, vega, vanna }, box), 12);
  });
  fc.assert(property, { seed: 3 });
});
