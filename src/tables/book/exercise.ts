import type { Field } from "../field";
import { readExercise, styleIn } from "../terms";
import type { BookRow } from "./columns";
import type { Entry } from "./entry";
import type { Identity } from "./identity";
import { styleIsBarriers } from "./knocking";

/** The cell that says how a row is exercised, if any does. */
export function exerciseCell(row: BookRow, { product, exercise }: Identity): Field | undefined {
  if (row.has("exercise") && row.get("exercise").isGiven) return row.get("exercise");
  // A barrier is called American when it is always watched.
  const mayBeStyle = row.has("style") && !(product.terms.knock && styleIsBarriers(row));
  if (mayBeStyle && styleIn(row.get("style"))) return row.get("style");
  return exercise && row.get("product").holding(exercise);
}

export function readExerciseStyle({ row, trade, identity, reading }: Entry): void {
  const { product, listed, exercise: named } = identity;
  const field = exerciseCell(row, identity) ?? (product.terms.type ? reading.exercise : undefined);
  const isAmerican = field ? readExercise(field) !== undefined : listed?.symbol.american;
  if (field && named && isAmerican !== (named === "american"))
    field.fail(`the product says that it is ${named}. Mend one of the two`);
  if (!isAmerican) return;
  if (product.terms.exercise) trade.terms.exercise = "american";
  else
    (field ?? listed!.field).fail(
      `only a vanilla may have American exercise, and trade ${trade.id} is a ${product.name}. Write european under exercise for it`,
    );
}
