import fc from "fast-check";
import { expect, test } from "vitest";
import { cdf, cdf2, type Expr, input, lookup, quantile, select, sum } from "../../../src/formula/expression";
import { Kernel, type Lanes } from "../../../src/formula/simd/lanes";
import { ScalarLanes } from "../../../src/formula/simd/scalar";
import { hasSimd, VectorLanes } from "../../../src/formula/simd/vector";
import { BLOCK, Draws } from "../../../src/risk/hedging/random";

const [x, y, u] = ["x", "y", "u"].map(input);

function run(lanes: Lanes, kernel: Kernel, xs: number[], ys: number[], common: number) {
  const columns = { x: lanes.column(), y: lanes.column(), out: lanes.column() };
  columns.x.values.set(xs.map(Math.fround));
  columns.y.values.set(ys.map(Math.fround));
  lanes.pass(kernel, columns)({ u: common });
  return [...columns.out.values];
}

const TABLE = [3, -1, 4, 1.5, -5, 9, 2];

test("this engine has SIMD", () => expect(hasSimd()).toBe(true));

test.each<[string, Expr]>([
  ["arithmetic", x.mul(u).sub(y).div(u.abs().add(2)).neg().max(y).min(u).abs().sqrt().square()],
  ["exp and log", x.exp().add(y.square().add(0.1).log())],
  ["the log of a product", x.exp().mul(u.exp()).div(y.exp()).log()],
  ["sin and cos", x.sin().add(y.cos())],
  ["steps and choices", select(x, y.step(), select(u, y.floor(), 3))],
  ["cdf", cdf(x.mul(3))],
  ["a huge scale on a tiny tail", cdf(x.sub(20), x.sub(20).square().div(2)).div(20)],
  ["cdf2", cdf2(x, y, u)],
  ["cdf2 at a large scale", cdf2(x.abs().neg().sub(2), y, u.mul(0.9), 6)],
  ["quantile", quantile(x.div(10).add(0.5))],
  ["a loop of each lane's own length", sum(x.abs().ceil(), (k) => lookup(TABLE, k).mul(y))],
  ["a lookup by lane", sum(u.abs().mul(3).ceil(), (k) => lookup(TABLE, k.add(x.abs().floor().min(3))))],
])("SIMD agrees with double precision on %s", (_, out) => {
  const kernel = new Kernel({ out });
  const four = fc.array(
    fc.integer({ min: -4000, max: 4000 }).map((n) => n / 1000),
    { minLength: 4, maxLength: 4 },
  );
  const common = fc.integer({ min: -20, max: 20 }).map((n) => n / 20);
  const agree = fc.property(four, four, common, (xs, ys, each) => {
    const exact = run(new ScalarLanes(4), kernel, xs, ys, each);
    run(new VectorLanes(4), kernel, xs, ys, each).forEach((value, lane) =>
      expect(Math.abs(value - exact[lane])).toBeLessThan(4e-6 * (1 + Math.abs(exact[lane]))),
    );
  });
  fc.assert(agree, { seed: 11, numRuns: 150 });
});

test("limits and NaN come through", () => {
  const at = (out: Expr, xs: number[]) => run(new VectorLanes(4), new Kernel({ out }), xs, [1, 1, 1, 1], 1);
  expect(at(x.exp(), [-200, 200, NaN, 0])).toEqual([0, Infinity, NaN, 1]);
  expect(at(x.log(), [0, -1, Infinity, 1])).toEqual([-Infinity, NaN, Infinity, 0]);
  expect(at(x.step(), [-1, 0, 1, NaN])).toEqual([0, 0.5, 1, NaN]);
  expect(at(u.max(x).min(y), [NaN, 0, 0, 0])[0]).toBeNaN();
  expect(
    at(
      sum(x, () => y),
      [NaN, Infinity, 0, 2],
    ),
  ).toEqual([NaN, NaN, 0, 2]);
});

test("both machines draw the same numbers, which depend on the block and not on its company", () => {
  const draw = (lanes: Lanes, first: number) => {
    const [column, draws] = [lanes.column(), new Draws(lanes, 7, first, "diffusion")];
    draws.uniforms(column);
    draws.uniforms(column);
    return [...column.values];
  };
  expect(draw(new VectorLanes(2 * BLOCK), 4).slice(BLOCK)).toEqual(draw(new ScalarLanes(BLOCK), 5));
});

test("normal draws have a normal's moments, and a pair is independent", () => {
  const lanes = new VectorLanes(256 * BLOCK);
  const [first, second] = [lanes.column(), lanes.column()];
  new Draws(lanes, 3, 0, "diffusion").normals(first, second)();
  const mean = (f: (a: number, b: number) => number) =>
    [...first.values].reduce((total, a, i) => total + f(a, second.values[i]), 0) / lanes.count;
  const error = 4 / Math.sqrt(lanes.count);
  expect(Math.abs(mean((a) => a))).toBeLessThan(error);
  expect(Math.abs(mean((_, b) => b * b) - 1)).toBeLessThan(error * Math.sqrt(2));
  expect(Math.abs(mean((a) => a ** 4) - 3)).toBeLessThan(error * Math.sqrt(96));
  expect(Math.abs(mean((a, b) => a * b))).toBeLessThan(error);
});
