import type { Expr } from "../formula/expression";

/** One underlying as a formula sees it, between now and the trade's expiry. */
export interface Asset {
  spot: Expr;
  rate: Expr;
  yield: Expr;
  forward: Expr;
  /** The at-the-money vol. */
  vol: Expr;
  /** The smile's vol at a strike. */
  volAt(strike: Expr): Expr;
  /** Absent on a flat market. The smile is smooth between these rising values of ln K, and flat outside them. */
  smileEdges?: readonly Expr[];
}

/** Everything that a price depends on, the trade's own terms apart. */
export interface Setting {
  /** Years since today. Theta is the derivative to this. */
  elapsed: Expr;
  /** Years to expiry, always above zero: a trade at its expiry is worth its payoff. */
  timeLeft: Expr;
  /** To expiry, at the rate of the trade's currency. */
  discount: Expr;
  assets: readonly Asset[];
  /** Kept a hair inside ±1. */
  correlation(first: number, second: number): Expr;
  /** Set for the simulation's single-precision kernel, where a quadrature need only be good to about 1e-4. */
  coarse: boolean;
}

/** What the market did between two dates. Every valuation starts with a move of no length, to the spots asked about. */
export interface Move {
  /** Whether this is a jump from today's spots, rather than part of a simulated path. */
  jump: boolean;
  /** Years since today. */
  from: Expr;
  to: Expr;
  before: readonly Expr[];
  spots: readonly Expr[];
  /** The first underlying's extremes during the move, both ends included. */
  low: Expr;
  high: Expr;
  /** Its vol during the move, on a path whose vol need not be the market's. */
  vol?: Expr;
}

export type Named<Name extends string> = Readonly<Record<Name, Expr>>;

/** A product's formulas. One object serves all trades of a kind, so that each program is compiled once. */
export interface Shape<Term extends string = string, State extends string = string> {
  /** The present value of one unit. Absent where there is no closed form. */
  value?(setting: Setting, terms: Named<Term>, state: Named<State>): Expr;
  /** What one unit pays at expiry. */
  payoff(spots: readonly Expr[], terms: Named<Term>, state: Named<State>): Expr;
  /** For a path-dependent product: its state after a move, and what it pays during that move. */
  advance?(move: Move, terms: Named<Term>, state: Named<State>): { state: Named<State>; cash?: Expr };
  /** Which of the trade's underlyings gives the rate that discounts. The first, unless this says otherwise. */
  currency?: number;
}

/** A variable of a price. Underlyings are numbered within the trade, and a correlation's lower number comes first. */
export type Variable = `${"spot" | "vol" | "rate" | "yield"}${number}` | `correlation${number},${number}` | "elapsed";

/** The variables to differentiate by, in turn. None is the price itself. */
export type Derivative = readonly Variable[];

/**
 * One unit's derivatives, in the order asked for, at some spots (the trade's own, in its order) and in some state (in
 * the order of the contract's), with each underlying's vols moved in parallel by `volShifts`. Without a state, the spots
 * are a jump from today's. A method's pricer may reuse its result, so `tradePricer` hands out copies.
 */
export type Pricer = (
  spots: ArrayLike<number>,
  state?: ArrayLike<number>,
  volShifts?: ArrayLike<number>,
) => Float64Array;

/** What stays put as spot moves: each strike's vol, or the smile's shape around the forward. */
export const STICKY = ["strike", "moneyness"] as const;
export type Sticky = (typeof STICKY)[number];

/** `rough` is for a great many spots around the forwards. A method may then read its results from tables. */
export type Accuracy = "exact" | "rough";

/** When and how a trade is looked at. */
export interface View {
  /** Years from today. */
  elapsed?: number;
  /** `flat` leaves the smile out. The default is `strike`. */
  sticky?: Sticky | "flat";
  /** The spots and state will be a simulated path's. Otherwise the spots are a jump from today's. */
  onPath?: boolean;
  /** The default is `exact`. */
  accuracy?: Accuracy;
}

/** A kind of option on the least or the greatest of some spots, each with a positive weight. */
export interface Rainbow {
  digital: boolean;
  /** +1 for the least and −1 for the greatest. */
  side: number;
  /** +1 for a call and −1 for a put. */
  sign: number;
  /** The trade's underlyings that can be picked. */
  runners: readonly number[];
}

/** What a payoff is made of, for a method that can use more than its graph. */
export type Structure =
  | { kind: "basket"; sign: number; weights: readonly number[]; strike: number }
  | { kind: "rainbow"; rainbow: Rainbow; weights: readonly number[]; strike: number }
  | { kind: "monitored" }
  | { kind: "average" }
  | { kind: "autocall" };

/** One trade's numbers, for its product's formulas. */
export interface Contract<Term extends string = string, State extends string = string> {
  shape: Shape<Term, State>;
  terms: Record<Term, number>;
  /** What the path so far has done to the trade, before today's spots are looked at. */
  state?: Record<State, number>;
  /** A state that is 1 until the trade ends early, and then 0. A simulation asks nothing more of those paths. */
  alive?: State;
  /** Dates before expiry on which the terms change or a fixing falls. No move may straddle one. */
  dates?: readonly number[];
  /** Where a continuity correction stands in for some of those dates: the contract that stops on them all. */
  onEveryDate?(): Contract;
  /** Its holder may take the payoff at any time. It is a vanilla's, with `sign` and `strike`, and `value` is the European's. */
  exercise?: "american";
  structure?: Structure;
}
