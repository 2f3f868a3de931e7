import { createContext, createRef, useContext, useSyncExternalStore } from "react";
import type { Choices, Fields } from "../inputs/choices";
import type { Reading } from "../inputs/reading";
import type { Theme, Workbook } from "../workbook/workbook";

export interface Desk {
  workbook: Workbook;
  choices: Choices;
  theme: Theme;
}

export const DeskContext = createContext<Desk | undefined>(undefined);

export const useDesk = (): Desk => useContext(DeskContext)!;

/** Renders again whenever a field changes. */
export function useChoices(): Fields {
  const { choices } = useDesk();
  return useSyncExternalStore(choices.subscribe, choices.snapshot);
}

/** Whether this tab is the one on show. The others stay mounted, to keep their results. */
export const ShownContext = createContext(true);

/** The inputs of the result that a tab shows. */
export const ResultContext = createContext(createRef<Reading | undefined>());

export interface Fault {
  /** The name of the field that it belongs beside, if it has one. */
  field?: string;
  message: string;
}

export const FaultContext = createContext<Fault | undefined>(undefined);
