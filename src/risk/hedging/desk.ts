import type { Column, Lanes } from "../../formula/simd/lanes";
import { isDue, type Stop } from "./calendar";
import { CarrHedge, type StaticHedge } from "./carr-hedge";
import { DeltaHedge } from "./delta-hedge";
import { GammaHedge } from "./gamma-hedge";
import type { Account, Holding } from "./holding";
import type { Instrument } from "./instruments";
import type { Paths } from "./paths";
import { type Bump, matchesGamma, type Scenario } from "./scenario";

/** The deltas of some holdings, in units of each underlying. Scenarios with the same bump share the book's. */
export class Exposures {
  readonly columns: Column[];
  private readonly exposers: (() => void)[];
  private time?: number;

  constructor({ lanes, tracks }: Paths, holdings: readonly Holding[], bump?: Bump) {
    this.columns = tracks.map(() => lanes.column());
    this.exposers = holdings.map((holding) => holding.exposer(this.columns, bump));
  }

  update(time: number): void {
    if (this.time === time) return;
    this.time = time;
    for (const column of this.columns) column.values.fill(0);
    for (const expose of this.exposers) expose();
  }
}

export function openAccount(lanes: Lanes, scratch: Column): Account {
  return { cash: lanes.column(), settled: new Float64Array(lanes.count), scratch };
}

/** Adds an account's money, and the value of what it holds, to each path's total. */
export function addWealth(totals: Float64Array, { cash, settled }: Account, holdings: readonly Holding[]): void {
  for (const holding of holdings) holding.addValueTo(totals);
  const { values } = cash;
  for (let lane = 0; lane < totals.length; lane++) totals[lane] += values[lane] + settled[lane];
}

/** The book on the paths, which all the desks of one real world share. */
export interface Position {
  paths: Paths;
  holdings: readonly Holding[];
  /** For each holding. */
  instruments: readonly (readonly Instrument[])[];
  statics: readonly StaticHedge[];
  /** By underlying, where options on it are exercised early: the units that the last move delivered. */
  delivered: readonly (Column | undefined)[];
  scratch: Column;
  exposures(bump?: Bump): Exposures;
}

/** The hedges of one scenario. */
export class Desk {
  readonly optionCosts: Column;
  readonly shares?: DeltaHedge;
  private readonly account: Account;
  private readonly optionHedges: (GammaHedge | CarrHedge)[];
  private readonly options: Holding[];
  private readonly exposures: Exposures[] = [];

  constructor(
    readonly scenario: Scenario,
    { paths, holdings, instruments, statics, delivered, scratch, exposures }: Position,
  ) {
    const account = (this.account = openAccount(paths.lanes, scratch));
    const costs = (this.optionCosts = paths.lanes.column());
    this.optionHedges = matchesGamma(scenario)
      ? holdings.flatMap((holding, t) =>
          instruments[t].map((each) => new GammaHedge(holding, each, scenario, account, costs)),
        )
      : (scenario.gamma === "carr" ? statics : []).map((each) => new CarrHedge(paths, each, scenario, account, costs));
    this.options = this.optionHedges.flatMap((hedge) => hedge.holdings);
    if (scenario.delta === "none") return;
    this.exposures.push(exposures(scenario.bump));
    if (this.options.length > 0) this.exposures.push(new Exposures(paths, this.options, scenario.bump));
    this.shares = new DeltaHedge(
      paths,
      scenario,
      account.cash,
      delivered,
      this.exposures[0].columns,
      this.exposures[1]?.columns,
    );
  }

  /** Follows the move that the paths and the book have made, and then hedges. */
  advance(from: number, stop: Stop, isLast: boolean): void {
    const { time } = stop;
    const due = !isLast && isDue(stop, this.scenario.every);
    for (const hedge of this.optionHedges) hedge.advance(from, time, isLast, due);
    if (!due || (this.scenario.delta === "initial" && time > 0)) return this.shares?.hold();
    for (const exposures of this.exposures) exposures.update(time);
    this.shares?.rehedge(time);
  }

  addWealthTo(totals: Float64Array): void {
    addWealth(totals, this.account, this.options);
  }
}
