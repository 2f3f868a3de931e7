import { UniverSheetsConditionalFormattingPreset } from "@univerjs/preset-sheets-conditional-formatting";
import formattingText from "@univerjs/preset-sheets-conditional-formatting/locales/en-US";
import { type FWorkbook, MessageType, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import coreText from "@univerjs/preset-sheets-core/locales/en-US";
import { UniverSheetsDataValidationPreset } from "@univerjs/preset-sheets-data-validation";
import validationText from "@univerjs/preset-sheets-data-validation/locales/en-US";
import {
  createUniver,
  type FUniver,
  type Injector,
  type IWorkbookData,
  LifecycleService,
  LifecycleStages,
  LocaleType,
  merge,
} from "@univerjs/presets";
import "@univerjs/preset-sheets-core/lib/index.css";
import "@univerjs/preset-sheets-conditional-formatting/lib/index.css";
import "@univerjs/preset-sheets-data-validation/lib/index.css";

/** Univer, with its one workbook open. */
export interface Spreadsheet {
  api: FUniver;
  book: FWorkbook;
  /** Univer's inner services, for what its facade lacks. */
  services: Injector;
}

const OWN_TEXT = { "sheets-ui": { definedName: { managerTitle: "Name manager" } } };

export const darkScheme: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");

export function openSpreadsheet(container: HTMLElement, snapshot: Partial<IWorkbookData>): Spreadsheet {
  const { univer, univerAPI: api } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: merge({}, coreText, formattingText, validationText, OWN_TEXT) },
    darkMode: darkScheme.matches,
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
      UniverSheetsConditionalFormattingPreset(),
      // A drop-down's search box would take the keyboard from the cell, part of the way through a word.
      UniverSheetsDataValidationPreset({ showSearchOnDropdown: false }),
    ],
  });
  darkScheme.addEventListener("change", () => api.toggleDarkMode(darkScheme.matches));
  try {
    return { api, book: api.createWorkbook(snapshot), services: univer.__getInjector() };
  } catch (error) {
    univer.dispose();
    throw error;
  }
}

/** Some of Univer's commands do not exist until its grid is drawn. */
export function rendered({ services }: Spreadsheet): Promise<void> {
  return services.get(LifecycleService).onStage(LifecycleStages.Rendered);
}

const MESSAGE_MS = 10_000;

/** Shows a passing message over the grid, if there is one. */
export function tell({ api }: Spreadsheet, message: string | undefined): void {
  if (message) api.showMessage({ content: message, type: MessageType.Warning, duration: MESSAGE_MS });
}
