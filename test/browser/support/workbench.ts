import type { BrowserContextOptions, Locator } from "playwright-core";
import { expect } from "vitest";
import { areaOf, cellAddress, splitReference } from "../../../taskpane/workbook/address";
import type { PlanCell } from "../../../taskpane/workbook/plan";
import { type CellValue, isErrorCell } from "../../../taskpane/workbook/workbook";
import { launchBrowser, serveBuild } from "./browser";
import { driveWorkbook, type WorkbookDriver } from "./remote-workbook";

/** For `expect.poll`: cells follow an edit a moment later, and later still on a busy machine. */
export const PATIENCE = { timeout: 100_000, interval: 100 };

export interface WorkbenchDriver extends WorkbookDriver {
  pane: Locator;
  /** The line under the grid, which shows error messages. */
  status: Locator;
  sheetNames(): Promise<string[]>;
  activeSheet(): Promise<string>;
  /** Selects `B4:D9` or `Sheet!B4:D9`, as do the other references here. */
  select(reference: string): Promise<void>;
  /** Types into a cell on the keyboard, then presses Enter unless told not to. `atOnce` is far quicker. */
  type(reference: string, text: string, options?: { enter?: boolean; atOnce?: boolean }): Promise<void>;
  /** Puts text, and HTML if given, on the clipboard, and pastes it with the keyboard. With no text, pastes what is there. */
  paste(reference: string, text?: string, html?: string): Promise<void>;
  /** Copies with the keyboard, and gives the plain text on the clipboard. */
  copy(reference: string): Promise<string>;
  /** Selects cells, and names them in the box above column A. */
  name(reference: string, name: string): Promise<void>;
  /** Overwrites cells from a top left cell. */
  set(reference: string, rows: PlanCell[][]): Promise<void>;
  formula(reference: string): Promise<string>;
  /** The text that the cells show, with their number formats. */
  shown(reference: string): Promise<string[][]>;
  /** A cell's fill as `#RRGGBB`, conditional formats included. */
  fill(reference: string): Promise<string | undefined>;
  /** Waits until no cell of a sheet is waiting for a slow call, then gives its values. */
  calculated(sheet?: string): Promise<CellValue[][]>;
  /** The cells of a calculated sheet that show an error, such as `B4 #VALUE!`. */
  errorCells(sheet?: string): Promise<string[]>;
  reload(): Promise<void>;
  close(): Promise<void>;
}

/** Opens the built workbench in a fresh browser, on its example. */
export async function openWorkbench(options: BrowserContextOptions = {}): Promise<WorkbenchDriver> {
  const [server, browser] = [await serveBuild(), await launchBrowser()];
  const close = () => browser.close().finally(() => server.close());
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1060, height: 760 }, permissions, ...options });
  context.setDefaultTimeout(PATIENCE.timeout);
  const page = await context.newPage();
  const driver = driveWorkbook(page);
  const { workbook } = driver;
  const ready = () => page.waitForFunction(() => Boolean(window.workbench), null, { polling: PATIENCE.interval });
  try {
    await page.goto(server.url);
    await ready();
  } catch (cause) {
    await close();
    throw new Error(`The workbench did not start. ${driver.problems.join("\n")}`, { cause });
  }

  const activeSheet = () => page.evaluate(() => window.workbench.book.getActiveSheet().getSheetName());
  const locate = async (reference: string) => {
    const { sheet = await activeSheet(), target } = splitReference(reference);
    return { sheet, target, ...areaOf(target) };
  };
  const select = async (reference: string) => workbook.select(await locate(reference));
  const focus = async (reference: string) => {
    // A click gives the grid the keyboard. It is on a row's heading, where two in a row do not start an edit.
    await page.locator("#grid canvas[id^=univer-sheet-main]").click({ position: { x: 20, y: 30 } });
    await select(reference);
  };
  /** Presses keys, and waits for the command that they give to end. */
  const press = async (keys: string, command: string) => {
    const ended = await page.evaluateHandle((command) => {
      const { api } = window.workbench;
      const done = new Promise<void>((resolve) => {
        const listener = api.addEvent(api.Event.CommandExecuted, ({ id }) => {
          if (id !== command) return;
          listener.dispose();
          resolve();
        });
      });
      return { done };
    }, command);
    await page.keyboard.press(keys);
    await ended.evaluate(({ done }) => done);
  };
  const inspect = async (reference: string) =>
    page.evaluate(
      ({ sheet: name, target, row, column }) => {
        const sheet = window.workbench.book.getSheetByName(name)!;
        const range = sheet.getRange(target);
        const style = sheet.getSheet().getComposedCellStyle(row, column);
        return { formula: range.getFormula(), shown: range.getDisplayValues(), fill: style.bg?.rgb ?? undefined };
      },
      await locate(reference),
    );

  const calculatedRange = async (sheet?: string) => {
    // A calculation starts a moment after an edit. Asking for one, and seeing it end, leaves none to come.
    await page.evaluate(
      () =>
        new Promise<void>((resolve) => {
          const engine = window.workbench.api.getFormula();
          const start = engine.calculationStart(() => {
            start.dispose();
            resolve();
          });
          void window.workbench.api.executeCommand(
            "formula.mutation.set-trigger-formula-calculation-start",
            {},
            { onlyLocal: true },
          );
        }),
    );
    let range = await workbook.readUsedRange(sheet);
    const isWaiting = (cell: CellValue) => isErrorCell(cell) && cell.basicValue === "#GETTING_DATA";
    await expect
      .poll(async () => (range = await workbook.readUsedRange(sheet)).values.flat().some(isWaiting), PATIENCE)
      .toBe(false);
    return range;
  };

  return {
    ...driver,
    pane: page.locator("#pane"),
    status: page.locator("#status"),
    sheetNames: () => page.evaluate(() => window.workbench.book.getSheets().map((sheet) => sheet.getSheetName())),
    activeSheet,
    select,
    async type(reference, text, { enter = true, atOnce = false } = {}) {
      await focus(reference);
      await (atOnce ? page.keyboard.insertText(text) : page.keyboard.type(text, { delay: 15 }));
      if (!enter) return;
      // The list of functions lags behind the keys, and Enter would take its first entry while it is still open.
      if (text.startsWith("="))
        await page.evaluate(() => new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 400)));
      await page.keyboard.press("Enter");
      await page.waitForFunction(() => !window.workbench.book.isCellEditing());
    },
    async paste(reference, text, html) {
      await focus(reference);
      if (text !== undefined)
        await page.evaluate((parts) => navigator.clipboard.write([new ClipboardItem(parts)]), {
          "text/plain": text,
          ...(html && { "text/html": html }),
        } as Record<string, string>);
      await press("ControlOrMeta+V", "sheet.command.paste-by-short-key");
    },
    async copy(reference) {
      await focus(reference);
      await press("ControlOrMeta+C", "univer.command.copy");
      return page.evaluate(() => navigator.clipboard.readText());
    },
    async name(reference, name) {
      await focus(reference);
      await page.locator("[data-u-comp=defined-name] input").click({ clickCount: 3 });
      await page.keyboard.type(name);
      await page.keyboard.press("Enter");
    },
    async set(reference, rows) {
      const { sheet, target } = await locate(reference);
      await workbook.write(sheet, { blocks: [{ at: target, rows }] }, { overwrite: true });
    },
    formula: async (reference) => (await inspect(reference)).formula,
    shown: async (reference) => (await inspect(reference)).shown,
    async fill(reference) {
      const { fill } = await inspect(reference);
      const channels = fill?.startsWith("rgb") && fill.match(/\d+/g)!.slice(0, 3);
      return (
        channels ? `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}` : fill
      )?.toUpperCase();
    },
    calculated: async (sheet) => (await calculatedRange(sheet)).values,
    async errorCells(sheet) {
      const { row, column, values } = await calculatedRange(sheet);
      return values.flatMap((cells, down) =>
        cells.flatMap((cell, across) =>
          isErrorCell(cell) ? [`${cellAddress(row + down, column + across)} ${cell.basicValue}`] : [],
        ),
      );
    },
    async reload() {
      await page.reload();
      await ready();
    },
    close,
  };
}
