// The words that desks and their systems use for products and sides.
import { PRODUCTS } from "../../products/catalogue";
import type { Product } from "../../products/product";
import { OPTION_TYPES, type OptionType } from "../../products/trade";
import type { Field } from "../field";
import { type KnockWords, knockWords } from "../knocks";
import { keyOf, remembering } from "../spelling";
import { TYPE_SYNONYMS } from "../terms";

/** What some text says of a trade. */
export interface ProductWords {
  product?: Product;
  type?: OptionType;
  exercise?: "european" | "american";
  knock?: KnockWords;
  /** It is another system's word, such as `OPT`, so the quantity beside it may count contracts. */
  foreign?: boolean;
}

export const PRODUCT_NAMES = PRODUCTS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);

const BY_KEY = new Map(
  PRODUCTS.flatMap((product) => [product.name, ...(product.aliases ?? [])].map((name) => [keyOf(name), product])),
);
const named = (key: string): Product | undefined => BY_KEY.get(key) ?? BY_KEY.get(key.replace("digital", "binary"));

const SYSTEMS_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^(?:opts?|opt(?:idx|stk|cur)|(?:plain)?vanillas?|options?)$/, "vanilla"],
  [
    /^(?:stk|eq|cs|stocks|equities|etfs?|etfs(?:and)?closedendfunds|adr|(?:common|ordinary)(?:stock|shares?)|cashequity)$/,
    "stock",
  ],
  [/^(?:single|forwards|forwardoutright|outrightforward)$/, "forward"],
];
const ASSET_CLASS = /^(?:equityandindex|equity|eq|index|stock|etf|fx|currency|commodity|crypto|otc|listed)+(?=.)/;

function ownProduct(text: string): ProductWords {
  const key = text.replace(/^european(?=.)/, "").replace(/(.)options?$/, "$1");
  for (const type of OPTION_TYPES) {
    // A `call spread` is two vanillas, and a `spread call` is ours, so only a trailing type counts.
    const stem = key.replace(/(call|put)s$/, "$1");
    if (!stem.endsWith(type)) continue;
    const { product, knock } = stem === type ? { product: named("vanilla") } : ownProduct(stem.slice(0, -type.length));
    if (product?.terms.type) return { product, type, knock };
  }
  const knock = knockWords(key);
  const isKnock = knock?.effect && (knock.direction || /k/.test(key));
  if (isKnock) return { product: named(/double|^dk/.test(key) ? "doublebarrier" : "barrier"), knock };
  // An equity option is no equity.
  const product = named(text) ?? named(key === "option" ? "vanilla" : key);
  return product?.linear && /options?$/.test(text) ? {} : { product };
}

export const productWords = remembering((text): ProductWords => {
  const key = keyOf(text);
  const own = ownProduct(key);
  if (own.product) return /^european/.test(key) ? { ...own, exercise: "european" } : own;
  if (/^american/.test(key))
    return { ...productWords(key.slice("american".length) || "vanilla"), exercise: "american" };
  for (const stem of [key, key.replace(ASSET_CLASS, "")]) {
    const name = SYSTEMS_WORDS.find(([pattern]) => pattern.test(stem))?.[1];
    const words = name ? { product: named(name) } : stem === key ? {} : productWords(stem);
    // In other systems, a European barrier option is one whose barrier is European.
    const isAtExpiry = words.exercise === "european" && words.product?.terms.knock;
    if (isAtExpiry)
      return { ...words, exercise: undefined, knock: { ...words.knock, watched: "at expiry" }, foreign: true };
    if (words.product) return { ...words, foreign: true };
  }
  return {};
});

/** How a broker margins a position, which some of them call its product or its type. */
const ACCOUNT_CODES = [
  "nrml",
  "mis",
  "cnc",
  "mtf",
  "co",
  "bo",
  "margin",
  "intraday",
  "delivery",
  "normal",
  "overnight",
  "carryforward",
];

export function isAccountCode(field: Field): boolean {
  return field.match(ACCOUNT_CODES) !== undefined;
}

/** Kinds of holding that XG does not price, and that must not be taken for stock or for an option on it. */
export function isUnpriced({ value }: Field): boolean {
  const pattern =
    /^(?:equity|index|fx)?(?:fut|futures?|fut(?:idx|stk)|fop|futures?options?|optionsonfutures|bonds?|fixedincome|bills?|futureopt|rights|convertibles?|warrants?|war|cfds?|swaps?|perpetual)$/;
  return typeof value === "string" && pattern.test(keyOf(value));
}

export function typeIn(field: Field): OptionType | undefined {
  return field.match(OPTION_TYPES, TYPE_SYNONYMS);
}

const OPENS = "(?:to)?(?:open|close|opening|closing|exempt)?";
const BUYS = new RegExp(
  `^(?:(?:we|open|close)?(?:buy|bought|long)${OPENS}|b|l|bt[oc]|bot|buyer|purchased?|(?:buyto|boughtto|short)?cover|kauf|achat|youbought.*)$`,
);
const SELLS = new RegExp(
  `^(?:(?:we|open|close)?(?:sell|sold|short|sellshort|soldshort|shortsell|shortsale)${OPENS}|s|ss|st[oc]|sld|seller|sale|write|writer|written|wrote|verkauf|vente|yousold.*)$`,
);
const sideSpelt = remembering((text) => (BUYS.test(keyOf(text)) ? 1 : SELLS.test(keyOf(text)) ? -1 : 0));

/** +1 for a word that buys, −1 for one that sells, and otherwise 0. */
export function sideIn({ value }: Field): number {
  return typeof value === "string" ? sideSpelt(value) : 0;
}
