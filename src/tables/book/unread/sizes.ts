// Headers that may hold a trade's quantity, its side, its type or the size of its contract.
import { currencyPair, isCurrency } from "../../../market/currencies";
import { UNITS, wordsOf } from "../../columns";
import { US_CONTRACT } from "../quantity";
import { sideIn, typeIn } from "../words";
import {
  type Beside,
  daysAhead,
  head,
  isFactor,
  isYes,
  lacks,
  needsQuantity,
  needsSide,
  NO_STOCK,
  numberIn,
  type Rule,
  takenForACall,
  takenForStock,
} from "./rule";

const pairOf = ({ trade, market }: Beside): ReturnType<typeof currencyPair> =>
  currencyPair(market.underlyings[trade.underlyings[0]].name);

/** +1 if a cell names its pair's first currency, −1 if its second, and otherwise 0. */
function placeInPair(at: Beside): number {
  const [pair, code] = [pairOf(at), at.cell.text().toUpperCase()];
  return code === pair?.base ? 1 : code === pair?.quote ? -1 : 0;
}

const isBesideQuantity = ({ row, cell }: Beside): boolean => Math.abs(cell.column - row.get("quantity").column) === 1;

/** As in `150` or `150 ZED`, beside a contract that was taken to be of another size. */
function isOtherSize({ cell, row, identity }: Beside): boolean {
  const size = cell.numberOrNaN() || parseFloat(cell.text());
  return (
    size > 0 && size !== (identity.listed?.symbol.us ? US_CONTRACT : 1) && size !== row.get("payout").numberOrNaN()
  );
}

/** Stock settles within this many days. */
const SETTLEMENT = 7;

export const SIZE_RULES: readonly Rule[] = [
  {
    words: /\b(?:payoff|payout|pay off|pay out|pays|cash|digital|binary)\b/,
    matters: (at) =>
      (at.product.digital || at.product.name === "touch") &&
      !at.unitsOnly &&
      at.row.get("payout").blank &&
      isFactor(at),
    advice: head("payout", "what one unit pays"),
  },
  {
    words:
      /\b(?:qty|qnty|quantity|notional|ntl|nominal|principal|positions?|posn|pos|holdings?|held|contracts|lots|size|amount|amt|units|shares|balance|volume)\b/,
    matters: (at) => needsQuantity(at) && isFactor(at),
    advice: head("quantity"),
  },
  {
    // In another system's table, any count may be the quantity.
    words:
      /^(?!.*\b(?:price|px|last|mark|close|value|spot|vol|iv|days|dte|time|year|no|number|account|acct|leg|row|line|version)\b)/,
    matters: (at) =>
      at.identity.foreign &&
      needsQuantity(at) &&
      isFactor(at) &&
      Number.isInteger(numberIn(at)) &&
      numberIn(at) !== at.row.line - at.row.section.header,
    advice: `the table has no quantity, so each trade would be one contract. ${head("quantity").replace("if", "If")}`,
  },
  {
    words: /^(?:no of |number of )?(?:lots|contracts)$/,
    matters: (at) =>
      at.row.get("multiplier").numberOrNaN() > 1 &&
      Math.abs(numberIn(at) * at.row.get("multiplier").numberOrNaN()) ===
        Math.abs(at.row.get("quantity").numberOrNaN()),
    advice:
      "the quantity is these lots times the multiplier already, and would be multiplied again. Remove the multiplier's column",
  },
  {
    words:
      /^(?:is |trade |our |txn |order )?(?:side|buy sell|long short|b s|bs|ls|direction|dir|sign)(?: flag| ind| indicator| code| type)?$/,
    matters: (at) => needsSide(at) && sideIn(at.cell) <= 0 && at.cell.numberOrNaN() !== 1 && at.cell.value !== true,
    advice: "if this says whether the trade is bought or sold, head its column side and write buy or sell",
    readsFalse: true,
  },
  {
    words: /^(?:is )?(?:buy|bought|long|sell|sold|short|writer|written)(?: flag)?$/,
    matters: (at) => needsSide(at) && (/buy|bought|long/i.test(at.cell.name) ? at.cell.value === false : isYes(at)),
    advice: "this trade would be bought. Add a column side, and write sell",
    readsFalse: true,
  },
  {
    words:
      /^(?:is |option |opt )?(?:call|put|cp|pc|c p|p c|call put|put call|phi|omega)(?: flag| ind| indicator| code| type)?$/,
    matters: (at) => takenForACall(at) && typeIn(at.cell) !== "call",
    advice: "if this says whether the option is a call or a put, head its column type and write call or put",
    readsFalse: true,
  },
  {
    words:
      /\b(?:multiplier|mult|parity|deliverable|entitlement)\b|\b(?:conversion|exercise|cover) ratio\b|^(?:cont|contract|trading|market|board) (?:size|unit|units|lot)$|^(?:shares|units) contract$/,
    matters: (at) => !at.unitsOnly && !at.product.perpetual && lacks(at, "multiplier") && isOtherSize(at),
    advice: head("multiplier", "the units in a contract"),
  },
  {
    words: /^(?:strike|barrier|expiry|tenor|maturity|qty|quantity|notional) (?:units?|type|basis|scale)$/,
    matters: (at) =>
      !at.trade.terms.initial &&
      wordsOf(at.cell.text()).some((word) => UNITS.has(word) || /^(?:delta|moneyness|relative|percentage)$/.test(word)),
    advice:
      "a column of units is not applied. Write them in the cells, as in 6M, 10m or 25D, and give percentages an initial",
  },
  {
    words: /^(?:call|put|option) (?:ccy|cur|curr|currency)$/,
    matters(at) {
      const place = placeInPair(at);
      if (/option/i.test(at.cell.name)) return place < 0;
      return place !== 0 && (place > 0 === /put/i.test(at.cell.name)) === (at.trade.terms.type === "call");
    },
    advice:
      "a type is that of the pair's first currency, and this says otherwise. A call on the second currency is a put",
    overMeasures: true,
  },
  {
    words: /^(?:buy|bought|sell|sold) (?:ccy|cur|curr|currency)$/,
    matters: (at) => at.product.linear && placeInPair(at) * (/^s/i.test(at.cell.name) ? -1 : 1) * at.trade.quantity < 0,
    advice:
      "a side is that of the pair's first currency, and this says otherwise. Give that currency's side under side",
    overMeasures: true,
  },
  {
    words: /^(?:ccy|cur|curr|currency)$/,
    matters: (at) =>
      (at.identity.foreign || lacks(at, "product")) &&
      lacks(at, "notional currency") &&
      isBesideQuantity(at) &&
      placeInPair(at) < 0,
    advice: head("notional currency", "the currency that the notional is in"),
    overMeasures: true,
  },
  {
    // A broker writes its options abroad as it does those at home.
    words: /^(?:ccy|cur|curr|currency|currency primary)$/,
    matters: ({ identity, row, cell, unitsOnly, trade }) =>
      identity.listed?.symbol.us &&
      !unitsOnly &&
      row.get("multiplier").blank &&
      isCurrency(cell.text()) &&
      cell.text() !== "USD" &&
      Math.abs(trade.quantity) === 100 * Math.abs(row.get("quantity").numberOrNaN()),
    advice: "this option is not listed in the US, so it may not be 100 units. Add a multiplier column",
    overMeasures: true,
  },
  {
    words: /\b(?:points|pts|pips)\b/,
    matters: (at) =>
      at.product.name === "forward" &&
      at.row.get("strike").blank &&
      !/f(?:or)?w|all|outright/i.test(at.row.heading("deal rate")) &&
      numberIn(at),
    advice: "forward points are not added to the rate. Give the all-in rate under strike",
  },
  {
    words: /\bfar\b/,
    matters: (at) => at.product.linear && pairOf(at),
    advice: "the far leg of a swap would be dropped. Book each leg as a forward, with its strike and expiry",
    overMeasures: true,
  },
  {
    words: /\b(?:dte|days to|strike|contract month|expir\w*|matur\w*)\b|^x$/,
    matters: takenForStock,
    advice: NO_STOCK,
  },
  {
    words: /\b(?:settle\w*|delivery|value date|val date)\b/,
    matters: (at) => takenForStock(at) && !/price|px|amount/i.test(at.cell.name) && daysAhead(at) > SETTLEMENT,
    advice: NO_STOCK,
  },
];
