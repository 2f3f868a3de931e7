import { flatUnderlying, marketOf } from "../../../src/market/market";

export const american = (type: "call" | "put", strike: number, expiry: number) => ({
  id: "1",
  product: "vanilla",
  underlyings: [0],
  quantity: 1,
  expiry,
  terms: { type, strike, exercise: "american" as const },
});

/** Forward levels over some years, in order from today. */
export interface Forwards {
  years: number;
  vol: number;
  rate: number;
  yield: number;
}

/** A market whose curves have those forward levels. */
export function marketWith(spot: number, periods: Forwards[]) {
  const underlying = flatUnderlying("A", spot, {});
  let [tenor, variance, rate, income] = [0, 0, 0, 0];
  for (const each of periods) {
    tenor += each.years;
    underlying.curves.vol.push({
      tenor,
      label: "",
      level: Math.sqrt((variance += each.vol ** 2 * each.years) / tenor),
    });
    underlying.curves.rate.push({ tenor, label: "", level: (rate += each.rate * each.years) / tenor });
    underlying.curves.yield.push({ tenor, label: "", level: (income += each.yield * each.years) / tenor });
  }
  return marketOf([underlying]);
}

/** Crank and Nicolson in log spot, with the payoff enforced by policy iteration and time steps that crowd at each change. */
function onGrid(sign: number, spot: number, strike: number, periods: Forwards[], nodes: number) {
  const deviation = Math.sqrt(periods.reduce((sum, each) => sum + each.vol ** 2 * each.years, 0));
  const drift = periods.reduce((sum, each) => sum + Math.abs(each.rate - each.yield) * each.years, 0);
  const centre = Math.log(spot / strike);
  const reach = 5 * deviation + drift + deviation ** 2 / 2;
  const step = (2 * reach) / nodes;
  const first = Math.round((centre - reach) / step);
  const payoff = Float64Array.from({ length: nodes + 1 }, (_, i) => Math.max(sign * Math.expm1((first + i) * step), 0));
  const values = payoff.slice();
  // The mean over the strike's cell would be step / 8. This is the value that cancels the leading error.
  if (first < 0 && first + nodes > 0) values[-first] = step / 12;
  const [right, gains, held] = [0, 1, 2].map(() => new Float64Array(nodes + 1));
  const stopped = new Uint8Array(nodes + 1);
  for (const { years, vol, rate, yield: income } of [...periods].reverse()) {
    const [spread, lean] = [vol ** 2 / 2 / step ** 2, (rate - income - vol ** 2 / 2) / (2 * step)];
    const [down, up, middle] = [spread - lean, spread + lean, -2 * spread - rate];
    const steps = nodes / 8;
    for (let n = 0; n < steps; n++) {
      const dt = (years * (2 * n + 1)) / steps ** 2;
      const implicit = n < 4 ? dt : dt / 2;
      for (let i = 1; i < nodes; i++)
        right[i] = values[i] + (dt - implicit) * (down * values[i - 1] + middle * values[i] + up * values[i + 1]);
      for (const i of [0, nodes]) {
        const asset = values[i] > 0 ? sign * (payoff[i] * sign + 1) : 0;
        const [shares, cash] = [asset, values[i] - asset];
        values[i] = Math.max(shares * Math.exp(-income * dt) + cash * Math.exp(-rate * dt), payoff[i]);
      }
      const [a, b, c] = [-implicit * down, 1 - implicit * middle, -implicit * up];
      for (let changed = true, pass = 0; changed && pass < 200; pass++) {
        held[0] = values[0];
        for (let i = 1; i < nodes; i++) {
          const pivot = b - a * gains[i - 1];
          gains[i] = stopped[i] ? 0 : c / pivot;
          held[i] = stopped[i] ? payoff[i] : (right[i] - a * held[i - 1]) / pivot;
        }
        for (let i = nodes - 1; i > 0; i--) values[i] = held[i] - gains[i] * values[i + 1];
        changed = false;
        for (let i = 1; i < nodes; i++) {
          const pull = a * values[i - 1] + b * values[i] + c * values[i + 1] - right[i];
          const stop = Number(stopped[i] ? pull > 0 : values[i] < payoff[i] - 1e-14);
          if (stop !== stopped[i]) changed = true;
          stopped[i] = stop;
        }
      }
    }
  }
  const i = Math.round(centre / step) - first;
  const t = centre / step - first - i;
  const [slope, bend] = [(values[i + 1] - values[i - 1]) / 2, values[i + 1] - 2 * values[i] + values[i - 1]];
  const twist = (values[i + 2] - 2 * values[i + 1] + 2 * values[i - 1] - values[i - 2]) / 2;
  return strike * (values[i] + t * slope + (t * t * bend) / 2 + ((t ** 3 - t) * twist) / 6);
}

/** An independent price, from two grids by Richardson's extrapolation. */
export function gridPrice(type: string, spot: number, strike: number, periods: Forwards[], nodes = 1600) {
  const [coarse, fine] = [nodes / 2, nodes].map((each) =>
    onGrid(type === "call" ? 1 : -1, spot, strike, periods, each),
  );
  return fine + (fine - coarse) / 3;
}

/** The same market as a user would type it. */
export function marketTable(spot: number, periods: Forwards[]) {
  const { vol, rate, yield: income } = marketWith(spot, periods).underlyings[0].curves;
  const rows = vol.map(({ tenor, level }, k) => ["A", spot, tenor, level, rate[k].level, income[k].level]);
  return [["name", "spot", "tenor", "vol", "rate", "yield"], ...rows];
}

/** A trinomial tree's price, and the gamma that it expects to carry until exercise or expiry, integrated over time. */
export function onTree(type: string, spot: number, strike: number, periods: Forwards[], stepsAYear = 6000) {
  const [dt, sign] = [1 / stepsAYear, type === "call" ? 1 : -1];
  const step = Math.max(...periods.map(({ vol }) => vol)) * Math.sqrt(1.5 * dt);
  const half = Math.ceil(4 * Math.sqrt(stepsAYear * periods.reduce((sum, { years }) => sum + years, 0)));
  const spots = Float64Array.from({ length: 2 * half + 1 }, (_, i) => spot * Math.exp((i - half) * step));
  const payoff = spots.map((level) => Math.max(sign * (level - strike), 0));
  let [values, later] = [payoff.slice(), payoff.slice()];
  let [gammas, laterGammas] = [spots.map(() => 0), spots.map(() => 0)];
  for (const { years, vol, rate, yield: income } of [...periods].reverse()) {
    const [spread, lean] = [(vol ** 2 * dt) / step ** 2, ((rate - income - vol ** 2 / 2) * dt) / step];
    const [down, middle, up, discount] = [(spread - lean) / 2, 1 - spread, (spread + lean) / 2, Math.exp(-rate * dt)];
    for (let n = Math.round(years * stepsAYear); n > 0; n--) {
      [values, later, gammas, laterGammas] = [later, values, laterGammas, gammas];
      for (let i = 1; i < 2 * half; i++) {
        const held = discount * (down * later[i - 1] + middle * later[i] + up * later[i + 1]);
        const bend =
          (later[i + 1] - 2 * later[i] + later[i - 1]) / step ** 2 - (later[i + 1] - later[i - 1]) / (2 * step);
        const toCome = down * laterGammas[i - 1] + middle * laterGammas[i] + up * laterGammas[i + 1];
        values[i] = Math.max(held, payoff[i]);
        gammas[i] = held < payoff[i] ? 0 : toCome + (dt * bend) / spots[i] ** 2;
      }
    }
  }
  return { price: values[half], curvature: gammas[half] };
}
