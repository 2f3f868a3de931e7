import type { Barrier } from "./knockable";
import type { Leg } from "./legs";
import type { Payoff } from "./polyline";
import type { FlatSetting } from "./setting";

// Carr and Chou (1997): the European payoff that is worth a barrier claim for as long as no barrier is touched.

/** The power p in the reflection (S/H)^p·f(H²/S). It is 1 with no drift, which is put-call symmetry. */
export function reflectionPower({ carry, vol }: FlatSetting): number {
  return 1 - (2 * carry) / (vol * vol);
}

/** The payoff of a vanilla or of cash. */
export function payoffOf(claim: readonly Leg[]): Payoff {
  const ofLeg = ({ terms: { type, strike } }: Leg, spot: number): number =>
    type ? Math.max(type === "call" ? spot - strike! : strike! - spot, 0) : 1;
  return (spot) => claim.reduce((total, leg) => total + leg.quantity * ofLeg(leg, spot), 0);
}

/** A knock-out: the payoff itself on the live side, and beyond each barrier minus its reflection. */
export function knockedOut(payoff: Payoff, barriers: readonly Barrier[], power: number): Payoff {
  return (spot) => {
    let [image, sign, logWeight] = [spot, 1, 0];
    const crossed = (): Barrier | undefined =>
      barriers.find(({ side, hedged }) => side * (image / hedged - 1) < -1e-14);
    for (let barrier = crossed(); barrier; barrier = crossed()) {
      logWeight += power * Math.log(image / barrier.hedged);
      [image, sign] = [barrier.hedged ** 2 / image, -sign];
    }
    const paid = payoff(image);
    return paid && sign * Math.exp(logWeight) * paid;
  };
}

/** 1 paid at the touch: beyond the barrier, the two powers of spot whose value does not change with time. */
export function paidAtHit({ side, hedged }: Barrier, setting: FlatSetting): Payoff {
  const mean = reflectionPower(setting) / 2;
  const squared = mean * mean + (2 * setting.rate) / setting.vol ** 2;
  const gap = Math.sqrt(Math.abs(squared));
  return (spot) => {
    const x = Math.log(spot / hedged);
    if (side * x > 0) return 0;
    return squared < 0
      ? 2 * Math.exp(mean * x) * Math.cos(gap * x)
      : Math.exp((mean + gap) * x) + Math.exp((mean - gap) * x);
  };
}

/** A level's mirror images in the barriers, and itself, as far as `reach`. A corridor gives at least one on each side. */
export function imagesOf(level: number, barriers: readonly Barrier[], [low, high]: readonly number[]): number[] {
  const mirrored = barriers[0].hedged ** 2 / level;
  if (barriers.length === 1) return [level, mirrored];
  const [lower, upper] = barriers.map(({ hedged }) => hedged);
  const [period, from, to] = [
    (upper / lower) ** 2,
    Math.min(low, lower ** 2 / upper),
    Math.max(high, upper ** 2 / lower),
  ];
  const images: number[] = [];
  for (let n = Math.floor(Math.log(from / upper) / Math.log(period)); mirrored * period ** n < to * (1 + 1e-9); n++)
    images.push(...[level, mirrored].map((each) => Number((each * period ** n).toPrecision(14))));
  return images.filter((image) => image > from * (1 - 1e-9) && image < to * (1 + 1e-9));
}
