import { fileURLToPath } from "node:url";
import { mac } from "../functions/curvature";
import { ccTotal } from "../functions/curvature-cumulated";
import { greeks } from "../functions/greeks";
import { american } from "../functions/options";
import { runSlice } from "../src/risk/hedging/batch";
import { planOf } from "../src/risk/hedging/plan";
import { readBookInputs } from "../src/tables";
import { readHedgingScenarios } from "../src/tables/hedging";
import { americanPrice } from "../src/valuation/american/price";
import type { OneOption } from "../src/valuation/one-option";
import { brokerBook, brokerMarket, spread } from "./american-book";
import { type Bench, runPeer, time } from "./harness";

const COUNT = 10_000;
/** QuantLib's reference prices take milliseconds each, so it is given the first so many. */
const PEER_COUNT = 500;

/** Calls and puts from a week to two years, no two with the same vol, rate or yield. Expiries are whole days, for QuantLib. */
const OPTIONS = Array.from({ length: COUNT }, (_, i): OneOption => ({
  product: "vanilla",
  terms: { type: i % 2 ? "call" : "put", strike: 70 + 60 * spread(i, 0), exercise: "american" },
  spot: 100,
  expiry: Math.round(7 + 723 * spread(i, 1)) / 365,
  vol: 0.15 + 0.45 * spread(i, 2),
  rate: 0.02 + 0.04 * spread(i, 3),
  yield: 0.002 + 0.038 * spread(i, 4),
}));

const CHAIN_DAYS = [2, 9, 16, 23, 30, 51, 86, 114, 177, 268, 359, 541, 723];
const STOCKS = 40;

/** Listed chains: each stock has its own vol, yield and smile, so every option has its own vol and boundary. */
function chains(): [book: unknown[][], market: unknown[][]] {
  const stocks = Array.from({ length: STOCKS }, (_, s) => {
    const [spot, vol] = [20 + 400 * spread(s, 0), 0.15 + 0.45 * spread(s, 1)];
    return { name: `S${s}`, spot, vol, income: 0.002 + 0.038 * spread(s, 2) };
  });
  const rows = Array.from({ length: COUNT }, (_, i) => {
    const [{ name, spot, vol }, expiry] = [stocks[(i >> 1) % STOCKS], CHAIN_DAYS[Math.floor(13 * spread(i, 3))] / 365];
    const strike = spot * Math.exp(4 * (spread(i, 4) - 0.5) * vol * Math.sqrt(expiry));
    return ["vanilla", name, i % 2 ? "call" : "put", strike, expiry, "american"];
  });
  const quotes = stocks.map(({ name, spot, vol, income }) => [name, spot, vol, 0.043, income, -0.05, 0.05]);
  return [
    [["product", "underlying", "type", "strike", "expiry", "exercise"], ...rows],
    [["name", "spot", "vol", "rate", "yield", "skew", "smile"], ...quotes],
  ];
}

/** A market whose vols differ from run to run, so that no run finds another's boundaries. */
function nudged(market: unknown[][], run: number): unknown[][] {
  const vol = market[0].indexOf("vol");
  return market.map((row, i) => row.map((cell, j) => (i > 0 && j === vol ? (cell as number) + 1e-5 * run : cell)));
}

function simulateBook(book: unknown[][], market: unknown[][]): void {
  const scenarios = readHedgingScenarios([
    ["name", "delta", "every"],
    ["none", "none", 1],
    ["daily", "daily", 1],
    ["weekly", "daily", 5],
  ]);
  const plan = planOf({
    ...readBookInputs(book, market, null, {}),
    scenarios,
    paths: 20_000,
    steps: 252,
    seed: 1,
    periods: 4,
  });
  for (let slice = 0; slice * plan.slice < plan.paths; slice++) runSlice(plan, slice);
}

const bench: Bench = async (report) => {
  const cpu = { clock: "cpu", warmUps: 2 } as const;
  const [book, market] = chains();
  const byTrade = await time((run) => greeks(book, nudged(market, run), [["by=trade"]]), cpu);
  report({
    name: "GREEKS by trade, 10,000 options in 40 chains with smiles",
    value: byTrade,
    unit: "ms",
    atMost: 1000,
  });

  const column = (of: (option: OneOption) => unknown): unknown[][] => OPTIONS.map((option) => [of(option)]);
  const [types, strikes] = [column(({ terms }) => terms.type), column(({ terms }) => terms.strike)];
  const [expiries, vols, rates, yields] = (["expiry", "vol", "rate", "yield"] as const).map((name) =>
    column((option) => option[name]),
  );
  const measures = [["price", "delta", "gamma", "vega", "theta", "rho"]];
  const grid = await time(() => american(types, [[100]], strikes, expiries, vols, rates, yields, measures), cpu);
  report({ name: "AMERICAN, 10,000 distinct markets, price and five greeks", value: grid, unit: "ms", atMost: 1000 });
  const prices = await time(() => american(types, [[100]], strikes, expiries, vols, rates, yields), cpu);
  report({ name: "  the price alone", value: prices, unit: "ms" });

  const sample = OPTIONS.slice(0, PEER_COUNT);
  const options = sample.map(({ terms, ...levels }) => ({ ...terms, ...levels }));
  const script = fileURLToPath(new URL("american_quantlib.py", import.meta.url));
  const printed = runPeer({ script, needs: ["QuantLib"], input: JSON.stringify({ options, tolerance: 1e-6 }) });
  if (printed) {
    const peer = JSON.parse(printed) as { reference: number[]; engine: string; microseconds: number; accurate: number };
    const ours = (1000 * (await time(() => OPTIONS.map(americanPrice), cpu))) / COUNT;
    const worst = Math.max(
      ...sample.map((option, i) => Math.abs(americanPrice(option) - peer.reference[i]) / option.spot),
    );
    report({ name: "one price, from numbers already read", value: ours, unit: "µs" });
    report({
      name: "  largest gap to QuantLib's high-precision scheme",
      value: 1e6 * worst,
      unit: "1e-6 of spot",
      atMost: 1,
    });
    report({ name: `QuantLib's quickest: ${peer.engine}`, value: peer.microseconds, unit: "µs" });
    report({ name: "  our speed against it", value: peer.microseconds / ours, unit: "×", atLeast: 10 });
    report({ name: "  and against its own accurate scheme", value: peer.accurate / ours, unit: "×" });
  }

  const broker = brokerBook(300);
  const once = { clock: "cpu", runs: 1, warmUps: 0 } as const;
  for (const withCurves of [false, true]) {
    const [quotes, name] = [brokerMarket(withCurves), `a broker's 300 options${withCurves ? ", on curves" : ""}`];
    report({ name: `${name}: MAC`, value: await time((run) => mac(broker, nudged(quotes, run)), cpu), unit: "ms" });
    report({ name: "  GREEKS", value: await time((run) => greeks(broker, nudged(quotes, 9 + run)), cpu), unit: "ms" });
    report({ name: "  CC.TOTAL", value: (await time(() => ccTotal(broker, quotes), once)) / 1000, unit: "s" });
    const seconds = (await time(() => simulateBook(broker, quotes), once)) / 1000;
    report({ name: "  HEDGE.SIM, three scenarios on 20,000 paths, on one core", value: seconds, unit: "s" });
  }
};

export default bench;
