import type { Place } from "../errors";
import type { Market } from "../market/market";
import { type Grid, gridOf, transposed, type Value, valueOf, widthOf } from "./cells";
import { Field, type Origin } from "./field";
import { type Marks, marksIn } from "./numbers";
import { keyOf, oneOf, remembering } from "./spelling";
import { readUnderlying } from "./underlyings";

/** Reads one option. Its field is `absent` where the user has not given it. */
export type Option<T> = (field: Field, market?: Market) => T;
export type OptionSpec = Readonly<Record<string, Option<unknown>>>;
export type Options<Spec extends OptionSpec> = { [Name in keyof Spec]: ReturnType<Spec[Name]> };

/** An option that is `fallback`, or undefined, unless it is given: `optional((field) => field.positive(), 1)`. */
export function optional<T>(read: Option<T>): Option<T | undefined>;
export function optional<T>(read: Option<T>, fallback: T): Option<T>;
export function optional<T>(read: Option<T>, fallback?: T): Option<T | undefined> {
  return (field, market) => (field.absent ? fallback : read(field, market));
}

/** One of some words. The first is the default. */
export function choiceOption<const Word extends string>(
  words: readonly Word[],
  synonyms?: Readonly<Record<string, Word>>,
): Option<Word> {
  return optional((field) => field.choice(words, synonyms), words[0]);
}

/** False by default. */
export const flagOption: Option<boolean> = (field) => field.boolean();

/** Years from today, 0 by default. */
export const timeOption: Option<number> = (field, market) => field.time(market);

/** A row of the market. */
export const underlyingOption: Option<number | undefined> = optional((field, market) =>
  market ? readUnderlying(field, market) : field.fail("there is no market here to look it up in"),
);

/** The `get` of a report, to be passed to `writeReport`. */
export const getOption: Option<Field | undefined> = optional((field) => field);

interface Entry {
  name: Value;
  /** Undefined for a name with nothing after it. */
  value: Value | undefined;
  row: number;
  column: number;
}

/** A semicolon or a new line ends an option. So does a comma or a space, if another `name=` follows. */
const BETWEEN_OPTIONS = /[;\uff1b\n]|,(?=\s*\p{L}[\p{L} _-]{0,30}=)/u;

function entriesInText(text: string, row: number, column: number): Entry[] {
  const pieces = text.split(BETWEEN_OPTIONS).flatMap((piece) => {
    return piece.indexOf("=") === piece.lastIndexOf("=") ? [piece] : piece.trim().split(/ (?=[\p{L}_]+ ?=)/u);
  });
  return pieces.flatMap((piece): Entry[] => {
    const at = piece.search(piece.includes("=") ? "=" : /[:\uff1d]/);
    // A bare name switches a flag on.
    if (at < 0) return piece.trim() === "" ? [] : [{ name: piece.trim(), value: "", row, column }];
    const typed = piece
      .slice(at + 1)
      .trim()
      .replace(/^["“'](.*)["”']$/, "$1");
    return [{ name: piece.slice(0, at).trim(), value: typed === "" ? undefined : valueOf(typed), row, column }];
  });
}

function entriesInRange(grid: Grid, isKnown: (name: Value) => boolean): Entry[] {
  const namesIn = (lines: Grid): number => lines.filter((line) => isKnown(valueOf(line[0]))).length;
  const turned = transposed(grid);
  const across = grid.length === 2 && namesIn(turned) > namesIn(grid);
  return (across ? turned : grid).flatMap((cells, line): Entry[] => {
    const values = cells.map(valueOf);
    const first = values.findIndex((value) => value !== 0);
    if (first < 0) return [];
    const at = (position: number): { row: number; column: number } =>
      across ? { row: position, column: line } : { row: line, column: position };
    const [name, value = 0] = values.slice(first);
    if (typeof name === "string" && name.includes("=")) {
      return values.flatMap((text, i) => (text === 0 ? [] : entriesInText(String(text), at(i).row, at(i).column)));
    }
    const isHeader = /^(?:option|name|setting|key|parameter)s?(?:values?|0)$/.test(keyOf(`${name}${value}`));
    if (isHeader && !isKnown(name)) return [];
    // Past the value there may be a remark, or the next name and its value.
    const entries: Entry[] = [];
    for (let i = first; i < values.length; i++) {
      if (i === first || isKnown(values[i])) {
        const [name, value] = [values[i], values[++i]];
        entries.push({ name, value: value === 0 ? undefined : value, ...at(i) });
      }
    }
    return entries;
  });
}

const entriesInCell = remembering((text) => entriesInText(text, 0, 0));

function optionNamed(typed: Value, specs: readonly OptionSpec[]): string | undefined {
  if (typeof typed !== "string") return undefined;
  for (const spec of specs) for (const name in spec) if (name === typed || keyOf(name) === keyOf(typed)) return name;
  return undefined;
}

/** The options that the user gave, with their names checked. They are read apart, since some need the market. */
export class GivenOptions implements Origin {
  private readonly fields = new Map<string, Field>();

  constructor(
    cells: unknown,
    specs: readonly OptionSpec[],
    private readonly argument: string = "options",
  ) {
    const grid = gridOf(cells);
    const only = grid.length === 1 && widthOf(grid) === 1 ? valueOf(grid[0][0]) : undefined;
    if (only === 0) return;
    const entries =
      typeof only === "string"
        ? entriesInCell(only)
        : entriesInRange(grid, (name) => optionNamed(name, specs) !== undefined);

    for (const { name: typed, value, row, column } of entries) {
      const name =
        optionNamed(typed, specs) ??
        new Field(typed, this, "", row, column).fail(
          oneOf(specs.flatMap(Object.keys), typed, "an option's name", Infinity),
        );
      if (value === undefined) continue;
      const field = new Field(value === "" ? true : value, this, name, row, column);
      const earlier = this.fields.get(name);
      if (earlier && earlier.value !== field.value) field.fail("it is given twice, so remove one");
      this.fields.set(name, field);
    }
  }

  readonly marks = (): Marks => marksIn([...this.fields.values()].map((field) => field.value));

  locate({ name, row, column }: Field): { words: string; place: Place } {
    const { argument } = this;
    return {
      words: name ? `${argument}, ${name}` : argument,
      place: column < 0 ? { argument } : { argument, row, column },
    };
  }

  read<Spec extends OptionSpec>(spec: Spec, market?: Market): Options<Spec> {
    const options: Record<string, unknown> = {};
    for (const name in spec)
      options[name] = spec[name](this.fields.get(name) ?? new Field(0, this, name, 0, -1), market);
    return options as Options<Spec>;
  }
}

/** Text such as `hedge=delta; time=1M`, or a range of names and values. A market lets options be dates and underlyings. */
export function readOptions<Spec extends OptionSpec>(cells: unknown, spec: Spec, market?: Market): Options<Spec> {
  return new GivenOptions(cells, [spec]).read(spec, market);
}
