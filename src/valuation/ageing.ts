import type { Market } from "../market/market";
import { Stepper } from "../paths/stepper";
import { productNamed } from "../products/catalogue";
import { SAME_DATE, type Trade } from "../products/trade";
import { contractOf, spotsOf } from "./pricer";

/** A trade as it stands at a later date. */
export interface Aged {
  /** Its dates count from then. If it has expired, it expires then. */
  trade: Trade;
  /** What the path has done to it, in the order of its contract's state. */
  state?: number[];
  /** What one unit has paid on the way. */
  paid: number;
}

/** Only the path's two ends are known. The spots are taken to go straight to `spots` and stay there. */
export function aged(trade: Trade, market: Market, spots: readonly number[], elapsed: number): Aged {
  const lived = trade.expiry - elapsed > SAME_DATE ? elapsed : trade.expiry;
  const terms = { ...trade.terms };
  if (productNamed(trade.product).terms.start) terms.start = (terms.start ?? 0) - lived;
  if (terms.end !== undefined) terms.end -= lived;
  // Every fixing up to then is in the state.
  if (terms.fixings) terms.fixed = true;
  const later = { ...trade, expiry: trade.expiry - lived, terms };
  const contract = contractOf(trade, market);
  if (!contract.shape.advance) return { trade: later, paid: 0 };

  const stepper = new Stepper(contract, spotsOf(market, trade.underlyings));
  stepper.jumpAndStay(spots, lived);
  return { trade: later, state: stepper.state, paid: stepper.paid };
}
