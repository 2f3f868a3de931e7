// The boundary in any market, a panel at a time back from expiry. Each panel is as long as leaves an error in price of
// about 1e-7. A region between two edges, as at negative rates, closes where they meet (Andersen and Lake, 2021).
import { findRoot } from "../../math/roots";
import {
  accruedAt,
  type Boundary,
  edgeAt,
  NO_EDGE,
  NOTHING_ACCRUED,
  type Panel,
  panelOver,
  paysToExercise,
  type Regime,
} from "./boundary";
import { EdgeEquation, type Fit, leastTimeValue } from "./edge";

const TOLERANCE = 1.5e-7;
/** Where the premium is tiny, the error is held to this share of it as well, so that its greeks are right. */
const RELATIVE_TOLERANCE = 2e-5;
/** In one regime. */
const MOST_TRIES = 120;
/** Negative rates or yields that compound by more than e to this power magnify rounding past the tolerance. */
const MOST_GROWTH = 5.5;
/** A lower edge below this has gone to a spot of zero. */
const VANISHED = -11;

/** A panel as it was solved. */
interface Step {
  /** Its length, as a share of what was left of its regime. */
  share: number;
  upper: Fit;
  lower?: Fit;
}

export interface March {
  boundary: Boundary;
  /** By regime. A market nearby takes the same steps, so that the difference of the two prices is smooth. */
  steps: Step[][];
}

/** Thrown where no boundary is found to the accuracy that is promised. Its message gives the cause and the fix. */
export class Unsolved extends Error {}

class Marcher {
  readonly panels: Panel[] = [];
  private time = 0;
  private lower = -Infinity;
  private upper = 0;
  /** The first panel since the region was last empty. */
  private opened = 0;
  /** Near a spot of zero the put is worth exp(cash) − exp(shares)·spot. */
  private cash = 0;
  private shares = 0;
  /** The time value that the last panel left on its edges. */
  private inherited = 0;
  private readonly tolerance: number;

  constructor(private readonly regimes: readonly Regime[]) {
    let [premium, discount, growth] = [0, 0, 0];
    const growthOf = (curve: "rate" | "yield"): number =>
      regimes.reduce((sum, regime) => sum + regime.years * Math.max(-regime[curve], 0), 0);
    if (Math.max(growthOf("rate"), growthOf("yield")) > MOST_GROWTH)
      throw new Unsolved(
        `a negative rate or yield, times the years that it lasts, must not be below -${MOST_GROWTH}. Check them and the expiry`,
      );
    for (const { years, rate, yield: income } of [...regimes].reverse()) {
      premium += years * Math.max(rate, rate - income, 0);
      growth = Math.max(growth, (discount -= years * rate));
    }
    this.tolerance = Math.max(Math.min(TOLERANCE * Math.exp(-growth), RELATIVE_TOLERANCE * premium), 1e-13);
  }

  cross(regime: Regime, planned: readonly Step[] = []): Step[] {
    const end = this.time + regime.years;
    // At once the region loses the spots at which exercise no longer earns anything.
    const { rate, yield: income } = regime;
    if (rate > 0 && income > 0) this.upper = Math.min(this.upper, Math.log(rate / income));
    if (rate < 0 && income < 0) this.lower = Math.max(this.lower, Math.log(rate / income));
    if (!paysToExercise(regime) || this.lower >= this.upper) {
      this.wait(regime, Math.min(this.time + this.untilOpening(regime), end));
      if (end - this.time < 1e-9 * regime.years) return (this.wait(regime, end), []);
    }

    const steps: Step[] = [];
    const start = this.time;
    for (let length = end - start, tries = 0; this.time < end;) {
      const left = end - this.time;
      const plan = planned[steps.length];
      const share = plan?.share ?? (length > 0.8 * left ? 1 : Math.min(length / left, 0.6));
      const power = this.time > start ? 1 : start === 0 || this.upper === -Infinity ? 4 : 2;
      const panel = this.panelTo(regime, share === 1 ? end : this.time + share * left, power);
      const { step, excess } = this.fit(panel, share, plan);
      if (++tries > MOST_TRIES || !(panel.length > 0))
        throw new Unsolved("no exercise boundary can be found to 1e-6 of spot. Check its expiry, vol, rate and yield");
      if (!step) {
        if (plan) planned = [];
        else length = panel.length * Math.max(0.1, Math.min(0.6, 0.7 / Math.sqrt(excess)));
        continue;
      }
      steps.push(step);
      if (!this.take(panel, step)) this.wait(regime, end);
      length = power === 1 ? panel.length * Math.min(6, 0.9 * excess ** -0.2 + 0.5) : 4 * panel.length;
    }
    return steps;
  }

  private panelTo(regime: Regime, to: number, power: number): Panel {
    const from = this.time;
    const last = this.panels[this.panels.length - 1];
    const accrued = last ? accruedAt(last, from) : NOTHING_ACCRUED;
    return panelOver(regime, from, to, accrued, power);
  }

  /** `excess` is the error over what is allowed. A planned step is taken as it comes. */
  private fit(panel: Panel, share: number, plan?: Step): { step?: Step; excess: number } {
    const fits: Fit[] = [];
    let [excess, left] = [0, 0];
    for (const side of this.lower === -Infinity ? [1] : [1, -1]) {
      const equation = new EdgeEquation(this.panels, this.opened, panel, side);
      const planned = side > 0 ? plan?.upper : plan?.lower;
      const guess = planned ?? equation.guess(side > 0 ? this.upper : this.lower);
      const fit = guess && equation.solve(guess);
      if (!fit) return { excess: 10 };
      fits.push(fit);
      if (planned) continue;
      // The promise is in units of spot, which is small where the edge is low.
      const allowed = this.tolerance * Math.max(Math.min(1.5 * Math.exp(edgeAt(panel, fit.edge, panel.to)), 1), 0.03);
      excess = Math.max(excess, equation.worstError(fit.edge) / (allowed + this.inherited));
      if (!(excess <= 1)) return { excess: excess || 10 };
      left = Math.max(left, Math.min(equation.error(fit.edge, 1), this.tolerance));
    }
    this.inherited = left;
    return { step: { share, upper: fits[0], lower: fits[1] }, excess };
  }

  /** Adds a panel, up to where its edges meet if they do. Gives whether the region is still open. */
  private take(panel: Panel, { upper, lower }: Step): boolean {
    panel.upper = upper.edge;
    panel.lower = lower?.edge ?? NO_EDGE;
    const width = (time: number): number => edgeAt(panel, panel.upper, time) - edgeAt(panel, panel.lower, time);
    const isOpen = width(panel.to) > 0;
    if (!isOpen) {
      let open = panel.length / 2;
      while (open > 1e-9 * panel.length && !(width(panel.from + open) > 0)) open /= 2;
      panel.to = width(panel.from + open) > 0 ? findRoot(width, panel.from + open, panel.to) : panel.from;
    }
    this.add(panel);
    this.upper = edgeAt(panel, panel.upper, panel.to);
    this.lower = edgeAt(panel, panel.lower, panel.to);
    if (this.lower < VANISHED && panel.regime.rate > 0) this.lower = -Infinity;
    if (this.lower === -Infinity) this.cash = this.shares = 0;
    return isOpen;
  }

  private add(panel: Panel): void {
    this.panels.push(panel);
    this.cash -= panel.regime.rate * (panel.to - this.time);
    this.shares -= panel.regime.yield * (panel.to - this.time);
    this.time = panel.to;
  }

  /** An empty region opens at a spot of zero, once waiting is worth nothing there. */
  private untilOpening({ rate, yield: income }: Regime): number {
    if (rate > 0) return Math.max(this.cash / rate, 0);
    return rate === 0 && income < 0 && this.cash <= 0 ? Math.max(this.shares / income, 0) : Infinity;
  }

  /** Goes on to a time with no exercise, and makes sure that none was called for. */
  private wait(regime: Regime, to: number): void {
    const hasJustClosed = this.panels[this.panels.length - 1]?.regime === regime;
    const panel = this.panelTo(regime, to, 1);
    if (panel.length > 0) {
      if (paysToExercise(regime) && !hasJustClosed && this.regimes.some((each) => each.yield < 0))
        for (const share of [0.03, 0.1, 0.25, 0.5, 0.75, 1])
          if (leastTimeValue(this.panels, panel, panel.from + share * panel.length) < -3 * TOLERANCE)
            throw new Unsolved(
              "with these negative forward rates, exercise stops and starts again between two boundaries, which is not priced. Use a flat rate and yield",
            );
      this.add(panel);
    }
    this.lower = this.upper = -Infinity;
    this.opened = this.panels.length;
    this.inherited = 0;
  }
}

/** `regimes` run back from expiry. `nearby` is the solution of a market that differs by a bump. */
export function march(regimes: readonly Regime[], nearby?: March): March {
  const marcher = new Marcher(regimes);
  const steps = regimes.map((regime, i) => marcher.cross(regime, nearby?.steps[i]));
  return { boundary: marcher.panels, steps };
}
