import { checkpoint, longWorkAhead } from "../../budget";
import { refuse } from "../../errors";
import { correlation } from "../../market/market";
import { bivariateCdf } from "../../math/bivariate";
import { normalCdf } from "../../math/normal";
import { lastExpiry } from "../../products/trade";
import { logMove } from "../../models/black";
import { spotsOf } from "../../valuation/pricer";
import { countOutcomes, macGivenSpots } from "./outcomes";
import { type LiveBook, liveAfter, type CcInputs } from "./live-book";
import { refuseOverwork } from "./work";

// CC as in Chicot's "Measuring cross-gamma risk": MAC at the middle of each cell of a fixed grid, times the cell's range
// accrual. It states no error, and reads low where curvature gathers on ridges thinner than a cell.

/** The grid reaches this many standard deviations past each spot and its last forward. */
const REACH = 4.5;

/** The edges of an axis's cells, as log-moves from today's spot. */
function edgesFor({ market, start }: CcInputs, row: number, end: number, cells: number): number[] {
  const { mean, deviation } = logMove(market.underlyings[row], start, end);
  const [low, high] = [Math.min(mean, 0) - REACH * deviation, Math.max(mean, 0) + REACH * deviation];
  return Array.from({ length: cells + 1 }, (_, i) => low + ((high - low) * i) / cells);
}

/** The chance of each cell at a date, row after row: the paper's double range binaries, undiscounted. */
function cellChances({ market, rows, start }: LiveBook, edges: readonly number[][], date: number): Float64Array {
  const [down, across = [-Infinity, Infinity]] = rows.map((row, i) => {
    const { mean, deviation } = logMove(market.underlyings[row], start, date);
    return edges[i].map((edge) => (edge - mean) / Math.max(deviation, 1e-12));
  });
  const rho = rows.length > 1 ? correlation(market, rows[0], rows[1]) : 0;
  const marginals = across.map(normalCdf);
  const chances = new Float64Array((down.length - 1) * (across.length - 1));
  let previous: number[] = [];
  down.forEach((x, i) => {
    checkpoint(across.length / 64);
    const own = normalCdf(x);
    const below = across.map((y, j) =>
      rho === 0 || Math.abs(x) > 7 || Math.abs(y) > 7 ? own * marginals[j] : bivariateCdf(x, y, rho, 0),
    );
    for (let j = 1; i > 0 && j < across.length; j++)
      chances[(i - 1) * (across.length - 1) + j - 1] = below[j] - below[j - 1] - previous[j] + previous[j - 1];
    previous = below;
  });
  return chances;
}

/**
 * Chicot's range-accrual sum: for each step between rising `dates`, the mean MAC over a grid with so many `cells` a side.
 * MAC is taken at the middle of each cell and step, since at expiry it has no value.
 */
export function accrualMeans(inputs: CcInputs, dates: readonly number[], cells: number): number[] {
  const end = Math.min(dates[dates.length - 1], lastExpiry(inputs.book));
  if (end <= dates[0]) return dates.slice(1).map(() => 0);
  const whole = liveAfter(inputs, dates[0]);
  const { rows, market } = whole;
  if (rows.length > 2)
    refuse("options", `method=grid takes two underlyings at most, and the book has ${rows.length}. Leave it out`);
  const outcomes = countOutcomes(whole, end);
  if (outcomes === Infinity)
    refuse(
      "options",
      "method=grid cannot follow early exercise, fixings, running extremes or barriers on two underlyings or on a term structure. Leave it out",
    );
  const work = (dates.length - 1) * cells ** rows.length * (whole.work * outcomes + 2);
  refuseOverwork(work, "options", "method=grid", "Use fewer steps or cells");
  if (work > 1e5) longWorkAhead();

  const edges = rows.map((row) => edgesFor(inputs, row, end, cells));
  const middles = spotsOf(market, rows).map((spot, i) =>
    edges[i].slice(1).map((edge, k) => spot * Math.exp((edge + edges[i][k]) / 2)),
  );
  const spots = rows.map(() => 0);
  let before = cellChances(whole, edges, dates[0]);
  return dates.slice(1).map((date, step) => {
    const middle = (dates[step] + date) / 2;
    if (middle >= end) return 0;
    const after = cellChances(whole, edges, date);
    const mac = macGivenSpots(whole, middle);
    let mean = 0;
    for (let cell = 0; cell < after.length; cell++) {
      const chance = (before[cell] + after[cell]) / 2;
      if (chance < 1e-13) continue;
      spots[0] = middles[0][rows.length > 1 ? Math.floor(cell / cells) : cell];
      if (rows.length > 1) spots[1] = middles[1][cell % cells];
      mean += chance * mac(spots);
    }
    before = after;
    return mean;
  });
}
