import { refuse } from "../../errors";
import { compile, type Program } from "../../formula/compile";
import { type Expr, input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { dependsOn, switchesIn } from "../../formula/switches";
import { forwardAt } from "../../market/curves";
import type { Market } from "../../market/market";
import { quotingOf, smileAt } from "../../market/smile";
import type { NumericalModel, Pricer, Shape } from "../contract";
import { numericalModel, type SpotDerivative, type SpotModel } from "../numerical/adapter";
import type { Claim } from "../numerical/claim";
import { acrossThinAxes, exactPricer } from "../numerical/exact-pricer";
import { axesOf, widened } from "../numerical/frame";
import { discountTo, periodsOf } from "../numerical/outlook";
import { isForPaths, pathPricer, THINNEST_ON_PATHS } from "../numerical/path-pricer";
import { recent } from "../numerical/recent";
import type { Product } from "../product";
import type { Trade } from "../trade";
import { isPositive } from "./payoff/operations";
import { readPayoff } from "./payoff/read";
import { PayoffError } from "./payoff/tokens";
import { smilePricer } from "./smile-pricer";

/** A payoff's text, read and compiled. */
interface Typed {
  key: string;
  shape: Shape<never, never>;
  /** The trade's underlyings that it depends on: the first, if none. The programs take their log spots. */
  used: number[];
  value: Program;
  edges: Program;
}

const typedPayoffs = recent<Typed>(1000);

function namesOf({ underlyings }: Trade, market: Market): string[] {
  return underlyings.map((row) => market.underlyings[row].name);
}

/** The same edge as a ratio in logs, where it can be. Most are then straight lines, whose zeros are found at once. */
function straightened(edge: Expr): Expr {
  const { operation, args } = edge;
  return operation === "sub" && args.every((arg) => isPositive(arg)) ? args[0].log().sub(args[1].log()) : edge;
}

function typedOf(trade: Trade, market: Market): Typed {
  const [text, names] = [trade.terms.payoff!, namesOf(trade, market)];
  const { initial } = trade.terms;
  const key = JSON.stringify([text, names, initial]);
  return typedPayoffs(key, () => {
    const spots = names.map((_, i) => input(`spot${i}`));
    const divided = initial?.map((fixing, i) => [`spot${i}`, spots[i].div(fixing)]) ?? [];
    const [graph] = substitute([readPayoff(text, names)], Object.fromEntries(divided));
    const named = names.map((_, i) => i).filter((i) => dependsOn([graph], [spots[i]]));
    const used = named.length > 0 ? named : [0];
    const logs = used.map((i) => `log${i}`);
    const exponentials = Object.fromEntries(used.map((i) => [`spot${i}`, input(`log${i}`).exp()]));
    const inLogs = (formulas: Expr[]): Program => compile(substitute(formulas, exponentials), logs);
    const payoff = (levels: readonly Expr[]): Expr =>
      substitute([graph], Object.fromEntries(levels.map((level, i) => [`spot${i}`, level])))[0];
    return {
      key,
      shape: { payoff },
      used,
      value: inLogs([graph]),
      edges: inLogs(switchesIn([graph], spots).map(straightened)),
    };
  });
}

function describeSpots(names: readonly string[], used: readonly number[], logs: readonly number[]): string {
  return used.map((i, k) => `${names[i]} is ${Number(Math.exp(logs[k]).toPrecision(5))}`).join(" and ");
}

const ADVICE = {
  undefined: "Guard each division, LN, SQRT and power with IF or MAX, as in LN(MAX(S1-100,1))",
  unbounded: "Cap it with MIN and MAX",
};

function claimOf(trade: Trade, market: Market, { used, value, edges }: Typed): Claim {
  const { run } = value;
  return {
    value: (logs) => run(logs)[0],
    edges: edges.run,
    refuse(logs, fault) {
      const where = describeSpots(namesOf(trade, market), used, logs);
      const cause = fault === "undefined" ? `has no value where ${where}` : `grows without bound near where ${where}`;
      refuse("book", `the payoff of trade ${trade.id} ${cause}. ${ADVICE[fault]}`);
    },
  };
}

/** Serves all of a trade's underlyings from a pricer on those that are used. */
function onUsed(
  used: readonly number[],
  count: number,
  wanted: readonly SpotDerivative[],
  setUp: (wanted: readonly SpotDerivative[]) => Pricer,
): Pricer {
  if (used.length === count) return setUp(wanted);
  const places = wanted.map((_, w) => w).filter((w) => wanted[w].every((i) => used.includes(i)));
  const price = setUp(places.map((w) => wanted[w].map((i) => used.indexOf(i))));
  const [own, results] = [new Float64Array(used.length), new Float64Array(wanted.length)];
  return (spots) => {
    for (let k = 0; k < used.length; k++) own[k] = spots[used[k]];
    const values = price(own);
    for (let p = 0; p < places.length; p++) results[places[p]] = values[p];
    return results;
  };
}

function modelOf(trade: Trade, typed: Typed): NumericalModel {
  const { used } = typed;
  const pick = (levels: readonly number[]): number[] => used.map((i) => levels[i]);
  const count = trade.underlyings.length;

  const lognormal: SpotModel = (outlook, all, { market, elapsed, onPath }) =>
    onUsed(used, count, all, (wanted) => {
      const claim = claimOf(trade, market, typed);
      const [{ means, deviations, discount }] = periodsOf(outlook);
      const period = { means: pick(means), deviations: pick(deviations), discount };
      const axes = axesOf(outlook, used);
      if (!isForPaths(onPath, wanted))
        return acrossThinAxes(axes, wanted, (safe, some) => exactPricer(claim, period, safe, some));
      const forwards = used.map((i) => forwardAt(market.underlyings[trade.underlyings[i]], elapsed));
      const lateness = elapsed / (trade.expiry - elapsed);
      return pathPricer(claim, period, widened(axes, THINNEST_ON_PATHS), wanted, {
        key: typed.key,
        forwards,
        lateness,
      });
    });

  const onSmile: SpotModel = (outlook, all, occasion) =>
    onUsed(used, count, all, (wanted) => {
      const { market, sticky } = occasion;
      const underlying = market.underlyings[trade.underlyings[used[0]]];
      // The flat quadrature is the one that finds poles and runaway growth.
      lognormal(outlook, [[]], { ...occasion, onPath: false })(
        trade.underlyings.map((row) => market.underlyings[row].spot),
      );
      const [whole] = outlook.horizons;
      const horizon = { ...whole, vols: pick(whole.vols), rates: pick(whole.rates), yields: pick(whole.yields) };
      const smile = smileAt(underlying, quotingOf(underlying)!, trade.expiry);
      const today = sticky === "moneyness" ? underlying.spot : undefined;
      return smilePricer(claimOf(trade, market, typed), horizon, discountTo(whole), smile, wanted, today);
    });

  return (market, elapsed, derivatives, view) => {
    const smiles =
      used.length === 1 && view.sticky !== "flat" && quotingOf(market.underlyings[trade.underlyings[used[0]]]);
    const model = smiles ? numericalModel(trade, onSmile) : numericalModel(trade, lognormal, { lognormal: true });
    return model(market, elapsed, derivatives, view);
  };
}

export const custom: Product = {
  name: "custom",
  aliases: ["custom payoff", "typed payoff"],
  underlyings: [1, 3],
  terms: { payoff: "required", initial: "optional" },
  paysCash: true,
  fault(trade, market) {
    try {
      const { used, value } = typedOf(trade, market);
      const logs = used.map((i) => Math.log(market.underlyings[trade.underlyings[i]].spot));
      if (trade.expiry > 0 || Number.isFinite(value.run(logs)[0])) return undefined;
      const where = describeSpots(namesOf(trade, market), used, logs);
      return { column: "payoff", advice: `it has no value where ${where}. ${ADVICE.undefined}` };
    } catch (error) {
      if (error instanceof PayoffError) return { column: "payoff", advice: error.message };
      throw error;
    }
  },
  contract(trade, market) {
    const typed = typedOf(trade, market);
    return { shape: typed.shape, terms: {}, numerical: modelOf(trade, typed) };
  },
};
