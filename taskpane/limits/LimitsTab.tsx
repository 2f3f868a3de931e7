import { Button } from "@fluentui/react-components";
import { type ReactElement, useMemo } from "react";
import { exceedsLoss } from "../../src/risk/limits/box";
import { underlyingsOf } from "../../src/products/trade";
import { Chart } from "../charts/Chart";
import { counted, percent, sizedFor, typed } from "../numbers";
import { useDesk } from "../parts/context";
import { ChoiceField, plainOptions, RangeField, TextField, useChoice } from "../parts/Fields";
import { JobForm } from "../parts/JobForm";
import { Message } from "../parts/Message";
import { Figures, Section, Table } from "../parts/Results";
import { useJob } from "../parts/use-job";
import { useOutline } from "../parts/use-outline";
import { useWriter, WriteButton, WriteStatus } from "../parts/Writer";
import { isSource } from "../sheets/common";
import { addPlan } from "./add-plan";
import type { Plan } from "./cure";
import { topographyFigure, zoneFigure } from "./figures";
import { gridSheet } from "./grid-sheet";
import { PlanView } from "./PlanView";
import { type Checked, type LimitsReport, reportLimits, TOPOGRAPHY_MEASURES } from "./report";
import { reportSheet } from "./report-sheet";
import { acrossGreeks, DEFAULT_VOL_MOVE, defaultSpotMove, DOWN_GREEKS, type Zone } from "./zone";

function LossVerdict({ zone: { underlying, breached, revalued, loss } }: { zone: Zone }): ReactElement {
  const verdict = `${underlying.name} is ${breached ? "past" : "within"} the loss limit`;
  if (revalued?.value === undefined || exceedsLoss(revalued.value, loss.value) === breached)
    return <Message intent={breached ? "bad" : "good"}>{verdict}.</Message>;
  return (
    <Message intent="bad">
      {verdict} by today's greeks, but {breached ? "within" : "past"} it when every trade is revalued.
    </Message>
  );
}

function ZoneView({ zone, onAccept }: { zone: Zone; onAccept(loss: string): void }): ReactElement {
  const figure = useMemo(() => zoneFigure(zone), [zone]);
  const { underlying, spotMove, volMove, worst, revalued, breached, rows } = zone;
  const loss = zone.loss.value;
  const share = percent(spotMove.value / underlying.spot, 2);
  const note = [
    `${underlying.name} moves up to ±${typed(spotMove.value)} (${share}), and its vol up to ±${percent(volMove.value, 2)}.`,
    rows.length > 1 && "The book's other underlyings stand still.",
    "The worst P&L and the zone are by today's greeks.",
    revalued?.problem && `The book could not be revalued: ${revalued.problem}`,
  ];
  const amount = sizedFor([worst, loss]);
  const used = [
    ["Loss limit", amount(loss)],
    ["Used", shareUsed(-worst / loss, breached)],
  ] as const;
  const inFull = revalued?.value === undefined ? [] : [["Revalued", amount(revalued.value)] as const];
  return (
    <Section title="Room under the loss limit" note={note.filter(Boolean).join(" ")}>
      <Figures figures={[["Worst P&L", amount(worst)], ...inFull, ...(breached === undefined ? [] : used)]} />
      {breached === undefined ? (
        <Message intent="plain">
          You have given no loss limit, so there is no verdict on it. Type yours above, or try one.
          <div className="xg-actions">
            <Button size="small" onClick={() => onAccept(typed(loss))}>
              Use {typed(loss)} as the loss limit
            </Button>
          </div>
        </Message>
      ) : (
        <LossVerdict zone={zone} />
      )}
      <Chart figure={figure} />
      <WriteButton label="Write the limit grid" plan={() => gridSheet(zone)} />
    </Section>
  );
}

/** A breach never shows as 100%, which is what a limit that is just met shows. */
function shareUsed(usage: unknown, breached?: boolean): string {
  return breached && percent(usage) === "100%" ? ">100%" : percent(usage);
}

interface CheckProps extends LimitsReport {
  checked: Checked;
  onAdd(plan: Plan): void;
}

function CheckView({ zone, checked, topography, onAdd }: CheckProps): ReactElement {
  const { check, limits, cure } = checked;
  const lines = check.values.slice(1);
  const breached = lines.filter((line) => line.at(-1) === "breach");
  // Breaches come first, since a long table is cut short.
  const rows = [...new Set([...breached, ...lines])].map(
    ([measure, underlying, exposure, lower, upper, usage, status]) => {
      const bound = typeof lower === "number" && (exposure as number) < Math.max(0, lower) ? lower : upper;
      const amount = sizedFor([exposure, bound]);
      const used = shareUsed(usage, status === "breach") || String(status);
      return [`${measure} ${underlying}`, amount(exposure), amount(bound), used];
    },
  );
  const breaches = breached.length;
  const on = isSource(limits) ? "" : ` on ${zone.underlying.name}`;
  const note = isSource(limits)
    ? `Those in ${limits.reference}.`
    : `With no table of limits, each greek${on} may lose a quarter of the loss limit. So one can be in breach while the book is within the whole.`;
  return (
    <>
      <Section title="Limits" note={note}>
        <Message intent={breaches ? "bad" : "good"}>
          {breaches ? `${breaches} of ${counted(rows.length, "limit")}${on} breached.` : `Every limit${on} is met.`}
        </Message>
        <Table
          label="Position against limits"
          header={["Measure", "Exposure", "Limit", "Used"]}
          rows={rows}
          isBad={(row) => row < breaches}
        />
        <WriteButton label="Write the limits report" plan={() => reportSheet(zone, checked, topography)} />
      </Section>
      {breaches > 0 && <PlanView cure={cure} onAdd={zone.trades && onAdd} />}
    </>
  );
}

function TopographyView({ zone, topography }: LimitsReport): ReactElement | undefined {
  const figure = useMemo(() => topography && topographyFigure(topography), [topography]);
  return (
    figure && (
      <Section title="Topography" note={`The book's ${topography!.measure} on ${zone.underlying.name}.`}>
        <Chart figure={figure} />
      </Section>
    )
  );
}

export function LimitsTab(): ReactElement {
  const [desk, job, outline, writer] = [useDesk(), useJob(reportLimits), useOutline(), useWriter()];
  const { result } = job;
  const held = outline ? { quotes: outline.quotes, rows: underlyingsOf(outline.trades) } : result?.zone;
  const underlyings = held?.rows.map((row) => held.quotes.underlyings[row]) ?? [];
  const names = underlyings.map(({ name }) => name);
  const chosen = useChoice("underlying", plainOptions([...names, ""]));
  const underlying = underlyings[names.indexOf(chosen)];
  const spotMove = `${underlying ? `${typed(defaultSpotMove(underlying))}: ` : ""}3 daily stdevs. Or type 2%`;
  const down = useChoice("down", plainOptions(DOWN_GREEKS));

  function check(): void {
    writer.dismiss();
    void job.run();
  }
  function accept(loss: string): void {
    desk.choices.set("loss limit", loss);
    check();
  }
  const add = (plan: Plan): Promise<void> =>
    writer.write(async () => {
      if (await job.hasChanged())
        throw new Error("The inputs have changed since this plan was made, so nothing was added. Press Check again.");
      const added = await addPlan(desk, result!.zone, plan);
      await job.run();
      return `${counted(plan.trades.length, "trade")} added to the book, at ${added}.`;
    });

  return (
    <>
      <JobForm job={job} action="Check" onRun={check}>
        {names.length > 1 && <ChoiceField name="underlying" label="Underlying" options={plainOptions(names)} />}
        <TextField name="loss limit" label="Loss limit" placeholder="none; type one, such as 500k" />
        <TextField name="spot move" label="Spot move" placeholder={spotMove} />
        <TextField name="vol move" label="Vol move" placeholder={percent(DEFAULT_VOL_MOVE)} />
        <div className="xg-pair">
          <ChoiceField name="down" label="Down" options={plainOptions(DOWN_GREEKS)} />
          <ChoiceField name="across" label="Across" options={plainOptions(acrossGreeks(down))} />
        </div>
        <RangeField name="limits" label="Limits" placeholder="quarters of the loss limit" />
        <RangeField name="instruments" label="Instruments" placeholder="stock and listed options" />
        <TextField name="lot" label="Lot" placeholder="whole contracts or units" />
        <ChoiceField name="topography" label="Topography" options={plainOptions(TOPOGRAPHY_MEASURES)} />
      </JobForm>
      {result && (
        <>
          <div key={job.runs}>
            <ZoneView zone={result.zone} onAccept={accept} />
            {result.checked && <CheckView {...result} checked={result.checked} onAdd={add} />}
          </div>
          <div className="xg-written">
            <WriteStatus writer={writer} />
          </div>
          <TopographyView {...result} />
        </>
      )}
    </>
  );
}
