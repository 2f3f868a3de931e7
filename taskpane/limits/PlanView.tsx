import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Cell } from "../../src/tables";
import { BOOK } from "../../src/tables/book";
import { FIRST_SERIAL, isoDate } from "../../src/tables/dates";
import { Message } from "../parts/Message";
import { Section } from "../parts/Results";
import { isSource } from "../sheets/common";
import type { Cure, Plan } from "./cure";
import "./limits.css";

/** Every digit, since a rounded quantity would leave the breach. */
function inFull(header: Cell, cell: Cell): string {
  if (typeof cell !== "number") return String(cell);
  if (BOOK.heading(String(header)).column === "expiry" && cell >= FIRST_SERIAL) return isoDate(cell);
  return cell.toLocaleString("en-US", { maximumSignificantDigits: 15 });
}

/** A row of a book is wider than the pane, so each cell stands under its header, and they wrap. */
function Rows({ table: [header, ...rows] }: Pick<Plan, "table">): ReactElement {
  return (
    <ul className="xg-list" aria-label="Plan">
      {rows.map((row, i) => (
        <li key={i}>
          <dl className="xg-row">
            {row.map(
              (cell, at) =>
                cell !== "" && (
                  <div key={at}>
                    <dt>{header[at]}</dt>
                    <dd>{inFull(header[at], cell)}</dd>
                  </div>
                ),
            )}
          </dl>
        </li>
      ))}
    </ul>
  );
}

/** `onAdd` is absent for pasted greeks, which are no book to add to. */
export function PlanView({ cure, onAdd }: { cure: Cure; onAdd?(plan: Plan): void }): ReactElement {
  const {
    instruments,
    plan: { value: plan, problem },
  } = cure;
  const among = isSource(instruments)
    ? `those in ${instruments.reference}`
    : "stock and four options on each underlying. List your own instruments if these do not trade";
  return (
    <Section title="Plan" note={`The fewest trades that cure every breach, among ${among}.`}>
      {plan ? <Rows table={plan.table} /> : <Message intent="warning">{problem}</Message>}
      {plan?.note && <Message intent="warning">{plan.note}</Message>}
      {plan && onAdd && (
        <>
          {!plan.own && (
            <p className="xg-note">
              The book's columns cannot hold the plan, so it goes in under XG's header. Widen your own formulas' ranges
              to take it in.
            </p>
          )}
          <div className="xg-actions">
            <Button size="small" onClick={() => onAdd(plan)}>
              Add to the book
            </Button>
          </div>
        </>
      )}
    </Section>
  );
}
