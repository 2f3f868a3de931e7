import { refuse } from "../../errors";
import { Differentiator } from "../../formula/differentiate";
import { type Expr, input } from "../../formula/expression";
import { inOrder, merged } from "../../formula/graph";
import type { Market } from "../../market/market";
import { shapeCache } from "../../products/family";
import { type Book, type Trade, underlyingsOf } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";
import { valueGraph } from "../../valuation/graph";
import { isNumerical } from "../../valuation/method";
import { contractOf, quotingFor } from "../../valuation/pricer";

// Work is counted, and not timed, so that a result is the same on every machine. One vanilla's gamma counts about 1.

/** The limit for one result: about a minute. */
export const MOST_WORK = 4e8;

const NODE_COSTS: Partial<Record<Expr["operation"], number>> = {
  constant: 0,
  input: 0,
  exp: 10,
  log: 10,
  cdf: 20,
  cdf2: 600,
};
const COST_OF_A_VANILLA = 150;
const PASSES_OF_A_LOOP = 12;
/** A numerical model on one, two, three, four and more underlyings. Off a path it does a whole quadrature at each point. */
const NUMERICAL_WORK = { onPath: [2, 8, 600, 1000, 2500], offPath: [200, 2000, 5000, 10_000, 25_000] };

/** The cost of evaluating a formula, in additions. */
export function graphCost(formula: Expr): number {
  const costOf = ({ operation, loop }: Expr): number => (NODE_COSTS[operation] ?? 1) * (loop ? PASSES_OF_A_LOOP : 1);
  return inOrder(merged([formula])).reduce((sum, expr) => sum + costOf(expr), 0);
}
const AMERICAN_WORK = { onPath: 2, offPath: 15 };

const graphWork = shapeCache<number>();

function tradeWork(trade: Trade, market: Market, onPath: boolean): number {
  const contract = contractOf(trade, market);
  const count = trade.underlyings.length;
  if (isNumerical(contract, onPath ? "rough" : "exact"))
    return NUMERICAL_WORK[onPath ? "onPath" : "offPath"][Math.min(count, 5) - 1] + count ** 2 / 2;
  if (exercisesEarly(trade, market)) return AMERICAN_WORK[onPath ? "onPath" : "offPath"];
  const smile = quotingFor(trade, market) && "strike";
  const ofGamma = (): number => {
    const value = valueGraph(contract, count, { smile, onPath: true });
    const gamma = new Differentiator().derive(value, input("spot0"), input("spot0"));
    return count * Math.max(graphCost(gamma) / COST_OF_A_VANILLA, 1);
  };
  return graphWork(contract.shape, smile ? 0 : count, ofGamma);
}

/** The work of one MAC. */
export function workOf(book: Book, market: Market, onPath: boolean): number {
  return book.reduce((work, trade) => work + tradeWork(trade, market, onPath), underlyingsOf(book).length ** 3 / 100);
}

/** Refuses work past the limit. `advice` says how to make it less. */
export function refuseOverwork(work: number, argument: string, task: string, advice: string): void {
  if (work <= MOST_WORK) return;
  const limit = `the limit, which is the work of valuing ${MOST_WORK / 1e6} million vanillas`;
  const times = Math.ceil((10 * work) / MOST_WORK) / 10;
  refuse(argument, `${task} would take ${times} times ${limit}. ${advice}`);
}
