import type { Column, Columns, Kernel, Pass } from "../../formula/simd/lanes";
import { SAME_DATE, type Trade } from "../../products/trade";
import { bind } from "../../valuation/bind";
import { inputNames } from "../../valuation/graph";
import { contractOf } from "../../valuation/pricer";
import { accrued, carry } from "./carry";
import * as kernels from "./kernels";
import type { Paths } from "./paths";
import type { Bump } from "./scenario";

/** Money on each path, as present values. What is paid once is kept in double precision. */
export interface Account {
  cash: Column;
  settled: Float64Array;
  /** Room for a kernel's result. */
  scratch: Column;
}

/** A trade along the paths, with its state. */
export class Holding {
  readonly form: kernels.Form;
  /** The numbers of its kernels, at the date that it has reached. */
  readonly numbers: Record<string, number> = { size: 1, conversion: 1, volFactor: 1 };
  readonly columns: Record<string, Column>;
  live = true;
  private readonly names: string[];
  protected readonly carries: string[];
  private readonly carryState?: Pass;
  private readonly paysAtHit: boolean;
  private gammas?: { columns: Column[]; update: () => void; time?: number };

  /** `own` has any columns in the place of numbers: `size`, or a term such as `term.strike`. */
  constructor(
    readonly trade: Trade,
    readonly paths: Paths,
    private readonly account: Account,
    own: Columns = {},
  ) {
    const contract = contractOf(trade, paths.universe.market);
    this.form = { contract, count: trade.underlyings.length };
    this.names = inputNames(contract, this.form.count);
    this.carries = trade.underlyings.map((_, i) => `carry${i}`);
    const tracks = trade.underlyings.map((row) => paths.track(row));
    const { extremes, conversion, volFactor } = tracks[0];
    this.columns = {
      cash: account.cash,
      result: account.scratch,
      ...extremes,
      ...(conversion && { conversion }),
      ...(volFactor && { volFactor }),
      ...own,
    };
    tracks.forEach(({ spot, growth, before }, i) =>
      Object.assign(this.columns, { [`spot${i}`]: spot, [`growth${i}`]: growth, [`before${i}`]: before }),
    );
    for (const [name, value] of Object.entries(contract.state ?? {})) {
      const column = (this.columns[`state.${name}`] = paths.lanes.column());
      column.values.fill(value);
    }
    if (contract.shape.advance) this.carryState = this.pass(kernels.advanceKernel(this.form));
    this.paysAtHit = kernels.watchesExtremes(this.form);
  }

  pass(kernel: Kernel, more: Columns = {}): Pass {
    return this.paths.lanes.pass(kernel, { ...this.columns, ...more });
  }

  /** Follows the paths' last move. The first is from today to today. It is settled at its expiry, or on the last date. */
  advance(from: number, to: number, isLast: boolean): void {
    if (!this.live) return;
    const { trade, numbers, names, carries } = this;
    const { market } = this.paths.universe;
    const inputs = bind(trade, this.form.contract, market, to);
    for (let i = 0; i < names.length; i++) numbers[names[i]] = inputs[i];
    trade.underlyings.forEach((row, i) => (numbers[carries[i]] = Math.exp(carry(market.underlyings[row], to))));
    if (this.carryState) {
      const weight = this.weightAt(this.paysAtHit ? (from + to) / 2 : to);
      this.carryState(
        Object.assign(numbers, { from, to, weight, moveVol: this.paths.track(trade.underlyings[0]).vol }),
      );
    }
    numbers.to = to;
    numbers.weight = this.weightAt(to);
    if (!isLast && trade.expiry - to > SAME_DATE) return;
    this.pass(kernels.payoffKernel(this.form))(numbers);
    this.addResultTo(this.account.settled);
    this.live = false;
  }

  /** What adds its deltas to some exposures, a column for each underlying of the paths. */
  exposer(exposures: readonly Column[], bump?: Bump): () => void {
    const { rows } = this.paths.universe;
    const add = this.deltaAdder(
      this.trade.underlyings.map((row) => exposures[rows.indexOf(row)]),
      bump,
    );
    return () => this.live && add();
  }

  addValueTo(values: Float64Array): void {
    if (!this.live) return;
    this.writeValue(this.account.scratch);
    this.addResultTo(values);
  }

  /** One unit's own gammas, a column for each of its underlyings. `updateGammas` brings them up to date. */
  gammaColumns(): Column[] {
    if (!this.gammas) {
      const columns = this.trade.underlyings.map(() => this.paths.lanes.column());
      this.gammas = { columns, update: this.gammaWriter(columns) };
    }
    return this.gammas.columns;
  }

  updateGammas(): void {
    if (!this.gammas || this.gammas.time === this.numbers.to) return;
    this.gammas.time = this.numbers.to;
    this.gammas.update();
  }

  protected deltaAdder(exposures: readonly Column[], bump?: Bump): () => void {
    const kernel = (bump ? kernels.bumpedExposureKernel : kernels.exposureKernel)(this.form);
    const pass = this.pass(kernel, Object.fromEntries(exposures.map((column, i) => [`exposure${i}`, column])));
    return () => pass(Object.assign(this.numbers, bump));
  }

  protected gammaWriter(gammas: readonly Column[]): () => void {
    const named = Object.fromEntries(gammas.map((column, i) => [`gamma${i}`, column]));
    const pass = this.pass(kernels.gammaKernel(this.form), named);
    return () => pass(this.numbers);
  }

  protected writeValue(result: Column): void {
    this.pass(kernels.valueKernel(this.form), { result })(this.numbers);
  }

  /** Stock in the book has its dividends reinvested, as the hedge's are. */
  private weightAt(time: number): number {
    const { quantity, underlyings, expiry } = this.trade;
    const currency = this.paths.universe.market.underlyings[underlyings[this.form.contract.shape.currency ?? 0]];
    return quantity * Math.exp(-(expiry === Infinity ? carry(currency, time) : accrued(currency, "rate", time)));
  }

  private addResultTo(values: Float64Array): void {
    const [results, sizes] = [this.account.scratch.values, this.columns.size?.values];
    const { weight } = this.numbers;
    for (let lane = 0; lane < values.length; lane++) values[lane] += weight * results[lane] * (sizes ? sizes[lane] : 1);
  }
}
