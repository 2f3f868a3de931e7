// The premium at one date for the many spots of a simulation, by Hermite's cubics between nodes that crowd towards the
// edge. Nodes are filled as spots come near them. Gamma is good to about 1e-3 of its largest value, and delta to 1e-4.
import { Premium } from "./premium";

/** Node k lies (k / DENSITY)² layers from the edge. */
const DENSITY = 5;
const NODES = 40;

export class PremiumTable extends Premium {
  /** Four numbers a node, above the region and below it. */
  private readonly tables: (number[] | undefined)[] = [undefined, undefined];

  override write(x: number, side: number, results: Float64Array): void {
    const edge = side > 0 ? this.region.upper : this.region.lower;
    const place = DENSITY * Math.sqrt((side * (x - edge)) / this.layer);
    if (!(place < NODES)) return super.write(x, side, results);
    const node = place | 0;
    const table = (this.tables[side > 0 ? 0 : 1] ??= []);
    const unit = (side * this.layer) / (DENSITY * DENSITY);
    while (table.length < 4 * (node + 2)) table.push(NaN);
    for (let k = node; k < node + 2; k++) {
      if (!Number.isNaN(table[4 * k])) continue;
      super.write(edge + unit * k * k, side, results);
      for (let i = 0; i < 4; i++) table[4 * k + i] = results[i];
    }

    const at = 4 * node;
    const width = unit * (2 * node + 1);
    const t = (x - edge - unit * node * node) / width;
    const share = t * t * (3 - 2 * t);
    const near = width * t * (1 - t) * (1 - t);
    const far = width * t * t * (t - 1);
    for (let i = at; i < at + 3; i++)
      results[i - at] = table[i] + share * (table[i + 4] - table[i]) + near * table[i + 1] + far * table[i + 5];
    results[3] = table[at + 3] + t * (table[at + 7] - table[at + 3]);
  }
}
