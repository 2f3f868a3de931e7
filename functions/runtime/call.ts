import type cell from "../jobs/cell";
import { createBoundary, type Call } from "./boundary";
import { FUNCTIONS } from "./catalog";
import { runJob, runJobsInWorkers } from "./pool";
import { startWorker } from "./start-worker";

runJobsInWorkers(startWorker);

/**
 * The one way in to the worksheet functions, for Excel, the workbench and the pane: `call("MAC", [book, market])`.
 * It gives the grid at once where it can, and a promise of it otherwise. It throws, or rejects with, an `InputError`
 * or an `InternalError`, whose messages are fit to show, or the signal's reason once cancelled.
 * A grid may hold a `FailedCell`. Given the arguments' `addresses`, messages lead with the real cell.
 */
export const call: Call = createBoundary(FUNCTIONS, (id, args, signal) =>
  runJob<typeof cell>("cell", [id, args], { signal, kind: "cell" }),
);
