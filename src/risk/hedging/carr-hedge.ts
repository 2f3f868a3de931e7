import { input, select } from "../../formula/expression";
import { type Column, Kernel, type Pass } from "../../formula/simd/lanes";
import { discountAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import type { Trade } from "../../products/trade";
import { carrLegs } from "../replication/carr";
import { type Barrier, hedgedKnockableOf } from "../replication/knockable";
import { scaled } from "../replication/legs";
import { quoteOf } from "./dealing";
import { type Account, Holding } from "./holding";
import type { Paths } from "./paths";
import type { Scenario } from "./scenario";

/** Options that are held until a barrier is touched, and are then swapped for what the trade has become. */
export interface StaticHedge {
  legs: Trade[];
  barriers: Barrier[];
  afterwards: Trade[];
}

/** The other side of a trade's Carr legs. A ladder or a lookback has a hedge for each rung, since each is a one-touch. */
export function staticHedgesFor(trade: Trade, market: Market): StaticHedge[] {
  const opposite = { ...trade, quantity: -trade.quantity };
  const knockable = hedgedKnockableOf(trade, market);
  if (knockable && !knockable.settled) {
    const afterwards = knockable.knockIn ? scaled(knockable.claim, opposite.quantity) : [];
    return [{ legs: carrLegs(opposite, market), barriers: knockable.barriers, afterwards }];
  }
  const legs = carrLegs(opposite, market, { withDrift: false });
  if (!("extreme" in productNamed(trade.product).terms)) return [{ legs, barriers: [], afterwards: [] }];
  // A one-touch's legs have two digitals at its barrier for each unit that it pays.
  const touches = legs.flatMap(({ leg, quantity, terms: { type, strike } }): Trade[] => {
    const terms = { knock: type === "put" ? "down-in" : "up-in", barrier: strike } as const;
    return leg === "digital" ? [{ ...trade, product: "touch", quantity: -quantity / 2, terms }] : [];
  });
  const linear = legs.filter(({ product }) => productNamed(product).linear);
  return [
    { legs: linear, barriers: [], afterwards: [] },
    ...touches.flatMap((touch) => staticHedgesFor(touch, market)),
  ];
}

const touched = select(input("extreme").sub(input("level")).mul(input("side")), 0, input("untouched"));
const UNWIND = new Kernel({
  untouched: input("untouched").sub(touched),
  touched: input("touched").add(touched),
  cash: input("cash").add(touched.mul(input("proceeds"))),
  cost: input("cost").add(touched.mul(input("charge"))),
});

/** A static hedge along the paths. */
export class CarrHedge {
  readonly holdings: Holding[];
  private readonly unwinds: Pass[];

  constructor(
    private readonly paths: Paths,
    private readonly hedge: StaticHedge,
    private readonly scenario: Scenario,
    private readonly account: Account,
    private readonly cost: Column,
  ) {
    const { lanes } = paths;
    const [untouched, touched] = [lanes.column(), lanes.column()];
    untouched.values.fill(1);
    this.holdings = [
      ...hedge.legs.map((leg) => new Holding(leg, paths, account, { size: untouched })),
      ...hedge.afterwards.map((leg) => new Holding(leg, paths, account, { size: touched })),
    ];
    this.unwinds = (this.holdings.length > 0 ? hedge.barriers : []).map(({ side }) => {
      const { low, high } = paths.track(this.holdings[0].trade.underlyings[0]).extremes!;
      return lanes.pass(UNWIND, { untouched, touched, cash: account.cash, cost, extreme: side > 0 ? low : high });
    });
  }

  /** A touch is taken to come in the middle of its move. On the barrier, what the swap brings in hardly depends on when. */
  advance(from: number, to: number, isLast: boolean): void {
    const { legs, barriers, afterwards } = this.hedge;
    if (to === 0) {
      const { value, cost } = this.quote(legs, 0);
      this.account.settled.forEach((money, lane) => (this.account.settled[lane] = money - value));
      this.cost.values.forEach((charged, lane) => (this.cost.values[lane] = charged + cost));
    } else if (this.holdings.some(({ live }) => live)) {
      this.unwinds.forEach((unwind, i) => {
        const { hedged: level, side } = barriers[i];
        const [sold, bought] = [legs, afterwards].map((trades) => this.quote(trades, (from + to) / 2, level));
        unwind({ level, side, proceeds: sold.value - bought.value, charge: sold.cost + bought.cost });
      });
    }
    for (const holding of this.holdings) holding.advance(from, to, isLast);
  }

  /** The present values of some legs and of the cost of dealing in them. */
  private quote(legs: readonly Trade[], time: number, spot?: number): { value: number; cost: number } {
    const { market } = this.paths.universe;
    const total = { value: 0, cost: 0 };
    for (const leg of legs) {
      const { value, cost } = quoteOf(leg, market, time, this.scenario, spot);
      const weight = leg.quantity * discountAt(market.underlyings[leg.underlyings[0]], time);
      total.value += weight * value;
      total.cost += Math.abs(weight) * cost;
    }
    return total;
  }
}
