import type { Addresses } from "../../functions/runtime/addresses";
import type { Call } from "../../functions/runtime/boundary";
import { type Grid, isFailedCell } from "../../functions/runtime/types";

/** A result, the message of a failure, or neither while the call runs. */
export interface Outcome {
  grid?: Grid;
  message?: string;
}

interface SlowCall {
  controller: AbortController;
  outcome?: Outcome;
  delivered: boolean;
}

/** What one cell asked for when it was last calculated. */
interface Asked {
  calculation: number;
  slowCalls: Set<string>;
  message?: string;
  /** A result in which some elements failed. */
  spoilt?: Grid;
}

const failure = (error: unknown): Outcome => ({ message: error instanceof Error ? error.message : String(error) });

/**
 * Lets an engine that cannot wait use functions that take time. A slow call answers "not yet", and its cells are
 * calculated again when it ends. Cells are known by any unique text.
 */
export class CellCalls {
  private readonly slowCalls = new Map<string, SlowCall>();
  private readonly cells = new Map<string, Asked>();
  private calculation = 0;

  constructor(
    private readonly call: Call,
    private readonly recalculate: (cells: string[]) => void,
  ) {}

  evaluate(cell: string, id: string, args: unknown[], addresses?: Addresses): Outcome {
    const asked = this.askedBy(cell);
    const key = id + JSON.stringify([args, addresses]);
    const outcome = this.slowCalls.has(key) ? undefined : this.start(key, id, args, addresses);
    const answer = outcome ?? this.follow(key, asked);
    const failed = answer.grid?.find((row) => row.some(isFailedCell))?.find(isFailedCell);
    if (failed && !asked.message) asked.spoilt = answer.grid;
    asked.message ??= answer.message ?? failed?.message;
    return answer;
  }

  /** Notes that a cell was calculated without a call, so that what it asked for before is let go. */
  skip(cell: string): void {
    this.askedBy(cell);
  }

  /** Call after each calculation. Cancels the calls that no cell wants any longer. */
  endCalculation(stillCalls: (cell: string) => boolean): void {
    this.calculation++;
    for (const [cell, { slowCalls, message }] of this.cells)
      if ((slowCalls.size === 0 && !message) || !stillCalls(cell)) this.cells.delete(cell);

    const wanted = new Set([...this.cells.values()].flatMap(({ slowCalls }) => [...slowCalls]));
    for (const [key, { controller }] of this.slowCalls)
      if (!wanted.has(key)) {
        controller.abort();
        this.slowCalls.delete(key);
      }
    // Answers are held while any call is out, since a cell may need several. After that the runtime remembers them.
    if ([...this.slowCalls.values()].every(({ delivered }) => delivered)) this.slowCalls.clear();
  }

  /** The result of a cell's call, if some of its elements failed. */
  spoiltGrid(cell: string): Grid | undefined {
    return this.cells.get(cell)?.spoilt;
  }

  /** The first message of each cell whose call failed, in whole or in part. */
  messages(): Map<string, string> {
    return new Map([...this.cells].flatMap(([cell, { message }]) => (message ? [[cell, message] as const] : [])));
  }

  waitingCells(): string[] {
    return this.cellsThatAsked((key) => this.slowCalls.get(key)?.delivered === false);
  }

  private askedBy(cell: string): Asked {
    let asked = this.cells.get(cell);
    if (asked?.calculation !== this.calculation) {
      asked = { calculation: this.calculation, slowCalls: new Set() };
      this.cells.set(cell, asked);
    }
    return asked;
  }

  private cellsThatAsked(isMeant: (key: string) => boolean): string[] {
    return [...this.cells].filter(([, { slowCalls }]) => [...slowCalls].some(isMeant)).map(([cell]) => cell);
  }

  /** The outcome, unless the call turns out to be slow. */
  private start(key: string, id: string, args: unknown[], addresses?: Addresses): Outcome | undefined {
    const controller = new AbortController();
    let result: Grid | Promise<Grid>;
    try {
      result = this.call(id, args, { signal: controller.signal, addresses });
    } catch (error) {
      return failure(error);
    }
    if (!(result instanceof Promise)) return { grid: result };

    const slowCall: SlowCall = { controller, delivered: false };
    this.slowCalls.set(key, slowCall);
    void result
      .then((grid) => ({ grid }), failure)
      .then((outcome) => {
        if (controller.signal.aborted) return;
        slowCall.outcome = outcome;
        this.recalculate(this.cellsThatAsked((asked) => asked === key));
      });
    return undefined;
  }

  private follow(key: string, asked: Asked): Outcome {
    const slowCall = this.slowCalls.get(key)!;
    asked.slowCalls.add(key);
    slowCall.delivered = slowCall.outcome !== undefined;
    return slowCall.outcome ?? {};
  }
}
