// A reference trade for the user to start from. No verdict rests on it until they have it on a sheet.
import { lifeOf } from "../inputs/levels";
import { significant } from "../numbers";
import { type Live, numberOf, unplaced, xg } from "../sheets/live";
import { Sheet } from "../sheets/sheet";
import type { SheetPlan } from "../workbook/plan";
import type { Review } from "./review";

/** An at-the-money call, or on two underlyings Chicot's spread option, that costs what the book does. */
async function plainTrade({ axes: [first, second], book, market, options, trades }: Review): Promise<Live> {
  const weights = second && `1; ${significant(first.spot / second.spot, 6)}`;
  const terms = second
    ? { product: "spread", underlying: `${first.name}, ${second.name}`, weights }
    : { product: "call", underlying: first.name, strike: first.spot };
  const bookOf = (quantity: number): Live =>
    unplaced([
      [...Object.keys(terms), "expiry", "quantity"],
      [...Object.values(terms), lifeOf(trades), quantity],
    ]);
  const priceOf = async (priced: Live): Promise<number> => numberOf(await xg("PRICE", [priced, market, options]));
  const quantity = Math.abs(await priceOf(book)) / (await priceOf(bookOf(1)));
  return bookOf(Number.isFinite(quantity) ? significant(quantity, 4) : 0);
}

export async function referenceSheet(review: Review): Promise<SheetPlan> {
  const note =
    "An at-the-money option with the book's premium and last expiry. Change it to a trade that the desk knows.";
  const sheet = new Sheet("Reference", "A trade to compare with", note);
  sheet.section("Reference trade");
  sheet.inputs((await plainTrade(review)).values);
  sheet.note("A note's price is mostly its principal, so for a note, or premiums that net out, size it by notional.");
  return sheet.plan();
}
