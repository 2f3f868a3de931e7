/** One underlying by its number, or a mix of them all. Equal mixes are one object, so work on them can be kept. */
export type Direction = number | readonly number[];

/**
 * A derivative of the undiscounted value to the forwards, times those forwards: [i, j] is Fᵢ·Fⱼ·∂²V/∂Fᵢ∂Fⱼ. It is
 * linear in each direction. Single underlyings come first, and [] is the value.
 */
export type CashGreek = readonly Direction[];

export interface Weighted {
  weight: number;
  greek: CashGreek;
}

/** Numbers the mixes in use, and multiplies directions underlying by underlying. */
export class Directions {
  private readonly numbers = new Map<readonly number[], number>();
  private readonly products = new Map<string, readonly number[]>();

  /** Underlyings count up from zero, and mixes from here. */
  private static readonly FIRST_MIX = 1000;

  numberOf(direction: Direction): number {
    if (typeof direction === "number") return direction;
    if (!this.numbers.has(direction)) this.numbers.set(direction, Directions.FIRST_MIX + this.numbers.size);
    return this.numbers.get(direction)!;
  }

  sorted(greek: CashGreek): CashGreek {
    return [...greek].sort((a, b) => this.numberOf(a) - this.numberOf(b));
  }

  keyOf(greek: CashGreek): string {
    return greek.map((direction) => this.numberOf(direction)).join();
  }

  /** The product, as a direction and a factor. */
  times(first: Direction, second: Direction): [Direction, number] {
    if (typeof first === "number") return [first, shareOf(second, first)];
    if (typeof second === "number") return [second, first[second]];
    const key = this.keyOf(this.sorted([first, second]));
    if (!this.products.has(key))
      this.products.set(
        key,
        first.map((share, i) => share * second[i]),
      );
    return [this.products.get(key)!, 1];
  }

  /**
   * The cash greek `by` of a cash greek. By the product rule, each new direction either differentiates the value again
   * or falls on one of the forwards that multiply it.
   */
  differentiated({ weight, greek }: Weighted, by: CashGreek, settled: CashGreek = []): Weighted[] {
    if (weight === 0) return [];
    if (by.length === 0) return [{ weight, greek: this.sorted([...greek, ...settled]) }];
    const [direction, ...later] = by;
    const onForwards = greek.flatMap((old, at) => {
      const [product, factor] = this.times(old, direction);
      const rest = { weight: weight * factor, greek: greek.filter((_, other) => other !== at) };
      return this.differentiated(rest, later, [...settled, product]);
    });
    return [...this.differentiated({ weight, greek }, later, [...settled, direction]), ...onForwards];
  }
}

/** How much of one underlying a direction holds. */
export function shareOf(direction: Direction, underlying: number): number {
  return typeof direction === "number" ? Number(direction === underlying) : direction[underlying];
}
