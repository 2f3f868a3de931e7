// The words for how a barrier knocks, and when it is looked at.
import { type Knock, KNOCKS } from "../products/trade";
import type { Field } from "./field";
import { keyOf, oneOf, remembering } from "./spelling";

/** What some text says of a barrier. */
export interface KnockWords {
  direction?: "up" | "down";
  effect?: "in" | "out";
  /** When the barrier is looked at. */
  watched?: "always" | "at expiry" | "on dates" | "daily";
}

const KNOCK_PARTS: readonly (readonly [RegExp, KnockWords])[] = [
  [/^(?:upper|up|above)/, { direction: "up" }],
  [/^(?:down|lower|below)/, { direction: "down" }],
  [/^eki/, { effect: "in", watched: "at expiry" }],
  [/^eko/, { effect: "out", watched: "at expiry" }],
  [/^(?:in|[adr]?ki)/, { effect: "in" }],
  [/^(?:out|[adr]?ko)/, { effect: "out" }],
  [/^(?:european|euro|e$|expiry|expiration|maturity|terminal)/, { watched: "at expiry" }],
  [/^(?:american|amer|a$|continuously|continuous|cont|intraday)/, { watched: "always" }],
  [/^(?:daily(?:close)?|closing|close|eod)/, { watched: "daily" }],
  [/^(?:discrete|bermudan|weekly|monthly|quarterly)/, { watched: "on dates" }],
  [/^(?:knock|and|barrier|single|double|standard|regular|reverse|option|style|only|at|on)/, {}],
];

/** Undefined if any of the text is not understood, or it contradicts itself. */
export const knockWords = remembering((text): KnockWords | undefined => {
  const initials = /^([ud])[ank]?([io])$/.exec(keyOf(text));
  if (initials) return { direction: initials[1] === "u" ? "up" : "down", effect: initials[2] === "i" ? "in" : "out" };
  let words: KnockWords = {};
  for (let rest = keyOf(text); rest !== "";) {
    const part = KNOCK_PARTS.filter(([pattern]) => pattern.test(rest)).sort(
      ([a], [b]) => b.exec(rest)![0].length - a.exec(rest)![0].length,
    )[0];
    if (!part || conflictOf(words, part[1])) return undefined;
    words = { ...words, ...part[1] };
    rest = rest.replace(part[0], "");
  }
  return words;
});

/** What the first says, where the second says otherwise. */
export function conflictOf(first: KnockWords, second: KnockWords): string | undefined {
  const differs = (["direction", "effect"] as const).find(
    (key) => first[key] && second[key] && first[key] !== second[key],
  );
  if (differs) return first[differs];
  const [one, other] = [first.watched, second.watched];
  return one && other && (one === "at expiry") !== (other === "at expiry") ? `watched ${one}` : undefined;
}

export function knockOf({ direction, effect }: KnockWords): Knock | undefined {
  return effect && (direction ? `${direction}-${effect}` : effect);
}

/** For a cell that has no others beside it. Pass `SINGLE_KNOCKS` where a bare `in` or `out` will not do. */
export function readKnock(field: Field, allowed: readonly Knock[] = KNOCKS): Knock {
  const words = typeof field.value === "string" ? knockWords(field.value) : undefined;
  const knock = words && !words.watched ? knockOf(words) : undefined;
  return knock && allowed.includes(knock) ? knock : field.fail(oneOf(allowed, field.value));
}
