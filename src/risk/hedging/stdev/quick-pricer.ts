import { checkpoint } from "../../../budget";
import { compile, type Program } from "../../../formula/compile";
import { Differentiator } from "../../../formula/differentiate";
import { ZERO } from "../../../formula/expression";
import { merged, rewrite } from "../../../formula/graph";
import { cdf2ByOwen } from "../../../formula/owen";
import type { Market } from "../../../market/market";
import type { Contract, Pricer } from "../../../products/contract";
import { shapeCache } from "../../../products/family";
import { SAME_DATE, type Trade } from "../../../products/trade";
import { bind } from "../../../valuation/bind";
import { inputNames, valueGraph } from "../../../valuation/graph";
import { isNumerical } from "../../../valuation/method";
import { contractOf, PRICE_ONLY, inPlacePricer } from "../../../valuation/pricer";
import { numbered } from "../kernels";
import { VALUE_AND_DELTAS } from "../today";

/** Results are always the value and then the deltas. Those that are not wanted may be anything. */
export type Wanted = "value" | "deltas" | "both";

const programs = shapeCache<Program>();

function programFor(contract: Contract, count: number, wanted: Wanted): Program {
  return programs(contract.shape, `${count} ${wanted}`, () => {
    const [value, differentiator] = [valueGraph(contract, count, { onPath: true }), new Differentiator()];
    const deltas = wanted === "value" ? [] : numbered("spot", count).map((spot) => differentiator.derive(value, spot));
    const formulas = rewrite(merged([wanted === "deltas" ? ZERO : value, ...deltas]), ({ operation, args }) =>
      operation === "cdf2" && args[3].is(0) ? cdf2ByOwen(args[0], args[1], args[2], 9) : undefined,
    );
    return compile(formulas, inputNames(contract, count));
  });
}

/**
 * One unit of a trade at a date. Most points of a quadrature are far in some tail, where the usual pricer
 * spends ten times as long to keep digits that a mean has no use for.
 */
export function quickPricer(trade: Trade, market: Market, elapsed: number, wanted: Wanted): Pricer {
  const [contract, count] = [contractOf(trade, market), trade.underlyings.length];
  if (isNumerical(contract, "rough") || contract.exercise || trade.expiry - elapsed <= SAME_DATE) {
    const derivatives = wanted === "value" ? PRICE_ONLY : VALUE_AND_DELTAS(count);
    return inPlacePricer(trade, market, derivatives, { elapsed, sticky: "flat", onPath: true, accuracy: "rough" });
  }
  const { run } = programFor(contract, count, wanted);
  const [inputs, names] = [bind(trade, contract, market, elapsed), inputNames(contract, count)];
  const places = trade.underlyings.map((_, i) => names.indexOf(`spot${i}`));
  return (spots) => {
    checkpoint();
    for (let i = 0; i < count; i++) inputs[places[i]] = spots[i];
    return run(inputs);
  };
}
