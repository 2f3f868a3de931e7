import { levelBetween } from "../../market/curves";
import type { Market } from "../../market/market";
import { marketVol } from "../../market/smile";
import { type Boundary, NO_EDGE, type Panel, regionAt } from "../../methods/early-exercise/boundary";
import { PremiumTable } from "../../methods/early-exercise/premium-table";
import { NO_SHIFT } from "../../methods/early-exercise/slopes";
import { solve } from "../../methods/early-exercise/solve";
import { SAME_DATE, type Trade } from "../../products/trade";
import { explained, UnitPut } from "./put";

/** Whether a trade may be exercised before its expiry, and in this market it could pay to. */
export function exercisesEarly(trade: Trade, market: Market): boolean {
  return trade.terms.exercise === "american" && trade.expiry > SAME_DATE && new UnitPut(trade, market, 0).mayPay;
}

/** The spots at which a trade is exercised, as the logarithms of their ratios to today's. None if low is not below high. */
export interface ExerciseRange {
  low: number;
  high: number;
}

/** A run's dates are met again by each batch of paths, so this many are kept. */
const MOST_TABLES = 600;

/** When a trade is exercised along paths. Its boundary is solved once, today, and serves every later date. */
export class ExerciseRule {
  private readonly boundary: Boundary;
  private readonly today: number;
  private readonly isCall: boolean;
  private readonly tables = new Map<number, PremiumTable>();

  constructor(
    readonly trade: Trade,
    readonly market: Market,
    onSmile: boolean,
  ) {
    const [put, underlying] = [new UnitPut(trade, market, 0), market.underlyings[trade.underlyings[0]]];
    const vol = onSmile ? marketVol(underlying, trade.terms.strike!, trade.expiry) : put.flatVol;
    try {
      this.boundary = solve(put.regimes(Math.max(vol, put.leastVol), NO_SHIFT), put.isCall).boundary;
    } catch (error) {
      throw explained(error, trade.id);
    }
    this.today = put.moneyness(underlying.spot);
    this.isCall = put.isCall;
  }

  rangeAt(date: number): ExerciseRange {
    const { lower, upper } = regionAt(this.boundary, this.trade.expiry - date);
    const { today } = this;
    return this.isCall ? { low: today - upper, high: today - lower } : { low: lower - today, high: upper - today };
  }

  /** The dates at which a range first appears after a time with none, or vanishes. */
  get dates(): number[] {
    const isEmpty = ({ upper }: Panel): boolean => upper === NO_EDGE;
    const changes = this.boundary.filter((panel, p, all) => p > 0 && isEmpty(panel) !== isEmpty(all[p - 1]));
    return changes.map(({ from }) => this.trade.expiry - from);
  }

  /** One unit that was exercised on a date is worth shares × spot − cash at a later one. Gives those two. */
  proceeds(date: number, later: number): [shares: number, cash: number] {
    const underlying = this.market.underlyings[this.trade.underlyings[0]];
    const grown = (curve: "rate" | "yield"): number =>
      (this.isCall ? 1 : -1) * Math.exp(levelBetween(underlying, curve, date, later) * (later - date));
    return [grown("yield"), grown("rate") * this.trade.terms.strike!];
  }

  premiumAt(date: number): PremiumTable {
    let table = this.tables.get(date);
    if (!table) {
      table = new PremiumTable(this.boundary, this.trade.expiry - date);
      if (this.tables.size < MOST_TABLES) this.tables.set(date, table);
    }
    return table;
  }
}

const rules = [new WeakMap<Trade, ExerciseRule>(), new WeakMap<Trade, ExerciseRule>()];

/** For a trade that `exercisesEarly`. Off the smile it takes the at-the-money vols. */
export function exerciseRule(trade: Trade, market: Market, onSmile: boolean): ExerciseRule {
  const known = rules[Number(onSmile)];
  if (known.get(trade)?.market !== market) known.set(trade, new ExerciseRule(trade, market, onSmile));
  return known.get(trade)!;
}
