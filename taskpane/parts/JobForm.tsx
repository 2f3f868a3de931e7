import { Button, ProgressBar } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { percent } from "../numbers";
import { FaultContext, useChoices, useDesk } from "./context";
import { SourceFields } from "./Fields";
import { Message } from "./Message";
import { Offer } from "./Offer";
import type { Job, Progress } from "./use-job";

function describe({ fraction, secondsLeft }: Progress): string {
  if (fraction === undefined) return "Working…";
  if (secondsLeft === undefined) return percent(fraction);
  const left = secondsLeft > 90 ? `${Math.round(secondsLeft / 60)} min` : `${Math.ceil(secondsLeft)} s`;
  return `${percent(fraction)}, ${left} left`;
}

function Inputs({ inputs }: Pick<Job<unknown>, "inputs">): ReactElement {
  return (
    <div className="xg-inputs" role="group" aria-label="Inputs of these results">
      <p className="xg-note">These results are from:</p>
      <dl>
        {inputs.map(([name, reference]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{reference}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** Why the results on show are not those of the fields as they stand. Empty if they are. */
function caveatOf({ cancelled, fault, runs, stale }: Job<unknown>, action: string): string {
  const sentences = [
    cancelled && "Cancelled.",
    (cancelled || fault) && runs > 0 && "The results below are from the run before.",
    stale && `The inputs have changed since these results. Press ${action} again.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

interface Props {
  job: Job<unknown>;
  /** The button's label. */
  action: string;
  onRun?(): void;
  children: ReactNode;
}

/** A tab's fields over its button, with progress, Cancel, and any fault that belongs to no field. */
export function JobForm({ job, action, onRun = job.run, children }: Props): ReactElement {
  const { fault, progress } = job;
  const caveat = caveatOf(job, action);
  const { choices } = useDesk();
  useChoices();
  const [form, button] = [useRef<HTMLFormElement>(null), useRef<HTMLButtonElement>(null)];
  const [placed, setPlaced] = useState(false);
  useLayoutEffect(() => {
    const rows = [...form.current!.querySelectorAll<HTMLElement>("[data-field]")];
    const row = rows.find(({ dataset }) => dataset.field === fault?.field);
    setPlaced(row !== undefined);
    row?.scrollIntoView({ block: "nearest" });
  }, [form, fault]);

  return (
    <>
      <form
        ref={form}
        className="xg-form"
        onSubmit={(event) => {
          event.preventDefault();
          if (!progress) onRun();
        }}
      >
        {!choices.text("book") && (
          <Message intent="plain">No book was found on this sheet. Pick one below, or start from Examples.</Message>
        )}
        <Offer />
        <FaultContext.Provider value={fault}>
          <SourceFields />
          {children}
        </FaultContext.Provider>
        <div className="xg-actions">
          <Button ref={button} type="submit" appearance="primary" disabledFocusable={Boolean(progress)}>
            {action}
          </Button>
          {progress && (
            <>
              <div className="xg-progress">
                <span>{describe(progress)}</span>
                <ProgressBar value={progress.fraction} aria-label="Progress" />
              </div>
              <Button
                size="small"
                onClick={() => {
                  job.cancel();
                  button.current!.focus();
                }}
              >
                Cancel
              </Button>
            </>
          )}
        </div>
        {fault && !placed && <Message intent="bad">{fault.message}</Message>}
      </form>
      {caveat && !progress && (
        <div className="xg-caveat">
          <Message intent="warning">{caveat}</Message>
        </div>
      )}
      {job.runs > 0 && <Inputs key={job.runs} inputs={job.inputs} />}
      {job.leftOut && (
        <Message intent="warning">
          These results leave out the trades in {job.leftOut}. To count them, pick a book that takes them in.
        </Message>
      )}
    </>
  );
}
