import { paysToExercise } from "../../methods/early-exercise/boundary";
import { Premium } from "../../methods/early-exercise/premium";
import { solve } from "../../methods/early-exercise/solve";
import { blackValue } from "../../products/black";
import { callOrPut } from "../../products/trade";
import type { OneOption } from "../one-option";
import { explained, LEAST_DEVIATION } from "./put";

const results = new Float64Array(4);

/** The price alone, before expiry and in a flat market. It sets up no market or graph, for a search or a large grid. */
export function americanPrice({ terms, spot, expiry, vol, rate, yield: income }: OneOption): number {
  const sign = callOrPut(terms);
  const strike = terms.strike!;
  const deviation = vol * Math.sqrt(expiry);
  const european = blackValue(
    sign,
    spot * Math.exp(-income * expiry),
    strike * Math.exp(-rate * expiry),
    Math.max(deviation, 1e-13),
  );
  const isCall = sign > 0;
  const variance = Math.max(vol * vol, LEAST_DEVIATION ** 2 / expiry);
  const regime = { years: expiry, rate: isCall ? income : rate, yield: isCall ? rate : income, variance };
  if (!paysToExercise(regime)) return european;
  try {
    const premium = new Premium(solve([regime], isCall).boundary, expiry);
    const x = -sign * Math.log(spot / strike);
    const side = premium.sideOf(x);
    if (side === 0) return sign * (spot - strike);
    premium.write(x, side, results);
    return Math.max(european + (isCall ? spot : strike) * results[0], sign * (spot - strike));
  } catch (error) {
    throw explained(error, "");
  }
}
