import { checkpoint } from "../../budget";
import type { SurfaceUnits } from "./units";
import { ShapeOperator } from "./principal";

/** The weights that give a node's first and second derivatives from the values at the nodes from `first` on. */
interface Stencil {
  first: number;
  slope: number[];
  bend: number[];
}

/**
 * Differentiates the polynomial through five neighbouring nodes. Three would leave the second derivative only
 * first-order accurate at an edge, or wherever the spacing changes.
 */
const STENCIL = 5;

function stencilAt(nodes: readonly number[], at: number): Stencil {
  const size = Math.min(STENCIL, nodes.length);
  const first = Math.max(0, Math.min(at - (size >> 1), nodes.length - size));
  const offsets = nodes.slice(first, first + size).map((node) => node - nodes[at]);
  const bases = offsets.map((own, i) => {
    // Lagrange's polynomial for this node, multiplied out as far as its square term.
    let [level, linear, square] = [1, 0, 0];
    offsets.forEach((other, j) => {
      if (j === i) return;
      square = (linear - other * square) / (own - other);
      linear = (level - other * linear) / (own - other);
      level *= -other / (own - other);
    });
    return { linear, square };
  });
  return { first, slope: bases.map(({ linear }) => linear), bend: bases.map(({ square }) => 2 * square) };
}

/** MAC at each node of a grid of prices. An axis with a single node is no axis, which leaves a curve. */
export function priceGridCurvature(
  prices: readonly (readonly number[])[],
  down: readonly number[],
  across: readonly number[],
  units: SurfaceUnits,
): number[][] {
  const shapeOperator = new ShapeOperator(units);
  const slopes = { deltas: new Float64Array(2), gammas: new Float64Array(4) };
  const { deltas, gammas } = slopes;
  const columns = across.map((_, j) => stencilAt(across, j));
  return down.map((_, i) => {
    checkpoint(across.length / 16);
    const row = stencilAt(down, i);
    return columns.map((column, j) => {
      // Differences from the node's own price keep their digits where the prices are large.
      const rise = (a: number, b: number): number => prices[a][b] - prices[i][j];
      deltas.fill(0);
      gammas.fill(0);
      row.slope.forEach((weight, a) => {
        deltas[0] += weight * rise(row.first + a, j);
        gammas[0] += row.bend[a] * rise(row.first + a, j);
        column.slope.forEach((other, b) => (gammas[1] += weight * other * rise(row.first + a, column.first + b)));
      });
      column.slope.forEach((weight, b) => {
        deltas[1] += weight * rise(i, column.first + b);
        gammas[3] += column.bend[b] * rise(i, column.first + b);
      });
      gammas[2] = gammas[1];
      return shapeOperator.mac(slopes);
    });
  });
}
