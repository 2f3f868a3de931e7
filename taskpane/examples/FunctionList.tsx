import { Button, Input } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { Declaration } from "../../functions/runtime/types";
import { Reading } from "../inputs/reading";
import { counted } from "../numbers";
import { useDesk } from "../parts/context";
import { useWriter, WriteStatus } from "../parts/Writer";
import { cellAddress, overlap } from "../workbook/address";
import type { SheetArea } from "../workbook/workbook";
import { exampleSheet, signatureOf } from "./function-list";
import { placeExample } from "./placed-example";
import { searchFunctions } from "./search";

function Help({ declaration }: { declaration: Declaration }): ReactElement {
  const { workbook, choices } = useDesk();
  const writer = useWriter();
  const { metadata, example } = declaration;

  function insertAtSelection(): Promise<void> {
    // The cell is settled once, so that agreeing to overwrite it cannot land on another that is selected meanwhile.
    let selection: SheetArea | undefined;
    return writer.write(async (overwrite) => {
      const { sheet, row, column } = (selection ??= await workbook.readSelection());
      await choices.look();
      const { formula, sources, about } = await placeExample(example, new Reading(workbook, choices));
      const inside = sources.find(
        ({ area }) => area.sheet === sheet && overlap(area, { row, column, ...formula.spill! }),
      );
      if (inside) {
        selection = undefined;
        throw new Error(`It would land on ${inside.reference}, which it reads. Select another cell.`);
      }
      const at = cellAddress(row, column);
      await workbook.write(sheet, { blocks: [{ at, rows: [[formula]] }] }, { overwrite });
      return `Written to ${at}. ${about}`;
    });
  }

  return (
    <div className="xg-help">
      <code>{signatureOf(declaration)}</code>
      <p>{metadata.description}</p>
      <dl>
        {metadata.parameters.map(({ name, description }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{description}</dd>
          </div>
        ))}
      </dl>
      <code>{example}</code>
      <div className="xg-actions">
        <Button size="small" onClick={() => writer.addSheet(() => exampleSheet(declaration))}>
          Insert in a new sheet
        </Button>
        <Button size="small" onClick={insertAtSelection}>
          Insert at the selection
        </Button>
      </div>
      <WriteStatus writer={writer} />
    </div>
  );
}

function Entry({ declaration }: { declaration: Declaration }): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <li>
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>XG.{declaration.metadata.id}</summary>
        {open && <Help declaration={declaration} />}
      </details>
    </li>
  );
}

export function FunctionList(): ReactElement {
  const [query, setQuery] = useState("");
  const found = searchFunctions(query);
  return (
    <>
      <Input
        type="search"
        size="small"
        aria-label="Search the functions"
        placeholder="Search, such as barrier or VaR"
        value={query}
        onChange={(_, { value }) => setQuery(value)}
      />
      <p className="xg-note" role="status">
        {counted(found.length, "function")}
      </p>
      <ul className="xg-list">
        {found.map((declaration) => (
          <Entry key={declaration.metadata.id} declaration={declaration} />
        ))}
      </ul>
    </>
  );
}
