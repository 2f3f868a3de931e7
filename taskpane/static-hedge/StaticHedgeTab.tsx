import { type ReactElement, useMemo } from "react";
import { OPTION_TYPES, SINGLE_KNOCKS, type Trade } from "../../src/products/trade";
import { hasRungs } from "../../src/risk/replication/touches";
import { Chart } from "../charts/Chart";
import { colourOf } from "../charts/figure";
import type { Choices } from "../inputs/choices";
import type { Deal } from "../inputs/deal";
import { sized, sizedFor, typed } from "../numbers";
import { useChoices, useDesk } from "../parts/context";
import { ChoiceField, type Options, plainOptions, RangeField, TextField, useChoice } from "../parts/Fields";
import { JobForm } from "../parts/JobForm";
import { Message } from "../parts/Message";
import { Section, Swatch, Table } from "../parts/Results";
import { describeTrades } from "../parts/Trades";
import { useJob } from "../parts/use-job";
import { useOutline } from "../parts/use-outline";
import { WriteButton } from "../parts/Writer";
import { isSource } from "../sheets/common";
import { columnOf, type Live } from "../sheets/live";
import { chosenIn, offersIn, TYPED } from "./choice";
import { compareHedges, type Comparison, DEFAULT_STEPS, hedgesOf, METHODS } from "./compare";
import { unwindFigure } from "./figure";
import { hedgeSheet } from "./sheet";
import { DEFAULT_EXPIRY, defaultBarrier, firstUnderlying, unwindLevel } from "./trade";

/** The written sheet has them all. */
const MOST_LEGS = 16;

function Legs({ legs }: { legs: Live }): ReactElement {
  const quantities = columnOf(legs, "quantity") as number[];
  const trades = describeTrades(legs, { withUnderlying: false });
  return (
    <ul className="xg-list">
      {trades.slice(0, MOST_LEGS).map((trade, i) => (
        <li key={i}>
          <b>{`${quantities[i] < 0 ? "Sell" : "Buy"} ${sized(Math.abs(quantities[i]))}`}</b>
          {trade}
        </li>
      ))}
      {trades.length > MOST_LEGS && <li>and {trades.length - MOST_LEGS} more</li>}
    </ul>
  );
}

/** The terms that make a trade depend on its path, such as `, down-out at 95`. */
function pathTerms({ terms: { knock, barrier, upperBarrier, rung } }: Trade): string {
  if (barrier) return `, ${knock} at ${typed(barrier)}${upperBarrier ? ` and ${typed(upperBarrier)}` : ""}`;
  return rung ? `, with rungs of ${typed(rung)}` : "";
}

function ComparisonView({ comparison }: { comparison: Comparison }): ReactElement {
  const { workbook } = useDesk();
  const { price, trade, scenarios } = comparison;
  const figure = useMemo(() => unwindFigure(comparison), [comparison]);
  const hedges = hedgesOf(comparison);
  const amount = sizedFor([price, ...hedges.map(({ cost }) => cost)]);
  const rows = hedges.map(({ method, legs, cost, unwind }) => {
    const worst = Math.min(...(columnOf(unwind, "gain") as number[]));
    return [method, String(legs.values.length - 1), amount(cost), amount(worst)];
  });
  const { quantity } = trade;
  const aboutFit = comparison.hedges.Fitted?.value ? " The fit is made on these same scenarios." : "";
  const position = `${quantity < 0 ? "sold" : "bought"} ${typed(Math.abs(quantity))} × ${describeTrades(comparison.position)[0]}`;
  const whose = comparison.trades.includes(trade) ? `Trade ${trade.id}` : "As typed above";
  const aboutScenarios = isSource(scenarios)
    ? `in the scenarios of ${scenarios.reference}`
    : "by the share of its life that is left. Vol moves by a quarter of itself, and skew by the vol";
  return (
    <>
      <Section title="Hedges" note={`${whose}: ${position}${pathTerms(trade)}, worth ${amount(Math.abs(price))}.`}>
        <Table
          label="Hedges"
          header={["Method", "Legs", "Cost", "Worst unwind"]}
          rows={rows}
          colours={hedges.map(({ index }) => colourOf(index))}
        />
        {METHODS.filter((method) => comparison.hedges[method]?.problem).map((method) => (
          <Message key={method} intent="warning">
            {method} does not apply. {comparison.hedges[method]?.problem}
          </Message>
        ))}
        {hasRungs(trade) && (
          <Message intent="plain">
            A {trade.product} is hedged with a touch on each rung, which only Carr's method gives.
          </Message>
        )}
        <WriteButton label="Write the hedges" plan={() => hedgeSheet(comparison, workbook.drawsCharts)} />
      </Section>
      <Section title="Unwind gain" note={`With spot on ${unwindLevel(trade)}, ${aboutScenarios}.${aboutFit}`}>
        <Chart figure={figure} />
      </Section>
      <Section title="Legs to trade">
        <div className="xg-side-by-side">
          {hedges.map(({ method, index, legs }) => (
            <div key={method}>
              <h3>
                <Swatch colour={colourOf(index)} />
                {method}
              </h3>
              <Legs legs={legs} />
            </div>
          ))}
        </div>
      </Section>
    </>
  );
}

function TradeFields({ outline }: { outline?: Deal }): ReactElement {
  const underlying = outline?.quotes.underlyings[firstUnderlying(outline)];
  const knock = useChoice("knock", plainOptions(SINGLE_KNOCKS));
  return (
    <>
      <div className="xg-pair">
        <ChoiceField name="type" label="Type" options={plainOptions(OPTION_TYPES)} />
        <ChoiceField name="knock" label="Knock" options={plainOptions(SINGLE_KNOCKS)} />
      </div>
      <div className="xg-pair">
        <TextField name="strike" label="Strike" placeholder={underlying && typed(underlying.spot)} />
        <TextField
          name="barrier"
          label="Barrier"
          placeholder={underlying && typed(defaultBarrier(underlying, knock))}
        />
      </div>
      <div className="xg-pair">
        <TextField name="quantity" label="Quantity" placeholder="-1" />
        <TextField name="expiry" label="Expiry" placeholder={DEFAULT_EXPIRY} />
      </div>
    </>
  );
}

/** The trades to choose from. The chosen one stands under the text that the field holds, however it has changed since. */
function tradeOptions(text: string, deal?: Deal): { options: Options; chosen?: ReturnType<typeof chosenIn> } {
  if (!deal) return { options: [[text, "Waiting for the book"]] };
  const offers = offersIn(deal);
  const chosen = chosenIn(text, offers, deal);
  const options: Options = [
    ...(chosen === "lost" ? [[text, "Choose a trade"] as const] : []),
    ...offers.map((offer) => [offer === chosen ? text : offer.value, offer.label] as const),
    [TYPED, `A barrier on ${deal.quotes.underlyings[firstUnderlying(deal)].name}, typed here`],
  ];
  return { options, chosen };
}

/** Remembers the chosen trade as it stands, so that it can be found after the next edit. */
function remember(choices: Choices, deal: Deal): void {
  const chosen = chosenIn(choices.text("trade"), offersIn(deal), deal);
  if (typeof chosen === "string") return;
  choices.set("trade", chosen.value);
  void choices.save();
}

export function StaticHedgeTab(): ReactElement {
  const { choices } = useDesk();
  const text = useChoices().typed.trade ?? "";
  const job = useJob((reading, calling) => compareHedges(reading, calling, (deal) => remember(choices, deal)));
  const outline = useOutline();
  const { options, chosen } = useMemo(() => tradeOptions(text, outline), [text, outline]);
  const carrOnly = typeof chosen === "object" && hasRungs(chosen.trade);
  return (
    <>
      <JobForm job={job} action="Compare">
        <ChoiceField name="trade" label="Trade" options={options} />
        {chosen === TYPED && <TradeFields outline={outline} />}
        {!carrOnly && <TextField name="dek steps" label="DEK steps" placeholder={typed(DEFAULT_STEPS)} />}
        <RangeField name="unwinds" label="Scenarios" placeholder="time, vol and skew" />
        {!carrOnly && <RangeField name="candidates" label="Candidates" placeholder="Carr's and DEK's legs" />}
      </JobForm>
      {job.result && <ComparisonView key={job.runs} comparison={job.result} />}
    </>
  );
}
