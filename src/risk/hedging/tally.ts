import type { Outcome } from "./batch";
import { Distribution, type Histogram } from "./distribution";
import type { Plan } from "./plan";
import { BLOCK } from "./random";
import { matchesGamma, type Scenario } from "./scenario";

export const MEASURES = [
  "price",
  "ratio 1",
  "ratio 2",
  "mean",
  "mean error",
  "stdev",
  "stdev error",
  "delta cost",
  "gamma cost",
  "total",
  "total/price",
  "stdev/price",
  "cost/price",
  "skewness",
  "kurtosis",
  "quantile 1%",
  "quantile 5%",
  "shortfall 2.5%",
] as const;

export interface ScenarioResult {
  name: string;
  /** Undefined where one does not apply. */
  measures: Record<(typeof MEASURES)[number], number | undefined>;
  histogram: Histogram;
  /** Each period's share of the sum of the periods' variances. Empty where the P&L does not vary. */
  varianceShares: number[];
}

const BARS = 60;

/** Single precision's rounding of a mean, as a share of the trades' values and hedges. A path's is a few times this. */
const ROUNDING = 2e-7;

/** The first gamma hedge on the trades' first or second underlying, averaged over the trades by their sizes. */
function ratioOf({ instruments }: Plan, { gamma, ratio }: Scenario, asset: number): number | undefined {
  const used = instruments.flatMap((each) => each.slice(asset, asset + 1));
  if (!matchesGamma({ gamma }) || used.length === 0) return undefined;
  if (ratio !== "match") return ratio;
  const size = used.reduce((sum, { option }) => sum + Math.abs(option.quantity), 0);
  return size > 0
    ? used.reduce((sum, { option, match }) => sum + Math.abs(option.quantity) * match, 0) / size
    : undefined;
}

/** One scenario's outcomes, added up in the order of their paths. */
export class Tally {
  private distribution?: Distribution;
  private deltaCost = 0;
  private gammaCost = 0;
  private readonly periods: Outcome["periods"];

  constructor(
    private readonly plan: Plan,
    private readonly scenario: Scenario,
  ) {
    this.periods = plan.periodEnds.map(() => ({ sum: 0, squares: 0 }));
  }

  add({ pnl, deltaCost, gammaCost, periods }: Outcome): void {
    this.distribution ??= new Distribution(pnl.subarray(0, BLOCK), this.plan.gross);
    this.distribution.add(pnl);
    this.deltaCost -= deltaCost;
    this.gammaCost -= gammaCost;
    periods.forEach(({ sum, squares }, period) => {
      this.periods[period].sum += sum;
      this.periods[period].squares += squares;
    });
  }

  result(): ScenarioResult {
    const { plan, scenario } = this;
    const distribution = this.distribution!;
    const { count } = distribution;
    const { mean, stdev, skewness, kurtosis } = distribution.moments();
    const [deltaCost, gammaCost] = [this.deltaCost / count, this.gammaCost / count];
    const price = Math.abs(plan.value);
    const varies = stdev > 10 * ROUNDING * plan.gross;
    const overPrice = (amount: number): number | undefined => (price > 1e-12 * plan.gross ? amount / price : undefined);
    const measures = {
      price,
      "ratio 1": ratioOf(plan, scenario, 0),
      "ratio 2": ratioOf(plan, scenario, 1),
      mean,
      "mean error": Math.max(stdev / Math.sqrt(count), ROUNDING * plan.gross),
      stdev,
      "stdev error": stdev > 0 ? stdev * Math.sqrt(Math.max(kurtosis + 2 + 2 / count, 0) / (4 * count)) : 0,
      "delta cost": deltaCost,
      "gamma cost": gammaCost,
      total: mean + deltaCost + gammaCost,
      "total/price": overPrice(mean + deltaCost + gammaCost),
      "stdev/price": overPrice(stdev),
      "cost/price": overPrice(deltaCost + gammaCost),
      skewness: varies ? skewness : undefined,
      kurtosis: varies ? kurtosis : undefined,
      "quantile 1%": distribution.tail(0.01).quantile,
      "quantile 5%": distribution.tail(0.05).quantile,
      "shortfall 2.5%": distribution.tail(0.025).mean,
    };
    const variances = this.periods.map(({ sum, squares }) => Math.max(squares - (sum * sum) / count, 0));
    const whole = variances.reduce((sum, variance) => sum + variance, 0);
    const varianceShares = varies ? variances.map((variance) => variance / whole) : [];
    return { name: scenario.name, measures, histogram: distribution.histogram(BARS), varianceShares };
  }
}
