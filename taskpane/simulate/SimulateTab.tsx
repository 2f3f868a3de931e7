import { Button, Field, Select } from "@fluentui/react-components";
import { type ReactElement, useMemo, useState } from "react";
import type { HedgingReport } from "../../functions/hedging/simulate";
import { Chart } from "../charts/Chart";
import { colourOf } from "../charts/figure";
import { counted, percent, sized, sizedFor, typed } from "../numbers";
import { useChoices, useDesk } from "../parts/context";
import { ChoiceField, type Options, RangeField, TextField, useChoice } from "../parts/Fields";
import { JobForm } from "../parts/JobForm";
import { Section, Table } from "../parts/Results";
import { useJob } from "../parts/use-job";
import { useWriter, WriteStatus } from "../parts/Writer";
import { histogramFigure, sweepFigure, tradeOffFigure, varianceFigure } from "./figures";
import { PRESETS } from "./presets";
import { costOf, DEFAULT_PATHS, scenarioOrigins, simulate, type Simulation, sweptMeasures } from "./run";
import { simulationSheet } from "./sheet";
import { SWEEPS } from "./sweep";

const SWEEP_OPTIONS: Options = [
  ["", "Nothing"],
  ...Object.entries(SWEEPS).map(([id, { label }]) => [id, label] as const),
];
const OUTPUTS: Options = [
  ["sheet", "A new sheet and the pane"],
  ["pane", "The pane only"],
];

function Report({ report, assumptions }: { report: HedgingReport; assumptions: string }): ReactElement {
  const { scenarios, paths, steps, seed } = report;
  const figures = useMemo(() => [tradeOffFigure, histogramFigure, varianceFigure].map((of) => of(report)), [report]);
  const amount = sizedFor(scenarios.flatMap((scenario) => [scenario.measures.stdev, costOf(scenario)]));
  const rows = scenarios.map((scenario) => {
    const { stdev, mean, "stdev/price": ratio } = scenario.measures;
    return [scenario.name, amount(mean), amount(stdev), percent(ratio), amount(costOf(scenario))];
  });
  const run = `${counted(paths, "path")}, ${counted(steps, "step")}, seed ${seed}`;
  return (
    <>
      <Section
        title="Risk against cost"
        note={`Price ${sized(scenarios[0].measures.price)}. ${run}. Mean and stdev are before costs.`}
      >
        <Table
          label="Results by scenario"
          header={["Scenario", "Mean", "Stdev", "÷price", "Cost"]}
          rows={rows}
          colours={scenarios.map((_, i) => colourOf(i))}
        />
        <p className="xg-note">{assumptions}</p>
        <Chart figure={figures[0]} />
      </Section>
      <Section title="P&L distribution" note="Each is scaled to its own peak.">
        <Chart figure={figures[1]} />
      </Section>
      <Section title="Variance by period">
        <Chart figure={figures[2]} />
      </Section>
    </>
  );
}

function Sweep({ simulation }: { simulation: Simulation }): ReactElement {
  const { runs, sweep } = simulation;
  const figures = useMemo(
    () => sweptMeasures(simulation.sweep!).map((measure) => sweepFigure(simulation, measure)),
    [simulation],
  );
  const values = runs.map(({ swept }) => swept!.label).join("; ");
  const [chosen, setChosen] = useState(0);
  const index = chosen < runs.length ? chosen : 0;
  return (
    <>
      <Section title="Sweep" note={`${counted(runs.length, "value")}: ${values}. ${sweep!.note}`}>
        {figures.map((figure) => (
          <Chart key={figure.label} figure={figure} />
        ))}
        <Field className="xg-field" size="small" label="Details for">
          <Select value={index} onChange={(_, { value }) => setChosen(Number(value))}>
            {runs.map(({ swept }, i) => (
              <option key={i} value={i}>{`${sweep!.column} at ${swept!.label}`}</option>
            ))}
          </Select>
        </Field>
      </Section>
      <Report report={runs[index].report} assumptions={simulation.assumptions} />
    </>
  );
}

export function SimulateTab(): ReactElement {
  const { workbook, choices } = useDesk();
  useChoices();
  const [job, writer] = [useJob(simulate), useWriter()];
  const origins: Options = scenarioOrigins(choices.text("scenarios") !== "").map((id) => [
    id,
    PRESETS[id]?.label ?? "A range of my own",
  ]);
  const [origin, sweep] = [useChoice("preset", origins), useChoice("sweep", SWEEP_OPTIONS)];
  const output = useChoice("output", OUTPUTS);
  const { result } = job;

  const write = (simulation: Simulation): Promise<void> =>
    writer.write(async () => {
      const { plan, repeat } = simulationSheet(simulation, workbook.drawsCharts);
      const name = await workbook.addSheet(plan);
      await workbook.write(name, repeat(name));
      return `Written to the sheet “${name}”.`;
    });
  async function run(): Promise<void> {
    // The news of the last run's sheet would make a cancelled run look finished.
    writer.dismiss();
    const simulation = await job.run();
    if (simulation && output === "sheet") await write(simulation);
  }

  return (
    <>
      <JobForm job={job} action="Run" onRun={run}>
        <ChoiceField name="preset" label="Start from" options={origins} />
        {origin === "range" && <RangeField name="scenarios" label="Scenarios" />}
        <ChoiceField name="sweep" label="Sweep" options={SWEEP_OPTIONS} />
        {sweep && (
          <TextField
            name="values"
            label="Values"
            placeholder={SWEEPS[sweep].suggested ?? "A list, such as 95; 100; 105"}
          />
        )}
        <TextField name="paths" label="Paths" placeholder={typed(DEFAULT_PATHS)} />
        <div className="xg-pair">
          <TextField name="steps" label="Steps" placeholder="daily" />
          <TextField name="seed" label="Seed" placeholder="1" />
        </div>
        <ChoiceField name="output" label="Results in" options={OUTPUTS} />
      </JobForm>
      {result && (
        <>
          <div className="xg-written">
            <WriteStatus writer={writer} />
          </div>
          {result.sweep ? (
            <Sweep simulation={result} />
          ) : (
            <Report report={result.runs[0].report} assumptions={result.assumptions} />
          )}
          <div className="xg-actions">
            <Button size="small" onClick={() => write(result)}>
              Write to a new sheet
            </Button>
          </div>
        </>
      )}
    </>
  );
}
