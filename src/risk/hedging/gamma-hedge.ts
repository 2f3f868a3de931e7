import { Differentiator } from "../../formula/differentiate";
import { type Expr, input, select } from "../../formula/expression";
import type { Column, Pass } from "../../formula/simd/lanes";
import { productNamed } from "../../products/catalogue";
import { dealingCost, struckAt } from "./dealing";
import { type Account, Holding } from "./holding";
import { type Instrument, LARGEST_RATIO } from "./instruments";
import { type Form, pathValue, perShape } from "./kernels";
import type { Scenario } from "./scenario";

/** A mismatch is not worth a trade if a move of 100% would turn it into less than this share of the option's notional. */
const NEGLIGIBLE = 1e-6;

/** One option at a strike: its value, its gamma, and what it costs to deal. */
function quoteAt(form: Form, digital: boolean, strike: Expr): { value: Expr; gamma: Expr; cost: Expr } {
  const [unit, spot] = [pathValue(form), input("spot0")];
  const gamma = new Differentiator().derive(unit, spot, spot);
  const [value, cost] = [unit, dealingCost(unit, digital)].map((formula) => struckAt(formula, strike));
  return { value, gamma: struckAt(gamma, strike), cost };
}

/**
 * Opens the hedge at the size `given`, or else matches the trade's gamma on the paths where it is off by the trigger.
 * The opening premium is the same on every path, so it is left to be paid in double precision.
 */
function dealing(form: Form, digital: boolean, rolls: boolean): Record<string, Expr> {
  const [size, strike, opening] = ["size", "term.strike", "opening"].map(input);
  const wanted = input("wanted").div(input("units"));
  const [weight, negligible] = [input("weight"), input("negligible")];
  const followed = input("followed").mul(input("slope")).add(input("offset"));
  const freshStrike = select(followed, followed, input("spot0"));
  const held = quoteAt(form, digital, strike);
  const fresh = rolls ? quoteAt(form, digital, freshStrike) : held;

  const match = wanted.div(fresh.gamma).clamp(-LARGEST_RATIO, LARGEST_RATIO);
  const freshSize = select(opening, input("given"), select(fresh.gamma.abs().sub(negligible.div(2)), match, 0));
  const excess = wanted
    .sub(held.gamma.mul(size))
    .abs()
    .sub(wanted.abs().mul(input("trigger")))
    .sub(negligible);
  // A product, and not a choice, so that a NaN in either gamma is not lost.
  const deals = excess.step().floor().max(opening);
  const paid = fresh.value.mul(freshSize).sub(held.value.mul(size));
  const cost = rolls
    ? fresh.cost.mul(freshSize.abs()).add(held.cost.mul(size.abs()))
    : held.cost.mul(freshSize.sub(size).abs());
  return {
    size: select(deals, freshSize, size),
    cash: input("cash").sub(paid.mul(deals.sub(opening)).mul(weight)),
    cost: input("cost").add(cost.mul(deals).mul(weight.abs())),
    ...(rolls && { "term.strike": select(deals, freshStrike, strike) }),
  };
}

const DEAL_BINARY = perShape((form) => dealing(form, true, false));
const DEAL_VANILLA = perShape((form) => dealing(form, false, false));
const ROLL_VANILLA = perShape((form) => dealing(form, false, true));

/** Options held against one of a trade's own gammas. */
export class GammaHedge {
  readonly holdings: [Holding];
  private readonly pass: Pass;

  constructor(
    private readonly hedged: Holding,
    { option, units, asset, roll, match, value }: Instrument,
    private readonly scenario: Scenario,
    account: Account,
    cost: Column,
  ) {
    const { paths } = hedged;
    const { digital } = productNamed(option.product);
    const rehedges = scenario.gamma === "rehedge";
    const rolling = rehedges && roll ? { "term.strike": paths.lanes.column() } : undefined;
    rolling?.["term.strike"].values.fill(option.terms.strike!);
    const holding = new Holding(option, paths, account, { size: paths.lanes.column(), ...rolling });
    this.holdings = [holding];
    this.pass = holding.pass((digital ? DEAL_BINARY : rolling ? ROLL_VANILLA : DEAL_VANILLA)(holding.form), {
      cost,
      ...(rehedges && { wanted: hedged.gammaColumns()[asset] }),
      ...(roll && { followed: paths.track(roll.follows).spot }),
    });
    const { spot } = paths.universe.market.underlyings[option.underlyings[0]];
    const { ratio, trigger, strikeCost, volCost } = scenario;
    const given = ratio === "match" ? match : ratio;
    account.settled.forEach((money, lane) => (account.settled[lane] = money - given * value));
    const negligible = NEGLIGIBLE / (digital ? spot * spot : spot);
    Object.assign(holding.numbers, roll, { given, units, trigger, strikeCost, volCost, negligible, wanted: 0 });
  }

  /** `due` says whether this is one of the scenario's rehedging steps. */
  advance(from: number, to: number, isLast: boolean, due: boolean): void {
    const [holding] = this.holdings;
    holding.advance(from, to, isLast);
    if (!holding.live || (to > 0 && !(due && this.scenario.gamma === "rehedge"))) return;
    if (to > 0) this.hedged.updateGammas();
    holding.numbers.opening = to === 0 ? 1 : 0;
    this.pass(holding.numbers);
  }
}
