import { pillarsOf } from "../../market/curves";
import type { Levels } from "../../paths/path";
import { distinctDates } from "../../products/trade";
import { logMove } from "../../models/black";
import type { ExerciseRange, ExerciseRule } from "./exercise";

/** A range may jump on a leg's own date, so it is read this share of the leg inside. */
const INSIDE = 1e-7;
const SIDES = ["low", "high"] as const;

/** A leg's edges: the low one's start and end, and then the high one's. They are NaN where there is no range. */
interface Lines {
  levels: number[];
  /** How far an edge strays from straight, in the leg's standard deviations, up to two. */
  bend: number;
}

function linesOver(rule: ExerciseRule, from: number, to: number, isFirst: boolean = false): Lines {
  const [start, third, end] = [INSIDE, 1 / 3, 1 - INSIDE].map((share) => rule.rangeAt(from + share * (to - from)));
  if (!(third.low < third.high)) return { levels: [NaN, NaN, NaN, NaN], bend: 0 };
  const { deviation } = logMove(rule.market.underlyings[rule.trade.underlyings[0]], from, to);
  const [levels, bends]: number[][] = [[], [0]];
  for (const side of SIDES) {
    // A chord would cut a bend short. Raised by this much at its start, it has the bend's own mean. Only a
    // path's very start needs the true edge.
    const lift = (3 * third[side] - end[side]) / 2 - start[side];
    const at = (range: ExerciseRange): number => (range.low < range.high ? range : third)[side];
    levels.push(at(start) + (!isFirst && Math.abs(lift) < deviation / 2 ? lift : 0), at(end));
    if (Number.isFinite(lift)) bends.push(Math.min(Math.abs(lift) / deviation, 2));
  }
  return { levels, bend: Math.max(...bends) };
}

/** A path starts with this many legs, which are shortest at its two ends. */
const LEGS = 6;
/** A leg is halved while its bend, times its share of the path's time, is above this. */
const MOST_BEND = 0.015;
const MOST_HALVINGS = 24;

/** Dates that cut a span into legs over which some options' boundaries are nearly straight. They include its ends. */
export function exerciseDates(rules: readonly ExerciseRule[], from: number, to: number): number[] {
  const graded = Array.from(
    { length: LEGS },
    (_, k) => from + ((to - from) * (1 - Math.cos((Math.PI * k) / LEGS))) / 2,
  );
  const breaks = rules.flatMap((rule) => [
    ...rule.dates,
    ...pillarsOf(rule.market.underlyings[rule.trade.underlyings[0]]),
  ]);
  const dates = [...distinctDates([...graded, ...breaks], from, to), to];
  const isBent = (start: number, end: number): boolean =>
    rules.some((rule) => linesOver(rule, start, end).bend * (end - start) > MOST_BEND * (to - from));
  dates.unshift(from);
  for (let leg = dates.length - 2, halvings = 0; leg >= 0 && halvings < MOST_HALVINGS;) {
    if (!isBent(dates[leg], dates[leg + 1])) leg--;
    else {
      dates.splice(leg + 1, 0, (dates[leg] + dates[leg + 1]) / 2);
      leg++;
      halvings++;
    }
  }
  return dates;
}

/**
 * Finds where a path of one underlying meets some options' boundaries. A Brownian bridge crosses a sloping line with the
 * same chance as a level one that leaves the same product of distances at its two ends, so a leg's extremes settle it.
 */
export class ExerciseWatch {
  readonly watchesLow: boolean;
  readonly watchesHigh: boolean;
  private readonly edges: Float64Array[];

  constructor(rules: readonly ExerciseRule[], dates: readonly number[]) {
    this.edges = rules.map((rule) =>
      Float64Array.from(dates.slice(1).flatMap((to, leg) => linesOver(rule, dates[leg], to, leg === 0).levels)),
    );
    const hasEdge = (at: number): boolean =>
      this.edges.some((edges) => edges.some((level, i) => i % 4 === at && Number.isFinite(level)));
    [this.watchesLow, this.watchesHigh] = [hasEdge(3), hasEdge(1)];
  }

  /** Whether a path could meet a boundary without going further than `reach` from today's spot, in log spot. */
  comesWithin(reach: number): boolean {
    return this.edges.some((edges) => edges.some((low, i) => i % 4 < 2 && low <= reach && edges[i + 2] >= -reach));
  }

  /** The leg on which the path first meets an option's boundary, or −1. The path may run on past the watch's dates. */
  legOfExercise(option: number, { at: growths, lows, highs }: Levels): number {
    const edges = this.edges[option];
    for (let leg = 0, at = 0; at < edges.length; leg++, at += 4) {
      const start = growths[leg];
      const end = growths[leg + 1];
      if (start > edges[at + 2]) {
        if ((start - edges[at + 2]) * (end - edges[at + 3]) <= (start - lows[leg]) * (end - lows[leg])) return leg;
      } else if (start < edges[at]) {
        if ((start - edges[at]) * (end - edges[at + 1]) <= (start - highs[leg]) * (end - highs[leg])) return leg;
      } else if (!Number.isNaN(edges[at])) return leg;
    }
    return -1;
  }
}
