// A position against its limits, its plan and its topography, as a live sheet.
import { addLimitsCheck, isSource, liveSheet, ownOrLaidOut } from "../sheets/common";
import { resultFormat } from "../sheets/formats";
import { expected, type Live, xg } from "../sheets/live";
import { addressOf, part, type Sheet } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";
import { planFormats } from "./cure";
import { bucketArguments, type Checked, sharedLimits, TOPOGRAPHY_MEASURES, type Topography } from "./report";
import { addStress } from "./stress";
import type { Zone } from "./zone";

const PLAN_HEADER = ["id", "product", "underlying", "type", "strike", "expiry", "quantity"];
/** The most rows to leave for a spill to grow into. */
const MOST_ROOM = 12;

async function addTopography(sheet: Sheet, zone: Zone, { measure, expiries, strikes }: Topography): Promise<void> {
  sheet.section(`Topography of ${zone.underlying.name}, by maturity and strike`);
  const chosen = sheet.entry("Measure", measure, { choices: TOPOGRAPHY_MEASURES });
  const [times, levels] = [sheet.list("Maturities up to", expiries), sheet.list("Strikes up to", strikes)];
  sheet.skip();
  const buckets = await xg("BUCKETS", bucketArguments(zone, chosen, times, levels));
  const format = resultFormat(buckets.values.slice(1).flat());
  const table = sheet.spill(buckets, { rowFormats: buckets.values.slice(1).map(() => `${format};-${format};"–"`) });
  const body = part(table, 1, 1, table.area.rows - 1, table.area.columns - 1);
  sheet.colourScales.push({ range: addressOf(body), kind: "diverging" });
}

async function addSharedLimits(sheet: Sheet, zone: Zone): Promise<Live> {
  const rows = await sharedLimits(zone, addStress(sheet, zone));
  sheet.section("Limits: a quarter of the loss limit each");
  return sheet.inputs(rows, { byRow: ["lower", "upper"] });
}

export async function reportSheet(zone: Zone, checked: Checked, topography?: Topography): Promise<SheetPlan> {
  const { check, cure } = checked;
  const { book, market, options, quotes, rows } = zone;
  const sheet = liveSheet("Limits report", "Limits report", zone);
  const limits = isSource(checked.limits) ? checked.limits : await addSharedLimits(sheet, zone);

  sheet.section(isSource(limits) ? `Position against the limits in ${limits.reference}` : "Position against limits");
  addLimitsCheck(sheet, expected("LIMITS", [book, market, limits, options], check.values));
  // A trade on another underlying brings more rows.
  if (isSource(limits))
    sheet.reserve(Math.min(MOST_ROOM, (quotes.underlyings.length - rows.length) * (limits.values.length - 1)));
  const shape = cure.plan.value?.table ?? [PLAN_HEADER];
  const spare = Math.max(1, Math.min(MOST_ROOM, check.values.length + 1 - shape.length));
  const fillPlan = sheet.reserve(shape.length + spare + 2);
  if (topography) await addTopography(sheet, zone, topography);

  const instruments = ownOrLaidOut(sheet, cure.instruments, "Instruments that the plan may use");
  fillPlan(() => {
    sheet.section("Plan: the fewest trades that cure every breach");
    const plan = expected("LIMITS.PLAN", [book, instruments, market, limits, cure.options], shape);
    const formats = planFormats(shape).flatMap((format, i) => (format ? [[shape[0][i], format]] : []));
    sheet.spill(plan, { spare, formats: Object.fromEntries(formats) });
  });
  return sheet.plan();
}
