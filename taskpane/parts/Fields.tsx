// The pane's fields. Each is known by its name: under that it is remembered, read, and told of a fault.
import { Button, Field, Input, Select } from "@fluentui/react-components";
import { type ReactElement, useContext, useState } from "react";
import { FaultContext, useChoices, useDesk } from "./context";

interface Labelled {
  name: string;
  label: string;
}

function Row({ name, label, note, children }: Labelled & { note?: string; children: ReactElement }): ReactElement {
  const fault = useContext(FaultContext);
  const message = note ?? (fault?.field === name ? fault.message : undefined);
  return (
    <Field className="xg-field" size="small" label={label} validationMessage={message} data-field={name}>
      {children}
    </Field>
  );
}

interface TextProps extends Labelled {
  /** What an empty field means. */
  placeholder?: string;
}

function Text({ name, placeholder, button }: Omit<TextProps, "label"> & { button?: ReactElement }): ReactElement {
  const { choices } = useDesk();
  const { typed, kept } = useChoices();
  // A field that the user has just emptied stays empty until they leave it.
  const [editing, setEditing] = useState(false);
  const cells = editing ? undefined : choices.cellsOf(name);
  const value = cells ? choices.text(name) : (typed[name] ?? "");
  const [badge, about] = kept[name]
    ? ["kept", `A run has used ${cells}, so it stays until you change or empty this field.`]
    : ["auto", `Found at ${cells}. Type or pick to choose for yourself.`];
  return (
    <Input
      value={value}
      title={value}
      placeholder={placeholder}
      spellCheck={false}
      autoComplete="off"
      onChange={(_, data) => {
        setEditing(true);
        choices.set(name, data.value);
      }}
      onBlur={() => {
        if (editing) void choices.look().then(() => choices.save());
        setEditing(false);
      }}
      contentAfter={
        <>
          {cells && (
            <span className="xg-found" title={about}>
              {badge}
            </span>
          )}
          {button}
        </>
      }
    />
  );
}

export function TextField({ label, ...text }: TextProps): ReactElement {
  return (
    <Row name={text.name} label={label}>
      <Text {...text} />
    </Row>
  );
}

const PICK_ICON = (
  <svg width="14" height="14" viewBox="0 0 14 14" fill="none" stroke="currentColor" aria-hidden="true">
    <path d="M1.5 1.5h11v11h-11zM1.5 5.5h11M5.5 1.5v11" />
    <path d="M5.5 5.5h7v7h-7z" fill="currentColor" fillOpacity="0.35" />
  </svg>
);

/** Takes an address, a named range or a table's name, or the selection. */
export function RangeField({ name, label, placeholder = "A1:G9, a name or a table" }: TextProps): ReactElement {
  const { workbook, choices } = useDesk();
  const [refusal, setRefusal] = useState<string>();
  async function pick(): Promise<void> {
    try {
      choices.set(name, (await workbook.readSelection()).reference);
      setRefusal(undefined);
      void choices.save();
    } catch (error) {
      setRefusal((error as Error).message);
    }
  }
  const title = `Use the selection as the ${name}`;
  const button = (
    <Button appearance="transparent" size="small" icon={PICK_ICON} title={title} aria-label={title} onClick={pick} />
  );
  return (
    <Row name={name} label={label} note={refusal}>
      <Text name={name} placeholder={placeholder} button={button} />
    </Row>
  );
}

/** Values with their labels. The first is the default. */
export type Options = readonly (readonly [value: string, label: string])[];

export const plainOptions = (values: readonly string[]): Options => values.map((value) => [value, value]);

/** The value that a choice field shows. */
export function useChoice(name: string, options: Options): string {
  const { typed } = useChoices();
  return (options.find(([value]) => value === typed[name]) ?? options[0])[0];
}

export function ChoiceField({ name, label, options }: Labelled & { options: Options }): ReactElement {
  const { choices } = useDesk();
  const chosen = useChoice(name, options);
  return (
    <Row name={name} label={label}>
      <Select
        value={chosen}
        onChange={(_, { value }) => {
          choices.set(name, value);
          void choices.save();
        }}
      >
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </Select>
    </Row>
  );
}

/** The book and the market, which all tabs share. Their options appear once a message has suggested one. */
export function SourceFields(): ReactElement {
  const fault = useContext(FaultContext);
  const { typed } = useChoices();
  const [offered, setOffered] = useState(false);
  if (!offered && (typed.options || /\b(expired|repair)=/.test(fault?.message ?? ""))) setOffered(true);
  return (
    <>
      <RangeField name="book" label="Book" />
      <RangeField name="market" label="Market" />
      {offered && <TextField name="options" label="Options" placeholder="expired=skip; repair=true" />}
    </>
  );
}
