import { recent } from "../cache";

const REMEMBERED = 4096;
const LONGEST_REMEMBERED = 100;

/** Remembers what a function makes of short texts, since the same few come back on every row and in every call. */
export function remembering<T>(compute: (text: string) => T): (text: string) => T {
  const known = recent<T>(REMEMBERED);
  return (text) => (text.length <= LONGEST_REMEMBERED ? known(text, compute) : compute(text));
}

/** One of our words, without the case, accents, spaces and punctuation that never matter. */
export const keyOf = remembering((text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, ""),
);

/** One of the user's names. Punctuation matters (BRK.A), but not the leading zeros that Excel drops from 0700. */
export const nameKeyOf = remembering((text) =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\p{Cf}/gu, "")
    .replace(/[\s_]+/g, " ")
    .replace(/ ?([,;]) ?/g, "$1")
    .trim()
    .replace(/^0+(?=\d+$)/, ""),
);

/** Whether so many slips turn one word into the other. A slip adds, drops or changes a letter, or swaps two. */
export function withinSlips(a: string, b: string, slips: number): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const after = (fromA: number, fromB: number): boolean =>
    withinSlips(a.slice(same + fromA), b.slice(same + fromB), slips - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return after(1, 1) || after(1, 0) || after(0, 1) || (swapped && after(2, 2));
}

/** The word that is fewest slips away, if any is near enough to have been meant. */
export function nearest(words: readonly string[], text: string): string | undefined {
  const key = keyOf(text);
  for (let slips = 0; slips <= 3 && key.length > 2 * slips; slips++) {
    const word = words.find((each) => withinSlips(key, keyOf(each), slips));
    if (word !== undefined && (slips < 3 || key.length > 9)) return word;
  }
  return undefined;
}

/** The words as a sentence lists them, cut short if they are many. */
export function listed(words: readonly string[], most: number = 30): string {
  if (words.length > most) return `${words.slice(0, most).join(", ")} and ${words.length - most} more`;
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Advice for text that is none of the words. It starts with the likely one, since Excel cuts long messages short. */
export function oneOf(words: readonly string[], found: unknown, subject: string = "it", most?: number): string {
  const likely = typeof found === "string" ? nearest(words, found) : undefined;
  const choices = `${subject} must be ${listed(words, most)}`;
  return likely === undefined ? choices : `you may mean ${likely}, as ${choices}`;
}
