import { constant, Expr } from "../expression";
import { type Loop, schedule } from "../graph";
import { arrange } from "./hoist";
import { bits, f32, i32, instruction, integer, type Writer, ZEROS } from "./instructions";
import type { Kernel } from "./lanes";

/**
 * A kernel as WebAssembly text. It exports `run(bytes)`, and expects memory to start with the addresses of
 * `columnsOf`, then the tables' entries, then the hoisted values, four bytes each.
 */
export interface Listing {
  text: string;
  tables: (readonly number[])[];
  hoisted: Expr[];
}

/** No loop of a product's comes near this. A count that is out of control ends here, and gives NaN. */
const MOST_PASSES = 1e5;

const IMPORTS = `
  (import "host" "memory" (memory 1))
  (import "host" "quantile" (func $quantile (param f32) (result f32)))
  (import "host" "cdf2" (func $cdf2 (param f32 f32 f32 f32) (result f32)))`;

/** A module whose function `run` repeats `body` for each group of lanes, with `$at` as the group's offset. */
function moduleOf(locals: readonly string[], before: string, body: string, after: string = ""): string {
  return `(module ${IMPORTS}
    (func (export "run") (param $bytes i32) (local $at i32) ${locals.join(" ")}
      ${before}
      (loop $groups
        ${body}
        (br_if $groups (i32.lt_u (local.tee $at (i32.add (local.get $at) ${integer(16)})) (local.get $bytes))))
      ${after}))`;
}

/** The columns that a kernel reads or writes. One that is both has one address, and so takes one register. */
export function columnsOf(kernel: Kernel, varying: readonly string[]): string[] {
  return [...new Set([...varying, ...Object.keys(kernel.formulas)])];
}

export function emit(kernel: Kernel, varying: readonly string[]): Listing {
  const { outputs, varies, isHoisted } = arrange(kernel, varying);
  const steps = schedule(outputs);
  const columns = columnsOf(kernel, varying);
  const lookups = steps.flatMap((step) => (step instanceof Expr ? [step] : step.body));
  const tables = [
    ...new Set(lookups.flatMap(({ operation, datum }) => (operation === "lookup" ? [datum as number[]] : []))),
  ];
  const tableAt = (index: number): number => 4 * (columns.length + tables.slice(0, index).flat().length);
  const firstHoisted = tableAt(tables.length);

  const locals = columns.map((_, i) => `(local $column${i} i32)`);
  const lines: string[] = [];
  const values = new Map<Expr, string>();
  const hoisted: Expr[] = [];
  const loaded = new Map<Expr | number, string>();
  const prologue = columns.map((_, i) => `(local.set $column${i} (i32.load ${integer(4 * i)}))`);

  const fresh = (): string => {
    locals.push(`(local $v${locals.length} v128)`);
    return `$v${locals.length - 1}`;
  };
  const set = (local: string, text: string): string => {
    lines.push(`(local.set ${local} ${text})`);
    return `(local.get ${local})`;
  };
  // All are loaded before the loop, constants too. Within it, V8 would build a vector constant anew at each use, and
  // would make every load at the top of the loop, only to spill it.
  const load = (value: Expr | number): string => {
    if (!loaded.has(value)) {
      const [local, slot] = [fresh(), firstHoisted + 4 * (hoisted.push(constant(value)) - 1)];
      prologue.push(`(local.set ${local} ${bits("load32_splat", integer(slot))})`);
      loaded.set(value, `(local.get ${local})`);
    }
    return loaded.get(value)!;
  };
  const read = (expr: Expr): string =>
    values.get(expr) ?? (expr.is(0) ? ZEROS : load(expr.operation === "constant" ? (expr.datum as number) : expr));
  const writer: Writer = { keep: (text) => set(fresh(), text), number: load };
  const address = (name: string): string => `(i32.add (local.get $column${columns.indexOf(name)}) (local.get $at))`;

  const lookUp = ({ args: [position], datum }: Expr): string => {
    const table = datum as number[];
    // A lane that has left its loop may hold any position.
    const entry = writer.keep(f32("pmin", f32("pmax", ZEROS, read(position)), load(table.length - 1)));
    // Adding 2²³ leaves a whole number in the low bits, which is far quicker than converting each lane.
    const bytes = writer.keep(i32("shr_u", i32("shl", f32("add", entry, load(2 ** 23)), integer(9)), integer(7)));
    const offset = `offset=${tableAt(tables.indexOf(table))}`;
    const place = (member: number): string => i32(`extract_lane ${member}`, bytes);
    const first = bits("load32_splat", offset, place(0));
    const gather = (soFar: string, member: number): string =>
      bits("load32_lane", offset, `${member}`, place(member), soFar);
    return varies(position) ? [1, 2, 3].reduce(gather, first) : first;
  };

  const compute = (expr: Expr): void => {
    if (isHoisted(expr)) return;
    let text: string;
    if (expr.operation === "input") text = bits("load", address(expr.datum as string));
    else if (expr.operation === "lookup") text = lookUp(expr);
    else text = instruction(writer, expr.operation, expr.args.map(read), expr.args.map(isHoisted));
    values.set(expr, writer.keep(text));
  };

  /** The loop runs until its last lane is done, and a lane that is done adds nothing. */
  const repeat = ({ counter, body, sums }: Loop): void => {
    const wanted = sums.filter((each) => !isHoisted(each));
    if (wanted.length === 0) return;
    const asked = read(counter.args[0]);
    const count = writer.keep(f32("pmin", asked, load(MOST_PASSES)));
    const [passes, ...totals] = [counter, ...wanted].map(fresh);
    values.set(counter, set(passes, ZEROS));
    wanted.forEach((each, i) => values.set(each, set(totals[i], f32("ne", asked, count))));
    lines.push("(block $done (loop $passes");
    const running = writer.keep(f32("lt", read(counter), count));
    lines.push(`(br_if $done (i32.eqz ${bits("any_true", running)}))`);
    body.forEach(compute);
    wanted.forEach((each, i) => set(totals[i], f32("add", read(each), bits("and", read(each.args[1]), running))));
    set(passes, f32("add", read(counter), load(1)));
    lines.push("(br $passes)))");
  };

  for (const step of steps) {
    if (step instanceof Expr) compute(step);
    else repeat(step);
  }
  Object.keys(kernel.formulas).forEach((name, i) => lines.push(bits("store", address(name), read(outputs[i]))));
  return { text: moduleOf(locals, prologue.join("\n"), lines.join("\n")), tables, hoisted };
}

/** Blackman and Vigna's xoshiro128+ in four lanes. Memory starts with its 64 bytes of state, then the column's address. */
export function emitGenerator(): string {
  const words = ["$a", "$b", "$c", "$d"];
  const [a, b, c, d] = words.map((word) => `(local.get ${word})`);
  const odd = bits("or", i32("shr_u", i32("add", a, d), integer(1)), "(local.get $ones)");
  const body = `
    (v128.store (i32.add (local.get $column) (local.get $at)) ${f32("mul", f32("convert_i32x4_s", odd), "(local.get $scale)")})
    (local.set $shifted ${i32("shl", b, integer(9))})
    (local.set $c ${bits("xor", c, a)})
    (local.set $d ${bits("xor", d, b)})
    (local.set $b ${bits("xor", b, c)})
    (local.set $a ${bits("xor", a, d)})
    (local.set $c ${bits("xor", c, "(local.get $shifted)")})
    (local.set $d ${bits("or", i32("shl", d, integer(11)), i32("shr_u", d, integer(21)))})`;
  const before = `
    ${words.map((word, i) => `(local.set ${word} ${bits("load", integer(16 * i))})`).join("\n")}
    (local.set $column (i32.load ${integer(64)}))
    (local.set $ones ${i32("splat", integer(1))})
    (local.set $scale ${f32("splat", "(f32.const 0x1p-31)")})`;
  const after = [a, b, c, d].map((word, i) => bits("store", integer(16 * i), word)).join("\n");
  const locals = [...words, "$shifted", "$ones", "$scale"].map((name) => `(local ${name} v128)`);
  return moduleOf([...locals, "(local $column i32)"], before, body, after);
}
