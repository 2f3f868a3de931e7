import type { Trade } from "../../products/trade";
import type { Field } from "../field";
import { readExercise, styleIn } from "../terms";
import type { BookRow } from "./columns";
import type { Identity } from "./identity";
import { styleIsBarriers } from "./knocking";

/** The cell that says how a row is exercised, if any does. */
export function exerciseCell(row: BookRow, { product, exercise }: Identity): Field | undefined {
  if (row.has("exercise") && row.get("exercise").isSet) return row.get("exercise");
  // A barrier is called American when it is always watched.
  const mayBeStyle = row.has("style") && !(product.terms.knock && styleIsBarriers(row));
  if (mayBeStyle && styleIn(row.get("style"))) return row.get("style");
  return exercise && row.get("product").holding(exercise);
}

/** `forEveryOption` is the option of XG.BOOK, which serves the rows that do not say. */
export function readExerciseStyle(row: BookRow, trade: Trade, identity: Identity, forEveryOption?: Field): void {
  const { product, listed, exercise: named } = identity;
  if (product.linear) return;
  const field = exerciseCell(row, identity) ?? (product.terms.type ? forEveryOption : undefined);
  const isAmerican = field ? readExercise(field) !== undefined : listed?.symbol.american;
  if (field && named && isAmerican !== (named === "american"))
    field.fail(`the product says that it is ${named}. Mend one of the two`);
  if (!isAmerican) return;
  if (product.terms.exercise) trade.terms.exercise = "american";
  // A touch is the American kind of digital.
  else if (product.name !== "touch")
    (field ?? listed!.field).fail(
      `only a vanilla may have American exercise, and trade ${trade.id} is a ${product.name}. Write european under exercise for it`,
    );
}
