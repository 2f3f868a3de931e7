import type { Trade } from "../../../src/products/trade";
import { records, table, xg } from "./sheet";

type Cells = unknown[][];

/** A book and its market as cells, with today's spots of A and B. */
export interface Sheet {
  book: Cells;
  market: Cells;
  spots: number[];
}

/** How to ask a function about a book, so that the answer is in money and the units of spot drop out. */
export interface Reading {
  read(sheet: Sheet): number[] | Promise<number[]>;
  /** A book's answer is the sum of its trades'. */
  adds?: true;
  /** For a function that is meant for some products only, as a barrier's hedge is. */
  takes?: (trade: Trade) => boolean;
  /** Too slow on a typed payoff, or on a book of every product, for the usual run. */
  slow?: true;
  tolerance?: number;
}

const numbers = (cells: unknown): number[] => [cells].flat(2).filter((cell) => typeof cell === "number");
const column = (cells: Cells, name: string): number[] => numbers(records(cells).map((row) => row[name]));
const total = (values: number[]) => [values.reduce((sum, value) => sum + value, 0)];
const spotOf = ({ spots }: Sheet, name: string) => spots["AB".indexOf(name)];
const times = (factor: number, cells: unknown) => numbers(cells).map((value) => factor * value);
const around = (spot: number, shares: number[]) => [shares.map((share) => share * spot)];
const callsOn = ({ spots }: Sheet) =>
  table(...spots.map((strike, i) => ({ product: "call", underlying: "AB"[i], strike, expiry: 0.4 })));
const cashOf = (sheet: Sheet, hedge: Cells) =>
  records(hedge).map((row) => row.quantity * spotOf(sheet, row.underlying));

/** The market a little later. */
function moved([header, ...rows]: Cells): Cells {
  const factors: Record<string, number> = { spot: 1.013, vol: 1.04, rate: 0.97 };
  return [header, ...rows.map((row) => row.map((cell, j) => times(factors[`${header[j]}`] ?? 1, cell)[0] ?? cell))];
}

const POWERS_OF_SPOT = { delta: 1, gamma: 2, speed: 3, vega: 0, vanna: 1, volga: 0, theta: 0, rho: 0, phi: 0 };
/** From per percent squared. */
const CASH_GAMMA = 1e4;
const CC = "scale=percent; accuracy=5%; aggregate=max; from=0.1; steps=1";
const unwindOf = (book: Cells) => table({ "life left": 0.5, barrier: records(book)[0].barrier });
const hasBarrier = ({ terms }: Trade) => !!terms.knock;
const seesPath = ({ product, terms }: Trade) =>
  !!(terms.knock || terms.extreme || terms.fixings) || product === "variance swap";

export const READINGS: Record<string, Reading> = {
  BOOK: { adds: true, read: ({ book, market }) => [xg("PRICE", xg("BOOK", book, market), market)] },
  CHECK: {
    adds: true,
    read: ({ book, market }) => [xg("CHECK", book, market).filter(([level]: string[]) => level === "error").length],
  },
  PRICE: { adds: true, read: ({ book, market }) => [xg("PRICE", book, market)] },
  GREEK: { adds: true, read: ({ book, market, spots }) => times(spots[0], xg("GREEK", book, market, "charm", "A")) },
  GREEKS: {
    adds: true,
    read: (sheet) =>
      records(xg("GREEKS", sheet.book, sheet.market)).flatMap((row) =>
        Object.entries(POWERS_OF_SPOT).map(([greek, power]) => row[greek] * spotOf(sheet, row.underlying) ** power),
      ),
  },
  GAMMAS: { adds: true, read: ({ book, market }) => times(100, xg("GAMMAS", book, market, "units=cash")) },
  "DELTA.BUMPS": {
    slow: true,
    adds: true,
    read: ({ book, market, spots }) => times(spots[0], column(xg("DELTA.BUMPS", book, market, 0.01, "A"), "delta")),
  },
  SCENARIOS: {
    adds: true,
    read: ({ book, market }) => numbers(xg("SCENARIOS", book, market, [[-0.27, 0.19]], 0.02, "time=0.3")),
  },
  BUCKETS: { adds: true, read: ({ book, market }) => total(numbers(xg("BUCKETS", book, market, "vega", "1Y"))) },
  LIMITS: {
    adds: true,
    read: ({ book, market }) =>
      column(xg("LIMITS", book, market, table({ measure: "dollar gamma", underlying: "A", limit: 1 })), "exposure"),
  },
  "LIMITS.PLAN": {
    tolerance: 1e-4,
    async read(sheet) {
      const [stock, flat] = [{ product: "stock" }, { measure: "delta", limit: 0 }].map((row) =>
        table({ ...row, underlying: "A" }),
      );
      return total(cashOf(sheet, await xg("LIMITS.PLAN", sheet.book, stock, sheet.market, flat)));
    },
  },
  EXPLAIN: { adds: true, read: ({ book, market }) => numbers(xg("EXPLAIN", book, market, moved(market), "2D")) },
  "PNL.STDEV": { read: ({ book, market }) => numbers(xg("PNL.STDEV", book, market, "1M", "get=stdev")) },
  "PNL.CORRELATION": {
    adds: true,
    read: ({ book, market }) => numbers(xg("PNL.CORRELATION", book, market, 0.8, "1M")),
  },
  "GAMMA.HEDGE": { read: (sheet) => total(cashOf(sheet, xg("GAMMA.HEDGE", sheet.book, callsOn(sheet), sheet.market))) },
  SENSITIVITIES: {
    adds: true,
    read: ({ book, market }) => records(xg("SENSITIVITIES", book, market)).map((row) => row.level * row.sensitivity),
  },
  // On a smile the split between delta and vega depends on the units of spot, by design.
  "REPROJECT.GREEKS": {
    adds: true,
    slow: true,
    read: ({ book, market }) => total(column(xg("REPROJECT.GREEKS", book, market), "textbook vega")),
  },
  VAR: {
    slow: true,
    tolerance: 1e-3,
    read: async ({ book, market }) => numbers(await xg("VAR", book, market, "paths=1024; method=full revaluation")),
  },
  MAC: { read: ({ book, market }) => times(CASH_GAMMA, xg("MAC", book, market, "scale=percent; time=0.1")) },
  CURVATURE: { read: ({ book, market }) => times(CASH_GAMMA, xg("CURVATURE", book, market, "scale=percent; get=k2")) },
  "MAC.GRID": {
    read: ({ book, market, spots }) =>
      times(CASH_GAMMA, xg("MAC.GRID", book, market, around(spots[0], [0.83, 1.21]), null, "scale=percent")),
  },
  "CC.TOTAL": {
    slow: true,
    tolerance: 0.05,
    read: ({ book, market }) => times(CASH_GAMMA, xg("CC.TOTAL", book, market, CC)),
  },
  "HEDGE.SIM": {
    takes: ({ expiry }) => expiry < Infinity,
    tolerance: 2e-3,
    async read({ book, market }) {
      const report: Cells = await xg("HEDGE.SIM", book, market, table({ "delta cost": 0.01 }), "paths=64; steps=2");
      return numbers(report.filter(([label]) => ["price", "mean", "stdev", "delta cost"].includes(`${label}`)));
    },
  },
  "HEDGE.STDEV": {
    slow: true,
    tolerance: 0.01,
    takes: (held) => !seesPath(held),
    read: ({ book, market }) => [xg("HEDGE.STDEV", book, market, 1)],
  },
  CARR: {
    takes: ({ product, terms }) => !!(terms.knock || terms.extreme) && product !== "partial barrier",
    tolerance: 2e-3,
    read: ({ book, market }) => total(column(xg("CARR", book, market), "value")),
  },
  DEK: {
    takes: hasBarrier,
    read: ({ book, market }) => total(column(xg("DEK", book, market, "steps=3"), "value")),
  },
  "STATIC.FIT": {
    takes: hasBarrier,
    tolerance: 2e-3,
    read: ({ book, market }) => total(column(xg("STATIC.FIT", book, market, "auto", unwindOf(book)), "value")),
  },
  UNWIND: {
    takes: hasBarrier,
    read: ({ book, market }) =>
      column(xg("UNWIND", book, xg("DEK", book, market, "steps=3"), market, unwindOf(book)), "gain"),
  },
  REPLICATE: {
    takes: (held) =>
      held.underlyings.length === 1 && !held.terms.exercise && (!seesPath(held) || held.product === "variance swap"),
    read: ({ book, market, spots }) =>
      total(column(xg("REPLICATE", book, market, around(spots[0], [0.6, 0.9, 1.1, 1.5])), "value")),
  },
};

/** These only cut up, or divide, what another function gives. */
export const READ_THROUGH: Record<string, string> = { "CC.PERIODS": "CC.TOTAL", "CC.ACCEPT": "CC.TOTAL" };
