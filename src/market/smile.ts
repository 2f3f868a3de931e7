import { InputError } from "../errors";
import { compile, type Program } from "../formula/compile";
import { type Expr, input, select, ZERO } from "../formula/expression";
import { levelAt } from "./curves";
import {
  forwardDeltaSize,
  includesPremium,
  isSpotDelta,
  plainStrike,
  premiumStrike,
  strikeWithDelta,
  straddleStrike,
} from "./fx-delta";
import { CURVES, type DeltaConvention, type Underlying } from "./market";

/**
 * One expiry's smile: vol(K) = vol + lift + skew·x + smile·x², where x = ln(K/pivot), held within ±reach. The pivot is
 * today's forward. The lift is zero but for FX quotes, whose `vol` is the straddle's and not the forward's. A parabola's
 * reach is given per unit of vol, so that a vega widens it as editing the vol does. That of FX quotes is fixed.
 */
export const SMILE_TERMS = ["lift", "skew", "smile", "pivot", "fixedReach", "reachPerVol"] as const;
export type Smile = Record<(typeof SMILE_TERMS)[number], Expr>;

/** How a smile is quoted: as a parabola's coefficients, or as FX quotes in a delta convention. */
export type Quoting = "parabola" | DeltaConvention;

export const VOL_FLOOR = 1e-4;
const DEVIATIONS = 5;
const WING_DELTA = 0.25;

const reachAt = (vol: Expr, { fixedReach, reachPerVol }: Smile): Expr => fixedReach.add(reachPerVol.mul(vol));

export function volOnSmile(vol: Expr, terms: Smile, strike: Expr): Expr {
  const [{ lift, skew, smile, pivot }, reach] = [terms, reachAt(vol, terms)];
  const x = strike.div(pivot).log().clamp(reach.neg(), reach);
  return vol
    .add(lift)
    .add(x.mul(skew.add(smile.mul(x))))
    .max(VOL_FLOOR);
}

/** The four log-strikes, rising, between which the smile is smooth: its two ends, and where it meets its floor. */
export function smileEdges(vol: Expr, terms: Smile): Expr[] {
  const [{ lift, skew, smile, pivot }, reach] = [terms, reachAt(vol, terms)];
  const height = vol.add(lift).sub(VOL_FLOOR);
  const discriminant = skew.square().sub(smile.mul(height).mul(4));
  // The quadratic formula in the form that survives a smile of zero. A missing root goes past an end.
  const missing = reach.mul(2);
  const half = skew.add(select(skew, 1, -1).mul(discriminant.max(1e-30).sqrt())).mul(-0.5);
  const roots = [height.div(half), select(smile.abs(), half.div(select(smile.abs(), smile, 1)), missing)];
  const [first, second] = roots.map((root) => select(discriminant, root, missing).frozen().clamp(reach.neg(), reach));
  return [reach.neg(), first.min(second), first.max(second), reach].map((x) => x.add(pivot.log()));
}

/** The inputs of `smileFormulas`. The last two are the wings' strikes, where the convention needs them solved for. */
export const SMILE_INPUTS = [...CURVES, "spot", "expiry", "callWing", "putWing"] as const;

/** A smile's terms as formulas of the quotes at its expiry. */
export function smileFormulas(quoting: Quoting): Smile {
  const [vol, rate, income, skew, smile, rr25, bf25, spot, expiry, callWing, putWing] = SMILE_INPUTS.map(input);
  const pivot = spot.mul(rate.sub(income).mul(expiry).exp());
  const deviation = vol.mul(expiry.sqrt());
  if (quoting === "parabola")
    return { lift: ZERO, skew, smile, pivot, fixedReach: ZERO, reachPerVol: expiry.sqrt().mul(DEVIATIONS) };

  const size = (isSpotDelta(quoting) ? income.mul(expiry) : ZERO).exp().mul(WING_DELTA);
  const middle = straddleStrike(quoting, deviation);
  const [call, put] = [1, -1].map((sign) => {
    const rise = bf25.add(rr25.mul(sign / 2));
    const own = vol.add(rise).mul(expiry.sqrt());
    const solved = sign > 0 ? callWing : putWing;
    const x = includesPremium(quoting) ? premiumStrike(sign, size, own, solved) : plainStrike(sign, size, own);
    return { x, slope: rise.div(x.sub(middle)) };
  });
  // Newton's divided differences through the three points.
  const bend = call.slope.sub(put.slope).div(call.x.sub(put.x));
  const lift = middle.mul(bend.mul(call.x).sub(call.slope));
  const slope = call.slope.sub(bend.mul(middle.add(call.x)));
  return { lift, skew: slope, smile: bend, pivot, fixedReach: deviation.mul(DEVIATIONS), reachPerVol: ZERO };
}

/** How an underlying's smile is quoted, or undefined if it is flat. */
export function quotingOf({ curves, convention }: Underlying): Quoting | undefined {
  const quoted = (pillar: { level: number }): boolean => pillar.level !== 0;
  if (curves.rr25.some(quoted) || curves.bf25.some(quoted)) return convention;
  return curves.skew.some(quoted) || curves.smile.some(quoted) ? "parabola" : undefined;
}

function refuse({ name }: Underlying, expiry: number, cause: string): never {
  const message = `market: the FX quotes of ${name} give no smile at ${expiry.toPrecision(3)} years, since ${cause}`;
  throw new InputError(message, { argument: "market" });
}

/** The numbers for `SMILE_INPUTS`. */
export function smileInputs(underlying: Underlying, quoting: Quoting, expiry: number): number[] {
  const levels = CURVES.map((curve) => levelAt(underlying, curve, expiry));
  const wings = [0, 0];
  if (quoting !== "parabola") {
    const [vol, , income, , , rr25, bf25] = levels;
    const size = forwardDeltaSize(quoting, WING_DELTA, income * expiry);
    if (vol + bf25 <= Math.abs(rr25) / 2)
      refuse(underlying, expiry, "a wing's vol, vol + bf25 ± rr25/2, is not above zero. Check their % signs.");
    if (size >= 0.5) refuse(underlying, expiry, "a spot delta of 25% is in the money there. Quote in forward delta.");
    if (includesPremium(quoting))
      [1, -1].forEach((sign, i) => {
        wings[i] = strikeWithDelta(quoting, sign, size, (vol + bf25 + (sign * rr25) / 2) * Math.sqrt(expiry));
      });
  }
  return [...levels, underlying.spot, expiry, ...wings];
}

const programs = new Map<Quoting, Program>();

/** An underlying's smile at an expiry above zero, in the order of `SMILE_TERMS`. The next call overwrites it. */
export function smileAt(underlying: Underlying, quoting: Quoting, expiry: number): Float64Array {
  if (!programs.has(quoting)) {
    const smile = smileFormulas(quoting);
    programs.set(
      quoting,
      compile(
        SMILE_TERMS.map((term) => smile[term]),
        SMILE_INPUTS,
      ),
    );
  }
  return programs.get(quoting)!.run(smileInputs(underlying, quoting, expiry));
}

let volProgram: Program | undefined;

/** The market's vol at a strike and an expiry. */
export function marketVol(underlying: Underlying, strike: number, expiry: number): number {
  const vol = levelAt(underlying, "vol", expiry);
  const quoting = quotingOf(underlying);
  if (!quoting) return vol;
  if (!volProgram) {
    const smile = Object.fromEntries(SMILE_TERMS.map((term) => [term, input(term)])) as Smile;
    volProgram = compile([volOnSmile(input("vol"), smile, input("strike"))], ["vol", "strike", ...SMILE_TERMS]);
  }
  return volProgram.run([vol, strike, ...smileAt(underlying, quoting, Math.max(expiry, 1e-12))])[0];
}
