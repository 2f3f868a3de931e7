// Finds a put's boundary by the quickest method that is good to 1e-6 of spot in its market.
import { recent } from "../../cache";
import type { Regime } from "./boundary";
import { type March, march } from "./marching";
import { type OnePanel, onePanel } from "./one-panel";

export type Solution = OnePanel | March;

/** A boundary scales with its strike, so the options of one expiry and vol share it. */
const marches = recent<March>(2000);

function keyOf(regimes: readonly Regime[]): string {
  return regimes.map(({ years, rate, yield: income, variance }) => `${years} ${rate} ${income} ${variance}`).join();
}

/** A row of a grid asks for one option's greeks in turn. */
let last: { regime: Regime; isCall: boolean; solution?: OnePanel } | undefined;

function onePanelOnce(regime: Regime, isCall: boolean): OnePanel | undefined {
  const isSame = (other: Regime): boolean =>
    other.variance === regime.variance &&
    other.years === regime.years &&
    other.rate === regime.rate &&
    other.yield === regime.yield;
  if (last?.isCall !== isCall || !isSame(last.regime)) last = { regime, isCall, solution: onePanel(regime, isCall) };
  return last.solution;
}

/** `regimes` run back from expiry. A call's put is held to 1e-6 of its strike, which is the call's spot. */
export function solve(regimes: readonly Regime[], isCall: boolean): Solution {
  return (regimes.length === 1 && onePanelOnce(regimes[0], isCall)) || marches(keyOf(regimes), () => march(regimes));
}

const bumpedMarches = new WeakMap<March, Map<string, March>>();

/** The same in a market that differs by a bump, on the same nodes, so that the two errors cancel. */
export function solveNear(base: Solution, regimes: readonly Regime[], isCall: boolean): Solution {
  if ("grade" in base) return onePanel(regimes[0], isCall, base) ?? march(regimes);
  if (!bumpedMarches.has(base)) bumpedMarches.set(base, new Map());
  const [known, key] = [bumpedMarches.get(base)!, keyOf(regimes)];
  if (!known.has(key)) known.set(key, march(regimes, base));
  return known.get(key)!;
}
