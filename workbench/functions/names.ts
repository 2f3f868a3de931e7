// Defined names, as Excel has them: a sheet's own name hides the workbook's, and other sheets do not see it.
import {
  AstTreeBuilder,
  CopySheetCommand,
  FormulaDataModel,
  IDefinedNamesService,
  type IDefinedNamesServiceParam as Name,
  InsertDefinedNameCommand,
  LexerTreeBuilder,
  RemoveDefinedNameMutation,
  RemoveSheetCommand,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME as WHOLE_WORKBOOK,
  SetDefinedNameCommand,
  SetDefinedNameMutation,
  SheetInterceptorService,
  UpdateFormulaController,
} from "@univerjs/preset-sheets-core";
import { generateRandomId, ObjectMatrix } from "@univerjs/presets";
import { parseArea, quoteSheet, splitReference } from "../../taskpane/workbook/address";
import { type Spreadsheet, tell } from "../univer";

export const CHANGES_A_NAME: string[] = [SetDefinedNameMutation.id, RemoveDefinedNameMutation.id];

const scopeOf = ({ localSheetId }: Name): string => localSheetId ?? WHOLE_WORKBOOK;

const allNames = ({ book, services }: Spreadsheet): Name[] =>
  Object.values(services.get(IDefinedNamesService).getDefinedNameMap(book.getId()) ?? {});

/** The pane follows its ranges by hidden names. */
const usersNames = (spreadsheet: Spreadsheet): Name[] => allNames(spreadsheet).filter(({ hidden }) => !hidden);

export function mendNames(spreadsheet: Spreadsheet): void {
  // The name box shows what this gives for the selected cells.
  spreadsheet.services.get(IDefinedNamesService).getDefinedNameByRefString = (_unitId, reference) =>
    usersNames(spreadsheet).find(({ formulaOrRefString }) => formulaOrRefString === reference);
  keepNamesToTheirSheets(spreadsheet);
  refuseTwoInOneScope(spreadsheet);
  recalculateOnChange(spreadsheet);
  copyNamesWithTheirSheet(spreadsheet);
  deleteNamesWithTheirSheet(spreadsheet);
  followRenamedSheets(spreadsheet);
}

/** Univer takes `market` and `Sheet2!market` from whichever sheet it finds them on, and so prices on the wrong one. */
function keepNamesToTheirSheets({ book, services }: Spreadsheet): void {
  // This step drops the sheet from `Sheet2!market` before the name is looked up.
  Object.assign(LexerTreeBuilder.prototype, { _getHasSheetNameDefinedName: (token: string) => token });

  const names = services.get(IDefinedNamesService);
  const find = names.getValueByName.bind(names);
  names.getValueByName = (unitId, token, formulaSheetId) => {
    // The name manager looks for a clash without saying in which scope, so that is checked when the name is set.
    if (!formulaSheetId && document.activeElement?.closest("[data-u-comp=sidebar]")) return null;
    const { sheet, target, spill } = splitReference(token);
    const sheetId =
      sheet === undefined
        ? (formulaSheetId ?? book.getActiveSheet().getSheetId())
        : book.getSheetByName(sheet)?.getSheetId();
    if (!sheetId || spill) return find(unitId, token, formulaSheetId);
    const found = find(unitId, target, sheetId);
    return found && [sheetId, WHOLE_WORKBOOK].includes(scopeOf(found)) ? found : null;
  };
}

function refuseTwoInOneScope(spreadsheet: Spreadsheet): void {
  spreadsheet.api.addEvent(spreadsheet.api.Event.BeforeCommandExecute, (event) => {
    if (event.id !== InsertDefinedNameCommand.id && event.id !== SetDefinedNameCommand.id) return;
    const wanted: Name = event.params;
    const clashes = (other: Name): boolean =>
      other.id !== wanted.id &&
      other.name.toLowerCase() === wanted.name.trim().toLowerCase() &&
      scopeOf(other) === scopeOf(wanted);
    if (!allNames(spreadsheet).some(clashes)) return;
    event.cancel = true;
    tell(spreadsheet, `${wanted.name} is already defined there. Edit that name, or give this one another scope.`);
  });
}

/** Univer keeps each formula compiled with the names that it found, and does not look again for one that was missing. */
function recalculateOnChange(spreadsheet: Spreadsheet): void {
  const { api, book, services } = spreadsheet;
  book.onCommandExecuted(({ id, params }) => {
    if (!CHANGES_A_NAME.includes(id)) return;
    services.get(AstTreeBuilder).cacheService.clearCompiled();
    if (mayBeInUse(spreadsheet, params as Name)) api.getFormula().executeCalculation();
  });
}

function mayBeInUse(spreadsheet: Spreadsheet, name: Name): boolean {
  const word = name.name.toLowerCase();
  let used = allNames(spreadsheet).some(({ formulaOrRefString: text }) => /^=/.test(text) && has(text, word));
  const formulas = spreadsheet.services.get(FormulaDataModel).getFormulaData()[spreadsheet.book.getId()] ?? {};
  for (const [sheetId, cells] of Object.entries(formulas)) {
    const written = [sheetId, WHOLE_WORKBOOK].includes(scopeOf(name)) ? word : `!${word}`;
    new ObjectMatrix(cells ?? {}).forValue((_row, _column, cell) => void (used ||= has(cell?.f ?? "", written)));
  }
  return used;
}

const has = (text: string, word: string): boolean => text.toLowerCase().includes(word);

/** A formula with what it takes from one sheet taken from another. */
function withSheet(formula: string, from: string, to: string): string {
  return formula.replace(/"[^"]*"|(?:'(?:[^']|'')+'|[\p{L}\p{N}_.]+)!/gu, (token) =>
    splitReference(token).sheet?.toLowerCase() === from.toLowerCase() ? `${quoteSheet(to)}!` : token,
  );
}

/** The copy gets its own name for each that belongs to the sheet or points into it, so that it reads its own cells. */
function copyNamesWithTheirSheet(spreadsheet: Spreadsheet): void {
  const { book, services } = spreadsheet;
  services.get(SheetInterceptorService).interceptCommand({
    getMutations({ id, params }) {
      if (id !== CopySheetCommand.id) return { redos: [], undos: [] };
      const { subUnitId, targetSubUnitId, targetSubUnitName } = params as Record<string, string>;
      const source = book.getSheetBySheetId(subUnitId)!.getSheetName();
      const moved = (text: string): string => withSheet(text, source, targetSubUnitName);
      const copies = usersNames(spreadsheet)
        .filter(
          ({ name, id }) => services.get(IDefinedNamesService).getValueByName(book.getId(), name, subUnitId)?.id === id,
        )
        .filter((name) => scopeOf(name) === subUnitId || moved(name.formulaOrRefString) !== name.formulaOrRefString)
        .map((name) => ({
          ...name,
          unitId: book.getId(),
          id: generateRandomId(),
          localSheetId: targetSubUnitId,
          formulaOrRefString: moved(name.formulaOrRefString),
        }));
      return {
        redos: copies.map((copy) => ({ id: SetDefinedNameMutation.id, params: copy })),
        undos: copies.map((copy) => ({ id: RemoveDefinedNameMutation.id, params: copy })),
      };
    },
  });
}

function deleteNamesWithTheirSheet(spreadsheet: Spreadsheet): void {
  spreadsheet.services.get(SheetInterceptorService).interceptCommand({
    // After Univer's own step, which would put them back as #REF!.
    priority: -1,
    getMutations({ id, params }) {
      if (id !== RemoveSheetCommand.id) return { redos: [], undos: [] };
      const { unitId, subUnitId } = params as Record<string, string>;
      const own = allNames(spreadsheet).filter((name) => scopeOf(name) === subUnitId);
      return {
        redos: own.map((name) => ({ id: RemoveDefinedNameMutation.id, params: { ...name, unitId } })),
        undos: own.map((name) => ({ id: SetDefinedNameMutation.id, params: { ...name, unitId } })),
      };
    },
  });
}

interface Move {
  type: number;
  sheetId: string;
  sheetName: string;
}

interface Updater {
  _getDefinedNameReferenceToken(node: { token: string }, unitId: string, move: Move): string | null;
}

/** Univer's type for the move that renames a sheet. */
const RENAMING = 11;

/** Univer renames the sheet in `Sheet2!A1`, but not in `Sheet2!market`. */
function followRenamedSheets({ book }: Spreadsheet): void {
  const updater = UpdateFormulaController.prototype as unknown as Updater;
  const renameName = updater._getDefinedNameReferenceToken;
  updater._getDefinedNameReferenceToken = function (node, unitId, move) {
    if (move.type !== RENAMING || parseArea(splitReference(node.token).target))
      return renameName.call(this, node, unitId, move);
    const renamed = withSheet(node.token, book.getSheetBySheetId(move.sheetId)!.getSheetName(), move.sheetName);
    return renamed === node.token ? null : renamed;
  };
}
