// Headers that mean different things in different systems, and are settled by the cells under them.
import { currencyPair } from "../../market/currencies";
import type { Candidate, Heading } from "../columns";
import type { Field } from "../field";
import { knockWords } from "../knocks";
import { keyOf } from "../spelling";
import { styleIn } from "../terms";
import type { BookColumn } from "./columns";
import { detailIn } from "./repeats";
import { symbolIn } from "./symbols";
import { isAccountCode, isUnpriced, productWords, sideIn, typeIn } from "./words";

type Column = Candidate<BookColumn>;
type Verdict = Heading<BookColumn> | undefined;

const OWN: Verdict = {};
const as = (column: BookColumn): Verdict => ({ column, match: "stand-in" });
const loosely = (column: BookColumn): Verdict => ({ column, match: "loose" });

const isNumber = (field: Field): boolean => Boolean(field.numberOrNaN());
const namesAProduct = ({ value }: Field): boolean => productWords(String(value)).product !== undefined;
const isDirection = ({ value }: Field): boolean => knockWords(String(value))?.direction !== undefined;
const isAccountType = (field: Field): boolean => isAccountCode(field) || field.match(["cash", "short"]) !== undefined;

/** `Type` may hold products, sides, styles or a broker's kind of account. A cell that is none of those stays a fault. */
function underType({ some, hasHeader }: Column): Verdict {
  const allAre = (test: (field: Field) => unknown): boolean => some(test) && !some((field) => !test(field));
  if (some(typeIn)) return undefined;
  if (allAre(styleIn)) return loosely("style");
  if (allAre(isAccountType)) return OWN;
  if (allAre(sideIn)) return loosely("side");
  const isProduct = (field: Field): boolean => namesAProduct(field) || isUnpriced(field);
  const hasOtherTypes = hasHeader(/call.*put|put.*call|^(?:cp|pc|right)$/);
  return allAre(isProduct) || (hasOtherTypes && some(isProduct)) ? loosely("product") : undefined;
}

function underSymbol({ some, hasHeader }: Column, underlyings: RegExp): Verdict {
  if (some(symbolIn)) return as("symbol");
  return hasHeader(underlyings) ? loosely("symbol") : as("underlying");
}

/** `Notional Ccy` may hold the amounts, or only say which currency they are in. */
function underCurrency({ some, heading: { column } }: Column): Verdict {
  if (some(isNumber)) return column === "notional currency" ? as("quantity") : undefined;
  const isOurs = column === "notional currency" || column === "quantity";
  return isOurs ? { column: "notional currency", match: "exact" } : OWN;
}

/** What makes a loose header ours. */
const LOOSE: Partial<Record<BookColumn, (column: Column) => unknown>> = {
  underlying: ({ some }) => some(({ value }) => currencyPair(String(value))),
  symbol: ({ some }) => some(symbolIn),
  side: ({ some }) => some(sideIn),
  // A day's purchases and sales need not add up to the position beside them.
  "long quantity": ({ some, hasHeader }) => some(isNumber) && !hasHeader(/^(?:net)?(?:qty|quantity)/),
  "short quantity": (column) => LOOSE["long quantity"]!(column),
  exercise: ({ some }) => some(styleIn),
  "level of detail": ({ some }) => some((field) => detailIn(field) >= 0),
  style: ({ some }) => some(styleIn),
  knock: ({ some, hasHeader }) => hasHeader(/barrier|^k[io]/) && some(({ value }) => knockWords(String(value))?.effect),
  "barrier direction": ({ some, hasHeader }) => hasHeader(/barrier|^k[io]/) && some(isDirection),
  "barrier style": ({ some }) => some(({ value }) => knockWords(String(value))),
  "deal rate": ({ text, hasHeader }) =>
    !/^(?:fx)?rate$/.test(keyOf(text)) || !hasHeader(/^(?:forward|fwd|deal|contract|allin)rate|outright/),
};

export function byCells(candidate: Column): Verdict {
  const { text, heading, some, hasHeader } = candidate;
  const { column, match } = heading;
  const key = keyOf(text);
  if (key === "type" || key === "optiontype") return underType(candidate);
  if (key === "symbol" || key === "ticker") return underSymbol(candidate, /^underl/);
  if (key === "instrument" && !some(namesAProduct)) return underSymbol(candidate, /^underl|ticker|symbol|pair|cross/);
  if (/^(?:security)?(?:description|name)$/.test(key)) {
    const isOwnLabel = hasHeader(/^product$/) && hasHeader(/strike/);
    return !isOwnLabel && some(symbolIn) ? loosely("symbol") : undefined;
  }
  if (column === undefined) return undefined;
  if (key === "position" && some(sideIn)) return loosely("side");
  if (key === "direction" && some(isDirection)) return as("barrier direction");
  if (key === "exercise" && some((field) => !styleIn(field)) && !some(styleIn)) return OWN;
  if (column === "expiry time" && !hasHeader(/^exp(?!osure)|matur|tenor/) && some((field) => field.isDate()))
    return as("expiry");
  if (/ccy\W?$/i.test(text)) return underCurrency(candidate);
  if (
    (key === "long" || key === "short") &&
    !some((field) => field.numberOrNaN() > 1 || field.numberOrNaN() < 0) &&
    hasHeader(/qty|quantity|notional/)
  )
    return OWN;
  if (match !== "loose") return undefined;
  if (column === "product") {
    if (some((field) => (namesAProduct(field) && !typeIn(field)) || isUnpriced(field))) return undefined;
    return some(typeIn) ? loosely("type") : OWN;
  }
  return !LOOSE[column] || LOOSE[column](candidate) ? undefined : OWN;
}
