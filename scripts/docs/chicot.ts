// Writes docs/chicot.md: the tables of Chicot's Measuring cross-gamma risk, beside what the functions give.
import { writeFileSync } from "node:fs";
import { type HedgingReport, simulateHedging } from "../../functions/hedging/simulate";
import { call } from "../../functions/runtime/call";
import type { Cell } from "../../functions/runtime/types";
import type { ScenarioResult } from "../../src/risk/hedging/tally";
import { markdownTable, recordsOf, tableOf } from "../build/tables";

type Fields = Record<string, Cell>;
type Printed = Partial<Record<keyof ScenarioResult["measures"], number[]>>;

const market = tableOf({ name: "A", spot: 100, vol: 0.2, correlation: 0 }, { name: "B", spot: 100, vol: 0.2 });
const sold = (trade: Fields): Cell[][] => tableOf({ quantity: -1, expiry: "90BD", ...trade });
const worstOf = sold({ product: "worst-of binary", underlying: "A, B", strike: 105 });

function simulate(book: Cell[][], scenarios: Fields[]): Promise<HedgingReport> {
  const costs = { "delta cost": 0.0001, "strike cost": 0.005, "vol cost": 0.0025 };
  const rows = scenarios.map((scenario, i) => ({ name: i + 1, ...scenario, ...costs }));
  return simulateHedging(book, market, tableOf(...rows), "paths=200000; steps=90");
}

const shown = (number: number, digits: number = 2): string => (Number(number.toFixed(digits)) + 0).toFixed(digits);
const percent = (share: number, digits: number = 2): string => `${shown(100 * share, digits)}%`;

function hedgeOf({ delta = "daily", gamma, ratio }: Fields): string {
  if (!gamma) return delta === "none" ? "none" : `${delta} delta`;
  return `${gamma === "rehedge" ? "rehedged" : "initial"} gamma, ${ratio}`;
}

/** Each cell is the printed figure, then ours. */
async function compared(book: Cell[][], scenarios: Fields[], printed: Printed, unit: "%" | ""): Promise<string> {
  const results = (await simulate(book, scenarios)).scenarios;
  const measures = Object.keys(printed) as (keyof Printed)[];
  const write = unit ? percent : shown;
  const lines = results.map((result, s) => [
    `${s + 1}: ${hedgeOf(scenarios[s])}`,
    ...measures.map((measure) => `${shown(printed[measure]![s])}${unit} / **${write(result.measures[measure]!)}**`),
  ]);
  const [{ price, "ratio 1": ratio }] = results.map((result) => result.measures);
  const matched = ratio === undefined ? "" : `, and the matched ratio is ${percent(ratio, 0)}`;
  return `Our price is ${write(price!)}${matched}.\n\n${markdownTable(["Scenario", ...measures], lines)}`;
}

const sevenWith = (...ratios: Cell[]): Fields[] => [
  { gamma: "rehedge", ratio: "match", trigger: 0.2 },
  ...ratios.map((ratio) => ({ gamma: "initial", ratio })),
  {},
  { delta: "initial" },
  { delta: "none" },
];

const binary = sold({ product: "binary", underlying: "A", strike: 105, expiry: "90D" });
const table1 = await compared(
  binary,
  [{ gamma: "initial", ratio: "match" }, {}, { delta: "none" }],
  { mean: [0, -0.06, 0.1], stdev: [0, 13.66, 46.74], "delta cost": [0, -0.65, 0], "gamma cost": [-1.71, 0, 0] },
  "%",
);

const table2 = await compared(
  worstOf,
  sevenWith(0.5, 0.1, "match"),
  {
    mean: [-0.01, -0.01, 0.04, -0.04, 0.03, -0.01, -0.05],
    stdev: [5.19, 8.65, 8.8, 8.19, 10.09, 25.9, 30.37],
    "delta cost": [-0.32, -0.52, -0.46, -0.46, -0.48, -0.03, 0],
    "gamma cost": [-2.83, -1.48, -0.3, -0.95, 0, 0, 0],
  },
  "%",
);

const table3 = await compared(
  sold({ product: "call", underlying: "A", strike: 100 }),
  [{}, { delta: "initial" }],
  { mean: [-0.02, -0.04], stdev: [0.46, 3.54], "delta cost": [-0.12, -0.02] },
  "",
);

const table4 = await compared(
  sold({ product: "spread", underlying: "A, B" }),
  sevenWith("match", 0.5, 0.25),
  {
    mean: [0.12, -0.02, 0.02, -0.02, -0.05, 0.39, -0.08],
    stdev: [4.04, 0.54, 0.54, 0.55, 0.62, 4.81, 9.96],
    "delta cost": [-0.37, -0.09, -0.09, -0.1, -0.12, -0.02, 0],
    "gamma cost": [-1.51, -0.08, -0.06, -0.03, 0, 0, 0],
  },
  "",
);

async function table5(): Promise<string> {
  const [daily, unhedged] = (await simulate(worstOf, [{}, { delta: "none" }])).scenarios;
  const curvature = async (options: string): Promise<number[]> =>
    recordsOf(await call("CC.PERIODS", [worstOf, market, 3, options])).map(({ share }) => Number(share));
  const lines: [string, number[]][] = [
    ["P&L variance, printed", [0.07, 0.39, 0.54]],
    ["P&L variance, daily delta hedge", daily.varianceShares],
    ["P&L variance, no hedge", unhedged.varianceShares],
    ["CC, printed", [0.18, 0.29, 0.53]],
    ["CC, `hedge=none` (the paper's formula)", await curvature("hedge=none")],
    ["CC, `hedge=delta` (our default)", await curvature("hedge=delta")],
  ];
  const rows = lines.map(([label, shares]) => [label, ...shares.map((share) => percent(share, 0))]);
  return markdownTable(["Share of the total", "Month 1", "Month 2", "Month 3"], rows);
}

const exact = async (book: Cell[][]): Promise<string> =>
  percent(Number((await call("HEDGE.STDEV", [book, market, 90]))[0][0]), 3);

const page = `# Chicot's tables beside ours

<!-- Made by \`npm run docs\`, from scripts/docs/chicot.ts. -->

The tables are from Harold Chicot, _Measuring cross-gamma risk_. In each cell the printed figure comes first, and **ours**
second. Ours are from \`HEDGE.SIM\` on 200,000 paths of 90 steps; [the simulation](simulation.md) has its rules.

Each trade is sold. Spots are 100, vols are 20%, and rates and correlation are zero. A stock trade costs 0.01% of its value,
a binary a 0.5% shift of its strike, and a vanilla 0.25 vols.

## What differs throughout

| Difference | Why |
| --- | --- |
| "Three months" | The printed prices come out only at 90/365 years in Table 1, and at 90/252 in Tables 2 to 4. We use those. |
| Means | With no costs every true mean is zero, so the printed ones are sampling noise. Their size suggests a few thousand paths, which also explains a few percent in each standard deviation. |
| Delta costs | The printed ones are well above what 0.01% of the traded value gives, and by no one factor. We charge the stated rate. |
| Vanilla costs | The printed ones come out at 0.25 vols a trade, so we read "0.5 vega" as the whole bid-offer spread. |

## Table 1: binary call, struck at 105

${table1}

The daily hedge's printed 13.66% is too high: \`HEDGE.STDEV\` gives ${await exact(binary)} with no sampling. Unhedged, the
standard deviation is √(p(1 − p)) for a price p, which is 45.57%.

## Table 2: worst-of binary call, struck at 105

${table2}

Scenario 5 is ${await exact(worstOf)} by \`HEDGE.STDEV\`. The paper does not give its whole rule for rehedging gamma in
scenario 1. Ours leaves less risk and costs more, and the conclusion stands: the cost takes any margin on the trade.

## Table 3: call, struck at 100

${table3}

## Table 4: spread option

${table4}

Scenario 1 is not reproduced. The paper finds that rehedging gamma raises the standard deviation to 4.04. In a
self-financing hedge, where each roll's premium is paid, it falls below the delta hedge's. It is the cost that rules the
strategy out.

## Table 5: the worst-of binary, month by month

${await table5()}

The paper's CC is summed on a coarse grid, and ours is the integral; see [curvature](curvature.md). The printed variance
shares are not reproduced, and the paper does not say which hedge they are for. Under a daily delta hedge nearly all the
variance comes in the last month, since it grows with the square of gamma, where CC grows with gamma itself.
`;

writeFileSync(new URL("../../docs/chicot.md", import.meta.url), page);
