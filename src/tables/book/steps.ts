// What there is to read and to check for one product under one header. It is worked out once, and serves each such row.
import type { Product } from "../../products/product";
import type { TermName } from "../../products/trade";
import { readOptionType, refuseUnused, TERM_NAMES, type TermColumn, TERMS } from "../terms";
import type { BookRow } from "./columns";
import type { Entry, Step } from "./entry";
import { readExerciseStyle } from "./exercise";
import { applyInitial } from "./initial";
import { hasKnockColumns, readKnocking, refuseKnocking } from "./knocking";
import { isNamedStrike, readNamedStrike, refuseCashRebate, refuseSharesOfSpot } from "./levels";
import { refuseDoubtfulPayoff } from "./payoff";
import { convertNotional, readSize } from "./quantity";
import { productWords, typeIn } from "./words";

export interface Steps {
  /** Each reads cells of its own, so that a fault in one hides no fault in another. */
  reading: Step[];
  /** These take the whole trade, or the market, and each rests on those before it. */
  settling: Step[];
}

/** Each of these may take several cells, and has a step of its own. */
const READ_APART: readonly TermName[] = ["type", "exercise", "knock", "initial"];

function readType({ row, trade: { terms }, identity: { product, type: named, listed, foreign } }: Entry): void {
  const field = row.get("type");
  if (
    named &&
    field.isSet &&
    (typeIn(field) ? typeIn(field) !== named : productWords(field.text()).product !== product)
  )
    field.fail(`the ${listed ? `symbol ${listed.field.text()}` : "product"} says that it is a ${named}`);
  terms.type = named ?? (field.blank ? undefined : readOptionType(field));
  if (terms.type) return;
  if (!field.absent || foreign || /^(?:option )?type$/i.test(row.heading("product")))
    field.fail(`the product ${product.name} needs its type, call or put`);
  row.titles
    .find(({ value }) => /\bputs?\b/i.test(String(value)))
    ?.fail("these options would be calls, so add a type column");
  terms.type = "call";
}

function termReader(term: TermName, product: Product): Step {
  const { header } = TERMS[term];
  const { read }: TermColumn<unknown> = TERMS[term];
  return ({ row, trade, market }) => {
    const terms = trade.terms as Record<string, unknown>;
    const field = row.get(header);
    if (!field.blank) {
      const value = read(field, market, product);
      if (value !== undefined) terms[term] = value;
    } else if (product.terms[term] === "required") {
      // A blank coupon is a coupon of nothing. For the other terms, 0 has no meaning.
      if (term === "coupon" && !field.absent) terms.coupon = 0;
      else field.fail(`the product ${product.name} needs its ${header}`);
    }
  };
}

/** A strike may also come from a symbol or an FX deal's rate. One such as `ATM` waits for the rest of the trade. */
function strikeReader(product: Product): Step {
  const readLevel = termReader("strike", product);
  return (entry) => {
    const {
      row,
      trade,
      identity: { listed },
    } = entry;
    const field = row.get("strike");
    if (listed) {
      const strike = (trade.terms.strike = listed.symbol.strike);
      if (field.isSet && Math.abs(field.positive() / strike - 1) > 1e-9)
        field.fail(`the symbol ${listed.field.text()} is struck at ${strike}. Mend one of the two`);
    } else if (field.blank && product.linear && row.has("deal rate"))
      trade.terms.strike = row.get("deal rate").positive();
    else if (!isNamedStrike(field)) readLevel(entry);
  };
}

function unusedTermGuard(term: TermName, product: Product): Step {
  return ({ row, trade, market }) => {
    const field = row.get(TERMS[term].header);
    if (!field.blank) refuseUnused(term, field, trade, market, product);
  };
}

function refuseWeights({ row, trade: { terms, underlyings } }: Entry): void {
  if (terms.weights && terms.weights.length !== underlyings.length)
    row.get("weights").fail(`it must list a weight for each of the ${underlyings.length} underlyings, as in 0.6; 0.4`);
}

function refuseProductsFault({ row, trade, identity, market }: Entry): void {
  const fault = identity.product.fault!(trade, market);
  if (!fault) return;
  const { column, advice } = fault;
  const field = row.get(column === "expiry" || column === "underlying" ? column : TERMS[column].header);
  (column === "knock" && field.blank && row.has("barrier type") ? row.get("barrier type") : field).fail(advice);
}

export function stepsFor(row: BookRow, product: Product): Steps {
  const { terms } = product;
  const others = TERM_NAMES.filter((term) => !READ_APART.includes(term));
  const own = others.filter((term) => terms[term] === "required" || (terms[term] && row.has(TERMS[term].header)));
  const unused = others.filter((term) => !terms[term] && term !== "strike" && row.has(TERMS[term].header));
  const reading = [
    readSize,
    terms.type && readType,
    ...own.map((term) => (term === "strike" ? strikeReader(product) : termReader(term, product))),
    terms.knock ? readKnocking : hasKnockColumns(row) && refuseKnocking,
    // Whether another product's term may be passed over depends on this one's own.
    ...unused.map((term) => unusedTermGuard(term, product)),
    !product.perpetual && readExerciseStyle,
  ];
  const settling = [
    row.has("weights") && refuseWeights,
    row.has("initial") && applyInitial,
    !product.strikeIsVol && refuseSharesOfSpot,
    terms.strike && readNamedStrike,
    row.has("rebate") && refuseCashRebate,
    row.has("quantity") && convertNotional,
    product.fault && refuseProductsFault,
    terms.payoff && refuseDoubtfulPayoff,
  ];
  const isStep = (step: unknown): step is Step => typeof step === "function";
  return { reading: reading.filter(isStep), settling: settling.filter(isStep) };
}
