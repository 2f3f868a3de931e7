import type { Page } from "playwright-core";
import { type CellValue, type Workbook, WorkbookError } from "../../../taskpane/workbook/workbook";

export type RemoteWorkbook = Omit<Workbook, "drawsCharts" | "theme" | "subscribe">;

export interface WorkbookDriver {
  page: Page;
  /** The page's own Workbook, called from the test. */
  workbook: RemoteWorkbook;
  values(reference: string): Promise<CellValue[][]>;
  value(reference: string): Promise<CellValue>;
  /** Uncaught errors, and requests to anywhere but the test's own server. A test should end with none. */
  problems: string[];
}

const METHODS = [
  "sheetNames",
  "readSelection",
  "read",
  "readUsedRange",
  "readNumberFormat",
  "append",
  "setBookmark",
  "findBookmark",
  "select",
  "addSheet",
  "write",
  "repairFormulas",
  "readSetting",
  "writeSetting",
];

/** Drives the Workbook that a page keeps at `window.workbench.workbook`. */
export function driveWorkbook(page: Page, isExpected: (url: URL) => boolean = () => false): WorkbookDriver {
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(String(error.stack ?? error)));
  page.context().on("request", (request) => {
    const url = new URL(request.url());
    if (/^(http|ws)/.test(url.protocol) && url.hostname !== "127.0.0.1" && !isExpected(url))
      problems.push(`request to ${url}`);
  });

  // JSON text crosses far quicker than objects do. Numbers that JSON lacks cross as marked text.
  const remote =
    (method: string) =>
    async (...args: unknown[]) => {
      const sent = JSON.stringify(
        args.filter((arg) => arg !== undefined),
        (_, value) => (typeof value === "number" && !Number.isFinite(value) ? { number: `${value}` } : value),
      );
      const reply = await page.evaluate(
        ([method, sent]) =>
          Reflect.get(
            window.workbench.workbook,
            method,
          )(...JSON.parse(sent, (_, value) => (value?.number ? Number(value.number) : value))).then(
            (value: unknown) => JSON.stringify({ value }),
            ({ kind, message }: WorkbookError) => JSON.stringify({ failure: { kind, message } }),
          ),
        [method, sent],
      );
      const { value, failure } = JSON.parse(reply);
      if (failure) throw new WorkbookError(failure.kind, failure.message);
      return value;
    };
  const workbook = Object.fromEntries(METHODS.map((method) => [method, remote(method)])) as unknown as RemoteWorkbook;
  const values = async (reference: string) => (await workbook.read(reference)).values;
  return { page, workbook, values, value: async (reference) => (await values(reference))[0][0], problems };
}
