import { price } from "../functions/greeks";
import { sensitivities } from "../functions/reprojection";
import { type Bench, time } from "./harness";

const PAIRS = ["EURUSD", "AUDUSD", "GBPUSD", "NZDUSD"];
const TENORS = [1 / 52, 1 / 12, 2 / 12, 0.25, 0.5, 0.75, 1, 2, 3, 5];

/** Four pairs, ten tenors and five quotes a tenor: 200 quotes, beside the spots and correlations. */
const MARKET = [
  ["name", "spot", "tenor", "vol", "rate", "yield", "rr25", "bf25", "correlation"],
  ...PAIRS.flatMap((name) =>
    TENORS.map((tenor, i) => [
      name,
      100,
      tenor,
      0.09 + i / 500,
      0.03 + i / 1000,
      0.01 + i / 2000,
      0.004 + i / 1000,
      0.002 + i / 5000,
      0.3,
    ]),
  ),
];

const BOOK = [
  ["product", "underlying", "type", "strike", "expiry", "knock", "barrier"],
  ...Array.from({ length: 5000 }, (_, i) => {
    const product = ["vanilla", "binary", "barrier", "forward", "worst-of"][i % 5];
    const underlying = product === "worst-of" ? `${PAIRS[i % 4]}, ${PAIRS[(i + 1) % 4]}` : PAIRS[i % 4];
    const knock = product === "barrier" ? ["down-out", 88] : [0, 0];
    return [product, underlying, i % 3 === 0 ? "put" : "call", 92 + (i % 17), 0.05 + (i % 97) / 20, ...knock];
  }),
];

const bench: Bench = async (report) => {
  const timing = { runs: 9, warmUps: 5 };
  const ratio =
    (await time(() => sensitivities(BOOK, MARKET), timing)) / (await time(() => price(BOOK, MARKET), timing));
  report({ name: "SENSITIVITIES against PRICE, 5,000 trades and 200 quotes", value: ratio, unit: "×", atMost: 5 });
};

export default bench;
