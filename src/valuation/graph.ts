import { type Expr, input, ONE, ZERO } from "../formula/expression";
import { type Smile, SMILE_TERMS, smileEdges, volOnSmile } from "../market/smile";
import { namedInputs } from "../paths/formulas";
import type { Asset, Contract, Setting, Sticky } from "../products/contract";

/** The choices that change a trade's graph, as opposed to the numbers that are fed to it. */
export interface Variant {
  /** Absent on a flat market. */
  smile?: Sticky;
  /** The trade is at its expiry, and worth its payoff. */
  expiring?: boolean;
  /** The spots and state are a simulated path's, and not a jump from today's. */
  onPath?: boolean;
  coarse?: boolean;
}

/** Each underlying's inputs, numbered as in `spot0`. `today` is the market's spot, from which a jump starts. */
export const ASSET_INPUTS = ["spot", "today", "vol", "rate", "yield"] as const;

/** The pairs among some underlyings, lower number first. */
export function pairsAmong(count: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) pairs.push([i, j]);
  return pairs;
}

/** Every input of a trade's graph, in the order in which `bind` fills them. */
export function inputNames(contract: Contract, count: number): string[] {
  return [
    ...Array.from({ length: count }, (_, i) => ASSET_INPUTS.map((name) => `${name}${i}`)).flat(),
    "elapsed",
    "expiry",
    ...SMILE_TERMS,
    ...pairsAmong(count).map(([i, j]) => `correlation${i},${j}`),
    ...Object.keys(contract.terms).map((name) => `term.${name}`),
    ...Object.keys(contract.state ?? {}).map((name) => `state.${name}`),
  ];
}

function assetOf(i: number, timeLeft: Expr, sticky?: Sticky): Asset {
  const [spot, , vol, rate, income] = ASSET_INPUTS.map((name) => input(`${name}${i}`));
  const flat = { spot, vol, rate, yield: income, forward: spot.mul(rate.sub(income).mul(timeLeft).exp()) };
  if (!sticky) return { ...flat, volAt: () => vol };
  const smile = Object.fromEntries(SMILE_TERMS.map((term) => [term, input(term)])) as Smile;
  if (sticky === "moneyness") smile.pivot = smile.pivot.mul(spot.div(input(`today${i}`)));
  return { ...flat, volAt: (strike) => volOnSmile(vol, smile, strike), smileEdges: smileEdges(vol, smile) };
}

export function settingOf({ shape }: Contract, count: number, { smile, coarse = false }: Variant): Setting {
  const elapsed = input("elapsed");
  const timeLeft = input("expiry").sub(elapsed);
  const assets = Array.from({ length: count }, (_, i) => assetOf(i, timeLeft, smile));
  const discount = assets[shape.currency ?? 0].rate.mul(timeLeft).neg().exp();
  const correlation = (i: number, j: number): Expr =>
    i === j ? ONE : input(`correlation${Math.min(i, j)},${Math.max(i, j)}`);
  return { elapsed, timeLeft, discount, assets, correlation, coarse };
}

/** The value of one unit of a trade on `count` underlyings, as a formula of the inputs in `inputNames`. */
export function valueGraph(contract: Contract, count: number, variant: Variant): Expr {
  const { shape } = contract;
  const setting = settingOf(contract, count, variant);
  const terms = namedInputs("term", contract.terms);
  const earlier = namedInputs("state", contract.state);

  const spots = setting.assets.map((asset) => asset.spot);
  const before = spots.map((spot, i) => (variant.onPath ? spot.frozen() : input(`today${i}`)));
  // The extremes are held still, so that gamma at a new high is the position's, and not that of a moving extreme.
  const [now, extreme] = [setting.elapsed.frozen(), spots[0].frozen()];
  const look = { jump: !variant.onPath, from: now, to: now, before, spots, low: extreme, high: extreme };
  const { state, cash = ZERO } = shape.advance?.(look, terms, earlier) ?? { state: earlier };

  if (!variant.expiring) return shape.value!(setting, terms, state).add(cash);
  // Forwards and a discount with no time left change nothing, but give theta and charm their limits.
  const forwards = setting.assets.map((asset) => asset.forward);
  return shape.payoff(forwards, terms, state).mul(setting.discount).add(cash);
}
