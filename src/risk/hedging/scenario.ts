export const DELTA_RULES = ["none", "initial", "daily", "band"] as const;
export const GAMMA_RULES = ["none", "initial", "rehedge", "carr"] as const;

/** Delta is the slope of the value between spots these shares above and below. */
export interface Bump {
  up: number;
  down: number;
}

/** How the paths differ from what the market implies. Prices and hedges never know of it. */
export interface Reality {
  volShift: number;
  correlationShift: number;
  drift: number;
  /** Vol's relative standard deviation from path to path. */
  volUncertainty: number;
  correlationUncertainty: number;
  /** Jumps a year, in each underlying. */
  jumpRate: number;
  /** The standard deviation of a jump's logarithm. */
  jumpSize: number;
}

/** One way of hedging, in one real world. Plain data, so that it can be sent to a worker. */
export interface Scenario {
  name: string;
  delta: (typeof DELTA_RULES)[number];
  /** Steps from one rehedge to the next. */
  every: number;
  /** In shares. */
  band: number;
  bump?: Bump;
  gamma: (typeof GAMMA_RULES)[number];
  /** The first gamma hedge, per unit of the trade. */
  ratio: number | "match";
  trigger: number;
  deltaCost: number;
  strikeCost: number;
  volCost: number;
  reality: Reality;
}

/** Whether it holds options against each own gamma, and so has a `ratio`. */
export function matchesGamma({ gamma }: Pick<Scenario, "gamma">): boolean {
  return gamma === "initial" || gamma === "rehedge";
}

/** Items in groups with equal keys, in the order in which each key is first met. */
export function groupedBy<Item>(items: readonly Item[], key: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const text = JSON.stringify(key(item));
    if (groups.has(text)) groups.get(text)!.push(item);
    else groups.set(text, [item]);
  }
  return [...groups.values()];
}
