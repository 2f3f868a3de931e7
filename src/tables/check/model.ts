// Where a sound book and a sound market may still mislead together.
import { butterflyArbitrage } from "../../market/arbitrage";
import { variesByTenor } from "../../market/curves";
import type { Market } from "../../market/market";
import { quotingOf } from "../../market/smile";
import { underlyingsOf } from "../../products/trade";
import { contractOf } from "../../valuation/pricer";
import { expiryCell } from "../book/expiry";
import { isNear } from "../book/levels";
import type { Entry } from "../book/entry";
import type { OpenBook } from "../book/read";
import { attempt, type Findings } from "../findings";
import { rounded } from "./market";
import type { Say } from "./trade";

/** What the market quotes and a trade's formula leaves out. */
export function doubtModel(
  { trade, row, identity: { product } }: Entry,
  market: Market,
  findings: Findings,
  say: Say,
): void {
  const about = row.has("product") ? row.get("product") : row.get("underlying");
  const isOnPath =
    attempt(findings, () => contractOf(trade, market).shape.advance) !== undefined && !product.strikeIsVol;
  for (const underlying of trade.underlyings.map((each) => market.underlyings[each])) {
    const { name, spot } = underlying;
    if (product.linear || !(spot > 0) || trade.expiry === 0) continue;
    if (quotingOf(underlying) && (isOnPath || trade.underlyings.length > 1)) {
      const taken = trade.underlyings.length > 1 ? "at-the-money vols" : "one vol from it";
      say("warning", about, `the product ${product.name} does not see the smile of ${name}, and takes ${taken}`);
    }
    const slopes = (["vol", "rate", "yield"] as const).filter((curve) => variesByTenor(underlying, curve));
    if (isOnPath && !product.terms.fixings && slopes.length > 0)
      say(
        "warning",
        about,
        `the product ${product.name} does not see the ${slopes.join(" and ")} curve of ${name}, and takes its mean to expiry`,
      );
  }
}

export function doubtSmiles(entries: readonly Entry[], market: Market, findings: Findings): void {
  const seen = new Set<string>();
  for (const { trade, row, identity } of entries) {
    for (const each of identity.product.linear ? [] : trade.underlyings) {
      const underlying = market.underlyings[each];
      // A month is close enough, and keeps a large book quick.
      const key = `${each} ${Math.ceil(12 * trade.expiry)}`;
      if (seen.has(key) || !(underlying.spot > 0) || trade.expiry === 0) continue;
      seen.add(key);
      const strike = attempt(findings, () => butterflyArbitrage(underlying, trade.expiry));
      const advice = `at this expiry the smile of ${underlying.name} holds butterfly arbitrage, near a strike of ${rounded(strike ?? 0)}`;
      if (strike) findings.doubt("warning", expiryCell(row, identity), advice, `butterfly ${underlying.name}`);
    }
  }
}

export function doubtUnlikeSpots({ entries }: OpenBook, market: Market, findings: Findings): void {
  const curved = entries.filter(({ identity }) => !identity.product.linear).map(({ trade }) => trade);
  const held = underlyingsOf(curved)
    .map((row) => market.underlyings[row])
    .filter(({ spot }) => spot > 0)
    .sort((a, b) => a.spot - b.spot);
  const [low, high] = [held[0], held.at(-1)!];
  if (held.length > 1 && !isNear(low.spot, high.spot))
    findings.doubt(
      "warning",
      { words: "market", place: { argument: "market" } },
      `the spots run from ${rounded(low.spot)} for ${low.name} to ${rounded(high.spot)} for ${high.name}, so a move of 1 means unlike things. Give MAC and CC the option scale=percent`,
    );
}
