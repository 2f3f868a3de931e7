// A table of greeks from another system.
import { checkpoint } from "../budget";
import { refuse } from "../errors";
import type { Market } from "../market/market";
import type { PastedGreeks } from "../valuation/pasted-greeks";
import { US_CONTRACT, withSide } from "./book/quantity";
import { symbolIn } from "./book/symbols";
import { sideIn } from "./book/words";
import type { Grid } from "./cells";
import { tableKind } from "./columns";
import type { Field } from "./field";
import { UNDERLYING_HEADERS } from "./market/columns";
import { optional } from "./options";
import { mirrored } from "./symmetric";
import { readTable, type Row } from "./table";
import { namesAnUnderlying, readUnderlying, underlyingNamed } from "./underlyings";

export const GREEKS = tableKind(
  {
    underlying: {
      required: true,
      text: true,
      synonyms: ["underlyings"],
      standIns: ["name", ...UNDERLYING_HEADERS],
      loose: ["underlying symbol", "instrument", "option code"],
    },
    gamma: { noCurrency: true, matrix: true, synonyms: ["gammas", "γ"] },
    delta: { noCurrency: true, defaulted: true, synonyms: ["deltas", "δ"] },
    vega: { defaulted: true, synonyms: ["vegas"] },
    vanna: { defaulted: true },
    volga: { defaulted: true, synonyms: ["vomma"] },
    theta: { defaulted: true, synonyms: ["θ"] },
    quantity: {
      standIns: ["qty", "position", "holding", "contracts"],
      loose: ["quantity", "lots", "shares", "size", "units"],
    },
    side: { loose: ["buy/sell", "b/s", "long/short"] },
    multiplier: { loose: ["mult", "contract size", "lot size"] },
  },
  {
    unread: [
      {
        headers: ["long quantity", "short quantity", "long qty", "short qty"],
        advice: "net them in one column, quantity, and give the option per=unit or per=position",
      },
    ],
  },
);

type GreeksRow = Row<(typeof GREEKS.names)[number]>;

/** Whether each row's greeks are one unit's, or its whole position's. */
export type Per = "unit" | "position";
export const perOption = optional((field) => field.choice<Per>(["unit", "position"]));

/** Cross gammas found by bumping differ a little from one side of the diagonal to the other. */
const BUMPING_NOISE = 0.01;

/** An underlying's rows, each with what it is multiplied by. */
type Holding = { row: GreeksRow; size: number }[];

/** The first row's cell, holding the sum of them all. */
function summed(holding: Holding, cell: (row: GreeksRow, i: number) => Field): Field {
  const first = cell(holding[0].row, 0);
  if (holding.length === 1 && holding[0].size === 1) return first;
  return first.holding(holding.reduce((total, { row, size }, i) => total + size * cell(row, i).number(), 0));
}

function readGammas(holdings: Holding[], names: string[]): number[][] {
  const hasMatrix = holdings.some((holding) => holding.some(({ row }) => row.hasMatrix));
  const under = holdings.map((holding) => holding.map(({ row }) => row.under(names)));
  const cellAt = (i: number, j: number): Field => summed(holdings[i], (_, k) => under[i][k](j));
  return holdings.map((holding, i) => {
    checkpoint(holdings.length / 16);
    const own = summed(holding, (row) => row.get("gamma"));
    if (!hasMatrix) {
      if (own.absent)
        own.fail("a greeks table needs it, or a column named after each underlying. A book needs a product");
      return names.map((_, j) => (i === j ? own.number() : 0));
    }
    return names.map((_, j) => {
      const cell = cellAt(i, j);
      if (cell.absent) cell.fail("a gamma matrix needs a column for each underlying that has a row");
      return mirrored(cell, i === j ? own : cellAt(j, i), (field) => field.number(), BUMPING_NOISE);
    });
  });
}

function sizeOf(row: GreeksRow, per: Per | undefined): number {
  const quantity = row.get("quantity");
  if (!per && !quantity.blank)
    quantity.fail(
      "beside a quantity, greeks may be each unit's or the whole position's. Say which, with the option per=unit or per=position",
    );
  if (!per && sideIn(row.get("side")) < 0)
    row.get("side").fail("a side does not sign these greeks. If they are signed already, give the option per=position");
  if (per !== "unit") return 1;
  if (quantity.absent)
    quantity.fail("per=unit multiplies each row by its quantity, so add that column, or give per=position");
  const [multiplier, isUsOption] = [
    row.get("multiplier"),
    [row.get("underlying"), ...row.others()].some((field) => symbolIn(field)?.us),
  ];
  return withSide(row, quantity.number()) * (!multiplier.blank ? multiplier.positive() : isUsOption ? US_CONTRACT : 1);
}

export function readGreeks(grid: Grid, market: Market, argument: string, per?: Per): PastedGreeks {
  const byUnderlying = new Map<number, Holding>();
  for (const row of readTable(grid, argument, GREEKS, { matrix: true })) {
    checkpoint();
    const name = row.get("underlying");
    if (!namesAnUnderlying(name, market) && row.isFooter(GREEKS.names)) continue;
    const underlying = readUnderlying(name.holding(symbolIn(name)?.root ?? name.value), market);
    const [holding, size] = [byUnderlying.get(underlying) ?? [], sizeOf(row, per)];
    if (holding.length > 0 && !per)
      name.fail("it has a row already, so add the two together, or give the option per=position");
    holding.push({ row, size });
    byUnderlying.set(underlying, holding);
    const stray = row.others().find((field) => !field.blank && underlyingNamed(field.name, market) >= 0);
    stray?.fail(`a gamma matrix needs a row for ${stray.name} too`);
  }
  if (byUnderlying.size === 0) refuse(argument, "found only a header; it needs a row for each underlying");
  const sorted = [...byUnderlying].sort(([a], [b]) => a - b);
  const holdings = sorted.map(([, holding]) => holding);
  const underlyings = sorted.map(([underlying]) => underlying);
  const names = underlyings.map((underlying) => market.underlyings[underlying].name);
  const greeks: PastedGreeks = { underlyings, gamma: readGammas(holdings, names) };
  for (const greek of ["delta", "vega", "vanna", "volga", "theta"] as const) {
    if (holdings.some((holding) => holding.some(({ row }) => row.has(greek))))
      greeks[greek] = holdings.map((holding) => summed(holding, (row) => row.get(greek)).number());
  }
  return greeks;
}
