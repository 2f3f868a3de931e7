import { isInvocation } from "./arguments";
import { call } from "./call";
import { Cancellations } from "./cancellation";
import { CANCELLED, valueError } from "./excel-errors";
import { explain, InternalError } from "./failure";
import { Outbox } from "./outbox";
import { mostBytesOf } from "./result";
import { type Grid, isFailedCell } from "./types";

const cancellations = new Cancellations();
const outbox = new Outbox();

/** One call from Excel. Its arguments end with the invocation. */
export function invoke(id: string, args: unknown[]): unknown {
  const invocation = args.find(isInvocation);
  const caller = `${id} ${invocation?.address}`;
  const controller = new AbortController();
  let cancelled = false;
  let cancelWork: (() => void) | undefined;
  if (invocation)
    invocation.onCanceled = () => {
      cancelled = true;
      cancelWork?.();
    };

  const fail = (error: unknown): never => {
    throw valueError(explain(error, id).message);
  };
  const deliver = (grid: Grid): unknown => {
    if (cancelled) throw valueError(CANCELLED);
    const rows = grid.map((row) => row.map((cell) => (isFailedCell(cell) ? valueError(cell.message) : cell)));
    const sent = outbox.send(rows, mostBytesOf(grid), () => !cancelled);
    return sent instanceof Promise ? sent.then((later) => later ?? Promise.reject(valueError(CANCELLED))) : sent;
  };

  cancellations.noteCall(caller);
  try {
    const result = call(id, args, { signal: controller.signal, addresses: invocation?.parameterAddresses });
    if (!(result instanceof Promise)) return deliver(result);
    cancelWork = cancellations.track(caller, result, () => controller.abort(new InternalError(CANCELLED)));
    return result.then(deliver, fail);
  } catch (error) {
    return fail(error);
  }
}
