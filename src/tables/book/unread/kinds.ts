// Words in a cell, or in a title, that name a kind of trade.
import { AT_EXPIRY } from "../../../products/trade";
import { conflictOf, knockWords } from "../../knocks";
import { exerciseCell } from "../exercise";
import { suggestsAnOption, symbolIn } from "../symbols";
import { isUnpriced, productWords } from "../words";
import { ADD_HIT, type Beside, head, isOption, NO_STOCK, type Rule, takenForACall, takenForStock } from "./rule";

/** A kind of option, and whether a trade is of that kind. */
const kind = (words: RegExp, fits: (at: Beside) => unknown, advice: string): Rule => ({
  words,
  matters: (at) => isOption(at) && !fits(at),
  advice,
});
const asProduct = (name: string): string => `the trade is not booked as one. If it is one, write ${name} under product`;

function agreesWithKnock({ trade, product, cell }: Beside): boolean {
  const { knock, monitoring } = trade.terms;
  if (!knock) return Boolean(product.terms.barrier);
  const booked = { ...knockWords(knock), watched: monitoring === AT_EXPIRY ? "at expiry" : "always" } as const;
  return !conflictOf(booked, knockWords(cell.text()) ?? {});
}

/** Whether a cell's column, or its title, is one that would say what a trade is. */
const saysWhat = ({ cell }: Beside): boolean =>
  /product|instrument|structure|payoff|kind|type|class|categ|^$/i.test(cell.name);

/** Each is tried on the `keyOf` a cell, without a closing `call`, `option` or plural. */
export const KIND_RULES: readonly Rule[] = [
  kind(
    /^(?:digi|digital|binary|binarie|cashornothing)$/,
    ({ product }) => product.digital || product.name === "touch",
    asProduct("binary"),
  ),
  kind(/^(?:asian|arithmetic|averageprice|averagerate)$/, ({ product }) => product.terms.soFar, asProduct("asian")),
  kind(/^lookback$/, ({ product }) => product.terms.extreme, asProduct("lookback")),
  kind(/^quanto$/, ({ product }) => /quanto/.test(product.name), asProduct("quanto")),
  kind(
    /^(?:double)?(?:one|no)touch$/,
    ({ product, cell, trade }) =>
      product.name === "touch" &&
      !/double/i.test(cell.text()) &&
      /^no/i.test(cell.text()) === trade.terms.knock!.endsWith("out"),
    "a one-touch is the product touch with a knock of up-in or down-in, and a no-touch has up-out or down-out",
  ),
  kind(
    /^(?:(?:single|double)?barrier|[aedr]?k[io]|(?:reverse|double)?knock(?:in|out)|(?:up|down)(?:and)?(?:in|out))$/,
    agreesWithKnock,
    "the trade is not booked with such a barrier. Write barrier under product, with its knock and barrier",
  ),
  kind(
    /^(?:knocked(?:in|out)?|k[io]e?d|triggered|breached|touched)$/,
    ({ trade }) => !trade.terms.knock || trade.terms.hit,
    ADD_HIT,
  ),
  kind(
    /^(?:average|avg|floating)strike$|^floating$/,
    ({ product, trade, cell }) =>
      product.terms.extreme ? !trade.terms.strike : !product.terms.soFar && !/strike/i.test(cell.text()),
    "only a lookback may have a floating strike, by leaving its strike blank. The product asian pays on the average price, against a fixed strike",
  ),
  kind(
    /^fixed(?:strike)?$/,
    ({ product, trade }) => !product.terms.extreme || trade.terms.strike,
    "a lookback with a fixed strike needs it under strike",
  ),
  kind(/^geometric/, () => false, "the product asian takes an arithmetic average, and no product a geometric one"),
  kind(
    /^(?:asset|physical)$/,
    ({ product }) => !product.digital,
    "a binary pays cash. For one that pays the asset, write a custom payoff",
  ),
  kind(
    /^(?:assetornothing|bermudan|parisian|cliquet|compound|chooser|tarf|tarn|[ad]e?c+umulator|swaption|phoenix|rangeaccrual|forwardstart(?:ing)?)$/,
    () => false,
    "XG has no such product or exercise. A payoff at expiry can be typed under payoff, for the product custom",
  ),
  kind(
    /^(?:straddle|strangle|(?:call|put)spread|collar|riskreversal|butterfly|seagull)$/,
    (at) => !at.identity.foreign || at.identity.listed || !saysWhat(at),
    "this row would be one option. Book each leg on a row of its own, with its product",
  ),
  {
    words: /^(?:american|european|earlyexercise)$/,
    matters({ trade: { terms }, row, identity, cell }) {
      // A barrier is called American when it is always watched.
      if (!terms.type || terms.knock || exerciseCell(row, identity)) return false;
      return !/european/i.test(cell.text()) !== (terms.exercise === "american");
    },
    advice: "if this is how the option is exercised, say so in a column headed exercise",
  },
  {
    words: /^\D{3,30}$/,
    matters(at) {
      if (!at.identity.foreign || !saysWhat(at)) return false;
      const named = productWords(at.cell.text()).product;
      if (isUnpriced(at.cell) || !named) return isUnpriced(at.cell);
      // Cash and spot are kinds of account too, and equity is an option's asset class.
      const isVague =
        named.name === "cash" || named.name === "stock" || (named.name === "vanilla" && !at.product.linear);
      return !isVague && named !== at.product;
    },
    advice: head("product"),
  },
];

/** Each is tried on every text, even a description or a comment. */
export const DESCRIPTION_RULES: readonly Omit<Rule, "words">[] = [
  {
    matters: ({ product, identity, cell }) =>
      product.name === "forward" && identity.foreign && /^(?:call|put)$/i.test(cell.text()),
    advice: "this row would be read as a forward. Give it a product, with its type, strike and expiry",
  },
  {
    matters: (at) =>
      takenForStock(at) && (suggestsAnOption(at.cell) || /^(?:call|put)$|\d ?% .*\b20\d\d\b/i.test(at.cell.text())),
    advice: NO_STOCK,
  },
  {
    matters: (at) =>
      takenForACall(at) &&
      (/^put$/i.test(at.cell.text()) ||
        symbolIn(at.cell)?.type === "put" ||
        (/\bput\b/i.test(at.cell.text()) && suggestsAnOption(at.cell))),
    advice: "this option would be a call, so head this column type",
  },
];
