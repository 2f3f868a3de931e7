import type { Value } from "../cells";
import type { Field } from "../field";
import { readUnderlyings, underlyingQuotedAs } from "../underlyings";
import type { Entry, Step } from "./entry";

/** The step that reads a row's underlyings. It remembers each list of names, for one book in one market. */
export function underlyingsReader(): Step {
  const lists = new Map<Value, number[]>();
  const roots = new Map<string, number>();

  function named(field: Field, { market }: Entry): number[] {
    let rows = lists.get(field.value);
    if (!rows) lists.set(field.value, (rows = readUnderlyings(field, market)));
    return rows;
  }

  function ofSymbol(entry: Entry): number[] {
    const { symbol, field } = entry.identity.listed!;
    let own = roots.get(symbol.root);
    if (own === undefined) roots.set(symbol.root, (own = underlyingQuotedAs(symbol.root, entry.market)));
    // The user's name for the underlying may be nothing like the option's root, as with ODAX on DAX.
    const beside = entry.row.get("underlying");
    if (!beside.isSet || beside.column === field.column)
      return own >= 0 ? [own] : field.fail(`the market has no ${symbol.root}, so add its row`);
    const rows = named(beside, entry);
    if (rows.length > 1 || (own >= 0 && own !== rows[0]))
      beside.fail(`the symbol ${field.text()} is on ${symbol.root}. Mend one of the two`);
    return rows.slice();
  }

  function ofNames(entry: Entry): number[] {
    const { product, names } = entry.identity;
    const { underlyings } = entry.market;
    const [fewest, most] = product.underlyings;
    const inOrder = names.absent || (names.blank && underlyings.length === 1);
    const rows = inOrder ? [...underlyings.keys()] : named(names, entry);
    if (rows.length >= fewest && rows.length <= most) return rows.slice();
    const takes = fewest === most ? fewest : rows.length < fewest ? `at least ${fewest}` : `at most ${most}`;
    const needs = `the product ${product.name} takes ${takes} underlying${most > 1 ? "s, written as in A, B" : ""}`;
    const fix = rows.length > most ? ". Add an underlying column to say which" : "";
    return names.fail(inOrder ? `${needs}, and the market has ${rows.length}${fix}` : needs);
  }

  return (entry) => {
    entry.trade.underlyings = entry.identity.listed ? ofSymbol(entry) : ofNames(entry);
  };
}
