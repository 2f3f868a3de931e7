import { Overtime, withinBudget } from "../../src/budget";
import { InputError } from "../../src/errors";
import { type Addresses, CellNamer } from "./addresses";
import { shapeArguments } from "./arguments";
import { Calculation } from "./calculation";
import { explain } from "./failure";
import { cellsIn, keyOf, Memo, sameArguments } from "./memo";
import { checkResult } from "./result";
import type { CallOptions, Grid, Result, WorksheetFunction } from "./types";

/** How long one call may hold the sheet's thread before it is started again in a worker. */
const BUDGET_MS = 50;

/** Its budget straight after the same function ran over, or a column of long calls would waste 50 ms each. */
const SHORT_BUDGET_MS = 5;

/** A call quicker than this is not worth the memory. */
const COSTLY_MS = 2;

/** Arguments of more cells than this take longer to name and to read than the budget, so they go straight to a worker. */
const MANY_CELLS = 500_000;

const MEMO_ENTRIES = 5_000;
const MEMO_CHARACTERS = 32_000_000;

export type Call = (
  id: string,
  args: readonly unknown[],
  options?: CallOptions & { addresses?: Addresses },
) => Grid | Promise<Grid>;

/** Runs a call somewhere other than the sheet's thread. */
export type Offload = (id: string, args: unknown[], signal: AbortSignal) => Promise<Result>;

/** Runs a function on shaped arguments, here and now, and checks its result. */
export function evaluate(target: WorksheetFunction, args: unknown[]): Result | Promise<Result> {
  const result = target.run(...(args as never[]));
  const check = (value: unknown): Result => checkResult(target.metadata, value);
  return result instanceof Promise ? result.then(check) : check(result);
}

export function createBoundary(functions: ReadonlyMap<string, WorksheetFunction>, offload: Offload): Call {
  const memo = new Memo(MEMO_ENTRIES, MEMO_CHARACTERS);
  const underWay = new Map<string, Calculation>();
  const unnamed = new Map<Calculation, [id: string, args: unknown[]]>();
  const lastOvertime = new Map<string, number>();

  function start(target: WorksheetFunction, args: unknown[], key: string | undefined): Result | Calculation {
    const { id } = target.metadata;
    const began = performance.now();
    const remember = (result: Result): Result => {
      if (key && performance.now() - began >= COSTLY_MS) memo.set(key, result);
      return result;
    };
    const share = (work: (options: Required<CallOptions>) => Promise<Result>): Calculation => {
      const calculation: Calculation = new Calculation(() =>
        key ? underWay.delete(key) : unnamed.delete(calculation),
      );
      if (key) underWay.set(key, calculation);
      else unnamed.set(calculation, [id, args]);
      calculation.follow(work(calculation.options).then(remember, (error) => Promise.reject(explain(error, id))));
      return calculation;
    };
    const inWorker = ({ signal }: Required<CallOptions>): Promise<Result> => offload(id, args, signal);

    if (target.fansOut) return share(async (options) => evaluate(target, [...args, options]));
    if (cellsIn(args) > MANY_CELLS) return share(inWorker);
    try {
      const justRanOver = began - (lastOvertime.get(id) ?? -Infinity) < BUDGET_MS;
      const result = withinBudget(justRanOver ? SHORT_BUDGET_MS : BUDGET_MS, () => evaluate(target, args));
      if (!(result instanceof Promise)) return remember(result);
      return share((options) =>
        result.catch((error) => (error instanceof Overtime ? inWorker(options) : Promise.reject(error))),
      );
    } catch (error) {
      if (!(error instanceof Overtime)) throw explain(error, id);
      lastOvertime.set(id, performance.now());
      return share(inWorker);
    }
  }

  return (id, given, options = {}) => {
    options.signal?.throwIfAborted();
    const target = functions.get(id);
    if (!target) throw new InputError(`There is no function XG.${id}.`);
    const namer = new CellNamer(target.metadata, options.addresses);
    const fail = (error: unknown): never => {
      throw namer.error(error);
    };
    try {
      const args = shapeArguments(target.metadata, given);
      const key = cellsIn(args) > MANY_CELLS ? undefined : keyOf(id, args);
      const known = key
        ? (memo.get(key) ?? underWay.get(key))
        : [...unnamed].find(([, other]) => sameArguments(other, [id, args]))?.[0];
      const answer = known ?? start(target, args, key);
      if (answer instanceof Calculation) return answer.join(options).then((result) => namer.grid(result), fail);
      return namer.grid(answer);
    } catch (error) {
      return fail(error);
    }
  };
}
