// The worst P&L by full revaluation. Today's greeks miss a strike or a barrier that lies within the move.
import type { CallOptions } from "../../functions/runtime/types";
import type { Underlying } from "../../src/market/market";
import { joinOptions, type Sources } from "../inputs/deal";
import { type Live, numberOf, xg } from "../sheets/live";

/** Shares of each move. */
const SPOT_STEPS = [-1, -0.5, 0, 0.5, 1];
const VOL_STEPS = [-1, 0, 1];

const stepsOf = (steps: number[], text: string, size: number): Live => ({
  text: `{${steps.join(",")}}*${text}`,
  values: [steps.map((step) => step * size)],
});

/** `spot` is what the spot move, which is in price, is a share of. */
export async function revaluedWorst(
  { book, market, options, underlying }: Sources & { underlying: Underlying },
  { spot, spotMove, volMove }: Record<"spot" | "spotMove" | "volMove", Live>,
  calling?: CallOptions,
): Promise<Live> {
  const spots = stepsOf(SPOT_STEPS, `${spotMove.text}/${spot.text}`, numberOf(spotMove) / numberOf(spot));
  const vols = stepsOf(VOL_STEPS, volMove.text, numberOf(volMove));
  const moved = joinOptions(`underlying=${underlying.name}`, options);
  const grid = await xg("SCENARIOS", [book, market, spots, vols, moved], calling);
  return { text: `MIN(${grid.text})`, values: [[Math.min(...(grid.values.flat() as number[]))]] };
}
