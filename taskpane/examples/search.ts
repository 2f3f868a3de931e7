// Searching the functions by a trader's words, which are often not those of the help.
import { FUNCTIONS } from "../../functions/runtime/catalog";
import type { Declaration } from "../../functions/runtime/types";
import { PRODUCTS } from "../../src/products/catalogue";

/** Each pattern's matches mean the same, in a query and in the help. */
const SAME: [pattern: RegExp, word: string][] = [
  [/\bimpliedvol\w*|\bivol\b|\biv\b/g, "implied vol"],
  [/\bimpliedcorr\w*/g, "implied corr"],
  [/\bvola\w*/g, "vol"],
  [/\bcorrel\w*/g, "corr"],
  [/\bvarswap\b|\bvar swap\b/g, "variance swap"],
  [/\bp ?(?:&|and|\/) ?l\b|\bprofit(?: and loss)?\b/g, "pnl"],
  [/\bstandard deviations?\b|\bstd ?dev\b/g, "stdev"],
  [/\bmonte carlo\b|\bsim(?:ulat\w*)?\b/g, "simulation"],
  [/\bdigitals?\b/g, "binary"],
  [/\bknock(?: ?(?:out|in))?s?\b/g, "barrier"],
  [/\bcvar\b/g, "expected shortfall"],
  [/\bbsm?\b|\bblack scholes(?: merton)?\b/g, "black scholes"],
  [/\bstress(?: test\w*)?\b|\bwhat if\b/g, "scenario"],
  [/\battribution\b/g, "explain"],
  [/\bskew\b/g, "smile"],
  [/\bforex\b|\bcurrency\b|\bforeign exchange\b/g, "fx"],
  [/\bcumulative\b/g, "cumulated"],
  [/\bpremium\b|\bvaluation\b|\bn?pv\b/g, "price"],
];

const FILLERS = new Set(["a", "an", "the", "of", "for", "to", "my", "how"]);

/** The stems of a text's words, so that hedging finds hedge. */
function stemsOf(text: string): string[] {
  const plain = text.toLowerCase().replace(/[^\p{L}\p{N}&/]+/gu, " ");
  return SAME.reduce((all, [pattern, word]) => all.replace(pattern, word), plain)
    .split(/[ /]/)
    .filter((word) => word && !FILLERS.has(word))
    .map((word) => word.replace(/^(.{4,}?)(?:at(?:e|es|ing|ion)|ing|ies|e[sd]?|s|y)$/, "$1").replace(/^(...)s$/, "$1"));
}

/** A function's name, then also its description, then all of its help. Every product is priced by way of a book. */
function layersOf({ metadata: { id, description = "", parameters } }: Declaration): string[][] {
  const help = parameters.flatMap(({ name, description = "" }) => [name, description]);
  const products = /^(PRICE|GREEKS?)$/.test(id) ? PRODUCTS.map(({ name }) => name) : [];
  return [[id], [id, description], [id, description, ...help, ...products]].map((texts) => stemsOf(texts.join(" ")));
}

let index: { declaration: Declaration; layers: string[][] }[] | undefined;

/** The functions whose help has every word of a query, with matches of the name first. */
export function searchFunctions(query: string): Declaration[] {
  index ??= [...FUNCTIONS.values()].map((declaration) => ({ declaration, layers: layersOf(declaration) }));
  const wanted = stemsOf(query.replace(/^\s*=?(xg\.)?/i, ""));
  // A word that is half typed is the start of one, and a stem may be shorter than it.
  const matches = (word: string, stem: string): boolean =>
    stem.startsWith(word) || (stem.length > 4 && word.startsWith(stem));
  const hasAll = (stems: string[]): boolean => wanted.every((word) => stems.some((stem) => matches(word, stem)));
  return index
    .map(({ declaration, layers }) => ({ declaration, rank: layers.findIndex(hasAll) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.declaration.metadata.id.localeCompare(b.declaration.metadata.id))
    .map(({ declaration }) => declaration);
}
