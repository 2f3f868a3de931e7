// A function of one spot on many paths, from parabolas on cells that run outwards from an edge of a range of exercise, so
// that none straddles a kink. Only the cells that the paths span are filled. A delta is good to about 2e-4.
import { checkpoint } from "../../budget";
import { input, lookup, select } from "../../formula/expression";
import { type Column, Kernel } from "../../formula/simd/lanes";
import type { ExerciseRange } from "../../valuation/american/exercise";
import type { Holding } from "./holding";

const CELLS_A_LAYER = 2.5;
const MOST_CELLS = 1024;

/** Each cell's parabola. It is filled anew before each pass. */
const TABLE = Array.from({ length: 3 * MOST_CELLS }, () => 0.5);

function lookUpKernel(): Kernel {
  const [growth, per] = [input("growth0"), input("per")];
  const place = growth.sub(input("origin")).mul(per).clamp(0, input("cells"));
  const cell = place.floor();
  const [start, slope, bend] = [0, 1, 2].map((k) => lookup(TABLE, cell.mul(3).add(k)));
  const value = place.sub(cell).mul(place.sub(cell).mul(bend).add(slope)).add(start);
  return new Kernel({
    target: input("target").add(select(growth.sub(input("middle")).mul(per), value.mul(input("size")), 0)),
  });
}

/** Single precision is many times slower on numbers that underflow. */
function flushed(value: number): number {
  return Math.abs(value) < 1e-25 ? 0 : value;
}

const LOOK_UP = lookUpKernel();

/** Adds a function to a column, where an option is still held. `layer` is the distance over which the function bends. */
export type EdgeAdder = (range: ExerciseRange, layer: number, at: (growth: number) => number) => void;

/** The range, the layer and the function's argument are all logarithms of spot. */
export function edgeAdder(holding: Holding, target: Column): EdgeAdder {
  const pass = holding.pass(LOOK_UP, { target });
  return (range, layer, at) => {
    checkpoint(64);
    const reach = holding.paths.reach(holding.trade.underlyings[0]);
    const isEmpty = !(range.low < range.high);
    const middle = isEmpty ? -1e4 : Math.max(-1e4, Math.min((range.low + range.high) / 2, 1e4));
    for (const side of [1, -1]) {
      const [nearest, farthest] = side > 0 ? [reach.low, reach.high] : [reach.high, reach.low];
      if (side * (farthest - middle) < 0) continue;
      const step = (side * layer) / CELLS_A_LAYER;
      // A hair outside the range, where the option is still held.
      const edge = isEmpty ? nearest : (side > 0 ? range.high : range.low) + 1e-6 * step;
      const origin = side * (nearest - edge) > 0 ? edge + step * Math.floor((nearest - edge) / step) : edge;
      const needed = Math.max(Math.floor((farthest - origin) / step + 0.5), 0) + 1;
      if (!(needed <= MOST_CELLS)) {
        addEach(holding, target, (growth) =>
          side * (growth - middle) > 0 ? at(side * (growth - edge) > 0 ? growth : edge) : 0,
        );
        continue;
      }
      for (let cell = 0, start = at(origin); cell < needed; cell++) {
        const [centre, end] = [at(origin + step * (cell + 0.5)), at(origin + step * (cell + 1))];
        TABLE[3 * cell] = flushed(start);
        TABLE[3 * cell + 1] = flushed(4 * centre - 3 * start - end);
        TABLE[3 * cell + 2] = flushed(2 * (start + end) - 4 * centre);
        start = end;
      }
      pass({ origin, per: 1 / step, cells: needed - 1e-3, middle });
    }
  };
}

/** Where the paths span too many cells, as at a tiny vol, each is valued by itself. */
function addEach({ columns }: Holding, { values }: Column, at: (growth: number) => number): void {
  const [held, growths] = [columns.size.values, columns.growth0.values];
  for (let lane = 0; lane < values.length; lane++) if (held[lane] !== 0) values[lane] += at(growths[lane]);
}
