import { expect, test } from "vitest";
import { call } from "../../../functions/runtime/call";
import { readHedgingScenarios } from "../../../src/tables/hedging";
import { dealReview } from "../../../taskpane/examples/deal-review";
import { sweepFigure } from "../../../taskpane/simulate/figures";
import { PRESETS } from "../../../taskpane/simulate/presets";
import { rulesOf } from "../../../taskpane/simulate/rules";
import { simulate, sweptMeasures } from "../../../taskpane/simulate/run";
import { simulationSheet } from "../../../taskpane/simulate/sheet";
import { SWEEPS } from "../../../taskpane/simulate/sweep";
import { readSweptValues } from "../../../taskpane/simulate/values";
import { deskOn, formulasOf, MARKET, sheetOf } from "./desk";

const QUICK = { paths: "500", steps: "6" };

test.each(Object.keys(PRESETS))("the preset %s runs on the opening example", async (preset) => {
  const { runs } = await simulate(await deskOn(dealReview).reading({ ...QUICK, preset }), {});
  const stdevs = runs[0].report.scenarios.map(({ measures }) => measures.stdev);
  expect(new Set(stdevs).size).toBeGreaterThanOrEqual(4);
});

test("the static preset holds Carr's legs for a barrier", () => {
  const trade = { id: "1", product: "barrier", underlyings: [0], quantity: 1, expiry: 1, terms: { knock: "up-out" } };
  expect(PRESETS.static.scenarios([trade])[1]).toContain("carr");
});

test("the written inputs and options repeat the run exactly", async () => {
  const simulation = await simulate(await deskOn(dealReview).reading({ ...QUICK, seed: "7" }), {});
  const { plan, repeat } = simulationSheet(simulation, true);
  const { workbook } = deskOn(plan);
  const [formula] = formulasOf({ ...repeat(plan.name), name: plan.name });
  const [, ranges, options] = /XG\.HEDGE\.SIM\((.*?),"(.*?)"\)/.exec(formula)!;
  expect(ranges).toMatch(/^(Simulation![$\w:]+,?){3}$/);
  const tables = await Promise.all(ranges.split(",").map(async (range) => (await workbook.read(range)).values));
  expect(await call("HEDGE.SIM", [...tables, options])).toEqual(simulation.runs[0].report.table);
  expect(formulasOf(plan)).toEqual([]);
  expect(plan.charts![0].series).toHaveLength(6);
});

test("a swept value gives what typing it into the market gives", async () => {
  const book = [
    ["product", "underlying", "strike", "expiry"],
    ["call", "A", 100, "3M"],
  ];
  const runOn = async (market, typed) =>
    (
      await simulate(
        await deskOn(sheetOf("S", { A1: book, A4: market })).reading({ ...QUICK, preset: "frequency", ...typed }),
        {},
      )
    ).runs;
  const swept = await runOn(MARKET, { sweep: "vol", values: "10%, 35%" });
  const [byHand] = await runOn([MARKET[0], MARKET[1].with(2, 0.35), MARKET[2].with(2, 0.35)], {});
  expect(swept[1].report.table).toEqual(byHand.report.table);
  expect(swept[0].report.table).not.toEqual(byHand.report.table);
});

test.each(Object.keys(SWEEPS).filter((sweep) => SWEEPS[sweep].suggested))(
  "the suggested sweep of %s runs",
  async (sweep) => {
    const simulation = await simulate(await deskOn(dealReview).reading({ ...QUICK, sweep }), {});
    expect(new Set(simulation.runs.map(({ report }) => JSON.stringify(report.table))).size).toBe(
      simulation.runs.length,
    );
    expect(simulationSheet(simulation, true).plan.charts![0].kind).toBe("scatter line");
  },
);

const CALL = [
  ["product", "underlying", "strike", "expiry"],
  ["call", "A", 100, "3M"],
];
const runOn = async (tables, typed) =>
  simulate(await deskOn(sheetOf("S", { J1: MARKET, ...tables })).reading({ ...QUICK, ...typed }), {});
const namesIn = ({ runs }) => runs[0].report.scenarios.map(({ name }) => name);

test("a strike sweep moves a spread as one, under each of a book's headers, and leaves other underlyings alone", async () => {
  const bookAt = (strike) => [
    ["product", "Strike", "expiry", "underlying", "quantity"],
    ["stock", null, null, "A", 1],
    ["call", strike, "1Y", "A", 10],
    ["product", "expiry", "strike", "underlying", "quantity"],
    ["call", "1Y", strike + 10, "A", -10],
    ["put", "1Y", 45, "B", 3],
  ];
  const swept = await runOn({ A1: bookAt(100) }, { book: "A1:E6", sweep: "strike", values: "95 100 105" });
  const byHand = await runOn({ A1: bookAt(105) }, { book: "A1:E6" });
  expect(swept.runs[2].report.table).toEqual(byHand.runs[0].report.table);
  expect(formulasOf(simulationSheet(swept, false).plan)).toEqual([
    expect.stringMatching(/^=\$B\$\d+$/),
    expect.stringMatching(/\+10$/),
  ]);
});

test.each([
  [{ sweep: "barrier", values: "1" }, "No trade"],
  [{ sweep: "strike", values: "95%, 105%" }, "not a percentage of spot"],
  [{ sweep: "ratio", preset: "frequency" }, "No scenario"],
  [{ sweep: "correlation shift" }, "one underlying"],
  [{ sweep: "correlation" }, "one underlying"],
])("the sweep %j of a call is refused", (typed, message) =>
  expect(runOn({ A1: CALL }, typed)).rejects.toThrow(message),
);

test("a barrier is not swept past spot", async () => {
  const book = [CALL[0].concat("knock", "barrier"), ["barrier", "A", 100, "3M", "down-out", 90]];
  await expect(runOn({ A1: book }, { sweep: "barrier", values: "95, 101" })).rejects.toThrow(/at 101.*already crossed/);
});

test.each([
  [
    "chicot",
    "ratio",
    ["rehedged delta, rehedged gamma", "rehedged delta, initial gamma", "rehedged delta", "initial delta", "no hedge"],
  ],
  ["frequency", "every", ["rehedged delta"]],
  ["correlation", "correlation shift", ["rehedged delta"]],
  ["frequency", "delta cost", ["every step", ...[2, 5, 10, 21].map((every) => `every ${every} steps`)]],
])("the names of %s still describe their rows in a sweep of %s", async (preset, sweep, names) => {
  expect(namesIn(await simulate(await deskOn(dealReview).reading({ ...QUICK, preset, sweep }), {}))).toEqual(names);
});

test("a scenario's rules read back as the scenario", () => {
  const [scenario] = readHedgingScenarios([
    [
      "band",
      "every",
      "delta bump",
      "gamma",
      "ratio",
      "trigger",
      "delta cost",
      "strike cost",
      "vol cost",
      "vol shift",
      "correlation shift",
      "drift",
      "vol uncertainty",
      "correlation uncertainty",
      "jump rate",
      "jump size",
    ],
    [4, 3, "down 0.7%", "rehedge", 0.3, 0.2, 0.001, 0.002, 0.003, -0.04, 0.1, 0.05, 0.15, 0.25, 2, 0.06],
  ]);
  const rules = rulesOf(scenario);
  expect(readHedgingScenarios([Object.keys(rules), Object.values(rules)])).toEqual([scenario]);
});

test("a sweep of a table on its side keeps names that say nothing of it", async () => {
  const scenarios = (every) => [
    ["name", "one", "two"],
    ["delta", "daily", "none"],
    ["every", every, every],
  ];
  const swept = await runOn({ A1: CALL, A5: scenarios(1) }, { scenarios: "A5:C7", sweep: "every", values: "3" });
  const byHand = await runOn({ A1: CALL, A5: scenarios(3) }, { scenarios: "A5:C7" });
  expect(swept.runs[0].report.table).toEqual(byHand.runs[0].report.table);
});

test("a cost sweep charts the P&L after costs", async () => {
  const simulation = await runOn({ A1: CALL }, { preset: "frequency", sweep: "delta cost", values: "1%, 0%, 2%" });
  const [measure, ...others] = sweptMeasures(simulation.sweep!);
  const [free, some, twice] = sweepFigure(simulation, measure).data[0]["y"];
  expect([others, free - some > 0.5]).toEqual([[], true]);
  expect((free - twice) / (free - some)).toBeCloseTo(2, 4);
});

test.each([
  ["1,2,5", undefined, [1, 2, 5]],
  ["1,000, 2,000", undefined, [1000, 2000]],
  ["100,105,110", 100, [100, 105, 110]],
  ["95 100 105", 100, [95, 100, 105]],
  ["210 220,230", 220, [210, 220, 230]],
  ["95,100", 100, [95, 100]],
  ["95,100", 98_000, [95_100]],
  ["4,900", 5000, [4900]],
  ["4 900", 5000, [4900]],
  ["4,900 5,000 5,100", 5000, [4900, 5000, 5100]],
  ["4 900; 5 000", 5000, [4900, 5000]],
  ["1,05; 1,10; 1,125", 1.1, [1.05, 1.1, 1.125]],
  ["4.9k 5k", 5000, [4900, 5000]],
  ["-5%; 0; 5%", undefined, [-0.05, 0, 0.05]],
  ["-5 % 0 5 %", undefined, [-0.05, 0, 0.05]],
  ["10%,20%, 30%,", undefined, [0.1, 0.2, 0.3]],
  ["0,1; 0,25", undefined, [0.1, 0.25]],
  ["0,5;", undefined, [0.5]],
  ["1 2 2", undefined, [1, 2]],
])("the list %s is read, near %s", (text, level, values) =>
  expect(readSweptValues(text, level).map(({ value }) => value)).toEqual(values),
);

test.each([
  ["0,5", undefined],
  ["4,900", 100],
  ["4,900,5,000", 5000],
  ["4,900,5,100", 5000],
  ["95 to 105", 100],
])("the list %s is refused, near %s", (text, level) =>
  expect(() => readSweptValues(text, level)).toThrow(/;|semicolon/),
);

test("a sweep of correlation is refused beside a matrix, and never passed over", async () => {
  const market = [
    ["name", "spot", "vol", "A", "B"],
    ["A", 100, 0.2, 1, 0.3],
    ["B", 50, 0.3, 0.3, 1],
  ];
  const book = [
    ["product", "underlying", "expiry"],
    ["spread", "A, B", "3M"],
  ];
  const reading = await deskOn(sheetOf("S", { A1: book, A4: market })).reading({ ...QUICK, sweep: "correlation" });
  await expect(simulate(reading, {})).rejects.toThrow("With correlation at -0.5");
});

test.each(["ZED   270416P00", "SPX   270416C00"])("the strikes in symbols such as %s are swept", async (stem) => {
  const market = [
    ["name", "spot", "vol", "rate", "asof"],
    [stem.slice(0, 3), 180, 0.3, 0.04, 46391],
  ];
  const at = (strike) => [
    ["Symbol", "Side", "Quantity"],
    [`${stem}${strike}000`, "Buy", 3],
    [`${stem}${strike + 10}000`, "Sell", 3],
  ];
  const swept = await runOn({ A1: at(180), J1: market }, { sweep: "strike", values: "175", preset: "frequency" });
  const byHand = await runOn({ A1: at(175), J1: market }, { preset: "frequency" });
  expect(swept.runs[0].report.table).toEqual(byHand.runs[0].report.table);
});
