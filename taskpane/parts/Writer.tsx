import { Button, Spinner } from "@fluentui/react-components";
import { type ReactElement, useContext, useRef, useState } from "react";
import type { SheetPlan } from "../workbook/plan";
import { WorkbookError } from "../workbook/workbook";
import { ResultContext, useDesk } from "./context";
import { Message } from "./Message";

/** Changes the workbook, and says what it did. It is told when the user has agreed to overwrite cells. */
export type Write = (overwrite: boolean) => Promise<string>;

type State =
  { kind: "idle" | "busy" } | { kind: "done"; news: string } | { kind: "failed"; error: Error; write: Write };

export interface Writer {
  state: State;
  write(write: Write, overwrite?: boolean): Promise<void>;
  addSheet(plan: () => SheetPlan | Promise<SheetPlan>): Promise<void>;
  dismiss(): void;
}

/** Writes to the workbook. A write that fails is kept, so that it can be tried again. */
export function useWriter(): Writer {
  const { workbook } = useDesk();
  const [state, setState] = useState<State>({ kind: "idle" });
  const busy = useRef(false);
  async function write(work: Write, overwrite: boolean = false): Promise<void> {
    if (busy.current) return;
    busy.current = true;
    setState({ kind: "busy" });
    try {
      setState({ kind: "done", news: await work(overwrite) });
    } catch (error) {
      setState({ kind: "failed", error: error as Error, write: work });
    } finally {
      busy.current = false;
    }
  }
  return {
    state,
    write,
    addSheet: (plan) => write(async () => `Written to the sheet “${await workbook.addSheet(await plan())}”.`),
    dismiss: () => setState({ kind: "idle" }),
  };
}

export function WriteStatus({ writer }: { writer: Writer }): ReactElement | null {
  const { state } = writer;
  if (state.kind === "busy") return <Spinner size="extra-tiny" label="Writing…" className="xg-busy" />;
  if (state.kind === "done") return <Message intent="good">{state.news}</Message>;
  if (state.kind !== "failed") return null;
  const occupied = state.error instanceof WorkbookError && state.error.kind === "occupied";
  return (
    <Message intent={occupied ? "warning" : "bad"}>
      {state.error.message}
      <div className="xg-actions">
        <Button size="small" onClick={() => writer.write(state.write, occupied)}>
          {occupied ? "Overwrite" : "Write again"}
        </Button>
        <Button size="small" appearance="subtle" onClick={writer.dismiss}>
          {occupied ? "Keep my cells" : "Dismiss"}
        </Button>
      </div>
    </Message>
  );
}

/** A button that writes a new sheet, and the news of how that went. */
export function WriteButton({ label, plan }: { label: string; plan(): SheetPlan | Promise<SheetPlan> }): ReactElement {
  const [writer, result] = [useWriter(), useContext(ResultContext)];
  async function checkedPlan(): Promise<SheetPlan> {
    if (await result.current?.hasMoved())
      throw new Error(
        "The inputs have moved since these results, so nothing was written. Bring the results up to date first.",
      );
    return plan();
  }
  return (
    <>
      <div className="xg-actions">
        <Button
          size="small"
          disabledFocusable={writer.state.kind === "busy"}
          onClick={() => writer.addSheet(checkedPlan)}
        >
          {label}
        </Button>
      </div>
      <WriteStatus writer={writer} />
    </>
  );
}
