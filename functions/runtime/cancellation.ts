// To recalculate a cell, Excel cancels its call and makes it again, in either order and often with the same arguments.
// So cancelled work runs on until the new call has had its chance to join it.

/** Long enough for a formula's inner calls to be answered, at about 500 ms each, before its outer one is made again. */
const REJOIN_MS = 2_000;

interface LongCall {
  stop(): void;
  cancelled: boolean;
  /** When its cell last called the same function. */
  repeatedAt: number;
}

/** Decides when the work of a cancelled call is stopped. A caller is any text that names a cell and a function. */
export class Cancellations {
  private readonly underWay = new Map<string, Set<LongCall>>();

  /** Notes a new call. The rest of its batch of calls comes before any timer, so may still join what it replaces. */
  noteCall(caller: string): void {
    for (const earlier of this.underWay.get(caller) ?? []) {
      earlier.repeatedAt = performance.now();
      if (earlier.cancelled) setTimeout(earlier.stop);
    }
  }

  /** Gives the function that cancels some work. */
  track(caller: string, work: Promise<unknown>, stop: () => void): () => void {
    const call: LongCall = { stop, cancelled: false, repeatedAt: -Infinity };
    const calls = this.underWay.get(caller) ?? new Set();
    this.underWay.set(caller, calls.add(call));
    const forget = (): unknown => calls.delete(call) && calls.size === 0 && this.underWay.delete(caller);
    work.then(forget, forget);
    return () => {
      call.cancelled = true;
      setTimeout(stop, performance.now() - call.repeatedAt < REJOIN_MS ? 0 : REJOIN_MS);
    };
  }
}
