import { checkpoint } from "../../budget";
import type { Column } from "../../formula/simd/lanes";
import type { Derivative, Pricer } from "../../products/contract";
import { methodFor } from "../../valuation/method";
import { PRICE_ONLY } from "../../valuation/pricer";
import { Holding } from "./holding";
import type { RatioTable } from "./ratio-table";
import type { Bump } from "./scenario";
import { tabulated } from "./tabulate";

/** A trade that has no formula for its value. Its model is set up once a date, and then asked about every path. */
export class NumericalHolding extends Holding {
  /** The lanes on which it had not ended when last asked about. */
  private living?: Int32Array;

  protected override deltaAdder(exposures: readonly Column[], bump?: Bump): () => void {
    return () => {
      const deltas = bump ? this.bumpedDeltas(bump) : this.pricer(this.bySpot(1));
      const weights = this.carries.map((name) => this.numbers.weight * this.numbers[name]);
      this.addTo(exposures, weights, deltas, this.tabulated(deltas));
    };
  }

  protected override gammaWriter(gammas: readonly Column[]): () => void {
    return () => {
      const pricer = this.pricer(this.bySpot(2));
      this.write(gammas, pricer, this.tabulated(pricer));
    };
  }

  protected override writeValue(result: Column): void {
    this.write([result], this.pricer(PRICE_ONLY));
  }

  private bySpot(order: number): Derivative[] {
    return this.trade.underlyings.map((_, i) => Array(order).fill(`spot${i}`));
  }

  private pricer(derivatives: readonly Derivative[]): Pricer {
    const [{ trade }, { contract }, { market }] = [this, this.form, this.paths.universe];
    const view = { elapsed: this.numbers.to, sticky: "flat", onPath: true, accuracy: "rough" } as const;
    const request = { ...view, trade, contract, market, derivatives };
    return methodFor(request)(request);
  }

  private tabulated(ratios: Pricer): RatioTable | undefined {
    const calls = this.living?.length ?? this.paths.lanes.count;
    return tabulated(ratios, this.trade, this.form.contract, this.paths.universe.market, this.numbers.to, calls);
  }

  private bumpedDeltas({ up, down }: Bump): Pricer {
    const price = this.pricer(PRICE_ONLY);
    const [moved, deltas] = [new Float64Array(this.form.count), new Float64Array(this.form.count)];
    return (spots, state) => {
      moved.set(spots);
      for (let i = 0; i < moved.length; i++) {
        moved[i] = spots[i] * (1 + up);
        const above = price(moved, state)[0];
        moved[i] = spots[i] * (1 - down);
        deltas[i] = (above - price(moved, state)[0]) / (spots[i] * (up + down));
        moved[i] = spots[i];
      }
      return deltas;
    };
  }

  private write(columns: readonly Column[], pricer: Pricer, table?: RatioTable): void {
    for (const { values } of columns) values.fill(0);
    this.addTo(
      columns,
      columns.map(() => 1),
      pricer,
      table,
    );
  }

  /** Adds each of the pricer's results, times its weight, to its column. The table serves where it can. */
  private addTo(columns: readonly Column[], weights: readonly number[], pricer: Pricer, table?: RatioTable): void {
    const targets = columns.map(({ values }) => values);
    const tracks = this.trade.underlyings.map((row) => this.paths.track(row));
    const spotColumns = tracks.map(({ spot }) => spot.values);
    const { state: initial = {}, alive } = this.form.contract;
    const stateColumns = Object.keys(initial).map((name) => this.columns[`state.${name}`].values);
    const [spots, state] = [new Float64Array(tracks.length), new Float64Array(stateColumns.length)];
    const addOwn = (lanes: Int32Array): void => {
      for (let k = 0; k < lanes.length; k++) {
        const lane = lanes[k];
        if (k % 64 === 0) checkpoint(64);
        for (let i = 0; i < spots.length; i++) spots[i] = spotColumns[i][lane];
        for (let i = 0; i < state.length; i++) state[i] = stateColumns[i][lane];
        const results = pricer(spots, state);
        for (let i = 0; i < targets.length; i++) targets[i][lane] += weights[i] * results[i];
      }
    };

    const lanes = this.livingLanes();
    if (!table) return addOwn(lanes);
    let fresh = lanes;
    for (const [name, value] of Object.entries(initial))
      if (name !== alive) fresh = this.lanesWhere(fresh, name, value);
    const growths = tracks.map(({ growth }) => growth.values);
    addOwn(table.addTo(targets, weights, growths, fresh));
    addOwn(lanes.subarray(fresh.length));
  }

  private livingLanes(): Int32Array {
    const { alive } = this.form.contract;
    this.living ??= new Int32Array(this.paths.lanes.count).map((_, lane) => lane);
    return alive ? (this.living = this.lanesWhere(this.living, alive, 1)) : this.living;
  }

  /** Moves the lanes in which a state has a value to the front, in their order, and gives them. */
  private lanesWhere(lanes: Int32Array, state: string, wanted: number): Int32Array {
    return lanes.subarray(0, bringForward(lanes, this.columns[`state.${state}`].values, wanted));
  }
}

function bringForward(lanes: Int32Array, values: ArrayLike<number>, wanted: number): number {
  let count = 0;
  for (let k = 0; k < lanes.length; k++) {
    const lane = lanes[k];
    if (values[lane] !== wanted) continue;
    lanes[k] = lanes[count];
    lanes[count++] = lane;
  }
  return count;
}
