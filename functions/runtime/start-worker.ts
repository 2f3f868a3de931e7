import { proxy, wrap } from "comlink";
import { InternalError, isPackedError, unpackError } from "./failure";
import { sendAhead } from "./chunked-ranges";
import { newStopFlag } from "./stop-flag";
import type { Thread } from "./scheduler";
import type { WorkerApi } from "./worker";

const ADVICE = "Calculate again. If that fails too, check the connection to XG's server and reload the add-in.";

export function startWorker(onDeath: (error: Error) => void): Thread {
  const worker = new Worker(new URL(/* webpackChunkName: "worker" */ "./worker.ts", import.meta.url));
  const remote = wrap<WorkerApi>(worker);
  const die = (): void =>
    onDeath(new InternalError(`XG's background worker stopped before it had finished. ${ADVICE}`));
  worker.addEventListener("error", die);
  worker.addEventListener("messageerror", die);

  const lock = `xg-worker-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const stopFlag = newStopFlag();
  const ready = Promise.all([remote.holdLock(lock), remote.watchStopFlag(stopFlag.url)]).then(([held]) => {
    if (held) void navigator.locks.request(lock, die);
  });

  return {
    async perform(name, args, onProgress) {
      await ready;
      const rest = await sendAhead(args, (ticket, rows) => remote.receive(ticket, rows));
      const result = await remote.perform(name, rest, onProgress && proxy(onProgress));
      if (!isPackedError(result)) return result;
      // A script that could not be fetched is no fault in the function, and a fresh worker will ask for it again.
      if (result.packedError === "NetworkError") die();
      throw unpackError(result);
    },
    stop() {
      stopFlag.set();
      worker.terminate();
    },
  };
}
