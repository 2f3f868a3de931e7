// The trades that cure a breach, in sizes that can be traded and rows that can be added to the book.
import type { CallOptions } from "../../functions/runtime/types";
import type { Book } from "../../src/products/trade";
import { readBook } from "../../src/tables";
import { BOOK } from "../../src/tables/book";
import { FIRST_SERIAL } from "../../src/tables/dates";
import { type Addition, contractSize, tryBook, writeAddition } from "../../src/tables/own-columns";
import { joinOptions } from "../inputs/deal";
import { attempt, type Outcome } from "../inputs/outcome";
import type { Reading } from "../inputs/reading";
import { numbersIn } from "../numbers";
import { columnOf, type Live, xg } from "../sheets/live";
import type { CellValue } from "../workbook/workbook";
import { listedInstruments } from "./instruments";
import type { Holding } from "./zone";

export interface Plan extends Addition {
  trades: Book;
  /** How it falls short, if it does. */
  note?: string;
}

export interface Cure {
  /** The user's range, or a table made up in its place. */
  instruments: Live;
  /** Those with which XG.LIMITS.PLAN gives this plan. */
  options: string;
  plan: Outcome<Plan>;
}

/** Quantities this large lose little by being whole. */
const WHOLE_FROM = 10;

function planOf(result: Live, { book, quotes, shared, trades: held }: Holding): Plan {
  const trades = readBook(result.values, quotes);
  const note = result.values[0].includes("note") ? String(columnOf(result, "note")[0]) : undefined;
  return { ...writeAddition(held && book.values, trades, quotes, shared), trades, note };
}

/** With no lot given, the plan is in the book's contracts, or in whole units wherever that takes no more trades. */
export async function findCure(reading: Reading, holding: Holding, limits: Live, calling: CallOptions): Promise<Cure> {
  const { book, market } = holding;
  const instruments = (await reading.optionalTable("instruments")) ?? listedInstruments(holding);
  async function inLotsOf(lot?: number | "contracts"): Promise<Cure> {
    const options = joinOptions(lot ? `lot=${lot}` : "", holding.options);
    const find = async (): Promise<Plan> =>
      planOf(await xg("LIMITS.PLAN", [book, instruments, market, limits, options], calling), holding);
    return { instruments, options: joinOptions("columns=book", options), plan: await attempt(find, ["instruments"]) };
  }

  const field = reading.field("lot");
  if (field) return inLotsOf(field.match(["contracts"] as const) ?? field.positive());
  const cure = await inLotsOf();
  const { trades = [], note } = cure.plan.value ?? {};
  if (note || trades.length === 0) return cure;
  const booked = (holding.trades && tryBook(book.values, holding.quotes, holding.shared)) ?? [];
  const inContracts = booked.some((entry) => contractSize(entry.trade, [entry]) > 1);
  if (!inContracts && trades.some(({ quantity }) => Math.abs(quantity) < WHOLE_FROM)) return cure;
  const whole = await inLotsOf("contracts");
  if (whole.plan.value && (inContracts || whole.plan.value.trades.length <= trades.length)) return whole;
  const split = "No plan in whole contracts meets the limits, so this one is in fractions of them.";
  return inContracts ? { ...cure, plan: { value: { ...cure.plan.value!, note: split } } } : cure;
}

/** For each column of a plan that needs one, a format that hides no digit and shows a date as one. */
export function planFormats([header, ...rows]: readonly CellValue[][]): (string | undefined)[] {
  return header.map((text, i) => {
    const [column, numbers] = [BOOK.heading(String(text)).column, numbersIn(rows.map((row) => row[i]))];
    if (column === "quantity")
      return numbers.length > 0 && numbers.every(Number.isInteger) ? "#,##0" : "#,##0.00##########";
    return column === "expiry" && numbers.some((number) => number >= FIRST_SERIAL) ? "yyyy-mm-dd" : undefined;
  });
}
