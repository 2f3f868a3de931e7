import { checkpoint } from "../budget";
import { averageMethod } from "../methods/convolution/asian";
import { europeanMethod } from "../methods/european";
import { autocallMethod } from "../methods/lattice/autocall";
import type { Method, Request } from "../methods/method";
import { monitoredMethod } from "../methods/monitored/barrier";
import { basketMethod } from "../methods/multi-asset/basket";
import { fromCashGreeks } from "../methods/multi-asset/lognormal";
import { rainbowMethod } from "../methods/multi-asset/rainbow";
import type { Accuracy, Contract, Pricer } from "../products/contract";
import { americanMethod } from "./american/pricer";
import { formulaMethod, isExpiring } from "./formula";

/** Whether no graph holds a contract's value. Beside a structure, a closed form is good only for rough values. */
export function isNumerical({ shape, structure }: Contract, accuracy: Accuracy = "exact"): boolean {
  return !shape.value || (structure !== undefined && accuracy === "exact");
}

function numericalMethod({ trade, contract: { structure } }: Request): Method {
  switch (structure?.kind) {
    case "basket":
      return fromCashGreeks(basketMethod({ ...structure, id: trade.id }));
    case "rainbow":
      return fromCashGreeks(rainbowMethod(structure.rainbow, structure.weights, structure.strike));
    case "monitored":
      return monitoredMethod;
    case "average":
      return averageMethod;
    case "autocall":
      return autocallMethod;
    case undefined:
      return europeanMethod;
  }
}

/** A numerical method is set up for one set of vols, so a new shift sets it up again. */
function shiftable(method: Method): Method {
  return (request) => {
    const { underlyings } = request.trade;
    let pricer: Pricer | undefined;
    let applied: number[] | undefined;
    return (spots, state, volShifts) => {
      if (
        !pricer ||
        ((volShifts || applied) && underlyings.some((_, i) => (volShifts?.[i] ?? 0) !== (applied?.[i] ?? 0)))
      ) {
        const shifts = underlyings.map((_, i) => volShifts?.[i] ?? 0);
        applied = shifts.some((shift) => shift !== 0) ? shifts : undefined;
        pricer = method({ ...request, volShifts: applied });
      }
      checkpoint(request.accuracy === "rough" ? 1 : 16);
      return pricer(spots, state);
    };
  };
}

/** The one place that says which method serves a trade. */
export function methodFor(request: Request): Method {
  const { contract } = request;
  if (contract.exercise) return americanMethod;
  return isNumerical(contract, request.accuracy) && !isExpiring(request)
    ? shiftable(numericalMethod(request))
    : formulaMethod;
}
