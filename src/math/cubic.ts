/** Lagrange's cubic at `place`, through the values at four whole numbers from `first` up. */
export function cubicAt(place: number, first: number, at: (node: number) => number): number {
  const t = place - first;
  return (
    ((t - 1) * (t - 2) * (t * at(first + 3) - (t - 3) * at(first))) / 6 +
    (t * (t - 3) * ((t - 2) * at(first + 1) - (t - 1) * at(first + 2))) / 2
  );
}
