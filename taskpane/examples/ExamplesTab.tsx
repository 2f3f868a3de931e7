import { Button } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { Chart } from "../charts/Chart";
import type { Figure } from "../charts/figure";
import { sheetOf } from "../inputs/ranges";
import { counted } from "../numbers";
import { useChoices, useDesk } from "../parts/context";
import { Offer } from "../parts/Offer";
import { Section } from "../parts/Results";
import { useWriter, WriteStatus } from "../parts/Writer";
import type { Repair } from "../workbook/workbook";
import { type Example, EXAMPLES } from "./catalogue";
import { FunctionList } from "./FunctionList";

function ExampleRow({ example }: { example: Example }): ReactElement {
  const { workbook, choices } = useDesk();
  const writer = useWriter();
  const [figures, setFigures] = useState<Figure[]>([]);
  const [{ here }, [inserted, setInserted]] = [useChoices(), useState<string>()];
  const insert = (): Promise<void> =>
    writer.write(async () => {
      const sheet = await workbook.addSheet(await example.plan());
      if (!workbook.drawsCharts && example.curves) setFigures(await example.curves());
      await choices.look();
      setInserted(sheet);
      return `Inserted as the sheet “${sheet}”.`;
    });
  return (
    <li className="xg-example">
      <div>
        <strong>{example.title}</strong>
        <p className="xg-note">{example.about}</p>
      </div>
      <Button
        size="small"
        aria-label={`Insert ${example.title}`}
        disabledFocusable={writer.state.kind === "busy"}
        onClick={insert}
      >
        Insert
      </Button>
      <WriteStatus writer={writer} />
      {inserted && inserted === sheetOf(here.book) && <Offer />}
      {figures.map((figure) => (
        <Chart key={figure.label} figure={figure} />
      ))}
    </li>
  );
}

function describeRepair({ reentered, protectedSheets }: Repair): string {
  if (protectedSheets.length > 0)
    throw new Error(
      `Re-entered ${counted(reentered, "formula")}. To repair the rest, unprotect ${protectedSheets.join(", ")}.`,
    );
  return reentered === 0 ? "No XG formula shows #NAME?." : `Re-entered ${counted(reentered, "formula")}.`;
}

export function ExamplesTab(): ReactElement {
  const { workbook } = useDesk();
  const repair = useWriter();
  return (
    <>
      <Section title="Sheets" note="Each is a new sheet of live formulas, for the other tabs to work on.">
        <ul className="xg-list">
          {EXAMPLES.map((example) => (
            <ExampleRow key={example.title} example={example} />
          ))}
        </ul>
      </Section>
      <Section title="Repair" note="Formulas that were calculated before XG had loaded stay at #NAME?.">
        <div className="xg-actions">
          <Button
            size="small"
            onClick={() => repair.write(async () => describeRepair(await workbook.repairFormulas()))}
          >
            Re-enter stuck formulas
          </Button>
        </div>
        <WriteStatus writer={repair} />
      </Section>
      <Section title="Functions">
        <FunctionList />
      </Section>
    </>
  );
}
