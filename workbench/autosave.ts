import { CommandType } from "@univerjs/presets";
import { CHANGES_A_NAME } from "./functions/names";
import { type Loaded, parse, serialise, STORAGE_KEY } from "./storage";
import type { Spreadsheet } from "./univer";
import type { Settings } from "./workbook/univer-workbook";

const DELAY_MS = 400;

/** Shows why edits are not being kept, with the data that stands in the way if any. No message clears it. */
export type Warn = (message?: string, data?: string) => void;

export function load(): Loaded {
  try {
    return parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    // Storage is switched off. The first save says so.
    return { kind: "nothing" };
  }
}

/** Keeps the workbook and the pane's settings in the browser. It never writes over data that it did not read. */
export class Autosave implements Settings {
  private readonly settings: Map<string, unknown>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private stopped = false;
  private unsaved = false;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    loaded: Loaded,
    private readonly warn: Warn,
  ) {
    this.settings = new Map(loaded.kind === "stored" ? Object.entries(loaded.stored.settings) : []);
    if (loaded.kind === "unreadable")
      this.stop(`${loaded.reason} It is left as it is, and edits here are not saved until you reset.`, loaded.text);
  }

  /** Call once the workbook is open, so that opening it does not count as an edit. */
  start(): void {
    this.spreadsheet.api.addEvent(this.spreadsheet.api.Event.CommandExecuted, ({ id, type, options }) => {
      const isEngines = id.startsWith("formula.") && !CHANGES_A_NAME.includes(id);
      const isCalculation = isEngines || options?.onlyLocal || options?.fromFormula;
      if (type === CommandType.MUTATION && !id.startsWith("doc.") && !isCalculation) this.schedule();
    });
    addEventListener("storage", ({ key }) => {
      if (key === STORAGE_KEY)
        this.stop("The workbook was changed in another tab, so edits here are not saved. Reload to see that version.");
    });
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("beforeunload", (event) => {
      this.save();
      if (this.unsaved) event.preventDefault();
    });
  }

  read(key: string): unknown {
    return structuredClone(this.settings.get(key));
  }

  write(key: string, value: unknown): void {
    if (JSON.stringify(value) === JSON.stringify(this.settings.get(key))) return;
    this.settings.set(key, structuredClone(value));
    this.schedule();
  }

  /** Discards what is stored and what is on screen, and opens the example again. */
  reset(): void {
    this.stopped = true;
    this.unsaved = false;
    try {
      localStorage.removeItem(STORAGE_KEY);
    } finally {
      location.reload();
    }
  }

  private stop(message: string, data?: string): void {
    this.stopped = true;
    this.warn(message, data);
  }

  private schedule(): void {
    this.unsaved = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), DELAY_MS);
  }

  private save(): void {
    if (this.stopped || !this.unsaved) return;
    try {
      const stored = { workbook: this.spreadsheet.book.save(), settings: Object.fromEntries(this.settings) };
      localStorage.setItem(STORAGE_KEY, serialise(stored));
      this.unsaved = false;
      this.warn();
    } catch {
      this.warn("Your latest edits are not saved: the browser's storage is full or switched off. Delete large sheets.");
    }
  }
}
