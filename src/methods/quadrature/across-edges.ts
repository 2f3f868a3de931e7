// Just before a claim falls due, a spot is near few of its edges. Factors turned to face those need a full quadrature
// only across them, and three nodes along them.
import { dot, lengthOf } from "../../math/vectors";
import type { Probe } from "./claim";
import type { Factors } from "./factors";

/** An edge further away than this many standard deviations has no effect. */
export const CLEAR = 5.5;
/** The half-side of the cube over which an edge must be flat, and by how many standard deviations it may miss. */
const [CUBE, MOST_BEND] = [3, 0.5];
/** An edge that is tilted less than this to the axes so far needs none of its own. */
const LEAST_TILT = 0.1;

/** The unit normals of the edges near the probe's origin. There are none to give if any edge is curved there. */
function normalsNear(probe: Probe): number[][] | undefined {
  const corners = Array.from({ length: 2 ** probe.size }, (_, corner) =>
    probe.z.map((_, k) => ((corner >> k) & 1 ? CUBE : -CUBE)),
  );
  const [centre, ...atCorners] = [probe.z.map(() => 0), ...corners].map((point) => {
    point.forEach((z, k) => (probe.z[k] = z));
    return Array.from(probe.edges());
  });
  const normals: number[][] = [];
  for (const [edge, level] of centre.entries()) {
    const rises = atCorners.map((levels) => levels[edge] - level);
    const slopes = probe.z.map(
      (_, k) => corners.reduce((sum, corner, c) => sum + corner[k] * rises[c], 0) / (corners.length * CUBE ** 2),
    );
    const steepness = lengthOf(slopes);
    const bend = Math.max(...corners.map((corner, c) => Math.abs(rises[c] - dot(corner, slopes))));
    if (Math.abs(level) >= CLEAR * steepness + 4 * bend) continue;
    if (!(bend <= MOST_BEND * steepness)) return undefined;
    normals.push(slopes.map((slope) => slope / steepness));
  }
  return normals;
}

/** Gram and Schmidt: adds an axis for each direction that those so far do not nearly span. */
function extend(axes: number[][], directions: readonly number[][]): void {
  for (const direction of directions) {
    const rest = axes.reduce((left, axis) => left.map((each, k) => each - dot(left, axis) * axis[k]), direction);
    if (lengthOf(rest) > LEAST_TILT) axes.push(rest.map((each) => each / lengthOf(rest)));
  }
}

/** Factors whose first `across` axes cross the edges near the probe's origin, if that leaves any to run along them. */
export function facingEdges(probe: Probe): { factors: Factors; across: number } | undefined {
  const normals = normalsNear(probe);
  if (!normals) return undefined;
  const axes: number[][] = [];
  extend(axes, normals);
  const across = axes.length;
  if (across === probe.size) return undefined;
  extend(
    axes,
    probe.z.map((_, j) => probe.z.map((_, k) => Number(j === k))),
  );
  const { loadings, inverse } = probe.factors;
  const factors = {
    loadings: loadings.map((row) => axes.map((axis) => dot(row, axis))),
    inverse: axes.map((axis) => axis.map((_, i) => axis.reduce((sum, each, k) => sum + each * inverse[k][i], 0))),
  };
  return { factors, across };
}
