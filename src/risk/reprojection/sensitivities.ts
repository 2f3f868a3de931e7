import { checkpoint } from "../../budget";
import { compile, type Program } from "../../formula/compile";
import { gradient } from "../../formula/differentiate";
import { input } from "../../formula/expression";
import { substitute } from "../../formula/graph";
import { blendAt, levelAt, quotesOn } from "../../market/curves";
import { type Curve, CURVES, type Market } from "../../market/market";
import { type Quote, type Quotes, withQuote } from "../../market/quotes";
import { type Quoting, SMILE_INPUTS, smileFormulas, smileInputs } from "../../market/smile";
import type { Contract, Derivative, Variable } from "../../products/contract";
import { family, shapeCache } from "../../products/family";
import { type Book, SAME_DATE, type Trade } from "../../products/trade";
import { exercisesEarly } from "../../valuation/american/exercise";
import { bind } from "../../valuation/bind";
import { inputNames, pairsAmong, valueGraph } from "../../valuation/graph";
import { isNumerical } from "../../valuation/method";
import { contractOf, quotingFor, tradeDerivatives, tradeValue } from "../../valuation/pricer";

const FLAT_CURVES = ["vol", "rate", "yield"] as const;
const PER_ASSET = 1 + FLAT_CURVES.length;

/** The variables of a price on a flat market: each underlying's spot and curves, then the correlations. */
const variablesOf = family((count: number): Variable[] => [
  ...Array.from({ length: count }, (_, i) =>
    (["spot", ...FLAT_CURVES] as const).map((name): Variable => `${name}${i}`),
  ).flat(),
  ...pairsAmong(count).map(([i, j]): Variable => `correlation${i},${j}`),
]);

const programs = shapeCache<Program>();

/** The price, its derivatives to `variablesOf`, and those to the quotes that make its smile: all in one reverse sweep. */
function sweepFor(contract: Contract, count: number, expiring: boolean, quoting?: Quoting): Program {
  return programs(contract.shape, `${count} ${expiring} ${quoting}`, () => {
    let value = valueGraph(contract, count, { expiring, smile: quoting && "strike" });
    if (quoting) [value] = substitute([value], smileFormulas(quoting));
    const variables = [...variablesOf(count), ...(quoting ? ["spot", ...CURVES] : [])];
    // The smile's inputs come last, where they take the place of its terms of the same names.
    const names = [...inputNames(contract, count), ...(quoting ? SMILE_INPUTS : [])];
    return compile([value, ...gradient(value, variables.map(input))], names);
  });
}

/** A smile's column of zeros leaves the market flat, but the price still has a derivative to it. */
function quotingsOf(trade: Trade, market: Market): Quoting[] {
  const quoting = quotingFor(trade, market);
  if (quoting) return [quoting];
  if (trade.underlyings.length > 1 || trade.expiry === Infinity) return [];
  const underlying = market.underlyings[trade.underlyings[0]];
  const quotes = (...curves: Curve[]): boolean => curves.some((curve) => quotesOn(underlying, curve).length > 0);
  const quotings: Quoting[] = quotes("skew", "smile") ? ["parabola"] : [];
  return quotes("rr25", "bf25") ? [...quotings, underlying.convention] : quotings;
}

/** Adds sensitivities to a list that runs over some quotes. */
class Ledger {
  constructor(
    private readonly market: Market,
    private readonly quotes: Quotes,
    private readonly totals: Float64Array,
  ) {}

  /** Passes a derivative to a curve's level at `time` on to the two pillars that make that level. */
  addCurve(row: number, curve: Curve, time: number, amount: number): void {
    const underlying = this.market.underlyings[row];
    const pillars = quotesOn(underlying, curve);
    if (pillars.length === 0) return;
    const first = this.quotes.first.get(row)![curve];
    const { left, right, leftWeight, rightWeight } = blendAt(underlying, curve, time);
    const level = curve === "vol" && left < right ? levelAt(underlying, curve, time) : 0;
    this.totals[first + left] += amount * leftWeight * (level ? pillars[left].level / level : 1);
    this.totals[first + right] += amount * rightWeight * (level ? pillars[right].level / level : 1);
  }

  addSpot(row: number, amount: number): void {
    this.totals[this.quotes.first.get(row)!.spot] += amount;
  }

  /** `slopes` are to `variablesOf` the trade, after its price. */
  addFlat({ underlyings: rows, expiry, quantity }: Trade, slopes: Float64Array): void {
    let at = 1;
    for (const row of rows) {
      this.addSpot(row, quantity * slopes[at++]);
      for (const curve of FLAT_CURVES) this.addCurve(row, curve, expiry, quantity * slopes[at++]);
    }
    for (let i = 0; i < rows.length; i++)
      for (let j = i + 1; j < rows.length; j++)
        this.totals[this.quotes.pairAt(rows[i], rows[j])] += quantity * slopes[at++];
  }
}

const firstDerivatives = family((count: number): Derivative[] => [
  [],
  ...variablesOf(count).map((variable) => [variable]),
]);

const BUMP = 1e-4;

/** A lattice or an exercise boundary has no graph to sweep. Its flat derivatives serve where a quote is the only one on its curve. */
function addNumerical(trade: Trade, market: Market, quotes: Quotes, totals: Float64Array): number {
  const slopes = tradeDerivatives(trade, market, firstDerivatives(trade.underlyings.length), { sticky: "moneyness" });
  const value = trade.quantity * slopes[0];
  const own = new Float64Array(totals.length);
  new Ledger(market, quotes, own).addFlat(trade, slopes);
  const smiled = quotingFor(trade, market) !== undefined;
  const needsBump = (quote: Quote): boolean => {
    if (quote.kind === "spot" || quote.kind === "correlation" || !trade.underlyings.includes(quote.row)) return false;
    const pillars = quotesOn(market.underlyings[quote.row], quote.kind);
    if (quote.pillar > 0 && pillars[quote.pillar - 1].tenor >= trade.expiry) return false;
    return FLAT_CURVES.some((curve) => curve === quote.kind)
      ? smiled || pillars.length > 1
      : trade.underlyings.length === 1;
  };
  quotes.list.forEach((quote, i) => {
    const at = (shift: number): number => tradeValue(trade, withQuote(market, quote, shift));
    totals[i] += needsBump(quote) ? (at(BUMP) - at(-BUMP)) / (2 * BUMP) : own[i];
  });
  return value;
}

/**
 * Adds a trade's derivative to each of `quotes`, which must cover its underlyings, and gives its value. A quote moves
 * as its cell would, so the smile follows the forward.
 */
export function addSensitivities(
  trade: Trade,
  contract: Contract,
  market: Market,
  quotes: Quotes,
  totals: Float64Array,
): number {
  checkpoint(4);
  const { underlyings: rows, expiry, quantity } = trade;
  const expiring = expiry <= SAME_DATE;
  if ((isNumerical(contract) && !expiring) || (contract.exercise && exercisesEarly(trade, market)))
    return addNumerical(trade, market, quotes, totals);

  const ledger = new Ledger(market, quotes, totals);
  const inputs = bind(trade, contract, market, 0);
  const [quoting, second] = expiring ? [] : quotingsOf(trade, market);
  const sweep = (each?: Quoting): Float64Array =>
    sweepFor(contract, rows.length, expiring, each).run(
      each ? inputs.concat(smileInputs(market.underlyings[rows[0]], each, expiry)) : inputs,
    );
  const addSmile = (slopes: Float64Array, curves: readonly Curve[]): void => {
    for (const curve of curves)
      ledger.addCurve(rows[0], curve, expiry, quantity * slopes[2 + PER_ASSET + CURVES.indexOf(curve)]);
  };

  if (second) addSmile(sweep(second), ["rr25", "bf25"]);
  const slopes = sweep(quoting);
  ledger.addFlat(trade, slopes);
  if (quoting) {
    ledger.addSpot(rows[0], quantity * slopes[1 + PER_ASSET]);
    addSmile(slopes, CURVES);
  }
  return quantity * slopes[0];
}

export function bookSensitivities(book: Book, market: Market, quotes: Quotes): Float64Array {
  const totals = new Float64Array(quotes.list.length);
  for (const trade of book) addSensitivities(trade, contractOf(trade, market), market, quotes, totals);
  return totals;
}
