// What the pane keeps in a workbook. docs/pane.md describes both formats.
import type { Setting } from "../workbook/settings";

/** Text for each field, by its name. */
export type Texts = Readonly<Record<string, string>>;

/** Cells that a run has used. A bookmark under the field's name follows them. */
export interface Kept {
  /** Where they were last seen. */
  reference: string;
  /** It is a whole table, and so takes in the rows that are added under it. */
  grows: boolean;
  /** False where the workbook took no bookmark, and the address has to do. */
  bookmarked: boolean;
}

export interface Stored {
  /** What the user typed or picked. It wins over the rest. */
  typed: Texts;
  kept: Readonly<Record<string, Kept>>;
  /** References to the tables and labelled cells that were last found. */
  found: Texts;
}

/** It had no kept ranges, and `found` held a labelled cell's number in place of its reference. */
export type Stored1 = Omit<Stored, "kept">;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isRecordOf = (value: unknown, fits: (each: unknown) => boolean): boolean =>
  isRecord(value) && Object.values(value).every(fits);

const isText = (value: unknown): boolean => typeof value === "string";

export const PANE_SETTING_1: Setting<Stored1> = {
  name: "pane",
  version: 1,
  isValid: (value): value is Stored1 =>
    isRecord(value) && isRecordOf(value.typed, isText) && isRecordOf(value.found, isText),
};

export const PANE_SETTING: Setting<Stored> = {
  name: "pane",
  version: 2,
  isValid: (value): value is Stored =>
    PANE_SETTING_1.isValid(value) &&
    isRecordOf((value as Stored).kept, (kept) => isRecord(kept) && isText(kept.reference)),
};
