import { choiceOption, readBook, readMarket, readPositionInputs, timeOption } from "../src/tables";
import { type Bench, time } from "./harness";

const CALLS = 5_000;
const NAMES = Array.from({ length: 50 }, (_, i) => `N${i}`);

const SMALL_BOOK = [
  ["product", "underlying", "quantity", "strike", "expiry"],
  ["worst-of binary", "A, B", -1e6, 105, "90D"],
];
const SMALL_MARKET = [
  ["name", "spot", "vol", "rate", "yield", "correlation"],
  ["A", 100, 0.2, 0.03, 0.01, 0.4],
  ["B", 98, 0.25, 0.03, 0.02, 0.4],
];
const WIDE_MARKET = [
  ["name", "spot", "vol", ...NAMES],
  ...NAMES.map((name) => [name, 100, 0.2, ...NAMES.map((other) => (other === name ? 1 : 0.3))]),
];

function mixedBook(trades: number): (string | number)[][] {
  const rows = Array.from({ length: trades }, (_, i) => {
    const product = ["vanilla", "binary", "worst-of binary", "forward"][i % 4];
    const underlying = product === "worst-of binary" ? `N${i % 49}, N49` : NAMES[i % 50];
    return [`T${i}`, product, underlying, i % 3 ? "call" : "put", i - 50, 90 + (i % 20), i % 2 ? "3M" : 0.5, 0, "Flow"];
  });
  return [["id", "product", "underlying", "type", "quantity", "strike", "expiry", "barrier", "desk"], ...rows];
}

/** Each is a different option, in one of three brokers' forms. */
function symbols(trades: number): (string | number)[][] {
  const rows = Array.from({ length: trades }, (_, i) => {
    const [root, strike, month, type] = [
      NAMES[i % 50],
      50 + Math.floor(i / 100),
      1 + (i % 12),
      "CP"[Math.floor(i / 50) % 2],
    ];
    const [mm, mon] = [
      String(month).padStart(2, "0"),
      "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC".slice(3 * month - 3, 3 * month),
    ];
    const forms = [
      `${root.padEnd(6)}27${mm}19${type}${String(1000 * strike).padStart(8, "0")}`,
      `${root} 19${mon}27 ${strike} ${type}`,
      `${root} ${mm}/19/2027 ${strike}.00 ${type}`,
    ];
    return ["X1", forms[i % 3], `${root} CORP`, "Option", i - 5000, 1.5 * i];
  });
  return [["Account", "Symbol", "Description", "Security Type", "Quantity", "Cost Basis"], ...rows];
}

const bench: Bench = async (report) => {
  const cpu = { clock: "cpu", warmUps: 5 } as const;
  const spec = { hedge: choiceOption(["delta", "none"]), time: timeOption };
  const small = await time(() => {
    for (let call = 0; call < CALLS; call++) readPositionInputs(SMALL_BOOK, SMALL_MARKET, "hedge=none", spec);
  }, cpu);
  report({ name: "Read one trade, its market and an option", value: (1000 * small) / CALLS, unit: "µs", atMost: 25 });

  const wide = await time(() => readMarket(WIDE_MARKET), { ...cpu, warmUps: 50 });
  report({ name: "Read and check a 50 × 50 correlation matrix", value: wide, unit: "ms" });

  const market = readMarket(WIDE_MARKET);
  const book = mixedBook(10_000);
  const asText = book.map((row) => row.map((cell) => cell.toLocaleString("en-US")));
  const [typed, pasted] = [
    await time(() => readBook(book, market), cpu),
    await time(() => readBook(asText, market), cpu),
  ];
  report({ name: "Read 10,000 mixed trades", value: typed, unit: "ms", atMost: 25 });
  report({ name: "Read 10,000 mixed trades pasted as text", value: pasted, unit: "ms" });

  const [exported, dated] = [symbols(10_000), { ...market, asof: 46_391 }];
  const listed = await time(() => readBook(exported, dated), cpu);
  report({ name: "Read 10,000 rows of symbols", value: listed, unit: "ms", atMost: 100 });
};

export default bench;
