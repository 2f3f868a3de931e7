import { type Expr, input } from "../../formula/expression";
import { type Column, Kernel, type Pass } from "../../formula/simd/lanes";
import { accrued } from "./carry";
import type { Paths } from "./paths";
import type { Scenario } from "./scenario";

// `covered` is the exposure that the hedge offsets, so it is minus the units held.
const cash = input("cash").sub(input("covered").mul(input("gain")));
// Shares that an exercise delivers are netted with the hedge, at no cost.
const covered = input("covered").sub(input("delivered"));
const gap = input("book").add(input("options")).sub(covered);

function trading(units: Expr): Kernel {
  return new Kernel({
    cash,
    covered: covered.add(units),
    traded: input("traded").add(units.abs().mul(input("worth"))),
  });
}

const HOLD = new Kernel({ cash });
const HOLD_AND_NET = new Kernel({ cash, covered });
const FLATTEN = trading(gap);
const FLATTEN_PAST_BAND = trading(gap.mul(gap.abs().sub(input("band")).step().floor()));

/** Shares held against the deltas of the book and of any options. They are bought with borrowed money. */
export class DeltaHedge {
  /** The present value of all the shares bought and sold. */
  readonly traded: Column;
  private readonly holds: Pass[];
  private readonly trades: Pass[];

  constructor(
    private readonly paths: Paths,
    private readonly scenario: Scenario,
    cash: Column,
    delivered: readonly (Column | undefined)[],
    book: readonly Column[],
    options?: readonly Column[],
  ) {
    const { lanes, tracks } = paths;
    const traded = (this.traded = lanes.column());
    const columns = tracks.map(({ gain, worth }, i) => {
      // A hedge that is never adjusted stays as it is, and the shares are sold.
      const shares = scenario.delta === "initial" ? undefined : delivered[i];
      return {
        ...(shares && { delivered: shares }),
        cash,
        traded,
        gain,
        worth,
        covered: lanes.column(),
        book: book[i],
        ...(options && { options: options[i] }),
      };
    });
    this.holds = columns.map((each) => lanes.pass(each.delivered ? HOLD_AND_NET : HOLD, each));
    this.trades = columns.map((each) => lanes.pass(scenario.delta === "band" ? FLATTEN_PAST_BAND : FLATTEN, each));
  }

  /** Takes the last move's gain. */
  hold(): void {
    for (const hold of this.holds) hold();
  }

  /** Takes the last move's gain, and then trades. */
  rehedge(time: number): void {
    const { market, rows, conversions } = this.paths.universe;
    rows.forEach((row, i) => {
      // A unit grows into more shares as it reinvests, and a quanto's is sized in the payout currency.
      const rate = conversions.has(row) ? market.underlyings[conversions.get(row)!].spot : 1;
      const unitsPerShare = rate * Math.exp(-accrued(market.underlyings[row], "yield", time));
      this.trades[i]({ options: 0, delivered: 0, band: this.scenario.band * unitsPerShare });
    });
  }
}
