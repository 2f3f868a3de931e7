import fc from "fast-check";
import { expect, it } from "vitest";
import { parameterOf } from "../../../functions/runtime/addresses";
import { shapeArguments } from "../../../functions/runtime/arguments";
import { evaluate } from "../../../functions/runtime/boundary";
import { FUNCTIONS } from "../../../functions/runtime/catalog";
import { isFailedCell, type WorksheetFunction } from "../../../functions/runtime/types";
import { exampleCall } from "../../../scripts/build/example-call";
import { readRecord } from "../../../scripts/release/record";
import { InputError, NOT_A_NUMBER } from "../../../src/errors";
import { readMarket, writeBook } from "../../../src/tables";
import { table } from "../support/sheet";
import { ANY_TERMS, anyTrade } from "../support/trades";

/** For a longer search: DAMAGE_RUNS=2000 DAMAGE_SEED=2. */
const { DAMAGE_RUNS = 60, DAMAGE_SEED = 1 } = process.env;

const ERROR_CELL = { type: "Error", basicValue: "#N/A", errorType: "NotAvailable" };
const anyCell = fc.constantFrom<unknown>(
  ...[0, 1, -1, 2, 3, 0.5, -0.5, 1e-9, 1e-300, 5e-324, 0.999999999999, 49, 100, 46481, 1e15, 1e300, -1e300],
  ...[null, "", " ", true, false, ERROR_CELL, { type: "Entity", text: "A" }],
  ...[
    "A",
    "B",
    "A, B",
    "A, A",
    "put",
    "delta",
    "cega",
    "0D",
    "1D",
    "-3M",
    "20%",
    "1,5",
    "(2)",
    "1e999",
    "none",
    "match",
  ],
  ...["=1+1", "<b>", "__proto__", "constructor", "nan", "名", "x".repeat(3000)],
);

const MARKETS = [
  table(
    { name: "A", spot: 97, vol: 0.24, rate: 0.03, yield: 0.01, skew: -0.05, correlation: 1 },
    { name: "B", spot: 104, vol: 0.31, rate: -0.01 },
  ),
  table(
    {
      name: "A",
      spot: 101,
      tenor: "3M",
      vol: 0.2,
      rate: 0.04,
      rr25: 0.01,
      bf25: 0.003,
      correlation: -0.4,
      "vol of vol": 0.8,
    },
    { name: "A", tenor: "2Y", vol: 0.22, rate: 0.03 },
    { name: "B", spot: 99, vol: 0.15 },
  ),
];

const anyBook = fc.oneof(
  {
    weight: 7,
    arbitrary: fc
      .array(fc.constantFrom(...Object.keys(ANY_TERMS)).chain(anyTrade), { maxLength: 2 })
      // Lattices are slow to follow over many steps.
      .map((book) => book.map((held) => (held.terms.fixings || held.terms.payoff ? { ...held, expiry: 0.1 } : held)))
      .map((book) => writeBook(book, readMarket(MARKETS[0]))),
  },
  { weight: 1, arbitrary: fc.constant(table({ underlying: "A", delta: 3, gamma: -2, vega: 10 })) },
);

type Damage = (arg: unknown) => unknown;
const gridOf = (arg: unknown): unknown[][] => (Array.isArray(arg) ? arg : [[arg ?? null]]);
const oneCell = fc.tuple(fc.nat(), fc.nat(), anyCell).map(
  ([row, column, cell]): Damage =>
    (arg) =>
      gridOf(arg).map((line, r, rows) =>
        line.map((old, c) =>
          r === (row % 4 ? rows.length - 1 : row % rows.length) && c === column % line.length ? cell : old,
        ),
      ),
);
const anyDamage = fc.oneof(
  { weight: 6, arbitrary: oneCell },
  {
    weight: 1,
    arbitrary: anyCell.map(
      (cell): Damage =>
        () =>
          cell,
    ),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom<Damage>(
      () => null,
      (arg) => gridOf(arg).slice(0, 1),
      (arg) => [...gridOf(arg), ...gridOf(arg).slice(-1)],
      (arg) => gridOf(arg).map((line) => (line.length > 1 ? line.slice(1) : line)),
      (arg) => gridOf(arg)[0].map((_, c) => gridOf(arg).map((line) => line[c])),
      (arg) => [...gridOf(arg)].reverse(),
    ),
  },
);

/** Keeps the long calculations short. */
const QUICK: Record<string, string> = { "HEDGE.SIM": "paths=256; steps=6", VAR: "paths=2000" };
const SLOW = /^CC|^HEDGE.STDEV/;

function anyArguments({ metadata, example }: WorksheetFunction): fc.Arbitrary<unknown[]> {
  const { args } = exampleCall(example);
  const known = readRecord().functions[metadata.id].options;
  const sound = metadata.parameters.map(({ name }, i): fc.Arbitrary<unknown> => {
    const own = fc.constant(args[i] ?? null);
    if (["book", "position", "reference", "legs", "instruments"].includes(name)) return fc.oneof(own, anyBook);
    if (name === "market" || name === "marketAfter") return fc.oneof(own, fc.constantFrom(...MARKETS));
    if (name === "steps") return fc.constant(2);
    if (name !== "options") return own;
    const option = fc
      .tuple(fc.constantFrom(...known), anyCell)
      .map(([each, value]) => (each.includes("=") ? each : `${each}=${typeof value === "object" ? "" : value}`));
    return fc.array(option, { maxLength: 2 }).map((some) => [QUICK[metadata.id] ?? args[i] ?? "", ...some].join(";"));
  });
  const damages = fc.array(fc.tuple(fc.nat(sound.length - 1), anyDamage), { maxLength: 2 });
  return fc.tuple(fc.tuple(...sound), damages).map(([given, some]) =>
    given.map((arg, i) => {
      const { name, dimensionality } = metadata.parameters[i];
      if (name === "options" && QUICK[metadata.id]) return arg;
      const damaged = some.reduce((soFar, [at, damage]) => (at === i ? damage(soFar) : soFar), arg);
      return dimensionality === "matrix" ? damaged : gridOf(damaged)[0][0];
    }),
  );
}

it.each([...FUNCTIONS])("%s ends in a finite rectangle or in a message of ours", async (_, target) => {
  const isOurs = ({ message, place }: Pick<InputError, "message" | "place">) => {
    expect(message.replace(/found ".*"/, "")).not.toMatch(/undefined|NaN|Infinity|\[object/);
    expect(message).not.toContain(NOT_A_NUMBER);
    if (place) expect(parameterOf(target.metadata, place), message).toBeGreaterThanOrEqual(0);
  };
  const holds = async (args: unknown[]) => {
    try {
      const grid = await evaluate(target, shapeArguments(target.metadata, args));
      expect(new Set(grid.map((row) => row.length)).size).toBe(1);
      expect(grid.flat().every((cell) => typeof cell !== "number" || Number.isFinite(cell))).toBe(true);
      grid.flat().filter(isFailedCell).forEach(isOurs);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      isOurs(error);
    }
  };
  const settings = {
    seed: Number(DAMAGE_SEED),
    numRuns: Number(DAMAGE_RUNS) / (SLOW.test(target.metadata.id) ? 5 : 1),
    endOnFailure: true,
  };
  await fc.assert(fc.asyncProperty(anyArguments(target), holds), settings);
});
