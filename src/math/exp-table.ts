const REACH = 12;
const PER_UNIT = 64;
const TABLE = Float64Array.from({ length: 2 * REACH * PER_UNIT + 1 }, (_, node) => Math.exp(node / PER_UNIT - REACH));

/** Good to 1e-15, and quicker than Math.exp in an inner loop, since the engine can write it in line. */
export function lookUpExp(x: number): number {
  if (!(x > -REACH && x < REACH)) return Math.exp(x);
  const node = (x * PER_UNIT + (REACH * PER_UNIT + 0.5)) | 0;
  const step = x - (node * (1 / PER_UNIT) - REACH);
  const square = step * step;
  return TABLE[node] * (1 + step + square * (0.5 + step * (1 / 6) + square * (1 / 24 + step * (1 / 120))));
}
