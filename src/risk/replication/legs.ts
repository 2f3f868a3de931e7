import { InputError } from "../../errors";
import type { Market } from "../../market/market";
import { productNamed } from "../../products/catalogue";
import type { OptionType, Trade } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";

/** One position of a static hedge, under the id of the trade that it copies. */
export interface Leg extends Trade {
  /** Its part in the hedge, such as `reflection`. */
  leg: string;
}

/** Makes legs for one unit of a trade, on its underlying and by default at its expiry. */
export class LegMaker {
  constructor(
    private readonly trade: Trade,
    private readonly expiry: number = trade.expiry,
  ) {}

  at(expiry: number): LegMaker {
    return new LegMaker(this.trade, expiry);
  }

  of(leg: string, quantity: number, product: string, terms: Trade["terms"] = {}): Leg {
    return {
      id: this.trade.id,
      leg,
      product,
      underlyings: this.trade.underlyings,
      quantity,
      expiry: this.expiry,
      terms,
    };
  }

  vanilla(leg: string, quantity: number, type: OptionType, strike: number): Leg {
    return this.of(leg, quantity, "vanilla", { type, strike });
  }

  digital(leg: string, quantity: number, type: OptionType, strike: number): Leg {
    return this.of(leg, quantity, "binary", { type, strike });
  }

  cash(quantity: number): Leg {
    return this.of("cash", quantity, "cash");
  }

  forward(quantity: number, strike: number): Leg {
    return this.of("forward", quantity, "forward", { strike });
  }
}

export function scaled(legs: readonly Leg[], factor: number): Leg[] {
  return legs.map((leg) => ({ ...leg, quantity: leg.quantity * factor }));
}

/** Adds up the legs that are the same option in the same part, and drops those that come to nothing. */
export function netted(legs: readonly Leg[]): Leg[] {
  const byOption = new Map<string, Leg>();
  for (const leg of legs) {
    const key = [leg.leg, leg.product, leg.terms.type, leg.terms.strike, leg.expiry].join();
    byOption.set(key, { ...leg, quantity: leg.quantity + (byOption.get(key)?.quantity ?? 0) });
  }
  return [...byOption.values()].filter((leg) => leg.quantity !== 0);
}

/** Each digital as the call or put spread that a desk would trade, centred on its strike. */
export function withSpreads(legs: readonly Leg[], widthAt: (strike: number) => number): Leg[] {
  return legs.flatMap((leg) => {
    if (!productNamed(leg.product).digital) return [leg];
    const { type, strike } = leg.terms as Required<Trade["terms"]>;
    const width = Math.min(widthAt(strike), strike);
    const inward = type === "call" ? -width / 2 : width / 2;
    const make = new LegMaker(leg);
    return [1, -1].map((sign) => make.vanilla(leg.leg, (sign * leg.quantity) / width, type, strike + sign * inward));
  });
}

/** Whenever it is exercised, its hedge would have to be sold, for less or more than it pays. */
export function refuseEarlyExercise(trade: Trade, market: Market, argument?: string): void {
  if (!exercisesEarly(trade, market)) return;
  const why = "it is American and may be exercised early, which no options held to their expiry can copy. Leave it out";
  refuseTrade(trade, why, argument);
}

export function refuseTrade({ id }: Trade, reason: string, argument: string = "book"): never {
  throw new InputError(`${argument}, trade ${id}: ${reason}.`, { argument });
}
