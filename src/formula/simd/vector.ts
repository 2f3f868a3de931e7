import assemble from "watr/compile";
import { bivariateCdf } from "../../math/bivariate";
import { normalQuantile } from "../../math/normal";
import { compile, type Program } from "../compile";
import { columnsOf, emit, emitGenerator } from "./emit";
import { choicesIn } from "./hoist";
import { type Column, type Columns, type Generators, type Kernel, type Lanes, type Pass, perKernel } from "./lanes";

const PAGE = 65536;
/** The start of memory is kept for what a kernel is told before each pass. */
const HEADER = 4 * PAGE;
/** Columns a multiple of 4 KB apart would compete for the same cache lines. */
const STAGGER = 192;

let supported: boolean | undefined;

/** Whether this engine runs WebAssembly SIMD. Safari before 16.4 does not. */
export function hasSimd(): boolean {
  return (supported ??= typeof WebAssembly !== "undefined" && WebAssembly.validate(binaryOf(emitGenerator())));
}

function binaryOf(text: string): BufferSource {
  return assemble(text) as BufferSource;
}

// Every kernel is linked to this one memory, which each machine takes over in its turn.
let memory: WebAssembly.Memory;
let generate: (bytes: number) => void;

function link(text: string): (bytes: number) => void {
  const host = { memory, quantile: normalQuantile, cdf2: bivariateCdf };
  return new WebAssembly.Instance(new WebAssembly.Module(binaryOf(text)), { host }).exports.run as () => void;
}

/** A kernel in WebAssembly, with the program for its hoisted values. */
interface Compiled {
  run(bytes: number): void;
  tables: (readonly number[])[];
  hoist: Program["run"];
}

/** A kernel is compiled apart for so many combinations of its choices. Any others share one that makes them lane by lane. */
const MOST_VERSIONS = 12;

const compiledOf = perKernel((kernel, varying) => {
  const compileVersion = (version: Kernel): Compiled => {
    const { text, tables, hoisted } = emit(version, varying);
    if (4 * (columns.length + tables.flat().length + hoisted.length) > HEADER)
      throw new Error("The kernel is too large.");
    return { run: link(text), tables, hoist: compile(hoisted, kernel.inputs).run };
  };
  const columns = columnsOf(kernel, varying);
  const { tests, chosen } = choicesIn(kernel, varying);
  const decide = compile(tests, kernel.inputs).run;
  const versions = new Map<string, Compiled>();
  let general: Compiled | undefined;
  const versionFor = (inputs: readonly number[]): Compiled => {
    if (tests.length === 0) return (general ??= compileVersion(kernel));
    const outcomes = decide(inputs);
    let key = "";
    for (let i = 0; i < outcomes.length; i++) key += outcomes[i] > 0 ? "+" : "-";
    if (!versions.has(key) && versions.size < MOST_VERSIONS)
      versions.set(key, compileVersion(chosen(Array.from(outcomes, (outcome) => outcome > 0))));
    return versions.get(key) ?? (general ??= compileVersion(kernel));
  };
  const needed = kernel.inputs.flatMap((name, at) => (varying.includes(name) ? [] : [at]));
  return { columns, needed, versionFor };
});

/** Four lanes at a time, in single precision, in generated WebAssembly. Making one ends the use of the one before. */
export class VectorLanes implements Lanes {
  private readonly columns: { values: Float32Array; address: number }[] = [];
  private words: Uint32Array;
  private floats: Float32Array;

  constructor(readonly count: number) {
    memory ??= new WebAssembly.Memory({ initial: (2 * HEADER) / PAGE });
    generate ??= link(emitGenerator());
    this.words = new Uint32Array(memory.buffer);
    this.floats = new Float32Array(memory.buffer);
  }

  column(): Column {
    const address = HEADER + this.columns.length * (4 * this.count + STAGGER);
    const end = address + 4 * this.count;
    const view = (at: number): Float32Array => new Float32Array(memory.buffer, at, this.count);
    if (end > memory.buffer.byteLength) {
      memory.grow(Math.ceil((1.25 * end - memory.buffer.byteLength) / PAGE));
      this.words = new Uint32Array(memory.buffer);
      this.floats = new Float32Array(memory.buffer);
      for (const column of this.columns) column.values = view(column.address);
    }
    const column = { values: view(address).fill(0), address };
    this.columns.push(column);
    return column;
  }

  pass(kernel: Kernel, columns: Columns): Pass {
    const { columns: names, needed, versionFor } = compiledOf(kernel, columns);
    const addresses = Uint32Array.from(names, (name) => columns[name].values.byteOffset);
    const inputs = kernel.inputs.map(() => NaN);
    return (numbers = {}) => {
      for (const at of needed) inputs[at] = numbers[kernel.inputs[at]] ?? NaN;
      const { run, tables, hoist } = versionFor(inputs);
      this.words.set(addresses);
      let next = addresses.length;
      for (const table of tables) {
        this.floats.set(table, next);
        next += table.length;
      }
      this.floats.set(hoist(inputs), next);
      run(4 * this.count);
    };
  }

  draw({ values }: Column, from: number, count: number, generators: Generators): void {
    this.words.set(generators);
    this.words[generators.length] = values.byteOffset + 4 * from;
    generate(4 * count);
    for (let i = 0; i < generators.length; i++) generators[i] = this.words[i];
  }
}
