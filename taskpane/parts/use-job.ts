import { useContext, useEffect, useImperativeHandle, useRef, useState } from "react";
import type { CallOptions } from "../../functions/runtime/types";
import { InputError } from "../../src/errors";
import { Reading } from "../inputs/reading";
import { referenceTo } from "../workbook/address";
import { type Fault, ResultContext, ShownContext, useChoices, useDesk } from "./context";

export type Work<Result> = (reading: Reading, options: Required<CallOptions>) => Promise<Result>;

export interface Progress {
  /** Undefined for work that cannot tell. */
  fraction?: number;
  secondsLeft?: number;
}

export interface Job<Result> {
  /** Gives undefined if the work failed or was cancelled. */
  run(): Promise<Result | undefined>;
  cancel(): void;
  progress?: Progress;
  /** The last result, which a later failure or a cancelled run leaves in place. */
  result?: Result;
  /** How many results there have been: a key for a view that must start afresh with each. */
  runs: number;
  /** An input has changed since the result was made. */
  stale: boolean;
  /** The same, asked now. */
  hasChanged(): Promise<boolean>;
  /** The ranges and cells that the result was made from. */
  inputs: [name: string, reference: string][];
  /** Where the book's sheet has trades that the result is without. */
  leftOut?: string;
  fault?: Fault;
  cancelled: boolean;
}

const REPORT_EVERY_MS = 100;
const SETTLE_MS = 300;

/** Time left, from the pace since the first report. What came before that was set-up, which does not recur. */
function pacer(report: (progress: Progress) => void): (fraction: number) => void {
  let first: { at: number; fraction: number } | undefined;
  let reported = 0;
  return (fraction) => {
    const at = performance.now();
    first ??= { at, fraction };
    if (at - reported < REPORT_EVERY_MS) return;
    reported = at;
    const pace = (fraction - first.fraction) / (at - first.at);
    report({ fraction, secondsLeft: pace > 0 ? (1 - fraction) / pace / 1000 : undefined });
  };
}

/** Runs a tab's work on the fields as they stand. A bad input is shown beside its field, and its cell is selected. */
export function useJob<Result>(work: Work<Result>): Job<Result> {
  const { workbook, choices } = useDesk();
  const [progress, setProgress] = useState<Progress>();
  const [done, setDone] = useState<{ result: Result; reading: Reading; runs: number }>();
  const [fault, setFault] = useState<Fault>();
  const [cancelled, setCancelled] = useState(false);
  useImperativeHandle(useContext(ResultContext), () => done?.reading, [done]);
  const running = useRef<AbortController>();
  useEffect(() => () => running.current?.abort(), []);

  function cancel(): void {
    running.current?.abort();
    setProgress(undefined);
    setCancelled(true);
  }

  async function run(): Promise<Result | undefined> {
    running.current?.abort();
    setCancelled(false);
    const { signal } = (running.current = new AbortController());
    const reading = new Reading(workbook, choices);
    setFault(undefined);
    setProgress({});
    try {
      await choices.look();
      await choices.addSheetNames();
      const result = await work(reading, { signal, onProgress: pacer((now) => signal.aborted || setProgress(now)) });
      await reading.findLeftOut();
      signal.throwIfAborted();
      await choices.keep(reading.used());
      setDone((last) => ({ result, reading, runs: (last?.runs ?? 0) + 1 }));
      return result;
    } catch (error) {
      if (signal.aborted) return undefined;
      const place = error instanceof InputError ? error.place : undefined;
      const cell = place && reading.locate(place);
      const at = cell && place.row !== undefined ? `${referenceTo(cell)}: ` : "";
      setFault({ field: place && reading.fieldOf(place), message: at + (error as Error).message });
      // The message names the cell, so nothing is lost if it cannot be selected.
      if (cell) workbook.select(cell).catch(() => undefined);
      return undefined;
    } finally {
      void choices.save();
      if (!signal.aborted) setProgress(undefined);
    }
  }

  const { result, reading, runs = 0 } = done ?? {};
  const hasChanged = async (): Promise<boolean> => (await reading?.hasChanged()) ?? false;
  const [stale, inputs] = [useStale(reading), reading?.inputs() ?? []];
  return {
    run,
    cancel,
    progress,
    result,
    runs,
    stale,
    hasChanged,
    inputs,
    leftOut: reading?.leftOut,
    fault,
    cancelled,
  };
}

function useStale(reading: Reading | undefined): boolean {
  const { workbook } = useDesk();
  const [fields, shown] = [useChoices(), useContext(ShownContext)];
  const [stale, setStale] = useState<Reading>();
  useEffect(() => {
    if (!reading || !shown) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let checked: Promise<unknown> = Promise.resolve();
    // A feed never stops, so later events do not put a check off, and checks do not overlap.
    const check = (): void => {
      timer ??= setTimeout(async () => {
        await checked;
        timer = undefined;
        checked = reading.hasChanged().then(
          (changed) => setStale(changed ? reading : undefined),
          () => undefined,
        );
      }, SETTLE_MS);
    };
    check();
    const stop = workbook.subscribe("cells", check);
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [workbook, reading, fields, shown]);
  return reading !== undefined && stale === reading;
}
