// A function's signature, and its example as something to write.
import type { Declaration } from "../../functions/runtime/types";
import { EXAMPLE_NAMES } from "../../scripts/build/example-names";
import { Sheet } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";

/** What an example spills is not known until it runs, so this much is made ready for it. */
const ROOM = { rows: 40, columns: 12 };

const NAMES = /"[^"]*"|\b(book|market)\b/g;

export function signatureOf({ metadata: { id, parameters } }: Declaration): string {
  return `XG.${id}(${parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)).join(", ")})`;
}

/** The ranges that an example refers to by name. */
export function namesIn(example: string): string[] {
  return [...new Set([...example.matchAll(NAMES)].flatMap(([, name]) => name ?? []))];
}

/** An example with other references in place of those names. */
export function withReferences(example: string, references: Record<string, string>): string {
  return example.replace(NAMES, (text, name?: string) => (name ? references[name] : text));
}

/** A sheet that holds the example and all that it needs. */
export function exampleSheet(declaration: Declaration): SheetPlan {
  const { metadata, example } = declaration;
  const sheet = new Sheet(`XG.${metadata.id}`, `XG.${metadata.id}`, signatureOf(declaration));
  for (const name of namesIn(example)) {
    sheet.section(`The ${name}`);
    sheet.inputs(EXAMPLE_NAMES[name], { name });
  }
  sheet.section("Example");
  sheet.note(example);
  sheet.skip();
  sheet.loose(example.slice(1), ROOM);
  return sheet.plan();
}
