// A broker's book: listed American options on six stocks, some of each stock, and one worst-of note.
const STOCKS = [
  { name: "ALDER", spot: 187.4, vol: 0.26, yield: 0.005 },
  { name: "BIRCH", spot: 412.9, vol: 0.23, yield: 0.008 },
  { name: "CEDAR", spot: 58.15, vol: 0.19, yield: 0.031 },
  { name: "DAMSON", spot: 243.6, vol: 0.55, yield: 0 },
  { name: "ELDER", spot: 109.3, vol: 0.28, yield: 0.034 },
  { name: "FIR", spot: 27.82, vol: 0.38, yield: 0.018 },
];
const DAYS = [9, 23, 51, 86, 177, 359];

/** Evenly spread over [0, 1), and unrelated from one `salt` to another. */
export function spread(i: number, salt: number): number {
  return ((i + 1) * Math.sqrt([2, 3, 5, 7, 11, 13, 17][salt])) % 1;
}

export function brokerBook(options: number): unknown[][] {
  const rows = Array.from({ length: options }, (_, i) => {
    const [{ name, spot, vol }, expiry] = [STOCKS[i % 6], DAYS[Math.floor(6 * spread(i, 0))] / 365];
    const strike = Number((spot * Math.exp(2.4 * (spread(i, 1) - 0.5) * vol * Math.sqrt(expiry))).toPrecision(3));
    const quantity = 100 * (Math.floor(40 * spread(i, 2)) - 22 || 5);
    return ["vanilla", name, spread(i, 3) < 0.5 ? "call" : "put", strike, expiry, quantity, "american", null];
  });
  const note = STOCKS.slice(0, 2);
  return [
    ["product", "underlying", "type", "strike", "expiry", "quantity", "exercise", "weights"],
    ...rows,
    ...STOCKS.map(({ name }, i) => ["stock", name, null, null, null, 700 * (i - 2.5), null, null]),
    [
      "worst-of",
      note.map(({ name }) => name).join(", "),
      "put",
      90,
      1,
      -5000,
      null,
      note.map(({ spot }) => 100 / spot).join(", "),
    ],
  ];
}

/** Each stock has a skew, so each strike has a vol and a boundary of its own. */
export function brokerMarket(withCurves: boolean): unknown[][] {
  const tenors = withCurves ? [1 / 12, 0.25, 0.5, 1] : [1];
  const rows = STOCKS.flatMap(({ name, spot, vol, yield: income }) =>
    tenors.map((tenor) => [
      name,
      spot,
      tenor,
      vol * (0.94 + 0.06 * Math.sqrt(tenor)),
      0.047 - 0.004 * tenor,
      income,
      -0.12,
      0.4,
    ]),
  );
  return [["name", "spot", "tenor", "vol", "rate", "yield", "skew", "correlation"], ...rows];
}
