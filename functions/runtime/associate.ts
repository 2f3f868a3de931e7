import { isInvocation } from "./arguments";
import { call } from "./call";
import { FUNCTIONS } from "./catalog";
import { explain, InternalError } from "./failure";
import { type Grid, isFailedCell } from "./types";

const CANCELLED = "The calculation was cancelled. Enter the formula again to run it.";

/** Excel shows the message of this kind of error alone. */
const valueError = (message: string): CustomFunctions.Error =>
  new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, message);

const deliver = (grid: Grid): unknown[][] =>
  grid.map((row) => row.map((cell) => (isFailedCell(cell) ? valueError(cell.message) : cell)));

/** Tells Excel which code each id in functions.json stands for. */
export function associateFunctions(): void {
  for (const id of FUNCTIONS.keys()) {
    const fail = (error: unknown): never => {
      throw valueError(explain(error, id).message);
    };

    CustomFunctions.associate(id, (...args: unknown[]) => {
      const controller = new AbortController();
      const invocation = args.find(isInvocation);
      if (invocation) invocation.onCanceled = () => controller.abort(new InternalError(CANCELLED));
      try {
        const result = call(id, args, { signal: controller.signal, addresses: invocation?.parameterAddresses });
        return result instanceof Promise ? result.then(deliver, fail) : deliver(result);
      } catch (error) {
        return fail(error);
      }
    });
  }
}
