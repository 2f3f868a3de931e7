import type { CallOptions, Result } from "./types";

interface Caller extends CallOptions {
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/** One calculation under way, shared by all who asked for it. It is cancelled when the last of them gives up. */
export class Calculation {
  private readonly controller = new AbortController();
  private readonly callers = new Set<Caller>();
  private progress = 0;

  /** What the work itself is given. */
  readonly options: Required<CallOptions> = {
    signal: this.controller.signal,
    onProgress: (fraction) => {
      this.progress = fraction;
      for (const caller of this.callers) caller.onProgress?.(fraction);
    },
  };

  /** `onEnd` is called once, when the calculation can no longer be joined. */
  constructor(private readonly onEnd: () => void) {}

  follow(work: Promise<Result>): void {
    work.then(
      (result) => this.end((caller) => caller.resolve(result)),
      (error) => this.end((caller) => caller.reject(error)),
    );
  }

  join({ signal, onProgress }: CallOptions): Promise<Result> {
    let leave: () => void;
    return new Promise<Result>((resolve, reject) => {
      const caller = { onProgress, resolve, reject };
      leave = () => {
        reject(signal?.reason);
        if (!this.callers.delete(caller) || this.callers.size > 0) return;
        this.onEnd();
        this.controller.abort();
      };
      this.callers.add(caller);
      signal?.addEventListener("abort", leave);
      if (this.progress > 0) onProgress?.(this.progress);
    }).finally(() => signal?.removeEventListener("abort", leave));
  }

  private end(settle: (caller: Caller) => void): void {
    if (this.controller.signal.aborted) return;
    this.onEnd();
    this.callers.forEach(settle);
    this.callers.clear();
  }
}
