import { input, total } from "../../formula/expression";
import { type Column, Kernel, type Lanes } from "../../formula/simd/lanes";
import type { Draws } from "./random";

/** The most draws that one pass blends. */
const TERMS = 4;

const BLENDS = Array.from({ length: TERMS }, (_, last) => {
  const terms = Array.from({ length: last + 1 }, (_, i) => input(`draw${i}`).mul(input(`loading${i}`)));
  return new Kernel({ shock: total(terms).add(input("earlier")) });
});

/** Correlated standard normal draws, a column for each underlying. */
export class Shocks {
  /** The same column for all: it holds one underlying's shock at a time. */
  readonly shock: Column;
  private readonly refills: (() => void)[];
  /** By the step's parity, then by underlying. Normal draws come in pairs, so they are drawn for two steps at once. */
  private readonly blends: ((loadings: readonly number[]) => void)[][][];
  private parity = 1;

  /** `ownLoadings` are for where each path has correlations of its own. */
  constructor(lanes: Lanes, draws: Draws, count: number, ownLoadings?: Column[][]) {
    const shock = (this.shock = lanes.column());
    const normals = Array.from({ length: 2 * count }, () => lanes.column());
    this.refills = Array.from({ length: count }, (_, i) => draws.normals(normals[2 * i], normals[2 * i + 1]));

    const blend = (parity: number, asset: number, first: number): ((loadings: readonly number[]) => void) => {
      const size = Math.min(TERMS, asset + 1 - first);
      const columns: Record<string, Column> = first === 0 ? { shock } : { shock, earlier: shock };
      const names = Array.from({ length: size }, (_, i) => `loading${i}`);
      names.forEach((name, i) => {
        columns[`draw${i}`] = normals[parity * count + first + i];
        if (ownLoadings) columns[name] = ownLoadings[asset][first + i];
      });
      const pass = lanes.pass(BLENDS[size - 1], columns);
      const numbers: Record<string, number> = { earlier: 0 };
      return (loadings) => {
        for (let i = 0; i < size; i++) numbers[names[i]] = loadings[first + i];
        pass(numbers);
      };
    };
    this.blends = [0, 1].map((parity) =>
      Array.from({ length: count }, (_, asset) =>
        Array.from({ length: Math.floor(asset / TERMS) + 1 }, (_, part) => blend(parity, asset, part * TERMS)),
      ),
    );
  }

  nextStep(): void {
    this.parity = 1 - this.parity;
    if (this.parity === 0) for (const refill of this.refills) refill();
  }

  /** Puts an underlying's shock for this step in `shock`. */
  blend(asset: number, loadings: readonly number[]): void {
    for (const part of this.blends[this.parity][asset]) part(loadings);
  }
}
