/** A limit as a plan sees it: the plan's own exposure must be from `lower` to `upper`. */
export interface Need {
  /** The limit's name, for a message. */
  name: string;
  lower: number;
  upper: number;
  /** How far outside its bounds an exposure still passes. */
  rounding: number;
  /** The exposure of one unit of each instrument that has any. */
  effects: Map<number, number>;
}

/** Instruments and the limits that they move. No other instrument moves these limits. */
export interface Group {
  needs: Need[];
  instruments: number[];
}

/** How far a plan's exposure must still move: zero for a limit that is met. */
export function shortfall({ lower, upper, rounding }: Need, exposure: number = 0): number {
  if (exposure < lower - rounding) return lower - exposure;
  return exposure > upper + rounding ? upper - exposure : 0;
}

/** The groups that hold a breach. Each is planned alone, which turns a product of choices into a sum. */
export function breachedGroups(needs: readonly Need[]): Group[] {
  const moved = new Map<number, Need[]>();
  for (const need of needs)
    for (const instrument of need.effects.keys()) {
      if (!moved.has(instrument)) moved.set(instrument, []);
      moved.get(instrument)!.push(need);
    }
  const groups: Group[] = [];
  const placed = new Set<Need>();
  for (const first of needs) {
    if (placed.has(first) || shortfall(first) === 0) continue;
    const [members, instruments] = [new Set([first]), new Set<number>()];
    for (const need of members) {
      placed.add(need);
      for (const instrument of need.effects.keys()) {
        if (!instruments.has(instrument)) moved.get(instrument)!.forEach((other) => members.add(other));
        instruments.add(instrument);
      }
    }
    groups.push({ needs: [...members], instruments: [...instruments].sort((a, b) => a - b) });
  }
  return groups;
}
