// The book's worst P&L over a grid of two greeks, as a live sheet.
import { BOX_GREEKS } from "../../src/risk/limits/box";
import { liveSheet, markWords } from "../sheets/common";
import { resultFormat } from "../sheets/formats";
import { type Live, xg } from "../sheets/live";
import { addressOf, cornerOf, part, type Placed } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";
import { revaluedWorst } from "./revalued";
import { addStress } from "./stress";
import { levelsThrough, type Zone } from "./zone";

/** Levels either side of zero. */
const LEVELS = { down: 10, across: 5 };
const HIDDEN_BREACH = "breach if revalued";

/**
 * An axis that follows the greek named in a cell. The level nearest the book, or the last if the book is past the end,
 * gives way to the book's own. So the marked cell is always there, and holds the P&L that the status is judged on.
 */
function axisOf(greek: Placed, table: Placed, count: number, isSigned: string): { levels: Live[]; own: string } {
  const [, position, reach] = table.values.find(([name]) => name === greek.values[0][0]) as number[];
  const [own, end] = [2, 3].map((column) => `VLOOKUP(${greek.text},${table.text},${column},FALSE)`);
  const nearest = `MAX(${-count},MIN(${count},ROUND(${count}*${own}/${end},0)))`;
  const levels = levelsThrough(position, reach, count).map((level, i) => ({
    text: `IF(AND(${isSigned},${nearest}=${i - count}),${own},${(i - count) / count}*${end})`,
    values: [[level]],
  }));
  return { levels, own };
}

export async function gridSheet(zone: Zone): Promise<SheetPlan> {
  const sheet = liveSheet("Limit grid", `Limit grid: ${zone.underlying.name}`, zone);
  const stress = addStress(sheet, zone);
  const { loss, spotMove, volMove } = stress;
  const down = sheet.entry("Down the side", zone.down, { choices: BOX_GREEKS });
  const across = sheet.entry("Across the top", zone.across, { choices: BOX_GREEKS });

  sheet.section(`Position in ${zone.underlying.name}`);
  const rows = BOX_GREEKS.map((greek) => [greek, zone.greeks[greek], zone.reach[greek]]);
  const table = sheet.table([["greek", "book", "axis to ±"], ...rows], { byRow: ["book", "axis to ±"] });
  sheet.formats.push({ range: addressOf(part(table, 1, 2, rows.length)), style: "input" });
  const note = "No makes the levels ± limits, and marks no book";
  const signed = sheet.entry("Signed", "yes", { choices: ["yes", "no"], note });
  const own = await xg("LIMIT.LOSS", [...rows.map((_, i) => part(table, i + 1, 1)), spotMove, volMove]);
  const format = resultFormat([zone.loss.value, zone.worst]);
  const worst = sheet.entry("Worst P&L", own, { format, note: "By these greeks, as in the grid" });
  const revalued =
    zone.revalued?.value !== undefined &&
    sheet.entry("Revalued", await revaluedWorst(zone, stress), { format, note: "With every trade priced again" });
  const isBeyond = (pnl: string): string => `AND(${loss.text}<>0,${pnl}<-ABS(${loss.text})*1.0000000001)`;
  const within = revalued ? `IF(${isBeyond(revalued.text)},"${HIDDEN_BREACH}","ok")` : '"ok"';
  const verdict = `IF(${isBeyond(worst.text)},"breach",IF(${loss.text}=0,"no loss limit",${within}))`;
  markWords(sheet, sheet.entry("Status", { text: verdict, values: [[HIDDEN_BREACH]] }), {
    ok: "good",
    breach: "bad",
    [HIDDEN_BREACH]: "bad",
  });

  sheet.section("Worst P&L");
  sheet.note("Grey loses more than the limit. The book is blue, or red in breach. The other two greeks are its own.");
  const isSigned = `${signed.text}="yes"`;
  const [side, top] = [axisOf(down, table, LEVELS.down, isSigned), axisOf(across, table, LEVELS.across, isSigned)];
  const corner = { text: `${down.text}&" \\ "&${across.text}`, values: [["gamma \\ vanna"]] };
  const [downFormat, acrossFormat] = [zone.down, zone.across].map((greek) => resultFormat([zone.reach[greek]]));
  // The greeks, and the row under them, are the grid's options.
  const options = part({ ...table, values: [...table.values, ["signed", "yes"]] }, 1, 0, rows.length + 1, 2);
  const axes = { down: side.levels, across: top.levels, downFormat, acrossFormat };
  const grid = await sheet.grid(corner, axes, (downs, acrosses) =>
    xg("LIMIT.GRID", [down, downs, across, acrosses, spotMove, volMove, options]),
  );
  const rowLevel = `$${cornerOf(part(grid, 0, -1))}`;
  const columnLevel = cornerOf(part(grid, -1, 0)).replace(/\d+/, (row) => `$${row}`);
  const isBook = `${isSigned},${rowLevel}=${side.own},${columnLevel}=${top.own}`;
  const range = addressOf(grid);
  sheet.highlights.push(
    { range, formula: `=AND(${isBook},${isBeyond(worst.text)})`, tone: "bad" },
    { range, formula: `=AND(${isBook})`, tone: "marked" },
    { range, formula: `=${isBeyond(cornerOf(grid))}`, tone: "shaded" },
  );
  return sheet.plan();
}
