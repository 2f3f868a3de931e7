// Excel's workbook, sheets and charts, under the names that office.js sends. `GetItem` is also the indexer.
import { type Area, areaAddress, parseArea, SHEET_COLUMNS, SHEET_ROWS } from "../../../../taskpane/workbook/address";
import { demand, isBoolean, isName, isTitle, oneOf, settable } from "./checks";
import { type ChartModel, ExcelError, type Model, type Sheet, type SheetRange } from "./model";
import { Range } from "./range";

const CHART = {
  "Title.Text": isTitle,
  "Legend.Visible": isBoolean,
  "Legend.Position": oneOf("Top", "Bottom", "Left", "Right"),
  "Axes.CategoryAxis.Title.Text": isTitle,
  "Axes.CategoryAxis.TickLabelPosition": oneOf("NextToAxis", "High", "Low", "None"),
  "Axes.ValueAxis.Title.Text": isTitle,
  "Axes.ValueAxis.TickLabelPosition": oneOf("NextToAxis", "High", "Low", "None"),
};

/** The events that are modelled, with their numbers in Excel's messages. */
export const EVENTS: Record<string, number> = { DataChanged: 10, Activated: 11, SelectionChanged: 14, Calculated: 16 };

const rangeAt = (model: Model, { sheet, area }: SheetRange) => new Range(model, sheet, area, worksheet(model, sheet));

function addressed(address: string): Area {
  const area = parseArea(address);
  demand(area, `${address} is not an address`);
  return area;
}

export function workbook(model: Model) {
  const setting = (key: string) => (model.settings.has(key) ? { Value: model.settings.get(key) } : null);
  const table = (name: string) => {
    const found = model.tables.get(name.toLowerCase());
    return found ? { Id: name, ShowTotals: found.showTotals, GetRange: () => rangeAt(model, found) } : null;
  };
  return {
    Protection: { Protected: model.structureProtected },
    Names: names(model, model.names),
    Tables: { GetItem: table, GetItemOrNullObject: table },
    Settings: {
      GetItemOrNullObject: setting,
      Add(key: string, value: unknown) {
        model.settings.set(key, value);
        model.writes++;
        return setting(key);
      },
    },
    Worksheets: {
      get _Items() {
        return model.sheets.map((sheet) => worksheet(model, sheet));
      },
      GetItem: (key: string) => worksheet(model, model.sheet(key)),
      GetActiveWorksheet: () => worksheet(model, model.active),
      Add(name: string) {
        if (model.structureProtected) throw new ExcelError("AccessDenied", "The workbook is protected.");
        return worksheet(model, model.addSheet(name));
      },
      ...Object.fromEntries(
        Object.keys(EVENTS).map((event) => [`_Register${event}Event`, () => void model.events.add(event)]),
      ),
    },
    GetSelectedRange() {
      if (!model.selection)
        throw new ExcelError("InvalidSelection", "The current selection is invalid for this operation.");
      return rangeAt(model, { sheet: model.active, area: model.selection });
    },
  };
}

function names(model: Model, scope: Map<string, SheetRange>) {
  const item = (name: string) => {
    const found = scope.get(name.toLowerCase());
    if (!found) return null;
    return {
      _Id: name,
      GetRangeOrNullObject: () =>
        model.sheets.includes(found.sheet) && found.area.rows > 0 ? rangeAt(model, found) : null,
      Delete: () => void scope.delete(name.toLowerCase()),
      set Visible(visible: boolean) {
        found.hidden = !visible;
      },
    };
  };
  return {
    GetItem: item,
    GetItemOrNullObject: item,
    Add(name: string, range: Range) {
      demand(isName(name), `${name} is not a valid name`);
      if (item(name)) throw new ExcelError("ItemAlreadyExists", `The name ${name} is taken.`);
      scope.set(name.toLowerCase(), { sheet: range.sheet, area: range.area });
      model.writes++;
      return item(name);
    },
  };
}

function worksheet(model: Model, sheet: Sheet): object {
  const range = (area: Area) => rangeAt(model, { sheet, area });
  const everything = { row: 0, column: 0, rows: SHEET_ROWS, columns: SHEET_COLUMNS };
  return {
    Id: sheet.id,
    Name: sheet.name,
    Protection: { Protected: sheet.protected },
    Names: names(model, sheet.names),
    Charts: charts(sheet),
    FreezePanes: {
      FreezeAt: ({ area: { rows, columns } }: Range) => void (sheet.frozen = { rows, columns }),
      FreezeRows: (rows: number) => void (sheet.frozen = { rows, columns: 0 }),
      FreezeColumns: (columns: number) => void (sheet.frozen = { rows: 0, columns }),
    },
    set Gridlines(shown: boolean) {
      sheet.gridlines = shown;
    },
    GetRange: (address?: string) => range(address ? addressed(address) : everything),
    GetRangeByIndexes: (row: number, column: number, rows: number, columns: number) =>
      range({ row, column, rows, columns }),
    GetUsedRangeOrNullObject(valuesOnly: boolean) {
      if (!valuesOnly) throw new Error("a used range that counts formats");
      const cells = [...sheet.cells.values()].map(({ row, column }) => ({ row, column, rows: 1, columns: 1 }));
      return cells.length ? range(everything).around(cells) : null;
    },
    Activate() {
      model.refuseInBackground();
      model.active = sheet;
      model.raise("Activated");
    },
    Delete() {
      model.refuseInBackground();
      if (model.sheets.length === 1) throw new ExcelError("InvalidOperation", "A workbook must keep one sheet.");
      model.sheets.splice(model.sheets.indexOf(sheet), 1);
      if (model.active === sheet) model.active = model.sheets[0];
    },
  };
}

function charts(sheet: Sheet) {
  return {
    GetItem: (id: string) => chart(sheet.charts[Number(id)], id),
    Add(type: string, source: Range, seriesBy: string) {
      demand(oneOf("ColumnClustered", "Line", "XYScatter", "XYScatterLines")(type), `the chart type ${type}`);
      if (!oneOf("Rows", "Columns")(seriesBy)) throw new Error("a chart that guesses which way its series run");
      const count = seriesBy === "Rows" ? source.area.rows : source.area.columns;
      const added = { type, properties: {}, series: Array.from({ length: count }, () => ({})) };
      return chart(added, String(sheet.charts.push(added) - 1));
    },
  };
}

function chart({ properties, series: all }: ChartModel, id: string) {
  const line = ({ area }: Range) => {
    demand(area.rows === 1 || area.columns === 1, "a series is one row or one column");
    return areaAddress(area);
  };
  const series = (one: ChartModel["series"][number]) => {
    demand(one, "there is no such series");
    return {
      SetValues: (range: Range) => void (one.y = line(range)),
      SetXAxisValues: (range: Range) => void (one.x = line(range)),
      Delete: () => void all.splice(all.indexOf(one), 1),
    };
  };
  return Object.assign(
    settable(CHART, (set) => Object.assign(properties, set)),
    {
      Id: id,
      SetPosition: (...corners: string[]) =>
        void (properties.Position = corners.map(addressed).map(areaAddress).join(":")),
      Series: {
        GetCount: () => all.length,
        GetItemAt: (index: number) => series(all[index]),
        Add(name: string) {
          demand(isTitle(name) && all.length < 255, `the series ${name}`);
          return series(all[all.push({ name }) - 1]);
        },
      },
    },
  );
}
