import { HEDGES } from "../../src/risk/curvature/units";
import { SHOWN } from "../../src/risk/curvature/grid";
import { lifeOf } from "../inputs/levels";
import { addVerdict, liveSheet, verdictLike } from "../sheets/common";
import { expected, type Live } from "../sheets/live";
import { addressOf, type EntryOptions, part, type Sheet, under } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";
import { type Review, SCALES } from "./review";
import {
  gammaInstruments,
  gridOf,
  gridOptions,
  hedgesOf,
  lensOptions,
  type OptionRows,
  spotLevels,
  type SurfaceName,
  SURFACES,
} from "./surface";

const ENTRIES: Record<string, EntryOptions> = {
  show: { choices: SHOWN },
  time: { note: "Years from today, or a tenor such as 1M", format: "0.0000" },
  hedge: { choices: HEDGES, note: "What is hedged before curvature is measured" },
  scale: { choices: SCALES, note: "Spot moves in price, or in percent" },
};

const WITH_HEDGES = { ...ENTRIES, show: { note: "Leave this as it is: of two surfaces, only prices add up" } };

/** Options in two columns, which a formula takes as one range. */
function addOptions(sheet: Sheet, options: OptionRows, entries: typeof ENTRIES = ENTRIES): Live {
  sheet.section("Options");
  const [first] = options.map(([name, value]) => sheet.entry(name, value, entries[name]));
  return { ...part(first, 0, -1, options.length, 2), values: options };
}

export async function surfaceSheet(review: Review, name: SurfaceName, time: number): Promise<SheetPlan> {
  const sheet = liveSheet("Surface", "Price and curvature surface", review);
  const options = addOptions(sheet, gridOptions(review, name, time), name === "hedged" ? WITH_HEDGES : ENTRIES);
  let hedges: Live | undefined;
  if (name === "hedged") {
    sheet.section("Instruments");
    const instruments = sheet.inputs(gammaInstruments(review));
    sheet.section("Today's hedges of own gamma and delta, which the surface includes");
    hedges = sheet.spill(await hedgesOf(review, instruments));
  }

  const names = review.axes.map((axis) => axis.name);
  const [down, across] = review.axes.map((axis, i) => spotLevels(axis, lifeOf(review.trades), i === 0 ? 1 : 0.5));
  sheet.section(across ? `By spot, with ${names[0]} down and ${names[1]} across` : `By the spot of ${names[0]}`);
  const grid = await sheet.grid(names.join(" \\ "), { down, across: across ?? ["value"] }, (downs, acrosses) =>
    gridOf(review, across ? [downs, acrosses] : [downs], options, hedges),
  );
  sheet.colourScales.push({
    range: addressOf(grid),
    kind: SURFACES[name].show === "price" ? "diverging" : "sequential",
  });
  return sheet.plan();
}

/** The user's reference, or else cells to type one in, and a formula that gives no verdict while those are empty. */
function referenceOn(sheet: Sheet, { reference }: Review): { reference: Live; guarded(formula: string): string } {
  if (reference) return { reference, guarded: (formula) => formula };
  sheet.section("Reference trade: type one for a verdict");
  const table = sheet.inputs([["product", "underlying", "type", "quantity", "strike", "expiry"]], { spare: 2 });
  const isEmpty = `COUNTA(${part(table, 1, 0, 2, table.area.columns).text})=0`;
  return { reference: table, guarded: (formula) => `IF(${isEmpty},"no reference",${formula})` };
}

export async function reviewSheet(review: Review, drawsCharts: boolean): Promise<SheetPlan> {
  const { book, market, verdict } = review;
  const sheet = liveSheet("Curvature", "Curvature review", review);
  const options = addOptions(sheet, lensOptions(review));
  const { reference, guarded } = referenceOn(sheet, review);

  sheet.section("Verdict");
  const { cell, value } = review.maxRatio;
  const maxRatio = sheet.entry("ratio limit", cell ?? value, { note: "Of the deal's CC to the reference's" });
  sheet.entry("mac today", expected("MAC", [book, market, options], review.mac.values));
  const call = expected(
    "CC.ACCEPT",
    [book, reference, market, maxRatio, options],
    verdict?.value?.values ?? verdictLike(review.cc),
  );
  addVerdict(sheet, { ...call, text: guarded(call.text) });

  sheet.section("Cumulated Curvature by period, in years");
  const count = review.periods.values.length - 1;
  const periods = sheet.spill(expected("CC.PERIODS", [book, market, count, options], review.periods.values));
  const series = [{ name: "CC", x: addressOf(under(periods, "to")), y: addressOf(under(periods, "cc")) }];
  if (drawsCharts)
    sheet.chart({ kind: "column", title: "CC by period", xTitle: "End, in years", yTitle: "CC", series });
  return sheet.plan();
}
