import { IUndoRedoService } from "@univerjs/presets";
import { dealReview } from "../taskpane/examples/deal-review";
import { mountPane } from "../taskpane/mount";
import type { Workbook } from "../taskpane/workbook/workbook";
import { rememberActiveSheet } from "./active-sheet";
import { Autosave, load, type Warn } from "./autosave";
import { mendArrayConstants } from "./functions/arrays";
import { answerNameBox } from "./functions/name-box";
import { mendNames } from "./functions/names";
import { registerFunctions } from "./functions/register";
import { keepRulesOutOfCells } from "./functions/rules";
import { readSpills } from "./functions/spill-references";
import { copyWhatCellsHold } from "./input/copy";
import { readPastedBlocks } from "./input/paste";
import { readTypedCells } from "./input/typing";
import { roundLongNumbers } from "./numbers";
import { showStatus } from "./status";
import { DAMAGED, type Loaded } from "./storage";
import { openSpreadsheet, rendered, type Spreadsheet } from "./univer";
import { univerWorkbook } from "./workbook/univer-workbook";
import "./workbench.css";

declare global {
  interface Window {
    /** The open workbook, for the browser's console and for tests. */
    workbench: Spreadsheet & { workbook: Workbook };
  }
}

const element = (id: string): HTMLElement => document.getElementById(id)!;

const warn: Warn = (message, data) => {
  const notice = element("notice");
  const link = notice.querySelector("a")!;
  notice.hidden = !message;
  notice.querySelector("span")!.textContent = message ?? "";
  link.hidden = data === undefined;
  if (data !== undefined) link.href = URL.createObjectURL(new Blob([data], { type: "application/json" }));
};

function open(loaded: Loaded): [Spreadsheet, Loaded] {
  if (loaded.kind !== "stored") return [openSpreadsheet(element("grid"), { id: "xg", name: "XG" }), loaded];
  try {
    return [openSpreadsheet(element("grid"), loaded.stored.workbook), loaded];
  } catch {
    return open({ kind: "unreadable", reason: DAMAGED, text: loaded.text });
  }
}

async function showExample({ book, services }: Spreadsheet, workbook: Workbook): Promise<void> {
  const blank = book.getActiveSheet();
  await workbook.addSheet(dealReview);
  book.deleteSheet(blank);
  services.get(IUndoRedoService).clearUndoRedo(book.getId());
}

async function start(): Promise<void> {
  roundLongNumbers();
  const [spreadsheet, loaded] = open(load());
  const autosave = new Autosave(spreadsheet, loaded, warn);
  element("reset").addEventListener("click", () => {
    if (confirm("Delete every sheet and setting in this workbench, and open the example again?")) autosave.reset();
  });

  mendArrayConstants();
  readSpills(spreadsheet);
  mendNames(spreadsheet);
  answerNameBox(spreadsheet);
  keepRulesOutOfCells();
  const calls = registerFunctions(spreadsheet);
  const workbook = univerWorkbook(spreadsheet, autosave);
  await rendered(spreadsheet);
  readTypedCells(spreadsheet);
  readPastedBlocks(spreadsheet);
  copyWhatCellsHold(spreadsheet);
  if (loaded.kind !== "stored") await showExample(spreadsheet, workbook);
  rememberActiveSheet(spreadsheet);
  autosave.start();
  showStatus(element("status"), spreadsheet, workbook, calls);
  mountPane(element("pane"), workbook);
  window.workbench = { ...spreadsheet, workbook };
}

void start();
