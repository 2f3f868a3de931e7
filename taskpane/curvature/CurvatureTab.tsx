import { Button } from "@fluentui/react-components";
import { type ReactElement, useMemo } from "react";
import { Chart } from "../charts/Chart";
import { fixed, sized, typed } from "../numbers";
import { useDesk } from "../parts/context";
import { ChoiceField, type Options, plainOptions, RangeField, TextField, useChoice } from "../parts/Fields";
import { JobForm } from "../parts/JobForm";
import { Message } from "../parts/Message";
import { Figures, Section } from "../parts/Results";
import { useJob } from "../parts/use-job";
import { useOutline } from "../parts/use-outline";
import { useWriter, WriteButton, WriteStatus } from "../parts/Writer";
import { numberOf, rowOf } from "../sheets/live";
import { periodsFigure } from "./figures";
import { referenceSheet } from "./reference";
import { DEFAULT_PERIODS, DEFAULT_RATIO, heldBy, type Review, reviewDeal } from "./review";
import { reviewSheet } from "./sheets";
import { SurfaceView } from "./SurfaceView";

const HEDGE_OPTIONS: Options = [
  ["delta", "Delta"],
  ["gamma", "Delta and own gammas"],
  ["none", "Nothing, as in Chicot's formula"],
];
const SCALE_OPTIONS: Options = [
  ["absolute", "Price"],
  ["percent", "Percent of spot"],
];

/** A ratio with the decimals that tell it from its limit, so that 2.00 is never rejected at a limit of 2. */
function beside(ratio: number, limit: number): string {
  return fixed(ratio, [2, 3, 4, 5].find((decimals) => fixed(ratio, decimals) !== fixed(limit, decimals)) ?? 2);
}

function NoReference({ review }: { review: Review }): ReactElement {
  const [{ workbook, choices }, writer] = [useDesk(), useWriter()];
  async function start(): Promise<string> {
    const sheet = await workbook.addSheet(await referenceSheet(review));
    await choices.look();
    return `Check the trade on the sheet “${sheet}”, then press Measure.`;
  }
  return (
    <>
      <Message intent="plain">
        No verdict, since there is no reference: a trade that the desk knows it can hedge. Pick one above, or start one.
        <div className="xg-actions">
          <Button size="small" onClick={() => writer.write(start)}>
            Start a reference
          </Button>
        </div>
      </Message>
      <WriteStatus writer={writer} />
    </>
  );
}

function Verdict({ review }: { review: Review }): ReactElement {
  const { verdict, maxRatio, cc } = review;
  const line = (label: string): unknown => verdict?.value && rowOf(verdict.value, label)[0];
  const accepted = line("verdict") === "accept";
  return (
    <Section title="Verdict">
      {!verdict && <NoReference review={review} />}
      {verdict?.problem && <Message intent="warning">{verdict.problem}</Message>}
      {verdict?.value && (
        <Message intent={accepted ? "good" : "bad"}>
          <strong>{accepted ? "Accept" : "Reject"}.</strong> Its Cumulated Curvature (CC) is{" "}
          {beside(line("ratio") as number, maxRatio.value)} times the reference's, and the limit is{" "}
          {typed(maxRatio.value)}
          {maxRatio.text ? "." : ", by default."}
        </Message>
      )}
      <Figures
        figures={[
          ["MAC today", sized(numberOf(review.mac))],
          ["CC", sized(line("cc") ?? cc)],
          ["Reference CC", sized(line("reference cc") ?? "none")],
        ]}
      />
    </Section>
  );
}

function Periods({ review }: { review: Review }): ReactElement {
  const { workbook } = useDesk();
  const figure = useMemo(() => periodsFigure(review), [review]);
  return (
    <Section title="CC by period">
      <Chart figure={figure} />
      <WriteButton label="Write the verdict and periods" plan={() => reviewSheet(review, workbook.drawsCharts)} />
    </Section>
  );
}

function AxisFields({ names }: { names: string[] }): ReactElement {
  const first = useChoice("first axis", plainOptions(names));
  return (
    <>
      <ChoiceField name="first axis" label="First axis" options={plainOptions(names)} />
      <ChoiceField
        name="second axis"
        label="Second axis"
        options={plainOptions(names.filter((name) => name !== first))}
      />
    </>
  );
}

export function CurvatureTab(): ReactElement {
  const [job, outline] = [useJob(reviewDeal), useOutline()];
  const names = outline ? heldBy(outline).map(({ name }) => name) : [];
  return (
    <>
      <JobForm job={job} action="Measure">
        <RangeField name="reference" label="Reference" placeholder="a trade to compare with" />
        <ChoiceField name="hedge" label="Hedged" options={HEDGE_OPTIONS} />
        <ChoiceField name="scale" label="Moves in" options={SCALE_OPTIONS} />
        {names.length > 2 && <AxisFields names={names} />}
        <div className="xg-pair">
          <TextField name="ratio limit" label="Ratio limit" placeholder={typed(DEFAULT_RATIO)} />
          <TextField name="periods" label="Periods" placeholder={typed(DEFAULT_PERIODS)} />
        </div>
      </JobForm>
      {job.result && (
        <div key={job.runs}>
          <Verdict review={job.result} />
          <SurfaceView review={job.result} />
          <Periods review={job.result} />
        </div>
      )}
    </>
  );
}
