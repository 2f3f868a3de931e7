// Options on the least or greatest of three to five assets, by Johnson's (1987) formula with Plackett's (1954) identity for
// the normal probabilities. Good to 1e-6, or to 1e-4 where two assets move as one.
import { dot } from "../../math/vectors";
import type { Rainbow } from "../../products/contract";
import { CERTAIN } from "../../products/multi-asset/rainbow-formula";
import { type CashGreek, type Direction, Directions, shareOf } from "./cash-greeks";
import type { Method } from "../method";
import type { CashRequest, Lognormals } from "./lognormal";
import { Orthant } from "./orthant";

/** Correlations are shrunk by this share, so that two assets that move as one still have a ratio that varies. */
const SHRINKAGE = 1e-9;

const TOLERANCE = { exact: 1e-7, rough: 3e-3 };

/** That Σ coefficient·ln(weighted spot) is above `threshold` at expiry. */
interface Condition {
  coefficients: number[];
  threshold: number;
}

/** Some conditions that must all hold, counted with one of the assets as numeraire, or else with cash. */
interface Outcome {
  numeraire?: number;
  at(logForwards: readonly number[]): Orthant;
  /** How the orthant's limits move with the log-forwards. */
  move(direction: Direction): number[];
}

function covariancesOf({ deviations, correlations }: Lognormals): number[][] {
  return correlations.map((row, i) =>
    row.map((rho, j) => deviations[i] * deviations[j] * (i === j ? 1 : rho * (1 - SHRINKAGE))),
  );
}

function outcomeOf(conditions: Condition[], covariances: number[][], tolerance: number, numeraire?: number): Outcome {
  const covariance = (first: number[], second: number[]): number =>
    dot(
      first,
      covariances.map((row) => dot(row, second)),
    );
  const deviations = conditions.map(({ coefficients }) => Math.sqrt(covariance(coefficients, coefficients)));
  const slopes = conditions.map(({ coefficients }, k) => coefficients.map((each) => each / deviations[k]));
  const correlations = slopes.map((first) =>
    slopes.map((second) => Math.max(-1, Math.min(1, covariance(first, second)))),
  );
  const drifts = covariances.map((row, i) => (numeraire === undefined ? 0 : row[numeraire]) - row[i] / 2);
  const offsets = conditions.map(({ threshold }, k) => dot(slopes[k], drifts) - threshold / deviations[k]);
  const byUnderlying = covariances.map((_, i) => slopes.map((row) => row[i]));
  return {
    numeraire,
    at(logForwards) {
      const limits = slopes.map((row, k) => Math.max(-CERTAIN, Math.min(CERTAIN, dot(row, logForwards) + offsets[k])));
      return new Orthant(limits, correlations, tolerance);
    },
    move: (direction) =>
      typeof direction === "number" ? byUnderlying[direction] : slopes.map((row) => dot(row, direction)),
  };
}

/** A weight times a derivative to the log-forwards. */
interface LogSlope {
  weight: number;
  along: CashGreek;
}

/** A cash greek in derivatives to the log-forwards, as in F²·∂²/∂F² = ∂²/∂x² − ∂/∂x. */
function inLogs(directions: Directions, [direction, ...rest]: CashGreek): LogSlope[] {
  if (direction === undefined) return [{ weight: 1, along: [] }];
  const [, ...excess] = directions.differentiated({ weight: 1, greek: rest }, [direction]);
  return [
    ...inLogs(directions, rest).map(({ weight, along }) => ({ weight, along: [direction, ...along] })),
    ...excess.flatMap((term) =>
      inLogs(directions, term.greek).map(({ weight, along }) => ({ weight: -weight * term.weight, along })),
    ),
  ];
}

/** The outcomes in which the strike is paid, which do not overlap, and those in which each runner is delivered. */
function outcomesOf(
  { side, sign, runners }: Rainbow,
  strike: number,
  covariances: number[][],
  tolerance: number,
): { exercised: Outcome[]; delivered: Outcome[] } {
  const logStrike = Math.log(Math.max(strike, 0));
  const past = (i: number, way: number): Condition => ({
    coefficients: covariances.map((_, j) => way * shareOf(i, j)),
    threshold: way * logStrike,
  });
  const beats = (i: number, rival: number): Condition => ({
    coefficients: covariances.map((_, j) => side * (shareOf(rival, j) - shareOf(i, j))),
    threshold: 0,
  });
  const firstPast = (i: number): Condition[] =>
    runners.filter((j) => j <= i).map((j) => past(j, j === i ? sign : -sign));
  const picked = (i: number): Condition[] => runners.map((j) => (j === i ? past(i, sign) : beats(i, j)));
  const exercised = side === sign ? [runners.map((i) => past(i, sign))] : runners.map(firstPast);
  return {
    exercised: exercised.map((conditions) => outcomeOf(conditions, covariances, tolerance)),
    delivered: runners.map((i) => outcomeOf(picked(i), covariances, tolerance, i)),
  };
}

/** Johnson (1987): Stulz's formula for any number of runners. An option's cash deltas are its terms in the assets. */
export function rainbowMethod(rainbow: Rainbow, weights: readonly number[], strike: number): Method<CashRequest> {
  const { digital, sign } = rainbow;
  return ({ assets, wanted, rough }) => {
    const tolerance = rough ? TOLERANCE.rough : TOLERANCE.exact;
    const { exercised, delivered } = outcomesOf(rainbow, strike, covariancesOf(assets), tolerance);
    const outcomes = digital ? exercised : [...exercised, ...delivered];

    const directions = new Directions();
    const amountOf = ({ numeraire }: Outcome, [first]: CashGreek): number => {
      if (digital) return 1;
      if (first === undefined) return numeraire === undefined ? -sign * strike : sign;
      return numeraire === undefined ? 0 : sign * shareOf(first, numeraire);
    };
    const plans = wanted.map((greek) => {
      const slopes = inLogs(directions, digital ? greek : greek.slice(1));
      return outcomes.flatMap((outcome, place) => {
        const amount = amountOf(outcome, greek);
        if (amount === 0) return [];
        return slopes.map(({ weight, along }) => ({ place, weight: amount * weight, moves: along.map(outcome.move) }));
      });
    });

    return (forwards) => {
      const levels = weights.map((weight, i) => forwards[i] * weight);
      const logForwards = levels.map(Math.log);
      const orthants = outcomes.map((outcome) => outcome.at(logForwards));
      const results = new Float64Array(plans.length);
      plans.forEach((plan, at) => {
        let total = 0;
        for (const { place, weight, moves } of plan) {
          const { numeraire } = outcomes[place];
          total += weight * orthants[place].slope(moves) * (numeraire === undefined ? 1 : levels[numeraire]);
        }
        results[at] = wanted[at].length === 0 ? Math.max(total, 0) : total;
      });
      return results;
    };
  };
}
