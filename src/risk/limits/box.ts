import { refuse } from "../../errors";

export const BOX_GREEKS = ["delta", "gamma", "vega", "vanna"] as const;
export type BoxGreek = (typeof BOX_GREEKS)[number];
export type BoxGreeks = Record<BoxGreek, number>;

/** The largest moves, either way: spot's in its own currency, and vol's in the unit that vega is quoted in. */
export interface Box {
  spotMove: number;
  volMove: number;
}

const ROUNDING = 1e-10;

/** The least of Δ·x + ½Γ·x² + vega·v + vanna·x·v over the box. It is linear in v, so v is at an end. */
export function worstPnl({ delta, gamma, vega, vanna }: BoxGreeks, { spotMove, volMove }: Box): number {
  const atVolMove = (v: number): number => {
    const slope = Math.abs(delta + vanna * v);
    const x = gamma > 0 ? Math.min(slope / gamma, spotMove) : spotMove;
    return vega * v - slope * x + 0.5 * gamma * x * x;
  };
  return Math.min(atVolMove(volMove), atVolMove(-volMove));
}

/** The worst P&L of any position inside ± limits on delta, vega and vanna. These signs lose together as spot and vol fall. */
export function worstWithinLimits({ delta, gamma, vega, vanna }: BoxGreeks, box: Box): number {
  return worstPnl({ delta: Math.abs(delta), gamma, vega: Math.abs(vega), vanna: -Math.abs(vanna) }, box);
}

export function exceedsLoss(pnl: number, loss: number): boolean {
  return -pnl > loss * (1 + ROUNDING);
}

/** The widest limit on one greek that keeps `worstWithinLimits` inside the loss. For gamma it is the lowest. */
export function widestLimit(greek: BoxGreek, others: BoxGreeks, loss: number, box: Box): number {
  const { spotMove, volMove } = box;
  if (greek !== "vega" && spotMove === 0) refuse("spotMove", `found 0, which allows any ${greek}; give a move`);
  if (greek.startsWith("v") && volMove === 0) refuse("volMove", `found 0, which allows any ${greek}; give a move`);
  const limits = { ...others, [greek]: 0 };
  const slope = Math.abs(limits.delta) + Math.abs(limits.vanna) * volMove;
  // What the loss leaves for the spot move, once vega has had its share.
  const room = loss - Math.abs(limits.vega) * volMove;
  if (greek === "gamma" && room > 0) {
    const worstAtEdge = slope * spotMove <= 2 * room;
    return worstAtEdge ? (2 * (slope * spotMove - room)) / spotMove ** 2 : slope ** 2 / (2 * room);
  }

  const without = worstWithinLimits(limits, box);
  if (exceedsLoss(without, loss)) {
    const cause = `the other limits can lose ${Number((-without).toPrecision(8))} by themselves`;
    refuse("loss", `found ${loss}, but ${cause}, and no ${greek} mends that. Raise the loss or tighten them`);
  }
  if (greek === "gamma") return 0;
  if (greek === "vega") return Math.max(loss + without, 0) / volMove;
  const { gamma } = limits;
  const worstInside = gamma > 0 && 2 * room < gamma * spotMove ** 2;
  const steepest = worstInside ? Math.sqrt(2 * gamma * Math.max(room, 0)) : room / spotMove + 0.5 * gamma * spotMove;
  return Math.max(steepest - slope, 0) / (greek === "vanna" ? volMove : 1);
}

export interface SpotRisk {
  spot: number;
  vol: number;
  forwardPremium: number;
  deviations: number;
  horizon: number;
}

/** The lowest and highest delta that lose no more than `loss` (Mitra, §2.1.1). Drift can leave one side unbounded. */
export function deltaBounds(loss: number, { spot, vol, forwardPremium, deviations, horizon }: SpotRisk): number[] {
  const drift = (forwardPremium - 0.5 * vol * vol) * horizon;
  const shock = deviations * vol * Math.sqrt(horizon);
  const [rise, fall] = [spot * (shock + drift), spot * (shock - drift)];
  return [rise > 0 ? -loss / rise : -Infinity, fall > 0 ? loss / fall : Infinity];
}
