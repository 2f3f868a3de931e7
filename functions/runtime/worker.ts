import { expose, releaseProxy, type Remote } from "comlink";
import { packError } from "./failure";
import { ChunkedRanges } from "./chunked-ranges";
import { performJob } from "./job";
import { watchStopFlag } from "./stop-flag";

const ranges = new ChunkedRanges();

const api = {
  receive: (ticket: number, rows: unknown[]): void => ranges.receive(ticket, rows),

  perform: (name: string, args: unknown[], onProgress?: (share: number) => void): Promise<unknown> =>
    performJob(name, [...ranges.reassemble(args), ...(onProgress ? [onProgress] : [])])
      .catch(packError)
      .finally(() => (onProgress as Remote<() => void> | undefined)?.[releaseProxy]()),

  watchStopFlag,

  /** Holds a lock for life, and says whether it could. No event tells of a worker's end, but the lock's release does. */
  holdLock: (name: string): Promise<boolean> =>
    new Promise<boolean>((resolve, reject) => {
      navigator.locks.request(name, () => new Promise(() => resolve(true))).catch(reject);
    }).catch(() => false),
};

export type WorkerApi = typeof api;

expose(api);
