import { recent } from "../../cache";
import { refuse } from "../../errors";
import { compile, type Program } from "../../formula/compile";
import { type Expr, input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { distinct, switchesIn } from "../../formula/switches";
import { shapeCache } from "../../products/family";
import { type PayoffFault, payoffFault, underlyingsUsed } from "../../products/structured/custom";
import { isPositive } from "../../products/structured/payoff/operations";
import type { Request } from "../method";
import type { Claim } from "./claim";
import { type Feature, featuresOf } from "./features";

/** A payoff's graph, compiled as a function of the log spots that it depends on. */
export interface CompiledPayoff {
  /** No other payoff has it. */
  key: string;
  /** The trade's underlyings that it depends on. */
  used: number[];
  value: Program;
  /** Its peaks and steps around some log spots. */
  features(centre: readonly number[]): Feature[];
  /** Its kinks and jumps, and some heights' contours on each of some features. */
  edges(features: readonly Feature[], contours: Contours): Program;
}

type Contours = Record<Feature["kind"], readonly number[]>;

/** A rule that refines itself need only be shown a feature. One with fixed nodes needs panels all the way down it. */
const CONTOURS: Record<"adaptive" | "fixed", Contours> = {
  adaptive: { peak: [-3, -14], step: [-14, 0, 14] },
  fixed: { peak: [-0.4, -1.5, -3, -5, -7.5, -11, -16], step: [-16, -9, -4.5, -2, 0, 2, 4.5, 9, 16] },
};

/** In standard deviations: the width below which each kind of rule may miss a feature, and below which none can find a peak. */
const NARROW = { adaptive: 0.3, fixed: 0.8 };
const NARROWEST = 1e-5;

/** The same edge as a ratio in logs, where it can be. Most are then straight lines, whose zeros are found at once. */
function straightened(edge: Expr): Expr {
  const { operation, args } = edge;
  return operation === "sub" && args.every((arg) => isPositive(arg)) ? args[0].log().sub(args[1].log()) : edge;
}

const compiled = shapeCache<CompiledPayoff>();
let payoffsCompiled = 0;

export function compiledPayoff({ trade, contract: { shape } }: Request): CompiledPayoff {
  const count = trade.underlyings.length;
  return compiled(shape, count, () => {
    const spots = trade.underlyings.map((_, i) => input(`spot${i}`));
    const graph = shape.payoff(spots, {}, {});
    const used = underlyingsUsed(shape, count);
    const logs = used.map((i) => `log${i}`);
    const exponentials = Object.fromEntries(used.map((i) => [`spot${i}`, input(`log${i}`).exp()]));
    const inLogs = (formulas: Expr[]): Program => compile(substitute(formulas, exponentials), logs);
    const kinks = switchesIn([graph], spots);
    const [found, edges] = [recent<Feature[]>(4), recent<Program>(16)];
    return {
      key: `payoff ${payoffsCompiled++}`,
      used,
      value: inLogs([graph]),
      features: (centre) => found(centre.join(), () => featuresOf(graph, spots, inLogs, centre)),
      edges: (features, contours) =>
        edges(`${features.map(({ height, logs, kind }) => [height.id, logs, contours[kind]])}`, () => {
          const crests = distinct(features.flatMap((feature) => feature.crests));
          const levels = features.flatMap(({ kind, height }) => contours[kind].map((level) => height.sub(level)));
          return inLogs([...[...kinks, ...crests].map(straightened), ...levels]);
        }),
    };
  });
}

/** The payoff, for a rule of some kind to average over moves with these standard deviations. */
export function payoffClaim(request: Request, deviations: readonly number[], rule: keyof typeof CONTOURS): Claim {
  const { trade, market } = request;
  const { used, value, features, edges } = compiledPayoff(request);
  const rows = used.map((i) => trade.underlyings[i]);
  const refuseAt = (logs: number[], fault: PayoffFault): never =>
    refuse("book", `the payoff of trade ${trade.id} ${payoffFault(fault, market, rows, logs.map(Math.exp))}`);

  // The centre is rounded, so that the features stay put as the market ticks.
  const centre = rows.map((row) => Math.round(4 * Math.log(market.underlyings[row].spot)) / 4);
  const widthOf = ({ widths }: Feature): number => 1 / Math.hypot(...widths.map((width, i) => deviations[i] / width));
  const narrow = features(centre).filter((feature) => widthOf(feature) < NARROW[rule]);
  // On three assets a peak must be a sheet. A thread or a point would take minutes.
  const peaks = narrow.filter(({ kind }) => kind === "peak");
  const unfit = peaks.find((peak) => widthOf(peak) < NARROWEST || (used.length > 2 && peak.crests.length !== 1));
  if (unfit) refuseAt(unfit.logs, "narrow");
  const contours =
    used.length > 2 ? { ...CONTOURS[rule], step: CONTOURS.adaptive.step } : CONTOURS[used.length > 1 ? rule : "fixed"];
  const { run } = value;
  return {
    value: (logs) => run(logs)[0],
    edges: edges(narrow, contours).run,
    narrow: narrow.length > 0,
    refuse: refuseAt,
  };
}
