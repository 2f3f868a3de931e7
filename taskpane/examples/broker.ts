import { expected, xg } from "../sheets/live";
import { Sheet } from "../sheets/sheet";

const POSITIONS = [
  ["Symbol", "Security Type", "Quantity", "Cost Basis", "Strike", "Expiry", "Initial"],
  ["AAPL", "Equity", 1200, 268_440, null, null, null],
  ["AAPL  270319C00260000", "Option", -25, -21_750, null, null, null],
  ["AAPL  270618P00230000", "Option", 15, 16_125, null, null, null],
  ["MSFT", "Equity", -400, -181_960, null, null, null],
  ["MSFT  270319P00470000", "Option", -12, -27_360, null, null, null],
  ["MSFT  270917C00500000", "Option", 20, 61_900, null, null, null],
  ["SPXW  270226P05900000", "Option", 4, 31_280, null, null, null],
  ["AAPL, MSFT", "Worst-of put", 2_000_000, 96_000, "85%", "2027-12-17", "241.5; 468"],
];

const QUOTES = [
  ["name", "spot", "vol", "rate", "yield", "asof", "AAPL", "MSFT", "SPX"],
  ["AAPL", 248.3, 0.27, 0.042, 0.004, "2027-01-04", 1, null, null],
  ["MSFT", 455.1, 0.24, 0.042, 0.007, null, 0.58, 1, null],
  ["SPX", 6138, 0.17, 0.042, 0.012, null, 0.7, 0.74, 1],
];

export async function brokerSheet(): Promise<Sheet> {
  const note =
    "Your own export can be pasted on any sheet, just as it comes. These positions and quotes are illustrative.";
  const sheet = new Sheet("Broker's export", "A book as its broker exports it", note);
  sheet.section("Book");
  const book = sheet.inputs(POSITIONS, { name: "book", spare: 2 });
  sheet.section("Market");
  const market = sheet.inputs(QUOTES, { name: "market" });

  sheet.section("Today");
  sheet.entry("Value", await xg("PRICE", [book, market]));
  sheet.entry("MAC", await xg("MAC", [book, market, "scale=percent"]), {
    note: "With each spot's move in percent of itself",
  });
  sheet.section("Greeks, per point and per day");
  sheet.spill(await xg("GREEKS", [book, market, "units=desk"]), { spare: 2 });
  sheet.section("As XG reads it: units, not contracts");
  sheet.spill(await xg("BOOK", [book, market]), { spare: 2 });
  sheet.section("What XG assumed, doubts or passed over");
  // Sized for its real messages, this table would widen the columns of all those above it.
  sheet.spill(expected("CHECK", [book, market], [["level", "where", "message"]]));
  return sheet;
}
