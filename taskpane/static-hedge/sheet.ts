import { isSource, liveSheet } from "../sheets/common";
import { PERCENT, resultFormat } from "../sheets/formats";
import { columnOf, formulaOf, type Live, summary } from "../sheets/live";
import { addressOf, CHART_ROWS, type Placed, type Sheet, under } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";
import { type Comparison, hedgeOptions, hedgesOf, type Method, METHODS } from "./compare";
import { rowInBook } from "./source";
import { unwindLevel } from "./trade";

/** Rows under a spill that are formatted for it to grow into. */
const ROOM = 12;
const SUMMARY_ROWS = 7;

interface Laid {
  method: Method;
  legs: Placed;
  unwind: Placed;
}

function addSummary(sheet: Sheet, laid: Laid[], { market, options, price }: Comparison, position: Live): void {
  const amounts = resultFormat([price, ...laid.flatMap(({ unwind }) => columnOf(unwind, "gain"))]);
  const amount = (text: string): Live => ({ text, values: [[price]] });
  const priceOf = (book: Live): Live => amount(formulaOf("PRICE", [book, market, options]));
  const rows = [
    ["hedge", ...laid.map(({ method }) => method)],
    ["Value of your position", ...laid.map(() => priceOf(position))],
    ["Cost of the legs", ...laid.map(({ legs }) => priceOf(legs))],
    ["Worst unwind gain", ...laid.map(({ unwind }) => summary("MIN", unwind, "gain"))],
    ["Best unwind gain", ...laid.map(({ unwind }) => summary("MAX", unwind, "gain"))],
  ];
  sheet.section("Comparison");
  sheet.table(rows, { rowFormats: rows.slice(1).map(() => amounts) });
}

function addPosition(sheet: Sheet, comparison: Comparison): Live {
  const { trade, trades, book, position } = comparison;
  const inBook = trades.includes(trade);
  const row = inBook && rowInBook(trade, comparison);
  if (row) {
    sheet.section(`Your position: to change it, edit its row in ${book.reference}`);
    return sheet.spill(row);
  }
  const copied = "Your position, as a copy: its row cannot be read apart from the book, so change it here";
  sheet.section(inBook ? copied : "Your position");
  return sheet.inputs(position.values);
}

function addScenarios(sheet: Sheet, { scenarios, trade }: Comparison): Live {
  if (isSource(scenarios)) return scenarios;
  sheet.section(`Scenarios, with spot on ${unwindLevel(trade)}`);
  return sheet.inputs(scenarios.values, { formats: { "life left": "0%", "skew shift": PERCENT } });
}

export function hedgeSheet(comparison: Comparison, drawsCharts: boolean): SheetPlan {
  const { market, steps, candidates } = comparison;
  const sheet = liveSheet("Static hedge", "Static hedges", comparison);
  const position = addPosition(sheet, comparison);
  const fillSummary = sheet.reserve(SUMMARY_ROWS + (drawsCharts ? CHART_ROWS : 0));
  const scenarios = addScenarios(sheet, comparison);
  if (comparison.hedges.Fitted?.value && !candidates)
    sheet.note("The fit chooses among Carr's legs and DEK's at three dates.");
  for (const method of METHODS) {
    const problem = comparison.hedges[method]?.problem;
    if (problem) sheet.note(`${method} did not apply when this was written. ${problem}`);
  }
  const options = hedgeOptions(comparison);
  const formulas: Record<Method, string> = {
    Carr: formulaOf("CARR", [position, market, options]),
    DEK: formulaOf("DEK", [position, market, hedgeOptions(comparison, steps)]),
    Fitted: formulaOf("STATIC.FIT", [position, market, candidates ?? "auto", scenarios, options]),
  };

  const spare = isSource(scenarios) ? ROOM : 0;
  const laid: Laid[] = [];
  sheet.sideBySide(
    hedgesOf(comparison).map(({ method, ...hedge }) => () => {
      // The legs go last, since their number changes with the inputs.
      const fillUnwind = sheet.reserve(hedge.unwind.values.length + spare + 2);
      sheet.section(`${method}: legs to trade`);
      const legs = sheet.spill({ ...hedge.legs, text: formulas[method] }, { spare: ROOM });
      fillUnwind(() => {
        sheet.section(`${method}: your gain on unwinding`);
        const text = formulaOf("UNWIND", [position, legs, market, scenarios, options]);
        const amounts = resultFormat([comparison.price, ...hedge.unwind.values.flat()]);
        const unwind = sheet.spill(
          { ...hedge.unwind, text },
          { formats: { legs: amounts, trade: amounts, gain: amounts }, spare },
        );
        laid.push({ method, legs, unwind });
      });
    }),
  );

  fillSummary(() => {
    addSummary(sheet, laid, comparison, position);
    const series = laid.map(({ method, unwind }) => ({
      name: method,
      x: addressOf(under(unwind, "name")),
      y: addressOf(under(unwind, "gain")),
    }));
    if (drawsCharts) sheet.chart({ kind: "column", title: "Unwind gain", xTitle: "Scenario", yTitle: "Gain", series });
  });
  return sheet.plan();
}
