import { longWorkAhead } from "../../budget";
import { refuse } from "../../errors";
import type { Market } from "../../market/market";
import { sumOf } from "../../math/sum";
import type { Position } from "../../valuation/pasted-greeks";
import { positionGreeks, positionRows } from "../../valuation/position";
import {
  cornishFisher,
  deltaGamma,
  deltaGammaNormal,
  deltaNormal,
  type QuadraticLoss,
  type TailRisk,
} from "./quadratic";
import { quadraticLoss } from "./reduction";
import { fullRevaluation, type Sampling, type TooLong } from "./revaluation";
import { shocksOn } from "./shocks";

const QUADRATIC = {
  "delta normal": deltaNormal,
  "delta gamma normal": deltaGammaNormal,
  "cornish fisher": cornishFisher,
  "delta gamma": deltaGamma,
};

export const QUADRATIC_METHODS = Object.keys(QUADRATIC) as (keyof typeof QUADRATIC)[];
export const VAR_METHODS = [...QUADRATIC_METHODS, "full revaluation"] as const;
export type VarMethod = (typeof VAR_METHODS)[number];

export interface VarSettings extends Omit<Sampling, "elapsed"> {
  horizon: number;
  /** Whether the horizon passes, or the shocks are instant. */
  theta: boolean;
}

/** Each method's answer. Cornish-Fisher has none where it is not monotone. */
export function tailRisks(
  position: Position,
  market: Market,
  methods: readonly VarMethod[],
  settings: VarSettings,
): (TailRisk | TooLong | undefined)[] {
  const rows = positionRows(position);
  if (rows.length === 0) return methods.map(() => ({ valueAtRisk: 0, shortfall: 0 }));
  if (rows.length > 60) longWorkAhead();
  const shocks = shocksOn(market, rows, settings.horizon);
  const elapsed = settings.theta ? settings.horizon : 0;
  const income = (): number => sumOf(positionGreeks(position, market, ["theta"])[0]) * elapsed;
  let loss: QuadraticLoss | undefined;
  return methods.map((method) => {
    if (method !== "full revaluation") {
      loss ??= quadraticLoss(position, market, shocks, settings.theta ? income() : 0);
      return QUADRATIC[method](loss, settings.confidence);
    }
    if (position.kind === "book") return fullRevaluation(position.book, market, shocks, { ...settings, elapsed });
    refuse("position", "full revaluation needs a book of trades, and this is a greeks table");
  });
}
