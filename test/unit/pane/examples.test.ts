import { expect, test } from "vitest";
import { placeExample } from "../../../taskpane/examples/placed-example";
import { searchFunctions } from "../../../taskpane/examples/search";
import { deskOn, sheetOf } from "./desk";

test.each([
  ["implied volatility", "IMPLIEDVOL"],
  ["implied volat", "IMPLIEDVOL"],
  ["IV", "IMPLIEDVOL"],
  ["implied correlation", "IMPLIEDCORR"],
  ["Black-Scholes", "VANILLA"],
  ["digital option", "BINARY"],
  ["knock-out", "BARRIER"],
  ["value at risk", "VAR"],
  ["expected shortfall", "VAR"],
  ["monte carlo", "HEDGE.SIM"],
  ["P&L attribution", "EXPLAIN"],
  ["stress test", "SCENARIOS"],
  ["variance swap", "VARSWAP"],
  ["static hedging", "CARR"],
  ["replication", "REPLICATE"],
  ["cross-gamma", "GAMMAS"],
  ["autocall", "PRICE"],
  ["=xg.cc.tot", "CC.TOTAL"],
])("a search for %s has %s among its first", (query, id) => {
  expect(
    searchFunctions(query)
      .slice(0, 4)
      .map(({ metadata }) => metadata.id),
  ).toContain(id);
});

const exampleOf = (id: string) => searchFunctions("").find(({ metadata }) => metadata.id === id)!.example;
const market = [
  ["name", "spot", "vol", "correlation"],
  ["B", 5000, 0.2, 0.4],
  ["SPX", 6100, 0.15, null],
];
const book = [
  ["product", "underlying", "strike", "expiry"],
  ["call", "SPX", 6000, "3M"],
];

test("an example takes the user's underlyings, those of their book first", async () => {
  const { formula } = await placeExample(
    exampleOf("GREEK"),
    await deskOn(sheetOf("S", { A1: market, A6: book })).reading(),
  );
  expect(formula).toEqual({
    formula: '=XG.GREEK(S!$A$6:$D$7, S!$A$1:$D$3, "gamma", "SPX", "B")',
    spill: { rows: 1, columns: 1 },
  });
});

test("an example that does not fit holds its own tables, and says why", async () => {
  const { formula, about } = await placeExample(
    exampleOf("GAMMAS"),
    await deskOn(sheetOf("S", { A1: market })).reading(),
  );
  expect(formula).toEqual({
    formula: expect.stringMatching(/^=XG.GAMMAS\(\{"product",.*\}, \{"name",/),
    spill: { rows: 3, columns: 3 },
  });
  expect(about).toMatch(/sample book and market.*No book table/);
});
