import { addVerdict, verdictLike } from "../sheets/common";
import { expected } from "../sheets/live";
import { Sheet } from "../sheets/sheet";

export function autocallSheet(): Sheet {
  const note =
    "Sold: a two-year note on the worse of two shares. Is it harder to hedge than a put that the desk knows?";
  const sheet = new Sheet("Autocall review", "Deal review: a worst-of autocall", note);
  sheet.section("Book");
  const book = sheet.inputs(
    [
      ["product", "underlying", "quantity", "strike", "expiry", "call level", "barrier", "coupon", "fixings"],
      ["autocall", "A, B", -1_000_000, 100, "2Y", 100, 60, 0.02, 8],
    ],
    { name: "book" },
  );
  sheet.note("Each quarter it ends, with its coupons so far, if both shares are at the call level or above.");
  sheet.section("Market");
  const market = sheet.inputs(
    [
      ["name", "spot", "vol", "rate", "yield", "correlation"],
      ["A", 100, 0.25, 0.03, 0.02, 0.6],
      ["B", 100, 0.3, 0.03, 0.01, null],
    ],
    { name: "market" },
  );
  sheet.section("Reference trade, on the same notional");
  const reference = sheet.inputs(
    [
      ["product", "underlying", "quantity", "strike", "expiry", "type"],
      ["worst-of", "A, B", 10_000, 100, "2Y", "put"],
    ],
    { name: "reference" },
  );

  sheet.section("Verdict");
  const maxRatio = sheet.entry("Ratio limit", 2, { note: "Of the deal's Cumulated Curvature to the reference's" });
  addVerdict(sheet, expected("CC.ACCEPT", [book, reference, market, maxRatio], verdictLike(100)));
  sheet.section("Today");
  sheet.entry("Value", expected("PRICE", [book, market], [[-1e6]]), { note: "Negative, since the note is sold" });
  sheet.entry("MAC", expected("MAC", [book, market], [[100]]), { note: "The largest gamma in any direction" });
  sheet.section("Gamma matrix");
  sheet.spill(
    expected(
      "GAMMAS",
      [book, market],
      [
        ["underlying", "A", "B"],
        ["A", 100, 100],
        ["B", 100, 100],
      ],
    ),
  );
  sheet.skip();
  sheet.note(
    "Cumulated Curvature counts each date by the chance that the note is still alive. The terms are illustrative.",
  );
  return sheet;
}
