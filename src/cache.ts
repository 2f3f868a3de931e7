interface Entry<Value> {
  value: Value;
  weight: number;
  /** Whether it has been read since it was last up for eviction. */
  used: boolean;
}

/**
 * A cache that is bounded by count and by weight. It drops its oldest entries, but gives a second chance to any that has
 * been read. So a read is one look-up, where a strict order of use would take three.
 */
export class Cache<Key, Value> {
  private readonly entries = new Map<Key, Entry<Value>>();
  private weight = 0;

  constructor(
    private readonly mostEntries: number,
    private readonly mostWeight: number = Infinity,
    private readonly onDrop?: (value: Value) => void,
  ) {}

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.used = true;
    return entry?.value;
  }

  /** A value that is heavier than the whole cache may be is dropped at once. */
  set(key: Key, value: Value, weight: number = 0): void {
    const { entries } = this;
    this.weight -= entries.get(key)?.weight ?? 0;
    entries.delete(key);
    if (weight > this.mostWeight) return this.onDrop?.(value);
    // Room is made for many entries at once, since each walk from the start passes every place that was emptied.
    const isFull = entries.size >= this.mostEntries;
    const kept = this.mostEntries - (isFull ? Math.ceil(this.mostEntries / 16) : 0);
    for (const [oldest, entry] of isFull || this.weight + weight > this.mostWeight ? entries : []) {
      if (entries.size <= kept && this.weight + weight <= this.mostWeight) break;
      entries.delete(oldest);
      if (entry.used) entries.set(oldest, { ...entry, used: false });
      else {
        this.weight -= entry.weight;
        this.onDrop?.(entry.value);
      }
    }
    entries.set(key, { value, weight, used: false });
    this.weight += weight;
  }
}

/** Makes the value for a key, unless it is among the last few that were made. */
export function recent<Value, Key = string>(capacity: number): (key: Key, make: (key: Key) => Value) => Value {
  const cache = new Cache<Key, Value>(capacity);
  return (key, make) => {
    let value = cache.get(key);
    if (value === undefined) cache.set(key, (value = make(key)));
    return value;
  };
}
