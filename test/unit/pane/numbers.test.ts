import { expect, test } from "vitest";
import { plain } from "../../../taskpane/charts/figure";
import { duration, roundUp, sized, sizedFor, typed } from "../../../taskpane/numbers";
import { columnFormat } from "../../../taskpane/sheets/formats";

test.each([
  [0.000123456, "0.0001235"],
  [-0.102338, "−0.1023"],
  [6.7412, "6.741"],
  [0.99999999, "1.000"],
  [123.456, "123.46"],
  [-98765.4, "−98,765"],
  [-18_750_000, "−18.75m"],
  [2.5e9, "2.50bn"],
  [-1e-17, "0.00"],
])("%d is shown as %s", (number, text) => expect(sized(number)).toBe(text));

test("numbers that are read together share their decimals, and a rounded zero has no sign", () => {
  expect([12.3456, -0.001, "none"].map(sizedFor([12.3456, -0.001]))).toEqual(["12.35", "0.00", "none"]);
});

test("inputs lose no digit", () => expect([44.045, -500000, 0.2].map(typed)).toEqual(["44.045", "-500,000", "0.2"]));

test("round steps and times", () => {
  expect([0.021, 1, 3, 5.1, 180].map(roundUp)).toEqual([0.025, 1, 5, 10, 200]);
  expect([0, 0.1, 0.75, 2].map((years) => duration(years))).toEqual(["0D", "37D", "9M", "2Y"]);
});

test("times are in business days only within a life that is", () => {
  expect([0, 21, 30, 90].map((days) => duration(days / 252, 90 / 252))).toEqual(["0BD", "21BD", "30BD", "90BD"]);
  expect([duration(7 / 252, 0.25), duration(30 / 365, 90 / 365)]).toEqual(["10D", "30D"]);
});

test("a column's format follows its header and its size", () => {
  expect(columnFormat("vol", [0.2], true)).toBe("0.00%");
  expect(columnFormat("expiry", [46_000], true)).toBe("yyyy-mm-dd");
  expect(columnFormat("spot", [44.045], true)).toBe("#,##0.000");
  expect(columnFormat("gamma", [0.00042, 0], false)).toBe("#,##0.0000000");
  expect(columnFormat("product", ["call"], true)).toBeUndefined();
});

test("a chart gets no markup from a name", () => expect(plain('<a href="x">%{y}</a> & $x$')).not.toMatch(/[<>%$]/));

test("a small number among large ones is not shown as nothing", () => {
  const cells = [2_173_758, 417_815, 52_300, -4_982, 361, 0];
  expect(cells.map(sizedFor(cells))).toEqual(["2.17m", "0.42m", "52k", "−5.0k", "361", "0.00m"]);
});
