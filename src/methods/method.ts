import type { Market } from "../market/market";
import type { Contract, Derivative, Pricer, View } from "../products/contract";
import type { Trade } from "../products/trade";

/** What a method is asked: some derivatives of one unit of a trade, in a market, at a date. */
export interface Request extends View {
  trade: Trade;
  contract: Contract;
  market: Market;
  elapsed: number;
  derivatives: readonly Derivative[];
  /** Added to each underlying's vols from `elapsed` on, with the smile's shape held, as vega takes them. */
  volShifts?: readonly number[];
}

/** A way to take an expectation. It does once what all spots share, and its pricer does the rest. */
export type Method<Asked = Request> = (request: Asked) => Pricer;
