import type { Program } from "../formula/compile";
import type { Contract } from "../products/contract";
import { FROM, HIGH, LOW, pathFormulas, pathInputs, SPOTS, TO } from "./formulas";
import { type Path, placeOn, timeline } from "./path";

/** Steps one unit of a path-dependent trade, by its `advance` graph. The simulator has the same on SIMD lanes. */
export class Stepper {
  /** In the order of the contract's. Each move overwrites it. */
  readonly state: number[];
  /** What has been paid since the start. */
  paid = 0;
  private readonly advance?: Program;
  private readonly cash?: Program;
  private readonly inputs: number[];
  private atStart: number[];

  /** `today` is the trade's own spots, in its order, as all spots here are. */
  constructor(
    private readonly contract: Contract,
    private readonly today: readonly number[],
  ) {
    ({ advance: this.advance, cash: this.cash } = pathFormulas(contract, today.length));
    this.state = Object.values(contract.state ?? {});
    this.atStart = this.state.slice();
    this.inputs = pathInputs(contract, today);
  }

  restart(): void {
    for (let i = 0; i < this.state.length; i++) this.state[i] = this.atStart[i];
    this.paid = 0;
  }

  /** Makes the state as it stands the one to restart from. */
  startHere(): void {
    this.atStart = this.state.slice();
  }

  /** One move, which must straddle none of the contract's dates. The extremes are the first underlying's. */
  move(from: number, to: number, before: readonly number[], spots: readonly number[], low: number, high: number): void {
    const { inputs, state } = this;
    inputs[FROM] = from;
    inputs[TO] = to;
    inputs[LOW] = low;
    inputs[HIGH] = high;
    for (let i = 0; i < spots.length; i++) {
      inputs[SPOTS + i] = spots[i];
      inputs[SPOTS + spots.length + i] = before[i];
    }
    const first = inputs.length - state.length;
    for (let i = 0; i < state.length; i++) inputs[first + i] = state[i];
    if (this.cash) this.paid += this.cash.run(inputs)[0];
    const later = this.advance?.run(inputs);
    for (let i = 0; i < state.length; i++) state[i] = later![i];
  }

  /** The spots go from today's to `spots` by the contract's first date, and stay there until `end`. */
  jumpAndStay(spots: readonly number[], end: number): void {
    const dates = timeline(this.contract.dates ?? [], 0, end);
    for (let leg = 0, before = this.today; leg + 1 < dates.length; leg++, before = spots)
      this.move(
        dates[leg],
        dates[leg + 1],
        before,
        spots,
        Math.min(before[0], spots[0]),
        Math.max(before[0], spots[0]),
      );
  }

  /**
   * Gives a function that restarts, and steps along whatever the path then holds. It stops on `stops` alone, which the
   * path must have, so a trade's state does not depend on the dates of other trades.
   */
  along({ dates, tracks }: Path, rows: readonly number[], stops: readonly number[]): () => void {
    const places = stops.map((stop) => placeOn(dates, stop));
    const levels = rows.map((row) => tracks.get(row)!.spots);
    const [{ lows, highs }, before, spots] = [levels[0], this.today.slice(), this.today.slice()];
    return () => {
      this.restart();
      for (let stop = 1; stop < places.length; stop++) {
        const from = places[stop - 1];
        const to = places[stop];
        for (let i = 0; i < levels.length; i++) {
          before[i] = levels[i].at[from];
          spots[i] = levels[i].at[to];
        }
        let low = before[0];
        let high = before[0];
        for (let leg = from; leg < to; leg++) {
          if (lows[leg] < low) low = lows[leg];
          if (highs[leg] > high) high = highs[leg];
        }
        this.move(dates[from], dates[to], before, spots, low, high);
      }
    };
  }
}
