// The premium's derivatives. Those to spot are exact. Those to the market are central differences between boundaries on
// the same nodes, good to 1e-3 of their size or better. In a flat market the pricing equation gives those to time.
import type { Regime } from "./boundary";
import { Premium } from "./premium";
import { type Solution, solve, solveNear } from "./solve";

/** What a put's market is moved by. `shrink` is the share that is taken off the length of every regime. */
export interface Shift {
  vol: number;
  rate: number;
  yield: number;
  shrink: number;
}

export const NO_SHIFT: Shift = { vol: 0, rate: 0, yield: 0, shrink: 0 };

/** A derivative: so many times to x and to vol, and perhaps once to something else. With time, once to x at most. */
export interface Slope {
  x: number;
  vol: number;
  other?: "rate" | "yield" | "elapsed";
}

/** Central differences of each order, as pairs of a number of bumps and a weight. */
const STENCILS = [
  [[0, 1]],
  [
    [-1, -0.5],
    [1, 0.5],
  ],
  [
    [-1, 1],
    [0, -2],
    [1, 1],
  ],
  [
    [-2, -0.5],
    [-1, 1],
    [1, -1],
    [2, 0.5],
  ],
];

/** A market, in numbers of bumps, and what its premium adds to each slope. Results 4 and 5 are theta and charm. */
interface Scenario {
  bumps: Shift;
  /** It is the unmoved market, as it was first solved. */
  isBase: boolean;
  uses: { result: number; slope: number; weight: number }[];
}

function scenariosOf(slopes: readonly Slope[], isFlat: boolean): Scenario[] {
  const scenarios = new Map<string, Scenario>();
  slopes.forEach(({ x, vol, other }, slope) => {
    const byEquation = other === "elapsed" && isFlat;
    const moved = other === "elapsed" ? "shrink" : other;
    for (const [volBumps, volWeight] of STENCILS[vol])
      for (const [otherBumps, otherWeight] of STENCILS[moved && !byEquation ? 1 : 0]) {
        const bumps = { ...NO_SHIFT, vol: volBumps, ...(moved && { [moved]: otherBumps }) };
        // A second difference needs its middle solved as closely as its ends.
        const isBase = vol === 0 && otherBumps === 0;
        const key = `${Object.values(bumps)} ${isBase}`;
        if (!scenarios.has(key)) scenarios.set(key, { bumps, isBase, uses: [] });
        scenarios.get(key)!.uses.push({ result: x + (byEquation ? 4 : 0), slope, weight: volWeight * otherWeight });
      }
  });
  return [...scenarios.values()];
}

/** Some slopes, with the markets that they need. Make each once. */
export class SlopeRequest {
  readonly flat: Scenario[];
  readonly curved: Scenario[];

  constructor(readonly slopes: readonly Slope[]) {
    this.flat = scenariosOf(slopes, true);
    this.curved = scenariosOf(slopes, false);
  }
}

/** Each is a small share of the scale on which the premium bends. A bump never takes a rate across zero. */
function bumpsFor(regimes: readonly Regime[], vol: number, years: number): Shift {
  let [rate, income] = [0, 0];
  for (const regime of regimes) {
    rate = Math.max(rate, Math.abs(regime.rate));
    income = Math.max(income, Math.abs(regime.yield));
  }
  const deviation = vol * Math.sqrt(years);
  const scale = Math.min(deviation / years, 1 / years, 5 * Math.max(rate, income));
  // Where an edge lies near ln(rate / yield), it moves by a bump's share of either.
  const followsRatio = regimes.map((regime) => regime.yield / regime.rate).some((ratio) => ratio > 0.5 && ratio < 100);
  const most = 5 * (followsRatio ? Math.min(deviation, 1) : 1);
  return {
    vol: 4e-3 * vol,
    rate: 2e-4 * Math.min(scale, most * (rate || income)),
    yield: 2e-4 * (followsRatio ? Math.min(scale, most * income) : scale),
    shrink: 1e-3,
  };
}

const results = new Float64Array(6);

/** One put's premium and slopes today, at any spot. Each bumped boundary is solved when it is first needed. */
export class PremiumSlopes {
  readonly premium: Premium;
  private readonly regimes: readonly Regime[];
  private readonly solution: Solution;
  private readonly bumped: Premium[] = [];
  private bumps = NO_SHIFT;

  constructor(
    private readonly regimesAt: (shift: Shift) => Regime[],
    readonly vol: number,
    private readonly isCall: boolean,
    private readonly request: SlopeRequest,
  ) {
    this.regimes = regimesAt(NO_SHIFT);
    this.solution = solve(this.regimes, isCall);
    this.premium = premiumToday(this.solution);
  }

  /** Writes the slopes from `first` on. `side` is the spot's side of the region of exercise. */
  write(x: number, side: number, slopes: number[], first: number): void {
    const { request, premium, regimes } = this;
    const isFlat = regimes.length === 1;
    const scenarios = isFlat ? request.flat : request.curved;
    for (let s = 0; s < request.slopes.length; s++) slopes[first + s] = 0;
    for (let s = 0; s < scenarios.length; s++) {
      const { bumps, isBase, uses } = scenarios[s];
      const moved = isBase ? premium : (this.bumped[s] ??= this.solveBumped(bumps));
      moved.write(x, premium.region.upper === -Infinity ? moved.sideOf(x) || 1 : side, results);
      const { rate, yield: income, variance } = moved.boundary[0].regime;
      const drift = rate - income - variance / 2;
      for (let i = 0; i < 2; i++)
        results[4 + i] = rate * results[i] - drift * results[i + 1] - (variance / 2) * results[i + 2];
      for (const { result, slope, weight } of uses) slopes[first + slope] += weight * results[result];
    }
    for (let s = 0; s < request.slopes.length; s++) {
      const { vol, other } = request.slopes[s];
      for (let k = 0; k < vol; k++) slopes[first + s] /= this.bumps.vol;
      if (other === "elapsed") slopes[first + s] /= isFlat ? 1 : this.bumps.shrink * premium.time;
      else if (other) slopes[first + s] /= this.bumps[other];
    }
  }

  private solveBumped(count: Shift): Premium {
    if (this.bumps === NO_SHIFT) this.bumps = bumpsFor(this.regimes, this.vol, this.premium.time);
    const { vol, rate, yield: income, shrink } = this.bumps;
    const shift = {
      vol: count.vol * vol,
      rate: count.rate * rate,
      yield: count.yield * income,
      shrink: count.shrink * shrink,
    };
    return premiumToday(solveNear(this.solution, this.regimesAt(shift), this.isCall));
  }
}

function premiumToday({ boundary }: Solution): Premium {
  return new Premium(boundary, boundary[boundary.length - 1].to);
}
