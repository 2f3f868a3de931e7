import { refuse } from "../src/errors";
import { sumOf } from "../src/math/sum";
import type { Book, Trade } from "../src/products/trade";
import { ownCandidates } from "../src/risk/replication/candidates";
import { carrLegs } from "../src/risk/replication/carr";
import { dekLegs } from "../src/risk/replication/dek";
import { fittedLegs } from "../src/risk/replication/fit";
import { type Leg, withSpreads } from "../src/risk/replication/legs";
import { replicatingLegs } from "../src/risk/replication/replicate";
import { stripVariance } from "../src/risk/replication/variance-strip";
import { unwinder } from "../src/risk/replication/unwind";
import {
  choiceOption,
  flagOption,
  getOption,
  optional,
  type OptionSpec,
  readBook,
  type Adding,
  readBookInputs,
  readOptions,
  readScalar,
  refuseAbove,
  writeReport,
  writeTable,
} from "../src/tables";
import { isAuto, readSmile, readStrikes, readUnwindScenarios, writeLegs } from "../src/tables/static-hedges";

const MOST_LEGS = 40_000;
const MOST_STEPS = 1000;
const MOST_CANDIDATES = 500;
/** Scenarios × the trades or legs that are valued in each. */
const MOST_UNWINDS = 5_000_000;

/** A width in points of spot, or with a % sign as a share of each strike. */
const digitalsOption = optional((field) => {
  const width = field.nonNegative();
  const relative = String(field.value).includes("%");
  return width > 0 ? (strike: number): number => (relative ? width * strike : width) : undefined;
});

/** With `opposite`, the legs are what the book's holder should trade, and the gains are theirs. */
function readHedged<Spec extends OptionSpec>(
  book: unknown,
  market: unknown,
  options: unknown,
  spec: Spec,
  adding?: Adding,
): ReturnType<typeof readBookInputs<Spec>> {
  const inputs = readBookInputs(book, market, options, { ...spec, opposite: flagOption }, adding);
  if (!inputs.options.opposite) return inputs;
  return { ...inputs, book: inputs.book.map((trade) => ({ ...trade, quantity: 0 - trade.quantity })) };
}

function legsOf(book: Book, hedge: (trade: Trade) => Leg[], widthAt?: (strike: number) => number): Leg[] {
  let count = 0;
  return book.flatMap((trade) => {
    const legs = widthAt ? withSpreads(hedge(trade), widthAt) : hedge(trade);
    refuseAbove(MOST_LEGS, (count += legs.length), "legs", "book");
    return legs;
  });
}

/**
 * Carr's static hedge of barriers, touches, ladders and lookbacks, as a book. Whoever sold the trade buys these legs.
 * @customfunction CARR CARR
 * @param book The trades, a row each.
 * @param market The market table.
 * @param [options] digitals=0.5 (or 1%) books each digital as a spread that wide; drift=hedge (default) or ignore; opposite=true gives the legs that the book's holder trades.
 * @example =XG.CARR({"product","underlying","knock","strike","barrier","expiry";"barrier","A","up-out",100,110,"3M"}, market)
 */
export function carr(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const inputs = readHedged(
    book,
    market,
    options,
    {
      digitals: digitalsOption,
      drift: choiceOption(["hedge", "ignore"]),
    },
    { apart: true },
  );
  const withDrift = inputs.options.drift === "hedge";
  return writeLegs(
    legsOf(inputs.book, (trade) => carrLegs(trade, inputs.market, { withDrift }), inputs.options.digitals),
    inputs.market,
  );
}

/**
 * Derman, Ergener and Kani's static hedge of single, double and partial barriers: options struck on the barrier, as a book.
 * @customfunction DEK DEK
 * @param book The trades, a row each.
 * @param market The market table.
 * @param [options] steps=12 is the number of expiries; digitals=0.5 (or 1%) books each digital as a spread that wide; opposite=true gives the legs that the book's holder trades.
 * @example =XG.DEK({"product","underlying","knock","strike","barrier","expiry";"barrier","A","down-out",100,95,"3M"}, market, "steps=6")
 */
export function dek(book: unknown[][], market: unknown[][], options?: unknown[][]): unknown[][] {
  const inputs = readHedged(
    book,
    market,
    options,
    {
      digitals: digitalsOption,
      steps: optional((field) => field.integer(1, MOST_STEPS), 12),
    },
    { apart: true },
  );
  const { steps, digitals } = inputs.options;
  refuseAbove(MOST_LEGS, steps * inputs.book.filter(({ terms }) => terms.knock).length, "legs", "book");
  return writeLegs(
    legsOf(inputs.book, (trade) => dekLegs(trade, inputs.market, steps), digitals),
    inputs.market,
  );
}

/**
 * The mix of candidates that unwinds best across some scenarios, and pays what the trade does if it is never touched.
 * @customfunction STATIC.FIT STATIC.FIT
 * @param book The barrier trade.
 * @param market The market table.
 * @param candidates A book of the European options to choose from, or "auto" for Carr's legs and DEK's at three dates.
 * @param scenarios As for XG.UNWIND.
 * @param [options] opposite=true gives the legs that the book's holder trades; expired=skip; repair=true.
 * @example =XG.STATIC.FIT({"product","underlying","knock","strike","barrier","expiry";"barrier","A","down-out",100,95,"3M"}, market, {"product","underlying","strike","expiry";"call","A",100,"3M";"put","A",95,"3M";"put","A",90,"3M"}, {"time left","skew";"1M",0;"3M",0;"3M",-0.1})
 */
export function staticFit(
  book: unknown[][],
  market: unknown[][],
  candidates: unknown[][],
  scenarios: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readHedged(book, market, options, {});
  const visits = readUnwindScenarios(scenarios, inputs.book, inputs.market);
  const offered = isAuto(candidates)
    ? ownCandidates(inputs.book, inputs.market)
    : readBook(candidates, inputs.market, { ...inputs.shared, argument: "candidates", unitsOnly: true });
  refuseAbove(MOST_CANDIDATES, offered.length, "candidates", "candidates");
  refuseAbove(
    MOST_UNWINDS / 10,
    visits.length * (offered.length + inputs.book.length),
    "scenarios × candidates",
    "scenarios",
  );
  return writeLegs(fittedLegs(inputs.book, offered, inputs.market, visits), inputs.market);
}

/**
 * What a static hedge gains or loses when spot touches the barrier and it is unwound. The worst gain is the reserve to hold.
 * @customfunction UNWIND UNWIND
 * @param book The barrier trade.
 * @param legs Its hedge, as XG.CARR, XG.DEK or XG.STATIC.FIT gives it.
 * @param market The market table.
 * @param scenarios A row each: name, time left, vol, skew, smile, rate, drift and, where there are several, barrier. An absent column takes the market's value. The columns life left, vol multiple and skew shift are relative, and suit any trade.
 * @param [options] opposite=true for legs that were made with it; expired=skip; repair=true.
 * @example =XG.UNWIND({"product","underlying","knock","strike","barrier","expiry";"barrier","A","down-out",100,95,"3M"}, {"product","underlying","strike","expiry","quantity";"call","A",100,"3M",1;"put","A",90.25,"3M",-1.0526}, market, {"name","time left","skew";"flat","3M",0;"skewed","3M",0.1})
 */
export function unwind(
  book: unknown[][],
  legs: unknown[][],
  market: unknown[][],
  scenarios: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readHedged(book, market, options, {});
  const hedge = readBook(legs, inputs.market, { ...inputs.shared, argument: "legs" });
  const visits = readUnwindScenarios(scenarios, inputs.book, inputs.market);
  refuseAbove(MOST_UNWINDS, visits.length * (hedge.length + inputs.book.length), "scenarios × legs", "scenarios");
  const valuesOf = unwinder(inputs.book, inputs.market, visits);
  const [trades, hedges] = [valuesOf(inputs.book, "book").map(sumOf), valuesOf(hedge, "legs").map(sumOf)];
  return writeTable(
    ["name", "legs", "trade", "gain"],
    visits.map(({ name }, s) => ({ name, legs: hedges[s], trade: trades[s], gain: hedges[s] - trades[s] })),
  );
}

/**
 * Cash, a forward and vanillas that copy a European payoff on one underlying, or a variance swap, as a book.
 * @customfunction REPLICATE REPLICATE
 * @param book The trades, a row each.
 * @param market The market table.
 * @param strikes The strikes that can be traded. The copy is exact at each of them, and straight in between.
 * @param [options] expired=skip; repair=true.
 * @example =XG.REPLICATE({"product","underlying","strike","expiry";"log contract","A",100,"1Y"}, market, {60,80,100,120,140})
 */
export function replicate(
  book: unknown[][],
  market: unknown[][],
  strikes: unknown[][],
  options?: unknown[][],
): unknown[][] {
  const inputs = readBookInputs(book, market, options, {}, { apart: true });
  const levels = readStrikes(strikes);
  return writeLegs(
    legsOf(inputs.book, (trade) => replicatingLegs(trade, inputs.market, levels)),
    inputs.market,
  );
}

/**
 * A variance swap's fair strike, from a strip of options at exactly the given strikes.
 * @customfunction VARSWAP VARSWAP
 * @param strikes A row or a column, reaching about three standard deviations each side of the forward.
 * @param vols The implied vol at each strike.
 * @param spot The underlying's price.
 * @param expiry Years, or a tenor such as 3M.
 * @param [rate] The interest rate, continuously compounded.
 * @param [dividendYield] The dividend yield, or the foreign rate.
 * @param [options] get=<label> for one value.
 * @example =XG.VARSWAP({70,80,90,100,110,120,130}, {0.26,0.24,0.22,0.2,0.19,0.18,0.18}, 100, "3M", 5%)
 */
export function varSwap(
  strikes: unknown[][],
  vols: unknown[][],
  spot: unknown,
  expiry: unknown,
  rate?: unknown,
  dividendYield?: unknown,
  options?: unknown[][],
): unknown[][] {
  const { get } = readOptions(options, { get: getOption });
  const smile = readSmile(strikes, vols);
  const time = readScalar(expiry, "expiry").timeAhead();
  const carry = readScalar(rate, "rate").rate() - readScalar(dividendYield, "yield").rate();
  const forward = readScalar(spot, "spot").positive() * Math.exp(carry * time);
  if (forward < smile.strikes[0] || forward > smile.strikes[smile.strikes.length - 1])
    refuse(
      "strikes",
      `they must reach both sides of the forward, ${Number(forward.toPrecision(6))}. Give them in the units of spot`,
    );
  const variance = stripVariance(smile.strikes, smile.vols, forward, time);
  return writeReport(
    [
      ["fair variance", variance],
      ["fair vol", Math.sqrt(variance)],
    ],
    get,
  );
}
