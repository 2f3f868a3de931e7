import { input } from "../../formula/expression";
import { type Column, GROUP, type Generators, Kernel, type Lanes } from "../../formula/simd/lanes";

/** Paths come in blocks. A block's draws depend on the seed and its number alone, whoever runs it and with what others. */
export const BLOCK = 1024;

/** Each use has draws of its own, so that a scenario with jumps meets the same diffusion as one without. */
const USES = ["diffusion", "extremes", "jumps", "uncertainty"] as const;

/** MurmurHash3's finaliser. */
function scrambled(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function seeded(seed: number, block: number, use: number): Generators {
  const generators = new Uint32Array(4 * GROUP);
  for (let word = 0; word < generators.length; word++) {
    const start = scrambled(Math.imul(use * generators.length + word + 1, 0x9e3779b9));
    generators[word] = scrambled(scrambled(start ^ seed) + block);
  }
  return generators;
}

const radius = input("first").log().mul(-2).abs().sqrt();
const angle = input("second").mul(2 * Math.PI);
const BOX_MULLER = new Kernel({ first: radius.mul(angle.cos()), second: radius.mul(angle.sin()) });

/** Random numbers for one use, in some consecutive blocks. */
export class Draws {
  private readonly generators: Generators[];

  constructor(
    private readonly lanes: Lanes,
    seed: number,
    firstBlock: number,
    use: (typeof USES)[number],
  ) {
    this.generators = Array.from({ length: lanes.count / BLOCK }, (_, i) =>
      seeded(seed, firstBlock + i, USES.indexOf(use)),
    );
  }

  /** Fills a column with draws in (0, 1]. */
  uniforms(column: Column): void {
    for (let i = 0; i < this.generators.length; i++) this.lanes.draw(column, i * BLOCK, BLOCK, this.generators[i]);
  }

  /** What fills two columns with standard normal draws, each time that it is called. */
  normals(first: Column, second: Column): () => void {
    const transform = this.lanes.pass(BOX_MULLER, { first, second });
    return () => {
      this.uniforms(first);
      this.uniforms(second);
      transform();
    };
  }
}
