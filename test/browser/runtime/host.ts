import type { Browser, Page } from "playwright-core";
import { routeOfficeJs } from "../support/browser";

export interface Answer {
  ok: boolean;
  value: unknown;
  code?: number;
}

type Message = [type: number, body: unknown];

interface Placing {
  cell?: string;
  addresses?: string[];
  /** Sends the arguments as Excel does where a cell is an error or a data type. */
  rich?: boolean;
}

interface HostWindow {
  post?: (...messages: Message[]) => void;
  answers: Record<number, Answer>;
  largestMessage: number;
}

/** Runs in the page before office.js, and plays the part of desktop Excel's calculation engine. */
function installHost() {
  const [SYNC, MESSAGE_EVENT, SHARED_RUNTIME_AND_FUNCTIONS] = [93, 33, 3];
  const host = Object.assign(window, { answers: {}, largestMessage: 0 }) as HostWindow;
  const list = (...items: unknown[]) => ({ toArray: () => items, dimensions: () => 1 });
  type Done = (reply: unknown) => void;
  const succeed = (done: Done, ...rest: unknown[]) => setTimeout(done, 0, list(0, ...rest));
  const sets = { excelapi: "1.12", customfunctions: "1.7", customfunctionsruntime: "1.3", sharedruntime: "1.1" };
  const facts: Record<string, unknown> = {
    GetAppType: 1,
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetHostFullVersion: "16.0.17000.10000",
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US",
    GetActivationMode: 1,
    GetControlIntegrationLevel: 1,
    GetAppCapabilities: 0,
    GetSolutionRef: "xg",
    GetSolutionToken: "",
    GetDocUrl: "",
    GetSettings: { Read() {}, Write() {} },
    GetSupportedMatrix: JSON.stringify(sets),
  };
  const external = {
    GetHostInfo: () => `Excel$Win32$16.01$en-US$$$disableLogging$${SHARED_RUNTIME_AND_FUNCTIONS}`,
    GetLoggingAllowed: () => false,
    GetContext: () => Object.fromEntries(Object.entries(facts).map(([name, fact]) => [name, () => fact])),
    UnregisterEvent: (_event: number, _target: string, done: Done) => succeed(done),
    RegisterEvent(event: number, _target: string, handler: (event: number, data: unknown) => void, done: Done) {
      if (event === MESSAGE_EVENT)
        host.post = (...messages) =>
          handler(event, list(...messages.map(([type, body]) => list(1, type, "", JSON.stringify(body)))));
      succeed(done);
    },
    Execute(method: number, parameters: string[][], done: Done) {
      if (method !== SYNC) return succeed(done, null);
      host.largestMessage = Math.max(host.largestMessage, parameters[0][4].length);
      const Results = [];
      for (const { Id, Name, ActionType, ArgumentInfo } of JSON.parse(parameters[0][4]).Actions) {
        if (ActionType <= 2) Results.push({ ActionId: Id, Value: {} });
        if (Name !== "SetInvocationArrayResults") continue;
        for (const [call, ok, value, code] of ArgumentInfo.Arguments[0]) host.answers[call] = { ok, value, code };
      }
      succeed(done, list(200, list(), JSON.stringify({ Results })));
    },
  };
  Object.assign(window, { external });
  // The same pool on every machine.
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
}

function invocation(
  call: number,
  { cell = "Sheet1!A1", addresses, rich }: Placing,
  id: string,
  args: unknown[],
): Message {
  const [INVOKE, CANCELABLE, RICH] = [1000, 1, 8];
  return [INVOKE, [call, id, args, cell, CANCELABLE + (rich ? RICH : 0), addresses]];
}

const cancellation = (call: number): Message => [1001, { invocationId: call }];

/** The add-in's page on Microsoft's office.js, taking calls and cancellations as Excel sends them. */
export class FunctionHost {
  private calls = 0;

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, site: string): Promise<FunctionHost> {
    const page = await browser.newPage();
    await page.addInitScript(installHost);
    await routeOfficeJs(page);
    await page.goto(`${site}/taskpane.html`);
    await page.waitForFunction("window.post");
    return new FunctionHost(page);
  }

  /** Starts a call, and gives its number. */
  start(id: string, ...args: unknown[]): Promise<number> {
    return this.startAt({}, id, ...args);
  }

  /** As `start`, for a formula in a given cell, whose arguments have addresses. */
  async startAt(placing: Placing, id: string, ...args: unknown[]): Promise<number> {
    const call = ++this.calls;
    await this.post(invocation(call, placing, id, args));
    return call;
  }

  cancel(call: number): Promise<void> {
    return this.post(cancellation(call));
  }

  /** Cancels a call and makes another in one message, as a recalculation does. Gives the new call's number. */
  async recalculate(old: number, id: string, ...args: unknown[]): Promise<number> {
    const call = ++this.calls;
    await this.post(cancellation(old), invocation(call, {}, id, args));
    return call;
  }

  async answer(call: number): Promise<Answer> {
    return (
      await this.page.waitForFunction(`answers[${call}]`, null, { timeout: 60_000 })
    ).jsonValue() as Promise<Answer>;
  }

  async call(id: string, ...args: unknown[]): Promise<Answer> {
    return this.answer(await this.start(id, ...args));
  }

  private post(...messages: Message[]): Promise<void> {
    return this.page.evaluate(`post(...${JSON.stringify(messages)})`);
  }
}
