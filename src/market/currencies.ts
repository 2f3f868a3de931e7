/** ISO 4217, with the metals and the offshore yuan. */
const CODES = new Set(
  `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLF CLP
  CNH CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR
  ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP
  MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG
  SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XAG
  XAU XCD XOF XPD XPF XPT YER ZAR ZMW`.split(/\s+/),
);

export function isCurrency(code: string): boolean {
  return CODES.has(code);
}

/** An exchange rate is the price of its `base` currency in its `quote` currency. */
export interface CurrencyPair {
  base: string;
  quote: string;
}

/** The currencies of a name such as `EURUSD`, `eur/usd` or `EURUSD Curncy`. Undefined for any other name. */
export function currencyPair(name: string): CurrencyPair | undefined {
  const [, base, quote] = /^([A-Z]{3})[-/._ ]?([A-Z]{3})(?: CURNCY|=X?)?$/.exec(name.toUpperCase()) ?? [];
  return base !== quote && isCurrency(base) && isCurrency(quote) ? { base, quote } : undefined;
}
