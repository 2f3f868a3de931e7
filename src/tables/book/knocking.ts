// How a barrier knocks and when it is looked at, which systems spread over several columns.
import { AT_EXPIRY, KNOCKS } from "../../products/trade";
import type { Field } from "../field";
import { conflictOf, knockOf, type KnockWords, knockWords } from "../knocks";
import { oneOf } from "../spelling";
import { DAILY } from "../terms";
import type { BookRow } from "./columns";
import type { Entry } from "./entry";

const COLUMNS = ["knock", "barrier type", "barrier direction", "barrier style"] as const;

export const hasKnockColumns = (row: BookRow): boolean => COLUMNS.some((column) => row.has(column));

const wordsIn = (field: Field): KnockWords => knockWords(field.text()) ?? field.fail(oneOf(KNOCKS, field.value));

function describingCells(row: BookRow): Field[] {
  const cells = COLUMNS.map((column) => row.get(column)).filter((field) => field.isGiven && !field.match(["vanilla"]));
  const saysWhen = !row.get("monitoring").blank || cells.some((field) => knockWords(field.text())?.watched);
  // Beside a column that says how the barrier is watched, a bare style is the exercise.
  const bare = saysWhen
    ? []
    : [row.get("style"), row.get("type")].filter((field) => knockWords(String(field.value))?.watched);
  return [...cells, ...bare];
}

/** Whether a row's `style` is its barrier's. */
export function styleIsBarriers(row: BookRow): boolean {
  return describingCells(row).some(({ name }) => name === "style");
}

/** A note's barrier is looked at on its expiry, and a product with no barrier has none to describe. */
export function refuseKnocking({ row, identity: { product } }: Entry): void {
  for (const column of COLUMNS) {
    const field = row.get(column);
    if (!field.isSet || field.match(["vanilla"])) continue;
    const words = knockWords(field.text());
    if (!product.terms.barrier) {
      if (!words || words.direction || words.effect)
        field.fail(`the product ${product.name} has no knock. Leave it blank, or choose a product that has one`);
    } else if (
      !words ||
      words.direction === "up" ||
      words.effect === "out" ||
      (words.watched ?? "at expiry") !== "at expiry"
    )
      field.fail(`the product ${product.name} has a down-in barrier that is looked at on its expiry alone`);
  }
}

/** Sets `knock`, and `monitoring` where the words imply it. */
export function readKnocking({ row, trade: { terms }, identity: { product, knock } }: Entry): void {
  let words = knock ?? {};
  let watcher = row.get("product");
  const cells = describingCells(row);
  for (const field of cells) {
    const more = wordsIn(field);
    const conflict = conflictOf(words, more);
    if (conflict) field.fail(`another cell of this row says ${conflict}. Mend one of the two`);
    if (more.watched) watcher = field;
    words = { ...words, ...more };
  }
  const { effect, watched } = words;
  if (!effect) {
    const field = cells.find((each) => wordsIn(each).direction) ?? row.get("knock");
    field.fail(`the product ${product.name} needs its knock: ${oneOf(KNOCKS, undefined)}`);
  }
  terms.knock = knockOf(words);

  const monitoring = row.get("monitoring");
  if (watched && !monitoring.blank && (watched === "at expiry") !== (terms.monitoring === AT_EXPIRY))
    monitoring.fail(`another cell of this row says that the barrier is watched ${watched}. Mend one of the two`);
  if (watched === "on dates" && monitoring.blank)
    watcher.fail("give the time between those dates in a monitoring column, as in 1W");
  if (watched === "at expiry") terms.monitoring = AT_EXPIRY;
  if (watched === "daily" && monitoring.blank) terms.monitoring = DAILY;
}
