// The options by which users say which column is which: `quantity=Anzahl`, `ignore=Cap, Floor` and `dates=dmy`.
import type { TableKind } from "./columns";
import { DATE_ORDERS, type DateOrder } from "./dates";
import type { Field } from "./field";
import { type Option, optional } from "./options";
import type { Section } from "./section";
import { listed, nameKeyOf } from "./spelling";

export interface OwnHeaders {
  /** The user's header for each of our columns that has one. */
  headers?: Readonly<Record<string, Field | undefined>>;
  /** A list of the user's headers. */
  ignore?: Field;
  dates?: DateOrder;
}

const asTyped: Option<Field | undefined> = optional((field) => field);

export const LAYOUT_OPTIONS = { ignore: asTyped, dates: optional((field) => field.choice(DATE_ORDERS)) };

/** An option for each of a table's columns. */
export function headerOptions<Name extends string>({ names }: TableKind<Name>): Record<Name, typeof asTyped> {
  return Object.fromEntries(names.map((name) => [name, asTyped])) as Record<Name, typeof asTyped>;
}

const givenIn = ({ headers = {} }: OwnHeaders): [string, Field][] =>
  Object.entries(headers).filter((entry): entry is [string, Field] => entry[1] !== undefined);

function ignoredIn({ ignore }: OwnHeaders): string[] {
  return ignore ? ignore.text().split(/[,|]/).map(nameKeyOf).filter(Boolean) : [];
}

/** The kind of table as the user has described it. A column that they have named has no other header. */
export function withOwnHeaders<Name extends string>(kind: TableKind<Name>, own: OwnHeaders): TableKind<Name> {
  if (!own.headers && !own.ignore) return kind;
  const named = new Map(givenIn(own).map(([column, field]) => [nameKeyOf(field.text()), column as Name]));
  const [taken, ignored] = [new Set(named.values()), ignoredIn(own)];
  return {
    ...kind,
    heading(text) {
      const [key, usual] = [nameKeyOf(text), kind.heading(text)];
      if (named.has(key)) return { column: named.get(key), match: "exact", settled: true };
      return ignored.includes(key) || taken.has(usual.column!) ? { settled: true } : usual;
    },
  };
}

/** A header that is named in the options and is in no table is probably misspelt, and its column would be passed over. */
export function refuseAbsentHeaders(sections: readonly Section<string>[], own: OwnHeaders): void {
  const headers = [...new Set(sections.flatMap(({ headers }) => headers.filter(Boolean).map(String)))];
  const keys = headers.map(nameKeyOf);
  const wanted = givenIn(own).map(([, field]): [string, Field] => [nameKeyOf(field.text()), field]);
  for (const [key, field] of [...wanted, ...ignoredIn(own).map((key) => [key, own.ignore!] as const)]) {
    if (!keys.includes(key)) field.fail(`there is no header ${key}. It must be ${listed(headers)}`);
  }
}
