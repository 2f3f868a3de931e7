// A trade's value once time has passed along a path, with the fixings, barriers, exercise and expiry on the way.
import { checkpoint } from "../budget";
import type { Market } from "../market/market";
import { barrierLevels, extremesWatched, pathFormulas } from "../paths/formulas";
import { type Path, placeOn, timeline, type Watches } from "../paths/path";
import { Stepper } from "../paths/stepper";
import { straightLine } from "../paths/straight-line";
import type { Accuracy, Contract, Derivative, Pricer, View } from "../products/contract";
import { SAME_DATE, type Trade } from "../products/trade";
import { type ExerciseRule, exerciseRule, exercisesEarly } from "./american/exercise";
import { exerciseDates, ExerciseWatch } from "./american/watch";
import { contractOf, quotingFor, spotsOf, inPlacePricer } from "./pricer";

/** A state that accrues returns, as a variance swap's does, takes one each business day. */
const RETURNS_A_YEAR = 252;
/** A date this soon after the horizon may count as passed, so it is left to the trade's own graph. */
const NEARLY = 1e-8;

/** One trade that is held from today until `view.elapsed`. */
export class HeldTrade {
  readonly contract: Contract;
  /** When it is valued: at the horizon, or at its expiry if that comes first. */
  readonly end: number;
  readonly expires: boolean;
  /** The dates that its state is stepped between. Absent where the way there cannot change it. */
  readonly stops?: number[];
  /** Absent where it cannot be exercised on the way. */
  readonly exercise?: { rule: ExerciseRule; dates: number[] };

  /** `reach` is the farthest that any path takes the first underlying, in log spot. */
  constructor(
    readonly trade: Trade,
    readonly market: Market,
    private readonly view: View,
    reach: number = Infinity,
  ) {
    const { elapsed = 0, sticky } = view;
    const contract = contractOf(trade, market);
    // A continuity correction holds only on average over Brownian paths.
    this.contract = (elapsed > 0 && contract.onEveryDate?.()) || contract;
    this.expires = elapsed - trade.expiry > SAME_DATE;
    this.end = this.expires ? trade.expiry : elapsed;
    if (this.end <= SAME_DATE) return;
    if (this.contract.shape.advance) this.stops = this.stopsWithin(reach);
    if (!exercisesEarly(trade, market)) return;
    const rule = exerciseRule(trade, market, sticky !== "flat" && !!quotingFor(trade, market));
    const dates = exerciseDates([rule], 0, this.end);
    if (new ExerciseWatch([rule], dates).comesWithin(reach)) this.exercise = { rule, dates };
  }

  private stopsWithin(reach: number): number[] | undefined {
    const { contract, end } = this;
    const today = spotsOf(this.market, this.trade.underlyings);
    const { readsExtremes, readsReturns } = pathFormulas(contract, today.length);
    const dates = (contract.dates ?? []).filter((date) => date <= end + NEARLY);
    if (readsReturns) for (let day = 1; day < end * RETURNS_A_YEAR; day++) dates.push(day / RETURNS_A_YEAR);
    const isOutOfReach = (): boolean => {
      const levels = (reach < Infinity && barrierLevels(contract, today)) || [];
      return levels.length > 0 && levels.every((level) => Math.abs(Math.log(level / today[0])) > reach);
    };
    return dates.length > 0 || readsReturns || (readsExtremes && !isOutOfReach()) ? timeline(dates, 0, end) : undefined;
  }

  /** Whether anything but the spots at its end matters. */
  get isPathDependent(): boolean {
    return this.stops !== undefined || this.exercise !== undefined;
  }

  get needsPath(): boolean {
    return this.expires || this.isPathDependent;
  }

  /** The dates that its path must have. */
  get dates(): number[] {
    return this.stops ?? this.exercise?.dates ?? [this.end];
  }

  /** The extremes of its first underlying that its path must have. */
  watches(): Watches {
    if (this.stops) return extremesWatched(this.contract, this.trade.underlyings.length);
    const watch = this.exercise && new ExerciseWatch([this.exercise.rule], this.exercise.dates);
    return { low: watch?.watchesLow ?? false, high: watch?.watchesHigh ?? false };
  }

  /** One unit at its end, in any state. It knows nothing of the way there. */
  pricerAtEnd(derivatives: readonly Derivative[], accuracy?: Accuracy): Pricer {
    const onPath = this.end > SAME_DATE && this.contract.shape.advance !== undefined;
    const view = { sticky: this.view.sticky, elapsed: this.end, onPath, accuracy };
    return inPlacePricer(this.trade, this.market, derivatives, view);
  }

  /**
   * One unit at the horizon, after whatever `path` then holds, given a pricer at its end. Its value includes what it has
   * paid, with no interest. The path, and not the caller, gives the spots and the state.
   */
  along(
    path: Path,
    derivatives: readonly Derivative[],
    atEnd: Pricer,
  ): (volShifts?: ArrayLike<number>) => Float64Array {
    const { underlyings } = this.trade;
    const spots = spotsOf(this.market, underlyings);
    const [last, levels] = [placeOn(path.dates, this.end), underlyings.map((row) => path.tracks.get(row)!.spots.at)];
    const stepper = this.stops && new Stepper(this.contract, spots.slice());
    const step = stepper?.along(path, underlyings, this.stops!);
    const proceeds = this.exercise && this.proceedsAlong(path, last);
    const results = new Float64Array(derivatives.length);
    const isDelta = derivatives.map((variables) => variables.join() === "spot0");
    return (volShifts) => {
      for (let i = 0; i < levels.length; i++) spots[i] = levels[i][last];
      step?.();
      const delivered = proceeds?.();
      const held = delivered ? undefined : atEnd(spots, stepper?.state, volShifts);
      for (let d = 0; d < results.length; d++) {
        if (derivatives[d].length === 0)
          results[d] = held ? held[d] + (stepper?.paid ?? 0) : delivered![0] * spots[0] - delivered![1];
        else if (this.expires) results[d] = 0;
        else results[d] = held ? held[d] : isDelta[d] ? delivered![0] : 0;
      }
      return results;
    };
  }

  /** The shares, and the cash owed, that exercise on the way has left at the end. Undefined while the option is held. */
  private proceedsAlong({ dates, tracks }: Path, last: number): () => [shares: number, cash: number] | undefined {
    const { rule } = this.exercise!;
    const { growths } = tracks.get(this.trade.underlyings[0])!;
    const watch = new ExerciseWatch([rule], dates.slice(0, last + 1));
    // The first leg is short, and is where an option that is worth exercising today goes.
    const byLeg = Array.from({ length: last }, (_, leg) =>
      rule.proceeds(leg && (dates[leg] + dates[leg + 1]) / 2, this.end),
    );
    return () => {
      const leg = watch.legOfExercise(0, growths);
      return leg < 0 ? undefined : byLeg[leg];
    };
  }
}

/** As `inPlacePricer`, but the spots get to the levels asked about on a straight line in their logarithms. */
export function straightLinePricer(
  trade: Trade,
  market: Market,
  derivatives: readonly Derivative[],
  view: View = {},
): Pricer {
  const held = new HeldTrade(trade, market, view);
  const atEnd = held.pricerAtEnd(derivatives);
  if (!held.needsPath) return atEnd;
  const { path, draw } = straightLine(market, trade.underlyings, timeline(held.dates, 0, view.elapsed!));
  const price = held.along(path, derivatives, atEnd);
  return (spots, _, volShifts) => {
    checkpoint(path.dates.length / 16);
    draw(spots);
    return price(volShifts);
  };
}
