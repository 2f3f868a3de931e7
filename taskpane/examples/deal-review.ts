import type { PlanCell, SheetPlan } from "../workbook/plan";

const COSTS = [0.0001, 0.005];

/** Scenarios 2 to 7 of Chicot's Table 2. */
const SCENARIOS: PlanCell[][] = [
  ["name", "delta", "gamma", "ratio", "delta cost", "strike cost"],
  ["2: gamma 50%", "daily", "initial", 0.5, ...COSTS],
  ["3: gamma 10%", "daily", "initial", 0.1, ...COSTS],
  ["4: gamma matched", "daily", "initial", "match", ...COSTS],
  ["5: daily delta", "daily", "none", null, ...COSTS],
  ["6: initial delta", "initial", "none", null, ...COSTS],
  ["7: no hedge", "none", "none", null, ...COSTS],
];

/** The worst-of binary call of Chicot's "Measuring cross-gamma risk", from the seller's side. */
export const dealReview: SheetPlan = {
  name: "Deal review",
  columnWidths: [22, 18, 13, 12, 12, 13, 12],
  names: { book: "A5:G6", market: "A9:F11", scenarios: "A24:F30", reference: "A34:D35" },
  blocks: [
    {
      at: "A1",
      rows: [
        ["Deal review: a worst-of binary call"],
        ["Sold: it pays 1 if both A and B end above 105. Change a yellow cell and the results follow."],
      ],
    },
    {
      at: "A4",
      rows: [
        ["Book"],
        ["id", "product", "underlying", "type", "quantity", "strike", "expiry"],
        ["Chicot", "worst-of binary", "A, B", "call", -1, 105, "90BD"],
      ],
    },
    {
      at: "A8",
      rows: [
        ["Market"],
        ["name", "spot", "vol", "rate", "yield", "correlation"],
        ["A", 100, 0.2, 0, 0, 0],
        ["B", 100, 0.2, 0, 0],
      ],
    },
    {
      at: "A13",
      rows: [
        ["Value and curvature"],
        ["Value", { formula: "=XG.PRICE(book,market)" }, "Negative, since the trade is sold"],
        ["MAC", { formula: "=XG.MAC(book,market)" }, "The largest gamma in any direction, today"],
        ["Cumulated curvature", { formula: "=XG.CC.TOTAL(book,market)" }, "Expected MAC, summed over the trade's life"],
      ],
    },
    {
      at: "A18",
      rows: [["Gamma matrix"], [{ formula: "=XG.GAMMAS(book,market)", spill: { rows: 3, columns: 3 } }]],
    },
    { at: "A23", rows: [["Hedging scenarios"], ...SCENARIOS] },
    {
      at: "A31",
      rows: [["From Table 2 of Chicot, Measuring cross-gamma risk. Press Run in the pane to simulate them."]],
    },
    {
      at: "A33",
      rows: [
        ["Reference trade: a spread option of the same premium"],
        ["product", "underlying", "expiry", "quantity"],
        ["spread", "A, B", "90BD", 0.0152],
      ],
    },
  ],
  formats: [
    { range: "A1", style: "title" },
    ...["A2", "C14:C16", "A31"].map((range) => ({ range, style: "note" as const })),
    ...[4, 8, 13, 18, 23, 33].map((row) => ({ range: `A${row}:G${row}`, style: "section" as const })),
    ...["A5:G5", "A9:F9", "A19:C19", "A24:F24", "A34:D34"].map((range) => ({ range, style: "header" as const })),
    ...["A6:G6", "A10:E11", "F10", "A25:F30", "A35:D35"].map((range) => ({ range, style: "input" as const })),
    ...["E5:G6", "B9:F11", "B19:C19", "D24:F30", "D34:D35"].map((range) => ({ range, align: "right" as const })),
    { range: "E6:F6", numberFormat: "#,##0.00" },
    { range: "B10:B11", numberFormat: "#,##0.00" },
    { range: "C10:E11", numberFormat: "0.00%" },
    { range: "F10", numberFormat: "0.00" },
    { range: "B14:B16", style: "result", numberFormat: "#,##0.000000_)" },
    { range: "B20:C21", style: "result", numberFormat: "#,##0.000000" },
    { range: "D25:D30", numberFormat: "0%" },
    { range: "E25:F30", numberFormat: "0.00%" },
  ],
  dropDowns: [
    { range: "B6", choices: ["worst-of binary", "best-of binary", "worst-of", "best-of", "basket", "spread"] },
    { range: "D6", choices: ["call", "put"] },
    { range: "B25:B30", choices: ["none", "initial", "daily"] },
    { range: "C25:C30", choices: ["none", "initial", "rehedge"] },
  ],
};
