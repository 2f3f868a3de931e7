import { describe, expect, test } from "vitest";
import { InputError, refuse } from "../../../src/errors";
import * as tables from "../../../src/tables";
import { MARKET, market, table } from "./support";

const { broadcast, choiceOption, flagOption, optional, readCorrelations, readFilled, readOptions } = tables;

describe("ranges", () => {
  test("a vector is a row, a column or a list", () => {
    const read = (cells) => readFilled(cells, "expiries").map((field) => field.time());
    for (const cells of [[["3M", 1, null]], [["3M"], [0], [1]], "3M, 1", "0,25; 1"])
      expect(read(cells)).toEqual([0.25, 1]);
    expect(read(null)).toEqual([]);
    expect(() => read(MARKET)).toThrow("one row or one column");
    expect(() => read([new Array(tables.CAPACITY.vector + 1).fill(1)])).toThrow("more than 100,000");
  });

  const sum = (a, b, c) => broadcast({ a, b, c }, (at) => at.a.number() + at.b.positive() + at.c.number());

  test("a column against a row spills a grid", () => {
    expect(sum([[10], [20]], [[1, 2, 3]], "0.5")).toEqual([
      [11.5, 12.5, 13.5],
      [21.5, 22.5, 23.5],
    ]);
  });

  test("broadcasting names the argument and element at fault", () => {
    const error = sum(1, [[1], [-2]], null)[1][0] as InputError;
    expect(error.message).toBe("b, row 2: found -2; it must be a number above zero.");
    expect(error.place).toEqual({ argument: "b", row: 1, column: 0 });
    expect(() => sum([[1, 2]], [[1, 2, 3]], 0)).toThrow(
      "a: found a range of 1 × 2 cells; it must have one column, or 3",
    );
    expect(() => sum([new Array(2000).fill(1)], new Array(2000).fill([1]), 0)).toThrow("more than 500,000");
  });

  test("a cell that fails spoils no other, and points at its own element", () => {
    const grid = broadcast({ a: [[4, 0, -1]] }, ({ a }) => (a.number() < 0 ? refuse("a", "no") : 1 / a.number()));
    expect(grid).toMatchObject([
      [
        0.25,
        { message: expect.stringMatching(/^a, column 2: the result has no finite value/), place: { column: 1 } },
        { message: "a: no.", place: { argument: "a", row: 0, column: 2 } },
      ],
    ]);
    expect(() => broadcast({ a: [[1, 2]] }, () => JSON.parse("{"))).toThrow(SyntaxError);
  });

  test("a grid is one error if all its cells fail alike, or over 10,000 fail", () => {
    expect(() => sum([[1, 2]], -1, 0)).toThrow("b: found -1");
    expect(sum(1, [[-1, -1]], 0)).toEqual([[expect.any(InputError), expect.any(InputError)]]);
    expect(() => sum(Array(5001).fill([1]), [[1, -1, -2]], 0)).toThrow("b, column 2: found -1");
  });

  test("correlations are a number, a bare matrix or one with names", () => {
    const bare = [
      [1, 0],
      [0.3, 1],
    ];
    const named = table({ "": "B", B: 1, A: 0.3 }, { "": "A", A: 1 });
    for (const cells of ["30%", bare, named]) {
      expect(readCorrelations(cells, "realised", market, [0, 1]).flat()).toEqual([1, 0.3, 0.3, 1]);
    }
    expect(() => readCorrelations([[0.1, 0.2]], "realised", market, [0, 1])).toThrow("2 × 2 matrix");
  });
});

describe("options", () => {
  const spec = {
    hedge: choiceOption(["delta", "none"]),
    time: tables.timeOption,
    underlying: tables.underlyingOption,
    maxLoss: optional((field) => field.positive(), 7),
    theta: flagOption,
  };
  const read = (cells) => readOptions(cells, spec, market);
  const pairs = Object.entries({ hedge: "none", time: "3M", underlying: "b", "max loss": 1500, theta: true });

  test.each([[null], [""], [0], [[[0, 0]]], [[["hedge", null]]], ["hedge=;"]])("%j gives the defaults", (cells) => {
    expect(read(cells)).toEqual({ hedge: "delta", time: 0, underlying: undefined, maxLoss: 7, theta: false });
  });

  test.each([
    ["hedge=none; time=3M; underlying=B; maxloss=1500; theta=true"],
    [' Hedge = "None", time=0.25, underlying=b, max loss=1,500; theta'],
    ["hedge=none time=3m underlying=B max_loss=1.5k theta=1"],
    ["hedge: none\ntime: 3M\nunderlying: B\nmax loss: 1500\ntheta: yes"],
    [pairs],
    [[["Option", "Value", null], [null, null, null], ...pairs.map((pair) => [...pair, "a remark"])]],
    [[pairs.map(([name]) => name), pairs.map(([, value]) => value)]],
    [[pairs.flat()]],
    [pairs.map((pair) => [pair.join("=")])],
  ])("%j", (cells) => {
    expect(read(cells)).toEqual({ hedge: "none", time: 0.25, underlying: 1, maxLoss: 1500, theta: true });
  });

  test.each([
    ["hegde=none", /"hegde"; you may mean hedge.*hedge, time, underlying, maxLoss or theta/],
    ["hedge=full", /options, hedge: found "full"; it must be delta or none/],
    ["hedge=none; hedge=delta", /twice/],
    ["max loss=0", /above zero/],
    ["underlying=C", /no C/],
    [5, /found 5/],
  ])("%j is refused", (cells, message) => expect(() => read(cells)).toThrow(message));

  test("repair and expired come with every book", () => {
    const book = table(...["-1D", 1].map((expiry) => ({ product: "cash", underlying: "A", expiry })));
    const inputs = tables.readBookInputs(book, MARKET, "expired=skip; time=2027-01-05", { time: tables.timeOption });
    expect(inputs.book.map(({ id }) => id)).toEqual(["2"]);
    expect(inputs.options.time).toBe(1 / 365);
    expect(() => tables.readBookInputs(book, MARKET, null, {})).toThrow("expired=skip");
  });
});

describe("writers", () => {
  test("a report gives one value with get", () => {
    const lines = Object.entries({ mac: 2, "cross gamma": 3 });
    const report = (options) => tables.writeReport(lines, readOptions(options, { get: tables.getOption }).get);
    expect(report(null)).toEqual(lines);
    expect(report("get=Cross_Gamma")).toEqual([[3]]);
    expect(() => report("get=vega")).toThrow("mac or cross gamma");
  });

  test("tables are full rectangles", () => {
    expect(tables.writeTable(["a", "b"], [{ b: 0 }]).flat()).toEqual(["a", "b", "", 0]);
    expect(tables.writeGrid("x", ["r"], ["c"], [Float64Array.of(2)]).flat()).toEqual(["x", "c", "r", 2]);
  });
});
