import { InputError } from "../src/errors";
import { QUADRATIC_METHODS, tailRisks, VAR_METHODS } from "../src/risk/var/methods";
import type { TailRisk } from "../src/risk/var/quadratic";
import type { TooLong } from "../src/risk/var/revaluation";
import { type Cell, choiceOption, flagOption, readPositionInputs } from "../src/tables";
import { readConfidence } from "../src/tables/limits";
import { readHorizon } from "../src/tables/portfolio";

const MOST_PATHS = 10_000_000;
/** Fewer paths than this beyond the VaR say nothing about it. */
const LEAST_TAIL = 10;

function cellsOf(answer: TailRisk | TooLong | undefined): Cell[] {
  if (!answer) return ["not monotone", "not monotone"];
  if ("valueAtRisk" in answer) return [answer.valueAtRisk, answer.shortfall];
  const { secondsNeeded, pathsThatFit = 0 } = answer;
  const roughly = (number: number): number => Number(number.toPrecision(2));
  const fewer = pathsThatFit >= 2_000 ? `paths=${roughly(pathsThatFit / 2)} or ` : "";
  return [
    `not run: it needs about ${roughly(secondsNeeded)} s`,
    `give the option ${fewer}seconds=${roughly(2 * secondsNeeded)}`,
  ];
}

/**
 * Value at risk and expected shortfall, with losses positive, by five methods: delta normal, delta gamma normal, cornish fisher, delta gamma (the true distribution of the quadratic P&L) and, for a book, full revaluation. Vols move too where the market has a vol of vol.
 * @customfunction VAR VAR
 * @param position A book, or a table of greeks with a delta column.
 * @param market The market table.
 * @param [options] confidence=99%; horizon=1BD; theta=true to let the horizon pass; method=quadratic to skip revaluation, or one method's name; paths=200000; seed=1; seconds=60, the work to allow for revaluation; repair=true; expired=skip.
 * @returns A row for each method: its name, VaR and ES.
 * @example =XG.VAR(book, market, "confidence=97.5%; horizon=10BD; method=quadratic")
 */
export function valueAtRisk(position: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const inputs = readPositionInputs(position, market, options, {
    confidence: (field) => readConfidence(field),
    horizon: readHorizon,
    theta: flagOption,
    method: choiceOption(["all", "quadratic", ...VAR_METHODS]),
    paths: (field) => (field.blank ? 200_000 : field.integer(100, MOST_PATHS)),
    seed: (field) => (field.blank ? 1 : field.integer(1, 2 ** 31 - 1)),
    seconds: (field) => field.nonNegative() || 60,
  });
  const { method, paths, confidence } = inputs.options;
  const every = method === "all" && inputs.position.kind === "book" ? VAR_METHODS : QUADRATIC_METHODS;
  const methods = method === "all" || method === "quadratic" ? every : [method];
  const leastPaths = Math.round(LEAST_TAIL / (1 - confidence));
  if (paths < leastPaths && methods.some((each) => each === "full revaluation")) {
    const advice = `this confidence needs paths=${leastPaths} or more, to put ${LEAST_TAIL} in the tail. Or give method=quadratic`;
    throw new InputError(`options, paths: found ${paths}; ${advice}.`, { argument: "options" });
  }
  const answers = tailRisks(inputs.position, inputs.market, methods, inputs.options);
  return [["method", "VaR", "ES"], ...methods.map((name, i) => [name, ...cellsOf(answers[i])])];
}
