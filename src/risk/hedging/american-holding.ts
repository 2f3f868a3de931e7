import { type Expr, input, select } from "../../formula/expression";
import { type Column, Kernel, type Pass } from "../../formula/simd/lanes";
import { discountAt, levelAt } from "../../market/curves";
import type { Derivative } from "../../products/contract";
import { callOrPut, SAME_DATE, type Trade } from "../../products/trade";
import { type ExerciseRange, type ExerciseRule, exerciseRule } from "../../valuation/american/exercise";
import { PRICE_ONLY, inPlacePricer } from "../../valuation/pricer";
import { edgeAdder } from "./edge-table";
import { type Account, Holding } from "./holding";
import type { Paths } from "./paths";
import type { Bump } from "./scenario";

const [DELTA, GAMMA]: Derivative[][] = [[["spot0"]], [["spot0", "spot0"]]];
/** Stands for an endless spot, in single precision. */
const HUGE = 1e37;
const NO_RANGE: ExerciseRange = { low: Infinity, high: Infinity };

/** Exercises on the paths that reached the range during the move, or that end it in the range as it then is. */
function exerciseKernel(): Kernel {
  const [held, spot] = [input("size"), input("spot0")];
  const meets = (low: Expr, high: Expr, range: string): Expr =>
    select(low.sub(input(`${range}High`)), 0, select(input(`${range}Low`).sub(high), 0, held));
  const during = meets(input("low"), input("high"), "during");
  const after = meets(spot, spot, "after").mul(during.complement());
  const paid = (when: string): Expr => spot.mul(input(`${when}Shares`)).sub(input(`${when}Cash`));
  const exercised = during.add(after);
  return new Kernel({
    size: held.sub(exercised),
    cash: input("cash").add(
      during
        .mul(paid("during"))
        .add(after.mul(paid("after")))
        .mul(input("weight")),
    ),
    delivered: input("delivered").add(exercised.mul(input("units"))),
  });
}

const EXERCISE = exerciseKernel();

/** An option that is exercised on its boundary. Its `size` is 1 on the paths where it has not been. */
export class AmericanHolding extends Holding {
  private readonly rule: ExerciseRule;
  private readonly exercise: Pass;

  /** `delivered` gains the units of its underlying that exercise brings. */
  constructor(trade: Trade, paths: Paths, account: Account, delivered: Column) {
    super(trade, paths, account, { size: paths.lanes.column() });
    this.columns.size.values.fill(1);
    this.rule = exerciseRule(trade, paths.universe.market, false);
    this.exercise = this.pass(EXERCISE, { delivered });
  }

  override advance(from: number, to: number, isLast: boolean): void {
    if (this.live) this.exerciseOver(from, to);
    super.advance(from, to, isLast);
  }

  /** Exercise during a move is taken to come in its middle. The shares and the strike then earn their carry to its end. */
  private exerciseOver(from: number, to: number): void {
    const { trade, rule } = this;
    const middle = (from + to) / 2;
    const [during, after] = [rule.rangeAt(middle), trade.expiry - to > SAME_DATE ? rule.rangeAt(to) : NO_RANGE];
    const reach = this.paths.reach(trade.underlyings[0]);
    if ([during, after].every(({ low, high }) => low > reach.high + 1e-6 || high < reach.low - 1e-6)) return;

    const underlying = this.paths.universe.market.underlyings[trade.underlyings[0]];
    const inSpots = ({ low, high }: ExerciseRange): number[] =>
      low < high ? [low, high].map((growth) => Math.min(underlying.spot * Math.exp(growth), HUGE)) : [HUGE, 0];
    const [duringLow, duringHigh] = inSpots(during);
    const [afterLow, afterHigh] = inSpots(after);
    const [duringShares, duringCash] = rule.proceeds(middle, to);
    const [afterShares, afterCash] = rule.proceeds(to, to);
    const weight = trade.quantity * discountAt(underlying, to);
    // What is exercised today was never hedged.
    const units =
      to > 0 ? trade.quantity * callOrPut(trade.terms) * Math.exp(-levelAt(underlying, "yield", to) * to) : 0;
    this.exercise({
      duringLow,
      duringHigh,
      afterLow,
      afterHigh,
      duringShares,
      duringCash,
      afterShares,
      afterCash,
      weight,
      units,
    });
  }

  protected override deltaAdder([exposure]: readonly Column[], bump?: Bump): () => void {
    const add = this.adder(exposure);
    return () => {
      const weight = this.numbers.weight * this.numbers.carry0;
      if (!bump) return add(weight, this.pricer(DELTA));
      const [price, { up, down }] = [this.pricer(PRICE_ONLY), bump];
      add(weight, (spot) => (price(spot * (1 + up)) - price(spot * (1 - down))) / (spot * (up + down)));
    };
  }

  protected override gammaWriter([gamma]: readonly Column[]): () => void {
    const add = this.adder(gamma);
    return () => {
      gamma.values.fill(0);
      add(1, this.pricer(GAMMA));
    };
  }

  protected override writeValue(result: Column): void {
    result.values.fill(0);
    this.adder(result)(1, this.pricer(PRICE_ONLY));
  }

  private pricer(derivative: readonly Derivative[]): (spot: number) => number {
    const view = { elapsed: this.numbers.to, sticky: "flat", onPath: true, accuracy: "rough" } as const;
    const [price, spots] = [inPlacePricer(this.trade, this.paths.universe.market, derivative, view), [0.5]];
    return (spot) => {
      spots[0] = spot;
      return price(spots)[0];
    };
  }

  /** What adds a function of spot, times a weight, to a column on the paths where the option is still held. */
  private adder(target: Column): (weight: number, atSpot: (spot: number) => number) => void {
    const add = edgeAdder(this, target);
    return (weight, atSpot) => {
      const { to, today0 } = this.numbers;
      add(this.rule.rangeAt(to), this.rule.premiumAt(to).layer, (growth) => weight * atSpot(today0 * Math.exp(growth)));
    };
  }
}
