// office.js sends all its waiting results as one message. If Excel refuses that as too large, only results of under
// 2,000,000 characters are tried again, and the others stay #BUSY!. So it is given no more than that at once, or else
// one result alone. It has no event for a message's leaving, but it calls each result's `toJSON` as it writes one.

const BATCH_BYTES = 2_000_000;

/** How long to wait for that call: as long as office.js keeps a result, or briefly if it has never been seen to make it. */
const PATIENCE_MS = 60_000;
const BLIND_PATIENCE_MS = 3_000;

interface Entry {
  bytes: number;
  isWanted(): boolean;
  handOver(): void;
}

/** Hands results to office.js in their order, as fast as Excel can take them. */
export class Outbox {
  private readonly waiting: Entry[] = [];
  private readonly unsent = new Set<Entry>();
  private unsentBytes = 0;
  private patience = BLIND_PATIENCE_MS;
  private timer?: ReturnType<typeof setTimeout>;

  /** Gives the rows back at once if there is room, and otherwise when there is: or nothing, if no longer wanted. */
  send<Row>(rows: Row[], bytes: number, isWanted: () => boolean): Row[] | Promise<Row[] | undefined> {
    const entry: Entry = { bytes, isWanted, handOver: () => {} };
    const toJSON = (): Row[] => {
      this.patience = PATIENCE_MS;
      if (this.unsent.delete(entry)) this.unsentBytes -= bytes;
      // The other results of this message are written first.
      if (this.waiting.length > 0) queueMicrotask(() => this.release());
      return rows;
    };
    const watched = Object.defineProperty([...rows], "toJSON", { value: toJSON });
    if (this.waiting.length === 0 && this.admits(entry)) return watched;
    return new Promise((resolve) => {
      entry.handOver = () => resolve(isWanted() ? watched : undefined);
      if (this.waiting.push(entry) === 1) this.release();
    });
  }

  private admits(entry: Entry): boolean {
    if (this.unsent.size > 0 && this.unsentBytes + entry.bytes > BATCH_BYTES) return false;
    this.unsent.add(entry);
    this.unsentBytes += entry.bytes;
    return true;
  }

  private release(): void {
    clearTimeout(this.timer);
    const held = this.waiting.findIndex((entry) => entry.isWanted() && !this.admits(entry));
    for (const entry of this.waiting.splice(0, held < 0 ? Infinity : held)) entry.handOver();
    if (held < 0) return;
    this.timer = setTimeout(() => {
      this.unsent.clear();
      this.unsentBytes = 0;
      this.release();
    }, this.patience);
  }
}
