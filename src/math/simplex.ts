/** A local maximum near a start, by the simplex search of Nelder and Mead (1965). It needs no slopes, and NaN is lowest. */
export function maximise(
  f: (x: number[]) => number,
  start: readonly number[],
  step: number,
  tolerance: number,
): number[] {
  const vertex = (x: number[]): { x: number[]; height: number } => {
    const height = f(x);
    return { x, height: Number.isNaN(height) ? -Infinity : height };
  };
  const last = start.length;
  let simplex = [-1, ...start.keys()].map((k) => vertex(start.map((each, i) => each + (i === k ? step : 0))));
  for (let pass = 0; pass < 400 * last; pass++) {
    simplex.sort((a, b) => b.height - a.height || 0);
    const [best, worst] = [simplex[0], simplex[last]];
    if (simplex.every(({ x }) => x.every((each, i) => Math.abs(each - best.x[i]) < tolerance))) break;
    const middle = start.map((_, i) => simplex.reduce((sum, { x }) => sum + x[i], -worst.x[i]) / last);
    const beyond = (share: number): typeof best => vertex(middle.map((each, i) => each + share * (each - worst.x[i])));
    const mirrored = beyond(1);
    if (mirrored.height > simplex[last - 1].height) {
      const further = mirrored.height > best.height ? beyond(2) : mirrored;
      simplex[last] = further.height > mirrored.height ? further : mirrored;
      continue;
    }
    const nearer = beyond(mirrored.height > worst.height ? 0.5 : -0.5);
    if (nearer.height > Math.max(worst.height, mirrored.height)) simplex[last] = nearer;
    else simplex = simplex.map(({ x }) => vertex(x.map((each, i) => (each + best.x[i]) / 2)));
  }
  return simplex[0].x;
}
