import { compile } from "../../formula/compile";
import { gradient } from "../../formula/differentiate";
import { input, ONE, sum } from "../../formula/expression";
import { black } from "../../products/black";
import { family } from "../../products/family";
import { LEAST_VOL } from "../../valuation/bind";
import { reproject } from "./reproject";

export const SETTLEMENTS = ["physical", "cash"] as const;

export interface Swaption {
  settlement: (typeof SETTLEMENTS)[number];
  /** +1 for a payer and −1 for a receiver. */
  sign: number;
  strike: number;
  expiry: number;
  /** The swap's number of payments, and the years between them. */
  periods: number;
  accrual: number;
  vol: number;
  rate: number;
  /** Of the swap rate over `rate`. */
  spread: number;
}

export const SWAPTION_MEASURES = [
  "delta",
  "vega",
  "textbook delta",
  "textbook vega",
  "price",
  "annuity",
  "residual",
] as const;

const NAMES = ["rate", "spread", "vol", "sign", "strike", "expiry", "periods", "accrual"] as const;

/** Section 7.3: Black's formula on an annuity, with the flat curves of equation 94, whose exponent counts periods. */
const programFor = family((settlement: Swaption["settlement"]) => {
  const [rate, spread, vol, sign, strike, expiry, periods, accrual] = NAMES.map(input);
  const swapRate = rate.add(spread);
  const toExpiry = accrual.mul(rate).add(1).pow(expiry.div(accrual).neg());
  const growth = accrual.mul(settlement === "cash" ? swapRate : rate).add(1);
  // The paper values a cash swaption at its expiry, so there the discount is no part of what is reprojected.
  const discount = settlement === "cash" ? toExpiry.frozen() : toExpiry;
  const annuity = sum(periods, (k) => ONE.div(growth.pow(k.add(1))))
    .mul(accrual)
    .mul(discount);
  const price = annuity.mul(black(sign, swapRate, strike, vol.mul(expiry.sqrt())));
  const quotes = [rate, spread, vol];
  return compile([price, annuity, ...gradient(price, quotes), ...gradient(swapRate, quotes)], NAMES);
});

export function swaptionGreeks(swaption: Swaption): Record<(typeof SWAPTION_MEASURES)[number], number> {
  const limited = { ...swaption, vol: Math.max(swaption.vol, LEAST_VOL), expiry: Math.max(swaption.expiry, 1e-30) };
  const [price, annuity, ...slopes] = programFor(swaption.settlement).run(NAMES.map((name) => limited[name]));
  const { deltas, residual, vega } = reproject(slopes.slice(0, 3), [slopes.slice(3)]);
  // The spread moves the swap rate alone, which is the textbook's equation 87.
  const [, bySpread, byVol] = slopes;
  return {
    delta: deltas[0],
    vega: residual[2],
    "textbook delta": bySpread,
    "textbook vega": byVol,
    price,
    annuity,
    residual: vega,
  };
}
