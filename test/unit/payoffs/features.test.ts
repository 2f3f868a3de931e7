import { expect, it } from "vitest";
import { expectAllNear, marketWith, priceOf, tradeOf, valuesOf } from "./support";

const range = (of: string, half: number, area: number) => `(ABS(${of})<${half})*${area / 2 / half}`;
/** A bell, and the range with its area and variance. */
const bell = (of: string, width: number) => [
  `EXP(0-((${of})/${width})^2)`,
  range(of, width * Math.sqrt(1.5), width * Math.sqrt(Math.PI)),
];
const joined = (operator: string, [a, b]: string[], [c, d]: string[]) => [a + operator + c, b + operator + d];

const ON_ONE = [
  bell("S1-107", 0.5),
  joined("+", ["1", "1"], bell("S1-83", 0.002)),
  ["1/(1+((S1-107)/0.002)^2)", range("S1-107", 0.01, 0.002 * Math.PI)],
  ["1/(1+EXP((107-S1)/0.01))-1/(1+EXP((107.3-S1)/0.01))", range("S1-107.15", 0.15, 0.3)],
  [bell("(S1-95)*(S1-107)", 0.12)[0], `${bell("S1-95", 0.01)[1]}+${bell("S1-107", 0.01)[1]}`],
  ["1/(1+EXP((107-S1)/0.01))*(1-1/(1+EXP((107-S1)/0.01)))", range("S1-107", 0.03, 0.01)],
  ["IF(S1>107,EXP((107-S1)/0.01),0)", range("S1-107.01", 0.017, 0.01)],
  ["EXP(0-(S1^2-214*S1+11449)*100)", bell("S1-107", 0.1)[1]],
  ["1/(1+(S1/107)^1000)-1/(1+(S1/106.9)^1000)", range("S1-106.95", 0.34, 0.1)],
];

function expectTwins(count: number, [smooth, twin]: string[], share: number, skew = 0, view = {}) {
  const [found, expected] = [smooth, twin].map((payoff, i) =>
    valuesOf(tradeOf("custom", count, 1, { payoff }), marketWith(0.6, { skew }), [[], ["spot0"], ["spot0", "spot0"]], {
      ...view,
      ...(i > 0 && { accuracy: "exact" }),
    }),
  );
  found.forEach((each, d) => expectAllNear([each], [expected[d]], share, smooth));
}

it.each(ON_ONE)("%s is worth the range of its area, on a smile and on paths too", (...pair) => {
  expectTwins(1, pair, 3e-4);
  expectTwins(1, pair, 3e-4, -0.2);
  expectTwins(1, pair, 5e-3, 0, { elapsed: 0.5, accuracy: "rough" });
});

it.each([bell("S1-S2-5", 0.1), joined("*", bell("S1-107", 0.1), bell("S2-90", 0.2))])(
  "%s is found on two assets",
  (...pair) => {
    expectTwins(2, pair, 3e-4);
    expectTwins(2, pair, 0.015, 0, { elapsed: 0.5, accuracy: "rough" });
  },
);

it("finds a narrow sheet on three assets", () => expectTwins(3, bell("S1+S2+S3-310", 0.1), 3e-4));

it.each([
  [1, bell("S1-107", 1e-6)[0]],
  [3, "EXP(0-(S1-107)^2-(S2-90)^2-(S3-100)^2)"],
])("refuses a peak that is too narrow for %d assets", (count, payoff) => {
  expect(() => priceOf(tradeOf("custom", count, 1, { payoff }), marketWith(0.6))).toThrow(/too narrow.*A is 10[67]/);
});
