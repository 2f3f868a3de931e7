import { discountAt } from "../../../market/curves";
import type { Market } from "../../../market/market";
import { type Book, SAME_DATE, underlyingsOf } from "../../../products/trade";
import { covariance, type SpotLaw, spotLaws } from "../../../models/black";
import { contractOf, spotsOf } from "../../../valuation/pricer";
import { carry, conversionsOf } from "../carry";
import { type Today, todayOf } from "../today";
import { quickPricer, type Wanted } from "./quick-pricer";

/** Gives a present value at some spots. Where there are `exposures`, it fills them with each delta times its spot. */
export type Valuer = (spots: ArrayLike<number>, states?: readonly (number[] | undefined)[]) => number;

/**
 * A book as a martingale: each trade's present value, less today's value, less the gain on today's hedge.
 * Taking those off leaves the hedged P&L as it is, and keeps a deep option's stock from drowning the rest in rounding.
 */
export class HedgedBook {
  readonly rows: number[];
  /** For each of `rows`, where its exchange rate is among them if it is a quanto's asset, or else −1. */
  readonly converters: number[];
  readonly gross: number;
  private readonly today: Today[];
  private readonly laws: (date: number) => SpotLaw;

  constructor(
    readonly book: Book,
    readonly market: Market,
  ) {
    this.rows = underlyingsOf(book);
    const conversions = conversionsOf(book, market);
    this.converters = this.rows.map((row) => this.rows.indexOf(conversions.get(row) ?? -1));
    this.laws = spotLaws(market, this.rows);
    this.today = book.map((trade) => {
      const today = todayOf(trade, market);
      return conversions.has(trade.underlyings[0]) ? { ...today, deltas: [] } : today;
    });
    this.gross = this.today.reduce((sum, { gross }) => sum + gross, 0);
  }

  /** The spots' law in the book's own currency. */
  law(date: number): SpotLaw {
    const law = this.laws(date);
    const covariances = this.covariances(0, date);
    return { ...law, centres: law.centres.map((centre, i) => centre - (covariances[i][this.converters[i]] ?? 0)) };
  }

  /** Of the log spots' moves between two dates. */
  covariances(from: number, to: number): number[][] {
    const { market, rows } = this;
    return rows.map((a) => rows.map((b) => covariance(market, a, b, from, to)));
  }

  /** Values, at a date, the trades that expire after `liveAfter`. */
  valuer(date: number, liveAfter: number, wanted: Wanted = "value", exposures?: Float64Array): Valuer {
    const { book, market, rows } = this;
    const offsets = new Float64Array(rows.length);
    let constant = 0;
    const held = book.flatMap((trade, t) => {
      if (trade.expiry - liveAfter <= SAME_DATE) return [];
      const spots = spotsOf(market, trade.underlyings);
      const axes = trade.underlyings.map((row) => rows.indexOf(row));
      constant -= this.today[t].value;
      this.today[t].deltas.forEach((delta, i) => {
        offsets[axes[i]] -= delta * Math.exp(-carry(market.underlyings[trade.underlyings[i]], date));
        constant += delta * spots[i];
      });
      const currency = market.underlyings[trade.underlyings[contractOf(trade, market).shape.currency ?? 0]];
      const price = quickPricer(trade, market, date, wanted);
      return [{ index: t, price, axes, spots, weight: trade.quantity * discountAt(currency, date) }];
    });
    return (at, states) => {
      let value = constant;
      for (let i = 0; i < offsets.length; i++) {
        value += offsets[i] * at[i];
        if (exposures) exposures[i] = offsets[i] * at[i];
      }
      for (let t = 0; t < held.length; t++) {
        const { index, price, axes, spots, weight } = held[t];
        for (let i = 0; i < axes.length; i++) spots[i] = at[axes[i]];
        const results = price(spots, states?.[index]);
        value += weight * results[0];
        if (exposures) for (let i = 0; i < axes.length; i++) exposures[axes[i]] += weight * results[i + 1] * spots[i];
      }
      return value;
    };
  }

  /**
   * A hedge gains on assets whose present values are martingales, one for each of `rows`. A quanto's asset is one only
   * once it is converted, and is bought with money borrowed in its own currency. This puts exposures in those terms.
   */
  toHoldings(exposures: Float64Array): void {
    for (let i = 0; i < exposures.length; i++)
      if (this.converters[i] >= 0) exposures[this.converters[i]] -= exposures[i];
  }

  /** The log move of one of those assets, from the log moves of the spots. */
  moveOf(asset: number, moves: ArrayLike<number>): number {
    return this.converters[asset] < 0 ? moves[asset] : moves[asset] + moves[this.converters[asset]];
  }
}
