import type { Field } from "./field";
import { keyOf, remembering, withinSlips } from "./spelling";

export interface Column {
  required?: boolean;
  /** Other headers for the same thing. Two of them in one table must agree. */
  synonyms?: readonly string[];
  /** Headers that stand in where the column is absent, and are otherwise the user's own, as `price` is for `spot`. */
  standIns?: readonly string[];
  /** As those, but they give way to any other header. */
  loose?: readonly string[];
  /** It holds names, lists or formulas, whose commas say nothing of how the table writes its decimals. */
  text?: boolean;
  /** It is often shown in percent, so its header may say so. */
  percent?: boolean;
  /** It is seldom above 20%, so under such a header 0.5 is likelier to mean 0.5% than 50%. */
  small?: boolean;
  /** It is a vol or a rate, which some systems quote in points: 20 for 20%. */
  points?: boolean;
  /** Its header may be merged across a matrix. */
  matrix?: boolean;
  /** It has a default, so while it is absent, numbers under a header with its name in it (`Open Qty`) are in doubt. */
  defaulted?: boolean;
  /** A currency in its header would change its meaning, as in `Delta (USD)`. */
  noCurrency?: boolean;
}

/** What a header's text means. One that is not ours has no `column`. */
export interface Heading<Name extends string> {
  column?: Name;
  match?: "exact" | "stand-in" | "loose";
  /** The user has said what it is, or that it is to be ignored. */
  settled?: boolean;
}

/** One of the user's columns, for a header such as `Type` that means different things in different systems. */
export interface Candidate<Name extends string> {
  text: string;
  /** What its text alone would make it. */
  heading: Heading<Name>;
  /** Whether any filled cell passes a test. */
  some(test: (field: Field) => unknown): boolean;
  /** Whether the `keyOf` any other header matches. */
  hasHeader(pattern: RegExp): boolean;
}

/** Why an unknown header may not be the user's own. There is no `advice` if it surely is. */
export interface Doubt<Name extends string> {
  advice?: string;
  /** The header is no fault in a table that has this column. */
  unless?: Name;
  /** The header is a fault only over such cells. */
  over?: "anything" | "numbers";
}

/** A kind of table. Make each once, at the top of its file, since it remembers the headers that it has seen. */
export interface TableKind<Name extends string> {
  columns: Readonly<Record<Name, Column>>;
  /** The first is the column that tells rows apart. */
  names: readonly Name[];
  required: readonly Name[];
  heading(text: string): Heading<Name>;
  doubt(text: string): Doubt<Name>;
  /** Whether a header with these columns is enough for a table. */
  isComplete(names: readonly Name[]): boolean;
  /** Whether it also says what each row is, as the header of a stacked table must. */
  tellsRows(names: readonly Name[]): boolean;
  /** Undefined leaves the heading as it is. */
  byCells?(candidate: Candidate<Name>): Heading<Name> | undefined;
}

export interface TableRules<Name extends string> extends Pick<TableKind<Name>, "byCells"> {
  /** Advice for headers whose numbers a user would expect to count, though they do not. */
  unread?: readonly { headers: readonly string[]; advice: string }[];
  /** For a table that no one column is required of. */
  isComplete?(names: readonly Name[]): boolean;
}

/** Words that head users' own columns, and are a slip or two from one of ours. */
const ORDINARY_WORDS = new Set(
  `date dates data state status rating rated note time site size sign slide wide pair said lower tower field bank bond
  brand land hand run ring stock block clock sport slot shot same game tape quality optional national notation rotation
  carrier layout ratio late gate beta zeta meta mega ever ticket share shared stripe chart smart star rebase producer
  contact contacts contract relation correction conversion connection collection security event draft super
  spotdate coupondate payment limited slope expired power barriershift fxrate exchangerate hitrate`.split(/\s+/),
);

/** Words that add nothing to a header, as in `Trade Qty` and `Expiry in years`. */
const ASIDES = new Set(
  `trade deal option net signed total current market the of in y yr yrs year years annual annualised annualized pa
  decimal level optional opt ann`.split(/\s+/),
);

export const CURRENCIES = new Set("usd eur gbp jpy chf cad aud hkd cny ccy".split(" "));

/** Units that would change what a column's numbers mean. */
export const UNITS = new Set(
  `pct percent bp bps k m mm mn mio bn 000 000s thousand thousands million millions billions lakhs crores d days months
  mths weeks pts points`.split(/\s+/),
);

/** No header of ours is longer, whatever is added to it. */
const LONGEST = 60;

function isNearMiss(key: string, known: string): boolean {
  if (known.length > 3) return withinSlips(key, known, known.length >= 8 ? 2 : 1);
  // Nearly every short word is one slip from another, so only a swapped, doubled or plural letter counts.
  const letters = (word: string): string => [...new Set(word)].sort().join("");
  return known.length === 3 && withinSlips(key, known, 1) && (letters(key) === letters(known) || key === `${known}s`);
}

export const wordsOf = remembering((header): readonly string[] =>
  header
    .replace(/%/g, " pct ")
    .replace(/\p{Sc}/gu, " ccy ")
    .replace(/\bp\.a\b/gi, "")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .split(/[^\p{L}\p{N}]+/u)
    .map(keyOf),
);

export const RENAME = "If the column is your own, give it another name";
export const meant = (column: string): string => `if this header means ${column}, write just that. ${RENAME}`;

/** Declares a table's columns. Put first the one that tells rows apart, such as `name`. */
export function tableKind<Name extends string>(
  columns: Readonly<Record<Name, Column>>,
  { unread = [], isComplete, byCells }: TableRules<NoInfer<Name>> = {},
): TableKind<Name> {
  const names = Object.keys(columns) as Name[];
  const known = new Map<string, Required<Omit<Heading<Name>, "settled">>>();
  const loose = new Map<string, Name>();
  for (const column of names) {
    for (const text of columns[column].loose ?? []) loose.set(keyOf(text), column);
    for (const text of columns[column].standIns ?? []) known.set(keyOf(text), { column, match: "stand-in" });
  }
  for (const column of names) {
    for (const text of [column, ...(columns[column].synonyms ?? [])])
      known.set(keyOf(text), { column, match: "exact" });
  }

  /** A header of ours with more words in it, and whether those leave its meaning alone. */
  function qualified(text: string): Heading<Name> & { harmless: boolean } {
    const words = wordsOf(text);
    const rest = words.filter((word) => !ASIDES.has(word) && !CURRENCIES.has(word) && !UNITS.has(word));
    const { column, match } = known.get(rest.join("")) ?? {};
    if (column === undefined) {
      // `Qty (Quantity)` only spells itself out.
      const [stem, gloss] = text.split(/[([]/).map((part) => known.get(keyOf(part)));
      return {
        ...stem,
        harmless: stem !== undefined && stem.column === gloss?.column && !words.some((word) => UNITS.has(word)),
      };
    }
    const { percent, noCurrency } = columns[column];
    const matters = (word: string): boolean =>
      CURRENCIES.has(word) ? noCurrency === true : UNITS.has(word) && !(percent && /^p(?:ct|ercent)$/.test(word));
    return { column, match, harmless: !words.some(matters) };
  }

  const heading = remembering((text): Heading<Name> => {
    if (text.length > LONGEST) return {};
    const plain = /[%\p{Sc}]/u.test(text) ? undefined : known.get(keyOf(text));
    if (plain) return plain;
    if (loose.has(keyOf(text))) return { column: loose.get(keyOf(text)), match: "loose" };
    const { column, harmless } = qualified(text);
    return harmless ? { column, match: "stand-in" } : {};
  });

  const doubt = remembering((text): Doubt<Name> => {
    const key = keyOf(text);
    if (text.length > LONGEST || heading(text).column !== undefined || ORDINARY_WORDS.has(key)) return {};
    const words = wordsOf(text);
    const keys = [key, words.filter((word) => !UNITS.has(word)).join("")];
    const { advice } = unread.find(({ headers }) => headers.some((header) => keys.includes(keyOf(header)))) ?? {};
    if (advice) return { advice: `${advice}. ${RENAME}`, over: "numbers" };

    const stem = qualified(text);
    if (stem.column !== undefined) {
      const advice = `a header's units are not applied. Convert the cells, and head them just ${stem.column}. ${RENAME}`;
      return { advice, unless: stem.column, over: stem.match === "exact" ? undefined : "anything" };
    }
    for (const [word, { column, match }] of known) {
      if (match !== "exact" || !isNearMiss(key, word)) continue;
      // What can only be a typing slip is a fault even beside the right header.
      const slip = withinSlips(key, word, 1) && !/\d/.test(key) && !key.includes(word) && !word.includes(key);
      return { advice: meant(column), unless: slip ? undefined : column };
    }
    for (const [word, { column, match }] of known) {
      if (word.length > 5 && withinSlips(key, word, 1))
        return { advice: meant(column), unless: column, over: "anything" };
      if (match === "exact" && columns[column].defaulted && words.includes(word) && !words.includes("date")) {
        return { advice: meant(column), unless: column, over: "numbers" };
      }
    }
    return {};
  });

  const required = names.filter((name) => columns[name].required);
  return {
    columns,
    names,
    required,
    heading,
    doubt,
    byCells,
    isComplete: isComplete ?? ((found) => found.length > 0 && required.every((name) => found.includes(name))),
    tellsRows: isComplete ?? ((found) => found.includes(names[0])),
  };
}
