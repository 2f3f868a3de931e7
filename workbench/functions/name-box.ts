import {
  IDefinedNamesService,
  IFunctionService,
  InsertDefinedNameCommand,
  isReferenceStringWithEffectiveColumn,
  ISuperTableService,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME as WHOLE_WORKBOOK,
  validateDefinedName,
} from "@univerjs/preset-sheets-core";
import { generateRandomId, IUniverInstanceService } from "@univerjs/presets";
import { referenceTo } from "../../taskpane/workbook/address";
import { type Spreadsheet, tell } from "../univer";
import { areaOfRange } from "../workbook/cells";

/** A sheet's name or a function's, such as `market` or `rate`. Excel allows both, and so does Univer's engine. */
const HARMLESS = /\.(nameSheetConflict|nameConflict)$/;

/** Univer's name box drops a name that it does not like, without a word. */
export function answerNameBox(spreadsheet: Spreadsheet): void {
  const answer = ({ key, target }: KeyboardEvent): void => {
    if (key === "Enter" && target instanceof HTMLInputElement && target.closest("[data-u-comp=defined-name]"))
      defineOrExplain(spreadsheet, target.value);
  };
  document.addEventListener("keydown", answer, { capture: true });
}

function defineOrExplain(spreadsheet: Spreadsheet, name: string): void {
  const { api, book, services } = spreadsheet;
  const range = book.getActiveRange()?.getRange();
  if (!range || isReferenceStringWithEffectiveColumn(name)) return;
  const sheet = book.getActiveSheet().getSheetName();
  const place = {
    unitId: book.getId(),
    formulaOrRefString: referenceTo({ ...areaOfRange(range), sheet }, { fixed: true }),
  };
  const objection = String(
    validateDefinedName(name, {
      ...place,
      univerInstanceService: services.get(IUniverInstanceService),
      definedNamesService: services.get(IDefinedNamesService),
      superTableService: services.get(ISuperTableService),
      functionService: services.get(IFunctionService),
    }),
  );
  if (HARMLESS.test(objection))
    api.syncExecuteCommand(InsertDefinedNameCommand.id, {
      ...place,
      name,
      id: generateRandomId(),
      localSheetId: WHOLE_WORKBOOK,
    });
  else if (objection.endsWith(".nameInvalid"))
    tell(spreadsheet, `${name} cannot be a name. Start with a letter, and use letters, digits and underscores.`);
}
