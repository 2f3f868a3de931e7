import type { Market } from "../market/market";
import type { Product } from "../products/product";
import { AT_EXPIRY, OPTION_TYPES, type OptionType, type TermName, type Terms } from "../products/trade";
import type { Trade } from "../products/trade";
import { CAPACITY } from "./capacity";
import type { Field } from "./field";
import { readKnock } from "./knocks";

export const TYPE_SYNONYMS: Record<string, OptionType> = {
  c: "call",
  ce: "call",
  calls: "call",
  calloption: "call",
  p: "put",
  pe: "put",
  puts: "put",
  putoption: "put",
};

const PAID = ["expiry", "hit"] as const;
const PAID_SYNONYMS: Record<string, (typeof PAID)[number]> = {
  atexpiry: "expiry",
  maturity: "expiry",
  atmaturity: "expiry",
  deferred: "expiry",
  athit: "hit",
  touch: "hit",
  attouch: "hit",
  immediate: "hit",
};

export function readOptionType(field: Field): OptionType {
  return field.choice(OPTION_TYPES, TYPE_SYNONYMS);
}

const EXERCISES = ["european", "american"] as const;
const EXERCISE_SYNONYMS: Record<string, (typeof EXERCISES)[number]> = {
  e: "european",
  eu: "european",
  eur: "european",
  euro: "european",
  a: "american",
  am: "american",
  amer: "american",
};

/** The style of exercise that a cell names, if any. */
export function styleIn(field: Field): string | undefined {
  return field.match([...EXERCISES, "bermudan"], EXERCISE_SYNONYMS);
}

/** Undefined for European exercise, which a blank means too. */
export function readExercise(field: Field): Terms["exercise"] {
  return field.blank || field.choice(EXERCISES, EXERCISE_SYNONYMS) === "european" ? undefined : "american";
}

export interface TermColumn<T> {
  header: string;
  /** Reads a field that is filled, or that the product requires. Undefined means that it says "none". */
  read(field: Field, market: Market, product: Product): T | undefined;
  /** Whether a filled cell may be passed over on a product that has no such term. It may not, if this is absent. */
  idle?(field: Field, trade: Trade, market: Market, product: Product): boolean;
}

const positive = (field: Field): number => field.positive();
const time = (field: Field, market: Market): number => field.signedTime(market);
const isOne = (field: Field): boolean => field.numberOrNaN() === 1;
const isContinuous = (field: Field): boolean =>
  field.match(["continuous", "continuously", "cont", "american"]) !== undefined;
const isAtExpiry = (field: Field): boolean =>
  field.match(["expiry", "at expiry", "maturity", "at maturity", "expiry only", "european"]) !== undefined;

export const DAILY = 1 / 252;

function readMonitoring(field: Field): number | undefined {
  if (isContinuous(field)) return undefined;
  if (isAtExpiry(field)) return AT_EXPIRY;
  const named = { daily: DAILY, weekly: 7 / 365, monthly: 1 / 12, quarterly: 1 / 4 };
  const word = field.match(Object.keys(named) as (keyof typeof named)[]);
  return word ? named[word] : field.period() || undefined;
}

/** Users keep the dates on which trades began and end, with or without an `asof` to count them from. */
function isUndated(field: Field, market: Market): boolean {
  return market.asof === undefined && field.isDate();
}

/** How each term is read, in the order that a book is written. */
export const TERMS = {
  type: { header: "type", read: readOptionType, idle: () => true },
  strike: {
    header: "strike",
    read: (field, _, product) => (product.signedStrike ? field.sized() : field.positive()),
    idle: () => true,
  },
  exercise: { header: "exercise", read: readExercise },
  initial: { header: "initial", read: (field) => field.numbers() },
  weights: { header: "weights", read: (field) => field.numbers(), idle: isOne },
  knock: { header: "knock", read: (field) => readKnock(field) },
  barrier: { header: "barrier", read: positive },
  upperBarrier: { header: "upper barrier", read: positive },
  rebate: { header: "rebate", read: (field) => field.nonNegative() },
  hit: { header: "hit", read: (field) => field.boolean() || undefined, idle: (field) => !field.boolean() },
  monitoring: {
    header: "monitoring",
    read: readMonitoring,
    idle: (field, _, __, { terms }) => (terms.extreme ? isContinuous(field) : !terms.barrier || isAtExpiry(field)),
  },
  paid: {
    header: "paid",
    read: (field) => field.choice(PAID, PAID_SYNONYMS),
    // A knock-out's rebate is always paid at the hit, and all else at expiry.
    idle: (field, { terms }) => {
      const paid = field.match(PAID, PAID_SYNONYMS);
      if (paid === undefined || (terms.knock && !terms.rebate)) return true;
      return paid === (terms.knock?.endsWith("out") ? "hit" : "expiry");
    },
  },
  start: {
    header: "start",
    read: time,
    idle(field, trade, market, { linear, terms, name }) {
      if (linear) return true;
      const hasStarted = isUndated(field, market) || time(field, market) < 0;
      if (hasStarted && terms.extreme && trade.terms.extreme === undefined)
        field.fail(`a ${name} that has started needs its lowest or highest spot so far, in the column extreme`);
      return hasStarted || time(field, market) === 0;
    },
  },
  end: {
    header: "end",
    read: time,
    idle: (field, { expiry }, market, { linear, terms }) =>
      linear || (isUndated(field, market) ? !terms.barrier : time(field, market) >= expiry),
  },
  extreme: { header: "extreme", read: positive },
  rung: { header: "rung", read: positive },
  power: { header: "power", read: positive, idle: isOne },
  fixings: { header: "fixings", read: (field) => field.integer(1, CAPACITY.fixings), idle: isOne },
  soFar: { header: "so far", read: positive },
  fixed: { header: "fixed", read: (field) => field.boolean(), idle: () => true },
  payoff: {
    header: "payoff",
    read: (field) => field.text() || field.fail("it must be a formula, such as MAX(S1-100,0)"),
    // A column of the user's own may hold what each trade has paid.
    idle: (field) => !Number.isNaN(field.numberOrNaN()),
  },
  callLevel: { header: "call level", read: positive },
  coupon: { header: "coupon", read: (field) => field.rate() },
} as const satisfies { [Name in TermName]-?: TermColumn<NonNullable<Terms[Name]>> };

export const TERM_NAMES = Object.keys(TERMS) as TermName[];

/** Refuses a filled term that the product would drop, unless the trade means the same without it. */
export function refuseUnused(term: TermName, field: Field, trade: Trade, market: Market, product: Product): void {
  const { header, idle }: TermColumn<unknown> = TERMS[term];
  if (!field.isSet) return;
  if (idle?.(field, trade, market, product)) return;
  field.fail(`the product ${product.name} has no ${header}. Leave it blank, or choose a product that has one`);
}
