import { longWorkAhead } from "../../budget";
import { refuse } from "../../errors";
import { levelAt } from "../../market/curves";
import { correlation, type Market } from "../../market/market";
import { normalPdf } from "../../math/normal";
import { type Book, lastExpiry, underlyingsOf } from "../../products/trade";
import { logMove } from "../../models/black";
import { spotsOf } from "../../valuation/pricer";
import { valueSurface } from "../../valuation/surface";
import { unitsOf, type SurfaceChoice, notionalOf } from "./units";
import { refuseCreaseIn } from "./position";
import { ShapeOperator } from "./principal";
import { hedgedSlopes } from "./surface";
import { refuseOverwork, workOf } from "./work";

export const SHOWN = ["mac", "weighted", "price", "cross gamma"] as const;
export type Shown = (typeof SHOWN)[number];

/** The levels down and across a grid. Across are vols where the axes are a spot and its vol. */
export interface GridAxes {
  /** The market rows whose spots move: down, then across. With only one, there is one column or a column for each vol. */
  moving: readonly number[];
  down: readonly number[];
  across: readonly number[];
}

/** The lognormal density of one or two spots at a date, per unit of each. */
function densityOf(market: Market, rows: readonly number[], date: number): (first: number, second: number) => number {
  if (date === 0)
    refuse("options", "show=weighted needs a time, such as time=1M, since today's spots are known for certain");
  const [own, other] = rows.map((row) => {
    const { spot } = market.underlyings[row];
    const { mean, deviation } = logMove(market.underlyings[row], 0, date);
    return { deviation, score: (level: number): number => (Math.log(level / spot) - mean) / deviation };
  });
  const alone = (first: number): number => normalPdf(own.score(first)) / (first * own.deviation);
  if (!other) return alone;
  const rho = correlation(market, rows[0], rows[1]);
  const apart = Math.sqrt(1 - rho * rho);
  if (apart === 0) refuse("options", "show=weighted needs a density, and at a correlation of ±1 two spots have none");
  return (first, second) =>
    (alone(first) * normalPdf((other.score(second) - rho * own.score(first)) / apart)) /
    (second * other.deviation * apart);
}

function valuesAtNodes(
  book: Book,
  market: Market,
  choice: SurfaceChoice,
  { moving, down, across }: GridAxes,
  shown: Shown,
  elapsed: number,
): number[][] {
  const rows = [...new Set([...moving, ...underlyingsOf(book)])];
  const spots = spotsOf(market, rows);
  const volShifts = choice.spotVol === undefined ? undefined : rows.map(() => 0);
  const units = unitsOf({ ...choice, notional: choice.notional ?? notionalOf(book) }, market, rows);
  const view = { elapsed };

  let measure: () => number;
  if (shown === "price") {
    const valueAt = valueSurface(book, market, rows, view);
    measure = () => valueAt(spots, undefined, volShifts);
  } else if (shown === "cross gamma") {
    if (moving.length < 2 && !volShifts)
      refuse("options", "show=cross gamma needs two axes. Give spots2, or use axes=spot-vol");
    const slopesAt = hedgedSlopes(choice, book, market, rows, view);
    measure = () => slopesAt(spots, undefined, volShifts).gammas[1] * units.steps[0] * units.steps[1];
  } else {
    const [shapeOperator, slopesAt] = [new ShapeOperator(units), hedgedSlopes(choice, book, market, rows, view)];
    const density = shown === "weighted" ? densityOf(market, moving, elapsed) : undefined;
    measure = () => shapeOperator.mac(slopesAt(spots, undefined, volShifts)) * (density?.(spots[0], spots[1]) ?? 1);
  }

  const todaysVol = levelAt(market.underlyings[moving[0]], "vol", lastExpiry(book));
  const grid = down.map(() => across.map(() => 0));
  // A column at a time, since a numerical model is set up again for each vol.
  across.forEach((level, j) => {
    if (volShifts) volShifts[0] = level - todaysVol;
    else if (moving.length > 1) spots[1] = level;
    for (let i = 0; i < down.length; i++) {
      spots[0] = down[i];
      grid[i][j] = measure();
    }
  });
  return grid;
}

/** A book's MAC, or a related figure, at each node. Each node is a jump from today's market, `elapsed` years on. */
export function curvatureGrid(
  book: Book,
  market: Market,
  choice: SurfaceChoice,
  axes: GridAxes,
  shown: Shown,
  elapsed: number,
): number[][] {
  const work = workOf(book, market, false) * axes.down.length * axes.across.length;
  refuseOverwork(work, "spots1", "this grid", "Use fewer spots, or fewer trades");
  if (work > 1e6) longWorkAhead();
  if (shown !== "price")
    refuseCreaseIn(book, market, (each) =>
      valuesAtNodes(book, each, { ...choice, hedge: "delta" }, axes, "mac", elapsed).flat(),
    );
  return valuesAtNodes(book, market, choice, axes, shown, elapsed);
}
