/**
 * Solves a small system in place, by Gauss's elimination with row pivots. `rows` holds each row followed by its right
 * side, which becomes the solution. It allocates nothing, since Newton's method calls it in an inner loop.
 */
export function solveInPlace(rows: Float64Array, size: number): void {
  const width = size + 1;
  for (let k = 0; k < size; k++) {
    const top = k * width;
    let best = top;
    for (let row = top + width; row < size * width; row += width)
      if (Math.abs(rows[row + k]) > Math.abs(rows[best + k])) best = row;
    const inverse = 1 / rows[best + k];
    for (let j = k; j < width; j++) {
      const entry = rows[best + j];
      rows[best + j] = rows[top + j];
      rows[top + j] = entry * inverse;
    }
    // Two rows at a time, since the loops are short.
    let row = top + width;
    for (; row + width < size * width; row += 2 * width) {
      const first = rows[row + k];
      const second = rows[row + width + k];
      for (let j = k + 1; j < width; j++) {
        const entry = rows[top + j];
        rows[row + j] -= first * entry;
        rows[row + width + j] -= second * entry;
      }
    }
    if (row < size * width) for (let j = k + 1; j < width; j++) rows[row + j] -= rows[row + k] * rows[top + j];
  }
  for (let k = size - 1; k > 0; k--)
    for (let i = 0; i < k; i++) rows[i * width + size] -= rows[i * width + k] * rows[k * width + size];
}
